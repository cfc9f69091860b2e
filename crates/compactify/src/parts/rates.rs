//! What a model has besides its polynomials and signs.

use blowup_poly::Polynomial;

use super::{PlaceParts, require, require_within};
use crate::constants::Builtin;
use crate::error::{ModelError, ModelErrorKind};
use crate::rates::{LinearInequality, RateTerm, Rates};
use crate::system::System;

#[derive(Default)]
pub struct RateParts {
    pub terms: Vec<TermParts>,
    /// The denominators that were cleared from nested fractions.
    pub cleared: Vec<Polynomial>,
    pub inequalities: Vec<InequalityParts>,
}

pub struct TermParts {
    /// The name or the operator of the format, with `/` for a reciprocal. A comparison is with zero.
    pub function: String,
    pub arguments: Vec<Polynomial>,
    pub place: PlaceParts,
}

pub struct InequalityParts {
    pub polynomial: Polynomial,
    pub is_strict: bool,
    pub place: PlaceParts,
}

impl RateParts {
    pub fn of(rates: &Rates) -> Self {
        let term = |term: &RateTerm| TermParts {
            function: term.function.key().to_owned(),
            arguments: term.arguments.clone(),
            place: PlaceParts::of(&term.place),
        };
        let inequality = |inequality: &LinearInequality| InequalityParts {
            polynomial: inequality.polynomial.clone(),
            is_strict: inequality.is_strict,
            place: PlaceParts::of(&inequality.place),
        };

        Self {
            terms: rates.terms.iter().map(term).collect(),
            cleared: rates.cleared.clone(),
            inequalities: rates.inequalities.iter().map(inequality).collect(),
        }
    }

    /// Puts the rates together, around a system whose last symbols are the terms.
    pub(super) fn assemble(self, frozen: System) -> Result<Rates, ModelError> {
        let first = frozen.variable_count() - self.terms.len();

        let mut terms = Vec::new();
        for term in self.terms {
            terms.push(term.assemble(first, &terms)?);
        }
        let mut inequalities = Vec::new();
        for inequality in self.inequalities {
            inequalities.push(inequality.assemble(frozen.dimension(), first)?);
        }
        for denominator in &self.cleared {
            require_within(denominator, frozen.variable_count())?;
        }

        let rates = Rates {
            frozen,
            terms,
            cleared: self.cleared,
            inequalities,
        };
        let uses_a_term = rates.field().iter().any(|f| f.variable_bound() > first);
        require(uses_a_term || rates.terms.is_empty(), "no term is used")?;

        let are_nonzero = rates.denominators().iter().all(|d| !d.is_zero());
        require(are_nonzero, "a denominator is zero")?;
        Ok(rates)
    }
}

impl TermParts {
    fn assemble(self, first: usize, earlier: &[RateTerm]) -> Result<RateTerm, ModelError> {
        let function = Builtin::with_key(&self.function);
        let Some(function) = function.filter(|f| f.arity() == self.arguments.len()) else {
            let kind = ModelErrorKind::Inconsistent("a term has an unknown function");
            return Err(ModelError::new(kind, None));
        };
        for argument in &self.arguments {
            require_within(argument, first + earlier.len())?;
        }

        let place = self.place.assemble()?;
        let term = |variable: usize| earlier.get(variable.checked_sub(first)?);
        Ok(RateTerm::new(function, self.arguments, place, term))
    }
}

impl InequalityParts {
    fn assemble(self, states: usize, variables: usize) -> Result<LinearInequality, ModelError> {
        require_within(&self.polynomial, variables)?;
        let by_states = self.polynomial.split(|v| v < states);
        let is_linear = by_states.keys().all(|monomial| monomial.degree() <= 1);
        require(is_linear, "an inequality is not linear")?;

        Ok(LinearInequality {
            polynomial: self.polynomial,
            is_strict: self.is_strict,
            place: self.place.assemble()?,
        })
    }
}
