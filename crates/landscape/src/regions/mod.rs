//! The connected components of the complement of a set of hypersurfaces. It is geometry alone.
//!
//! `arrangement` calls the methods in `exact` (the line and the plane), `cylindrical` (a part of any
//! space) and `routing`, and the point tests in `membership`. Those know nothing of one another,
//! and share `curve`, `roots`, `filter` and `decomposition`. `sampled` needs no walls at all.

mod arrangement;
pub(crate) mod curve;
pub(crate) mod cylindrical;
mod decomposition;
pub(crate) mod exact;
pub(crate) mod filter;
pub(crate) mod membership;
mod partition;
mod roots;
pub(crate) mod routing;
pub(crate) mod sampled;

#[cfg(any(test, feature = "serde"))]
pub(crate) use arrangement::Map;
pub(crate) use arrangement::irreducible_factors;
pub use arrangement::{Arrangement, Membership};
pub(crate) use decomposition::Neighbours;
pub(crate) use partition::Partition;
