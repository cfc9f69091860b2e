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

/// Keeps an interruption, and turns a continuum of solutions into `None`.
pub fn finite<T>(result: Result<T, Error>) -> Result<Option<T>, Interrupted> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Error::Continuum) => Ok(None),
        Err(Error::Interrupted(cause)) => Err(cause),
    }
}
