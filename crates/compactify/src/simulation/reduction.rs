//! The invariant subspace that an initial condition lies in, exactly: states that stay at zero, and
//! states that stay multiples of another.
//!
//! A solution in such a subspace can run into a saddle at infinity. Rounding must neither push it
//! off the subspace, nor make a solution nearby look as if it were on it.

use std::collections::HashMap;

use blowup_poly::{Budget, Interrupted, Monomial, Polynomial, Rational, Term, from_f64, to_f64};
use num_traits::{One, Zero};

use super::wide::Wide;
use crate::System;

/// A system on an invariant subspace. The states that it does without are zero, have no equation
/// and occur in none.
pub(super) struct Reduction {
    pub(super) system: System,
    pub(super) start: Vec<Wide>,
    /// The state that each is a multiple of, which may be itself.
    leaders: Vec<usize>,
    multiples: Vec<f64>,
}

impl Reduction {
    pub(super) fn new(
        system: &System,
        initial: &[f64],
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        let states = 0..system.dimension();
        let zeros = states.clone().filter(|&i| initial[i] == 0.0);
        let absent = system.staying_at_zero(zeros.collect());
        let is_absent = |state: usize| absent.binary_search(&state).is_ok();
        let field: Vec<Polynomial> = states
            .clone()
            .map(|i| system.field()[i].with_zeros(is_absent))
            .collect();

        let exact: Vec<Rational> = initial.iter().filter_map(|&x| from_f64(x)).collect();
        let classes = Classes::coarsest(&field, &exact, &absent, budget)?;

        let mut reduced = system.clone();
        let mut start = vec![Wide::ZERO; initial.len()];
        for i in states {
            if classes.leaders[i] == i {
                reduced.field[i] = classes.substitute(&field[i]);
                start[i] = initial[i].into();
            } else {
                reduced.field[i] = Polynomial::zero();
            }
        }

        Ok(Self {
            system: reduced,
            start,
            multiples: classes.multiples.iter().map(to_f64).collect(),
            leaders: classes.leaders,
        })
    }

    /// The state of the whole system.
    pub(super) fn expand(&self, state: &[Wide]) -> Vec<Wide> {
        let followers = self.leaders.iter().zip(&self.multiples);
        followers
            .map(|(&leader, &multiple)| state[leader] * multiple)
            .collect()
    }

    /// The weights with each state given its leader's.
    pub(super) fn shared(&self, weights: &[i64]) -> Vec<i64> {
        self.leaders.iter().map(|&leader| weights[leader]).collect()
    }
}

/// A partition of the states, in which each is a multiple of the first of its class.
struct Classes {
    leaders: Vec<usize>,
    multiples: Vec<Rational>,
}

impl Classes {
    /// Splits classes until the members of each have proportional equations. States that start at
    /// zero can only be equal to each other.
    fn coarsest(
        field: &[Polynomial],
        initial: &[Rational],
        absent: &[usize],
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        let states = 0..field.len();
        let kinds = states.clone().map(|i| {
            let own_class = absent.contains(&i).then_some(i);
            (initial[i].is_zero(), own_class)
        });
        let mut classes = Self::by_key(kinds, initial);

        loop {
            let mut keys = Vec::with_capacity(field.len());
            for i in states.clone() {
                budget.check()?;
                let equation = classes.substitute(&field[i]);
                let share = if initial[i].is_zero() {
                    equation
                } else {
                    equation.scale(&initial[i].recip())
                };
                keys.push((classes.leaders[i], share));
            }

            let finer = Self::by_key(keys.into_iter(), initial);
            if finer.leaders == classes.leaders {
                return Ok(classes);
            }
            classes = finer;
        }
    }

    fn by_key<K: std::hash::Hash + Eq>(
        keys: impl Iterator<Item = K>,
        initial: &[Rational],
    ) -> Self {
        let mut firsts = HashMap::new();
        let mut leaders = Vec::new();
        let mut multiples = Vec::new();
        for (state, key) in keys.enumerate() {
            let leader = *firsts.entry(key).or_insert(state);
            leaders.push(leader);
            multiples.push(if initial[leader].is_zero() {
                Rational::one()
            } else {
                &initial[state] / &initial[leader]
            });
        }
        Self { leaders, multiples }
    }

    /// The polynomial in the leaders alone.
    fn substitute(&self, polynomial: &Polynomial) -> Polynomial {
        let substituted = |term: Term| {
            let mut coefficient = term.coefficient;
            let mut monomial = Monomial::one();
            for factor in term.monomial.powers() {
                let multiple = &self.multiples[factor.variable()];
                if !multiple.is_one() {
                    coefficient *= multiple.pow(factor.exponent() as i32);
                }
                let leader = self.leaders[factor.variable()];
                monomial = monomial.times(&Monomial::power(leader, factor.exponent()));
            }
            Term {
                monomial,
                coefficient,
            }
        };
        polynomial.terms().map(substituted).collect()
    }
}
