//! Sparse square matrices of doubles: linear systems by Gaussian elimination, and the real parts of
//! eigenvalues. The work follows the nonzero entries, so a chain of a thousand states is cheap.

use blowup_poly::{Budget, Interrupted};
use nalgebra::DMatrix;

use crate::equilibria::eigenvalues;

/// The QR iteration cannot be interrupted. On a block of this size it takes a fraction of a second.
const MAX_DENSE_BLOCK: usize = 160;

#[derive(Clone, Copy, Debug)]
struct Entry {
    column: usize,
    value: f64,
}

/// A square matrix. Each row lists its entries by increasing column.
#[derive(Clone, Debug)]
pub(crate) struct SparseMatrix {
    rows: Vec<Vec<Entry>>,
}

impl SparseMatrix {
    pub(crate) fn zero(size: usize) -> Self {
        Self {
            rows: vec![Vec::new(); size],
        }
    }

    /// Adds to one entry.
    pub(crate) fn add(&mut self, row: usize, column: usize, value: f64) {
        if value == 0.0 {
            return;
        }
        let entries = &mut self.rows[row];
        match entries.binary_search_by_key(&column, |entry| entry.column) {
            Ok(place) => entries[place].value += value,
            Err(place) => entries.insert(place, Entry { column, value }),
        }
    }

    pub(crate) fn diagonal(&self, row: usize) -> f64 {
        let entry = self.rows[row].iter().find(|entry| entry.column == row);
        entry.map_or(0.0, |entry| entry.value)
    }

    /// Factors the matrix with partial pivoting. `None` if it is singular.
    pub(crate) fn factor(self, budget: &Budget) -> Result<Option<Factors>, Interrupted> {
        let mut rows = self.rows;
        let mut starting_at = vec![Vec::new(); rows.len()];
        for (row, entries) in rows.iter().enumerate() {
            if let Some(first) = entries.first() {
                starting_at[first.column].push(row);
            }
        }

        let mut pivots = Vec::with_capacity(rows.len());
        let mut subtractions = Vec::new();
        for column in 0..rows.len() {
            budget.check()?;
            let candidates = std::mem::take(&mut starting_at[column]);
            let size = |row: &usize| rows[*row][0].value.abs();
            let largest = candidates.iter().max_by(|a, b| size(a).total_cmp(&size(b)));
            let Some(&pivot) = largest.filter(|row| size(row) > 0.0) else {
                return Ok(None);
            };

            for row in candidates.into_iter().filter(|&row| row != pivot) {
                let factor = rows[row][0].value / rows[pivot][0].value;
                rows[row] = subtract(&rows[row][1..], factor, &rows[pivot][1..]);
                subtractions.push(Subtraction { row, pivot, factor });
                if let Some(first) = rows[row].first() {
                    starting_at[first.column].push(row);
                }
            }
            pivots.push(pivot);
        }

        Ok(Some(Factors {
            rows,
            pivots,
            subtractions,
        }))
    }

    /// The real parts of the eigenvalues of the block on these rows and columns, from the greatest
    /// down. `None` if too large a part of it is coupled, or the QR iteration does not settle.
    pub(crate) fn real_parts(&self, block: &[usize]) -> Option<Vec<f64>> {
        let core = self.coupled_core(block);
        if core.len() > MAX_DENSE_BLOCK {
            return None;
        }

        let mut dense = DMatrix::zeros(core.len(), core.len());
        for (i, &row) in core.iter().enumerate() {
            for entry in &self.rows[row] {
                if let Ok(j) = core.binary_search(&entry.column) {
                    dense[(i, j)] = entry.value;
                }
            }
        }
        // Without this a badly scaled state would drown the small eigenvalues in rounding.
        if !dense.is_empty() && dense.iter().all(|x: &f64| x.abs() < 1e150) {
            nalgebra::linalg::balancing::balance_parlett_reinsch(&mut dense);
        }

        let mut parts: Vec<f64> = eigenvalues(dense)?.iter().map(|value| value.re).collect();
        let triangular = block.iter().filter(|row| core.binary_search(row).is_err());
        parts.extend(triangular.map(|&row| self.diagonal(row)));
        parts.sort_by(|a, b| b.total_cmp(a));
        parts.iter().all(|x| x.is_finite()).then_some(parts)
    }

    /// What is left of a block when every index whose row or column is empty off the diagonal has
    /// been removed. The eigenvalue of such an index is its diagonal entry.
    fn coupled_core(&self, block: &[usize]) -> Vec<usize> {
        debug_assert!(block.is_sorted());
        let mut core = block.to_vec();
        loop {
            let mut reads = vec![false; self.rows.len()];
            let mut is_read = vec![false; self.rows.len()];
            for &row in &core {
                for entry in &self.rows[row] {
                    if entry.column != row && core.binary_search(&entry.column).is_ok() {
                        reads[row] = true;
                        is_read[entry.column] = true;
                    }
                }
            }

            let before = core.len();
            core.retain(|&index| reads[index] && is_read[index]);
            if core.len() == before {
                return core;
            }
        }
    }
}

/// `row − factor · other`.
fn subtract(row: &[Entry], factor: f64, other: &[Entry]) -> Vec<Entry> {
    let mut difference = Vec::with_capacity(row.len().max(other.len()));
    let mut rest = row.iter().copied().peekable();
    for &Entry { column, value } in other {
        while let Some(earlier) = rest.next_if(|entry| entry.column < column) {
            difference.push(earlier);
        }
        let own = rest.next_if(|entry| entry.column == column);
        let value = own.map_or(0.0, |entry| entry.value) - factor * value;
        difference.push(Entry { column, value });
    }
    difference.extend(rest);
    difference
}

struct Subtraction {
    row: usize,
    pivot: usize,
    factor: f64,
}

/// A matrix in triangular form, with the row operations that led there.
pub(crate) struct Factors {
    rows: Vec<Vec<Entry>>,
    /// The row that starts in each column.
    pivots: Vec<usize>,
    subtractions: Vec<Subtraction>,
}

impl Factors {
    /// Solves the system with this right-hand side, which is used up.
    pub(crate) fn solve(&self, right: &mut [f64], solution: &mut [f64]) {
        for &Subtraction { row, pivot, factor } in &self.subtractions {
            right[row] -= factor * right[pivot];
        }
        for (column, &pivot) in self.pivots.iter().enumerate().rev() {
            let entries = &self.rows[pivot];
            let known = entries[1..].iter().map(|e| e.value * solution[e.column]);
            solution[column] = (right[pivot] - known.sum::<f64>()) / entries[0].value;
        }
    }
}
