//! What a reader sees of an answer: formulas, witnesses and pictures. No verdict depends on any of it.

pub(crate) mod cycles;
pub(crate) mod formula;
pub(crate) mod picture;
pub(crate) mod witness;
