//! The exact check of a certificate step. It trusts the atoms, and nothing that the search found.

use std::collections::BTreeMap;

use blowup_compactify::System;
use blowup_poly::{Matrix, Polynomial, Rational, Sign};

use super::template::{Atom, Role, Shape, Template, is_parameter};
use super::young::Absorber;

/// One step: atoms with coefficients that are polynomials in the parameters.
#[derive(Clone)]
pub(super) struct Step {
    pub(super) exponents: BTreeMap<usize, u32>,
    terms: Vec<(Atom, Polynomial)>,
}

impl Step {
    pub(super) fn new(shape: &Shape, template: &Template, coefficients: Vec<Polynomial>) -> Self {
        // A power or a Gram entry that is zero must still be there for the check to see.
        let matters = |(atom, c): &(&Atom, Polynomial)| {
            !c.is_zero() || matches!(atom.role, Role::Power(_) | Role::Gram { .. })
        };
        Self {
            exponents: shape.exponents.clone(),
            terms: template
                .atoms
                .iter()
                .zip(coefficients)
                .filter(matters)
                .map(|(atom, c)| (atom.clone(), c))
                .collect(),
        }
    }

    fn sum(&self, in_function: bool) -> Polynomial {
        self.terms
            .iter()
            .filter(|term| term.0.is_in_function() == in_function)
            .map(|(atom, c)| &atom.polynomial * c)
            .sum()
    }

    /// The function `V`.
    pub(super) fn function(&self) -> Polynomial {
        self.sum(true)
    }

    /// The leading minors of a Gram matrix, which are all positive just when it is positive definite.
    fn minors(&self, of_function: bool) -> Vec<Polynomial> {
        let entry = |(atom, c): &(Atom, Polynomial)| match atom.role {
            Role::Gram {
                function,
                row,
                column,
            } if function == of_function => Some(((row, column), c.clone())),
            _ => None,
        };
        let entries: BTreeMap<(usize, usize), Polynomial> =
            self.terms.iter().filter_map(entry).collect();
        let size = entries.keys().last().map_or(0, |last| last.0 + 1);
        let matrix = Matrix::from_fn(size, |i, j| entries[&(i.max(j), i.min(j))].clone());
        (1..=size).map(|size| matrix.leading_minor(size)).collect()
    }

    /// The polynomials in the parameters that must stay positive, if the step holds at `point`.
    pub(super) fn check(
        &self,
        system: &System,
        bounded: &[bool],
        point: &[Rational],
    ) -> Option<Vec<Polynomial>> {
        let mut absorber = Absorber {
            bounded,
            exponents: &self.exponents,
            dissipative: Vec::new(),
        };
        let mut positive = Vec::new();
        for (atom, coefficient) in &self.terms {
            match &atom.role {
                Role::Power(_) => positive.push(coefficient.clone()),
                Role::Dissipative(_) | Role::Inequality if !coefficient.is_zero() => {
                    positive.push(coefficient.clone())
                }
                _ => continue,
            }
            if let Role::Dissipative(monomial) = &atom.role
                && absorber.unbounded_part(monomial) == *monomial
            {
                absorber.dissipative.push(monomial.clone());
            }
        }
        let holds = |p: &Polynomial| {
            p.specialize(system.dimension(), point)
                .as_constant()
                .is_some_and(|c| Sign::of(&c) == Sign::Positive)
        };
        positive.iter().all(holds).then_some(())?;
        let minors = [self.minors(true), self.minors(false)].concat();
        minors.iter().all(holds).then_some(())?;
        let rest = system.derivative(&self.function()) + self.sum(false);
        let absorbed = rest
            .monomials()
            .all(|m| absorber.absorbs(&m.retain(|v| !is_parameter(system, v))));
        absorbed.then(|| minors.into_iter().chain(positive).collect())
    }
}
