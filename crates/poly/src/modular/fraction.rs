//! Rational functions over a prime field, recovered from their values.

use super::{Dense, PrimeField};
use crate::{Budget, Interrupted, unlimited};

/// A rational function in lowest terms, up to a constant factor.
#[derive(Clone, Debug)]
pub struct Fraction {
    /// Vanishes at the zeros.
    pub numerator: Dense,
    /// Vanishes at the poles.
    pub denominator: Dense,
}

/// So many values must be left over when a rational function is recovered from its values. Each
/// agrees with a wrong function by chance with probability about 2^-30.
const SPARE_VALUES: usize = 3;

impl Fraction {
    /// The rational function with `values[i]` at `start + i`, if there are enough values to be sure of it.
    pub fn interpolate(field: PrimeField, start: u32, values: &[u32]) -> Option<Self> {
        unlimited(|budget| Self::interpolate_within(field, start, values, budget))
    }

    /// [`interpolate`](Self::interpolate) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn interpolate_within(
        field: PrimeField,
        start: u32,
        values: &[u32],
        budget: &Budget,
    ) -> Result<Option<Self>, Interrupted> {
        let interpolant = Dense::interpolate_within(field, start, values, budget)?;
        if interpolant.is_zero() {
            return Ok(Some(Self {
                numerator: interpolant,
                denominator: Dense::new(field, vec![1]),
            }));
        }

        let mut nodes = vec![1];
        let mut previous = Vec::with_capacity(values.len() + 1);
        for i in 0..values.len() as u32 {
            budget.spend(nodes.len())?;
            std::mem::swap(&mut nodes, &mut previous);
            nodes.clear();
            nodes.push(0);
            nodes.extend_from_slice(&previous);
            field.add_multiple(&mut nodes, field.neg(field.add(start, i)), &previous);
        }

        let leaves_values_over =
            |previous: &Dense, current: &Dense| previous.degree() > current.degree() + SPARE_VALUES;
        interpolant.euclid(&Dense::new(field, nodes), leaves_values_over, budget)
    }

    /// How many values [`interpolate`](Self::interpolate) needs for a function of these degrees.
    pub fn values_needed(&self) -> usize {
        self.numerator.degree() + self.denominator.degree() + 1 + SPARE_VALUES
    }
}
