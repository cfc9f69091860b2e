//! Looks for a cascade of certificates for envelopes of the rates.

use blowup_compactify::{StateIndex, TermKind};
use blowup_poly::{Interrupted, Polynomial, Sign};

use super::ansatz::shapes::Effort;
use super::certificate;
use super::context::{Context, Proposal};
use super::plane::{Outlook, outlook};
use crate::proof::check::{Envelope, Site, bounded_by_domain, definite_sign};
use crate::proof::evidence::{EnvelopeStep, Evidence, Manner};

/// Forms and energies are tried only for so many states that are not yet bounded.
const MAX_STATES_FOR_FORMS: usize = 12;
const MAX_STATES_FOR_ENERGIES: usize = 4;

/// Sums of first powers and of squares.
pub(crate) fn sums(context: &Context) -> Proposal {
    // For a polynomial system, only a capped state can add to the search that has failed.
    let site = context.site();
    let none = vec![false; site.system().dimension()];
    if site.problem.beyond().is_none()
        && (!context.may_have_a_direction() || worth_capping(site, &none).is_empty())
    {
        return Ok(None);
    }
    search(context, &[Effort::Sums])
}

/// Any shape.
pub(crate) fn energies(context: &Context) -> Proposal {
    search(context, &[Effort::Sums, Effort::Forms, Effort::Energies])
}

fn search(context: &Context, efforts: &[Effort]) -> Proposal {
    if outlook(context.bench)? == Outlook::BlowsUp {
        return Ok(None);
    }

    let mut bounded = bounded_by_domain(context.site());
    let mut steps = Vec::new();
    while bounded.contains(&false) {
        let Some(next) = next_step(context, &bounded, efforts)? else {
            return Ok(None);
        };
        for power in &next.step.powers {
            bounded[power.state.position()] = true;
        }
        steps.push(next);
    }
    context.propose(Evidence::Envelope(steps))
}

fn next_step(
    context: &Context,
    bounded: &[bool],
    efforts: &[Effort],
) -> Result<Option<EnvelopeStep>, Interrupted> {
    let site = context.site();
    let open = bounded.iter().filter(|&&is_bounded| !is_bounded).count();

    for &effort in efforts {
        let limit = match effort {
            Effort::Forms => MAX_STATES_FOR_FORMS,
            Effort::Energies => MAX_STATES_FOR_ENERGIES,
            _ => usize::MAX,
        };
        if open > limit {
            break;
        }

        let mut tried = Vec::new();
        for capped in [Vec::new(), worth_capping(site, bounded)] {
            for manner in [Manner::BySigns, Manner::BySizes] {
                let envelope = Envelope::new(site, bounded, &capped, manner)?;
                if tried.contains(envelope.problem.system()) {
                    continue;
                }
                tried.push(envelope.problem.system().clone());

                let found = context.within(&envelope.problem, |inner| {
                    certificate::one_step(inner, effort, &envelope.bounded, bounded.len())
                })?;
                if let Some(step) = found {
                    return Ok(Some(EnvelopeStep {
                        manner,
                        capped,
                        factors: envelope.bounded.len() - bounded.len(),
                        step,
                    }));
                }
            }
        }
    }
    Ok(None)
}

/// The states that limit their own growth: by a factor such as `1 − x`, or inside a denominator.
fn worth_capping(site: Site, bounded: &[bool]) -> Vec<StateIndex> {
    let system = site.system();
    let is_open = |v: usize| bounded.get(v) == Some(&false);
    let denominator = |v: usize| match site.problem.beyond()?.rates.term(v)?.kind() {
        TermKind::Reciprocal(denominator) => Some(denominator),
        _ => None,
    };

    let is_worth_it = |&state: &usize| {
        let rate = &system.field()[state];
        let has_own_pole = rate
            .variables()
            .into_iter()
            .filter_map(denominator)
            .any(|d| d.degree_in(state) > 0 && has_mixed_signs(site, d));

        let by_others = rate.split(|v| v != state && (is_open(v) || denominator(v).is_some()));
        let saturates = by_others.iter().any(|(others, own)| {
            others.degree() > 0 && own.degree_in(state) > 0 && has_mixed_signs(site, own)
        });
        is_open(state) && system.domain()[state].is_some() && (has_own_pole || saturates)
    };
    (0..bounded.len())
        .filter(is_worth_it)
        .map(StateIndex::new)
        .collect()
}

/// Whether the terms may differ in sign, at the point.
fn has_mixed_signs(site: Site, polynomial: &Polynomial) -> bool {
    let states = site.system().dimension();
    let at_point = polynomial.specialize(states, site.point);

    let mut signs = at_point.terms().map(|term| {
        let of_states = definite_sign(site.system(), &term.monomial.retain(|v| v < states));
        of_states.map(|sign| sign * Sign::of(&term.coefficient))
    });
    signs
        .next()
        .is_some_and(|first| signs.any(|sign| sign != first))
}
