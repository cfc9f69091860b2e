//! Dense square matrices over a prime field.

use blowup_poly::modular::{Dense, PrimeField};
use blowup_poly::{Budget, Interrupted};

/// With so few rows left, scaling them all is cheaper than inverting a pivot.
const INVERSION_FREE: usize = 7;

#[derive(Clone)]
pub(crate) struct Square {
    field: PrimeField,
    size: usize,
    /// Row by row.
    entries: Vec<u32>,
}

impl Square {
    pub(crate) fn zero(
        field: PrimeField,
        size: usize,
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        budget.admit_table(size.saturating_mul(size).saturating_mul(size_of::<u32>()))?;
        Ok(Self {
            field,
            size,
            entries: vec![0; size * size],
        })
    }

    pub(crate) fn row(&self, i: usize) -> &[u32] {
        &self.entries[i * self.size..][..self.size]
    }

    /// The rows before row `i`, end to end, and that row.
    pub(crate) fn split_at_row(&mut self, i: usize) -> (&[u32], &mut [u32]) {
        let (before, rest) = self.entries.split_at_mut(i * self.size);
        (before, &mut rest[..self.size])
    }

    /// The submatrix in these rows and the same columns.
    pub(crate) fn principal(&self, places: &[usize], budget: &Budget) -> Result<Self, Interrupted> {
        let mut entries = Vec::with_capacity(places.len().pow(2));
        for &i in places {
            budget.spend(places.len())?;
            entries.extend(places.iter().map(|&j| self.row(i)[j]));
        }
        Ok(Self {
            field: self.field,
            size: places.len(),
            entries,
        })
    }

    /// Swaps into row `k` the first row from there on with an entry in `column`, and returns which that was.
    fn raise_pivot(&mut self, k: usize, column: usize) -> Option<usize> {
        let pivot = (k..self.size).find(|&i| self.entries[i * self.size + column] != 0)?;
        if pivot != k {
            let (above, below) = self.entries.split_at_mut(pivot * self.size);
            above[k * self.size..][..self.size].swap_with_slice(&mut below[..self.size]);
        }
        Some(pivot)
    }

    /// The determinant, by elimination.
    pub(crate) fn determinant(mut self, budget: &Budget) -> Result<u32, Interrupted> {
        let field = self.field;
        let n = self.size;
        let mut numerator = 1;
        let mut denominator = 1;

        for k in 0..n {
            budget.spend((n - k).pow(2))?;
            let Some(pivot) = self.raise_pivot(k, k) else {
                return Ok(0);
            };
            let (above, below) = self.entries.split_at_mut((k + 1) * n);
            let top = &above[k * n..];
            numerator = field.mul(
                if pivot == k {
                    numerator
                } else {
                    field.neg(numerator)
                },
                top[k],
            );
            let mut inverse = None;
            for row in below.chunks_exact_mut(n).filter(|row| row[k] != 0) {
                let factor = field.neg(row[k]);
                if n - k <= INVERSION_FREE {
                    denominator = field.mul(denominator, top[k]);
                    for (entry, &t) in row[k + 1..].iter_mut().zip(&top[k + 1..]) {
                        *entry = field.sum_of_products([*entry, top[k]], [factor, t]);
                    }
                } else {
                    let inverse = *inverse.get_or_insert_with(|| field.inverse(top[k]));
                    field.add_multiple(&mut row[k..], field.mul(factor, inverse), &top[k..]);
                }
            }
        }
        Ok(field.mul(numerator, field.inverse(denominator)))
    }

    /// `det(t·I − self)`, through the Hessenberg form.
    pub(crate) fn characteristic_polynomial(
        mut self,
        budget: &Budget,
    ) -> Result<Dense, Interrupted> {
        self.reduce_to_hessenberg(budget)?;
        self.hessenberg_polynomial(budget)
    }

    /// Clears the entries below the subdiagonal, by a similarity.
    fn reduce_to_hessenberg(&mut self, budget: &Budget) -> Result<(), Interrupted> {
        let field = self.field;
        let n = self.size;
        let mut factors = Vec::with_capacity(n);

        for k in 1..n.saturating_sub(1) {
            budget.spend(n * n)?;
            let Some(pivot) = self.raise_pivot(k, k - 1) else {
                continue;
            };
            self.entries
                .chunks_exact_mut(n)
                .for_each(|row| row.swap(k, pivot));
            let (above, below) = self.entries.split_at_mut((k + 1) * n);
            let inverse = field.inverse(above[k * n + k - 1]);
            factors.clear();
            for row in below.chunks_exact_mut(n) {
                let factor = field.mul(row[k - 1], inverse);
                field.add_multiple(row, field.neg(factor), &above[k * n..]);
                factors.push(factor);
            }
            for row in self.entries.chunks_exact_mut(n) {
                row[k] = field.add(row[k], field.dot(&row[k + 1..], &factors));
            }
        }
        Ok(())
    }

    fn hessenberg_polynomial(&self, budget: &Budget) -> Result<Dense, Interrupted> {
        let field = self.field;
        let n = self.size;
        // Row k holds the polynomial of the leading minor of size k.
        let mut minors = Self::zero(field, n + 1, budget)?;
        minors.entries[0] = 1;
        for k in 0..n {
            budget.spend(k * k)?;
            let (before, next) = minors.split_at_row(k + 1);
            let mut chain = 1;
            next[1..].copy_from_slice(&before[k * (n + 1)..][..n]);
            for i in (0..=k).rev() {
                let factor = field.neg(field.mul(chain, self.row(i)[k]));
                field.add_multiple(
                    next,
                    factor,
                    &before[i * (n + 1)..][..(i + 1).max(8).min(n + 1)],
                );
                chain = if i == 0 {
                    0
                } else {
                    field.mul(chain, self.row(i)[i - 1])
                };
            }
        }
        debug_assert_eq!(minors.row(n)[n], 1, "it is monic");
        Ok(Dense::new(field, minors.row(n).to_vec()))
    }
}
