//! How the evaluator's variables become the model's. The time, constants and terms that no polynomial
//! holds are left out.

use std::collections::{BTreeSet, HashMap};

use blowup_poly::Polynomial;

use super::Equations;
use super::evaluate::Evaluator;
use crate::index::{StateIndex, SymbolIndex};
use crate::rates::{RateTerm, held_terms};
use crate::symbol::Symbol;

pub(super) struct Numbering {
    numbers: HashMap<usize, usize>,
    pub(super) time_state: Option<StateIndex>,
    pub(super) symbols: Vec<Symbol>,
    /// With the variables as the evaluator numbers them.
    terms: Vec<RateTerm>,
}

impl Numbering {
    pub(super) fn of(equations: &Equations, evaluator: &Evaluator) -> Self {
        let layout = evaluator.layout;
        let all_terms = evaluator.terms.all();
        let polynomials = || equations.polynomials();
        let is_held = held_terms(polynomials(), all_terms, |v| layout.as_term(v), |_| true);
        let term_positions: Vec<usize> = (0..all_terms.len()).filter(|&i| is_held[i]).collect();
        let terms: Vec<RateTerm> = term_positions
            .iter()
            .map(|&i| all_terms[i].clone())
            .collect();

        let arguments = terms.iter().flat_map(RateTerm::arguments);
        let held: BTreeSet<usize> = polynomials()
            .chain(arguments)
            .flat_map(Polynomial::variables)
            .collect();

        let has_time = held.contains(&layout.time());
        let mut kept: Vec<usize> = (0..layout.time() + usize::from(has_time)).collect();
        kept.extend((1..=layout.parameters).map(|count| layout.time() + count));

        let mut symbols = Vec::new();
        for (position, symbol) in evaluator.symbols.all().iter().enumerate() {
            let variable = layout.symbol(SymbolIndex::new(position));
            if held.contains(&variable) || symbol.enclosure.is_none() {
                symbols.push(symbol.clone());
                kept.push(variable);
            }
        }
        kept.extend(term_positions.iter().map(|&position| layout.term(position)));

        Self {
            numbers: kept.into_iter().zip(0..).collect(),
            time_state: has_time.then_some(StateIndex::new(layout.states)),
            symbols,
            terms,
        }
    }

    pub(super) fn apply(&self, polynomial: &Polynomial) -> Polynomial {
        polynomial.rename(|variable| self.numbers[&variable])
    }

    pub(super) fn apply_to_all(&self, polynomials: &[Polynomial]) -> Vec<Polynomial> {
        polynomials.iter().map(|p| self.apply(p)).collect()
    }

    /// The terms that are kept, in the model's variables.
    pub(super) fn terms(&self) -> Vec<RateTerm> {
        let mut terms = self.terms.clone();
        for term in &mut terms {
            term.arguments = self.apply_to_all(&term.arguments);
        }
        terms
    }
}
