//! The exact method: an open cylindrical decomposition of the plane, with adjacency.
//!
//! Critical abscissae cut the plane into strips, and the branches over each strip cut it into cells. Regions are the
//! classes of cells that are joined across the cuts. A line is the case in which every curve is vertical.

mod adjacency;
mod fibre;
pub(crate) mod projection;

use std::collections::BTreeSet;

use blowup_poly::{Budget, Interrupted, Polynomial, Rational, RealRoot};
use rayon::prelude::*;

use crate::options::{Run, lookahead};
use crate::point::{Sample, height};
use crate::regions::curve::{Curve, Graphs, ordinates_over};
use crate::regions::decomposition::{Decomposition, Neighbours};
use crate::regions::partition::Partition;
use crate::regions::roots::in_gap_within;
use crate::stage::Stage;
use adjacency::joins;
use fibre::{Fibre, Subresultants};
use projection::{Cause, cuts};

/// The cells of the plane.
pub(super) struct Cells {
    /// The critical abscissae, increasing.
    pub(super) cuts: Vec<RealRoot>,
    /// The region of each cell of each strip, from the bottom up.
    pub(super) strips: Vec<Vec<usize>>,
}

/// The simplest point of each region, among the simplest points of its cells.
fn samples(
    curves: &[Curve],
    abscissae: &[Rational],
    strips: &[Vec<usize>],
    dimension: usize,
    budget: &Budget,
) -> Result<Vec<Sample>, Interrupted> {
    let mut order: Vec<usize> = (0..strips.len()).collect();
    order.sort_by_key(|&strip| height(&abscissae[strip]));
    let mut best: Vec<(u64, Vec<Rational>)> =
        vec![(u64::MAX, Vec::new()); strips.iter().flatten().max().map_or(0, |last| last + 1)];
    // An ordinate rarely gets simpler by more than the abscissa gets harder.
    let may_improve = |strip: usize, best: u64| 3 * height(&abscissae[strip]) / 2 < best;
    let mut order = order.into_iter();
    loop {
        let promising = |&strip: &usize| {
            strips[strip]
                .iter()
                .any(|&region| may_improve(strip, best[region].0))
        };
        let batch: Vec<usize> = order.by_ref().filter(promising).take(lookahead()).collect();
        if batch.is_empty() {
            break;
        }
        budget.check()?;
        let stacks: Vec<_> = batch
            .par_iter()
            .map(|&strip| ordinates_over(curves, &abscissae[strip], budget))
            .collect::<Result<_, _>>()?;
        for (strip, stack) in batch.into_iter().zip(stacks) {
            debug_assert_eq!(stack.len() + 1, strips[strip].len());
            for (cell, &region) in strips[strip].iter().enumerate() {
                if may_improve(strip, best[region].0) {
                    let x = &abscissae[strip];
                    let y = in_gap_within(&stack, cell, budget)?;
                    if height(x) + height(&y) < best[region].0 {
                        best[region] =
                            (height(x) + height(&y), [x.clone(), y][..dimension].to_vec());
                    }
                }
            }
        }
    }
    Ok(best.into_iter().map(|entry| Sample(entry.1)).collect())
}

/// The cells of all strips in one numbering, joined into regions cut by cut.
struct Gluing {
    /// The number of each strip's lowest cell, then the number of cells.
    starts: Vec<usize>,
    regions: Partition,
    /// Pairs of cells on the two sides of a vertical wall.
    across: Vec<Neighbours>,
}

impl Gluing {
    /// `stacks` has the curve of each branch over each strip.
    fn new(stacks: &[Vec<usize>]) -> Self {
        let mut starts = vec![0];
        for (strip, stack) in stacks.iter().enumerate() {
            starts.push(starts[strip] + stack.len() + 1);
        }
        Self {
            regions: Partition::new(starts[stacks.len()]),
            starts,
            across: Vec::new(),
        }
    }

    /// Joins the cells that touch across one cut, unless that is a wall.
    fn glue(&mut self, cut: usize, causes: &[Cause], touching: &[[usize; 2]]) {
        let wall = causes.iter().find_map(|cause| match *cause {
            Cause::Vertical(wall) => Some(wall),
            _ => None,
        });

        for &[left, right] in touching {
            let left = self.starts[cut] + left;
            let right = self.starts[cut + 1] + right;
            debug_assert!(left < self.starts[cut + 1] && right < self.starts[cut + 2]);
            match wall {
                Some(wall) => self.across.push(Neighbours {
                    regions: [left, right],
                    wall,
                }),
                None => self.regions.join(left, right),
            }
        }
    }

    /// The pairs of regions that share a piece of a wall, given the region of each cell.
    fn neighbours(
        &self,
        stacks: &[Vec<usize>],
        labels: &[usize],
        budget: &Budget,
    ) -> Result<Vec<Neighbours>, Interrupted> {
        let between = |cells: [usize; 2], wall| Neighbours {
            regions: cells.map(|cell| labels[cell]),
            wall,
        };

        let vertical = self
            .across
            .iter()
            .map(|pair| between(pair.regions, pair.wall));
        let mut neighbours: BTreeSet<_> = vertical.collect();
        for (stack, &start) in stacks.iter().zip(&self.starts) {
            budget.spend(64 * stack.len())?;
            for (&wall, cell) in stack.iter().zip(start..) {
                neighbours.insert(between([cell, cell + 1], wall));
            }
        }
        Ok(neighbours.into_iter().collect())
    }
}

/// The walls are irreducible and distinct.
pub(super) fn decompose(
    walls: &[Polynomial],
    dimension: usize,
    run: &Run,
) -> Result<Decomposition<Cells>, Interrupted> {
    debug_assert!(matches!(dimension, 1 | 2));
    let budget = &run.budget;
    let curves: Vec<Curve> = walls.iter().map(Curve::new).collect();
    let (cuts, causes) = cuts(&curves, run)?;
    budget.reserve(40 * cuts.len() * curves.iter().map(Curve::degree).sum::<usize>())?;

    let places: Vec<usize> = (0..=cuts.len()).collect();
    let abscissae = run.map(Stage::Regions, &places, |&strip| {
        in_gap_within(&cuts, strip, budget)
    })?;
    let graphs = Graphs::new(&curves);
    let stacks = run.map(Stage::Regions, &abscissae, |x| {
        graphs.order_within(x, budget)
    })?;

    let known = Subresultants::new(&curves, &cuts, &causes, run)?;
    let touching = run.map(Stage::Regions, &places[..cuts.len()], |&i| {
        let fibre = Fibre {
            abscissa: cuts[i].clone(),
            known: &known,
            budget,
        };
        let beside = [i.checked_sub(1).map(|i| &cuts[i]), cuts.get(i + 1)];
        joins(
            &curves,
            fibre,
            &causes[i],
            [&stacks[i], &stacks[i + 1]],
            beside,
        )
    })?;

    let mut gluing = Gluing::new(&stacks);
    for (cut, touching) in touching.iter().enumerate() {
        budget.spend(8 * touching.len())?;
        gluing.glue(cut, &causes[cut], touching);
    }
    let labels = gluing.regions.labels();
    let strips: Vec<Vec<usize>> = gluing
        .starts
        .windows(2)
        .map(|range| labels[range[0]..range[1]].to_vec())
        .collect();

    Ok(Decomposition {
        samples: samples(&curves, &abscissae, &strips, dimension, budget)?,
        neighbours: gluing.neighbours(&stacks, &labels, budget)?,
        map: Cells { cuts, strips },
    })
}
