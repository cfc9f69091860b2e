//! Gröbner bases, resultants, elimination, and exact real solutions of polynomial systems.
//!
//! ```
//! use blowup_elim::real_solutions;
//! use blowup_poly::{Budget, Sign, Variables};
//!
//! let mut variables = Variables::new();
//! let system = variables.parse_lines("x^2 + y^2 - 4 \n x*y - 1")?;
//! let solutions = real_solutions(&system, 2, &Budget::unlimited())?;
//! assert_eq!(solutions.len(), 4);
//! let on_the_lines = variables.parse("(x + y)^2 - 6")?;
//! assert!(solutions.iter().all(|s| s.sign(&on_the_lines) == Sign::Zero));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Work is done modulo word-size primes and lifted. [`resultant`] and [`subresultant`] take enough
//! primes to pass a proved bound. Everything else is confirmed at fresh primes, and fails with
//! probability below 2^-60: see [`blowup_poly::modular::WITNESS_PRIMES`].

mod echelon;
mod error;
mod f4;
mod groebner;
#[doc(hidden)]
pub mod kernels;
mod lift;
mod linear;
mod macaulay;
mod monomials;
mod pairs;
mod parametric;
mod parametrization;
mod quotient;
mod recipe;
mod resultant;
mod sampler;
mod solution;
mod solve;
mod square;
mod staircase;
mod trace;

pub use error::{Error, finite};
pub use groebner::{eliminate, groebner_basis, saturate, vanishes_on};
pub use macaulay::{macaulay_size, multivariate_resultant, resultant_vanishes};
pub use parametric::ParametricSystem;
pub use quotient::Quotient;
pub use resultant::{discriminant, resultant, subresultant};
pub use sampler::zeros_of_fraction;
pub use solution::{AlgebraicPoint, RealSolution};
pub use solve::{Shape, real_solutions, shape};

pub use blowup_poly as poly;
pub use blowup_poly::modular::PrimeField;
pub use blowup_poly::{
    Budget, Interrupted, Monomial, MonomialOrder, Polynomial, Rational, Sign, Univariate, Variables,
};
