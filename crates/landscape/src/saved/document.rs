//! The JSON document: the fields that are read back, their checksums, and fields for other readers.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::damage::{damaged, require};
use super::model::rates::{self, RateData};
use super::{contents, first_release, model, v1, v2};
use crate::error::Error;
use crate::landscape::Landscape;
use crate::report::witness::Witness;

/// The version of the JSON that this release writes, unless a landscape needs a later one.
pub const FORMAT_VERSION: u64 = 1;
/// The latest version that this release reads. It is written for a landscape whose parameters have
/// signs, that is exact in more than two, or whose theorems version 1 has no words for.
pub const LATEST_FORMAT_VERSION: u64 = 2;

/// It covers the other checksum too, so that the data of another file do not pass.
fn model_checksum(
    checksum: &str,
    model: &v1::ModelData,
    walls: &v2::WallData,
    rates: Option<&RateData>,
) -> String {
    match rates {
        Some(rates) => v1::checksum(&(checksum, model, walls, rates)),
        None => v1::checksum(&(checksum, model, walls)),
    }
}

/// Whether the fields of version 1 hold a word that its readers do not know.
fn has_later_words(saved: &v1::Saved) -> bool {
    let mut theorems = saved.regions.iter().map(|region| region.reason.theorem);
    let mut kinds = saved.boundaries.iter().flat_map(|boundary| &boundary.kinds);
    theorems.any(|theorem| theorem as usize > v1::Theorem::None as usize)
        || kinds.any(|&kind| kind as usize > v1::Kind::Denominator as usize)
}

fn version_for(saved: &v1::Saved, walls: &v2::WallData, rates: Option<&RateData>) -> u64 {
    if rates.is_some() || walls.needs_version_2() || has_later_words(saved) {
        LATEST_FORMAT_VERSION
    } else {
        FORMAT_VERSION
    }
}

/// The document, given a witness or none for each region. It computes no solution itself.
pub(super) fn write(landscape: &Landscape, witnesses: &[Option<Witness>]) -> Value {
    debug_assert_eq!(witnesses.len(), landscape.regions().len());

    let saved = contents::save(landscape);
    let checksum = v1::checksum(&saved);
    let data = model::save(landscape.model());
    let walls = contents::save_walls(landscape);
    let rates = rates::save(landscape.model());

    let mut document = json!(saved);
    document["format_version"] = json!(version_for(&saved, &walls, rates.as_ref()));
    document["model_checksum"] = json!(model_checksum(&checksum, &data, &walls, rates.as_ref()));
    document["checksum"] = json!(checksum);
    document["model_data"] = json!(data);
    document["wall_data"] = json!(walls);
    if let Some(rates) = &rates {
        document["rate_data"] = json!(rates);
    }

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

    let criterion = landscape.walls().and_then(|walls| walls.criterion());
    document["criterion"] = criterion
        .map(|criterion| json!({ "text": criterion.to_string(), "latex": criterion.latex() }))
        .into();
    for (boundary, separates) in landscape.separating().into_iter().enumerate() {
        document["boundaries"][boundary]["separates"] = separates.into();
    }
}

pub(super) fn read(document: &Value) -> Result<Landscape, Error> {
    let version = match document["format_version"].as_u64() {
        Some(known @ FORMAT_VERSION..=LATEST_FORMAT_VERSION) => known,
        Some(later) if later > LATEST_FORMAT_VERSION => return Err(Error::LaterVersion(later)),
        _ => return Err(damaged("it has no valid `format_version`")),
    };

    let mut saved = v1::Saved::deserialize(document).map_err(damaged)?;
    let checksum = v1::checksum(&saved);
    let is_intact = document["checksum"] == checksum;
    require(is_intact, "its `checksum` does not match its contents")?;

    let later_fields = ["model_data", "wall_data", "model_checksum"];
    if version == FORMAT_VERSION && later_fields.iter().all(|field| document[field].is_null()) {
        let model = first_release::migrate(&mut saved)?;
        return contents::restore(saved, v2::WallData::default(), &model);
    }

    let data: v1::ModelData = field(document, "model_data")?;
    let walls: v2::WallData = field(document, "wall_data")?;
    let rates: Option<RateData> = field(document, "rate_data")?;
    let is_intact =
        document["model_checksum"] == model_checksum(&checksum, &data, &walls, rates.as_ref());
    require(
        is_intact,
        "its `model_checksum` does not match its `model_data` and `wall_data`",
    )?;
    require(
        version == version_for(&saved, &walls, rates.as_ref()),
        "its `format_version` does not fit its contents; it was edited, or is from a later release",
    )?;

    let rates = rates::restore(rates.unwrap_or_default())?;
    let model = model::restore(data, rates, &walls.signs, &saved.model)?;
    contents::restore(saved, walls, &model)
}

fn field<T: DeserializeOwned>(document: &Value, name: &str) -> Result<T, Error> {
    T::deserialize(&document[name]).map_err(|cause| damaged(format!("in `{name}`, {cause}")))
}
