//! Landscapes as JSON. The manual's page on saved landscapes lists every field.

mod contents;
mod damage;
mod document;
mod first_release;
mod membership;
mod model;
mod proof;
mod reasons;
mod results;
mod v1;
mod v2;
mod walls;

use std::time::Instant;

use rayon::prelude::*;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::Value;

use crate::error::Error;
use crate::landscape::Landscape;
use crate::options::Options;
use crate::report::witness::{Witness, WitnessError};
use crate::stage::Stage;
use damage::damaged;
pub use document::{FORMAT_VERSION, LATEST_FORMAT_VERSION};

impl Landscape {
    /// The whole landscape as versioned JSON, with a witness for each region that blows up.
    pub fn to_json(&self) -> String {
        format!("{:#}\n", document::write(self, &self.witnesses()))
    }

    /// Like [`to_json`](Self::to_json), within the time limit and the cancellation of `options`.
    ///
    /// # Errors
    /// If the time runs out, or the run is cancelled.
    pub fn to_json_within(&self, options: &Options) -> Result<String, Error> {
        let start = Instant::now();
        self.formulas_within(options)?;
        self.walls_within(&time_left(options, start))?;

        let witness = |region| match self.witness_within(region, &time_left(options, start)) {
            Err(WitnessError::Interrupted(cause)) => Err(Stage::Verdicts.blame()(cause)),
            found => Ok(found.unwrap_or_default()),
        };
        let witnesses: Result<Vec<_>, Error> = self.regions().par_iter().map(witness).collect();
        Ok(format!("{:#}\n", document::write(self, &witnesses?)))
    }

    /// Loads what [`to_json`](Self::to_json) wrote. Nothing is recomputed.
    ///
    /// If an earlier release saved it, and may have got a verdict wrong, one of its
    /// [`notes`](Self::notes) says so.
    ///
    /// # Errors
    /// If the text is damaged, or of a later format version.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        let json = serde_json::from_str(text.trim_start_matches('\u{feff}')).map_err(damaged)?;
        document::read(&json)
    }

    fn witnesses(&self) -> Vec<Option<Witness>> {
        let regions = self.regions().par_iter();
        regions.map(|region| self.witness(region)).collect()
    }
}

/// The options for a step of work that began at `start`. All steps share one time limit.
fn time_left(options: &Options, start: Instant) -> Options {
    let mut options = options.clone();
    options.time_limit = options
        .time_limit
        .map(|limit| limit.saturating_sub(start.elapsed()));
    options
}

impl Serialize for Landscape {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        document::write(self, &self.witnesses()).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Landscape {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        document::read(&Value::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}
