//! Taylor coefficients of solutions, and of their derivatives by the initial values.
//!
//! Each monomial is a product of two smaller ones, so its series is a Cauchy product. Coefficient
//! `k` of the field then gives coefficient `k + 1` of the solution.

use std::collections::BTreeMap;
use std::ops::{Add, Div, Mul};

use blowup_poly::{Interval, Monomial};

use super::field::Term;

/// Doubles for a search, or intervals for a proof.
pub(super) trait Scalar:
    Copy + Default + From<f64> + Add<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    fn sum_of_products(pairs: impl Iterator<Item = (Self, Self)>) -> Self;
}

impl Scalar for f64 {
    #[inline]
    fn sum_of_products(pairs: impl Iterator<Item = (Self, Self)>) -> Self {
        pairs.map(|(a, b)| a * b).sum()
    }
}

impl Scalar for Interval {
    #[inline]
    fn sum_of_products(pairs: impl Iterator<Item = (Self, Self)>) -> Self {
        Interval::sum_of_products(pairs)
    }
}

/// A multiple of the coefficient of a term, times a node.
#[derive(Clone, Copy, Debug)]
struct Summand {
    term: usize,
    node: usize,
    multiple: f64,
}

/// An entry of the Jacobian matrix that is not zero.
#[derive(Clone, Debug)]
struct Slope {
    row: usize,
    column: usize,
    summands: Vec<Summand>,
}

/// How to evaluate a field, whatever its coefficients are. The nodes are the states, the number 1,
/// and then the products.
#[derive(Clone, Debug)]
pub(super) struct Program {
    dimension: usize,
    /// The two earlier nodes that each product multiplies.
    products: Vec<[usize; 2]>,
    /// So many of the products serve the field. The others serve only its derivatives.
    field_products: usize,
    rows: Vec<Vec<Summand>>,
    slopes: Vec<Slope>,
}

/// Several truncated power series of one length.
#[derive(Clone, Debug)]
pub(super) struct Series<S> {
    length: usize,
    coefficients: Vec<S>,
}

/// The value of a polynomial, given from its constant term up.
pub(super) fn horner<S: Scalar>(coefficients: &[S], time: S) -> S {
    let downwards = coefficients.iter().rev().copied();
    downwards
        .reduce(|sum, coefficient| sum * time + coefficient)
        .unwrap_or_default()
}

/// The value of that polynomial's derivative.
pub(super) fn horner_slope<S: Scalar>(coefficients: &[S], time: S) -> S {
    let downwards = coefficients.iter().enumerate().skip(1).rev();
    downwards.fold(S::default(), |sum, (k, &coefficient)| {
        sum * time + coefficient * S::from(k as f64)
    })
}

/// Coefficient `k` of a product.
#[inline]
fn cauchy<S: Scalar>(a: &[S], b: &[S], k: usize) -> S {
    let downwards = b[..=k].iter().rev().copied();
    S::sum_of_products(a[..=k].iter().copied().zip(downwards))
}

impl<S: Scalar> Series<S> {
    fn zero(count: usize, order: usize) -> Self {
        Self {
            length: order + 1,
            coefficients: vec![S::default(); count * (order + 1)],
        }
    }

    /// The coefficients of one of the series.
    #[inline]
    pub(super) fn of(&self, index: usize) -> &[S] {
        &self.coefficients[index * self.length..][..self.length]
    }

    #[inline]
    fn set(&mut self, index: usize, k: usize, value: S) {
        self.coefficients[index * self.length + k] = value;
    }
}

impl Program {
    pub(super) fn new(dimension: usize, terms: &[Term]) -> Self {
        let mut program = Self {
            dimension,
            products: Vec::new(),
            field_products: 0,
            rows: vec![Vec::new(); dimension],
            slopes: Vec::new(),
        };
        let mut known = BTreeMap::new();

        for (place, term) in terms.iter().enumerate() {
            let node = program.node(&term.monomial, &mut known);
            program.rows[term.row].push(Summand {
                term: place,
                node,
                multiple: 1.0,
            });
        }
        program.field_products = program.products.len();

        let mut slopes: BTreeMap<[usize; 2], Vec<Summand>> = BTreeMap::new();
        for (place, term) in terms.iter().enumerate() {
            for power in term.monomial.powers() {
                let lowered = term.monomial.over(&Monomial::power(power.variable(), 1));
                let summands = slopes.entry([term.row, power.variable()]).or_default();
                summands.push(Summand {
                    term: place,
                    node: program.node(&lowered.expect("the variable divides"), &mut known),
                    multiple: power.exponent().into(),
                });
            }
        }
        for ([row, column], summands) in slopes {
            program.slopes.push(Slope {
                row,
                column,
                summands,
            });
        }
        program
    }

    /// The node of a monomial, which is added with its factors if it is new.
    fn node(&mut self, monomial: &Monomial, known: &mut BTreeMap<Monomial, usize>) -> usize {
        let factor = match monomial.powers() {
            [] => return self.dimension,
            [power] if power.exponent() == 1 => return power.variable(),
            [power] => Monomial::power(power.variable(), power.exponent() / 2),
            powers => monomial.retain(|v| v < powers[powers.len() / 2].variable()),
        };
        if let Some(&node) = known.get(monomial) {
            return node;
        }

        let cofactor = monomial.over(&factor).expect("the factor divides");
        let factors = [self.node(&factor, known), self.node(&cofactor, known)];
        self.products.push(factors);

        let node = self.dimension + self.products.len();
        known.insert(monomial.clone(), node);
        node
    }

    pub(super) fn dimension(&self) -> usize {
        self.dimension
    }

    /// About how many products of numbers an evaluation takes, with what goes with it.
    pub(super) fn size(&self) -> usize {
        let summands: usize = self.rows.iter().map(Vec::len).sum();
        self.field_products + summands + 10 * self.dimension + 30
    }

    /// About how many products of numbers the series of this order take, with their variations.
    pub(super) fn cost(&self, order: usize) -> usize {
        let convolutions = self.products.len() + self.slopes.len() * self.dimension;
        let summands: usize = self.rows.iter().map(Vec::len).sum();
        convolutions * order * order / 2 + (summands + self.dimension) * order
    }

    /// The series of the solution from `start`, up to `t^order`. The first are those of the states.
    pub(super) fn solution<S: Scalar>(
        &self,
        coefficients: &[S],
        start: &[S],
        order: usize,
    ) -> Series<S> {
        let n = self.dimension;
        let mut nodes = Series::zero(n + 1 + self.products.len(), order);
        for (state, &value) in start.iter().enumerate() {
            nodes.set(state, 0, value);
        }
        nodes.set(n, 0, S::from(1.0));

        for k in 0..order {
            for (place, &[a, b]) in self.products[..self.field_products].iter().enumerate() {
                nodes.set(n + 1 + place, k, cauchy(nodes.of(a), nodes.of(b), k));
            }
            for (state, summands) in self.rows.iter().enumerate() {
                let speed = summands.iter().fold(S::default(), |sum, summand| {
                    sum + coefficients[summand.term] * nodes.of(summand.node)[k]
                });
                nodes.set(state, k + 1, speed / S::from((k + 1) as f64));
            }
        }
        nodes
    }

    /// The series of the derivatives of a [`solution`](Self::solution). That of state `i` by the
    /// initial value `j` has the index `i · dimension + j`.
    pub(super) fn variation<S: Scalar>(
        &self,
        coefficients: &[S],
        solution: &Series<S>,
    ) -> Series<S> {
        let n = self.dimension;
        let order = solution.length - 1;
        let jacobian = self.jacobian(coefficients, solution.clone());

        let mut variation = Series::zero(n * n, order);
        for state in 0..n {
            variation.set(state * n + state, 0, S::from(1.0));
        }

        let mut speeds = vec![S::default(); n * n];
        for k in 0..order {
            speeds.fill(S::default());
            for (place, slope) in self.slopes.iter().enumerate() {
                for j in 0..n {
                    let term = cauchy(jacobian.of(place), variation.of(slope.column * n + j), k);
                    speeds[slope.row * n + j] = speeds[slope.row * n + j] + term;
                }
            }
            for (entry, &speed) in speeds.iter().enumerate() {
                variation.set(entry, k + 1, speed / S::from((k + 1) as f64));
            }
        }
        variation
    }

    /// The series of each slope along a solution.
    fn jacobian<S: Scalar>(&self, coefficients: &[S], mut nodes: Series<S>) -> Series<S> {
        let order = nodes.length - 1;
        for (place, &[a, b]) in self.products.iter().enumerate().skip(self.field_products) {
            for k in 0..order {
                let value = cauchy(nodes.of(a), nodes.of(b), k);
                nodes.set(self.dimension + 1 + place, k, value);
            }
        }

        let mut jacobian = Series::zero(self.slopes.len(), order);
        for (place, slope) in self.slopes.iter().enumerate() {
            for summand in &slope.summands {
                let factor = coefficients[summand.term] * S::from(summand.multiple);
                for k in 0..order {
                    let sum = jacobian.of(place)[k] + factor * nodes.of(summand.node)[k];
                    jacobian.set(place, k, sum);
                }
            }
        }
        jacobian
    }

    /// Writes the field at `point` to the start of `velocity`. `nodes` is room to work in.
    pub(super) fn evaluate<S: Scalar>(
        &self,
        coefficients: &[S],
        point: &[S],
        nodes: &mut Vec<S>,
        velocity: &mut [S],
    ) {
        nodes.clear();
        nodes.extend_from_slice(&point[..self.dimension]);
        nodes.push(S::from(1.0));
        for &[a, b] in &self.products[..self.field_products] {
            nodes.push(nodes[a] * nodes[b]);
        }

        for (summands, speed) in self.rows.iter().zip(velocity) {
            *speed = summands.iter().fold(S::default(), |sum, summand| {
                sum + coefficients[summand.term] * nodes[summand.node]
            });
        }
    }

    /// The field at `point`.
    pub(super) fn velocity<S: Scalar>(&self, coefficients: &[S], point: &[S]) -> Vec<S> {
        let mut velocity = vec![S::default(); self.dimension];
        self.evaluate(coefficients, point, &mut Vec::new(), &mut velocity);
        velocity
    }
}
