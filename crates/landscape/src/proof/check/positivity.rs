//! The signs of a certificate's coefficients, and the conditions that keep them.

use blowup_poly::{Matrix, Polynomial, Rational, Sign};
use num_traits::Zero;

use super::failure::{Failure, given, require};
use super::problem::Site;
use crate::boundary::{Condition, Kind};
use crate::proof::evidence::{Positive, QuadraticForm};

/// Collects the polynomials in the parameters that must be positive.
pub(super) struct Positivity<'a> {
    pub(super) site: Site<'a>,
    pub(super) conditions: Vec<Condition>,
}

impl Positivity<'_> {
    /// The value at the point of a coefficient, which may hold only parameters.
    pub(super) fn value(&self, coefficient: &Polynomial) -> Result<Rational, Failure> {
        const HYPOTHESIS: &str = "each coefficient is a polynomial in the parameters";
        let mut variables = coefficient.variables().into_iter();
        require(
            variables.all(|v| self.site.problem.is_parameter(v)),
            HYPOTHESIS,
        )?;
        given(self.site.specialize(coefficient)?.as_constant(), HYPOTHESIS)
    }

    pub(super) fn require(
        &mut self,
        coefficient: &Polynomial,
        hypothesis: &'static str,
    ) -> Result<(), Failure> {
        require(
            Sign::of(&self.value(coefficient)?) == Sign::Positive,
            hypothesis,
        )?;

        if self.site.is_region() && !coefficient.is_constant() {
            let states = self.site.system().dimension();
            self.conditions
                .push(Condition::new(coefficient, states, Kind::Certificate));
        }
        Ok(())
    }

    /// The same for each summand. Returns their sum.
    pub(super) fn require_sum(
        &mut self,
        coefficient: &Positive,
        hypothesis: &'static str,
    ) -> Result<Polynomial, Failure> {
        require(!coefficient.summands.is_empty(), hypothesis)?;
        for summand in &coefficient.summands {
            self.require(summand, hypothesis)?;
        }
        Ok(coefficient.sum())
    }

    /// Requires a coefficient to be positive, or to be zero on the whole scope.
    pub(super) fn require_not_negative(
        &mut self,
        coefficient: &Polynomial,
        hypothesis: &'static str,
    ) -> Result<(), Failure> {
        if self.vanishes(coefficient)? {
            return Ok(());
        }
        self.require(coefficient, hypothesis)
    }

    /// Whether a coefficient is zero on the whole scope.
    pub(super) fn vanishes(&self, coefficient: &Polynomial) -> Result<bool, Failure> {
        if self.site.is_region() {
            return Ok(coefficient.is_zero());
        }
        Ok(self.value(coefficient)?.is_zero())
    }

    /// Sylvester's criterion: all leading minors are positive.
    pub(super) fn require_definite(&mut self, form: &QuadraticForm) -> Result<(), Failure> {
        let size = form.basis.len();
        require(
            form.gram.iter().map(Vec::len).eq(1..=size),
            "a Gram matrix has a row for each monomial, up to the diagonal",
        )?;
        for entry in form.gram.iter().flatten() {
            self.value(entry)?;
        }

        let matrix = Matrix::from_fn(size, |i, j| form.gram[i.max(j)][i.min(j)].clone());
        for rows in 1..=size {
            let minor = matrix.leading_minor_within(rows, self.site.budget)?;
            self.require(&minor, "each Gram matrix is positive definite")?;
        }
        Ok(())
    }
}
