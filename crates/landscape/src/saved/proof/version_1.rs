//! The types of version 1 of the proof file. They depend on no live type.
//!
//! Rationals are strings such as `"-3/2"`. Polynomials and monomials are text in the file's own names.

pub(super) mod planar;
pub(super) mod rates;

use serde::{Deserialize, Serialize};

pub(super) const FORMAT: &str = "blowup-proof";
pub(super) const VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
pub(super) struct ProofFile {
    pub(super) format: String,
    pub(super) format_version: u64,
    pub(super) verdict: String,
    pub(super) theorem: String,
    pub(super) states: Vec<String>,
    pub(super) point: Vec<Assignment>,
    pub(super) set: Vec<String>,
    pub(super) domain: Vec<String>,
    /// The names under which the model's symbols stand in this file.
    pub(super) symbols: Vec<String>,
    pub(super) stand_ins: Vec<String>,
    pub(super) evidence: Evidence,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Assignment {
    pub(super) name: String,
    pub(super) value: String,
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(super) enum Evidence {
    LinearGrowth {
        weights: Vec<i64>,
    },
    StableManifold(Direction),
    Sink(Direction),
    Saddles {
        census: Census,
        reached: Equilibrium,
    },
    NoApproach(Census),
    Planar(Census),
    LotkaVolterra(Census),
    InvasionGraph(Census),
    Index(Census),
    Floquet {
        weights: Vec<i64>,
        exponent: Bounds,
    },
    NewtonPuiseux(planar::Branches),
    ReturnMap(planar::ReturnMap),
    SlowBalance {
        fast: Vec<String>,
        balance: ExactBalance,
    },
    /// The new coordinates go by the names of the states.
    Coordinates {
        new: Vec<String>,
        old: Vec<String>,
        evidence: Box<Evidence>,
    },
    InvariantPlane {
        graph: Vec<String>,
        pair: Pair,
    },
    Envelope {
        steps: Vec<rates::EnvelopeStep>,
    },
    LiftedBalance {
        sides: Vec<i64>,
        balance: ExactBalance,
    },
    /// The coordinates go by the names of the states that they replace.
    Faces {
        faces: Vec<rates::FaceCoordinate>,
        evidence: Box<Evidence>,
    },
    Driver(Pair),
    Cascade {
        pairs: Vec<Pair>,
        steps: Vec<GrowthStep>,
    },
    DominantBalance(ExactBalance),
    EnclosedBalance {
        weights: Vec<i64>,
        blocks: Vec<Block>,
    },
    GrowthCertificate {
        steps: Vec<GrowthStep>,
    },
    Sphere(super::sphere::SphereProof),
    PeriodicOrbit(super::orbit::OrbitProof),
}

#[derive(Serialize, Deserialize)]
pub(super) struct Pair {
    pub(super) states: [String; 2],
    pub(super) evidence: Box<Evidence>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Bounds {
    pub(super) low: String,
    pub(super) high: String,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Coordinate {
    pub(super) sign: i64,
    pub(super) bounds: Option<Bounds>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Equilibrium {
    pub(super) coordinates: Vec<Coordinate>,
    pub(super) radial_sign: i64,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Direction {
    pub(super) weights: Vec<i64>,
    pub(super) equilibrium: Equilibrium,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Census {
    pub(super) weights: Vec<i64>,
    pub(super) equilibria: Equilibria,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Equilibria {
    Listed(Vec<Equilibrium>),
    Enclosed(Vec<Vec<ComplexNumber>>),
}

#[derive(Serialize, Deserialize)]
pub(super) struct ComplexNumber {
    pub(super) re: String,
    pub(super) im: String,
}

#[derive(Serialize, Deserialize)]
pub(super) struct ExactBalance {
    pub(super) weights: Vec<i64>,
    pub(super) unknowns: Vec<Option<usize>>,
    /// In the unknowns `z0`, `z1`, ….
    pub(super) slices: Vec<String>,
    /// The next three are polynomials in one variable, by coefficients from the constant up.
    pub(super) eliminant: Vec<String>,
    pub(super) denominator: Vec<String>,
    pub(super) numerators: Vec<Vec<String>>,
    pub(super) root: Bounds,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Block {
    pub(super) states: Vec<String>,
    pub(super) centre: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct GrowthStep {
    pub(super) powers: Vec<Power>,
    pub(super) top: Top,
    pub(super) lower: String,
    pub(super) dissipative: Vec<Dissipative>,
    pub(super) means: Vec<Mean>,
    pub(super) dissipative_form: Option<Form>,
    pub(super) ties: Vec<Tie>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Power {
    pub(super) state: String,
    pub(super) exponent: u32,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Top {
    /// Each coefficient is a list of summands.
    Coefficients(Vec<Vec<String>>),
    Form(Form),
}

#[derive(Serialize, Deserialize)]
pub(super) struct Form {
    pub(super) basis: Vec<String>,
    pub(super) gram: Vec<Vec<String>>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Dissipative {
    pub(super) monomial: String,
    pub(super) coefficient: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Mean {
    pub(super) first: String,
    pub(super) second: String,
    pub(super) ratio: String,
    pub(super) coefficient: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Tie {
    pub(super) monomial: String,
    pub(super) scale: String,
    pub(super) logarithms: Vec<String>,
    pub(super) parts: Vec<Part>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Part {
    pub(super) monomial: String,
    pub(super) exponent: String,
}

/// The names of a balance's unknowns.
pub(super) fn unknown_names(count: usize) -> impl Iterator<Item = String> {
    (0..count).map(|unknown| format!("z{unknown}"))
}
