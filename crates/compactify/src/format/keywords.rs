//! What kind of statement a line is.

use super::piece::Piece;

/// The statements that XPPAUT does not have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Own {
    Sweep,
    Domain,
    Constraint,
    Weights,
}

impl Own {
    pub(super) fn named(word: &str) -> Option<Self> {
        match word.to_lowercase().as_str() {
            "sweep" => Some(Self::Sweep),
            "domain" => Some(Self::Domain),
            "constraint" => Some(Self::Constraint),
            "weights" => Some(Self::Weights),
            _ => None,
        }
    }
}

/// The kinds of line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// An equation, a named formula, a function or `x(0)=`.
    Definition,
    Options,
    Own(Own),
    Parameters,
    Initial,
    Auxiliary,
    /// Boundary conditions and settings of XPPAUT's windows.
    Ignored,
    Noise,
    /// It defines a name that the equations may not use, for this reason.
    RefusedOnUse(&'static str),
    /// It makes the model something other than an ODE, for this reason.
    Refused(&'static str),
    Unknown,
}

pub(super) const VOLTERRA: &str = "this is a Volterra integral equation";
pub(super) const ALGEBRAIC: &str = "this is a differential-algebraic equation";

/// A word that is the start of one of these is that statement. So is one that starts with the letters
/// by which XPPAUT knows it. The first match counts.
const KEYWORDS: [Keyword; 18] = [
    keyword("parameters", "p", Kind::Parameters),
    keyword("numbers", "n", Kind::Parameters),
    keyword("initial", "i", Kind::Initial),
    keyword("auxiliary", "au", Kind::Auxiliary),
    keyword("boundary", "b", Kind::Ignored),
    keyword("options", "o", Kind::Ignored),
    keyword("wiener", "w", Kind::Noise),
    keyword("table", "ta", Kind::RefusedOnUse("this is a lookup table")),
    keyword(
        "special",
        "sp",
        Kind::RefusedOnUse("this is a `special` convolution or network"),
    ),
    keyword("set", "se", Kind::Ignored),
    keyword(
        "global",
        "global",
        Kind::Refused("a `global` event resets the state"),
    ),
    keyword(
        "group",
        "gr",
        Kind::Refused("this is a `group` of equations"),
    ),
    keyword(
        "global",
        "g",
        Kind::Refused("a `global` event resets the state"),
    ),
    keyword(
        "markov",
        "ma",
        Kind::Refused("this is a random Markov process"),
    ),
    keyword("volterra", "volt", Kind::Refused(VOLTERRA)),
    keyword(
        "vector",
        "ve",
        Kind::RefusedOnUse("this is a `vector` of states"),
    ),
    keyword("solve", "so", Kind::Refused(ALGEBRAIC)),
    keyword("export", "ex", Kind::Refused("this calls compiled code")),
];

struct Keyword {
    word: &'static str,
    first_letters: &'static str,
    kind: Kind,
}

const fn keyword(word: &'static str, first_letters: &'static str, kind: Kind) -> Keyword {
    Keyword {
        word,
        first_letters,
        kind,
    }
}

impl Kind {
    pub(super) fn of(line: &Piece) -> Self {
        if line.text().starts_with('@') {
            return Self::Options;
        }

        let head = line.head();
        let tail = line.tail();
        let is_spaced = line.text()[head.text().len()..].starts_with(char::is_whitespace);
        let is_statement = is_spaced && !tail.text().starts_with(['=', '\'', '(', '/']);
        if is_statement {
            return Self::of_statement(&head.text().to_lowercase(), &tail);
        }

        // XPPAUT passes over `end`, which is often written for `done`.
        if line.text().eq_ignore_ascii_case("end") {
            return Self::Ignored;
        }
        Self::Definition
    }

    fn of_statement(word: &str, rest: &Piece) -> Self {
        if let Some(own) = Own::named(word) {
            return Self::Own(own);
        }
        if let Some(known) = KEYWORDS.iter().find(|known| known.word.starts_with(word)) {
            return known.kind;
        }

        let known = KEYWORDS
            .iter()
            .find(|known| word.starts_with(known.first_letters));
        match known.map(|known| known.kind) {
            // `bounds x > 0` is an attempt at `domain`, and must not vanish.
            Some(Self::Ignored) if is_inequality(word, rest) => Self::Unknown,
            Some(kind) => kind,
            None if word.starts_with('v') && rest.text().contains('=') => Self::Refused(VOLTERRA),
            None => Self::Unknown,
        }
    }

    /// Whether XPPAUT's reading of such a line can change the equations.
    pub(super) fn shapes_equations(line: &Piece) -> bool {
        match Self::of(line) {
            Self::Definition => !is_initial_condition(line),
            Self::Parameters => true,
            _ => false,
        }
    }

    /// Whether such a line does nothing here, and so shows that the file is meant for XPPAUT.
    pub(super) fn is_only_for_xppaut(line: &Piece) -> bool {
        match Self::of(line) {
            Self::Definition => is_initial_condition(line),
            Self::Options | Self::Initial | Self::Auxiliary | Self::Ignored => true,
            _ => false,
        }
    }
}

fn is_inequality(word: &str, rest: &Piece) -> bool {
    let is_spelled_as_usual = ["bdry", "bndry", "only"]
        .iter()
        .any(|usual| usual.starts_with(word));
    !is_spelled_as_usual && rest.text().contains(['<', '>', '≤', '≥'])
}

fn is_initial_condition(line: &Piece) -> bool {
    let left = line.text().split('=').next().unwrap_or_default();
    left.replace(char::is_whitespace, "").ends_with("(0)")
}
