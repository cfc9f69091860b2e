//! The regions of some hypersurfaces, by either method, and the membership test.

use std::cell::OnceCell;

use blowup_poly::{Budget, InputError, Interrupted, Polynomial, Sign};

use super::cylindrical::{self, Effort};
use super::decomposition::{Decomposition, Neighbours};
use super::filter::{Filter, signs};
use super::membership::Cylinders;
use super::routing::Roadmap;
use super::{exact, routing};
use crate::error::Error;
use crate::options::{Method, Options, Run};
use crate::point::{Coordinate, Sample};
use crate::stage::Stage;

#[derive(Debug)]
pub(crate) enum Map {
    /// The whole line or plane.
    Exact(Cylinders),
    /// A part of a space of any dimension.
    Cylindrical(cylindrical::Decomposition),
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
    /// Beyond two dimensions `auto` takes routing, which gives Euler characteristics.
    ///
    /// # Errors
    /// If a polynomial is zero or has more variables than that, the method does not work in this
    /// dimension, or a limit is reached.
    pub fn compute(
        polynomials: &[Polynomial],
        dimension: usize,
        options: &Options,
    ) -> Result<Self, Error> {
        let method = Self::method_for(options.method, dimension)?;
        Self::of_polynomials(polynomials, dimension, method, &options.start())
            .map_err(Stage::Regions.blame())
    }

    pub(crate) fn of_polynomials(
        polynomials: &[Polynomial],
        dimension: usize,
        method: Method,
        run: &Run,
    ) -> Result<Self, Interrupted> {
        InputError::check_variables(polynomials, dimension)?;
        if polynomials.iter().any(Polynomial::is_zero) {
            return Err(Interrupted::Input(InputError::ZeroPolynomial));
        }

        let walls = irreducible_factors(polynomials, &run.budget)?;
        if method != Method::Exact {
            return Self::by_routing(&walls, dimension, run);
        }
        let found = Self::exact(&walls, &vec![None; dimension], Effort::Unlimited, run)?;
        Ok(found.expect("an unlimited effort refuses nothing"))
    }

    fn method_for(asked: Method, parameters: usize) -> Result<Method, Error> {
        match (asked, parameters) {
            (Method::Auto, 1 | 2) | (Method::Exact, 1..) => Ok(Method::Exact),
            (Method::Auto | Method::Routing, 1..) => Ok(Method::Routing),
            (method, _) => Err(Error::Method { method, parameters }),
        }
    }

    /// The regions of distinct irreducible walls, in the part of space where the coordinates have
    /// these signs. `None` if that needs more effort, which it never does on a line or in a plane.
    pub(crate) fn exact(
        walls: &[Polynomial],
        signs: &[Option<Sign>],
        effort: Effort,
        run: &Run,
    ) -> Result<Option<Self>, Interrupted> {
        let dimension = signs.len();
        if dimension <= 2 && signs.iter().all(Option::is_none) {
            return Self::in_the_plane(walls, dimension, run).map(Some);
        }

        let effort = if dimension <= 2 {
            Effort::Unlimited
        } else {
            effort
        };
        let Some(found) = cylindrical::Decomposition::compute(walls, signs, effort, run)? else {
            return Ok(None);
        };
        Ok(Some(Self::assemble(
            dimension,
            filters(walls, dimension, run)?,
            found.samples().to_vec(),
            found.neighbours().to_vec(),
            Map::Cylindrical(found),
        )))
    }

    fn in_the_plane(
        walls: &[Polynomial],
        dimension: usize,
        run: &Run,
    ) -> Result<Self, Interrupted> {
        let filters = filters(walls, dimension, run)?;
        let Decomposition {
            samples,
            neighbours,
            map,
        } = exact::decompose(walls, dimension, run)?;

        let cylinders =
            Cylinders::new_within(&filters, map.cuts, map.strips, &samples, &run.budget)?;
        debug_assert!(neighbours.iter().all(|pair| cylinders.separates(pair)));

        let map = Map::Exact(cylinders);
        Ok(Self::assemble(dimension, filters, samples, neighbours, map))
    }

    /// The regions of distinct irreducible walls in the whole space, numerically.
    pub(crate) fn by_routing(
        walls: &[Polynomial],
        dimension: usize,
        run: &Run,
    ) -> Result<Self, Interrupted> {
        let filters = filters(walls, dimension, run)?;
        let found = routing::decompose(walls, &filters, dimension, run)?;

        let map = Map::Routing(found.map);
        Ok(Self::assemble(
            dimension,
            filters,
            found.samples,
            found.neighbours,
            map,
        ))
    }

    fn assemble(
        dimension: usize,
        walls: Vec<Filter>,
        samples: Vec<Sample>,
        neighbours: Vec<Neighbours>,
        map: Map,
    ) -> Self {
        let is_known = |pair: &Neighbours| {
            pair.wall < walls.len() && pair.regions.iter().all(|&region| region < samples.len())
        };
        debug_assert!(neighbours.iter().all(is_known));
        debug_assert!(samples.iter().all(|sample| sample.len() == dimension));

        Self {
            dimension,
            walls,
            samples,
            neighbours,
            map,
        }
    }

    /// The method that found the regions.
    pub fn method(&self) -> Method {
        match self.map {
            Map::Exact(_) | Map::Cylindrical(_) => Method::Exact,
            Map::Routing(_) => Method::Routing,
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
    /// `None` for another method, or if there is no such region.
    pub fn euler_characteristic(&self, region: usize) -> Option<i64> {
        match &self.map {
            Map::Routing(roadmap) if region < self.samples.len() => {
                Some(roadmap.euler_characteristic(region))
            }
            _ => None,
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
    ///
    /// # Errors
    /// Unless the point has one finite coordinate for each dimension.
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
            Map::Cylindrical(cells) => cells
                .locate(&point)
                .map_or(Membership::Wall, Membership::Region),
            Map::Routing(roadmap) => roadmap
                .region(&point, &signs)
                .map_or(Membership::Lost, Membership::Region),
        })
    }
}

/// The distinct irreducible factors of some polynomials, simplest first.
pub(crate) fn irreducible_factors(
    polynomials: &[Polynomial],
    budget: &Budget,
) -> Result<Vec<Polynomial>, Interrupted> {
    let mut walls = Vec::new();
    for polynomial in polynomials {
        let factors = polynomial.factor_within(budget)?;
        walls.extend(factors.into_iter().map(|factor| factor.polynomial));
    }

    walls.sort_by(Polynomial::cmp_simplicity);
    walls.dedup();
    Ok(walls)
}

fn filters(walls: &[Polynomial], dimension: usize, run: &Run) -> Result<Vec<Filter>, Interrupted> {
    run.report(Stage::Regions, 0, 0);

    let mut filters = Vec::with_capacity(walls.len());
    for wall in walls {
        debug_assert!(!wall.is_constant() && wall.variable_bound() <= dimension);
        run.budget.check()?;
        filters.push(Filter::new(wall));
    }
    Ok(filters)
}
