//! The model file: bytes → lines → statements → declarations.

mod arrays;
mod derivatives;
mod dynamics;
mod encoding;
mod first_edition;
mod formula;
mod inequalities;
mod infix;
mod keywords;
mod lines;
mod lists;
mod piece;
mod statements;
mod writing;
mod xppaut;

use std::str::FromStr;

use crate::declarations::{Assignment, Changes, Conditions, Declarations, Edition, Formula};
use crate::elaborate::{Text, elaborate};
use crate::error::{ModelError, Place, limit};
use crate::model::{Model, Overrides};
use crate::names::{Names, normalized};
use crate::resolve::resolve;
use crate::warning::{Warning, WarningKind};
use arrays::Expander;
pub use arrays::MAX_FILE_BYTES;
pub use encoding::decode;
#[cfg(feature = "sbml")]
pub(crate) use infix::write_formula;
use keywords::{Kind, Own};
use lines::{Line, Lines};
use piece::Piece;
pub(crate) use piece::is_name;

/// The most bytes of an SBML file. Most of such a file is annotation.
pub const MAX_SBML_BYTES: usize = 32 << 20;

impl FromStr for Model {
    type Err = ModelError;
    fn from_str(source: &str) -> Result<Self, ModelError> {
        Self::parse_with(source, &Overrides::default())
    }
}

impl Model {
    /// Reads a model's text, with changes. With the feature `sbml`, a text that starts with `<` is
    /// read as SBML.
    ///
    /// # Errors
    /// If the text or an override is at fault, the model is no ODE, or a term is neither
    /// rational nor bounded.
    pub fn parse_with(source: &str, overrides: &Overrides) -> Result<Self, ModelError> {
        Self::parse_by(Edition::Current, source, overrides)
    }

    /// Reads the bytes of a model file, in any encoding that [`decode`] knows.
    ///
    /// # Errors
    /// If the bytes are no text, or [`parse_with`](Self::parse_with) fails on it.
    pub fn from_bytes(bytes: &[u8], overrides: &Overrides) -> Result<Self, ModelError> {
        Self::parse_with(&decode(bytes)?, overrides)
    }

    /// Reads a text as release 0.1.0 did, faults included. It serves that release's saved landscapes.
    #[doc(hidden)]
    pub fn parse_as_first_release(source: &str, overrides: &Overrides) -> Result<Self, ModelError> {
        Self::parse_by(Edition::First, source, overrides)
    }

    fn parse_by(edition: Edition, source: &str, overrides: &Overrides) -> Result<Self, ModelError> {
        let read = read(edition, source, overrides)?;
        elaborate(
            &read.declarations,
            &read.changes,
            Text { source, overrides },
        )
    }
}

impl Names {
    /// The names of a model's text, with changes. No formula is expanded, so this succeeds where a
    /// value is still missing or divides by zero.
    ///
    /// # Errors
    /// If a line or an override cannot be read, or an override names no parameter.
    pub fn of_source(source: &str, overrides: &Overrides) -> Result<Self, ModelError> {
        let read = read(Edition::Current, source, overrides)?;
        Ok(resolve(&read.declarations, &read.changes)?.names)
    }
}

/// Reads the formula that a place marks.
pub(crate) fn formula_at(place: Place) -> Result<Formula, ModelError> {
    formula::parse(&Piece { place })
}

struct Read {
    declarations: Declarations,
    changes: Changes,
}

fn read(edition: Edition, source: &str, overrides: &Overrides) -> Result<Read, ModelError> {
    let is_blank = |c: char| c.is_whitespace() || c == '\u{feff}';
    if source.trim_start_matches(is_blank).starts_with('<') {
        return read_sbml(source, overrides);
    }

    if source.len() > MAX_FILE_BYTES {
        let kind = limit("bytes in a model file", MAX_FILE_BYTES);
        return Err(ModelError::new(kind, None));
    }

    let file = Lines::of(source, edition)?;
    dynamics::require_an_ode(&file.lines, edition)?;

    let pieces: Vec<Piece> = file.lines.iter().map(|line| line.piece.clone()).collect();
    let mut expanded = Expander::default();
    expanded.add_all(&pieces)?;

    let mut declarations = Declarations::default();
    declarations.edition = edition;
    declarations.is_for_xppaut = file.are_for_xppaut();
    declarations.title = file.title;
    declarations.warnings = [file.warnings, expanded.warnings].concat();
    if declarations.is_for_xppaut {
        declarations.warnings.extend(doubt_domain_line(&file.lines));
    }
    statements::read(&expanded.lines, &mut declarations)?;

    let mut changes = read_overrides(overrides)?;
    if edition == Edition::First {
        first_edition::apply(
            std::mem::take(&mut changes),
            &mut declarations,
            &expanded.lines,
        )?;
    }
    Ok(Read {
        declarations,
        changes,
    })
}

#[cfg(feature = "sbml")]
fn read_sbml(source: &str, overrides: &Overrides) -> Result<Read, ModelError> {
    let declarations = crate::sbml::read(source)?;
    let mut changes = read_overrides(overrides)?;
    crate::sbml::keep_default_signs(&declarations, overrides, &mut changes);

    Ok(Read {
        declarations,
        changes,
    })
}

#[cfg(not(feature = "sbml"))]
fn read_sbml(_: &str, _: &Overrides) -> Result<Read, ModelError> {
    let why = "this is XML, and SBML is read only with the feature `sbml`";
    Err(ModelError::new(crate::ModelErrorKind::Encoding(why), None))
}

/// XPPAUT takes a `domain` line for `done`.
fn doubt_domain_line(lines: &[Line]) -> Option<Warning> {
    let mut seen = lines.iter().filter(|line| !line.is_in_comment);
    let domain = seen.find(|line| Kind::of(&line.piece) == Kind::Own(Own::Domain))?;
    if !seen.any(|line| Kind::shapes_equations(&line.piece)) {
        return None;
    }

    let message = "XPPAUT takes this line for `done`, and does not read the definitions below it; \
                   write `# blowup: domain …`";
    Some(Warning::new(
        WarningKind::Xppaut,
        message,
        &domain.piece.place,
    ))
}

fn read_overrides(overrides: &Overrides) -> Result<Changes, ModelError> {
    let mut changes = Changes::default();

    if !overrides.domain.is_empty() {
        let domain = changes.domain.insert(Conditions::default());
        for list in override_lists(&overrides.domain)? {
            inequalities::add_conditions(&list, domain)?;
        }
    }
    if !overrides.sweep.is_empty() {
        let sweeps = changes.sweeps.insert(Vec::new());
        for list in override_lists(&overrides.sweep)? {
            lists::add_sweeps(&list, sweeps)?;
        }
    }

    for list in override_lists(&overrides.set)? {
        for item in lists::assignments(&list)? {
            let Some(value) = item.value else {
                return Err(item.name.place.expected("a value, as in a=1"));
            };
            changes.values.push(Assignment {
                name: item.name,
                value: formula::parse(&value)?,
            });
        }
    }
    Ok(changes)
}

/// The items of some overrides, each with its array expanded.
fn override_lists(texts: &[String]) -> Result<Vec<Piece>, ModelError> {
    let mut expanded = Expander::default();
    for text in texts {
        for item in Piece::new(None, &normalized(text)).items() {
            expanded.add(&item)?;
        }
    }
    Ok(expanded.lines)
}
