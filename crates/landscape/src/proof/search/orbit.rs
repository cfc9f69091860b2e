//! Looks for cycles at infinity that carry solutions outwards, in the main chart and in those of balances.

use blowup_compactify::Chart;
use blowup_compactify::validated::find_periodic_orbits;
use blowup_poly::{Interrupted, Polynomial};

use super::context::{Context, Proposal};
use super::sphere::scaling_of;
use crate::proof::check::sphere::parameters_of;
use crate::proof::check::{Proved, at_unit_size};
use crate::proof::evidence::{Evidence, OrbitProof};

/// Larger systems are not searched.
const MAX_STATES: usize = 12;
/// At most so many charts are searched at one point.
const MAX_CHARTS: usize = 4;

/// With two states, the Floquet exponent decides such a cycle.
pub(crate) fn periodic(context: &Context) -> Proposal {
    let system = context.site().system();
    if !(3..=MAX_STATES).contains(&system.dimension()) || !system.constraints().is_empty() {
        return Ok(None);
    }

    let charts = charts(context)?;
    for (done, chart) in charts.iter().enumerate() {
        context.split.report(done, charts.len());
        if let Some(proved) = in_chart(context, chart)? {
            return Ok(Some(proved));
        }
    }
    Ok(None)
}

/// The main chart, and then the balances with the most terms. The cycles of those lie at degenerate
/// equilibria of the main chart, so they matter only if a direction is still open.
fn charts<'a>(context: &Context<'a>) -> Result<Vec<&'a Chart>, Interrupted> {
    let site = context.site();
    let mut charts = Vec::new();
    if context.may_have_a_direction() {
        charts.extend(context.balance_charts()?);
    }

    let terms = |chart: &Chart| -> usize {
        let components = chart.leading_part().iter();
        components.map(Polynomial::term_count).sum()
    };
    charts.retain(|chart| chart.weights() != site.chart().weights());
    charts.sort_by_key(|chart| std::cmp::Reverse(terms(chart)));
    charts.insert(0, site.chart());

    let speaks_for_the_scope = |chart: &Chart| match parameters_of(chart).len() {
        0 => true,
        count => !site.is_region() || count == 1 && scaling_of(chart).is_some(),
    };
    let useful = charts.into_iter().filter(|chart| {
        chart.order() > 0
            && site.problem.symbol_in(chart).is_none()
            && has_feedback(chart)
            && speaks_for_the_scope(chart)
    });
    Ok(useful.take(MAX_CHARTS).collect())
}

/// Whether some state acts on itself through others. Without that nothing oscillates.
fn has_feedback(chart: &Chart) -> bool {
    let depends = |state: usize, other: usize| {
        state != other && chart.leading_part()[state].degree_in(other) > 0
    };

    let mut left: Vec<usize> = (0..chart.dimension()).collect();
    let is_driven = |state: usize, left: &[usize]| left.iter().any(|&other| depends(state, other));
    while let Some(place) = left.iter().position(|&state| !is_driven(state, &left)) {
        left.remove(place);
    }
    !left.is_empty()
}

fn in_chart(context: &Context, chart: &Chart) -> Result<Option<Proved>, Interrupted> {
    let site = context.site();
    let parameters = parameters_of(chart);

    let (fixed, scaling) = if site.is_region() && !parameters.is_empty() {
        (at_unit_size(chart, site.point), scaling_of(chart))
    } else {
        (chart.at(site.point), None)
    };

    let key = (fixed.weights().to_vec(), fixed.leading_part().to_vec());
    let known = &context.toolbox.orbits;
    for orbit in known.try_get(key, |_| find_periodic_orbits(&fixed, site.budget))? {
        let proof = OrbitProof {
            weights: chart.weights().to_vec(),
            orbit,
            scaling: scaling.clone(),
        };
        if let Some(proved) = context.propose(Evidence::PeriodicOrbit(proof))? {
            return Ok(Some(proved));
        }
    }
    Ok(None)
}
