//! The connected components of the complement of a set of hypersurfaces. It is geometry alone.
//!
//! `arrangement` calls the methods in `exact` and `routing`, and the point tests in `membership`.
//! Those know nothing of one another, and share `curve`, `roots`, `filter` and `decomposition`.

mod arrangement;
pub(crate) mod curve;
#[allow(dead_code)]
pub(crate) mod cylindrical;
mod decomposition;
pub(crate) mod exact;
pub(crate) mod filter;
pub(crate) mod membership;
mod partition;
mod roots;
pub(crate) mod routing;

#[cfg(any(test, feature = "serde"))]
pub(crate) use arrangement::Map;
pub use arrangement::{Arrangement, Membership};
pub(crate) use decomposition::Neighbours;
pub(crate) use partition::Partition;
