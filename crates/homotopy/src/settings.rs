//! Settings and errors.

use blowup_poly::{Budget, Interrupted};

/// What every solver takes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// Seeds every random choice.
    pub seed: u64,
    /// Limits time and memory.
    pub budget: Budget,
    /// Whether to use vector instructions where the processor has them. Results do not depend on it.
    pub vectorize: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            seed: 0,
            budget: Budget::unlimited(),
            vectorize: true,
        }
    }
}

impl Settings {
    /// Sets the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the budget.
    #[must_use]
    pub fn with_budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }
}

/// Why a system was not solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The numbers of equations and unknowns differ.
    #[error(
        "the system is not square: it has {equations} nonzero equations in {unknowns} unknowns"
    )]
    NotSquare {
        /// The number of nonzero equations.
        equations: usize,
        /// The number of unknowns.
        unknowns: usize,
    },
    /// The product of the degrees is past the limit.
    #[error("the product of the degrees is past the limit of {0} paths")]
    TooManyPaths(usize),
    /// The budget ran out, or the arguments are wrong.
    #[error(transparent)]
    Interrupted(#[from] Interrupted),
}
