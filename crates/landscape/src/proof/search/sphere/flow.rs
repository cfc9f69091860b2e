//! The flow on the sphere in floating point: where it is slow, and what its orbits average.

use blowup_poly::{Monomial, Polynomial, Sign, to_f64};
use nalgebra::{DMatrix, DVector};

use super::least_norm::dot;
use super::scales::{power_of_two, size_of};
use super::trail::Trail;
use crate::proof::check::sphere::Field;

/// Newton's method takes at most so many steps, with difference quotients over this distance.
const NEWTON_STEPS: usize = 30;
const DIFFERENCE: f64 = 1e-7;
/// A step along an orbit is about this long where the flow is quickest.
const STEP: f64 = 0.2;
/// An orbit that is slower than this part of the quickest speed has come to rest.
const AT_REST: f64 = 1e-4;
/// An orbit that is closer to a face than this is no cycle inside the domain.
const ON_A_FACE: f64 = 1e-6;

/// A point of the sphere on one orthant's simplex, at one place in the box of parameters.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Spot {
    pub(super) orthant: Vec<Sign>,
    /// The absolute values of the coordinates. They add up to 1.
    pub(super) sizes: Vec<f64>,
    pub(super) place: Vec<f64>,
}

impl Spot {
    /// The spot that a vector points at.
    pub(super) fn towards(vector: &[f64], place: &[f64]) -> Self {
        let length: f64 = vector.iter().map(|w| w.abs()).sum();
        let sign = |&w: &f64| {
            if w < 0.0 {
                Sign::Negative
            } else {
                Sign::Positive
            }
        };
        Self {
            orthant: vector.iter().map(sign).collect(),
            sizes: vector.iter().map(|w| w.abs() / length).collect(),
            place: place.to_vec(),
        }
    }

    fn signed(&self, sizes: &[f64]) -> Vec<f64> {
        let pairs = self.orthant.iter().zip(sizes);
        pairs.map(|(sign, u)| sign.unit() as f64 * u).collect()
    }

    pub(super) fn coordinates(&self) -> Vec<f64> {
        self.signed(&self.sizes)
    }

    /// The distance to another spot, as the sum of the differences of the coordinates.
    pub(super) fn distance(&self, other: &Self) -> f64 {
        let difference = |i: usize| {
            if self.orthant[i] == other.orthant[i] {
                (self.sizes[i] - other.sizes[i]).abs()
            } else {
                self.sizes[i] + other.sizes[i]
            }
        };
        (0..self.sizes.len()).map(difference).sum()
    }

    fn variables(&self) -> Vec<f64> {
        let mut variables = self.coordinates();
        variables.extend(&self.place);
        variables
    }
}

/// The flow at a spot, as the checker defines it.
pub(super) struct Motion {
    pub(super) rate: f64,
    pub(super) velocity: Vec<f64>,
    clock: f64,
}

impl Motion {
    pub(super) fn speed(&self) -> f64 {
        dot(&self.velocity, &self.velocity).sqrt()
    }
}

struct Rounded(Vec<(Monomial, f64)>);

impl Rounded {
    /// The polynomial, divided by about `2^size`.
    fn new(polynomial: &Polynomial, size: f64) -> Self {
        let scaled = polynomial.scale(&power_of_two(-size));
        let terms = scaled.terms();
        Self(
            terms
                .map(|t| (t.monomial, to_f64(&t.coefficient)))
                .collect(),
        )
    }

    fn at(&self, point: &[f64]) -> f64 {
        self.0.iter().map(|(m, a)| a * m.approximate(point)).sum()
    }
}

/// A field, in a time that makes its coefficients at most about 1.
pub(super) struct Flow {
    weights: Vec<f64>,
    order: f64,
    restricted: Vec<Option<Sign>>,
    components: Vec<Rounded>,
    per_capita: Vec<Rounded>,
    divergence: Rounded,
    constraints: Vec<Rounded>,
}

impl Flow {
    pub(super) fn new(field: &Field) -> Self {
        let components = || field.components.iter().enumerate();
        let heaviest = field.weights.iter().copied().max().unwrap_or(1) as f64;
        let largest = components().map(|(_, f)| size_of(f));
        let size = largest.fold(f64::NEG_INFINITY, f64::max) + heaviest.log2();

        let order = components().find_map(|(i, f)| {
            let states = f.monomials().next()?.retain(|v| v < field.dimension());
            Some(states.weighted_degree(&field.weights) - field.weights[i])
        });
        let per_capita = |(i, f): (usize, &Polynomial)| {
            Rounded::new(&f.map_monomials(|m| m.over(&Monomial::power(i, 1))), size)
        };
        let divergence: Polynomial = components().map(|(i, f)| f.derivative(i)).sum();
        let constraints = field.constraints.iter();

        Self {
            weights: field.weights.iter().map(|&weight| weight as f64).collect(),
            order: order.unwrap_or(0) as f64,
            restricted: field.domain.iter().map(|c| c.map(|c| c.sign())).collect(),
            components: components().map(|(_, f)| Rounded::new(f, size)).collect(),
            per_capita: components().map(per_capita).collect(),
            divergence: Rounded::new(&divergence, size),
            constraints: constraints.map(|h| Rounded::new(h, size_of(h))).collect(),
        }
    }

    /// About how many operations one evaluation takes.
    pub(super) fn cost(&self) -> usize {
        200 + 12 * self.components.iter().map(|f| f.0.len()).sum::<usize>()
    }

    pub(super) fn at(&self, spot: &Spot) -> Motion {
        let variables = spot.variables();
        let values: Vec<f64> = self.components.iter().map(|f| f.at(&variables)).collect();

        let mut velocity = spot.signed(&values);
        let rate = velocity.iter().sum();
        let clock = dot(&self.weights, &spot.sizes);
        for (i, component) in velocity.iter_mut().enumerate() {
            *component = clock * *component - rate * self.weights[i] * spot.sizes[i];
        }
        Motion {
            rate,
            velocity,
            clock,
        }
    }

    /// The derivative of `ln |w|` for a state whose face is invariant.
    pub(super) fn invasion(&self, spot: &Spot, motion: &Motion, state: usize) -> f64 {
        motion.clock * self.per_capita[state].at(&spot.variables())
            - motion.rate * self.weights[state]
    }

    /// The divergence of the velocity, by Euler's identity.
    pub(super) fn divergence(&self, spot: &Spot, motion: &Motion) -> f64 {
        let degree = self.order + self.weights.iter().sum::<f64>();
        motion.clock * self.divergence.at(&spot.variables()) - degree * motion.rate
    }

    fn constraints_at(&self, spot: &Spot) -> Vec<f64> {
        let variables = spot.variables();
        self.constraints.iter().map(|h| h.at(&variables)).collect()
    }

    /// A spot nearby at which the constraints hold, if one is found.
    pub(super) fn onto_the_variety(&self, spot: Spot) -> Option<Spot> {
        if self.constraints.is_empty() {
            return Some(spot);
        }
        let spot = descend(spot, |spot| self.constraints_at(spot));
        let residual = self.constraints_at(&spot);
        residual.iter().all(|h| h.abs() < 1e-9).then_some(spot)
    }

    /// A spot nearby, on the same simplex and on the variety, where the flow is about slowest.
    pub(super) fn slowest_near(&self, spot: Spot) -> Option<Spot> {
        self.onto_the_variety(descend(spot, |spot| {
            [self.at(spot).velocity, self.constraints_at(spot)].concat()
        }))
    }

    /// Follows an orbit until it closes up. No speed or rate is much above `quickest`.
    pub(super) fn follow(&self, start: &Spot, direction: Sign, quickest: f64) -> Trail {
        let step = direction.unit() as f64 * STEP / quickest;
        let mut trail = Trail::new(direction);

        let mut spot = start.clone();
        while !trail.is_long_enough() {
            let motion = self.at(&spot);
            if !self.is_inside(&spot) || motion.speed() < AT_REST * quickest {
                trail.abandon();
                break;
            }

            let next = self.advance(&spot, &motion, step);
            trail.push(spot, motion.rate / quickest);
            spot = next;
        }
        trail
    }

    /// One step of the classical Runge–Kutta method.
    fn advance(&self, spot: &Spot, motion: &Motion, step: f64) -> Spot {
        let here = spot.coordinates();
        let slope = |spot: &Spot| spot.signed(&self.at(spot).velocity);
        let ahead = |slope: &[f64], part: f64| {
            let moved = here.iter().zip(slope).map(|(w, g)| w + part * step * g);
            Spot::towards(&moved.collect::<Vec<_>>(), &spot.place)
        };

        let first = spot.signed(&motion.velocity);
        let second = slope(&ahead(&first, 0.5));
        let third = slope(&ahead(&second, 0.5));
        let fourth = slope(&ahead(&third, 1.0));
        let mean = |i: usize| (first[i] + 2.0 * (second[i] + third[i]) + fourth[i]) / 6.0;
        ahead(&(0..here.len()).map(mean).collect::<Vec<_>>(), 1.0)
    }

    /// About how many operations it takes to find a slow spot.
    pub(super) fn cost_of_a_descent(&self) -> usize {
        NEWTON_STEPS * self.weights.len() * self.cost()
    }

    pub(super) fn is_inside(&self, spot: &Spot) -> bool {
        let is_kept = |(i, side): (usize, &Option<Sign>)| {
            side.is_none_or(|side| side == spot.orthant[i] && spot.sizes[i] > ON_A_FACE)
        };
        self.restricted.iter().enumerate().all(is_kept)
    }
}

/// The method of Levenberg and Marquardt, on the simplex of a spot.
fn descend(mut spot: Spot, residual: impl Fn(&Spot) -> Vec<f64>) -> Spot {
    let states = spot.sizes.len();
    let moved = |spot: &Spot, step: &[f64]| {
        let sizes = spot.sizes.iter().zip(step).map(|(u, s)| (u + s).max(0.0));
        let sizes: Vec<f64> = sizes.collect();
        let total: f64 = sizes.iter().sum();
        Spot {
            sizes: sizes.iter().map(|u| u / total).collect(),
            ..spot.clone()
        }
    };

    let mut value = DVector::from_vec(residual(&spot));
    let mut damping = 1e-4;
    for _ in 0..NEWTON_STEPS {
        if value.norm() < 1e-14 || damping > 1e2 {
            break;
        }

        let mut jacobian = DMatrix::zeros(value.len(), states);
        for i in 0..states {
            let mut nudge = vec![0.0; states];
            nudge[i] = DIFFERENCE;
            let beside = DVector::from_vec(residual(&moved(&spot, &nudge)));
            jacobian.set_column(i, &((beside - &value) / DIFFERENCE));
        }

        let shift = DMatrix::identity(states, states) * (damping * value.norm());
        let Some(factors) = (jacobian.tr_mul(&jacobian) + shift).cholesky() else {
            break;
        };
        let next = moved(&spot, (-factors.solve(&jacobian.tr_mul(&value))).as_slice());
        let next_value = DVector::from_vec(residual(&next));
        if next_value.norm() < value.norm() {
            (spot, value) = (next, next_value);
        } else {
            damping *= 100.0;
        }
    }
    spot
}
