//! Parses a formula, and finds the other ways in which its text can be read.

use blowup_poly::expression::{Expression, Grammar};

use super::piece::Piece;
use super::xppaut;
use crate::declarations::{Body, Formula, Rival};
use crate::error::ModelError;
use crate::warning::{Warning, WarningKind};

/// Every comparison and operator of logic has one of these.
pub(super) const LOGIC: [char; 5] = ['<', '>', '=', '&', '|'];

pub(super) fn parse(piece: &Piece) -> Result<Formula, ModelError> {
    let tree = parse_by(Grammar::Model, piece)?;
    let text = piece.text();
    let mut rivals = Vec::new();

    if text.matches('^').count() + text.matches("**").count() > 1 {
        let message = "`a^b^c` is read as `a^(b^c)`, but XPPAUT reads `(a^b)^c`; add brackets";
        rivals.extend(rival(
            &tree,
            piece,
            Grammar::Xppaut,
            WarningKind::Xppaut,
            message,
        ));
    }
    if text.contains(LOGIC) {
        let message = "as in XPPAUT, a comparison is read as binding like `^`, `&` like `*` and `|` \
                       like `+`, so that `a-1>0` is `a-(1>0)`; add brackets";
        rivals.extend(rival(
            &tree,
            piece,
            Grammar::Textbook,
            WarningKind::Precedence,
            message,
        ));
    }

    Ok(Formula {
        body: Body::Tree(tree),
        place: piece.place.clone(),
        rivals,
    })
}

/// XPPAUT's reading of a parameter's value, unless that is a plain number.
pub(super) fn as_leading_number(value: &Piece) -> Option<Rival> {
    if value.text().parse::<f64>().is_ok() && !value.text().ends_with(char::is_alphabetic) {
        return None;
    }

    let number = xppaut::decimal(value.text());
    let message = format!(
        "XPPAUT takes only a plain number here, and reads {}; write `!name=formula` for both programs",
        blowup_poly::to_f64(&number)
    );
    Some(Rival {
        body: Body::number(number),
        warning: Warning::new(WarningKind::Xppaut, message, &value.place),
    })
}

fn parse_by(grammar: Grammar, piece: &Piece) -> Result<Expression, ModelError> {
    let place = &piece.place;
    Expression::parse_by(grammar, &place.text, place.span.clone())
        .map_err(|error| place.at(error.span).error(error.kind))
}

/// The reading by another grammar, if its tree is another.
fn rival(
    tree: &Expression,
    piece: &Piece,
    grammar: Grammar,
    kind: WarningKind,
    message: &str,
) -> Option<Rival> {
    let other = parse_by(grammar, piece)
        .ok()
        .filter(|other| other != tree)?;
    let place = piece.place.at(first_difference(tree, &other).span.clone());

    Some(Rival {
        body: Body::Tree(other),
        warning: Warning::new(kind, message, &place),
    })
}

/// The smallest part of a tree that holds its first difference from another tree of the same text.
fn first_difference<'a>(tree: &'a Expression, other: &Expression) -> &'a Expression {
    let mut pairs = tree.operands().into_iter().zip(other.operands());
    match pairs.find(|(ours, theirs)| ours != theirs) {
        Some((ours, theirs)) if ours.span == theirs.span => first_difference(ours, theirs),
        _ => tree,
    }
}
