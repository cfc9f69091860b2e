//! A real number that is known exactly or by an enclosure, and the ways in which it can fail to be.

use blowup_poly::{ParseErrorKind, Rational, Sign, to_f64};

use super::wide::Wide;
use crate::error::ModelErrorKind;

pub(super) const NOT_REAL: ModelErrorKind = ModelErrorKind::Constant("this has no real value");
pub(super) const OUT_OF_RANGE: ModelErrorKind =
    ModelErrorKind::Constant("this constant is too large or too small to compute with");
pub(super) const TOO_CLOSE: ModelErrorKind = ModelErrorKind::Constant(
    "this depends on a comparison of constants that are too close to tell apart; write exact \
     numbers for them",
);

#[derive(Clone, Debug)]
pub(crate) enum Constant {
    Exact(Rational),
    Enclosed(Wide),
}

impl Constant {
    pub(crate) fn integer(value: i64) -> Self {
        Self::Exact(Rational::from_integer(value.into()))
    }

    pub(crate) fn wide(&self) -> Wide {
        match self {
            Self::Exact(value) => value.into(),
            Self::Enclosed(wide) => *wide,
        }
    }

    pub(crate) fn sign(&self) -> Result<Sign, ModelErrorKind> {
        match self {
            Self::Exact(value) => Ok(Sign::of(value)),
            Self::Enclosed(wide) => wide.sign().ok_or(TOO_CLOSE),
        }
    }

    pub(super) fn reciprocal(&self) -> Result<Wide, ModelErrorKind> {
        if self.sign()? == Sign::Zero {
            return Err(ParseErrorKind::DivisionByZero.into());
        }
        self.wide().reciprocal().ok_or(TOO_CLOSE)
    }

    /// A lower and an upper bound. They may be infinite.
    pub(super) fn ends(&self) -> [f64; 2] {
        if let Self::Exact(value) = self {
            let nearest = to_f64(value);
            if Rational::from_float(nearest).as_ref() == Some(value) {
                return [nearest; 2];
            }
        }

        let wide = self.wide();
        let interval = wide.interval();
        match wide.sign() {
            Some(Sign::Positive) if interval.high().is_infinite() => {
                [libm::scalbn(wide.mantissa().low(), 1000), f64::INFINITY]
            }
            Some(Sign::Negative) if interval.low().is_infinite() => [
                f64::NEG_INFINITY,
                libm::scalbn(wide.mantissa().high(), 1000),
            ],
            _ => [interval.low(), interval.high()],
        }
    }
}
