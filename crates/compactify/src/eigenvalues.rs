//! Eigenvalues of a real matrix in floating point, under a budget.
//!
//! `nalgebra`'s iteration cannot be interrupted. So a large matrix is brought to Hessenberg form
//! here, and split by Francis's double-shift sweeps until its blocks are small enough to hand over.

use blowup_poly::{Budget, Interrupted, unlimited};
use nalgebra::{Complex, DMatrix, DVector};

/// A block of this size takes `nalgebra` a few milliseconds.
const SMALL: usize = 64;
/// A block that has not split after so many sweeps is given up.
const MAX_SWEEPS: usize = 300;
/// So often the shifts are replaced, which frees a sweep that is caught in a symmetry.
const EXCEPTIONAL_SWEEP: usize = 10;

type Spectrum = Vec<Complex<f64>>;

/// A Householder reflection in the coordinates from `first` on.
struct Reflection {
    first: usize,
    /// Of length 1, or zero for the identity.
    normal: DVector<f64>,
}

impl Reflection {
    /// The one that turns a vector, whose entries start at `first`, onto its first axis.
    fn flattening(vector: &[f64], first: usize) -> Self {
        let mut normal = DVector::from_column_slice(vector);
        let largest = normal.amax();
        if largest > 0.0 {
            normal /= largest;
            normal[0] += normal.norm().copysign(normal[0]);
            normal.normalize_mut();
        }
        Self { first, normal }
    }

    fn reflect_columns(&self, matrix: &mut DMatrix<f64>) {
        let mut rows = matrix.rows_mut(self.first, self.normal.len());
        let heights = rows.tr_mul(&self.normal);
        rows.ger(-2.0, &self.normal, &heights, 1.0);
    }

    /// The similarity, which keeps the eigenvalues.
    fn conjugate(&self, matrix: &mut DMatrix<f64>, budget: &Budget) -> Result<(), Interrupted> {
        budget.spend(4 * matrix.nrows() * self.normal.len())?;
        self.reflect_columns(matrix);

        let mut columns = matrix.columns_mut(self.first, self.normal.len());
        let heights = &columns * &self.normal;
        columns.ger(-2.0, &heights, &self.normal, 1.0);
        Ok(())
    }
}

/// The entries of one column, from row `first` down, and at most `length` of them.
fn below(matrix: &DMatrix<f64>, column: usize, first: usize, length: usize) -> Vec<f64> {
    let entries = matrix.column(column);
    entries.iter().skip(first).take(length).copied().collect()
}

/// The map, projected onto the orthogonal complement of the normals, in an orthonormal basis.
pub(crate) fn project(
    mut matrix: DMatrix<f64>,
    normals: &[Vec<f64>],
    budget: &Budget,
) -> Result<DMatrix<f64>, Interrupted> {
    let n = matrix.nrows();
    let removed = normals.len();
    debug_assert!(matrix.is_square() && removed <= n);

    let mut normals = DMatrix::from_fn(n, removed, |i, j| normals[j][i]);
    for k in 0..removed {
        let reflection = Reflection::flattening(&below(&normals, k, k, n), k);
        reflection.reflect_columns(&mut normals);
        reflection.conjugate(&mut matrix, budget)?;
    }
    Ok(matrix.view_range(removed.., removed..).into_owned())
}

/// Clears column `k` below its subdiagonal entry, where at most `length` entries are not zero.
fn clear_column(
    matrix: &mut DMatrix<f64>,
    k: usize,
    length: usize,
    budget: &Budget,
) -> Result<(), Interrupted> {
    Reflection::flattening(&below(matrix, k, k + 1, length), k + 1).conjugate(matrix, budget)?;
    matrix.view_range_mut(k + 2.., k).fill(0.0);
    Ok(())
}

/// One implicit QR step on a Hessenberg matrix, shifted by the eigenvalues of its last corner.
fn sweep(h: &mut DMatrix<f64>, number: usize, budget: &Budget) -> Result<(), Interrupted> {
    let last = h.nrows() - 1;
    let mut corner = h.fixed_view::<2, 2>(last - 1, last - 1).into_owned();
    if number.is_multiple_of(EXCEPTIONAL_SWEEP) {
        let size = h[(last, last - 1)].abs() + h[(last - 1, last - 2)].abs();
        corner += nalgebra::Matrix2::new(0.75, -0.4375, 1.0, 0.75) * size;
    }

    // The first column of (H − λ)(H − μ), for the two shifts.
    let sum = corner.trace();
    let column = [
        h[(0, 0)] * (h[(0, 0)] - sum) + h[(0, 1)] * h[(1, 0)] + corner.determinant(),
        h[(1, 0)] * (h[(0, 0)] + h[(1, 1)] - sum),
        h[(1, 0)] * h[(2, 1)],
    ];
    Reflection::flattening(&column, 0).conjugate(h, budget)?;

    for k in 0..last - 1 {
        clear_column(h, k, column.len(), budget)?;
    }
    Ok(())
}

/// The diagonal blocks between the negligible subdiagonal entries, if there is such an entry.
fn split(h: &DMatrix<f64>) -> Option<Vec<DMatrix<f64>>> {
    let n = h.nrows();
    let mut ends = vec![0];
    // The whole matrix was scaled to entries of size at most 1.
    ends.extend((1..n).filter(|&k| h[(k, k - 1)].abs() <= 4.0 * f64::EPSILON));
    if ends.len() == 1 {
        return None;
    }

    ends.push(n);
    let block = |ends: &[usize]| {
        h.view_range(ends[0]..ends[1], ends[0]..ends[1])
            .into_owned()
    };
    Some(ends.windows(2).map(block).collect())
}

fn sweep_until_split(
    mut h: DMatrix<f64>,
    budget: &Budget,
) -> Result<Option<Vec<DMatrix<f64>>>, Interrupted> {
    for number in 1..=MAX_SWEEPS {
        if let Some(blocks) = split(&h) {
            return Ok(Some(blocks));
        }
        sweep(&mut h, number, budget)?;
    }
    Ok(None)
}

fn small_eigenvalues(matrix: DMatrix<f64>) -> Option<Spectrum> {
    let n = matrix.nrows();
    if n == 0 {
        return Some(Vec::new());
    }

    // A cyclic permutation can stall the shifts; a similarity in general position frees them.
    let after_mixing = || {
        let general = DMatrix::from_fn(n, n, |i, j| ((i * n + j + 1) as f64).powi(2).sin());
        let mixer = general.qr().q();
        (mixer.transpose() * &matrix * mixer).try_schur(1e-13, 1000 * n)
    };
    let schur = matrix.clone().try_schur(f64::EPSILON, 100 * n);
    let schur = schur.or_else(after_mixing)?;
    Some(schur.complex_eigenvalues().iter().copied().collect())
}

/// The eigenvalues, unless an entry is not finite or the QR iteration does not settle.
pub(crate) fn eigenvalues(matrix: DMatrix<f64>) -> Option<Spectrum> {
    unlimited(|budget| eigenvalues_within(matrix, budget))
}

pub(crate) fn eigenvalues_within(
    mut matrix: DMatrix<f64>,
    budget: &Budget,
) -> Result<Option<Spectrum>, Interrupted> {
    let n = matrix.nrows();
    if !matrix.iter().all(|x| x.is_finite()) {
        return Ok(None);
    }
    if n <= SMALL {
        return Ok(small_eigenvalues(matrix));
    }

    let scale = matrix.amax().max(f64::MIN_POSITIVE);
    matrix /= scale;
    for k in 0..n - 2 {
        clear_column(&mut matrix, k, n, budget)?;
    }

    let mut values = Vec::with_capacity(n);
    let mut blocks = vec![matrix];
    while let Some(block) = blocks.pop() {
        budget.check()?;
        if block.nrows() <= SMALL {
            let Some(own) = small_eigenvalues(block) else {
                return Ok(None);
            };
            values.extend(own.iter().map(|value| value * scale));
            continue;
        }

        let Some(parts) = sweep_until_split(block, budget)? else {
            return Ok(None);
        };
        blocks.extend(parts);
    }

    debug_assert_eq!(values.len(), n);
    Ok(Some(values))
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{PI, TAU};

    use super::*;

    const SIZE: usize = 150;

    /// Each expected value is matched with a computed one of its own.
    fn assert_spectrum(matrix: DMatrix<f64>, expected: impl Fn(f64) -> Complex<f64>) {
        let mut found = eigenvalues(matrix).unwrap();
        assert_eq!(found.len(), SIZE);

        for k in 1..=SIZE {
            let wanted = expected(k as f64);
            let place = found.iter().position(|x| (x - wanted).norm() < 1e-9);
            found.swap_remove(place.unwrap_or_else(|| panic!("{wanted} is missing")));
        }
    }

    #[test]
    fn a_large_cyclic_permutation_has_the_roots_of_unity() {
        let cycle = DMatrix::from_fn(SIZE, SIZE, |i, j| f64::from(i == (j + 1) % SIZE));
        assert_spectrum(cycle, |k| Complex::cis(TAU * k / SIZE as f64));
    }

    #[test]
    fn a_large_second_difference_has_its_cosines() {
        let difference = DMatrix::from_fn(SIZE, SIZE, |i, j| match i.abs_diff(j) {
            0 => -2.0,
            1 => 1.0,
            _ => 0.0,
        });
        let cosine = |k: f64| 2.0 * (PI * k / (SIZE + 1) as f64).cos() - 2.0;
        assert_spectrum(difference, |k| cosine(k).into());
    }

    #[test]
    fn a_large_matrix_of_ones_has_one_eigenvalue_that_is_not_zero() {
        let ones = DMatrix::from_element(SIZE, SIZE, 1.0);
        assert_spectrum(ones, |k| (f64::from(k == 1.0) * SIZE as f64).into());
    }
}
