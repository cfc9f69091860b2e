//! Solves polynomial systems by homotopy continuation, and certifies the solutions.
//!
//! ```
//! use blowup_homotopy::{Settings, Variables, solve};
//!
//! let system = Variables::new().parse_lines("x^2 + y^2 - 4 \n x^2 - y - 3")?;
//! let result = solve(&system, &Settings::default())?;
//! assert_eq!(result.solutions.len(), 4);
//! assert!(result.solutions.iter().all(|s| s.is_real() && s.enclosure.is_some()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`solve`] tracks paths from a total-degree or a polyhedral start, and says whether its count is complete.
//! [`solve_checked`] also uses Gröbner bases, which settle singular solutions, continua, and what doubles cannot resolve.
//! A [`Family`] has parameters: [`transport`] moves its solutions, and
//! [`monodromy`] finds them all from a few. [`PseudoWitnessSet`] intersects a projected hypersurface with lines.
//! The same seed gives the same result on any number of threads, with or without vector instructions.

mod account;
mod algebra;
#[cfg(target_arch = "x86_64")]
mod avx;
mod bundle;
mod certify;
mod common_factor;
mod continuation;
mod control;
mod distinct;
mod endgame;
mod exact;
mod family;
mod frame;
mod linear;
mod monodromy;
mod patch;
mod polyhedral;
mod program;
mod scalar;
mod scaling;
mod settings;
mod solutions;
mod solve;
mod start;
mod total_degree;
mod tracker;
mod trend;
mod witness;

pub use algebra::{Algebra, Count};
pub use blowup_poly::{
    Budget, InputError, Interrupted, Interval, MonomialOrder, Polynomial, Variables,
};
pub use certify::{Certifier, Enclosure};
pub use family::{Evaluation, Family, PolynomialFamily, transport};
pub use monodromy::{Fibre, Guide, Seed, guided_monodromy, monodromy};
pub use num_complex::Complex64;
pub use program::Program;
pub use scalar::{Complex, DoubleDouble, Real, Scalar};
pub use settings::{Error, Settings, Start};
pub use solutions::{Completeness, PathEnd, Solution, Solutions, Standing};
pub use solve::{solve, solve_checked};
pub use witness::PseudoWitnessSet;
