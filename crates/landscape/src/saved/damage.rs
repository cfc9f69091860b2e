//! The error for a file that does not hold together.

use std::fmt::Display;

use blowup_compactify::Model;
use blowup_poly::Polynomial;
use blowup_poly::Rational;

use crate::error::Error;
use crate::point::Sample;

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

/// A point of the model's parameter space.
pub(super) fn sample(texts: &[String], model: &Model) -> Result<Sample, Error> {
    require(
        texts.len() == model.axes().len(),
        "a point does not fit the model",
    )?;

    let coordinates = texts.iter().map(|text| rational(text));
    Ok(Sample(coordinates.collect::<Result<_, _>>()?))
}

/// A polynomial in the model's parameters that is not constant.
pub(super) fn wall(text: &str, model: &Model) -> Result<Polynomial, Error> {
    let polynomial = model.parameters().parse(text).map_err(damaged)?;
    let fits = !polynomial.is_constant() && polynomial.variable_bound() <= model.axes().len();
    require(fits, "a boundary is not in the parameters")?;
    Ok(polynomial)
}
