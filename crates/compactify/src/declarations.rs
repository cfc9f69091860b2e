//! A model as data: what it declares, before any name is resolved or any formula expanded.
//!
//! The readers of `.ode` files and of SBML and the builder all produce this, and `elaborate` turns it into a model.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use blowup_poly::expression::{Expression, Node};
use blowup_poly::{Polynomial, Rational, Sign, Variables};

use crate::error::{ModelError, ModelErrorKind, Place, limit};
use crate::model::Axis;
use crate::system::SignCondition;
use crate::warning::Warning;

/// The most states.
pub const MAX_STATES: usize = 1024;
/// The most swept parameters.
pub const MAX_PARAMETERS: usize = 64;
/// The largest weight that a state may be given.
pub(crate) const MAX_WEIGHT: i64 = 1000;

/// Whose rules a model is read by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Edition {
    /// Those of release 0.1.0, whose saved landscapes hold a model only as text.
    First,
    #[default]
    Current,
}

/// A name as it was written.
#[derive(Clone, Debug)]
pub(crate) struct Word {
    pub(crate) text: String,
    pub(crate) place: Place,
}

#[derive(Clone, Debug)]
pub(crate) enum Body {
    Tree(Expression),
    Polynomial {
        polynomial: Polynomial,
        variables: Arc<Variables>,
    },
}

impl Body {
    pub(crate) fn number(value: Rational) -> Self {
        Self::Polynomial {
            polynomial: value.into(),
            variables: Arc::default(),
        }
    }

    /// Whether a name is spelled just so anywhere in it.
    pub(crate) fn mentions(&self, name: &str) -> bool {
        match self {
            Self::Tree(tree) => tree_mentions(tree, name),
            Self::Polynomial {
                polynomial,
                variables,
            } => variables
                .index(name)
                .is_some_and(|variable| polynomial.degree_in(variable) > 0),
        }
    }
}

fn tree_mentions(tree: &Expression, name: &str) -> bool {
    if let Node::Name(text) = &tree.node {
        return text == name;
    }

    let operands = tree.operands();
    operands.iter().any(|operand| tree_mentions(operand, name))
}

/// Another way to read a formula, with the warning to give if its value is another too.
#[derive(Clone, Debug)]
pub(crate) struct Rival {
    pub(crate) body: Body,
    pub(crate) warning: Warning,
}

#[derive(Clone, Debug)]
pub(crate) struct Formula {
    pub(crate) body: Body,
    pub(crate) place: Place,
    pub(crate) rivals: Vec<Rival>,
}

impl Formula {
    pub(crate) fn new(body: Body, place: Place) -> Self {
        Self {
            body,
            place,
            rivals: Vec::new(),
        }
    }
}

/// How a name got its formula. XPPAUT stores and computes each kind in its own way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// `par a = 1`, or an override.
    Parameter,
    /// `!a = b^2`, which XPPAUT computes before it integrates.
    Derived,
    /// `a = x^2`, which XPPAUT computes at each step, in the order of the lines.
    Named,
}

#[derive(Clone, Debug)]
pub(crate) enum Meaning {
    /// A state, with its derivative.
    State(Formula),
    Value(Origin, Formula),
    /// A parameter with no value.
    Unvalued,
    Function {
        arguments: Vec<String>,
        body: Formula,
    },
    /// Something that is an error only if an equation uses it.
    Refused(ModelError),
}

#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub(crate) name: Word,
    pub(crate) meaning: Meaning,
}

#[derive(Clone, Debug)]
pub(crate) struct Sweep {
    pub(crate) name: Word,
    pub(crate) axis: Axis,
    /// If not, the window follows the parameter's sign.
    pub(crate) has_range: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Restriction {
    pub(crate) state: Word,
    pub(crate) condition: SignCondition,
    /// Of the name with its relation.
    pub(crate) place: Place,
}

/// An inequality that is not written as the sign of one name.
#[derive(Clone, Debug)]
pub(crate) struct Inequality {
    pub(crate) greater: Formula,
    pub(crate) lesser: Formula,
    pub(crate) is_strict: bool,
    pub(crate) place: Place,
}

impl Inequality {
    /// The inequality that the left side minus the right meets a condition.
    pub(crate) fn new([left, right]: [Formula; 2], relation: SignCondition, place: Place) -> Self {
        let [greater, lesser] = match relation.sign() {
            Sign::Positive => [left, right],
            _ => [right, left],
        };
        Self {
            greater,
            lesser,
            is_strict: relation.is_strict(),
            place,
        }
    }
}

/// What `domain` lines say.
#[derive(Clone, Debug, Default)]
pub(crate) struct Conditions {
    pub(crate) signs: Vec<Restriction>,
    pub(crate) inequalities: Vec<Inequality>,
}

#[derive(Clone, Debug)]
pub(crate) struct Weight {
    pub(crate) state: Word,
    pub(crate) weight: i64,
}

impl Weight {
    pub(crate) fn new(state: Word, weight: Option<i64>) -> Result<Self, ModelError> {
        match weight {
            Some(weight @ 1..=MAX_WEIGHT) => Ok(Self { state, weight }),
            _ => Err(state.place.expected("a weight from 1 to 1000, as in u = 2")),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Constraint {
    pub(crate) left: Formula,
    pub(crate) right: Formula,
    pub(crate) place: Place,
}

#[derive(Clone, Debug)]
pub(crate) struct Assignment {
    pub(crate) name: Word,
    pub(crate) value: Formula,
}

/// Overrides as data.
#[derive(Clone, Debug, Default)]
pub(crate) struct Changes {
    pub(crate) sweeps: Option<Vec<Sweep>>,
    pub(crate) values: Vec<Assignment>,
    pub(crate) domain: Option<Conditions>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Declarations {
    pub(crate) edition: Edition,
    pub(crate) title: Option<String>,
    /// In the order of their lines. Only [`define`](Self::define) adds to them.
    pub(crate) definitions: Vec<Definition>,
    pub(crate) sweeps: Vec<Sweep>,
    pub(crate) domain: Conditions,
    /// The name that each further spelling means, as `x'` means a state if `x''` has an equation.
    pub(crate) spellings: BTreeMap<String, String>,
    pub(crate) weights: Vec<Weight>,
    pub(crate) constraints: Vec<Constraint>,
    /// The names that have an initial condition.
    pub(crate) initialised: Vec<Word>,
    /// The `aux` lines. They have no effect, but an override may name what their formulas hold.
    pub(crate) outputs: Vec<Assignment>,
    /// Whether the text shows that it is meant for XPPAUT too.
    pub(crate) is_for_xppaut: bool,
    pub(crate) warnings: Vec<Warning>,
    defined: HashSet<String>,
    state_count: usize,
}

impl Declarations {
    pub(crate) fn define(&mut self, name: Word, meaning: Meaning) -> Result<(), ModelError> {
        if matches!(meaning, Meaning::State(_)) {
            if self.state_count == MAX_STATES {
                return Err(name.place.error(limit("states", MAX_STATES)));
            }
            self.state_count += 1;
        }
        if !self.defined.insert(name.text.clone()) {
            return Err(name.place.error(ModelErrorKind::Duplicate(name.text)));
        }

        self.definitions.push(Definition { name, meaning });
        Ok(())
    }

    pub(crate) fn state_count(&self) -> usize {
        self.state_count
    }

    /// Whether a formula that can have an effect spells a name just so.
    pub(crate) fn mentions(&self, name: &str) -> bool {
        let in_definition = |definition: &Definition| match &definition.meaning {
            Meaning::State(formula) | Meaning::Value(_, formula) => formula.body.mentions(name),
            Meaning::Function { body, .. } => body.body.mentions(name),
            Meaning::Unvalued | Meaning::Refused(_) => false,
        };
        let in_constraint =
            |sides: &Constraint| sides.left.body.mentions(name) || sides.right.body.mentions(name);

        self.definitions.iter().any(in_definition) || self.constraints.iter().any(in_constraint)
    }
}

/// Adds an axis to those of a model or of its overrides.
pub(crate) fn add_sweep(sweeps: &mut Vec<Sweep>, sweep: Sweep) -> Result<(), ModelError> {
    if sweeps.len() == MAX_PARAMETERS {
        let place = sweep.name.place;
        return Err(place.error(limit("swept parameters", MAX_PARAMETERS)));
    }

    sweeps.push(sweep);
    Ok(())
}
