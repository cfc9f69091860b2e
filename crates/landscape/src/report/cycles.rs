//! A numerical search for an attracting cycle at infinity, where no theorem rules one out.

use blowup_compactify::{Approach, Chart, Outcome, System};
use blowup_poly::{Budget, Interrupted};

use super::witness::{follow, is_in_domain};
use crate::classification::Classification;
use crate::options::Options;

/// So many orbits are started, this far out, and followed for so many of their own time scales.
const STARTS: usize = 12;
const RADIUS: f64 = 1e6;
const HORIZON: f64 = 1e4;

/// What the search found. It is numerical evidence, and proves nothing.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct CycleEvidence {
    /// How many orbits were followed.
    pub orbits: usize,
    /// An initial condition whose solution stayed in the domain and blew up along a cycle, if one did.
    pub initial: Option<Vec<f64>>,
    /// A point of that cycle on the sphere.
    pub point: Option<Vec<f64>>,
}

impl Classification {
    /// For three states and a verdict that leaves cycles open, the result of a numerical search for an
    /// attracting cycle at infinity. It is evidence, and no part of the verdict.
    pub fn cycle_evidence(&self) -> Option<CycleEvidence> {
        self.cycle_evidence_within(&Options::default()).ok()?
    }

    /// Like [`cycle_evidence`](Self::cycle_evidence), within the time limit and the cancellation of
    /// `options`.
    ///
    /// # Errors
    /// If the time runs out, or the run is cancelled.
    pub fn cycle_evidence_within(
        &self,
        options: &Options,
    ) -> Result<Option<CycleEvidence>, Interrupted> {
        if self.model.states().len() != 3 || self.verdict().is_decided() {
            return Ok(None);
        }
        let Some(system) = self.system() else {
            return Ok(None);
        };

        match self.model.rounded(&system) {
            Ok(system) if system.constraints().is_empty() => {
                search(&system, &options.start().budget)
            }
            _ => Ok(None),
        }
    }
}

fn search(system: &System, budget: &Budget) -> Result<Option<CycleEvidence>, Interrupted> {
    let chart = Chart::for_system_within(system, budget)?;
    if !chart.covers_axes() {
        return Ok(None);
    }
    let heaviest = chart.weights().iter().copied().fold(1, i64::max);
    let radius = RADIUS.powf(1.0 / heaviest as f64);
    let horizon = HORIZON / radius.powi(chart.order() as i32);

    let mut random = fastrand::Rng::with_seed(5);
    for orbits in 1..=STARTS {
        let initial = far_point(&chart, radius, &mut random);
        let Some(run) = follow(system, &initial, horizon, budget)? else {
            return Ok(None);
        };

        let mut snapshots = run.trajectory.iter();
        if let Outcome::BlowUp { approach, .. } = run.outcome
            && let Approach::Cycle(point) = approach
            && snapshots.all(|snapshot| is_in_domain(system, &snapshot.state))
        {
            return Ok(Some(CycleEvidence {
                orbits,
                initial: Some(initial),
                point: Some(point),
            }));
        }
    }

    Ok(Some(CycleEvidence {
        orbits: STARTS,
        initial: None,
        point: None,
    }))
}

/// A random point inside the domain, at about this radius of the chart.
fn far_point(chart: &Chart, radius: f64, random: &mut fastrand::Rng) -> Vec<f64> {
    let mut point = Vec::with_capacity(chart.dimension());
    for (condition, &weight) in chart.domain().iter().zip(chart.weights()) {
        let free = random.f64() * 2.0 - 1.0;
        let coordinate = match condition {
            Some(condition) => condition.sign().unit() as f64 * (0.05 + random.f64()),
            None => free,
        };
        point.push(coordinate * radius.powi(weight as i32));
    }
    point
}
