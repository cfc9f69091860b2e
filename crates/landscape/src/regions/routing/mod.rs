//! The routing method: the critical points of a routing function, joined into regions by ascent.
//!
//! Two maxima share a region just when a chain of saddles of index 1 joins them. As a check,
//! ascents are started in every interval of many lines, and each must end at a known maximum.

mod ascent;
mod critical;

use std::collections::BTreeSet;

use blowup_poly::{Interrupted, Polynomial, Rational, Sign, simplest_near, to_f64};
use nalgebra::DVector;

use crate::options::Run;
use crate::regions::curve::sort_roots;
use crate::regions::filter::{Filter, signs};
use crate::regions::{Arrangement, Map, Neighbours, Partition};
use crate::{Sample, Stage};
use ascent::Local;
pub(crate) use ascent::{RoutingFunction, Walls};
use critical::{count, critical_points};

/// `Σ s_i·deg f_i`. Below 2, the function falls to −∞ at infinity.
const TOTAL_WEIGHT: f64 = 1.5;
/// A failure is retried with so many routing functions.
const ATTEMPTS: u64 = 3;
/// Critical points this close in the metric are the same.
const SAME: f64 = 5e-3;
/// Lines for the check, besides two through each maximum.
const LINES: usize = 60;

/// A real critical point.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Critical {
    pub(crate) point: Vec<f64>,
    /// The Morse index: 0 at a maximum.
    pub(crate) index: usize,
    pub(crate) region: usize,
}

#[derive(Debug)]
pub(crate) struct Roadmap {
    pub(crate) function: RoutingFunction,
    pub(crate) critical: Vec<Critical>,
    /// The sign of each wall on each region.
    pub(crate) signs: Vec<Vec<Sign>>,
    pub(crate) complete: bool,
}

fn is_at(local: &Local, point: &[f64]) -> bool {
    let gap = DVector::from_column_slice(point) - &local.x;
    gap.dot(&(&local.metric * &gap)) < SAME * SAME
}

impl Roadmap {
    pub(in crate::regions) fn euler_characteristic(&self, region: usize) -> i64 {
        self.critical
            .iter()
            .filter(|c| c.region == region)
            .map(|c| if c.index % 2 == 0 { 1 } else { -1 })
            .sum()
    }

    fn by_ascent(&self, point: &[Rational]) -> Option<usize> {
        let top = self.function.ascend(DVector::from_iterator(
            point.len(),
            point.iter().map(to_f64),
        ))?;
        self.critical
            .iter()
            .find(|c| c.index == 0 && is_at(&top, &c.point))
            .map(|c| c.region)
    }

    /// The region of a point where the walls have these signs.
    pub(in crate::regions) fn region(&self, point: &[Rational], signs: &[Sign]) -> Option<usize> {
        self.by_ascent(point)
            .filter(|&region| self.signs[region] == signs)
    }
}

/// A point in each interval that the walls cut from a line, and the wall after each but the last.
fn along_line(
    walls: &[Polynomial],
    base: &[f64],
    direction: &[f64],
) -> (Vec<DVector<f64>>, Vec<Option<usize>>) {
    let round = |v: &[f64]| {
        v.iter()
            .map(|&x| simplest_near(x, 1e-6).unwrap_or_default())
            .collect::<Vec<_>>()
    };
    let (base, direction) = (round(base), round(direction));
    let line =
        |v: usize| Polynomial::from(base[v].clone()) + Polynomial::variable(0).scale(&direction[v]);
    let roots = walls.iter().enumerate().flat_map(|(wall, f)| {
        f.compose(line)
            .to_univariate()
            .unwrap_or_default()
            .real_roots()
            .into_iter()
            .map(move |root| (root, wall))
    });
    let (mut places, crossed): (Vec<f64>, _) = sort_roots(roots.collect())
        .into_iter()
        .map(|(root, walls)| (root.to_f64(), (walls.len() == 1).then_some(walls[0])))
        .unzip();
    let reach = 1.0 + places.iter().fold(0.0, |reach: f64, t| reach.max(t.abs()));
    places.splice(0..0, [-2.0 * reach]);
    places.push(2.0 * reach);
    let point = |pair: &[f64]| {
        DVector::from_fn(base.len(), |i, _| {
            to_f64(&base[i]) + 0.5 * (pair[0] + pair[1]) * to_f64(&direction[i])
        })
    };
    (places.windows(2).map(point).collect(), crossed)
}

/// The maxima so far. One that an ascent finds but the homotopy did not is a sign of trouble.
struct Summits {
    points: Vec<Vec<f64>>,
    complete: bool,
}

impl Summits {
    fn identify(&mut self, top: &Local) -> usize {
        self.points
            .iter()
            .position(|point| is_at(top, point))
            .unwrap_or_else(|| {
                self.complete = false;
                self.points.push(top.x.as_slice().to_vec());
                self.points.len() - 1
            })
    }
}

fn attempt(
    walls: &[Polynomial],
    dimension: usize,
    expected: Option<usize>,
    rng: &mut fastrand::Rng,
    run: &Run,
) -> Result<(Roadmap, Vec<Neighbours>), Interrupted> {
    let shares: Vec<f64> = walls.iter().map(|_| 0.75 + 0.5 * rng.f64()).collect();
    let total: f64 = shares
        .iter()
        .zip(walls)
        .map(|(share, wall)| share * f64::from(wall.degree()))
        .sum();
    let weights = shares
        .iter()
        .map(|share| share * TOTAL_WEIGHT / total)
        .collect();
    let function = RoutingFunction {
        walls: Walls::new(walls, dimension),
        weights,
        centre: (0..dimension).map(|_| 2.0 * rng.f64() - 1.0).collect(),
    };
    let (found, complete) = critical_points(&function, expected, rng, run)?;
    let (maxima, saddles): (Vec<Local>, Vec<Local>) =
        found.into_iter().partition(|local| local.index() == 0);
    let mut summits = Summits {
        points: maxima
            .iter()
            .map(|local| local.x.as_slice().to_vec())
            .collect(),
        complete,
    };

    let ends = run.map(Stage::Regions, &saddles, |saddle| {
        let up = saddle.directions.column(saddle.curvatures.imax()) * 0.05;
        Ok([1.0, -1.0].map(|side| function.ascend(function.climb(saddle, &(&up * side))?)))
    })?;
    let ends: Vec<Vec<usize>> = ends
        .iter()
        .map(|tops| {
            tops.iter()
                .flatten()
                .map(|top| summits.identify(top))
                .collect()
        })
        .collect();
    summits.complete &= ends.iter().all(|tops| tops.len() == 2);

    let mut random = |reach: f64| {
        (0..dimension)
            .map(|_| reach * (2.0 * rng.f64() - 1.0))
            .collect::<Vec<_>>()
    };
    let bases: Vec<Vec<f64>> = (0..LINES)
        .map(|i| random(2f64.powi(i as i32 % 6 - 1)))
        .chain(
            summits
                .points
                .iter()
                .flat_map(|top| [top.clone(), top.clone()]),
        )
        .collect();
    let lines: Vec<_> = bases.into_iter().map(|base| (base, random(1.0))).collect();
    let probes = run.map(Stage::Regions, &lines, |(base, direction)| {
        let (points, crossed) = along_line(walls, base, direction);
        Ok((
            points
                .into_iter()
                .map(|x| function.ascend(x))
                .collect::<Vec<_>>(),
            crossed,
        ))
    })?;
    let mut touching = Vec::new();
    for (tops, crossed) in probes {
        let tops: Vec<Option<usize>> = tops
            .iter()
            .map(|top| Some(summits.identify(top.as_ref()?)))
            .collect();
        touching.extend(
            tops.windows(2)
                .zip(crossed)
                .filter_map(|(pair, wall)| Some(([pair[0]?, pair[1]?], wall?))),
        );
    }

    let mut joined = Partition::new(summits.points.len());
    ends.iter()
        .filter(|tops| tops.len() == 2)
        .for_each(|tops| joined.join(tops[0], tops[1]));
    let labels = joined.labels();
    let tops = summits
        .points
        .into_iter()
        .zip(&labels)
        .map(|(point, &region)| Critical {
            point,
            index: 0,
            region,
        });
    let others = saddles.iter().zip(&ends).filter_map(|(s, tops)| {
        Some(Critical {
            point: s.x.as_slice().to_vec(),
            index: s.index(),
            region: labels[*tops.first()?],
        })
    });
    let neighbours: BTreeSet<_> = touching
        .into_iter()
        .map(|(pair, wall)| Neighbours {
            regions: pair.map(|top| labels[top]),
            wall,
        })
        .collect();
    Ok((
        Roadmap {
            critical: tops.chain(others).collect(),
            function,
            signs: Vec::new(),
            complete: summits.complete,
        },
        neighbours.into_iter().collect(),
    ))
}

pub(in crate::regions) fn decompose(
    polynomials: &[Polynomial],
    dimension: usize,
    run: &Run,
) -> Result<Arrangement, Interrupted> {
    let mut rng = fastrand::Rng::with_seed(run.options.seed);
    let expected = count(polynomials, dimension, &run.budget)?;
    let (mut roadmap, mut neighbours) = attempt(polynomials, dimension, expected, &mut rng, run)?;
    for _ in 1..ATTEMPTS {
        if !roadmap.complete {
            (roadmap, neighbours) = attempt(polynomials, dimension, expected, &mut rng, run)?;
        }
    }
    let walls: Vec<Filter> = polynomials.iter().map(Filter::new).collect();

    // Each region's first maximum is rounded as far as it stays in the region.
    let mut tops: Vec<&Critical> = roadmap.critical.iter().filter(|c| c.index == 0).collect();
    tops.sort_by_key(|top| top.region);
    tops.dedup_by_key(|top| top.region);
    let samples = run.map(Stage::Regions, &tops, |top| {
        let round = |error: f64| {
            top.point
                .iter()
                .map(|&x| simplest_near(x, error * (1.0 + x.abs())).unwrap_or_default())
                .collect::<Vec<_>>()
        };
        let exact = round(0.0);
        let fits = |point: &Vec<Rational>| {
            signs(&walls, point) == signs(&walls, &exact)
                && roadmap.by_ascent(point) == Some(top.region)
        };
        Ok(Sample(
            (1..50)
                .map(|halvings| round(0.5f64.powi(halvings)))
                .find(fits)
                .unwrap_or(exact.clone()),
        ))
    })?;
    roadmap.signs = samples.iter().map(|sample| signs(&walls, sample)).collect();
    Ok(Arrangement {
        dimension,
        walls,
        samples,
        neighbours,
        map: Map::Routing(roadmap),
    })
}
