//! The checker: evidence in; a verdict and its conditions out.
//!
//! This folder is all that a sceptic must read to believe a verdict at a point. It calls the
//! polynomial arithmetic, elimination and the charts, and no search. A [`Proved`] can be made nowhere
//! else, and every decided verdict is read off one.

mod beyond;
mod bezout;
mod census;
mod conclusion;
mod coupled;
mod derived;
mod dominant_balance;
mod enclosed_balance;
mod envelope;
mod faces;
mod failure;
mod feed;
mod floquet;
mod growth_certificate;
mod index;
mod invasion_graph;
mod krawczyk;
mod lifted;
mod linear_growth;
mod lotka_volterra;
pub(crate) mod minors;
mod no_approach;
mod oracle;
mod periodic_orbit;
mod planar;
mod positivity;
mod problem;
mod puiseux;
mod regularity;
mod residues;
mod slow_balance;
pub(crate) mod sphere;
mod stability;
mod stable_manifold;
mod strata;
mod subsystem;
mod survey;
mod tie;
mod turning;
mod workbench;
mod young;

use std::sync::Arc;

use blowup_poly::Interrupted;

use crate::boundary::Condition;
use crate::proof::evidence::Evidence;
use crate::verdict::Verdict;
pub(crate) use beyond::Beyond;
pub(crate) use derived::{compact_chart, composed, in_coordinates};
pub(crate) use dominant_balance::Narrowed;
pub(crate) use enclosed_balance::block_equations;
pub(crate) use envelope::{Envelope, bounded_by_domain, never_vanish, signs_in_domain};
pub(crate) use failure::Failure;
use failure::require;
pub(crate) use floquet::{MAX_SPIRAL_ROOTS, has_spiral_boundary};
pub(crate) use growth_certificate::{check_step, gap_of_means, growth_function};
pub(crate) use lifted::{Lift, on_faces};
pub(crate) use periodic_orbit::at_unit_size;
pub(crate) use problem::{Guarantee, Problem, Scope, Site};
pub(crate) use puiseux::{Plane, Stop};
pub(crate) use residues::{affine, angular_form};
pub(crate) use slow_balance::TwoScales;
pub(crate) use stability::hurwitz_matrix;
pub(crate) use strata::{Stratum, is_tractable};
pub(crate) use subsystem::{closed_pair, on_plane, others_stay_inside};
pub(crate) use survey::{Survey, Surveyed};
pub(crate) use tie::logarithmic_rate;
pub(crate) use turning::{Drift, MAX_POWER, Turning};
pub(crate) use workbench::{Workbench, is_cycle};
pub(crate) use young::{Absorber, absolute, definite_sign};

/// A verdict that the checker has accepted, with its evidence.
#[derive(Clone, Debug)]
pub(crate) struct Proved {
    verdict: Verdict,
    /// Shared, since a large landscape copies thousands of answers.
    evidence: Arc<Evidence>,
    conditions: Vec<Condition>,
}

impl Proved {
    pub(crate) fn verdict(&self) -> Verdict {
        self.verdict
    }

    pub(crate) fn evidence(&self) -> &Evidence {
        &self.evidence
    }

    /// The polynomials in the parameters that must not vanish between the point and any other that
    /// the verdict is to hold at. A proof for one point has none.
    pub(crate) fn conditions(&self) -> &[Condition] {
        &self.conditions
    }
}

/// Checks evidence by its theorem.
pub(crate) fn check(bench: &Workbench, evidence: Evidence) -> Result<Proved, Failure> {
    let site = bench.site();
    site.budget.check()?;
    require(
        evidence
            .chart_weights()
            .is_none_or(|weights| weights == site.chart().weights()),
        "the weights are those of the chart",
    )?;

    require(
        site.problem.beyond().is_none() || evidence.goes_beyond_polynomials(),
        "the rates are polynomial, and the domain asks only for signs",
    )?;

    let conclusion = match &evidence {
        Evidence::Envelope(steps) => envelope::check(site, steps),
        Evidence::LiftedBalance(balance) => lifted::check_balance(site, balance),
        Evidence::OnFaces(faces) => lifted::check_faces(site, faces),
        Evidence::LinearGrowth(_) => linear_growth::check(site),
        Evidence::StableManifold(direction) => {
            stable_manifold::check(bench, &direction.equilibrium)
        }
        Evidence::Sink(direction) => stable_manifold::check_sink(bench, &direction.equilibrium),
        Evidence::Saddles(saddles) => stable_manifold::check_saddles(bench, saddles),
        Evidence::NoApproach(census) => no_approach::check(bench, census),
        Evidence::Planar(census) => planar::check(bench, census),
        Evidence::LotkaVolterra(census) => lotka_volterra::check(bench, census),
        Evidence::InvasionGraph(census) => invasion_graph::check(bench, census),
        Evidence::Index(census) => index::check(bench, census),
        Evidence::Floquet(cycle) => floquet::check(bench, cycle),
        Evidence::Puiseux(branches) => puiseux::check(bench, branches),
        Evidence::ReturnMap(map) => turning::check(bench, map),
        Evidence::SlowBalance(balance) => slow_balance::check(site, balance),
        Evidence::Coordinates(change) => derived::check_coordinates(site, change),
        Evidence::InvariantPlane(plane) => subsystem::check_plane(site, plane),
        Evidence::Driver(pair) => subsystem::check_driver(site, pair),
        Evidence::Cascade(cascade) => subsystem::check_cascade(site, cascade),
        Evidence::DominantBalance(balance) => dominant_balance::check(site, balance),
        Evidence::EnclosedBalance(balance) => enclosed_balance::check(site, balance),
        Evidence::GrowthCertificate(steps) => growth_certificate::check(site, steps),
        Evidence::Sphere(proof) => sphere::check(bench, proof),
        Evidence::PeriodicOrbit(proof) => periodic_orbit::check(site, proof),
    }?;

    debug_assert!(site.is_region() || conclusion.conditions.is_empty());
    debug_assert!(
        conclusion
            .conditions
            .iter()
            .all(|c| c.polynomial.variable_bound() <= site.point.len())
    );
    Ok(Proved {
        verdict: conclusion.verdict,
        evidence: Arc::new(evidence),
        conditions: conclusion.conditions,
    })
}

/// The outcome of a check, for a search that just goes on after a rejection.
pub(crate) fn accepted<T>(outcome: Result<T, Failure>) -> Result<Option<T>, Interrupted> {
    match outcome {
        Ok(value) => Ok(Some(value)),
        Err(Failure::Rejected(_)) => Ok(None),
        Err(Failure::Interrupted(cause)) => Err(cause),
    }
}
