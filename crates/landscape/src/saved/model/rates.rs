//! The terms that are not polynomial and the inequalities that are no signs, to and from the field
//! `rate_data`. Only format version 2 has it. Its types are frozen like those of version 1.

use std::sync::Arc;

use blowup_compactify::Model;
use blowup_compactify::parts::{InequalityParts, RateParts, TermParts};
use serde::{Deserialize, Serialize};

use super::{Lines, restore_place, restore_polynomial, restore_polynomials, save_polynomial};
use crate::error::Error;
use crate::saved::v1;

/// The terms are the variables after the symbols, here and in the field of `model_data`.
#[derive(Default, Serialize, Deserialize)]
pub(in crate::saved) struct RateData {
    terms: Vec<Term>,
    /// The denominators that were cleared from nested fractions.
    cleared: Vec<v1::Polynomial>,
    inequalities: Vec<Inequality>,
    /// The lines that places lie in.
    lines: Vec<String>,
}

#[derive(Serialize, Deserialize)]
struct Term {
    function: String,
    arguments: Vec<v1::Polynomial>,
    place: v1::Place,
}

#[derive(Serialize, Deserialize)]
struct Inequality {
    polynomial: v1::Polynomial,
    strict: bool,
    place: v1::Place,
}

/// `None` if `model_data` says all of the model.
pub(in crate::saved) fn save(model: &Model) -> Option<RateData> {
    if model.require_system().is_ok() {
        return None;
    }
    let parts = RateParts::of(model.rates());
    let mut lines = Lines::default();

    let mut terms = Vec::new();
    for term in parts.terms {
        terms.push(Term {
            function: term.function,
            arguments: term.arguments.iter().map(save_polynomial).collect(),
            place: lines.save(term.place),
        });
    }
    let mut inequalities = Vec::new();
    for inequality in parts.inequalities {
        inequalities.push(Inequality {
            polynomial: save_polynomial(&inequality.polynomial),
            strict: inequality.is_strict,
            place: lines.save(inequality.place),
        });
    }

    Some(RateData {
        terms,
        cleared: parts.cleared.iter().map(save_polynomial).collect(),
        inequalities,
        lines: lines.texts,
    })
}

pub(in crate::saved) fn restore(data: RateData) -> Result<RateParts, Error> {
    let lines: Vec<Arc<str>> = data.lines.into_iter().map(Into::into).collect();

    let mut terms = Vec::new();
    for term in data.terms {
        terms.push(TermParts {
            function: term.function,
            arguments: restore_polynomials(&term.arguments)?,
            place: restore_place(&term.place, &lines)?,
        });
    }
    let mut inequalities = Vec::new();
    for inequality in data.inequalities {
        inequalities.push(InequalityParts {
            polynomial: restore_polynomial(&inequality.polynomial)?,
            is_strict: inequality.strict,
            place: restore_place(&inequality.place, &lines)?,
        });
    }

    Ok(RateParts {
        terms,
        cleared: restore_polynomials(&data.cleared)?,
        inequalities,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::saved::model;

    #[test]
    fn terms_and_inequalities_survive_saving() {
        let text = "x' = a/(1 + 2/x) + (t>1)*sin(exp(x))/a \n domain 0 < x < a + pi \n sweep a";
        let original: Model = text.parse().unwrap();
        let text = model::save_text(&original);

        let json = serde_json::to_string(&save(&original).unwrap()).unwrap();
        let rates = restore(serde_json::from_str(&json).unwrap()).unwrap();
        let restored = model::restore(model::save(&original), rates, &[None], &text);
        assert_eq!(restored.unwrap(), original);

        assert!(
            model::restore(model::save(&original), RateParts::default(), &[None], &text).is_err()
        );
    }
}
