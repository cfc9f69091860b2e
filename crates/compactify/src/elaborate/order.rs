//! Where XPPAUT's order of computation gives a name another value than its formula has.
//!
//! At each step it computes the named formulas from the first line to the last. It computes the derived
//! parameters in the same way, twice, before it integrates.

use std::collections::{HashMap, HashSet};

use crate::declarations::{Declarations, Origin};
use crate::error::Place;
use crate::names::{NameIndex, Role};
use crate::resolve::{Binding, Resolved};
use crate::warning::{Warning, WarningKind};

/// How often XPPAUT computes the derived parameters.
const DERIVED_PASSES: usize = 2;

/// A name that the formula of another needed.
struct Use {
    user: NameIndex,
    used: NameIndex,
    place: Place,
}

/// The uses of a name come after all uses by its own formula.
#[derive(Default)]
pub(super) struct Uses {
    uses: Vec<Use>,
    recorded: HashSet<[NameIndex; 2]>,
}

fn origin(model: &Resolved, name: NameIndex) -> Option<Origin> {
    match model.bindings[name.0] {
        Binding::Value(origin, _) => Some(origin),
        _ => None,
    }
}

impl Uses {
    pub(super) fn record(&mut self, user: NameIndex, used: NameIndex, place: &Place) {
        if self.recorded.insert([user, used]) {
            let place = place.clone();
            self.uses.push(Use { user, used, place });
        }
    }

    pub(super) fn warnings(&self, model: &Resolved, declarations: &Declarations) -> Vec<Warning> {
        let mut passes_needed = HashMap::new();
        let mut warnings = Vec::new();

        for each in &self.uses {
            let message = match origin(model, each.user) {
                Some(Origin::Named) => each.in_named_formula(model, declarations),
                Some(Origin::Derived) => each.in_derived_parameter(model, &mut passes_needed),
                _ => None,
            };
            if let Some(message) = message {
                warnings.push(Warning::new(WarningKind::Xppaut, message, &each.place));
            }
        }
        warnings
    }
}

impl Use {
    fn comes_too_early(&self) -> bool {
        self.used > self.user
    }

    fn in_named_formula(&self, model: &Resolved, declarations: &Declarations) -> Option<String> {
        if origin(model, self.used) != Some(Origin::Named) || !self.comes_too_early() {
            return None;
        }

        // A constant is stale in XPPAUT's first step alone, which matters only to those who run it.
        let varies = model.names.role(self.used) == Role::Expression;
        if !varies && !declarations.is_for_xppaut {
            return None;
        }

        Some(format!(
            "`{}` is used before its line, so XPPAUT takes its value from the step before; move it \
             above `{}`",
            model.names.spelling(self.used),
            model.names.spelling(self.user),
        ))
    }

    fn in_derived_parameter(
        &self,
        model: &Resolved,
        passes_needed: &mut HashMap<NameIndex, usize>,
    ) -> Option<String> {
        let user = model.names.spelling(self.user);
        let used = model.names.spelling(self.used);

        match model.bindings[self.used.0] {
            Binding::State(_) | Binding::Time | Binding::Value(Origin::Named, _) => Some(format!(
                "`{user}` is read as following `{used}`, but XPPAUT computes it before it \
                 integrates, and keeps that value; drop the `!`"
            )),
            Binding::Value(Origin::Derived, _) => {
                let for_used = passes_needed.get(&self.used).copied().unwrap_or(1);
                let passes = for_used + usize::from(self.comes_too_early());
                let most = passes_needed.entry(self.user).or_insert(1);
                *most = passes.max(*most);

                let is_first_to_fail = passes > DERIVED_PASSES && for_used <= DERIVED_PASSES;
                is_first_to_fail.then(|| {
                    format!(
                        "XPPAUT computes `{user}` before `{used}` has its value; swap the lines"
                    )
                })
            }
            _ => None,
        }
    }
}
