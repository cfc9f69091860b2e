//! Formulas whose names are resolved.

use std::ops::Range;

use blowup_poly::Rational;

use crate::constants::{Builtin, Relation};
use crate::declarations::Origin;
use crate::error::{ModelError, Place};
use crate::index::{ParameterIndex, StateIndex};
use crate::names::NameIndex;
use crate::warning::Warning;

/// A node of a formula, with the bytes of its line that it covers.
#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub(crate) operation: Operation,
    pub(crate) operands: Vec<Term>,
    pub(crate) span: Range<usize>,
}

#[derive(Clone, Debug)]
pub(crate) enum Operation {
    Number(Rational),
    Name(NameIndex),
    /// An argument of the function whose body this is.
    Argument(usize),
    /// `i'`.
    SummationIndex,
    Negation,
    Reciprocal,
    Sum,
    Product,
    /// Of a base and an exponent.
    Power,
    /// Of a function that the model defines.
    Call(NameIndex),
    Builtin(Builtin),
    Comparison(Relation),
    /// Of a condition, the value if it holds, and the value if not.
    Conditional,
    /// Of the first index, the last index and the summand.
    Summation,
    /// The name that is defined so many places after this one as the operand says.
    Shift(NameIndex),
    /// An error, if the equations need this term.
    Fault(Box<ModelError>),
}

impl Term {
    /// This term and all below it, from left to right.
    pub(crate) fn descendants(&self) -> Vec<&Self> {
        let mut found = Vec::new();
        let mut pending = vec![self];
        while let Some(term) = pending.pop() {
            found.push(term);
            pending.extend(term.operands.iter().rev());
        }
        found
    }
}

/// Another way to read a formula, with the warning to give if its value is another too.
#[derive(Clone, Debug)]
pub(crate) struct RivalTerm {
    pub(crate) term: Term,
    pub(crate) warning: Warning,
}

#[derive(Clone, Debug)]
pub(crate) struct BoundFormula {
    pub(crate) term: Term,
    pub(crate) place: Place,
    pub(crate) rivals: Vec<RivalTerm>,
}

/// What the evaluator puts in place of a name.
#[derive(Clone, Debug)]
pub(crate) enum Binding {
    State(StateIndex),
    Time,
    Swept(ParameterIndex),
    Value(Origin, BoundFormula),
    Function(BoundFormula),
    Unvalued,
    Pi,
    Refused(ModelError),
}

impl Binding {
    pub(crate) fn formula(&self) -> Option<&BoundFormula> {
        match self {
            Self::Value(_, formula) | Self::Function(formula) => Some(formula),
            _ => None,
        }
    }

    pub(crate) fn refusal(&self) -> Option<&ModelError> {
        match self {
            Self::Refused(error) => Some(error),
            _ => None,
        }
    }
}
