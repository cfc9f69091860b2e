//! Readings of a model that may not be what its author meant.

use std::collections::{HashMap, HashSet};
use std::fmt;

use crate::error::Place;

/// An array can repeat one doubt thousands of times, so a line has at most so many of each kind.
const MAX_PER_LINE: usize = 4;

/// Why a reading is doubtful.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// Two spellings were taken for one name.
    LetterCase,
    /// XPPAUT reads the text in another way.
    Xppaut,
    /// A condition was read as XPPAUT reads it, and the usual precedence gives another value.
    Precedence,
    /// The time or an expression in the states was made a parameter, or the reverse.
    Role,
    /// Text that looks like a statement has no effect.
    Ignored,
}

/// A doubtful reading. It displays as the doubt, then the line with the place marked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    pub(crate) kind: WarningKind,
    pub(crate) message: String,
    pub(crate) place: Place,
}

impl Warning {
    pub(crate) fn new(kind: WarningKind, message: impl Into<String>, place: &Place) -> Self {
        Self {
            kind,
            message: message.into(),
            place: place.clone(),
        }
    }

    /// The cause.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// The place.
    pub fn place(&self) -> &Place {
        &self.place
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{}", self.message, self.place)
    }
}

/// The warnings in the order of their lines, with those on overrides last, and none repeated.
pub(crate) fn tidied(mut warnings: Vec<Warning>) -> Vec<Warning> {
    warnings.sort_by_key(|warning| warning.place.line().unwrap_or(usize::MAX));

    let mut said = HashSet::new();
    let mut counts = HashMap::new();
    let mut kept = Vec::new();
    for warning in warnings {
        let line = warning.place.line();
        let count = counts.entry((line, warning.kind)).or_insert(0);
        if *count < MAX_PER_LINE && said.insert((line, warning.message.clone())) {
            *count += 1;
            kept.push(warning);
        }
    }
    kept
}
