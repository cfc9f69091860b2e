//! Periodic orbits at infinity with a positive mean radial rate.
//!
//! In the logarithm `s` of the radius, such an orbit is a periodic solution of `w' = F(w) − Λw`
//! that is not constant, just as a balance is a constant one. That form needs no sphere, and so
//! holds for weights of any sign.

mod loops;
mod mean_rate;
mod proof;
mod reduced;
mod search;
mod shooting;

use blowup_poly::{Interrupted, Interval, Sign};

pub use proof::prove_periodic_orbit;
pub use search::find_periodic_orbits;

/// The most coordinates that all the legs of an orbit may have together.
const MAX_UNKNOWNS: usize = 512;

/// A piece of an approximate solution of `w' = F(w) − Λw`. Each double stands for its exact value.
#[derive(Clone, Debug, PartialEq)]
pub struct Leg {
    /// Where it starts, with one coordinate for each state of the chart.
    pub start: Vec<f64>,
    /// The time until it is near the start of the next leg. The last leg leads to the first.
    pub duration: f64,
}

/// The data from which [`prove_periodic_orbit`] works. Nothing in it is trusted, so it may come
/// from a file.
#[derive(Clone, Debug, PartialEq)]
pub struct ApproximateOrbit {
    /// One turn, in order.
    pub legs: Vec<Leg>,
}

/// A proved periodic solution of `w' = F(w) − Λw`, in a chart of positive order `k`. It is not
/// constant, and some state of positive weight is not zero on it.
///
/// **Theorem.** Every system with this leading part has a solution that blows up at a time `T`, such
/// that the point with the coordinates `x_i · (k (T − t))^(α_i / k)` tends to the orbit. In the end,
/// each state has the sign that [`signs`](Self::signs) gives it, if that is positive or negative. A
/// state that is zero on the orbit can be taken as zero, if the whole system keeps it so, together
/// with others of those states. Otherwise nothing is known of its sign.
#[derive(Clone, Debug, PartialEq)]
pub struct PeriodicOrbit {
    point: Vec<Interval>,
    period: Interval,
    mean_rate: Option<Interval>,
    signs: Vec<Option<Sign>>,
}

impl PeriodicOrbit {
    /// A box that holds a point of the orbit.
    pub fn point(&self) -> &[Interval] {
        &self.point
    }

    /// A period `P`, which is positive. In one turn state `i` grows by the factor `exp(α_i P)`, and
    /// the time that is left shrinks by `exp(−k P)`.
    pub fn period(&self) -> Interval {
        self.period
    }

    /// The mean of the radial rate, in the time of the flow on the sphere where the states of
    /// positive weight have the Euclidean length 1. It is positive, since the period is.
    ///
    /// The enclosure is some per cent wide. `None` if doubles cannot hold the times on that sphere.
    pub fn mean_rate(&self) -> Option<Interval> {
        self.mean_rate
    }

    /// For each state, the sign that it is proved to have all along the orbit, if there is one.
    pub fn signs(&self) -> &[Option<Sign>] {
        &self.signs
    }
}

/// Why a periodic orbit was not proved. None of these shows that there is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum OrbitError {
    /// The theorem does not hold for this chart.
    #[error("the chart needs a positive order, and no parameters or constraints")]
    Chart,
    /// The data are malformed, or past the limit.
    #[error(
        "each leg needs a finite value for each state and a positive duration, \
         and all legs together at most {MAX_UNKNOWNS} values"
    )]
    Data,
    /// The solutions along a leg could not be enclosed.
    #[error("the solutions along a leg could not be enclosed")]
    Integration,
    /// Krawczyk's test failed.
    #[error("no isolated periodic orbit was shown to lie near the legs")]
    NotIsolated,
    /// The solution may be constant, or zero in all states of positive weight.
    #[error("the orbit was not shown to turn and to grow")]
    Trivial,
    /// The budget ran out, or the run was cancelled.
    #[error(transparent)]
    Interrupted(#[from] Interrupted),
}

/// Whether the theorem holds for a chart.
fn is_suitable(chart: &crate::Chart) -> bool {
    chart.order() > 0 && chart.constraints().is_empty() && chart.uses_only(chart.dimension())
}
