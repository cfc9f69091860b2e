//! The row operation of F4, modulo four primes at once, and its portable twin. They are public for benchmarks.

use crate::echelon::{LANES, Lanes};

/// `dense[columns[i]] −= factor · values[i]`, lane by lane, kept in `0..squares`.
///
/// # Panics
/// If a column is past the end of the dense row.
pub fn subtract_row_portable(
    dense: &mut [[u64; 4]],
    columns: &[u32],
    values: &[[u32; 4]],
    factor: [u32; 4],
    squares: [u64; 4],
) {
    for (&column, value) in columns.iter().zip(values) {
        let cell = &mut dense[column as usize];
        for lane in 0..LANES {
            let difference =
                cell[lane].wrapping_sub(u64::from(factor[lane]) * u64::from(value[lane]));
            cell[lane] = difference.wrapping_add((difference as i64 >> 63) as u64 & squares[lane]);
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
#[allow(unsafe_code)]
fn subtract_row_avx2(
    dense: &mut [[u64; 4]],
    columns: &[u32],
    values: &[Lanes],
    factor: Lanes,
    squares: [u64; 4],
) {
    use std::arch::x86_64::*;
    let load = |x: [u64; 4]| _mm256_set_epi64x(x[3] as i64, x[2] as i64, x[1] as i64, x[0] as i64);
    let (factor, squares) = (load(factor.map(u64::from)), load(squares));
    for (&column, value) in columns.iter().zip(values) {
        let cell = dense[column as usize].as_mut_ptr().cast::<__m256i>();
        // SAFETY: `cell` points to a bounds-checked, exclusively borrowed `[u64; 4]`, which is 32 bytes,
        // and `value` is a `[u32; 4]`, which is 16. These loads and this store need no alignment.
        unsafe {
            let product = _mm256_mul_epu32(
                factor,
                _mm256_cvtepu32_epi64(_mm_loadu_si128(value.as_ptr().cast())),
            );
            let difference = _mm256_sub_epi64(_mm256_loadu_si256(cell), product);
            let borrow = _mm256_and_si256(
                _mm256_cmpgt_epi64(_mm256_setzero_si256(), difference),
                squares,
            );
            _mm256_storeu_si256(cell, _mm256_add_epi64(difference, borrow));
        }
    }
}

/// [`subtract_row_portable`] with the best instructions that this processor has.
///
/// # Panics
/// If a column is past the end of the dense row.
#[inline]
#[allow(unsafe_code)]
pub fn subtract_row(
    dense: &mut [[u64; 4]],
    columns: &[u32],
    values: &[[u32; 4]],
    factor: [u32; 4],
    squares: [u64; 4],
) {
    #[cfg(target_arch = "x86_64")]
    if std::arch::is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has AVX2, which is all that the function asks of its caller.
        return unsafe { subtract_row_avx2(dense, columns, values, factor, squares) };
    }
    subtract_row_portable(dense, columns, values, factor, squares);
}

#[cfg(test)]
mod tests {
    use std::array::from_fn;

    use super::*;
    use crate::echelon::Fields;
    use blowup_poly::modular::Primes;

    #[test]
    fn the_vector_kernel_agrees_with_the_portable_one() {
        let mut primes = Primes::default();
        let fields: Fields = from_fn(|_| primes.draw());
        let draws = fields.map(|f| f.random(0, 100));
        let values: Vec<Lanes> = (0..100).map(|i| from_fn(|lane| draws[lane][i])).collect();
        let columns: Vec<u32> = (0..100).map(|i| i * 7 % 101).collect();
        let squares = fields.map(|f| u64::from(f.prime()).pow(2));
        let (mut fast, mut plain) = (vec![[0; 4]; 101], vec![[0; 4]; 101]);
        for &factor in &values {
            subtract_row(&mut fast, &columns, &values, factor, squares);
            subtract_row_portable(&mut plain, &columns, &values, factor, squares);
        }
        assert_eq!(fast, plain);
        assert_ne!(fast[0], [0; 4]);
    }
}
