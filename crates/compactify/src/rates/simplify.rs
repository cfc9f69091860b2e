//! Drops the terms that values of the parameters have made constant, equal or unused.

use std::collections::HashMap;

use blowup_poly::{Polynomial, Rational, Sign};
use num_traits::One;

use super::{RateTerm, Rates};
use crate::constants::{Builtin, Constant};
use crate::system::PointError;

/// A polynomial as a rational multiple of a primitive one.
pub(crate) struct Multiple {
    pub(crate) factor: Rational,
    pub(crate) primitive: Polynomial,
}

/// Splits a polynomial that is not zero. All its rational multiples get the same primitive part.
pub(crate) fn with_unit_factor(polynomial: &Polynomial) -> Multiple {
    let primitive = polynomial.primitive();
    let factor = match (polynomial.terms().next(), primitive.terms().next()) {
        (Some(given), Some(unit)) => given.coefficient / unit.coefficient,
        _ => Rational::one(),
    };
    Multiple { factor, primitive }
}

/// For each term, whether these polynomials hold it, directly or inside a term that is `opened`.
/// `position` gives the term that a variable is.
pub(crate) fn held_terms<'a>(
    polynomials: impl IntoIterator<Item = &'a Polynomial>,
    terms: &[RateTerm],
    position: impl Fn(usize) -> Option<usize>,
    opened: impl Fn(&RateTerm) -> bool,
) -> Vec<bool> {
    let mut is_held = vec![false; terms.len()];
    let mark = |polynomial: &Polynomial, is_held: &mut [bool]| {
        for term in polynomial.variables().into_iter().filter_map(&position) {
            is_held[term] = true;
        }
    };

    for polynomial in polynomials {
        mark(polynomial, &mut is_held);
    }
    for (later, term) in terms.iter().enumerate().rev() {
        if is_held[later] && opened(term) {
            for argument in &term.arguments {
                mark(argument, &mut is_held);
            }
        }
    }
    is_held
}

impl Rates {
    /// The same rates without the terms that have a rational value, repeat another or are not used,
    /// and without the inequalities that always hold. Those of a model are so already.
    ///
    /// # Errors
    /// If a denominator turns out to be zero.
    pub fn simplified(&self) -> Result<Self, PointError> {
        let mut rates = self.with_terms_merged()?;
        rates.drop_unused_terms();

        rates.inequalities.retain(|inequality| {
            let value = inequality.polynomial.as_constant();
            !value.is_some_and(|value| inequality.admits(Sign::of(&value)))
        });
        Ok(rates)
    }

    fn with_terms_merged(&self) -> Result<Self, PointError> {
        let first = self.first_term();
        let mut images: Vec<Polynomial> = Vec::new();
        let replaced = |polynomial: &Polynomial, images: &[Polynomial]| {
            polynomial.compose(|v| match v.checked_sub(first) {
                Some(term) => images[term].clone(),
                None => Polynomial::variable(v),
            })
        };

        let mut terms: Vec<RateTerm> = Vec::new();
        let mut positions = HashMap::new();
        for term in &self.terms {
            let arguments = term.arguments.iter().map(|p| replaced(p, &images));
            let mut arguments: Vec<Polynomial> = arguments.collect();
            if let Some(value) = rational_value(term.function, &arguments) {
                images.push(value.into());
                continue;
            }

            let mut factor = Rational::one();
            if term.function == Builtin::Reciprocal {
                if arguments[0].is_zero() {
                    return Err(PointError::Pole);
                }
                let multiple = with_unit_factor(&arguments[0]);
                factor = multiple.factor.recip();
                arguments[0] = multiple.primitive;
            }

            let key = (term.function, arguments.clone());
            let position = *positions.entry(key).or_insert(terms.len());
            if position == terms.len() {
                let earlier = |v: usize| terms.get(v.checked_sub(first)?);
                let kept = RateTerm::new(term.function, arguments, term.place.clone(), earlier);
                terms.push(kept);
            }
            images.push(Polynomial::variable(first + position) * Polynomial::from(factor));
        }

        let mut rates = self.clone();
        for polynomial in rates.frozen.field.iter_mut().chain(&mut rates.cleared) {
            *polynomial = replaced(polynomial, &images);
        }
        if rates.cleared.iter().any(Polynomial::is_zero) {
            return Err(PointError::Pole);
        }
        rates.cleared.retain(|cleared| !cleared.is_constant());
        rates.set_terms(terms);
        Ok(rates)
    }

    fn drop_unused_terms(&mut self) {
        let first = self.first_term();
        if self.field().iter().all(|f| f.variable_bound() <= first) {
            self.cleared.clear();
        }

        let users = self.field().iter().chain(&self.cleared);
        let is_held = held_terms(users, &self.terms, |v| v.checked_sub(first), |_| true);
        let unused = (0..is_held.len()).filter(|&term| !is_held[term]);
        let gaps: Vec<usize> = unused.map(|term| first + term).collect();
        let close_gaps = |polynomial: &mut Polynomial| {
            *polynomial = polynomial.rename(|v| v - gaps.partition_point(|&gap| gap < v));
        };

        let held = self.terms.iter().zip(is_held).filter(|(_, held)| *held);
        self.set_terms(held.map(|(term, _)| term.clone()).collect());
        self.frozen.field.iter_mut().for_each(close_gaps);
        self.outside_the_system().for_each(close_gaps);
    }

    fn set_terms(&mut self, terms: Vec<RateTerm>) {
        self.frozen.symbols = self.frozen.symbols - self.terms.len() + terms.len();
        self.terms = terms;
    }
}

fn rational_value(function: Builtin, arguments: &[Polynomial]) -> Option<Rational> {
    let exact = |argument: &Polynomial| argument.as_constant().map(Constant::Exact);
    let constants: Option<Vec<Constant>> = arguments.iter().map(exact).collect();

    match function.at(&constants?) {
        Ok(Constant::Exact(value)) => Some(value),
        _ => None,
    }
}
