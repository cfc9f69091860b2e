//! `floquet`: the sign of the Floquet exponent decides a planar cycle at infinity.

use blowup_poly::{Interrupted, Sign};

use super::conclusion::Conclusion;
use super::failure::{Failure, given, require};
use super::residues::{affine, angular_form};
use super::survey::Survey;
use super::workbench::{Workbench, is_cycle};
use crate::proof::evidence::Cycle;
use crate::verdict::Verdict;

/// The most distinct roots of the angular form for which the spiral boundary is among a chart's
/// boundaries. Ten roots have 252 halves, and a discriminant whose degree is in the hundreds.
pub(crate) const MAX_SPIRAL_ROOTS: usize = 8;

pub(super) fn check(bench: &Workbench, cycle: &Cycle) -> Result<Conclusion, Failure> {
    let survey = bench.binding_survey()?;
    require(
        is_cycle(survey),
        "the domain is the whole plane, and its infinity has no real equilibrium",
    )?;
    require(
        has_spiral_boundary(survey)?,
        "the spiral boundary is among the boundaries",
    )?;

    let exponent = given(
        bench.floquet_exponent()?,
        "the Floquet exponent is not zero",
    )?;
    require(
        cycle.exponent.low <= exponent.low && exponent.high <= cycle.exponent.high,
        "the Floquet exponent lies within its bounds",
    )?;

    match (
        Sign::of(&cycle.exponent.low),
        Sign::of(&cycle.exponent.high),
    ) {
        (Sign::Positive, _) => Ok(Conclusion::unconditional(Verdict::NoBlowUp)),
        (_, Sign::Negative) => Ok(Conclusion::unconditional(Verdict::SpiralBlowUp)),
        _ => Err(Failure::Rejected(
            "the bounds on the Floquet exponent have one sign",
        )),
    }
}

/// Whether the exponent of a cycle keeps its sign on the whole scope.
pub(crate) fn has_spiral_boundary(survey: &Survey) -> Result<bool, Interrupted> {
    if !survey.site.is_region() {
        return Ok(true);
    }
    let angular = affine(&angular_form(survey.chart()));
    let distinct = angular.squarefree_part_within(survey.site.budget)?;
    Ok(distinct.degree() as usize <= MAX_SPIRAL_ROOTS)
}
