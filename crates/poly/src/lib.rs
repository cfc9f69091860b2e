//! Sparse multivariate polynomials over the rationals, with exact gcds, factors and real roots.
//!
//! ```
//! use blowup_poly::Variables;
//!
//! let mut variables = Variables::new();
//! let p = variables.parse("x^3*y - x*y^3")?;
//! let factors: Vec<String> =
//!     p.factor().iter().map(|f| variables.display(&f.polynomial).to_string()).collect();
//! assert_eq!(factors, ["x", "y", "x - y", "x + y"]);
//! # Ok::<(), blowup_poly::ParseError>(())
//! ```
//!
//! A [`Polynomial`] numbers its variables from zero, and [`Variables`] gives them names.
//! [`Univariate`] is the dense integer form that real roots are isolated from.
//!
//! An operation that can be long has a twin, named `…_within`, that polls a [`Budget`]. Where a
//! degree would overflow a `u32`, or a dense table would not fit the machine, the twin returns an
//! error and the plain form panics.

mod arithmetic;
mod ball;
mod bernstein;
mod budget;
mod compose;
mod descartes;
pub mod expression;
mod factor;
mod gcd;
mod horner;
mod input;
mod interval;
mod lehmer;
mod matrix;
mod memo;
pub mod modular;
mod monomial;
mod named;
mod number;
mod operators;
mod polynomial;
mod real_root;
mod squarefree;
mod typeset;
mod univariate;
mod variables;
mod words;
mod yun;
mod zassenhaus;

pub use ball::Ball;
pub use budget::{Budget, Cancellation, Interrupted, unlimited};
pub use descartes::{Bracket, isolate_enclosed, isolate_enclosed_within};
pub use expression::{ParseError, ParseErrorKind};
pub use factor::Factor;
pub use input::InputError;
pub use interval::Interval;
pub use lehmer::integer_gcd;
pub use matrix::Matrix;
pub use memo::Memo;
pub use monomial::{Monomial, MonomialOrder, Power};
pub use named::Named;
pub use number::{
    Integer, Rational, Sign, from_f64, parse_rational, ratio, simplest_between, simplest_near,
    to_f64, try_simplest_between,
};
pub use polynomial::{Polynomial, Term};
pub use real_root::RealRoot;
pub use typeset::greek_command;
pub use univariate::Univariate;
pub use variables::Variables;
