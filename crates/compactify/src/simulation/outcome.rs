//! What a simulation reports.

use blowup_poly::Interrupted;

/// How a solution reaches infinity.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Approach {
    /// Along this unit vector of the chart.
    Direction(Vec<f64>),
    /// Along a cycle at infinity, through this point.
    Cycle(Vec<f64>),
    /// The signs of the terms force it there, but it was not seen to settle on a direction or a
    /// cycle.
    Unsettled,
}

/// How a simulated solution ends.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Outcome {
    /// It reaches infinity in finite time.
    BlowUp {
        /// The blow-up time.
        time: f64,
        /// A cautious estimate of that time's error.
        error: f64,
        /// Where it meets infinity.
        approach: Approach,
    },
    /// It has grown a millionfold since half the horizon, and is still growing at the horizon.
    GrowUp,
    /// It is bounded up to the horizon.
    BoundedSoFar,
    /// The simulation gave up before the horizon. The solution was very large by then, but was not
    /// seen to settle at infinity, or a change in the last digits of the model changed its fate.
    Unresolved,
    /// The simulation gave up before the horizon, with the solution of moderate size.
    GaveUp,
    /// It ends where a denominator vanishes. That is not counted as blow-up.
    Pole {
        /// The fraction, as the model writes it.
        term: String,
    },
    /// It ends where a function such as `asin` has no value.
    Undefined {
        /// The term, as the model writes it.
        term: String,
    },
}

/// Where a solution was first seen outside the model's domain.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Exit {
    /// The time of the first snapshot outside. It is zero if the solution starts there.
    pub time: f64,
    /// The inequality that fails there.
    pub inequality: String,
}

/// The state at one time.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Snapshot {
    /// The time.
    pub time: f64,
    /// The states.
    pub state: Vec<f64>,
}

/// A simulated solution.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Simulation {
    /// How it ends.
    pub outcome: Outcome,
    /// The weights of the chart in which it ended.
    pub weights: Vec<i64>,
    /// The state after each step, while doubles can hold it.
    pub trajectory: Vec<Snapshot>,
    /// The time up to which it was followed.
    pub reached: f64,
    /// Where it left the domain, if [`simulate_model`](crate::simulate_model) saw it do so. It is
    /// followed further all the same.
    pub exit: Option<Exit>,
}

/// Why a simulation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SimulationError {
    /// A parameter has no value.
    #[error("every parameter needs a value")]
    Parameters,
    /// The initial condition has the wrong length, or is not finite.
    #[error("the initial condition needs one finite number for each of the {0} states")]
    InitialCondition(usize),
    /// The horizon is not a positive number.
    #[error("the horizon must be a positive number")]
    Horizon,
    /// The budget ran out, or the run was cancelled.
    #[error(transparent)]
    Interrupted(#[from] Interrupted),
}
