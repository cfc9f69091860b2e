//! The theorems on the main chart, in words.

use std::f64::consts::PI;

use blowup_poly::{Interval, Sign};

use super::sighting::{
    LISTED_EQUILIBRIA, Reach, Sighting, census_facts, chart_of, in_weights, order_fact,
};
use crate::proof::answer::Finding;
use crate::proof::evidence::{Census, Cycle, Direction, Equilibria, Equilibrium, Saddles};
use crate::report::numbers::tuple;
use crate::verdict::Reason;

pub(super) fn linear_growth(finding: &Finding, weights: &[i64]) -> Reason {
    Reason {
        facts: vec![order_fact(&chart_of(finding, weights))],
        ..Reason::new("No term outweighs the linear ones, so solutions grow at most exponentially.")
    }
}

pub(super) fn stable_manifold(finding: &Finding, direction: &Direction) -> Reason {
    let end = "and a solution in the domain blows up towards it";
    attracting(finding, &direction.weights, &direction.equilibrium, end)
}

pub(super) fn sink(finding: &Finding, direction: &Direction) -> Reason {
    let end = "and along the sphere, so an open set of solutions blows up towards it";
    attracting(finding, &direction.weights, &direction.equilibrium, end)
}

pub(super) fn saddles(finding: &Finding, saddles: &Saddles) -> Reason {
    let end = "and a solution blows up towards it, but every such equilibrium is unstable along the sphere";
    let mut reason = attracting(finding, &saddles.census.weights, &saddles.reached, end);

    let chart = chart_of(finding, &saddles.census.weights);
    let is_other =
        |other: &&Equilibrium| other.radial != Sign::Positive && **other != saddles.reached;
    for other in exact_list(&saddles.census)
        .iter()
        .filter(is_other)
        .take(LISTED_EQUILIBRIA - 1)
    {
        reason
            .facts
            .push(Sighting::new(&chart, other).fact(Reach::Unsaid));
    }
    reason
}

fn attracting(finding: &Finding, weights: &[i64], equilibrium: &Equilibrium, end: &str) -> Reason {
    let chart = chart_of(finding, weights);
    let sighting = Sighting::new(&chart, equilibrium);
    let direction = tuple(&sighting.direction);

    Reason {
        facts: vec![order_fact(&chart), sighting.fact(Reach::Unsaid)],
        balance: Some(sighting.balance(&chart)),
        ..Reason::new(format!(
            "The equilibrium at infinity {direction}{} attracts radially {end}.",
            in_weights(&chart)
        ))
    }
}

pub(super) fn no_approach(finding: &Finding, census: &Census) -> Reason {
    let summary = "No equilibrium at infinity can be approached from the domain, \
                   but cycles at infinity are not ruled out.";
    with_census(finding, census, summary.to_owned())
}

pub(super) fn planar(finding: &Finding, census: &Census) -> Reason {
    no_recurrence(
        finding,
        census,
        "with at most two states no cycle at infinity fits beside that",
    )
}

pub(super) fn lotka_volterra(finding: &Finding, census: &Census) -> Reason {
    no_recurrence(
        finding,
        census,
        "the time averages of Lotka–Volterra orbits are equilibria",
    )
}

pub(super) fn invasion_graph(finding: &Finding, census: &Census) -> Reason {
    no_recurrence(
        finding,
        census,
        "the invasion graph of the faces has no cycle",
    )
}

pub(super) fn index(finding: &Finding, census: &Census) -> Reason {
    no_recurrence(
        finding,
        census,
        "no equilibrium inside has index +1, so there is no loop at infinity",
    )
}

fn no_recurrence(finding: &Finding, census: &Census, end: &str) -> Reason {
    let start = match &census.equilibria {
        Equilibria::Listed(listed) if listed.is_empty() => {
            "No equilibrium at infinity lies in the domain"
        }
        Equilibria::Listed(listed) if listed.iter().any(|e| e.radial != Sign::Positive) => {
            "No equilibrium at infinity can be approached from the domain"
        }
        _ => "Every equilibrium at infinity repels",
    };
    with_census(finding, census, format!("{start}, and {end}."))
}

fn with_census(finding: &Finding, census: &Census, summary: String) -> Reason {
    let chart = chart_of(finding, &census.weights);
    let facts = match &census.equilibria {
        Equilibria::Listed(listed) => census_facts(&chart, listed, |_| Reach::NotReached),
        Equilibria::Enclosed(centres) => vec![
            order_fact(&chart),
            format!(
                "Krawczyk's test encloses all {} nonzero solutions of F(z) = Λz",
                centres.len()
            ),
        ],
    };
    Reason {
        facts,
        ..Reason::new(summary)
    }
}

fn exact_list(census: &Census) -> &[Equilibrium] {
    match &census.equilibria {
        Equilibria::Listed(listed) => listed,
        Equilibria::Enclosed(_) => &[],
    }
}

pub(super) fn floquet(finding: &Finding, cycle: &Cycle) -> Reason {
    let end = match Sign::of(&cycle.exponent.high) {
        Sign::Negative => "negative, so it attracts and solutions blow up along it",
        _ => "positive, so it repels",
    };

    let bounds = Interval::spanning((&cycle.exponent.low).into(), (&cycle.exponent.high).into());
    let exponent = bounds * Interval::around(4.0 * PI, 1e-14);
    let mut facts = vec![format!(
        "the Floquet exponent lies in [{:e}, {:e}]",
        exponent.low(),
        exponent.high()
    )];
    facts.extend(census_facts(
        &chart_of(finding, &cycle.weights),
        &[],
        |_| Reach::Unsaid,
    ));

    Reason {
        facts,
        ..Reason::new(format!(
            "Infinity is a cycle with no equilibrium, and its Floquet exponent is {end}."
        ))
    }
}
