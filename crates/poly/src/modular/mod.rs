//! Computing modulo word-size primes, and lifting the results to the rationals.
//!
//! Primes and points come from fixed seeds, so results repeat. A lifted result that is not
//! checked exactly is accepted once [`WITNESS_PRIMES`] primes that it was not built from agree.

mod dense;
mod euclid;
mod fibres;
mod field;
mod fraction;
mod lanes;
mod lines;
mod primes;
mod remainders;
mod row;

pub use dense::Dense;
pub use fibres::{Fibration, Fibre};
pub use field::PrimeField;
pub use fraction::Fraction;
pub use lines::{Line, interpolate_from_lines};
pub use primes::Primes;
pub use remainders::{Lifted, Remainders};

/// There are over 2^25 primes between 2^30 and 2^31. A wrong candidate whose error has fewer than
/// 2^14 bits agrees with the truth modulo fewer than 2^9.1 of them, so it passes four random ones
/// with probability below 2^-60.
pub const WITNESS_PRIMES: usize = 4;
