//! The lists that statements and overrides share: assignments and axes.

use blowup_poly::parse_rational;

use super::piece::Piece;
use crate::declarations::{Sweep, Word, add_sweep};
use crate::error::ModelError;
use crate::model::Axis;

/// A name, with the text of its value if it has one.
pub(super) struct Item {
    pub(super) name: Word,
    pub(super) value: Option<Piece>,
}

impl Item {
    fn new(name: &Piece, value: Option<Piece>) -> Result<Self, ModelError> {
        let name = name.unbracketed().word_with_primes()?;
        Ok(Self { name, value })
    }
}

/// The items of `a=1, b = 2 c=3, d`.
pub(super) fn assignments(list: &Piece) -> Result<Vec<Item>, ModelError> {
    let items = assignments_to_states(list)?;
    match items.iter().find(|item| item.name.text.ends_with('\'')) {
        Some(derivative) => Err(derivative.name.place.expected("a name")),
        None => Ok(items),
    }
}

/// The same, where a name may be that of a derivative, as in `x=1, x'=0`.
pub(super) fn assignments_to_states(list: &Piece) -> Result<Vec<Item>, ModelError> {
    let mut found = Vec::new();
    for part in list.unbracketed().items() {
        let part = part.unbracketed();
        let Some([mut name, mut rest]) = part.split_once("=") else {
            add_bare_names(part, &mut found)?;
            continue;
        };

        // With no comma, the last word before the next `=` is the next name.
        while let Some([before, after]) = rest.split_once("=") {
            let Some(gap) = before.text().rfind(char::is_whitespace) else {
                return Err(before.expected("a comma before the next name"));
            };
            found.push(Item::new(&name, Some(before.slice(0, gap)))?);
            name = before.after(gap);
            rest = after;
        }
        found.push(Item::new(&name, Some(rest))?);
    }
    Ok(found)
}

fn add_bare_names(mut rest: Piece, found: &mut Vec<Item>) -> Result<(), ModelError> {
    while !rest.is_empty() {
        let end = rest.text().find(char::is_whitespace);
        let end = end.unwrap_or(rest.text().len());
        found.push(Item::new(&rest.slice(0, end), None)?);
        rest = rest.after(end);
    }
    Ok(())
}

/// Adds the axes of `a = -1..1, b`.
pub(super) fn add_sweeps(list: &Piece, sweeps: &mut Vec<Sweep>) -> Result<(), ModelError> {
    for Item { name, value } in assignments(list)? {
        let has_range = value.is_some();
        let axis = match value {
            Some(range) => axis(&name.text, &range).ok_or_else(|| {
                range.expected("an increasing range of numbers below 1e100, such as -5..5")
            })?,
            None => Axis::with_default_window(&name.text),
        };
        add_sweep(
            sweeps,
            Sweep {
                name,
                axis,
                has_range,
            },
        )?;
    }
    Ok(())
}

fn axis(name: &str, range: &Piece) -> Option<Axis> {
    let [low, high] = range.unbracketed().split_once("..")?;
    let low = parse_rational(low.unbracketed().text())?;
    let high = parse_rational(high.unbracketed().text())?;
    Axis::new(name, low..high)
}
