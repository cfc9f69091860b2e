//! The stages of a computation, which progress reports and errors name.

use std::fmt;

/// A stage of the computation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Finding the boundaries.
    Discriminants,
    /// Finding the regions between them.
    Regions,
    /// Deciding regions or points.
    Verdicts,
    /// Settling the cycles at infinity that all other theorems leave open.
    Cycles,
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Discriminants => "discriminants",
            Self::Regions => "regions",
            Self::Verdicts => "verdicts",
            Self::Cycles => "cycles at infinity",
        })
    }
}
