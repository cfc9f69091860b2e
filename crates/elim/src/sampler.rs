//! Rational functions that are known only by their values modulo primes.

use std::array::from_fn;
use std::sync::atomic::{AtomicUsize, Ordering};

use blowup_poly::modular::{Dense, Fraction, Line, PrimeField, interpolate_from_lines};
use blowup_poly::{Budget, Interrupted, Polynomial};

use crate::echelon::{LANES, Lanes};

/// Recovers a rational function on a line from as few values as it needs.
pub(crate) struct Sampler {
    /// How many values earlier lines needed. It only saves work: the function found is the same.
    needed: AtomicUsize,
}

impl Sampler {
    pub(crate) fn new() -> Self {
        Self {
            needed: AtomicUsize::new(2 * LANES),
        }
    }

    pub(crate) fn fraction(
        &self,
        field: PrimeField,
        budget: &Budget,
        values_at: impl Fn(Lanes) -> Option<Lanes>,
    ) -> Result<Option<Fraction>, Interrupted> {
        let (start, mut values) = (field.random(7, 1)[0], Vec::new());
        let mut target = self.needed.load(Ordering::Relaxed);
        loop {
            while values.len() < target {
                budget.check()?;
                let Some(four) = values_at(from_fn(|lane| {
                    field.add(start, (values.len() + lane) as u32)
                })) else {
                    return Ok(None);
                };
                values.extend(four);
            }
            if let Some(fraction) = Fraction::interpolate(field, start, &values) {
                self.needed
                    .fetch_max(fraction.values_needed(), Ordering::Relaxed);
                return Ok(Some(fraction));
            }
            // Numerator and denominator share the values, and repeated factors take more.
            budget.admit_degree(target / 32)?;
            target += target / 2;
        }
    }
}

/// The square-free numerator of a rational function of the variables `0..dimension`.
///
/// `function` gets the values of `arguments` at a point modulo a prime, and returns `None` if that
/// point is unlucky.
pub fn zeros_of_fraction(
    dimension: usize,
    arguments: &[Polynomial],
    budget: &Budget,
    function: impl Fn(PrimeField, &[u32]) -> Option<u32> + Sync,
) -> Result<Polynomial, Interrupted> {
    let sampler = Sampler::new();
    interpolate_from_lines(dimension.max(1), budget, &|line| {
        let Some(arguments) = restrict(line, arguments) else {
            return Ok(None);
        };
        let value = |t| {
            function(
                line.field(),
                &arguments.iter().map(|a| a.evaluate(t)).collect::<Vec<_>>(),
            )
        };
        let fraction = sampler.fraction(line.field(), budget, |ts| {
            Some([value(ts[0])?, value(ts[1])?, value(ts[2])?, value(ts[3])?])
        })?;
        Ok(fraction.map(|f| f.numerator.squarefree_part()))
    })
}

pub(crate) fn restrict(line: &Line, polynomials: &[Polynomial]) -> Option<Vec<Dense>> {
    polynomials.iter().map(|p| line.restrict(p)).collect()
}
