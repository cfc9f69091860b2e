//! The exact membership test: a cached box if there is one, then doubles and double-doubles with error
//! bounds, and rationals last.

mod bernstein;
pub(crate) mod omitted;
mod plane;
mod quadtree;

use std::sync::OnceLock;

use blowup_homotopy::DoubleDouble;
use blowup_poly::{Budget, Interrupted, Interval, Rational, RealRoot, Sign, from_f64, unlimited};

use crate::point::{Coordinate, Sample};
use crate::regions::curve::Curve;
use crate::regions::decomposition::Neighbours;
use crate::regions::filter::{Filter, signs_at_samples};
use crate::regions::roots::{in_gap_within, sort_roots};
use plane::{Float, Plane};
use quadtree::Quadtree;

/// A cylindrical decomposition, ready for queries.
#[derive(Debug)]
pub(crate) struct Cylinders {
    curves: Vec<Curve>,
    planes: Vec<Plane>,
    precise: OnceLock<Vec<Plane<DoubleDouble>>>,
    pub(crate) cuts: Vec<RealRoot>,
    bounds: Vec<Interval>,
    /// The region of each cell of each strip, from the bottom up.
    pub(crate) strips: Vec<Vec<usize>>,
    /// The sign of each curve on each region.
    signs: Vec<Vec<Sign>>,
    cache: Quadtree,
}

impl Cylinders {
    #[cfg(feature = "serde")]
    pub(crate) fn new(
        walls: &[Filter],
        cuts: Vec<RealRoot>,
        strips: Vec<Vec<usize>>,
        samples: &[Sample],
    ) -> Self {
        unlimited(|budget| Self::new_within(walls, cuts, strips, samples, budget))
    }

    pub(super) fn new_within(
        walls: &[Filter],
        cuts: Vec<RealRoot>,
        strips: Vec<Vec<usize>>,
        samples: &[Sample],
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        debug_assert_eq!(strips.len(), cuts.len() + 1);
        debug_assert!(
            strips
                .iter()
                .flatten()
                .all(|&region| region < samples.len())
        );

        let mut bounds = Vec::with_capacity(cuts.len());
        for cut in &cuts {
            budget.spend(256)?;
            bounds.push(cut.interval());
        }

        Ok(Self {
            curves: walls
                .iter()
                .map(|wall| Curve::new(&wall.polynomial))
                .collect(),
            planes: walls.iter().map(Plane::new).collect(),
            precise: OnceLock::new(),
            bounds,
            signs: signs_at_samples(walls, samples, budget)?,
            cache: Quadtree::new(walls.len()),
            cuts,
            strips,
        })
    }

    /// Whether the wall between two regions has opposite signs on them, as a square-free one must.
    pub(super) fn separates(&self, pair: &Neighbours) -> bool {
        let [one, other] = pair.regions.map(|region| self.signs[region][pair.wall]);
        one * other == Sign::Negative
    }

    /// The first strip that can hold an abscissa.
    fn first_strip(&self, x: Interval) -> usize {
        // The cuts increase, so one that is below `x` vouches for all before it, however wide their bounds are.
        let (mut low, mut high) = (0, self.bounds.len());
        while low < high {
            let middle = low.midpoint(high);
            if self.bounds[middle].high() < x.low() {
                low = middle + 1
            } else {
                high = middle
            }
        }
        low
    }

    /// The region of a point of a strip. If the signs do not tell, `beyond` counts each curve's branches on one side of it.
    fn in_strip(
        &self,
        strip: usize,
        signs: &[Sign],
        upwards: bool,
        beyond: impl Fn(usize) -> Option<usize>,
    ) -> Option<usize> {
        let cells = &self.strips[strip];
        let mut alike = cells.iter().filter(|&&region| self.signs[region] == signs);
        if let Some(&region) = alike
            .next()
            .filter(|&first| alike.all(|other| other == first))
        {
            return Some(region);
        }
        let count = (0..self.curves.len())
            .map(beyond)
            .sum::<Option<usize>>()?
            .min(cells.len() - 1);
        Some(
            cells[if upwards {
                cells.len() - 1 - count
            } else {
                count
            }],
        )
    }

    fn by_floats<F: Float>(&self, planes: &[Plane<F>], point: [F; 2]) -> Option<usize> {
        let [x, y] = point.map(F::rounded);
        let x = Interval::around(x, 4.0 * f64::EPSILON * x.abs() + f64::MIN_POSITIVE);
        let strip = self.first_strip(x);
        self.bounds
            .get(strip)
            .is_none_or(|cut| x.high() < cut.low())
            .then_some(())?;
        let signs: Vec<Sign> = planes
            .iter()
            .map(|curve| curve.sign(point))
            .collect::<Option<_>>()?;
        self.in_strip(strip, &signs, y >= 0.0, |curve| {
            planes[curve].points_beyond(point)
        })
    }

    /// The region of a point in the range of doubles. `exactly` is the last resort, and its answer is cached too.
    pub(in crate::regions) fn quick_region<C: Coordinate>(
        &self,
        walls: &[Filter],
        point: &[C],
        exactly: impl Fn() -> Option<usize>,
    ) -> Option<usize> {
        let near = [point[0].nearby(), point.get(1).map_or(0.5, C::nearby)];
        near.iter().all(|x| x.is_finite()).then_some(())?;
        let precisely = || {
            let exact = |axis: usize| {
                point
                    .get(axis)
                    .map_or_else(|| from_f64(near[axis]), C::exact)
            };
            let planes = self
                .precise
                .get_or_init(|| walls.iter().map(Plane::new).collect());
            self.by_floats(planes, [&exact(0)?, &exact(1)?].map(DoubleDouble::near))
        };
        let afresh = || {
            self.by_floats(&self.planes, near)
                .or_else(precisely)
                .or_else(&exactly)
        };
        self.cache
            .region(&self.planes, near, afresh)
            .or_else(afresh)
    }

    /// An abscissa in the strip to the right of the cut `x`, short of the next curve at height `y`.
    fn right_of_cut(
        &self,
        x: &Rational,
        y: &Rational,
        strip: usize,
        budget: &Budget,
    ) -> Result<Rational, Interrupted> {
        let mut marks = Vec::from_iter(self.cuts.get(strip).cloned());
        for curve in &self.curves {
            marks.extend(curve.along(y, budget)?.real_roots_within(budget)?);
        }
        marks.retain(|mark| mark.compare_rational(x).is_gt());
        marks.push(x.clone().into());

        let marks = sort_roots(marks.into_iter().map(|mark| (mark, ())).collect(), budget)?;
        let marks: Vec<_> = marks.into_iter().map(|mark| mark.root).collect();
        in_gap_within(&marks, 1, budget)
    }

    /// The region of a point on no curve, where the curves have these signs.
    pub(in crate::regions) fn region(&self, point: &[Rational], signs: &[Sign]) -> usize {
        let (mut x, y) = (point[0].clone(), point.get(1).cloned().unwrap_or_default());
        let mut strip = self.first_strip(Interval::from(&x));
        while let Some(order) = self
            .cuts
            .get(strip)
            .map(|cut| cut.compare_rational(&x))
            .filter(|order| order.is_le())
        {
            strip += 1;
            if order.is_eq() {
                x = unlimited(|budget| self.right_of_cut(&x, &y, strip, budget));
            }
        }
        let near = [&x, &y].map(f64::near);
        let (upwards, side) = if Sign::of(&y) == Sign::Negative {
            (false, Sign::Negative)
        } else {
            (true, Sign::Positive)
        };
        let exactly = |curve: usize| {
            unlimited(|budget| self.curves[curve].over(&x, budget))
                .real_roots()
                .iter()
                .filter(|root| Sign::from(root.compare_rational(&y)) == side)
                .count()
        };
        let beyond = |curve: usize| {
            Some(
                self.planes[curve]
                    .points_beyond(near)
                    .unwrap_or_else(|| exactly(curve)),
            )
        };
        self.in_strip(strip, signs, upwards, beyond)
            .expect("exact counts never fail")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::regions::Map;
    use crate::{Arrangement, Options, Variables};

    /// The reference counts branches with exact roots alone. Points cluster, so that small boxes are made too.
    #[test]
    fn boxes_and_floats_agree_with_exact_root_counts() {
        let mut rng = fastrand::Rng::with_seed(5);
        for text in [
            "(x^2 + y^2)^3 - 4*x^2*y^2 + 1/1000 \n x \n y - x",
            "(y^2 - x^3)*(y - x^2 + 1/3)*(x^2 + y^2 - 2) - 1/500 \n y",
            "((x - 1)^2 + 9*y^2 - 1/4)*((x - 1)^2 + 9*y^2 - 1/5)*(x*y - 1) + 1e-9",
            "(64*y^7 - 112*y^5 + 56*y^3 - 7*y) - (16*x^5 - 20*x^3 + 5*x)*99/100 \n x^2 - 2",
        ] {
            let walls = Variables::from_iter(["x", "y"]).parse_lines(text).unwrap();
            let arrangement = Arrangement::compute(&walls, 2, &Options::default()).unwrap();
            let (Map::Exact(cylinders), mut quick) = (&arrangement.map, 0) else {
                unreachable!()
            };
            let precise: Vec<_> = arrangement.walls.iter().map(Plane::new).collect();
            (0..20_000).for_each(|_| {
                _ = cylinders.quick_region(
                    &arrangement.walls,
                    &[0; 2].map(|_| 4.0 * rng.f64() - 2.0),
                    || None,
                )
            });
            for case in 0..1500 {
                let point = [0; 2].map(|_| (4.0 * rng.f64() - 2.0) * 0.25f64.powi(case % 3));
                let [x, y] = point.map(|c| from_f64(c).unwrap());
                let strip = cylinders
                    .cuts
                    .iter()
                    .filter(|cut| cut.compare_rational(&x).is_lt())
                    .count();
                let branches = cylinders
                    .curves
                    .iter()
                    .flat_map(|curve| curve.over(&x, &Budget::unlimited()).unwrap().real_roots());
                let expected = cylinders.strips[strip][branches
                    .filter(|root| root.compare_rational(&y).is_lt())
                    .count()];
                let (doubles, cached) = (
                    cylinders.by_floats(&cylinders.planes, point),
                    cylinders.quick_region(&arrangement.walls, &point, || None),
                );
                for found in [
                    doubles,
                    cylinders.by_floats(&precise, [&x, &y].map(DoubleDouble::near)),
                    cached,
                ]
                .into_iter()
                .flatten()
                {
                    assert_eq!(found, expected, "{text} at {point:?}");
                    quick += 1;
                }
            }
            assert!(quick > 4400, "{text}: {quick}");
        }
    }
}
