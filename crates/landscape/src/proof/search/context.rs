//! What a search may look at.

use std::sync::OnceLock;

use blowup_compactify::validated::ApproximateOrbit;
use blowup_compactify::{Chart, System, balance_weights_within};
use blowup_poly::{Interrupted, Memo, Polynomial, Rational, Sign};
use num_complex::Complex64;

use super::ansatz::memory::Memory;
use crate::options::Options;
use crate::proof::answer::Answer;
use crate::proof::check::{Proved, Scope, Site, Workbench, accepted, check};
use crate::proof::evidence::{
    Equilibrium, Evidence, GrowthStep, Narrowing, SphereCertificate, Top,
};
use crate::stage::Stage;
use crate::verdict::Verdict;

/// A proof, if the search found evidence that the checker accepts.
pub(crate) type Proposal = Result<Option<Proved>, Interrupted>;

/// How finely the verdicts are to be told apart.
#[derive(Clone, Debug)]
pub(crate) enum Split {
    /// No more than the plain list does, with none of its costly proofs on cycles.
    None,
    /// As these options ask.
    Asked(Options),
}

impl Split {
    pub(crate) fn of(options: &Options) -> Self {
        Self::Asked(options.clone())
    }

    /// Whether `blow-up` is split into `sustained-blow-up` and `bursting`.
    pub(crate) fn is_by_stability(&self) -> bool {
        matches!(self, Self::Asked(options) if options.stability)
    }

    /// Whether what stays grey is split by the proofs on cycles at infinity.
    pub(crate) fn is_by_cycles(&self) -> bool {
        matches!(self, Self::Asked(options) if options.cycles)
    }

    /// Tells the caller how far those proofs have come.
    pub(super) fn report(&self, done: usize, total: usize) {
        if let Self::Asked(options) = self {
            options.report(Stage::Cycles, done, total);
        }
    }
}

/// Proofs that worked at earlier points. Trying them first keeps the boundaries few.
#[derive(Debug, Default)]
pub(crate) struct Lemmas {
    pub(super) certificates: Vec<Vec<GrowthStep>>,
    pub(super) narrowings: Vec<Narrowing>,
}

impl Lemmas {
    /// Remembers evidence that may serve at other points too.
    pub(crate) fn learn(&mut self, evidence: &Evidence) {
        match evidence {
            Evidence::GrowthCertificate(steps) => {
                // Rounded numbers that made no wall at one point could make one at another.
                let is_exact = |step: &GrowthStep| {
                    matches!(step.top, Top::Powers(_))
                        && step.dissipation.means.is_empty()
                        && step.dissipation.form.is_none()
                };
                if steps.iter().all(is_exact) && !self.certificates.contains(steps) {
                    self.certificates.push(steps.clone());
                }
            }
            Evidence::DominantBalance(balance) if !self.narrowings.contains(&balance.narrowing) => {
                self.narrowings.push(balance.narrowing.clone());
            }
            _ => {}
        }
    }
}

/// What the searches keep from point to point. No result depends on the order of the points.
#[derive(Debug)]
pub(crate) struct Toolbox {
    balance_charts: OnceLock<Vec<Chart>>,
    /// Walls that the model is known to have, whatever a search rounds.
    pub(super) true_walls: Vec<Polynomial>,
    pub(super) certificates: Memory,
    /// By the point, unless the leading part does not depend on it, and whether a direction is open.
    pub(super) sphere_certificates: Memo<(Vec<Rational>, bool), Option<SphereCertificate>>,
    /// By the weights and the leading part.
    pub(super) orbits: Memo<(Vec<i64>, Vec<Polynomial>), Vec<ApproximateOrbit>>,
}

impl Toolbox {
    pub(crate) fn new(system: &System, scope: Scope, true_walls: Vec<Polynomial>) -> Self {
        Self {
            balance_charts: OnceLock::new(),
            true_walls,
            certificates: Memory::new(system, scope),
            sphere_certificates: Memo::bounded(2),
            orbits: Memo::bounded(64),
        }
    }
}

/// The state of the search at one point.
pub(crate) struct Context<'a> {
    pub(crate) bench: &'a Workbench<'a>,
    pub(crate) toolbox: &'a Toolbox,
    pub(crate) lemmas: &'a Lemmas,
    pub(crate) split: &'a Split,
    /// What the chart has shown already.
    pub(crate) so_far: Option<&'a Answer>,
    /// Points close to the solutions of `F(z) = Λz`, if these are to stand in for exact solving.
    pub(crate) enclosures: Option<&'a [Vec<Complex64>]>,
}

impl<'a> Context<'a> {
    pub(super) fn site(&self) -> Site<'a> {
        self.bench.site()
    }

    /// Hands evidence to the checker.
    pub(super) fn propose(&self, evidence: Evidence) -> Proposal {
        accepted(check(self.bench, evidence))
    }

    /// Whether it is still open that some solution blows up along a direction.
    pub(super) fn may_have_a_direction(&self) -> bool {
        self.so_far.map(Answer::verdict) != Some(Verdict::NoDirectionalBlowUp)
    }

    /// Whether the chart has shown an equilibrium that attracts radially inside an invariant face.
    /// Then a solution blows up on that face, and no polynomial is a certificate, since its
    /// inequality would hold there too.
    pub(super) fn blows_up_on_a_face(&self) -> bool {
        let system = self.site().system();
        let attracts_in_its_face = |equilibrium: &Equilibrium| {
            let is_on_a_face = |&state: &usize| {
                system.domain()[state].is_some()
                    && equilibrium.coordinates[state].sign == Sign::Zero
            };
            let face: Vec<usize> = (0..system.dimension()).filter(is_on_a_face).collect();
            equilibrium.radial == Sign::Negative && system.staying_at_zero(face.clone()) == face
        };

        let known = self.so_far.map_or(&[][..], Answer::equilibria);
        system.constraints().is_empty() && known.iter().any(attracts_in_its_face)
    }

    /// The charts of positive order, one for each face of the Newton polytope.
    pub(super) fn balance_charts(&self) -> Result<&'a [Chart], Interrupted> {
        if let Some(known) = self.toolbox.balance_charts.get() {
            return Ok(known);
        }

        let site = self.site();
        let mut charts = Vec::new();
        for weights in balance_weights_within(site.system(), site.budget)? {
            site.budget.check()?;
            let chart = Chart::new(site.system(), &weights);
            if chart.order() > 0 {
                charts.push(chart);
            }
        }
        Ok(self.toolbox.balance_charts.get_or_init(|| charts))
    }
}
