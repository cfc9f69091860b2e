//! What the check of one theorem returns.

use crate::boundary::Condition;
use crate::verdict::Verdict;

/// A verdict, with the polynomials in the parameters that must not vanish for it to hold.
pub(super) struct Conclusion {
    pub(super) verdict: Verdict,
    pub(super) conditions: Vec<Condition>,
}

impl Conclusion {
    pub(super) fn unconditional(verdict: Verdict) -> Self {
        Self {
            verdict,
            conditions: Vec::new(),
        }
    }
}
