//! Why an integration with enclosures stops short.

use blowup_poly::Interrupted;

/// Why a solution was not enclosed up to the time that was asked for.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum EnclosureError {
    /// There is not one finite initial value for each equation, or an equation holds a variable
    /// that is no state.
    #[error("each variable needs one equation and one finite initial value")]
    Input,
    /// The enclosure grew until no further step could be proved. A solution may blow up there.
    #[error("the enclosure grew too wide at about time {reached:e}")]
    TooWide {
        /// About how far the integration came.
        reached: f64,
    },
    /// The steps were used up.
    #[error("the steps ran out at about time {reached:e}")]
    Steps {
        /// About how far the integration came.
        reached: f64,
    },
    /// The budget ran out, or the run was cancelled.
    #[error(transparent)]
    Interrupted(#[from] Interrupted),
}
