//! A witness along a periodic orbit at infinity, with three or more states.
//!
//! The point `w` of such an orbit, moved out to `x_i = w_i / y^α_i`, blows up after about `y^k / k`.

use blowup_compactify::validated::{ApproximateOrbit, find_periodic_orbits, prove_periodic_orbit};
use blowup_compactify::{Approach, Chart, Outcome, ScaledField, System, balance_weights_within};
use blowup_poly::{Budget, Interrupted, Sign};

use super::shooting::unscaled;
use super::{RateKind, Witness, follow, is_in_domain};

/// A cycle that attracts is started where the terms of lower order are this small.
const NEARBY: f64 = 1e-3;
/// Any other is started where they are lost in the error of the orbit, so that the start is on the
/// stable manifold to that accuracy.
const NEGLIGIBLE: f64 = 1e-12;
/// The error of the time is then given as this multiple of them, for each unit of the order.
const CAUTION: f64 = 10.0;

/// A periodic orbit in one chart.
struct Cycle<'a> {
    system: &'a System,
    chart: &'a Chart,
    orbit: &'a ApproximateOrbit,
    rate_kinds: Vec<RateKind>,
}

/// A witness along the first cycle that has one, in the usual chart or in that of a balance.
pub(super) fn witness(system: &System, budget: &Budget) -> Result<Option<Witness>, Interrupted> {
    let usual = Chart::for_system_within(system, budget)?;
    if let Some(witness) = in_chart(system, &usual, budget)? {
        return Ok(Some(witness));
    }

    for weights in balance_weights_within(system, budget)? {
        let chart = Chart::try_new(system, &weights).map_err(Interrupted::Input)?;
        if chart != usual
            && let Some(witness) = in_chart(system, &chart, budget)?
        {
            return Ok(Some(witness));
        }
    }
    Ok(None)
}

/// A cycle that attracts is preferred.
fn in_chart(
    system: &System,
    chart: &Chart,
    budget: &Budget,
) -> Result<Option<Witness>, Interrupted> {
    let mut saddle = None;
    for orbit in &find_periodic_orbits(chart, budget)? {
        let Some(cycle) = Cycle::new(system, chart, orbit, budget) else {
            budget.check()?;
            continue;
        };
        if let Some(witness) = cycle.attracted(budget)? {
            return Ok(Some(witness));
        }
        saddle = saddle.or_else(|| cycle.on_stable_manifold());
    }
    Ok(saddle)
}

impl<'a> Cycle<'a> {
    /// `None` unless the orbit is proved, and the solutions that tend to it end in the domain.
    fn new(
        system: &'a System,
        chart: &'a Chart,
        orbit: &'a ApproximateOrbit,
        budget: &Budget,
    ) -> Option<Self> {
        let proved = prove_periodic_orbit(chart, orbit, budget).ok()?;
        let signs = proved.signs();
        let vanishing = (0..signs.len()).filter(|&i| signs[i] == Some(Sign::Zero));
        let pinned = system.staying_at_zero(vanishing.collect());

        let mut rate_kinds = Vec::with_capacity(signs.len());
        for (state, condition) in system.domain().iter().enumerate() {
            let (kind, sign) = match signs[state] {
                Some(Sign::Zero) if pinned.contains(&state) => (RateKind::Zero, signs[state]),
                Some(Sign::Zero) => (RateKind::UpperBound, None),
                sign => (RateKind::Exact, sign),
            };
            if condition.is_some_and(|c| !sign.is_some_and(|sign| c.admits(sign))) {
                return None;
            }
            rate_kinds.push(kind);
        }

        Some(Self {
            system,
            chart,
            orbit,
            rate_kinds,
        })
    }

    /// A witness that a simulation sees tend to a cycle, at about the time that this one predicts.
    fn attracted(&self, budget: &Budget) -> Result<Option<Witness>, Interrupted> {
        let Some(guess) = self.start_where(NEARBY) else {
            return Ok(None);
        };
        let Some(run) = follow(self.system, &guess.initial, 2.0 * guess.time, budget)? else {
            return Ok(None);
        };
        let Outcome::BlowUp {
            time,
            error,
            approach: Approach::Cycle(_),
        } = run.outcome
        else {
            return Ok(None);
        };

        // A simulation does not disturb a state that is zero, so it says nothing of those.
        let attracting = !self.rate_kinds.contains(&RateKind::Zero);
        let stays = (run.trajectory.iter()).all(|at| is_in_domain(self.system, &at.state));
        Ok((stays && 2.0 * time > guess.time).then_some(Witness {
            time,
            error,
            attracting,
            generic: attracting,
            ..guess
        }))
    }

    fn on_stable_manifold(&self) -> Option<Witness> {
        self.start_where(NEGLIGIBLE)
    }

    /// The orbit's first point, moved out until the terms of lower order are within `tolerance`.
    fn start_where(&self, tolerance: f64) -> Option<Witness> {
        let field = ScaledField::try_new(self.system, self.chart)?;
        let mut scales = (0..1000).map(|halvings| 0.5f64.powi(halvings));
        let y = scales.find(|&y| self.is_quiet(&field, y, tolerance))?;

        let weights = self.chart.weights();
        let order = self.chart.order() as f64;
        let initial = unscaled(&self.orbit.legs[0].start, weights, y);
        let time = y.powf(order) / order;

        let fits_doubles = time.is_normal() && initial.iter().all(|x| x.is_finite());
        let rate = |(&weight, &kind): (&i64, &RateKind)| match kind {
            RateKind::Zero => 0.0,
            _ => weight as f64 / order,
        };
        (fits_doubles && is_in_domain(self.system, &initial)).then(|| Witness {
            initial,
            time,
            error: CAUTION * order * tolerance * time,
            proved: None,
            direction: None,
            rates: weights.iter().zip(&self.rate_kinds).map(rate).collect(),
            rate_kinds: self.rate_kinds.clone(),
            attracting: false,
            generic: false,
            assumed: Vec::new(),
        })
    }

    /// Whether the terms of lower order are within this fraction of each state's amplitude.
    fn is_quiet(&self, field: &ScaledField, y: f64, tolerance: f64) -> bool {
        let n = self.system.dimension();
        let points = || self.orbit.legs.iter().map(|leg| &leg.start);
        let amplitude = |i: usize| points().map(|w| w[i].abs()).fold(0.0, f64::max);

        let (mut whole, mut leading) = (vec![0.0; n], vec![0.0; n]);
        points().all(|w| {
            field.evaluate(w, y, &mut whole);
            field.evaluate(w, 0.0, &mut leading);
            let is_small = |i: usize| (whole[i] - leading[i]).abs() <= tolerance * amplitude(i);
            (0..n).all(|i| amplitude(i) == 0.0 || is_small(i))
        })
    }
}

#[cfg(test)]
mod tests {
    use blowup_compactify::Model;

    use super::*;

    /// On the cone `x² + y² = z²` the solution turns, and `z' = z³` blows up after `1 / (2 z²)`. The
    /// cone attracts if `b > 0`.
    fn cone(b: i32) -> Witness {
        let text = format!(
            "x' = x*(z^2 + ({b})*(z^2 - x^2 - y^2)) - 5*y*z^2 + 1 \n\
             y' = y*(z^2 + ({b})*(z^2 - x^2 - y^2)) + 5*x*z^2 \n\
             z' = z^3 \n domain z > 0"
        );
        let model: Model = text.parse().unwrap();
        witness(model.system(), &Budget::unlimited())
            .unwrap()
            .unwrap()
    }

    #[test]
    fn a_cycle_has_a_witness_whether_it_attracts_or_not() {
        for b in [1, -1] {
            let witness = cone(b);
            let [x, y, z] = witness.initial[..] else {
                panic!("there are three states");
            };
            assert_eq!(witness.attracting, b > 0);
            assert_eq!(witness.rates, [0.5; 3]);
            assert!((x.hypot(y) / z - 1.0).abs() < 1e-9);
            assert!((witness.time - 0.5 / (z * z)).abs() <= witness.error);
            assert!(witness.error < 1e-9 * witness.time);
        }
    }
}
