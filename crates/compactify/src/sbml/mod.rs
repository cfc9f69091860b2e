//! SBML, levels 2 and 3: XML → components → declarations.
//!
//! Each formula is a tree that is built from the MathML. It is also written in the syntax of a model
//! file, but only so that messages can mark a place in it.

mod components;
mod drafts;
mod equations;
mod mathml;
mod operators;
mod spellings;
mod trees;
mod xml;

use std::collections::{BTreeSet, HashSet};

use crate::declarations::{Changes, Declarations};
use crate::error::ModelError;
use crate::model::Overrides;
use crate::names::{Match, Names, Role};
use components::Components;
use equations::Translator;
use xml::Document;

pub(crate) fn read(source: &str) -> Result<Declarations, ModelError> {
    let document = Document::parse(source)?;
    let components = Components::of(document.root())?;

    // An id keeps its spelling unless the formulas turn out to need that word.
    let mut translation = Translator::translate(&components, &BTreeSet::new())?;
    if translation.has_a_clash() {
        translation = Translator::translate(&components, &translation.built_in)?;
    }
    translation.into_declarations()
}

/// A species stays not negative unless an override gives it a sign, or is empty.
pub(crate) fn keep_default_signs(
    declarations: &Declarations,
    overrides: &Overrides,
    changes: &mut Changes,
) {
    let Some(domain) = &mut changes.domain else {
        return;
    };
    if overrides.domain.iter().any(|list| list.trim().is_empty()) {
        return;
    }

    let mut names = Names::default();
    for definition in &declarations.definitions {
        names.insert(&definition.name.text, Role::Unvalued);
    }
    let mut signed = HashSet::new();
    for sign in &domain.signs {
        if let Match::Exact(name) | Match::Folded(name) = names.lookup(&sign.state.text) {
            signed.insert(names.spelling(name));
        }
    }

    let defaults = declarations.domain.signs.iter();
    let kept = defaults.filter(|sign| !signed.contains(sign.state.text.as_str()));
    domain.signs.extend(kept.cloned());
}
