//! From a model to its landscape: the choice of method, and the stages in their order.

use std::sync::OnceLock;

use blowup_compactify::Model;
use blowup_poly::Interrupted;

use super::family::{Family, family_of};
use super::merging::{self, Merged};
use super::refinement::{Cells, Refinement};
use super::region::Region;
use super::{Geometry, Landscape, pruning, sampling};
use crate::boundary::Boundary;
use crate::classification::Classifier;
use crate::error::Error;
use crate::options::{Method, Options, Run};
use crate::regions::Arrangement;
use crate::regions::cylindrical::Effort;
use crate::regions::membership::omitted::Omitted;
use crate::stage::Stage;

/// The boundaries of a model's landscape, with no decomposition.
///
/// Conditions of balances and certificates are those found at a few points of the window. A
/// landscape may add more, and drops those that only cut a proof into cases.
///
/// # Errors
/// As for [`Landscape::compute`].
pub fn discriminants(model: &Model, options: &Options) -> Result<Vec<Boundary>, Error> {
    let refinement = refine(&family_of(model)?, &options.start())?;

    let problem = refinement.prover.problem();
    let symbol = problem.symbol_in(problem.chart());
    match symbol.filter(|_| problem.beyond().is_none()) {
        Some(symbol) => Err(model.symbols()[symbol.position()].needed().into()),
        None => Ok(refinement.boundaries.named(&model.parameters())),
    }
}

fn refine(family: &Family, run: &Run) -> Result<Refinement, Error> {
    // The chart of a large network is dear, and has nothing to add to a certificate.
    if family.dimension() > 2 && family.has_signs() {
        let whole = Refinement::by_one_certificate(family, run);
        if let Some(whole) = whole.map_err(Stage::Verdicts.blame())? {
            return Ok(whole);
        }
    }
    Refinement::new(family, run).map_err(Stage::Discriminants.blame())
}

impl Landscape {
    /// Finds the boundaries, the regions and their verdicts.
    ///
    /// # Errors
    /// If the model sweeps no parameter, or a name that matters has no value, or the chosen method does not suit
    /// the model. Also if a limit of `options` is passed, or the run is cancelled.
    pub fn compute(model: &Model, options: &Options) -> Result<Self, Error> {
        let family = family_of(model)?;
        let run = options.start();

        match (options.method, family.dimension()) {
            (Method::Sampled, 2) => Self::sampled(model, &run, Vec::new()),
            (method @ Method::Sampled, parameters) => Err(Error::Method { method, parameters }),
            (Method::Auto, 2) => Self::exact_unless_of_high_degree(model, &family, &run),
            _ => Self::arranged(model, &family, refine(&family, &run)?, &run),
        }
    }

    fn exact_unless_of_high_degree(
        model: &Model,
        family: &Family,
        run: &Run,
    ) -> Result<Self, Error> {
        let limit = run.options.degree_limit;
        let limited = Run {
            budget: run.budget.clone().with_degree(limit),
            ..run.clone()
        };

        match refine(family, &limited) {
            Err(Error::Interrupted {
                cause: Interrupted::Degree,
                ..
            }) => {
                let note = format!(
                    "A discriminant has degree above {limit}, so the sampled method was used in \
                     place of the exact one."
                );
                Self::sampled(model, run, vec![note])
            }
            refinement => Self::arranged(model, family, refinement?, run),
        }
    }

    fn arranged(
        model: &Model,
        family: &Family,
        mut refinement: Refinement,
        run: &Run,
    ) -> Result<Self, Error> {
        if !family.has_signs() {
            pruning::prune(&mut refinement, run).map_err(Stage::Regions.blame())?;
        }
        let cells = settle(family, &mut refinement, run)?;
        if let Some(symbol) = cells.answers.iter().find_map(|answer| answer.missing()) {
            return Err(model.symbols()[symbol.position()].needed().into());
        }

        let names = model.parameters();
        let all_walls = refinement.boundaries.named(&names);
        let Merged {
            arrangement,
            regions,
            is_listed,
        } = merging::merge(family, &mut refinement, cells, run)?;

        let mut landscape = Self {
            notes: notes(&arrangement, &refinement.omitted, run),
            omitted: refinement.omitted.into(),
            ..Self::of_regions(
                model,
                regions,
                Geometry::Arranged(Box::new(arrangement)),
                run,
            )
        };
        for (wall, is_listed) in all_walls.into_iter().zip(is_listed) {
            if is_listed {
                landscape.boundaries.push(wall);
            } else {
                landscape.proof_walls.push(wall);
            }
        }
        Ok(landscape.with_linked_regions())
    }

    fn sampled(model: &Model, run: &Run, mut notes: Vec<String>) -> Result<Self, Error> {
        // Its boundaries are those of a polynomial chart.
        model.require_system()?;
        let found = sampling::sample(model, run)?;
        if !found.geometry.is_complete {
            let note =
                "Some boundary points could not be tracked, so a thin region may be missing.";
            notes.push(note.to_owned());
        }

        Ok(Self {
            notes,
            ..Self::of_regions(model, found.regions, Geometry::Sampled(found.geometry), run)
        })
    }

    fn of_regions(model: &Model, regions: Vec<Region>, geometry: Geometry, run: &Run) -> Self {
        Self {
            classifier: Classifier::new(model, &run.options.detached()),
            boundaries: Vec::new(),
            proof_walls: Vec::new(),
            omitted: Omitted::default().into(),
            regions,
            geometry: geometry.into(),
            notes: Vec::new(),
            formulas: OnceLock::new(),
            walls: OnceLock::new(),
        }
    }
}

/// The cells, exactly if that was asked for or is affordable, and otherwise by routing.
fn settle(family: &Family, refinement: &mut Refinement, run: &Run) -> Result<Cells, Error> {
    let effort = match run.options.method {
        Method::Routing => None,
        Method::Exact => Some(Effort::Unlimited),
        _ => Some(Effort::Affordable),
    };
    if let Some(effort) = effort {
        let exactly = |walls: &[_]| Arrangement::exact(walls, &family.signs, effort, run);
        if let Some(cells) = refinement.settle_with_cycles(family, exactly, run)? {
            return Ok(cells);
        }
    }

    // Routing cannot keep to a part of space, so it takes the part's edges as walls.
    refinement.boundaries.insert_edges();
    let by_routing =
        |walls: &[_]| Arrangement::by_routing(walls, family.dimension(), run).map(Some);
    let cells = refinement.settle_with_cycles(family, by_routing, run)?;
    Ok(cells.expect("routing refuses no walls"))
}

fn notes(arrangement: &Arrangement, omitted: &Omitted, run: &Run) -> Vec<String> {
    let mut notes = Vec::new();
    if run.options.method == Method::Auto && arrangement.method() == Method::Routing {
        let note = "An exact decomposition would cost too much, so the routing method was used. \
                    The method `exact` tries it all the same.";
        notes.push(note.to_owned());
    }
    if !arrangement.is_complete() {
        let note = "A path or an ascent failed even when retried, so the list of regions may be \
                    incomplete.";
        notes.push(note.to_owned());
    }

    let left_out = omitted.polynomials().len();
    if left_out > 0 {
        notes.push(format!(
            "{left_out} boundaries provably separate no verdicts and are left out; \
             `discriminants` lists them all."
        ));
    }
    notes
}
