//! The searches, which propose evidence by any means. None of this needs to be trusted.

mod ansatz;
pub(super) mod balance;
pub(super) mod certificate;
pub(super) mod chart;
pub(super) mod context;
pub(super) mod enclosed;
mod patterns;
mod units;
