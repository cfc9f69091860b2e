//! Newton's method for the equations of multiple shooting, in floating point.

use blowup_poly::Interrupted;
use nalgebra::{DMatrix, DVector};

use super::Leg;
use super::reduced::Reduced;
use crate::Chart;
use crate::validated::allowance::Allowance;
use crate::validated::matrix::{greatest, midpoints, thin};
use crate::validated::taylor::horner;

/// The order of the Taylor method.
const ORDER: usize = 14;
/// The size of its last terms.
const TOLERANCE: f64 = 1e-16;
/// A leg that needs more steps has strayed.
const STEPS: usize = 400;
const ITERATIONS: usize = 16;
/// A longer correction is cut down to this, in the units of the states.
const TRUST: f64 = 0.25;
/// After a correction of this size, the next would be lost in rounding.
const CONVERGED: f64 = 1e-9;
/// Legs that stay within this distance of the first start have shrunk to an equilibrium.
const COLLAPSED: f64 = 1e-4;

/// Where a leg ends.
struct End {
    state: Vec<f64>,
    derivative: DMatrix<f64>,
}

struct Shooting<'a> {
    reduced: &'a Reduced,
    coefficients: Vec<f64>,
    /// The legs, in the moving states and their units.
    legs: Vec<Leg>,
}

/// The legs of a periodic solution near the guess, if Newton's method finds one.
pub(super) fn refine(
    chart: &Chart,
    guess: &[Leg],
    allowance: &mut Allowance,
) -> Result<Option<Vec<Leg>>, Interrupted> {
    let is_sound = |leg: &Leg| leg.duration > 0.0 && leg.start.iter().all(|x| x.is_finite());
    if guess.is_empty() || !guess.iter().all(is_sound) {
        return Ok(None);
    }

    let reduced = Reduced::new(chart, guess);
    if reduced.moving.dimension() < 2 {
        return Ok(None);
    }
    let scaled = |leg: &Leg| Leg {
        start: reduced.scale(&leg.start),
        duration: leg.duration,
    };
    let mut shooting = Shooting {
        reduced: &reduced,
        coefficients: midpoints(&reduced.field.coefficients(&reduced.units)),
        legs: guess.iter().map(scaled).collect(),
    };

    for _ in 0..ITERATIONS {
        match shooting.correct(allowance)? {
            Some(size) if size < CONVERGED => return Ok(shooting.result()),
            Some(_) => {}
            None => break,
        }
    }
    Ok(None)
}

impl Shooting<'_> {
    /// Makes one correction, and returns its size. One coordinate is held, and a common factor of
    /// the durations takes its place.
    fn correct(&mut self, allowance: &mut Allowance) -> Result<Option<f64>, Interrupted> {
        let n = self.reduced.moving.dimension();
        let unknowns = n * self.legs.len();
        let phase = self.reduced.fastest(&thin(&self.legs[0].start));
        if !allowance.spend(unknowns.pow(3) / 8)? {
            return Ok(None);
        }

        let mut gaps = DVector::zeros(unknowns);
        let mut stretch = DVector::zeros(unknowns);
        let mut jacobian = DMatrix::zeros(unknowns, unknowns);
        for (place, leg) in self.legs.iter().enumerate() {
            let Some(end) = self.follow(leg, allowance)? else {
                return Ok(None);
            };
            let next = (place + 1) % self.legs.len();
            let velocity = (self.reduced.field.program()).velocity(&self.coefficients, &end.state);

            let corner = (place * n, place * n);
            jacobian.view_mut(corner, (n, n)).copy_from(&end.derivative);
            for i in 0..n {
                gaps[place * n + i] = self.legs[next].start[i] - end.state[i];
                stretch[place * n + i] = leg.duration * velocity[i];
                jacobian[(place * n + i, next * n + i)] -= 1.0;
            }
        }
        jacobian.set_column(phase, &stretch);

        let Some(mut correction) = jacobian.lu().solve(&gaps) else {
            return Ok(None);
        };
        let size = greatest(correction.iter().map(|x| x.abs()));
        if !size.is_finite() {
            return Ok(None);
        }
        correction *= (TRUST / size).min(1.0);

        let factor = 1.0 + std::mem::take(&mut correction[phase]);
        for (place, leg) in self.legs.iter_mut().enumerate() {
            leg.duration *= factor;
            for i in 0..n {
                leg.start[i] += correction[place * n + i];
            }
        }
        Ok(Some(size))
    }

    fn follow(&self, leg: &Leg, allowance: &mut Allowance) -> Result<Option<End>, Interrupted> {
        let n = leg.start.len();
        let program = self.reduced.field.program();
        let mut state = leg.start.clone();
        let mut derivative = DMatrix::identity(n, n);

        let mut left = leg.duration;
        for _ in 0..STEPS {
            if !allowance.spend(program.cost(ORDER))? {
                break;
            }
            let series = program.solution(&self.coefficients, &state, ORDER);
            let variation = program.variation(&self.coefficients, &series);

            let reach = |k: usize| {
                let size = greatest((0..n).map(|i| series.of(i)[k].abs()));
                libm::pow(TOLERANCE / size, 1.0 / k as f64)
            };
            let step = reach(ORDER).min(reach(ORDER - 1)).min(left);
            if step <= 0.0 {
                break;
            }

            state = (0..n).map(|i| horner(series.of(i), step)).collect();
            derivative =
                DMatrix::from_fn(n, n, |i, j| horner(variation.of(i * n + j), step)) * derivative;
            if step == left {
                return Ok(Some(End { state, derivative }));
            }
            left -= step;
        }
        Ok(None)
    }

    fn result(&self) -> Option<Vec<Leg>> {
        let first = &self.legs[0].start;
        let distance =
            |leg: &Leg| greatest(leg.start.iter().zip(first).map(|(x, a)| (x - a).abs()));
        if greatest(self.legs.iter().map(distance)) < COLLAPSED {
            return None;
        }

        let restored = |leg: &Leg| Leg {
            start: midpoints(&self.reduced.restore(&thin(&leg.start))),
            duration: leg.duration,
        };
        Some(self.legs.iter().map(restored).collect())
    }
}
