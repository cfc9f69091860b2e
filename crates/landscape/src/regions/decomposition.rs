//! What a method of decomposition finds.

use crate::point::Sample;

/// Two regions that share a piece of the wall with this index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Neighbours {
    pub(crate) regions: [usize; 2],
    pub(crate) wall: usize,
}

/// The regions, numbered from zero.
pub(super) struct Decomposition<M> {
    /// One point of each region.
    pub(super) samples: Vec<Sample>,
    pub(super) neighbours: Vec<Neighbours>,
    /// What the method needs to place a point.
    pub(super) map: M,
}
