//! The discriminants of a chart: where its equilibria at infinity change.

mod constrained;
mod linear_growth;
mod planar;
pub(crate) mod sampled;
mod spiral;
mod strata;

use blowup_poly::{Interrupted, Polynomial, Sign};

use crate::boundary::{Boundaries, Condition, Kind};
use crate::options::Run;
use crate::proof::check::{Guarantee, Problem};
use crate::stage::Stage;

/// A chart's discriminants, and what stays constant between them.
pub(crate) struct Discriminants {
    pub(crate) boundaries: Boundaries,
    pub(crate) guarantee: Guarantee,
}

/// The discriminants in the part of parameter space where the parameters have these signs.
pub(crate) fn discriminants(
    problem: &Problem,
    signs: &[Option<Sign>],
    run: &Run,
) -> Result<Discriminants, Interrupted> {
    run.report(Stage::Discriminants, 0, 0);
    let chart = problem.chart();
    let mut found = Discriminants {
        boundaries: Boundaries::new(signs),
        guarantee: Guarantee::Nothing,
    };
    if problem.symbol_in(chart).is_some() || problem.beyond().is_some() {
        return Ok(found);
    }

    found
        .boundaries
        .insert(&degree(problem, run)?, &run.budget)?;

    let conditions = if chart.dimension() == 2 && chart.constraints().is_empty() {
        planar::conditions(chart, signs.len(), run)?
    } else if chart.order() <= 0 {
        linear_growth::conditions(chart, run)?
    } else {
        strata::conditions(chart, run)?
    };
    let Some(conditions) = conditions else {
        return Ok(found);
    };
    for condition in &conditions {
        found.boundaries.insert(condition, &run.budget)?;
    }

    if chart.constraints().is_empty()
        || constrained::complete(chart, signs.len(), &mut found.boundaries, &run.budget)?
    {
        found.guarantee = if run.options.stability {
            Guarantee::Stability
        } else {
            Guarantee::Equilibria
        };
    }
    Ok(found)
}

/// The common factor of the leading part's coefficients.
fn degree(problem: &Problem, run: &Run) -> Result<Condition, Interrupted> {
    let states = problem.chart().dimension();

    let mut common = Polynomial::zero();
    for component in problem.chart().leading_part() {
        for coefficient in component.split(|v| v < states).values() {
            common = common.gcd_within(coefficient, &run.budget)?;
        }
    }
    Ok(Condition::new(&common, states, Kind::Degree))
}
