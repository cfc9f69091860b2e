//! Whether a solution has settled on a cycle at infinity, from its returns to a Poincaré section.
//!
//! On a cycle of the leading part every turn is a scaled copy of the one before. Growth that a term
//! of lower order causes fades from turn to turn, and so is not taken for that.

use blowup_poly::{Interrupted, Polynomial};

use super::equations::{Grading, distance};
use super::stepper::{Step, Stepper};
use super::wide::Wide;

/// A return this close to the last one closes a cycle.
const CLOSED: f64 = 1e-8;
/// A crossing of the section's plane counts only this close to where the section was laid.
const NEAR: f64 = 0.3;
/// Turns are copies of each other if they agree to this fraction of what fading would change.
const ALIKE: f64 = 1e-4;
/// The logarithm of a coordinate may rise by this much in a turn. More is an invader, however small.
const STEADY: f64 = 1e-6;
/// The error of an extrapolation is taken to be this multiple of its estimate.
const CAUTION: f64 = 4.0;
/// A cycle of exponent zero is judged by at least so many turns.
const WEAK_TURNS: usize = 100;
/// The power law of such a cycle must be this close to a whole order.
const WHOLE: f64 = 0.05;

/// The time that is left on a cycle.
pub(super) struct Forecast {
    pub(super) rest: Wide,
    pub(super) error: Wide,
    /// A state on the cycle.
    pub(super) state: Vec<Wide>,
}

/// A state, split into its level and its point of the chart.
struct Place {
    level: f64,
    point: Vec<Wide>,
}

impl Place {
    fn new(grading: &Grading, state: &[Wide]) -> Self {
        let level = grading.level(state);
        Self {
            point: grading.lowered(state, level),
            level,
        }
    }

    /// The coordinates of positive weight, which are at most 1.
    fn on_sphere(&self, grading: &Grading) -> Vec<f64> {
        grading.growing().map(|i| self.point[i].to_f64()).collect()
    }
}

struct Return {
    place: Place,
    /// The time since the return before.
    period: Wide,
}

/// A plane across the orbit.
struct Section {
    origin: Vec<f64>,
    normal: Vec<f64>,
}

impl Section {
    fn height(&self, point: &[f64]) -> f64 {
        let offsets = point.iter().zip(&self.origin).map(|(x, origin)| x - origin);
        offsets
            .zip(&self.normal)
            .map(|(x, normal)| x * normal)
            .sum()
    }
}

/// Watches a solution in one chart.
pub(super) struct Watcher {
    pub(super) grading: Grading,
    /// There is none while the solution does not climb.
    section: Option<Section>,
    height: f64,
    /// Each is higher than the one before.
    returns: Vec<Return>,
    since_return: Wide,
    steps: usize,
    /// The section is laid anew at this step, when the orbit is closer to its limit.
    expires: usize,
}

impl Watcher {
    pub(super) fn new(grading: Grading) -> Self {
        Self {
            grading,
            section: None,
            height: 0.0,
            returns: Vec::new(),
            since_return: Wide::ZERO,
            steps: 0,
            expires: 0,
        }
    }

    /// Takes note of a step from `before`. At a return that shows a cycle, gives its forecast.
    pub(super) fn observe(
        &mut self,
        stepper: &Stepper,
        field: &[Polynomial],
        before: &[Wide],
        step: &Step,
    ) -> Result<Option<Forecast>, Interrupted> {
        self.steps += 1;
        if self.steps >= self.expires {
            self.lay_section(before, &step.state);
            return Ok(None);
        }
        let Some(section) = &self.section else {
            return Ok(None);
        };

        let point = self.on_sphere(&step.state);
        let height = section.height(&point);
        let crossed = self.height < 0.0 && height >= 0.0;
        let heights = [std::mem::replace(&mut self.height, height), height];
        self.since_return = self.since_return + step.length;
        if !crossed {
            return Ok(None);
        }

        let crossing = self.locate(stepper, section, before, step, heights)?;
        let place = Place::new(&self.grading, &crossing.state);
        if distance(&place.on_sphere(&self.grading), &section.origin) > NEAR {
            return Ok(None);
        }
        if let Some(last) = self.returns.last()
            && place.level <= last.place.level
        {
            self.section = None;
            return Ok(None);
        }

        let overshoot = step.length - crossing.length;
        let period = self.since_return - overshoot;
        self.returns.push(Return { place, period });
        self.since_return = overshoot;

        let forecast = self.hyperbolic().or_else(|| self.weak(field));
        Ok(forecast.map(|Remainder { rest, error }| Forecast {
            rest: rest - overshoot,
            error,
            state: crossing.state,
        }))
    }

    fn on_sphere(&self, state: &[Wide]) -> Vec<f64> {
        Place::new(&self.grading, state).on_sphere(&self.grading)
    }

    fn lay_section(&mut self, before: &[Wide], now: &[Wide]) {
        let origin = self.on_sphere(now);
        let behind = self.on_sphere(before);
        let normal = origin.iter().zip(&behind).map(|(a, b)| a - b).collect();

        // At an equilibrium only rounding crosses the plane.
        let is_moving = distance(&origin, &behind) > CLOSED.sqrt();
        self.section = is_moving.then_some(Section { origin, normal });
        self.height = 0.0;
        self.returns.clear();
        self.since_return = Wide::ZERO;
        self.expires = 2 * self.steps + 20;
    }

    /// The part of a step that ends on the section, by the secant rule.
    fn locate(
        &self,
        stepper: &Stepper,
        section: &Section,
        before: &[Wide],
        step: &Step,
        mut heights: [f64; 2],
    ) -> Result<Step, Interrupted> {
        let mut fractions = [0.0, 1.0];
        let mut state = step.state.clone();
        for _ in 0..12 {
            let slope = (heights[1] - heights[0]) / (fractions[1] - fractions[0]);
            let next = (fractions[1] - heights[1] / slope).clamp(0.0, 1.0);
            if next.is_nan() || (next - fractions[1]).abs() <= 16.0 * f64::EPSILON {
                break;
            }
            let Some(reached) = stepper.jump(before, step.length * next)? else {
                break;
            };
            heights = [heights[1], section.height(&self.on_sphere(&reached))];
            fractions = [fractions[1], next];
            state = reached;
        }
        Ok(Step {
            length: step.length * fractions[1],
            state,
        })
    }

    /// If the last three turns are scaled copies, the remaining ones form a geometric series.
    fn hyperbolic(&self) -> Option<Remainder> {
        let [.., a, b, c, d] = &self.returns[..] else {
            return None;
        };
        let order = self.grading.order as f64;
        let rises = [climb(a, b), climb(b, c), climb(c, d)];
        let rise = rises[2];

        let fading = ALIKE * rise * rise.min(1.0);
        let rises_alike = rises.iter().all(|other| (other - rise).abs() < fading);
        let speedup = (c.period / d.period).ln();
        let has_the_order = (speedup - order * rise).abs() < ALIKE * order * rise;
        if !(rises_alike && has_the_order && self.closes(c, d)) {
            return None;
        }

        let rest = series(d.period, order * rise);
        let earlier_rest = series(c.period, order * rises[1]) - d.period;
        // The neglected terms fade at least as fast as a state of weight 1 grows.
        let error = (rest - earlier_rest).abs() * (CAUTION / -(-rise).exp_m1());
        Some(Remainder { rest, error })
    }

    fn closes(&self, earlier: &Return, later: &Return) -> bool {
        let gap = distance(
            &earlier.place.on_sphere(&self.grading),
            &later.place.on_sphere(&self.grading),
        );
        let mut coordinates = earlier.place.point.iter().zip(&later.place.point);
        gap < CLOSED && coordinates.all(|(a, b)| b.is_zero() || b.ln() - a.ln() < STEADY)
    }

    /// On a planar cycle of exponent zero, terms of a lower order `p` drive the growth, and the time
    /// that is left falls like `e^(−p·level)`. There are too many turns to follow it out.
    fn weak(&self, field: &[Polynomial]) -> Option<Remainder> {
        let count = self.returns.len();
        if field.len() != 2 || count < WEAK_TURNS || !count.is_multiple_of(WEAK_TURNS) {
            return None;
        }
        let [first, middle, last] = [1, count / 2, count - 1];
        let between = |from: usize, to: usize| climb(&self.returns[from], &self.returns[to]);

        let slowness = |turn: usize| self.returns[turn].period.ln() - between(turn - 1, turn).ln();
        let power = (slowness(first) - slowness(last)) / between(first, last);
        let order = power.round();
        let is_whole = (power - order).abs() < WHOLE && order >= 1.0;
        if !is_whole || !is_neutral_above(field, &self.grading, order as i64) {
            return None;
        }

        let duration = |from: usize, to: usize| -> Wide {
            self.returns[from + 1..=to].iter().map(|r| r.period).sum()
        };
        let rest_after = |from, to| series(duration(from, to), order * between(from, to));
        let rest = rest_after(middle, last);
        let earlier_rest = rest_after(first, middle) - duration(middle, last);

        let improvement = (0.5 * (order + 1.0) * between(first, last)).exp_m1();
        let error = (rest - earlier_rest).abs() * (CAUTION / improvement.min(1.0));
        Some(Remainder { rest, error })
    }
}

/// The time that is left after the last return.
struct Remainder {
    rest: Wide,
    error: Wide,
}

fn climb(from: &Return, to: &Return) -> f64 {
    to.place.level - from.place.level
}

/// The sum of all later periods, if each is shorter than the one before by the factor `e^decay`.
fn series(period: Wide, decay: f64) -> Wide {
    period * Wide::exp(-decay) * (1.0 / -(-decay).exp_m1())
}

/// Whether the terms of a planar field above this order close every large orbit, exactly. If not,
/// they could turn the solution back further out, however small they are.
fn is_neutral_above(field: &[Polynomial], grading: &Grading, order: i64) -> bool {
    let [p, q] = [0, 1].map(|i| field[i].filter(|m| grading.order_of(i, m) > order));
    let keeps_area = (p.derivative(0) + q.derivative(1)).is_zero();
    let keeps_norm = (Polynomial::variable(0) * &p + Polynomial::variable(1) * &q).is_zero();

    let is_reversed_by = |mirrored: usize, own: &Polynomial, other: &Polynomial| {
        own.monomials().all(|m| m.exponent(mirrored) % 2 == 0)
            && other.monomials().all(|m| m.exponent(mirrored) % 2 == 1)
    };
    keeps_area || keeps_norm || is_reversed_by(0, &p, &q) || is_reversed_by(1, &q, &p)
}
