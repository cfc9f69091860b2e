//! Looks for certificates on the sphere at infinity: averaging, Dulac functions and trapping sets.
//!
//! Each inequality is linear in its function. So the function is fitted in floating point at many
//! points of the sphere, and rounded. Where the checker doubts it, more points join the fit.

mod atlas;
mod basis;
mod fences;
mod fit;
mod flood;
mod flow;
mod least_norm;
mod probe;
mod scales;
mod sides;
mod trail;

use blowup_compactify::{Chart, System};
use blowup_poly::{Polynomial, Rational};
use num_traits::{One, Signed, Zero};

use super::ansatz::allowance::{Allowance, Stop, unless_spent};
use super::context::{Context, Proposal};
use crate::proof::check::sphere::{Field, MAX_FREE_STATES, MAX_STATES, has_logarithm, is_fixed};
use crate::proof::evidence::{Evidence, Extent, Frame, SphereCertificate, SphereProof};
pub(crate) use atlas::Atlas;
pub(crate) use fences::Fence;
pub(crate) use flood::{Flood, GreyRegion};
use probe::{LOW_DEGREE, Probe, attempts};
pub(super) use scales::scaling_of;

/// The operations that the search at one point may take.
const ALLOWANCE: usize = 1_500_000_000;
/// No basis there has more functions.
const MAX_FUNCTIONS: usize = 210;
/// The box around a lone point reaches this many times less far than the point's size.
const NEARBY: i64 = 1 << 24;

/// A certificate for the leading part at the point, if that speaks for the whole scope.
pub(crate) fn single(context: &Context) -> Proposal {
    let site = context.site();
    if site.is_region() && !is_fixed(site)
        || site.problem.symbol_in(site.chart()).is_some()
        || !is_worth_trying(site.system(), site.chart())
    {
        return Ok(None);
    }

    let point = if is_fixed(site) { &[] } else { site.point };
    let key = (point.to_vec(), context.may_have_a_direction());
    let known = &context.toolbox.sphere_certificates;
    match known.try_get(key, |_| unless_spent(search(context)))? {
        Some(certificate) => context.propose(Evidence::Sphere(SphereProof {
            weights: site.chart().weights().to_vec(),
            extent: Extent::Single(certificate),
        })),
        None => Ok(None),
    }
}

/// A certificate for a small box around the point, whose sides are the proof's conditions.
pub(crate) fn nearby(context: &Context) -> Proposal {
    let site = context.site();
    if !site.is_region() {
        return Ok(None);
    }

    let radius = |value: &Rational| {
        let size = Some(value.abs()).filter(|size| !size.is_zero());
        size.unwrap_or_else(Rational::one) / Rational::from_integer(NEARBY.into())
    };
    let frame = Frame {
        centres: site.point.to_vec(),
        radii: site.point.iter().map(radius).collect(),
        scaling: None,
    };
    let Some(mut atlas) = Atlas::in_frame(site.problem, &frame, ALLOWANCE, site.budget) else {
        return Ok(None);
    };

    let mut walls = Vec::new();
    for (parameter, (centre, radius)) in frame.centres.iter().zip(&frame.radii).enumerate() {
        let sides = [centre - radius, centre + radius];
        walls.extend(sides.map(|side| Polynomial::variable(parameter) - Polynomial::from(side)));
    }
    let region = GreyRegion {
        sample: site.point,
        walls: &walls,
        is_unapproachable: !context.may_have_a_direction(),
    };

    match atlas
        .flood(&region, 1.0)?
        .and_then(|flood| atlas.evidence(flood))
    {
        Some(evidence) => context.propose(evidence),
        None => Ok(None),
    }
}

/// A leading part that vanishes on an axis has the rate zero there. Only a logarithm could make up
/// for that.
fn is_worth_trying(system: &System, chart: &Chart) -> bool {
    let states = system.dimension();
    let free = system.domain().iter().filter(|side| side.is_none()).count();

    (2..=MAX_STATES).contains(&states)
        && free <= MAX_FREE_STATES
        && chart.order() > 0
        && (chart.covers_axes() || (0..states).any(|state| has_logarithm(system, state)))
}

fn search(context: &Context) -> Result<Option<SphereCertificate>, Stop> {
    let site = context.site();
    let field = Field::at(site)?;
    if !field.admits(1) {
        return Ok(None);
    }

    let work = &mut Allowance::new(ALLOWANCE, site.budget);
    let mut probe = Probe::new(site.system(), field, MAX_FUNCTIONS, work)?;

    let mut attempts = attempts(site.system(), !context.may_have_a_direction());
    if context.split.is_brief() {
        attempts.retain(|attempt| attempt.degree <= LOW_DEGREE);
    }
    for (done, &attempt) in attempts.iter().enumerate() {
        context.split.report(done, attempts.len());
        if let Some(found) = probe.find(attempt, 0, work)? {
            return Ok(Some(found.certificate));
        }
    }
    Ok(None)
}
