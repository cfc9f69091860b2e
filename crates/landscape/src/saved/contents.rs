//! A landscape, to and from the fields that are read back. No other part of saving knows the private
//! fields of a landscape or a region.

use std::sync::OnceLock;

use blowup_compactify::Model;
use blowup_poly::Rational;

use super::damage::{require, sample, wall};
use super::membership::{self, Frame};
use super::{model, reasons, v1, v2, walls};
use crate::boundary::Boundary;
use crate::classification::Classifier;
use crate::error::Error;
use crate::landscape::Landscape;
use crate::landscape::region::{Ground, Region};
use crate::options::Options;
use crate::regions::filter::Filter;
use crate::regions::membership::omitted::Omitted;

pub(super) fn save(landscape: &Landscape) -> v1::Saved {
    let names = landscape.model().parameters();
    let omitted = landscape.omitted.polynomials();

    v1::Saved {
        model: model::save_text(landscape.model()),
        stability: landscape.classifier.options.stability,
        notes: landscape.notes.clone(),
        boundaries: landscape.boundaries.iter().map(save_boundary).collect(),
        omitted_boundaries: omitted
            .map(|wall| names.display(wall).to_string())
            .collect(),
        regions: landscape.regions.iter().map(save_region).collect(),
        membership: membership::save(&landscape.geometry),
    }
}

pub(super) fn save_walls(landscape: &Landscape) -> v2::WallData {
    let axes = landscape.model().axes().iter();
    let decided = landscape.walls();

    v2::WallData {
        signs: axes.map(|axis| axis.sign().map(Into::into)).collect(),
        cells: membership::save_cells(&landscape.geometry),
        proof_walls: landscape.proof_walls.iter().map(save_boundary).collect(),
        pieces: decided.map(|walls| walls.pieces().iter().map(walls::save_piece).collect()),
        criterion: decided.and_then(|walls| walls.criterion().map(walls::save_criterion)),
    }
}

pub(super) fn restore(
    saved: v1::Saved,
    data: v2::WallData,
    model: &Model,
) -> Result<Landscape, Error> {
    require(!model.axes().is_empty(), "the model sweeps nothing")?;

    let mut boundaries = Vec::new();
    for boundary in saved.boundaries {
        boundaries.push(restore_boundary(boundary, model)?);
    }
    let mut proof_walls = Vec::new();
    for boundary in data.proof_walls {
        proof_walls.push(restore_boundary(boundary, model)?);
    }
    let mut omitted = Vec::new();
    for text in &saved.omitted_boundaries {
        omitted.push(wall(text, model)?);
    }
    let mut regions = Vec::new();
    for region in saved.regions {
        regions.push(restore_region(region, model)?);
    }

    let frame = Frame {
        dimension: model.axes().len(),
        signs: model
            .axes()
            .iter()
            .map(|axis| Some(axis.sign()?.sign()))
            .collect(),
        walls: boundaries
            .iter()
            .map(|b| Filter::new(b.polynomial()))
            .collect(),
        samples: regions
            .iter()
            .map(|region| region.sample().clone())
            .collect(),
    };
    let decided = data
        .pieces
        .map(|pieces| walls::restore(pieces, data.criterion, boundaries.len(), model))
        .transpose()?;
    let options = Options::default().with_stability(saved.stability);

    let landscape = Landscape {
        geometry: frame.restore(saved.membership, data.cells)?.into(),
        omitted: Omitted::new(&omitted).into(),
        classifier: Classifier::new(model, &options),
        boundaries,
        proof_walls,
        regions,
        notes: saved.notes,
        formulas: OnceLock::new(),
        walls: OnceLock::from(decided),
    };
    Ok(landscape.with_linked_regions())
}

fn save_boundary(boundary: &Boundary) -> v1::Boundary {
    v1::Boundary {
        kinds: boundary.kinds().iter().map(|&kind| kind.into()).collect(),
        polynomial: boundary.to_string(),
    }
}

fn restore_boundary(saved: v1::Boundary, model: &Model) -> Result<Boundary, Error> {
    Ok(Boundary {
        polynomial: wall(&saved.polynomial, model)?,
        text: saved.polynomial,
        names: model.parameters().into(),
        kinds: saved.kinds.into_iter().map(Into::into).collect(),
    })
}

fn save_region(region: &Region) -> v1::Region {
    v1::Region {
        sample: region.sample().iter().map(Rational::to_string).collect(),
        verdict: region.verdict().into(),
        reason: reasons::save(region.reason()),
        euler_characteristic: region.euler_characteristic(),
    }
}

fn restore_region(saved: v1::Region, model: &Model) -> Result<Region, Error> {
    let states = model.states().len();
    let fits_states = |b: &v1::Balance| b.weights.len() == states && b.coefficients.len() == states;
    let fits = saved.reason.balance.iter().all(fits_states);
    require(fits, "a region does not fit the model")?;

    Ok(Region {
        neighbours: Vec::new(),
        sample: sample(&saved.sample, model)?,
        ground: Ground::Saved {
            verdict: saved.verdict.into(),
            reason: Box::new(reasons::restore(saved.reason)),
        },
        euler_characteristic: saved.euler_characteristic,
    })
}
