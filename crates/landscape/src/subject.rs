//! What the theorems are asked about: a model's system, for all parameters or at one point.

use blowup_compactify::{Model, Rates};
use blowup_poly::{Budget, Rational, Variables};

use crate::error::Error;
use crate::proof::answer::Subject;
use crate::proof::check::Beyond;

/// The model's rates, or those at a point. These are the names of their states and parameters.
pub(crate) fn subject(model: &Model, rates: &Rates, names: Variables) -> Subject {
    Subject {
        system: rates.with_terms_frozen().clone(),
        beyond: Beyond::of(model, rates),
        names: model.with_symbols_and_terms(names, rates),
    }
}

/// The model at a point.
pub(crate) fn subject_at(
    model: &Model,
    point: &[Rational],
    budget: &Budget,
) -> Result<Subject, Error> {
    require_no_pole(model, point)?;
    let rates = model.rates().try_at(point, budget)?.simplified()?;
    Ok(subject(model, &rates, model.states().iter().collect()))
}

pub(crate) fn require_no_pole(model: &Model, point: &[Rational]) -> Result<(), Error> {
    let states = model.states().len();
    if model
        .poles()
        .iter()
        .any(|pole| pole.specialize(states, point).is_zero())
    {
        return Err(Error::Pole);
    }
    Ok(())
}
