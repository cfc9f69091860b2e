//! Evidence that can be read off the branches at infinity of a plane.

use blowup_poly::Interrupted;

use super::context::{Context, Proposal};
use crate::proof::check::Workbench;
use crate::proof::evidence::{Branches, Evidence};

/// What the branches say of a plane, before any other proof is looked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outlook {
    /// Some branch takes a finite time.
    BlowsUp,
    /// None does.
    NoDirection,
    /// They are not all known, or the system is no plane.
    Unknown,
}

pub(super) fn outlook(bench: &Workbench) -> Result<Outlook, Interrupted> {
    let Some(ledger) = bench.branches()? else {
        return Ok(Outlook::Unknown);
    };

    let is_free = bench.site().system().constraints().is_empty();
    Ok(match ledger.branches.iter().any(|b| b.fact.blows_up) {
        true if is_free => Outlook::BlowsUp,
        false if ledger.gap.is_none() => Outlook::NoDirection,
        _ => Outlook::Unknown,
    })
}

pub(crate) fn branches(context: &Context) -> Proposal {
    let Some(ledger) = context.bench.branches()? else {
        return Ok(None);
    };

    // A region takes the conditions of the first branch, so that is the one with the fewest.
    let mut listed: Vec<_> = ledger.branches.iter().collect();
    listed.sort_by_key(|branch| (!branch.fact.blows_up, branch.watched.size()));
    let blows_up = listed.first().is_some_and(|branch| branch.fact.blows_up);

    let barrier = ledger.barrier.as_ref().filter(|_| !blows_up);
    context.propose(Evidence::Puiseux(Branches {
        branches: listed.iter().map(|branch| branch.fact.clone()).collect(),
        barrier: barrier.map(|barrier| barrier.fact),
    }))
}
