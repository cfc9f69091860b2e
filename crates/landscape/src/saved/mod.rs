//! Landscapes as JSON. The manual's page on files lists every field.

mod map;

use blowup_compactify::{Model, Overrides};
use blowup_poly::{Polynomial, Rational};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::regions::filter::Filter;
use crate::regions::membership::omitted::Omitted;
use crate::{
    Boundary, Classifier, Error, Kind, Landscape, Options, Reason, Region, Sample, Verdict,
};
use map::SavedMap;

/// The version of the JSON that this release writes.
pub const FORMAT_VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
struct SavedModel {
    source: String,
    sweep: Vec<String>,
    set: Vec<String>,
    domain: Vec<String>,
}

#[derive(Serialize, Deserialize)]
struct SavedBoundary {
    kinds: Vec<Kind>,
    polynomial: String,
}

#[derive(Serialize, Deserialize)]
struct SavedRegion {
    sample: Vec<String>,
    verdict: Verdict,
    reason: Reason,
    euler_characteristic: Option<i64>,
}

/// The fields that are read back. The others are derived from these.
#[derive(Serialize, Deserialize)]
struct Saved {
    model: SavedModel,
    stability: bool,
    notes: Vec<String>,
    boundaries: Vec<SavedBoundary>,
    omitted_boundaries: Vec<String>,
    regions: Vec<SavedRegion>,
    membership: SavedMap,
}

fn require(holds: bool, otherwise: &str) -> Result<(), Error> {
    if holds {
        Ok(())
    } else {
        Err(Error::Damaged(otherwise.to_owned()))
    }
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::Damaged(cause.to_string())
}

impl Saved {
    /// FNV-1a of the fields in this release's own layout, so that reformatting a file does not count as damage.
    fn checksum(&self) -> String {
        let bytes = serde_json::to_vec(self).unwrap_or_default();
        format!(
            "{:016x}",
            bytes
                .iter()
                .fold(0xcbf2_9ce4_8422_2325u64, |hash, &b| (hash ^ u64::from(b))
                    .wrapping_mul(0x100_0000_01b3))
        )
    }

    fn of(landscape: &Landscape) -> Self {
        let (model, names) = (landscape.model(), landscape.model().parameters());
        let Overrides {
            sweep, set, domain, ..
        } = model.overrides().clone();
        let region = |r: &Region| SavedRegion {
            sample: r.sample.iter().map(Rational::to_string).collect(),
            verdict: r.verdict,
            reason: r.reason.clone(),
            euler_characteristic: r.euler_characteristic,
        };
        Self {
            model: SavedModel {
                source: model.source().to_owned(),
                sweep,
                set,
                domain,
            },
            stability: landscape.classifier.options.stability,
            notes: landscape.notes.clone(),
            boundaries: landscape
                .boundaries
                .iter()
                .map(|b| SavedBoundary {
                    kinds: b.kinds.clone(),
                    polynomial: b.to_string(),
                })
                .collect(),
            omitted_boundaries: landscape
                .omitted
                .polynomials()
                .map(|wall| names.display(wall).to_string())
                .collect(),
            regions: landscape.regions.iter().map(region).collect(),
            membership: SavedMap::of(&landscape.geometry),
        }
    }

    fn restore(self) -> Result<Landscape, Error> {
        let mut overrides = Overrides::default();
        (overrides.sweep, overrides.set, overrides.domain) =
            (self.model.sweep, self.model.set, self.model.domain);
        let model = Model::parse_with(&self.model.source, &overrides).map_err(damaged)?;
        let (m, n) = (model.axes().len(), model.states().len());
        let polynomial = |text: &String| {
            let polynomial: Polynomial = model.parameters().parse(text).map_err(damaged)?;
            require(
                !polynomial.is_constant() && polynomial.variable_bound() <= m,
                "a boundary is not in the parameters",
            )
            .map(|()| polynomial)
        };
        let boundary = |b: SavedBoundary| {
            Ok(Boundary {
                polynomial: polynomial(&b.polynomial)?,
                text: b.polynomial,
                kinds: b.kinds,
            })
        };
        let region = |r: SavedRegion| {
            let sample: Vec<Rational> = r
                .sample
                .iter()
                .map(|x| x.parse().map_err(damaged))
                .collect::<Result<_, _>>()?;
            let balance_fits = r
                .reason
                .balance
                .iter()
                .all(|b| b.weights.len() == n && b.coefficients.len() == n);
            require(
                sample.len() == m && balance_fits,
                "a region does not fit the model",
            )?;
            Ok(Region {
                sample: Sample(sample),
                verdict: r.verdict,
                reason: r.reason,
                euler_characteristic: r.euler_characteristic,
            })
        };
        let boundaries: Vec<Boundary> = self
            .boundaries
            .into_iter()
            .map(boundary)
            .collect::<Result<_, Error>>()?;
        let regions: Vec<Region> = self
            .regions
            .into_iter()
            .map(region)
            .collect::<Result<_, Error>>()?;
        let walls = boundaries
            .iter()
            .map(|b| Filter::new(&b.polynomial))
            .collect();
        let omitted: Vec<Polynomial> = self
            .omitted_boundaries
            .iter()
            .map(polynomial)
            .collect::<Result<_, _>>()?;
        require(m > 0, "the model sweeps nothing")?;
        Ok(Landscape {
            geometry: self.membership.restore(
                walls,
                regions.iter().map(|r| r.sample.clone()).collect(),
                m,
            )?,
            omitted: Omitted::new(&omitted),
            classifier: Classifier::new(&model, &Options::default().with_stability(self.stability)),
            boundaries,
            regions,
            notes: self.notes,
            formulas: Default::default(),
        })
    }
}

impl Landscape {
    fn to_value(&self) -> Value {
        let saved = Saved::of(self);
        let (mut value, axes) = (json!(saved), self.model().axes());
        let formulas = self
            .formulas()
            .iter()
            .map(|f| json!({ "verdict": f.verdict(), "text": f.to_string(), "latex": f.latex() }));
        for (name, field) in [
            ("format_version", json!(FORMAT_VERSION)),
            ("checksum", json!(saved.checksum())),
            ("method", json!(self.method())),
            ("title", json!(self.model().title())),
            ("states", json!(self.model().states())),
            ("parameters", axes.iter().map(|axis| axis.name()).collect()),
            (
                "windows",
                axes.iter()
                    .map(|axis| {
                        json!([
                            axis.window().start.to_string(),
                            axis.window().end.to_string()
                        ])
                    })
                    .collect(),
            ),
            (
                "zones",
                self.zones()
                    .iter()
                    .map(|zone| json!({ "verdict": zone.verdict, "regions": zone.regions }))
                    .collect(),
            ),
            ("formulas", formulas.collect()),
        ] {
            value[name] = field;
        }
        self.separating()
            .into_iter()
            .enumerate()
            .for_each(|(i, separates)| value["boundaries"][i]["separates"] = separates.into());
        let witnesses: Vec<_> = self
            .regions
            .par_iter()
            .map(|region| self.witness(region))
            .collect();
        witnesses
            .into_iter()
            .enumerate()
            .for_each(|(i, witness)| value["regions"][i]["witness"] = json!(witness));
        value
    }

    fn from_value(value: Value) -> Result<Self, Error> {
        match value["format_version"].as_u64() {
            Some(FORMAT_VERSION) => {}
            Some(later) if later > FORMAT_VERSION => return Err(Error::LaterVersion(later)),
            _ => return Err(damaged("it has no valid `format_version`")),
        }
        let saved = Saved::deserialize(&value).map_err(damaged)?;
        require(
            value["checksum"] == saved.checksum(),
            "its `checksum` does not match its contents",
        )?;
        saved.restore()
    }

    /// The whole landscape as versioned JSON, with a witness for each region that blows up.
    pub fn to_json(&self) -> String {
        format!("{:#}\n", self.to_value())
    }

    /// Loads what [`to_json`](Self::to_json) wrote. Nothing is recomputed.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        Self::from_value(
            serde_json::from_str(text.trim_start_matches('\u{feff}')).map_err(damaged)?,
        )
    }
}

impl Serialize for Landscape {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_value().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Landscape {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_value(Value::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}
