//! Settings and errors.

use blowup_poly::{Budget, Interrupted};

/// The start system of a homotopy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Start {
    /// As many paths as the product of the degrees.
    TotalDegree,
    /// As many paths as the mixed volume of the Newton polytopes, each with the origin added.
    Polyhedral,
}

/// What every solver takes.
///
/// ```
/// use blowup_homotopy::{Settings, Start, Variables, solve};
///
/// let system = Variables::new().parse_lines("x*y - 2 \n x*y + x - 3")?;
/// let paths = |start| solve(&system, &Settings::default().with_start(start)).map(|s| s.paths.len());
/// assert_eq!((paths(Start::TotalDegree)?, paths(Start::Polyhedral)?), (4, 1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// Seeds every random choice.
    pub seed: u64,
    /// Limits time and memory.
    pub budget: Budget,
    /// Whether to use vector instructions where the processor has them. Results do not depend on it.
    pub vectorize: bool,
    /// The start system of [`solve`](crate::solve). By default it is chosen by the number of paths.
    pub start: Option<Start>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            seed: 0,
            budget: Budget::unlimited(),
            vectorize: true,
            start: None,
        }
    }
}

impl Settings {
    /// Sets the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the start system. Past the limits of the polyhedral start, the total-degree start is used.
    #[must_use]
    pub fn with_start(self, start: Start) -> Self {
        let start = Some(start);
        Self { start, ..self }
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
    /// The product of the degrees is past the limit, and no polyhedral start within it was found.
    #[error("the product of the degrees is past the limit of {0} paths")]
    TooManyPaths(usize),
    /// The budget ran out, or the arguments are wrong.
    #[error(transparent)]
    Interrupted(#[from] Interrupted),
}
