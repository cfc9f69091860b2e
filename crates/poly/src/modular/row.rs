//! The dense row operation `target += factor · source`, by Shoup's multiplication, with a vector kernel.

use super::PrimeField;

/// The residues in one AVX2 register.
#[cfg(target_arch = "x86_64")]
const WIDTH: usize = 8;

impl PrimeField {
    /// `factor · 2^32 / p`, less than 1.5 too low. Times a residue, that leaves a remainder below `2p`.
    #[inline]
    fn shoup(self, factor: u32) -> u32 {
        (u64::from(factor).wrapping_mul(self.reciprocal) >> 32) as u32
    }

    /// `target += factor · source`, as far as the shorter one reaches, with the best instructions that this processor has.
    #[inline]
    #[allow(unsafe_code)]
    pub fn add_multiple(self, target: &mut [u32], factor: u32, source: &[u32]) {
        #[cfg(target_arch = "x86_64")]
        if target.len().min(source.len()) >= WIDTH && std::arch::is_x86_feature_detected!("avx2") {
            // SAFETY: the processor has AVX2, which is all that the function asks of its caller.
            return unsafe { self.add_multiple_avx2(target, factor, source) };
        }
        self.add_multiple_portable(target, factor, source);
    }

    /// [`add_multiple`](Self::add_multiple) with no special instructions.
    #[inline]
    pub fn add_multiple_portable(self, target: &mut [u32], factor: u32, source: &[u32]) {
        let scaled = self.shoup(factor);
        for (t, &s) in target.iter_mut().zip(source) {
            let quotient = ((u64::from(scaled) * u64::from(s)) >> 32) as u32;
            let product = factor
                .wrapping_mul(s)
                .wrapping_sub(quotient.wrapping_mul(self.prime()));
            *t = self.add(*t, self.fold(product));
        }
    }

    /// Both rows have at least [`WIDTH`] entries.
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    #[allow(unsafe_code)]
    fn add_multiple_avx2(self, target: &mut [u32], factor: u32, source: &[u32]) {
        use std::arch::x86_64::*;
        let [scaled, factor, prime] =
            [self.shoup(factor), factor, self.prime()].map(|x| _mm256_set1_epi32(x as i32));
        let fold = |x| _mm256_min_epu32(x, _mm256_sub_epi32(x, prime));
        // SAFETY: the load reads a bounds-checked slice of eight residues, and needs no alignment.
        let load = |row: &[u32], at: usize| unsafe {
            _mm256_loadu_si256(row[at..][..WIDTH].as_ptr().cast())
        };
        // SAFETY: the store writes such a slice, which is borrowed exclusively.
        let store = |row: &mut [u32], at: usize, x| unsafe {
            _mm256_storeu_si256(row[at..][..WIDTH].as_mut_ptr().cast(), x)
        };
        let sum = |target: &[u32], at: usize| {
            let s = load(source, at);
            let even = _mm256_srli_epi64::<32>(_mm256_mul_epu32(s, scaled));
            let quotient = _mm256_blend_epi32::<0b1010_1010>(
                even,
                _mm256_mul_epu32(_mm256_srli_epi64::<32>(s), scaled),
            );
            let product = _mm256_sub_epi32(
                _mm256_mullo_epi32(s, factor),
                _mm256_mullo_epi32(quotient, prime),
            );
            fold(_mm256_add_epi32(load(target, at), fold(product)))
        };
        // The last vector may overlap the one before, so it is computed first and stored last.
        let end = target.len().min(source.len()) - WIDTH;
        let last = sum(target, end);
        for at in (0..end).step_by(WIDTH) {
            store(target, at, sum(target, at));
        }
        store(target, end, last);
    }
}

#[cfg(test)]
mod tests {
    use crate::modular::{PrimeField, Primes};

    #[test]
    fn both_kernels_agree_with_plain_remainders_at_every_length() {
        for field in Primes::default()
            .take(4)
            .chain([3, (1 << 31) - 1].into_iter().filter_map(PrimeField::new))
        {
            let p = u64::from(field.prime());
            for length in 0..40 {
                let (target, mut source) = (field.random(1, length), field.random(2, length + 3));
                source[length / 2] = field.neg(1);
                for factor in [0, 1, field.neg(1), source[0]] {
                    let plain = |(&t, &s): (&u32, &u32)| {
                        ((u64::from(t) + u64::from(factor) * u64::from(s)) % p) as u32
                    };
                    let expected: Vec<u32> = target.iter().zip(&source).map(plain).collect();
                    let (mut fast, mut portable) = (target.clone(), target.clone());
                    field.add_multiple(&mut fast, factor, &source);
                    field.add_multiple_portable(&mut portable, factor, &source);
                    assert_eq!((&fast, &portable), (&expected, &expected));
                }
            }
        }
    }
}
