//! What a proof consists of: exact data, with no prose.
//!
//! Anyone may put such data together. It proves nothing until the checker has accepted it.
//! Polynomials number their variables as the model's [`System`](blowup_compactify::System) does.

mod derived;
mod orbit;
mod planar;
mod rates;
mod sphere;

use blowup_compactify::StateIndex;
use blowup_elim::RealSolution;
use blowup_poly::{Bracket, Monomial, Polynomial, Rational, Sign, Term};
use num_complex::Complex64;

use crate::verdict::Theorem;
pub use derived::{Cascade, Coordinates, InvariantPlane, Pair};
pub use orbit::OrbitProof;
pub use planar::{Barrier, Branch, Branches, Correction, Pace, PuiseuxTerm, ReturnMap, Tail, Turn};
pub use rates::{EnvelopeStep, FaceCoordinate, LiftedBalance, Manner, OnFaces};
pub use sphere::{Claim, Cover, Extent, Frame, SphereCertificate, SphereProof, Tile};

/// The data from which one theorem gives a verdict. The manual's page on theorems states each.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Evidence {
    /// Positive weights of order at most zero.
    LinearGrowth(Vec<i64>),
    /// An equilibrium at infinity that attracts radially, and is reached from the domain.
    StableManifold(Direction),
    /// Such an equilibrium that attracts an open set of solutions in the domain.
    Sink(Direction),
    /// Such an equilibrium, in a chart where all that may be reached are unstable along the sphere.
    Saddles(Saddles),
    /// The equilibria at infinity, none of which can be approached from the domain.
    NoApproach(Census),
    /// The same, with at most two states.
    Planar(Census),
    /// The same, for a Lotka–Volterra leading part, where all of them repel.
    LotkaVolterra(Census),
    /// The same, for a Lotka–Volterra leading part whose invasion graph has no cycle.
    InvasionGraph(Census),
    /// The same, with three states, where all inside the domain are saddles.
    Index(Census),
    /// A planar cycle at infinity whose Floquet exponent is not zero.
    Floquet(Cycle),
    /// The branches at infinity of a plane.
    Puiseux(Branches),
    /// A planar cycle at infinity, with the first term of its return map that matters.
    ReturnMap(ReturnMap),
    /// A balance along a slow manifold.
    SlowBalance(SlowBalance),
    /// A proof in other coordinates.
    Coordinates(Coordinates),
    /// Blow-up on an invariant plane.
    InvariantPlane(InvariantPlane),
    /// Blow-up of two states whose equations hold no other.
    Driver(Pair),
    /// A cascade that starts from such pairs of states.
    Cascade(Cascade),
    /// A cascade of certificates for polynomial systems that bound the rates.
    Envelope(Vec<EnvelopeStep>),
    /// A balance of rates that are not polynomial, or in a domain with inequalities.
    LiftedBalance(LiftedBalance),
    /// A proof with the domain's inequalities as signs of coordinates.
    OnFaces(OnFaces),
    /// An exact solution of `F(z) = Λz`.
    DominantBalance(ExactBalance),
    /// A solution of `F(z) = Λz` that is known by a point close to it.
    EnclosedBalance(EnclosedBalance),
    /// A cascade of functions that grow at most exponentially, and bound every state.
    GrowthCertificate(Vec<GrowthStep>),
    /// Averaging certificates, Dulac functions or trapping sets on the sphere at infinity.
    Sphere(SphereProof),
    /// A periodic orbit at infinity on which the radius grows.
    PeriodicOrbit(OrbitProof),
}

impl Evidence {
    /// The theorem that this is evidence for.
    pub fn theorem(&self) -> Theorem {
        match self {
            Self::LinearGrowth(_) => Theorem::LinearGrowth,
            Self::StableManifold(_) | Self::Sink(_) | Self::Saddles(_) => Theorem::StableManifold,
            Self::NoApproach(_) => Theorem::NoApproach,
            Self::Planar(_) => Theorem::Planar,
            Self::LotkaVolterra(_) => Theorem::LotkaVolterra,
            Self::InvasionGraph(_) => Theorem::InvasionGraph,
            Self::Index(_) => Theorem::Index,
            Self::Floquet(_) => Theorem::Floquet,
            Self::Envelope(_) => Theorem::Envelope,
            Self::LiftedBalance(_) => Theorem::LiftedBalance,
            Self::OnFaces(_) => Theorem::Faces,
            Self::Puiseux(_) => Theorem::NewtonPuiseux,
            Self::ReturnMap(_) => Theorem::ReturnMap,
            Self::SlowBalance(_) => Theorem::SlowBalance,
            Self::Coordinates(_) => Theorem::Coordinates,
            Self::InvariantPlane(_) => Theorem::InvariantPlane,
            Self::Driver(_) | Self::Cascade(_) => Theorem::Subsystem,
            Self::DominantBalance(_) | Self::EnclosedBalance(_) => Theorem::DominantBalance,
            Self::GrowthCertificate(_) => Theorem::GrowthCertificate,
            Self::Sphere(proof) => proof.theorem(),
            Self::PeriodicOrbit(_) => Theorem::PeriodicOrbit,
        }
    }

    /// Whether its theorem knows of terms that are not polynomial, and of inequalities.
    pub(crate) fn goes_beyond_polynomials(&self) -> bool {
        matches!(
            self,
            Self::Puiseux(_)
                | Self::ReturnMap(_)
                | Self::Envelope(_)
                | Self::LiftedBalance(_)
                | Self::OnFaces(_)
        )
    }

    /// The weights of the compact chart that the evidence speaks of, if it speaks of one.
    pub(crate) fn chart_weights(&self) -> Option<&[i64]> {
        match self {
            Self::LinearGrowth(weights) => Some(weights),
            Self::StableManifold(direction) | Self::Sink(direction) => Some(&direction.weights),
            Self::Saddles(saddles) => Some(&saddles.census.weights),
            Self::NoApproach(census)
            | Self::Planar(census)
            | Self::LotkaVolterra(census)
            | Self::InvasionGraph(census)
            | Self::Index(census) => Some(&census.weights),
            Self::Floquet(cycle) => Some(&cycle.weights),
            Self::Sphere(proof) => Some(&proof.weights),
            Self::PeriodicOrbit(_) => None,
            Self::Puiseux(_) | Self::ReturnMap(_) | Self::SlowBalance(_) => None,
            Self::Coordinates(_) | Self::InvariantPlane(_) => None,
            Self::Driver(_) | Self::Cascade(_) => None,
            Self::Envelope(_) | Self::LiftedBalance(_) | Self::OnFaces(_) => None,
            Self::EnclosedBalance(balance) => Some(&balance.weights),
            Self::DominantBalance(_) | Self::GrowthCertificate(_) => None,
        }
    }
}

/// An equilibrium at infinity, as the point of its ray whose first nonzero coordinate is ±1.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Equilibrium {
    /// Where it lies.
    pub coordinates: Vec<BoundedCoordinate>,
    /// The sign of its radial eigenvalue. Negative attracts.
    pub radial: Sign,
}

/// A real algebraic number, known by its sign and by bounds that tell it from its fellows.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BoundedCoordinate {
    /// The exact sign.
    pub sign: Sign,
    /// Strict bounds. Zero has none, and nor has a number past the range of doubles.
    pub bounds: Option<Bracket>,
}

/// One equilibrium of a chart.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Direction {
    /// The positive weights of the chart.
    pub weights: Vec<i64>,
    /// The equilibrium.
    pub equilibrium: Equilibrium,
}

/// All equilibria of a chart in the closed domain.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Census {
    /// The positive weights of the chart.
    pub weights: Vec<i64>,
    /// The equilibria.
    pub equilibria: Equilibria,
}

/// The two ways to list all equilibria of a chart.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Equilibria {
    /// The real ones in the closed domain. Exact solving confirms that none is missing.
    Listed(Vec<Equilibrium>),
    /// A point close to each nonzero complex solution of `F(z) = Λz`. Bézout's theorem confirms
    /// that none is missing. A double stands for its exact value.
    Enclosed(Vec<Vec<Complex64>>),
}

/// All equilibria of a chart, and one among them that is reached.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Saddles {
    /// The equilibria.
    pub census: Census,
    /// One that attracts radially, and is reached from the domain.
    pub reached: Equilibrium,
}

/// A planar chart with no real equilibrium at infinity.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cycle {
    /// The positive weights of the chart.
    pub weights: Vec<i64>,
    /// Bounds of one sign on the Floquet exponent, divided by 4π.
    pub exponent: Bracket,
}

/// Further equations for a balance, which leave finitely many solutions.
///
/// Their variables are the unknowns, then one spare unknown, then the parameters.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Narrowing {
    /// The weights `α`, of any signs.
    pub weights: Vec<i64>,
    /// For each state, the unknown that its coefficient is set to, or `None` for zero.
    pub unknowns: Vec<Option<usize>>,
    /// Equations that are imposed besides. They fix the spare unknown, and slice families.
    pub slices: Vec<Polynomial>,
}

impl Narrowing {
    /// The number of unknowns, with the spare one.
    pub fn unknown_count(&self) -> usize {
        let last = self.unknowns.iter().flatten().max();
        last.map_or(1, |last| last.saturating_add(2))
    }
}

/// A real algebraic solution of `F(z) = Λz`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ExactBalance {
    /// The weights, and the form of the solution.
    pub narrowing: Narrowing,
    /// The values of the unknowns.
    pub solution: RealSolution,
}

/// A real algebraic solution of `F_i(z) = α_i·z_i` for the slow states, and `F_i(z) = 0` for the fast ones.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SlowBalance {
    /// The fast states, in increasing order.
    pub fast: Vec<StateIndex>,
    /// The weights, and the solution.
    pub balance: ExactBalance,
}

/// A real solution of `F(z) = Λz`, in blocks of states that the leading part does not couple.
/// A state in no block is zero.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct EnclosedBalance {
    /// The positive weights of the chart.
    pub weights: Vec<i64>,
    /// The blocks.
    pub blocks: Vec<Block>,
}

/// Some coordinates of a balance.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Block {
    /// The states, in increasing order.
    pub states: Vec<StateIndex>,
    /// A point from which Krawczyk's test succeeds. A double stands for its exact value.
    pub centre: Vec<f64>,
}

/// A function `V` that tends to infinity with some states, and a dissipation `D ≥ 0` such that
/// Young's inequality bounds `V' + D`. Coefficients are polynomials in the swept parameters.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GrowthStep {
    /// The states that this step bounds. `V` is comparable to the sum of these powers.
    pub powers: Vec<StatePower>,
    /// The heaviest terms of `V`.
    pub top: Top,
    /// The other terms of `V`.
    pub lower: Polynomial,
    /// The dissipation `D`.
    pub dissipation: Dissipation,
    /// Bounds for those monomials of `V' + D` that Young's inequality alone leaves too heavy.
    pub ties: Vec<Tie>,
}

/// The absolute value of a state, raised to a power.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StatePower {
    /// The state.
    pub state: StateIndex,
    /// The exponent.
    pub exponent: u32,
}

/// The heaviest terms of a growth function.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Top {
    /// The sum of the step's powers, with these positive coefficients.
    Powers(Vec<Positive>),
    /// A positive definite form in monomials of half the weight.
    Form(QuadraticForm),
}

/// The polynomial `mᵀ·G·m`, for a vector `m` of monomials and a symmetric matrix `G`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct QuadraticForm {
    /// The monomials `m`.
    pub basis: Vec<Monomial>,
    /// The rows of `G`, each up to the diagonal.
    pub gram: Vec<Vec<Polynomial>>,
}

/// A polynomial that is visibly not negative on the domain.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Dissipation {
    /// Absolute values of monomials of one sign, with positive coefficients.
    pub monomials: Vec<Term<Positive>>,
    /// Inequalities of arithmetic and geometric means.
    pub means: Vec<Mean>,
    /// A positive definite form.
    pub form: Option<QuadraticForm>,
}

/// `coefficient · (ratio²·|first| + |second| + 2·ratio·m)`, where `m² = first·second`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mean {
    /// A monomial of one sign.
    pub first: Monomial,
    /// Another.
    pub second: Monomial,
    /// Any number.
    pub ratio: Rational,
    /// A positive coefficient.
    pub coefficient: Positive,
}

/// A sum of one or more polynomials in the parameters, each of which is positive. Each is a condition
/// of its own, so no wall depends on how they are weighed.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Positive {
    /// The polynomials.
    pub summands: Vec<Polynomial>,
}

impl Positive {
    /// Their sum.
    pub fn sum(&self) -> Polynomial {
        self.summands.iter().cloned().sum()
    }
}

/// A bound on a monomial `m`, from a sum of logarithms whose derivative is bounded above.
///
/// The power `m^scale` is the product of `Π |x_i|^logarithms[i]`, which is then bounded, of powers of
/// monomials of `D`, and of a rest that `V` bounds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tie {
    /// The monomial, in states that no earlier step bounds.
    pub monomial: Monomial,
    /// The power that it is raised to.
    pub scale: Polynomial,
    /// For each state, the coefficient of its logarithm.
    pub logarithms: Vec<Polynomial>,
    /// Monomials of `D`, each with its exponent.
    pub parts: Vec<Term<Polynomial>>,
}
