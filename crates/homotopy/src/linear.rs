//! Gaussian elimination with partial pivoting, where each lane picks its own pivots.

use crate::{Complex, Real};

/// Solves in place. `rows` has `n` rows of `n + 2` entries: the matrix, then two right-hand sides.
#[inline(always)]
pub(crate) fn solve_in_place<R: Real>(rows: &mut [Complex<R>], n: usize) {
    let width = n + 2;
    for k in 0..n {
        let (mut best, mut pivots) = ([0.0; 4], [k; 4]);
        for i in k..n {
            let size = rows[i * width + k].square_norm();
            for lane in 0..R::LANES {
                let larger = size.lane(lane) > best[lane];
                (best[lane], pivots[lane]) =
                    if larger { (size.lane(lane), i) } else { (best[lane], pivots[lane]) };
            }
        }
        let (above, below) = rows.split_at_mut((k + 1) * width);
        let top = &mut above[k * width + k..];
        for lane in (0..R::LANES).filter(|&lane| pivots[lane] != k) {
            for (a, b) in top.iter_mut().zip(&mut below[(pivots[lane] - k - 1) * width + k..]) {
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
