//! Expands the inequalities of a domain, and sorts them into signs of states and further faces.

use blowup_poly::{Polynomial, Sign};

use super::evaluate::Evaluator;
use super::fraction::even_denominator;
use crate::error::{ModelError, ModelErrorKind, Place, limit};
use crate::rates::LinearInequality;
use crate::resolve::{BoundInequality, Resolved};
use crate::system::SignCondition;

/// Enough for a box around the most states, twice over.
const MAX_INEQUALITIES: usize = 4096;

/// An inequality that turned out to be a sign, as `2*x > 0` does.
pub(super) struct StateSign {
    pub(super) state: usize,
    pub(super) condition: SignCondition,
    pub(super) place: Place,
}

#[derive(Default)]
pub(super) struct Faces {
    pub(super) signs: Vec<StateSign>,
    pub(super) inequalities: Vec<LinearInequality>,
}

impl Faces {
    pub(super) fn of<'a>(
        model: &'a Resolved,
        evaluator: &mut Evaluator<'a>,
    ) -> Result<Self, ModelError> {
        if let Some(excess) = model.inequalities.get(MAX_INEQUALITIES) {
            return Err(excess.place.error(limit("inequalities", MAX_INEQUALITIES)));
        }

        let mut faces = Self::default();
        for written in &model.inequalities {
            faces.add(expand(written, evaluator)?, evaluator)?;
        }
        Ok(faces)
    }

    fn add(&mut self, face: LinearInequality, evaluator: &Evaluator) -> Result<(), ModelError> {
        let layout = evaluator.layout;
        let variables = face.polynomial.variables();
        let by_states = face.polynomial.split(|v| v <= layout.time());

        if layout.holds_a_term(&face.polynomial)
            || by_states.keys().any(|states| states.degree() > 1)
        {
            let what = "an inequality that is linear in the states, such as s + i <= n";
            return Err(face.place.expected(what));
        }
        if variables.iter().all(|&v| v > layout.time()) {
            return require_to_hold(&face, evaluator);
        }

        match as_sign(&face).filter(|sign| sign.state < layout.time()) {
            Some(sign) => self.signs.push(sign),
            None if self.inequalities.contains(&face) => {}
            None => self.inequalities.push(face),
        }
        Ok(())
    }
}

/// Both sides are multiplied by a square in the parameters, which keeps the inequality.
fn expand<'a>(
    written: &'a BoundInequality,
    evaluator: &mut Evaluator<'a>,
) -> Result<LinearInequality, ModelError> {
    let greater = evaluator.formula(&written.greater, &[])?;
    let lesser = evaluator.formula(&written.lesser, &[])?;

    let arithmetic = &mut evaluator.arithmetic;
    let polynomial = arithmetic
        .difference(greater, lesser)
        .and_then(|difference| {
            let square = even_denominator(std::slice::from_ref(&difference));
            arithmetic.over(&difference, &square)
        });

    Ok(LinearInequality {
        polynomial: polynomial.map_err(|kind| written.place.error(kind))?,
        is_strict: written.is_strict,
        place: written.place.clone(),
    })
}

/// An inequality with no state is true or false once and for all.
fn require_to_hold(face: &LinearInequality, evaluator: &Evaluator) -> Result<(), ModelError> {
    let no_state = || {
        let what =
            "a state in this inequality; a parameter with no fixed value can have only a sign";
        face.place.expected(what)
    };
    if !evaluator.layout.holds_only_symbols(&face.polynomial) {
        return Err(no_state());
    }

    let value = evaluator.symbols.known_value(&face.polynomial);
    let sign = value.map_err(|_| no_state())?.sign();
    if !face.admits(sign.map_err(|kind| face.place.error(kind))?) {
        let why = "this inequality is false whatever the states are, so the domain is empty";
        return Err(face.place.error(ModelErrorKind::Constant(why)));
    }
    Ok(())
}

fn as_sign(face: &LinearInequality) -> Option<StateSign> {
    let state = *face.polynomial.variables().first()?;
    let factor = face.polynomial.exact_div(&Polynomial::variable(state))?;

    let condition = match (Sign::of(&factor.as_constant()?), face.is_strict) {
        (Sign::Positive, true) => SignCondition::Positive,
        (Sign::Positive, false) => SignCondition::NonNegative,
        (_, true) => SignCondition::Negative,
        (_, false) => SignCondition::NonPositive,
    };
    Some(StateSign {
        state,
        condition,
        place: face.place.clone(),
    })
}
