//! Resolves each name of a model and of its overrides, once. No later stage looks at a spelling.

mod bind;
mod domain;
mod parameters;
mod storage;
mod table;
mod term;

use crate::declarations::{Assignment, Changes, Declarations, Meaning, Word};
use crate::error::{ModelError, ModelErrorKind, Place};
use crate::model::Axis;
use crate::names::{Match, NameIndex, Names, Role};
use crate::system::SignCondition;
use crate::warning::{Warning, WarningKind};
use bind::bind;
use domain::{Domain, bind_inequality};
use storage::Storage;
use table::Table;
pub(crate) use term::{Binding, BoundFormula, Operation, RivalTerm, Term};

pub(crate) struct BoundConstraint {
    pub(crate) left: BoundFormula,
    pub(crate) right: BoundFormula,
    pub(crate) place: Place,
}

pub(crate) struct BoundInequality {
    pub(crate) greater: BoundFormula,
    pub(crate) lesser: BoundFormula,
    pub(crate) is_strict: bool,
    pub(crate) place: Place,
}

/// Something that a line says of one name.
pub(crate) struct Said<T> {
    pub(crate) name: NameIndex,
    pub(crate) what: T,
    pub(crate) place: Place,
}

/// A model with its overrides applied and its names resolved.
pub(crate) struct Resolved {
    pub(crate) names: Names,
    /// One for each name. Those of definitions come first, in the order of their lines.
    pub(crate) bindings: Vec<Binding>,
    /// The derivative of each state.
    pub(crate) rates: Vec<BoundFormula>,
    pub(crate) constraints: Vec<BoundConstraint>,
    pub(crate) axes: Vec<Axis>,
    /// The signs of states.
    pub(crate) domain: Vec<Said<SignCondition>>,
    /// What else the domain asks.
    pub(crate) inequalities: Vec<BoundInequality>,
    /// The signs of parameters that are not swept. The axes hold the others.
    pub(crate) fixed_signs: Vec<Said<SignCondition>>,
    pub(crate) weights: Vec<Said<i64>>,
    /// The names that have an initial condition or a sign, and neither an equation nor a value.
    pub(crate) lacking_equations: Vec<Said<()>>,
    pub(crate) storage: Storage,
    pub(crate) warnings: Vec<Warning>,
}

pub(crate) fn resolve(
    declarations: &Declarations,
    changes: &Changes,
) -> Result<Resolved, ModelError> {
    if declarations.state_count() == 0 {
        return Err(ModelError::new(ModelErrorKind::NoEquations, None));
    }

    let mut table = Table::of_definitions(declarations);
    let swept = parameters::declare_swept(&mut table, &declarations.sweeps);
    parameters::declare_capital_t(&mut table, declarations, changes);

    let rates = bind_definitions(&mut table, declarations);
    let constraints = bind_constraints(&mut table, declarations);
    doubt_outputs_in_formulas(&mut table, declarations);
    enter_names_of_outputs(&mut table, declarations);

    let conditions = changes.domain.as_ref().unwrap_or(&declarations.domain);
    let mut inequalities = Vec::new();
    for inequality in &conditions.inequalities {
        inequalities.push(bind_inequality(&mut table, inequality));
    }

    let sweeps = parameters::apply(&mut table, swept, changes)?;
    let domain = Domain::resolve(&mut table, &conditions.signs, sweeps)?;
    inequalities.extend(domain.inequalities);

    let mut lacking = lacking_equations(&table, declarations);
    lacking.extend(domain.undeclared);
    let mut weights = Vec::new();
    for item in &declarations.weights {
        weights.push(of_state(&mut table, &item.state, item.weight)?);
    }

    Ok(Resolved {
        lacking_equations: lacking,
        storage: Storage::of(declarations),
        names: table.names,
        bindings: table.bindings,
        warnings: table.warnings,
        rates,
        constraints,
        axes: domain.axes,
        domain: domain.states,
        inequalities,
        fixed_signs: domain.fixed,
        weights,
    })
}

/// Binds the formula of each definition, and returns those of the states.
fn bind_definitions(table: &mut Table, declarations: &Declarations) -> Vec<BoundFormula> {
    let mut rates = Vec::new();
    for (position, definition) in declarations.definitions.iter().enumerate() {
        match &definition.meaning {
            Meaning::State(rate) => rates.push(bind(table, rate, &[])),
            Meaning::Value(origin, formula) => {
                table.bindings[position] = Binding::Value(*origin, bind(table, formula, &[]));
            }
            Meaning::Function { arguments, body } => {
                table.bindings[position] = Binding::Function(bind(table, body, arguments));
            }
            Meaning::Unvalued | Meaning::Refused(_) => {}
        }
    }
    rates
}

fn bind_constraints(table: &mut Table, declarations: &Declarations) -> Vec<BoundConstraint> {
    let mut constraints = Vec::new();
    for constraint in &declarations.constraints {
        constraints.push(BoundConstraint {
            left: bind(table, &constraint.left, &[]),
            right: bind(table, &constraint.right, &[]),
            place: constraint.place.clone(),
        });
    }
    constraints
}

/// An `aux` line defines no name, so a formula that uses it holds a parameter with no value.
fn doubt_outputs_in_formulas(table: &mut Table, declarations: &Declarations) {
    for Assignment { name: word, .. } in &declarations.outputs {
        let (Match::Exact(name) | Match::Folded(name)) = table.names.lookup(&word.text) else {
            continue;
        };

        let spelling = table.names.spelling(name);
        let is_undeclared = table.declared.exactly(spelling).is_none();
        if is_undeclared && matches!(table.bindings[name.0], Binding::Unvalued) {
            let message = format!(
                "`{spelling}` is read as a parameter with no value, since `aux` defines no name; \
                 to use this formula, drop the `aux`"
            );
            table.warn(WarningKind::Ignored, message, &word.place);
        }
    }
}

/// A parameter may appear in `aux` lines alone. How those are spelled is of no consequence.
fn enter_names_of_outputs(table: &mut Table, declarations: &Declarations) {
    let warnings = table.warnings.len();
    for output in &declarations.outputs {
        bind(table, &output.value, &[]);
    }
    table.warnings.truncate(warnings);
}

/// Says something of a state, or of the time.
fn of_state<T>(table: &mut Table, word: &Word, what: T) -> Result<Said<T>, ModelError> {
    let name = table.existing(word)?;
    let is_state =
        |name: &NameIndex| matches!(table.names.role(*name), Role::State(_) | Role::Time);

    let Some(name) = name.filter(is_state) else {
        let kind = ModelErrorKind::MissingEquation(word.text.clone());
        return Err(word.place.error(kind));
    };
    Ok(Said {
        name,
        what,
        place: word.place.clone(),
    })
}

fn lacking_equations(table: &Table, declarations: &Declarations) -> Vec<Said<()>> {
    let mut lacking = Vec::new();
    for word in &declarations.initialised {
        if let Match::Exact(name) | Match::Folded(name) = table.names.lookup(&word.text)
            && table.names.role(name) == Role::Unvalued
        {
            lacking.push(Said {
                name,
                what: (),
                place: word.place.clone(),
            });
        }
    }
    lacking
}
