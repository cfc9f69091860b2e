//! From the evidence about rates to the types of its file.

use super::Writer;
use crate::proof::evidence::{EnvelopeStep, FaceCoordinate, Manner};
use crate::saved::proof::version_1::rates as v1;

impl Writer {
    pub(super) fn envelope_step(&self, step: &EnvelopeStep) -> v1::EnvelopeStep {
        let inner = Self {
            names: v1::with_factors(&self.names, self.states, step.factors),
            states: self.states + step.factors,
        };

        v1::EnvelopeStep {
            manner: match step.manner {
                Manner::BySigns => v1::Manner::BySigns,
                Manner::BySizes => v1::Manner::BySizes,
            },
            capped: step.capped.iter().map(|&state| self.state(state)).collect(),
            factors: step.factors,
            step: inner.step(&step.step),
        }
    }

    pub(super) fn face(&self, face: &FaceCoordinate) -> v1::FaceCoordinate {
        v1::FaceCoordinate {
            inequality: face.inequality,
            state: self.state(face.state),
        }
    }
}
