//! The errors of this crate.

use blowup_poly::Interrupted;

/// Why a system could not be solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system has infinitely many complex solutions.
    #[error("the solutions form a continuum")]
    Continuum,
    /// An [`AlgebraicPoint`](crate::AlgebraicPoint)'s interval holds no root, or several.
    #[error("the interval does not hold exactly one root of the eliminant")]
    NotIsolated,
    /// An [`AlgebraicPoint`](crate::AlgebraicPoint)'s denominator vanishes at its root.
    #[error("the denominator vanishes at the root of the eliminant")]
    Pole,
    /// The budget ran out, or the arguments are wrong.
    #[error(transparent)]
    Interrupted(#[from] Interrupted),
}

/// Keeps an interruption, and turns a continuum of solutions, or data that name no point, into `None`.
///
/// # Errors
/// If `result` is an interruption.
pub fn finite<T>(result: Result<T, Error>) -> Result<Option<T>, Interrupted> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Error::Continuum | Error::NotIsolated | Error::Pole) => Ok(None),
        Err(Error::Interrupted(cause)) => Err(cause),
    }
}

/// Why work modulo primes stopped.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Halt {
    /// The lanes disagree about a leading term, or with a learned trace: a prime or a point is
    /// special.
    Unlucky,
    Interrupted(Interrupted),
}

impl From<Interrupted> for Halt {
    fn from(cause: Interrupted) -> Self {
        Self::Interrupted(cause)
    }
}

/// Keeps an interruption, and turns bad luck into `None`.
pub(crate) fn lucky<T>(result: Result<T, Halt>) -> Result<Option<T>, Interrupted> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Halt::Unlucky) => Ok(None),
        Err(Halt::Interrupted(cause)) => Err(cause),
    }
}
