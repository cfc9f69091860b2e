//! Krawczyk's test for the equations of multiple shooting.
//!
//! The unknowns are the starts of the legs. One coordinate of the first start is held, and the
//! duration of the last leg takes its place. The equations say that each leg ends where the next
//! one starts.

use blowup_poly::{Budget, Interval, Rational, Sign, from_f64};
use num_traits::Signed;

use super::mean_rate::SphereClock;
use super::reduced::Reduced;
use super::{ApproximateOrbit, MAX_UNKNOWNS, OrbitError, PeriodicOrbit, is_suitable};
use crate::Chart;
use crate::validated::error::EnclosureError;
use crate::validated::flow::run;
use crate::validated::matrix::{IntervalMatrix, greatest, thin};
use crate::validated::set::Set;
use crate::validated::solver::{Solver, Step, Timing};

/// All legs together may take about so many products of intervals, which is some seconds.
const MAX_WORK: usize = 2_000_000_000;
/// One leg may take so many steps.
const MAX_STEPS: usize = 2000;
/// The box that is tested is so many times as wide as the first correction by Newton's method.
const INFLATION: f64 = 4.0;
/// Data that need a wider box than this, in the units of the states, are no approximate orbit.
const WIDEST: f64 = 1e-4;

/// Proves that `w' = F(w) − Λw` has a periodic solution near the legs, and so that every system with
/// this leading part blows up. [`PeriodicOrbit`] states the theorem.
///
/// There is no search in it: the legs are integrated twice with enclosures, and Krawczyk's test
/// decides. The orbit need not attract, but must be isolated: 1 is a simple Floquet multiplier. That
/// is asked only within the smallest invariant coordinate subspace through the first point, and
/// only of the states that are not constant there. The domain plays no part: see
/// [`PeriodicOrbit::signs`].
///
/// ```
/// use blowup_compactify::validated::{find_periodic_orbits, prove_periodic_orbit};
/// use blowup_compactify::{Chart, Model};
/// use blowup_poly::{Budget, Sign};
///
/// let model: Model = "u' = v \n v' = w \n w' = -u^3".parse()?;
/// let chart = Chart::for_system(model.system());
/// let found = find_periodic_orbits(&chart, &Budget::unlimited())?;
/// let orbit = prove_periodic_orbit(&chart, &found[0], &Budget::unlimited())?;
/// assert_eq!(orbit.period().sign(), Some(Sign::Positive));
/// assert_eq!(orbit.signs(), [None; 3]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the chart has parameters, symbols or constraints, or no positive order; if the data are
/// malformed or prove nothing; or if the budget runs out.
pub fn prove_periodic_orbit(
    chart: &Chart,
    orbit: &ApproximateOrbit,
    budget: &Budget,
) -> Result<PeriodicOrbit, OrbitError> {
    let equations = Equations::new(chart, orbit, budget)?;

    let at_centre = equations.enclose(0.0, |_| {})?;
    let inverse = at_centre.jacobian.midpoint().try_inverse();
    let inverse = IntervalMatrix::thin(&inverse.ok_or(OrbitError::NotIsolated)?);
    let correction = inverse.apply(&at_centre.gaps);
    let radius = INFLATION * greatest(correction.iter().map(|x| x.magnitude()));
    if radius > WIDEST {
        return Err(OrbitError::NotIsolated);
    }

    let mut survey = Survey::new(chart, &equations.reduced);
    let on_box = equations.enclose(radius, |step| survey.observe(step))?;
    let identity = IntervalMatrix::identity(correction.len());
    let contraction = identity.minus(&inverse.times(&on_box.jacobian)).norm();

    // Krawczyk's image lies within `radius / INFLATION + contraction · radius` of the centre.
    if contraction >= 0.5 {
        return Err(OrbitError::NotIsolated);
    }
    equations.conclude(radius, survey)
}

/// The equations of multiple shooting.
struct Equations<'a> {
    chart: &'a Chart,
    reduced: Reduced,
    starts: Vec<Vec<f64>>,
    durations: Vec<Rational>,
    /// The coordinate of the first start that is held.
    phase: usize,
    budget: &'a Budget,
}

/// The equations on a box.
struct Enclosed {
    gaps: Vec<Interval>,
    jacobian: IntervalMatrix,
}

/// What the enclosures of all the steps show.
struct Survey<'a> {
    reduced: &'a Reduced,
    /// `None` before the first step.
    signs: Option<Vec<Option<Sign>>>,
    clock: SphereClock<'a>,
}

fn around(point: &[f64], radius: f64) -> Vec<Interval> {
    point.iter().map(|&x| Interval::around(x, radius)).collect()
}

impl<'a> Equations<'a> {
    fn new(
        chart: &'a Chart,
        orbit: &ApproximateOrbit,
        budget: &'a Budget,
    ) -> Result<Self, OrbitError> {
        if !is_suitable(chart) {
            return Err(OrbitError::Chart);
        }

        let legs = &orbit.legs;
        let n = chart.dimension();
        let mut durations = Vec::new();
        for leg in legs {
            let is_point = leg.start.len() == n && leg.start.iter().all(|x| x.is_finite());
            let duration = from_f64(leg.duration).filter(|d| d.is_positive() && is_point);
            durations.push(duration.ok_or(OrbitError::Data)?);
        }
        if !(1..=MAX_UNKNOWNS).contains(&(legs.len() * n)) {
            return Err(OrbitError::Data);
        }

        let reduced = Reduced::new(chart, legs);
        if reduced.moving.dimension() < 2 {
            return Err(OrbitError::Trivial);
        }
        let starts: Vec<Vec<f64>> = legs.iter().map(|leg| reduced.scale(&leg.start)).collect();
        Ok(Self {
            phase: reduced.fastest(&thin(&starts[0])),
            chart,
            reduced,
            starts,
            durations,
            budget,
        })
    }

    /// Encloses the equations where each unknown is within `radius` of the data.
    fn enclose(&self, radius: f64, mut watch: impl FnMut(&Step)) -> Result<Enclosed, OrbitError> {
        let n = self.reduced.moving.dimension();
        let legs = self.starts.len();
        let mut gaps = Vec::with_capacity(legs * n);
        let mut jacobian = IntervalMatrix::zero(legs * n, legs * n);

        let mut last_velocity = Vec::new();
        for leg in 0..legs {
            let next = (leg + 1) % legs;
            let end = self.follow(leg, radius, &mut watch)?;
            let (hull, derivative) = (end.hull(), end.derivative().expect("the set keeps it"));

            for i in 0..n {
                gaps.push(hull[i] - Interval::around(self.starts[next][i], radius));
                for j in 0..n {
                    jacobian[(leg * n + i, leg * n + j)] = derivative[(i, j)];
                }
                let entry = &mut jacobian[(leg * n + i, next * n + i)];
                *entry = *entry - 1.0.into();
            }
            last_velocity = self.reduced.velocity(&hull);
        }

        for row in 0..legs * n {
            jacobian[(row, self.phase)] = match row.checked_sub((legs - 1) * n) {
                Some(i) => last_velocity[i] * self.last_duration().into(),
                None => Interval::default(),
            };
        }
        Ok(Enclosed { gaps, jacobian })
    }

    /// The unknown that takes the place of the phase is the last duration, as a multiple of this.
    fn last_duration(&self) -> f64 {
        self.durations.last().map_or(0.0, blowup_poly::to_f64)
    }

    /// The ends of one leg, for all starts and durations in the box.
    fn follow(
        &self,
        leg: usize,
        radius: f64,
        watch: &mut impl FnMut(&Step),
    ) -> Result<Set, OrbitError> {
        let duration = &self.durations[leg];
        let is_last = leg + 1 == self.starts.len();
        let leeway = duration * from_f64(if is_last { radius } else { 0.0 }).expect("it is small");

        let set = Set::with_derivative(&around(&self.starts[leg], radius));
        let units = self.reduced.starting_units(blowup_poly::to_f64(duration));
        let mut solver = Solver::in_fixed_units(&self.reduced.field, units, set);
        let max_steps = MAX_STEPS.min(MAX_WORK / (solver.cost() * self.starts.len()));

        let shortest = duration - &leeway;
        match run(&mut solver, &shortest, max_steps, self.budget, &mut *watch) {
            Ok(()) => {}
            Err(EnclosureError::Interrupted(cause)) => return Err(cause.into()),
            Err(_) => return Err(OrbitError::Integration),
        }

        if leeway.is_positive() {
            let rest = Interval::from(&leeway) * Interval::around(1.0, 1.0);
            let step = solver.step(Some(rest.into()), Timing::Common);
            watch(&step.filter(|s| s.is_last).ok_or(OrbitError::Integration)?);
        }
        Ok(solver.set().clone())
    }

    /// What is known once the box of this radius holds a solution of the equations.
    fn conclude(&self, radius: f64, survey: Survey) -> Result<PeriodicOrbit, OrbitError> {
        let boxes: Vec<Vec<Interval>> = self.starts.iter().map(|x| around(x, radius)).collect();
        let turns = self.reduced.velocity(&boxes[0])[self.phase]
            .sign()
            .is_some();

        let has_growing_state = |scaled: &Vec<Interval>| {
            let mut states = self
                .reduced
                .restore(scaled)
                .into_iter()
                .zip(self.chart.weights());
            states.any(|(x, &weight)| weight > 0 && x.sign().is_some())
        };
        if !turns || !boxes.iter().any(has_growing_state) {
            return Err(OrbitError::Trivial);
        }

        let total: Rational = self.durations.iter().sum();
        let period = Interval::from(&total) * Interval::around(1.0, radius);
        let point = self.reduced.restore(&boxes[0]);

        let moving_signs = survey.signs.expect("each leg takes a step");
        let sign = |state: usize| match self.reduced.moving.place(state) {
            Some(place) => moving_signs[place],
            None => Some(point[state].sign().unwrap_or(Sign::Zero)),
        };
        Ok(PeriodicOrbit {
            signs: (0..point.len()).map(sign).collect(),
            mean_rate: survey.clock.mean_rate(period),
            point,
            period,
        })
    }
}

impl<'a> Survey<'a> {
    fn new(chart: &'a Chart, reduced: &'a Reduced) -> Self {
        Self {
            reduced,
            signs: None,
            clock: SphereClock::new(chart),
        }
    }

    fn observe(&mut self, step: &Step) {
        let share = step.time().in_unit(0) / (step.tubes.len() as f64).into();
        for tube in &step.tubes {
            let first_signs = || tube.iter().map(|x| x.sign()).collect();
            for (sign, x) in self
                .signs
                .get_or_insert_with(first_signs)
                .iter_mut()
                .zip(tube)
            {
                *sign = sign.filter(|&sign| x.sign() == Some(sign));
            }
            self.clock.pass(&self.reduced.restore(tube), share);
        }
    }
}
