//! The first steps from a start near an equilibrium.
//!
//! There the time depends on digits of the state that no double holds. So each state whose terms
//! nearly cancel is measured from its exact initial value, until it has moved.

use blowup_poly::{Budget, Interrupted, Interval, Polynomial};

use super::reduction::Reduction;
use crate::validated::field::{Field, terms_of};
use crate::validated::solver::{Solver, Step};
use crate::validated::units::Scaled;

/// Terms nearly cancel if their sum is so many bits below the largest.
const CANCELLATION: f64 = 6.0;
/// A state has moved once its offset is within so many bits of its initial value.
const MOVED: f64 = 3.0;
/// A shift would fill a polynomial of higher degree with too many terms.
const MAX_DEGREE: u32 = 10;

/// The system in the offsets.
pub(super) struct Departure {
    pub(super) field: Field,
    /// What each state is measured from, if that is not zero.
    origins: Vec<Option<Scaled>>,
}

impl Departure {
    /// `None` if no state needs it.
    pub(super) fn new(
        reduction: &Reduction,
        constants: &[Interval],
        budget: &Budget,
    ) -> Result<Option<Self>, Interrupted> {
        let Reduction {
            equations, start, ..
        } = reduction;
        let n = start.len();
        let levels: Vec<f64> = start.iter().map(|x| Scaled::from(x).level()).collect();

        let is_slow = |state: usize| {
            let equation = &equations[state];
            let terms = terms_of(std::slice::from_ref(equation), n, constants);
            let largest = terms
                .iter()
                .map(|t| t.level(&levels))
                .fold(f64::NEG_INFINITY, f64::max);
            let parts = terms_of(&[equation.specialize(0, start)], n, constants);
            let speed = parts
                .iter()
                .fold(Scaled::default(), |sum, t| sum.plus(t.coefficient));
            levels[state].is_finite() && speed.level() < largest - CANCELLATION
        };
        let origins: Vec<Option<Scaled>> = (0..n)
            .map(|i| is_slow(i).then(|| (&start[i]).into()))
            .collect();
        if origins.iter().all(Option::is_none) || equations.iter().any(|f| f.degree() > MAX_DEGREE)
        {
            return Ok(None);
        }

        let image = |variable: usize| match origins.get(variable) {
            Some(Some(_)) => {
                Polynomial::variable(variable) + Polynomial::from(start[variable].clone())
            }
            _ => Polynomial::variable(variable),
        };
        let shifted = equations.iter().map(|f| f.compose_within(image, budget));
        Ok(Some(Self {
            field: Field::new(&shifted.collect::<Result<Vec<_>, _>>()?, constants),
            origins,
        }))
    }

    /// The offsets at the start.
    pub(super) fn offsets(&self, start: &[Scaled]) -> Vec<Scaled> {
        let offset =
            |(&x, origin): (&Scaled, &Option<Scaled>)| origin.map_or(x, |_| Scaled::default());
        start.iter().zip(&self.origins).map(offset).collect()
    }

    /// Whether the offsets are of no more use.
    pub(super) fn has_moved(&self, solver: &Solver) -> bool {
        let mut states = solver.hull().into_iter().zip(&self.origins);
        states.any(|(offset, origin)| origin.is_some_and(|o| offset.level() > o.level() - MOVED))
    }

    /// The states of a solver of the offsets.
    pub(super) fn states(&self, solver: &Solver) -> Vec<Scaled> {
        let offsets = solver.hull().into_iter().zip(&self.origins);
        offsets
            .map(|(x, origin)| origin.map_or(x, |origin| origin.plus(x)))
            .collect()
    }

    /// A step of the offsets, as one of the states.
    pub(super) fn restore(&self, mut step: Step) -> Step {
        for (state, origin) in self.origins.iter().enumerate() {
            let Some(origin) = origin else {
                continue;
            };
            let unit = std::mem::replace(&mut step.units.states[state], origin.exponent);
            for tube in &mut step.tubes {
                tube[state] =
                    origin.mantissa + tube[state].times_power_of_two(unit - origin.exponent);
            }
        }
        step
    }
}
