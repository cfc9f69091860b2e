//! The types of format version 1. They are frozen.
//!
//! A file's checksum is taken over these types as they serialize, so no field may be added, dropped,
//! renamed or moved, and none may have a type from outside this file. A word may be added to an enum.

use serde::{Deserialize, Serialize};

/// The fields that are read back. The others are derived from these.
#[derive(Serialize, Deserialize)]
pub(super) struct Saved {
    pub(super) model: ModelText,
    pub(super) stability: bool,
    pub(super) notes: Vec<String>,
    pub(super) boundaries: Vec<Boundary>,
    pub(super) omitted_boundaries: Vec<String>,
    pub(super) regions: Vec<Region>,
    pub(super) membership: Membership,
}

#[derive(Serialize, Deserialize)]
pub(super) struct ModelText {
    pub(super) source: String,
    pub(super) sweep: Vec<String>,
    pub(super) set: Vec<String>,
    pub(super) domain: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Boundary {
    pub(super) kinds: Vec<Kind>,
    pub(super) polynomial: String,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Region {
    pub(super) sample: Vec<String>,
    pub(super) verdict: Verdict,
    pub(super) reason: Reason,
    pub(super) euler_characteristic: Option<i64>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Reason {
    pub(super) theorem: Theorem,
    pub(super) summary: String,
    pub(super) facts: Vec<String>,
    pub(super) balance: Option<Balance>,
    pub(super) certificate: Vec<CertificateStep>,
    pub(super) unresolved: Vec<Vec<f64>>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Balance {
    pub(super) weights: Vec<i64>,
    pub(super) order: i64,
    pub(super) coefficients: Vec<f64>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct CertificateStep {
    pub(super) states: Vec<String>,
    pub(super) function: String,
    pub(super) latex: String,
    pub(super) derivative: String,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Membership {
    Exact(Exact),
    Routing(Routing),
    Sampled(Sampled),
    /// The cells are in the field `wall_data`. Only version 2 has this word.
    Cylindrical,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Exact {
    pub(super) polynomials: Vec<Vec<String>>,
    pub(super) cuts: Vec<Cut>,
    pub(super) strips: Vec<Vec<usize>>,
    pub(super) neighbours: Vec<Neighbours>,
}

/// A critical abscissa: `low` itself, or the root of a listed polynomial between `low` and `high`.
#[derive(Serialize, Deserialize)]
pub(super) struct Cut {
    pub(super) polynomial: Option<usize>,
    pub(super) low: String,
    pub(super) high: String,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Neighbours {
    pub(super) regions: [usize; 2],
    pub(super) wall: usize,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Routing {
    pub(super) weights: Vec<f64>,
    pub(super) centre: Vec<f64>,
    pub(super) critical_points: Vec<Critical>,
    pub(super) complete: bool,
    pub(super) neighbours: Vec<Neighbours>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Critical {
    pub(super) point: Vec<f64>,
    pub(super) index: usize,
    pub(super) region: usize,
}

/// The squares along each side of a sampled grid.
pub(super) const GRID_SQUARES: usize = 256;

#[derive(Serialize, Deserialize)]
pub(super) struct Sampled {
    pub(super) regions: Vec<Run<Option<usize>>>,
    pub(super) corners: Vec<Run<Verdict>>,
    pub(super) boundaries: Vec<SampledBoundary>,
    pub(super) complete: bool,
}

/// A value, and how often it comes in a row.
#[derive(Serialize, Deserialize)]
pub(super) struct Run<T>(pub(super) T, pub(super) usize);

#[derive(Serialize, Deserialize)]
pub(super) struct SampledBoundary {
    pub(super) kind: Kind,
    pub(super) degree: usize,
    pub(super) points: Vec<[f64; 2]>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Verdict {
    BlowUp,
    SustainedBlowUp,
    Bursting,
    SpiralBlowUp,
    NoBlowUp,
    NoDirectionalBlowUp,
    Undetermined,
    Boundary,
    Outside,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Theorem {
    LinearGrowth,
    StableManifold,
    DominantBalance,
    NoApproach,
    Planar,
    Floquet,
    LotkaVolterra,
    InvasionGraph,
    Index,
    GrowthCertificate,
    None,
    // A file with any later word has version 2.
    NewtonPuiseux,
    ReturnMap,
    SlowBalance,
    Coordinates,
    InvariantPlane,
    Subsystem,
    Envelope,
    LiftedBalance,
    Faces,
    Averaging,
    Dulac,
    TrappingSet,
    PeriodicOrbit,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Kind {
    Algebraic,
    Radial,
    Positive,
    Stability,
    Degree,
    Spiral,
    Face,
    Balance,
    Certificate,
    Denominator,
    // A file with any later word has version 2.
    Sign,
    Branch,
    Strip,
}

/// The field `model_data`: the model as it was read, so that no later reader need agree on the text.
/// Files of release 0.1.0 lack it. Variables are numbered: states, parameters, then symbols.
#[derive(Serialize, Deserialize)]
pub(super) struct ModelData {
    pub(super) title: Option<String>,
    pub(super) states: Vec<String>,
    pub(super) parameters: Vec<Axis>,
    pub(super) symbols: Vec<Symbol>,
    pub(super) field: Vec<Polynomial>,
    pub(super) time_scale: Polynomial,
    pub(super) poles: Vec<Polynomial>,
    pub(super) constraints: Vec<Polynomial>,
    pub(super) domain: Vec<Option<SignCondition>>,
    pub(super) weights: Option<Vec<i64>>,
    pub(super) names: Vec<Name>,
    pub(super) warnings: Vec<Warning>,
    /// The lines that places lie in.
    pub(super) lines: Vec<String>,
}

pub(super) type Polynomial = Vec<Term>;

#[derive(Serialize, Deserialize)]
pub(super) struct Term {
    pub(super) coefficient: String,
    /// The exponent of each variable that has one.
    pub(super) powers: std::collections::BTreeMap<u32, u16>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Axis {
    pub(super) name: String,
    pub(super) low: String,
    pub(super) high: String,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Symbol {
    pub(super) name: String,
    pub(super) enclosure: Option<Enclosure>,
    /// For a symbol with no enclosure, its value if each name with no value is 1.
    pub(super) assumed: Option<Assumed>,
    pub(super) place: Place,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Enclosure {
    pub(super) midpoint: f64,
    pub(super) radius: f64,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Assumed {
    Exact(String),
    Enclosed(Enclosure),
}

#[derive(Serialize, Deserialize)]
pub(super) struct Place {
    /// The line's number in the source.
    pub(super) line: Option<usize>,
    /// Its position in `lines`.
    pub(super) text: usize,
    pub(super) bytes: [usize; 2],
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum SignCondition {
    Positive,
    NonNegative,
    Negative,
    NonPositive,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Name {
    pub(super) spelling: String,
    pub(super) role: Role,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Role {
    State(usize),
    Time,
    Fixed,
    Swept(usize),
    Unvalued,
    Derived,
    Expression,
    Function,
    Constant,
    Unsupported,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Warning {
    pub(super) kind: WarningKind,
    pub(super) message: String,
    pub(super) place: Place,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum WarningKind {
    LetterCase,
    Xppaut,
    Precedence,
    Role,
    Ignored,
}

/// FNV-1a of a value in the layout of its type, so that reformatting a file does not count as damage.
pub(super) fn checksum(value: &impl Serialize) -> String {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;

    let mut hash = OFFSET_BASIS;
    for byte in serde_json::to_vec(value).unwrap_or_default() {
        hash = (hash ^ u64::from(byte)).wrapping_mul(PRIME);
    }
    format!("{hash:016x}")
}
