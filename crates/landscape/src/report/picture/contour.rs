//! Marching squares, with each crossing placed by bisection.

use std::collections::BTreeMap;

use blowup_poly::Interrupted;
use rayon::prelude::*;

/// Crossings are placed to `2^-BISECTIONS` of a square.
const BISECTIONS: usize = 7;
/// The nodes are shifted by these fractions of a square, so that none lies on an axis or a diagonal.
const SHIFTS: [f64; 2] = [0.4142, 0.7321];

/// A closed polygon in the unit square's coordinates. It may reach a little outside.
pub(super) type Ring = Vec<[f64; 2]>;

/// Values at the nodes of a grid that covers the unit square, with a margin.
pub(super) struct Raster<T, F> {
    squares: usize,
    values: Vec<T>,
    function: F,
}

impl<T: Copy + Send + Sync, F: Fn([f64; 2]) -> Result<T, Interrupted> + Sync> Raster<T, F> {
    pub(super) fn new(squares: usize, function: F) -> Result<Self, Interrupted> {
        let mut raster = Self {
            squares,
            values: Vec::new(),
            function,
        };
        let size = raster.size();
        raster.values = (0..size * size)
            .into_par_iter()
            .map(|node| (raster.function)(raster.place([node % size, node / size])))
            .collect::<Result<_, _>>()?;
        Ok(raster)
    }

    fn size(&self) -> usize {
        self.squares + 6
    }

    fn place(&self, node: [usize; 2]) -> [f64; 2] {
        [0, 1].map(|axis| (node[axis] as f64 - 2.0 - SHIFTS[axis]) / self.squares as f64)
    }

    /// The values at the nodes inside the unit square.
    pub(super) fn visible(&self) -> impl Iterator<Item = T> {
        (3..self.squares + 3)
            .flat_map(move |j| (3..self.squares + 3).map(move |i| self.values[j * self.size() + i]))
    }

    /// The outline of the set where `holds`. The outermost nodes count as outside, which closes every ring.
    pub(super) fn rings(&self, holds: impl Fn(T) -> bool + Sync) -> Result<Vec<Ring>, Interrupted> {
        let size = self.size();
        let inside = |[i, j]: [usize; 2]| {
            i.min(j) > 0 && i.max(j) < size - 1 && holds(self.values[j * size + i])
        };
        // An edge is named by its inside end and its outside end. Each leads to the next one round the set.
        let mut next = BTreeMap::new();
        for (i, j) in (0..size - 1).flat_map(|j| (0..size - 1).map(move |i| (i, j))) {
            let corners = [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]];
            let within = corners.map(inside);
            for leave in (0..4).filter(|&k| within[k] && !within[(k + 1) % 4]) {
                let enter = (1..4)
                    .map(|k| (leave + k) % 4)
                    .find(|&k| within[(k + 1) % 4])
                    .unwrap_or(leave);
                next.insert(
                    [corners[leave], corners[(leave + 1) % 4]],
                    [corners[(enter + 1) % 4], corners[enter]],
                );
            }
        }
        let crossing = |edge: [[usize; 2]; 2]| {
            let middle = |[a, b]: [[f64; 2]; 2]| [0.5 * (a[0] + b[0]), 0.5 * (a[1] + b[1])];
            let mut ends = edge.map(|node| self.place(node));
            for _ in 0..BISECTIONS {
                let replaced = if holds((self.function)(middle(ends))?) {
                    0
                } else {
                    1
                };
                ends[replaced] = middle(ends);
            }
            Ok(middle(ends))
        };

        let mut rings = Vec::new();
        while let Some((_, second)) = next.pop_first() {
            let edges: Vec<_> =
                std::iter::successors(Some(second), |edge| next.remove(edge)).collect();
            let ring: Result<Ring, Interrupted> = edges.into_par_iter().map(crossing).collect();
            rings.push(straightened(ring?));
        }
        Ok(rings)
    }
}

/// Drops the points that lie, to a tenth of a pixel, on the line between their neighbours.
fn straightened(ring: Ring) -> Ring {
    const TOLERANCE: f64 = 1.5e-4;
    let off = |a: [f64; 2], b: [f64; 2], p: &[f64; 2]| {
        let (along, length) = ([b[0] - a[0], b[1] - a[1]], (b[0] - a[0]).hypot(b[1] - a[1]));
        (along[0] * (p[1] - a[1]) - along[1] * (p[0] - a[0])).abs() >= TOLERANCE * length
            || (p[0] - a[0]).hypot(p[1] - a[1]) > length
    };
    let (mut kept, mut anchor) = (Vec::from_iter(ring.first().copied()), 0);
    for i in 1..ring.len() {
        if i + 1 == ring.len()
            || ring[anchor + 1..=i]
                .iter()
                .any(|p| off(ring[anchor], ring[i + 1], p))
        {
            kept.push(ring[i]);
            anchor = i;
        }
    }
    kept
}
