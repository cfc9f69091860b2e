//! Growth certificates, in words and in LaTeX.

use blowup_poly::{Polynomial, Variables};
use num_traits::Signed;

use crate::proof::answer::{Finding, Subject};
use crate::proof::check::growth_function;
use crate::proof::evidence::{GrowthStep, Tie};
use crate::report::numbers::listed;
use crate::verdict::{CertificateStep, Reason};

/// A function longer than this is named by its states in the summary.
const BRIEF: usize = 120;

pub(super) fn cascade(finding: &Finding, steps: &[GrowthStep]) -> Reason {
    let subject = &finding.subject;
    let mut certificate = Vec::with_capacity(steps.len());
    let mut facts = Vec::new();

    for step in steps {
        let function = growth_function(&subject.system, step).unwrap_or_default();
        let shown = describe(subject, step, &function);
        facts.extend(step.ties.iter().map(|tie| tie_fact(&subject.names, tie)));
        facts.push(format!(
            "V = {} has V' = {}",
            shown.function, shown.derivative
        ));
        certificate.push(shown);
    }

    let functions = listed(certificate.iter().map(brief)).replace(", V =", ", then V =");
    let has_ties = steps.iter().any(|step| !step.ties.is_empty());
    let aid = if has_ties {
        ", with a bound from logarithms"
    } else {
        ""
    };
    Reason {
        facts,
        certificate,
        ..Reason::new(format!(
            "Solutions grow at most exponentially, because V' <= C*(1 + V) for {functions}{aid}."
        ))
    }
}

pub(super) fn brief(step: &CertificateStep) -> String {
    if step.function.len() <= BRIEF {
        return format!("V = {}", step.function);
    }
    format!("a function V of {}", listed(step.states.iter().cloned()))
}

pub(super) fn describe(
    subject: &Subject,
    step: &GrowthStep,
    function: &Polynomial,
) -> CertificateStep {
    let Subject { system, names, .. } = subject;
    let function = with_whole_coefficients(function);

    let mut derivative = names.display(&system.derivative(&function)).to_string();
    if !system.time_scale().is_constant() {
        derivative = format!("({derivative})/({})", names.display(system.time_scale()));
    }

    let states = step
        .powers
        .iter()
        .map(|power| names.names()[power.state.position()].clone());
    let parameters_first = ParametersFirst::new(names, system.dimension());
    CertificateStep {
        states: states.collect(),
        function: parameters_first
            .names
            .display(&parameters_first.of(&function))
            .to_string(),
        latex: parameters_first
            .names
            .latex(&parameters_first.of(&function))
            .to_string(),
        derivative,
    }
}

/// The positive multiple with the smallest whole coefficients.
fn with_whole_coefficients(function: &Polynomial) -> Polynomial {
    let primitive = function.primitive();
    match function.terms().next() {
        Some(first) if first.coefficient.is_negative() => -primitive,
        _ => primitive,
    }
}

/// The same variables with the states last, so that a term reads `d*x`, not `x*d`.
struct ParametersFirst {
    names: Variables,
    states: usize,
}

impl ParametersFirst {
    fn new(names: &Variables, states: usize) -> Self {
        let (of_states, others) = names.names().split_at(states);
        Self {
            names: others.iter().chain(of_states).collect(),
            states,
        }
    }

    fn of(&self, polynomial: &Polynomial) -> Polynomial {
        let others = self.names.names().len() - self.states;
        polynomial.rename(|v| v.checked_sub(self.states).unwrap_or(v + others))
    }
}

fn tie_fact(names: &Variables, tie: &Tie) -> String {
    let mut terms = Vec::new();
    for (name, coefficient) in names.names().iter().zip(&tie.logarithms) {
        if !coefficient.is_zero() {
            terms.push(format!("({})*ln|{name}|", names.display(coefficient)));
        }
    }

    let monomial = names.display(&tie.monomial.clone().into());
    if terms.is_empty() {
        return format!("the dissipation absorbs {monomial}");
    }
    format!(
        "{} has a derivative that is bounded above, and that bounds {monomial}",
        terms.join(" + ")
    )
}
