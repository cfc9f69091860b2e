//! Solves polynomial systems by homotopy continuation, and certifies the solutions.
//!
//! ```
//! use blowup_homotopy::{Settings, solve};
//! use blowup_poly::Variables;
//!
//! let system = Variables::new().parse_lines("x^2 + y^2 - 4 \n x^2 - y - 3")?;
//! let result = solve(&system, &Settings::default())?;
//! assert_eq!(result.solutions.len(), 4);
//! assert!(result.solutions.iter().all(|s| s.is_real() && s.enclosure.is_some()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`solve`] is the total-degree homotopy. A [`Family`] has parameters: [`transport`] moves its solutions, and
//! [`monodromy`] finds them all from a few. [`PseudoWitnessSet`] intersects a projected hypersurface with lines.
//! The same seed gives the same result on any number of threads, with or without vector instructions.

#[cfg(target_arch = "x86_64")]
mod avx;
mod bundle;
mod certify;
mod control;
mod distinct;
mod endgame;
mod family;
mod linear;
mod monodromy;
mod program;
mod scalar;
mod scaling;
mod settings;
mod solve;
mod total_degree;
mod tracker;
mod trend;
mod witness;

pub use certify::{Certifier, Enclosure};
pub use family::{Evaluation, Family, PolynomialFamily, transport};
pub use monodromy::{Fibre, Seed, monodromy};
pub use num_complex::Complex64;
pub use program::Program;
pub use scalar::{Complex, DoubleDouble, Real, Scalar};
pub use settings::{Error, Settings};
pub use solve::{PathEnd, Solution, Solutions, solve};
pub use witness::PseudoWitnessSet;
