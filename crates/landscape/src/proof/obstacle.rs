//! Says why the main chart proves nothing at a point.

use blowup_compactify::{Chart, StateIndex};
use blowup_poly::{Interrupted, Sign};

use super::answer::{Cause, Obstacle, Open, Unresolved};
use super::check::{
    Guarantee, Plane, Stop, Survey, Turning, Workbench, accepted, has_spiral_boundary, is_cycle,
};
use super::search::chart::describe;
use super::search::return_map::weights_of_cycle;

pub(super) fn find(bench: &Workbench) -> Result<Open, Interrupted> {
    let site = bench.site();
    if site.problem.beyond().is_some() {
        return Ok(Obstacle::Beyond.into());
    }
    if let Some(symbol) = site.problem.symbol_in(site.chart()) {
        return Ok(Open {
            missing: Some(symbol),
            ..Obstacle::Symbol.into()
        });
    }

    let Some(survey) = bench.survey()? else {
        let idle_axes = idle_axes(site.chart());
        return Ok(Obstacle::TooLarge { idle_axes }.into());
    };

    let is_binding = site.scope.keeps(Guarantee::Equilibria);
    if is_binding && is_cycle(survey) {
        if has_spiral_boundary(survey)? {
            return Ok(Obstacle::ZeroExponent.into());
        }
        return Ok(Obstacle::SpiralBoundaryUnknown.into());
    }

    let all = survey.equilibria();
    let unresolved = Unresolved {
        cause: cause(bench, survey),
        weights: site.chart().weights().to_vec(),
        equilibria: all.iter().map(describe).collect(),
        approachable: (0..all.len())
            .filter(|&i| all[i].may_be_approached())
            .collect(),
    };

    let mut conditions = Vec::new();
    if is_binding {
        conditions.extend(accepted(survey.entry_conditions())?.into_iter().flatten());
    }
    Ok(Open {
        obstacle: Obstacle::Equilibria(unresolved),
        conditions,
        missing: all.iter().find_map(|surveyed| surveyed.missing()),
    })
}

/// In a plane, the branches tell better than the chart what is open once all searches have failed.
pub(super) fn in_the_plane(bench: &Workbench, open: Open) -> Result<Open, Interrupted> {
    let site = bench.site();
    let Some(ledger) = bench.branches()? else {
        return Ok(open);
    };
    if !site.system().constraints().is_empty() {
        return Ok(open);
    }

    let obstacle = match ledger.gap {
        Some(Stop::Symbol(symbol)) => {
            return Ok(Open {
                missing: open.missing.or(Some(symbol)),
                ..open
            });
        }
        Some(Stop::TooLarge) => Obstacle::LongBranch,
        Some(_) => Obstacle::ConditionsMayFail,
        None => turning(bench)?,
    };
    Ok(Open { obstacle, ..open })
}

/// What is open if no branch takes a finite time, and nothing keeps orbits from turning.
fn turning(bench: &Workbench) -> Result<Obstacle, Interrupted> {
    let site = bench.site();
    let Some(weights) = Plane::of(site)?.and_then(|plane| weights_of_cycle(&plane.system)) else {
        return Ok(Obstacle::Loop);
    };
    let Some(turning) = accepted(Turning::new(site, &weights))? else {
        return Ok(Obstacle::Loop);
    };

    if site.is_region() && accepted(turning.exponent(bench))?.is_none() {
        return Ok(Obstacle::SpiralBoundaryUnknown);
    }
    Ok(Obstacle::ZeroExponent)
}

fn cause(bench: &Workbench, survey: &Survey) -> Cause {
    if let Some(states) = survey.continuum() {
        return Cause::Continuum(states.iter().copied().map(StateIndex::new).collect());
    }

    let approachable = survey.equilibria().iter().filter(|e| e.may_be_approached());
    let rates: Vec<Sign> = approachable
        .map(|e| e.equilibrium().radial_sign())
        .collect();
    if rates.is_empty() {
        return Cause::DegenerateEverywhere;
    }
    if rates.iter().all(|&sign| sign == Sign::Zero) {
        return Cause::ZeroRate;
    }
    if bench.site().scope.keeps(Guarantee::Equilibria) {
        Cause::UnsettledFace
    } else {
        Cause::DegenerateEverywhere
    }
}

/// The coordinate axes on which the leading part vanishes.
fn idle_axes(chart: &Chart) -> Vec<StateIndex> {
    let mut idle = vec![true; chart.dimension()];
    for monomial in chart.leading_part().iter().flat_map(|f| f.monomials()) {
        if let [power] = monomial.retain(|v| v < chart.dimension()).powers() {
            idle[power.variable()] = false;
        }
    }
    (0..idle.len())
        .filter(|&i| idle[i])
        .map(StateIndex::new)
        .collect()
}
