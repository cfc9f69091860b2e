//! An integrating factor for the predictor (Lawson's method).
//!
//! Near `t = 0` each coordinate is close to a power of `t`, which is an exponential in `ln t`. The predictor integrates
//! only what is left when that exponential is divided out, so a pure power takes one step however steep it is.

use crate::{Complex, Real};

/// The fastest decay that is divided out, as a logarithm over one step.
const STEEPEST: f64 = -14.0;

#[derive(Clone, Copy)]
struct Exponential<R> {
    rate: R,
    /// Its value in the middle of the step, and the reciprocal.
    middle: R,
    inverse: R,
}

/// The exponential decay of each coordinate over one step.
pub(crate) struct Trend<R>(Vec<Exponential<R>>);

/// The value at a fraction 0, ½ or 1 of the step, of an exponential with this value in the middle.
#[inline(always)]
fn at<R: Real>(middle: R, fraction: f64) -> R {
    match fraction {
        0.0 => R::constant(1.0, 0.0),
        0.5 => middle,
        _ => middle * middle,
    }
}

/// `e^z` to five digits for `STEEPEST / 2 ≤ z ≤ 0`, and to all digits for small `z`, in all lanes at once.
#[inline(always)]
fn exponential_of<R: Real>(z: R) -> R {
    let (one, small) = (R::constant(1.0, 0.0), z * R::constant(1.0 / 16.0, 0.0));
    let mut value = one;
    for k in (1..=6).rev() {
        value = one + value * (small * R::constant(1.0 / f64::from(k), 0.0));
    }
    for _ in 0..4 {
        value = value * value;
    }
    value
}

impl<R: Real> Trend<R> {
    #[inline(always)]
    pub(crate) fn new(unknowns: usize) -> Self {
        let one = R::constant(1.0, 0.0);
        Self(vec![
            Exponential {
                rate: R::constant(0.0, 0.0),
                middle: one,
                inverse: one
            };
            unknowns
        ])
    }

    /// Takes the rates from a point and its velocity. A coordinate that does not shrink gets none.
    #[inline(always)]
    pub(crate) fn fit(&mut self, x: &[Complex<R>], velocity: &[Complex<R>], length: R) {
        let one = R::constant(1.0, 0.0);
        for ((exponential, x), v) in self.0.iter_mut().zip(x).zip(velocity) {
            let free = (v.re * x.re + v.im * x.im) / x.square_norm();
            let rate = R::gather(|l| match free.lane(l) {
                rate @ STEEPEST..0.0 => rate,
                _ => 0.0,
            });
            let middle = exponential_of(rate * length * R::constant(0.5, 0.0));
            *exponential = Exponential {
                rate,
                middle,
                inverse: one / middle,
            };
        }
    }

    /// Turns the velocity at `x`, at a fraction of the step, into that of the quotient by the trend.
    #[inline(always)]
    pub(crate) fn remove(&self, velocity: &mut [Complex<R>], x: &[Complex<R>], fraction: f64) {
        for ((exponential, &x), v) in self.0.iter().zip(x).zip(velocity) {
            *v = (*v - x.scale(exponential.rate)).scale(at(exponential.inverse, fraction));
        }
    }

    /// Turns that quotient, at a fraction of the step, back into a point.
    #[inline(always)]
    pub(crate) fn apply(&self, x: &mut [Complex<R>], fraction: f64) {
        for (exponential, x) in self.0.iter().zip(x) {
            *x = x.scale(at(exponential.middle, fraction));
        }
    }
}
