//! Candidate weights, from the faces of the Newton polytope of the points `e − e_i`.
//!
//! The weights `α` of order at most `k` form a cone, whose faces are the normal cones of the polytope's
//! faces. A weight that is zero also changes the balance equations, so the cone is cut into orthants.
//! The double description method finds the extreme rays of each piece in exact integers.

use std::collections::BTreeSet;

use blowup_poly::{Budget, Interrupted, unlimited};
use num_integer::Integer as _;

use crate::System;

/// Up to this many states, all 2^n orthants are searched.
const MAX_STATES_SIGNED: usize = 10;
/// Up to this many, the positive orthant is.
const MAX_STATES_POSITIVE: usize = 24;
/// An orthant with more rays than this is given up.
const MAX_RAYS: usize = 600;
/// So is one with a ray whose entries reach this size, so that no product overflows.
const MAX_ENTRY: i128 = 1 << 16;
/// A state that can outweigh the others without bound is given this multiple of their weight. It stands
/// in for growth at a rate that depends on the coefficients.
const UNBOUNDED_WEIGHT: i64 = 1000;

#[derive(Clone)]
struct Ray {
    /// `(α, k)`.
    vector: Vec<i64>,
    /// The inequalities that hold with equality.
    tight: u128,
}

/// The points `e − e_i`, unless there are more than [`Ray::tight`] has bits for.
fn points(system: &System) -> Option<BTreeSet<Vec<i64>>> {
    let n = system.dimension();
    let mut points = BTreeSet::new();

    for (i, component) in system.field().iter().enumerate() {
        for monomial in component.monomials() {
            let coordinate = |v: usize| i64::from(monomial.exponent(v)) - i64::from(v == i);
            points.insert((0..n).map(coordinate).collect());
            if n + 1 + points.len() > u128::BITS as usize {
                return None;
            }
        }
    }
    Some(points)
}

pub(crate) fn primitive(mut vector: Vec<i64>) -> Vec<i64> {
    let common = vector.iter().fold(0, |g: i64, x| g.gcd(x)).max(1);
    for entry in &mut vector {
        *entry /= common;
    }
    vector
}

impl Ray {
    /// `k − ⟨α, point⟩`, which the cone needs to be at least zero.
    fn slack(&self, point: &[i64]) -> i64 {
        let products = point.iter().zip(&self.vector).map(|(p, a)| p * a);
        self.vector[point.len()] - products.sum::<i64>()
    }

    /// The vector between this ray and another at which the slack is zero, unless it is too large.
    fn crossing(&self, other: &Self, point: &[i64]) -> Option<Vec<i64>> {
        let over = i128::from(self.slack(point));
        let under = i128::from(other.slack(point));
        let combine = |(&x, &y): (&i64, &i64)| over * i128::from(y) - under * i128::from(x);
        let vector: Vec<i128> = self.vector.iter().zip(&other.vector).map(combine).collect();

        let common = vector.iter().fold(0, |g: i128, x| g.gcd(x)).max(1);
        if vector.iter().any(|x| x.abs() >= MAX_ENTRY * common) {
            return None;
        }
        Some(vector.iter().map(|x| (x / common) as i64).collect())
    }
}

/// The rays of the orthant where the states in the bit set `negative` weigh ≤ 0.
fn orthant(n: usize, negative: usize) -> Vec<Ray> {
    let axis = |i: usize| {
        let mut vector = vec![0; n + 1];
        vector[i] = if negative >> i & 1 == 1 { -1 } else { 1 };
        Ray {
            vector,
            tight: ((1 << (n + 1)) - 1) ^ (1 << i),
        }
    };
    (0..=n).map(axis).collect()
}

/// The rays of a cone that is cut by one more inequality, or none if the cone is given up.
fn cut(rays: &[Ray], point: &[i64], bit: usize, budget: &Budget) -> Result<Vec<Ray>, Interrupted> {
    let outside: Vec<&Ray> = rays.iter().filter(|ray| ray.slack(point) < 0).collect();
    let mut next = Vec::new();

    for ray in rays {
        let slack = ray.slack(point);
        if slack >= 0 {
            next.push(Ray {
                vector: ray.vector.clone(),
                tight: ray.tight | u128::from(slack == 0) << bit,
            });
        }
        if slack <= 0 {
            continue;
        }

        budget.spend(outside.len() * rays.len())?;
        for other in &outside {
            let shared = ray.tight & other.tight;
            let adjacent = shared.count_ones() as usize + 1 >= point.len()
                && rays.iter().filter(|r| r.tight & shared == shared).count() == 2;
            if !adjacent {
                continue;
            }
            let Some(vector) = ray.crossing(other, point) else {
                return Ok(Vec::new());
            };
            next.push(Ray {
                vector,
                tight: shared | 1 << bit,
            });
        }
    }

    if next.len() > MAX_RAYS {
        return Ok(Vec::new());
    }
    debug_assert!(next.iter().all(|ray| ray.slack(point) >= 0));
    Ok(next)
}

/// The extreme rays of `{k ≥ ⟨α, p⟩ for all points p}` in an [`orthant`], or none if it is given up.
fn extreme_rays(
    points: &BTreeSet<Vec<i64>>,
    n: usize,
    negative: usize,
    budget: &Budget,
) -> Result<Vec<Ray>, Interrupted> {
    let mut rays = orthant(n, negative);
    for (point, bit) in points.iter().rev().zip(n + 1..) {
        rays = cut(&rays, point, bit, budget)?;
    }
    Ok(rays)
}

fn by_size(weights: BTreeSet<Vec<i64>>) -> Vec<Vec<i64>> {
    let mut weights: Vec<_> = weights.into_iter().collect();
    weights.sort_by_key(|w| {
        (
            w.iter().filter(|&&a| a <= 0).count(),
            w.iter().map(|a| a.abs()).sum::<i64>(),
        )
    });
    weights
}

/// The positive weights of positive order that select a facet.
pub(crate) fn positive_weights(
    system: &System,
    budget: &Budget,
) -> Result<Vec<Vec<i64>>, Interrupted> {
    let n = system.dimension();
    if n > MAX_STATES_POSITIVE {
        return Ok(Vec::new());
    }
    let Some(points) = points(system) else {
        return Ok(Vec::new());
    };

    let weights = extreme_rays(&points, n, 0, budget)?
        .iter()
        .filter(|ray| ray.vector.iter().all(|&x| x > 0))
        .map(|ray| primitive(ray.vector[..n].to_vec()))
        .collect();
    Ok(by_size(weights))
}

/// The weights at which a dominant balance can exist: positive order, and some positive weight.
///
/// All-positive weights come first, then smaller ones. Past 10 states only weights that are not
/// negative are listed, and past 24 only the equal weights.
pub fn balance_weights(system: &System) -> Vec<Vec<i64>> {
    unlimited(|budget| balance_weights_within(system, budget))
}

/// [`balance_weights`] under a budget.
///
/// # Errors
/// If the budget runs out.
pub fn balance_weights_within(
    system: &System,
    budget: &Budget,
) -> Result<Vec<Vec<i64>>, Interrupted> {
    let n = system.dimension();
    let equal = vec![1; n];
    if n > MAX_STATES_POSITIVE {
        return Ok(vec![equal]);
    }
    let Some(points) = points(system) else {
        return Ok(vec![equal]);
    };

    let orthants = if n <= MAX_STATES_SIGNED { 1 << n } else { 1 };
    let mut vertices = BTreeSet::from([equal]);
    let mut far = BTreeSet::new();
    for negative in 0..orthants {
        budget.check()?;
        let rays = extreme_rays(&points, n, negative, budget)?;

        let mut unbounded = vec![0; n];
        for ray in rays
            .iter()
            .filter(|ray| ray.vector[n] == 0 && negative == 0)
        {
            for i in 0..n {
                unbounded[i] += UNBOUNDED_WEIGHT * ray.vector[i];
            }
        }

        for vertex in rays.iter().filter(|ray| ray.vector[n] > 0) {
            let shifted = (0..n).map(|i| vertex.vector[i] + unbounded[i]);
            vertices.insert(primitive(vertex.vector[..n].to_vec()));
            far.insert(primitive(shifted.collect()));
        }
    }

    let far = by_size(&far - &vertices);
    let mut weights = [by_size(vertices), far].concat();
    weights.retain(|weights| weights.iter().any(|&a| a > 0));
    Ok(weights)
}
