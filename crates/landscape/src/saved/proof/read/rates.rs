//! From the types of a proof file to the evidence about rates.

use super::{Reader, damaged, each};
use crate::error::Error;
use crate::proof::evidence::{EnvelopeStep, FaceCoordinate, Manner};
use crate::saved::proof::version_1::rates as v1;

/// The most factors of one step.
const MAX_FACTORS: usize = 100_000;

impl Reader<'_> {
    pub(super) fn envelope_step(&self, step: &v1::EnvelopeStep) -> Result<EnvelopeStep, Error> {
        if step.factors > MAX_FACTORS {
            return Err(damaged(format!(
                "a step has more than {MAX_FACTORS} factors"
            )));
        }
        let inner = Reader {
            names: v1::with_factors(&self.names, self.states, step.factors),
            states: self.states + step.factors,
            budget: self.budget,
        };

        Ok(EnvelopeStep {
            manner: match step.manner {
                v1::Manner::BySigns => Manner::BySigns,
                v1::Manner::BySizes => Manner::BySizes,
            },
            capped: each(&step.capped, |name| self.state(name))?,
            factors: step.factors,
            step: inner.step(&step.step)?,
        })
    }

    pub(super) fn face(&self, face: &v1::FaceCoordinate) -> Result<FaceCoordinate, Error> {
        Ok(FaceCoordinate {
            inequality: face.inequality,
            state: self.state(&face.state)?,
        })
    }
}
