//! Candidate weights, from the faces of the Newton polytope of the points `e − e_i`.
//!
//! The weights `α` of order at most `k` form a cone, whose faces are the normal cones of the polytope's
//! faces. A weight that is zero also changes the balance equations, so the cone is cut into orthants.
//! The double description method finds the extreme rays of each piece in exact integers.

use std::collections::BTreeSet;

use num_integer::Integer as _;

use crate::System;

/// Up to this many states, all 2^n orthants are searched.
const MAX_STATES_SIGNED: usize = 10;
/// Up to this many, the positive orthant is.
const MAX_STATES_POSITIVE: usize = 24;
/// An orthant with more rays than this is given up.
const MAX_RAYS: usize = 600;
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

fn points(system: &System) -> BTreeSet<Vec<i64>> {
    let n = system.dimension();
    let point = |i: usize, m: &blowup_poly::Monomial| {
        (0..n)
            .map(|v| i64::from(m.exponent(v)) - i64::from(v == i))
            .collect()
    };
    system
        .field
        .iter()
        .enumerate()
        .flat_map(|(i, f)| f.monomials().map(move |m| point(i, m)))
        .collect()
}

pub(crate) fn primitive(mut vector: Vec<i64>) -> Vec<i64> {
    let common = vector.iter().fold(0, |g: i64, x| g.gcd(x)).max(1);
    vector.iter_mut().for_each(|x| *x /= common);
    vector
}

/// The extreme rays of `{k ≥ ⟨α, p⟩ for all points p}` in the orthant where the states in `negative` weigh ≤ 0.
fn extreme_rays(points: &BTreeSet<Vec<i64>>, n: usize, negative: usize) -> Option<Vec<Ray>> {
    (n + 1 + points.len() <= u128::BITS as usize).then_some(())?;
    let unit = |i: usize| Ray {
        vector: (0..=n)
            .map(|j| i64::from(i == j) * if negative >> i & 1 == 1 { -1 } else { 1 })
            .collect(),
        tight: ((1 << (n + 1)) - 1) ^ (1 << i),
    };
    let mut rays: Vec<Ray> = (0..=n).map(unit).collect();
    for (point, bit) in points.iter().rev().zip(n + 1..) {
        let slack = |ray: &Ray| {
            ray.vector[n]
                - point
                    .iter()
                    .zip(&ray.vector)
                    .map(|(p, a)| p * a)
                    .sum::<i64>()
        };
        let slacks: Vec<i64> = rays.iter().map(slack).collect();
        let mut next = Vec::new();
        for (a, &over) in rays.iter().zip(&slacks).filter(|entry| *entry.1 >= 0) {
            next.push(Ray {
                tight: a.tight | u128::from(over == 0) << bit,
                ..a.clone()
            });
            for (b, &under) in rays
                .iter()
                .zip(&slacks)
                .filter(|entry| *entry.1 < 0 && over > 0)
            {
                let shared = a.tight & b.tight;
                if shared.count_ones() as usize + 1 >= n
                    && rays.iter().filter(|r| r.tight & shared == shared).count() == 2
                {
                    let vector = primitive(
                        a.vector
                            .iter()
                            .zip(&b.vector)
                            .map(|(x, y)| over * y - under * x)
                            .collect(),
                    );
                    vector.iter().all(|x| x.abs() < 1 << 16).then_some(())?;
                    next.push(Ray {
                        vector,
                        tight: shared | 1 << bit,
                    });
                }
            }
        }
        rays = Some(next).filter(|rays| rays.len() <= MAX_RAYS)?;
    }
    Some(rays)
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
pub(crate) fn positive_weights(system: &System) -> Vec<Vec<i64>> {
    let n = system.dimension();
    let rays = (n <= MAX_STATES_POSITIVE)
        .then(|| extreme_rays(&points(system), n, 0))
        .flatten()
        .unwrap_or_default();
    by_size(
        rays.iter()
            .filter(|r| r.vector.iter().all(|&x| x > 0))
            .map(|r| primitive(r.vector[..n].to_vec()))
            .collect(),
    )
}

/// The weights at which a dominant balance can exist: positive order, and some positive weight.
///
/// All-positive weights come first, then smaller ones. Past 10 states only weights that are not
/// negative are listed, and past 24 only the equal weights.
pub fn balance_weights(system: &System) -> Vec<Vec<i64>> {
    let n = system.dimension();
    let orthants = if n <= MAX_STATES_SIGNED {
        1 << n
    } else {
        usize::from(n <= MAX_STATES_POSITIVE)
    };
    let points = if orthants > 0 {
        points(system)
    } else {
        BTreeSet::new()
    };
    let (mut vertices, mut far) = (BTreeSet::from([vec![1; n]]), BTreeSet::new());
    for negative in 0..orthants {
        let rays = extreme_rays(&points, n, negative).unwrap_or_default();
        let useful = |weights: &Vec<i64>| weights.iter().any(|&a| a > 0);
        for vertex in rays.iter().filter(|ray| ray.vector[n] > 0) {
            vertices.extend(Some(primitive(vertex.vector[..n].to_vec())).filter(useful));
            let free = || {
                rays.iter()
                    .filter(|ray| ray.vector[n] == 0 && negative == 0)
            };
            let shifted = (0..n).map(|i| {
                vertex.vector[i] + UNBOUNDED_WEIGHT * free().map(|ray| ray.vector[i]).sum::<i64>()
            });
            far.extend(Some(primitive(shifted.collect())).filter(useful));
        }
    }
    let far = by_size(&far - &vertices);
    [by_size(vertices), far].concat()
}
