//! Proofs for derived systems, in words, and in the model's own states.

use std::sync::Arc;

use blowup_compactify::System;
use blowup_poly::{Polynomial, Variables, unlimited};

use super::{certificate, of_evidence};
use crate::proof::answer::{Finding, Subject};
use crate::proof::check::{self, closed_pair, composed, in_coordinates, on_plane};
use crate::proof::evidence::{Cascade, Coordinates, Evidence, InvariantPlane, OnFaces, Pair};
use crate::report::numbers::listed;
use crate::verdict::{Balance, CertificateStep, Reason};

const WAS_CHECKED: &str = "the checker has derived this system";

/// The reason for evidence about another system, whose states have these names.
fn inner(finding: &Finding, system: System, states: &[String], evidence: &Evidence) -> Reason {
    let others = &finding.subject.names.names()[finding.subject.system.dimension()..];
    let names = states.iter().chain(others).collect();
    let subject = Arc::new(Subject::plain(system, names));
    let derived = Finding::new(subject, &finding.point, finding.answer.clone());
    of_evidence(&derived, evidence)
}

/// A sentence as the second half of another.
fn continued(sentence: &str) -> String {
    let mut letters = sentence.chars();
    let first = letters.next().into_iter().flat_map(char::to_lowercase);
    first.chain(letters).collect()
}

pub(super) fn coordinates(finding: &Finding, change: &Coordinates) -> Reason {
    let Subject { system, names, .. } = &*finding.subject;
    let states = new_names(names, change);
    let in_new = unlimited(|budget| in_coordinates(system, &change.new, &change.old, budget));
    let reason = inner(finding, in_new, &states, &change.evidence);

    let mut definitions = Vec::new();
    for (name, form) in states.iter().zip(&change.new) {
        if names.index(name).is_none() {
            definitions.push(format!("{name} = {}", names.display(form)));
        }
    }

    let others = &names.names()[system.dimension()..];
    let own = InOwnStates {
        names,
        new_names: states.iter().chain(others).collect(),
        change,
    };
    let certificate: Vec<_> = reason
        .certificate
        .iter()
        .map(|step| own.step(step))
        .collect();

    let mut facts = reason.facts;
    facts.extend(
        reason
            .balance
            .iter()
            .filter_map(|balance| own.growth(balance)),
    );
    for step in &certificate {
        facts.push(format!("in the model's states, V = {}", step.function));
    }
    Reason {
        facts,
        certificate,
        ..Reason::new(format!(
            "With {}, {}",
            listed(definitions),
            continued(&reason.summary)
        ))
    }
}

/// A state's own name for a coordinate that is that state, and a fresh name for any other.
fn new_names(names: &Variables, change: &Coordinates) -> Vec<String> {
    let is_free = |stem: &String| {
        let mut numbers = 1..=change.new.len();
        numbers.all(|number| names.index(&format!("{stem}{number}")).is_none())
    };
    let longer = (1..).map(|length| format!("v{}", "_".repeat(length)));
    let mut stems = ["v", "w", "z"].map(str::to_owned).into_iter().chain(longer);
    let stem = stems.find(is_free).unwrap_or_default();

    let name = |(place, form): (usize, &Polynomial)| match (0..change.new.len())
        .find(|&state| *form == Polynomial::variable(state))
    {
        Some(state) => names.names()[state].clone(),
        None => format!("{stem}{}", place + 1),
    };
    change.new.iter().enumerate().map(name).collect()
}

/// Takes what is said in new coordinates back to the model's.
struct InOwnStates<'o> {
    names: &'o Variables,
    new_names: Variables,
    change: &'o Coordinates,
}

impl InOwnStates<'_> {
    /// A function's text, as a polynomial in the model's variables.
    fn polynomial(&self, text: &str) -> Option<Polynomial> {
        let in_new = self.new_names.clone().parse(text).ok()?;
        let is_known = in_new.variable_bound() <= self.names.names().len();
        is_known.then(|| unlimited(|budget| composed(&in_new, &self.change.new, budget)))
    }

    fn step(&self, step: &CertificateStep) -> CertificateStep {
        let shown = |text: &String| match self.polynomial(text) {
            Some(polynomial) => self.names.display(&polynomial).to_string(),
            None => text.clone(),
        };
        let latex = self.polynomial(&step.function);

        CertificateStep {
            states: step.states.iter().map(shown).collect(),
            function: shown(&step.function),
            latex: latex.map_or(step.latex.clone(), |p| self.names.latex(&p).to_string()),
            derivative: shown(&step.derivative),
        }
    }

    /// The growth of each state whose heaviest coordinates do not cancel.
    fn growth(&self, balance: &Balance) -> Option<String> {
        let mut rates = Vec::new();
        for (name, state) in self.names.names().iter().zip(&self.change.old) {
            let weight = state
                .monomials()
                .map(|m| m.weighted_degree(&balance.weights))
                .max()?;
            let heaviest = state.filter(|m| m.weighted_degree(&balance.weights) == weight);

            let values = heaviest.terms().map(|term| {
                blowup_poly::to_f64(&term.coefficient)
                    * term.monomial.approximate(&balance.coefficients)
            });
            let (sum, size) = values.fold((0.0, 0.0), |(sum, size), x| (sum + x, size + x.abs()));
            if weight > 0 && f64::abs(sum) > CANCELLATION * size {
                let exponent = blowup_poly::Rational::new((-weight).into(), balance.order.into());
                rates.push(format!("{name} ~ (T - t)^({exponent})"));
            }
        }
        (!rates.is_empty()).then(|| format!("in the model's states, {}", listed(rates)))
    }
}

/// A sum that is this small beside its terms may be zero.
const CANCELLATION: f64 = 1e-9;

pub(super) fn on_faces(finding: &Finding, on: &OnFaces) -> Reason {
    let Subject { system, names, .. } = &*finding.subject;
    let problem = finding.subject.without_a_chart();
    let derived = unlimited(|budget| check::on_faces(finding.site(&problem, budget), &on.faces));

    let mut states = names.names()[..system.dimension()].to_vec();
    for face in &on.faces {
        let form = problem.inequalities()[face.inequality];
        states[face.state.position()] = format!("[{}]", names.display(form));
    }
    let reason = inner(finding, derived.expect(WAS_CHECKED), &states, &on.evidence);

    let setting = match listed(
        on.faces
            .iter()
            .map(|face| states[face.state.position()].clone()),
    ) {
        coordinates if coordinates.is_empty() => {
            "Even without the domain's inequalities".to_owned()
        }
        coordinates => format!("With {coordinates} among the coordinates"),
    };
    Reason {
        facts: reason.facts,
        ..Reason::new(format!("{setting}, {}", continued(&reason.summary)))
    }
}

fn names_of(finding: &Finding, pair: &Pair) -> [String; 2] {
    let names = finding.subject.names.names();
    pair.states.map(|state| names[state.position()].clone())
}

pub(super) fn plane(finding: &Finding, plane: &InvariantPlane) -> Reason {
    let Subject { system, names, .. } = &*finding.subject;
    let flow = unlimited(|budget| on_plane(system, plane.pair.states, &plane.graph, budget));
    let states = names_of(finding, &plane.pair);
    let reason = inner(
        finding,
        flow.expect(WAS_CHECKED),
        &states,
        &plane.pair.evidence,
    );

    let mut equations = Vec::new();
    for (name, value) in names.names().iter().zip(&plane.graph) {
        if !states.contains(name) {
            equations.push(format!("{name} = {}", names.display(value)));
        }
    }
    Reason {
        facts: reason.facts,
        ..Reason::new(format!(
            "On the invariant plane {}, {}",
            listed(equations),
            continued(&reason.summary)
        ))
    }
}

pub(super) fn driver(finding: &Finding, pair: &Pair) -> Reason {
    let subsystem = closed_pair(&finding.subject.system, pair.states).expect(WAS_CHECKED);
    let states = names_of(finding, pair);
    let reason = inner(finding, subsystem, &states, &pair.evidence);

    Reason {
        facts: reason.facts,
        ..Reason::new(format!(
            "For {} alone, whose equations hold no other state, {}",
            states.join(" and "),
            continued(&reason.summary)
        ))
    }
}

pub(super) fn cascade(finding: &Finding, cascade: &Cascade) -> Reason {
    let rest = certificate::cascade(finding, &cascade.steps);

    let mut facts = Vec::new();
    let mut pairs = Vec::new();
    for pair in &cascade.pairs {
        let reason = driver(finding, pair);
        facts.push(continued(reason.summary.trim_end_matches('.')));
        facts.extend(reason.facts);
        pairs.push(names_of(finding, pair).join(" and "));
    }
    facts.extend(rest.facts);

    let mut summary = format!("As planar systems, {} have no blow-up.", listed(pairs));
    if !cascade.steps.is_empty() {
        summary += &format!(" While they are bounded, {}", continued(&rest.summary));
    }
    Reason {
        facts,
        certificate: rest.certificate,
        ..Reason::new(summary)
    }
}
