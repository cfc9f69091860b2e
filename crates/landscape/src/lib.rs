//! For which parameter values can a solution of a polynomial ODE reach infinity in finite time?
//!
//! ```
//! use blowup_landscape::{Landscape, Model, Options, Verdict};
//!
//! let model: Model = "
//!     u' = u*(1 - u - e*v)
//!     v' = v*(1 - v - f*u)
//!     sweep e = -5..5, f = -5..5
//!     domain u > 0, v > 0
//! ".parse()?;
//! let landscape = Landscape::compute(&model, &Options::default())?;
//! assert_eq!(landscape.locate(&[-2.0, -3.0])?.verdict(), Verdict::BlowUp);
//! assert_eq!(landscape.locate(&[2.0, 3.0])?.verdict(), Verdict::NoBlowUp);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Landscape::compute`] maps all of parameter space, [`classify`] decides one point, and [`discriminants()`] stops at
//! the boundaries. A [`Verdict`] is a theorem, and comes with its [`Reason`]. This crate re-exports all that a caller
//! needs. The feature `serde` adds saved landscapes.
//!
//! The method is that of Graf, Kevrekidis and Townsend, *Blow-up Parameter Landscapes for Polynomial Dynamical Systems*.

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
mod verdict;
mod verification;

pub use blowup_compactify::{
    Approach, Axis, MAX_FILE_BYTES, MAX_PARAMETERS, MAX_STATES, Model, ModelBuilder, ModelError,
    ModelErrorKind, Outcome, Overrides, SignCondition, Simulation, SimulationError, Snapshot,
    decode, simulate,
};
pub use blowup_compactify::{Column, Name, Names, Role, Warning, WarningKind};
pub use blowup_poly::{
    Cancellation, Integer, Interrupted, Polynomial, Rational, Sign, Variables, parse_rational,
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
pub use landscape::region::{Region, WallPiece};
pub use landscape::{Landscape, Location, Walls, Zone, discriminants};
pub use options::{Method, Options, Progress};
pub use point::{Coordinate, Sample};
pub use proof::evidence::{self, Evidence};
pub use regions::{Arrangement, Membership};
pub use report::cycles::CycleEvidence;
pub use report::edges::{Exit, Pole};
pub use report::picture::{Outline, Picture, View};
pub use report::witness::{RateKind, Witness, WitnessError};
#[cfg(feature = "serde")]
pub use saved::{FORMAT_VERSION, LATEST_FORMAT_VERSION};
pub use spelling::UnknownWord;
pub use stage::Stage;
pub use verdict::{Balance, CertificateStep, Reason, Theorem, Verdict};
pub use verification::{Proof, verify};
