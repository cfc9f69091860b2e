//! Square matrices of polynomials: determinants and characteristic polynomials.

use std::ops::Index;

use crate::{Budget, InputError, Interrupted, Polynomial, unlimited};

/// A square matrix of polynomials.
///
/// # Panics
/// Indexing panics past the last row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix {
    rows: Vec<Vec<Polynomial>>,
}

impl Index<usize> for Matrix {
    type Output = [Polynomial];
    fn index(&self, row: usize) -> &[Polynomial] {
        &self.rows[row]
    }
}

impl Matrix {
    /// The matrix with `entry(row, column)` at each place.
    pub fn from_fn(size: usize, mut entry: impl FnMut(usize, usize) -> Polynomial) -> Self {
        Self {
            rows: (0..size)
                .map(|i| (0..size).map(|j| entry(i, j)).collect())
                .collect(),
        }
    }

    /// The Jacobian of `n` polynomials in the first `n` variables.
    pub fn jacobian(polynomials: &[Polynomial]) -> Self {
        Self::from_fn(polynomials.len(), |i, j| polynomials[i].derivative(j))
    }

    /// The number of rows.
    pub fn size(&self) -> usize {
        self.rows.len()
    }

    /// The determinant of the top left `size` × `size` block.
    ///
    /// # Panics
    /// If the block is larger than the matrix. [`leading_minor_within`](Self::leading_minor_within)
    /// does not.
    pub fn leading_minor(&self, size: usize) -> Polynomial {
        unlimited(|budget| self.leading_minor_within(size, budget))
    }

    /// [`leading_minor`](Self::leading_minor) under a budget.
    ///
    /// # Errors
    /// If the budget runs out, or the block is larger than the matrix.
    pub fn leading_minor_within(
        &self,
        size: usize,
        budget: &Budget,
    ) -> Result<Polynomial, Interrupted> {
        let mut block = Vec::new();
        for row in self
            .rows
            .get(..size)
            .ok_or(Interrupted::Input(InputError::Index))?
        {
            budget.spend(row.iter().map(Polynomial::term_count).sum::<usize>() + size)?;
            block.push(row[..size].to_vec());
        }
        bareiss(block, budget)
    }

    /// The determinant, by Bareiss's fraction-free elimination.
    pub fn determinant(&self) -> Polynomial {
        unlimited(|budget| self.determinant_within(budget))
    }

    /// [`determinant`](Self::determinant) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn determinant_within(&self, budget: &Budget) -> Result<Polynomial, Interrupted> {
        self.leading_minor_within(self.size(), budget)
    }

    /// The coefficients of `det(s·I − self)`, from `s^n` down, by Berkowitz's division-free method.
    pub fn characteristic_polynomial(&self) -> Vec<Polynomial> {
        unlimited(|budget| self.characteristic_polynomial_within(budget))
    }

    /// [`characteristic_polynomial`](Self::characteristic_polynomial) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn characteristic_polynomial_within(
        &self,
        budget: &Budget,
    ) -> Result<Vec<Polynomial>, Interrupted> {
        let mut coefficients = vec![Polynomial::one()];
        for k in 0..self.size() {
            let toeplitz = self.toeplitz_column(k, budget)?;
            coefficients = (0..k + 2)
                .map(|i| dot(toeplitz[..=i].iter().rev(), &coefficients, budget))
                .collect::<Result<_, _>>()?;
        }

        debug_assert_eq!(coefficients.len(), self.size() + 1);
        Ok(coefficients)
    }

    /// `1, −a, −r·c, −r·A·c, …`, where `A` is the leading block of size `k`, and the row `r`, the
    /// column `c` and the corner `a` border it.
    fn toeplitz_column(&self, k: usize, budget: &Budget) -> Result<Vec<Polynomial>, Interrupted> {
        let mut column: Vec<_> = self.rows[..k].iter().map(|row| row[k].clone()).collect();
        let mut toeplitz = vec![Polynomial::one(), -&self.rows[k][k]];

        for step in 0..k {
            if step > 0 {
                column = self.rows[..k]
                    .iter()
                    .map(|row| dot(row, &column, budget))
                    .collect::<Result<_, _>>()?;
            }
            toeplitz.push(-dot(&self.rows[k], &column, budget)?);
        }
        Ok(toeplitz)
    }
}

/// The sum of the products of the entries, as far as the shorter list reaches.
fn dot<'a>(
    row: impl IntoIterator<Item = &'a Polynomial>,
    column: &[Polynomial],
    budget: &Budget,
) -> Result<Polynomial, Interrupted> {
    budget.spend(column.len())?;
    let mut sum = Polynomial::zero();
    for (a, b) in row.into_iter().zip(column) {
        if !a.is_zero() && !b.is_zero() {
            sum = sum.add_within(a.multiply_within(b, budget)?, budget)?;
        }
    }
    Ok(sum)
}

fn bareiss(mut rows: Vec<Vec<Polynomial>>, budget: &Budget) -> Result<Polynomial, Interrupted> {
    let size = rows.len();
    let mut previous = Polynomial::one();
    let mut negate = false;

    for k in 0..size {
        let candidates = (k..size).filter(|&i| !rows[i][k].is_zero());
        let Some(pivot) = candidates.min_by_key(|&i| rows[i][k].term_count()) else {
            return Ok(Polynomial::zero());
        };
        rows.swap(k, pivot);
        negate ^= pivot != k;

        for i in k + 1..size {
            for j in k + 1..size {
                let diagonal = rows[i][j].multiply_within(&rows[k][k], budget)?;
                let crosswise = rows[i][k].multiply_within(&rows[k][j], budget)?;
                let minor = diagonal.add_within(-crosswise, budget)?;
                let quotient = minor.exact_div_within(&previous, budget)?;
                rows[i][j] = quotient.expect("Sylvester's identity");
            }
        }
        previous = std::mem::take(&mut rows[k][k]);
    }
    Ok(if negate { -previous } else { previous })
}
