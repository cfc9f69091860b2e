//! Finds the points that coincide numerically.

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
pub(crate) fn coincident(points: &[Option<Point>], tolerance: f64) -> Vec<Vec<usize>> {
    // Close points have close keys, since the key's coefficients have a norm below 2.
    let key = |x: &Point| {
        x.iter()
            .zip(1..)
            .map(|(x, i)| (x * Complex64::cis(f64::from(i * i))).re / f64::from(i))
            .sum::<f64>()
    };
    let mut sorted: Vec<(f64, usize, &Point)> = points
        .iter()
        .enumerate()
        .filter_map(|(i, x)| Some((key(x.as_ref()?), i, x.as_ref()?)))
        .collect();
    sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut taken, mut groups) = (vec![false; points.len()], Vec::new());
    for (place, &(key, _, x)) in sorted.iter().enumerate() {
        let reach = tolerance * (1.0 + norm(x));
        let near = sorted[place..]
            .iter()
            .take_while(|other| other.0 <= key + 2.0 * reach)
            .filter(|other| distance(other.2, x) <= reach);
        let mut group: Vec<usize> = near
            .map(|other| other.1)
            .filter(|&i| !std::mem::replace(&mut taken[i], true))
            .collect();
        group.sort_unstable();
        groups.extend((group.len() > 1).then_some(group));
    }
    groups
}

/// The points without their later duplicates.
pub(crate) fn deduplicated(mut points: Vec<Option<Point>>, tolerance: f64) -> Vec<Point> {
    coincident(&points, tolerance)
        .iter()
        .flat_map(|group| &group[1..])
        .for_each(|&i| points[i] = None);
    points.into_iter().flatten().collect()
}
