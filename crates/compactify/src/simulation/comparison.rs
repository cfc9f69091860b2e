//! Blow-up that the signs of the terms force, in no chart: a quantity with `v' ≥ c·v^p` and `p > 1`
//! from now on. It bounds the time that is left, however degenerate or wild infinity is.

use blowup_poly::{Monomial, Polynomial};

use super::equations::{Row, terms};
use super::wide::Wide;
use crate::System;

/// A term drives a state's growth only if it is at least this fraction of the largest that does.
const STRONG: f64 = 1e-6;
/// Trial powers are improved so often, and so many of the slowest states are left out in turn.
const IMPROVEMENTS: usize = 60;
const OMISSIONS: usize = 16;
/// A drive must outgrow its state by this power, where the largest power is 1.
const LEAST_EXCESS: f64 = 1e-6;

/// A bound on the time that the solution through `state` has left.
pub(super) fn time_left(system: &System, rows: &[Row], state: &[Wide]) -> Option<Wide> {
    let growing = Growing::find(rows, state);
    let together = growing.time_left(growing.trial_powers());
    let alone = (0..rows.len()).filter_map(|own| growing.time_left_alone(own));
    alone
        .chain(together)
        .chain(by_norm(system, state))
        .reduce(Wide::min)
}

/// A term in growing states alone that pushes its own state outwards.
struct Drive<'a> {
    monomial: &'a Monomial,
    /// The term over the state, at present.
    rate: Wide,
}

/// The states that grow in size from now on, each at least half as fast as any of its drives says.
struct Growing<'a> {
    /// For each state that grows, its strong drives.
    drives: Vec<Option<Vec<Drive<'a>>>>,
}

impl<'a> Growing<'a> {
    /// The largest set of states of which each grows as long as all do.
    fn find(rows: &'a [Row], state: &[Wide]) -> Self {
        let mut grows: Vec<bool> = state.iter().map(|x| !x.is_zero()).collect();
        loop {
            let drives_of = |own: usize| Self::drives(rows, state, &grows, own);
            let drives: Vec<_> = (0..rows.len()).map(drives_of).collect();
            let still_grows: Vec<bool> = drives.iter().map(Option::is_some).collect();
            if still_grows == grows {
                return Self { drives };
            }
            grows = still_grows;
        }
    }

    /// Each term must push outwards for ever, or be outweighed by a drive that is a multiple of it.
    fn drives(
        rows: &'a [Row],
        state: &[Wide],
        grows: &[bool],
        own: usize,
    ) -> Option<Vec<Drive<'a>>> {
        if !grows[own] {
            return None;
        }

        let mut drives = Vec::new();
        let mut brakes = Vec::new();
        for term in &rows[own].terms {
            let monomial = &term.monomial;
            let rate = term.value(state) / state[own];
            let mut others = monomial
                .powers()
                .iter()
                .filter(|p| !grows[p.variable()])
                .peekable();

            if others.peek().is_some() {
                let keeps_sign =
                    others.all(|p| p.exponent() % 2 == 0 || rows[p.variable()].keeps_sign());
                if !keeps_sign || !rate.is_positive() {
                    return None;
                }
            } else if rate.is_positive() {
                drives.push(Drive { monomial, rate });
            } else {
                brakes.push(Drive { monomial, rate });
            }
        }

        let mut braking = 0.0;
        for brake in brakes {
            let multiples = drives
                .iter()
                .filter(|drive| brake.monomial.divides(drive.monomial));
            let strongest = multiples.map(|drive| drive.rate).reduce(Wide::max)?;
            braking -= (brake.rate / strongest).to_f64();
        }

        let strongest = drives
            .iter()
            .map(|drive| drive.rate)
            .fold(Wide::ZERO, Wide::max);
        drives.retain(|drive| drive.rate > strongest * STRONG);
        (braking < 0.5).then_some(drives)
    }

    /// Suppose each state `i` has a drive of weighted degree `γ_i + κ` or more, or `γ_i = 0`. Then
    /// the least `s` among the `(x_i / x_i(now))^(1/γ_i)` obeys `s' ≥ c·s^(1 + κ)`, and blows up.
    fn time_left(&self, mut powers: Vec<f64>) -> Option<Wide> {
        let mut best: Option<Wide> = None;
        for _ in 0..OMISSIONS {
            self.drop_the_undriven(&mut powers);
            let supported = || (0..powers.len()).filter(|&i| powers[i] > 0.0);
            let excesses = supported().map(|i| self.degree(i, &powers) - powers[i]);
            let Some(excess) = excesses.reduce(f64::min) else {
                break;
            };

            let time_scale = |i: usize| {
                let rate = self
                    .highest(i, &powers)
                    .map_or(Wide::ZERO, |drive| drive.rate);
                Wide::from(2.0 * powers[i]) / rate
            };
            let slowest =
                supported().max_by(|&a, &b| time_scale(a).ln().total_cmp(&time_scale(b).ln()))?;
            let bound = time_scale(slowest) * (1.0 / excess);
            best = Some(best.map_or(bound, |best| best.min(bound)));
            powers[slowest] = 0.0;
        }
        best
    }

    /// The bound from a state that drives itself.
    fn time_left_alone(&self, own: usize) -> Option<Wide> {
        let mut powers = vec![0.0; self.drives.len()];
        powers[own] = 1.0;
        self.time_left(powers)
    }

    /// Powers `γ` by the power method, under which drives outgrow their states if any can.
    fn trial_powers(&self) -> Vec<f64> {
        let mut powers: Vec<f64> = self.drives.iter().map(|d| f64::from(d.is_some())).collect();
        for _ in 0..IMPROVEMENTS {
            let improved = (0..powers.len()).map(|i| powers[i] + self.degree(i, &powers));
            let improved: Vec<f64> = improved.collect();
            let largest = improved.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
            powers = improved.iter().map(|power| power / largest).collect();
        }
        powers
    }

    fn drop_the_undriven(&self, powers: &mut [f64]) {
        let is_undriven = |i: usize, powers: &[f64]| {
            powers[i] > 0.0 && self.degree(i, powers) < powers[i] + LEAST_EXCESS
        };
        while let Some(state) = (0..powers.len()).find(|&i| is_undriven(i, powers)) {
            powers[state] = 0.0;
        }
    }

    /// A state's drive of the highest weighted degree.
    fn highest(&self, state: usize, powers: &[f64]) -> Option<&Drive<'a>> {
        let drives = self.drives[state].iter().flatten();
        drives.max_by(|a, b| a.degree(powers).total_cmp(&b.degree(powers)))
    }

    fn degree(&self, state: usize, powers: &[f64]) -> f64 {
        self.highest(state, powers)
            .map_or(0.0, |drive| drive.degree(powers))
    }
}

impl Drive<'_> {
    fn degree(&self, powers: &[f64]) -> f64 {
        let factors = self.monomial.powers().iter();
        factors
            .map(|p| powers[p.variable()] * f64::from(p.exponent()))
            .sum()
    }
}

/// The terms of highest degree in the derivative of `|x|²` must be positive definite, by the
/// inequality of the arithmetic and geometric means, and outweigh the others.
fn by_norm(system: &System, state: &[Wide]) -> Option<Wide> {
    let moving: Vec<usize> = (0..state.len())
        .filter(|&i| !state[i].is_zero() || !system.field()[i].is_zero())
        .collect();
    let square: Polynomial = moving.iter().map(|&i| Polynomial::variable(i).pow(2)).sum();
    let derivative = system.derivative(&square);
    let degree = derivative.degree();
    if degree < 4 || degree % 2 == 1 {
        return None;
    }

    // From now on the largest coordinate is at least the present root mean square.
    let norm: Wide = state.iter().map(|x| x.pow(2)).sum();
    let least = Wide::exp(0.5 * (norm.ln() - (moving.len() as f64).ln()));

    let mut margins = vec![Wide::ZERO; state.len()];
    let mut against = Wide::ZERO;
    for term in terms(&derivative) {
        let factors = term.monomial.powers();
        let is_square = factors.iter().all(|factor| factor.exponent() % 2 == 0);
        let deficit = degree - term.monomial.degree();
        if is_square && term.coefficient.is_positive() {
            if let ([factor], 0) = (factors, deficit) {
                margins[factor.variable()] = margins[factor.variable()] + term.coefficient;
            }
        } else if deficit > 0 {
            against = against + term.coefficient.abs() / least.pow(deficit);
        } else {
            for factor in factors {
                let share = f64::from(factor.exponent()) / f64::from(degree);
                let margin = &mut margins[factor.variable()];
                *margin = *margin - term.coefficient.abs() * share;
            }
        }
    }

    // A margin that only rounding has left is none.
    let scale = margins.iter().map(|x| x.abs()).fold(Wide::ZERO, Wide::max);
    let margin = moving.iter().map(|&i| margins[i]).reduce(Wide::min)? - against;
    let least_speed = margin * least.pow(degree);
    let is_outweighed = against.max(scale * 1e-9) < margin;
    is_outweighed.then(|| norm / (least_speed * f64::from(degree / 2 - 1)))
}
