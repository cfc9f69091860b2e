//! The resultant of `n` forms in `n` variables, as Macaulay's quotient of two determinants.

use std::collections::HashMap;

use blowup_poly::modular::{Dense, Line, PrimeField, Primes, interpolate_from_lines};
use blowup_poly::{Budget, Interrupted, Monomial, Polynomial};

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
        assert!(
            homogeneous,
            "each form is homogeneous of positive degree in the first variables"
        );
        let critical = degrees.iter().map(|d| d - 1).sum::<u32>() + 1;
        budget.reserve((8.0 * macaulay_size(forms).powi(2)) as usize)?;
        let monomials = Monomial::all_of_degree(n, critical);
        let columns: HashMap<&Monomial, usize> = monomials.iter().zip(0..).collect();
        let (mut rows, mut minor) = (Vec::new(), Vec::new());
        for (column, m) in monomials.iter().enumerate() {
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

    fn restrict(&self, line: &Line) -> Option<Vec<Vec<Dense>>> {
        self.coefficients
            .iter()
            .map(|form| form.iter().map(|c| line.restrict(c)).collect())
            .collect()
    }

    fn value(&self, field: PrimeField, forms: &[Vec<Dense>], t: u32) -> u32 {
        let values: Vec<Vec<u32>> = forms
            .iter()
            .map(|form| form.iter().map(|c| c.evaluate(t)).collect())
            .collect();
        let mut matrix = Square::zero(field, self.rows.len());
        for (i, (form, columns)) in self.rows.iter().enumerate() {
            let (_, row) = matrix.split_at_row(i);
            columns
                .iter()
                .zip(&values[*form])
                .for_each(|(&column, &value)| row[column] = value);
        }
        match matrix.principal(&self.minor).determinant() {
            // Canny's generalised characteristic polynomial: the quotient is taken before the perturbation vanishes.
            0 => {
                let extraneous = matrix.principal(&self.minor).characteristic_polynomial();
                matrix
                    .characteristic_polynomial()
                    .quotient(&extraneous)
                    .coefficient(0)
            }
            extraneous => {
                let value = field.mul(matrix.determinant(), field.inverse(extraneous));
                if (self.rows.len() - self.minor.len()) % 2 == 1 {
                    field.neg(value)
                } else {
                    value
                }
            }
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
/// # Panics
/// Unless each form is zero, or homogeneous of positive degree in the first `n` variables.
pub fn multivariate_resultant(
    forms: &[Polynomial],
    budget: &Budget,
) -> Result<Polynomial, Interrupted> {
    let macaulay = Macaulay::new(forms, budget)?;
    let resultant = interpolate_from_lines(parameter_count(forms), budget, &|line| {
        let Some(restricted) = macaulay.restrict(line) else {
            return Ok(None);
        };
        let value = |t| {
            budget
                .check()
                .map(|()| macaulay.value(line.field(), &restricted, t))
        };
        let values = (0..=macaulay.degree as u32)
            .map(value)
            .collect::<Result<Vec<_>, _>>()?;
        Ok(Some(
            Dense::interpolate(line.field(), 0, &values).squarefree_part(),
        ))
    })?;
    Ok(resultant.rename(|v| v + forms.len()))
}

/// Whether the [`multivariate_resultant`] is the zero polynomial, judged at four random points.
/// The answer `false` is proved.
pub fn resultant_vanishes(forms: &[Polynomial], budget: &Budget) -> Result<bool, Interrupted> {
    let macaulay = Macaulay::new(forms, budget)?;
    let value = |field| {
        Some(macaulay.value(
            field,
            &macaulay.restrict(&Line::random(field, parameter_count(forms), 0))?,
            0,
        ))
    };
    Ok(Primes::default()
        .filter_map(value)
        .take(blowup_poly::modular::WITNESS_PRIMES)
        .all(|value| value == 0))
}
