//! The routing method: the critical points of a routing function, joined into regions by ascent.
//!
//! Two maxima share a region just when a chain of saddles of index 1 joins them. As a check,
//! ascents are started in every interval of many lines, and each must end at a known maximum.

mod ascent;
mod critical;
mod guide;

use std::collections::BTreeSet;

use blowup_poly::{
    Budget, Interrupted, Polynomial, Rational, Sign, simplest_near, to_f64, unlimited,
};
use nalgebra::DVector;

use crate::options::Run;
use crate::point::Sample;
use crate::regions::decomposition::{Decomposition, Neighbours};
use crate::regions::filter::{Filter, signs, signs_at_samples};
use crate::regions::partition::Partition;
use crate::regions::roots::sort_roots;
use crate::stage::Stage;
use ascent::Local;
pub(crate) use ascent::{RoutingFunction, Walls};
use critical::{count, critical_points};

/// `Σ s_i·deg f_i`. Below 2, the function falls to −∞ at infinity.
const TOTAL_WEIGHT: f64 = 1.5;
/// A failure is retried with so many routing functions.
const ATTEMPTS: u64 = 3;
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

impl Roadmap {
    pub(in crate::regions) fn euler_characteristic(&self, region: usize) -> i64 {
        self.critical
            .iter()
            .filter(|c| c.region == region)
            .map(|c| if c.index % 2 == 0 { 1 } else { -1 })
            .sum()
    }

    fn by_ascent(&self, point: &[Rational], budget: &Budget) -> Result<Option<usize>, Interrupted> {
        let start = DVector::from_iterator(point.len(), point.iter().map(to_f64));
        let Some(top) = self.function.ascend(start, budget)? else {
            return Ok(None);
        };
        let mut maxima = self.critical.iter().filter(|c| c.index == 0);
        Ok(maxima.find(|c| top.is_at(&c.point)).map(|c| c.region))
    }

    /// The region of a point where the walls have these signs.
    pub(in crate::regions) fn region(&self, point: &[Rational], signs: &[Sign]) -> Option<usize> {
        unlimited(|budget| self.by_ascent(point, budget))
            .filter(|&region| self.signs[region] == signs)
    }

    /// A maximum, rounded as far as it stays in its region.
    fn sample(
        &self,
        top: &Critical,
        walls: &[Filter],
        budget: &Budget,
    ) -> Result<Sample, Interrupted> {
        let round = |error: f64| -> Vec<Rational> {
            let near = |&x: &f64| simplest_near(x, error * (1.0 + x.abs())).unwrap_or_default();
            top.point.iter().map(near).collect()
        };
        let exact = round(0.0);
        let own_signs = signs(walls, &exact);

        for halvings in 1..50 {
            budget.check()?;
            let point = round(0.5f64.powi(halvings));
            if signs(walls, &point) == own_signs
                && self.by_ascent(&point, budget)? == Some(top.region)
            {
                return Ok(Sample(point));
            }
        }
        Ok(Sample(exact))
    }
}

/// The intervals that the walls cut from a line.
struct Probe {
    /// The maximum that is reached from each interval.
    tops: Vec<Option<Local>>,
    /// The wall after each interval but the last, unless several meet there.
    crossed: Vec<Option<usize>>,
}

impl Probe {
    fn along(
        function: &RoutingFunction,
        walls: &[Polynomial],
        [base, direction]: &[Vec<f64>; 2],
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        let round = |vector: &[f64]| -> Vec<Rational> {
            let near = |&x: &f64| simplest_near(x, 1e-6).unwrap_or_default();
            vector.iter().map(near).collect()
        };
        let base = round(base);
        let direction = round(direction);
        let on_line = |v: usize| {
            Polynomial::from(base[v].clone()) + Polynomial::variable(0).scale(&direction[v])
        };

        let mut roots = Vec::new();
        for (index, wall) in walls.iter().enumerate() {
            let restricted = wall.compose_within(on_line, budget)?.to_univariate();
            let found = restricted.unwrap_or_default().real_roots_within(budget)?;
            roots.extend(found.into_iter().map(|root| (root, index)));
        }

        let mut places = Vec::new();
        let mut crossed = Vec::new();
        for crossing in sort_roots(roots, budget)? {
            places.push(crossing.root.to_f64_within(budget)?);
            crossed.push((crossing.tags.len() == 1).then_some(crossing.tags[0]));
        }
        let reach = 1.0 + places.iter().fold(0.0, |reach: f64, t| reach.max(t.abs()));
        places.insert(0, -2.0 * reach);
        places.push(2.0 * reach);

        let mut tops = Vec::new();
        for ends in places.windows(2) {
            let t = 0.5 * (ends[0] + ends[1]);
            let start = DVector::from_fn(base.len(), |i, _| {
                to_f64(&base[i]) + t * to_f64(&direction[i])
            });
            tops.push(function.ascend(start, budget)?);
        }
        Ok(Self { tops, crossed })
    }
}

/// The maxima that the ascents from the two sides of a saddle reach.
fn leave_saddle(
    function: &RoutingFunction,
    saddle: &Local,
    budget: &Budget,
) -> Result<Vec<Local>, Interrupted> {
    let up = saddle.directions.column(saddle.curvatures.imax()) * 0.05;
    let mut tops = Vec::new();
    for side in [1.0, -1.0] {
        if let Some(start) = function.climb(saddle, &(&up * side)) {
            tops.extend(function.ascend(start, budget)?);
        }
    }
    Ok(tops)
}

/// The maxima so far. One that an ascent finds but the homotopy did not is a sign of trouble.
struct Summits {
    points: Vec<Vec<f64>>,
    complete: bool,
}

impl Summits {
    fn identify(&mut self, top: &Local, budget: &Budget) -> Result<usize, Interrupted> {
        budget.spend(64 * self.points.len())?;
        if let Some(known) = self.points.iter().position(|point| top.is_at(point)) {
            return Ok(known);
        }

        self.complete = false;
        self.points.push(top.x.as_slice().to_vec());
        Ok(self.points.len() - 1)
    }
}

fn attempt(
    walls: &[Polynomial],
    dimension: usize,
    expected: Option<usize>,
    rng: &mut fastrand::Rng,
    run: &Run,
) -> Result<(Roadmap, Vec<Neighbours>), Interrupted> {
    let budget = &run.budget;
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
        walls: Walls::new_within(walls, dimension, budget)?,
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

    let reached = run.map(Stage::Regions, &saddles, |saddle| {
        leave_saddle(&function, saddle, budget)
    })?;
    let mut ends: Vec<Vec<usize>> = Vec::new();
    for tops in &reached {
        let identified = tops.iter().map(|top| summits.identify(top, budget));
        ends.push(identified.collect::<Result<_, _>>()?);
    }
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
    let lines: Vec<_> = bases.into_iter().map(|base| [base, random(1.0)]).collect();
    let probes = run.map(Stage::Regions, &lines, |line| {
        Probe::along(&function, walls, line, budget)
    })?;

    let mut touching = Vec::new();
    for Probe { tops, crossed } in probes {
        let tops: Vec<Option<usize>> = tops
            .iter()
            .map(|top| {
                top.as_ref()
                    .map(|top| summits.identify(top, budget))
                    .transpose()
            })
            .collect::<Result<_, _>>()?;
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

/// The walls are irreducible and distinct, and `filters` holds the same ones.
pub(super) fn decompose(
    walls: &[Polynomial],
    filters: &[Filter],
    dimension: usize,
    run: &Run,
) -> Result<Decomposition<Roadmap>, Interrupted> {
    let budget = &run.budget;
    let mut rng = fastrand::Rng::with_seed(run.options.seed);
    let expected = count(walls, dimension, budget)?;

    let (mut roadmap, mut neighbours) = attempt(walls, dimension, expected, &mut rng, run)?;
    for _ in 1..ATTEMPTS {
        if !roadmap.complete {
            (roadmap, neighbours) = attempt(walls, dimension, expected, &mut rng, run)?;
        }
    }

    // Each region's first maximum gives its sample.
    let mut tops: Vec<&Critical> = roadmap.critical.iter().filter(|c| c.index == 0).collect();
    tops.sort_by_key(|top| top.region);
    tops.dedup_by_key(|top| top.region);
    debug_assert!(tops.iter().map(|top| top.region).eq(0..tops.len()));

    let samples = run.map(Stage::Regions, &tops, |top| {
        roadmap.sample(top, filters, budget)
    })?;
    roadmap.signs = signs_at_samples(filters, &samples, budget)?;
    Ok(Decomposition {
        samples,
        neighbours,
        map: roadmap,
    })
}
