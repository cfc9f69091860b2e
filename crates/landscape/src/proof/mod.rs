//! The one ordered list of theorems, and the search for the first that applies.
//!
//! Searches propose [`evidence`], by any means, and the [`check`]er alone turns it into a verdict.
//! A single point and the sample of a region go through the same list. They differ only in their
//! [`Scope`]: for a region, the checker also returns the conditions that the proof used.

pub(crate) mod answer;
pub(crate) mod check;
pub mod evidence;
mod obstacle;
mod search;

use blowup_compactify::{Axis, System};
use blowup_poly::{Budget, Interrupted, Polynomial, Rational};

use answer::Answer;
use check::{Failure, Guarantee, Problem, Proved, Scope, Site, Workbench};
use evidence::Evidence;
use search::context::{Context, Proposal, Toolbox};
pub(crate) use search::context::{Lemmas, Split};
pub(crate) use search::sphere::{Atlas, Fence, Flood, GreyRegion};
use search::{
    balance, certificate, chart, coordinates, enclosed, envelope, lifted, orbit, plane, return_map,
    slow_balance, sphere, subsystem,
};

/// What a search costs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Cost {
    /// It reads the main chart's equilibria, which are found once for all such searches.
    Chart,
    /// It is a search of its own, for a certificate. That needs no discriminant to hold on a region.
    Certificate,
    /// It is a search of its own, for a dominant balance.
    Balance,
    /// It is another search of its own.
    Further,
    /// It is for a model with terms that are not polynomial, or with inequalities. No other search is.
    Beyond,
    /// It settles cycles at infinity. That costs the most, so it comes last, and can be skipped.
    Cycles,
}

/// One way to a proof.
struct Entry {
    cost: Cost,
    search: fn(&Context) -> Proposal,
}

/// The first decided verdict on this list is the answer. Stronger verdicts come before weaker ones
/// that would hold too, and cheap searches before costly ones.
const THEOREMS: &[Entry] = &[
    Entry::on_chart(chart::linear_growth),
    Entry::on_chart(chart::sink),
    Entry::on_chart(chart::saddles),
    Entry::on_chart(chart::stable_manifold),
    Entry::on_chart(chart::floquet),
    Entry::on_chart(chart::planar),
    Entry::on_chart(chart::lotka_volterra),
    Entry::on_chart(chart::invasion_graph),
    Entry::on_chart(chart::index),
    Entry::on_chart(chart::no_approach),
    Entry::certificate(certificate::known),
    Entry::balance(balance::known),
    Entry::certificate(certificate::forms),
    Entry::balance(balance::narrowed),
    Entry::certificate(certificate::logarithms),
    Entry::further(coordinates::much_sparser),
    Entry::certificate(certificate::energies),
    Entry::further(plane::branches),
    Entry::further(return_map::return_map),
    Entry::further(enclosed::in_blocks),
    Entry::further(subsystem::closed),
    Entry::further(subsystem::planes),
    Entry::further(slow_balance::along_slow_manifolds),
    Entry::further(coordinates::others),
    Entry::further(envelope::sums),
    Entry::beyond(envelope::sums),
    Entry::beyond(plane::branches),
    Entry::beyond(return_map::return_map),
    Entry::beyond(lifted::balances),
    Entry::beyond(lifted::faces),
    Entry::beyond(envelope::energies),
    Entry::on_cycles(sphere::single),
    Entry::on_cycles(orbit::periodic),
];

impl Entry {
    const fn on_chart(search: fn(&Context) -> Proposal) -> Self {
        Self {
            cost: Cost::Chart,
            search,
        }
    }

    const fn certificate(search: fn(&Context) -> Proposal) -> Self {
        Self {
            cost: Cost::Certificate,
            search,
        }
    }

    const fn balance(search: fn(&Context) -> Proposal) -> Self {
        Self {
            cost: Cost::Balance,
            search,
        }
    }

    const fn beyond(search: fn(&Context) -> Proposal) -> Self {
        Self {
            cost: Cost::Beyond,
            search,
        }
    }

    const fn further(search: fn(&Context) -> Proposal) -> Self {
        Self {
            cost: Cost::Further,
            search,
        }
    }

    const fn on_cycles(search: fn(&Context) -> Proposal) -> Self {
        Self {
            cost: Cost::Cycles,
            search,
        }
    }
}

/// A system, ready to be decided at many points.
#[derive(Debug)]
pub(crate) struct Prover {
    problem: Problem,
    scope: Scope,
    split: Split,
    toolbox: Toolbox,
}

impl Prover {
    /// A prover whose verdicts hold at single points.
    pub(crate) fn for_points(problem: Problem, split: Split) -> Self {
        Self {
            toolbox: Toolbox::new(problem.system(), Scope::Point, Vec::new()),
            problem,
            scope: Scope::Point,
            split,
        }
    }

    /// A prover whose verdicts hold on regions. The chart's `walls` give the `guarantee`.
    pub(crate) fn for_regions(
        problem: Problem,
        walls: Vec<Polynomial>,
        guarantee: Guarantee,
        split: Split,
    ) -> Self {
        let scope = Scope::Region(guarantee);
        Self {
            toolbox: Toolbox::new(problem.system(), scope, walls),
            problem,
            scope,
            split,
        }
    }

    pub(crate) fn problem(&self) -> &Problem {
        &self.problem
    }

    pub(crate) fn scope(&self) -> Scope {
        self.scope
    }

    /// The strongest verdict that the list proves at a point.
    pub(crate) fn prove(&self, point: &[Rational], budget: &Budget) -> Result<Answer, Interrupted> {
        let by_chart = self.prove_by_chart(point, budget)?;
        let lemmas = Lemmas::default();
        let answer = self.prove_further(point, by_chart, &lemmas, budget)?;
        let has_a_sphere = self.split.is_by_cycles() && self.problem.beyond().is_none();
        if answer.verdict().is_decided() || !has_a_sphere {
            return Ok(answer);
        }

        // A landscape covers its regions itself. A lone point of a family needs one small box.
        let bench = self.workbench(point, budget);
        let nearby = sphere::nearby(&self.context(&bench, &lemmas, Some(&answer)))?;
        Ok(nearby.map_or(answer, Answer::Proved))
    }

    /// The first part of [`prove`](Self::prove): what the main chart's equilibria show.
    pub(crate) fn prove_by_chart(
        &self,
        point: &[Rational],
        budget: &Budget,
    ) -> Result<Answer, Interrupted> {
        let bench = self.workbench(point, budget);
        let lemmas = Lemmas::default();
        let context = self.context(&bench, &lemmas, None);

        match first_proof(&[Cost::Chart], &context)? {
            Some(proved) => Ok(Answer::Proved(proved)),
            None => Ok(Answer::Open(obstacle::find(&bench)?)),
        }
    }

    /// The rest of it, for what the chart left undecided. The lemmas are tried first.
    pub(crate) fn prove_further(
        &self,
        point: &[Rational],
        by_chart: Answer,
        lemmas: &Lemmas,
        budget: &Budget,
    ) -> Result<Answer, Interrupted> {
        if by_chart.verdict().is_decided() {
            return Ok(by_chart);
        }

        let bench = self.workbench(point, budget);
        let context = self.context(&bench, lemmas, Some(&by_chart));
        if let Some(proved) = after_the_chart(&context)? {
            return Ok(Answer::Proved(proved));
        }

        let Answer::Open(open) = &by_chart else {
            return Ok(by_chart.clone());
        };
        let mut open = obstacle::in_the_plane(&bench, open.clone())?;
        if open.missing.is_none() && self.problem.beyond().is_none() {
            open.missing = balance::missing_symbol(&context)?;
        }
        Ok(Answer::Open(open))
    }

    /// The certificates of the list alone.
    pub(crate) fn prove_by_certificate(
        &self,
        point: &[Rational],
        budget: &Budget,
    ) -> Result<Option<Proved>, Interrupted> {
        let bench = self.workbench(point, budget);
        let lemmas = Lemmas::default();
        let context = self.context(&bench, &lemmas, None);
        first_proof(&[Cost::Certificate], &context)
    }

    /// Checks evidence from elsewhere, with no search.
    pub(crate) fn check(
        &self,
        point: &[Rational],
        evidence: Evidence,
        budget: &Budget,
    ) -> Result<Proved, Failure> {
        check::check(&self.workbench(point, budget), evidence)
    }

    fn workbench<'a>(&'a self, point: &'a [Rational], budget: &'a Budget) -> Workbench<'a> {
        Workbench::new(Site {
            problem: &self.problem,
            point,
            scope: self.scope,
            budget,
        })
    }

    fn context<'a>(
        &'a self,
        bench: &'a Workbench<'a>,
        lemmas: &'a Lemmas,
        so_far: Option<&'a Answer>,
    ) -> Context<'a> {
        Context {
            bench,
            toolbox: &self.toolbox,
            lemmas,
            split: &self.split,
            so_far,
            enclosures: None,
            list: prove_derived,
        }
    }
}

/// The whole list, for a system that a search has derived from another.
fn prove_derived(site: Site, toolbox: &Toolbox, split: &Split) -> Proposal {
    let lemmas = Lemmas::default();
    let bench = Workbench::new(site);
    let mut context = Context {
        bench: &bench,
        toolbox,
        lemmas: &lemmas,
        split,
        so_far: None,
        enclosures: None,
        list: prove_derived,
    };

    let by_chart = match first_proof(&[Cost::Chart], &context)? {
        Some(proved) if proved.verdict().is_decided() => return Ok(Some(proved)),
        Some(proved) => Answer::Proved(proved),
        None => Answer::Open(obstacle::find(&bench)?),
    };
    context.so_far = Some(&by_chart);
    after_the_chart(&context)
}

/// The part of the list that the chart's equilibria are not enough for.
fn after_the_chart(context: &Context) -> Proposal {
    if context.split.is_brief() {
        return match first_proof(&[Cost::Certificate, Cost::Balance], context)? {
            None if context.split.is_by_cycles() => sphere::single(context),
            proposal => Ok(proposal),
        };
    }

    match first_proof(&[Cost::Certificate, Cost::Balance, Cost::Further], context)? {
        None if context.split.is_by_cycles() => first_proof(&[Cost::Cycles], context),
        proposal => Ok(proposal),
    }
}

fn first_proof(costs: &[Cost], context: &Context) -> Result<Option<Proved>, Interrupted> {
    let costs = match context.bench.site().problem.beyond() {
        Some(_) if costs.contains(&Cost::Certificate) => &[Cost::Beyond],
        Some(_) => &[][..],
        None => costs,
    };

    for entry in THEOREMS.iter().filter(|entry| costs.contains(&entry.cost)) {
        if let Some(proved) = (entry.search)(context)? {
            return Ok(Some(proved));
        }
    }
    Ok(None)
}

/// A quick way to the chart's verdict at many points. It carries the equilibria over from nearby
/// parameters, in place of solving for them. The list and the checker are the same.
#[derive(Debug)]
pub(crate) struct QuickProver {
    prover: Prover,
    carrier: enclosed::Carrier,
}

impl QuickProver {
    /// `None` unless the system's chart has its full number of simple equilibria.
    pub(crate) fn new(
        system: &System,
        axes: &[Axis],
        split: Split,
        budget: &Budget,
    ) -> Result<Option<Self>, Interrupted> {
        let prover = Prover::for_points(Problem::of(system, budget)?, split);
        let carrier = enclosed::Carrier::new(&prover.problem, axes, budget)?;
        Ok(carrier.map(|carrier| Self { prover, carrier }))
    }

    /// What the chart proves, if enclosures are enough to show it.
    pub(crate) fn prove_by_chart(
        &self,
        point: &[Rational],
        budget: &Budget,
    ) -> Result<Option<Proved>, Interrupted> {
        let Some(centres) = self.carrier.carry_to(point) else {
            return Ok(None);
        };

        let bench = self.prover.workbench(point, budget);
        let lemmas = Lemmas::default();
        let context = Context {
            enclosures: Some(&centres),
            ..self.prover.context(&bench, &lemmas, None)
        };
        first_proof(&[Cost::Chart], &context)
    }

    /// The rest of the list, for what the chart left undecided.
    pub(crate) fn prove_further(
        &self,
        point: &[Rational],
        by_chart: Answer,
        budget: &Budget,
    ) -> Result<Answer, Interrupted> {
        self.prover
            .prove_further(point, by_chart, &Lemmas::default(), budget)
    }
}
