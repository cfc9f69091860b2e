//! Verdicts, and the reasons that they rest on.

use std::fmt;

use crate::spelling::spelled;

spelled! {
    /// What is proved about blow-up.
    Verdict {
        /// Some solution in the domain reaches infinity in finite time, along a direction.
        BlowUp = "blow-up",
        /// Such a direction attracts along the sphere too.
        SustainedBlowUp = "sustained-blow-up",
        /// Such directions exist, and each is unstable along the sphere.
        Bursting = "bursting",
        /// No such direction is known, but some solution blows up along a cycle at infinity.
        SpiralBlowUp = "spiral-blow-up",
        /// No solution that stays in the domain blows up.
        NoBlowUp = "no-blow-up",
        /// No solution blows up along a direction. Other kinds of blow-up are not ruled out.
        NoDirectionalBlowUp = "no-directional-blow-up",
        /// None of the others is proved.
        Undetermined = "undetermined",
        /// Only from a membership test: the point lies on a boundary.
        Boundary = "boundary",
        /// A parameter does not have the sign that the model's `domain` gives it.
        Outside = "outside",
    }
}

impl Verdict {
    /// Whether some solution is proved to blow up.
    pub fn blows_up(self) -> bool {
        matches!(
            self,
            Self::BlowUp | Self::SustainedBlowUp | Self::Bursting | Self::SpiralBlowUp
        )
    }

    /// Whether it is settled if any solution blows up.
    pub fn is_decided(self) -> bool {
        self.blows_up() || self == Self::NoBlowUp
    }

    /// Whether no other proof could change it, unless stability is asked for.
    pub(crate) fn is_final(self) -> bool {
        matches!(self, Self::BlowUp | Self::NoBlowUp)
    }

    /// Whether a proof of this verdict is one of the other too.
    pub(crate) fn implies(self, other: Self) -> bool {
        match other {
            Self::Undetermined => true,
            Self::BlowUp => matches!(self, Self::BlowUp | Self::SustainedBlowUp | Self::Bursting),
            Self::NoDirectionalBlowUp => self == other || self == Self::NoBlowUp,
            _ => self == other,
        }
    }
}

spelled! {
    /// The theorem behind a verdict. The manual's page on theorems states and proves each.
    Theorem {
        /// In a chart of order at most zero, growth is at most exponential.
        LinearGrowth = "linear-growth",
        /// An equilibrium at infinity that attracts radially has a stable manifold in the domain.
        StableManifold = "stable-manifold",
        /// The same for a balance with any integer weights.
        DominantBalance = "dominant-balance",
        /// No equilibrium at infinity can be approached from the domain.
        NoApproach = "no-approach",
        /// On a line or a circle, limit sets at infinity are made of equilibria.
        Planar = "planar",
        /// The sign of the Floquet exponent decides a cycle at infinity.
        Floquet = "floquet",
        /// Time averages of Lotka–Volterra orbits are equilibria.
        LotkaVolterra = "lotka-volterra",
        /// An acyclic invasion graph leaves no heteroclinic cycle at infinity.
        InvasionGraph = "invasion-graph",
        /// On a sphere of dimension two, every loop encloses an equilibrium of positive index.
        Index = "index",
        /// A proper function grows at most exponentially.
        GrowthCertificate = "growth-certificate",
        /// No theorem applies.
        None = "none",
        /// The branches at infinity list every way out of a plane that does not turn.
        NewtonPuiseux = "newton-puiseux",
        /// The first term of the return map that is not zero decides a planar cycle at infinity.
        ReturnMap = "return-map",
        /// A balance on a slow manifold has a stable manifold in the domain.
        SlowBalance = "slow-balance",
        /// Blow-up does not depend on polynomial coordinates.
        Coordinates = "coordinates",
        /// A solution on an invariant plane is a solution.
        InvariantPlane = "invariant-plane",
        /// Two states whose equations hold no other are a planar system.
        Subsystem = "subsystem",
        /// A polynomial system that bounds the rates has a growth certificate.
        Envelope = "envelope",
        /// A dominant balance, with each denominator replaced by its leading form.
        LiftedBalance = "lifted-balance",
        /// Inequalities of the domain are signs of other coordinates.
        Faces = "faces",
        /// The rate has a negative mean on every orbit at infinity.
        Averaging = "averaging",
        /// A flow at infinity that expands some density has no loop.
        Dulac = "dulac",
        /// A set at infinity that orbits only enter, or only leave, holds a cycle on which the norm grows.
        TrappingSet = "trapping-set",
        /// A periodic orbit at infinity on which the norm grows has a stable manifold in the domain.
        PeriodicOrbit = "periodic-orbit",
    }
}

/// A solution `z` of `F(z) = Λz`, along which `x_i ≈ z_i · (k·(T − t))^(−α_i/k)`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Balance {
    /// The weights `α`.
    pub weights: Vec<i64>,
    /// The order `k`.
    pub order: i64,
    /// The solution `z`, rounded. A coordinate that is exactly zero is stored as zero.
    pub coefficients: Vec<f64>,
}

/// One step of a growth certificate: `V` tends to infinity with these states, and `V' ≤ C·(1 + V)` while the
/// states of earlier steps are bounded.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct CertificateStep {
    /// The states that this step bounds.
    pub states: Vec<String>,
    /// `V`, as text that the parser reads back.
    pub function: String,
    /// `V` in LaTeX.
    pub latex: String,
    /// Its derivative `V'` along the flow.
    pub derivative: String,
}

/// Why a verdict holds. It displays as one sentence.
///
/// ```
/// use blowup_landscape::{Model, Options, Theorem, classify};
///
/// let model: Model = "x' = y \n y' = -x^3".parse()?;
/// let answer = classify::<f64>(&model, &[], &Options::default())?;
/// assert_eq!(answer.reason().theorem, Theorem::GrowthCertificate);
/// assert_eq!(answer.reason().certificate[0].function, "x^4 + 2*y^2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Reason {
    /// The theorem that is used.
    pub theorem: Theorem,
    /// The reason in one sentence.
    pub summary: String,
    /// The facts that the theorem needs. Signs are exact; the digits shown are rounded.
    pub facts: Vec<String>,
    /// The balance that proves directional blow-up.
    pub balance: Option<Balance>,
    /// The growth certificate that proves no blow-up, in cascade order.
    pub certificate: Vec<CertificateStep>,
    /// The directions at infinity that are not resolved, as unit vectors.
    pub unresolved: Vec<Vec<f64>>,
}

impl Reason {
    /// A reason with no theorem and no facts yet.
    pub(crate) fn new(summary: impl Into<String>) -> Self {
        let summary = summary.into();
        Self {
            theorem: Theorem::None,
            summary,
            facts: Vec::new(),
            balance: None,
            certificate: Vec::new(),
            unresolved: Vec::new(),
        }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.summary)
    }
}
