//! Why no theorem applies, in words.

use blowup_compactify::StateIndex;

use super::rates;
use super::sighting::{LISTED_EQUILIBRIA, Reach, Sighting, census_facts, chart_of, in_weights};
use crate::proof::answer::{Cause, Finding, Obstacle, Unresolved};
use crate::report::numbers::{listed, tuple};
use crate::verdict::Reason;

const NOTHING_ELSE: &str = "and no dominant balance or growth certificate was found";

pub(super) fn describe(finding: &Finding, obstacle: &Obstacle) -> Reason {
    match obstacle {
        Obstacle::TooLarge { idle_axes } => too_large(finding, idle_axes),
        Obstacle::Equilibria(unresolved) => equilibria(finding, unresolved),
        Obstacle::Beyond => rates::open(finding),
        Obstacle::Symbol => Reason::new("The leading part has a name with no exact value."),
        Obstacle::Loop => Reason::new(
            "No branch at infinity takes a finite time, and large orbits turn along a loop through \
             degenerate equilibria. It is open whether they gain enough in a turn to blow up.",
        ),
        Obstacle::LongBranch => Reason::new(
            "The expansion of a branch at infinity is past the limits, so it is open whether that \
             branch takes a finite time.",
        ),
        Obstacle::ZeroExponent if finding.point.is_empty() => Reason::new(
            "Infinity is a cycle, and the first term of its return map that is not proved to be \
             zero cannot be told from zero. The sign of that term is open.",
        ),
        Obstacle::ZeroExponent => Reason::new(
            "Infinity is a cycle whose Floquet exponent is zero, and it is open where the next \
             term of its return map changes sign; classify single points instead.",
        ),
        Obstacle::SpiralBoundaryUnknown => Reason::new(
            "Infinity is a cycle whose spiral boundary is of too high a degree to find; \
             classify single points instead.",
        ),
        Obstacle::ConditionsMayFail => Reason::new(
            "The proof at the sample has conditions that may fail elsewhere in the region; \
             classify single points instead.",
        ),
    }
}

fn named(finding: &Finding, states: &[StateIndex]) -> String {
    let names = finding.subject.names.names();
    listed(states.iter().map(|state| names[state.position()].clone()))
}

fn too_large(finding: &Finding, idle_axes: &[StateIndex]) -> Reason {
    let cause = if idle_axes.is_empty() {
        "There are too many equilibria at infinity to find them all".to_owned()
    } else {
        let axes = named(finding, idle_axes);
        format!("The leading part is degenerate: it vanishes on the axes of {axes}")
    };

    let unit_vector = |axis: &StateIndex| {
        let mut vector = vec![0.0; finding.subject.system.dimension()];
        vector[axis.position()] = 1.0;
        vector
    };
    Reason {
        unresolved: idle_axes
            .iter()
            .take(LISTED_EQUILIBRIA)
            .map(unit_vector)
            .collect(),
        ..Reason::new(format!("{cause}, {NOTHING_ELSE}."))
    }
}

fn equilibria(finding: &Finding, unresolved: &Unresolved) -> Reason {
    let chart = chart_of(finding, &unresolved.weights);
    let direction =
        |&position: &usize| Sighting::new(&chart, &unresolved.equilibria[position]).direction;
    let directions: Vec<Vec<f64>> = unresolved.approachable.iter().map(direction).collect();
    let shown = listed(directions.iter().map(|z| tuple(z))) + &in_weights(&chart);

    let cause = match &unresolved.cause {
        Cause::Continuum(states) => format!(
            "The equilibria at infinity form a continuum among the directions of {}",
            named(finding, states)
        ),
        Cause::DegenerateEverywhere => {
            "The leading part is degenerate for all parameter values".to_owned()
        }
        Cause::ZeroRate => {
            format!("The leading part is degenerate: the radial eigenvalue is zero at {shown}")
        }
        Cause::UnsettledFace => {
            format!("It is not settled whether a solution in the domain converges to {shown}")
        }
    };

    let reach = |position: usize| {
        if unresolved.approachable.contains(&position) {
            Reach::Unsaid
        } else {
            Reach::NotReached
        }
    };
    Reason {
        facts: census_facts(&chart, &unresolved.equilibria, reach),
        unresolved: directions,
        ..Reason::new(format!("{cause}, {NOTHING_ELSE}."))
    }
}
