//! Polynomials with enclosed coefficients, which can be read in any units.

use blowup_poly::{Interval, Monomial, Polynomial};
use nalgebra::{DMatrix, DVector};

use super::taylor::Program;
use super::units::{Scaled, Units};

/// Units are sought between `2^-RANGE` and `2^RANGE`.
const RANGE: f64 = 1e6;

/// One term of one equation.
#[derive(Clone, Debug)]
pub(super) struct Term {
    pub(super) row: usize,
    pub(super) monomial: Monomial,
    pub(super) coefficient: Scaled,
}

/// A polynomial vector field.
#[derive(Clone, Debug)]
pub(super) struct Field {
    terms: Vec<Term>,
    program: Program,
}

/// The terms of polynomials in so many states. The later variables stand for the `constants`.
pub(super) fn terms_of(rows: &[Polynomial], states: usize, constants: &[Interval]) -> Vec<Term> {
    let mut terms = Vec::new();
    for (row, polynomial) in rows.iter().enumerate() {
        for term in polynomial.terms() {
            let mut coefficient = Scaled::from(&term.coefficient);
            for power in term.monomial.powers() {
                if let Some(place) = power.variable().checked_sub(states) {
                    let constant = Scaled::from(constants[place]);
                    coefficient = coefficient.times(constant.pow(power.exponent().into()));
                }
            }

            terms.push(Term {
                row,
                monomial: term.monomial.retain(|variable| variable < states),
                coefficient,
            });
        }
    }
    terms
}

/// The values of a monomial on a box.
pub(super) fn enclose_monomial(monomial: &Monomial, point: &[Interval]) -> Interval {
    let factors = monomial.powers().iter();
    let values = factors.map(|power| point[power.variable()].pow(power.exponent()));
    values.reduce(|a, b| a * b).unwrap_or(1.0.into())
}

impl Term {
    /// The order that the term has in a chart.
    pub(super) fn order(&self, weights: &[i64]) -> i64 {
        self.monomial.weighted_degree(weights) - weights[self.row]
    }

    /// The term with any smaller coefficient of the same sign, as it has further out along a ray.
    pub(super) fn faded(&self) -> Self {
        Self {
            coefficient: self.coefficient.times(Interval::around(0.5, 0.5).into()),
            ..self.clone()
        }
    }

    /// The coefficient, if the states have these units and the value has the unit `2^value`.
    pub(super) fn coefficient_in(&self, states: &[i64], value: i64) -> Interval {
        match self.monomial.try_weighted_degree(states) {
            Some(gain) => self.coefficient.in_unit(value.saturating_sub(gain)),
            None => Interval::around(0.0, f64::INFINITY),
        }
    }

    /// The binary logarithm of the term's size, from those of the states.
    pub(super) fn level(&self, states: &[f64]) -> f64 {
        let powers = self.monomial.powers().iter();
        let gain = powers.map(|power| f64::from(power.exponent()) * states[power.variable()]);
        self.coefficient.level() + gain.sum::<f64>()
    }
}

impl Field {
    /// The field with one equation for each state. The later variables stand for the `constants`.
    pub(super) fn new(equations: &[Polynomial], constants: &[Interval]) -> Self {
        let dimension = equations.len();
        Self::from_terms(dimension, terms_of(equations, dimension, constants))
    }

    fn from_terms(dimension: usize, terms: Vec<Term>) -> Self {
        Self {
            program: Program::new(dimension, &terms),
            terms,
        }
    }

    pub(super) fn terms(&self) -> &[Term] {
        &self.terms
    }

    pub(super) fn program(&self) -> &Program {
        &self.program
    }

    /// The coefficient of each term, in these units.
    pub(super) fn coefficients(&self, units: &Units) -> Vec<Interval> {
        let scaled =
            |term: &Term| term.coefficient_in(&units.states, units.states[term.row] - units.time);
        self.terms().iter().map(scaled).collect()
    }

    /// The order that the field has in a chart.
    pub(super) fn order(&self, weights: &[i64]) -> i64 {
        let orders = self.terms.iter().map(|term| term.order(weights));
        orders.max().unwrap_or(0)
    }

    pub(super) fn leading_part(&self, weights: &[i64]) -> Self {
        let order = self.order(weights);
        let terms = self
            .terms
            .iter()
            .filter(|term| term.order(weights) == order);
        Self::from_terms(weights.len(), terms.cloned().collect())
    }

    /// All the fields that this one becomes further out along the rays, up to the unit of time.
    pub(super) fn faded(&self, weights: &[i64]) -> Self {
        let order = self.order(weights);
        let faded = |term: &Term| {
            if term.order(weights) < order {
                term.faded()
            } else {
                term.clone()
            }
        };
        Self {
            terms: self.terms.iter().map(faded).collect(),
            program: self.program.clone(),
        }
    }

    /// The units that bring the logarithms of the coefficients nearest to zero, by least squares. The
    /// unit of time stays 1: for a leading part, a move along the rays does the same as a change of it.
    pub(super) fn balanced_units(&self) -> Units {
        /// Picks one of the solutions, if some scalings change no coefficient.
        const RIDGE: f64 = 1e-9;

        let n = self.program.dimension();
        let mut normal = DMatrix::identity(n, n) * RIDGE;
        let mut right = DVector::zeros(n);
        for term in &self.terms {
            let gain =
                |i: usize, _| f64::from(term.monomial.exponent(i)) - f64::from(i == term.row);
            let gains = DVector::from_fn(n, gain);
            normal += &gains * gains.transpose();
            right -= gains * term.coefficient.level();
        }

        let levels = normal.lu().solve(&right).unwrap_or(DVector::zeros(n));
        Units {
            states: levels
                .iter()
                .map(|level| level.clamp(-RANGE, RANGE).round() as i64)
                .collect(),
            time: 0,
        }
    }

    /// Units in which a solution starts with moderate states and speeds. They only guide.
    ///
    /// The unit of time is near the longest, up to `2^longest`, in which the largest terms do not
    /// feed on themselves. Each state's unit is its value, or how far they move it in that time.
    pub(super) fn units_at(&self, start: &[Scaled], longest: f64) -> Units {
        let levels: Vec<f64> = start.iter().map(|x| x.level()).collect();

        let mut short = -RANGE;
        let mut long = longest.clamp(-RANGE, RANGE);
        while long - short > 0.5 {
            let middle = 0.5 * (short + long);
            match self.reach(&levels, middle) {
                Some(_) => short = middle,
                None => long = middle,
            }
        }

        let time = short.floor() - 2.0;
        let reach = self.reach(&levels, time).unwrap_or(levels);
        let unit = |level: &f64| {
            if level.is_finite() {
                level.ceil() as i64
            } else {
                0
            }
        };
        Units {
            states: reach.iter().map(unit).collect(),
            time: time as i64,
        }
    }

    /// The levels that the states can reach in the time `2^time`, unless those keep rising.
    fn reach(&self, start: &[f64], time: f64) -> Option<Vec<f64>> {
        let mut levels = start.to_vec();
        for _ in 0..start.len() + 2 {
            let mut has_risen = false;
            for term in &self.terms {
                let moved = term.level(&levels) + time;
                if moved > levels[term.row] {
                    levels[term.row] = moved;
                    has_risen = true;
                }
            }
            if !has_risen {
                return Some(levels);
            }
        }
        None
    }
}
