//! Evidence that can be read off the equilibria of the main chart.

use blowup_poly::{Bracket, Integer, Interrupted, Rational, Sign, from_f64};
use num_traits::Signed;

use super::context::{Context, Proposal};
use super::enclosed;
use crate::proof::check::{Guarantee, Survey, Surveyed};
use crate::proof::evidence::{
    BoundedCoordinate, Census, Cycle, Direction, Equilibria, Equilibrium, Evidence, Saddles,
};

/// An approximate coordinate is within this fraction of its size of the true one, or within the
/// absolute error. Both are ten times what the solver promises.
const RELATIVE_ERROR: f64 = 1e-13;
const ABSOLUTE_ERROR: f64 = 1e-24;

pub(crate) fn linear_growth(context: &Context) -> Proposal {
    context.propose(Evidence::LinearGrowth(weights(context)))
}

pub(crate) fn sink(context: &Context) -> Proposal {
    if !context.split.is_by_stability() {
        return Ok(None);
    }
    first_direction(context, Evidence::Sink)
}

pub(crate) fn saddles(context: &Context) -> Proposal {
    if !context.split.is_by_stability() {
        return Ok(None);
    }
    let Some(survey) = survey(context)? else {
        return Ok(None);
    };
    let Some(&reached) = blowing_up(survey).first() else {
        return Ok(None);
    };

    context.propose(Evidence::Saddles(Saddles {
        census: listed(context, survey),
        reached: describe(reached),
    }))
}

pub(crate) fn stable_manifold(context: &Context) -> Proposal {
    match context.enclosures {
        Some(centres) => enclosed::among(context, centres),
        None => first_direction(context, Evidence::StableManifold),
    }
}

pub(crate) fn floquet(context: &Context) -> Proposal {
    if survey(context)?.is_none() {
        return Ok(None);
    }
    let Some(exponent) = context.bench.floquet_exponent()? else {
        return Ok(None);
    };

    // Wider bounds do not depend on the checker's precision.
    let margin = (&exponent.high - &exponent.low).max(shortest_step(exponent));
    let widened = Bracket {
        low: &exponent.low - &margin,
        high: &exponent.high + &margin,
    };
    let keeps_sign = Sign::of(&widened.low) == Sign::of(&widened.high);
    context.propose(Evidence::Floquet(Cycle {
        weights: weights(context),
        exponent: if keeps_sign {
            widened
        } else {
            exponent.clone()
        },
    }))
}

/// A step that no double shows.
fn shortest_step(bounds: &Bracket) -> Rational {
    bounds.low.abs() / Integer::from(1u64 << 54)
}

pub(crate) fn planar(context: &Context) -> Proposal {
    if context.site().chart().dimension() > 2 {
        return Ok(None);
    }
    with_census(context, Evidence::Planar)
}

pub(crate) fn lotka_volterra(context: &Context) -> Proposal {
    if !context.site().chart().is_lotka_volterra() {
        return Ok(None);
    }
    with_census(context, Evidence::LotkaVolterra)
}

pub(crate) fn invasion_graph(context: &Context) -> Proposal {
    if !context.site().chart().is_lotka_volterra() {
        return Ok(None);
    }
    with_census(context, Evidence::InvasionGraph)
}

pub(crate) fn index(context: &Context) -> Proposal {
    if context.site().chart().dimension() != 3 {
        return Ok(None);
    }
    with_census(context, Evidence::Index)
}

/// A planar cycle of exponent zero is left out: there the solution's direction turns for ever, and
/// "no directional blow-up" would only hide that the question is open.
pub(crate) fn no_approach(context: &Context) -> Proposal {
    if context.site().chart().dimension() <= 2 {
        return Ok(None);
    }
    with_census(context, Evidence::NoApproach)
}

fn weights(context: &Context) -> Vec<i64> {
    context.site().chart().weights().to_vec()
}

/// The exact equilibria, if they are to be used, and speak for the scope.
fn survey<'a>(context: &Context<'a>) -> Result<Option<&'a Survey<'a>>, Interrupted> {
    if context.enclosures.is_some() || !context.site().scope.keeps(Guarantee::Equilibria) {
        return Ok(None);
    }
    context.bench.survey()
}

/// The equilibria that prove blow-up, those with the fewest conditions first.
fn blowing_up<'s>(survey: &'s Survey) -> Vec<&'s Surveyed> {
    let mut found: Vec<&Surveyed> = survey
        .equilibria()
        .iter()
        .filter(|e| e.blows_up())
        .collect();
    found.sort_by_key(|surveyed| surveyed.watched_count());
    found
}

fn first_direction(context: &Context, claim: fn(Direction) -> Evidence) -> Proposal {
    let Some(survey) = survey(context)? else {
        return Ok(None);
    };

    for surveyed in blowing_up(survey) {
        let direction = Direction {
            weights: weights(context),
            equilibrium: describe(surveyed),
        };
        if let Some(proved) = context.propose(claim(direction))? {
            return Ok(Some(proved));
        }
    }
    Ok(None)
}

fn with_census(context: &Context, claim: fn(Census) -> Evidence) -> Proposal {
    if let Some(centres) = context.enclosures {
        return context.propose(claim(Census {
            weights: weights(context),
            equilibria: Equilibria::Enclosed(centres.to_vec()),
        }));
    }

    match survey(context)? {
        Some(survey) if !survey.equilibria().iter().any(Surveyed::may_be_approached) => {
            context.propose(claim(listed(context, survey)))
        }
        _ => Ok(None),
    }
}

fn listed(context: &Context, survey: &Survey) -> Census {
    Census {
        weights: weights(context),
        equilibria: Equilibria::Listed(survey.equilibria().iter().map(describe).collect()),
    }
}

/// An equilibrium by its signs, and by narrow bounds on its coordinates.
pub(crate) fn describe(surveyed: &Surveyed) -> Equilibrium {
    let equilibrium = surveyed.equilibrium();
    let approximation = equilibrium.point().approximation();

    let coordinate = |(&sign, value): (&Sign, f64)| BoundedCoordinate {
        sign,
        bounds: if sign == Sign::Zero {
            None
        } else {
            around(value)
        },
    };
    Equilibrium {
        coordinates: equilibrium
            .signs()
            .iter()
            .zip(approximation)
            .map(coordinate)
            .collect(),
        radial: equilibrium.radial_sign(),
    }
}

fn around(value: f64) -> Option<Bracket> {
    let error = RELATIVE_ERROR * value.abs() + ABSOLUTE_ERROR;
    Some(Bracket {
        low: from_f64(value - error)?,
        high: from_f64(value + error)?,
    })
}
