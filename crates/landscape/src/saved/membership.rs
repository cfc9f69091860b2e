//! What a saved landscape keeps in order to answer membership without recomputing.

use std::collections::HashMap;
use std::sync::Arc;

use blowup_poly::{Bracket, Integer, Polynomial, RealRoot, Sign, Univariate};

use super::damage::{damaged, rational, require};
use super::v1;
use crate::discriminants::sampled::SampledBoundary;
use crate::error::Error;
use crate::landscape::{Geometry, Sampled};
use crate::point::Sample;
use crate::regions::cylindrical::{Decomposition, DecompositionData};
use crate::regions::filter::{Filter, signs};
use crate::regions::membership::Cylinders;
use crate::regions::routing::{Critical, Roadmap, RoutingFunction, Walls};
use crate::regions::sampled::{Grid, SQUARES};
use crate::regions::{Arrangement, Map, Neighbours};

const _: () = assert!(
    SQUARES == v1::GRID_SQUARES,
    "another grid needs another format version"
);

pub(super) fn save(geometry: &Geometry) -> v1::Membership {
    let arrangement = match geometry {
        Geometry::Arranged(arrangement) => arrangement,
        Geometry::Sampled(grid) => return v1::Membership::Sampled(save_grid(grid)),
    };

    let neighbours = arrangement.neighbours.iter().map(|pair| v1::Neighbours {
        regions: pair.regions,
        wall: pair.wall,
    });
    match &arrangement.map {
        Map::Exact(cylinders) => {
            v1::Membership::Exact(save_cylinders(cylinders, neighbours.collect()))
        }
        Map::Cylindrical(_) => v1::Membership::Cylindrical,
        Map::Routing(roadmap) => {
            v1::Membership::Routing(save_roadmap(roadmap, neighbours.collect()))
        }
    }
}

pub(super) fn save_cells(geometry: &Geometry) -> Option<DecompositionData> {
    if let Geometry::Arranged(arrangement) = geometry
        && let Map::Cylindrical(cells) = &arrangement.map
    {
        return Some(cells.to_data());
    }
    None
}

fn save_cylinders(cylinders: &Cylinders, neighbours: Vec<v1::Neighbours>) -> v1::Exact {
    let mut polynomials = Vec::new();
    let mut positions = HashMap::new();
    let mut position = |polynomial: &Arc<Univariate>| {
        *positions.entry(polynomial.clone()).or_insert_with(|| {
            polynomials.push(
                polynomial
                    .coefficients()
                    .iter()
                    .map(Integer::to_string)
                    .collect(),
            );
            polynomials.len() - 1
        })
    };

    let mut cuts = Vec::new();
    for root in &cylinders.cuts {
        cuts.push(v1::Cut {
            polynomial: root.polynomial().map(&mut position),
            low: root.low().to_string(),
            high: root.high().to_string(),
        });
    }

    v1::Exact {
        polynomials,
        cuts,
        strips: cylinders.strips.clone(),
        neighbours,
    }
}

fn save_roadmap(roadmap: &Roadmap, neighbours: Vec<v1::Neighbours>) -> v1::Routing {
    let critical_points = roadmap.critical.iter().map(|critical| v1::Critical {
        point: critical.point.clone(),
        index: critical.index,
        region: critical.region,
    });

    v1::Routing {
        weights: roadmap.function.weights.clone(),
        centre: roadmap.function.centre.clone(),
        critical_points: critical_points.collect(),
        complete: roadmap.complete,
        neighbours,
    }
}

fn save_grid(sampled: &Sampled) -> v1::Sampled {
    let grid = &sampled.grid;
    let boundaries = sampled
        .boundaries
        .iter()
        .map(|boundary| v1::SampledBoundary {
            kind: boundary.kind.into(),
            degree: boundary.degree,
            points: boundary.points.clone(),
        });

    v1::Sampled {
        regions: runs(&grid.regions),
        corners: runs(&grid.corners),
        boundaries: boundaries.collect(),
        complete: sampled.is_complete,
    }
}

fn runs<Live: Copy + PartialEq + Into<Saved>, Saved>(values: &[Live]) -> Vec<v1::Run<Saved>> {
    let runs = values.chunk_by(Live::eq);
    runs.map(|run| v1::Run(run[0].into(), run.len())).collect()
}

/// The rest of a landscape, which its map of regions must fit.
pub(super) struct Frame {
    pub(super) dimension: usize,
    pub(super) signs: Vec<Option<Sign>>,
    pub(super) walls: Vec<Filter>,
    pub(super) samples: Vec<Sample>,
}

impl Frame {
    pub(super) fn restore(
        self,
        saved: v1::Membership,
        cells: Option<DecompositionData>,
    ) -> Result<Geometry, Error> {
        match saved {
            v1::Membership::Cylindrical => self.cylindrical(cells),
            v1::Membership::Sampled(grid) => Ok(Geometry::Sampled(self.grid(grid)?)),
            v1::Membership::Exact(exact) => {
                let map = Map::Exact(self.cylinders(&exact)?);
                self.arrangement(map, &exact.neighbours)
            }
            v1::Membership::Routing(routing) => {
                let map = Map::Routing(self.roadmap(&routing)?);
                self.arrangement(map, &routing.neighbours)
            }
        }
    }

    fn are_regions<'a>(&self, regions: impl IntoIterator<Item = &'a usize>) -> bool {
        regions
            .into_iter()
            .all(|&region| region < self.samples.len())
    }

    fn arrangement(self, map: Map, saved: &[v1::Neighbours]) -> Result<Geometry, Error> {
        let mut neighbours = Vec::new();
        for &v1::Neighbours { regions, wall } in saved {
            let is_known = wall < self.walls.len() && self.are_regions(&regions);
            require(is_known, "a pair of neighbours is unknown")?;
            neighbours.push(Neighbours { regions, wall });
        }

        Ok(Geometry::Arranged(Box::new(Arrangement {
            dimension: self.dimension,
            walls: self.walls,
            samples: self.samples,
            neighbours,
            map,
        })))
    }

    fn cylindrical(self, cells: Option<DecompositionData>) -> Result<Geometry, Error> {
        let cells = cells.ok_or_else(|| damaged("its cells are missing"))?;
        let walls: Vec<Polynomial> = self.walls.iter().map(|w| w.polynomial.clone()).collect();
        let found = Decomposition::from_data(cells, &walls, &self.signs).map_err(damaged)?;

        let fits = found.samples().len() == self.samples.len();
        require(fits, "the cells do not fit the regions")?;

        Ok(Geometry::Arranged(Box::new(Arrangement {
            dimension: self.dimension,
            walls: self.walls,
            samples: self.samples,
            neighbours: found.neighbours().to_vec(),
            map: Map::Cylindrical(found),
        })))
    }

    fn cylinders(&self, saved: &v1::Exact) -> Result<Cylinders, Error> {
        let mut polynomials = Vec::new();
        for coefficients in &saved.polynomials {
            let integers = coefficients.iter().map(|text| text.parse::<Integer>());
            let polynomial: Univariate = integers.collect::<Result<_, _>>().map_err(damaged)?;
            polynomials.push(Arc::new(polynomial));
        }

        let mut cuts = Vec::new();
        for cut in &saved.cuts {
            cuts.push(restore_cut(cut, &polynomials)?);
        }

        let are_in_order = cuts.windows(2).all(|pair| pair[0].high() < pair[1].low());
        let is_strip = |cells: &Vec<usize>| !cells.is_empty() && self.are_regions(cells);
        let are_between = saved.strips.len() == cuts.len() + 1 && saved.strips.iter().all(is_strip);
        let fits = self.dimension <= 2 && are_in_order && are_between;
        require(fits, "the cuts and strips do not fit together")?;

        Ok(Cylinders::new(
            &self.walls,
            cuts,
            saved.strips.clone(),
            &self.samples,
        ))
    }

    fn roadmap(&self, saved: &v1::Routing) -> Result<Roadmap, Error> {
        let is_point = |critical: &v1::Critical| {
            self.are_regions([&critical.region]) && critical.point.len() == self.dimension
        };
        let fits = saved.weights.len() == self.walls.len()
            && saved.centre.len() == self.dimension
            && saved.critical_points.iter().all(is_point);
        require(fits, "the routing function does not fit the boundaries")?;

        let walls: Vec<Polynomial> = self.walls.iter().map(|w| w.polynomial.clone()).collect();
        let function = RoutingFunction {
            walls: Walls::new(&walls, self.dimension),
            weights: saved.weights.clone(),
            centre: saved.centre.clone(),
        };
        let critical = saved.critical_points.iter().map(|critical| Critical {
            point: critical.point.clone(),
            index: critical.index,
            region: critical.region,
        });

        Ok(Roadmap {
            function,
            critical: critical.collect(),
            signs: self
                .samples
                .iter()
                .map(|sample| signs(&self.walls, sample))
                .collect(),
            complete: saved.complete,
        })
    }

    fn grid(&self, saved: v1::Sampled) -> Result<Sampled, Error> {
        let boundaries = saved
            .boundaries
            .into_iter()
            .map(|boundary| SampledBoundary {
                kind: boundary.kind.into(),
                degree: boundary.degree,
                points: boundary.points,
            });
        let grid = Grid {
            regions: squares(saved.regions)?,
            corners: squares(saved.corners)?,
        };

        let fits = self.dimension == 2 && self.are_regions(grid.regions.iter().flatten());
        require(fits, "the grid names an unknown region")?;
        Ok(Sampled {
            grid,
            boundaries: boundaries.collect(),
            is_complete: saved.complete,
        })
    }
}

fn restore_cut(cut: &v1::Cut, polynomials: &[Arc<Univariate>]) -> Result<RealRoot, Error> {
    let bracket = Bracket {
        low: rational(&cut.low)?,
        high: rational(&cut.high)?,
    };
    let Some(position) = cut.polynomial else {
        return Ok(bracket.low.into());
    };

    polynomials
        .get(position)
        .and_then(|polynomial| RealRoot::from_bracket(polynomial.clone(), &bracket))
        .ok_or_else(|| damaged("a cut is no root of its polynomial"))
}

fn squares<Saved: Into<Live>, Live: Copy>(runs: Vec<v1::Run<Saved>>) -> Result<Vec<Live>, Error> {
    let mut values = Vec::new();
    for v1::Run(value, count) in runs {
        require(
            count <= SQUARES * SQUARES - values.len(),
            "the grid has the wrong size",
        )?;
        values.extend(std::iter::repeat_n(value.into(), count));
    }

    require(
        values.len() == SQUARES * SQUARES,
        "the grid has the wrong size",
    )?;
    Ok(values)
}
