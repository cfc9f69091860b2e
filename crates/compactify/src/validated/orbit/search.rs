//! The search for periodic orbits at infinity. It is numerical, and nothing trusts it.
//!
//! Orbits from scattered starts are followed both ways. Where one nearly closes up with a greater
//! radius, Newton's method tries to close it.

use blowup_poly::{Budget, Interrupted, Sign};

use super::loops::{Direction, Loop, Sphere};
use super::shooting::refine;
use super::{ApproximateOrbit, Leg, MAX_UNKNOWNS, is_suitable};
use crate::Chart;
use crate::flow::{rescale, unit_scale};
use crate::validated::allowance::Allowance;
use crate::validated::field::Field;
use crate::validated::matrix::{greatest, midpoints};
use crate::validated::subspace::Subspace;
use crate::validated::units::{Units, shifted};

/// The search takes about so many products of doubles at most: some tenths of a second.
const MAX_WORK: usize = 200_000_000;
/// The search ends with the first round of so many starts that finds an orbit.
const STARTS_IN_A_ROUND: usize = 4;
/// There are at most so many rounds for each state.
const ROUNDS_PER_STATE: usize = 3;
/// More legs would make Newton's method no more robust.
const MAX_LEGS: usize = 24;
/// Loops whose growth differs by less than this fraction lead to the same orbit.
const ALIKE: f64 = 1e-3;
/// A loop that grows by less is taken to be neutral.
const LEAST_GROWTH: f64 = 1e-6;
/// A state that is this small all along a loop is tried as zero.
const VANISHING: f64 = 1e-4;

/// Searches for periodic orbits at infinity that have a positive mean radial rate and keep to the
/// signs of the chart's domain, for [`prove_periodic_orbit`](super::prove_periodic_orbit).
///
/// The orbits need not attract, and the weights may have any sign. The result is numerical, the same
/// on each run, and not complete: the search stops soon after it has found one orbit, and after a
/// counted amount of work. It is empty for a chart that the prover would refuse.
///
/// An orbit may be exactly zero in a state for which the domain allows that. Such orbits come last.
///
/// # Errors
/// If the budget runs out.
pub fn find_periodic_orbits(
    chart: &Chart,
    budget: &Budget,
) -> Result<Vec<ApproximateOrbit>, Interrupted> {
    let n = chart.dimension();
    let grows = chart.weights().iter().any(|&weight| weight > 0);
    if !is_suitable(chart) || !grows || n < 2 || 4 * n > MAX_UNKNOWNS {
        return Ok(Vec::new());
    }

    let field = Field::new(chart.leading_part(), &[]);
    let units = field.balanced_units();
    let mut search = Search {
        chart,
        sphere: Sphere {
            program: field.program(),
            coefficients: midpoints(&field.coefficients(&units)),
            weights: chart.weights(),
            order: chart.order() as f64,
        },
        units,
        allowance: Allowance::new(MAX_WORK, budget),
        tried: Vec::new(),
        found: Vec::new(),
    };

    let mut random = fastrand::Rng::with_seed(1);
    let has_zero = |orbit: &ApproximateOrbit| orbit.legs[0].start.contains(&0.0);
    for round in 0..ROUNDS_PER_STATE * n {
        for _ in 0..STARTS_IN_A_ROUND {
            let start = search.scattered_start(round, &mut random);
            search.explore(&start, Direction::Forwards)?;
            search.explore(&start, Direction::Backwards)?;
        }

        // The whole system may not keep a zero, so an orbit with one is not enough for long.
        let is_enough = |orbit: &ApproximateOrbit| round >= n || !has_zero(orbit);
        if search.found.iter().any(is_enough) || search.allowance.is_spent() {
            break;
        }
    }

    search.found.sort_by_key(has_zero);
    Ok(search.found)
}

struct Search<'a> {
    chart: &'a Chart,
    sphere: Sphere<'a>,
    units: Units,
    allowance: Allowance<'a>,
    /// The growth of each loop that Newton's method has had.
    tried: Vec<f64>,
    found: Vec<ApproximateOrbit>,
}

fn period(legs: &[Leg]) -> f64 {
    legs.iter().map(|leg| leg.duration).sum()
}

fn are_alike(a: f64, b: f64) -> bool {
    (a - b).abs() < ALIKE * a
}

impl Search<'_> {
    fn may_vanish(&self, state: usize) -> bool {
        self.chart.domain()[state].is_none_or(|condition| !condition.is_strict())
    }

    fn is_in_domain(&self, point: &[f64]) -> bool {
        let sign = |x: &f64| if *x == 0.0 { Sign::Zero } else { Sign::of(x) };
        let mut conditions = self.chart.domain().iter().zip(point);
        conditions.all(|(condition, x)| condition.is_none_or(|c| c.admits(sign(x))))
    }

    /// A point of the sphere in the domain. Every third round has states of unlike sizes, and
    /// another has some states at zero, for the cycles that are saddles only across a face.
    fn scattered_start(&self, round: usize, random: &mut fastrand::Rng) -> Vec<f64> {
        let weights = self.chart.weights();
        let mut point = Vec::with_capacity(weights.len());
        for condition in self.chart.domain() {
            let spread = if round % 3 == 1 { 6.0 } else { 0.0 };
            let size = (1.0 - random.f64()) * libm::exp2(spread * (random.f64() - 0.5));
            let side = condition.map_or(if random.bool() { 1 } else { -1 }, |c| c.sign().unit());
            point.push(size * side as f64);
        }

        if round % 3 == 2 {
            let zero = |state: usize| self.may_vanish(state) && random.bool();
            let zeros: Vec<bool> = (0..weights.len()).map(zero).collect();
            let face = Subspace::through(self.chart.leading_part(), |state| zeros[state]);
            if face.dimension() >= 2 && face.select(weights).iter().any(|&a| a > 0) {
                point = face.embed(&face.select(&point), 0.0);
            }
        }
        rescale(weights, &point, unit_scale(weights, &point, false))
    }

    /// Follows one orbit, and tries to close its best loops.
    fn explore(&mut self, start: &[f64], direction: Direction) -> Result<(), Interrupted> {
        let mut loops = (self.sphere).loops(start, direction, &mut self.allowance)?;
        loops.retain(|l| l.growth() > LEAST_GROWTH && l.points().all(|w| self.is_in_domain(w)));

        // On a surface each cycle attracts one way. Elsewhere an orbit may pass a saddle early on.
        let nearest = (0..loops.len()).min_by(|&a, &b| loops[a].gap.total_cmp(&loops[b].gap));
        let first = (start.len() > 3 && !loops.is_empty()).then_some(0);
        for place in nearest.into_iter().chain(first) {
            self.close(&loops[place])?;
        }
        Ok(())
    }

    fn close(&mut self, candidate: &Loop) -> Result<(), Interrupted> {
        let growth = candidate.growth();
        if self.tried.iter().any(|&other| are_alike(growth, other)) {
            return Ok(());
        }
        self.tried.push(growth);

        let most = MAX_LEGS.min(MAX_UNKNOWNS / self.chart.dimension());
        let face = self.face_of(candidate);
        let mut guess = candidate.legs(&self.sphere, most);
        for leg in &mut guess {
            let values = leg.start.iter().zip(&self.units.states);
            let start: Vec<f64> = values.map(|(&x, &unit)| shifted(x, unit)).collect();
            leg.start = face.embed(&face.select(&start), 0.0);
        }

        let Some(legs) = refine(self.chart, &guess, &mut self.allowance)? else {
            return Ok(());
        };
        let Some(legs) = self.settled_on_face(&guess, legs)? else {
            return Ok(());
        };
        let is_known = |orbit: &ApproximateOrbit| are_alike(period(&orbit.legs), period(&legs));
        if !self.found.iter().any(is_known) && legs.iter().all(|leg| self.is_in_domain(&leg.start))
        {
            self.found.push(ApproximateOrbit { legs });
        }
        Ok(())
    }

    /// The invariant coordinate subspace that a loop is close to.
    fn face_of(&self, candidate: &Loop) -> Subspace {
        let vanishes = |state: usize| candidate.points().all(|w| w[state].abs() < VANISHING);
        Subspace::through(self.chart.leading_part(), vanishes)
    }

    /// Newton's method leaves rounding errors in a state that it takes to zero. They are removed.
    fn settled_on_face(
        &mut self,
        guess: &[Leg],
        mut legs: Vec<Leg>,
    ) -> Result<Option<Vec<Leg>>, Interrupted> {
        let size = |legs: &[Leg], i: usize| greatest(legs.iter().map(|leg| leg.start[i].abs()));
        let vanishes = |i: usize| size(&legs, i) <= VANISHING * VANISHING * size(guess, i);
        let face = Subspace::through(self.chart.leading_part(), vanishes);

        let on_face = |start: &[f64]| face.embed(&face.select(start), 0.0);
        if legs.iter().all(|leg| on_face(&leg.start) == leg.start) {
            return Ok(Some(legs));
        }
        for leg in &mut legs {
            leg.start = on_face(&leg.start);
        }
        refine(self.chart, &legs, &mut self.allowance)
    }
}
