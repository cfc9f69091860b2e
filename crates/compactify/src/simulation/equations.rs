//! The right-hand sides as lists of terms in wide floating point, and their gradings by weights.

use blowup_poly::{Monomial, Polynomial};

use super::wide::Wide;
use crate::flow::{rescale, unit_scale};

#[derive(Clone, Debug)]
pub(super) struct Term {
    pub(super) coefficient: Wide,
    pub(super) monomial: Monomial,
}

impl Term {
    pub(super) fn value(&self, state: &[Wide]) -> Wide {
        let mut value = self.coefficient;
        for factor in self.monomial.powers() {
            value = value * state[factor.variable()].pow(factor.exponent());
        }
        value
    }

    /// The derivative by a variable. `None` if the term does not hold it.
    pub(super) fn derivative(&self, variable: usize) -> Option<Self> {
        Some(Self {
            monomial: self.monomial.over(&Monomial::power(variable, 1))?,
            coefficient: self.coefficient * f64::from(self.monomial.exponent(variable)),
        })
    }
}

/// The right-hand side of one state.
#[derive(Clone, Debug)]
pub(super) struct Row {
    pub(super) terms: Vec<Term>,
    /// The terms divided by the state, if each is a multiple of it. Then its sign never changes.
    pub(super) per_capita: Option<Vec<Term>>,
}

impl Row {
    fn new(state: usize, terms: Vec<Term>) -> Self {
        let own = Monomial::power(state, 1);
        let divided = |term: &Term| {
            Some(Term {
                coefficient: term.coefficient,
                monomial: term.monomial.over(&own)?,
            })
        };
        Self {
            per_capita: terms.iter().map(divided).collect(),
            terms,
        }
    }

    pub(super) fn keeps_sign(&self) -> bool {
        self.per_capita.is_some()
    }

    pub(super) fn value(&self, state: &[Wide]) -> Wide {
        self.terms.iter().map(|term| term.value(state)).sum()
    }

    /// The sum of the sizes of the terms.
    pub(super) fn magnitude(&self, state: &[Wide]) -> Wide {
        self.terms.iter().map(|term| term.value(state).abs()).sum()
    }
}

/// The terms of a polynomial, rounded.
pub(super) fn terms(polynomial: &Polynomial) -> Vec<Term> {
    let rounded = polynomial.terms().map(|term| Term {
        coefficient: Wide::from(&term.coefficient),
        monomial: term.monomial,
    });
    rounded.collect()
}

/// The rows of a field, with each coefficient passed through `adjust`.
pub(super) fn rows(field: &[Polynomial], mut adjust: impl FnMut(Wide) -> Wide) -> Vec<Row> {
    let mut rows = Vec::with_capacity(field.len());
    for (state, component) in field.iter().enumerate() {
        let mut terms = terms(component);
        for term in &mut terms {
            term.coefficient = adjust(term.coefficient);
        }
        rows.push(Row::new(state, terms));
    }
    rows
}

/// The weights of a chart, with the order that they give the rows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Grading {
    pub(super) weights: Vec<i64>,
    pub(super) order: i64,
}

impl Grading {
    pub(super) fn new(field: &[Polynomial], weights: Vec<i64>) -> Self {
        let mut grading = Self { weights, order: 0 };
        for (state, component) in field.iter().enumerate() {
            for monomial in component.monomials() {
                grading.order = grading.order.max(grading.order_of(state, monomial));
            }
        }
        grading
    }

    /// The order of a monomial in the right-hand side of a state.
    pub(super) fn order_of(&self, state: usize, monomial: &Monomial) -> i64 {
        monomial.weighted_degree(&self.weights) - self.weights[state]
    }

    /// The states of positive weight.
    pub(super) fn growing(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.weights.len()).filter(|&i| self.weights[i] > 0)
    }

    /// The logarithm of `(Σ |x_i|^(2/α_i))^(1/2)`, a norm that scales like a state of weight 1.
    pub(super) fn level(&self, state: &[Wide]) -> f64 {
        let own_level = |i: usize| state[i].ln() / self.weights[i] as f64;
        let levels: Vec<f64> = self.growing().map(own_level).collect();
        let top = levels.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let squares: f64 = levels.iter().map(|x| (2.0 * (x - top)).exp()).sum();
        top + 0.5 * squares.ln()
    }

    /// The point of the same ray, lower by `level`.
    pub(super) fn lowered(&self, state: &[Wide], level: f64) -> Vec<Wide> {
        let lower = |(&x, &weight): (&Wide, &i64)| x * Wide::exp(-level * weight as f64);
        state.iter().zip(&self.weights).map(lower).collect()
    }

    /// The point of the same ray whose coordinates of positive weight have length 1.
    pub(super) fn unit_vector(&self, state: &[Wide]) -> Vec<f64> {
        let lowered = self.lowered(state, self.level(state));
        let point: Vec<f64> = lowered.into_iter().map(Wide::to_f64).collect();
        let scale = unit_scale(&self.weights, &point, false);
        rescale(&self.weights, &point, scale)
    }
}

/// The largest difference of coordinates.
pub(super) fn distance(a: &[f64], b: &[f64]) -> f64 {
    let differences = a.iter().zip(b).map(|(x, y)| (x - y).abs());
    differences.fold(0.0, crate::integrator::worse)
}
