//! Rational functions that are known only by their values modulo primes.

use std::array::from_fn;
use std::sync::atomic::{AtomicUsize, Ordering};

use blowup_poly::modular::{Dense, Fraction, Line, PrimeField, interpolate_from_lines};
use blowup_poly::{Budget, InputError, Interrupted, Polynomial};

use crate::echelon::{LANES, Lanes, each_lane};
use crate::error::{Halt, lucky};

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
        values_at: impl Fn(Lanes) -> Result<Lanes, Halt>,
    ) -> Result<Fraction, Halt> {
        let (start, mut values) = (field.random(7, 1)[0], Vec::new());
        let mut target = self.needed.load(Ordering::Relaxed);
        loop {
            while values.len() < target {
                budget.check()?;
                let places = from_fn(|lane| field.add(start, (values.len() + lane) as u32));
                values.extend(values_at(places)?);
            }
            if let Some(fraction) = Fraction::interpolate_within(field, start, &values, budget)? {
                self.needed
                    .fetch_max(fraction.values_needed(), Ordering::Relaxed);
                return Ok(fraction);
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
///
/// # Errors
/// If an argument has more variables than that, or the budget runs out.
pub fn zeros_of_fraction(
    dimension: usize,
    arguments: &[Polynomial],
    budget: &Budget,
    function: impl Fn(PrimeField, &[u32]) -> Option<u32> + Sync,
) -> Result<Polynomial, Interrupted> {
    let dimension = dimension.max(1);
    InputError::check_variables(arguments, dimension)?;

    let sampler = Sampler::new();
    let zeros_on = |line: &Line| {
        let arguments = restrict(line, arguments, budget)?;
        let value = |t| {
            let values: Vec<u32> = arguments.iter().map(|a| a.evaluate(t)).collect();
            let value = function(line.field(), &values).ok_or(Halt::Unlucky)?;
            Ok(line.field().reduce(value.into()))
        };
        let fraction =
            sampler.fraction(line.field(), budget, |ts| each_lane(|lane| value(ts[lane])))?;
        Ok(fraction.numerator.squarefree_part_within(budget)?)
    };
    interpolate_from_lines(dimension, budget, &|line| lucky(zeros_on(line)))
}

pub(crate) fn restrict(
    line: &Line,
    polynomials: &[Polynomial],
    budget: &Budget,
) -> Result<Vec<Dense>, Halt> {
    let restrict = |p| line.restrict_within(p, budget)?.ok_or(Halt::Unlucky);
    polynomials.iter().map(restrict).collect()
}

pub(crate) fn restrict_all(
    line: &Line,
    lists: &[Vec<Polynomial>],
    budget: &Budget,
) -> Result<Vec<Vec<Dense>>, Halt> {
    lists
        .iter()
        .map(|list| restrict(line, list, budget))
        .collect()
}
