//! `invasion-graph`: an acyclic invasion graph leaves no heteroclinic cycle at infinity.

use blowup_poly::Sign;

use super::census::Unapproachable;
use super::conclusion::Conclusion;
use super::failure::{Failure, require};
use super::lotka_volterra::require_form;
use super::oracle::is_nonzero;
use super::workbench::Workbench;
use crate::proof::evidence::Census;
use crate::verdict::Verdict;

/// A face that holds an equilibrium, with the absent species that can invade it, as bit sets.
#[derive(Clone, Copy, Default)]
pub(super) struct Community {
    pub(super) present: u32,
    pub(super) invaders: u32,
}

impl Community {
    /// Whether all that `other` gains invade this one, and none that it loses invades `other`.
    fn leads_to(&self, other: &Self) -> bool {
        let gained = other.present & !self.present;
        self.present != other.present
            && gained & !self.invaders == 0
            && self.present & other.invaders == 0
    }
}

pub(super) fn check(bench: &Workbench, census: &Census) -> Result<Conclusion, Failure> {
    let system = bench.site().system();
    let species = system.dimension();

    require_form(bench.site().chart())?;
    require(
        species <= u32::BITS as usize,
        "there are at most 32 species",
    )?;
    require(
        (0..species).all(|i| system.domain()[i].is_some() && system.preserves_zero(i)),
        "every state is restricted, and its face is invariant",
    )?;

    let equilibria = Unapproachable::check(bench, census)?;
    let mut communities = Vec::with_capacity(equilibria.count());
    for equilibrium in 0..equilibria.count() {
        communities.push(community(&equilibria, equilibrium)?);
    }
    require(is_acyclic(communities), "the invasion graph has no cycle")?;

    equilibria.conclude(Verdict::NoBlowUp)
}

fn community(equilibria: &Unapproachable, equilibrium: usize) -> Result<Community, Failure> {
    let mut community = Community::default();
    for (species, &sign) in equilibria.signs(equilibrium).iter().enumerate() {
        if sign != Sign::Zero {
            community.present |= 1 << species;
            continue;
        }

        let invasion = equilibria.invasion(equilibrium, species)?;
        require(is_nonzero(invasion), "no transversal eigenvalue is zero")?;
        if invasion == Some(Sign::Positive) {
            community.invaders |= 1 << species;
        }
    }
    Ok(community)
}

/// Removes communities with no way in or no way out. Only cycles keep any.
pub(super) fn is_acyclic(mut communities: Vec<Community>) -> bool {
    while !communities.is_empty() {
        let before = communities.clone();
        communities.retain(|community| {
            let has_exit = before.iter().any(|other| community.leads_to(other));
            has_exit && before.iter().any(|other| other.leads_to(community))
        });

        if communities.len() == before.len() {
            return false;
        }
    }
    true
}
