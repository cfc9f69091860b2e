//! A numerical search for an attracting cycle at infinity, where no theorem rules one out.

use blowup_compactify::{Approach, Chart, Model, Outcome, System, simulate};
use blowup_poly::Sign;

use crate::Classification;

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
        (self.system.dimension() == 3 && !self.verdict().is_decided())
            .then(|| search(&self.system, &self.model))?
    }
}

fn search(system: &System, model: &Model) -> Option<CycleEvidence> {
    let system = model
        .rounded(system)
        .ok()
        .filter(|system| system.constraints().is_empty())?;
    let (chart, mut rng) = (Chart::for_system(&system), fastrand::Rng::with_seed(5));
    chart.covers_axes().then_some(())?;
    let radius = RADIUS.powf(1.0 / chart.weights().iter().copied().max()? as f64);
    for orbits in 1..=STARTS {
        let mut coordinate = |i: usize| {
            system.domain()[i].map_or(rng.f64() * 2.0 - 1.0, |d| {
                d.sign().unit() as f64 * (0.05 + rng.f64())
            }) * radius.powi(chart.weights()[i] as i32)
        };
        let initial: Vec<f64> = (0..system.dimension()).map(&mut coordinate).collect();
        let run = simulate(
            &system,
            &initial,
            HORIZON / radius.powi(chart.order() as i32),
        )
        .ok()?;
        let inside = |x: &[f64]| {
            x.iter()
                .zip(system.domain())
                .all(|(x, d)| d.is_none_or(|d| d.admits(Sign::of(x))))
        };
        if let Outcome::BlowUp {
            approach: Approach::Cycle(point),
            ..
        } = run.outcome
            && run
                .trajectory
                .iter()
                .all(|snapshot| inside(&snapshot.state))
        {
            return Some(CycleEvidence {
                orbits,
                initial: Some(initial),
                point: Some(point),
            });
        }
    }
    Some(CycleEvidence {
        orbits: STARTS,
        initial: None,
        point: None,
    })
}
