//! Resultants, subresultants and discriminants in one variable.
//!
//! They are evaluated at points modulo primes, interpolated and lifted. The numbers of points and
//! primes come from degree bounds and Hadamard's inequality, so the results are proved.

use blowup_poly::modular::{Dense, PrimeField, Primes, Remainders};
use blowup_poly::{Budget, Integer, Interrupted, Matrix, Monomial, Polynomial, Rational, Term};
use num_traits::{One, Signed};
use rayon::prelude::*;

/// With more points than this for several other variables, the Sylvester determinant is cheaper.
const MAX_KRONECKER_POINTS: usize = 4000;
/// Sylvester matrices this small are cheaper to expand than to evaluate.
const SMALL_SYLVESTER: usize = 3;

/// The resultant of `f` and `g` with respect to `variable`.
///
/// ```
/// use blowup_poly::{Budget, Variables};
///
/// let mut variables = Variables::new();
/// let cubic = variables.parse("x^3 + p*x + q")?;
/// let discriminant = blowup_elim::discriminant(&cubic, 0, &Budget::unlimited())?;
/// assert_eq!(discriminant, variables.parse("-4*p^3 - 27*q^2")?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn resultant(
    f: &Polynomial,
    g: &Polynomial,
    variable: usize,
    budget: &Budget,
) -> Result<Polynomial, Interrupted> {
    if f.is_zero() || g.is_zero() {
        return Ok(Polynomial::zero());
    }
    let (m, n) = (
        f.degree_in(variable) as usize,
        g.degree_in(variable) as usize,
    );
    let layout = Kronecker::new(f, g, variable, 0);
    if m.min(n) > 0
        && m + n > SMALL_SYLVESTER
        && (layout.strides.len() <= 1 || layout.points <= MAX_KRONECKER_POINTS)
    {
        return layout.subresultant(f, g, budget);
    }
    budget.check()?;
    let (a, b) = (f.coefficients_in(variable), g.coefficients_in(variable));
    let entry = |row: usize, column: usize| {
        let (coefficients, end) = if row < n { (&a, row + m) } else { (&b, row) };
        end.checked_sub(column)
            .and_then(|power| coefficients.get(power))
            .cloned()
            .unwrap_or_default()
    };
    Ok(Matrix::from_fn(m + n, entry).determinant())
}

/// The discriminant of `f` with respect to `variable`; 1 if its degree there is below 2.
pub fn discriminant(
    f: &Polynomial,
    variable: usize,
    budget: &Budget,
) -> Result<Polynomial, Interrupted> {
    let degree = f.degree_in(variable) as usize;
    if degree < 2 {
        return Ok(Polynomial::one());
    }
    let resultant = resultant(f, &f.derivative(variable), variable, budget)?;
    let quotient = resultant
        .exact_div(&f.coefficients_in(variable)[degree])
        .expect("the lead divides the resultant");
    Ok(if degree % 4 < 2 { quotient } else { -quotient })
}

/// The subresultant of this index, or zero if its degree in `variable` is less than the index.
///
/// Where the leading coefficient of `f` does not vanish, the first subresultant whose own leading
/// coefficient does not vanish is the gcd of `f` and `g`.
///
/// # Panics
/// Unless the index is less than both degrees.
pub fn subresultant(
    f: &Polynomial,
    g: &Polynomial,
    variable: usize,
    index: usize,
    budget: &Budget,
) -> Result<Polynomial, Interrupted> {
    assert!(
        index < f.degree_in(variable).min(g.degree_in(variable)) as usize,
        "the index is too large"
    );
    Kronecker::new(f, g, variable, index).subresultant(f, g, budget)
}

/// Packs the other variables into one, as powers so far apart that the result can be unpacked.
struct Kronecker {
    variable: usize,
    index: usize,
    degrees: [usize; 2],
    /// Each other variable with the power that it becomes, increasing.
    strides: Vec<(usize, usize)>,
    points: usize,
}

impl Kronecker {
    fn new(f: &Polynomial, g: &Polynomial, variable: usize, index: usize) -> Self {
        let [m, n] = [f, g].map(|p| p.degree_in(variable) as usize);
        let (mut strides, mut points) = (Vec::new(), 1usize);
        for &v in f
            .variables()
            .union(&g.variables())
            .filter(|&&v| v != variable)
        {
            let by_rows =
                (n - index) * f.degree_in(v) as usize + (m - index) * g.degree_in(v) as usize;
            // Bézout's bound, which is lower when the coefficients of high powers have low degrees.
            let weighted =
                (n - index) * f.degree() as usize + (m - index) * g.degree() as usize + index
                    - (m - index) * (n - index);
            strides.push((v, points));
            points = points.saturating_mul(by_rows.min(weighted) + 1);
        }
        Self {
            variable,
            index,
            degrees: [m, n],
            strides,
            points,
        }
    }

    /// The coefficients of the powers of the main variable, modulo a prime, as polynomials in the packed one.
    fn pack(&self, p: &Polynomial, degree: usize, field: PrimeField) -> Vec<Dense> {
        let mut rows = vec![Vec::new(); degree + 1];
        for (m, n) in p.monomials().zip(p.numerators()) {
            let power: usize = self
                .strides
                .iter()
                .map(|&(v, stride)| m.exponent(v) as usize * stride)
                .sum();
            let row = &mut rows[m.exponent(self.variable) as usize];
            row.resize(row.len().max(power + 1), 0);
            row[power] = field.add(row[power], field.residue(n));
        }
        rows.into_iter().map(|row| Dense::new(field, row)).collect()
    }

    /// The coefficients of the subresultant, unless the prime or a point is unlucky.
    fn image(&self, f: &Polynomial, g: &Polynomial, field: PrimeField) -> Option<Vec<Dense>> {
        let (a, b) = (
            self.pack(f, self.degrees[0], field),
            self.pack(g, self.degrees[1], field),
        );
        let (start, longest) = (
            field.random(0, 1)[0],
            a.iter().chain(&b).map(Dense::degree).max()?,
        );
        let (mut values, mut powers, mut defective) =
            (vec![Vec::new(); self.index + 1], vec![1; longest + 1], 0);
        for i in 0..self.points {
            (1..=longest)
                .for_each(|e| powers[e] = field.mul(powers[e - 1], field.add(start, i as u32)));
            let at = |p: &[Dense]| {
                let value = Dense::new(
                    field,
                    p.iter()
                        .map(|c| field.dot(c.coefficients(), &powers))
                        .collect(),
                );
                (value.degree() + 1 == p.len()).then_some(value)
            };
            let found = at(&a)?.subresultant(&at(&b)?, self.index);
            defective += usize::from(found.is_none());
            values
                .iter_mut()
                .enumerate()
                .for_each(|(j, v)| v.push(found.as_ref().map_or(0, |s| s.coefficient(j))));
        }
        // A resultant that is missing is zero. Of a higher subresultant only the lead is then known.
        (self.index == 0 || defective == 0 || defective == self.points).then(|| {
            values
                .iter()
                .map(|v| Dense::interpolate(field, start, v))
                .collect()
        })
    }

    fn subresultant(
        &self,
        f: &Polynomial,
        g: &Polynomial,
        budget: &Budget,
    ) -> Result<Polynomial, Interrupted> {
        let rows = [
            (f, self.degrees[1] - self.index),
            (g, self.degrees[0] - self.index),
        ];
        let length =
            |p: &Polynomial| p.numerators().map(Signed::abs).sum::<Integer>().bits() as usize;
        let count = (rows.iter().map(|(p, rows)| rows * length(p)).sum::<usize>() + 2).div_ceil(30);
        budget.reserve((8 * count * (self.index + 1)).saturating_mul(self.points))?;
        let (mut primes, mut fields, mut images) = (Primes::default(), Vec::new(), Vec::new());
        while fields.len() < count {
            let batch: Vec<_> = primes.by_ref().take(count - fields.len()).collect();
            let image = |field: PrimeField| {
                budget
                    .check()
                    .map(|()| self.image(f, g, field).map(|image| (field, image)))
            };
            for (field, image) in batch
                .into_par_iter()
                .map(image)
                .collect::<Result<Vec<_>, _>>()?
                .into_iter()
                .flatten()
            {
                fields.push(field);
                images.push(image);
            }
        }
        let remainders = Remainders::new(&fields);
        let term = |place: usize| {
            let (power, packed) = (place / self.points, place % self.points);
            let unpack = |(m, rest): (Monomial, usize), &(v, stride): &(usize, usize)| {
                (
                    m.times(&Monomial::power(v, (rest / stride) as u32)),
                    rest % stride,
                )
            };
            let (monomial, _) = self.strides.iter().rev().fold(
                (Monomial::power(self.variable, power as u32), packed),
                unpack,
            );
            Term {
                monomial,
                coefficient: remainders.integer(|i| images[i][power].coefficient(packed)),
            }
        };
        let terms: Vec<_> = (0..self.points * (self.index + 1))
            .into_par_iter()
            .map(term)
            .collect();
        let denominator: Integer = rows
            .iter()
            .map(|(p, rows)| p.denominator().pow(*rows as u32))
            .product();
        Ok(Polynomial::from_numerators(terms, Integer::one())
            .scale(&Rational::new_raw(Integer::one(), denominator)))
    }
}
