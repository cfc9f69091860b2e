//! The compactified flow, in double precision.
//!
//! With `x_i = w_i / y^α_i` and `dt = y^k dτ`, the system is `w' = f̃(w, y) − c·Λw` and `y' = −c·y`, for any
//! choice of `c`. Here `c` keeps `|w|² + y²` at 1, and `ln y` is carried so that nothing overflows.

use blowup_poly::Monomial;

use crate::{Chart, System};

/// The field `f̃(w, y) = y^(k + α_i) f_i(w / y^α)` of a system with no parameters. At `y = 0` it is the leading part.
#[derive(Clone, Debug)]
pub struct ScaledField {
    weights: Vec<i64>,
    order: i64,
    /// For each state, its terms with the power of `y` that each gains.
    terms: Vec<Vec<(f64, Monomial, i32)>>,
}

/// The logarithm of the `y` that scales `x` onto the unit sphere, with or without `y` itself as a coordinate.
pub(crate) fn unit_scale(weights: &[i64], x: &[f64], with_y: bool) -> f64 {
    let square = |level: f64| {
        let sized = x
            .iter()
            .zip(weights)
            .filter(|entry| *entry.1 > 0)
            .map(|(x, &a)| x.abs().ln() + level * a as f64);
        sized
            .chain(with_y.then_some(level))
            .map(|log| (2.0 * log).exp())
            .sum::<f64>()
    };
    let (mut low, mut high) = (-800.0, 800.0);
    for _ in 0..64 {
        let middle = 0.5 * (low + high);
        if square(middle) < 1.0 {
            low = middle
        } else {
            high = middle
        }
    }
    high
}

impl ScaledField {
    /// The field in a chart. An order below zero is treated as zero, so time is then not rescaled.
    ///
    /// # Panics
    /// If the system has parameters or symbols.
    pub fn new(system: &System, chart: &Chart) -> Self {
        assert_eq!(
            system.variable_count(),
            system.dimension(),
            "every parameter has a value"
        );
        let (weights, order) = (chart.weights().to_vec(), chart.order().max(0));
        let terms = system.field().iter().zip(&weights).map(|(f, a)| {
            let deficit = |m: &Monomial| (order + a - m.weighted_degree(&weights)) as i32;
            f.enclosed_terms()
                .map(|t| {
                    (
                        t.coefficient.midpoint(),
                        t.monomial.clone(),
                        deficit(&t.monomial),
                    )
                })
                .collect()
        });
        Self {
            terms: terms.collect(),
            weights,
            order,
        }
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
        let power = |x: f64, e: i32| match e {
            0 => 1.0,
            1 => x,
            2 => x * x,
            _ => x.powi(e),
        };
        let term = |(c, m, deficit): &(f64, Monomial, i32)| {
            m.powers().iter().fold(c * power(y, *deficit), |v, p| {
                v * power(w[p.variable()], p.exponent() as i32)
            })
        };
        self.terms
            .iter()
            .zip(out)
            .for_each(|(terms, out)| *out = terms.iter().map(term).sum());
    }

    /// Whether the hyperplane where this state is zero is invariant.
    pub fn keeps_zero(&self, state: usize) -> bool {
        self.terms[state]
            .iter()
            .all(|term| term.1.exponent(state) > 0)
    }

    /// The velocity in rescaled time of `u = (w, ln y, t)`. The last component is the integrand of `t_max`.
    pub fn compactified(&self, u: &[f64], velocity: &mut [f64]) {
        let (n, y) = (self.weights.len(), u[self.weights.len()].exp());
        self.evaluate(u, y, velocity);
        let growing = || (0..n).filter(|&i| self.weights[i] > 0);
        let pull = growing()
            .map(|i| self.weights[i] as f64 * u[i] * u[i])
            .sum::<f64>()
            + y * y;
        let rate = growing().map(|i| u[i] * velocity[i]).sum::<f64>() / pull;
        (0..n).for_each(|i| velocity[i] -= rate * self.weights[i] as f64 * u[i]);
        (velocity[n], velocity[n + 1]) = (-rate, (self.order as f64 * u[n]).exp());
    }

    /// The compactified state `(w, ln y, t)` of the point `x` at a time.
    pub fn compactify(&self, x: &[f64], time: f64) -> Vec<f64> {
        let level = unit_scale(&self.weights, x, true);
        self.rescale(x, level).chain([level, time]).collect()
    }

    /// The point `x` of a compactified state.
    pub fn restore(&self, u: &[f64]) -> Vec<f64> {
        self.rescale(u, -u[self.weights.len()]).collect()
    }

    fn rescale<'a>(&'a self, x: &'a [f64], level: f64) -> impl Iterator<Item = f64> + 'a {
        x.iter().zip(&self.weights).map(move |(x, &a)| {
            if *x == 0.0 {
                0.0
            } else {
                x * (level * a as f64).exp()
            }
        })
    }
}
