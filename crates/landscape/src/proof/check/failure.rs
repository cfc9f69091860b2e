//! The two ways in which a check can fail.

use blowup_poly::Interrupted;

/// Why the checker did not accept some evidence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    /// This hypothesis does not hold.
    Rejected(&'static str),
    /// The budget ran out first.
    Interrupted(Interrupted),
}

impl From<Interrupted> for Failure {
    fn from(cause: Interrupted) -> Self {
        Self::Interrupted(cause)
    }
}

/// Rejects the evidence unless the hypothesis holds.
pub(super) fn require(holds: bool, hypothesis: &'static str) -> Result<(), Failure> {
    if holds {
        Ok(())
    } else {
        Err(Failure::Rejected(hypothesis))
    }
}

/// The value, which the hypothesis says that there is.
pub(super) fn given<T>(value: Option<T>, hypothesis: &'static str) -> Result<T, Failure> {
    value.ok_or(Failure::Rejected(hypothesis))
}
