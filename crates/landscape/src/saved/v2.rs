//! The types that format version 2 adds to those of version 1. They are frozen in the same way.

use serde::{Deserialize, Serialize};

use super::v1;
use crate::regions::cylindrical::DecompositionData;

/// The field `wall_data`. A file of version 1 may have it too, with no signs and no cells.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct WallData {
    /// The condition of each parameter.
    pub(super) signs: Vec<Option<v1::SignCondition>>,
    pub(super) cells: Option<DecompositionData>,
    pub(super) proof_walls: Vec<v1::Boundary>,
    /// `None` if the landscape does not decide its walls.
    pub(super) pieces: Option<Vec<Piece>>,
    pub(super) criterion: Option<Vec<Vec<Comparison>>>,
}

impl WallData {
    /// Whether a reader of version 1 would miss what gives the regions their meaning.
    pub(super) fn needs_version_2(&self) -> bool {
        self.cells.is_some() || self.signs.iter().any(Option::is_some)
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct Piece {
    pub(super) dimension: usize,
    pub(super) boundaries: Vec<usize>,
    pub(super) sample: Option<Vec<String>>,
    pub(super) verdict: v1::Verdict,
    pub(super) reason: v1::Reason,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Comparison {
    pub(super) polynomial: String,
    /// One of `<`, `≤`, `=`, `≥`, `>` and `≠`.
    pub(super) relation: String,
}
