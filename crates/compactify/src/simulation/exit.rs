//! Notices where a trajectory leaves the model's domain.

use blowup_poly::{Polynomial, Sign, to_f64};

use super::outcome::{Exit, Snapshot};
use crate::rates::Rates;

/// A face counts as passed by this fraction of the largest that its monomials have been. Less may be
/// the error of the steps, along a face that the flow preserves.
const MARGIN: f64 = 1e-9;
/// A state that starts at zero is not followed in relative terms below this fraction of the least
/// start of the others, so its sign there means nothing.
const UNRESOLVED: f64 = 1e-50;

/// `constant + Σ coefficient·state` is not negative inside.
struct Face {
    polynomial: Polynomial,
    is_strict: bool,
    text: String,
}

/// The first face that is passed, for rates with no parameter and no symbol.
pub(super) fn first_exit(
    rates: &Rates,
    states: &[String],
    trajectory: &[Snapshot],
) -> Option<Exit> {
    let mut faces = Vec::new();
    for (state, condition) in rates.domain().iter().enumerate() {
        let Some(condition) = condition else {
            continue;
        };
        let x = Polynomial::variable(state);
        faces.push(Face {
            polynomial: if condition.sign() == Sign::Positive {
                x
            } else {
                -x
            },
            is_strict: condition.is_strict(),
            text: format!("{} {condition}", states[state]),
        });
    }
    faces.extend(rates.inequalities().iter().map(|inequality| Face {
        polynomial: inequality.polynomial().clone(),
        is_strict: inequality.is_strict(),
        text: inequality.text().to_owned(),
    }));

    let exits = faces.iter().filter_map(|face| face.exit(trajectory));
    exits.min_by(|a, b| a.time.total_cmp(&b.time))
}

impl Face {
    fn exit(&self, trajectory: &[Snapshot]) -> Option<Exit> {
        let terms = self.polynomial.terms();
        let terms = Vec::from_iter(terms.map(|term| (to_f64(&term.coefficient), term.monomial)));

        let present = trajectory.first()?.state.iter().filter(|&&x| x != 0.0);
        let least = present.map(|x| x.abs()).fold(1.0, f64::min);
        let slopes = terms.iter().filter(|(_, monomial)| monomial.degree() > 0);
        let mut margin = UNRESOLVED * least * slopes.map(|(c, _)| c.abs()).sum::<f64>();

        for (position, snapshot) in trajectory.iter().enumerate() {
            let summands = terms
                .iter()
                .map(|(c, m)| c * m.approximate(&snapshot.state));
            let value: f64 = summands.clone().sum();
            margin = margin.max(MARGIN * summands.map(f64::abs).sum::<f64>());

            let starts_on_it = position == 0 && self.is_strict && value == 0.0;
            if value < -margin || starts_on_it {
                return Some(Exit {
                    time: snapshot.time,
                    inequality: self.text.clone(),
                });
            }
        }
        None
    }
}
