//! The JSON document: the fields that are read back, their checksums, and fields for other readers.

use serde::Deserialize;
use serde_json::{Value, json};

use super::damage::{damaged, require};
use super::{contents, first_release, model, v1};
use crate::{Error, Landscape, Witness};

/// The version of the JSON that this release writes.
pub const FORMAT_VERSION: u64 = 1;

/// It covers the other checksum too, so that the model of another file does not pass.
fn model_checksum(checksum: &str, data: &v1::ModelData) -> String {
    v1::checksum(&(checksum, data))
}

/// The document, given a witness or none for each region. It computes no solution itself.
pub(super) fn write(landscape: &Landscape, witnesses: &[Option<Witness>]) -> Value {
    debug_assert_eq!(witnesses.len(), landscape.regions().len());

    let saved = contents::save(landscape);
    let checksum = v1::checksum(&saved);
    let data = model::save(landscape.model());

    let mut document = json!(saved);
    document["format_version"] = json!(FORMAT_VERSION);
    document["model_checksum"] = json!(model_checksum(&checksum, &data));
    document["checksum"] = json!(checksum);
    document["model_data"] = json!(data);

    describe_model(&mut document, &data);
    describe_regions(&mut document, landscape);
    for (region, witness) in witnesses.iter().enumerate() {
        document["regions"][region]["witness"] = json!(witness);
    }
    document
}

fn describe_model(document: &mut Value, data: &v1::ModelData) {
    let axes = || data.parameters.iter();

    document["title"] = json!(data.title);
    document["states"] = json!(data.states);
    document["parameters"] = axes().map(|axis| json!(axis.name)).collect();
    document["windows"] = axes().map(|axis| json!([axis.low, axis.high])).collect();
}

fn describe_regions(document: &mut Value, landscape: &Landscape) {
    let mut zones = Vec::new();
    for zone in landscape.zones() {
        zones.push(json!({ "verdict": zone.verdict, "regions": zone.regions }));
    }
    let mut formulas = Vec::new();
    for formula in landscape.formulas() {
        let text = formula.to_string();
        formulas
            .push(json!({ "verdict": formula.verdict(), "text": text, "latex": formula.latex() }));
    }

    document["method"] = json!(landscape.method());
    document["zones"] = zones.into();
    document["formulas"] = formulas.into();
    for (boundary, separates) in landscape.separating().into_iter().enumerate() {
        document["boundaries"][boundary]["separates"] = separates.into();
    }
}

pub(super) fn read(document: &Value) -> Result<Landscape, Error> {
    match document["format_version"].as_u64() {
        Some(FORMAT_VERSION) => {}
        Some(later) if later > FORMAT_VERSION => return Err(Error::LaterVersion(later)),
        _ => return Err(damaged("it has no valid `format_version`")),
    }

    let mut saved = v1::Saved::deserialize(document).map_err(damaged)?;
    let checksum = v1::checksum(&saved);
    let is_intact = document["checksum"] == checksum;
    require(is_intact, "its `checksum` does not match its contents")?;

    let is_from_first_release =
        document["model_data"].is_null() && document["model_checksum"].is_null();
    if is_from_first_release {
        let model = first_release::migrate(&mut saved)?;
        return contents::restore(saved, &model);
    }

    let data = v1::ModelData::deserialize(&document["model_data"])
        .map_err(|cause| damaged(format!("in `model_data`, {cause}")))?;
    let is_intact = document["model_checksum"] == model_checksum(&checksum, &data);
    require(
        is_intact,
        "its `model_checksum` does not match its `model_data`",
    )?;

    let model = model::restore(data, &saved.model)?;
    contents::restore(saved, &model)
}
