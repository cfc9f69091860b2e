//! The connected components of the complement of a set of hypersurfaces.

pub(crate) mod curve;
pub(crate) mod exact;
pub(crate) mod filter;
pub(crate) mod membership;
mod partition;
pub(crate) mod routing;

use std::cell::OnceCell;

use blowup_poly::{Interrupted, Polynomial, Sign};

use crate::options::Run;
use crate::{Coordinate, Error, Method, Options, Sample, Stage};
use filter::{Filter, signs};
use membership::Cylinders;
pub(crate) use partition::Partition;
use routing::Roadmap;

/// Two regions that share a piece of the wall with this index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Neighbours {
    pub(crate) regions: [usize; 2],
    pub(crate) wall: usize,
}

#[derive(Debug)]
pub(crate) enum Map {
    Exact(Cylinders),
    Routing(Roadmap),
}

/// What a membership test finds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Membership {
    /// The point is in the region with this index.
    Region(usize),
    /// The point is on a hypersurface.
    Wall,
    /// The numerical method could not place the point.
    Lost,
}

/// The regions into which the zero sets of some polynomials cut real space.
///
/// ```
/// use blowup_landscape::{Arrangement, Options, Variables};
///
/// let lemniscate = Variables::new().parse("(x^2 + y^2)^2 - x^2 + y^2")?;
/// assert_eq!(Arrangement::compute(&[lemniscate], 2, &Options::default())?.samples().len(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Arrangement {
    pub(crate) dimension: usize,
    pub(crate) walls: Vec<Filter>,
    pub(crate) samples: Vec<Sample>,
    pub(crate) neighbours: Vec<Neighbours>,
    pub(crate) map: Map,
}

impl Arrangement {
    /// Decomposes the space of the first `dimension` variables, by the `exact` or the `routing` method.
    ///
    /// # Panics
    /// If a polynomial is zero, or has more variables than that.
    pub fn compute(
        polynomials: &[Polynomial],
        dimension: usize,
        options: &Options,
    ) -> Result<Self, Error> {
        assert!(
            polynomials
                .iter()
                .all(|p| !p.is_zero() && p.variable_bound() <= dimension),
            "nonzero polynomials of that dimension"
        );
        let (run, mut walls) = (options.start(), Vec::new());
        for polynomial in polynomials {
            walls.extend(
                polynomial
                    .factor_within(&run.budget)
                    .map_err(Stage::Regions.blame())?
                    .into_iter()
                    .map(|f| f.polynomial),
            );
        }
        walls.sort_by(Polynomial::cmp_simplicity);
        walls.dedup();
        Self::of_irreducibles(
            &walls,
            dimension,
            Self::method_for(options.method, dimension)?,
            &run,
        )
        .map_err(Stage::Regions.blame())
    }

    pub(crate) fn method_for(asked: Method, parameters: usize) -> Result<Method, Error> {
        match (asked, parameters) {
            (Method::Auto | Method::Exact, 1 | 2) => Ok(Method::Exact),
            (Method::Auto | Method::Routing, 1..) => Ok(Method::Routing),
            (method, _) => Err(Error::Method { method, parameters }),
        }
    }

    pub(crate) fn of_irreducibles(
        walls: &[Polynomial],
        dimension: usize,
        method: Method,
        run: &Run,
    ) -> Result<Self, Interrupted> {
        run.report(Stage::Regions, 0, 0);
        if method == Method::Exact {
            exact::decompose(walls, dimension, run)
        } else {
            routing::decompose(walls, dimension, run)
        }
    }

    /// The method that found the regions.
    pub fn method(&self) -> Method {
        if matches!(self.map, Map::Exact(_)) {
            Method::Exact
        } else {
            Method::Routing
        }
    }

    /// One simple rational point in each region.
    pub fn samples(&self) -> &[Sample] {
        &self.samples
    }

    /// `false` if a path or an ascent of the routing method failed, so that a region may be missing or split.
    pub fn is_complete(&self) -> bool {
        !matches!(&self.map, Map::Routing(roadmap) if !roadmap.complete)
    }

    /// A region's Euler characteristic, which the routing method finds from the Morse indices.
    pub fn euler_characteristic(&self, region: usize) -> Option<i64> {
        if let Map::Routing(roadmap) = &self.map {
            Some(roadmap.euler_characteristic(region))
        } else {
            None
        }
    }

    /// For the routing method, the regions that have the signs of this point.
    pub(crate) fn candidates(&self, point: &[f64]) -> Option<Vec<usize>> {
        let Map::Routing(roadmap) = &self.map else {
            return None;
        };
        let signs = signs(&self.walls, point);
        Some(
            (0..roadmap.signs.len())
                .filter(|&region| roadmap.signs[region] == signs)
                .collect(),
        )
    }

    /// The region of a point. Whether it is on a hypersurface is decided exactly by both methods.
    pub fn locate<C: Coordinate>(&self, point: &[C]) -> Result<Membership, Error> {
        // A point on a wall has no region to cache, and must not be located twice for that.
        let afresh = OnceCell::new();
        let exactly = || match afresh.get_or_init(|| self.locate_afresh(point)) {
            Ok(Membership::Region(region)) => Some(*region),
            _ => None,
        };
        if let (Map::Exact(cylinders), true) = (&self.map, point.len() == self.dimension)
            && let Some(region) = cylinders.quick_region(&self.walls, point, exactly)
        {
            return Ok(Membership::Region(region));
        }
        afresh
            .into_inner()
            .unwrap_or_else(|| self.locate_afresh(point))
    }

    fn locate_afresh<C: Coordinate>(&self, point: &[C]) -> Result<Membership, Error> {
        let point = crate::point::exact(point, self.dimension)?;
        let signs = signs(&self.walls, &point);
        Ok(match &self.map {
            _ if signs.contains(&Sign::Zero) => Membership::Wall,
            Map::Exact(cylinders) => Membership::Region(cylinders.region(&point, &signs)),
            Map::Routing(roadmap) => roadmap
                .region(&point, &signs)
                .map_or(Membership::Lost, Membership::Region),
        })
    }
}
