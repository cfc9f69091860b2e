//! Polynomial ODEs seen from infinity: models, charts, equilibria at infinity and the compactified flow.
//!
//! ```
//! use blowup_compactify::{Chart, Model};
//! use blowup_poly::{Budget, Sign};
//!
//! let model: Model = "u' = u^2 - v \n v' = u^3/3 - u".parse()?;
//! let chart = Chart::for_system(model.system());
//! assert_eq!(chart.weights(), [1, 2]);
//! let equilibria = chart.equilibria(&Budget::unlimited())?;
//! assert_eq!(equilibria.isolated().iter().filter(|e| e.radial_sign() == Sign::Negative).count(), 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! With the feature `sbml`, a model's text may be SBML too.

mod builder;
mod chart;
mod constants;
mod declarations;
mod derived;
mod eigenvalues;
mod elaborate;
mod equilibria;
mod error;
mod flow;
mod format;
mod graph;
mod index;
mod integrator;
mod model;
mod names;
mod newton_polytope;
#[doc(hidden)]
pub mod parts;
mod rates;
mod resolve;
#[cfg(feature = "sbml")]
mod sbml;
mod shown;
mod simulation;
mod sparse;
mod symbol;
mod system;
pub mod validated;
mod variety;
mod warning;

pub use builder::ModelBuilder;
pub use chart::Chart;
pub use declarations::{MAX_PARAMETERS, MAX_STATES};
pub use equilibria::{Equilibria, Equilibrium};
pub use error::{ModelError, ModelErrorKind, Place};
pub use flow::ScaledField;
pub use format::{MAX_FILE_BYTES, MAX_SBML_BYTES, decode};
pub use graph::Graph;
pub use index::{ParameterIndex, StateIndex, SymbolIndex, Variable};
pub use integrator::Integrator;
pub use model::{Axis, Model, Overrides};
pub use nalgebra::Complex;
pub use names::{Column, Name, Names, Role};
pub use newton_polytope::{balance_weights, balance_weights_within};
pub use rates::{Bounds, LinearInequality, RateTerm, Rates, Regularity, TermKind};
pub use simulation::{
    Approach, Exit, Outcome, Simulation, SimulationError, Snapshot, simulate, simulate_model,
    simulate_within,
};
pub use symbol::Symbol;
pub use system::{PointError, SignCondition, System};
pub use warning::{Warning, WarningKind};

pub use blowup_elim::RealSolution;
pub use blowup_poly::{
    Budget, InputError, Interrupted, Interval, Named, ParseErrorKind, Polynomial, Rational, Sign,
    Variables,
};
pub use {blowup_elim as elim, blowup_poly as poly};
