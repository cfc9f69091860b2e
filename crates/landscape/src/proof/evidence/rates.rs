//! Evidence for right-hand sides that need not be polynomial, on domains that need not be orthants.

use blowup_compactify::StateIndex;
use blowup_poly::Sign;

use super::{Evidence, ExactBalance, GrowthStep};

/// One step of a cascade, for a polynomial system that the model's rates are bounded by.
///
/// The checker derives that system. Its variables are the model's states, then its own factors, then the
/// model's parameters and symbols.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct EnvelopeStep {
    /// How the rates are bounded.
    pub manner: Manner,
    /// The states whose equations are looked at only where those states are large.
    pub capped: Vec<StateIndex>,
    /// The number of factors.
    pub factors: usize,
    /// The step.
    pub step: GrowthStep,
}

/// The two ways to bound rates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Manner {
    /// Each rate keeps its sign, and equal rates stay equal.
    BySigns,
    /// Coefficients are enclosed in intervals, and `abs`, `min` and `max` are bounded by their arguments.
    BySizes,
}

/// A balance of the polynomial system in which each reciprocal is a further state.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LiftedBalance {
    /// For each term that has a switch, in order, the sign of that switch along the solution.
    pub sides: Vec<Sign>,
    /// The balance. Its states are the model's, then the reciprocals.
    pub balance: ExactBalance,
}

/// A proof for a polynomial system in which some inequalities of the domain are signs of coordinates,
/// and the others are left out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OnFaces {
    /// The inequalities that become coordinates.
    pub faces: Vec<FaceCoordinate>,
    /// The proof for that system.
    pub evidence: Box<Evidence>,
}

/// An inequality whose polynomial takes the place of a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FaceCoordinate {
    /// Its position among the model's inequalities.
    pub inequality: usize,
    /// The state.
    pub state: StateIndex,
}
