//! Refuses the files that describe no ODE. This comes before any line is read in detail, so that the
//! reason given is never a syntax error on the way.

use super::keywords::{ALGEBRAIC, Kind, VOLTERRA};
use super::lines::Line;
use super::piece::Piece;
use crate::declarations::Edition;
use crate::error::ModelError;

pub(super) fn require_an_ode(lines: &[Line], edition: Edition) -> Result<(), ModelError> {
    if let Some(first) = lines.first()
        && first
            .piece
            .text()
            .parse::<u32>()
            .is_ok_and(|states| states > 0)
    {
        let why = "a first line with the number of equations marks XPPAUT's old format";
        return Err(first.piece.unsupported(why));
    }

    for Line { piece, .. } in lines {
        if has_integral(piece) {
            return Err(piece.unsupported(VOLTERRA));
        }
        match Kind::of(piece) {
            Kind::Refused(why) => return Err(piece.head().unsupported(why)),
            Kind::Options if edition == Edition::Current => check_options(&piece.after(1))?,
            Kind::Definition => check_left_side(piece)?,
            _ => {}
        }
    }
    Ok(())
}

/// Whether a line has `int{…}` or `int[…]{…}`.
fn has_integral(line: &Piece) -> bool {
    let text = line.text().replace(char::is_whitespace, "").to_lowercase();
    let has_singular_kernel = text.contains("int[") && text.contains("]{");
    let is_definition = Kind::of(line) == Kind::Definition;
    is_definition && (text.contains("int{") || has_singular_kernel)
}

fn check_left_side(line: &Piece) -> Result<(), ModelError> {
    let Some([left, _]) = line.split_once("=") else {
        return Ok(());
    };

    let text = left.text().replace(char::is_whitespace, "").to_lowercase();
    if text == "0" {
        return Err(left.unsupported(ALGEBRAIC));
    }
    if text.ends_with("(t+1)") && !text.starts_with("constraint") && !text.starts_with('%') {
        return Err(left.unsupported("this is a discrete map"));
    }
    Ok(())
}

/// `@` options are for XPPAUT's own solver and plots, but for two that change the dynamics. It knows an
/// option by its first four letters, and a method by its first.
fn check_options(list: &Piece) -> Result<(), ModelError> {
    let text = list.text().to_lowercase().replace('=', " = ");
    let is_separator = |c: char| c == ',' || c.is_whitespace();
    let words: Vec<&str> = text.split(is_separator).filter(|w| !w.is_empty()).collect();

    for option in words.windows(3) {
        let [key, "=", value] = option else {
            continue;
        };
        if key.starts_with("meth") && value.starts_with('d') {
            let why =
                "a `meth` that starts with `d` is `discrete`, which makes this a discrete map";
            return Err(list.unsupported(why));
        }
        if key.starts_with("fold") {
            return Err(list.unsupported("`fold` puts a state on a circle"));
        }
    }
    Ok(())
}
