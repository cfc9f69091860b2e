//! Looks for coordinates in which the other searches do better, and runs them there.
//!
//! No verdict depends on coordinates. But weights, monomials and cascades do, and they show most where
//! the equations have few terms.

mod change;
mod landmarks;
mod sparse;
mod straighten;

use blowup_poly::{Interrupted, Polynomial};

use super::context::{Context, Derived, Proposal};
use super::plane::{Outlook, outlook};
use crate::proof::check::Site;
use crate::proof::evidence::{Coordinates, Evidence};
use change::Change;

/// A system in other coordinates.
#[derive(Debug)]
pub(super) struct Changed {
    new: Vec<Polynomial>,
    old: Vec<Polynomial>,
    derived: Derived,
    /// Whether it has clearly fewer terms than the model.
    is_much_sparser: bool,
}

/// Coordinates that are clearly better than the model's. They go before the costly searches.
pub(crate) fn much_sparser(context: &Context) -> Proposal {
    prove_in(context, |changed| changed.is_much_sparser)
}

/// The other coordinates that are worth a try.
pub(crate) fn others(context: &Context) -> Proposal {
    prove_in(context, |changed| !changed.is_much_sparser)
}

fn prove_in(context: &Context, is_wanted: impl Fn(&Changed) -> bool) -> Proposal {
    let site = context.site();
    let system = site.system();
    let is_hopeful = match system.dimension() {
        0 | 1 => false,
        2 => outlook(context.bench)? == Outlook::NoDirection,
        _ => context.may_have_a_direction(),
    };
    if !is_hopeful || context.toolbox.is_in_new_coordinates || !system.constraints().is_empty() {
        return Ok(None);
    }

    let all = context
        .toolbox
        .coordinates
        .get_or_make(|| candidates(site))?;
    for changed in all.iter().filter(|changed| is_wanted(changed)) {
        if let Some(inner) = context.prove_derived(&changed.derived)?
            && let Some(proved) = context.propose(Evidence::Coordinates(Coordinates {
                new: changed.new.clone(),
                old: changed.old.clone(),
                evidence: Box::new(inner.evidence().clone()),
            }))?
        {
            return Ok(Some(proved));
        }
    }
    Ok(None)
}

fn candidates(site: Site) -> Result<Vec<Changed>, Interrupted> {
    let system = site.system();
    let given = Change::none(system);
    let changes = if system.dimension() == 2 {
        Vec::from_iter(straighten::to_one_cycle(site, &given)?)
    } else {
        sparse::candidates(&given, site.budget)?
    };

    let mut candidates = Vec::new();
    for change in changes {
        let is_much_sparser = system.dimension() > 2 && 4 * change.cost() <= 3 * given.cost();
        let in_new = system.with_states(change.field, system.domain().to_vec());
        candidates.push(Changed {
            derived: Derived::new(site, &in_new)?.in_new_coordinates(is_much_sparser),
            new: change.new,
            old: change.old,
            is_much_sparser,
        });
    }
    Ok(candidates)
}
