//! The exact method: an open cylindrical decomposition of the plane, with adjacency.
//!
//! Critical abscissae cut the plane into strips, and the branches over each strip cut it into cells. Regions are the
//! classes of cells that are joined across the cuts. A line is the case in which every curve is vertical.

use std::collections::BTreeSet;

use blowup_poly::{Interrupted, Interval, Polynomial, Rational, RealRoot, Sign};

use super::adjacency::joins;
use super::curve::{Curve, Graphs, in_gap, sort_roots, stack};
use super::fibre::{Fibre, Subresultants};
use super::filter::Filter;
use super::projection::{Cause, cuts};
use super::quadtree::Quadtree;
use super::{Arrangement, Map, Neighbours, Partition};
use crate::options::Run;
use crate::point::height;
use crate::{Coordinate, Sample, Stage};

#[derive(Debug)]
pub(crate) struct Cylinders {
    curves: Vec<Curve>,
    pub(crate) cuts: Vec<RealRoot>,
    bounds: Vec<Interval>,
    /// The region of each cell of each strip, from the bottom up.
    pub(crate) strips: Vec<Vec<usize>>,
    /// The sign of each curve on each region.
    signs: Vec<Vec<Sign>>,
    cache: Quadtree,
}

impl Cylinders {
    pub(crate) fn new(
        walls: &[Filter],
        cuts: Vec<RealRoot>,
        strips: Vec<Vec<usize>>,
        samples: &[Sample],
    ) -> Self {
        Self {
            curves: walls.iter().map(|wall| Curve::new(&wall.polynomial)).collect(),
            bounds: cuts.iter().map(RealRoot::interval).collect(),
            signs: samples
                .iter()
                .map(|sample| walls.iter().map(|wall| wall.sign(sample)).collect())
                .collect(),
            cache: Quadtree::new(walls),
            cuts,
            strips,
        }
    }

    /// The region of a point on no curve, where the curves have these signs.
    pub(super) fn region(&self, walls: &[Filter], point: &[Rational], signs: &[Sign]) -> usize {
        let (mut x, y) = (point[0].clone(), point.get(1).cloned().unwrap_or_default());
        let near = Interval::from(&x);
        let mut strip = self.bounds.iter().take_while(|cut| cut.high() < near.low()).count();
        while let Some(order) =
            self.cuts.get(strip).map(|cut| cut.compare_rational(&x)).filter(|order| order.is_le())
        {
            strip += 1;
            if order.is_eq() {
                // On a cut, step to the right, short of the next curve and the next cut.
                let ahead = self
                    .curves
                    .iter()
                    .flat_map(|curve| curve.along(&y).real_roots())
                    .chain(self.cuts.get(strip).cloned());
                let marks = ahead.filter(|root| root.compare_rational(&x).is_gt()).chain([x.clone().into()]);
                x = in_gap(
                    &sort_roots(marks.map(|root| (root, ())).collect())
                        .into_iter()
                        .map(|mark| mark.0)
                        .collect::<Vec<_>>(),
                    1,
                );
            }
        }
        let cells = &self.strips[strip];
        let mut alike = cells.iter().filter(|&&region| self.signs[region] == signs);
        if let Some(&region) = alike.next().filter(|&first| alike.all(|other| other == first)) {
            return region;
        }
        let above = walls.iter().zip(&self.curves).map(|(wall, curve)| {
            let exactly = || {
                curve.over(&x).real_roots().iter().filter(|root| root.compare_rational(&y).is_gt()).count()
            };
            wall.points_above([&x, &y].map(Interval::from)).unwrap_or_else(exactly)
        });
        cells[(cells.len() - 1).saturating_sub(above.sum())]
    }

    /// The region, if the cache of certified boxes can tell it.
    pub(super) fn cached<C: Coordinate>(&self, walls: &[Filter], point: &[C]) -> Option<usize> {
        self.cache.region(walls, [point[0].nearby(), point.get(1).map_or(0.5, C::nearby)], || {
            let exact = crate::point::exact(point, point.len()).unwrap_or_default();
            self.region(walls, &exact, &walls.iter().map(|wall| wall.sign(point)).collect::<Vec<_>>())
        })
    }
}

/// The simplest point of each region, among the simplest points of its cells.
fn samples(curves: &[Curve], abscissae: &[Rational], strips: &[Vec<usize>], dimension: usize) -> Vec<Sample> {
    let mut order: Vec<usize> = (0..strips.len()).collect();
    order.sort_by_key(|&strip| height(&abscissae[strip]));
    let mut best: Vec<(u64, Vec<Rational>)> =
        vec![(u64::MAX, Vec::new()); strips.iter().flatten().max().map_or(0, |last| last + 1)];
    for strip in order {
        let (x, mut roots) = (&abscissae[strip], None);
        for (cell, &region) in strips[strip].iter().enumerate() {
            // An ordinate rarely gets simpler by more than the abscissa gets harder.
            if 3 * height(x) / 2 < best[region].0 {
                let y = in_gap(roots.get_or_insert_with(|| stack(curves, x).0), cell);
                if height(x) + height(&y) < best[region].0 {
                    best[region] = (height(x) + height(&y), [x.clone(), y][..dimension].to_vec());
                }
            }
        }
    }
    best.into_iter().map(|entry| Sample(entry.1)).collect()
}

pub(super) fn decompose(
    walls: &[Polynomial],
    dimension: usize,
    run: &Run,
) -> Result<Arrangement, Interrupted> {
    let curves: Vec<Curve> = walls.iter().map(Curve::new).collect();
    let (cuts, causes) = cuts(&curves, run)?;
    run.budget.reserve(40 * cuts.len() * curves.iter().map(Curve::degree).sum::<usize>())?;
    let places: Vec<usize> = (0..=cuts.len()).collect();
    let abscissae = run.map(Stage::Regions, &places, |&strip| Ok(in_gap(&cuts, strip)))?;
    let graphs = Graphs::new(&curves);
    let stacks = run.map(Stage::Regions, &abscissae, |x| Ok(graphs.order(x)))?;
    let known = Subresultants::default();
    let touching = run.map(Stage::Regions, &places[..cuts.len()], |&i| {
        let fibre = Fibre { abscissa: cuts[i].clone(), known: &known, budget: &run.budget };
        joins(
            &curves,
            fibre,
            &causes[i],
            [&stacks[i], &stacks[i + 1]],
            [i.checked_sub(1).map(|i| &cuts[i]), cuts.get(i + 1)],
        )
    })?;

    let mut starts = vec![0];
    stacks.iter().for_each(|stack| starts.push(starts[starts.len() - 1] + stack.len() + 1));
    let (mut cells, mut across) = (Partition::new(starts[stacks.len()]), Vec::new());
    for (i, pairs) in touching.iter().enumerate() {
        let wall = causes[i]
            .iter()
            .find_map(|cause| if let Cause::Vertical(wall) = cause { Some(*wall) } else { None });
        for pair in pairs.iter().map(|&[left, right]| [starts[i] + left, starts[i + 1] + right]) {
            match wall {
                Some(wall) => across.push((pair, wall)),
                None => cells.join(pair[0], pair[1]),
            }
        }
    }
    let labels = cells.labels();
    let stacked = stacks
        .iter()
        .zip(&starts)
        .flat_map(|(stack, &start)| stack.iter().zip(start..).map(|(&wall, cell)| ([cell, cell + 1], wall)));
    let neighbours: BTreeSet<_> = across
        .into_iter()
        .chain(stacked)
        .map(|(pair, wall)| Neighbours { regions: pair.map(|cell| labels[cell]), wall })
        .collect();
    let strips: Vec<Vec<usize>> =
        starts.windows(2).map(|range| labels[range[0]..range[1]].to_vec()).collect();
    let (samples, walls) =
        (samples(&curves, &abscissae, &strips, dimension), walls.iter().map(Filter::new).collect::<Vec<_>>());
    let map = Map::Exact(Cylinders::new(&walls, cuts, strips, &samples));
    Ok(Arrangement { dimension, walls, samples, neighbours: neighbours.into_iter().collect(), map })
}
