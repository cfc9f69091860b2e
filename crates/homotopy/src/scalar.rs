//! The number types: four doubles side by side, double-doubles, and intervals.

use std::array::from_fn;
use std::ops::{Add, Div, Mul, Neg, Sub};

use blowup_poly::Interval;
use num_complex::Complex64;

/// What a [`Program`](crate::Program) can be evaluated in.
pub trait Scalar:
    Copy + Send + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Neg<Output = Self>
{
    /// The number that is `high + low` to twice double precision.
    fn constant(high: f64, low: f64) -> Self;
}

/// What paths are tracked in. A value holds one number for each of [`LANES`](Self::LANES) paths.
pub trait Real: Scalar + Div<Output = Self> {
    /// How many paths share one value.
    const LANES: usize;
    /// One path's number, rounded.
    ///
    /// # Panics
    /// It may, unless `lane` is below [`LANES`](Self::LANES).
    fn lane(&self, lane: usize) -> f64;
    /// The value with these numbers.
    fn gather(number: impl Fn(usize) -> f64) -> Self;
    /// Copies one path's number, in full precision.
    ///
    /// # Panics
    /// It may, unless `lane` is below [`LANES`](Self::LANES).
    fn copy_lane(&mut self, from: &Self, lane: usize);
}

impl Scalar for f64 {
    #[inline(always)]
    fn constant(high: f64, _: f64) -> Self {
        high
    }
}

impl Scalar for Interval {
    #[inline(always)]
    fn constant(high: f64, low: f64) -> Self {
        Self::around(high, 2.0 * low.abs() + f64::MIN_POSITIVE)
    }
}

/// Four independent doubles. The compiler turns its operations into vector instructions.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub(crate) struct Quad([f64; 4]);

macro_rules! lanewise {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Quad {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                let (a, b) = (self.0, other.0);
                Self([a[0].$method(b[0]), a[1].$method(b[1]), a[2].$method(b[2]), a[3].$method(b[3])])
            }
        }
    )*};
}
lanewise!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Quad {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self([-self.0[0], -self.0[1], -self.0[2], -self.0[3]])
    }
}

impl Scalar for Quad {
    #[inline(always)]
    fn constant(high: f64, _: f64) -> Self {
        Self([high; 4])
    }
}

impl Real for Quad {
    const LANES: usize = 4;
    #[inline(always)]
    fn lane(&self, lane: usize) -> f64 {
        self.0[lane]
    }
    #[inline(always)]
    fn gather(number: impl Fn(usize) -> f64) -> Self {
        Self(from_fn(number))
    }
    #[inline(always)]
    fn copy_lane(&mut self, from: &Self, lane: usize) {
        self.0[lane] = from.0[lane];
    }
}

/// An unevaluated sum of two doubles, with about 31 digits (Dekker). Barring underflow, a sum errs by less than
/// `2^-103` of its summands' sizes, and a product by less than `2^-102` of its own.
#[derive(Clone, Copy, Debug)]
pub struct DoubleDouble(f64, f64);

/// The arithmetic of a pair of numbers, or of a pair of vectors, that have `mul_add`.
macro_rules! paired_arithmetic {
    ($pair:ident of $part:ty, #[$inlining:meta]) => {
        impl $pair {
            #[inline(always)]
            fn two_sum(a: $part, b: $part) -> Self {
                let sum = a + b;
                let from_b = sum - a;
                Self(sum, (a - (sum - from_b)) + (b - from_b))
            }
        }

        impl Add for $pair {
            type Output = Self;
            #[$inlining]
            fn add(self, other: Self) -> Self {
                let high = Self::two_sum(self.0, other.0);
                Self::two_sum(high.0, high.1 + (self.1 + other.1))
            }
        }

        impl Neg for $pair {
            type Output = Self;
            #[inline(always)]
            fn neg(self) -> Self {
                Self(-self.0, -self.1)
            }
        }

        impl Sub for $pair {
            type Output = Self;
            #[inline(always)]
            fn sub(self, other: Self) -> Self {
                self + -other
            }
        }

        impl Mul for $pair {
            type Output = Self;
            #[$inlining]
            fn mul(self, other: Self) -> Self {
                let product = self.0 * other.0;
                let crosswise = self.0 * other.1 + self.1 * other.0;
                let rest = self.0.mul_add(other.0, -product) + crosswise;

                // The product is the larger summand, so three operations find the error of their sum.
                let sum = product + rest;
                Self(sum, rest - (sum - product))
            }
        }

        impl Div for $pair {
            type Output = Self;
            #[$inlining]
            fn div(self, other: Self) -> Self {
                let first = self.0 / other.0;
                let rest = self - other * Self(first, <$part>::constant(0.0, 0.0));
                Self::two_sum(first, rest.0 / other.0)
            }
        }
    };
}
#[cfg(target_arch = "x86_64")]
pub(crate) use paired_arithmetic;

paired_arithmetic!(DoubleDouble of f64, #[inline]);

impl Scalar for DoubleDouble {
    #[inline(always)]
    fn constant(high: f64, low: f64) -> Self {
        Self(high, low)
    }
}

impl Real for DoubleDouble {
    const LANES: usize = 1;
    fn lane(&self, _: usize) -> f64 {
        self.0
    }
    fn gather(number: impl Fn(usize) -> f64) -> Self {
        Self(number(0), 0.0)
    }
    fn copy_lane(&mut self, from: &Self, _: usize) {
        *self = *from;
    }
}

/// A complex number over any [`Scalar`]. `num-complex` asks for comparisons, which vectors and intervals lack.
#[derive(Clone, Copy, Debug)]
pub struct Complex<S> {
    /// The real part.
    pub re: S,
    /// The imaginary part.
    pub im: S,
}

impl<S: Scalar> Complex<S> {
    /// A double-precision number, the same in every lane.
    #[inline(always)]
    pub fn splat(value: Complex64) -> Self {
        Self {
            re: S::constant(value.re, 0.0),
            im: S::constant(value.im, 0.0),
        }
    }

    /// A real double, the same in every lane.
    #[inline(always)]
    pub fn real(value: f64) -> Self {
        Self::splat(value.into())
    }

    /// The product with a real number.
    #[inline(always)]
    pub fn scale(self, factor: S) -> Self {
        Self {
            re: self.re * factor,
            im: self.im * factor,
        }
    }
}

impl<R: Real> Complex<R> {
    /// The reciprocal.
    #[inline(always)]
    pub fn recip(self) -> Self {
        Self {
            re: self.re,
            im: -self.im,
        }
        .scale(R::constant(1.0, 0.0) / self.square_norm())
    }

    #[inline(always)]
    pub(crate) fn square_norm(self) -> R {
        self.re * self.re + self.im * self.im
    }

    #[inline(always)]
    pub(crate) fn lane(&self, lane: usize) -> Complex64 {
        Complex64::new(self.re.lane(lane), self.im.lane(lane))
    }

    #[inline(always)]
    pub(crate) fn gather(number: impl Fn(usize) -> Complex64) -> Self {
        Self {
            re: R::gather(|lane| number(lane).re),
            im: R::gather(|lane| number(lane).im),
        }
    }

    #[inline(always)]
    pub(crate) fn copy_lane(&mut self, from: &Self, lane: usize) {
        self.re.copy_lane(&from.re, lane);
        self.im.copy_lane(&from.im, lane);
    }
}

impl<S: Scalar> Add for Complex<S> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self {
            re: self.re + other.re,
            im: self.im + other.im,
        }
    }
}

impl<S: Scalar> Sub for Complex<S> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self {
            re: self.re - other.re,
            im: self.im - other.im,
        }
    }
}

impl<S: Scalar> Mul for Complex<S> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self {
            re: self.re * other.re - self.im * other.im,
            im: self.re * other.im + self.im * other.re,
        }
    }
}

/// A random point of the unit circle.
pub(crate) fn on_circle(rng: &mut fastrand::Rng) -> Complex64 {
    Complex64::cis(std::f64::consts::TAU * rng.f64())
}
