//! Proofs as JSON. The manual's page on proof files lists every field.

mod orbit;
mod read;
mod sphere;
mod version_1;
mod write;

use serde::Deserialize;
use serde_json::Value;

use crate::error::Error;
use crate::options::Options;
use crate::verification::Proof;
use version_1::{FORMAT, ProofFile, VERSION};

impl Proof {
    /// The proof as versioned JSON. Every number in it is exact.
    pub fn to_json(&self) -> String {
        format!("{:#}\n", self.file())
    }

    pub(super) fn file(&self) -> Value {
        serde_json::json!(write::file(self))
    }

    /// Reads what [`to_json`](Self::to_json) wrote. Nothing is believed until
    /// [`verify`](crate::verify) has checked it. Of the options, only the limits count.
    ///
    /// # Errors
    /// [`Error::DamagedProof`] if the text is no proof file, or is from a later release.
    /// [`Error::Rejected`] if an algebraic number in it is not well defined. Or if a limit is passed.
    pub fn from_json(text: &str, options: &Options) -> Result<Self, Error> {
        let value: Value =
            serde_json::from_str(text.trim_start_matches('\u{feff}')).map_err(read::damaged)?;
        if value["format"] != FORMAT {
            return Err(read::damaged(format!("its `format` is not \"{FORMAT}\"")));
        }
        match value["format_version"].as_u64() {
            Some(VERSION) => {}
            Some(later) if later > VERSION => {
                let cause = format!("format_version {later} is from a later release of blowup");
                return Err(read::damaged(cause));
            }
            _ => return Err(read::damaged("it has no valid `format_version`")),
        }

        let file = ProofFile::deserialize(&value).map_err(read::damaged)?;
        read::proof(file, &options.start().budget)
    }
}
