//! Lifting: the roots of each level over a rational sample of each cell below it.

use std::collections::HashMap;
use std::ops::Range;

use blowup_poly::{Budget, Interrupted, Polynomial, Rational, RealRoot, Sign};

use super::cells::Cells;
use super::cost::{self, Slice};
use super::effort::{Ledger, Stop};
use super::tower::{Tower, over};
use crate::options::Run;
use crate::regions::roots::{in_gap_within, sort_roots};
use crate::stage::Stage;

/// The memory that a root takes, with the sample of the gap above it.
const BYTES_PER_ROOT: usize = 400;

/// So many paths through the tree of cells are followed to forecast its size.
const PROBES: usize = 12;

/// The line over a sample, cut by the roots of one level.
pub(super) struct Stack {
    pub(super) base: Vec<Rational>,
    /// The member that each root belongs to, from the bottom up.
    pub(super) order: Vec<usize>,
    /// The roots, with disjoint bounds. The last level has the most, and does not keep them.
    pub(super) roots: Vec<RealRoot>,
    /// The gaps that lie in the part.
    pub(super) gaps: Range<usize>,
}

pub(super) struct Lifting {
    /// For each level, the stack over each cell of the level below.
    pub(super) stacks: Vec<Vec<Stack>>,
    pub(super) cells: Cells,
}

impl Stack {
    pub(super) fn new(
        tower: &Tower,
        base: &[Rational],
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        let level = base.len();
        let members = &tower.levels[level];

        let mut tagged = Vec::new();
        for (place, member) in members.iter().enumerate() {
            let roots = over(&member.polynomial, base, budget)?.simple_real_roots(budget)?;
            tagged.extend(roots.into_iter().map(|root| (root, place)));
        }

        let mut roots = Vec::new();
        let mut order = Vec::new();
        for sorted in sort_roots(tagged, budget)? {
            debug_assert_eq!(sorted.tags.len(), 1, "no resultant vanishes at a sample");
            roots.push(sorted.root);
            order.push(sorted.tags[0]);
        }

        let mut gaps = 0..roots.len() + 1;
        if let Some(sign) = tower.part.sign(level) {
            let edge = Polynomial::variable(level);
            let zero = order.iter().position(|&i| members[i].polynomial == edge);
            let above_zero = 1 + zero.expect("a variable with a sign is a member of its level");
            match sign {
                Sign::Positive => gaps.start = above_zero,
                _ => gaps.end = above_zero,
            }
        }

        Ok(Self {
            base: base.to_vec(),
            order,
            roots,
            gaps,
        })
    }

    /// A simple point in one gap.
    pub(super) fn sample(&self, gap: usize, budget: &Budget) -> Result<Vec<Rational>, Interrupted> {
        let mut point = self.base.clone();
        point.push(in_gap_within(&self.roots, gap, budget)?);
        Ok(point)
    }

    /// The roots that have a cell on each side. Root `i` lies between gaps `i` and `i + 1`.
    pub(super) fn inner_roots(&self) -> Range<usize> {
        self.gaps.start..self.gaps.end - 1
    }
}

/// A tower with the stack of its first level, from which the other levels were found affordable.
pub(super) struct Foundation<'a> {
    pub(super) tower: &'a Tower,
    first: Stack,
    /// The work of one stack of each level.
    costs: Vec<f64>,
}

impl<'a> Foundation<'a> {
    pub(super) fn new(tower: &'a Tower, ledger: &mut Ledger, run: &Run) -> Result<Self, Stop> {
        let mut costs = Vec::new();
        for (level, members) in tower.levels.iter().enumerate() {
            let slices = members.iter().map(|m| Slice::new(&m.polynomial, level));
            let slices: Vec<Slice> = slices.collect();
            costs.push(if level <= tower.scaled {
                cost::isolation_cost(&slices)
            } else {
                cost::stack_cost(&slices)
            });
        }

        let first = Stack::new(tower, &[], &run.budget)?;
        let foundation = Self {
            tower,
            first,
            costs,
        };
        if ledger.is_limited() {
            ledger.commit_to_lifting(foundation.forecast(&run.budget)?)?;
        }
        Ok(foundation)
    }

    /// Knuth's estimate: along a random path, each stack stands for as many as the numbers of
    /// cells in the stacks before it multiply to.
    fn forecast(&self, budget: &Budget) -> Result<f64, Interrupted> {
        let mut rng = fastrand::Rng::with_seed(0);
        let mut known: HashMap<Vec<Rational>, Stack> = HashMap::new();
        let mut work = 0.0;

        for _ in 0..PROBES {
            let mut stack = &self.first;
            let mut count = 1.0;
            for (level, cost) in self.costs.iter().enumerate().skip(1) {
                count *= stack.gaps.len() as f64;
                work += count * cost;
                if level + 1 == self.costs.len() {
                    break;
                }

                let gap = stack.gaps.start + rng.u32(..stack.gaps.len() as u32) as usize;
                let base = stack.sample(gap, budget)?;
                if !known.contains_key(&base) {
                    known.insert(base.clone(), Stack::new(self.tower, &base, budget)?);
                }
                stack = &known[&base];
            }
        }

        let is_crossed = |&level: &usize| {
            self.tower.part.sign(level).is_none() && !self.tower.levels[level].is_empty()
        };
        let crossed = (0..self.tower.scaled).filter(is_crossed).count();
        Ok(cost::crossing_factor(crossed) * work / PROBES as f64)
    }

    pub(super) fn lift(self, ledger: &mut Ledger, run: &Run) -> Result<Lifting, Stop> {
        let tower = self.tower;
        let mut cells = Cells::default();
        cells.push_level([self.first.gaps.clone()]);
        let mut stacks = vec![vec![self.first]];

        for (level, members) in tower.levels.iter().enumerate().skip(1) {
            let count = cells.leaf_count();
            ledger.spend_on_lifting(count as f64 * self.costs[level])?;
            let bytes = (1 + members.len()) * BYTES_PER_ROOT;
            run.budget.admit_table(bytes.saturating_mul(count))?;

            let bases = samples(&stacks[level - 1], run)?;
            let lifted = run.map(Stage::Regions, &bases, |base| {
                let mut stack = Stack::new(tower, base, &run.budget)?;
                if level + 1 == tower.levels.len() {
                    stack.roots = Vec::new();
                }
                Ok(stack)
            })?;

            cells.push_level(lifted.iter().map(|stack| stack.gaps.clone()));
            stacks.push(lifted);
        }

        Ok(Lifting { stacks, cells })
    }
}

/// A sample of each cell of these stacks.
fn samples(stacks: &[Stack], run: &Run) -> Result<Vec<Vec<Rational>>, Interrupted> {
    let mut cells = Vec::new();
    for stack in stacks {
        cells.extend(stack.gaps.clone().map(|gap| (stack, gap)));
    }
    run.map(Stage::Regions, &cells, |&(stack, gap)| {
        stack.sample(gap, &run.budget)
    })
}
