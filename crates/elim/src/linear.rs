//! Linear systems over Q, by Bareiss's fraction-free elimination.

use blowup_poly::{Budget, Integer, Polynomial, Rational, ratio};
use num_traits::{One, Zero};

use crate::Error;

/// The solution of equations of degree at most 1, or `None` if they contradict one another.
pub(crate) fn solve_linear(
    system: &[Polynomial],
    variables: usize,
    budget: &Budget,
) -> Result<Option<Vec<Rational>>, Error> {
    debug_assert!(system.iter().all(|p| p.degree() <= 1));
    if system.is_empty() && variables > 0 {
        return Err(Error::Continuum);
    }
    let entries = system.len().saturating_mul(variables);
    budget.admit_table(entries.saturating_mul(size_of::<Integer>()))?;

    let row = |p: &Polynomial| {
        let mut row = vec![Integer::zero(); variables + 1];
        for (m, n) in p.monomials().zip(p.numerators()) {
            row[m
                .powers()
                .first()
                .map_or(variables, |power| power.variable())] = n.clone();
        }
        row
    };
    let mut rows: Vec<_> = system.iter().map(row).collect();
    let (mut rank, mut previous) = (0, Integer::one());
    for column in 0..variables {
        let Some(pivot) = (rank..rows.len()).find(|&i| !rows[i][column].is_zero()) else {
            continue;
        };
        rows.swap(rank, pivot);
        let (above, below) = rows.split_at_mut(rank + 1);
        for row in below {
            for j in (column + 1..=variables).rev() {
                budget.spend_on_product(row[j].bits().max(previous.bits()), previous.bits())?;
                row[j] =
                    (&row[j] * &above[rank][column] - &row[column] * &above[rank][j]) / &previous;
            }
        }
        previous = rows[rank][column].clone();
        rank += 1;
    }
    if rows[rank..].iter().any(|row| !row[variables].is_zero()) {
        return Ok(None);
    }
    if rank < variables {
        return Err(Error::Continuum);
    }
    // By Cramer's rule, the solution times the last pivot is integral.
    let mut scaled = vec![Integer::zero(); variables];
    for i in (0..variables).rev() {
        budget.spend_on_product(previous.bits() * variables as u64, previous.bits())?;
        let known: Integer = (i + 1..variables).map(|j| &rows[i][j] * &scaled[j]).sum();
        scaled[i] = -(&rows[i][variables] * &previous + known) / &rows[i][i];
    }

    let mut solution = Vec::with_capacity(variables);
    for numerator in scaled {
        budget.spend_on_product(numerator.bits(), previous.bits())?;
        solution.push(ratio(&numerator, &previous));
    }
    Ok(Some(solution))
}
