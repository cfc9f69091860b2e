//! Which parameters are swept and which have new values, by the model's lines and the overrides.

use std::collections::HashMap;

use super::bind::bind;
use super::table::{TIME, Table};
use super::term::Binding;
use crate::declarations::{Changes, Declarations, Origin, Sweep, Word};
use crate::error::{ModelError, ModelErrorKind};
use crate::index::ParameterIndex;
use crate::names::{Match, NameIndex, Role};
use crate::warning::WarningKind;

/// A `sweep` item with the name that it means.
pub(super) struct Swept<'a> {
    sweep: &'a Sweep,
    name: NameIndex,
}

/// Declares the names of the model's own `sweep` lines. They are parameters even if the lines are
/// overridden.
pub(super) fn declare_swept<'a>(table: &mut Table, sweeps: &'a [Sweep]) -> Vec<Swept<'a>> {
    // All are looked up before any is declared, so that `sweep r, R` declares two.
    let matches: Vec<Match> = sweeps
        .iter()
        .map(|sweep| table.declared.lookup(&sweep.name.text))
        .collect();

    let mut swept = Vec::new();
    for (sweep, found) in sweeps.iter().zip(&matches) {
        let word = &sweep.name;
        let name = match *found {
            Match::Folded(name)
                if can_be_swept(table, name) && !matches.contains(&Match::Exact(name)) =>
            {
                table.doubt_spelling(&word.text, name, &word.place);
                name
            }
            _ => match table.declared.exactly(&word.text) {
                Some(name) => name,
                None => table.declare(&word.text),
            },
        };
        swept.push(Swept { sweep, name });
    }
    swept
}

fn can_be_swept(table: &Table, name: NameIndex) -> bool {
    !matches!(table.bindings[name.0], Binding::State(_)) && !table.arities.contains_key(&name)
}

/// An undeclared `T` is the time. But if the model never writes `t`, and an override gives `T` a value
/// or a range, then it is meant as a parameter.
pub(super) fn declare_capital_t(table: &mut Table, declarations: &Declarations, changes: &Changes) {
    let swept = changes.sweeps.iter().flatten().map(|sweep| &sweep.name);
    let valued = changes.values.iter().map(|assignment| &assignment.name);
    let Some(word) = swept.chain(valued).find(|word| word.text == "T") else {
        return;
    };

    let is_undeclared = table.declared.lookup("T") == Match::Unknown;
    if is_undeclared && declarations.mentions("T") && !declarations.mentions(TIME) {
        table.declare("T");
        let message = "this makes `T` a parameter, though the model by itself reads it as the \
                       time; add `par T` to the model";
        table.warn(WarningKind::Role, message.to_owned(), &word.place);
    }
}

/// Applies the `sweep` lines and the overrides to the bindings, and returns the sweeps that remain.
pub(super) fn apply(
    table: &mut Table,
    own: Vec<Swept>,
    changes: &Changes,
) -> Result<Vec<Sweep>, ModelError> {
    table.assign_roles();
    drop_swept_expressions(table, &own);

    let mut swept = own;
    if let Some(sweeps) = &changes.sweeps {
        swept.clear();
        for sweep in sweeps {
            let name = parameter(table, &sweep.name)?;
            swept.push(Swept { sweep, name });
        }
    }
    for item in &swept {
        require_parameter(table, item.name, &item.sweep.name)?;
    }

    let valued = assign_values(table, changes)?;
    swept.retain(|item| !valued.contains_key(&item.name));

    let mut sweeps = Vec::new();
    for item in swept {
        let mut sweep = item.sweep.clone();
        sweep.axis.name = table.names.spelling(item.name).to_owned();
        sweep.axis.sign = None;

        let binding = Binding::Swept(ParameterIndex::new(sweeps.len()));
        if let Binding::Swept(_) = std::mem::replace(&mut table.bindings[item.name.0], binding) {
            let place = &item.sweep.name.place;
            return Err(place.error(ModelErrorKind::Duplicate(sweep.axis.name)));
        }
        sweeps.push(sweep);
    }

    table.assign_roles();
    Ok(sweeps)
}

/// The model's own `sweep` line makes a parameter even of an expression in the states.
fn drop_swept_expressions(table: &mut Table, own: &[Swept]) {
    for item in own {
        if table.names.role(item.name) != Role::Expression {
            continue;
        }

        let message = format!(
            "`{}` is an expression in the states or the time, and this line puts a parameter in \
             its place",
            table.names.spelling(item.name)
        );
        table.warn(WarningKind::Role, message, &item.sweep.name.place);
        table.bindings[item.name.0] = Binding::Unvalued;
    }
    table.assign_roles();
}

/// Gives the parameters their new values, and returns the spelling that each was given under.
fn assign_values<'a>(
    table: &mut Table,
    changes: &'a Changes,
) -> Result<HashMap<NameIndex, &'a str>, ModelError> {
    let mut valued = HashMap::new();
    for assignment in &changes.values {
        let word = &assignment.name;
        let name = parameter(table, word)?;

        // A later value replaces an earlier one, but `r=2, R=1` was meant for two names.
        let earlier = valued.insert(name, word.text.as_str());
        if earlier.is_some_and(|earlier| earlier != word.text) {
            let spelling = table.names.spelling(name).to_owned();
            return Err(word.place.error(ModelErrorKind::Duplicate(spelling)));
        }

        let value = bind(table, &assignment.value, &[]);
        table.bindings[name.0] = Binding::Value(Origin::Parameter, value);
    }
    Ok(valued)
}

/// The parameter that an override names.
fn parameter(table: &mut Table, word: &Word) -> Result<NameIndex, ModelError> {
    let Some(name) = table.existing(word)? else {
        let kind = ModelErrorKind::NoSuchParameter(word.text.clone());
        return Err(word.place.error(kind));
    };

    require_parameter(table, name, word)?;
    Ok(name)
}

/// `pi` and noise are no parameters, but a number may be put in their place on purpose.
fn require_parameter(table: &Table, name: NameIndex, word: &Word) -> Result<(), ModelError> {
    let kind = match table.names.role(name) {
        Role::State(_) | Role::Function => ModelErrorKind::NoSuchParameter(word.text.clone()),
        role @ (Role::Time | Role::Expression) => ModelErrorKind::NotAParameter {
            name: table.names.spelling(name).to_owned(),
            what: role.description(),
        },
        _ => return Ok(()),
    };
    Err(word.place.error(kind))
}
