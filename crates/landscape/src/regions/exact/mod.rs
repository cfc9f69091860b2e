//! The exact method: an open cylindrical decomposition of the plane, with adjacency.
//!
//! Critical abscissae cut the plane into strips, and the branches over each strip cut it into cells. Regions are the
//! classes of cells that are joined across the cuts. A line is the case in which every curve is vertical.

mod adjacency;
mod fibre;
pub(crate) mod projection;

use std::collections::BTreeSet;

use blowup_poly::{Budget, Interrupted, Polynomial, Rational};
use rayon::prelude::*;

use crate::options::{Run, lookahead};
use crate::point::height;
use crate::regions::curve::{Curve, Graphs, in_gap, stack};
use crate::regions::filter::Filter;
use crate::regions::membership::Cylinders;
use crate::regions::{Arrangement, Map, Neighbours, Partition};
use crate::{Sample, Stage};
use adjacency::joins;
use fibre::{Fibre, Subresultants};
use projection::{Cause, cuts};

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
            .map(|&strip| stack(curves, &abscissae[strip]).0)
            .collect();
        for (strip, roots) in batch.into_iter().zip(stacks) {
            for (cell, &region) in strips[strip].iter().enumerate() {
                if may_improve(strip, best[region].0) {
                    let (x, y) = (&abscissae[strip], in_gap(&roots, cell));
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

pub(in crate::regions) fn decompose(
    walls: &[Polynomial],
    dimension: usize,
    run: &Run,
) -> Result<Arrangement, Interrupted> {
    let curves: Vec<Curve> = walls.iter().map(Curve::new).collect();
    let (cuts, causes) = cuts(&curves, run)?;
    run.budget
        .reserve(40 * cuts.len() * curves.iter().map(Curve::degree).sum::<usize>())?;
    let places: Vec<usize> = (0..=cuts.len()).collect();
    let abscissae = run.map(Stage::Regions, &places, |&strip| Ok(in_gap(&cuts, strip)))?;
    let graphs = Graphs::new(&curves);
    let stacks = run.map(Stage::Regions, &abscissae, |x| Ok(graphs.order(x)))?;
    let known = Subresultants::new(&curves, &cuts, &causes, run)?;
    let touching = run.map(Stage::Regions, &places[..cuts.len()], |&i| {
        let fibre = Fibre {
            abscissa: cuts[i].clone(),
            known: &known,
            budget: &run.budget,
        };
        joins(
            &curves,
            fibre,
            &causes[i],
            [&stacks[i], &stacks[i + 1]],
            [i.checked_sub(1).map(|i| &cuts[i]), cuts.get(i + 1)],
        )
    })?;

    let mut starts = vec![0];
    stacks
        .iter()
        .for_each(|stack| starts.push(starts[starts.len() - 1] + stack.len() + 1));
    let (mut cells, mut across) = (Partition::new(starts[stacks.len()]), Vec::new());
    for (i, pairs) in touching.iter().enumerate() {
        let wall = causes[i].iter().find_map(|cause| {
            if let Cause::Vertical(wall) = cause {
                Some(*wall)
            } else {
                None
            }
        });
        for pair in pairs
            .iter()
            .map(|&[left, right]| [starts[i] + left, starts[i + 1] + right])
        {
            match wall {
                Some(wall) => across.push((pair, wall)),
                None => cells.join(pair[0], pair[1]),
            }
        }
    }
    let labels = cells.labels();
    let stacked = stacks.iter().zip(&starts).flat_map(|(stack, &start)| {
        stack
            .iter()
            .zip(start..)
            .map(|(&wall, cell)| ([cell, cell + 1], wall))
    });
    let neighbours: BTreeSet<_> = across
        .into_iter()
        .chain(stacked)
        .map(|(pair, wall)| Neighbours {
            regions: pair.map(|cell| labels[cell]),
            wall,
        })
        .collect();
    let strips: Vec<Vec<usize>> = starts
        .windows(2)
        .map(|range| labels[range[0]..range[1]].to_vec())
        .collect();
    let (samples, walls) = (
        samples(&curves, &abscissae, &strips, dimension, &run.budget)?,
        walls.iter().map(Filter::new).collect::<Vec<_>>(),
    );
    let map = Map::Exact(Cylinders::new(&walls, cuts, strips, &samples));
    Ok(Arrangement {
        dimension,
        walls,
        samples,
        neighbours: neighbours.into_iter().collect(),
        map,
    })
}
