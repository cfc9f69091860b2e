//! A proved cycle at infinity, in words.

use super::sighting::{chart_of, order_fact};
use crate::proof::answer::Finding;
use crate::proof::evidence::OrbitProof;
use crate::report::numbers::{rounded, tuple};
use crate::verdict::Reason;

pub(super) fn describe(finding: &Finding, proof: &OrbitProof) -> Reason {
    let chart = chart_of(finding, &proof.weights);
    let legs = &proof.orbit.legs;
    let period: f64 = legs.iter().map(|leg| leg.duration).sum();

    let mut facts = vec![order_fact(&chart)];
    if proof.scaling.is_some() {
        facts
            .push("a change of units brings the leading part's parameter to the size 1".to_owned());
    }
    facts.extend(legs.first().map(|leg| {
        format!(
            "Krawczyk's test encloses a periodic solution of w' = F(w) - Λw near {}",
            tuple(&leg.start)
        )
    }));
    facts.push(format!(
        "in each turn, the time that is left shrinks by the factor {}",
        rounded((chart.order() as f64 * period).exp())
    ));

    Reason {
        facts,
        ..Reason::new(
            "A periodic orbit at infinity has a positive mean rate, so a solution blows up along it.",
        )
    }
}
