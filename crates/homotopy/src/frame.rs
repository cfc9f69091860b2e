//! The coordinates in which paths are tracked: shifted to the centre of the solutions if that is far out, and scaled.

use blowup_poly::{Budget, Interrupted, Interval, Polynomial, Rational, to_f64};
use num_complex::Complex64;
use num_traits::Zero;

use crate::scaling::{Balanced, balance};
use crate::{Certifier, Enclosure};

/// A shift fills in a sparse system, so it is made only if it shrinks some unit by this factor.
const WORTHWHILE: f64 = 16.0;
/// No shift is tried if its expansion would have more terms than this.
const MAX_TERMS: f64 = 20_000.0;

pub(crate) struct Frame {
    balanced: Balanced,
    /// The new origin, in the caller's coordinates. It is empty if there is no shift.
    origin: Vec<Rational>,
    pub(crate) certifier: Certifier,
}

fn inner_product(a: &Polynomial, b: &Polynomial) -> Rational {
    let products = a
        .terms()
        .map(|term| term.coefficient * b.coefficient(&term.monomial));
    products.sum()
}

/// The shift that best cancels the terms of second highest degree, by exact least squares. In one variable it is the
/// mean of the roots.
fn centre(system: &[Polynomial], budget: &Budget) -> Result<Vec<Rational>, Interrupted> {
    let n = system.len();
    let mut rows = vec![vec![Rational::zero(); n + 1]; n];
    for p in system {
        let top = p.filter(|m| m.degree() == p.degree());
        let mut columns: Vec<_> = (0..n).map(|v| top.derivative(v)).collect();
        columns.push(-p.filter(|m| m.degree() + 1 == p.degree()));
        for (row, left) in rows.iter_mut().zip(&columns) {
            budget.spend(1024 * n * left.term_count())?;
            for (entry, right) in row.iter_mut().zip(&columns) {
                *entry += inner_product(left, right);
            }
        }
    }

    // The matrix is semidefinite, so a zero pivot has a zero row, and its variable stays where it is.
    for k in 0..n {
        let pivot = rows[k][k].clone();
        if pivot.is_zero() {
            continue;
        }
        budget.spend(1024 * n * n)?;
        let unit: Vec<Rational> = rows[k].iter().map(|entry| entry / &pivot).collect();
        for row in &mut rows {
            let factor = row[k].clone();
            for (entry, above) in row.iter_mut().zip(&unit).skip(k) {
                *entry -= &factor * above;
            }
        }
        rows[k] = unit;
    }
    Ok(rows.into_iter().filter_map(|mut row| row.pop()).collect())
}

impl Frame {
    fn new(
        balanced: Balanced,
        origin: Vec<Rational>,
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        Ok(Self {
            certifier: Certifier::new_within(&balanced.system, 0, budget)?,
            balanced,
            origin,
        })
    }

    pub(crate) fn scaled(system: &[Polynomial], budget: &Budget) -> Result<Self, Interrupted> {
        Self::new(balance(system, budget)?, Vec::new(), budget)
    }

    /// A frame at the centre of the solutions, if they lie much closer to it than to the origin of this unshifted one.
    pub(crate) fn shifted(&self, budget: &Budget) -> Result<Option<Self>, Interrupted> {
        debug_assert!(self.origin.is_empty());
        let monomials = self.system().iter().flat_map(Polynomial::monomials);
        let divisors = monomials.map(|m| {
            let choices = m.powers().iter().map(|p| f64::from(p.exponent()) + 1.0);
            choices.product::<f64>()
        });
        if divisors.sum::<f64>() > MAX_TERMS {
            return Ok(None);
        }

        let centre = centre(self.system(), budget)?;
        let moved = |v: usize| Polynomial::variable(v) + Polynomial::from(centre[v].clone());
        let system = self
            .system()
            .iter()
            .map(|p| p.compose_within(moved, budget));
        let mut balanced = balance(&system.collect::<Result<Vec<_>, _>>()?, budget)?;

        let shrinks = balanced.scales.iter().any(|&unit| unit * WORTHWHILE <= 1.0);
        if !shrinks || balanced.scales.iter().any(|&unit| unit >= WORTHWHILE) {
            return Ok(None);
        }

        let mut origin = Vec::new();
        for (v, &unit) in self.balanced.scales.iter().enumerate() {
            balanced.scales[v] *= unit;
            origin.push(&centre[v] * exactly(unit));
        }
        if !balanced.scales.iter().all(|unit| unit.is_normal()) {
            return Ok(None);
        }
        Self::new(balanced, origin, budget).map(Some)
    }

    /// The system in these coordinates.
    pub(crate) fn system(&self) -> &[Polynomial] {
        &self.balanced.system
    }

    /// A point in the caller's coordinates.
    pub(crate) fn original(&self, point: &[Complex64]) -> Vec<Complex64> {
        let scaled = point
            .iter()
            .zip(&self.balanced.scales)
            .map(|(x, unit)| x * unit);
        let mut point: Vec<Complex64> = scaled.collect();
        for (x, origin) in point.iter_mut().zip(&self.origin) {
            if let Some(offset) = Rational::from_float(x.re) {
                x.re = to_f64(&(origin + offset));
            }
        }
        point
    }

    /// An enclosure in the caller's coordinates, unless rounding its centre might let another solution in.
    pub(crate) fn original_enclosure(
        &self,
        enclosure: &Enclosure,
        budget: &Budget,
    ) -> Result<Option<Enclosure>, Interrupted> {
        let scaled = enclosure.scaled(&self.balanced.scales);
        if self.origin.is_empty() {
            return Ok(Some(scaled));
        }

        let centre = self.original(enclosure.centre());
        let grown = |(x, &radius): (&Complex64, &f64)| {
            let rounding = Interval::from(x.re.abs()) * Interval::from(f64::EPSILON);
            (Interval::from(radius) + rounding).high()
        };
        let radii: Vec<f64> = centre.iter().zip(scaled.radii()).map(grown).collect();

        // Twice the radii around the old centre cover the new polydisc.
        let units = self.balanced.scales.iter();
        let cover = radii
            .iter()
            .zip(units)
            .map(|(radius, unit)| 2.0 * radius / unit);
        let cover = Enclosure::new(enclosure.centre().to_vec(), cover.collect());
        let is_alone = self.certifier.isolates(&cover, budget)?;
        Ok(is_alone.then(|| Enclosure::new(centre, radii)))
    }
}

fn exactly(unit: f64) -> Rational {
    Rational::from_float(unit).expect("a unit is finite")
}
