//! Dense matrices of intervals.

use std::ops::{Index, IndexMut};

use blowup_poly::Interval;
use nalgebra::DMatrix;

/// A set of matrices, entry by entry.
#[derive(Clone, Debug)]
pub(super) struct IntervalMatrix {
    rows: usize,
    columns: usize,
    entries: Vec<Interval>,
}

/// The scalar product.
pub(super) fn dot(a: &[Interval], b: &[Interval]) -> Interval {
    Interval::sum_of_products(a.iter().copied().zip(b.iter().copied()))
}

/// The scalar product in floating point.
pub(super) fn scalar_product(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The intervals that hold just these numbers.
pub(super) fn thin(point: &[f64]) -> Vec<Interval> {
    point.iter().map(|&x| x.into()).collect()
}

pub(super) fn midpoints(intervals: &[Interval]) -> Vec<f64> {
    intervals.iter().map(|x| x.midpoint()).collect()
}

/// The greatest of some bounds, and at least zero. One that is not a number counts as infinite.
pub(super) fn greatest(bounds: impl IntoIterator<Item = f64>) -> f64 {
    bounds.into_iter().fold(0.0, crate::integrator::worse)
}

/// An upper bound of the sum of the absolute values.
pub(super) fn absolute_sum(entries: &[Interval]) -> f64 {
    let sizes = entries.iter().map(|x| Interval::from(x.magnitude()));
    sizes.sum::<Interval>().high()
}

impl IntervalMatrix {
    pub(super) fn from_fn(
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> Interval,
    ) -> Self {
        let entries = (0..rows * columns).map(|place| entry(place / columns, place % columns));
        Self {
            rows,
            columns,
            entries: entries.collect(),
        }
    }

    pub(super) fn zero(rows: usize, columns: usize) -> Self {
        Self::from_fn(rows, columns, |_, _| Interval::default())
    }

    pub(super) fn identity(size: usize) -> Self {
        Self::from_fn(size, size, |i, j| f64::from(i == j).into())
    }

    /// The set that holds just this matrix.
    pub(super) fn thin(matrix: &DMatrix<f64>) -> Self {
        Self::from_fn(matrix.nrows(), matrix.ncols(), |i, j| matrix[(i, j)].into())
    }

    pub(super) fn row(&self, row: usize) -> &[Interval] {
        &self.entries[row * self.columns..][..self.columns]
    }

    pub(super) fn midpoint(&self) -> DMatrix<f64> {
        DMatrix::from_fn(self.rows, self.columns, |i, j| self[(i, j)].midpoint())
    }

    pub(super) fn transpose(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |i, j| self[(j, i)])
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        Self::from_fn(self.rows, self.columns, |i, j| self[(i, j)] + other[(i, j)])
    }

    pub(super) fn minus(&self, other: &Self) -> Self {
        Self::from_fn(self.rows, self.columns, |i, j| self[(i, j)] - other[(i, j)])
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        debug_assert_eq!(self.columns, other.rows);
        let columns = other.transpose();
        Self::from_fn(self.rows, other.columns, |i, j| {
            dot(self.row(i), columns.row(j))
        })
    }

    pub(super) fn apply(&self, vector: &[Interval]) -> Vec<Interval> {
        debug_assert_eq!(self.columns, vector.len());
        (0..self.rows).map(|i| dot(self.row(i), vector)).collect()
    }

    /// An upper bound of the norm that belongs to the maximum norm of vectors.
    pub(super) fn norm(&self) -> f64 {
        greatest((0..self.rows).map(|i| absolute_sum(self.row(i))))
    }

    /// Encloses the inverse of each matrix in the set, if `guess` is close enough to them.
    ///
    /// With `E = I − guess · A`, the inverse is `(I + E + E² + …) · guess`.
    pub(super) fn inverse_near(&self, guess: &Self) -> Option<Self> {
        let defect = Self::identity(self.rows).minus(&guess.times(self)).norm();
        if defect >= 0.5 {
            return None;
        }

        let largest = greatest(guess.entries.iter().map(|x| x.magnitude()));
        let error = Interval::around(0.0, 2.0 * defect) * largest.into();
        Some(Self::from_fn(self.rows, self.rows, |i, j| {
            guess[(i, j)] + error
        }))
    }
}

impl Index<(usize, usize)> for IntervalMatrix {
    type Output = Interval;

    fn index(&self, (row, column): (usize, usize)) -> &Interval {
        &self.entries[row * self.columns + column]
    }
}

impl IndexMut<(usize, usize)> for IntervalMatrix {
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut Interval {
        &mut self.entries[row * self.columns + column]
    }
}
