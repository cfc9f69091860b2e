//! Affine coordinates for a group, in which linear walls are coordinate hyperplanes.
//!
//! The resultant with a coordinate is only a coefficient, so such walls add little to a projection.
//! Only variables without a sign are replaced, so the part stays as it is.

use blowup_poly::{Budget, Interrupted, Monomial, Polynomial, Rational, unlimited};

use super::cost;
use super::effort::{Ledger, Stop};
use super::group::Group;

/// A replacement is not tried if expanding the walls may take more terms than this.
const MAX_EXPANSION: f64 = 1e5;

/// The value of a linear wall takes the place of a variable. Both are numbered as by the caller.
#[derive(Clone, Copy, Debug)]
pub(super) struct Replacement {
    pub(super) variable: usize,
    pub(super) wall: usize,
}

#[derive(Debug)]
pub(super) struct Chart {
    /// The group, with its walls in the new coordinates.
    pub(super) group: Group,
    steps: Vec<Step>,
}

#[derive(Debug)]
struct Step {
    replacement: Replacement,
    /// The variable's place in the group.
    place: usize,
    /// The new coordinate, in the coordinates before this step.
    forward: Polynomial,
    /// The old coordinate, in the coordinates after this step.
    backward: Polynomial,
}

impl Chart {
    /// Makes a coordinate of each linear wall for which the walls get no more terms in all.
    pub(super) fn choose(
        group: &Group,
        ledger: &mut Ledger,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut chart = Self::identity(group);

        for wall in 0..group.walls.len() {
            budget.check()?;
            let Some(step) = chart.best_step(wall) else {
                continue;
            };
            ledger.spend_on_planning(chart.expansion(&step))?;

            let changed = chart.group_after(&step, budget)?;
            if term_count(&changed) <= term_count(&chart.group) {
                chart.group = changed;
                chart.steps.push(step);
            }
        }
        Ok(chart)
    }

    /// The chart of these replacements, unless one of them is not possible.
    pub(super) fn replay(group: &Group, replacements: &[Replacement]) -> Option<Self> {
        let mut chart = Self::identity(group);

        for replacement in replacements {
            let wall = group
                .walls
                .iter()
                .position(|w| w.index == replacement.wall)?;
            let place = group
                .variables
                .iter()
                .position(|&v| v == replacement.variable)?;
            let step = chart.step(wall, place)?;

            chart.group = unlimited(|budget| chart.group_after(&step, budget));
            chart.steps.push(step);
        }
        Some(chart)
    }

    pub(super) fn replacements(&self) -> Vec<Replacement> {
        self.steps.iter().map(|step| step.replacement).collect()
    }

    /// The new coordinates of a point.
    pub(super) fn forward(&self, mut point: Vec<Rational>) -> Vec<Rational> {
        for step in &self.steps {
            point[step.place] = step.forward.evaluate(&point);
        }
        point
    }

    /// The point that has these new coordinates.
    pub(super) fn backward(&self, mut point: Vec<Rational>) -> Vec<Rational> {
        for step in self.steps.iter().rev() {
            point[step.place] = step.backward.evaluate(&point);
        }
        point
    }

    fn identity(group: &Group) -> Self {
        Self {
            group: group.clone(),
            steps: Vec::new(),
        }
    }

    /// The step that replaces the wall's variable which the other walls use least.
    fn best_step(&self, wall: usize) -> Option<Step> {
        let form = &self.group.walls[wall].polynomial;
        if form.degree() != 1 {
            return None;
        }

        let uses = |place: usize| -> u64 {
            let walls = self.group.walls.iter();
            let monomials = walls.flat_map(|wall| wall.polynomial.monomials());
            monomials.map(|m| u64::from(m.exponent(place))).sum()
        };
        let places = form.variables().into_iter();
        let replaceable = places.filter(|&place| self.is_replaceable(place));
        self.step(wall, replaceable.min_by_key(|&place| uses(place))?)
    }

    /// Whether a variable has no sign, and is no wall yet.
    fn is_replaceable(&self, place: usize) -> bool {
        let is_this = |p: &Polynomial| p.term_count() == 1 && p.degree_in(place) > 0;
        let is_a_wall = self.group.walls.iter().any(|w| is_this(&w.polynomial));
        self.group.part.sign(place).is_none() && !is_a_wall
    }

    fn step(&self, wall: usize, place: usize) -> Option<Step> {
        let wall = &self.group.walls[wall];
        let form = &wall.polynomial;
        if form.degree() != 1 || form.degree_in(place) != 1 || !self.is_replaceable(place) {
            return None;
        }

        let slope = form.coefficient(&Monomial::power(place, 1));
        let rest = form.with_zeros(|variable| variable == place);
        let step = Step {
            replacement: Replacement {
                variable: self.group.variables[place],
                wall: wall.index,
            },
            place,
            forward: form.clone(),
            backward: (Polynomial::variable(place) - rest).scale(&slope.recip()),
        };
        Some(step).filter(|step| self.expansion(step) <= MAX_EXPANSION)
    }

    /// A bound on the terms of all walls after a step, before like terms are collected.
    fn expansion(&self, step: &Step) -> f64 {
        let others = step.backward.term_count() as f64 - 1.0;
        let walls = self.group.walls.iter();
        let monomials = walls.flat_map(|wall| wall.polynomial.monomials());
        let powers = monomials.map(|m| f64::from(m.exponent(step.place)));
        powers
            .map(|power| cost::monomials(others, power).ceil())
            .sum()
    }

    fn group_after(&self, step: &Step, budget: &Budget) -> Result<Group, Interrupted> {
        let mut group = self.group.clone();
        for wall in &mut group.walls {
            let old = &wall.polynomial;
            wall.polynomial = old.substitute_within(step.place, &step.backward, budget)?;
        }
        Ok(group)
    }
}

fn term_count(group: &Group) -> usize {
    let walls = group.walls.iter();
    walls.map(|wall| wall.polynomial.term_count()).sum()
}
