//! The equations of a model as polynomials, with no names.

use std::fmt;

use blowup_poly::{Polynomial, Rational, Sign};

/// A sign condition on one state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SignCondition {
    /// `x > 0`.
    Positive,
    /// `x >= 0`.
    NonNegative,
    /// `x < 0`.
    Negative,
    /// `x <= 0`.
    NonPositive,
}

impl SignCondition {
    /// The sign of the allowed values other than zero.
    pub fn sign(self) -> Sign {
        if matches!(self, Self::Positive | Self::NonNegative) {
            Sign::Positive
        } else {
            Sign::Negative
        }
    }

    /// Whether zero is ruled out.
    pub fn is_strict(self) -> bool {
        matches!(self, Self::Positive | Self::Negative)
    }

    /// Whether a value of this sign meets the condition.
    pub fn admits(self, sign: Sign) -> bool {
        sign == self.sign() || sign == Sign::Zero && !self.is_strict()
    }
}

impl fmt::Display for SignCondition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let relation = if self.sign() == Sign::Positive {
            ">"
        } else {
            "<"
        };
        write!(f, "{relation}{} 0", if self.is_strict() { "" } else { "=" })
    }
}

/// `x' = f(x) / time_scale` on a domain. Variables are numbered: states, swept parameters, then symbols.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct System {
    pub(crate) field: Vec<Polynomial>,
    pub(crate) constraints: Vec<Polynomial>,
    pub(crate) domain: Vec<Option<SignCondition>>,
    pub(crate) weights: Option<Vec<i64>>,
    pub(crate) parameters: usize,
    pub(crate) symbols: usize,
    pub(crate) time_scale: Polynomial,
}

impl System {
    /// The number of states.
    pub fn dimension(&self) -> usize {
        self.field.len()
    }

    /// The number of swept parameters.
    pub fn parameter_count(&self) -> usize {
        self.parameters
    }

    /// The number of states, parameters and symbols together.
    pub fn variable_count(&self) -> usize {
        self.dimension() + self.parameters + self.symbols
    }

    /// The right-hand sides, with denominators cleared.
    pub fn field(&self) -> &[Polynomial] {
        &self.field
    }

    /// The square in the parameters that the right-hand sides were multiplied by.
    pub fn time_scale(&self) -> &Polynomial {
        &self.time_scale
    }

    /// The polynomials that vanish on the variety where the dynamics lives.
    pub fn constraints(&self) -> &[Polynomial] {
        &self.constraints
    }

    /// The sign condition of each state.
    pub fn domain(&self) -> &[Option<SignCondition>] {
        &self.domain
    }

    /// Whether a polynomial is free of symbols.
    pub fn is_exact(&self, polynomial: &Polynomial) -> bool {
        self.symbols == 0 || polynomial.variable_bound() <= self.dimension() + self.parameters
    }

    /// Whether the hyperplane on which a state is zero is invariant.
    pub fn preserves_zero(&self, state: usize) -> bool {
        self.field[state].monomials().all(|m| m.exponent(state) > 0)
    }

    /// The most of these states, given in increasing order, that stay at zero if they all start there.
    pub fn staying_at_zero(&self, mut states: Vec<usize>) -> Vec<usize> {
        let leaves = |state: usize, states: &[usize]| {
            !self.field[state]
                .with_zeros(|v| states.binary_search(&v).is_ok())
                .is_zero()
        };
        while let Some(place) = states.iter().position(|&state| leaves(state, &states)) {
            states.remove(place);
        }
        states
    }

    /// The derivative of a polynomial along the flow.
    pub fn derivative(&self, polynomial: &Polynomial) -> Polynomial {
        let states = polynomial
            .variables()
            .into_iter()
            .filter(|&v| v < self.dimension());
        states
            .map(|v| polynomial.derivative(v) * &self.field[v])
            .sum()
    }

    /// The system at one value of each swept parameter. The values must not be a pole of the model.
    ///
    /// # Panics
    /// If there is not one value for each parameter.
    #[must_use]
    pub fn at(&self, values: &[Rational]) -> Self {
        assert_eq!(
            values.len(),
            self.parameters,
            "one value for each parameter"
        );
        let n = self.dimension();
        let fix = |p: &Polynomial| match self.symbols {
            0 => p.specialize(n, values),
            _ => p
                .specialize(n, values)
                .rename(|v| if v < n { v } else { v - values.len() }),
        };
        let scale = fix(&self.time_scale);
        let rate = |f| {
            if self.time_scale.is_constant() {
                fix(f)
            } else {
                fix(f).exact_div(&scale).unwrap_or_default()
            }
        };
        let constraints = self
            .constraints
            .iter()
            .map(fix)
            .filter(|h| !h.is_zero())
            .map(|h| h.squarefree_part());
        Self {
            field: self.field.iter().map(rate).collect(),
            constraints: constraints.collect(),
            domain: self.domain.clone(),
            weights: self.weights.clone(),
            parameters: 0,
            symbols: self.symbols,
            time_scale: Polynomial::one(),
        }
    }

    /// The same system with its symbols as further parameters.
    #[must_use]
    pub fn with_symbols_swept(&self) -> Self {
        Self {
            parameters: self.parameters + self.symbols,
            symbols: 0,
            ..self.clone()
        }
    }
}
