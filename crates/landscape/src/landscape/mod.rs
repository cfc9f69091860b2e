//! The landscape: boundaries, the regions between them, and a verdict for each.

mod family;
mod pruning;
mod refinement;
pub(crate) mod region;
mod scatter;

use std::sync::{Arc, OnceLock};

use blowup_compactify::Model;
use blowup_poly::Interrupted;

use crate::boundary::Boundary;
use crate::classification::{Classifier, Grey, with_symbols};
use crate::error::Error;
use crate::options::{Method, Options, Run};
use crate::point::{Coordinate, exact};
use crate::proof::answer::{Finding, Subject};
use crate::regions::membership::omitted::Omitted;
use crate::regions::{Arrangement, Membership, Neighbours, Partition};
use crate::report::formula::Formula;
use crate::sampled::{Grid, SampledBoundary};
use crate::stage::Stage;
use crate::verdict::Verdict;
use family::Family;
use refinement::{Cells, Refinement};
use region::{Ground, Region};

/// Neighbouring regions that share a verdict, merged.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Zone {
    /// The shared verdict.
    pub verdict: Verdict,
    /// The indices of the regions.
    pub regions: Vec<usize>,
}

/// The answer of a membership test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    verdict: Verdict,
    region: Option<usize>,
}

impl Location {
    /// The verdict of the point's region, or [`Verdict::Boundary`].
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The index of the region. There is none on a boundary, or where a numerical method could not place
    /// the point and decided it afresh.
    pub fn region(&self) -> Option<usize> {
        self.region
    }
}

#[derive(Debug)]
pub(crate) enum Geometry {
    Arranged(Box<Arrangement>),
    Sampled(Grid),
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
#[derive(Debug)]
pub struct Landscape {
    pub(crate) classifier: Classifier,
    pub(crate) boundaries: Vec<Boundary>,
    /// Boundaries that separate no verdicts, and were left out of the decomposition.
    pub(crate) omitted: Omitted,
    pub(crate) regions: Vec<Region>,
    pub(crate) geometry: Geometry,
    pub(crate) notes: Vec<String>,
    pub(crate) formulas: OnceLock<Vec<Formula>>,
}

/// The boundaries of a model's landscape, with no decomposition.
///
/// Conditions of balances and certificates are those found at a few points of the window; a landscape may add more.
pub fn discriminants(model: &Model, options: &Options) -> Result<Vec<Boundary>, Error> {
    let refinement = refine(model, &options.start())?;
    let problem = refinement.prover.problem();
    match problem.symbol_in(problem.chart()) {
        Some(symbol) => Err(model.symbols()[symbol.position()].needed().into()),
        None => Ok(refinement.boundaries.named(&model.parameters())),
    }
}

fn refine(model: &Model, run: &Run) -> Result<Refinement, Error> {
    if model.axes().is_empty() {
        return Err(Error::NothingSwept);
    }
    Refinement::new(&Family::of(model), run).map_err(Stage::Discriminants.blame())
}

impl Landscape {
    /// Finds the boundaries, the regions and their verdicts.
    pub fn compute(model: &Model, options: &Options) -> Result<Self, Error> {
        let (run, parameters) = (options.start(), model.axes().len());
        match options.method {
            _ if parameters == 0 => Err(Error::NothingSwept),
            Method::Sampled if parameters == 2 => Self::sampled(model, &run, Vec::new()),
            Method::Auto if parameters == 2 => {
                let limited = Run {
                    budget: run.budget.clone().with_degree(options.degree_limit),
                    ..run.clone()
                };
                match refine(model, &limited) {
                    Err(Error::Interrupted {
                        cause: Interrupted::Degree,
                        ..
                    }) => {
                        let note = format!(
                            "A discriminant has degree above {}, so the sampled method was used in place of the exact one.",
                            options.degree_limit
                        );
                        Self::sampled(model, &run, vec![note])
                    }
                    refinement => Self::arranged(model, refinement?, Method::Exact, &run),
                }
            }
            asked => {
                let method = Arrangement::method_for(asked, parameters)?;
                Self::arranged(model, refine(model, &run)?, method, &run)
            }
        }
    }

    fn arranged(
        model: &Model,
        mut refinement: Refinement,
        method: Method,
        run: &Run,
    ) -> Result<Self, Error> {
        pruning::prune(&mut refinement, run).map_err(Stage::Regions.blame())?;
        let decompose =
            |walls: &[_]| Arrangement::of_irreducibles(walls, model.axes().len(), method, run);
        let Cells {
            arrangement,
            answers,
        } = refinement.settle(decompose, run)?;
        let left_out = refinement.omitted.polynomials().len();
        if let Some(symbol) = answers.iter().find_map(|answer| answer.missing()) {
            return Err(model.symbols()[symbol.position()].needed().into());
        }
        let subject = Arc::new(Subject {
            system: model.system().clone(),
            names: with_symbols(model.variables(), model),
        });
        let region = |(index, answer): (usize, _)| Region {
            sample: arrangement.samples()[index].clone(),
            ground: Ground::Found(Box::new(Finding::new(
                subject.clone(),
                &arrangement.samples()[index],
                answer,
            ))),
            euler_characteristic: arrangement.euler_characteristic(index),
        };
        let notes = [
            (!arrangement.is_complete()).then(|| "A path or an ascent failed even when retried, so the list of regions may be incomplete.".to_owned()),
            (left_out > 0).then(|| format!("{left_out} boundaries provably separate no verdicts and are left out; `discriminants` lists them all.")),
        ];
        Ok(Self {
            classifier: Classifier::new(model, &run.options.detached()),
            boundaries: refinement.boundaries.named(&model.parameters()),
            omitted: refinement.omitted,
            regions: answers.into_iter().enumerate().map(region).collect(),
            geometry: Geometry::Arranged(Box::new(arrangement)),
            notes: notes.into_iter().flatten().collect(),
            formulas: OnceLock::new(),
        })
    }

    fn sampled(model: &Model, run: &Run, mut notes: Vec<String>) -> Result<Self, Error> {
        let classifier = Classifier::new(model, &run.options.detached());
        let (grid, regions) = Grid::compute(&classifier, run)?;
        notes.extend((!grid.complete).then(|| {
            "Some boundary points could not be tracked, so a thin region may be missing.".to_owned()
        }));
        let geometry = Geometry::Sampled(grid);
        Ok(Self {
            classifier,
            boundaries: Vec::new(),
            omitted: Omitted::default(),
            regions,
            geometry,
            notes,
            formulas: OnceLock::new(),
        })
    }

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
        if let Geometry::Arranged(arrangement) = &self.geometry {
            Some(arrangement)
        } else {
            None
        }
    }

    /// The boundaries, simplest first. The sampled method has [`sampled_boundaries`](Self::sampled_boundaries) instead.
    pub fn boundaries(&self) -> &[Boundary] {
        &self.boundaries
    }

    /// The boundaries as points, if the sampled method was used.
    pub fn sampled_boundaries(&self) -> &[SampledBoundary] {
        if let Geometry::Sampled(grid) = &self.geometry {
            &grid.boundaries
        } else {
            &[]
        }
    }

    /// The regions. They cover all of parameter space, except that the sampled method covers the window.
    pub fn regions(&self) -> &[Region] {
        &self.regions
    }

    /// What a reader should know about how this landscape was made: a fallback, a failure or an omission.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    fn neighbours(&self) -> impl Iterator<Item = (&Neighbours, bool)> {
        let differ = |n: &Neighbours| {
            self.regions[n.regions[0]].verdict() != self.regions[n.regions[1]].verdict()
        };
        self.arrangement()
            .into_iter()
            .flat_map(|arrangement| &arrangement.neighbours)
            .map(move |n| (n, differ(n)))
    }

    /// For each boundary, whether the verdict differs across some piece of it.
    pub fn separating(&self) -> Vec<bool> {
        let mut separating = vec![false; self.boundaries.len()];
        self.neighbours()
            .for_each(|(neighbours, differ)| separating[neighbours.wall] |= differ);
        separating
    }

    /// The regions, merged wherever neighbours share a verdict.
    pub fn zones(&self) -> Vec<Zone> {
        let mut zones = Partition::new(self.regions.len());
        self.neighbours()
            .filter(|entry| !entry.1)
            .for_each(|(n, _)| zones.join(n.regions[0], n.regions[1]));
        zones
            .classes()
            .into_iter()
            .map(|regions| Zone {
                verdict: self.regions[regions[0]].verdict(),
                regions,
            })
            .collect()
    }

    /// For each verdict whose set has one, a short condition that describes it off the boundaries.
    pub fn formulas(&self) -> &[Formula] {
        self.formulas
            .get_or_init(|| crate::report::formula::formulas(self))
    }

    /// The membership test. Coordinates are `f64` or [`Rational`](crate::Rational), one for each swept parameter.
    ///
    /// For the exact method the answer is exact. A numerical method decides afresh any point that it cannot place.
    pub fn locate<C: Coordinate>(&self, point: &[C]) -> Result<Location, Error> {
        let membership = match &self.geometry {
            Geometry::Arranged(arrangement) => arrangement.locate(point)?,
            Geometry::Sampled(grid) => grid.locate(self.model(), point)?,
        };

        Ok(match membership {
            Membership::Region(index) if !self.omitted.contains(point) => Location {
                verdict: self.regions[index].verdict(),
                region: Some(index),
            },
            Membership::Lost => Location {
                verdict: match self.classifier.verdict_within(
                    &exact(point, point.len())?,
                    Grey::AsRegion,
                    &self.classifier.options.start(),
                ) {
                    Err(Error::Pole | Error::ConstraintNotInvariant) => Verdict::Boundary,
                    other => other?,
                },
                region: None,
            },
            _ => Location {
                verdict: Verdict::Boundary,
                region: None,
            },
        })
    }
}
