//! Which traps to try, and in which charts. The choice is a guess: each trap proves its own claim.

use std::collections::BTreeMap;

use blowup_poly::{Interrupted, Interval, Sign, simplest_near};
use num_integer::Integer as _;
use num_traits::ToPrimitive;

use super::directional::Directional;
use super::outcome::BlowUpSettings;
use super::reduction::Reduction;
use super::{comparison, cube, ellipsoid, faces, spiral};
use crate::newton_polytope::primitive;
use crate::validated::allowance::Allowance;
use crate::validated::field::Field;
use crate::validated::matrix::midpoints;
use crate::validated::units::{Scaled, Units};
use crate::{Chart, System, balance_weights_within};

/// The Newton polytope is asked for weights of all signs up to so many states.
const MAX_STATES_FOR_BALANCES: usize = 7;
/// So many of its weights are tried.
const MAX_CHARTS: usize = 64;
/// No weight that is tried is greater in size, so that no weighted degree overflows.
const MAX_WEIGHT: u64 = 1 << 20;
/// In each chart, so many states are tried as the one that measures the radius.
const PIVOTS: usize = 2;
/// A measured ratio of growth rates is taken for a fraction with such a denominator, if it is close.
const MAX_DENOMINATOR: i64 = 24;
const CLOSE: f64 = 1e-3;
/// No ratio is taken to be greater in size.
const MAX_RATIO: f64 = 100.0;

/// Where the solution is.
pub(super) struct Position<'a> {
    pub(super) field: &'a Field,
    pub(super) units: &'a Units,
    /// A box that holds it, in the units.
    pub(super) hull: &'a [Interval],
    /// The sign of each state, where that is known. It may be zero instead.
    pub(super) sides: Vec<Option<Sign>>,
}

/// Each solution from a position blows up.
pub(super) struct Trapped {
    /// It does so after this time.
    pub(super) time_left: Scaled,
    /// These states have these signs until then, and are not zero.
    pub(super) signs: Vec<Option<Sign>>,
}

/// The charts that are known.
pub(super) struct Traps<'a> {
    reduction: &'a Reduction,
    constants: &'a [Interval],
    system: System,
    /// The weights that are tried first.
    likely: Vec<Vec<i64>>,
    /// Those from the Newton polytope, once they are needed.
    others: Option<Vec<Vec<i64>>>,
    directional: BTreeMap<(Vec<i64>, usize), Vec<Directional>>,
    /// The units at the first try, against which growth is measured.
    first_units: Option<Units>,
}

/// Takes a result, and says whether that is enough for now.
type Accept<'a> = dyn FnMut(Trapped) -> bool + 'a;

fn is_moderate(weights: &[i64]) -> bool {
    weights.iter().all(|a| a.unsigned_abs() <= MAX_WEIGHT)
}

impl Position<'_> {
    /// The logarithmic derivative of each state, roughly.
    fn growth_rates(&self) -> Vec<f64> {
        let centre = midpoints(self.hull);
        let coefficients = midpoints(&self.field.coefficients(self.units));
        let velocity = self.field.program().velocity(&coefficients, &centre);
        let rate = |i: usize| self.hull[i].sign().map_or(0.0, |_| velocity[i] / centre[i]);
        (0..centre.len()).map(rate).collect()
    }
}

/// Weights in the proportion of the growth rates. A state whose rate is no simple fraction of the
/// greatest is given a little more, so that it vanishes in the chart.
fn measured_weights(rates: &[f64]) -> Option<Vec<i64>> {
    let fastest = rates.iter().copied().fold(0.0, f64::max);
    let mut fractions = Vec::with_capacity(rates.len());
    for rate in rates {
        let ratio = (rate / fastest).clamp(-MAX_RATIO, MAX_RATIO);
        let near = simplest_near(ratio, CLOSE)?;
        fractions.push(match near.denom().to_i64()? {
            denominator @ ..=MAX_DENOMINATOR => [near.numer().to_i64()?, denominator],
            _ => [(8.0 * ratio).ceil() as i64 + 1, 8],
        });
    }

    let common = fractions.iter().fold(1, |lcm: i64, [_, d]| lcm.lcm(d));
    let weights = fractions.iter().map(|[n, d]| n * (common / d));
    Some(primitive(weights.collect())).filter(|weights| is_moderate(weights))
}

impl<'a> Traps<'a> {
    pub(super) fn new(
        whole: &System,
        reduction: &'a Reduction,
        settings: &'a BlowUpSettings,
    ) -> Self {
        let n = reduction.states.len();
        let given = settings.weights.iter().chain(&whole.weights);
        let given = given.filter(|w| w.len() == whole.dimension() && is_moderate(w));
        let reduced = |weights: &Vec<i64>| reduction.states.iter().map(|&i| weights[i]).collect();

        Self {
            reduction,
            constants: &settings.constants,
            system: whole.with_states(reduction.equations.clone(), vec![None; n]),
            likely: given.map(reduced).chain([vec![1; n]]).collect(),
            others: None,
            directional: BTreeMap::new(),
            first_units: None,
        }
    }

    /// Tries traps, the cheap ones first, until `accept` has enough.
    pub(super) fn try_all(
        &mut self,
        position: &Position,
        allowance: &mut Allowance,
        accept: &mut Accept,
    ) -> Result<(), Interrupted> {
        let is_first = self.first_units.is_none();
        let first_units = self
            .first_units
            .get_or_insert_with(|| position.units.clone())
            .clone();

        let rates = position.growth_rates();
        let mut charts = self.likely.clone();
        charts.extend(measured_weights(&rates).filter(|weights| !self.likely.contains(weights)));
        for weights in &charts {
            if self.try_chart(weights, &rates, position, allowance, accept)? {
                return Ok(());
            }
        }
        if comparison::trap(position).is_some_and(&mut *accept) {
            return Ok(());
        }

        // The first failure is common, and no reason for a search.
        let others = if is_first {
            Vec::new()
        } else {
            self.other_weights(allowance)?
        };
        for weights in others {
            if charts.contains(&weights) || allowance.is_spent() {
                continue;
            }
            if self.try_chart(&weights, &rates, position, allowance, accept)? {
                self.likely.insert(0, weights);
                return Ok(());
            }
            charts.push(weights);
        }

        for weights in &charts {
            if cube::trap(position, weights, allowance)?.is_some_and(&mut *accept)
                || spiral::trap(position, weights, &first_units, allowance)?
                    .is_some_and(&mut *accept)
            {
                break;
            }
        }
        Ok(())
    }

    fn other_weights(&mut self, allowance: &Allowance) -> Result<Vec<Vec<i64>>, Interrupted> {
        if let Some(known) = &self.others {
            return Ok(known.clone());
        }

        let budget = allowance.budget();
        let usual = Chart::for_system_within(&self.system, budget)?;
        let mut others = vec![usual.weights().to_vec()];
        if self.system.dimension() <= MAX_STATES_FOR_BALANCES {
            others.extend(balance_weights_within(&self.system, budget)?);
        }
        others.retain(|weights| is_moderate(weights));
        others.truncate(MAX_CHARTS);
        Ok(self.others.insert(others).clone())
    }

    /// Tries the states that grow fastest for their weights as pivots. Returns whether that is enough.
    fn try_chart(
        &mut self,
        weights: &[i64],
        rates: &[f64],
        position: &Position,
        allowance: &mut Allowance,
        accept: &mut Accept,
    ) -> Result<bool, Interrupted> {
        let radial_rate = |&i: &usize| rates[i] / weights[i] as f64;
        let mut pivots: Vec<usize> = (0..weights.len())
            .filter(|&i| weights[i] > 0 && rates[i] > 0.0)
            .collect();
        pivots.sort_by(|a, b| radial_rate(b).total_cmp(&radial_rate(a)));

        for pivot in pivots.into_iter().take(PIVOTS) {
            let equations = &self.reduction.equations;
            let new = || Directional::with_pivot(equations, self.constants, weights, pivot);
            let known = self.directional.entry((weights.to_vec(), pivot));

            for chart in known.or_insert_with(new).iter() {
                allowance.spend(chart.cost())?;
                if faces::trap(chart, position).is_some_and(&mut *accept)
                    || ellipsoid::trap(chart, position).is_some_and(&mut *accept)
                {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}
