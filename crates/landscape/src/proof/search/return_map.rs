//! Looks for the first term of the return map that matters, where the infinity of a plane is one cycle.

use blowup_compactify::{StateIndex, System};
use blowup_poly::{Integer, Interrupted, Monomial, Polynomial, Rational, Sign, integer_gcd};
use num_traits::ToPrimitive;

use super::context::{Context, Proposal};
use super::linear::express;
use super::units::Units;
use crate::proof::check::{Drift, MAX_POWER, Plane, Site, Turning, accepted};
use crate::proof::evidence::{Correction, Evidence, ReturnMap, Turn};

/// The most monomials of one term of a correction, and the most if the leading part holds parameters.
const MAX_MONOMIALS: usize = 160;
const MAX_PARAMETRIC_MONOMIALS: usize = 24;

/// The only weights in which the leading part can have no equilibrium at infinity. It must hold a pure
/// power of the other state in each equation.
pub(crate) fn weights_of_cycle(system: &System) -> Option<Vec<i64>> {
    if system.dimension() != 2 {
        return None;
    }
    let pure_degree = |state: usize| {
        let on_the_axis = system.field()[state].with_zeros(|v| v == state);
        (!on_the_axis.is_zero()).then(|| Integer::from(on_the_axis.degree_in(1 - state)) + 1)
    };

    let degrees: [Integer; 2] = [pure_degree(0)?, pure_degree(1)?];
    let common = integer_gcd(&degrees[0], &degrees[1]);
    degrees
        .iter()
        .map(|degree| (degree / &common).to_i64())
        .collect()
}

pub(crate) fn return_map(context: &Context) -> Proposal {
    let site = context.site();
    let Some(weights) = Plane::of(site)?.and_then(|plane| weights_of_cycle(&plane.system)) else {
        return Ok(None);
    };
    let Some(mut turning) = accepted(Turning::new(site, &weights))? else {
        return Ok(None);
    };
    let propose = |turn: Turn| {
        let weights = weights.clone();
        context.propose(Evidence::ReturnMap(ReturnMap { weights, turn }))
    };

    for state in [0, 1].map(StateIndex::new) {
        if turning.is_reversed_by(state, turning.lag + 1) {
            return propose(Turn::Reversible(state));
        }
    }
    match accepted(turning.exponent(context.bench))? {
        None => return Ok(None),
        Some(Sign::Zero) => {}
        Some(_) => return propose(Turn::Exponent),
    }

    let correction = best_correction(site, &mut turning)?;
    if let Some(proved) = propose(Turn::Corrected(correction.clone()))? {
        return Ok(Some(proved));
    }

    let ten = Rational::from_integer(10.into());
    let exponents = Units::natural(site).exponents();
    let units = exponents
        .iter()
        .map(|&exponent| ten.pow(exponent))
        .collect();
    propose(Turn::Enclosed { correction, units })
}

/// Cancels the leading form of the drift for as long as a rational function can. At the end it leaves
/// even monomials, whose sign is easy to see.
fn best_correction(site: Site, turning: &mut Turning) -> Result<Correction, Interrupted> {
    let mut correction = Correction {
        numerator: Polynomial::zero(),
        scale: Polynomial::one(),
        power: 0,
    };

    while let Some(drift) = accepted(turning.drift(&correction))? {
        let Some(order) = turning
            .order_of(&drift)
            .filter(|&order| order > turning.lag + 1)
        else {
            break;
        };
        let Some(step) = next_term(site, turning, &correction, order)? else {
            break;
        };
        correction = step.correction;
        if step.leaves_a_rest {
            break;
        }
    }
    Ok(correction)
}

struct Step {
    correction: Correction,
    leaves_a_rest: bool,
}

/// Solves the linear equation for the term that cancels a drift of this order.
fn next_term(
    site: Site,
    turning: &mut Turning,
    known: &Correction,
    order: i64,
) -> Result<Option<Step>, Interrupted> {
    // The term of index j has a pole of order up to j at each complex zero of T.
    let index = turning.chart.order() - order;
    let Some(power) = u32::try_from(index).ok().filter(|&j| j <= MAX_POWER) else {
        return Ok(None);
    };
    let raised = Correction {
        numerator: &known.numerator * turning.angular.pow(power.saturating_sub(known.power)),
        power: power.max(known.power),
        scale: known.scale.clone(),
    };
    let Some(drift) = accepted(turning.drift(&raised))? else {
        return Ok(None);
    };

    let weight = drift.base + order;
    let angular_weight = drift.base / i64::from(raised.power + 1);
    let monomials = of_weight(turning, drift.base - angular_weight - index);
    let is_parametric = turning
        .chart
        .leading_part()
        .iter()
        .any(|p| p.variable_bound() > 2);
    if monomials.len() > MAX_MONOMIALS
        || is_parametric && monomials.len() > MAX_PARAMETRIC_MONOMIALS
    {
        return Ok(None);
    }

    let mut columns: Vec<Polynomial> = monomials
        .iter()
        .map(|monomial| effect(turning, monomial, raised.power))
        .collect();
    columns.extend(rests(turning, &drift, raised.power, order));

    let target = -drift.numerator.filter(|m| turning.weight(m) == weight);
    let Some(solution) = express(&target, &columns, 2, site.budget)? else {
        return Ok(None);
    };

    let (of_monomials, of_rests) = solution.coefficients.split_at(monomials.len());
    let term: Polynomial = of_monomials
        .iter()
        .zip(&monomials)
        .map(|(c, m)| c * m)
        .sum();
    Ok(Some(Step {
        correction: Correction {
            numerator: raised.numerator * &solution.denominator + term,
            scale: raised.scale * &solution.denominator,
            power: raised.power,
        },
        leaves_a_rest: of_rests.iter().any(|coefficient| !coefficient.is_zero()),
    }))
}

/// The monomials in the two states of this weight.
fn of_weight(turning: &Turning, weight: i64) -> Vec<Polynomial> {
    let [first, second] = [0, 1].map(|state| turning.chart.weights()[state]);

    let mut monomials = Vec::new();
    for exponent in (0..=weight.div_euclid(first)).filter(|e| (weight - e * first) % second == 0) {
        let other = (weight - exponent * first) / second;
        monomials.push(Monomial::from_exponents([exponent as u32, other as u32]).into());
    }
    monomials
}

/// What a monomial in the numerator of a correction adds to the leading form of the drift.
fn effect(turning: &Turning, monomial: &Polynomial, power: u32) -> Polynomial {
    let leading = turning.chart.leading_part();
    let rate = |p: &Polynomial| p.derivative(0) * &leading[0] + p.derivative(1) * &leading[1];

    let angular = &turning.angular;
    angular * rate(monomial) - monomial * rate(angular) * Polynomial::from(i64::from(power))
}

/// Forms of one sign that may be left of a drift of this order, the plainest first.
fn rests(turning: &Turning, drift: &Drift, power: u32, order: i64) -> Vec<Polynomial> {
    let angular_weight = drift.base / i64::from(power + 1);
    let is_square =
        |p: &Polynomial| p.degree_in(0).is_multiple_of(2) && p.degree_in(1).is_multiple_of(2);

    let mut rests = Vec::new();
    for poles in 0..=1 {
        let factor = turning.angular.pow(power + 1 - poles);
        let squares = of_weight(turning, order + i64::from(poles) * angular_weight);
        rests.extend(squares.into_iter().filter(is_square).map(|m| m * &factor));
    }
    rests
}
