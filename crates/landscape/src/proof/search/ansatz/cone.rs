//! The extreme rays of a cone `{x : A·x = 0, some x_j ≥ 0}`, by the simplex method in exact integers.
//!
//! Every pivot is degenerate, and Bland's rule picks it from signs alone. So the method ends, and
//! scaling a row or a column by a positive number changes nothing: units do not matter.

use std::collections::BTreeMap;

use blowup_poly::{Integer, Rational, integer_gcd, ratio};
use num_traits::{One, Signed, Zero};

use crate::proof::search::ansatz::allowance::{Allowance, Stop};

/// The nonzero entries of a vector, by column.
pub(crate) type Vector = BTreeMap<usize, Rational>;

/// What an unknown may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Range {
    Free,
    NotNegative,
}

/// An equation with coprime coefficients, in order of their columns.
#[derive(Clone, Debug)]
struct Equation(Vec<(usize, Integer)>);

impl Equation {
    fn new(row: &Vector) -> Self {
        let mut common = Integer::one();
        for value in row.values().filter(|value| !value.is_integer()) {
            common = value.denom() / integer_gcd(&common, value.denom()) * common;
        }

        let scaled = |(&column, value): (&usize, &Rational)| {
            (column, value.numer() * (&common / value.denom()))
        };
        Self(row.iter().map(scaled).collect()).primitive()
    }

    fn primitive(mut self) -> Self {
        let mut common = Integer::zero();
        for (_, value) in &self.0 {
            common = integer_gcd(&common, value);
            if common.is_one() {
                return self;
            }
        }
        for (_, value) in &mut self.0 {
            *value /= &common;
        }
        self
    }

    fn get(&self, column: usize) -> Option<&Integer> {
        let position = self.0.binary_search_by_key(&column, |entry| entry.0).ok()?;
        Some(&self.0[position].1)
    }

    fn make_positive_at(&mut self, column: usize) {
        if self.get(column).is_some_and(Signed::is_negative) {
            for (_, value) in &mut self.0 {
                *value = -std::mem::take(value);
            }
        }
    }

    /// Cancels a column against an equation that is positive there. This one keeps its orientation.
    fn eliminate(&mut self, column: usize, pivot: &Self, work: &mut Allowance) -> Result<(), Stop> {
        let (Some(own), Some(other)) = (self.get(column), pivot.get(column)) else {
            return Ok(());
        };
        let words = 1 + (own.bits() + other.bits()) as usize / 64;
        work.spend((self.0.len() + pivot.0.len()) * words)?;

        let common = integer_gcd(own, other);
        let own_factor = other / &common;
        let pivot_factor = -own / &common;

        let mut sum = Vec::with_capacity(self.0.len() + pivot.0.len());
        let mut added = pivot.0.iter().peekable();
        for (column, mut value) in std::mem::take(&mut self.0) {
            while let Some((earlier, entry)) = added.next_if(|entry| entry.0 < column) {
                sum.push((*earlier, entry * &pivot_factor));
            }
            value *= &own_factor;
            if let Some((_, entry)) = added.next_if(|entry| entry.0 == column) {
                value += entry * &pivot_factor;
            }
            if !value.is_zero() {
                sum.push((column, value));
            }
        }
        sum.extend(added.map(|(column, entry)| (*column, entry * &pivot_factor)));

        *self = Self(sum).primitive();
        Ok(())
    }
}

/// An equation that is solved for one unknown, whose coefficient is positive.
#[derive(Clone, Debug)]
struct Solved {
    basic: usize,
    equation: Equation,
}

impl Solved {
    fn value(&self, known: &Vector) -> Rational {
        let mut sum = Rational::zero();
        for (column, coefficient) in &self.equation.0 {
            if let Some(value) = known.get(column) {
                sum -= value * coefficient;
            }
        }
        match self.equation.get(self.basic) {
            Some(own) if !sum.is_zero() => ratio(sum.numer(), &(sum.denom() * own)),
            _ => sum,
        }
    }
}

/// A cone, with a basis that moves as rays are asked for.
pub(crate) struct Cone {
    /// Each gives a free unknown in terms of later ones, and of those that are not free.
    definitions: Vec<Solved>,
    /// Each gives an unknown that is not negative in terms of unknowns that are in no basis.
    rows: Vec<Solved>,
    /// For each unknown, whether it is known to be zero on the whole cone.
    dead: Vec<bool>,
}

impl Cone {
    pub(crate) fn new(
        rows: &[Vector],
        ranges: &[Range],
        work: &mut Allowance,
    ) -> Result<Self, Stop> {
        work.spend(rows.iter().map(Vector::len).sum())?;
        let mut pending: Vec<Equation> = rows.iter().map(Equation::new).collect();
        let mut cone = Self {
            definitions: Vec::new(),
            rows: Vec::new(),
            dead: vec![false; ranges.len()],
        };
        cone.remove_one_sided(&mut pending, ranges);

        for free in (0..ranges.len()).filter(|&column| ranges[column] == Range::Free) {
            let holding = (0..pending.len()).filter(|&row| pending[row].get(free).is_some());
            if let Some(shortest) = holding.min_by_key(|&row| pending[row].0.len()) {
                let solved = solve_for(pending.swap_remove(shortest), free, &mut pending, work)?;
                cone.definitions.push(solved);
            }
        }
        cone.remove_one_sided(&mut pending, ranges);

        // The last columns are slacks, which stand in one equation each.
        while let Some(equation) = pending.pop() {
            let Some(&(last, _)) = equation.0.last() else {
                continue;
            };
            let solved = solve_for(equation, last, &mut pending, work)?;
            for row in &mut cone.rows {
                row.equation.eliminate(last, &solved.equation, work)?;
            }
            cone.rows.push(solved);
        }
        Ok(cone)
    }

    /// An equation whose terms are all on one side makes each of its unknowns zero.
    fn remove_one_sided(&mut self, equations: &mut Vec<Equation>, ranges: &[Range]) {
        loop {
            let count = equations.len();
            equations.retain_mut(|equation| {
                equation.0.retain(|entry| !self.dead[entry.0]);
                let is_on_first_side = |(column, value): &(usize, Integer)| {
                    ranges[*column] == Range::NotNegative && value.sign() == equation.0[0].1.sign()
                };
                let is_decisive = equation.0.len() == 1 || equation.0.iter().all(is_on_first_side);
                if is_decisive {
                    for entry in &equation.0 {
                        self.dead[entry.0] = true;
                    }
                }
                !is_decisive
            });
            if equations.len() == count {
                return;
            }
        }
    }

    /// Whether an unknown is already known to be zero on the whole cone.
    pub(crate) fn is_dead(&self, column: usize) -> bool {
        self.dead[column]
    }

    /// An extreme ray on which an unknown that is not free is positive, unless it is always zero.
    pub(crate) fn ray_through(
        &mut self,
        target: usize,
        work: &mut Allowance,
    ) -> Result<Option<Vector>, Stop> {
        while !self.dead[target] {
            work.spend(1 + self.rows.len() / 8)?;

            let entering = match self.rows.iter().position(|row| row.basic == target) {
                None => target,
                Some(own) => match self.raising(own) {
                    Some(column) => column,
                    None => {
                        self.remove_row(own);
                        break;
                    }
                },
            };

            let is_blocking = |&row: &usize| {
                self.rows[row]
                    .equation
                    .get(entering)
                    .is_some_and(Signed::is_positive)
            };
            let blocking = (0..self.rows.len()).filter(is_blocking);
            match blocking.min_by_key(|&row| self.rows[row].basic) {
                Some(leaving) => self.pivot(leaving, entering, work)?,
                None => return Ok(Some(self.direction(entering))),
            }
        }
        Ok(None)
    }

    /// A basis of the solutions of the equations, with the dead unknowns at zero.
    pub(crate) fn directions(&self) -> Vec<Vector> {
        let mut is_independent: Vec<bool> = self.dead.iter().map(|dead| !dead).collect();
        for solved in self.rows.iter().chain(&self.definitions) {
            is_independent[solved.basic] = false;
        }
        let columns = (0..is_independent.len()).filter(|&column| is_independent[column]);
        columns.map(|column| self.direction(column)).collect()
    }

    /// The first column that raises a row's basic unknown.
    fn raising(&self, row: usize) -> Option<usize> {
        let mut entries = self.rows[row].equation.0.iter();
        entries
            .find(|entry| entry.1.is_negative())
            .map(|entry| entry.0)
    }

    /// Takes out a row whose terms are all on one side, with all of its unknowns.
    fn remove_row(&mut self, row: usize) {
        for (column, _) in self.rows.swap_remove(row).equation.0 {
            self.dead[column] = true;
        }
        for row in &mut self.rows {
            row.equation.0.retain(|entry| !self.dead[entry.0]);
        }
    }

    fn pivot(&mut self, leaving: usize, entering: usize, work: &mut Allowance) -> Result<(), Stop> {
        let mut solved = self.rows.swap_remove(leaving);
        solved.basic = entering;
        for row in &mut self.rows {
            row.equation.eliminate(entering, &solved.equation, work)?;
        }
        self.rows.push(solved);
        Ok(())
    }

    /// The solution in which one independent unknown is 1, and the others are zero.
    fn direction(&self, column: usize) -> Vector {
        let mut vector = Vector::from([(column, Rational::one())]);
        let holding = self
            .rows
            .iter()
            .filter(|row| row.equation.get(column).is_some());
        for solved in holding.chain(self.definitions.iter().rev()) {
            let value = solved.value(&vector);
            if !value.is_zero() {
                vector.insert(solved.basic, value);
            }
        }
        vector
    }
}

/// Solves an equation for one of its unknowns, and cancels that in the others.
fn solve_for(
    mut equation: Equation,
    basic: usize,
    others: &mut [Equation],
    work: &mut Allowance,
) -> Result<Solved, Stop> {
    work.spend(others.len() / 8)?;
    equation.make_positive_at(basic);
    for other in others {
        other.eliminate(basic, &equation, work)?;
    }
    Ok(Solved { basic, equation })
}

#[cfg(test)]
mod tests {
    use blowup_poly::Budget;

    use super::*;

    fn whole(value: i64) -> Rational {
        Rational::from_integer(value.into())
    }

    /// Whether some vector with entries up to 4 lies in the cone and is positive at `target`.
    fn has_small_vector(rows: &[Vec<i64>], ranges: &[Range], target: usize) -> bool {
        (0..9i64.pow(ranges.len() as u32)).any(|code| {
            let x: Vec<i64> = (0..ranges.len())
                .map(|j| code / 9i64.pow(j as u32) % 9 - 4)
                .collect();
            x[target] > 0
                && x.iter()
                    .zip(ranges)
                    .all(|(x, range)| *x >= 0 || *range == Range::Free)
                && rows
                    .iter()
                    .all(|row| row.iter().zip(&x).map(|(a, x)| a * x).sum::<i64>() == 0)
        })
    }

    /// By Cramer's rule, the extreme rays of three equations with entries 0 and ±1 have entries up to 4.
    #[test]
    fn a_ray_is_found_just_when_a_search_of_all_small_vectors_finds_one() {
        let budget = Budget::unlimited();
        let mut rng = fastrand::Rng::with_seed(4);
        let mut seen = [0, 0];

        for _ in 0..60 {
            let range = |_| {
                if rng.usize(..5) == 0 {
                    Range::Free
                } else {
                    Range::NotNegative
                }
            };
            let ranges: Vec<Range> = (0..5).map(range).collect();
            let rows: Vec<Vec<i64>> = (0..rng.usize(1..4))
                .map(|_| (0..5).map(|_| rng.i64(-1..2)).collect())
                .collect();
            let sparse = |row: &Vec<i64>| -> Vector {
                (0..5)
                    .filter(|&j| row[j] != 0)
                    .map(|j| (j, whole(row[j])))
                    .collect()
            };
            let vectors: Vec<Vector> = rows.iter().map(sparse).collect();

            let mut work = Allowance::new(usize::MAX, &budget);
            let mut cone = Cone::new(&vectors, &ranges, &mut work).unwrap();
            for target in (0..5).filter(|&j| ranges[j] == Range::NotNegative) {
                let ray = cone.ray_through(target, &mut work).unwrap();
                assert_eq!(
                    ray.is_some(),
                    has_small_vector(&rows, &ranges, target),
                    "{rows:?}"
                );
                seen[usize::from(ray.is_some())] += 1;

                let Some(ray) = ray else { continue };
                assert!(ray[&target].is_positive());
                assert!(
                    ray.iter()
                        .all(|(&j, x)| x.is_positive() || ranges[j] == Range::Free)
                );
                for row in &rows {
                    assert!(
                        ray.iter()
                            .map(|(&j, x)| x * whole(row[j]))
                            .sum::<Rational>()
                            .is_zero()
                    );
                }
            }
        }
        assert!(seen.iter().all(|&count| count > 40), "{seen:?}");
    }
}
