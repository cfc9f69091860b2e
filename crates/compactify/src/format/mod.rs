//! The model file: bytes → lines → statements → polynomials.

mod constants;
mod elaborate;
mod encoding;
mod evaluate;
mod lines;
mod statements;

pub(crate) use elaborate::elaborate;
pub use encoding::decode;

/// The largest model file, in bytes. Arrays may not expand past it either.
pub const MAX_FILE_BYTES: usize = 4 << 20;
/// The most states.
pub const MAX_STATES: usize = 1024;
/// The most swept parameters.
pub const MAX_PARAMETERS: usize = 64;

fn limit(what: &'static str, limit: usize) -> blowup_poly::ParseErrorKind {
    blowup_poly::ParseErrorKind::Limit { what, limit }
}
