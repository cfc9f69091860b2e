//! Square matrices of polynomials: determinants and characteristic polynomials.

use std::ops::Index;

use crate::Polynomial;

/// A square matrix of polynomials.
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
    pub fn leading_minor(&self, size: usize) -> Polynomial {
        Self::from_fn(size, |i, j| self.rows[i][j].clone()).determinant()
    }

    /// The determinant, by Bareiss's fraction-free elimination.
    pub fn determinant(&self) -> Polynomial {
        let mut a = self.rows.clone();
        let (mut previous, mut negate) = (Polynomial::one(), false);
        for k in 0..a.len() {
            let candidates = (k..a.len()).filter(|&i| !a[i][k].is_zero());
            let Some(pivot) = candidates.min_by_key(|&i| a[i][k].term_count()) else {
                return Polynomial::zero();
            };
            a.swap(k, pivot);
            negate ^= pivot != k;
            for i in k + 1..a.len() {
                for j in k + 1..a.len() {
                    let minor = &a[i][j] * &a[k][k] - &a[i][k] * &a[k][j];
                    a[i][j] = minor.exact_div(&previous).expect("Sylvester's identity");
                }
            }
            previous = a[k][k].clone();
        }
        if negate { -previous } else { previous }
    }

    /// The coefficients of `det(s·I − self)`, from `s^n` down, by Berkowitz's division-free method.
    pub fn characteristic_polynomial(&self) -> Vec<Polynomial> {
        let mut result = vec![Polynomial::one()];
        for k in 0..self.size() {
            let dot = |i: usize, v: &[Polynomial]| {
                (0..k).map(|j| &self.rows[i][j] * &v[j]).sum::<Polynomial>()
            };
            let mut column: Vec<_> = (0..k).map(|i| self.rows[i][k].clone()).collect();
            let mut toeplitz = vec![Polynomial::one(), -&self.rows[k][k]];
            for step in 0..k {
                if step > 0 {
                    column = (0..k).map(|i| dot(i, &column)).collect();
                }
                toeplitz.push(-dot(k, &column));
            }
            result = (0..k + 2)
                .map(|i| (0..=i.min(k)).map(|j| &toeplitz[i - j] * &result[j]).sum())
                .collect();
        }
        result
    }
}
