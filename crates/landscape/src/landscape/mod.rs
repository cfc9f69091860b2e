//! The landscape: boundaries, the regions between them, and a verdict for each.
//!
//! `compute` runs the stages. `refinement` adds boundaries until each proof fits its region, and
//! `merging` takes away those that only cut a proof into cases. `strata` decides the walls
//! themselves, for `merging` and for `walls`. An `outline` is a brief landscape, which answers single points.

mod compute;
mod covering;
mod criterion;
mod family;
mod formulas;
mod location;
mod merging;
pub(crate) mod outline;
mod pruning;
mod refinement;
pub(crate) mod region;
mod sampling;
mod scatter;
pub(crate) mod shortcut;
mod strata;
mod walls;

use std::sync::{Arc, OnceLock};

use blowup_compactify::Model;

use crate::boundary::Boundary;
use crate::classification::Classifier;
use crate::discriminants::sampled::SampledBoundary;
use crate::formula::Formula;
use crate::options::Method;
use crate::regions::membership::omitted::Omitted;
use crate::regions::{Arrangement, Neighbours, Partition};
use crate::verdict::Verdict;
pub use compute::discriminants;
pub use location::Location;
use region::{Neighbour, Region};
pub(crate) use sampling::Sampled;
pub use walls::Walls;

/// Neighbouring regions that share a verdict, merged.
///
/// ```
/// use blowup_landscape::{Landscape, Model, Options};
///
/// let model: Model = "x' = a^2*x^3 \n sweep a".parse()?;
/// let landscape = Landscape::compute(&model, &Options::default())?;
/// assert_eq!(landscape.zones()[0].regions, [0, 1]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Zone {
    /// The shared verdict.
    pub verdict: Verdict,
    /// The indices of the regions.
    pub regions: Vec<usize>,
}

#[derive(Debug)]
pub(crate) enum Geometry {
    Arranged(Box<Arrangement>),
    Sampled(Sampled),
}

/// The parameter space of a model, cut into regions with proved verdicts.
///
/// ```
/// use blowup_landscape::{Landscape, Model, Options, Verdict};
///
/// let model: Model = "x' = a*x^2 - x \n sweep a = -2..2 \n domain x > 0".parse()?;
/// let landscape = Landscape::compute(&model, &Options::default())?;
/// assert_eq!(landscape.regions().len(), 2);
/// assert_eq!(landscape.locate(&[0.5])?.verdict(), Verdict::BlowUp);
/// assert_eq!(landscape.locate(&[0.0])?.verdict(), Verdict::Boundary);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Landscape {
    pub(crate) classifier: Classifier,
    pub(crate) boundaries: Vec<Boundary>,
    pub(crate) proof_walls: Vec<Boundary>,
    /// Boundaries that separate no verdicts, and were left out of the decomposition.
    pub(crate) omitted: Arc<Omitted>,
    pub(crate) regions: Vec<Region>,
    pub(crate) geometry: Arc<Geometry>,
    pub(crate) notes: Vec<String>,
    pub(crate) formulas: OnceLock<Vec<Formula>>,
    pub(crate) walls: OnceLock<Option<Walls>>,
}

impl Landscape {
    /// The model.
    pub fn model(&self) -> &Model {
        self.classifier.model()
    }

    /// The method that found the regions. Only [`Method::Exact`] proves them.
    pub fn method(&self) -> Method {
        self.arrangement()
            .map_or(Method::Sampled, Arrangement::method)
    }

    pub(crate) fn arrangement(&self) -> Option<&Arrangement> {
        match &*self.geometry {
            Geometry::Arranged(arrangement) => Some(arrangement),
            Geometry::Sampled(_) => None,
        }
    }

    /// The boundaries, simplest first. The sampled method has
    /// [`sampled_boundaries`](Self::sampled_boundaries) instead.
    pub fn boundaries(&self) -> &[Boundary] {
        &self.boundaries
    }

    /// Walls that only cut a proof into cases. They are no boundaries: the verdict of a region is
    /// proved on them too.
    pub fn proof_walls(&self) -> &[Boundary] {
        &self.proof_walls
    }

    /// The boundaries as points, if the sampled method was used.
    pub fn sampled_boundaries(&self) -> &[SampledBoundary] {
        match &*self.geometry {
            Geometry::Sampled(sampled) => &sampled.boundaries,
            Geometry::Arranged(_) => &[],
        }
    }

    /// The regions. They cover all values that the parameters' signs allow, except that the sampled
    /// method covers the window.
    pub fn regions(&self) -> &[Region] {
        &self.regions
    }

    /// What a reader should know about how this landscape was made: a fallback, a failure or an
    /// omission.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    fn neighbours(&self) -> &[Neighbours] {
        self.arrangement()
            .map_or(&[], |arrangement| &arrangement.neighbours)
    }

    /// Tells each region its neighbours.
    pub(crate) fn with_linked_regions(mut self) -> Self {
        let geometry = self.geometry.clone();
        let Geometry::Arranged(arrangement) = &*geometry else {
            return self;
        };

        for pair in &arrangement.neighbours {
            let [first, second] = pair.regions;
            for (own, region) in [(first, second), (second, first)] {
                let boundary = pair.wall;
                self.regions[own]
                    .neighbours
                    .push(Neighbour { region, boundary });
            }
        }
        for region in &mut self.regions {
            region.neighbours.sort_unstable();
            region.neighbours.dedup();
        }
        self
    }

    fn have_one_verdict(&self, neighbours: &Neighbours) -> bool {
        let [first, second] = neighbours.regions;
        self.regions[first].verdict() == self.regions[second].verdict()
    }

    /// For each boundary, whether the verdict differs across some piece of it.
    pub fn separating(&self) -> Vec<bool> {
        let mut separating = vec![false; self.boundaries.len()];
        for neighbours in self.neighbours() {
            separating[neighbours.wall] |= !self.have_one_verdict(neighbours);
        }
        separating
    }

    /// The regions, merged wherever neighbours share a verdict.
    pub fn zones(&self) -> Vec<Zone> {
        let mut zones = Partition::new(self.regions.len());
        for neighbours in self.neighbours() {
            if self.have_one_verdict(neighbours) {
                zones.join(neighbours.regions[0], neighbours.regions[1]);
            }
        }

        let zone = |regions: Vec<usize>| Zone {
            verdict: self.regions[regions[0]].verdict(),
            regions,
        };
        zones.classes().into_iter().map(zone).collect()
    }
}
