//! From declarations to a [`Model`]: resolve the names, expand the formulas, clear the denominators,
//! and check the constraints.

mod algebra;
mod evaluate;
mod faces;
mod fraction;
mod layout;
mod numbering;
mod operations;
mod order;
mod symbols;
mod terms;

use std::collections::BTreeSet;
use std::sync::Arc;

use blowup_poly::{ParseErrorKind, Polynomial};

use crate::declarations::{Changes, Declarations, Edition};
use crate::error::{ModelError, ModelErrorKind, Place, limit};
use crate::index::StateIndex;
use crate::model::{Model, Overrides};
use crate::names::{Names, Role};
use crate::rates::Rates;
use crate::resolve::{Operation, Resolved, Said, resolve};
use crate::symbol::Symbol;
use crate::system::{SignCondition, System};
use crate::variety::{ConstraintFault, INVARIANCE_BYTES, check_constraints};
use crate::warning::tidied;
use evaluate::Evaluator;
use faces::{Faces, StateSign};
use fraction::{Fraction, even_denominator};
use numbering::Numbering;

/// The text that a model is kept with. Nothing is read from it here.
pub(crate) struct Text<'a> {
    pub(crate) source: &'a str,
    pub(crate) overrides: &'a Overrides,
}

pub(crate) fn elaborate(
    declarations: &Declarations,
    changes: &Changes,
    text: Text,
) -> Result<Model, ModelError> {
    let resolved = resolve(declarations, changes)?;
    let mut evaluator = Evaluator::new(&resolved, declarations.edition);

    let equations = expand(&resolved, &mut evaluator).map_err(|e| true_reason(e, &resolved))?;
    let numbering = Numbering::of(&equations, &evaluator);
    let mut names = resolved.names.clone();
    names.time_state = numbering.time_state;
    require_equations(&resolved, &numbering.symbols)?;

    let states = state_names(&names);
    let terms = numbering.terms();
    let mut system = System {
        field: numbering.apply_to_all(&equations.field),
        constraints: numbering.apply_to_all(&equations.constraints),
        domain: domain(&resolved, &equations.faces.signs, &names, states.len())?,
        weights: weights(&resolved, &names, states.len()),
        parameters: resolved.axes.len(),
        symbols: numbering.symbols.len() + terms.len(),
        time_scale: numbering.apply(&equations.time_scale),
    };
    if numbering.time_state.is_some() {
        system.field.push(system.time_scale.clone());
    }

    // A variety that is invariant for all constant values of the terms is so when they vary too.
    let frozen = match declarations.edition {
        Edition::First => without_contents(system),
        Edition::Current => check_constraints(system)
            .map_err(|fault| constraint_error(fault, &resolved, terms.len()))?,
    };
    let mut rates = Rates {
        frozen,
        terms,
        cleared: numbering.apply_to_all(&equations.cleared),
        inequalities: equations.faces.inequalities,
    };
    for inequality in &mut rates.inequalities {
        inequality.polynomial = numbering.apply(&inequality.polynomial);
    }

    let poles = numbering.apply_to_all(&evaluator.arithmetic.poles);
    let outside = fixed_outside(&resolved, declarations.edition)?;

    let mut warnings = declarations.warnings.clone();
    warnings.extend_from_slice(&resolved.warnings);
    warnings.extend(evaluator.uses.warnings(&resolved, declarations));
    warnings.extend(evaluator.into_warnings());

    Ok(Model {
        source: text.source.into(),
        overrides: text.overrides.clone(),
        title: declarations.title.clone(),
        states,
        axes: resolved.axes,
        symbols: numbering.symbols,
        poles,
        rates,
        outside,
        names: Arc::new(names),
        warnings: tidied(warnings).into(),
    })
}

/// A system's polynomials, with the variables as the evaluator numbers them.
struct Equations {
    /// Without the rate of the time.
    field: Vec<Polynomial>,
    constraints: Vec<Polynomial>,
    time_scale: Polynomial,
    /// The denominators that were cleared from nested fractions.
    cleared: Vec<Polynomial>,
    faces: Faces,
}

impl Equations {
    fn polynomials(&self) -> impl Iterator<Item = &Polynomial> {
        let faces = self.faces.inequalities.iter().map(|i| &i.polynomial);
        let others = self.constraints.iter().chain(&self.cleared);
        self.field.iter().chain(others).chain(faces)
    }
}

fn expand<'a>(model: &'a Resolved, evaluator: &mut Evaluator<'a>) -> Result<Equations, ModelError> {
    let mut rates = Vec::new();
    for rate in &model.rates {
        rates.push(evaluator.formula(rate, &[])?);
    }

    let mut constraints = Vec::new();
    for constraint in &model.constraints {
        let left = evaluator.formula(&constraint.left, &[])?;
        let right = evaluator.formula(&constraint.right, &[])?;

        let arithmetic = &mut evaluator.arithmetic;
        let equation = arithmetic
            .difference(left, right)
            .and_then(|difference| arithmetic.algebra.squarefree_part(&difference.numerator));
        let equation = equation.map_err(|kind| constraint.place.error(kind))?;
        if evaluator.layout.holds_a_term(&equation) {
            return Err(constraint.place.expected("a polynomial equation"));
        }
        constraints.push(equation);
    }

    // Time is rescaled by an even power of each denominator, which keeps orbits and their direction.
    let scale = even_denominator(&rates);
    let mut cleared = |rate: &Fraction| {
        let numerator = evaluator.arithmetic.over(rate, &scale);
        numerator.map_err(|kind| ModelError::new(kind, None))
    };
    let time_scale = cleared(&Polynomial::one().into())?;
    let field = rates.iter().map(cleared).collect::<Result<Vec<_>, _>>()?;
    evaluator.terms.require_classified(&field)?;

    // If no term is left, the model is the polynomial one that it equals wherever it has a value.
    let mut cleared = Vec::new();
    if field.iter().any(|p| evaluator.layout.holds_a_term(p)) {
        cleared = evaluator.terms.cleared_denominators();
    }

    Ok(Equations {
        field,
        constraints,
        time_scale,
        cleared,
        faces: Faces::of(model, evaluator)?,
    })
}

/// A delay, noise or a table says more about a model than a term that is not polynomial, even if that
/// comes first.
fn true_reason(error: ModelError, model: &Resolved) -> ModelError {
    if *error.kind() != ModelErrorKind::Expression(ParseErrorKind::NotPolynomial) {
        return error;
    }

    let is_unsupported = |e: &ModelError| matches!(e.kind(), ModelErrorKind::Unsupported(_));
    let mut pending: Vec<_> = model.rates.iter().rev().collect();
    let mut seen = BTreeSet::new();

    while let Some(formula) = pending.pop() {
        for term in formula.term.descendants() {
            let fault = match &term.operation {
                Operation::Fault(fault) => Some(&**fault),
                Operation::Name(name) | Operation::Call(name) if seen.insert(*name) => {
                    pending.extend(model.bindings[name.0].formula());
                    model.bindings[name.0].refusal()
                }
                _ => None,
            };
            if let Some(fault) = fault.filter(|fault| is_unsupported(fault)) {
                return fault.clone();
            }
        }
    }
    error
}

/// A name that the equations use, and that has an initial condition or a sign, is meant as a state.
fn require_equations(model: &Resolved, symbols: &[Symbol]) -> Result<(), ModelError> {
    let used: BTreeSet<&str> = symbols.iter().map(Symbol::name).collect();
    for said in &model.lacking_equations {
        let spelling = model.names.spelling(said.name);
        if used.contains(spelling) {
            let kind = ModelErrorKind::MissingEquation(spelling.to_owned());
            return Err(said.place.error(kind));
        }
    }
    Ok(())
}

fn state_names(names: &Names) -> Vec<String> {
    let mut states = Vec::new();
    for name in names.iter() {
        if let Role::State(state) = name.role() {
            debug_assert_eq!(state.position(), states.len());
            states.push(name.spelling().to_owned());
        }
    }

    if names.time_state.is_some() {
        states.push("t".to_owned());
    }
    states
}

/// The state that something is said of. There is none if it is the time, and that has dropped out.
fn state_of<T>(said: &Said<T>, names: &Names) -> Option<StateIndex> {
    match names.role(said.name) {
        Role::State(state) => Some(state),
        _ => names.time_state,
    }
}

fn domain(
    model: &Resolved,
    further: &[StateSign],
    names: &Names,
    dimension: usize,
) -> Result<Vec<Option<SignCondition>>, ModelError> {
    let mut domain = vec![None; dimension];
    let mut restrict = |state: usize, condition: SignCondition, place: &Place| {
        let earlier = domain[state].replace(condition);
        if earlier.is_some_and(|earlier| earlier != condition) {
            return Err(place.expected("one sign condition for each state"));
        }
        Ok(())
    };

    for said in &model.domain {
        if let Some(state) = state_of(said, names) {
            restrict(state.position(), said.what, &said.place)?;
        }
    }
    for sign in further {
        restrict(sign.state, sign.condition, &sign.place)?;
    }
    Ok(domain)
}

/// A fixed parameter whose value breaks its sign condition.
fn fixed_outside(model: &Resolved, edition: Edition) -> Result<Option<String>, ModelError> {
    if model.fixed_signs.is_empty() {
        return Ok(None);
    }

    // It has an evaluator of its own, so that the model gets none of its symbols.
    let mut evaluator = Evaluator::new(model, edition);
    for said in &model.fixed_signs {
        let sign = evaluator.sign_of(said.name, &said.place)?;
        if sign.is_some_and(|sign| !said.what.admits(sign)) {
            return Ok(Some(model.names.spelling(said.name).to_owned()));
        }
    }
    Ok(None)
}

fn weights(model: &Resolved, names: &Names, dimension: usize) -> Option<Vec<i64>> {
    if model.weights.is_empty() {
        return None;
    }

    let mut weights = vec![1; dimension];
    for said in &model.weights {
        if let Some(state) = state_of(said, names) {
            weights[state.position()] = said.what;
        }
    }
    Some(weights)
}

/// The first edition drops the factors of a constraint that hold no state.
fn without_contents(mut system: System) -> System {
    let dimension = system.dimension();
    for constraint in &mut system.constraints {
        let coefficients = constraint.split(|v| v < dimension);
        let content = coefficients
            .values()
            .fold(Polynomial::zero(), |gcd, c| gcd.gcd(c));
        *constraint = constraint.exact_div(&content).unwrap_or_default();
    }

    system.constraints.retain(|h| !h.is_zero());
    system
}

/// Marks a fault of the constraints in the file.
fn constraint_error(fault: ConstraintFault, model: &Resolved, terms: usize) -> ModelError {
    let place = |position: usize| &model.constraints[position].place;
    match fault {
        ConstraintFault::NoState(position) => place(position).expected("an equation in the states"),
        ConstraintFault::NotInvariant(position) if terms > 0 => {
            let wording = "the flow must preserve this constraint whatever values the terms that \
                           are not polynomial have, and it does not";
            let error = place(position).error(ModelErrorKind::ConstraintNotInvariant);
            error.worded(wording.to_owned())
        }
        ConstraintFault::NotInvariant(position) => {
            place(position).error(ModelErrorKind::ConstraintNotInvariant)
        }
        ConstraintFault::TooLarge => {
            let what = "bytes for checking that the flow preserves a constraint";
            place(0).error(limit(what, INVARIANCE_BYTES))
        }
    }
}
