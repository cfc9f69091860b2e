//! A state that one term drives to infinity, whatever the others do.
//!
//! Suppose that `|x|' ≥ c |x|^d` from now on, with `d > 1`. Then the solution ends within the time
//! `|x|^(1−d) / (c (d − 1))`. This needs no chart, so it holds at saddles and with logarithms too.

use blowup_poly::{Interval, Sign};

use super::signs::{kept_signs, sign_of_term};
use super::traps::{Position, Trapped};
use crate::validated::field::{Term, enclose_monomial};
use crate::validated::units::Scaled;

pub(super) fn trap(position: &Position) -> Option<Trapped> {
    let n = position.hull.len();
    let bounds = (0..n).filter_map(|state| Some((state, longest_time(position, state)?)));
    let (pivot, time) = bounds.min_by(|a, b| a.1.total_cmp(&b.1))?;

    Some(Trapped {
        time_left: Scaled {
            mantissa: Interval::spanning(Interval::default(), time.into()),
            exponent: position.units.time,
        },
        signs: sign_of_one(position, pivot),
    })
}

fn sign_of_one(position: &Position, pivot: usize) -> Vec<Option<Sign>> {
    let mut signs = vec![None; position.hull.len()];
    signs[pivot] = position.hull[pivot].sign();
    signs
}

/// A bound of the time left, in the position's unit, from the equation of one state.
///
/// The driving term's other factors must not shrink. Each term that may point inwards must be a
/// power of the state alone, no higher than the driving one, and together they must be smaller.
fn longest_time(position: &Position, pivot: usize) -> Option<f64> {
    let side = position.hull[pivot].sign()?;
    let terms = position.field.terms();
    let signs = kept_signs(
        terms,
        &position.sides,
        &sign_of_one(position, pivot),
        |_| false,
    );

    let row = |state: usize| terms.iter().filter(move |term| term.row == state);
    let points_outwards =
        |term: &Term| signs[term.row].is_some() && sign_of_term(term, &signs) == signs[term.row];
    let never_shrinks = |state: usize| state == pivot || row(state).all(points_outwards);

    let units = position.units;
    let value = |term: &Term| {
        let coefficient = term.coefficient_in(&units.states, units.states[pivot] - units.time);
        coefficient * enclose_monomial(&term.monomial, position.hull)
    };

    let mut drag = Interval::default();
    let mut drag_degree = 0;
    for term in row(pivot).filter(|term| !points_outwards(term)) {
        if term.monomial.degree() != term.monomial.exponent(pivot) {
            return None;
        }
        drag = drag + value(term).magnitude().into();
        drag_degree = drag_degree.max(term.monomial.degree());
    }

    let bound = |term: &Term| {
        let degree = term.monomial.exponent(pivot);
        let mut factors = term.monomial.powers().iter();
        if degree < drag_degree.max(2) || !factors.all(|p| never_shrinks(p.variable())) {
            return None;
        }

        let push = (value(term) * (side.unit() as f64).into() - drag).low();
        let size = Interval::from(position.hull[pivot].magnitude());
        let rate = Interval::from(push) * f64::from(degree - 1).into();
        (push > 0.0).then(|| (size / rate).high())
    };
    let bounds = row(pivot)
        .filter(|term| points_outwards(term))
        .filter_map(bound);
    bounds
        .filter(|time| time.is_finite())
        .min_by(f64::total_cmp)
}
