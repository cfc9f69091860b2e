//! The compactified flow, in double precision.
//!
//! With `x_i = w_i / y^α_i` and `dt = y^k dτ`, the system is `w' = f̃(w, y) − c·Λw` and `y' = −c·y`,
//! for any choice of `c`. Here `c` keeps `|w|² + y²` at 1, and `ln y` is carried so that nothing
//! overflows.

use blowup_poly::Monomial;

use crate::sparse::SparseMatrix;
use crate::{Chart, System};

#[derive(Clone, Debug)]
struct ScaledTerm {
    coefficient: f64,
    monomial: Monomial,
    /// The power of `y` that the term gains.
    deficit: i32,
}

/// The field `f̃(w, y) = y^(k + α_i) f_i(w / y^α)` of a system with no parameters. At `y = 0` it is
/// the leading part.
///
/// No method panics on a slice of the wrong length. A coordinate that is missing is not a number,
/// and neither is what depends on it. A result that has no room is dropped.
#[derive(Clone, Debug)]
pub struct ScaledField {
    weights: Vec<i64>,
    order: i64,
    terms: Vec<Vec<ScaledTerm>>,
}

/// The logarithm of the `y` that scales `x` onto the unit sphere, with or without `y` itself as a
/// coordinate.
pub(crate) fn unit_scale(weights: &[i64], x: &[f64], with_y: bool) -> f64 {
    let square = |level: f64| {
        let growing = x.iter().zip(weights).filter(|(_, weight)| **weight > 0);
        let logarithms = growing.map(|(x, &weight)| x.abs().ln() + level * weight as f64);
        let logarithms = logarithms.chain(with_y.then_some(level));
        logarithms.map(|log| (2.0 * log).exp()).sum::<f64>()
    };

    let mut low = -800.0;
    let mut high = 800.0;
    for _ in 0..64 {
        let middle = 0.5 * (low + high);
        if square(middle) < 1.0 {
            low = middle;
        } else {
            high = middle;
        }
    }
    high
}

/// `x^exponent`, with no call for the usual exponents.
#[inline]
pub(crate) fn power(x: f64, exponent: i32) -> f64 {
    match exponent {
        0 => 1.0,
        1 => x,
        2 => x * x,
        3 => x * x * x,
        _ => x.powi(exponent),
    }
}

#[inline]
fn coordinate(point: &[f64], index: usize) -> f64 {
    point.get(index).copied().unwrap_or(f64::NAN)
}

/// The value of a monomial.
#[inline]
pub(crate) fn product(monomial: &Monomial, point: &[f64]) -> f64 {
    let factors = monomial.powers().iter();
    factors
        .map(|p| power(coordinate(point, p.variable()), p.exponent() as i32))
        .product()
}

/// The value of a monomial's derivative by one variable.
pub(crate) fn slope(monomial: &Monomial, variable: usize, point: &[f64]) -> f64 {
    let mut slope = f64::from(monomial.exponent(variable));
    for factor in monomial.powers() {
        let exponent = factor.exponent() as i32 - i32::from(factor.variable() == variable);
        slope *= power(coordinate(point, factor.variable()), exponent);
    }
    slope
}

impl ScaledField {
    /// The field in a chart. An order below zero is treated as zero, so time is then not rescaled.
    /// [`try_new`](Self::try_new) is the checked twin.
    ///
    /// # Panics
    /// If the system has parameters or symbols, or the chart has another dimension.
    pub fn new(system: &System, chart: &Chart) -> Self {
        Self::try_new(system, chart).expect("every parameter has a value, and every state a weight")
    }

    /// The field in a chart, unless the system has parameters or symbols, or the chart has another
    /// dimension.
    pub fn try_new(system: &System, chart: &Chart) -> Option<Self> {
        let dimension = system.dimension();
        if system.variable_count() != dimension || chart.dimension() != dimension {
            return None;
        }

        let weights = chart.weights().to_vec();
        let order = chart.order().max(0);
        let mut terms = Vec::with_capacity(dimension);
        for (component, weight) in system.field().iter().zip(&weights) {
            let scaled = component.enclosed_terms().map(|term| ScaledTerm {
                coefficient: term.coefficient.midpoint(),
                deficit: (order + weight - term.monomial.weighted_degree(&weights)) as i32,
                monomial: term.monomial,
            });
            terms.push(scaled.collect());
        }

        Some(Self {
            weights,
            order,
            terms,
        })
    }

    /// The weights of the chart.
    pub fn weights(&self) -> &[i64] {
        &self.weights
    }

    /// The order `k`.
    pub fn order(&self) -> i64 {
        self.order
    }

    /// Writes `f̃(w, y)` to the start of `out`.
    pub fn evaluate(&self, w: &[f64], y: f64, out: &mut [f64]) {
        let value = |term: &ScaledTerm| {
            term.coefficient * power(y, term.deficit) * product(&term.monomial, w)
        };
        for (terms, out) in self.terms.iter().zip(out) {
            *out = terms.iter().map(value).sum();
        }
    }

    /// Whether the hyperplane where this state is zero is invariant. A state that the system does
    /// not have has no hyperplane.
    pub fn keeps_zero(&self, state: usize) -> bool {
        let vanishes = |term: &ScaledTerm| term.monomial.exponent(state) > 0;
        self.terms
            .get(state)
            .is_some_and(|terms| terms.iter().all(vanishes))
    }

    /// The real parts of the eigenvalues of `DF(z) − Λ`, from the greatest down. At a balance
    /// `F(z) = Λz` one of them is the order, and the others are along the sphere.
    ///
    /// `None` if over 160 states are coupled in both directions, since that would take long.
    pub fn exponents_at(&self, z: &[f64]) -> Option<Vec<f64>> {
        let dimension = self.weights.len();
        let mut jacobian = SparseMatrix::zero(dimension);
        for (row, terms) in self.terms.iter().enumerate() {
            jacobian.add(row, row, -self.weights[row] as f64);
            for term in terms.iter().filter(|term| term.deficit == 0) {
                for column in term.monomial.powers().iter().map(|p| p.variable()) {
                    let slope = slope(&term.monomial, column, z);
                    jacobian.add(row, column, term.coefficient * slope);
                }
            }
        }
        jacobian.real_parts(&Vec::from_iter(0..dimension))
    }

    /// The velocity in rescaled time of `u = (w, ln y, t)`. The last component is the integrand of
    /// `t_max`.
    pub fn compactified(&self, u: &[f64], velocity: &mut [f64]) {
        let n = self.weights.len();
        if u.len() <= n || velocity.len() < n + 2 {
            velocity.fill(f64::NAN);
            return;
        }

        let y = u[n].exp();
        self.evaluate(u, y, velocity);

        let mut pull = y * y;
        let mut push = 0.0;
        for i in (0..n).filter(|&i| self.weights[i] > 0) {
            pull += self.weights[i] as f64 * u[i] * u[i];
            push += u[i] * velocity[i];
        }

        let rate = push / pull;
        for i in 0..n {
            velocity[i] -= rate * self.weights[i] as f64 * u[i];
        }
        velocity[n] = -rate;
        velocity[n + 1] = (self.order as f64 * u[n]).exp();
    }

    /// The compactified state `(w, ln y, t)` of the point `x` at a time.
    pub fn compactify(&self, x: &[f64], time: f64) -> Vec<f64> {
        let level = unit_scale(&self.weights, x, true);
        let mut u = rescale(&self.weights, x, level);
        u.extend([level, time]);
        u
    }

    /// The point `x` of a compactified state.
    pub fn restore(&self, u: &[f64]) -> Vec<f64> {
        rescale(&self.weights, u, -coordinate(u, self.weights.len()))
    }
}

/// The point `x`, moved along its ray by the factor `e^level`.
pub(crate) fn rescale(weights: &[i64], x: &[f64], level: f64) -> Vec<f64> {
    let moved = |(i, &weight): (usize, &i64)| match coordinate(x, i) {
        0.0 => 0.0,
        x => x * (level * weight as f64).exp(),
    };
    weights.iter().enumerate().map(moved).collect()
}
