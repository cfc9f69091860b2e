//! Blow-up that the signs of the terms force, in no chart: a quantity with `v' ≥ c·v^p` and `p > 1`
//! from now on. It bounds the time that is left, however degenerate or wild infinity is.

use blowup_poly::Polynomial;

use super::equations::{Row, Term, terms};
use super::wide::Wide;
use crate::System;

/// A bound on the time that the solution through `state` has left.
pub(super) fn time_left(system: &System, rows: &[Row], state: &[Wide]) -> Option<Wide> {
    let by_states = (0..rows.len()).filter_map(|i| by_one_state(rows, i, state));
    by_states.chain(by_norm(system, state)).reduce(Wide::min)
}

/// Each term of the state's equation must push outwards for ever, or be a power of the state alone
/// that the highest such power outweighs.
fn by_one_state(rows: &[Row], own: usize, state: &[Wide]) -> Option<Wide> {
    let terms = &rows[own].terms;
    let is_pure = |term: &&Term| term.monomial.exponent(own) == term.monomial.degree();
    let rate = |term: &Term| term.value(state) / state[own];

    let top = terms
        .iter()
        .filter(is_pure)
        .max_by_key(|term| term.monomial.degree())?;
    let degree = top.monomial.degree();
    if degree < 2 || !rate(top).is_positive() {
        return None;
    }

    let mut against = Wide::ZERO;
    for term in terms {
        if is_pure(&term) {
            against = against + (-rate(term)).max(Wide::ZERO);
            continue;
        }
        let sign_is_fixed = term.monomial.powers().iter().all(|factor| {
            let variable = factor.variable();
            variable == own || factor.exponent() % 2 == 0 || rows[variable].keeps_sign()
        });
        if !sign_is_fixed || !rate(term).is_positive() {
            return None;
        }
    }

    let least_rate = rate(top) - against;
    let is_outweighed = against < least_rate;
    is_outweighed.then(|| Wide::ONE / (least_rate * f64::from(degree - 1)))
}

/// The terms of highest degree in the derivative of `|x|²` must be positive definite, by the
/// inequality of the arithmetic and geometric means, and outweigh the others.
fn by_norm(system: &System, state: &[Wide]) -> Option<Wide> {
    let moving: Vec<usize> = (0..state.len())
        .filter(|&i| !state[i].is_zero() || !system.field()[i].is_zero())
        .collect();
    let square: Polynomial = moving.iter().map(|&i| Polynomial::variable(i).pow(2)).sum();
    let derivative = system.derivative(&square);
    let degree = derivative.degree();
    if degree < 4 || degree % 2 == 1 {
        return None;
    }

    // From now on the largest coordinate is at least the present root mean square.
    let norm: Wide = state.iter().map(|x| x.pow(2)).sum();
    let least = Wide::exp(0.5 * (norm.ln() - (moving.len() as f64).ln()));

    let mut margins = vec![Wide::ZERO; state.len()];
    let mut against = Wide::ZERO;
    for term in terms(&derivative) {
        let factors = term.monomial.powers();
        let is_square = factors.iter().all(|factor| factor.exponent() % 2 == 0);
        let deficit = degree - term.monomial.degree();
        if is_square && term.coefficient.is_positive() {
            if let ([factor], 0) = (factors, deficit) {
                margins[factor.variable()] = margins[factor.variable()] + term.coefficient;
            }
        } else if deficit > 0 {
            against = against + term.coefficient.abs() / least.pow(deficit);
        } else {
            for factor in factors {
                let share = f64::from(factor.exponent()) / f64::from(degree);
                let margin = &mut margins[factor.variable()];
                *margin = *margin - term.coefficient.abs() * share;
            }
        }
    }

    // A margin that only rounding has left is none.
    let scale = margins.iter().map(|x| x.abs()).fold(Wide::ZERO, Wide::max);
    let margin = moving.iter().map(|&i| margins[i]).reduce(Wide::min)? - against;
    let least_speed = margin * least.pow(degree);
    let is_outweighed = against.max(scale * 1e-9) < margin;
    is_outweighed.then(|| norm / (least_speed * f64::from(degree / 2 - 1)))
}
