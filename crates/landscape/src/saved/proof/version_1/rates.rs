//! The types in which version 1 of the proof file speaks of rates that are not polynomial.

use blowup_poly::Variables;
use serde::{Deserialize, Serialize};

use super::GrowthStep;

#[derive(Serialize, Deserialize)]
pub(in crate::saved::proof) struct EnvelopeStep {
    pub(in crate::saved::proof) manner: Manner,
    pub(in crate::saved::proof) capped: Vec<String>,
    pub(in crate::saved::proof) factors: usize,
    /// In the states, the factors and the symbols.
    pub(in crate::saved::proof) step: GrowthStep,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(in crate::saved::proof) enum Manner {
    BySigns,
    BySizes,
}

#[derive(Serialize, Deserialize)]
pub(in crate::saved::proof) struct FaceCoordinate {
    pub(in crate::saved::proof) inequality: usize,
    pub(in crate::saved::proof) state: String,
}

/// The names of an envelope's variables: `factor_1`, `factor_2`, … stand after the states.
pub(in crate::saved::proof) fn with_factors(
    names: &Variables,
    states: usize,
    factors: usize,
) -> Variables {
    let (of_states, symbols) = names.names().split_at(states);
    let factor = |number: usize| {
        let mut name = format!("factor_{number}");
        while names.index(&name).is_some() {
            name.push('_');
        }
        name
    };

    let all = of_states.iter().cloned().chain((1..=factors).map(factor));
    all.chain(symbols.iter().cloned()).collect()
}
