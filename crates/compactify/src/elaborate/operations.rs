//! Operations on expanded values. What is not polynomial becomes a symbol or a term.

use blowup_poly::{ParseErrorKind, Polynomial, Rational, Sign};
use num_traits::Signed;

use super::evaluate::Evaluator;
use super::fraction::Fraction;
use crate::constants::{Builtin, Relation, WRONG_ARGUMENTS};
use crate::error::{ModelErrorKind, Place};

/// `b + h*(a - b)` doubles the terms of `b`. Past this many, `1 - h` is a term of its own, so that a
/// long chain of conditions stays short.
const MAX_DOUBLED_TERMS: usize = 64;

type Outcome<T> = Result<T, ModelErrorKind>;

impl Evaluator<'_> {
    /// The polynomial, if a value is the same for all states and swept parameters.
    pub(super) fn as_fixed<'v>(&self, value: &'v Fraction) -> Option<&'v Polynomial> {
        let polynomial = value.as_polynomial()?;
        self.layout
            .holds_only_symbols(polynomial)
            .then_some(polynomial)
    }

    pub(super) fn builtin(
        &mut self,
        function: Builtin,
        arguments: &[Fraction],
        place: Place,
    ) -> Outcome<Fraction> {
        let fixed = arguments.iter().map(|value| self.as_fixed(value).cloned());
        let Some(fixed) = fixed.collect::<Option<Vec<_>>>() else {
            return self.term(function, arguments, place);
        };

        // Roots, divisions and angles take time in the square of a number's length.
        for argument in arguments {
            let size = argument.size();
            let length = size / argument.numerator.term_count().max(1);
            self.arithmetic.spend(size.max(length * length))?;
        }
        Ok(self.symbols.apply(function, fixed, place)?.into())
    }

    /// A function of something that varies.
    fn term(
        &mut self,
        function: Builtin,
        arguments: &[Fraction],
        place: Place,
    ) -> Outcome<Fraction> {
        if arguments.len() != function.arity() {
            return Err(WRONG_ARGUMENTS);
        }

        let mut polynomials = Vec::new();
        for argument in arguments {
            self.arithmetic.spend(argument.size())?;

            let mut polynomial = argument.numerator.clone();
            if argument.as_polynomial().is_none() {
                let denominator = self.arithmetic.denominator_of(argument)?;
                polynomial *= self.terms.reciprocal(&denominator, &place);
            }
            polynomials.push(polynomial);
        }
        Ok(self.terms.apply(function, polynomials, place).into())
    }

    /// `then` where a condition that varies is not zero, and `otherwise` where it is.
    pub(super) fn switch(
        &mut self,
        condition: Fraction,
        [then, otherwise]: [Fraction; 2],
        place: Place,
    ) -> Outcome<Fraction> {
        let indicator = match condition.as_polynomial() {
            Some(polynomial) if self.terms.is_indicator(polynomial) => condition,
            _ => {
                let is_true = Builtin::Test(Relation::IsNot(Sign::Zero));
                self.term(is_true, &[condition], place.clone())?
            }
        };

        if otherwise.numerator.term_count() > MAX_DOUBLED_TERMS {
            let is_false = Builtin::Test(Relation::Is(Sign::Zero));
            let complement = self.term(is_false, std::slice::from_ref(&indicator), place)?;
            let taken = self.arithmetic.product(vec![indicator, then])?;
            let other = self.arithmetic.product(vec![complement, otherwise])?;
            return self.arithmetic.sum(&[taken, other]);
        }

        let jump = self.arithmetic.difference(then, otherwise.clone())?;
        let switched = self.arithmetic.product(vec![indicator, jump])?;
        self.arithmetic.sum(&[otherwise, switched])
    }

    pub(super) fn reciprocal(&mut self, divisor: &Fraction, place: Place) -> Outcome<Fraction> {
        if divisor.numerator.is_zero() {
            return Err(ParseErrorKind::DivisionByZero.into());
        }
        if self.layout.holds_only_parameters(&divisor.numerator) {
            return self.arithmetic.reciprocal(divisor);
        }
        if self.as_fixed(divisor).is_some() {
            return self.builtin(Builtin::Reciprocal, std::slice::from_ref(divisor), place);
        }
        self.arithmetic.spend(divisor.size())?;

        let mut factors = vec![self.arithmetic.denominator_of(divisor)?.into()];
        let mut rest = divisor.numerator.clone();
        while let Some(cleared) = self.terms.clear(&rest, &mut self.arithmetic.limits)? {
            factors.push(cleared.denominator.into());
            rest = cleared.numerator;
        }
        if rest.is_zero() {
            return Err(ParseErrorKind::DivisionByZero.into());
        }

        // A factor in the swept parameters alone is a wall of the landscape, and no part of a term.
        let content = self.content_in_parameters(&rest)?;
        if !content.is_constant() {
            rest = rest.exact_div(&content).expect("the content divides");
            factors.push(self.arithmetic.reciprocal(&content.into())?);
        }

        factors.push(if self.layout.holds_only_symbols(&rest) {
            self.builtin(Builtin::Reciprocal, &[rest.into()], place)?
        } else {
            self.terms.reciprocal(&rest, &place).into()
        });
        self.arithmetic.product(factors)
    }

    fn content_in_parameters(&mut self, polynomial: &Polynomial) -> Outcome<Polynomial> {
        let coefficients = polynomial.split(|v| !self.layout.is_parameter(v));
        if coefficients.values().any(Polynomial::is_constant) {
            return Ok(Polynomial::one());
        }

        let mut content = Polynomial::zero();
        for coefficient in coefficients.values() {
            content = self.arithmetic.algebra.gcd(&content, coefficient)?;
        }
        Ok(content)
    }

    pub(super) fn power(&mut self, operands: &[Fraction], place: Place) -> Outcome<Fraction> {
        let base = &operands[0];
        let Some(exponent) = operands[1].as_constant().filter(Rational::is_integer) else {
            return self.builtin(Builtin::Power, operands, place);
        };

        if exponent.is_negative() {
            let reciprocal = self.reciprocal(base, place)?;
            return self.arithmetic.power(&reciprocal, &exponent.numer().abs());
        }
        self.arithmetic.power(base, exponent.numer())
    }
}
