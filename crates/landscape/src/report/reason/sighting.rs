//! An equilibrium at infinity as a reader sees it: a unit vector and a radial eigenvalue.

use blowup_compactify::Chart;
use blowup_poly::{Interval, Sign, to_f64};

use crate::proof::answer::Finding;
use crate::proof::evidence::{BoundedCoordinate, Equilibrium};
use crate::report::numbers::{rounded, tuple};
use crate::verdict::Balance;

/// So many equilibria are listed among a reason's facts.
pub(super) const LISTED_EQUILIBRIA: usize = 12;

/// The chart with these weights, at the point of a finding.
pub(super) fn chart_of(finding: &Finding, weights: &[i64]) -> Chart {
    Chart::new(&finding.subject.system, weights).at(&finding.point)
}

pub(super) fn order_fact(chart: &Chart) -> String {
    format!(
        "the weights {:?} give the order {}",
        chart.weights(),
        chart.order()
    )
}

/// What a direction must be read with. Equal weights go without saying.
pub(super) fn in_weights(chart: &Chart) -> String {
    if chart.weights().iter().all(|&weight| weight == 1) {
        return String::new();
    }
    format!(" in the weights {:?}", chart.weights())
}

/// Whether a fact says that an equilibrium is not reached.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    Unsaid,
    NotReached,
}

pub(super) struct Sighting {
    pub(super) direction: Vec<f64>,
    /// The rate `c` at that unit vector.
    rate: f64,
}

impl Sighting {
    pub(super) fn new(chart: &Chart, equilibrium: &Equilibrium) -> Self {
        let ray: Vec<f64> = equilibrium.coordinates.iter().map(approximate).collect();
        let direction = chart.normalize(&ray);
        if equilibrium.radial == Sign::Zero {
            return Self {
                direction,
                rate: 0.0,
            };
        }

        // The rate that fits F(z) = c·Λz best.
        let point: Vec<Interval> = direction.iter().map(|&z| z.into()).collect();
        let mut along = 0.0;
        let mut length = 0.0;
        for ((field, z), &weight) in chart
            .leading_part()
            .iter()
            .zip(&direction)
            .zip(chart.weights())
        {
            let pull = z * weight as f64;
            along += field.enclose(&point).midpoint() * pull;
            length += pull * pull;
        }
        Self {
            direction,
            rate: along / length,
        }
    }

    pub(super) fn fact(&self, reach: Reach) -> String {
        let note = match reach {
            Reach::Unsaid => "",
            Reach::NotReached => ", and no solution in the domain converges to it",
        };
        let direction = tuple(&self.direction);
        format!(
            "the equilibrium {direction} has radial eigenvalue {}{note}",
            rounded(-self.rate)
        )
    }

    /// The point of the ray at which the rate is 1.
    pub(super) fn balance(&self, chart: &Chart) -> Balance {
        let mut coefficients = Vec::with_capacity(self.direction.len());
        for (z, &weight) in self.direction.iter().zip(chart.weights()) {
            let scaled = z * self.rate.abs().powf(-weight as f64 / chart.order() as f64);
            coefficients.push(if scaled.is_nan() {
                0.0
            } else {
                scaled.clamp(f64::MIN, f64::MAX)
            });
        }
        Balance {
            weights: chart.weights().to_vec(),
            order: chart.order(),
            coefficients,
        }
    }
}

fn approximate(coordinate: &BoundedCoordinate) -> f64 {
    match &coordinate.bounds {
        Some(bounds) => 0.5 * to_f64(&bounds.low) + 0.5 * to_f64(&bounds.high),
        None => coordinate.sign.unit() as f64 * f64::MAX,
    }
}

/// The facts about all equilibria in the closed domain. `reach` goes by an equilibrium's position.
pub(super) fn census_facts(
    chart: &Chart,
    equilibria: &[Equilibrium],
    reach: impl Fn(usize) -> Reach,
) -> Vec<String> {
    let count = equilibria.len();
    let mut facts = vec![
        order_fact(chart),
        format!("{count} isolated equilibria at infinity lie in the closed domain"),
    ];
    for (position, equilibrium) in equilibria.iter().enumerate().take(LISTED_EQUILIBRIA) {
        let reach = match equilibrium.radial {
            Sign::Positive => Reach::Unsaid,
            Sign::Zero | Sign::Negative => reach(position),
        };
        facts.push(Sighting::new(chart, equilibrium).fact(reach));
    }
    facts
}
