//! Fixed quantities with no exact value.

use blowup_poly::{Interval, Rational};

use crate::error::{ModelError, ModelErrorKind, Place};

/// What a symbol with no enclosure is worth if each name with no value is 1.
#[derive(Clone, Debug, PartialEq)]
pub enum Assumed {
    /// A rational number.
    Exact(Rational),
    /// A number in this interval.
    Enclosed(Interval),
}

/// A fixed quantity with no exact value: a name that was given none, or a constant such as `sqrt(2)`.
#[derive(Clone, Debug)]
pub struct Symbol {
    pub(crate) name: String,
    pub(crate) enclosure: Option<Interval>,
    pub(crate) assumed: Option<Assumed>,
    pub(crate) place: Place,
}

/// Symbols are the same wherever they stand.
impl PartialEq for Symbol {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
            && self.enclosure == other.enclosure
            && self.assumed == other.assumed
    }
}

impl Symbol {
    /// The name or the constant, as the file has it. A function of a name with no value goes by that
    /// name. A constant too far from 1 for doubles is scaled, as in `(exp(-800)*2^1155)`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Where a constant lies. A name with no value has no enclosure.
    pub fn enclosure(&self) -> Option<Interval> {
        self.enclosure
    }

    /// The error to report when an answer depends on this symbol.
    pub fn needed(&self) -> ModelError {
        let name = self.name.clone();
        match self.enclosure {
            Some(_) => self.place.error(ModelErrorKind::InexactConstant(name)),
            None => self.place.error(ModelErrorKind::UnknownName(name)),
        }
    }
}
