//! `averaging`, `dulac` and `trapping-set`: strict inequalities on the sphere at infinity.

mod bernstein;
mod certificate;
mod cover;
mod field;
mod space;

use super::conclusion::Conclusion;
use super::failure::{Failure, require};
use super::problem::Site;
use super::survey::Survey;
use super::workbench::Workbench;
use crate::boundary::Condition;
use crate::proof::evidence::{Claim, Extent, SphereCertificate, SphereProof};
use crate::verdict::Verdict;
pub(crate) use bernstein::Work;
pub(crate) use certificate::{Demand, Doubt, MAX_FREE_STATES, MAX_STATES, doubts};
pub(crate) use field::{Field, has_logarithm};
pub(crate) use space::{Patch, Space, UNIT, coordinate, is_scaling, parameters_of};

/// The work that the inequalities of one certificate may take.
pub(crate) const MAX_WORK: usize = 1 << 31;

pub(super) fn check(bench: &Workbench, proof: &SphereProof) -> Result<Conclusion, Failure> {
    let site = bench.site();
    require(
        site.problem.symbol_in(site.chart()).is_none(),
        "the chart has exact coefficients",
    )?;

    let certificates = proof.certificates();
    let is_a_trap = |c: &&SphereCertificate| matches!(c.claim, Claim::Trap { .. });
    let verdict = if certificates.iter().any(is_a_trap) {
        require(site.chart().order() > 0, "the order is positive")?;
        require(
            certificates.iter().all(is_a_trap),
            "all certificates prove one verdict",
        )?;
        Verdict::SpiralBlowUp
    } else {
        Verdict::NoBlowUp
    };

    let mut conditions = Vec::new();
    if certificates.iter().any(|c| c.claim == Claim::Dulac) {
        conditions = unapproachable(bench.binding_survey()?)?;
    }

    match &proof.extent {
        Extent::Single(certificate) => {
            require(
                !site.is_region() || is_fixed(site),
                "the leading part is the same on the whole region",
            )?;
            require_certificate(site, &Field::at(site)?, certificate)?;
        }
        Extent::Cover(cover) => conditions.extend(cover::check(site, cover)?),
    }
    Ok(Conclusion {
        verdict,
        conditions,
    })
}

/// Whether the chart holds no parameter and no symbol.
pub(crate) fn is_fixed(site: Site) -> bool {
    site.chart().uses_only(site.chart().dimension())
}

/// The conditions under which no solution converges to an equilibrium at infinity.
fn unapproachable(survey: &Survey) -> Result<Vec<Condition>, Failure> {
    require(
        survey.continuum().is_none(),
        "the equilibria at infinity are finitely many",
    )?;
    require(
        !survey.equilibria().iter().any(|e| e.may_be_approached()),
        "each equilibrium repels radially, or is not reached from the domain",
    )?;
    survey.entry_conditions()
}

fn require_certificate(
    site: Site,
    field: &Field,
    certificate: &SphereCertificate,
) -> Result<(), Failure> {
    let work = &mut Work(MAX_WORK);
    match doubts(site.system(), field, certificate, work, site.budget)?.first() {
        Some(doubt) => Err(Failure::Rejected(doubt.demand.hypothesis())),
        None => Ok(()),
    }
}
