//! The discriminants of a chart: where its equilibria at infinity change.

mod constrained;
mod linear_growth;
pub(crate) mod planar;
pub(crate) mod spiral;
pub(crate) mod strata;

use blowup_compactify::{Chart, System};
use blowup_poly::{Interrupted, Polynomial};

use crate::boundary::{Boundaries, Condition};
use crate::options::Run;
use crate::{Kind, Stage};

/// A chart's discriminants, and whether they account for every change of its equilibria.
pub(crate) struct Discriminants {
    pub(crate) boundaries: Boundaries,
    /// If so, the number, signs and multiplicities of the equilibria are constant on each region.
    pub(crate) exhaustive: bool,
}

pub(crate) fn discriminants(
    system: &System,
    chart: &Chart,
    run: &Run,
) -> Result<Discriminants, Interrupted> {
    run.report(Stage::Discriminants, 0, 0);
    let (n, mut boundaries) = (system.dimension(), Boundaries::default());
    if !chart.uses_only(n + system.parameter_count()) {
        return Ok(Discriminants {
            boundaries,
            exhaustive: false,
        });
    }
    let mut coefficients = chart
        .leading_part()
        .iter()
        .flat_map(|f| f.split(|v| v < n).into_values());
    let degree =
        coefficients.try_fold(Polynomial::zero(), |gcd, c| gcd.gcd_within(&c, &run.budget))?;
    let conditions = if n == 2 && chart.constraints().is_empty() {
        planar::conditions(chart, system.parameter_count(), run)?
    } else if chart.order() <= 0 {
        linear_growth::conditions(chart, run)?
    } else {
        strata::conditions(chart, run)?
    };
    for condition in conditions
        .iter()
        .flatten()
        .chain([&Condition::new(&degree, n, Kind::Degree)])
    {
        boundaries.insert(condition, &run.budget)?;
    }
    let exhaustive = conditions.is_some()
        && (chart.constraints().is_empty()
            || constrained::complete(
                chart,
                system.parameter_count(),
                &mut boundaries,
                &run.budget,
            )?);
    Ok(Discriminants {
        boundaries,
        exhaustive,
    })
}
