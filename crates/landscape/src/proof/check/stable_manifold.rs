//! `stable-manifold`: an equilibrium at infinity that attracts radially, and is reached from the
//! domain, proves blow-up. Its tangential eigenvalues say whether that blow-up is typical.

use blowup_poly::Sign;

use super::census::match_listed;
use super::conclusion::Conclusion;
use super::failure::{Failure, given, require};
use super::problem::Guarantee;
use super::stability::Stability;
use super::survey::{Survey, Surveyed};
use super::workbench::Workbench;
use crate::boundary::Condition;
use crate::proof::evidence::{Equilibria, Equilibrium, Saddles};
use crate::verdict::Verdict;

const STABILITY_IS_CONSTANT: &str = "the boundaries account for every change of stability";

pub(super) fn check(bench: &Workbench, claimed: &Equilibrium) -> Result<Conclusion, Failure> {
    let survey = bench.binding_survey()?;
    let surveyed = blowing_up(survey, claimed)?;

    Ok(Conclusion {
        verdict: Verdict::BlowUp,
        conditions: entry_conditions(survey, surveyed)?,
    })
}

pub(super) fn check_sink(bench: &Workbench, claimed: &Equilibrium) -> Result<Conclusion, Failure> {
    require(
        bench.site().scope.keeps(Guarantee::Stability),
        STABILITY_IS_CONSTANT,
    )?;
    let survey = bench.binding_survey()?;
    let surveyed = blowing_up(survey, claimed)?;

    let stability = survey.stability(surveyed)?;
    require(
        stability.value == Stability::Attracting,
        "every tangential eigenvalue has a negative real part",
    )?;

    let openly = survey.is_entered_openly(surveyed)?;
    require(
        openly.value,
        "an open set of nearby solutions stays in the domain",
    )?;

    let mut conditions = entry_conditions(survey, surveyed)?;
    conditions.extend(survey.conditions(surveyed, &stability.record)?);
    conditions.extend(survey.conditions(surveyed, &openly.record)?);
    Ok(Conclusion {
        verdict: Verdict::SustainedBlowUp,
        conditions,
    })
}

pub(super) fn check_saddles(bench: &Workbench, saddles: &Saddles) -> Result<Conclusion, Failure> {
    require(
        bench.site().scope.keeps(Guarantee::Stability),
        STABILITY_IS_CONSTANT,
    )?;
    let survey = bench.binding_survey()?;
    blowing_up(survey, &saddles.reached)?;

    let Equilibria::Listed(listed) = &saddles.census.equilibria else {
        return Err(Failure::Rejected("the equilibria are listed exactly"));
    };
    match_listed(survey, listed)?;

    let mut unstable = Vec::new();
    for surveyed in survey.equilibria().iter().filter(|e| e.may_be_approached()) {
        require(
            surveyed.equilibrium().radial_sign() == Sign::Negative,
            "no equilibrium that may be reached has the rate zero",
        )?;
        let stability = survey.stability(surveyed)?;
        require(
            stability.value == Stability::Unstable,
            "each equilibrium that may be reached is regular, and unstable along the sphere",
        )?;
        unstable.push((surveyed, stability));
    }

    let mut conditions = survey.entry_conditions()?;
    for (surveyed, stability) in unstable {
        conditions.extend(survey.conditions(surveyed, &stability.record)?);
    }
    Ok(Conclusion {
        verdict: Verdict::Bursting,
        conditions,
    })
}

/// The equilibrium that is claimed, if a solution in the domain blows up towards it.
fn blowing_up<'s>(survey: &'s Survey, claimed: &Equilibrium) -> Result<&'s Surveyed, Failure> {
    require(
        claimed.radial == Sign::Negative,
        "the equilibrium attracts radially",
    )?;

    let mut failing = "the chart has such an equilibrium in the closed domain";
    for surveyed in survey.equilibria() {
        if survey.matches(surveyed, claimed)? {
            if surveyed.blows_up() {
                return Ok(surveyed);
            }
            failing = "the equilibrium is regular, and is reached from the domain";
        }
    }
    Err(Failure::Rejected(failing))
}

fn entry_conditions(survey: &Survey, surveyed: &Surveyed) -> Result<Vec<Condition>, Failure> {
    let entry = given(surveyed.entry.as_ref(), "the equilibrium does not repel")?;
    survey.conditions(surveyed, &entry.record)
}
