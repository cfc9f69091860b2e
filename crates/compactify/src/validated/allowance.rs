//! Counted work, so that no clock decides a result.

use blowup_poly::{Budget, Interrupted};

/// The work that is left, in products of numbers.
pub(super) struct Allowance<'a> {
    left: usize,
    budget: &'a Budget,
}

impl<'a> Allowance<'a> {
    pub(super) fn new(work: usize, budget: &'a Budget) -> Self {
        Self { left: work, budget }
    }

    /// Whether this much was left. It also polls the budget.
    pub(super) fn spend(&mut self, work: usize) -> Result<bool, Interrupted> {
        self.budget.spend(work)?;
        self.left = self.left.saturating_sub(work);
        Ok(!self.is_spent())
    }

    pub(super) fn is_spent(&self) -> bool {
        self.left == 0
    }

    pub(super) fn budget(&self) -> &'a Budget {
        self.budget
    }
}
