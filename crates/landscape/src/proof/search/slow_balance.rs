//! Looks for a balance along a slow manifold.
//!
//! Multiplying the slow equations by a new state of positive weight lets them reach the order of the
//! fast ones. The Newton polytope of that system then lists the weights, as it does for any balance.

use blowup_compactify::{StateIndex, System, balance_weights_within};
use blowup_poly::{Budget, Integer, Interrupted, Polynomial, integer_gcd};
use num_traits::{ToPrimitive, Zero};

use super::balance::{Ansatz, try_ansatz};
use super::context::{Context, Proposal};
use super::units::Units;
use crate::proof::check::{Narrowed, TwoScales};
use crate::proof::evidence::{Evidence, Narrowing, SlowBalance};

/// A plane needs no such search, and a larger system has too many charts.
const STATES: std::ops::RangeInclusive<usize> = 3..=5;
/// So many systems are solved for one set of weights, and in all.
const EFFORT_PER_CHART: usize = 24;
const EFFORT: usize = 1200;

/// Weights, and the states that are fast in them.
#[derive(Debug, PartialEq)]
pub(super) struct SlowChart {
    weights: Vec<i64>,
    fast: Vec<StateIndex>,
}

pub(crate) fn along_slow_manifolds(context: &Context) -> Proposal {
    let site = context.site();
    let system = site.system();
    if !context.may_have_a_direction()
        || !STATES.contains(&system.dimension())
        || !system.constraints().is_empty()
    {
        return Ok(None);
    }

    let units = Units::natural(site);
    let mut total = EFFORT;
    let charts = &context.toolbox.slow_charts;
    for chart in charts.get_or_make(|| slow_charts(system, site.budget))? {
        let Some(scales) = TwoScales::new(system, &chart.weights, &chart.fast) else {
            continue;
        };
        let sizes = units.of_balance(&chart.weights, scales.order);

        let claim = |balance| {
            let fast = chart.fast.clone();
            context.propose(Evidence::SlowBalance(SlowBalance { fast, balance }))
        };

        let allowance = EFFORT_PER_CHART.min(total);
        let mut effort = allowance;
        for narrowing in narrowings(system, chart, &scales) {
            let general =
                Narrowed::new(system, &narrowing).equations(scales.residuals.clone(), &[]);
            let ansatz = Ansatz::new(site, &general, narrowing, &sizes);
            if let Some(proved) = try_ansatz(site, &ansatz, &claim, &mut effort)? {
                return Ok(Some(proved));
            }
        }
        total -= allowance - effort;
    }
    Ok(None)
}

/// Each choice of states that are zero, among those that can stay so.
fn narrowings(system: &System, chart: &SlowChart, scales: &TwoScales) -> Vec<Narrowing> {
    let may_vanish = |&state: &usize| {
        let on_the_face = scales.residuals[state].with_zeros(|v| v == state);
        system.domain()[state].is_none() && on_the_face.is_zero()
    };
    let optional: Vec<usize> = (0..system.dimension()).filter(may_vanish).collect();

    let mut narrowings = Vec::new();
    for choice in 0..1usize << optional.len() {
        let is_zero = |state: usize| {
            let place = optional.iter().position(|&other| other == state);
            place.is_some_and(|place| choice >> place & 1 == 1)
        };
        let mut numbers = 0..;
        let unknowns: Vec<Option<usize>> = (0..system.dimension())
            .map(|state| if is_zero(state) { None } else { numbers.next() })
            .collect();

        let mut states = unknowns.iter().zip(&chart.weights);
        if states.any(|(unknown, &weight)| unknown.is_some() && weight > 0) {
            narrowings.push(Narrowing {
                weights: chart.weights.clone(),
                unknowns,
                slices: Vec::new(),
            });
        }
    }
    narrowings
}

fn slow_charts(system: &System, budget: &Budget) -> Result<Vec<SlowChart>, Interrupted> {
    let count = system.dimension();
    let mut choices: Vec<Vec<usize>> = (0..count).map(|state| vec![state]).collect();
    for second in 0..count {
        choices.extend((0..second).map(|first| vec![first, second]));
    }

    let mut charts = Vec::new();
    for fast in choices {
        for mut weights in balance_weights_within(&slowed(system, &fast), budget)? {
            weights.pop();
            let Some(weights) = in_lowest_terms(&weights) else {
                continue;
            };

            let fast: Vec<StateIndex> = fast.iter().copied().map(StateIndex::new).collect();
            let is_usable = TwoScales::new(system, &weights, &fast)
                .is_some_and(|scales| scales.residuals.iter().all(|p| system.is_exact(p)));
            let chart = SlowChart { weights, fast };
            if is_usable && !charts.contains(&chart) {
                charts.push(chart);
            }
        }
    }
    Ok(charts)
}

/// The system with one more state, which is constant, and multiplies the slow equations.
fn slowed(system: &System, fast: &[usize]) -> System {
    let count = system.dimension();

    let mut field = Vec::with_capacity(count + 1);
    for (state, equation) in system.field().iter().enumerate() {
        let equation = equation.rename(|v| if v < count { v } else { v + 1 });
        if fast.contains(&state) {
            field.push(equation);
        } else {
            field.push(equation * Polynomial::variable(count));
        }
    }
    field.push(Polynomial::zero());
    system.with_states(field, vec![None; count + 1])
}

fn in_lowest_terms(weights: &[i64]) -> Option<Vec<i64>> {
    let mut common = Integer::zero();
    for &weight in weights {
        common = integer_gcd(&common, &weight.into());
    }
    let common = common.to_i64().filter(|&common| common > 0)?;
    Some(weights.iter().map(|weight| weight / common).collect())
}
