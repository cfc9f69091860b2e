//! Affine coordinates in which the equations have few terms.
//!
//! The landmarks give a first basis. Then one coordinate at a time is exchanged, sheared or shifted,
//! for as long as that saves terms.

use blowup_poly::{Budget, Interrupted, Polynomial, Rational};

use super::change::{Change, cost_of};
use super::landmarks::Landmarks;
use crate::proof::search::linear::{Subspace, combination};

/// Larger systems keep their coordinates.
const MAX_STATES: usize = 8;
const MAX_DENSE_TERMS: usize = 1000;
/// So many linear forms are tried as coordinates.
const MAX_FORMS: usize = 24;
/// The terms that all trials together may look at.
const WORK: usize = 400_000;
/// So many sets of coordinates are handed on.
const MAX_CANDIDATES: usize = 3;

/// Coordinates other than the given ones, the sparsest first.
pub(super) fn candidates(given: &Change, budget: &Budget) -> Result<Vec<Change>, Interrupted> {
    if !is_affordable(given) || !given.is_free.contains(&true) {
        return Ok(Vec::new());
    }
    let landmarks = Landmarks::of(&given.field, budget)?;
    let mut by_size = landmarks.subspaces.clone();
    by_size.sort_by_key(Subspace::dimension);

    let mut descent = Descent {
        forms: forms_in(&by_size),
        work: WORK,
        budget,
    };
    descent.forms.truncate(MAX_FORMS);

    let starts = [fitted(given, &descent.forms, budget)?, given.clone()];
    let mut found = Vec::new();
    for start in starts {
        found.push(descent.from(start)?);
    }
    found.sort_by_key(Change::cost);

    // An equilibrium of rate zero shows its balances only as an axis, sparse or not.
    for idle in &landmarks.idle {
        let best = found[0].clone();
        let mut forms: Vec<Polynomial> = best.new.iter().map(linear_part).collect();
        forms.retain(|form| lies_in(form, idle));
        forms.extend(forms_in(std::slice::from_ref(idle)));
        found.push(fitted(&best, &forms, budget)?);
    }

    let mut distinct: Vec<Change> = Vec::new();
    for change in found {
        if !change.is_like(given) && !distinct.iter().any(|known| known.is_like(&change)) {
            distinct.push(change);
        }
    }
    distinct.truncate(MAX_CANDIDATES);
    Ok(distinct)
}

/// Whether the equations stay small even if a change makes them dense.
fn is_affordable(given: &Change) -> bool {
    let states = given.dimension();
    let monomials = given.field.iter().flat_map(Polynomial::monomials);
    let degree = monomials.map(|m| m.retain(|v| v < states).degree()).max();

    let mut dense = states;
    for step in 1..=degree.unwrap_or(0) as usize {
        dense = dense * (states + step) / step;
        if dense > MAX_DENSE_TERMS {
            return false;
        }
    }
    states <= MAX_STATES
}

fn linear_part(polynomial: &Polynomial) -> Polynomial {
    polynomial.filter(|monomial| monomial.degree() == 1)
}

fn lies_in(form: &Polynomial, subspace: &Subspace) -> bool {
    let directions = subspace.annihilator().basis;
    directions
        .iter()
        .all(|v| form.evaluate(v) == Rational::default())
}

/// The basis vectors of these subspaces, as linear forms.
fn forms_in(subspaces: &[Subspace]) -> Vec<Polynomial> {
    let mut forms = Vec::new();
    for vector in subspaces.iter().flat_map(|subspace| &subspace.basis) {
        let states: Vec<Polynomial> = (0..vector.len()).map(Polynomial::variable).collect();
        let form = combination(vector, &states);
        if !forms.contains(&form) {
            forms.push(form);
        }
    }
    forms
}

/// Makes a coordinate of each form in turn, unless it depends on the earlier ones.
fn fitted(start: &Change, forms: &[Polynomial], budget: &Budget) -> Result<Change, Interrupted> {
    let mut change = start.clone();
    let mut is_taken = vec![false; change.dimension()];

    for form in forms {
        for state in 0..change.dimension() {
            if !is_taken[state]
                && let Some(addition) = change.towards(state, form, budget)?
            {
                change.add(state, &addition, budget)?;
                is_taken[state] = true;
                break;
            }
        }
    }
    Ok(change)
}

struct Descent<'a> {
    forms: Vec<Polynomial>,
    work: usize,
    budget: &'a Budget,
}

/// What may be added to one coordinate, with the cost afterwards.
struct Move {
    state: usize,
    addition: Polynomial,
    cost: usize,
}

impl Descent<'_> {
    fn from(&mut self, mut change: Change) -> Result<Change, Interrupted> {
        while self.work > 0 {
            let mut moves = Vec::new();
            for state in (0..change.dimension()).filter(|&state| change.is_free[state]) {
                moves.extend(self.exchanges(&change, state)?);
                moves.extend(self.shears(&change, state)?);
            }

            match moves.into_iter().min_by_key(|candidate| candidate.cost) {
                Some(best) if best.cost < change.cost() => {
                    change.add(best.state, &best.addition, self.budget)?;
                }
                _ => break,
            }
        }
        Ok(change)
    }

    fn cost_of(&mut self, field: &[Polynomial]) -> usize {
        let terms = field.iter().map(Polynomial::term_count).sum();
        self.work = self.work.saturating_sub(terms);
        cost_of(field)
    }

    /// Each landmark in the place of one coordinate.
    fn exchanges(&mut self, change: &Change, state: usize) -> Result<Vec<Move>, Interrupted> {
        let mut moves = Vec::new();
        for place in 0..self.forms.len() {
            let addition = change.towards(state, &self.forms[place], self.budget)?;
            if let Some(addition) = addition.filter(|addition| !addition.is_zero()) {
                let cost = self.cost_of(&change.field_after(state, &addition, self.budget)?);
                moves.push(Move {
                    state,
                    addition,
                    cost,
                });
            }
        }
        Ok(moves)
    }

    /// Each multiple of another coordinate, and each constant, that cancels some term.
    fn shears(&mut self, change: &Change, state: usize) -> Result<Vec<Move>, Interrupted> {
        let bounds = change.field.iter().map(Polynomial::variable_bound);
        let amount = bounds.max().unwrap_or(0).max(change.dimension());

        let others = (0..change.dimension()).filter(|&other| other != state);
        let mut moves = Vec::new();
        for direction in others.map(Polynomial::variable).chain([Polynomial::one()]) {
            let general = &direction * Polynomial::variable(amount);
            let field = change.field_after(state, &general, self.budget)?;

            for value in cancelling_values(&field, amount) {
                let value = [value];
                let at_value: Vec<_> = field.iter().map(|p| p.specialize(amount, &value)).collect();
                moves.push(Move {
                    state,
                    addition: direction.scale(&value[0]),
                    cost: self.cost_of(&at_value),
                });
            }
        }
        Ok(moves)
    }
}

/// The values other than zero at which a coefficient of degree one in a variable vanishes.
fn cancelling_values(field: &[Polynomial], variable: usize) -> Vec<Rational> {
    let mut values = Vec::new();
    for equation in field {
        for coefficient in equation.split(|v| v != variable).values() {
            if let [constant, slope] = &coefficient.coefficients_in(variable)[..]
                && let (Some(constant), Some(slope)) = (constant.as_constant(), slope.as_constant())
            {
                values.push(-constant / slope);
            }
        }
    }

    values.retain(|value| *value != Rational::default());
    values.sort();
    values.dedup();
    values
}
