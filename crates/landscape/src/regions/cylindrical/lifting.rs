//! Lifting: the roots of each level over a rational sample of each cell below it.

use std::ops::Range;

use blowup_poly::{Budget, Interrupted, Polynomial, Rational, RealRoot, Sign};

use super::cells::Cells;
use super::effort::{self, Ledger, Stop};
use super::tower::{Tower, over};
use crate::Stage;
use crate::options::Run;
use crate::regions::roots::{in_gap_within, sort_roots};

/// The memory that a root takes, with the sample of the gap above it.
const BYTES_PER_ROOT: usize = 400;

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

impl Lifting {
    pub(super) fn new(tower: &Tower, ledger: &mut Ledger, run: &Run) -> Result<Self, Stop> {
        let mut stacks: Vec<Vec<Stack>> = Vec::new();
        let mut cells = Cells::default();

        for (level, members) in tower.levels.iter().enumerate() {
            let degrees = members.iter().map(|m| m.polynomial.degree_in(level));
            let degrees: Vec<u32> = degrees.collect();
            let count = cells.leaf_count();
            ledger.spend_on_lifting(count as f64 * effort::stack_cost(&degrees))?;
            run.budget.reserve(count * members.len() * BYTES_PER_ROOT)?;

            let bases = match stacks.last() {
                Some(below) => samples(below, run)?,
                None => vec![Vec::new()],
            };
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

        Ok(Self { stacks, cells })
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
