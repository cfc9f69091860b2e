//! The natural units of a system: powers of ten for the states and the time that bring its
//! coefficients closest to 1.
//!
//! No verdict depends on units. But a search that tries a few ratios, or works in floating point,
//! finds the same things in all units only if it measures in these.

use blowup_poly::{Integer, Monomial, Rational};
use nalgebra::{DMatrix, DVector};
use num_traits::{Signed, ToPrimitive};

use crate::proof::check::Site;

/// Larger systems keep their own units.
const MAX_STATES: usize = 300;
/// Linear and constant terms say little about infinity, so they only settle what the others leave.
const LOWER_TERM_WEIGHT: f64 = 1e-3;
/// A scaling that no term settles is left as it is, by a pull this weak.
const RIDGE: f64 = 1e-9;
/// No unit is further from 1 than this power of ten.
const MAX_EXPONENT: f64 = 10_000.0;

/// The decimal logarithms of the units.
#[derive(Clone, Debug)]
pub(super) struct Units {
    states: Vec<f64>,
    time: f64,
}

impl Units {
    /// By least squares on the logarithms of the coefficients at the site's point.
    pub(super) fn natural(site: Site) -> Self {
        let states = site.system().dimension();
        let mut logarithms = DVector::zeros(states + 1);
        if states <= MAX_STATES {
            let (matrix, right) = normal_equations(site);
            if let Some(factors) = matrix.cholesky() {
                logarithms = factors.solve(&right);
            }
        }

        Self {
            time: logarithms[states],
            states: logarithms.as_slice()[..states].to_vec(),
        }
    }

    /// The power of ten of each state's unit.
    pub(super) fn exponents(&self) -> Vec<i32> {
        self.states
            .iter()
            .map(|&logarithm| nearest(logarithm))
            .collect()
    }

    /// The size of each coefficient `z_i` in `x_i ≈ z_i·(T − t)^(−α_i/k)`.
    pub(super) fn of_balance(&self, weights: &[i64], order: i64) -> Vec<Rational> {
        let mut sizes = Vec::with_capacity(self.states.len());
        for (state, &weight) in self.states.iter().zip(weights) {
            let exponent = weight as f64 / order as f64;
            sizes.push(power_of_ten(nearest(state + exponent * self.time)));
        }
        sizes
    }
}

/// The size of a monomial whose states have these powers of ten.
pub(super) fn size_of(monomial: &Monomial, exponents: &[i32]) -> Rational {
    let mut total = 0.0;
    for power in monomial.powers() {
        let own = exponents.get(power.variable()).copied().unwrap_or(0);
        total += f64::from(own) * f64::from(power.exponent());
    }
    power_of_ten(nearest(total))
}

fn nearest(logarithm: f64) -> i32 {
    logarithm.clamp(-MAX_EXPONENT, MAX_EXPONENT).round() as i32
}

fn power_of_ten(exponent: i32) -> Rational {
    Rational::from_integer(10.into()).pow(exponent)
}

/// A term `c·x^e` of `f_i` asks for `log c + ⟨e, s⟩ − s_i + s_time = 0`.
fn normal_equations(site: Site) -> (DMatrix<f64>, DVector<f64>) {
    let states = site.system().dimension();
    let mut matrix = DMatrix::identity(states + 1, states + 1) * RIDGE;
    let mut right = DVector::zeros(states + 1);

    for (state, component) in site.system().field().iter().enumerate() {
        for term in component.specialize(states, site.point).terms() {
            let monomial = term.monomial.retain(|v| v < states);
            let weight = if monomial.degree() > 1 {
                1.0
            } else {
                LOWER_TERM_WEIGHT
            };
            let size = log10(term.coefficient.numer()) - log10(term.coefficient.denom());

            let powers = monomial.powers().iter();
            let mut row: Vec<_> = powers
                .map(|p| (p.variable(), f64::from(p.exponent())))
                .collect();
            row.extend([(state, -1.0), (states, 1.0)]);
            for &(i, left) in &row {
                right[i] -= weight * left * size;
                for &(j, other) in &row {
                    matrix[(i, j)] += weight * left * other;
                }
            }
        }
    }
    (matrix, right)
}

pub(super) fn log10(value: &Integer) -> f64 {
    let dropped = value.bits().saturating_sub(64);
    let head = (value.abs() >> dropped).to_f64().unwrap_or(1.0);
    head.log10() + dropped as f64 * std::f64::consts::LOG10_2
}
