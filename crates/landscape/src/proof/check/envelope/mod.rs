//! `envelope`: a growth certificate for a polynomial system that bounds the model's rates.
//!
//! Each product of states and terms is a monomial in the states times a *factor*: a function of the time
//! that is bounded on finite intervals, and may have a known sign. The factors are further states of the
//! envelope, which count as bounded from the start. A factor with no bound never does.

mod denominators;
mod facts;
mod products;
mod ranges;

use blowup_compactify::{StateIndex, System};
use blowup_poly::{Interrupted, Polynomial, Sign};

use super::conclusion::Conclusion;
use super::failure::{Failure, require};
use super::growth_certificate::check_step;
use super::problem::{Problem, Site};
use crate::boundary::Condition;
use crate::proof::evidence::{EnvelopeStep, Manner};
use crate::verdict::Verdict;
pub(crate) use denominators::never_vanish;
use facts::{Fact, Facts, closed};
pub(crate) use facts::{bounded_by_domain, signs_in_domain};
use products::Rewriter;

/// A polynomial system that each solution of the model is part of a solution of.
pub(crate) struct Envelope {
    pub(crate) problem: Problem,
    /// For each of its states, whether that is bounded on finite intervals.
    pub(crate) bounded: Vec<bool>,
    conditions: Vec<Condition>,
}

pub(super) fn check(site: Site, steps: &[EnvelopeStep]) -> Result<Conclusion, Failure> {
    let states = site.system().dimension();
    let mut bounded = bounded_by_domain(site);
    let mut conditions = Vec::new();

    for claimed in steps {
        let can_be_capped = |state: &StateIndex| {
            let state = state.position();
            state < states && !bounded[state] && site.system().domain()[state].is_some()
        };
        require(
            claimed.capped.iter().all(can_be_capped),
            "each capped state has a sign, and is not yet bounded",
        )?;

        let envelope = Envelope::new(site, &bounded, &claimed.capped, claimed.manner)?;
        require(
            envelope.bounded.len().checked_sub(states) == Some(claimed.factors),
            "the envelope has as many factors as the step",
        )?;
        require(
            claimed
                .step
                .powers
                .iter()
                .all(|p| p.state.position() < states),
            "a step bounds states of the model",
        )?;

        let inner = site.of(&envelope.problem);
        conditions.extend(check_step(inner, &envelope.bounded, &claimed.step)?);
        conditions.extend(envelope.conditions);
        for power in &claimed.step.powers {
            bounded[power.state.position()] = true;
        }
    }

    require(!bounded.contains(&false), "the steps bound every state")?;
    Ok(Conclusion {
        verdict: Verdict::NoBlowUp,
        conditions,
    })
}

impl Envelope {
    /// A capped state `x` is replaced by `max(|x|, R)` with its sign, for a large `R`. That has the rate
    /// of `x` where `x` is large, and the rate zero elsewhere.
    pub(crate) fn new(
        site: Site,
        bounded: &[bool],
        capped: &[StateIndex],
        manner: Manner,
    ) -> Result<Self, Interrupted> {
        let mut rewriter = Rewriter::new(Facts::new(site, bounded)?, manner);
        let not_negative = || Fact::factor(Some(Sign::Positive));

        let mut uncapped: Vec<Polynomial> = (0..bounded.len()).map(Polynomial::variable).collect();
        for state in capped {
            uncapped[state.position()] =
                rewriter.fresh(not_negative()) * Polynomial::variable(state.position());
        }

        let mut field = Vec::with_capacity(bounded.len());
        for (state, rate) in site.system().field().iter().enumerate() {
            // No later function holds a bounded state.
            if bounded[state] {
                field.push(Polynomial::zero());
                continue;
            }

            let mut rate = rewriter.prepared(rate)?;
            if capped.contains(&StateIndex::new(state)) {
                let leading = rewriter.facts.where_large(&rate, state)?;
                let groups = leading.split(|v| !rewriter.facts.is_parameter(v));

                rate = Polynomial::zero();
                for (monomial, coefficient) in groups {
                    let term = rewriter
                        .bounded(&(coefficient * Polynomial::from(monomial)), Some(state))?;
                    rate += term * rewriter.fresh(not_negative());
                }
            } else {
                rate = rewriter.bounded(&rate, None)?;
            }

            let image = |v: usize| match uncapped.get(v) {
                Some(image) if v != state => image.clone(),
                _ => Polynomial::variable(v),
            };
            field.push(rate.compose_within(image, site.budget)?);
        }
        Ok(Self::assemble(site.system(), field, rewriter.facts))
    }

    /// Numbers the factors that are left as states, between the model's states and its parameters.
    fn assemble(system: &System, mut field: Vec<Polynomial>, facts: Facts) -> Self {
        let states = system.dimension();
        let mut kept: Vec<usize> = field.iter().flat_map(Polynomial::variables).collect();
        kept.retain(|&v| v >= states && !facts.is_parameter(v));
        kept.extend(0..states);
        kept.sort_unstable();
        kept.dedup();

        let renumbered = |v: usize| kept.binary_search(&v).unwrap_or(v + kept.len() - states);
        for rate in &mut field {
            *rate = rate.rename(renumbered);
        }
        field.resize(kept.len(), Polynomial::zero());

        let condition = |&v: &usize| {
            let own = system.domain().get(v).copied().flatten();
            own.or(facts.all[v].sign.map(closed))
        };
        let envelope = system.with_states(field, kept.iter().map(condition).collect());

        Self {
            problem: Problem::with_equal_weights(envelope),
            bounded: kept.iter().map(|&v| facts.all[v].is_bounded).collect(),
            conditions: facts.conditions,
        }
    }
}
