//! The table of names while it is being filled.

use std::collections::{HashMap, HashSet};

use super::term::{Binding, Operation};
use crate::declarations::{Declarations, Edition, Meaning, Origin, Word};
use crate::error::{ModelError, ModelErrorKind, Place};
use crate::index::StateIndex;
use crate::names::{Match, NameIndex, Names, Role};
use crate::warning::{Warning, WarningKind};

/// The one spelling that is the time even where its capital is defined.
pub(super) const TIME: &str = "t";

pub(super) struct Table {
    pub(super) edition: Edition,
    pub(super) names: Names,
    /// The names that the model declares. Only these are matched in another letter case by its
    /// formulas, so `k` and `K` stay two names if neither is declared.
    pub(super) declared: Names,
    pub(super) bindings: Vec<Binding>,
    /// The number of arguments of each function.
    pub(super) arities: HashMap<NameIndex, usize>,
    pub(super) warnings: Vec<Warning>,
    /// Whether an undeclared `T` is the time beyond doubt.
    time_may_be_capital: bool,
    /// The spellings that have had their warning.
    doubted: HashSet<String>,
}

impl Table {
    /// Enters the defined names, in their order. Their formulas are bound later.
    pub(super) fn of_definitions(declarations: &Declarations) -> Self {
        let mut table = Self {
            edition: declarations.edition,
            names: Names::default(),
            declared: Names::default(),
            bindings: Vec::new(),
            arities: HashMap::new(),
            warnings: Vec::new(),
            time_may_be_capital: declarations.is_for_xppaut && !declarations.mentions(TIME),
            doubted: HashSet::new(),
        };

        let mut states = 0;
        for definition in &declarations.definitions {
            let name = table.declare(&definition.name.text);
            match &definition.meaning {
                Meaning::State(_) => {
                    table.bindings[name.0] = Binding::State(StateIndex::new(states));
                    states += 1;
                }
                Meaning::Function { arguments, .. } => {
                    table.arities.insert(name, arguments.len());
                }
                Meaning::Refused(error) => table.bindings[name.0] = Binding::Refused(error.clone()),
                Meaning::Value(..) | Meaning::Unvalued => {}
            }
        }

        for (spelling, meant) in &declarations.spellings {
            let name = table.names.exactly(meant).expect("the name is defined");
            table.names.add_spelling(spelling, name);
            table.declared.add_spelling(spelling, name);
        }
        table
    }

    /// Adds a declared name, with no value so far.
    pub(super) fn declare(&mut self, spelling: &str) -> NameIndex {
        let name = self.enter(spelling, Binding::Unvalued);
        let among_declared = self.declared.insert(spelling, Role::Unvalued);
        debug_assert_eq!(
            name, among_declared,
            "declared names come before all others"
        );
        name
    }

    fn enter(&mut self, spelling: &str, binding: Binding) -> NameIndex {
        if let Some(name) = self.names.exactly(spelling) {
            return name;
        }

        self.bindings.push(binding);
        self.names.insert(spelling, Role::Unvalued)
    }

    /// The name that a word in a formula means. One that nothing declares is entered.
    pub(super) fn name_in_formula(
        &mut self,
        text: &str,
        place: &Place,
    ) -> Result<NameIndex, ModelError> {
        match self.declared.lookup(text) {
            Match::Exact(name) => Ok(name),
            _ if text == TIME => Ok(self.enter(TIME, Binding::Time)),
            Match::Folded(name) => {
                self.doubt_spelling(text, name, place);
                Ok(name)
            }
            Match::Ambiguous => Err(place.error(ModelErrorKind::AmbiguousName(text.to_owned()))),
            Match::Unknown if text.ends_with('\'') => Err(place.expected(
                "a name; a derivative may stand here only if an equation gives a higher one",
            )),
            Match::Unknown => Ok(self.undeclared(text, place)),
        }
    }

    fn undeclared(&mut self, text: &str, place: &Place) -> NameIndex {
        match text.to_lowercase().as_str() {
            TIME => {
                if !self.time_may_be_capital {
                    let message = "`T` is read as the time `t`; if it is a parameter, add `par T`";
                    self.doubt(text, message.to_owned(), place);
                }
                self.enter(TIME, Binding::Time)
            }
            "pi" | "π" => {
                if text == "Π" {
                    let message = "`Π` is read as the number π; if it is a parameter, add `par Π`";
                    self.doubt(text, message.to_owned(), place);
                }
                self.enter(text, Binding::Pi)
            }
            _ => self.enter(text, Binding::Unvalued),
        }
    }

    /// The name that a word outside formulas means, if there is one.
    pub(super) fn existing(&mut self, word: &Word) -> Result<Option<NameIndex>, ModelError> {
        match self.names.lookup(&word.text) {
            Match::Exact(name) => Ok(Some(name)),
            Match::Folded(name) => {
                self.doubt_spelling(&word.text, name, &word.place);
                Ok(Some(name))
            }
            Match::Ambiguous => {
                let kind = ModelErrorKind::AmbiguousName(word.text.clone());
                Err(word.place.error(kind))
            }
            Match::Unknown => Ok(None),
        }
    }

    pub(super) fn doubt_spelling(&mut self, text: &str, name: NameIndex, place: &Place) {
        let spelling = self.names.spelling(name);
        let message = format!(
            "`{text}` and `{spelling}` are read as one name; spell them alike, or declare both"
        );
        self.doubt(text, message, place);
    }

    fn doubt(&mut self, text: &str, message: String, place: &Place) {
        if self.doubted.insert(text.to_owned()) {
            self.warn(WarningKind::LetterCase, message, place);
        }
    }

    pub(super) fn warn(&mut self, kind: WarningKind, message: String, place: &Place) {
        self.warnings.push(Warning::new(kind, message, place));
    }

    /// Gives each name the role that follows from the bindings as they are.
    pub(super) fn assign_roles(&mut self) {
        let varies = self.varying();
        for (position, binding) in self.bindings.iter().enumerate() {
            let role = match binding {
                Binding::State(state) => Role::State(*state),
                Binding::Time => Role::Time,
                Binding::Swept(parameter) => Role::Swept(*parameter),
                Binding::Value(..) if varies[position] => Role::Expression,
                Binding::Value(Origin::Parameter, _) => Role::Fixed,
                Binding::Value(..) => Role::Derived,
                Binding::Function(_) => Role::Function,
                Binding::Unvalued => Role::Unvalued,
                Binding::Pi => Role::Constant,
                Binding::Refused(_) => Role::Unsupported,
            };
            self.names.set_role(NameIndex(position), role);
        }
    }

    /// For each name, whether it may change along a solution.
    fn varying(&self) -> Vec<bool> {
        let mut users = vec![Vec::new(); self.bindings.len()];
        let mut pending = Vec::new();

        for (user, binding) in self.bindings.iter().enumerate() {
            if matches!(
                binding,
                Binding::State(_) | Binding::Time | Binding::Refused(_)
            ) {
                pending.push(user);
            }
            let Some(formula) = binding.formula() else {
                continue;
            };
            for term in formula.term.descendants() {
                match term.operation {
                    // A shift from a named formula may land on any other, or on a state.
                    Operation::Shift(base) if self.is_named_formula(base) => pending.push(user),
                    Operation::Name(used) | Operation::Call(used) | Operation::Shift(used) => {
                        users[used.0].push(user);
                    }
                    _ => {}
                }
            }
        }

        let mut varies = vec![false; self.bindings.len()];
        while let Some(name) = pending.pop() {
            varies[name] = true;
            pending.append(&mut users[name]);
        }
        varies
    }

    fn is_named_formula(&self, name: NameIndex) -> bool {
        matches!(self.bindings[name.0], Binding::Value(Origin::Named, _))
    }
}
