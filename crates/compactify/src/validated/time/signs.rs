//! States that cannot cross zero.
//!
//! The *feed* of a state is the part of its equation that does not hold it. If the feed never points
//! outwards, then `|x|' ≥ g |x|` for a continuous `g`. So the state keeps its side, and does not
//! reach zero if it starts away from it.

use blowup_poly::{Interval, Sign};

use crate::validated::field::{Field, Term, enclose_monomial};
use crate::validated::solver::Step;

/// The sign that a term has or shares with zero, if the states have these signs or are zero.
pub(super) fn sign_of_term(term: &Term, signs: &[Option<Sign>]) -> Option<Sign> {
    let powers = term.monomial.powers().iter();
    let mut odd = powers.filter(|power| power.exponent() % 2 == 1);
    let coefficient = term.coefficient.mantissa.sign()?;
    odd.try_fold(coefficient, |sign, power| {
        Some(sign * signs[power.variable()]?)
    })
}

/// The terms of a state's feed.
pub(super) fn feed(terms: &[Term], state: usize) -> impl Iterator<Item = &Term> {
    (terms.iter()).filter(move |term| term.row == state && term.monomial.exponent(state) == 0)
}

/// The signs that hold during some time, where zero is allowed for a state that starts there.
///
/// The states start on their `sides`. The `known` signs hold anyway, and a state that `is_pushed`
/// keeps its side for another reason. The rest must keep theirs by the signs of their feeds.
pub(super) fn kept_signs(
    terms: &[Term],
    sides: &[Option<Sign>],
    known: &[Option<Sign>],
    is_pushed: impl Fn(usize) -> bool,
) -> Vec<Option<Sign>> {
    let n = sides.len();
    let mut signs: Vec<Option<Sign>> = (0..n).map(|i| known[i].or(sides[i])).collect();
    let doubtful: Vec<usize> = (0..n)
        .filter(|&i| known[i].is_none() && sides[i].is_some() && !is_pushed(i))
        .collect();

    let may_cross = |state: usize, signs: &[Option<Sign>]| {
        signs[state].is_some() && feed(terms, state).any(|t| sign_of_term(t, signs) != signs[state])
    };
    while let Some(&state) = doubtful.iter().find(|&&state| may_cross(state, &signs)) {
        signs[state] = None;
    }
    signs
}

/// Forgets each of the `held` signs that is not proved to last through a step.
pub(super) fn hold_through(held: &mut [Option<Sign>], field: &Field, step: &Step) {
    for tube in &step.tubes {
        let known: Vec<Option<Sign>> = tube.iter().map(|x| x.sign()).collect();
        if (0..held.len()).all(|i| held[i].is_none() || held[i] == known[i]) {
            continue;
        }

        let value = |term: &Term| {
            let states = &step.units.states;
            term.coefficient_in(states, states[term.row] - step.units.time)
                * enclose_monomial(&term.monomial, tube)
        };
        let is_pushed = |state: usize| {
            let row = field.terms().iter().filter(|term| term.row == state);
            let speed: Interval = row.map(value).sum();
            let fed: Interval = feed(field.terms(), state).map(value).sum();
            speed.sign() == held[state] || fed.sign() == held[state]
        };

        let kept = kept_signs(field.terms(), held, &known, is_pushed);
        for (sign, kept) in held.iter_mut().zip(kept) {
            *sign = sign.filter(|&sign| kept == Some(sign));
        }
    }
}
