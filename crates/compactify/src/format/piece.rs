//! Stretches of a logical line. Each knows its place, so any part of a line can be blamed.

use blowup_poly::expression::leading_name;
use blowup_poly::{ParseErrorKind, parse_rational};

use crate::declarations::Word;
use crate::error::{ModelError, ModelErrorKind, Place};

/// A stretch with no space at either end.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub(super) place: Place,
}

impl Piece {
    pub(super) fn new(number: Option<usize>, line: &str) -> Self {
        let place = Place::new(number, line.into(), 0..line.len());
        Self { place }.after(0)
    }

    pub(super) fn text(&self) -> &str {
        self.place.marked()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.text().is_empty()
    }

    /// The trimmed part at these offsets.
    pub(super) fn slice(&self, start: usize, end: usize) -> Self {
        let part = self.text()[start..end].trim_start();
        let first = self.place.span.start + end - part.len();
        let place = self.place.at(first..first + part.trim_end().len());
        Self { place }
    }

    pub(super) fn after(&self, offset: usize) -> Self {
        self.slice(offset, self.text().len())
    }

    /// The name that it starts with, which may be empty.
    pub(super) fn head(&self) -> Self {
        self.slice(0, leading_name(self.text()).len())
    }

    /// What follows the [`head`](Self::head).
    pub(super) fn tail(&self) -> Self {
        self.after(leading_name(self.text()).len())
    }

    pub(super) fn split_once(&self, separator: &str) -> Option<[Self; 2]> {
        let at = self.text().find(separator)?;
        Some([self.slice(0, at), self.after(at + separator.len())])
    }

    /// The non-empty items between commas that are outside brackets.
    pub(super) fn items(&self) -> Vec<Self> {
        let mut items = Vec::new();
        let mut depth = 0;
        let mut start = 0;

        for (at, c) in self.text().char_indices() {
            depth += i32::from(c == '(') - i32::from(c == ')');
            if matches!(c, ',' | ';') && depth <= 0 {
                items.push(self.slice(start, at));
                start = at + 1;
            }
        }
        items.push(self.after(start));

        items.retain(|item| !item.is_empty());
        items
    }

    /// What is inside, if one pair of brackets holds all of it. Otherwise the piece itself.
    pub(super) fn unbracketed(&self) -> Self {
        let mut depth = 0;
        for (at, c) in self.text().char_indices() {
            depth += i32::from(c == '(') - i32::from(c == ')');
            if depth <= 0 {
                let holds_all = at > 0 && at + 1 == self.text().len();
                return if holds_all {
                    self.slice(1, at)
                } else {
                    self.clone()
                };
            }
        }
        self.clone()
    }

    /// The piece as a name.
    pub(super) fn word(&self) -> Result<Word, ModelError> {
        if is_name(self.text()) {
            return Ok(Word {
                text: self.text().to_owned(),
                place: self.place.clone(),
            });
        }

        if parse_rational(self.text()).is_some() {
            let why = "a comma separates items here; write decimals with a point";
            return Err(self.error(ParseErrorKind::Ambiguous(why)));
        }
        Err(self.expected("a name"))
    }

    /// The piece as a name, or as a derivative such as `x'`.
    pub(super) fn word_with_primes(&self) -> Result<Word, ModelError> {
        let name = self.text().trim_end_matches('\'');
        let word = self.slice(0, name.len()).word()?;
        Ok(Word {
            text: word.text + &self.text()[name.len()..],
            place: self.place.clone(),
        })
    }

    pub(super) fn error(&self, kind: impl Into<ModelErrorKind>) -> ModelError {
        self.place.error(kind)
    }

    pub(super) fn expected(&self, what: &'static str) -> ModelError {
        self.place.expected(what)
    }

    pub(super) fn unsupported(&self, why: &'static str) -> ModelError {
        self.error(ModelErrorKind::Unsupported(why))
    }
}

pub(crate) fn is_name(text: &str) -> bool {
    !text.is_empty() && leading_name(text) == text
}
