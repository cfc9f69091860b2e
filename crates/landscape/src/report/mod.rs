//! What a reader sees of an answer: reasons, formulas, witnesses and pictures. No verdict depends on any of it.

mod answer;
pub(crate) mod cycles;
pub(crate) mod edges;
pub(crate) mod formula;
pub(crate) mod infinity;
mod numbers;
pub(crate) mod page;
pub(crate) mod picture;
mod reason;
pub(crate) mod witness;
