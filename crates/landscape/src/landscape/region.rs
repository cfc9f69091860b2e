//! The parts of a landscape, and the ground for the verdict of each.

use crate::point::Sample;
use crate::proof::answer::Finding;
use crate::proof::evidence::Evidence;
use crate::verdict::{Reason, Verdict};

/// A connected component of the complement of the boundaries.
///
/// ```
/// use blowup_landscape::{Landscape, Model, Options, Verdict};
///
/// let model: Model = "x' = (a^2 - 1)*x^3 \n sweep a".parse()?;
/// let landscape = Landscape::compute(&model, &Options::default())?;
/// let inner = &landscape.regions()[landscape.locate(&[0])?.region().expect("off the walls")];
///
/// assert_eq!(inner.verdict(), Verdict::NoBlowUp);
/// assert_eq!(inner.walls().len(), 2);
/// for neighbour in inner.neighbours() {
///     assert_eq!(landscape.regions()[neighbour.region].verdict(), Verdict::BlowUp);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Region {
    pub(crate) sample: Sample,
    pub(crate) ground: Ground,
    pub(crate) euler_characteristic: Option<i64>,
    pub(crate) neighbours: Vec<Neighbour>,
}

/// A region across a wall from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Neighbour {
    /// Its index among the landscape's regions.
    pub region: usize,
    /// The index of the wall between the two, among the landscape's boundaries.
    pub boundary: usize,
}

/// An arc or a point of the boundaries, with one verdict on all of it.
#[derive(Clone, Debug)]
pub struct WallPiece {
    pub(crate) dimension: usize,
    pub(crate) boundaries: Vec<usize>,
    pub(crate) sample: Option<Sample>,
    pub(crate) ground: Ground,
}

/// Where a verdict comes from.
#[derive(Clone, Debug)]
pub(crate) enum Ground {
    /// From the checker, or from the want of a proof.
    Found(Box<Finding>),
    /// No proof was looked for.
    Untried(Gap),
    /// From a saved landscape, which keeps the words of a proof but not its data.
    #[cfg_attr(not(feature = "serde"), expect(dead_code))]
    Saved {
        verdict: Verdict,
        reason: Box<Reason>,
    },
}

/// Why a piece of a wall was not tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gap {
    /// The equations divide by zero there, or the flow leaves the constraints.
    NoModel,
    /// The wall cannot be solved for a parameter.
    NoGraph,
    /// The point is irrational, and no proof extends to it from either side.
    Irrational,
    /// It would take too much work.
    TooLarge,
}

impl Ground {
    pub(crate) fn found(finding: Finding) -> Self {
        Self::Found(Box::new(finding))
    }

    pub(crate) fn verdict(&self) -> Verdict {
        match self {
            Self::Found(finding) => finding.answer.verdict(),
            Self::Untried(Gap::NoModel) => Verdict::Boundary,
            Self::Untried(_) => Verdict::Undetermined,
            Self::Saved { verdict, .. } => *verdict,
        }
    }
}

impl Region {
    /// What is proved for every point of the region.
    pub fn verdict(&self) -> Verdict {
        self.ground.verdict()
    }

    /// A simple rational point of the region.
    pub fn sample(&self) -> &Sample {
        &self.sample
    }

    /// The exact data of the proof at the sample. A region that is `undetermined` has none, and nor
    /// has one that was read from a file.
    pub fn evidence(&self) -> Option<&Evidence> {
        match &self.ground {
            Ground::Found(finding) => finding.answer.evidence(),
            _ => None,
        }
    }

    /// The regions that share a piece of a wall with this one. The routing method finds them
    /// numerically, and the sampled method finds none.
    pub fn neighbours(&self) -> &[Neighbour] {
        &self.neighbours
    }

    /// The indices of the boundaries that lie between it and its neighbours.
    pub fn walls(&self) -> Vec<usize> {
        let mut walls: Vec<usize> = self.neighbours.iter().map(|n| n.boundary).collect();
        walls.sort_unstable();
        walls.dedup();
        walls
    }

    /// The Euler characteristic, if the routing method found the region.
    pub fn euler_characteristic(&self) -> Option<i64> {
        self.euler_characteristic
    }
}

impl WallPiece {
    /// What is proved for every point of the piece. It is [`Verdict::Boundary`] where the model
    /// does not hold, as where it divides by zero.
    pub fn verdict(&self) -> Verdict {
        self.ground.verdict()
    }

    /// 1 for an arc, and 0 for a point.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The indices of the boundaries that it lies on. A piece on none lies where a parameter with
    /// a condition such as `b >= 0` is zero.
    pub fn boundaries(&self) -> &[usize] {
        &self.boundaries
    }

    /// A rational point of the piece, if one is known.
    pub fn sample(&self) -> Option<&Sample> {
        self.sample.as_ref()
    }
}
