//! The equation `w' = F(w) − Λw` for the states that move along an orbit, in units that fit it.

use blowup_poly::{Interval, Polynomial, from_f64};

use super::Leg;
use crate::Chart;
use crate::validated::field::Field;
use crate::validated::matrix::{greatest, midpoints};
use crate::validated::subspace::Subspace;
use crate::validated::units::{Scaled, Units, exponent_of, shifted};

/// A state does not move if its equation vanishes on the smallest invariant coordinate subspace
/// through the first point. It keeps the value that it has there.
pub(super) struct Reduced {
    pub(super) moving: Subspace,
    pub(super) field: Field,
    /// The unit of time is 1.
    pub(super) units: Units,
    first: Vec<f64>,
}

impl Reduced {
    /// There must be a leg, and each must have a finite value for each state.
    pub(super) fn new(chart: &Chart, legs: &[Leg]) -> Self {
        let n = chart.dimension();
        let first = legs[0].start.clone();
        let mut equations = chart.residual(&Polynomial::one());

        let subspace = Subspace::through(&equations, |state| first[state] == 0.0);
        let is_zero = |state: usize| subspace.place(state).is_none();
        let moving = Subspace::new(n, |state| !equations[state].with_zeros(is_zero).is_zero());

        for state in (0..n).filter(|&state| moving.place(state).is_none()) {
            let value = from_f64(first[state]).expect("the values are finite");
            for equation in &mut equations {
                *equation = equation.specialize(state, std::slice::from_ref(&value));
            }
        }

        let size = |state: usize| greatest(legs.iter().map(|leg| leg.start[state].abs()));
        let exponents: Vec<i64> = (0..n).map(|state| exponent_of(size(state))).collect();
        Self {
            field: Field::new(&moving.restrict(&equations), &[]),
            units: Units {
                states: moving.select(&exponents),
                time: 0,
            },
            moving,
            first,
        }
    }

    /// The moving states of a point, in the units.
    pub(super) fn scale(&self, point: &[f64]) -> Vec<f64> {
        let moving = self.moving.select(point).into_iter();
        (moving.zip(&self.units.states))
            .map(|(x, &unit)| shifted(x, -unit))
            .collect()
    }

    /// All the states of a box of scaled moving ones.
    pub(super) fn restore(&self, scaled: &[Interval]) -> Vec<Interval> {
        let value = |state: usize| match self.moving.place(state) {
            Some(place) => scaled[place].times_power_of_two(self.units.states[place]),
            None => self.first[state].into(),
        };
        (0..self.first.len()).map(value).collect()
    }

    pub(super) fn velocity(&self, point: &[Interval]) -> Vec<Interval> {
        let coefficients = self.field.coefficients(&self.units);
        self.field.program().velocity(&coefficients, point)
    }

    /// The place of the state that is fastest at a point. Holding it there fixes the phase.
    pub(super) fn fastest(&self, point: &[Interval]) -> usize {
        let speeds = midpoints(&self.velocity(point));
        let by_speed = |a: &usize, b: &usize| speeds[*a].abs().total_cmp(&speeds[*b].abs());
        (0..speeds.len()).max_by(by_speed).unwrap_or(0)
    }

    /// The units, with one of time that suits the first step of a leg.
    pub(super) fn starting_units(&self, duration: f64) -> Units {
        let size = |&exponent: &i64| Scaled {
            mantissa: 1.0.into(),
            exponent,
        };
        let sizes: Vec<Scaled> = self.units.states.iter().map(size).collect();
        Units {
            time: self.field.units_at(&sizes, libm::log2(duration)).time + 2,
            ..self.units.clone()
        }
    }
}
