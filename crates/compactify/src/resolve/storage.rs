//! The orders in which XPPAUT stores names, and along which `shift` moves.

use crate::declarations::{Declarations, Meaning, Origin};
use crate::names::NameIndex;

/// Each list is in the order of the lines.
#[derive(Default)]
pub(crate) struct Storage {
    states: Vec<NameIndex>,
    /// They follow the states in one array.
    named_formulas: Vec<NameIndex>,
    /// The parameters, with the derived ones, have an array of their own.
    constants: Vec<NameIndex>,
}

impl Storage {
    pub(super) fn of(declarations: &Declarations) -> Self {
        let mut storage = Self::default();
        for (position, definition) in declarations.definitions.iter().enumerate() {
            let list = match definition.meaning {
                Meaning::State(_) => &mut storage.states,
                Meaning::Value(Origin::Named, _) => &mut storage.named_formulas,
                Meaning::Function { .. } => continue,
                _ => &mut storage.constants,
            };
            list.push(NameIndex(position));
        }
        storage
    }

    /// The name that is stored `offset` places after `base`.
    pub(crate) fn shifted(&self, base: NameIndex, offset: i32) -> Option<NameIndex> {
        let moved = |position: usize| position.checked_add_signed(offset as isize);
        if let Ok(position) = self.constants.binary_search(&base) {
            return self.constants.get(moved(position)?).copied();
        }

        let position = match self.states.binary_search(&base) {
            Ok(position) => position,
            Err(_) => self.states.len() + self.named_formulas.binary_search(&base).ok()?,
        };
        let mut variables = self.states.iter().chain(&self.named_formulas);
        variables.nth(moved(position)?).copied()
    }
}
