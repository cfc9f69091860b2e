//! Numerical solutions of `F(z) = Λz`, where exact solving is slower or out of reach. The checker
//! encloses them.

mod blocks;
mod carrier;
mod real;

pub(crate) use blocks::in_blocks;
pub(crate) use carrier::Carrier;
pub(crate) use real::among;
