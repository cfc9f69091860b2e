//! The names that ids get, and new names that clash with none of them.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::components::{Components, Position, id_of};
use super::xml::Element;
use crate::error::{ModelError, ModelErrorKind};
use crate::warning::{Warning, WarningKind};

/// The name of the time.
pub(super) const TIME: &str = "t";

/// Whether a name would hide a built-in function or the time. `T` does not hide `t`.
pub(super) fn hides(name: &str, built_in: &BTreeSet<&str>) -> bool {
    name != "T" && built_in.contains(name.to_lowercase().as_str())
}

#[derive(Default)]
pub(super) struct Spellings<'a> {
    /// One for each component.
    globals: Vec<String>,
    /// By the reaction and the id.
    locals: HashMap<Position, HashMap<&'a str, String>>,
    /// The name that each further spelling means.
    pub(super) others: BTreeMap<String, String>,
    pub(super) warnings: Vec<Warning>,
    /// All ids and names, in lower case.
    taken: HashSet<String>,
    /// How often each stem has been asked for.
    requests: HashMap<String, usize>,
}

impl<'a> Spellings<'a> {
    pub(super) fn of(
        components: &Components<'a>,
        built_in: &BTreeSet<&str>,
    ) -> Result<Self, ModelError> {
        let mut uses: HashMap<&str, usize> = HashMap::new();
        for component in &components.all {
            *uses.entry(component.id).or_default() += 1;
            for local in component.local_parameters() {
                *uses.entry(id_of(local)?).or_default() += 1;
            }
        }

        let mut spellings = Self {
            taken: uses.keys().map(|id| id.to_lowercase()).collect(),
            ..Self::default()
        };
        for component in &components.all {
            let name = spellings.global_name(component.id, component.element, built_in);
            spellings.globals.push(name);
        }

        for (reaction, component) in components.all.iter().enumerate() {
            for local in component.local_parameters() {
                let id = id_of(local)?;
                let mut name = spellings.fresh(&format!("{}_{id}", component.id));
                if uses[id] == 1 && !hides(id, built_in) {
                    let qualified = std::mem::replace(&mut name, id.to_owned());
                    spellings.others.insert(qualified, name.clone());
                }

                let locals = spellings.locals.entry(reaction).or_default();
                if locals.insert(id, name).is_some() {
                    return Err(local.place().error(ModelErrorKind::Duplicate(id.into())));
                }
            }
        }
        Ok(spellings)
    }

    fn global_name(&mut self, id: &str, element: Element, built_in: &BTreeSet<&str>) -> String {
        if !hides(id, built_in) {
            return id.to_owned();
        }

        let name = self.fresh(&format!("{id}_"));
        let what = if id == TIME { "the time" } else { "a function" };
        let message = format!("`{id}` is called `{name}` here, since it is also {what}");
        let warning = Warning::new(WarningKind::Role, message, &element.place());
        self.warnings.push(warning);
        name
    }

    pub(super) fn global(&self, position: Position) -> &str {
        &self.globals[position]
    }

    pub(super) fn local(&self, reaction: Position, id: &str) -> Option<&str> {
        Some(self.locals.get(&reaction)?.get(id)?)
    }

    /// The stem, or else the stem with a number, so that no other name is like it.
    pub(super) fn fresh(&mut self, stem: &str) -> String {
        let requests = self.requests.entry(stem.to_lowercase()).or_default();
        loop {
            *requests += 1;
            let name = match *requests {
                1 => stem.to_owned(),
                count => format!("{stem}_{count}"),
            };
            if self.taken.insert(name.to_lowercase()) {
                return name;
            }
        }
    }
}
