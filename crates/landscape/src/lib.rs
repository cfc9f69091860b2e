#![doc = include_str!("../guide.md")]

mod boundary;
mod classification;
mod constants;
mod discriminants;
mod error;
mod formula;
mod landscape;
mod options;
mod point;
mod proof;
mod regions;
mod report;
#[cfg(feature = "serde")]
mod saved;
mod spelling;
mod stage;
mod subject;
mod verdict;
mod verification;

pub use blowup_compactify::{
    Approach, Axis, MAX_FILE_BYTES, MAX_PARAMETERS, MAX_STATES, Model, ModelBuilder, ModelError,
    ModelErrorKind, Outcome, Overrides, SignCondition, Simulation, SimulationError, Snapshot,
    decode, simulate,
};
pub use blowup_compactify::{
    Bounds, Exit, LinearInequality, MAX_SBML_BYTES, RateTerm, Rates, Regularity, TermKind,
    simulate_model,
};
pub use blowup_compactify::{Column, Name, Names, Role, Warning, WarningKind};
pub use blowup_compactify::{Complex, StateIndex, System};
pub use blowup_poly::{
    Cancellation, Integer, Interrupted, Named, Polynomial, Rational, Sign, Variables,
    parse_rational,
};
pub use {
    blowup_compactify as compactify, blowup_elim as elim, blowup_homotopy as homotopy,
    blowup_poly as poly,
};

pub use boundary::{Boundary, Kind};
pub use classification::{Classification, Classifier, classify};
pub use discriminants::sampled::SampledBoundary;
pub use error::Error;
pub use formula::{Comparison, Criterion, Formula, Inequality, Relation};
pub use landscape::region::{Neighbour, Region, WallPiece};
pub use landscape::{Landscape, Location, Walls, Zone, discriminants};
pub use options::{Method, Options, Progress};
pub use point::{Coordinate, Sample};
pub use proof::evidence::{self, Evidence};
pub use regions::{Arrangement, Membership};
pub use report::cycles::CycleEvidence;
pub use report::edges::{ExitFace, Pole};
pub use report::infinity::{EquilibriumAtInfinity, EquilibriumKind, Infinity};
pub use report::page::Page;
pub use report::picture::{Outline, Picture, View};
pub use report::witness::{RateKind, Witness, WitnessError};
#[cfg(feature = "serde")]
pub use saved::{FORMAT_VERSION, LATEST_FORMAT_VERSION};
pub use spelling::UnknownWord;
pub use stage::Stage;
pub use verdict::{Balance, CertificateStep, Reason, Theorem, Verdict};
pub use verification::{Proof, verify};
