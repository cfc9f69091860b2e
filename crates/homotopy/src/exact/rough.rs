//! Long complex integers, and their approximations by doubles with an exponent of any size.

use blowup_poly::Integer;
use num_complex::Complex64;
use num_traits::ToPrimitive;

pub(super) type Gaussian = num_complex::Complex<Integer>;

/// `mantissa · 2^exponent`, for numbers outside the range of doubles.
#[derive(Clone, Copy)]
pub(super) struct Rough {
    pub(super) mantissa: Complex64,
    pub(super) exponent: i64,
}

pub(super) fn shifted(value: &Integer, exponent: i64) -> Integer {
    if exponent >= 0 {
        value << exponent
    } else {
        value >> -exponent
    }
}

impl Rough {
    pub(super) fn of(z: &Gaussian) -> Self {
        let exponent = z.re.bits().max(z.im.bits()) as i64 - 62;
        let part = |value: &Integer| shifted(value, -exponent).to_f64().unwrap_or(0.0);
        Self {
            mantissa: Complex64::new(part(&z.re), part(&z.im)),
            exponent,
        }
    }

    pub(super) fn over(self, divisor: Self) -> Self {
        Self {
            mantissa: self.mantissa / divisor.mantissa,
            exponent: self.exponent - divisor.exponent,
        }
    }

    pub(super) fn log2(self) -> f64 {
        self.mantissa.norm().log2() + self.exponent as f64
    }

    pub(super) fn clamped(self) -> Complex64 {
        self.mantissa * 2f64.powi(self.exponent.clamp(-400, 400) as i32)
    }

    /// The nearest Gaussian integer, about. The mantissa is finite and not zero.
    pub(super) fn rounded(self) -> Gaussian {
        let lift = 60 - self.mantissa.norm().log2().ceil() as i32;
        let part = |value: f64| {
            let whole = Integer::from((value * 2f64.powi(lift)) as i64);
            shifted(&whole, self.exponent - i64::from(lift))
        };
        Gaussian::new(part(self.mantissa.re), part(self.mantissa.im))
    }
}
