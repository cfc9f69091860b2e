//! Adaptive steps by the linearly implicit Euler rule, extrapolated to order 8, for stiff models and
//! others alike. A step ends where a term changes its branch, and none passes a pole.

use blowup_poly::{Budget, Interrupted};

use super::field::{Field, Gradient, Point, Term};
use crate::constants::Builtin;
use crate::integrator::{extrapolate, step_factor, worse};
use crate::simulation::stepper::{IMPLICIT_SUBSTEPS, ROUNDING, Step};
use crate::simulation::wide::Wide;
use crate::sparse::SparseMatrix;

/// Each rejection shortens the step, most of them tenfold.
const MAX_REJECTIONS: usize = 400;
/// A state is followed in relative terms until it is this many bits below its start. One that starts
/// at zero is followed so from this many bits below the least start of the others.
const DECAY_BITS: f64 = 400.0;
const BIRTH_BITS: f64 = 200.0;
/// A step may pass a switch by this fraction of the largest that its monomials have been.
const OVERSHOOT: f64 = 1e-13;
/// A switch cuts a step to no less than this fraction at a time.
const LEAST_CUT: f64 = 1e-6;
/// A step that is below this fraction of the time so far no longer moves it.
const STALLED: f64 = 1e-13;
/// Then a denominator counts as zero if it is below this fraction of its monomials.
const VANISHED: f64 = 1e-8;
/// A solution slides along a jump, and is given up, after so many switches with no step above this
/// fraction of the time so far.
const MAX_CHATTER: usize = 500;
const CHATTERING: f64 = 1e-9;
/// The run is lost if rounding alone moves the largest state by this fraction in one step.
const DROWNED: f64 = 1e-4;

pub(super) enum Stop {
    /// The solution has come to a point where the term at this position has no value.
    Undefined(usize),
    /// No step can be trusted.
    Lost,
    Interrupted(Interrupted),
}

impl From<Interrupted> for Stop {
    fn from(cause: Interrupted) -> Self {
        Self::Interrupted(cause)
    }
}

/// What all attempts from one state share.
struct Start {
    point: Point,
    jacobian: Vec<Gradient>,
    sensitivities: Vec<Wide>,
}

enum Attempt {
    /// The new state, and the factor for the next length.
    Accepted(Vec<Wide>, f64),
    /// The factor for another try.
    Inaccurate(f64),
    /// It passes a switch at about this fraction of its length.
    Switched(f64),
    /// Rounding has more effect on it than the equations.
    Drowned,
    /// It meets a point where this term has no value.
    Undefined(usize),
}

pub(super) struct Stepper<'a> {
    field: &'a Field<'a>,
    budget: &'a Budget,
    tolerance: f64,
    floors: Vec<Wide>,
    /// For each term, how far its switch may be passed.
    margins: Vec<Wide>,
    /// The length to try next.
    length: Wide,
    /// The length of the last step, if a switch cut it short.
    cut: Option<Wide>,
    /// The branches at the start of the last step.
    branches: Option<Vec<f64>>,
    /// The switches since the last step that moved the time.
    chatter: usize,
}

impl<'a> Stepper<'a> {
    pub(super) fn new(
        field: &'a Field,
        start: &[Wide],
        horizon: Wide,
        tolerance: f64,
        budget: &'a Budget,
    ) -> Self {
        let present = start.iter().filter(|x| !x.is_zero());
        let least = present.map(|x| x.abs()).fold(Wide::ONE, Wide::min);
        let floor = |x: &Wide| {
            if x.is_zero() {
                return least * Wide::two_to(-BIRTH_BITS);
            }
            x.abs() * Wide::two_to(-DECAY_BITS)
        };

        Self {
            field,
            budget,
            tolerance,
            floors: start.iter().map(floor).collect(),
            margins: vec![Wide::ZERO; field.terms.len()],
            length: horizon * 1e-6,
            cut: None,
            branches: None,
            chatter: 0,
        }
    }

    /// Takes one step, at most `limit` long.
    pub(super) fn advance(
        &mut self,
        state: &[Wide],
        time: Wide,
        limit: Wide,
    ) -> Result<Step, Stop> {
        let point = self.field.point(state, None);
        if let Some(term) = self.singular_term(&point, self.length < time * STALLED) {
            return Err(Stop::Undefined(term));
        }
        self.widen_margins(&point);

        let earlier = self.branches.replace(point.branches.clone());
        self.chatter += usize::from(earlier.is_some_and(|earlier| earlier != point.branches));
        if self.chatter > MAX_CHATTER {
            return Err(Stop::Lost);
        }

        let start = Start {
            jacobian: self.field.jacobian(&point),
            sensitivities: self.field.sensitivities(&point),
            point,
        };
        let mut limit = self.cut.take().map_or(limit, |cut| cut.min(limit));
        let mut obstacle = None;

        for _ in 0..MAX_REJECTIONS {
            let length = self.length.min(limit);
            match self.attempt(&start, length)? {
                Attempt::Accepted(state, factor) => {
                    if length > time * CHATTERING {
                        self.chatter = 0;
                    }
                    let is_whole = length >= self.length;
                    self.length = if is_whole {
                        length * factor
                    } else {
                        self.length
                    };
                    return Ok(Step { length, state });
                }
                Attempt::Inaccurate(factor) => self.length = length * factor,
                Attempt::Switched(fraction) => {
                    limit = length * fraction;
                    self.cut = Some(limit);
                }
                Attempt::Drowned => {
                    obstacle = self.singular_term(&start.point, true);
                    break;
                }
                Attempt::Undefined(term) => {
                    obstacle = Some(term);
                    self.length = length * 0.5;
                    if length < time * STALLED {
                        break;
                    }
                }
            }
        }
        Err(obstacle.map_or(Stop::Lost, Stop::Undefined))
    }

    /// A term that has no value here, or a denominator that has passed zero or is about to.
    fn singular_term(&self, point: &Point, is_stalled: bool) -> Option<usize> {
        let is_at_pole = |position: usize, term: &Term| {
            let earlier = self.branches.as_ref().map(|branches| branches[position]);
            let has_passed = earlier.is_some_and(|branch| branch != point.branches[position]);

            let denominator = &term.arguments[0];
            let has_vanished = || {
                let least = denominator.magnitude(&self.sizes(point, VANISHED.powi(-2))) * VANISHED;
                denominator.value(&point.values).abs() < least
            };
            has_passed || is_stalled && has_vanished()
        };

        let terms = self.field.terms.iter().enumerate();
        let poles = terms.filter(|&(i, t)| t.function == Builtin::Reciprocal && is_at_pole(i, t));
        let mut singular = point.undefined.iter().copied().chain(poles.map(|(i, _)| i));
        singular.find(|&term| self.field.is_in_effect(term, point))
    }

    /// The size of each variable. That of a state is at least this multiple of its floor.
    fn sizes(&self, point: &Point, multiple: f64) -> Vec<Wide> {
        let mut sizes: Vec<Wide> = point.values.iter().map(|x| x.abs()).collect();
        for (size, &floor) in sizes.iter_mut().zip(&self.floors) {
            *size = size.max(floor * multiple);
        }
        sizes
    }

    /// A margin covers the rounding of the switch itself, and what that of the states does to it.
    fn widen_margins(&mut self, point: &Point) {
        let sizes = self.sizes(point, 1.0 / OVERSHOOT);
        let nudge = |i: usize| point.values[i] + sizes[i] * OVERSHOOT;
        let state: Vec<Wide> = (0..self.floors.len()).map(nudge).collect();
        let nudged = self.field.point(&state, Some(&point.branches));

        for (margin, term) in self.margins.iter_mut().zip(&self.field.terms) {
            let switch = |point: &Point| term.switch(|sum| sum.value(&point.values));
            let [Some(here), Some(there)] = [switch(point), switch(&nudged)] else {
                continue;
            };

            let magnitude = match term.function {
                Builtin::Modulo => here.abs(),
                _ => term.arguments.iter().map(|sum| sum.magnitude(&sizes)).sum(),
            };
            *margin = margin.max(magnitude * OVERSHOOT + (there - here).abs());
        }
    }

    /// The fraction of the way to `end` at which the first switch is just passed, if one is passed
    /// by more than its margin.
    fn first_switch(&self, start: &Point, end: &Point) -> Option<f64> {
        let mut first: Option<f64> = None;
        for (position, term) in self.field.terms.iter().enumerate() {
            let switch = |point: &Point| term.switch(|sum| sum.value(&point.values));
            let (branch, margin) = (start.branches[position], self.margins[position]);
            if term.branch(&end.values) == branch {
                continue;
            }
            let [Some(before), Some(after)] = [switch(start), switch(end)] else {
                continue;
            };

            let wall = match term.function {
                Builtin::Modulo => Wide::from(branch + f64::from(after > before)),
                _ => Wide::ZERO,
            };
            let [short, past] = [(before - wall).abs(), (after - wall).abs()];
            if past > margin {
                let fraction = ((short + margin * 0.5) / (short + past)).to_f64();
                first = Some(first.map_or(fraction, |other| other.min(fraction)));
            }
        }
        first
    }

    fn attempt(&self, start: &Start, length: Wide) -> Result<Attempt, Stop> {
        self.budget.check()?;
        let frame = Frame::new(self, start, length);

        let mut table = Vec::new();
        let mut switches_on_the_way = false;
        for count in IMPLICIT_SUBSTEPS {
            let Some(factors) = frame.matrix(count).factor(self.budget)? else {
                return Ok(Attempt::Inaccurate(0.5));
            };

            let mut change = vec![0.0; frame.units.len()];
            let mut substep = change.clone();
            for _ in 0..count {
                let point = frame.point(&change);
                if let Some(term) = self.obstacle(&point) {
                    return Ok(Attempt::Undefined(term));
                }
                let is_finest = count == IMPLICIT_SUBSTEPS[IMPLICIT_SUBSTEPS.len() - 1];
                switches_on_the_way |=
                    is_finest && self.first_switch(&start.point, &point).is_some();

                factors.solve(&mut frame.forces(&point), &mut substep);
                for (change, substep) in change.iter_mut().zip(&substep) {
                    *change += substep;
                }
                if !change.iter().all(|x| x.is_finite()) {
                    return Ok(Attempt::Inaccurate(0.1));
                }
            }
            table.push(change);
        }

        let increments = extrapolate(table, &IMPLICIT_SUBSTEPS, 1);
        let error = frame.error(&increments.best, &increments.rough);
        let factor = step_factor(error, IMPLICIT_SUBSTEPS.len() as f64);
        if error > 1.0 {
            return Ok(Attempt::Inaccurate(factor));
        }

        let mut end = frame.point(&increments.best);
        Ok(match self.first_switch(&start.point, &end) {
            Some(fraction) => Attempt::Switched(fraction.max(LEAST_CUT)),
            None if switches_on_the_way => Attempt::Switched(0.5),
            None if frame.is_drowned() => Attempt::Drowned,
            None => match self.obstacle(&end) {
                Some(term) => Attempt::Undefined(term),
                None => {
                    end.values.truncate(frame.units.len());
                    Attempt::Accepted(end.values, factor)
                }
            },
        })
    }

    fn obstacle(&self, point: &Point) -> Option<usize> {
        let mut undefined = point.undefined.iter().copied();
        undefined.find(|&term| self.field.is_in_effect(term, point))
    }
}

/// One step in doubles: each state in a unit of its own, and each equation over its largest entry.
struct Frame<'a> {
    stepper: &'a Stepper<'a>,
    start: &'a Start,
    units: Vec<Wide>,
    /// What turns each rate into the right side of its scaled equation.
    scales: Vec<Wide>,
    masses: Vec<f64>,
    stiffness: SparseMatrix,
    /// How far rounding in its rate can move each state, in its unit.
    noise: Vec<f64>,
}

impl<'a> Frame<'a> {
    fn new(stepper: &'a Stepper, start: &'a Start, length: Wide) -> Self {
        let values = &start.point.values;
        let dimension = stepper.floors.len();

        let mut units = Vec::new();
        let mut noise = Vec::new();
        for (i, row) in stepper.field.rows.iter().enumerate() {
            let relaxation = start.jacobian[i].get(&i).map_or(Wide::ZERO, |d| d.abs());
            let memory = length / (Wide::ONE + length * relaxation);
            let unit = values[i].abs() + stepper.floors[i] + memory * row.value(values).abs();
            noise.push((memory * start.sensitivities[i] * ROUNDING / unit).to_f64());
            units.push(unit);
        }

        let mut stiffness = SparseMatrix::zero(dimension);
        let mut scales = Vec::new();
        let mut masses = Vec::new();
        for (i, gradient) in start.jacobian.iter().enumerate() {
            let entry = |(&j, &slope): (&usize, &Wide)| length * slope * units[j] / units[i];
            let largest = gradient
                .iter()
                .map(|e| entry(e).abs())
                .fold(Wide::ONE, Wide::max);
            for (j, slope) in gradient {
                stiffness.add(i, *j, -(entry((j, slope)) / largest).to_f64());
            }
            scales.push(length / (units[i] * largest));
            masses.push((Wide::ONE / largest).to_f64());
        }

        Self {
            stepper,
            start,
            units,
            scales,
            masses,
            stiffness,
            noise,
        }
    }

    fn matrix(&self, substeps: usize) -> SparseMatrix {
        let mut matrix = self.stiffness.clone();
        for (i, mass) in self.masses.iter().enumerate() {
            matrix.add(i, i, substeps as f64 * mass);
        }
        matrix
    }

    /// The point after a change, on the branches of the start.
    fn point(&self, change: &[f64]) -> Point {
        let origin = &self.start.point;
        let moved = |i: usize| origin.values[i] + self.units[i] * change[i];
        let state: Vec<Wide> = (0..change.len()).map(moved).collect();
        self.stepper.field.point(&state, Some(&origin.branches))
    }

    fn forces(&self, point: &Point) -> Vec<f64> {
        let rows = self.stepper.field.rows.iter().zip(&self.scales);
        rows.map(|(row, &scale)| (row.value(&point.values) * scale).to_f64())
            .collect()
    }

    /// The error of a step, as a multiple of what is allowed. Extrapolation amplifies the noise.
    fn error(&self, best: &[f64], rough: &[f64]) -> f64 {
        const AMPLIFICATION: f64 = 100.0;

        let relative = |i: usize| {
            let size = 1.0 + best[i].abs();
            let allowed = self.stepper.tolerance * size + AMPLIFICATION * self.noise[i];
            (best[i] - rough[i]).abs() / allowed
        };
        (0..best.len()).map(relative).fold(0.0, worse)
    }

    /// Whether the rate of the largest state is lost among monomials that cancel.
    fn is_drowned(&self) -> bool {
        let largest = self.units.iter().copied().fold(Wide::ZERO, Wide::max);
        let mut pairs = self.units.iter().zip(&self.noise);
        pairs.any(|(&unit, &noise)| unit >= largest && noise > DROWNED)
    }
}
