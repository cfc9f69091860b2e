//! A landscape, to and from the fields that are read back. No other part of saving knows the private
//! fields of a landscape or a region.

use blowup_compactify::Model;
use blowup_poly::{Polynomial, Rational};

use super::damage::{damaged, rational, require};
use super::membership::{self, Frame};
use super::{model, reasons, v1};
use crate::landscape::region::Ground;
use crate::regions::filter::Filter;
use crate::regions::membership::omitted::Omitted;
use crate::{Boundary, Classifier, Error, Landscape, Options, Region, Sample};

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

pub(super) fn restore(saved: v1::Saved, model: &Model) -> Result<Landscape, Error> {
    require(!model.axes().is_empty(), "the model sweeps nothing")?;

    let mut boundaries = Vec::new();
    for boundary in saved.boundaries {
        boundaries.push(restore_boundary(boundary, model)?);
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
        walls: boundaries
            .iter()
            .map(|b| Filter::new(b.polynomial()))
            .collect(),
        samples: regions
            .iter()
            .map(|region| region.sample().clone())
            .collect(),
    };
    let options = Options::default().with_stability(saved.stability);

    Ok(Landscape {
        geometry: frame.restore(saved.membership)?,
        omitted: Omitted::new(&omitted),
        classifier: Classifier::new(model, &options),
        boundaries,
        regions,
        notes: saved.notes,
        formulas: Default::default(),
    })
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
        kinds: saved.kinds.into_iter().map(Into::into).collect(),
    })
}

fn wall(text: &str, model: &Model) -> Result<Polynomial, Error> {
    let polynomial = model.parameters().parse(text).map_err(damaged)?;
    let fits = !polynomial.is_constant() && polynomial.variable_bound() <= model.axes().len();
    require(fits, "a boundary is not in the parameters")?;
    Ok(polynomial)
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
    let fits =
        saved.sample.len() == model.axes().len() && saved.reason.balance.iter().all(fits_states);
    require(fits, "a region does not fit the model")?;

    let coordinates = saved.sample.iter().map(|text| rational(text));
    Ok(Region {
        sample: Sample(coordinates.collect::<Result<_, _>>()?),
        ground: Ground::Saved {
            verdict: saved.verdict.into(),
            reason: Box::new(reasons::restore(saved.reason)),
        },
        euler_characteristic: saved.euler_characteristic,
    })
}
