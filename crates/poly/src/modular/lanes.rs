//! Eight residues side by side, in Montgomery's form: a residue `x` is kept as `x · 2^32`.

use super::PrimeField;

/// The residues that are worked on together.
pub(super) const LANES: usize = 8;

/// Runs `work` with the best instructions that this processor has. Mark it `#[inline(always)]`.
#[inline(always)]
#[allow(unsafe_code)]
pub(super) fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if std::arch::is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: the processor has AVX2, which is all that the function asks of its caller.
        return unsafe { with_avx2(work) };
    }
    work()
}

/// The arithmetic of one prime field in each lane.
pub(super) trait Ring: Copy {
    /// One form in each lane.
    type Lanes: Copy;

    fn load(self, forms: [u32; LANES]) -> Self::Lanes;
    fn store(self, lanes: Self::Lanes) -> [u32; LANES];

    /// `Σ left[i] · right[i]`, for at most four products. The high word of that sum is below `2p`.
    fn dot<const N: usize>(self, left: [Self::Lanes; N], right: [Self::Lanes; N]) -> Self::Lanes;
    fn sub(self, left: Self::Lanes, right: Self::Lanes) -> Self::Lanes;

    #[inline(always)]
    fn splat(self, form: u32) -> Self::Lanes {
        self.load([form; LANES])
    }

    #[inline(always)]
    fn mul(self, left: Self::Lanes, right: Self::Lanes) -> Self::Lanes {
        self.dot([left], [right])
    }

    #[inline(always)]
    fn neg(self, value: Self::Lanes) -> Self::Lanes {
        self.sub(self.splat(0), value)
    }
}

/// The constants of Montgomery's multiplication, and the ring with no special instructions.
#[derive(Clone, Copy, Debug)]
pub(super) struct Montgomery {
    field: PrimeField,
    /// `1 / p` modulo `2^32`.
    prime_inverse: u32,
    /// The form of 1.
    pub(super) one: u32,
}

impl Montgomery {
    pub(super) fn new(field: PrimeField) -> Self {
        // An odd number is its own inverse to three bits, and each Newton step doubles them.
        let prime = field.prime();
        let mut prime_inverse = prime;
        for _ in 0..4 {
            let correction = 2u32.wrapping_sub(prime.wrapping_mul(prime_inverse));
            prime_inverse = prime_inverse.wrapping_mul(correction);
        }

        Self {
            field,
            prime_inverse,
            one: field.reduce(1 << 32),
        }
    }

    /// The form of a residue.
    #[inline]
    pub(super) fn form_of(self, residue: u32) -> u32 {
        self.field.mul(residue, self.one)
    }
}

impl Ring for Montgomery {
    type Lanes = [u32; LANES];

    fn load(self, forms: [u32; LANES]) -> Self::Lanes {
        forms
    }

    fn store(self, lanes: Self::Lanes) -> [u32; LANES] {
        lanes
    }

    #[inline]
    fn dot<const N: usize>(self, left: [Self::Lanes; N], right: [Self::Lanes; N]) -> Self::Lanes {
        const { assert!(N <= 4) };

        std::array::from_fn(|lane| {
            let product = |i: usize| u64::from(left[i][lane]) * u64::from(right[i][lane]);
            let sum: u64 = (0..N).map(product).sum();

            // This multiple of the prime has the same low word.
            let multiple = (sum as u32).wrapping_mul(self.prime_inverse);
            let excess = (u64::from(multiple) * u64::from(self.field.prime())) >> 32;
            self.field
                .sub(self.field.fold((sum >> 32) as u32), excess as u32)
        })
    }

    #[inline]
    fn sub(self, left: Self::Lanes, right: Self::Lanes) -> Self::Lanes {
        std::array::from_fn(|lane| self.field.sub(left[lane], right[lane]))
    }
}

#[cfg(target_arch = "x86_64")]
pub(super) mod avx2 {
    //! Safety: these operations need AVX2. Each takes an [`Avx2`], which exists only if the processor has it.
    #![allow(unsafe_code)]

    use std::arch::x86_64::*;

    use super::{LANES, Montgomery, Ring};

    /// The same ring in one vector register. Use it inside [`vectorised`](super::vectorised).
    #[derive(Clone, Copy, Debug)]
    pub(in crate::modular) struct Avx2(Montgomery);

    impl Avx2 {
        pub(in crate::modular) fn new(constants: Montgomery) -> Option<Self> {
            is_x86_feature_detected!("avx2").then_some(Self(constants))
        }
    }

    impl Ring for Avx2 {
        type Lanes = __m256i;

        #[inline(always)]
        fn load(self, forms: [u32; LANES]) -> __m256i {
            // SAFETY: both types are 32 bytes, and every bit pattern is valid in each.
            unsafe { std::mem::transmute(forms) }
        }

        #[inline(always)]
        fn store(self, lanes: __m256i) -> [u32; LANES] {
            // SAFETY: as for the load.
            unsafe { std::mem::transmute(lanes) }
        }

        /// The even lanes and the odd ones are summed apart, in 64 bits each.
        #[inline(always)]
        fn dot<const N: usize>(self, left: [__m256i; N], right: [__m256i; N]) -> __m256i {
            const { assert!(N <= 4) };
            const ODD: i32 = 0b1010_1010;
            let prime = self.splat(self.0.field.prime());
            let prime_inverse = self.splat(self.0.prime_inverse);

            // SAFETY: AVX2 is present, as the module's comment says.
            unsafe {
                let (mut even, mut odd) = (self.splat(0), self.splat(0));
                for i in 0..N {
                    let (a, b) = (left[i], right[i]);
                    even = _mm256_add_epi64(even, _mm256_mul_epu32(a, b));
                    let (a, b) = (_mm256_srli_epi64::<32>(a), _mm256_srli_epi64::<32>(b));
                    odd = _mm256_add_epi64(odd, _mm256_mul_epu32(a, b));
                }
                let high = _mm256_blend_epi32::<ODD>(_mm256_srli_epi64::<32>(even), odd);
                let high = _mm256_min_epu32(high, _mm256_sub_epi32(high, prime));

                let even = _mm256_mul_epu32(_mm256_mul_epu32(even, prime_inverse), prime);
                let odd = _mm256_mul_epu32(_mm256_mul_epu32(odd, prime_inverse), prime);
                let excess = _mm256_blend_epi32::<ODD>(_mm256_srli_epi64::<32>(even), odd);
                self.sub(high, excess)
            }
        }

        #[inline(always)]
        fn sub(self, left: __m256i, right: __m256i) -> __m256i {
            let prime = self.splat(self.0.field.prime());
            // SAFETY: AVX2 is present, as the module's comment says.
            unsafe {
                let difference = _mm256_sub_epi32(left, right);
                _mm256_min_epu32(difference, _mm256_add_epi32(difference, prime))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modular::Primes;

    fn agrees_with_plain_remainders(ring: impl Ring, field: PrimeField) {
        let rows: [[u32; LANES]; 8] = std::array::from_fn(|seed| {
            let mut row: [u32; LANES] = field.random(seed as u64, LANES).try_into().unwrap();
            (row[2], row[3], row[6]) = (field.neg(1), field.neg(1), 0);
            row
        });
        let left = [0, 1, 2, 3].map(|i| ring.load(rows[i]));
        let right = [4, 5, 6, 7].map(|i| ring.load(rows[i]));

        let prime = u128::from(field.prime());
        for (lane, found) in ring.store(ring.dot(left, right)).into_iter().enumerate() {
            let product = |i: usize| u128::from(rows[i][lane]) * u128::from(rows[4 + i][lane]);
            assert!(found < field.prime());
            assert_eq!(
                (u128::from(found) << 32) % prime,
                (0..4).map(product).sum::<u128>() % prime
            );
        }
    }

    #[test]
    fn both_kernels_agree_with_plain_remainders() {
        let extremes = [3, (1 << 31) - 1].into_iter().filter_map(PrimeField::new);
        for field in Primes::default().take(4).chain(extremes) {
            let portable = Montgomery::new(field);
            agrees_with_plain_remainders(portable, field);

            #[cfg(target_arch = "x86_64")]
            if let Some(ring) = avx2::Avx2::new(portable) {
                agrees_with_plain_remainders(ring, field);
            }
        }
    }
}
