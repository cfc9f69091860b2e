//! Boundaries that separate no verdicts. They cut no region, but a point on one has no region's verdict.

use blowup_poly::{Polynomial, Sign};

use super::plane::Plane;
use super::quadtree::Quadtree;
use crate::point::Coordinate;
use crate::regions::filter::Filter;

#[derive(Debug)]
pub(crate) struct Omitted {
    walls: Vec<Filter>,
    /// The same walls, if they lie in the plane.
    planes: Vec<Plane>,
    cache: Quadtree,
}

impl Default for Omitted {
    fn default() -> Self {
        Self::new(&[])
    }
}

impl Omitted {
    pub(crate) fn new(polynomials: &[Polynomial]) -> Self {
        let walls: Vec<Filter> = polynomials.iter().map(Filter::new).collect();
        let planar = polynomials.iter().all(|p| p.variable_bound() <= 2);
        let planes = walls.iter().filter(|_| planar).map(Plane::new).collect();
        Self {
            cache: Quadtree::new(walls.len()),
            walls,
            planes,
        }
    }

    pub(crate) fn polynomials(&self) -> impl ExactSizeIterator<Item = &Polynomial> {
        self.walls.iter().map(|wall| &wall.polynomial)
    }

    /// Whether a point with finite coordinates lies exactly on one of them.
    pub(crate) fn contains<C: Coordinate>(&self, point: &[C]) -> bool {
        let vanishes = |wall: &Filter| wall.sign(point) == Sign::Zero;
        match point {
            [x, y] if !self.planes.is_empty() => {
                let near = [x.nearby(), y.nearby()];
                let mut candidates = self.cache.curves_near(&self.planes, near).iter();
                candidates.any(|&wall| {
                    self.planes[wall].sign(near).is_none() && vanishes(&self.walls[wall])
                })
            }
            _ => self.walls.iter().any(vanishes),
        }
    }
}

#[cfg(test)]
mod tests {
    use blowup_poly::{Rational, Variables};

    use super::*;

    /// The grid has points on the edges of boxes and off them, and is passed often enough for small boxes to be made.
    #[test]
    fn points_on_curves_are_found_through_the_cache() {
        let text = "x*y - 1 \n 3*x - y \n x^2 + y^2 - 25/36 \n x \n y - x^2 + 1/2";
        let walls = Variables::from_iter(["x", "y"]).parse_lines(text).unwrap();
        let (omitted, mut hits) = (Omitted::new(&walls), 0);
        for _ in 0..40 {
            for case in 0..49 * 49 {
                let point =
                    [case / 49, case % 49].map(|i| Rational::new((i - 24).into(), 12.into()));
                let expected = walls.iter().any(|wall| wall.sign_at(&point) == Sign::Zero);
                assert_eq!(omitted.contains(&point), expected, "{point:?}");
                hits += usize::from(expected);
            }
        }
        assert!(hits > 40 * 80, "{hits}");
    }
}
