//! Linear programs in floating point, which only ever propose. Constraints can be added between solutions.

use std::time::Duration;

use microlp::{ComparisonOp, OptimizationDirection, Problem};

use super::tableau::{Outcome, Tableau};

/// Programs with up to so many entries go to the dense tableau, which on those is faster than a sparse solver.
const DENSE_ENTRIES: usize = 20_000;
/// The sparse solver can cycle. A program takes milliseconds, so one that passes this has stalled, and counts as infeasible.
const STALLED: Duration = Duration::from_secs(2);
/// A solution of the tableau is trusted if it meets each constraint to this fraction of its terms.
const RESIDUAL: f64 = 1e-10;

/// An unknown between two bounds, of which only the upper may be infinite, and then only if the cost is positive.
#[derive(Clone, Copy, Debug)]
pub(super) struct Unknown {
    pub(super) cost: f64,
    pub(super) low: f64,
    pub(super) high: f64,
}

/// `Σ coefficient · unknown` equals `bound`, or with `at_least` may exceed it.
#[derive(Clone, Debug)]
pub(super) struct Constraint {
    pub(super) terms: Vec<(usize, f64)>,
    pub(super) bound: f64,
    pub(super) at_least: bool,
}

impl Constraint {
    fn holds(&self, values: &[f64]) -> bool {
        let terms = self.terms.iter().map(|&(unknown, c)| c * values[unknown]);
        let (excess, size) = terms.fold((-self.bound, 1.0), |(sum, size), term| {
            (sum + term, size + term.abs())
        });
        excess >= -RESIDUAL * size && (self.at_least || excess <= RESIDUAL * size)
    }
}

/// Minimises the total cost.
pub(super) struct LinearProgram {
    unknowns: Vec<Unknown>,
    constraints: Vec<Constraint>,
    tableau: Option<Tableau>,
}

impl LinearProgram {
    pub(super) fn new(unknowns: Vec<Unknown>, constraints: Vec<Constraint>) -> Self {
        let tableau = (unknowns.len() * constraints.len() <= DENSE_ENTRIES).then(|| {
            let mut tableau = Tableau::new(&unknowns);
            constraints
                .iter()
                .for_each(|constraint| tableau.add(constraint));
            tableau
        });
        Self {
            unknowns,
            constraints,
            tableau,
        }
    }

    pub(super) fn constraints(&self) -> usize {
        self.constraints.len()
    }

    pub(super) fn add(&mut self, constraint: Constraint) {
        self.tableau
            .iter_mut()
            .for_each(|tableau| tableau.add(&constraint));
        self.constraints.push(constraint);
    }

    /// The best values, unless there are none.
    pub(super) fn solve(&mut self) -> Option<Vec<f64>> {
        match self.tableau.as_mut().map(Tableau::solve) {
            Some(Outcome::Optimal(values)) if self.constraints.iter().all(|c| c.holds(&values)) => {
                Some(values)
            }
            Some(Outcome::Infeasible) => None,
            _ => {
                self.tableau = None;
                self.solve_sparse()
            }
        }
    }

    fn solve_sparse(&self) -> Option<Vec<f64>> {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        problem.set_time_limit(STALLED);
        let variables: Vec<_> = self
            .unknowns
            .iter()
            .map(|u| problem.add_var(u.cost, (u.low, u.high)))
            .collect();
        for Constraint {
            terms,
            bound,
            at_least,
        } in &self.constraints
        {
            let relation = if *at_least {
                ComparisonOp::Ge
            } else {
                ComparisonOp::Eq
            };
            problem.add_constraint(
                terms.iter().map(|&(unknown, c)| (variables[unknown], c)),
                relation,
                *bound,
            );
        }
        let outcome = problem.solve().ok()?;
        let solution = outcome.solution()?;
        Some(
            variables
                .iter()
                .map(|&variable| solution.var_value(variable))
                .collect(),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tableau_finds_the_optimum_of_the_sparse_solver_as_constraints_arrive() {
        let (mut rng, mut seen) = (fastrand::Rng::with_seed(4), [0, 0]);
        for _ in 0..400 {
            let unknown = |rng: &mut fastrand::Rng| match rng.usize(..3) {
                0 => Unknown {
                    cost: -1.0,
                    low: 0.0,
                    high: 1.0,
                },
                low => Unknown {
                    cost: 1e-3,
                    low: low as f64 - 1.0,
                    high: f64::INFINITY,
                },
            };
            let unknowns: Vec<_> = (0..12).map(|_| unknown(&mut rng)).collect();
            let mut program = LinearProgram::new(unknowns.clone(), Vec::new());
            for row in 0..9 {
                let terms = (0..12)
                    .map(|j| (j, f64::from(rng.i32(-2..3))))
                    .filter(|term| term.1 != 0.0)
                    .collect();
                program.add(Constraint {
                    terms,
                    bound: f64::from(row > 4),
                    at_least: row > 4,
                });
                let cost = |values: &[f64]| {
                    values
                        .iter()
                        .zip(&unknowns)
                        .map(|(x, u)| x * u.cost)
                        .sum::<f64>()
                };
                match (
                    program.tableau.as_mut().unwrap().solve(),
                    program.solve_sparse(),
                ) {
                    (Outcome::Optimal(ours), Some(theirs)) => {
                        assert!(program.constraints.iter().all(|c| c.holds(&ours)));
                        assert!((cost(&ours) - cost(&theirs)).abs() < 1e-7);
                        seen[0] += 1;
                    }
                    (Outcome::Infeasible, None) => seen[1] += 1,
                    (ours, theirs) => panic!("{ours:?} against {theirs:?}"),
                }
            }
        }
        assert!(seen.iter().all(|&count| count > 300), "{seen:?}");
    }
}
