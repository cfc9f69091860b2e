//! `periodic-orbit`: a cycle at infinity on which the radius grows proves blow-up.
//!
//! The validated integrator of `blowup-compactify` proves the orbit. This adds the domain and the parameters.

use blowup_compactify::validated::{OrbitError, prove_periodic_orbit};
use blowup_compactify::{Chart, System};
use blowup_poly::{Polynomial, Rational, Sign};

use super::conclusion::Conclusion;
use super::dominant_balance::chart_with;
use super::failure::{Failure, require};
use super::problem::Site;
use super::sphere::{is_scaling, parameters_of};
use crate::boundary::{Condition, Kind};
use crate::proof::evidence::OrbitProof;
use crate::verdict::Verdict;

pub(super) fn check(site: Site, proof: &OrbitProof) -> Result<Conclusion, Failure> {
    let chart = chart_with(site.system(), &proof.weights)?;
    require(chart.order() > 0, "the order is positive")?;
    require(chart.constraints().is_empty(), "there is no constraint")?;
    require(
        site.problem.symbol_in(&chart).is_none(),
        "the leading part has exact coefficients",
    )?;

    let parameters = parameters_of(&chart);
    let mut conditions = Vec::new();
    let chart = if let Some(exponents) = &proof.scaling {
        require(
            site.is_region() && parameters.len() == 1 && is_scaling(&chart, exponents),
            "the leading part has one parameter, whose size only changes the units",
        )?;
        require(
            Sign::of(&site.point[parameters[0]]) != Sign::Zero,
            "that parameter is not zero",
        )?;
        let parameter = Polynomial::variable(parameters[0]);
        conditions.push(Condition::new(&parameter, 0, Kind::Balance));
        at_unit_size(&chart, site.point)
    } else {
        require(
            !site.is_region() || parameters.is_empty(),
            "the leading part is the same on the whole region",
        )?;
        chart.at(site.point)
    };

    let orbit = prove_periodic_orbit(&chart, &proof.orbit, site.budget).map_err(failure)?;
    require(
        keeps_the_signs(site.system(), orbit.signs()),
        "the orbit lies inside the domain, or inside a closed face that the system keeps",
    )?;
    Ok(Conclusion {
        verdict: Verdict::SpiralBlowUp,
        conditions,
    })
}

/// The chart where each parameter is replaced by its sign.
pub(crate) fn at_unit_size(chart: &Chart, point: &[Rational]) -> Chart {
    let unit = |value: &Rational| Rational::from_integer(Sign::of(value).unit().into());
    chart.at(&point.iter().map(unit).collect::<Vec<_>>())
}

fn keeps_the_signs(system: &System, signs: &[Option<Sign>]) -> bool {
    let zeros = (0..signs.len()).filter(|&state| signs[state] == Some(Sign::Zero));
    let held_at_zero = system.staying_at_zero(zeros.collect());

    system.domain().iter().enumerate().all(|(state, side)| {
        side.is_none_or(|side| {
            signs[state] == Some(side.sign()) || !side.is_strict() && held_at_zero.contains(&state)
        })
    })
}

fn failure(error: OrbitError) -> Failure {
    match error {
        OrbitError::Interrupted(cause) => cause.into(),
        OrbitError::Data => Failure::Rejected("the legs of the orbit are well formed, and few"),
        OrbitError::Integration => Failure::Rejected("the flow along each leg can be enclosed"),
        OrbitError::Trivial => Failure::Rejected("the orbit turns, and some state grows along it"),
        _ => Failure::Rejected("Krawczyk's test finds a periodic orbit near the legs"),
    }
}
