//! Proofs for a system that is derived from the model's, and changes of coordinates.

use blowup_compactify::{Chart, System};
use blowup_poly::{Budget, Interrupted, Polynomial};

use super::conclusion::Conclusion;
use super::dominant_balance::chart_with;
use super::failure::{Failure, require};
use super::problem::{Problem, Site};
use super::workbench::Workbench;
use crate::proof::evidence::{Coordinates, Evidence};
use crate::verdict::Verdict;

/// The compact chart that some evidence speaks of. If it speaks of none, any will do.
pub(crate) fn compact_chart(system: &System, evidence: &Evidence) -> Result<Chart, Failure> {
    let equal = vec![1; system.dimension()];
    let weights = evidence.chart_weights().unwrap_or(&equal);
    require(
        weights.iter().all(|&weight| weight > 0),
        "the weights are positive",
    )?;
    chart_with(system, weights)
}

/// Checks evidence for another system with the same parameters.
pub(super) fn check_for(
    site: Site,
    system: System,
    evidence: &Evidence,
) -> Result<Conclusion, Failure> {
    let chart = compact_chart(&system, evidence)?;
    let problem = Problem::new(system, chart);
    let bench = Workbench::new(site.of(&problem));

    let proved = super::check(&bench, evidence.clone())?;
    require(
        matches!(
            proved.verdict,
            Verdict::BlowUp | Verdict::SpiralBlowUp | Verdict::NoBlowUp
        ),
        "the inner proof says only whether some solution blows up",
    )?;
    Ok(Conclusion {
        verdict: proved.verdict,
        conditions: proved.conditions,
    })
}

/// A polynomial with each state replaced by its image. Other variables keep their numbers.
pub(crate) fn composed(
    polynomial: &Polynomial,
    images: &[Polynomial],
    budget: &Budget,
) -> Result<Polynomial, Interrupted> {
    let image = |v: usize| match images.get(v) {
        Some(image) => image.clone(),
        None => Polynomial::variable(v),
    };
    polynomial.compose_within(image, budget)
}

/// The system in the coordinates `new`, of which `old` is the inverse.
pub(crate) fn in_coordinates(
    system: &System,
    new: &[Polynomial],
    old: &[Polynomial],
    budget: &Budget,
) -> Result<System, Interrupted> {
    let mut field = Vec::with_capacity(new.len());
    for coordinate in new {
        field.push(composed(&system.derivative(coordinate), old, budget)?);
    }
    Ok(system.with_states(field, system.domain().to_vec()))
}

/// A polynomial map with a polynomial inverse takes bounded sets, and only those, to bounded sets.
pub(super) fn check_coordinates(site: Site, change: &Coordinates) -> Result<Conclusion, Failure> {
    let Coordinates { new, old, evidence } = change;
    let system = site.system();
    let states = system.dimension();
    require(system.constraints().is_empty(), "there is no constraint")?;
    require(
        new.len() == states
            && old.len() == states
            && new.iter().chain(old).all(|p| p.variable_bound() <= states),
        "the change has one polynomial in the states for each state",
    )?;

    for state in 0..states {
        let itself = Polynomial::variable(state);
        require(
            composed(&new[state], old, site.budget)? == itself
                && composed(&old[state], new, site.budget)? == itself,
            "the two maps are inverse to each other",
        )?;
        require(
            system.domain()[state].is_none() || new[state] == itself,
            "each state with a sign condition stays a coordinate",
        )?;
    }

    check_for(
        site,
        in_coordinates(system, new, old, site.budget)?,
        evidence,
    )
}
