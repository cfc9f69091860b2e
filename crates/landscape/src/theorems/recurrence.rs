//! When no equilibrium at infinity can be approached: theorems that rule out every other limit set there.

use blowup_compactify::{Chart, System};
use blowup_poly::Sign;

use crate::{Reason, Theorem};

/// What these theorems ask about the equilibria in the closed domain, each of which repels or is excluded.
pub(crate) trait Equilibria {
    fn count(&self) -> usize;
    fn signs(&self, equilibrium: usize) -> &[Sign];
    /// Whether it repels radially.
    fn repels(&self, equilibrium: usize) -> bool;
    /// The sign of the determinant along the sphere.
    fn index(&self, equilibrium: usize) -> Option<Sign>;
    /// The sign of the eigenvalue across the invariant hyperplane of a state that vanishes there.
    fn invasion(&self, equilibrium: usize, state: usize) -> Option<Sign>;
}

/// A face that holds an equilibrium, with the absent species that can invade it, as bit sets.
#[derive(Clone, Copy)]
pub(crate) struct Community {
    pub(crate) present: u32,
    pub(crate) invaders: u32,
}

/// Whether the invasion graph has no cycle. `S → T` if all that `T` gains invade `S`, and none that it loses invades `T`.
pub(crate) fn is_acyclic(mut communities: Vec<Community>) -> bool {
    let edge = |s: &Community, t: &Community| {
        s.present != t.present
            && t.present & !s.present & !s.invaders == 0
            && s.present & t.invaders == 0
    };
    loop {
        let before = communities.clone();
        communities
            .retain(|s| before.iter().any(|t| edge(s, t)) && before.iter().any(|t| edge(t, s)));
        if communities.is_empty() || communities.len() == before.len() {
            return communities.is_empty();
        }
    }
}

fn communities(equilibria: &impl Equilibria, n: usize) -> Option<Vec<Community>> {
    let community = |e: usize| {
        (0..n).try_fold(
            Community {
                present: 0,
                invaders: 0,
            },
            |c, i| match equilibria.signs(e)[i] {
                Sign::Zero => {
                    let sign = equilibria
                        .invasion(e, i)
                        .filter(|&sign| sign != Sign::Zero)?;
                    Some(Community {
                        invaders: c.invaders | u32::from(sign == Sign::Positive) << i,
                        ..c
                    })
                }
                _ => Some(Community {
                    present: c.present | 1 << i,
                    ..c
                }),
            },
        )
    };
    (0..equilibria.count()).map(community).collect()
}

/// The reason why nothing blows up, if one of the theorems applies. A planar cycle at infinity is not for this function.
pub(crate) fn no_blow_up(
    system: &System,
    chart: &Chart,
    equilibria: &impl Equilibria,
) -> Option<Reason> {
    let (n, all) = (chart.dimension(), || 0..equilibria.count());
    let restricted = |i: usize| chart.domain()[i].is_some();
    let (repelling, unconstrained) = (
        all().all(|e| equilibria.repels(e)),
        chart.constraints().is_empty(),
    );
    let start = match (equilibria.count(), repelling) {
        (0, _) => "No equilibrium at infinity lies in the domain",
        (_, true) => "Every equilibrium at infinity repels",
        (_, false) => "No equilibrium at infinity can be approached from the domain",
    };
    let reason = |theorem, end: &str| Some(Reason::new(theorem, format!("{start}, and {end}.")));
    if n <= 2 {
        return reason(
            Theorem::Planar,
            "with at most two states no cycle at infinity fits beside that",
        );
    }
    if unconstrained && chart.is_lotka_volterra() {
        if repelling {
            return reason(
                Theorem::LotkaVolterra,
                "the time averages of Lotka–Volterra orbits are equilibria",
            );
        }
        let kolmogorov = (0..n).all(|i| restricted(i) && system.preserves_zero(i));
        if kolmogorov && communities(equilibria, n).is_some_and(is_acyclic) {
            return reason(
                Theorem::InvasionGraph,
                "the invasion graph of the faces has no cycle",
            );
        }
    }
    let interior =
        |e: usize| (0..n).all(|i| !restricted(i) || equilibria.signs(e)[i] != Sign::Zero);
    let harmless = |e: usize| match interior(e) {
        true => equilibria.index(e) == Some(Sign::Negative),
        false => repelling || equilibria.index(e).is_some_and(|sign| sign != Sign::Zero),
    };
    if n == 3 && unconstrained && (0..n).any(restricted) && all().all(harmless) {
        return reason(
            Theorem::Index,
            "no equilibrium inside has index +1, so there is no loop at infinity",
        );
    }
    None
}

/// The reason for `no-directional-blow-up`.
pub(crate) fn no_approach() -> Reason {
    Reason::new(
        Theorem::NoApproach,
        "No equilibrium at infinity can be approached from the domain, but cycles at infinity are not ruled out.",
    )
}
