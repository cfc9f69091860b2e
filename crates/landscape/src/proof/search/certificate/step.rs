//! Turns the cone of a template, which keeps all that is hoped for, into a step that the checker
//! accepts and whose conditions the model itself has.

use blowup_poly::{Interrupted, Polynomial, Rational};
use num_traits::{One, Signed, Zero};

use super::assembly::{assemble, in_lowest_terms, scaled};
use super::{definite, termwise};
use crate::boundary::{Condition, signs_that_settle};
use crate::proof::check::{Site, accepted, check_step};
use crate::proof::evidence::{GrowthStep, Tie};
use crate::proof::search::ansatz::allowance::{Allowance, Stop};
use crate::proof::search::ansatz::cone::{Cone, Range, Vector};
use crate::proof::search::ansatz::lift::{Symbolic, lift, row_at, value_at};
use crate::proof::search::ansatz::memory::Setting;
use crate::proof::search::ansatz::template::{Role, Template};

/// A step with up to so many rays and ties is tried without each of them.
const MAX_PRUNED: usize = 24;
/// A ray with rounded numbers is not solved again through more equations that vary than this. Its minors
/// would be costly, and all but surely no walls of the model.
const MAX_VARYING: usize = 4;

pub(super) struct Candidate<'a> {
    pub(super) site: Site<'a>,
    pub(super) setting: &'a Setting,
    pub(super) template: &'a Template,
    /// The equations of the monomials that have no tie.
    pub(super) rows: Vec<&'a Symbolic>,
    /// The atoms that must be positive.
    pub(super) needed: Vec<usize>,
    pub(super) ties: Vec<Tie>,
    /// Walls that the model is known to have.
    pub(super) true_walls: &'a [Polynomial],
}

/// A step that the checker has accepted.
struct Accepted {
    step: GrowthStep,
    conditions: Vec<Condition>,
}

impl Candidate<'_> {
    /// `rays` are positive, together, at the needed atoms.
    pub(super) fn step(
        &self,
        cone: Cone,
        rays: Vec<Vector>,
        units: &[i32],
        work: &mut Allowance,
    ) -> Result<Option<GrowthStep>, Stop> {
        let varies = |row: &&Symbolic| row.values().any(|entry| !entry.is_constant());
        if self.site.is_region()
            && self.rows.iter().any(varies)
            && let Some(solutions) =
                termwise::solutions(self.site, self.template, &self.rows, &self.needed, work)?
            && let Some(step) = self.sum_of(solutions)?
        {
            return Ok(Some(step));
        }

        if self.site.is_region()
            && let Some(step) = self.plainest(work)?
        {
            return Ok(Some(step));
        }

        if let Some(solutions) = self.lift_all(&rays, work)?
            && let Some(step) = self.sum_of(solutions)?
        {
            return Ok(Some(step));
        }

        if self.setting.shape.has_gram_matrix() {
            return self.definite_combination(cone, rays, units, work);
        }
        Ok(None)
    }

    /// The plain sum of the powers, against plain means such as `x² + y² ≥ 2xy`. It rounds nothing, so it
    /// can reach the true edge of a region, where a ray of the whole cone stops short.
    fn plainest(&self, work: &mut Allowance) -> Result<Option<GrowthStep>, Stop> {
        let shape = &self.setting.shape;
        if shape.means.is_none() || shape.has_gram_matrix() {
            return Ok(None);
        }

        let mut further = Vec::new();
        for (index, atom) in self.template.atoms.iter().enumerate() {
            match &atom.role {
                Role::Power if index > 0 => {
                    further.push(Symbolic::from([
                        (0, Polynomial::from(-1)),
                        (index, Polynomial::one()),
                    ]));
                }
                Role::Mean(mean) if !mean.ratio.abs().is_one() => {
                    further.push(Symbolic::from([(index, Polynomial::one())]));
                }
                _ => {}
            }
        }
        let rows: Vec<&Symbolic> = self.rows.iter().copied().chain(&further).collect();
        let at_point: Vec<Vector> = rows.iter().map(|row| row_at(self.site, row)).collect();
        let mut cone = Cone::new(&at_point, &self.template.ranges(), work)?;

        let mut solutions: Vec<Symbolic> = Vec::new();
        for &atom in &self.needed {
            if solutions
                .iter()
                .any(|solution| solution.contains_key(&atom))
            {
                continue;
            }
            let Some(ray) = cone.ray_through(atom, work)? else {
                return Ok(None);
            };
            match lift(self.site, &rows, &ray, work)? {
                Some(solution) => solutions.push(solution),
                None => return Ok(None),
            }
        }
        Ok(self.sum_of(solutions)?)
    }

    fn lift_all(
        &self,
        rays: &[Vector],
        work: &mut Allowance,
    ) -> Result<Option<Vec<Symbolic>>, Stop> {
        let shape = &self.setting.shape;
        let is_rounded = shape.means.is_some() || shape.has_gram_matrix();
        if self.site.is_region()
            && is_rounded
            && rays.iter().any(|ray| self.varying(ray) > MAX_VARYING)
        {
            return Ok(None);
        }

        let mut solutions = Vec::with_capacity(rays.len());
        for ray in rays {
            match lift(self.site, &self.rows, ray, work)? {
                Some(solution) => solutions.push(solution),
                None => return Ok(None),
            }
        }
        Ok(Some(solutions))
    }

    /// How many equations have a coefficient that varies, on the support of a ray.
    fn varying(&self, ray: &Vector) -> usize {
        let varies = |row: &&&Symbolic| {
            row.iter()
                .any(|(j, c)| ray.contains_key(j) && !c.is_constant())
        };
        self.rows.iter().filter(varies).count()
    }

    fn check(&self, solutions: &[Symbolic], ties: &[Tie]) -> Result<Option<Accepted>, Interrupted> {
        let step = assemble(&self.setting.shape, self.template, solutions, ties);
        let conditions = accepted(check_step(self.site, &self.setting.bounded, &step))?;
        Ok(conditions.map(|conditions| Accepted { step, conditions }))
    }

    /// The sum of as few of these solutions as will do, with as few ties.
    fn sum_of(&self, solutions: Vec<Symbolic>) -> Result<Option<GrowthStep>, Interrupted> {
        let lowest = |solution| in_lowest_terms(self.template, solution);
        let mut solutions: Vec<Symbolic> = solutions.into_iter().map(lowest).collect();
        let mut ties = self.ties.clone();
        let Some(mut best) = self.check(&solutions, &ties)? else {
            return Ok(None);
        };

        if solutions.len() + ties.len() <= MAX_PRUNED {
            for position in (0..ties.len()).rev() {
                let removed = ties.remove(position);
                match self.check(&solutions, &ties)? {
                    Some(smaller) => best = smaller,
                    None => ties.insert(position, removed),
                }
            }
            for position in (0..solutions.len()).rev() {
                let removed = solutions.remove(position);
                match self.check(&solutions, &ties)? {
                    Some(smaller) => best = smaller,
                    None => solutions.insert(position, removed),
                }
            }
        }

        // The ratios of means are arbitrary, and so are the weights of the rays in a Gram matrix.
        let mut unmoved = None;
        if !best.step.dissipation.means.is_empty() {
            unmoved = Some(Vec::new());
        } else if self.setting.shape.has_gram_matrix() {
            unmoved = Some(self.conditions_after_nudge(&solutions)?);
        }
        match unmoved {
            Some(unmoved) if !self.has_only_true_walls(&best.conditions, &unmoved)? => Ok(None),
            _ => Ok(Some(best.step)),
        }
    }

    /// A combination of all solutions, with rounded weights, whose Gram matrices are definite.
    fn definite_combination(
        &self,
        mut cone: Cone,
        mut rays: Vec<Vector>,
        units: &[i32],
        work: &mut Allowance,
    ) -> Result<Option<GrowthStep>, Stop> {
        // The barrier needs an interior, so every unknown that is always zero must be known.
        for (index, atom) in self.template.atoms.iter().enumerate() {
            if atom.range() == Range::NotNegative
                && !rays.iter().any(|ray| ray.contains_key(&index))
            {
                rays.extend(cone.ray_through(index, work)?);
            }
        }

        let directions = cone.directions();
        let roundings = definite::weights(self.template, &directions, units, work)?;
        if roundings.is_empty() {
            return Ok(None);
        }
        let Some(solutions) = self.lift_all(&directions, work)? else {
            return Ok(None);
        };

        for weights in roundings {
            let mut terms = Vec::new();
            for ((direction, solution), weight) in directions.iter().zip(&solutions).zip(weights) {
                if let Some((atom, value)) = direction.first_key_value()
                    && !weight.is_zero()
                {
                    let factor = weight * value / value_at(self.site, &solution[atom]);
                    terms.push(scaled(solution, &factor));
                }
            }

            let Some(found) = self.check(&[sum(&terms)], &[])? else {
                continue;
            };
            let mut unmoved = Vec::new();
            if self.site.is_region() && found.step.dissipation.means.is_empty() {
                unmoved = self.conditions_after_nudge(&terms)?;
            }
            let is_true = self.has_only_true_walls(&found.conditions, &unmoved)?;
            return Ok(is_true.then_some(found.step));
        }
        Ok(None)
    }

    /// The conditions of the sum of these solutions, after each is scaled by a slightly different factor.
    fn conditions_after_nudge(
        &self,
        solutions: &[Symbolic],
    ) -> Result<Vec<Condition>, Interrupted> {
        const NUDGE: i64 = 1_000_000_007;

        let mut nudged = Vec::with_capacity(solutions.len());
        for (solution, count) in solutions.iter().zip(1i64..) {
            let factor = Rational::new((NUDGE + count * count).into(), NUDGE.into());
            nudged.push(scaled(solution, &factor));
        }
        let found = self.check(&[sum(&nudged)], &[])?;
        Ok(found.map_or_else(Vec::new, |found| found.conditions))
    }

    /// Whether no wall would come from a rounded number. Each factor of a condition must be a known
    /// wall, or be settled by the signs of the parameters, or divide an `unmoved` condition too.
    fn has_only_true_walls(
        &self,
        conditions: &[Condition],
        unmoved: &[Condition],
    ) -> Result<bool, Interrupted> {
        let is_settled = |p: &Polynomial| {
            self.true_walls.contains(p) || signs_that_settle(p, self.site.point).is_some()
        };

        for condition in conditions.iter().filter(|c| !is_settled(&c.polynomial)) {
            for factor in condition.polynomial.factor_within(self.site.budget)? {
                let divides =
                    |other: &Condition| other.polynomial.exact_div(&factor.polynomial).is_some();
                if !is_settled(&factor.polynomial) && !unmoved.iter().any(divides) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

fn sum(solutions: &[Symbolic]) -> Symbolic {
    let mut total = Symbolic::new();
    for (&atom, value) in solutions.iter().flatten() {
        let sum = total.entry(atom).or_default();
        *sum = &*sum + value;
    }
    total
}
