//! `lotka-volterra`: time averages of Lotka–Volterra orbits at infinity are equilibria.

use blowup_compactify::Chart;

use super::census::Unapproachable;
use super::conclusion::Conclusion;
use super::failure::{Failure, require};
use super::workbench::Workbench;
use crate::proof::evidence::Census;
use crate::verdict::Verdict;

pub(super) fn check(bench: &Workbench, census: &Census) -> Result<Conclusion, Failure> {
    require_form(bench.site().chart())?;

    let equilibria = Unapproachable::check(bench, census)?;
    require(equilibria.all_repel(), "every equilibrium repels radially")?;

    equilibria.conclude(Verdict::NoBlowUp)
}

pub(super) fn require_form(chart: &Chart) -> Result<(), Failure> {
    require(chart.constraints().is_empty(), "there is no constraint")?;
    require(
        chart.is_lotka_volterra(),
        "the leading part is of Lotka–Volterra form",
    )
}
