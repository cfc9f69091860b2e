//! The errors of this crate.

use blowup_poly::Interrupted;

/// Why a system could not be solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system has infinitely many complex solutions.
    #[error("the solutions form a continuum")]
    Continuum,
    /// The budget ran out.
    #[error(transparent)]
    Interrupted(#[from] Interrupted),
}
