//! A state that one term drives to infinity, whatever the others do.
//!
//! Suppose that `|x|' ≥ c |x|^d` from now on, with `d > 1`. Then the solution ends within the time
//! `|x|^(1−d) / (c (d − 1))`. This needs no chart, so it holds at saddles and with logarithms too.

use blowup_poly::{Interval, Sign};

use super::signs::{kept_signs, sign_of_term};
use super::traps::{Position, Trapped};
use crate::validated::field::{Term, enclose_monomial};
use crate::validated::units::Scaled;

/// Some states never shrink, and some keep their signs.
struct Growth<'a> {
    position: &'a Position<'a>,
    /// The sign of each state that never shrinks.
    growing: Vec<Option<Sign>>,
    signs: Vec<Option<Sign>>,
}

/// A term that points outwards and never shrinks.
struct Driver<'a> {
    term: &'a Term,
    /// A lower bound of the part of it that is not needed against terms that point inwards.
    surplus: f64,
}

pub(super) fn trap(position: &Position) -> Option<Trapped> {
    let growth = Growth::new(position);
    let drivers = (0..position.hull.len()).filter_map(|state| growth.drivers(state));
    let bounds = drivers
        .flatten()
        .filter_map(|driver| growth.longest_time(&driver));
    let time = bounds.min_by(f64::total_cmp)?;

    Some(Trapped {
        time_left: Scaled {
            mantissa: Interval::spanning(Interval::default(), time.into()),
            exponent: position.units.time,
        },
        signs: growth.growing,
    })
}

impl<'a> Growth<'a> {
    /// The most states of which none shrinks as long as the others do not.
    fn new(position: &'a Position<'a>) -> Self {
        let mut growing: Vec<Option<Sign>> = position.hull.iter().map(|x| x.sign()).collect();
        loop {
            let growth = Self {
                signs: kept_signs(position.field.terms(), &position.sides, &growing, |_| false),
                position,
                growing,
            };
            let kept = |state: usize| growth.drivers(state).and(growth.growing[state]);
            growing = (0..position.hull.len()).map(kept).collect();
            if growing == growth.growing {
                return growth;
            }
        }
    }

    /// The drivers in a state's equation, if the state does not shrink.
    ///
    /// If some terms may point inwards, one driver must outweigh them all now, and be a multiple of
    /// each. Their ratios to it then never grow.
    fn drivers(&self, state: usize) -> Option<Vec<Driver<'a>>> {
        let side = self.growing[state]?;
        let row = self
            .position
            .field
            .terms()
            .iter()
            .filter(|term| term.row == state);
        let (outwards, doubtful): (Vec<&Term>, Vec<&Term>) =
            row.partition(|term| sign_of_term(term, &self.signs) == Some(side));

        let never_shrinks = |term: &&Term| {
            (term.monomial.powers().iter()).all(|power| self.growing[power.variable()].is_some())
        };
        let driver = |term: &'a Term| Driver {
            term,
            surplus: (self.value(term) * (side.unit() as f64).into()).low(),
        };
        let mut drivers: Vec<Driver> = outwards
            .into_iter()
            .filter(never_shrinks)
            .map(driver)
            .collect();
        if doubtful.is_empty() {
            return Some(drivers);
        }

        let size = |term: &&Term| Interval::from(self.value(term).magnitude());
        let drag: Interval = doubtful.iter().map(size).sum();
        let left = |driver: &Driver| (Interval::from(driver.surplus) - drag).low();
        let outweighs = |driver: &&mut Driver| {
            let divides = |term: &&Term| term.monomial.divides(&driver.term.monomial);
            left(driver) > 0.0 && doubtful.iter().all(divides)
        };

        let chosen = drivers.iter_mut().find(outweighs)?;
        chosen.surplus = left(chosen);
        Some(drivers)
    }

    /// A term's value now, in the units of its state and of time.
    fn value(&self, term: &Term) -> Interval {
        let units = self.position.units;
        term.coefficient_in(&units.states, units.states[term.row] - units.time)
            * enclose_monomial(&term.monomial, self.position.hull)
    }

    /// A bound of the time left, if the driver is more than linear in its own state.
    fn longest_time(&self, driver: &Driver) -> Option<f64> {
        let state = driver.term.row;
        let degree = driver.term.monomial.exponent(state);
        if degree < 2 || driver.surplus <= 0.0 {
            return None;
        }

        let size = Interval::from(self.position.hull[state].magnitude());
        let rate = Interval::from(driver.surplus) * f64::from(degree - 1).into();
        Some((size / rate).high()).filter(|time| time.is_finite())
    }
}
