//! Finds the points that coincide numerically.

use blowup_poly::{Budget, Interrupted};
use num_complex::Complex64;

use crate::tracker::Point;

/// Polished regular solutions this close, relative to their size, are the same.
pub(crate) const SAME: f64 = 1e-9;

pub(crate) fn norm(x: &[Complex64]) -> f64 {
    x.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt()
}

pub(crate) fn distance(a: &[Complex64], b: &[Complex64]) -> f64 {
    a.iter()
        .zip(b)
        .map(|(a, b)| (a - b).norm_sqr())
        .sum::<f64>()
        .sqrt()
}

/// The groups of two or more points within `tolerance · (1 + size)` of the group's first, each in increasing order.
pub(crate) fn coincident(
    points: &[Option<Point>],
    tolerance: f64,
    budget: &Budget,
) -> Result<Vec<Vec<usize>>, Interrupted> {
    // Close points have close keys, since the key's coefficients have a norm below 2.
    let key = |x: &Point| {
        x.iter()
            .zip(1..)
            .map(|(x, i)| (x * Complex64::cis(f64::from(i * i))).re / f64::from(i))
            .sum::<f64>()
    };
    let mut sorted = Vec::new();
    for (index, point) in points.iter().enumerate() {
        if let Some(x) = point {
            budget.spend(32 * x.len())?;
            sorted.push((key(x), index, x));
        }
    }
    sorted.sort_by(|a, b| a.0.total_cmp(&b.0));

    let mut taken = vec![false; points.len()];
    let mut groups = Vec::new();
    for (place, &(key, _, x)) in sorted.iter().enumerate() {
        let reach = tolerance * (1.0 + norm(x));
        let near = sorted[place..]
            .iter()
            .take_while(|other| other.0 <= key + 2.0 * reach);

        let mut group = Vec::new();
        for &(_, index, other) in near {
            budget.spend(x.len())?;
            if !taken[index] && distance(other, x) <= reach {
                taken[index] = true;
                group.push(index);
            }
        }
        if group.len() > 1 {
            group.sort_unstable();
            groups.push(group);
        }
    }
    Ok(groups)
}

/// All members of the groups but their first.
pub(crate) fn duplicates(groups: &[Vec<usize>]) -> impl Iterator<Item = usize> {
    groups.iter().flat_map(|group| &group[1..]).copied()
}

/// The points without their later duplicates.
pub(crate) fn deduplicated(
    mut points: Vec<Option<Point>>,
    tolerance: f64,
    budget: &Budget,
) -> Result<Vec<Point>, Interrupted> {
    for index in duplicates(&coincident(&points, tolerance, budget)?) {
        points[index] = None;
    }
    Ok(points.into_iter().flatten().collect())
}
