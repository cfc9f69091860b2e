//! Four doubles in one AVX register. Left to itself, the compiler splits [`Quad`](crate::scalar::Quad) into halves
//! around every pivot.
//!
//! Safety: these operations need AVX and FMA. The types are private to the crate, and their only user is `track_avx2`, which
//! runs only after the processor has been asked.
#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::scalar::paired_arithmetic;
use crate::{Real, Scalar};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx(__m256d);

macro_rules! operators {
    ($($operator:ident $method:ident $instruction:ident),*) => {$(
        impl $operator for Avx {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                // SAFETY: AVX is present, as the module's comment says.
                Self(unsafe { $instruction(self.0, other.0) })
            }
        }
    )*};
}
operators!(Add add _mm256_add_pd, Sub sub _mm256_sub_pd, Mul mul _mm256_mul_pd, Div div _mm256_div_pd);

impl Avx {
    #[inline(always)]
    fn mul_add(self, factor: Self, summand: Self) -> Self {
        // SAFETY: FMA is present, as the module's comment says.
        Self(unsafe { _mm256_fmadd_pd(self.0, factor.0, summand.0) })
    }
}

impl Neg for Avx {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        self * Self::constant(-1.0, 0.0)
    }
}

impl Scalar for Avx {
    #[inline(always)]
    fn constant(high: f64, _: f64) -> Self {
        Self::gather(|_| high)
    }
}

impl Real for Avx {
    const LANES: usize = 4;

    #[inline(always)]
    fn lane(&self, lane: usize) -> f64 {
        // SAFETY: both types are four doubles, and every bit pattern is valid in each.
        let numbers: [f64; 4] = unsafe { std::mem::transmute(self.0) };
        numbers[lane]
    }

    #[inline(always)]
    fn gather(number: impl Fn(usize) -> f64) -> Self {
        // SAFETY: AVX is present, as the module's comment says.
        Self(unsafe { _mm256_set_pd(number(3), number(2), number(1), number(0)) })
    }

    #[inline(always)]
    fn copy_lane(&mut self, from: &Self, lane: usize) {
        const MASKS: [[i64; 4]; 4] = [[-1, 0, 0, 0], [0, -1, 0, 0], [0, 0, -1, 0], [0, 0, 0, -1]];
        // A blend would be compiled to a masked store, which is very slow on AMD processors.
        // SAFETY: AVX is present, and the load reads one bounds-checked row of 32 bytes with no need of alignment.
        self.0 = unsafe {
            let mask = _mm256_loadu_pd(MASKS[lane].as_ptr().cast());
            _mm256_xor_pd(self.0, _mm256_and_pd(_mm256_xor_pd(self.0, from.0), mask))
        };
    }
}

/// Four [`DoubleDouble`](crate::DoubleDouble) numbers: their high parts, and their low ones.
#[derive(Clone, Copy, Debug)]
pub(crate) struct AvxPair(Avx, Avx);

paired_arithmetic!(AvxPair of Avx, #[inline(always)]);

impl Scalar for AvxPair {
    #[inline(always)]
    fn constant(high: f64, low: f64) -> Self {
        Self(Avx::constant(high, 0.0), Avx::constant(low, 0.0))
    }
}

impl Real for AvxPair {
    const LANES: usize = 4;

    #[inline(always)]
    fn lane(&self, lane: usize) -> f64 {
        self.0.lane(lane)
    }

    #[inline(always)]
    fn gather(number: impl Fn(usize) -> f64) -> Self {
        Self(Avx::gather(number), Avx::constant(0.0, 0.0))
    }

    #[inline(always)]
    fn copy_lane(&mut self, from: &Self, lane: usize) {
        self.0.copy_lane(&from.0, lane);
        self.1.copy_lane(&from.1, lane);
    }
}
