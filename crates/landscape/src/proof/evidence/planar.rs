//! Evidence about the infinity of a plane: the branches that lead there, or the orbits that turn.

use blowup_compactify::StateIndex;
use blowup_poly::{Bracket, Polynomial, Rational, Sign};

/// The ways to infinity of a system with two states.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Branches {
    /// The branches along which an orbit in the domain can leave. If one takes a finite time, the
    /// first does.
    pub branches: Vec<Branch>,
    /// If none takes a finite time, what keeps orbits from blowing up as they turn.
    pub barrier: Option<Barrier>,
}

/// Why no orbit blows up while it turns around the origin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Barrier {
    /// The domain lies in a half-plane.
    HalfPlane,
    /// An invariant curve runs to infinity.
    InvariantCurve,
    /// Each turn crosses a sector at a bounded speed.
    SlowSector,
}

/// A way to infinity. One state leads, and `u` is its absolute value. The other state is the sum of
/// the terms and the tail.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Branch {
    /// The state that grows at least as fast as the other.
    pub leader: StateIndex,
    /// Whether the leader tends to plus or to minus infinity.
    pub heading: Sign,
    /// The first terms of the other state, by falling exponents.
    pub terms: Vec<PuiseuxTerm>,
    /// What follows them.
    pub tail: Tail,
    /// How fast `u` grows.
    pub pace: Pace,
    /// Whether an orbit on this branch reaches infinity in finite time.
    pub blows_up: bool,
}

/// The term `coefficient · u^exponent`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PuiseuxTerm {
    /// Bounds on a real algebraic number. They are equal if it is known to be rational.
    pub coefficient: Bracket,
    /// The power of `u`.
    pub exponent: Rational,
}

/// The rest of a branch, after its terms.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Tail {
    /// Nothing: the terms are an orbit.
    None,
    /// Something smaller than the last term.
    Smaller,
    /// `C · u^exponent`, for a whole range of constants `C` of this sign.
    Free {
        /// The sign of `C`.
        side: Sign,
        /// Bounds on the exponent, which may be irrational.
        exponent: Bracket,
    },
    /// A multiple of `u^exponent · (ln u)^logarithm`.
    Logarithmic {
        /// The sign of the multiple.
        side: Sign,
        /// The power of `u`.
        exponent: Rational,
        /// The power of its logarithm.
        logarithm: Rational,
    },
    /// Something that is not zero, and is smaller than every power of `u`.
    Flat {
        /// Its sign.
        side: Sign,
    },
}

/// The speed along a branch.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Pace {
    /// `u'/u` is close to a positive multiple of `u^order · (ln u)^logarithm`.
    Known {
        /// Bounds on the power of `u`.
        order: Bracket,
        /// The power of its logarithm.
        logarithm: Rational,
    },
    /// `u'/u` is larger than every power of `u`, since the orbit runs along a pole.
    Unbounded,
    /// `u'/u` is bounded. The branch was followed no further, so it may carry no orbit outwards.
    Bounded,
}

/// A plane whose infinity is one cycle, with the first term of the return map that matters.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ReturnMap {
    /// The positive weights in which the leading part has no equilibrium at infinity.
    pub weights: Vec<i64>,
    /// What decides.
    pub turn: Turn,
}

/// What one turn does to a large orbit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Turn {
    /// The Floquet exponent is not zero.
    Exponent,
    /// The terms of positive order are reversed by the reflection that negates this state.
    Reversible(StateIndex),
    /// With this correction, the logarithm of the radius has a derivative whose leading form has one
    /// sign, or whose order is too low for blow-up.
    Corrected(Correction),
    /// The correction shows the first terms of the return map to be zero, and the next is enclosed.
    Enclosed {
        /// The correction.
        correction: Correction,
        /// For each state, the positive unit in which it is integrated.
        units: Vec<Rational>,
    },
}

/// The function `numerator / (scale · T^power)`, where `T` is the angular form of the leading part.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Correction {
    /// A polynomial of lower weight than `T^power`.
    pub numerator: Polynomial,
    /// A polynomial in the parameters.
    pub scale: Polynomial,
    /// The power of `T`.
    pub power: u32,
}
