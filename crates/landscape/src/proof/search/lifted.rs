//! Looks for proofs in the polynomial systems that a model beyond them is lifted to.

use blowup_compactify::{Chart, StateIndex, System, balance_weights_within};
use blowup_poly::{Budget, Interrupted, Monomial, Polynomial, Sign};
use num_traits::Zero;

use super::balance;
use super::context::{Context, Derived, Proposal};
use super::plane::{Outlook, outlook};
use crate::proof::check::{Beyond, Lift, Problem, Site, on_faces};
use crate::proof::evidence::{Evidence, FaceCoordinate, LiftedBalance, OnFaces};

/// With more switches, only the cases in which all have one sign are tried.
const MAX_SWITCHES: usize = 4;
/// No larger lift is searched.
const MAX_LIFTED_STATES: usize = 40;
const MAX_TERMS: usize = 2000;
/// Denominators are cleared, to show the weights at which their own terms tie, up to so many terms.
const MAX_CLEARED_TERMS: usize = 400;

pub(crate) fn balances(context: &Context) -> Proposal {
    let site = context.site();
    let Some(beyond) = site.problem.beyond() else {
        return Ok(None);
    };
    let size: usize = site
        .system()
        .field()
        .iter()
        .map(Polynomial::term_count)
        .sum();
    let is_affordable =
        site.system().dimension() + beyond.terms().len() <= MAX_LIFTED_STATES && size <= MAX_TERMS;
    if !is_affordable || outlook(context.bench)? == Outlook::NoDirection {
        return Ok(None);
    }

    for sides in cases(beyond) {
        let Some(lift) = Lift::new(site, beyond, &sides)? else {
            continue;
        };
        let charts = charts(site, &lift)?;
        let problem = Problem::with_equal_weights(lift.system);

        let claim = |balance| {
            let sides = sides.clone();
            context.propose(Evidence::LiftedBalance(LiftedBalance { sides, balance }))
        };
        if let Some(proved) = balance::among(site.of(&problem), &charts, &claim)? {
            return Ok(Some(proved));
        }
    }
    Ok(None)
}

/// The choices of a side for each switch.
fn cases(beyond: &Beyond) -> Vec<Vec<Sign>> {
    let switches = beyond
        .terms()
        .iter()
        .filter(|term| term.switch().is_some())
        .count();
    if switches > MAX_SWITCHES {
        return vec![
            vec![Sign::Positive; switches],
            vec![Sign::Negative; switches],
        ];
    }

    let side = |choice: usize, place: usize| match choice >> place & 1 {
        0 => Sign::Positive,
        _ => Sign::Negative,
    };
    let case = |choice: usize| (0..switches).map(|place| side(choice, place)).collect();
    (0..1 << switches).map(case).collect()
}

/// Charts of the lift. Each reciprocal has the opposite of its denominator's weight.
fn charts(site: Site, lift: &Lift) -> Result<Vec<Chart>, Interrupted> {
    let guide = without_reciprocals(site, lift, site.budget)?;

    let mut charts = Vec::new();
    for mut weights in balance_weights_within(&guide, site.budget)? {
        site.budget.check()?;
        for denominator in &lift.denominators {
            let weight = |m: &Monomial| m.retain(|v| v < weights.len()).weighted_degree(&weights);
            weights.push(-denominator.monomials().map(weight).max().unwrap_or(0));
        }
        let chart = Chart::try_new(&lift.system, &weights).ok();
        charts.extend(chart.filter(|chart| chart.order() > 0));
    }
    Ok(charts)
}

/// A polynomial system in the model's states, whose Newton polytope suggests weights.
fn without_reciprocals(site: Site, lift: &Lift, budget: &Budget) -> Result<System, Interrupted> {
    let states = site.system().dimension();
    let mut field = lift.system.field()[..states].to_vec();

    for (place, denominator) in lift.denominators.iter().enumerate().rev() {
        let variable = states + place;
        let power = field
            .iter()
            .map(|p| p.degree_in(variable))
            .max()
            .unwrap_or(0);
        let size: usize = field.iter().map(Polynomial::term_count).sum();
        let is_small = size * denominator.term_count().saturating_pow(power).min(size + 1)
            <= MAX_CLEARED_TERMS;
        let factor = if is_small {
            denominator.clone()
        } else {
            Polynomial::one()
        };

        for rate in &mut field {
            let mut coefficients = rate.coefficients_in(variable);
            coefficients.resize(power as usize + 1, Polynomial::zero());
            *rate = Polynomial::zero();
            for coefficient in coefficients {
                *rate = rate.multiply_within(&factor, budget)? + coefficient;
            }
        }
    }

    let count = lift.denominators.len();
    let field = field
        .iter()
        .map(|p| p.rename(|v| if v < states { v } else { v - count }));
    Ok(site
        .system()
        .with_states(field.collect(), site.system().domain().to_vec()))
}

/// For polynomial rates, the whole list of theorems with faces as coordinates, and then without them.
pub(crate) fn faces(context: &Context) -> Proposal {
    let site = context.site();
    let mut choices = vec![as_coordinates(site)?, Vec::new()];
    choices.dedup();

    for faces in choices {
        if let Some(system) = on_faces(site, &faces)?
            && let Some(inner) = context.prove_derived(&Derived::new(site, &system)?)?
            && let Some(proved) = context.propose(Evidence::OnFaces(OnFaces {
                faces,
                evidence: Box::new(inner.evidence().clone()),
            }))?
        {
            return Ok(Some(proved));
        }
    }
    Ok(None)
}

/// As many inequalities as can be coordinates, in the place of states with no sign where there are any.
fn as_coordinates(site: Site) -> Result<Vec<FaceCoordinate>, Interrupted> {
    let system = site.system();
    let mut faces = Vec::new();

    for (inequality, form) in site.problem.inequalities().into_iter().enumerate() {
        let mut states: Vec<usize> = (0..system.dimension()).collect();
        states.retain(|&state| !form.coefficient(&Monomial::power(state, 1)).is_zero());
        states.sort_by_key(|&state| system.domain()[state].is_some());

        for state in states.into_iter().map(StateIndex::new) {
            faces.push(FaceCoordinate { inequality, state });
            if on_faces(site, &faces)?.is_some() {
                break;
            }
            faces.pop();
        }
    }
    Ok(faces)
}
