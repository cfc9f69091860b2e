//! The errors of this crate, and the stages that they name.

use std::fmt;

use blowup_compactify::ModelError;
use blowup_poly::Interrupted;

use crate::Method;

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
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Discriminants => "discriminants",
            Self::Regions => "regions",
            Self::Verdicts => "verdicts",
        })
    }
}

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The model is at fault.
    #[error(transparent)]
    Model(#[from] ModelError),
    /// The budget ran out, or the run was cancelled.
    #[error("{cause}, in the stage `{stage}`")]
    Interrupted {
        /// What was being done.
        stage: Stage,
        /// What ran out.
        cause: Interrupted,
    },
    /// The model sweeps no parameter.
    #[error(
        "the model sweeps no parameter; add a line such as `sweep a = -5..5`, or classify it as it is"
    )]
    NothingSwept,
    /// The method cannot handle so many parameters.
    #[error("the method `{method}` does not work with {parameters} parameters")]
    Method {
        /// The method that was asked for.
        method: Method,
        /// The number of swept parameters.
        parameters: usize,
    },
    /// A point has the wrong number of coordinates, or one is not finite.
    #[error("a point needs one finite number for each of the {0} swept parameters")]
    Point(usize),
    /// The equations divide by zero at this point.
    #[error("the equations divide by zero at this point")]
    Pole,
    /// A picture cannot be drawn as it was asked for.
    #[error("{0}")]
    Picture(String),
    /// A saved landscape is damaged.
    #[error("the saved landscape is damaged: {0}")]
    Damaged(String),
    /// A saved landscape comes from a later release.
    #[error("the saved landscape has format_version {0}, which is from a later release of blowup")]
    LaterVersion(u64),
}

impl Stage {
    /// Names this stage in an interruption.
    pub(crate) fn blame(self) -> impl Fn(Interrupted) -> Error {
        move |cause| Error::Interrupted { stage: self, cause }
    }
}
