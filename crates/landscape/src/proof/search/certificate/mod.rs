//! Looks for growth certificates: a proper function `V` with `V' ≤ C·(1 + V)`.
//!
//! The certificates of one shape form a cone. Its extreme rays are found exactly at the point, and
//! are then solved for again as functions of the parameters. Floating point is used only for a
//! positive definite form, and for a certificate with room to spare.

mod assembly;
mod barrier;
mod cascade;
mod definite;
mod step;
mod strict;
mod termwise;
mod ties;

use blowup_poly::Interrupted;

use super::ansatz::shapes::Effort;
use super::context::{Context, Proposal};
use super::plane::{Outlook, outlook};
use crate::proof::evidence::{Evidence, GrowthStep};
pub(super) use cascade::one_step;

/// Tries the certificates of earlier points.
pub(crate) fn known(context: &Context) -> Proposal {
    for steps in &context.lemmas.certificates {
        if let Some(proved) = context.propose(Evidence::GrowthCertificate(steps.clone()))? {
            return Ok(Some(proved));
        }
    }
    Ok(None)
}

/// Cascades of linear and quadratic forms.
pub(crate) fn forms(context: &Context) -> Proposal {
    // An orthant that the chart leaves grey is common, so the search must fail quickly there.
    let is_restricted = context.site().system().domain().iter().all(Option::is_some);
    if is_restricted && !context.may_have_a_direction() {
        return search(context, Effort::Quick);
    }
    search(context, Effort::Forms)
}

/// The same, where sums of logarithms tie some states to others.
pub(crate) fn logarithms(context: &Context) -> Proposal {
    if !context.may_have_a_direction() || !ties::are_possible(context.site().system()) {
        return Ok(None);
    }
    search(context, Effort::Logarithms)
}

/// Cascades of polynomial energies.
pub(crate) fn energies(context: &Context) -> Proposal {
    // Where the chart already rules out directions, the energies that fit it are the ones to try.
    // With equal weights, those are the forms.
    let has_equal_weights = context
        .site()
        .chart()
        .weights()
        .iter()
        .all(|&weight| weight == 1);
    if !context.may_have_a_direction() && has_equal_weights {
        return Ok(None);
    }
    search(context, Effort::Energies)
}

/// Steps that bound the rest, if some states are known to be bounded.
pub(super) fn steps_from(
    context: &Context,
    bounded: &[bool],
) -> Result<Option<Vec<GrowthStep>>, Interrupted> {
    for effort in [Effort::Forms, Effort::Energies] {
        if let Some(steps) = cascade::search(context, effort, bounded)? {
            return Ok(Some(steps));
        }
    }
    Ok(None)
}

fn search(context: &Context, effort: Effort) -> Proposal {
    if outlook(context.bench)? == Outlook::BlowsUp {
        return Ok(None);
    }
    if effort != Effort::Logarithms && context.blows_up_on_a_face() {
        return Ok(None);
    }

    let key = (context.site().point.to_vec(), effort);
    let outcomes = &context.toolbox.certificates.outcomes;
    let none = vec![false; context.site().system().dimension()];
    match outcomes.try_get(key, |_| cascade::search(context, effort, &none))? {
        Some(steps) => context.propose(Evidence::GrowthCertificate(steps)),
        None => Ok(None),
    }
}
