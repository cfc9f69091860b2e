//! `linear-growth`: in a compact chart of order at most zero, growth is at most exponential.

use super::conclusion::Conclusion;
use super::failure::{Failure, require};
use super::problem::Site;
use crate::verdict::Verdict;

pub(super) fn check(site: Site) -> Result<Conclusion, Failure> {
    require(site.chart().order() <= 0, "the order is at most zero")?;
    Ok(Conclusion::unconditional(Verdict::NoBlowUp))
}
