//! An equation of higher order, as a system of first order.
//!
//! `x'' = f` has the states `x` and `x_t`, and `x'` is another spelling of `x_t`. A state's name must
//! be a plain one, since polynomials in the states are written and read again.

use std::collections::HashSet;
use std::sync::Arc;

use blowup_poly::expression::leading_name;
use blowup_poly::{Polynomial, Variables};

use super::piece::Piece;
use crate::declarations::{Body, Declarations, Formula, MAX_STATES, Meaning, Word};
use crate::error::{ModelError, limit};

/// The left side of a differential equation.
pub(super) struct Derivative {
    pub(super) state: Piece,
    pub(super) order: usize,
}

impl Derivative {
    /// Reads `x'`, `x''`, `dx/dt`, `d2x/dt2` and `d^2x/dt^2`.
    pub(super) fn of(left: &Piece) -> Option<Self> {
        let head = left.head();
        let form = left.tail().text().replace(char::is_whitespace, "");
        if !form.is_empty() && form.chars().all(|c| c == '\'') {
            let order = form.len();
            return Some(Self { state: head, order });
        }

        let [top, bottom] = left.split_once("/")?;
        let bottom = bottom.text().replace(char::is_whitespace, "");
        let power = bottom.to_lowercase().strip_prefix("dt")?.to_owned();
        if !top.text().strip_prefix(['d', 'D'])?.starts_with(&power) {
            return None;
        }

        let order = match power.trim_start_matches('^') {
            "" if power.is_empty() && top.tail().is_empty() => 1,
            "²" => 2,
            "³" => 3,
            digits => digits.parse().ok().filter(|&order| order > 0)?,
        };
        let state = top.after(1 + power.len());
        Some(Self { state, order })
    }

    /// Defines one state for each order. `words` are all that the model writes, in lower case.
    pub(super) fn define(
        &self,
        rate: Formula,
        words: &HashSet<String>,
        declarations: &mut Declarations,
    ) -> Result<(), ModelError> {
        let base = self.state.word()?;
        if self.order > MAX_STATES {
            return Err(base.place.error(limit("states", MAX_STATES)));
        }

        let mut state = base.clone();
        for order in 1..self.order {
            let mut next = format!("{}_{}", base.text, "t".repeat(order));
            while words.contains(&next.to_lowercase()) {
                next.push('_');
            }

            let body = Body::Polynomial {
                polynomial: Polynomial::variable(0),
                variables: Arc::new(Variables::from_iter([next.as_str()])),
            };
            let formula = Formula::new(body, base.place.clone());
            declarations.define(state, Meaning::State(formula))?;

            let primed = format!("{}{}", base.text, "'".repeat(order));
            declarations.spellings.insert(primed, next.clone());
            state = Word {
                text: next,
                place: base.place.clone(),
            };
        }
        declarations.define(state, Meaning::State(rate))
    }
}

/// Every name that these lines write, in lower case.
pub(super) fn words_of(lines: &[Piece]) -> HashSet<String> {
    let mut words = HashSet::new();
    for line in lines {
        for word in line
            .text()
            .split(|c: char| !c.is_alphanumeric() && c != '_')
        {
            let name = leading_name(word.trim_start_matches(|c: char| c.is_ascii_digit()));
            words.insert(name.to_lowercase());
        }
    }
    words
}
