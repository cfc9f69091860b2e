//! The equations of a model as polynomials, with no names.

use std::fmt;

use blowup_poly::{Interrupted, Polynomial, Rational, Sign};

use crate::index::{ParameterIndex, StateIndex, SymbolIndex, Variable};

/// A sign condition on one state or parameter.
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

    /// The condition that the negative of such a value meets.
    pub(crate) fn opposite(self) -> Self {
        match self {
            Self::Positive => Self::Negative,
            Self::NonNegative => Self::NonPositive,
            Self::Negative => Self::Positive,
            Self::NonPositive => Self::NonNegative,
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

/// Why a system has no equations at some values of its parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PointError {
    /// There is not one value for each swept parameter.
    #[error("a point needs one value for each of the {0} swept parameters")]
    Length(usize),
    /// The equations divide by zero there.
    #[error("the equations divide by zero at this point")]
    Pole,
    /// A constraint reads `0 = 0` there, and the flow does not preserve the others without it.
    #[error("the flow does not preserve the constraints at this point")]
    ConstraintNotInvariant,
    /// The budget ran out.
    #[error(transparent)]
    Interrupted(#[from] Interrupted),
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

    /// What the variable with this number stands for, if the system has it.
    pub fn variable(&self, number: usize) -> Option<Variable> {
        let Some(past_states) = number.checked_sub(self.dimension()) else {
            return Some(Variable::State(StateIndex::new(number)));
        };
        let Some(past_parameters) = past_states.checked_sub(self.parameters) else {
            return Some(Variable::Parameter(ParameterIndex::new(past_states)));
        };
        (past_parameters < self.symbols)
            .then_some(Variable::Symbol(SymbolIndex::new(past_parameters)))
    }

    /// The number of a variable in the system's polynomials.
    pub fn number(&self, variable: Variable) -> usize {
        match variable {
            Variable::State(state) => state.position(),
            Variable::Parameter(parameter) => self.dimension() + parameter.position(),
            Variable::Symbol(symbol) => self.dimension() + self.parameters + symbol.position(),
        }
    }

    /// The first symbol that a polynomial holds.
    pub fn symbol_in(&self, polynomial: &Polynomial) -> Option<SymbolIndex> {
        if self.is_exact(polynomial) {
            return None;
        }
        polynomial
            .variables()
            .into_iter()
            .find_map(|number| match self.variable(number) {
                Some(Variable::Symbol(symbol)) => Some(symbol),
                _ => None,
            })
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
    ///
    /// # Panics
    /// If there is no such state.
    pub fn preserves_zero(&self, state: usize) -> bool {
        self.field[state].monomials().all(|m| m.exponent(state) > 0)
    }

    /// The most of these states, given in increasing order, that stay at zero if they all start there.
    ///
    /// # Panics
    /// If there is no such state.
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

    /// The system at one value of each swept parameter, with no test of its constraints.
    /// [`try_at`](Self::try_at) is the checked twin.
    ///
    /// # Panics
    /// If there is not one value for each parameter, or the equations divide by zero there.
    #[must_use]
    pub fn at(&self, values: &[Rational]) -> Self {
        match self.specialized(values) {
            Ok(system) => system,
            Err(error) => panic!("{error}"),
        }
    }

    pub(crate) fn specialized(&self, values: &[Rational]) -> Result<Self, PointError> {
        if values.len() != self.parameters {
            return Err(PointError::Length(self.parameters));
        }

        let states = self.dimension();
        let fix = |polynomial: &Polynomial| {
            let fixed = polynomial.specialize(states, values);
            if self.symbols == 0 {
                return fixed;
            }
            fixed.rename(|v| if v < states { v } else { v - values.len() })
        };

        let scale = fix(&self.time_scale);
        let mut field = Vec::with_capacity(states);
        for component in &self.field {
            let rate = if self.time_scale.is_constant() {
                fix(component)
            } else {
                fix(component).exact_div(&scale).ok_or(PointError::Pole)?
            };
            field.push(rate);
        }

        let constraints = self.constraints.iter().map(fix).filter(|h| !h.is_zero());
        Ok(Self {
            field,
            constraints: constraints.map(|h| h.squarefree_part()).collect(),
            domain: self.domain.clone(),
            weights: self.weights.clone(),
            parameters: 0,
            symbols: self.symbols,
            time_scale: Polynomial::one(),
        })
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
