//! The chart in which one state, the *pivot*, measures the radius.
//!
//! Put `x_i = w_i ρ^α_i`, where `ρ` is 1 now and `w_p` is constant. With `σ` the sign of the pivot,
//!
//! ```text
//! dw_i / d ln ρ = V_i / m,   V_i = σ (α_p w_p f̃_i − α_i w_i f̃_p),   m = σ f̃_p,
//! d ln ρ / dt = ρ^k m / (α_p |w_p|).
//! ```
//!
//! A term of lower order has a factor `ρ^−δ` in `f̃`. While `m > 0`, that lies between 0 and 1.

use blowup_poly::{Interval, Monomial, Polynomial, Sign};

use super::traps::{Position, Trapped};
use crate::validated::field::{Term, enclose_monomial, terms_of};
use crate::validated::units::Scaled;

/// What a state is to the chart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Pivot,
    /// It is not followed, and the states that are do not depend on it.
    Ignored,
    /// Its `V` has only terms of lower order, so it converges.
    Drifting,
    Active,
}

/// The polynomials of a chart, without the factor `σ`.
pub(super) struct Directional {
    pivot: usize,
    pivot_weight: i64,
    order: i64,
    pub(super) roles: Vec<Role>,
    /// Those of `V`, and in the pivot's row those of `m`.
    pub(super) terms: Vec<Term>,
    /// The power `δ` of each term.
    deficits: Vec<i64>,
}

/// A term, in units.
struct LocalTerm<'a> {
    monomial: &'a Monomial,
    /// For a term of lower order, all the values that it takes further out.
    coefficient: Interval,
    deficit: i64,
}

/// A chart at a position, in some units.
pub(super) struct Local<'a> {
    pub(super) chart: &'a Directional,
    /// The sign of the pivot.
    pub(super) side: Sign,
    /// Holds `w` now.
    pub(super) start: Vec<Interval>,
    rows: Vec<Vec<LocalTerm<'a>>>,
    time_unit: i64,
}

/// The states on which one depends, however indirectly, with itself.
fn sources(equations: &[Polynomial], state: usize) -> Vec<bool> {
    let mut is_source = vec![false; equations.len()];
    let mut pending = vec![state];
    while let Some(state) = pending.pop() {
        if state < equations.len() && !std::mem::replace(&mut is_source[state], true) {
            pending.extend(equations[state].variables());
        }
    }
    is_source
}

impl Directional {
    /// The charts of positive order for a pivot of positive weight. One has all states, and so says
    /// the most. Another has only those on which the pivot depends, if they are fewer.
    pub(super) fn with_pivot(
        equations: &[Polynomial],
        constants: &[Interval],
        weights: &[i64],
        pivot: usize,
    ) -> Vec<Self> {
        let mut choices = vec![vec![true; equations.len()], sources(equations, pivot)];
        choices.dedup();
        let chart =
            |is_tracked: &Vec<bool>| Self::new(equations, constants, weights, pivot, is_tracked);
        choices.iter().filter_map(chart).collect()
    }

    /// The states that are tracked must depend on no others.
    fn new(
        equations: &[Polynomial],
        constants: &[Interval],
        weights: &[i64],
        pivot: usize,
        is_tracked: &[bool],
    ) -> Option<Self> {
        let n = equations.len();
        let excess = |i: usize| {
            let monomials = equations[i].monomials();
            monomials.map(move |m| m.weighted_degree(weights) - weights[i])
        };
        let order = (0..n).filter(|&i| is_tracked[i]).flat_map(excess).max();
        let order = order.filter(|&order| order > 0)?;

        let ray = |i: usize| Polynomial::from(weights[i]) * Polynomial::variable(i);
        let row = |i: usize| match is_tracked[i] {
            false => Polynomial::zero(),
            true if i == pivot => equations[i].clone(),
            true => ray(pivot) * &equations[i] - ray(i) * &equations[pivot],
        };
        let rows: Vec<Polynomial> = (0..n).map(row).collect();
        let terms = terms_of(&rows, n, constants);

        let deficit = |term: &Term| {
            let own = if term.row == pivot {
                0
            } else {
                weights[term.row]
            };
            order + weights[pivot] + own - term.monomial.weighted_degree(weights)
        };
        let deficits: Vec<i64> = terms.iter().map(deficit).collect();
        debug_assert!(deficits.iter().all(|&deficit| deficit >= 0));

        let mut roles: Vec<Role> = (is_tracked.iter())
            .map(|&is| if is { Role::Drifting } else { Role::Ignored })
            .collect();
        for (term, _) in terms.iter().zip(&deficits).filter(|(_, d)| **d == 0) {
            roles[term.row] = Role::Active;
        }
        roles[pivot] = Role::Pivot;

        Some(Self {
            pivot,
            pivot_weight: weights[pivot],
            order,
            roles,
            terms,
            deficits,
        })
    }

    /// The states that have a role.
    pub(super) fn states(&self, role: Role) -> Vec<usize> {
        (0..self.roles.len())
            .filter(|&i| self.roles[i] == role)
            .collect()
    }

    /// About how many products of numbers the traps in this chart take.
    pub(super) fn cost(&self) -> usize {
        400 * self.terms.len() + 40 * self.roles.len().pow(3)
    }

    /// The chart at a position, with the unit of each state raised by its `headroom` in bits.
    pub(super) fn at(&self, position: &Position, headroom: &[i64]) -> Option<Local<'_>> {
        let n = self.roles.len();
        let side = position.hull[self.pivot].sign()?;
        let units: Vec<i64> = (0..n)
            .map(|i| position.units.states[i] + headroom[i])
            .collect();

        let mut rows: Vec<Vec<LocalTerm>> = (0..n).map(|_| Vec::new()).collect();
        for (term, &deficit) in self.terms.iter().zip(&self.deficits) {
            let own = if term.row == self.pivot {
                0
            } else {
                units[term.row]
            };
            let unit = units[self.pivot] + own - position.units.time;
            let coefficient = match deficit {
                0 => term.coefficient_in(&units, unit),
                _ => term.faded().coefficient_in(&units, unit),
            };
            rows[term.row].push(LocalTerm {
                monomial: &term.monomial,
                coefficient: if side == Sign::Negative {
                    -coefficient
                } else {
                    coefficient
                },
                deficit,
            });
        }

        Some(Local {
            chart: self,
            side,
            start: (0..n)
                .map(|i| position.hull[i].times_power_of_two(-headroom[i]))
                .collect(),
            rows,
            time_unit: position.units.time,
        })
    }
}

impl Local<'_> {
    fn sum(&self, row: usize, w: &[Interval], counts: impl Fn(i64) -> bool) -> Interval {
        let terms = self.rows[row].iter().filter(|term| counts(term.deficit));
        terms
            .map(|term| term.coefficient * enclose_monomial(term.monomial, w))
            .sum()
    }

    /// `V` on a box, for all `ρ ≥ 1`.
    pub(super) fn speed(&self, state: usize, w: &[Interval]) -> Interval {
        self.sum(state, w, |_| true)
    }

    /// The part of `V` that does not fade.
    pub(super) fn leading(&self, state: usize, w: &[Interval]) -> Interval {
        self.sum(state, w, |deficit| deficit == 0)
    }

    /// The rest.
    pub(super) fn lower(&self, state: usize, w: &[Interval]) -> Interval {
        self.sum(state, w, |deficit| deficit > 0)
    }

    /// The derivative of the leading part of `V` by one coordinate.
    pub(super) fn slope(&self, state: usize, by: usize, w: &[Interval]) -> Interval {
        let variable = Monomial::power(by, 1);
        let slope = |term: &LocalTerm| {
            let lowered = term.monomial.over(&variable)?;
            let multiple = Interval::from(f64::from(term.monomial.exponent(by)));
            Some(term.coefficient * multiple * enclose_monomial(&lowered, w))
        };
        let leading = self.rows[state].iter().filter(|term| term.deficit == 0);
        leading.filter_map(slope).sum()
    }

    /// `m` on a box, if it is positive there.
    pub(super) fn push(&self, w: &[Interval]) -> Option<Interval> {
        Some(self.speed(self.chart.pivot, w)).filter(|m| m.low() > 0.0)
    }

    /// All that a drifting state can reach while `w` stays in a box on which `m` is `push`. With the
    /// least deficit `δ`, its speed has the factor `ρ^−δ`, whose integral over `ln ρ` is `1/δ`.
    pub(super) fn drift(&self, state: usize, w: &[Interval], push: Interval) -> Interval {
        let least = self.rows[state].iter().map(|term| term.deficit).min();
        let least = Interval::from(least.unwrap_or(1) as f64);
        let whole = self.speed(state, w) / (Interval::from(push.low()) * least);
        self.start[state] + Interval::spanning(whole, Interval::default())
    }

    /// What follows if `w` stays in a box on which `m` is `push`. The time left is the integral of
    /// `ρ^−k α_p |w_p| / m` over `ln ρ`. A state that is ignored may end the solution sooner.
    pub(super) fn conclude(&self, w: &[Interval], push: Interval) -> Trapped {
        let chart = self.chart;
        let size = w[chart.pivot] * (self.side.unit() as f64).into();
        let scale = size * (chart.pivot_weight as f64).into() / (chart.order as f64).into();

        let mut time = Interval::spanning(scale / push.high().into(), scale / push.low().into());
        if chart.roles.contains(&Role::Ignored) {
            time = Interval::spanning(time, Interval::default());
        }

        let sign = |i: usize| w[i].sign().filter(|_| chart.roles[i] != Role::Ignored);
        Trapped {
            time_left: Scaled {
                mantissa: time,
                exponent: self.time_unit,
            },
            signs: (0..w.len()).map(sign).collect(),
        }
    }
}
