//! One rigorous step of the Taylor method.
//!
//! A box that holds the Taylor polynomial and its Lagrange remainder, taken on that box, holds the
//! solution for the whole step. The set then moves by the mean value form of the polynomial.

use std::ops::RangeInclusive;

use blowup_poly::Interval;

use super::field::Field;
use super::matrix::{IntervalMatrix, absolute_sum, greatest, scalar_product, thin};
use super::set::Set;
use super::taylor::{Series, horner, horner_slope};
use super::units::{Scaled, Units, exponent_of};

/// The power of the time in the remainder.
const ORDER: usize = 18;
/// The remainder of a step is below this fraction of a state's unit, or of the state.
const TOLERANCE: f64 = f64::EPSILON;
/// A wide set may take this fraction of its width instead.
const WIDTH_TOLERANCE: f64 = 1e-6;
/// The same for the derivative, which needs fewer digits.
const DERIVATIVE_TOLERANCE: f64 = 1e-12;
/// A step is enclosed in so many parts, which are far tighter than one box.
const PARTS: usize = 8;
/// A step is at most so many units of time, and the unit is about the step before.
const LONGEST: f64 = 8.0;
/// A step is shortened at most so often.
const ATTEMPTS: usize = 30;
/// A state's unit falls by at most so many bits in a step, so that rounding stays small in it.
const GREATEST_FALL: i64 = 8;
/// A state whose size has one of these exponents keeps its unit, since each change costs wrapping.
const TOLERATED_SIZES: RangeInclusive<i64> = -1..=1;
/// The points of a set may differ in their time by this fraction of the step.
const SLACK: f64 = 1.0 / 64.0;
/// Sliding is ill-conditioned unless a step moves the state by this fraction of its unit.
const LEAST_MOTION: f64 = 1.0 / 128.0;
/// The same for the motion across the rays, where there is no other way to keep a set small.
const LEAST_TURN: f64 = 1e-5;

/// Whether all points of the set take a step of one length.
#[derive(Clone, Copy)]
pub(super) enum Timing<'a> {
    /// They do.
    Common,
    /// Each slides along its orbit, so that the set does not spread along the flow.
    Sliding,
    /// The same, but the set may spread along the rays of these weights.
    SlidingBesideRays(&'a [i64]),
}

/// A set of solutions on its way.
#[derive(Clone)]
pub(super) struct Solver<'a> {
    field: &'a Field,
    units: Units,
    set: Set,
    /// If the units of the states follow their sizes, each stays so many bits above.
    headroom: Option<Vec<i64>>,
    /// The length that the next step tries first.
    proposal: f64,
}

/// What a step has proved, in the units that held before it.
pub(super) struct Step {
    pub(super) units: Units,
    /// The time that each point has moved for. It is positive.
    pub(super) duration: Interval,
    /// Boxes that hold the solutions during equal parts of the step, in order.
    pub(super) tubes: Vec<Vec<Interval>>,
    /// Whether the step ended at its limit.
    pub(super) is_last: bool,
}

/// The solutions from a box exist up to a time.
struct Enclosure {
    tubes: Vec<Vec<Interval>>,
    /// The last Taylor coefficient of each state, during that time.
    remainder: Vec<Interval>,
    /// The same for the derivative, if it is kept.
    derivative_remainder: Option<IntervalMatrix>,
    /// The greatest remainder as a multiple of its tolerance. Nothing is proved unless it is below 1.
    excess: f64,
}

/// The series from which a step is made.
struct Expansion {
    coefficients: Vec<Interval>,
    hull: Vec<Interval>,
    at_centre: Series<Interval>,
    on_hull: Series<Interval>,
}

/// The box that holds all of these.
fn hull_of(tubes: &[Vec<Interval>]) -> Vec<Interval> {
    let across = |i: usize| tubes.iter().map(|tube| tube[i]).reduce(Interval::spanning);
    (0..tubes[0].len()).filter_map(across).collect()
}

impl Step {
    /// The time that each point has moved for.
    pub(super) fn time(&self) -> Scaled {
        Scaled {
            mantissa: self.duration,
            exponent: self.units.time,
        }
    }
}

impl<'a> Solver<'a> {
    /// Starts from a set that is given in `units`. Those of the states stay.
    pub(super) fn in_fixed_units(field: &'a Field, units: Units, set: Set) -> Self {
        Self {
            field,
            units,
            set,
            headroom: None,
            proposal: 1.0,
        }
    }

    /// Starts from a box that is given in `units`, which then follow the solution with this headroom.
    pub(super) fn in_moving_units(
        field: &'a Field,
        units: Units,
        start: &[Interval],
        headroom: Vec<i64>,
    ) -> Self {
        Self {
            headroom: Some(headroom),
            ..Self::in_fixed_units(field, units, Set::new(start))
        }
    }

    /// Starts from a box, for a time of at most about `2^longest`.
    pub(super) fn starting_at(field: &'a Field, start: &[Scaled], longest: f64) -> Self {
        let units = field.units_at(start, longest);
        let scaled = start.iter().zip(&units.states);
        let start: Vec<Interval> = scaled.map(|(x, &unit)| x.in_unit(unit)).collect();
        Self::in_moving_units(field, units, &start, vec![0; start.len()])
    }

    pub(super) fn units(&self) -> &Units {
        &self.units
    }

    /// The set, in the present units.
    pub(super) fn set(&self) -> &Set {
        &self.set
    }

    /// A box that holds the set.
    pub(super) fn hull(&self) -> Vec<Scaled> {
        let states = self.set.hull().into_iter().zip(&self.units.states);
        states
            .map(|(mantissa, &exponent)| Scaled { mantissa, exponent })
            .collect()
    }

    /// About how many products of numbers a step takes.
    pub(super) fn cost(&self) -> usize {
        let program = self.field.program();
        2 * program.cost(ORDER) + 8 * program.dimension().pow(3) + 1000
    }

    /// Moves the set, for at most the time `limit`, which is positive. `None` if no step is proved.
    pub(super) fn step(&mut self, limit: Option<Scaled>, timing: Timing) -> Option<Step> {
        let expansion = self.expand();
        let limit = limit.map(|limit| limit.in_unit(self.units.time));
        let overrun = match timing {
            Timing::Common => 1.0,
            _ => 1.0 + 2.0 * SLACK,
        };

        let mut length = self.proposal;
        for _ in 0..ATTEMPTS {
            let last = limit.filter(|limit| limit.magnitude().is_finite() && limit.low() <= length);
            let nominal = last.unwrap_or(length.into());
            let enclosure = self.enclose(&expansion, nominal.high() * overrun);

            // Overestimation makes the remainder grow faster than its power of the time.
            let factor = 0.95 * libm::pow(enclosure.excess, -1.0 / (1.5 * ORDER as f64));
            if enclosure.excess >= 1.0 {
                length = nominal.high() * factor.clamp(0.05, 0.9);
                continue;
            }

            let units = self.units.clone();
            let duration = self.advance(&expansion, &enclosure, nominal, timing)?;
            if last.is_none() {
                self.plan(length * factor.min(LONGEST));
            }
            return Some(Step {
                units,
                duration,
                tubes: enclosure.tubes,
                is_last: last.is_some(),
            });
        }
        None
    }

    fn expand(&self) -> Expansion {
        let program = self.field.program();
        let coefficients = self.field.coefficients(&self.units);
        let hull = self.set.hull();
        Expansion {
            at_centre: program.solution(&coefficients, &thin(self.set.centre()), ORDER - 1),
            on_hull: program.solution(&coefficients, &hull, ORDER - 1),
            coefficients,
            hull,
        }
    }

    /// Tries to enclose the solutions from the hull during the time `reach`.
    fn enclose(&self, expansion: &Expansion, reach: f64) -> Enclosure {
        let n = expansion.hull.len();
        let margin =
            |x: &Interval| (TOLERANCE * x.magnitude().max(1.0)).max(WIDTH_TOLERANCE * x.radius());
        let margins: Vec<f64> = expansion.hull.iter().map(margin).collect();

        let tube = |part: usize| {
            let fraction = Interval::around(part as f64 + 0.5, 0.5) / (PARTS as f64).into();
            let times = fraction * reach.into();
            let range = |i| horner(expansion.on_hull.of(i), times);
            (0..n)
                .map(|i| range(i) + Interval::around(0.0, margins[i]))
                .collect()
        };
        let tubes: Vec<Vec<Interval>> = (0..PARTS).map(tube).collect();

        let program = self.field.program();
        let on_tube = program.solution(&expansion.coefficients, &hull_of(&tubes), ORDER);
        let remainder: Vec<Interval> = (0..n).map(|i| on_tube.of(i)[ORDER]).collect();

        let power = Interval::from(reach).pow(ORDER as u32);
        let relative = |i: usize| (remainder[i] * power / margins[i].into()).magnitude();
        let mut excess = greatest((0..n).map(relative));

        let mut derivative_remainder = None;
        if self.set.keeps_derivative() && excess < 1.0 {
            let last = self.last_coefficient_of_derivative(expansion, &on_tube, reach);
            let tolerance = DERIVATIVE_TOLERANCE.max(greatest(margins));
            excess = greatest([excess, last.norm() * power.high() / tolerance]);
            derivative_remainder = Some(last);
        }

        Enclosure {
            tubes,
            remainder,
            derivative_remainder,
            excess,
        }
    }

    /// That coefficient is its value for the identity matrix on the tube, times the derivative at
    /// some time. By Gronwall's lemma no entry of the latter exceeds `exp(reach · ‖Df‖)`.
    fn last_coefficient_of_derivative(
        &self,
        expansion: &Expansion,
        on_tube: &Series<Interval>,
        reach: f64,
    ) -> IntervalMatrix {
        let n = expansion.hull.len();
        let series = (self.field.program()).variation(&expansion.coefficients, on_tube);
        let coefficient = |k: usize| IntervalMatrix::from_fn(n, n, |i, j| series.of(i * n + j)[k]);

        // The factor exceeds 1 / ln 2.
        let doublings = (1.5 * reach * coefficient(1).norm()).ceil() as i64;
        let last = coefficient(ORDER);
        IntervalMatrix::from_fn(n, n, |i, _| {
            Interval::around(0.0, absolute_sum(last.row(i))).times_power_of_two(doublings)
        })
    }

    /// Moves the set. The point `x` moves for the time `nominal + slide · (x − centre)`, and the
    /// range of those times is returned.
    fn advance(
        &mut self,
        expansion: &Expansion,
        enclosure: &Enclosure,
        nominal: Interval,
        timing: Timing,
    ) -> Option<Interval> {
        let n = expansion.hull.len();
        let variation =
            (self.field.program()).variation(&expansion.coefficients, &expansion.on_hull);
        let slopes_at =
            |time| IntervalMatrix::from_fn(n, n, |i, j| horner(variation.of(i * n + j), time));

        let mut duration = nominal;
        let mut slopes = slopes_at(nominal);
        if let Some(slide) = self.slide(expansion, &slopes, nominal.midpoint(), timing) {
            duration = nominal + self.set.spread_along(&slide);
            slopes = slopes_at(duration);
            for i in 0..n {
                let speed = horner_slope(expansion.on_hull.of(i), duration);
                for j in 0..n {
                    slopes[(i, j)] = slopes[(i, j)] + speed * slide[j].into();
                }
            }
        }

        let power = duration.pow(ORDER as u32);
        let mut image: Vec<Interval> = (0..n)
            .map(|i| horner(expansion.at_centre.of(i), nominal) + enclosure.remainder[i] * power)
            .collect();
        if let Some(last) = &enclosure.derivative_remainder {
            slopes = slopes.plus(&IntervalMatrix::from_fn(n, n, |i, j| last[(i, j)] * power));
        }

        let mut units = self.units.states.clone();
        if let Some(headroom) = &self.headroom {
            for (i, range) in hull_of(&enclosure.tubes).into_iter().enumerate() {
                let rise = match exponent_of(range.magnitude()) + headroom[i] {
                    size if TOLERATED_SIZES.contains(&size) => 0,
                    size => size.max(-GREATEST_FALL),
                };
                units[i] += rise;
                image[i] = image[i].times_power_of_two(-rise);
                for j in 0..n {
                    slopes[(i, j)] = slopes[(i, j)].times_power_of_two(-rise);
                }
            }
        }

        self.set = self.set.mapped(&image, &slopes)?;
        self.units.states = units;
        Some(duration)
    }

    /// The linear form of delays that takes the spread along the flow out of the image, if it is
    /// asked for, well-conditioned, and within the slack.
    fn slide(
        &self,
        expansion: &Expansion,
        slopes: &IntervalMatrix,
        length: f64,
        timing: Timing,
    ) -> Option<Vec<f64>> {
        let n = expansion.hull.len();
        let centre = |i: usize| expansion.at_centre.of(i);
        let velocity: Vec<f64> = (0..n)
            .map(|i| horner_slope(centre(i), length.into()).midpoint())
            .collect();

        let mut normal = velocity.clone();
        let mut least_motion = LEAST_MOTION;
        match timing {
            Timing::Common => return None,
            Timing::Sliding => {}
            Timing::SlidingBesideRays(weights) => {
                let ray: Vec<f64> = (0..n)
                    .map(|i| weights[i] as f64 * horner(centre(i), length.into()).midpoint())
                    .collect();
                let share = scalar_product(&velocity, &ray) / scalar_product(&ray, &ray);
                for i in 0..n {
                    normal[i] -= share * ray[i];
                }
                least_motion = LEAST_TURN;
            }
        }

        let square = scalar_product(&normal, &velocity);
        let delay = |j: usize| {
            let along: f64 = (0..n).map(|i| normal[i] * slopes[(i, j)].midpoint()).sum();
            -along / square
        };
        let slide: Vec<f64> = (0..n).map(delay).collect();

        let moves = square.sqrt() * length >= least_motion;
        (moves && self.set.spread_along(&slide).magnitude() <= SLACK * length).then_some(slide)
    }

    /// Makes the unit of time about as long as the next step.
    fn plan(&mut self, length: f64) {
        let (mantissa, exponent) = libm::frexp(length);
        self.units.time += i64::from(exponent);
        self.proposal = mantissa;
    }
}
