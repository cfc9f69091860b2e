//! A periodic orbit at infinity, in a proof file.

use blowup_compactify::validated::{self, ApproximateOrbit};
use serde::{Deserialize, Serialize};

use super::sphere::{numbers, texts};
use super::{read, write};
use crate::error::Error;
use crate::proof::evidence as live;

#[derive(Serialize, Deserialize)]
pub(super) struct OrbitProof {
    weights: Vec<i64>,
    legs: Vec<Leg>,
    scaling: Option<Vec<String>>,
}

#[derive(Serialize, Deserialize)]
struct Leg {
    start: Vec<String>,
    duration: String,
}

impl OrbitProof {
    pub(super) fn of(proof: &live::OrbitProof) -> Self {
        let leg = |leg: &validated::Leg| Leg {
            start: leg.start.iter().map(|&w| write::double(w)).collect(),
            duration: write::double(leg.duration),
        };
        Self {
            weights: proof.weights.clone(),
            legs: proof.orbit.legs.iter().map(leg).collect(),
            scaling: proof.scaling.as_deref().map(texts),
        }
    }

    pub(super) fn read(&self) -> Result<live::OrbitProof, Error> {
        let leg = |leg: &Leg| {
            Ok(validated::Leg {
                start: read::each(&leg.start, |text| read::double(text))?,
                duration: read::double(&leg.duration)?,
            })
        };
        Ok(live::OrbitProof {
            weights: self.weights.clone(),
            orbit: ApproximateOrbit {
                legs: read::each(&self.legs, leg)?,
            },
            scaling: self.scaling.as_deref().map(numbers).transpose()?,
        })
    }
}
