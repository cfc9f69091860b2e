//! Adaptive steps along a solution, stiff or not, with every state accurate relative to its own size.
//!
//! A step is explicit, by the extrapolated midpoint rule, unless the linearly implicit Euler rule,
//! extrapolated to order 8, can take a much longer one. That is Deuflhard's method; see Hairer and
//! Wanner, *Solving Ordinary Differential Equations II*, section IV.9.
//!
//! Why not a crate? The units change at every step, so that states and step lengths can pass the
//! range of doubles, and that needs a one-step method that can be restarted for free. The stiff
//! solvers of `diffsol` own their state and clock in doubles. It also states no minimal Rust
//! version, and always builds `faer`, a second library of linear algebra.

use blowup_poly::{Budget, Interrupted};

use super::equations::Row;
use super::frame::Frame;
use super::wide::Wide;
use crate::integrator::{
    ESTIMATE_ORDER, Increments, extrapolate, midpoint_rule, step_factor, worse,
};
use crate::sparse::{Factors, SparseMatrix};

/// The implicit rule's substep counts. They grow fast enough to amplify rounding only a hundredfold.
pub(super) const IMPLICIT_SUBSTEPS: [usize; 8] = [1, 2, 3, 4, 6, 8, 12, 16];
/// The implicit rule is allowed this multiple of the explicit rule's error, for that reason.
const IMPLICIT_SLACK: f64 = 100.0;
/// The error that rounding leaves in a sum of terms, relative to their sizes.
pub(super) const ROUNDING: f64 = 8.0 * f64::EPSILON;
/// Rounding in a fast reaction can pass into a slow state, in proportion to the step's length. Up to
/// this relative size that is excused, since shorter steps would only add up to the same.
const MOST_EXCUSED: f64 = 1e-9;
/// The implicit rule is taken up if it can take a step this many times as long.
const WORTHWHILE: f64 = 4.0;
/// The other rule is tried after so many steps, and after twice as many each time that it fails.
const FIRST_PATIENCE: usize = 12;
const MOST_PATIENCE: usize = 400;
/// Each rejection shortens the step, most of them tenfold.
const MAX_REJECTIONS: usize = 2000;
/// A state that can change sign is followed in relative terms until it is this many bits below its
/// start. Going on for ever would make every fast decay stiff for both rules.
const DECAY_BITS: f64 = 500.0;
/// One that starts at zero is followed so from this many bits below the least start of the others.
const BIRTH_BITS: f64 = 200.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Rule {
    Explicit,
    Implicit,
}

/// An accepted step.
pub(super) struct Step {
    pub(super) length: Wide,
    pub(super) state: Vec<Wide>,
}

/// A step that was tried.
struct Attempt {
    /// The new state, if the step is accepted.
    state: Option<Vec<Wide>>,
    /// The factor for the next length.
    factor: f64,
}

pub(super) struct Stepper<'a> {
    rows: &'a [Row],
    budget: &'a Budget,
    floors: Vec<Wide>,
    tolerance: f64,
    rule: Rule,
    /// The length to try next.
    length: Wide,
    patience: usize,
    steps_since_trial: usize,
}

impl<'a> Stepper<'a> {
    pub(super) fn new(rows: &'a [Row], start: &[Wide], tolerance: f64, budget: &'a Budget) -> Self {
        let present = || (0..start.len()).filter(|&i| !start[i].is_zero());
        let least = present().map(|i| start[i].abs()).fold(Wide::ONE, Wide::min);
        let floor = |x: &Wide| {
            if x.is_zero() {
                return least * Wide::two_to(-BIRTH_BITS);
            }
            x.abs() * Wide::two_to(-DECAY_BITS)
        };

        let rates = present().map(|i| rows[i].magnitude(start) / start[i].abs());
        Self {
            rows,
            budget,
            floors: start.iter().map(floor).collect(),
            tolerance,
            rule: Rule::Explicit,
            length: Wide::from(0.01) / rates.fold(Wide::ONE, Wide::max),
            patience: FIRST_PATIENCE,
            steps_since_trial: 0,
        }
    }

    /// Takes one step, at most `limit` long. `None` if no step is accepted.
    pub(super) fn advance(
        &mut self,
        state: &[Wide],
        limit: Wide,
    ) -> Result<Option<Step>, Interrupted> {
        self.steps_since_trial += 1;
        if self.steps_since_trial >= self.patience {
            self.try_other_rule(state, limit)?;
        }

        for _ in 0..MAX_REJECTIONS {
            let length = self.length.min(limit);
            let attempt = self.attempt(self.rule, state, length)?;
            self.length = length * attempt.factor;
            if let Some(state) = attempt.state {
                return Ok(Some(Step { length, state }));
            }
        }
        Ok(None)
    }

    /// The state part of the way through the step that was just accepted.
    pub(super) fn jump(
        &self,
        state: &[Wide],
        length: Wide,
    ) -> Result<Option<Vec<Wide>>, Interrupted> {
        let frame = Frame::new(self.rows, state, &self.floors, length);
        let increments = self.increments(self.rule, &frame)?;
        Ok(increments.map(|increments| frame.state(&increments.best)))
    }

    fn try_other_rule(&mut self, state: &[Wide], limit: Wide) -> Result<(), Interrupted> {
        self.steps_since_trial = 0;
        let is_better = match self.rule {
            Rule::Explicit => {
                let longer = self.length * WORTHWHILE;
                longer < limit && self.accepts(Rule::Implicit, state, longer)?
            }
            Rule::Implicit => {
                self.is_mild(state) && self.accepts(Rule::Explicit, state, self.length)?
            }
        };

        if !is_better {
            self.patience = (2 * self.patience).min(MOST_PATIENCE);
            return Ok(());
        }
        self.patience = FIRST_PATIENCE;
        self.rule = match self.rule {
            Rule::Explicit => Rule::Implicit,
            Rule::Implicit => Rule::Explicit,
        };
        Ok(())
    }

    /// Whether no state relaxes much faster than a step is long. At an exact equilibrium the
    /// explicit rule accepts any step, so its error does not tell.
    fn is_mild(&self, state: &[Wide]) -> bool {
        let frame = Frame::new(self.rows, state, &self.floors, self.length);
        let stiffness = frame.stiffness();
        (0..frame.dimension()).all(|i| stiffness.diagonal(i).abs() <= WORTHWHILE * frame.mass(i))
    }

    fn accepts(&self, rule: Rule, state: &[Wide], length: Wide) -> Result<bool, Interrupted> {
        Ok(self.attempt(rule, state, length)?.state.is_some())
    }

    fn attempt(&self, rule: Rule, state: &[Wide], length: Wide) -> Result<Attempt, Interrupted> {
        const HALVED: Attempt = Attempt {
            state: None,
            factor: 0.5,
        };

        let frame = Frame::new(self.rows, state, &self.floors, length);
        let Some(increments) = self.increments(rule, &frame)? else {
            return Ok(HALVED);
        };

        let error = match rule {
            Rule::Explicit => self.error(&frame, &increments, &[]),
            Rule::Implicit => {
                let passed_on = rounding_passed_on(&frame, self.budget)?;
                self.error(&frame, &increments, &passed_on) / IMPLICIT_SLACK
            }
        };
        let order = match rule {
            Rule::Explicit => ESTIMATE_ORDER,
            Rule::Implicit => IMPLICIT_SUBSTEPS.len() as f64,
        };

        let is_accurate = error <= 1.0;
        if is_accurate && !frame.ends_gently(&increments.best) {
            return Ok(HALVED);
        }
        Ok(Attempt {
            state: is_accurate.then(|| frame.state(&increments.best)),
            factor: step_factor(error, order),
        })
    }

    /// The error of a step, as a multiple of what is allowed.
    fn error(&self, frame: &Frame, increments: &Increments, passed_on: &[f64]) -> f64 {
        let Increments { best, rough } = increments;
        let relative = |i: usize| {
            let size = frame.size(i, best[i]);
            let excused = passed_on.get(i).map_or(0.0, |x| x.min(MOST_EXCUSED * size));
            let allowed = self.tolerance * size + ROUNDING * frame.noise(i) + excused;
            (best[i] - rough[i]).abs() / allowed
        };
        (0..frame.dimension()).map(relative).fold(0.0, worse)
    }

    fn increments(&self, rule: Rule, frame: &Frame) -> Result<Option<Increments>, Interrupted> {
        self.budget.check()?;
        match rule {
            Rule::Explicit => Ok(Some(explicit(frame))),
            Rule::Implicit => implicit(frame, self.budget),
        }
    }
}

fn explicit(frame: &Frame) -> Increments {
    let dimension = frame.dimension();
    let mut point = vec![0.0; dimension];
    let velocity = |change: &[f64], velocity: &mut [f64]| {
        frame.forces(change, &mut point, velocity);
        for (i, velocity) in velocity.iter_mut().enumerate() {
            *velocity /= frame.mass(i);
        }
    };
    midpoint_rule(velocity, &vec![0.0; dimension], 1.0)
}

/// How much an implicit step changes each state if every term is rounded upwards, or upwards and
/// downwards in turn from one equation to the next.
fn rounding_passed_on(frame: &Frame, budget: &Budget) -> Result<Vec<f64>, Interrupted> {
    let dimension = frame.dimension();
    let mut largest = vec![0.0; dimension];
    let Some(factors) = euler_factors(frame, frame.stiffness(), 1, budget)? else {
        return Ok(largest);
    };

    let magnitudes = frame.magnitudes(&largest);
    let mut response = vec![0.0; dimension];
    for sign in [1f64, -1.0] {
        let rounding = |i: usize| f64::EPSILON * magnitudes[i] * sign.powi(i as i32);
        factors.solve(
            &mut Vec::from_iter((0..dimension).map(rounding)),
            &mut response,
        );
        for (largest, response) in largest.iter_mut().zip(&response) {
            *largest = response.abs().max(*largest);
        }
    }
    Ok(largest)
}

/// The factored matrix of the linearly implicit Euler rule with so many substeps.
fn euler_factors(
    frame: &Frame,
    mut stiffness: SparseMatrix,
    substeps: usize,
    budget: &Budget,
) -> Result<Option<Factors>, Interrupted> {
    for i in 0..frame.dimension() {
        stiffness.add(i, i, substeps as f64 * frame.mass(i));
    }
    stiffness.factor(budget)
}

/// `None` if a linear system is singular.
fn implicit(frame: &Frame, budget: &Budget) -> Result<Option<Increments>, Interrupted> {
    let dimension = frame.dimension();
    let stiffness = frame.stiffness();
    let mut point = vec![0.0; dimension];
    let mut forces = vec![0.0; dimension];
    let mut substep = vec![0.0; dimension];

    let mut table = Vec::with_capacity(IMPLICIT_SUBSTEPS.len());
    for count in IMPLICIT_SUBSTEPS {
        let Some(factors) = euler_factors(frame, stiffness.clone(), count, budget)? else {
            return Ok(None);
        };

        let mut change = vec![0.0; dimension];
        for _ in 0..count {
            frame.forces(&change, &mut point, &mut forces);
            factors.solve(&mut forces, &mut substep);
            for (change, substep) in change.iter_mut().zip(&substep) {
                *change += substep;
            }
        }
        table.push(change);
    }

    Ok(Some(extrapolate(table, &IMPLICIT_SUBSTEPS, 1)))
}
