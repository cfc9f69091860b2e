//! `newton-puiseux`: the branches at infinity decide a plane, unless its orbits turn.
//!
//! The expansion makes no choices, so the checker makes it again, and holds the evidence against it.

mod corners;
mod edges;
mod expansion;
pub(super) mod field;
mod frame;
mod ledger;
pub(super) mod plane;
pub(super) mod roots;

use blowup_poly::{Bracket, Interrupted, Polynomial};

use super::conclusion::Conclusion;
use super::failure::{Failure, given, require};
use super::problem::Site;
use super::workbench::Workbench;
use crate::proof::evidence::{Barrier, Branch, Branches, Pace, Tail};
use crate::verdict::Verdict;
use expansion::{Goal, expand};
pub(crate) use field::Stop;
use field::Watched;
use ledger::Conditional;
pub(crate) use ledger::Ledger;
pub(crate) use plane::Plane;
use plane::Role;

/// At a point, a branch that is known to take an infinite time is followed down to this order, so that
/// its direction and its speed can be told.
const LISTED_ORDER: i64 = -2;

/// The branches of a plane, and a barrier if there is one.
pub(super) fn ledger(site: Site) -> Result<Option<Ledger>, Interrupted> {
    let Some(plane) = Plane::of(site)? else {
        return Ok(None);
    };
    let floor = if site.is_region() { 0 } else { LISTED_ORDER };
    let mut ledger = expand(site, &plane, Goal::Branches { floor })?;

    if plane.is_restricted() {
        ledger.barrier = Some(Conditional {
            fact: Barrier::HalfPlane,
            watched: Watched::default(),
        });
    } else if ledger.barrier.is_none() {
        ledger.barrier = deeper_barrier(site, &plane)?;
    }
    Ok(Some(ledger))
}

/// A barrier among the branches that were followed no further. A common factor of the two equations
/// would make those endless, so it is taken out. Then it is put back once, with the poles, since no
/// orbit crosses their zeros either.
fn deeper_barrier(site: Site, plane: &Plane) -> Result<Option<Conditional<Barrier>>, Interrupted> {
    let budget = site.budget;
    let equations = plane.system.field();
    let common = equations[0].gcd_within(&equations[1], budget)?;
    if common.is_zero() {
        return Ok(Some(Conditional {
            fact: Barrier::InvariantCurve,
            watched: Watched::default(),
        }));
    }
    if common.is_constant() && plane.companions.is_empty() {
        return Ok(expand(site, plane, Goal::Barrier)?.barrier);
    }

    let poles = plane
        .companions
        .iter()
        .filter(|c| matches!(c.role, Role::Time | Role::Pole));
    let stops: Polynomial = poles
        .map(|c| c.value.clone())
        .chain([common.clone()])
        .product();

    for factor in [Polynomial::one(), stops.squarefree_part_within(budget)?] {
        let mut field = Vec::new();
        for equation in equations {
            let reduced = equation.exact_div_within(&common, budget)?;
            field.push(reduced.unwrap_or_default() * &factor);
        }
        let simpler = Plane {
            system: plane.system.with_states(field, vec![None; 2]),
            companions: Vec::new(),
        };

        // Another field has other speeds, so only its invariant curves count.
        let barrier = expand(site, &simpler, Goal::InvariantCurve)?.barrier;
        if barrier.is_some() {
            return Ok(barrier);
        }
    }
    Ok(None)
}

pub(super) fn check(bench: &Workbench, claimed: &Branches) -> Result<Conclusion, Failure> {
    let ledger = given(
        bench.branches()?,
        "there are two states, with rational rates",
    )?;

    let mut found = Vec::new();
    for branch in &claimed.branches {
        let mut candidates = ledger.branches.iter();
        found.push(given(
            candidates.find(|known| agree(&known.fact, branch)),
            "each branch of the list is one of the Newton polygon",
        )?);
    }

    if let Some(first) = found.first().filter(|first| first.fact.blows_up) {
        require(
            bench.site().system().constraints().is_empty(),
            "there is no constraint",
        )?;
        return Ok(Conclusion {
            verdict: Verdict::BlowUp,
            conditions: first.watched.conditions(),
        });
    }

    let is_listed = |known: &Branch| claimed.branches.iter().any(|b| agree(known, b));
    require(
        ledger.gap.is_none() && ledger.branches.iter().all(|known| is_listed(&known.fact)),
        "the list of branches is complete",
    )?;
    require(
        ledger.branches.iter().all(|known| !known.fact.blows_up),
        "each branch takes an infinite time",
    )?;
    let barrier = given(
        ledger.barrier.as_ref(),
        "a half-plane, an invariant curve or a slow sector stops orbits that turn",
    )?;
    require(
        claimed.barrier == Some(barrier.fact),
        "the barrier is of the kind that is claimed",
    )?;

    let mut watched = ledger.completeness.clone();
    watched.extend(&barrier.watched);
    Ok(Conclusion {
        verdict: Verdict::NoBlowUp,
        conditions: watched.conditions(),
    })
}

/// Whether two branches are the same, but for the precision of their bounds.
fn agree(first: &Branch, second: &Branch) -> bool {
    let overlap = |a: &Bracket, b: &Bracket| a.low <= b.high && b.low <= a.high;

    let mut terms = first.terms.iter().zip(&second.terms);
    let terms_agree = first.terms.len() == second.terms.len()
        && terms.all(|(a, b)| a.exponent == b.exponent && overlap(&a.coefficient, &b.coefficient));

    let tails_agree = match (&first.tail, &second.tail) {
        (
            Tail::Free { side, exponent },
            Tail::Free {
                side: other_side,
                exponent: other,
            },
        ) => side == other_side && overlap(exponent, other),
        (tail, other) => tail == other,
    };

    let paces_agree = match (&first.pace, &second.pace) {
        (
            Pace::Known { order, logarithm },
            Pace::Known {
                order: other,
                logarithm: other_logarithm,
            },
        ) => logarithm == other_logarithm && overlap(order, other),
        (pace, other) => pace == other,
    };

    let leads_agree = first.leader == second.leader && first.heading == second.heading;
    leads_agree && terms_agree && tails_agree && paces_agree && first.blows_up == second.blows_up
}
