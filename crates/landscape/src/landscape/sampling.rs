//! The sampled method: exact verdicts at the nodes of a grid.

use blowup_compactify::{Chart, Model};
use blowup_poly::Rational;

use super::region::{Ground, Region};
use crate::classification::{Classifier, Grey};
use crate::discriminants::sampled::{SampledBoundary, scan};
use crate::error::Error;
use crate::options::Run;
use crate::regions::sampled::{self, Grid, Labeller, Sampling};
use crate::stage::Stage;
use crate::verdict::Verdict;

/// The geometry of a sampled landscape.
#[derive(Debug)]
pub(crate) struct Sampled {
    pub(crate) grid: Grid<Verdict>,
    pub(crate) boundaries: Vec<SampledBoundary>,
    /// Whether no path to a boundary point failed.
    pub(crate) is_complete: bool,
}

pub(super) struct Found {
    pub(super) geometry: Sampled,
    pub(super) regions: Vec<Region>,
}

struct Judge<'a> {
    classifier: Classifier,
    run: &'a Run,
}

impl Labeller for Judge<'_> {
    type Label = Verdict;
    const UNKNOWN: Verdict = Verdict::Undetermined;

    fn label(&self, point: &[Rational]) -> Result<Verdict, Error> {
        self.classifier.verdict_as_region(point, self.run)
    }

    fn label_all(&self, points: &[Vec<Rational>]) -> Result<Vec<Verdict>, Error> {
        let verdicts = self
            .run
            .map(Stage::Verdicts, points, |point| Ok(self.label(point)));
        verdicts
            .map_err(Stage::Verdicts.blame())?
            .into_iter()
            .collect()
    }
}

pub(super) fn sample(model: &Model, run: &Run) -> Result<Found, Error> {
    let scan = Chart::for_system_within(model.system(), &run.budget)
        .and_then(|chart| scan(&chart, model.axes(), run))
        .map_err(Stage::Discriminants.blame())?;

    // The nodes are too many for the proofs on cycles.
    let judge = Judge {
        classifier: Classifier::new(model, &run.options.clone().with_cycles(false)),
        run,
    };
    let Sampling { grid, samples } = sampled::sample(model.axes(), &scan.between, &judge)?;

    let mut regions = Vec::with_capacity(samples.len());
    for sample in samples {
        let finding = judge.classifier.find(&sample, Grey::AsRegion, run)?;
        regions.push(Region {
            neighbours: Vec::new(),
            sample,
            ground: Ground::found(finding),
            euler_characteristic: None,
        });
    }

    Ok(Found {
        regions,
        geometry: Sampled {
            grid,
            boundaries: scan.boundaries,
            is_complete: scan.is_complete,
        },
    })
}
