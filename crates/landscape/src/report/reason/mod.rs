//! Evidence in words: one paragraph for each theorem. The digits are rounded, and prove nothing.

mod balance;
mod branches;
mod certificate;
mod chart;
mod derived;
mod obstacle;
mod orbit;
mod rates;
mod return_map;
mod sighting;
mod sphere;

use std::sync::LazyLock;

use crate::classification::Classification;
use crate::landscape::region::{Gap, Ground, Region, WallPiece};
use crate::proof::answer::{Answer, Finding};
use crate::proof::evidence::Evidence;
use crate::verdict::Reason;

/// So many other cases of a region's proof are named.
const LISTED_CASES: usize = 8;

impl Classification {
    /// Why the verdict holds.
    pub fn reason(&self) -> &Reason {
        reason(&self.finding)
    }
}

impl Region {
    /// The theorem behind the verdict, with the facts at the sample.
    pub fn reason(&self) -> &Reason {
        of_ground(&self.ground)
    }
}

impl WallPiece {
    /// The theorem behind the verdict, with the facts at some point of the piece or beside it.
    pub fn reason(&self) -> &Reason {
        of_ground(&self.ground)
    }
}

fn of_ground(ground: &Ground) -> &Reason {
    match ground {
        Ground::Found(finding) => reason(finding),
        Ground::Untried(gap) => of_gap(*gap),
        Ground::Saved { reason, .. } => reason,
    }
}

fn of_gap(gap: Gap) -> &'static Reason {
    static NO_MODEL: LazyLock<Reason> =
        LazyLock::new(|| Reason::new("The model does not hold here."));
    static NO_GRAPH: LazyLock<Reason> = LazyLock::new(|| {
        Reason::new("The model cannot be restricted to this boundary by solving for a parameter.")
    });
    static IRRATIONAL: LazyLock<Reason> = LazyLock::new(|| {
        Reason::new("The point is irrational, and no proof extends to it from either side.")
    });
    static TOO_LARGE: LazyLock<Reason> =
        LazyLock::new(|| Reason::new("The model is too large on this boundary."));

    match gap {
        Gap::NoModel => &NO_MODEL,
        Gap::NoGraph => &NO_GRAPH,
        Gap::Irrational => &IRRATIONAL,
        Gap::TooLarge => &TOO_LARGE,
    }
}

/// Regions are equal if they say the same, whether or not they were read from a file.
impl PartialEq for Region {
    fn eq(&self, other: &Self) -> bool {
        self.sample == other.sample
            && self.verdict() == other.verdict()
            && self.reason() == other.reason()
            && self.euler_characteristic == other.euler_characteristic
    }
}

fn reason(finding: &Finding) -> &Reason {
    finding.reason.get_or_init(|| {
        let mut reason = of_answer(finding);

        reason.facts.extend(branches::beside_another_proof(finding));
        reason.facts.extend(rates::limits_of_the_claim(finding));

        let mut summaries = vec![reason.summary.clone()];
        for case in &finding.cases {
            let summary = of_answer(case).summary;
            if summaries.len() <= LISTED_CASES && !summaries.contains(&summary) {
                reason
                    .facts
                    .push(format!("in another part of the region: {summary}"));
                summaries.push(summary);
            }
        }
        reason
    })
}

fn of_answer(finding: &Finding) -> Reason {
    let evidence = match &finding.answer {
        Answer::Proved(proved) => proved.evidence(),
        Answer::Open(open) => return obstacle::describe(finding, &open.obstacle),
        Answer::Outside => {
            return Reason::new(
                "A parameter does not have the sign that the model's domain gives it.",
            );
        }
    };

    of_evidence(finding, evidence)
}

/// The reason for evidence about a finding's system. The finding's own answer is not looked at.
fn of_evidence(finding: &Finding, evidence: &Evidence) -> Reason {
    let mut reason = match evidence {
        Evidence::LinearGrowth(weights) => chart::linear_growth(finding, weights),
        Evidence::StableManifold(direction) => chart::stable_manifold(finding, direction),
        Evidence::Sink(direction) => chart::sink(finding, direction),
        Evidence::Saddles(saddles) => chart::saddles(finding, saddles),
        Evidence::NoApproach(census) => chart::no_approach(finding, census),
        Evidence::Planar(census) => chart::planar(finding, census),
        Evidence::LotkaVolterra(census) => chart::lotka_volterra(finding, census),
        Evidence::InvasionGraph(census) => chart::invasion_graph(finding, census),
        Evidence::Index(census) => chart::index(finding, census),
        Evidence::Floquet(cycle) => chart::floquet(finding, cycle),
        Evidence::Puiseux(all) => branches::describe(finding, all),
        Evidence::ReturnMap(map) => return_map::describe(finding, map),
        Evidence::SlowBalance(slow) => balance::slow(finding, slow),
        Evidence::Coordinates(change) => derived::coordinates(finding, change),
        Evidence::InvariantPlane(plane) => derived::plane(finding, plane),
        Evidence::Envelope(steps) => rates::envelope(finding, steps),
        Evidence::LiftedBalance(lifted) => balance::lifted(finding, lifted),
        Evidence::OnFaces(on) => derived::on_faces(finding, on),
        Evidence::Driver(pair) => derived::driver(finding, pair),
        Evidence::Cascade(cascade) => derived::cascade(finding, cascade),
        Evidence::DominantBalance(exact) => balance::exact(finding, exact),
        Evidence::EnclosedBalance(enclosed) => balance::enclosed(finding, enclosed),
        Evidence::GrowthCertificate(steps) => certificate::cascade(finding, steps),
        Evidence::Sphere(proof) => sphere::describe(finding, proof),
        Evidence::PeriodicOrbit(proof) => orbit::describe(finding, proof),
    };
    reason.theorem = evidence.theorem();
    reason
}
