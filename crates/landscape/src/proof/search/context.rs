//! What a search may look at.

use std::sync::OnceLock;

use blowup_compactify::validated::ApproximateOrbit;
use blowup_compactify::{Chart, System, balance_weights_within};
use blowup_poly::{Interrupted, Memo, Polynomial, Rational, Sign};
use num_complex::Complex64;

use super::ansatz::memory::Memory;
use super::coordinates::Changed;
use super::plane::{Outlook, outlook};
use super::slow_balance::SlowChart;
use super::subsystem::{Planar, Plane};
use crate::options::Options;
use crate::proof::answer::Answer;
use crate::proof::check::{Problem, Proved, Scope, Site, Workbench, accepted, check};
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

    pub(crate) fn is_brief(&self) -> bool {
        matches!(self, Self::Asked(options) if options.is_brief)
    }

    /// Tells the caller how far the proofs on cycles have come.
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

/// A list that is made when it is first needed.
#[derive(Debug)]
pub(super) struct Lazy<T>(OnceLock<Vec<T>>);

impl<T> Lazy<T> {
    const fn new() -> Self {
        Self(OnceLock::new())
    }

    pub(super) fn get_or_make(
        &self,
        make: impl FnOnce() -> Result<Vec<T>, Interrupted>,
    ) -> Result<&[T], Interrupted> {
        if let Some(known) = self.0.get() {
            return Ok(known);
        }
        let made = make()?;
        Ok(self.0.get_or_init(|| made))
    }
}

/// Another system with the same parameters, ready for searches of its own.
#[derive(Debug)]
pub(super) struct Derived {
    problem: Problem,
    toolbox: Toolbox,
    /// Whether the costly proofs on cycles are tried for it, if they are for the model.
    pub(super) is_worth_cycles: bool,
}

impl Derived {
    pub(super) fn new(site: Site, system: &System) -> Result<Self, Interrupted> {
        let problem = Problem::of(system, site.budget)?;
        let toolbox = Toolbox::new(system, site.of(&problem).scope, Vec::new());
        Ok(Self {
            problem,
            toolbox,
            is_worth_cycles: system.dimension() > 2,
        })
    }

    pub(super) fn in_new_coordinates(mut self, is_much_sparser: bool) -> Self {
        self.is_worth_cycles &= is_much_sparser;
        self.toolbox.is_in_new_coordinates = true;
        self
    }
}

/// What the searches keep from point to point. No result depends on the order of the points.
#[derive(Debug)]
pub(crate) struct Toolbox {
    balance_charts: Lazy<Chart>,
    pub(super) slow_charts: Lazy<SlowChart>,
    pub(super) closed_pairs: Lazy<Planar>,
    pub(super) planes: Lazy<Plane>,
    pub(super) coordinates: Lazy<Changed>,
    /// Whether the system is itself the result of a search for coordinates.
    pub(super) is_in_new_coordinates: bool,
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
            balance_charts: Lazy::new(),
            slow_charts: Lazy::new(),
            closed_pairs: Lazy::new(),
            planes: Lazy::new(),
            coordinates: Lazy::new(),
            is_in_new_coordinates: false,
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
    /// Goes through the whole list of theorems, for a derived system.
    pub(crate) list: fn(Site, &Toolbox, &Split) -> Proposal,
}

impl<'a> Context<'a> {
    pub(super) fn site(&self) -> Site<'a> {
        self.bench.site()
    }

    /// Hands evidence to the checker.
    pub(super) fn propose(&self, evidence: Evidence) -> Proposal {
        accepted(check(self.bench, evidence))
    }

    /// A proof that says whether some solution of a derived system blows up.
    pub(super) fn prove_derived(&self, derived: &Derived) -> Proposal {
        let split = match self.split {
            Split::Asked(options) if derived.is_worth_cycles => {
                Split::Asked(options.clone().with_stability(false))
            }
            _ => Split::None,
        };
        (self.list)(self.site().of(&derived.problem), &derived.toolbox, &split)
    }

    /// The same, if only blow-up is of use.
    pub(super) fn prove_blow_up(&self, derived: &Derived) -> Proposal {
        let bench = Workbench::new(self.site().of(&derived.problem));
        let has_barrier = bench.branches()?.is_some_and(|all| all.barrier.is_some());
        if has_barrier && outlook(&bench)? == Outlook::NoDirection {
            return Ok(None);
        }
        let proved = self.prove_derived(derived)?;
        Ok(proved.filter(|proved| proved.verdict().blows_up()))
    }

    /// Runs one search for another system with the same parameters.
    pub(super) fn within<T>(&self, problem: &Problem, search: impl FnOnce(&Context) -> T) -> T {
        let site = self.site().of(problem);
        let toolbox = Toolbox::new(
            problem.system(),
            site.scope,
            self.toolbox.true_walls.clone(),
        );
        let lemmas = Lemmas::default();
        search(&Context {
            bench: &Workbench::new(site),
            toolbox: &toolbox,
            lemmas: &lemmas,
            split: self.split,
            so_far: None,
            enclosures: None,
            list: self.list,
        })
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
        let site = self.site();
        self.toolbox.balance_charts.get_or_make(|| {
            let mut charts = Vec::new();
            for weights in balance_weights_within(site.system(), site.budget)? {
                site.budget.check()?;
                let chart = Chart::new(site.system(), &weights);
                if chart.order() > 0 {
                    charts.push(chart);
                }
            }
            Ok(charts)
        })
    }
}
