//! The error for a file that does not hold together.

use std::fmt::Display;

use blowup_poly::Rational;

use crate::Error;

pub(super) fn damaged(cause: impl Display) -> Error {
    Error::Damaged(cause.to_string())
}

pub(super) fn require(holds: bool, otherwise: &str) -> Result<(), Error> {
    if !holds {
        return Err(damaged(otherwise));
    }
    Ok(())
}

pub(super) fn rational(text: &str) -> Result<Rational, Error> {
    text.parse().map_err(damaged)
}
