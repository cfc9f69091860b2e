//! Rates that are not polynomial, and domains that are not invariant, in words.

use blowup_compactify::{RateTerm, TermKind};
use blowup_poly::{Polynomial, to_f64};

use super::certificate;
use crate::proof::answer::Finding;
use crate::proof::check::{growth_function, signs_in_domain};
use crate::proof::evidence::EnvelopeStep;
use crate::report::edges::{exits, poles};
use crate::report::numbers::{listed, tuple};
use crate::verdict::{Reason, Verdict};

/// A longer derivative is left to the certificate's own field.
const BRIEF: usize = 400;

pub(super) fn envelope(finding: &Finding, steps: &[EnvelopeStep]) -> Reason {
    let subject = &finding.subject;
    let states = subject.system.dimension();
    let mut certificate = Vec::with_capacity(steps.len());
    let mut facts = Vec::new();

    for step in steps {
        let shown = certificate::describe(subject, &step.step, &function(finding, step));
        if shown.derivative.len() <= BRIEF {
            facts.push(format!(
                "V = {} has V' = {}",
                shown.function, shown.derivative
            ));
        }

        let is_in_step = |state: &&_| step.step.powers.iter().any(|power| power.state == **state);
        let capped = step.capped.iter().filter(is_in_step);
        let capped = listed(capped.map(|state| subject.names.names()[state.position()].clone()));
        if !capped.is_empty() {
            facts.push(format!(
                "in V = {}, only large values of {capped} count",
                shown.function
            ));
        }
        certificate.push(shown);
    }

    let bounded_by_steps: usize = steps.iter().map(|step| step.step.powers.len()).sum();
    if steps.is_empty() {
        return Reason::new("The domain is bounded.");
    }
    if bounded_by_steps < states {
        facts.push("the domain bounds the other states".to_owned());
    }

    let functions =
        listed(certificate.iter().map(certificate::brief)).replace(", V =", ", then V =");
    Reason {
        facts,
        certificate,
        ..Reason::new(format!(
            "Solutions grow at most exponentially, because bounds on each rate give \
             V' <= C*(1 + V) for {functions}."
        ))
    }
}

/// The function of a step, in the model's variables.
fn function(finding: &Finding, step: &EnvelopeStep) -> Polynomial {
    let system = &finding.subject.system;
    let states = system.dimension();

    // A state may have its sign from an inequality. Only odd powers ask for one.
    let problem = finding.subject.without_a_chart();
    let domain = signs_in_domain(&problem);
    let with_signs = system.with_states(system.field().to_vec(), domain);

    let function = growth_function(&with_signs, &step.step).unwrap_or_default();
    function.rename(|v| if v < states { v } else { v - step.factors })
}

/// Why nothing is proved of a model with terms or inequalities.
pub(super) fn open(finding: &Finding) -> Reason {
    let system = &finding.subject.system;
    let rates = finding.subject.beyond.as_ref().map(|beyond| &beyond.rates);
    let variables = system.field().iter().flat_map(Polynomial::variables);
    let is_a_function = |term: &&RateTerm| !matches!(term.kind(), TermKind::Reciprocal(_));

    let mut functions: Vec<String> = variables
        .filter_map(|v| rates?.term(v))
        .filter(is_a_function)
        .map(RateTerm::text)
        .collect();
    functions.sort();
    functions.dedup();
    let poles = listed(poles(finding).into_iter().map(|pole| pole.denominator));

    let nothing = "no dominant balance or growth certificate was found";
    Reason::new(if !functions.is_empty() {
        format!(
            "Only bounds are used of {}, and with those {nothing}. The answer may depend on more.",
            listed(functions)
        )
    } else if !poles.is_empty() {
        format!("The rates have no bound near the zeros of {poles}, and {nothing}.")
    } else {
        format!("With each rate bounded by itself, {nothing}.")
    })
}

/// The poles that a solution may end at, and the faces that it may leave through.
pub(super) fn limits_of_the_claim(finding: &Finding) -> Vec<String> {
    let verdict = finding.answer.verdict();
    let mut facts = Vec::new();
    if verdict == Verdict::Outside {
        return facts;
    }

    let poles = listed(poles(finding).into_iter().map(|pole| pole.denominator));
    if !poles.is_empty() {
        facts.push(format!(
            "a denominator may vanish in the domain: {poles}. A solution that ends at such a pole \
             has not blown up, and the verdict does not rule that out"
        ));
    }

    if matches!(verdict, Verdict::NoBlowUp | Verdict::NoDirectionalBlowUp) {
        let at = |point: &[_]| tuple(&point.iter().map(to_f64).collect::<Vec<_>>());
        let exits = exits(finding).into_iter();
        let faces = listed(exits.map(|exit| format!("{} (as at {})", exit.face, at(&exit.point))));
        if !faces.is_empty() {
            facts.push(format!(
                "the domain is not invariant: the flow leaves through the face of {faces}. The \
                 verdict speaks only of solutions that stay inside"
            ));
        }
    }
    facts
}
