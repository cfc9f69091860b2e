//! The hypothesis that five theorems share: a complete list of equilibria at infinity, none of which
//! can be approached from the domain.

use std::rc::Rc;

use blowup_poly::Sign;

use super::bezout::EnclosedEquilibria;
use super::conclusion::Conclusion;
use super::failure::{Failure, given, require};
use super::oracle::Answer;
use super::survey::Survey;
use super::workbench::Workbench;
use crate::proof::evidence::{Census, Equilibria, Equilibrium};
use crate::verdict::Verdict;

/// All equilibria in the closed domain. Each repels radially, or is not reached.
pub(super) enum Unapproachable<'s> {
    Solved(&'s Survey<'s>),
    Enclosed(Rc<EnclosedEquilibria>),
}

impl<'s> Unapproachable<'s> {
    pub(super) fn check(bench: &'s Workbench, census: &Census) -> Result<Self, Failure> {
        let listed = match &census.equilibria {
            Equilibria::Listed(listed) => listed,
            Equilibria::Enclosed(centres) => return Ok(Self::Enclosed(bench.enclosed(centres)?)),
        };

        let survey = bench.binding_survey()?;
        require(
            !survey.equilibria().iter().any(|e| e.may_be_approached()),
            "each equilibrium repels radially, or is not reached from the domain",
        )?;
        match_listed(survey, listed)?;
        Ok(Self::Solved(survey))
    }

    pub(super) fn count(&self) -> usize {
        match self {
            Self::Solved(survey) => survey.equilibria().len(),
            Self::Enclosed(enclosed) => enclosed.in_domain.len(),
        }
    }

    pub(super) fn signs(&self, equilibrium: usize) -> &[Sign] {
        match self {
            Self::Solved(survey) => survey.equilibria()[equilibrium].equilibrium().signs(),
            Self::Enclosed(enclosed) => &enclosed.in_domain[equilibrium].signs,
        }
    }

    /// Whether every one of them repels radially.
    pub(super) fn all_repel(&self) -> bool {
        match self {
            Self::Solved(survey) => survey.equilibria().iter().all(|e| e.entry().is_none()),
            Self::Enclosed(_) => true,
        }
    }

    /// The sign of the determinant along the sphere, for three states.
    pub(super) fn index(&self, equilibrium: usize) -> Answer {
        match self {
            Self::Solved(survey) => survey.index(&survey.equilibria()[equilibrium]),
            Self::Enclosed(enclosed) => Ok(enclosed.in_domain[equilibrium].index),
        }
    }

    /// The sign of the eigenvalue across the invariant hyperplane of a state that vanishes there.
    pub(super) fn invasion(&self, equilibrium: usize, state: usize) -> Answer {
        match self {
            Self::Solved(survey) => survey.invasion(&survey.equilibria()[equilibrium], state),
            Self::Enclosed(_) => Ok(None),
        }
    }

    /// The verdict, under the conditions that keep these equilibria from being reached.
    pub(super) fn conclude(&self, verdict: Verdict) -> Result<Conclusion, Failure> {
        let conditions = match self {
            Self::Solved(survey) => survey.entry_conditions()?,
            Self::Enclosed(_) => Vec::new(),
        };
        Ok(Conclusion {
            verdict,
            conditions,
        })
    }
}

/// Checks that a list names each equilibrium in the closed domain once.
pub(super) fn match_listed(survey: &Survey, listed: &[Equilibrium]) -> Result<(), Failure> {
    require(
        survey.continuum().is_none(),
        "the equilibria at infinity are finitely many",
    )?;

    let mut unlisted: Vec<_> = survey.equilibria().iter().collect();
    for claimed in listed {
        let mut found = None;
        for (position, surveyed) in unlisted.iter().enumerate() {
            if survey.matches(surveyed, claimed)? {
                found = Some(position);
                break;
            }
        }
        unlisted.remove(given(
            found,
            "each listed equilibrium is one of the chart's",
        )?);
    }
    require(
        unlisted.is_empty(),
        "every equilibrium in the closed domain is listed",
    )
}
