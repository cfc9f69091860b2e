//! A change of coordinates that is made one coordinate at a time.

use blowup_compactify::System;
use blowup_poly::{Budget, Interrupted, Monomial, Polynomial};

use crate::proof::check::composed;

/// A term of one more degree counts so many times as much.
const DEGREE_FACTOR: usize = 3;

#[derive(Clone, Debug)]
pub(super) struct Change {
    /// The equations in the new coordinates.
    pub(super) field: Vec<Polynomial>,
    /// The new coordinates, in the model's states.
    pub(super) new: Vec<Polynomial>,
    /// The model's states, in the new coordinates.
    pub(super) old: Vec<Polynomial>,
    /// Whether each coordinate may be replaced. One with a sign condition may not.
    pub(super) is_free: Vec<bool>,
}

impl Change {
    pub(super) fn none(system: &System) -> Self {
        let states: Vec<Polynomial> = (0..system.dimension()).map(Polynomial::variable).collect();
        Self {
            field: system.field().to_vec(),
            new: states.clone(),
            old: states,
            is_free: system.domain().iter().map(Option::is_none).collect(),
        }
    }

    pub(super) fn dimension(&self) -> usize {
        self.field.len()
    }

    /// The number of terms, in which those of high degree count most.
    pub(super) fn cost(&self) -> usize {
        cost_of(&self.field)
    }

    /// The equations after one coordinate has had `addition` added, which must not hold it.
    pub(super) fn field_after(
        &self,
        state: usize,
        addition: &Polynomial,
        budget: &Budget,
    ) -> Result<Vec<Polynomial>, Interrupted> {
        let mut field = self.field.clone();
        for (other, rate) in self.field.iter().enumerate() {
            field[state] = &field[state] + addition.derivative(other) * rate;
        }

        let before = Polynomial::variable(state) - addition;
        let substituted = field
            .iter()
            .map(|p| p.substitute_within(state, &before, budget));
        substituted.collect()
    }

    /// Adds a polynomial in the other coordinates to one of them.
    pub(super) fn add(
        &mut self,
        state: usize,
        addition: &Polynomial,
        budget: &Budget,
    ) -> Result<(), Interrupted> {
        debug_assert!(self.is_free[state] && addition.degree_in(state) == 0);
        self.field = self.field_after(state, addition, budget)?;
        self.new[state] = &self.new[state] + composed(addition, &self.new, budget)?;

        let before = Polynomial::variable(state) - addition;
        for image in &mut self.old {
            *image = image.substitute_within(state, &before, budget)?;
        }
        Ok(())
    }

    /// What must be added to a coordinate to make it a multiple of a linear form in the model's states.
    /// `None` if the form does not depend on that coordinate.
    pub(super) fn towards(
        &self,
        state: usize,
        form: &Polynomial,
        budget: &Budget,
    ) -> Result<Option<Polynomial>, Interrupted> {
        let in_new = composed(form, &self.old, budget)?.filter(|m| m.degree() == 1);
        let own = in_new.coefficient(&Monomial::power(state, 1));
        if !self.is_free[state] || num_traits::Zero::is_zero(&own) {
            return Ok(None);
        }
        Ok(Some(
            in_new.scale(&own.recip()) - Polynomial::variable(state),
        ))
    }

    /// Whether two changes differ only in the order and the units of their coordinates.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        let others: Vec<Polynomial> = other.new.iter().map(Polynomial::primitive).collect();
        self.new.iter().all(|own| others.contains(&own.primitive()))
    }
}

pub(super) fn cost_of(field: &[Polynomial]) -> usize {
    let mut cost = 0usize;
    for equation in field {
        for monomial in equation.split(|v| v < field.len()).keys() {
            cost = cost.saturating_add(DEGREE_FACTOR.saturating_pow(monomial.degree()));
        }
    }
    cost
}
