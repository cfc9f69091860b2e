//! Growth certificates: a proper function `V` with `V' ≤ C·(1 + V)` proves that nothing blows up.
//!
//! A linear program proposes `V` in floating point. Its equalities are then solved exactly, as functions of the
//! parameters, and the result is checked from scratch. Steps form a cascade: states that one step bounds are mere
//! coefficients for the next.

mod check;
mod exact;
mod program;
mod template;
mod young;

use blowup_compactify::{System, balance_weights};
use blowup_poly::{Budget, Interrupted, Polynomial, Rational, Variables};

use crate::boundary::Condition;
use crate::theorems::Decision;
use crate::verdict::listed;
use crate::{CertificateStep, Kind, Reason, Theorem, Verdict};
use check::Step;
use template::{Richness, Shape};

/// How hard to look.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Linear and quadratic forms.
    Forms,
    /// Polynomial energies as well.
    Energies,
}

/// Exponents are tried in all combinations for up to so many states, from so long a list.
const COMBINATIONS: [(usize, &[u32]); 2] = [(3, &[1, 2, 4, 6]), (5, &[2, 4])];
/// The entries of all linear programs for energies, in one search.
const ENERGY_WORK: usize = 1_000_000;
/// Higher powers in `V` make the linear programs ill-conditioned.
const MAX_EXPONENT: i64 = 24;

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
            step.exponents.keys().for_each(|&state| bounded[state] = true);
            let function = step.function();
            // The smallest whole coefficients, with the sign kept.
            let unit = function.exact_div(&function.primitive()).and_then(|u| u.as_constant())?;
            let function = function.scale(&num_traits::Signed::abs(&unit).recip());
            let derivative = names.display(&system.derivative(&function)).to_string();
            certificate.push(CertificateStep {
                states: step.exponents.keys().map(|&state| names.names()[state].clone()).collect(),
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
        let summary =
            format!("Solutions grow at most exponentially, because V' <= C*(1 + V) for {functions}.");
        let facts = certificate
            .iter()
            .map(|step| format!("V = {} has V' = {}", step.function, step.derivative))
            .collect();
        let reason = Reason { facts, certificate, ..Reason::new(Theorem::GrowthCertificate, summary) };
        Some(Decision { conditions, ..Decision::new(Verdict::NoBlowUp, reason) })
    }
}

/// The shapes of `V` to try for the states in `open`, cheapest first.
fn shapes(system: &System, open: &[usize], effort: Effort) -> Vec<Shape> {
    let allowed =
        |state: usize, exponent: u32| exponent.is_multiple_of(2) || system.domain()[state].is_some();
    let shape = |exponent: &dyn Fn(usize) -> u32, richness| Shape {
        exponents: open.iter().map(|&i| (i, exponent(i))).collect(),
        richness,
    };
    let mut shapes = vec![
        shape(&|i| if allowed(i, 1) { 1 } else { 2 }, Richness::Powers),
        shape(&|_| 2, Richness::Powers),
    ];
    shapes.extend([Richness::Gram, Richness::GramDissipation].map(|richness| shape(&|_| 2, richness)));
    if effort == Effort::Energies {
        let mut weighted = Vec::new();
        for weights in balance_weights(system).iter().filter(|w| open.iter().all(|&i| w[i] > 0)).take(12) {
            let levels = (1..=MAX_EXPONENT * 4).filter(|level| {
                open.iter().all(|&i| level % (2 * weights[i]) == 0 && level / weights[i] <= MAX_EXPONENT)
            });
            weighted.extend(
                levels.take(2).map(|level| shape(&|i| (level / weights[i]) as u32, Richness::LowerTerms)),
            );
        }
        let grams: Vec<_> =
            weighted.iter().map(|shape| Shape { richness: Richness::Gram, ..shape.clone() }).collect();
        if let Some((_, choices)) = COMBINATIONS.iter().find(|entry| open.len() <= entry.0) {
            let pick = |code: usize, i: usize| {
                choices[code / choices.len().pow(open.partition_point(|&j| j < i) as u32) % choices.len()]
            };
            weighted.extend(
                (0..choices.len().pow(open.len() as u32))
                    .map(|code| shape(&|i| pick(code, i), Richness::LowerTerms)),
            );
        }
        weighted.retain(|shape| shape.exponents.iter().all(|(&i, &e)| allowed(i, e)));
        weighted.sort_by_key(|shape| shape.exponents.values().sum::<u32>());
        shapes.extend(weighted.into_iter().chain(grams));
    }
    let mut seen = Vec::new();
    shapes.retain(|shape| {
        !seen.contains(shape) && {
            seen.push(shape.clone());
            true
        }
    });
    shapes
}

/// Searches for a certificate at one point.
pub(crate) fn search(
    system: &System,
    point: &[Rational],
    effort: Effort,
    budget: &Budget,
) -> Result<Option<Certificate>, Interrupted> {
    let (mut bounded, mut steps, mut work) =
        (vec![false; system.dimension()], Vec::<Step>::new(), ENERGY_WORK);
    'cascade: loop {
        let open: Vec<usize> = (0..bounded.len()).filter(|&i| !bounded[i]).collect();
        if open.is_empty() {
            return Ok(Some(Certificate { steps }));
        }
        for shape in shapes(system, &open, effort) {
            // Forms are always tried in full. Energies share one allowance.
            let mut unlimited = usize::MAX;
            let work = if shape.exponents.values().all(|&e| e <= 2) { &mut unlimited } else { &mut work };
            if let Some(step) = find_step(system, &bounded, shape, point, work, budget)? {
                step.exponents.keys().for_each(|&state| bounded[state] = true);
                steps.push(step);
                continue 'cascade;
            }
        }
        return Ok(None);
    }
}

/// Starts by hoping for every state and every dissipative term, and drops those that the program cannot keep.
fn find_step(
    system: &System,
    bounded: &[bool],
    mut shape: Shape,
    point: &[Rational],
    work: &mut usize,
    budget: &Budget,
) -> Result<Option<Step>, Interrupted> {
    let mut weak = std::collections::BTreeSet::new();
    while !shape.exponents.is_empty() {
        budget.check()?;
        let Some(template) = template::Template::new(system, bounded, &shape, &weak) else { break };
        // A state whose power must cancel against nothing is dropped with no program at all.
        let hopeless = template.hopeless_states(system.dimension(), point);
        if !hopeless.is_empty() {
            shape.exponents.retain(|state, _| !hopeless.contains(state));
            continue;
        }
        let Some(values) = program::solve(&template, system.dimension(), point, work) else { break };
        let before = (shape.exponents.len(), weak.len());
        template.drop_unused(&values, &mut shape, &mut weak);
        if before == (shape.exponents.len(), weak.len()) {
            let step = |coefficients: Vec<Polynomial>| Step::new(&shape, &template, coefficients);
            let mut roundings =
                exact::solutions(&template, &values, system.dimension(), point).into_iter().map(step);
            return Ok(roundings.find(|step| step.check(system, bounded, point).is_some()));
        }
    }
    Ok(None)
}
