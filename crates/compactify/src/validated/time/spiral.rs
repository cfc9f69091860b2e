//! A box that comes back into itself, on a larger scale.
//!
//! Let each solution from a box reach, after a time in `τ`, a point that `x_i ↦ μ^α_i x_i` takes into
//! the box, for some `μ < 1`. That scaling shrinks the terms of lower order, and multiplies the time
//! by `μ^k`. So if this holds for all smaller terms of lower order, it repeats for ever, and the
//! solution blows up after a time in `τ / (1 − μ^k)`.

use blowup_poly::{Interrupted, Interval, Sign};

use super::traps::{Position, Trapped};
use crate::validated::allowance::Allowance;
use crate::validated::field::{Field, Term, enclose_monomial};
use crate::validated::matrix::{IntervalMatrix, greatest, midpoints, scalar_product};
use crate::validated::solver::{Solver, Step, Timing};
use crate::validated::units::{Scaled, Units, exponent_of, shifted};

/// The radii that the box is tried with, in the units of the states. A multiple of its square is lost
/// in each step, so a steep spiral needs the first. The second needs less convergence.
const RADII: [f64; 2] = [2e-10, 2e-7];
/// A state that has fallen so many bits behind its weight tends to zero in the chart.
const BEHIND: f64 = 16.0;
/// Its unit is raised until it is so many bits below the radius, so that the box reaches past zero.
const BELOW_RADIUS: i64 = 4;
/// A centre whose height changes by less in several steps has come to rest.
const AT_REST: f64 = 1e-13;
/// A position whose motion across the rays is below this fraction of its speed does not turn.
const LEAST_TURN: f64 = 1e-4;
/// One turn may take so many steps, and the box may need so many turns to shrink.
const STEPS_IN_A_TURN: usize = 8000;
const TURNS: usize = 64;
/// A crossing of the section counts if it is within so many units of the box.
const NEAR: f64 = 0.25;
/// The crossing is found in so many steps of the secant method.
const SECANT_STEPS: usize = 6;

/// The box, and the chart in which solutions come back to it.
struct Return<'a> {
    weights: &'a [i64],
    order: i64,
    units: Units,
    centre: Vec<f64>,
    radius: f64,
    /// The direction of the flow on the sphere through the centre.
    normal: Vec<f64>,
}

/// The box on its way round.
#[derive(Clone)]
struct Journey<'a> {
    solver: Solver<'a>,
    elapsed: Scaled,
    /// The signs that the states have had all the way.
    signs: Vec<Option<Sign>>,
}

/// Tries the chart with these weights. The `earlier` units show which states fall behind in it.
pub(super) fn trap(
    position: &Position,
    weights: &[i64],
    earlier: &Units,
    allowance: &mut Allowance,
) -> Result<Option<Trapped>, Interrupted> {
    for radius in RADII {
        if let Some(trapped) = with_radius(position, weights, earlier, radius, allowance)? {
            return Ok(Some(trapped));
        }
    }
    Ok(None)
}

fn with_radius(
    position: &Position,
    weights: &[i64],
    earlier: &Units,
    radius: f64,
    allowance: &mut Allowance,
) -> Result<Option<Trapped>, Interrupted> {
    let n = weights.len();
    let terms = position.field.terms();
    let order = position.field.order(weights);
    if order <= 0 {
        return Ok(None);
    }

    let headroom = headroom(position.units, earlier, weights, order, radius);
    let start = |i: usize| position.hull[i].times_power_of_two(-headroom[i]);
    let start: Vec<Interval> = (0..n).map(start).collect();
    let units = Units {
        states: (0..n)
            .map(|i| position.units.states[i] + headroom[i])
            .collect(),
        time: position.units.time,
    };

    let is_faint = |term: &Term| {
        let coefficient = term.coefficient_in(&units.states, units.states[term.row] - units.time);
        (coefficient * enclose_monomial(&term.monomial, &start)).magnitude() < radius / 16.0
    };
    let grows = (0..n).any(|i| weights[i] > 0 && start[i].midpoint().abs() > 2.0 * radius);
    let fits = start.iter().all(|x| x.radius() < radius);
    if !grows
        || !fits
        || !terms
            .iter()
            .all(|term| term.order(weights) == order || is_faint(term))
    {
        return Ok(None);
    }

    let field = position.field.faded(weights);
    let Some(way_back) = Return::new(&field, weights, order, units, midpoints(&start), radius)
    else {
        return Ok(None);
    };

    let wide: Vec<Interval> = (way_back.centre.iter())
        .map(|&x| Interval::around(x, radius))
        .collect();
    let journey = Journey {
        solver: Solver::in_moving_units(&field, way_back.units.clone(), &wide, headroom),
        elapsed: Scaled::default(),
        signs: wide.iter().map(|x| x.sign()).collect(),
    };
    way_back.follow(journey, allowance)
}

fn headroom(now: &Units, earlier: &Units, weights: &[i64], order: i64, radius: f64) -> Vec<i64> {
    let doublings = (earlier.time - now.time) as f64 / order as f64;
    let bits = |i: usize| {
        let lag = weights[i] as f64 * doublings - (now.states[i] - earlier.states[i]) as f64;
        if lag > BEHIND {
            BELOW_RADIUS - exponent_of(radius)
        } else {
            0
        }
    };
    (0..weights.len()).map(bits).collect()
}

impl Journey<'_> {
    fn step(&mut self, limit: Option<Scaled>, weights: &[i64]) -> Option<Step> {
        let step = self
            .solver
            .step(limit, Timing::SlidingBesideRays(weights))?;
        self.elapsed = self.elapsed.plus(step.time());
        for tube in &step.tubes {
            for (sign, x) in self.signs.iter_mut().zip(tube) {
                *sign = sign.filter(|&sign| x.sign() == Some(sign));
            }
        }
        Some(step)
    }
}

impl<'a> Return<'a> {
    /// `None` if the flow at the centre is along its ray.
    fn new(
        field: &Field,
        weights: &'a [i64],
        order: i64,
        units: Units,
        centre: Vec<f64>,
        radius: f64,
    ) -> Option<Self> {
        let velocity = (field.program()).velocity(&midpoints(&field.coefficients(&units)), &centre);
        let growing = || (0..centre.len()).filter(|&i| weights[i] > 0);
        let push: f64 = growing().map(|i| centre[i] * velocity[i]).sum();
        let pull: f64 = growing()
            .map(|i| weights[i] as f64 * centre[i] * centre[i])
            .sum();

        let across = |i: usize| velocity[i] - push / pull * weights[i] as f64 * centre[i];
        let normal: Vec<f64> = (0..centre.len()).map(across).collect();
        let turn = scalar_product(&normal, &normal) / scalar_product(&velocity, &velocity);
        (turn.sqrt() > LEAST_TURN).then_some(Self {
            weights,
            order,
            units,
            centre,
            radius,
            normal,
        })
    }

    /// Goes round until the box is back inside itself, as long as its centre comes back.
    fn follow(
        &self,
        mut journey: Journey,
        allowance: &mut Allowance,
    ) -> Result<Option<Trapped>, Interrupted> {
        for _ in 0..TURNS {
            let Some(landed) = self.go_round(&mut journey, allowance)? else {
                break;
            };
            if self.distance(&landed.solver) > 0.5 * self.radius {
                break;
            }
            if let Some(trapped) = self.conclude(landed) {
                return Ok(Some(trapped));
            }
        }
        Ok(None)
    }

    /// Moves the journey past its next return, and gives a copy that has stopped there.
    fn go_round<'f>(
        &self,
        journey: &mut Journey<'f>,
        allowance: &mut Allowance,
    ) -> Result<Option<Journey<'f>>, Interrupted> {
        let mut height = 0.0;
        let mut standstill = 0;
        for _ in 0..STEPS_IN_A_TURN {
            let before = journey.clone();
            if !allowance.spend(journey.solver.cost())? {
                break;
            }
            let Some(step) = journey.step(None, self.weights) else {
                break;
            };

            let below = std::mem::replace(&mut height, self.height(&journey.solver));
            if below < 0.0 && height >= 0.0 {
                let landed = self.land(&before, &step, [below, height]);
                if landed
                    .as_ref()
                    .is_none_or(|l| self.distance(&l.solver) < NEAR)
                {
                    return Ok(landed);
                }
            }

            // A wrong chart shows in a box that swells, or in a centre that comes to rest.
            standstill = if (height - below).abs() < AT_REST {
                standstill + 1
            } else {
                0
            };
            let width = greatest(journey.solver.set().hull().iter().map(|x| x.radius()));
            if width > NEAR || standstill > SECANT_STEPS || !height.is_finite() {
                break;
            }
        }
        Ok(None)
    }

    /// Repeats a step that crossed the section, as far as the section.
    fn land<'f>(
        &self,
        before: &Journey<'f>,
        step: &Step,
        heights: [f64; 2],
    ) -> Option<Journey<'f>> {
        let mut lengths = [0.0, step.duration.midpoint()];
        let mut heights = heights;
        let mut landed = None;
        for _ in 0..SECANT_STEPS {
            let slope = (heights[1] - heights[0]) / (lengths[1] - lengths[0]);
            let length = lengths[1] - heights[1] / slope;
            if !length.is_finite() || length <= 0.0 {
                break;
            }

            let mut journey = before.clone();
            let limit = Scaled {
                mantissa: length.into(),
                exponent: step.units.time,
            };
            journey.step(Some(limit), self.weights)?;
            lengths = [lengths[1], length];
            heights = [heights[1], self.height(&journey.solver)];
            landed = Some(journey);
        }
        landed
    }

    /// The binary logarithm of the factor by which a solver's centre is further out than the box.
    fn level(&self, solver: &Solver) -> f64 {
        let growing = || (0..self.centre.len()).filter(|&i| self.weights[i] > 0);
        let wanted: f64 = growing().map(|i| self.centre[i] * self.centre[i]).sum();

        let (mut low, mut high) = (-1e5, 1e5);
        for _ in 0..56 {
            let middle = 0.5 * (low + high);
            let square = |i: usize| self.scaled_down(solver, i, middle).powi(2);
            if growing().map(square).sum::<f64>() > wanted {
                low = middle;
            } else {
                high = middle;
            }
        }
        high
    }

    /// One coordinate of a solver's centre, scaled down by `2^level`, in the units of the box.
    fn scaled_down(&self, solver: &Solver, state: usize, level: f64) -> f64 {
        let gain = solver.units().states[state] - self.units.states[state];
        let exponent = gain as f64 - self.weights[state] as f64 * level;
        let whole = exponent.floor();
        shifted(
            solver.set().centre()[state] * libm::exp2(exponent - whole),
            whole as i64,
        )
    }

    fn offset(&self, solver: &Solver) -> Vec<f64> {
        let level = self.level(solver);
        let offset = |i: usize| self.scaled_down(solver, i, level) - self.centre[i];
        (0..self.centre.len()).map(offset).collect()
    }

    fn height(&self, solver: &Solver) -> f64 {
        scalar_product(&self.offset(solver), &self.normal)
    }

    fn distance(&self, solver: &Solver) -> f64 {
        greatest(self.offset(solver).iter().map(|x| x.abs()))
    }

    /// Scales the set down, and checks that it is in the box. The point `x` is scaled by
    /// `μ = μ₀ (1 + form · (x − centre))`, which takes the spread along the rays out of the set.
    fn conclude(&self, landed: Journey) -> Option<Trapped> {
        let n = self.centre.len();
        let set = landed.solver.set();
        let level = self.level(&landed.solver);
        let shrink = Scaled {
            mantissa: libm::exp2(level.floor() - level).into(),
            exponent: -level.floor() as i64,
        };

        let ray: Vec<f64> = (0..n)
            .map(|i| self.weights[i] as f64 * set.centre()[i])
            .collect();
        let form: Vec<f64> = ray
            .iter()
            .map(|x| -x / scalar_product(&ray, &ray))
            .collect();
        let adjustment = Interval::from(1.0) + set.spread_along(&form);
        let all_shrinks = shrink.times(adjustment.into());

        let factor = |shrink: Scaled, i: usize| {
            let gain = landed.solver.units().states[i] - self.units.states[i];
            shrink.pow(self.weights[i]).in_unit(-gain)
        };
        let image: Vec<Interval> = (0..n)
            .map(|i| factor(shrink, i) * set.centre()[i].into())
            .collect();
        let hull = set.hull();
        let slopes = IntervalMatrix::from_fn(n, n, |i, j| {
            let along_ray = hull[i] * (self.weights[i] as f64).into() * form[j].into() / adjustment;
            factor(all_shrinks, i) * (along_ray + f64::from(i == j).into())
        });

        let back = set.mapped(&image, &slopes)?.hull();
        let is_inside = (0..n).all(|i| (back[i] - self.centre[i].into()).magnitude() < self.radius);
        let share = Interval::from(1.0) - all_shrinks.pow(self.order).in_unit(0);
        (is_inside && adjustment.low() > 0.0 && share.low() > 0.0).then(|| Trapped {
            time_left: landed.elapsed.times((Interval::from(1.0) / share).into()),
            signs: landed.signs.clone(),
        })
    }
}
