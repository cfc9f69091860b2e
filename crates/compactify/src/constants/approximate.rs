//! The functions of the format in floating point, for simulations.

use blowup_poly::Sign;

use super::Builtin;

/// The series of `besseli` converges within so many terms wherever its value fits a double.
const SERIES_TERMS: u32 = 1000;

impl Builtin {
    /// The value at these arguments. It is not finite where there is none.
    pub(crate) fn approximate(self, arguments: &[f64]) -> f64 {
        match *arguments {
            _ if arguments.iter().any(|x| x.is_nan()) => f64::NAN,
            [x] => self.near_one(x),
            [x, y] => self.near_two(x, y),
            _ => f64::NAN,
        }
    }

    fn near_one(self, x: f64) -> f64 {
        match self {
            Self::Reciprocal => x.recip(),
            Self::Sqrt => x.sqrt(),
            Self::Exp => libm::exp(x),
            Self::Ln => libm::log(x),
            Self::Log10 => libm::log10(x),
            Self::Sin => libm::sin(x),
            Self::Cos => libm::cos(x),
            Self::Tan => libm::tan(x),
            Self::Asin => libm::asin(x),
            Self::Acos => libm::acos(x),
            Self::Atan => libm::atan(x),
            Self::Sinh => libm::sinh(x),
            Self::Cosh => libm::cosh(x),
            Self::Tanh => libm::tanh(x),
            Self::Erf => libm::erf(x),
            Self::Erfc => libm::erfc(x),
            Self::Abs => x.abs(),
            Self::Sign => sign_of(x).unit() as f64,
            Self::Floor => x.floor(),
            Self::Ceiling => x.ceil(),
            Self::Test(relation) => relation.holds(sign_of(x)).into(),
            Self::Special("lgamma") => libm::lgamma(x),
            _ => f64::NAN,
        }
    }

    fn near_two(self, x: f64, y: f64) -> f64 {
        match self {
            Self::Power => libm::pow(x, y),
            Self::Atan2 => libm::atan2(x, y),
            Self::Modulo if y > 0.0 => x.rem_euclid(y),
            Self::Max => x.max(y),
            Self::Min => x.min(y),
            Self::And => (x != 0.0 && y != 0.0).into(),
            Self::Or => (x != 0.0 || y != 0.0).into(),
            Self::Special(_) if x.abs() > SERIES_TERMS.into() => f64::NAN,
            Self::Special("besselj") => libm::jn(x as i32, y),
            Self::Special("bessely") => libm::yn(x as i32, y),
            Self::Special("besseli") => modified_bessel(x.abs() as u32, y),
            _ => f64::NAN,
        }
    }
}

fn sign_of(x: f64) -> Sign {
    if x > 0.0 {
        Sign::Positive
    } else if x < 0.0 {
        Sign::Negative
    } else {
        Sign::Zero
    }
}

/// `Σ (x/2)^(2k + n) / (k! (k + n)!)`. All terms have one sign.
fn modified_bessel(order: u32, x: f64) -> f64 {
    let half = 0.5 * x;
    let mut term: f64 = (1..=order).map(|k| half / f64::from(k)).product();

    let mut sum = 0.0;
    for k in 1..=SERIES_TERMS {
        sum += term;
        term *= half * half / f64::from(k * (k + order));
    }
    sum
}
