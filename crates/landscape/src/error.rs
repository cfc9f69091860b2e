//! The errors of this crate.

use blowup_compactify::{ModelError, PointError};
use blowup_poly::Interrupted;

use crate::options::Method;
use crate::stage::Stage;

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
    /// A constraint reads `0 = 0` at this point, and the flow does not preserve the others without it.
    #[error("the flow does not preserve the constraints at this point")]
    ConstraintNotInvariant,
    /// A landscape was asked for, but this fixed parameter does not have the sign that it is given.
    #[error(
        "the parameter `{0}` does not have the sign that `domain` gives it, so every point is outside"
    )]
    Outside(String),
    /// A proof does not hold for this model. The text is the hypothesis that fails.
    #[error("the proof fails at this step: {0}")]
    Rejected(&'static str),
    /// A proof file is damaged.
    #[error("the proof file is damaged: {0}")]
    DamagedProof(String),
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

impl From<PointError> for Error {
    fn from(error: PointError) -> Self {
        match error {
            PointError::Length(parameters) => Self::Point(parameters),
            PointError::ConstraintNotInvariant => Self::ConstraintNotInvariant,
            PointError::Interrupted(cause) => Stage::Verdicts.blame()(cause),
            _ => Self::Pole,
        }
    }
}

impl Stage {
    /// Names this stage in an interruption.
    pub(crate) fn blame(self) -> impl Fn(Interrupted) -> Error {
        move |cause| Error::Interrupted { stage: self, cause }
    }
}
