//! The resultant of `n` forms in `n` variables, as Macaulay's quotient of two determinants.

use std::collections::HashMap;

use blowup_poly::modular::{
    Dense, Line, PrimeField, Primes, WITNESS_PRIMES, interpolate_from_lines,
};
use blowup_poly::{Budget, InputError, Interrupted, Monomial, Polynomial};

use crate::error::lucky;
use crate::sampler::restrict_all;
use crate::square::Square;

struct Macaulay {
    /// For each form, its coefficients as polynomials in the parameters, which are numbered from zero.
    coefficients: Vec<Vec<Polynomial>>,
    /// For each row, its form and the column of each of that form's terms.
    rows: Vec<(usize, Vec<usize>)>,
    /// The rows and columns of the extraneous minor.
    minor: Vec<usize>,
    /// A bound on the resultant's degree in the parameters.
    degree: usize,
}

/// The number of rows of Macaulay's matrix for `n` forms in the first `n` variables. It can be too large for an integer.
pub fn macaulay_size(forms: &[Polynomial]) -> f64 {
    let n = forms.len();
    let degree = |f: &Polynomial| {
        f.monomials()
            .next()
            .map_or(1, |m| m.retain(|v| v < n).degree())
    };
    let critical = 1.0
        + forms
            .iter()
            .map(|f| f64::from(degree(f)) - 1.0)
            .sum::<f64>();
    (1..n).fold(1.0, |size, i| size * (critical + i as f64) / i as f64)
}

impl Macaulay {
    fn new(forms: &[Polynomial], budget: &Budget) -> Result<Self, Interrupted> {
        let n = forms.len();
        let split: Vec<_> = forms.iter().map(|f| f.split(|v| v < n)).collect();
        let degrees: Vec<u32> = split
            .iter()
            .map(|terms| terms.keys().next().map_or(1, Monomial::degree))
            .collect();
        let homogeneous = split
            .iter()
            .zip(&degrees)
            .all(|(terms, &d)| d > 0 && terms.keys().all(|m| m.degree() == d));
        if forms.is_empty() || !homogeneous {
            return Err(Interrupted::Input(InputError::NotHomogeneous));
        }

        let critical = degrees.iter().map(|&d| u64::from(d) - 1).sum::<u64>() + 1;
        let critical = u32::try_from(critical).map_err(|_| Interrupted::Degree)?;
        budget.admit_table((8.0 * macaulay_size(forms).powi(2)) as usize)?;
        let monomials = Monomial::all_of_degree_within(n, critical, budget)?;
        let columns: HashMap<&Monomial, usize> = monomials.iter().zip(0..).collect();
        let (mut rows, mut minor) = (Vec::new(), Vec::new());
        for (column, m) in monomials.iter().enumerate() {
            budget.spend(64 * n)?;
            let mut shifts =
                (0..n).filter_map(|i| Some((i, m.over(&Monomial::power(i, degrees[i]))?)));
            let (form, shift) = shifts
                .next()
                .expect("some power divides a monomial of the critical degree");
            minor.extend(shifts.next().map(|_| column));
            rows.push((
                form,
                split[form]
                    .keys()
                    .map(|m| columns[&m.times(&shift)])
                    .collect(),
            ));
        }
        let coefficients: Vec<Vec<_>> = split
            .iter()
            .map(|terms| terms.values().map(|c| c.rename(|v| v - n)).collect())
            .collect();
        let bezout: usize = degrees.iter().map(|&d| d as usize).product();
        let highest = |form: &Vec<Polynomial>| {
            form.iter().map(Polynomial::degree).max().unwrap_or(0) as usize
        };
        let degree = coefficients
            .iter()
            .zip(&degrees)
            .map(|(form, &d)| bezout / d as usize * highest(form))
            .sum();
        Ok(Self {
            coefficients,
            rows,
            minor,
            degree,
        })
    }

    /// The resultant at the place `t` of a line, to which the forms are restricted.
    fn value(
        &self,
        field: PrimeField,
        forms: &[Vec<Dense>],
        t: u32,
        budget: &Budget,
    ) -> Result<u32, Interrupted> {
        let values: Vec<Vec<u32>> = forms
            .iter()
            .map(|form| form.iter().map(|c| c.evaluate(t)).collect())
            .collect();
        let mut matrix = Square::zero(field, self.rows.len(), budget)?;
        for (i, (form, columns)) in self.rows.iter().enumerate() {
            budget.spend(16 * columns.len())?;
            let (_, row) = matrix.split_at_row(i);
            for (&column, &value) in columns.iter().zip(&values[*form]) {
                row[column] = value;
            }
        }

        let extraneous = matrix.principal(&self.minor, budget)?.determinant(budget)?;
        if extraneous == 0 {
            // Canny's generalised characteristic polynomial: the quotient is taken before the
            // perturbation vanishes.
            let minor = matrix.principal(&self.minor, budget)?;
            let extraneous = minor.characteristic_polynomial(budget)?;
            let whole = matrix.characteristic_polynomial(budget)?;
            return Ok(whole.quotient_within(&extraneous, budget)?.coefficient(0));
        }

        let value = field.mul(matrix.determinant(budget)?, field.inverse(extraneous));
        if (self.rows.len() - self.minor.len()) % 2 == 1 {
            Ok(field.neg(value))
        } else {
            Ok(value)
        }
    }
}

fn parameter_count(forms: &[Polynomial]) -> usize {
    forms
        .iter()
        .map(Polynomial::variable_bound)
        .max()
        .unwrap_or(0)
        .saturating_sub(forms.len())
        .max(1)
}

/// The square-free part of the resultant of `n` forms in the first `n` variables. It is a primitive
/// polynomial in the later variables, and vanishes just where the forms have a common nonzero root.
///
/// # Errors
/// Unless there is a form, and each is zero or homogeneous of positive degree in the first `n`
/// variables. Or if the budget runs out.
pub fn multivariate_resultant(
    forms: &[Polynomial],
    budget: &Budget,
) -> Result<Polynomial, Interrupted> {
    let macaulay = Macaulay::new(forms, budget)?;
    let resultant = interpolate_from_lines(parameter_count(forms), budget, &|line| {
        let Some(restricted) = lucky(restrict_all(line, &macaulay.coefficients, budget))? else {
            return Ok(None);
        };
        let degree = u32::try_from(macaulay.degree).map_err(|_| Interrupted::Degree)?;
        let values: Vec<u32> = (0..=degree)
            .map(|t| macaulay.value(line.field(), &restricted, t, budget))
            .collect::<Result<_, _>>()?;

        let on_line = Dense::interpolate_within(line.field(), 0, &values, budget)?;
        on_line.squarefree_part_within(budget).map(Some)
    })?;
    Ok(resultant.rename(|v| v + forms.len()))
}

/// Whether the [`multivariate_resultant`] is the zero polynomial, judged at four random points.
/// The answer `false` is proved.
///
/// # Errors
/// As [`multivariate_resultant`].
pub fn resultant_vanishes(forms: &[Polynomial], budget: &Budget) -> Result<bool, Interrupted> {
    let macaulay = Macaulay::new(forms, budget)?;
    let mut primes = Primes::default();
    let mut zeros = 0;

    while zeros < WITNESS_PRIMES {
        let line = Line::random(primes.draw(), parameter_count(forms), 0);
        let Some(restricted) = lucky(restrict_all(&line, &macaulay.coefficients, budget))? else {
            continue;
        };
        if macaulay.value(line.field(), &restricted, 0, budget)? != 0 {
            return Ok(false);
        }
        zeros += 1;
    }
    Ok(true)
}
