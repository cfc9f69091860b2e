//! The terms of a model that are not polynomial, as they arise. Each becomes a variable.

use std::collections::HashMap;

use blowup_poly::expression::Limits;
use blowup_poly::{Monomial, ParseErrorKind, Polynomial};

use super::layout::Layout;
use crate::constants::Builtin;
use crate::error::{ModelError, Place};
use crate::rates::{RateTerm, TermKind, bounds_of, held_terms, with_unit_factor};

/// A nested fraction is left as it is if clearing it could give more terms than this.
const MAX_CLEARED_TERMS: usize = 4000;
/// Or if it holds more different fractions than this.
const MAX_CLEARED_FRACTIONS: usize = 100;

/// A polynomial in reciprocals, as a fraction without them.
pub(super) struct Cleared {
    pub(super) numerator: Polynomial,
    pub(super) denominator: Polynomial,
}

pub(super) struct Terms {
    layout: Layout,
    terms: Vec<RateTerm>,
    positions: HashMap<(Builtin, Vec<Polynomial>), usize>,
    /// For each term, whether it is a reciprocal that was cleared from some denominator.
    was_cleared: Vec<bool>,
}

impl Terms {
    pub(super) fn new(layout: Layout) -> Self {
        Self {
            layout,
            terms: Vec::new(),
            positions: HashMap::new(),
            was_cleared: Vec::new(),
        }
    }

    pub(super) fn all(&self) -> &[RateTerm] {
        &self.terms
    }

    pub(super) fn cleared_denominators(&self) -> Vec<Polynomial> {
        let pairs = self.terms.iter().zip(&self.was_cleared);
        let cleared = pairs.filter(|(_, was_cleared)| **was_cleared);
        cleared
            .filter_map(|(term, _)| term.denominator().cloned())
            .collect()
    }

    fn term(&self, variable: usize) -> Option<&RateTerm> {
        self.terms.get(self.layout.as_term(variable)?)
    }

    fn denominator(&self, variable: usize) -> Option<&Polynomial> {
        self.term(variable)?.denominator()
    }

    /// A function of as many arguments as it takes. Rounding is the argument and a bounded rest.
    pub(super) fn apply(
        &mut self,
        function: Builtin,
        arguments: Vec<Polynomial>,
        place: Place,
    ) -> Polynomial {
        let mut fractional_part =
            |x: Polynomial| self.variable(Builtin::Modulo, vec![x, Polynomial::one()], &place);

        match (function, arguments.as_slice()) {
            (Builtin::Floor, [x]) => x.clone() - fractional_part(x.clone()),
            (Builtin::Ceiling, [x]) => x.clone() + fractional_part(-x.clone()),
            _ => self.variable(function, arguments, &place),
        }
    }

    /// One over a polynomial that is not zero. Its rational multiples share one term.
    pub(super) fn reciprocal(&mut self, denominator: &Polynomial, place: &Place) -> Polynomial {
        let multiple = with_unit_factor(denominator);
        let term = self.variable(Builtin::Reciprocal, vec![multiple.primitive], place);
        term * Polynomial::from(multiple.factor.recip())
    }

    /// Whether a polynomial is one term whose only values are 0 and 1.
    pub(super) fn is_indicator(&self, polynomial: &Polynomial) -> bool {
        let is_test = |term: &RateTerm| {
            matches!(term.function, Builtin::Test(_) | Builtin::And | Builtin::Or)
        };
        polynomial.variables().first().is_some_and(|&variable| {
            *polynomial == Polynomial::variable(variable)
                && self.term(variable).is_some_and(is_test)
        })
    }

    fn variable(
        &mut self,
        function: Builtin,
        arguments: Vec<Polynomial>,
        place: &Place,
    ) -> Polynomial {
        let key = (function, arguments.clone());
        let position = *self.positions.entry(key).or_insert(self.terms.len());

        if position == self.terms.len() {
            let term = RateTerm::new(function, arguments, place.clone(), |v| self.term(v));
            self.terms.push(term);
            self.was_cleared.push(false);
        }
        Polynomial::variable(self.layout.term(position))
    }

    /// Puts a divisor over the denominators of its own reciprocals. `None` if it holds none, or
    /// that would be too long.
    pub(super) fn clear(
        &mut self,
        divisor: &Polynomial,
        limits: &mut Limits,
    ) -> Result<Option<Cleared>, ParseErrorKind> {
        let variables = divisor.variables().into_iter();
        let fractions = variables.filter_map(|v| self.denominator(v)).count();
        if !(1..=MAX_CLEARED_FRACTIONS).contains(&fractions) {
            return Ok(None);
        }

        let by_reciprocals = divisor.split(|v| self.denominator(v).is_some());
        let common = by_reciprocals.keys().fold(Monomial::one(), |a, b| a.lcm(b));

        let mut size = 0usize;
        for (reciprocals, coefficient) in &by_reciprocals {
            let missing = common.over(reciprocals).expect("it divides their multiple");
            let terms = self.size_of_denominators(&missing);
            size = size.saturating_add(terms.saturating_mul(coefficient.term_count()));
        }
        if size.max(self.size_of_denominators(&common)) > MAX_CLEARED_TERMS {
            return Ok(None);
        }

        let mut summands = Vec::new();
        for (reciprocals, coefficient) in &by_reciprocals {
            let missing = common.over(reciprocals).expect("it divides their multiple");
            let factor = self.denominators_of(&missing, limits)?;
            summands.push(limits.multiply(coefficient, &factor)?);
        }
        for power in common.powers() {
            let position = self.layout.as_term(power.variable());
            self.was_cleared[position.expect("it is a reciprocal")] = true;
        }

        Ok(Some(Cleared {
            numerator: summands.into_iter().sum(),
            denominator: self.denominators_of(&common, limits)?,
        }))
    }

    /// One over a product of reciprocals.
    fn denominators_of(
        &self,
        reciprocals: &Monomial,
        limits: &mut Limits,
    ) -> Result<Polynomial, ParseErrorKind> {
        let mut product = Polynomial::one();
        for power in reciprocals.powers() {
            let base = self.denominator(power.variable());
            let factor = limits.power(base.expect("a reciprocal"), &power.exponent().into())?;
            product = limits.multiply(&product, &factor)?;
        }
        Ok(product)
    }

    /// A bound on its terms. The `k`th power of `n` terms has at most `(n - 1 + k) choose k`.
    fn size_of_denominators(&self, reciprocals: &Monomial) -> usize {
        let mut size = 1.0;
        for power in reciprocals.powers() {
            let base = self.denominator(power.variable());
            let terms = base.expect("a reciprocal").term_count() as f64;
            for k in (1..=power.exponent()).map(f64::from) {
                size *= (terms - 1.0 + k) / k;
            }
        }
        size as usize
    }

    /// Refuses the first term that is neither rational nor bounded, and stands outside bounded ones.
    pub(super) fn require_classified(&self, field: &[Polynomial]) -> Result<(), ModelError> {
        let is_open = |term: &RateTerm| bounds_of(term.function, &term.arguments).is_none();
        let is_exposed = held_terms(field, &self.terms, |v| self.layout.as_term(v), is_open);

        let mut exposed = self.terms.iter().zip(is_exposed);
        let Some((term, _)) = exposed.find(|(t, held)| *held && t.kind() == TermKind::Unbounded)
        else {
            return Ok(());
        };

        let what = match term.function {
            Builtin::Power if term.arguments[1].is_constant() => "a fractional power",
            Builtin::Power => "a power whose exponent is not a fixed whole number",
            Builtin::Sqrt => "a square root",
            Builtin::Exp | Builtin::Sinh | Builtin::Cosh => "an exponential",
            Builtin::Ln | Builtin::Log10 => "a logarithm",
            Builtin::Modulo => "a remainder whose modulus is not a positive rational number",
            _ => "an unbounded function",
        };
        let message = format!(
            "the term `{}` is not polynomial, rational or bounded: it is {what}, and holds a \
             state, the time or a swept parameter",
            term.place.excerpt()
        );
        Err(term
            .place
            .error(ParseErrorKind::NotPolynomial)
            .worded(message))
    }
}
