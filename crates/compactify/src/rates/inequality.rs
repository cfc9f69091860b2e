//! The faces of a domain that are no signs of states.

use blowup_poly::{Polynomial, Sign};

use crate::error::Place;

/// `polynomial >= 0` or `polynomial > 0`, where the polynomial is linear in the states.
#[derive(Clone, Debug)]
pub struct LinearInequality {
    pub(crate) polynomial: Polynomial,
    pub(crate) is_strict: bool,
    pub(crate) place: Place,
}

/// Inequalities are the same wherever they stand.
impl PartialEq for LinearInequality {
    fn eq(&self, other: &Self) -> bool {
        self.polynomial == other.polynomial && self.is_strict == other.is_strict
    }
}

impl LinearInequality {
    /// What is not negative. Its coefficients may hold swept parameters and symbols, and no term.
    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    /// Whether zero is ruled out.
    pub fn is_strict(&self) -> bool {
        self.is_strict
    }

    /// Whether it holds where the polynomial has this sign.
    pub fn admits(&self, sign: Sign) -> bool {
        sign == Sign::Positive || sign == Sign::Zero && !self.is_strict
    }

    /// The inequality as it was written, such as `x <= 1`.
    pub fn text(&self) -> &str {
        self.place.marked()
    }

    /// Where it was written.
    pub fn place(&self) -> &Place {
        &self.place
    }
}
