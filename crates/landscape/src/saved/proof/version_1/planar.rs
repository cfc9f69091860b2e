//! The types in which version 1 of the proof file speaks of a plane.

use serde::{Deserialize, Serialize};

use super::Bounds;

#[derive(Serialize, Deserialize)]
pub(in crate::saved::proof) struct Branches {
    pub(in crate::saved::proof) branches: Vec<Branch>,
    pub(in crate::saved::proof) barrier: Option<Barrier>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(in crate::saved::proof) enum Barrier {
    HalfPlane,
    InvariantCurve,
    SlowSector,
}

#[derive(Serialize, Deserialize)]
pub(in crate::saved::proof) struct Branch {
    pub(in crate::saved::proof) leader: String,
    pub(in crate::saved::proof) heading: i64,
    pub(in crate::saved::proof) terms: Vec<Term>,
    pub(in crate::saved::proof) tail: Tail,
    pub(in crate::saved::proof) pace: Pace,
    pub(in crate::saved::proof) blows_up: bool,
}

#[derive(Serialize, Deserialize)]
pub(in crate::saved::proof) struct Term {
    pub(in crate::saved::proof) coefficient: Bounds,
    pub(in crate::saved::proof) exponent: String,
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(in crate::saved::proof) enum Tail {
    None,
    Smaller,
    Free {
        side: i64,
        exponent: Bounds,
    },
    Logarithmic {
        side: i64,
        exponent: String,
        logarithm: String,
    },
    Flat {
        side: i64,
    },
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(in crate::saved::proof) enum Pace {
    Known { order: Bounds, logarithm: String },
    Unbounded,
    Bounded,
}

#[derive(Serialize, Deserialize)]
pub(in crate::saved::proof) struct ReturnMap {
    pub(in crate::saved::proof) weights: Vec<i64>,
    pub(in crate::saved::proof) turn: Turn,
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(in crate::saved::proof) enum Turn {
    Exponent,
    Reversible {
        negated: String,
    },
    Corrected(Correction),
    Enclosed {
        correction: Correction,
        units: Vec<String>,
    },
}

#[derive(Serialize, Deserialize)]
pub(in crate::saved::proof) struct Correction {
    pub(in crate::saved::proof) numerator: String,
    pub(in crate::saved::proof) scale: String,
    pub(in crate::saved::proof) power: u32,
}
