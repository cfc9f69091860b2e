//! Faults in a model, each with its place.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use blowup_poly::ParseErrorKind;

/// So many characters of a long line are shown on each side of a mark.
const CONTEXT: usize = 60;

/// What is wrong with a model.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ModelErrorKind {
    /// A fault of syntax, a term that is not polynomial, or a passed limit.
    #[error(transparent)]
    Expression(#[from] ParseErrorKind),
    /// The bytes are not text in a known encoding.
    #[error("{0}")]
    Encoding(&'static str),
    /// The model is not an ordinary differential equation.
    #[error("{0}; only ordinary differential equations are supported")]
    Unsupported(&'static str),
    /// A name has no value, and the answer depends on it.
    #[error(
        "unknown name `{0}`: the answer depends on it, so give it a value, an equation or a `sweep` range"
    )]
    UnknownName(String),
    /// The answer depends on the exact value of an irrational constant.
    #[error(
        "the answer depends on how `{0}` is rounded; write an exact number for it, or sweep it"
    )]
    InexactConstant(String),
    /// An override names something that the model does not have.
    #[error("the model has no parameter `{0}`")]
    NoSuchParameter(String),
    /// An override gives a value to something that is no parameter, such as the time.
    #[error("`{name}` is {what}, and no parameter")]
    NotAParameter {
        /// The name, as the model spells it.
        name: String,
        /// What it is instead.
        what: &'static str,
    },
    /// A parameter that must be one of the axes is not.
    #[error("`{0}` is not a swept parameter")]
    NotSwept(String),
    /// A name that must be one of the states is not.
    #[error("the model has no state `{0}`")]
    NoSuchState(String),
    /// Several columns of a table name one parameter equally well.
    #[error("the header has more than one column `{0}`")]
    DuplicateColumn(String),
    /// A constant has no real value, or its value cannot be enclosed closely enough.
    #[error("{0}")]
    Constant(&'static str),
    /// The parts that a model was to be made of do not fit together.
    #[error("the model's parts do not fit together: {0}")]
    Inconsistent(&'static str),
    /// A name is used as a state, but has no equation.
    #[error("the state `{0}` has no equation")]
    MissingEquation(String),
    /// The model has no state at all.
    #[error("the model has no differential equation, such as x' = x^2")]
    NoEquations,
    /// A name is defined twice.
    #[error("`{0}` is defined twice")]
    Duplicate(String),
    /// A name matches several others, but only if letter case is ignored.
    #[error("`{0}` matches several names that differ only in letter case")]
    AmbiguousName(String),
    /// A definition uses itself.
    #[error("`{0}` is defined in terms of itself")]
    Circular(String),
    /// A call of something that is no function, or with the wrong number of arguments.
    #[error("`{0}` is not a known function of these arguments; to multiply, write `{0}*(…)`")]
    UnknownFunction(String),
    /// Solutions leave the variety of a `constraint` line.
    #[error("the flow does not preserve this constraint")]
    ConstraintNotInvariant,
    /// Something that serves only polynomial models was asked of one with this term.
    #[error("this needs polynomial right-hand sides, and the model has the term `{0}`")]
    NeedsPolynomial(String),
    /// Something that serves only domains of signs was asked of one with this inequality.
    #[error("this needs a domain of signs, such as x > 0, and the model has `{0}`")]
    NeedsSigns(String),
}

/// The fault of passing a stated limit.
pub(crate) fn limit(what: &'static str, limit: usize) -> ModelErrorKind {
    ParseErrorKind::Limit { what, limit }.into()
}

/// A stretch of one line of input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub(crate) line: Option<usize>,
    pub(crate) text: Arc<str>,
    pub(crate) span: Range<usize>,
}

impl Place {
    pub(crate) fn new(line: Option<usize>, text: Arc<str>, span: Range<usize>) -> Self {
        Self { line, text, span }
    }

    /// Another stretch of the same line.
    pub(crate) fn at(&self, span: Range<usize>) -> Self {
        Self::new(self.line, self.text.clone(), span)
    }

    pub(crate) fn error(&self, kind: impl Into<ModelErrorKind>) -> ModelError {
        ModelError::new(kind, Some(self.clone()))
    }

    pub(crate) fn expected(&self, what: &'static str) -> ModelError {
        self.error(ParseErrorKind::Expected(what))
    }

    /// The line's number in the file, from 1. An override has none.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The column, in characters from 1, after continued lines are joined and arrays expanded.
    pub fn column(&self) -> usize {
        self.text[..self.span.start].chars().count() + 1
    }

    /// The text that is marked.
    pub fn marked(&self) -> &str {
        &self.text[self.span.clone()]
    }

    /// The text that is marked, cut short for a message.
    pub(crate) fn excerpt(&self) -> String {
        match self.marked().char_indices().nth(CONTEXT) {
            Some((end, _)) => format!("{}…", &self.marked()[..end]),
            None => self.marked().to_owned(),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let skip = (self.column() - 1).saturating_sub(CONTEXT);
        let width = self.marked().chars().count().clamp(1, CONTEXT);
        let shown = self
            .text
            .chars()
            .skip(skip)
            .take(3 * CONTEXT)
            .map(|c| if c.is_control() { ' ' } else { c });
        match self.line {
            Some(line) => writeln!(f, "  at line {line}, column {}:", self.column())?,
            None => writeln!(f, "  in the override:")?,
        }
        write!(
            f,
            "  | {}\n  | {}{}",
            shown.collect::<String>(),
            " ".repeat(self.column() - 1 - skip),
            "^".repeat(width)
        )
    }
}

/// A fault in a model. It displays as the cause, then the line with the place marked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct ModelError {
    kind: ModelErrorKind,
    place: Option<Place>,
    /// Words that say more than those of the kind, and replace them.
    wording: Option<Box<str>>,
}

impl ModelError {
    pub(crate) fn new(kind: impl Into<ModelErrorKind>, place: Option<Place>) -> Self {
        Self {
            kind: kind.into(),
            place,
            wording: None,
        }
    }

    pub(crate) fn worded(self, wording: String) -> Self {
        Self {
            wording: Some(wording.into()),
            ..self
        }
    }

    /// The cause.
    pub fn kind(&self) -> &ModelErrorKind {
        &self.kind
    }

    /// The place, unless the fault is of the whole input.
    pub fn place(&self) -> Option<&Place> {
        self.place.as_ref()
    }
}

impl fmt::Display for ModelError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.wording {
            Some(wording) => write!(f, "{wording}")?,
            None => write!(f, "{}", self.kind)?,
        }
        match &self.place {
            Some(place) => write!(f, "\n{place}"),
            None => Ok(()),
        }
    }
}
