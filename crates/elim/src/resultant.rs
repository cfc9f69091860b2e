//! Resultants, subresultants and discriminants in one variable.
//!
//! They are evaluated at points modulo primes, interpolated and lifted. The numbers of points and
//! primes come from degree bounds and Hadamard's inequality, so the results are proved.

use blowup_poly::modular::{Dense, Fibration, Fibre, PrimeField, Primes, Remainders};
use blowup_poly::{
    Budget, InputError, Integer, Interrupted, Matrix, Monomial, Polynomial, Rational, Term,
    Univariate,
};
use num_traits::{One, Signed};
use rayon::prelude::*;

use crate::error::{Halt, lucky};

/// With more points than this for several other variables, the Sylvester determinant is cheaper.
const MAX_KRONECKER_POINTS: usize = 4000;
/// Sylvester matrices this small are cheaper to expand than to evaluate.
const SMALL_SYLVESTER: usize = 3;
/// So many primes are drawn at a time.
const BATCH: usize = 256;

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
///
/// # Errors
/// If the budget runs out.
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
    if m == 0 {
        return f.pow_within(n as u32, budget);
    }
    if n == 0 {
        return g.pow_within(m as u32, budget);
    }

    let layout = Kronecker::new(f, g, variable, 0);
    if m + n > SMALL_SYLVESTER
        && (layout.strides.len() <= 1 || layout.points <= MAX_KRONECKER_POINTS)
    {
        return layout.subresultant(f, g, budget);
    }

    let entries = (m + n).saturating_mul(m + n);
    budget.admit_table(entries.saturating_mul(size_of::<Polynomial>()))?;
    let (a, b) = (f.coefficients_in(variable), g.coefficients_in(variable));
    let entry = |row: usize, column: usize| {
        // Once the budget is out, the rest is left empty, and the check below reports why.
        if budget.spend(0).is_err() {
            return Polynomial::zero();
        }
        let (coefficients, end) = if row < n { (&a, row + m) } else { (&b, row) };
        end.checked_sub(column)
            .and_then(|power| coefficients.get(power))
            .cloned()
            .unwrap_or_default()
    };
    let sylvester = Matrix::from_fn(m + n, entry);
    budget.check()?;
    sylvester.determinant_within(budget)
}

/// The discriminant of `f` with respect to `variable`; 1 if its degree there is below 2.
///
/// # Errors
/// If the budget runs out.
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
        .exact_div_within(&f.coefficients_in(variable)[degree], budget)?
        .expect("the lead divides the resultant");
    Ok(if degree % 4 < 2 { quotient } else { -quotient })
}

/// The subresultant of this index, or zero if its degree in `variable` is less than the index.
///
/// Where the leading coefficient of `f` does not vanish, the first subresultant whose own leading
/// coefficient does not vanish is the gcd of `f` and `g`.
///
/// # Errors
/// If the index is not less than both degrees, or the budget runs out.
pub fn subresultant(
    f: &Polynomial,
    g: &Polynomial,
    variable: usize,
    index: usize,
    budget: &Budget,
) -> Result<Polynomial, Interrupted> {
    if index >= f.degree_in(variable).min(g.degree_in(variable)) as usize {
        return Err(Interrupted::Input(InputError::Index));
    }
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
            let f_rows = (n - index) as u128;
            let g_rows = (m - index) as u128;
            let by_rows = f_rows * u128::from(f.degree_in(v)) + g_rows * u128::from(g.degree_in(v));
            // Bézout's bound, which is lower when the coefficients of high powers have low degrees.
            let weighted =
                f_rows * u128::from(f.degree()) + g_rows * u128::from(g.degree()) + index as u128
                    - f_rows * g_rows;

            strides.push((v, points));
            let length = usize::try_from(by_rows.min(weighted) + 1).unwrap_or(usize::MAX);
            points = points.saturating_mul(length);
        }
        Self {
            variable,
            index,
            degrees: [m, n],
            strides,
            points,
        }
    }

    /// The coefficients of the powers of the main variable, as polynomials in the packed one.
    fn pack(&self, p: &Polynomial, degree: usize) -> Vec<Univariate> {
        let mut rows = vec![Vec::new(); degree + 1];
        for (m, n) in p.monomials().zip(p.numerators()) {
            let power: usize = self
                .strides
                .iter()
                .map(|&(v, stride)| m.exponent(v) as usize * stride)
                .sum();
            let row = &mut rows[m.exponent(self.variable) as usize];
            row.resize(row.len().max(power + 1), Integer::ZERO);
            row[power] += n;
        }
        rows.into_iter().map(Univariate::from_iter).collect()
    }

    /// The coefficients of the subresultant, unless the prime or a point is unlucky.
    fn image(
        &self,
        packed: &[Vec<Univariate>; 2],
        field: PrimeField,
        budget: &Budget,
    ) -> Result<Vec<Dense>, Halt> {
        budget.check()?;
        let reduced =
            |rows: &[Univariate]| Vec::from_iter(rows.iter().map(|row| row.reduce(field)));
        let fibration = Fibration {
            first: &reduced(&packed[0]),
            second: &reduced(&packed[1]),
            index: self.index,
        };
        let start = field.random(0, 1)[0];
        let points: Vec<u32> = (0..self.points)
            .map(|i| field.add(start, i as u32))
            .collect();

        let mut values = vec![vec![0; self.points]; self.index + 1];
        let mut defective = 0;
        for (point, fibre) in fibration.at(&points, budget)?.into_iter().enumerate() {
            match fibre {
                Fibre::LeadVanishes => return Err(Halt::Unlucky),
                Fibre::Defective => defective += 1,
                Fibre::Regular(found) => {
                    for (values, &coefficient) in values.iter_mut().zip(found.coefficients()) {
                        values[point] = coefficient;
                    }
                }
            }
        }

        // A resultant that is missing is zero. Of a higher subresultant only the lead is then known.
        if self.index > 0 && defective > 0 && defective < self.points {
            return Err(Halt::Unlucky);
        }
        let interpolate =
            |values: &Vec<u32>| Dense::interpolate_within(field, start, values, budget);
        Ok(values.iter().map(interpolate).collect::<Result<_, _>>()?)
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
        let bits = rows.iter().map(|(p, rows)| rows * length(p)).sum::<usize>() + 2;
        let count = bits.div_ceil(30);
        let coefficients = self.points.saturating_mul(self.index + 1);
        budget.admit_table(coefficients.saturating_mul(8 * count))?;
        budget.admit_table(self.degrees.iter().sum::<usize>() * size_of::<Dense>())?;

        let packed = [self.pack(f, self.degrees[0]), self.pack(g, self.degrees[1])];
        let mut primes = Primes::default();
        let mut fields = Vec::new();
        let mut images = Vec::new();
        let mut modulus = Integer::one();
        while modulus.bits() as usize <= bits {
            let missing = (bits + 1 - modulus.bits() as usize).div_ceil(31);
            let batch: Vec<_> = primes.by_ref().take(BATCH.min(missing)).collect();
            let found: Vec<_> = batch
                .par_iter()
                .map(|&field| lucky(self.image(&packed, field, budget)))
                .collect::<Result<_, _>>()?;

            for (field, image) in batch.into_iter().zip(found) {
                if let Some(image) = image {
                    modulus *= field.prime();
                    fields.push(field);
                    images.push(image);
                }
            }
        }

        let remainders = Remainders::new_within(&fields, budget)?;
        let term = |place: usize| -> Result<_, Interrupted> {
            budget.spend(count * count)?;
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
            Ok(Term {
                monomial,
                coefficient: remainders.integer(|i| images[i][power].coefficient(packed)),
            })
        };
        let terms: Vec<_> = (0..coefficients)
            .into_par_iter()
            .map(term)
            .collect::<Result<_, _>>()?;

        let mut subresultant = Polynomial::from_numerators(terms, Integer::one());
        for (p, rows) in rows {
            let reciprocal = Rational::new_raw(Integer::one(), p.denominator().clone());
            let scale = Polynomial::from(reciprocal).pow_within(rows as u32, budget)?;
            subresultant = subresultant.multiply_within(&scale, budget)?;
        }
        Ok(subresultant)
    }
}
