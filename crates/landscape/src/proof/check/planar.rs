//! `planar`: on a line or a circle, limit sets at infinity are made of equilibria, unless infinity
//! is one cycle.

use super::census::Unapproachable;
use super::conclusion::Conclusion;
use super::failure::{Failure, require};
use super::workbench::Workbench;
use crate::proof::evidence::Census;
use crate::verdict::Verdict;

pub(super) fn check(bench: &Workbench, census: &Census) -> Result<Conclusion, Failure> {
    let chart = bench.site().chart();
    require(chart.dimension() <= 2, "there are at most two states")?;

    let equilibria = Unapproachable::check(bench, census)?;
    let is_cut = equilibria.count() > 0
        || chart.domain().iter().any(Option::is_some)
        || chart
            .at(bench.site().point)
            .constraints()
            .iter()
            .any(|h| !h.is_zero());
    require(
        is_cut,
        "an equilibrium, a sign condition or a constraint cuts the circle",
    )?;

    equilibria.conclude(Verdict::NoBlowUp)
}
