//! Landscapes as JSON. The manual's page on saved landscapes lists every field.

mod contents;
mod damage;
mod document;
mod first_release;
mod membership;
mod model;
mod proof;
mod reasons;
mod v1;

use rayon::prelude::*;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::Value;

use crate::{Error, Landscape, Witness};
use damage::damaged;
pub use document::FORMAT_VERSION;

impl Landscape {
    /// The whole landscape as versioned JSON, with a witness for each region that blows up.
    pub fn to_json(&self) -> String {
        format!("{:#}\n", document::write(self, &self.witnesses()))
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
