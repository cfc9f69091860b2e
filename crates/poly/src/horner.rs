//! The value of a univariate polynomial on a ball.
//!
//! Horner's rule runs on the centre alone, and the errors are bounded by their logarithms.

use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::number::shifted;
use crate::{Ball, Budget, Integer, Interrupted};

/// Relative rounding keeps so many more bits than the point has.
const GUARD_BITS: f64 = 24.0;

/// Which bits of the partial sums are kept.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rounding {
    /// As many after the point as the ball has.
    Absolute,
    /// That many below the largest term. If the ball has a radius, the later ones are noise in any case.
    Relative,
}

/// An upper bound of the binary logarithm of a non-negative number, with room to spare for roundings.
fn log2_above(value: &Integer) -> f64 {
    let dropped = value.bits().saturating_sub(32);
    ((value >> dropped).to_f64().unwrap_or(f64::INFINITY) + f64::from(dropped > 0)).log2()
        + dropped as f64
        + 1e-6
}

impl Ball {
    /// Encloses the polynomial with these coefficients, from the constant up.
    pub(crate) fn horner(
        &self,
        coefficients: &[Integer],
        rounding: Rounding,
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        let (lead, rest) = match coefficients {
            [] => return Ok(Self::integer(&Integer::zero(), self.bits)),
            [constant] => return Ok(Self::integer(constant, self.bits)),
            [rest @ .., lead] => (lead, rest),
        };

        let bits = i64::from(self.bits);
        let twos = self.centre.trailing_zeros().map_or(0, |zeros| zeros as i64);
        let factor = &self.centre >> twos;
        let size = log2_above(&(self.centre.abs() + &self.radius)).max(0.0) - bits as f64;
        let spread = log2_above(&self.radius) - bits as f64;

        // The partial sum that is still to be multiplied by `x^power` counts in units of `2^unit(power)`.
        let coarsest = match rounding {
            Rounding::Absolute => f64::NEG_INFINITY,
            Rounding::Relative => {
                largest_term(coefficients, size) - size.max(0.0) - bits as f64 - GUARD_BITS
            }
        };
        let unit = |power: usize| (coarsest - power as f64 * size).max(-bits as f64) as i64;

        // A step rounds twice, and errs by the sum so far times the radius. Later steps multiply that by the size.
        let mut sum = shifted(lead, -unit(rest.len()));
        let mut worst = unit(rest.len()) as f64;
        for (power, coefficient) in rest.iter().enumerate().rev() {
            budget.spend_on_product(sum.bits().max(bits as u64), factor.bits())?;
            let (before, after) = (unit(power + 1), unit(power));
            let by_radius = (sum.bits() as i64 + before) as f64 + spread;
            worst = (worst + size).max(by_radius.max(after as f64 + 1.0) + 1.0);

            sum *= &factor;
            match before + twos - bits - after {
                gain @ 0.. => sum <<= gain,
                loss => sum >>= -loss,
            }
            sum += shifted(coefficient, -after);
        }

        let radius_bits = worst + (coefficients.len() as f64).log2() + bits as f64;
        Ok(Self {
            centre: sum << (unit(0) + bits),
            radius: Integer::one() << radius_bits.ceil() as u64,
            bits: self.bits,
        })
    }
}

/// About the binary logarithm of the largest term, at a point with the logarithm `size`.
fn largest_term(coefficients: &[Integer], size: f64) -> f64 {
    let terms = coefficients
        .iter()
        .enumerate()
        .filter(|(_, c)| !c.is_zero());
    terms
        .map(|(power, c)| c.bits() as f64 + power as f64 * size)
        .fold(f64::NEG_INFINITY, f64::max)
}
