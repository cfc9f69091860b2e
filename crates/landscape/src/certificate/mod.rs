//! Growth certificates: a proper function `V` with `V' ≤ C·(1 + V)` proves that nothing blows up.
//!
//! A linear program proposes `V` in floating point. Its equalities are then solved exactly, as functions of the
//! parameters, and the result is checked from scratch. Steps form a cascade: states that one step bounds are mere
//! coefficients for the next.

mod check;
mod exact;
mod linear;
mod program;
mod search;
mod shapes;
mod tableau;
mod template;
mod young;

use blowup_compactify::System;
use blowup_poly::{Rational, Variables};

use crate::boundary::Condition;
use crate::theorems::Decision;
use crate::verdict::listed;
use crate::{CertificateStep, Kind, Reason, Theorem, Verdict};
use check::Step;
pub(crate) use search::Search;
pub(crate) use shapes::Effort;

/// A cascade of steps that bounds every state.
#[derive(Clone)]
pub(crate) struct Certificate {
    steps: Vec<Step>,
}

impl Certificate {
    /// The verdict, if the certificate checks at this point.
    pub(crate) fn decision(
        &self,
        system: &System,
        names: &Variables,
        point: &[Rational],
    ) -> Option<Decision> {
        let (mut bounded, mut conditions, mut certificate) =
            (vec![false; system.dimension()], Vec::new(), Vec::new());
        for step in &self.steps {
            conditions.extend(
                step.check(system, &bounded, point)?
                    .iter()
                    .map(|p| Condition::new(p, system.dimension(), Kind::Certificate)),
            );
            step.exponents
                .keys()
                .for_each(|&state| bounded[state] = true);
            let function = step.function();
            // The smallest whole coefficients, with the sign kept.
            let unit = function
                .exact_div(&function.primitive())
                .and_then(|u| u.as_constant())?;
            let function = function.scale(&num_traits::Signed::abs(&unit).recip());
            let derivative = names.display(&system.derivative(&function)).to_string();
            certificate.push(CertificateStep {
                states: step
                    .exponents
                    .keys()
                    .map(|&state| names.names()[state].clone())
                    .collect(),
                function: names.display(&function).to_string(),
                latex: names.latex(&function).to_string(),
                derivative: match system.time_scale().is_constant() {
                    true => derivative,
                    false => format!("({derivative})/({})", names.display(system.time_scale())),
                },
            });
        }
        bounded.iter().all(|&bounded| bounded).then_some(())?;
        let brief = |step: &CertificateStep| match step.function.len() <= 120 {
            true => format!("V = {}", step.function),
            false => format!("a function V of {}", listed(step.states.iter().cloned())),
        };
        let functions = listed(certificate.iter().map(brief)).replace(", V =", ", then V =");
        let summary = format!(
            "Solutions grow at most exponentially, because V' <= C*(1 + V) for {functions}."
        );
        let facts = certificate
            .iter()
            .map(|step| format!("V = {} has V' = {}", step.function, step.derivative))
            .collect();
        let reason = Reason {
            facts,
            certificate,
            ..Reason::new(Theorem::GrowthCertificate, summary)
        };
        Some(Decision {
            conditions,
            ..Decision::new(Verdict::NoBlowUp, reason)
        })
    }
}
