//! How release 0.1.0 applied overrides. Its saved landscapes hold a model only as text, and their
//! regions belong to its reading of that text.
//!
//! It looked a name up among the definitions, and then among all words of the file. This module writes
//! what came of that into the declarations, so that every name is then spelled exactly.

use blowup_poly::expression::leading_name;

use super::piece::Piece;
use crate::declarations::{Changes, Declarations, Meaning, Origin, Word};
use crate::error::ModelError;
use crate::names::{Match, Names, Role};

pub(super) fn apply(
    changes: Changes,
    declarations: &mut Declarations,
    lines: &[Piece],
) -> Result<(), ModelError> {
    let mut defined = Names::default();
    for definition in &declarations.definitions {
        defined.insert(&definition.name.text, Role::Unvalued);
    }

    let mut sweeps = changes
        .sweeps
        .unwrap_or(std::mem::take(&mut declarations.sweeps));
    for sweep in &mut sweeps {
        respell(&mut sweep.name, &defined, lines);
    }

    for mut assignment in changes.values {
        respell(&mut assignment.name, &defined, lines);
        sweeps.retain(|sweep| sweep.name.text != assignment.name.text);

        let meaning = Meaning::Value(Origin::Parameter, assignment.value);
        redefine(assignment.name, meaning, &mut defined, declarations)?;
    }
    for sweep in &sweeps {
        redefine(
            sweep.name.clone(),
            Meaning::Unvalued,
            &mut defined,
            declarations,
        )?;
    }
    declarations.sweeps = sweeps;

    if let Some(domain) = changes.domain {
        declarations.domain = domain;
    }
    for restriction in &mut declarations.domain.signs {
        respell(&mut restriction.state, &defined, &[]);
    }
    for weight in &mut declarations.weights {
        respell(&mut weight.state, &defined, &[]);
    }

    // These only ever led to an error, and that release saved the model.
    declarations.initialised.clear();
    Ok(())
}

fn respell(word: &mut Word, defined: &Names, lines: &[Piece]) {
    if let Match::Exact(name) | Match::Folded(name) = defined.lookup(&word.text) {
        word.text = defined.spelling(name).to_owned();
        return;
    }

    let names: Vec<&str> = lines
        .iter()
        .flat_map(|line| {
            line.text()
                .split(|c: char| !c.is_alphanumeric() && c != '_')
        })
        .map(|word| leading_name(word.trim_start_matches(|c: char| c.is_ascii_digit())))
        .collect();
    if names.contains(&word.text.as_str()) {
        return;
    }

    let lower_case = word.text.to_lowercase();
    if let Some(name) = names.iter().find(|name| name.to_lowercase() == lower_case) {
        word.text = (*name).to_owned();
    }
}

fn redefine(
    name: Word,
    meaning: Meaning,
    defined: &mut Names,
    declarations: &mut Declarations,
) -> Result<(), ModelError> {
    let Some(position) = defined.exactly(&name.text) else {
        defined.insert(&name.text, Role::Unvalued);
        return declarations.define(name, meaning);
    };

    let earlier = &mut declarations.definitions[position.0].meaning;
    if matches!(earlier, Meaning::State(_) | Meaning::Function { .. }) {
        return Err(name.place.expected("a parameter"));
    }
    *earlier = meaning;
    Ok(())
}
