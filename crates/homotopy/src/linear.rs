//! Gaussian elimination with threshold pivoting, where each lane picks its own pivots.

use crate::{Complex, Real};

/// A pivot stays if it is at least this fraction of the column below it. Swapping a row costs as much as eliminating one.
const THRESHOLD: f64 = 0.1;

/// Solves in place. `rows` has `n` rows of `n + 2` entries: the matrix, then two right-hand sides.
#[inline(always)]
pub(crate) fn solve_in_place<R: Real>(rows: &mut [Complex<R>], n: usize) {
    let width = n + 2;
    for k in 0..n {
        let (above, below) = rows.split_at_mut((k + 1) * width);
        let top = &mut above[k * width + k..];
        let mut column = R::constant(0.0, 0.0);
        for row in below.chunks_exact(width) {
            column = column + row[k].square_norm();
        }
        let margin =
            top[0].square_norm() * R::constant(1.0 / (THRESHOLD * THRESHOLD), 0.0) - column;
        for lane in (0..R::LANES).filter(|&lane| margin.lane(lane) < 0.0) {
            let (mut best, mut pivot) = (0.0, 0);
            for (i, row) in below.chunks_exact(width).enumerate() {
                let size = row[k].lane(lane).norm_sqr();
                (best, pivot) = if size > best {
                    (size, i)
                } else {
                    (best, pivot)
                };
            }
            for (a, b) in top.iter_mut().zip(&mut below[pivot * width + k..]) {
                let old = *a;
                a.copy_lane(b, lane);
                b.copy_lane(&old, lane);
            }
        }
        let inverse = top[0].recip();
        for entry in &mut top[1..] {
            *entry = *entry * inverse;
        }
        for row in below.chunks_exact_mut(width) {
            let factor = row[k];
            for (entry, &pivot) in row[k + 1..].iter_mut().zip(&top[1..]) {
                *entry = *entry - factor * pivot;
            }
        }
    }
    for k in (1..n).rev() {
        let known = [rows[k * width + n], rows[k * width + n + 1]];
        for row in rows[..k * width].chunks_exact_mut(width) {
            (row[n], row[n + 1]) = (row[n] - row[k] * known[0], row[n + 1] - row[k] * known[1]);
        }
    }
}
