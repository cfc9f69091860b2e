//! The searches, which propose evidence by any means. None of this needs to be trusted.

mod ansatz;
pub(super) mod balance;
pub(super) mod certificate;
pub(super) mod chart;
pub(super) mod context;
pub(super) mod enclosed;
pub(super) mod orbit;
mod patterns;
pub(super) mod sphere;
mod units;
