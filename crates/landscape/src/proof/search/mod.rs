//! The searches, which propose evidence by any means. None of this needs to be trusted.

mod ansatz;
pub(super) mod balance;
pub(super) mod certificate;
pub(super) mod chart;
pub(super) mod context;
pub(super) mod coordinates;
pub(super) mod enclosed;
pub(super) mod envelope;
pub(super) mod lifted;
mod linear;
pub(super) mod orbit;
mod patterns;
pub(super) mod plane;
pub(super) mod return_map;
pub(super) mod slow_balance;
pub(super) mod sphere;
pub(super) mod subsystem;
mod units;
