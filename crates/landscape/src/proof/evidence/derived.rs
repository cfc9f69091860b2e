//! Evidence that speaks of another system, which is derived from the model's.
//!
//! The variables of such a system are its own states, then the model's parameters and symbols.

use blowup_compactify::StateIndex;
use blowup_poly::Polynomial;

use super::{Evidence, GrowthStep};

/// A proof in other coordinates. The change and its inverse are polynomial.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Coordinates {
    /// Each new coordinate, in the model's states.
    pub new: Vec<Polynomial>,
    /// Each of the model's states, in the new coordinates.
    pub old: Vec<Polynomial>,
    /// The proof for the system in the new coordinates.
    pub evidence: Box<Evidence>,
}

/// A proof for the system of two states.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pair {
    /// The two states, in increasing order.
    pub states: [StateIndex; 2],
    /// The proof for their system.
    pub evidence: Box<Evidence>,
}

/// An invariant plane on which some solution blows up.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct InvariantPlane {
    /// Each state on the plane, as a polynomial in the two that are its coordinates.
    pub graph: Vec<Polynomial>,
    /// Those two, and the proof for the flow on the plane.
    pub pair: Pair,
}

/// A cascade that starts from closed subsystems of two states.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cascade {
    /// Pairs of states whose equations hold no other, and have no blow-up.
    pub pairs: Vec<Pair>,
    /// Steps that bound the other states.
    pub steps: Vec<GrowthStep>,
}
