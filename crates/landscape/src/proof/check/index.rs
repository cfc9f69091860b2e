//! `index`: on a hemisphere, every loop of the flow encloses an equilibrium of positive index.

use blowup_poly::Sign;

use super::census::Unapproachable;
use super::conclusion::Conclusion;
use super::failure::{Failure, require};
use super::oracle::is_nonzero;
use super::workbench::Workbench;
use crate::proof::evidence::Census;
use crate::verdict::Verdict;

pub(super) fn check(bench: &Workbench, census: &Census) -> Result<Conclusion, Failure> {
    let chart = bench.site().chart();
    require(chart.dimension() == 3, "there are three states")?;
    require(chart.constraints().is_empty(), "there is no constraint")?;
    require(
        chart.domain().iter().any(Option::is_some),
        "some state is restricted",
    )?;

    let equilibria = Unapproachable::check(bench, census)?;
    for equilibrium in 0..equilibria.count() {
        let mut coordinates = equilibria.signs(equilibrium).iter().zip(chart.domain());
        let is_on_face = coordinates.any(|(&sign, side)| sign == Sign::Zero && side.is_some());

        if !is_on_face {
            require(
                equilibria.index(equilibrium)? == Some(Sign::Negative),
                "every equilibrium inside the domain is a saddle",
            )?;
        } else if !equilibria.all_repel() {
            require(
                is_nonzero(equilibria.index(equilibrium)?),
                "no equilibrium on a face is degenerate, unless all repel",
            )?;
        }
    }

    equilibria.conclude(Verdict::NoBlowUp)
}
