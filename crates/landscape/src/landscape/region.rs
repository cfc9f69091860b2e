//! A region of a landscape, and the ground for its verdict.

use crate::point::Sample;
use crate::proof::answer::Finding;
use crate::proof::evidence::Evidence;
use crate::verdict::{Reason, Verdict};

/// A connected component of the complement of the boundaries.
#[derive(Clone, Debug)]
pub struct Region {
    pub(crate) sample: Sample,
    pub(crate) ground: Ground,
    pub(crate) euler_characteristic: Option<i64>,
}

/// Where a region's verdict comes from.
#[derive(Clone, Debug)]
pub(crate) enum Ground {
    /// From the checker, or from the want of a proof.
    Found(Box<Finding>),
    /// From a saved landscape, which keeps the words of a proof but not its data.
    #[cfg_attr(not(feature = "serde"), expect(dead_code))]
    Saved {
        verdict: Verdict,
        reason: Box<Reason>,
    },
}

impl Region {
    /// What is proved for every point of the region.
    pub fn verdict(&self) -> Verdict {
        match &self.ground {
            Ground::Found(finding) => finding.answer.verdict(),
            Ground::Saved { verdict, .. } => *verdict,
        }
    }

    /// A simple rational point of the region.
    pub fn sample(&self) -> &Sample {
        &self.sample
    }

    /// The exact data of the proof at the sample. A region that is `undetermined` has none, and nor has
    /// one that was read from a file.
    pub fn evidence(&self) -> Option<&Evidence> {
        match &self.ground {
            Ground::Found(finding) => finding.answer.evidence(),
            Ground::Saved { .. } => None,
        }
    }

    /// The Euler characteristic, if the routing method found the region.
    pub fn euler_characteristic(&self) -> Option<i64> {
        self.euler_characteristic
    }
}
