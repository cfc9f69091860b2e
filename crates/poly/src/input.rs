//! The ways in which a caller's arguments can be wrong.

use crate::{Interrupted, Polynomial};

/// What is wrong with the arguments of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InputError {
    /// A polynomial has a variable that is none of the unknowns, or has no coordinate.
    #[error("a polynomial has more variables than the problem has")]
    TooManyVariables,
    /// A point, or another list, has the wrong number of entries.
    #[error("a list has the wrong number of entries")]
    Length,
    /// An index or a size is out of range.
    #[error("an index is out of range")]
    Index,
    /// A number is infinite or NaN.
    #[error("a number is not finite")]
    NotFinite,
    /// A polynomial is zero where it must not be.
    #[error("a polynomial is zero")]
    ZeroPolynomial,
    /// A form is not homogeneous of positive degree.
    #[error("a form is not homogeneous of positive degree in the unknowns")]
    NotHomogeneous,
    /// A weight is so large that a weighted degree overflows.
    #[error("a weight is too large")]
    HugeWeight,
    /// A chart compactifies nothing.
    #[error("a weight is not positive")]
    WeightNotPositive,
    /// A field has coefficients that are not rational numbers.
    #[error("the leading part has a swept parameter, or an irrational constant such as sqrt(2)")]
    SymbolicCoefficient,
}

impl InputError {
    /// Checks that the polynomials use only the first `variables` variables.
    ///
    /// # Errors
    /// [`TooManyVariables`](Self::TooManyVariables) if one uses another.
    pub fn check_variables<'a>(
        polynomials: impl IntoIterator<Item = &'a Polynomial>,
        variables: usize,
    ) -> Result<(), Interrupted> {
        let mut bounds = polynomials.into_iter().map(Polynomial::variable_bound);
        if bounds.any(|bound| bound > variables) {
            return Err(Interrupted::Input(Self::TooManyVariables));
        }
        Ok(())
    }
}
