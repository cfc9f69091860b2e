//! Scalings of the states, by least squares: the units in which a leading part's coefficients are
//! most alike, and the symmetry that trades its parameters for units.

use blowup_compactify::Chart;
use blowup_poly::{Monomial, Polynomial, Rational, simplest_near};
use nalgebra::{DMatrix, DVector};
use num_traits::Zero;

use super::least_norm::dot;
use crate::proof::check::sphere::{Field, is_scaling};
use crate::proof::search::units::log10;

/// A scaling that no term settles is left as it is, by a pull this weak.
const RIDGE: f64 = 1e-9;
/// Terms that stay small count for less in each of so many rounds.
const ROUNDS: usize = 3;
/// No unit is further from 1 than this power of two.
const MAX_EXPONENT: f64 = 30_000.0;

/// A term `x^e` of `F_i` asks for `size + ⟨e, s⟩ − s_i + s_time = 0`.
struct Wish {
    row: Vec<f64>,
    size: f64,
    weight: f64,
}

impl Wish {
    fn new(states: usize, state: usize, monomial: &Monomial, size: f64) -> Self {
        let mut row: Vec<f64> = (0..states).map(|i| monomial.exponent(i).into()).collect();
        row[state] -= 1.0;
        row.push(1.0);
        Self {
            row,
            size,
            weight: 1.0,
        }
    }
}

/// The exponents `s`, with that of the time last.
fn fit(states: usize, wishes: &[Wish]) -> Vec<f64> {
    let mut matrix = DMatrix::identity(states + 1, states + 1) * RIDGE;
    let mut right = DVector::zeros(states + 1);
    for wish in wishes {
        let row = DVector::from_column_slice(&wish.row);
        matrix.ger(wish.weight, &row, &row, 1.0);
        right.axpy(-wish.weight * wish.size, &row, 1.0);
    }

    match matrix.cholesky() {
        Some(factors) => factors.solve(&right).as_slice().to_vec(),
        None => vec![0.0; states + 1],
    }
}

/// The binary logarithm of the largest coefficient.
pub(super) fn size_of(polynomial: &Polynomial) -> f64 {
    let sizes = polynomial.numerators().map(log10);
    let largest = sizes.fold(f64::NEG_INFINITY, f64::max);
    (largest - log10(polynomial.denominator())) * std::f64::consts::LOG2_10
}

pub(super) fn power_of_two(exponent: f64) -> Rational {
    let exponent = exponent.clamp(-MAX_EXPONENT, MAX_EXPONENT).round();
    Rational::from_integer(2.into()).pow(exponent as i32)
}

/// A power of two for each state.
pub(super) fn natural_units(field: &Field) -> Vec<Rational> {
    let states = field.dimension();
    let mut wishes = Vec::new();
    for (state, component) in field.components.iter().enumerate() {
        for (monomial, coefficient) in component.split(|v| v < states) {
            wishes.push(Wish::new(states, state, &monomial, size_of(&coefficient)));
        }
    }

    let mut exponents = fit(states, &wishes);
    for _ in 0..ROUNDS {
        for wish in &mut wishes {
            let excess = wish.size + dot(&wish.row, &exponents);
            wish.weight = excess.clamp(-10.0, 0.0).exp2();
        }
        exponents = fit(states, &wishes);
    }

    // Scaling along the weights only changes the time, so it is free to keep the first unit at 1.
    let shift = exponents[0] / field.weights[0] as f64;
    let pairs = exponents.iter().zip(&field.weights);
    pairs
        .map(|(exponent, &weight)| power_of_two(exponent - shift * weight as f64))
        .collect()
}

/// Exponents of the states that make up for scaling all parameters alike, if there are any.
pub(crate) fn scaling_of(chart: &Chart) -> Option<Vec<Rational>> {
    let states = chart.dimension();
    let none = vec![Rational::zero(); states];
    if is_scaling(chart, &none) {
        return Some(none);
    }

    let mut wishes = Vec::new();
    for (state, component) in chart.leading_part().iter().enumerate() {
        for monomial in component.monomials() {
            let degree = monomial.retain(|v| v >= states).degree();
            wishes.push(Wish::new(states, state, monomial, degree.into()));
        }
    }

    let fitted = fit(states, &wishes);
    let rounded = fitted[..states].iter().map(|&s| simplest_near(s, 1e-6));
    let exponents: Vec<Rational> = rounded.collect::<Option<_>>()?;
    is_scaling(chart, &exponents).then_some(exponents)
}
