//! Points of parameter space: exact samples, and the coordinates that a caller may pass.

use std::fmt;
use std::ops::Deref;

use blowup_poly::{Rational, from_f64, to_f64};

use crate::error::Error;

/// A point with rational coordinates. It displays as `(-3/2, 2)`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sample(pub(crate) Vec<Rational>);

impl Sample {
    /// Small means simple.
    pub(crate) fn height(&self) -> u64 {
        self.0.iter().map(height).sum()
    }
}

impl Deref for Sample {
    type Target = [Rational];
    fn deref(&self) -> &[Rational] {
        &self.0
    }
}

impl fmt::Display for Sample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let coordinates: Vec<String> = self.0.iter().map(Rational::to_string).collect();
        f.pad(&format!("({})", coordinates.join(", ")))
    }
}

/// A coordinate of a parameter point: a [`Rational`], an integer, or an `f64`, which stands for its exact binary value.
pub trait Coordinate: sealed::Exact {}

pub(crate) mod sealed {
    pub trait Exact: Sync {
        /// The value to within two units in the last place, or NaN if doubles cannot hold it so.
        fn nearby(&self) -> f64;
        fn exact(&self) -> Option<blowup_poly::Rational>;
    }
}

impl Coordinate for f64 {}
impl sealed::Exact for f64 {
    fn nearby(&self) -> f64 {
        *self
    }

    fn exact(&self) -> Option<Rational> {
        from_f64(*self)
    }
}

macro_rules! whole_coordinates {
    ($($integer:ty),*) => {$(
        impl Coordinate for $integer {}
        impl sealed::Exact for $integer {
            fn nearby(&self) -> f64 {
                *self as f64
            }

            fn exact(&self) -> Option<Rational> {
                Some(Rational::from_integer((*self).into()))
            }
        }
    )*};
}
whole_coordinates!(i32, i64, u32, u64, usize);

impl Coordinate for Rational {}
impl sealed::Exact for Rational {
    fn nearby(&self) -> f64 {
        use num_traits::ToPrimitive;
        match (self.numer().to_i64(), self.denom().to_i64()) {
            (Some(top), Some(bottom)) => top as f64 / bottom as f64,
            _ => Some(to_f64(self))
                .filter(|x| x.is_normal())
                .unwrap_or(f64::NAN),
        }
    }

    fn exact(&self) -> Option<Rational> {
        Some(self.clone())
    }
}

/// The exact coordinates of a point that must have `dimension` of them.
pub(crate) fn exact<C: Coordinate>(point: &[C], dimension: usize) -> Result<Vec<Rational>, Error> {
    let coordinates: Option<Vec<_>> = point.iter().map(C::exact).collect();
    coordinates
        .filter(|c| c.len() == dimension)
        .ok_or(Error::Point(dimension))
}

/// The bits in a rational's numerator and denominator: small means simple.
pub(crate) fn height(value: &Rational) -> u64 {
    value.numer().bits() + 2 * value.denom().bits()
}
