//! A limit on a search that is counted in operations, so that no clock decides an answer.

use blowup_poly::{Budget, Interrupted};

/// Why a search stopped short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// It used up its allowance, and has found nothing.
    Spent,
    /// The whole run must stop.
    Interrupted(Interrupted),
}

impl From<Interrupted> for Stop {
    fn from(cause: Interrupted) -> Self {
        Self::Interrupted(cause)
    }
}

/// The budget is looked at once in so many operations.
const POLL: usize = 4096;

/// The operations that are left. One is about a product of two machine words.
pub(crate) struct Allowance<'a> {
    left: usize,
    since_poll: usize,
    pub(crate) budget: &'a Budget,
}

impl<'a> Allowance<'a> {
    pub(crate) fn new(operations: usize, budget: &'a Budget) -> Self {
        Self {
            left: operations,
            since_poll: 0,
            budget,
        }
    }

    pub(crate) fn spend(&mut self, operations: usize) -> Result<(), Stop> {
        self.since_poll += operations;
        if self.since_poll >= POLL {
            self.since_poll = 0;
            self.budget.check()?;
        }

        let left = self.left.checked_sub(operations);
        self.left = left.unwrap_or(0);
        left.map(drop).ok_or(Stop::Spent)
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.left == 0
    }
}

/// What a search found. One that used up its allowance found nothing.
pub(crate) fn unless_spent<T>(outcome: Result<Option<T>, Stop>) -> Result<Option<T>, Interrupted> {
    match outcome {
        Ok(found) => Ok(found),
        Err(Stop::Spent) => Ok(None),
        Err(Stop::Interrupted(cause)) => Err(cause),
    }
}
