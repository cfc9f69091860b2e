//! Right-hand sides that need not be polynomial, on a domain that need not be an orthant.
//!
//! Each fraction keeps its own denominator, and each function is a variable of its own, so the
//! right-hand sides are polynomials in more variables. No common denominator is ever formed.

mod inequality;
mod pieces;
mod simplify;
mod term;

use std::collections::HashSet;

use blowup_poly::{Budget, Polynomial, Rational};

use crate::system::{PointError, SignCondition, System};
pub use inequality::LinearInequality;
pub(crate) use simplify::{held_terms, with_unit_factor};
pub(crate) use term::bounds_of;
pub use term::{Bounds, RateTerm, Regularity, TermKind};

/// `x' = f(x, terms) / time_scale` on a domain, where `f` is polynomial and each term is not.
///
/// Variables are numbered: states, swept parameters, symbols, then terms. The polynomials inside a
/// term hold only earlier terms.
///
/// ```
/// use blowup_compactify::{Model, TermKind};
/// use blowup_poly::Variables;
///
/// let model: Model = "x' = 3*x/(2 + 2*x) - x \n domain 0 <= x <= 1".parse()?;
/// let rates = model.rates();
/// let mut names = Variables::from_iter(["x", "r"]);
///
/// assert_eq!(rates.field(), [names.parse("3/2*x*r - x")?]);
/// assert_eq!(rates.terms()[0].kind(), TermKind::Reciprocal(&names.parse("x + 1")?));
/// assert_eq!(rates.inequalities()[0].polynomial(), &names.parse("1 - x")?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Rates {
    /// Its last symbols are the terms.
    pub(crate) frozen: System,
    pub(crate) terms: Vec<RateTerm>,
    /// The denominators of fractions that stood inside other denominators.
    pub(crate) cleared: Vec<Polynomial>,
    pub(crate) inequalities: Vec<LinearInequality>,
}

impl Rates {
    /// The number of states.
    pub fn dimension(&self) -> usize {
        self.frozen.dimension()
    }

    /// The number of swept parameters.
    pub fn parameter_count(&self) -> usize {
        self.frozen.parameter_count()
    }

    /// The right-hand sides, with the denominators in swept parameters alone cleared.
    pub fn field(&self) -> &[Polynomial] {
        self.frozen.field()
    }

    /// The square in the parameters that the right-hand sides were multiplied by.
    pub fn time_scale(&self) -> &Polynomial {
        self.frozen.time_scale()
    }

    /// The polynomials that vanish on the variety where the dynamics lives. They hold no term.
    pub fn constraints(&self) -> &[Polynomial] {
        self.frozen.constraints()
    }

    /// The sign condition of each state.
    pub fn domain(&self) -> &[Option<SignCondition>] {
        self.frozen.domain()
    }

    /// What the domain asks besides those signs.
    pub fn inequalities(&self) -> &[LinearInequality] {
        &self.inequalities
    }

    /// The terms that are not polynomial.
    pub fn terms(&self) -> &[RateTerm] {
        &self.terms
    }

    /// The number of the variable of the first term. The others follow it.
    pub fn first_term(&self) -> usize {
        self.frozen.variable_count() - self.terms.len()
    }

    /// The term that a variable stands for, if it is one.
    pub fn term(&self, variable: usize) -> Option<&RateTerm> {
        self.terms.get(variable.checked_sub(self.first_term())?)
    }

    /// Each polynomial whose zeros are poles: the denominators of the terms, and those that were
    /// cleared from a nested fraction, as `x` is from `1/(1 + 2/x)`.
    pub fn denominators(&self) -> Vec<&Polynomial> {
        let mut seen = HashSet::new();
        let of_terms = self.terms.iter().filter_map(RateTerm::denominator);
        let all = of_terms.chain(&self.cleared);
        all.filter(|&denominator| seen.insert(denominator))
            .collect()
    }

    /// The same equations as a polynomial system, if there is no term. A system knows nothing of
    /// the [`inequalities`](Self::inequalities).
    pub fn polynomial_system(&self) -> Option<&System> {
        self.terms.is_empty().then_some(&self.frozen)
    }

    /// The system in which each term is one more symbol. Its polynomials are these, but its flow is
    /// another, since a symbol is constant.
    pub fn with_terms_frozen(&self) -> &System {
        &self.frozen
    }

    /// The rates at one value of each swept parameter. Each term and each inequality keeps its
    /// position, even if it has become constant: see [`simplified`](Self::simplified).
    ///
    /// # Errors
    /// As for [`System::try_at`]. A denominator that is zero for all states is a pole too.
    pub fn try_at(&self, values: &[Rational], budget: &Budget) -> Result<Self, PointError> {
        let states = self.dimension();
        let fix = |polynomial: &Polynomial| {
            let fixed = polynomial.specialize(states, values);
            fixed.rename(|v| if v < states { v } else { v - values.len() })
        };

        let mut rates = self.clone();
        rates.frozen = self.frozen.try_at(values, budget)?;
        for polynomial in rates.outside_the_system() {
            *polynomial = fix(polynomial);
        }

        if rates.denominators().iter().any(|d| d.is_zero()) {
            return Err(PointError::Pole);
        }
        Ok(rates)
    }

    /// The right-hand sides in floating point, at a value of each state, parameter and symbol. They
    /// are not finite where a term has no value.
    ///
    /// # Panics
    /// If there is not one value for each.
    pub fn approximate(&self, point: &[f64]) -> Vec<f64> {
        assert_eq!(point.len(), self.first_term());

        let mut values = point.to_vec();
        for term in &self.terms {
            values.push(term.approximate(&values));
        }
        let scale = term::approximate(self.time_scale(), &values);
        let rate = |component| term::approximate(component, &values) / scale;
        self.field().iter().map(rate).collect()
    }

    /// Puts a number in place of a symbol, and closes the gap among the variables.
    pub(crate) fn replace_symbol(&mut self, variable: usize, value: Rational) {
        let value = Polynomial::from(value);
        let replace = |polynomial: &mut Polynomial| {
            if polynomial.variable_bound() > variable {
                let replaced = polynomial.substitute(variable, &value);
                *polynomial = replaced.rename(|v| v - usize::from(v > variable));
            }
        };

        self.outside_the_system().for_each(replace);
        self.frozen.field.iter_mut().for_each(replace);
        self.frozen.constraints.iter_mut().for_each(replace);
        self.frozen.constraints.retain(|h| !h.is_zero());
        self.frozen.symbols -= 1;
    }

    fn outside_the_system(&mut self) -> impl Iterator<Item = &mut Polynomial> {
        let arguments = self.terms.iter_mut().flat_map(|term| &mut term.arguments);
        let faces = self.inequalities.iter_mut().map(|i| &mut i.polynomial);
        arguments.chain(&mut self.cleared).chain(faces)
    }
}
