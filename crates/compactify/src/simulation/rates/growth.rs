//! Tells blow-up from a large norm.
//!
//! The solution is noted each time that it has grown by a large factor. It blows up if those times
//! converge, and no monomial of any equation, denominator or argument gains on the largest one beside
//! it. For then nothing is left that could take over, however small its coefficient.

use super::field::{Field, Sum};
use crate::constants::Builtin;
use crate::simulation::equations::distance;
use crate::simulation::outcome::{Approach, Outcome};
use crate::simulation::run::Sizes;
use crate::simulation::wide::Wide;

/// The bits by which the norm grows from one mark to the next.
const STRIDE: f64 = 24.0;
/// A monomial gains if its logarithm rises by more than this against the largest in one stride.
const GAIN: f64 = 1e-3;
/// The time of a stride must be below this fraction of that of the one before.
const CONVERGENCE: f64 = 0.75;
/// The run goes on until the time that is left is below this fraction of the time so far.
const PRECISE: f64 = 1e-13;
/// A direction has settled if it moves by less than this in one stride.
const SETTLED: f64 = 1e-6;

/// The solution at the end of a stride.
struct Mark {
    norm: Wide,
    direction: Vec<f64>,
    /// The logarithm of each monomial over the largest of its rivals.
    shares: Vec<f64>,
    /// The time since the mark before.
    duration: Option<Wide>,
}

pub(super) struct Growth<'a> {
    field: &'a Field<'a>,
    last: Mark,
    since_last: Wide,
}

impl<'a> Growth<'a> {
    pub(super) fn new(field: &'a Field, start: &[Wide]) -> Self {
        Self {
            field,
            last: Mark::new(field, start, None),
            since_last: Wide::ZERO,
        }
    }

    /// Takes note of a step, and returns the blow-up if there can be no more doubt of it.
    pub(super) fn observe(&mut self, state: &[Wide], step: Wide, time: Wide) -> Option<Outcome> {
        self.since_last = self.since_last + step;
        if Sizes::of(state) < self.last.norm * Wide::two_to(STRIDE) {
            return None;
        }

        let duration = std::mem::replace(&mut self.since_last, Wide::ZERO);
        let mark = Mark::new(self.field, state, Some(duration));
        let before = std::mem::replace(&mut self.last, mark);

        let ratio = (duration / before.duration?).to_f64();
        let left = duration * (ratio / (1.0 - ratio));
        let mut shares = self.last.shares.iter().zip(&before.shares);
        let is_contested = shares.any(|(now, before)| now > &(before + GAIN));
        if ratio > CONVERGENCE || left > time * PRECISE || is_contested {
            return None;
        }

        let approach = if distance(&self.last.direction, &before.direction) < SETTLED {
            Approach::Direction(self.last.direction.clone())
        } else {
            Approach::Unsettled
        };
        Some(Outcome::BlowUp {
            time: (time + left).to_f64(),
            error: left.to_f64(),
            approach,
        })
    }
}

impl Mark {
    fn new(field: &Field, state: &[Wide], duration: Option<Wide>) -> Self {
        let values = field.point(state, None).values;
        let logarithms = |sum: &Sum| Vec::from_iter(sum.0.iter().map(|m| m.value(&values).ln()));

        let mut contests: Vec<Vec<f64>> = field.rows.iter().map(logarithms).collect();
        for term in &field.terms {
            let mut rivals = Vec::from_iter(term.arguments.iter().flat_map(logarithms));
            if has_a_scale(term.function) {
                rivals.push(0.0);
            }
            contests.push(rivals);
        }

        let mut shares = Vec::new();
        for rivals in contests {
            let largest = rivals.iter().copied().fold(f64::MIN, f64::max);
            shares.extend(rivals.iter().map(|logarithm| logarithm - largest));
        }

        let norm = Sizes::of(state);
        let scaled: Vec<f64> = state.iter().map(|&x| (x / norm).to_f64()).collect();
        let length = scaled.iter().map(|x| x * x).sum::<f64>().sqrt();
        Self {
            norm,
            direction: scaled.iter().map(|x| x / length).collect(),
            shares,
            duration,
        }
    }
}

/// Whether a function changes its ways when its argument passes 1, as `tanh` does and `abs` does not.
fn has_a_scale(function: Builtin) -> bool {
    use Builtin::*;
    !matches!(
        function,
        Reciprocal | Abs | Sign | Test(_) | Max | Min | Atan2 | Modulo
    )
}
