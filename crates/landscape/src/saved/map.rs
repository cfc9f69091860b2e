//! What a saved landscape keeps in order to answer membership without recomputing.

use std::sync::Arc;

use blowup_poly::{Bracket, Integer, Rational, RealRoot, Univariate};
use serde::{Deserialize, Serialize};

use super::require;
use crate::landscape::Geometry;
use crate::regions::filter::{Filter, signs};
use crate::regions::membership::Cylinders;
use crate::regions::routing::{Critical, Roadmap, RoutingFunction, Walls};
use crate::regions::{Arrangement, Map, Neighbours};
use crate::sampled::{Grid, SQUARES};
use crate::{Error, Sample, SampledBoundary, Verdict};

/// A critical abscissa: `low` itself, or the root of a listed polynomial between `low` and `high`.
#[derive(Serialize, Deserialize)]
pub(super) struct Cut {
    polynomial: Option<usize>,
    low: String,
    high: String,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum SavedMap {
    Exact {
        polynomials: Vec<Vec<String>>,
        cuts: Vec<Cut>,
        strips: Vec<Vec<usize>>,
        neighbours: Vec<Neighbours>,
    },
    Routing {
        weights: Vec<f64>,
        centre: Vec<f64>,
        critical_points: Vec<Critical>,
        complete: bool,
        neighbours: Vec<Neighbours>,
    },
    Sampled {
        regions: Vec<(Option<usize>, usize)>,
        corners: Vec<(Verdict, usize)>,
        boundaries: Vec<SampledBoundary>,
        complete: bool,
    },
}

fn runs<T: Copy + PartialEq>(values: &[T]) -> Vec<(T, usize)> {
    values
        .chunk_by(T::eq)
        .map(|run| (run[0], run.len()))
        .collect()
}

fn squares<T: Copy>(runs: Vec<(T, usize)>) -> Result<Vec<T>, Error> {
    let values: Vec<T> = runs
        .into_iter()
        .flat_map(|(value, count)| std::iter::repeat_n(value, count))
        .take(SQUARES * SQUARES + 1)
        .collect();
    require(
        values.len() == SQUARES * SQUARES,
        "the grid has the wrong size",
    )
    .map(|()| values)
}

impl SavedMap {
    pub(super) fn of(geometry: &Geometry) -> Self {
        match geometry {
            Geometry::Arranged(arrangement) => Self::of_arrangement(arrangement),
            Geometry::Sampled(grid) => Self::Sampled {
                regions: runs(&grid.regions),
                corners: runs(&grid.corners),
                boundaries: grid.boundaries.clone(),
                complete: grid.complete,
            },
        }
    }

    fn of_arrangement(
        Arrangement {
            map, neighbours, ..
        }: &Arrangement,
    ) -> Self {
        match map {
            Map::Routing(roadmap) => Self::Routing {
                weights: roadmap.function.weights.clone(),
                centre: roadmap.function.centre.clone(),
                critical_points: roadmap.critical.clone(),
                complete: roadmap.complete,
                neighbours: neighbours.clone(),
            },
            Map::Exact(cylinders) => {
                let (mut polynomials, mut places) = (Vec::new(), std::collections::HashMap::new());
                let mut place = |p: &Arc<Univariate>| {
                    *places.entry(p.clone()).or_insert_with(|| {
                        polynomials.push(p.coefficients().iter().map(Integer::to_string).collect());
                        polynomials.len() - 1
                    })
                };
                let cut = |root: &RealRoot| Cut {
                    polynomial: root.polynomial().map(&mut place),
                    low: root.low().to_string(),
                    high: root.high().to_string(),
                };
                let cuts = cylinders.cuts.iter().map(cut).collect();
                Self::Exact {
                    polynomials,
                    cuts,
                    strips: cylinders.strips.clone(),
                    neighbours: neighbours.clone(),
                }
            }
        }
    }

    pub(super) fn restore(
        self,
        walls: Vec<Filter>,
        samples: Vec<Sample>,
        dimension: usize,
    ) -> Result<Geometry, Error> {
        let known = |region: &usize| *region < samples.len();
        let (map, neighbours) = match self {
            Self::Sampled {
                regions,
                corners,
                boundaries,
                complete,
            } => {
                let grid = Grid {
                    regions: squares(regions)?,
                    corners: squares(corners)?,
                    boundaries,
                    complete,
                };
                return require(
                    dimension == 2 && grid.regions.iter().flatten().all(known),
                    "the grid names an unknown region",
                )
                .map(|()| Geometry::Sampled(grid));
            }
            Self::Routing {
                weights,
                centre,
                critical_points: critical,
                complete,
                neighbours,
            } => {
                let fits = weights.len() == walls.len()
                    && centre.len() == dimension
                    && critical
                        .iter()
                        .all(|c| known(&c.region) && c.point.len() == dimension);
                require(fits, "the routing function does not fit the boundaries")?;
                let function = RoutingFunction {
                    walls: Walls::new(
                        &walls
                            .iter()
                            .map(|wall| wall.polynomial.clone())
                            .collect::<Vec<_>>(),
                        dimension,
                    ),
                    weights,
                    centre,
                };
                let signs = samples.iter().map(|sample| signs(&walls, sample)).collect();
                (
                    Map::Routing(Roadmap {
                        function,
                        critical,
                        signs,
                        complete,
                    }),
                    neighbours,
                )
            }
            Self::Exact {
                polynomials,
                cuts,
                strips,
                neighbours,
            } => {
                let read = |coefficients: &Vec<String>| {
                    coefficients
                        .iter()
                        .map(|c| c.parse::<Integer>().ok())
                        .collect::<Option<Univariate>>()
                        .map(Arc::new)
                };
                let polynomials: Vec<_> = polynomials.iter().map(read).collect();
                let root = |cut: &Cut| match (
                    cut.polynomial,
                    Bracket {
                        low: cut.low.parse::<Rational>().ok()?,
                        high: cut.high.parse().ok()?,
                    },
                ) {
                    (Some(index), bracket) => {
                        RealRoot::from_bracket(polynomials.get(index)?.clone()?, &bracket)
                    }
                    (None, bracket) => Some(bracket.low.into()),
                };
                let cuts: Vec<RealRoot> = cuts.iter().map_while(root).collect();
                let fits = strips.len() == cuts.len() + 1
                    && strips
                        .iter()
                        .all(|cells| !cells.is_empty() && cells.iter().all(known));
                require(
                    dimension <= 2
                        && fits
                        && cuts.windows(2).all(|pair| pair[0].high() < pair[1].low()),
                    "the cuts and strips do not fit together",
                )?;
                (
                    Map::Exact(Cylinders::new(&walls, cuts, strips, &samples)),
                    neighbours,
                )
            }
        };
        require(
            neighbours
                .iter()
                .all(|n| n.wall < walls.len() && n.regions.iter().all(known)),
            "a pair of neighbours is unknown",
        )?;
        Ok(Geometry::Arranged(Box::new(Arrangement {
            dimension,
            walls,
            samples,
            neighbours,
            map,
        })))
    }
}
