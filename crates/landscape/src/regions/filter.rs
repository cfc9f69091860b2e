//! Exact signs of a polynomial, quickly: double precision with an error bound, and rationals when that is not enough.

use blowup_poly::{
    Budget, Integer, Interrupted, Interval, Polynomial, Rational, Sign, Term, unlimited,
};

use crate::point::{Coordinate, Sample};

/// Coordinates of this size or its reciprocal, to the power of the degree, neither overflow nor underflow.
const SAFE_BITS: f64 = 400.0;

#[derive(Clone, Debug)]
pub(crate) struct Filter {
    pub(crate) polynomial: Polynomial,
    /// The terms, scaled by a power of two so that the largest coefficient is about 1.
    terms: Vec<Term<Interval>>,
    /// The sizes of coordinates for which the error bound holds.
    pub(super) safe: std::ops::Range<f64>,
}

impl Filter {
    pub(crate) fn new(polynomial: &Polynomial) -> Self {
        let scale = Rational::new_raw(1.into(), Integer::from(1) << polynomial.height());
        let reach = (SAFE_BITS / f64::from(polynomial.degree().max(1))).exp2();
        Self {
            polynomial: polynomial.clone(),
            terms: polynomial.scale(&scale).enclosed_terms().collect(),
            safe: reach.recip()..reach,
        }
    }

    /// The sign at every point within two units in the last place of `point`, if doubles can show it.
    fn quick_sign(&self, point: &[f64]) -> Option<Sign> {
        point
            .iter()
            .all(|x| *x == 0.0 || self.safe.contains(&x.abs()))
            .then_some(())?;
        let (mut value, mut size, mut spread) = (0.0, 0.0, 0.0);
        for term in &self.terms {
            let power = term.monomial.approximate(point);
            value += term.coefficient.midpoint() * power;
            size += (term.coefficient.midpoint() * power).abs();
            spread += term.coefficient.radius() * power.abs();
        }
        // Each factor brings the point's error and one rounding, and each sum another.
        let roundings = 4.0 * f64::from(self.polynomial.degree()) + self.terms.len() as f64 + 2.0;
        Interval::around(
            value,
            2.0 * (size * roundings * f64::EPSILON + spread) + f64::MIN_POSITIVE,
        )
        .sign()
    }

    /// The exact sign at a point with finite coordinates.
    pub(crate) fn sign<C: Coordinate>(&self, point: &[C]) -> Sign {
        unlimited(|budget| self.sign_within(point, budget))
    }

    pub(crate) fn sign_within<C: Coordinate>(
        &self,
        point: &[C],
        budget: &Budget,
    ) -> Result<Sign, Interrupted> {
        budget.spend(8 * self.terms.len())?;
        let quick = match point {
            [x, y] => self.quick_sign(&[x.nearby(), y.nearby()]),
            _ => self.quick_sign(&point.iter().map(C::nearby).collect::<Vec<_>>()),
        };
        if let Some(sign) = quick {
            return Ok(sign);
        }

        let exact: Vec<_> = point
            .iter()
            .map(|x| x.exact().unwrap_or_default())
            .collect();
        self.polynomial.sign_at_within(&exact, budget)
    }
}

/// The exact sign of each wall at a point with finite coordinates.
pub(crate) fn signs<C: Coordinate>(walls: &[Filter], point: &[C]) -> Vec<Sign> {
    walls.iter().map(|wall| wall.sign(point)).collect()
}

/// The sign of each wall at each sample.
pub(crate) fn signs_at_samples(
    walls: &[Filter],
    samples: &[Sample],
    budget: &Budget,
) -> Result<Vec<Vec<Sign>>, Interrupted> {
    let signs_at = |sample: &Sample| {
        walls
            .iter()
            .map(|wall| wall.sign_within(sample, budget))
            .collect()
    };
    samples.iter().map(signs_at).collect()
}
