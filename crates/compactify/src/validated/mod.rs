//! Rigorous enclosures of solutions. The proofs are in `docs/enclosures.md`.
//!
//! - [`enclose_flow`] encloses the state at a given time, by a Taylor method in interval arithmetic.
//! - [`enclose_blow_up`] proves that one solution blows up, and encloses its time.
//! - [`find_periodic_orbits`] searches for cycles at infinity that carry solutions outwards, and
//!   [`prove_periodic_orbit`] proves one. Only the latter needs to be trusted.

mod allowance;
mod error;
mod field;
mod flow;
mod matrix;
mod orbit;
mod set;
mod solver;
mod subspace;
mod taylor;
mod time;
mod units;

pub use error::EnclosureError;
pub use flow::{Variation, enclose_flow, enclose_variation};
pub use orbit::{
    ApproximateOrbit, Leg, OrbitError, PeriodicOrbit, find_periodic_orbits, prove_periodic_orbit,
};
pub use time::{BlowUpError, BlowUpSettings, DomainFate, ProvedBlowUp, enclose_blow_up};
