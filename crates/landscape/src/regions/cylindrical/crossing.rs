//! Adjacency: which leaves touch across the facets over one root of a stack.
//!
//! The root's coordinate is the abscissa. Level by level, a rational ordinate is chosen in each gap
//! over the root, and the cells that touch there are those at the ends of a short rational segment.

use std::ops::Range;
use std::sync::Arc;

use blowup_poly::{Budget, Interrupted, Memo, Polynomial, Rational, RealRoot, Sign};
use rayon::prelude::*;

use super::gaps::{Gap, Line, Subresultants};
use super::lifting::{Lifting, Stack};
use super::orders;
use super::tower::{Cause, Member, Source, Tower};
use crate::regions::curve::Curve;

/// The first segment that is tried has a length of about `2^-FIRST_BITS`.
const FIRST_BITS: u32 = 8;

/// Two runs of leaves of equal length, which touch one by one.
pub(super) struct Contact {
    pub(super) leaves: [Range<usize>; 2],
    /// The wall that lies between them.
    pub(super) wall: Option<usize>,
}

/// The contacts across all inner roots of the stack of this level over the cell `base`.
pub(super) fn contacts(
    tower: &Tower,
    lifting: &Lifting,
    level: usize,
    base: usize,
    budget: &Budget,
) -> Result<Vec<Contact>, Interrupted> {
    let fibre = Fibre {
        tower,
        lifting,
        level,
        base,
        stack: &lifting.stacks[level][base],
        curves: Memo::default(),
        subresultants: Subresultants::default(),
        budget,
    };

    let roots = fibre.stack.inner_roots().into_par_iter();
    let found: Result<Vec<_>, _> = roots.map(|root| fibre.cross(root)).collect();
    Ok(found?.into_iter().flatten().collect())
}

/// All that lies over the base of one stack.
struct Fibre<'a> {
    tower: &'a Tower,
    lifting: &'a Lifting,
    level: usize,
    base: usize,
    stack: &'a Stack,
    /// The members of a higher level as plane curves, by the ordinates of the levels between.
    curves: Memo<Vec<Rational>, Arc<Vec<Arc<Curve>>>>,
    subresultants: Subresultants,
    budget: &'a Budget,
}

/// A segment along the abscissa, across a root. No other member of the levels that it has
/// coordinates for vanishes on it.
#[derive(Clone)]
struct Segment {
    ends: [Rational; 2],
    /// The precision of the root that gave the ends.
    bits: u32,
    ordinates: Vec<Rational>,
}

/// The walk through the levels over one root.
struct Crossing<'a> {
    fibre: &'a Fibre<'a>,
    root: usize,
    member: &'a Member,
    contacts: Vec<Contact>,
}

impl Fibre<'_> {
    fn cross(&self, root: usize) -> Result<Vec<Contact>, Interrupted> {
        self.budget.check()?;
        let mut crossing = Crossing {
            fibre: self,
            root,
            member: &self.tower.levels[self.level][self.stack.order[root]],
            contacts: Vec::new(),
        };

        let cells = self.cells(self.level, [self.base; 2], [root, root + 1]);
        let cells = cells.expect("an inner root has a cell on each side");
        if !crossing.joins_by_orders(self.level + 1, cells) {
            let abscissa = self.stack.roots[root].clone();
            let mut line = Line::new(abscissa, &self.subresultants, self.budget);
            let segment = crossing.first_segment(&mut line.abscissa)?;
            crossing.join_by_segments(cells, segment, &mut line)?;
        }
        Ok(crossing.contacts)
    }

    /// The cells in a gap over each of two bases, if the gaps lie in the part.
    fn cells(&self, level: usize, bases: [usize; 2], gaps: [usize; 2]) -> Option<[usize; 2]> {
        let [left, right] = [0, 1].map(|i| self.lifting.cells.cell(level, bases[i], gaps[i]));
        debug_assert_eq!(left.is_some(), right.is_some());
        Some([left?, right?])
    }

    fn curves(&self, ordinates: &[Rational]) -> Result<Arc<Vec<Arc<Curve>>>, Interrupted> {
        self.curves.try_get(ordinates.to_vec(), |ordinates| {
            let mut curves = Vec::new();
            for member in &self.tower.levels[self.level + 1 + ordinates.len()] {
                let plane = self.in_plane(&member.polynomial, ordinates)?;
                curves.push(Arc::new(Curve::new(&plane)));
            }
            Ok(Arc::new(curves))
        })
    }

    fn in_plane(
        &self,
        polynomial: &Polynomial,
        ordinates: &[Rational],
    ) -> Result<Polynomial, Interrupted> {
        let plane = polynomial
            .specialize_within(0, &self.stack.base, self.budget)?
            .specialize_within(self.level + 1, ordinates, self.budget)?;
        Ok(plane.rename(|variable| usize::from(variable != self.level)))
    }
}

impl Crossing<'_> {
    /// Whether this is the hyperplane of a scaled variable, on which any projection may vanish.
    fn is_scaled(&self) -> bool {
        self.fibre.level < self.fibre.tower.scaled
    }

    /// Whether no projection of this level or a higher one vanishes on the facet.
    fn is_regular_from(&self, level: usize) -> bool {
        if self.is_scaled() {
            return level >= self.fibre.tower.levels.len();
        }
        self.member.causes.iter().all(|cause| cause.level < level)
    }

    fn causes(&self, level: usize) -> Vec<Cause> {
        let causes = self.member.causes.iter().copied();
        causes.filter(|cause| cause.level == level).collect()
    }

    /// Joins the leaves over two touching cells of the level below, if that takes no arithmetic.
    fn joins_by_orders(&mut self, level: usize, bases: [usize; 2]) -> bool {
        if self.is_regular_from(level) {
            self.join_in_order(level, bases);
            return true;
        }
        if self.is_scaled() || !self.is_regular_from(level + 1) {
            return false;
        }

        let stacks = &self.fibre.lifting.stacks[level];
        let orders = bases.map(|base| stacks[base].order.as_slice());
        let Some(passages) = orders::passages(&self.causes(level), orders) else {
            return false;
        };

        for gaps in passages {
            if let Some(cells) = self.fibre.cells(level, bases, gaps) {
                self.join_in_order(level + 1, cells);
            }
        }
        true
    }

    fn join_in_order(&mut self, level: usize, bases: [usize; 2]) {
        let leaves = bases.map(|base| self.fibre.lifting.cells.leaves(level, base));
        debug_assert_eq!(leaves[0].len(), leaves[1].len());

        let wall = self.member.wall;
        self.contacts.push(Contact { leaves, wall });
    }

    /// A segment across the root that stops short of the stack's other roots.
    fn first_segment(&self, abscissa: &mut RealRoot) -> Result<Segment, Interrupted> {
        let roots = &self.fibre.stack.roots;
        let floor = roots[..self.root].last().map(RealRoot::high);
        let ceiling = roots.get(self.root + 1).map(RealRoot::low);

        let mut bits = FIRST_BITS;
        loop {
            let ball = abscissa.enclose_within(bits, self.fibre.budget)?;
            let ends = [ball.low(), ball.high()];
            if floor.iter().all(|x| *x < ends[0]) && ceiling.iter().all(|x| ends[1] < *x) {
                let ordinates = Vec::new();
                return Ok(Segment {
                    ends,
                    bits,
                    ordinates,
                });
            }
            bits += bits / 2;
        }
    }

    /// Joins the leaves over the two cells that hold the ends of a segment.
    fn join_by_segments(
        &mut self,
        bases: [usize; 2],
        mut segment: Segment,
        line: &mut Line,
    ) -> Result<(), Interrupted> {
        let fibre = self.fibre;
        let level = fibre.level + 1 + segment.ordinates.len();
        let causes = self.causes(level);
        let curves = fibre.curves(&segment.ordinates)?;
        let gaps = line.gaps(&curves, &causes)?;

        let mut is_singular = vec![self.is_scaled(); curves.len()];
        for cause in &causes {
            if let Source::Lead(place) | Source::Discriminant(place) = cause.source {
                is_singular[place] = true;
            }
        }

        // The roots of a regular curve pass through, so only a higher level needs to avoid them.
        let is_last = self.is_regular_from(level + 1);
        for (curve, &is_singular) in curves.iter().zip(&is_singular) {
            if is_singular || !is_last {
                segment.avoid(curve, &gaps, &mut line.abscissa, fibre.budget)?;
            }
        }

        let sides = gaps_at_ends(&segment, &curves, &is_singular, &gaps, fibre.budget)?;
        for (gap, sides) in gaps.into_iter().zip(sides) {
            let Some(cells) = fibre.cells(level, bases, sides) else {
                continue;
            };
            if !self.joins_by_orders(level + 1, cells) {
                let mut lifted = segment.clone();
                lifted.ordinates.push(gap.ordinate);
                self.join_by_segments(cells, lifted, line)?;
            }
        }
        Ok(())
    }
}

impl Segment {
    /// Shrinks until the curve does not meet the segment at the ordinate of any gap.
    fn avoid(
        &mut self,
        curve: &Curve,
        gaps: &[Gap],
        abscissa: &mut RealRoot,
        budget: &Budget,
    ) -> Result<(), Interrupted> {
        let mut ball = abscissa.enclose_within(self.bits, budget)?;
        for gap in gaps {
            let values = curve.along(&gap.ordinate, budget)?;
            while values
                .enclose_within(&ball, budget)?
                .sign()
                .is_none_or(|s| s == Sign::Zero)
            {
                self.bits += self.bits / 2;
                ball = abscissa.enclose_within(self.bits, budget)?;
            }
        }

        let [low, high] = self.ends.clone();
        self.ends = [low.max(ball.low()), high.min(ball.high())];
        Ok(())
    }
}

/// For each gap over the root, the number of roots below its ordinate at each end of the segment.
fn gaps_at_ends(
    segment: &Segment,
    curves: &[Arc<Curve>],
    is_singular: &[bool],
    gaps: &[Gap],
    budget: &Budget,
) -> Result<Vec<[usize; 2]>, Interrupted> {
    let mut counts = Vec::new();
    let mut regular = 0;
    for gap in gaps {
        regular += gap.passed.iter().filter(|&&i| !is_singular[i]).count();
        counts.push([regular; 2]);
    }

    for place in (0..curves.len()).filter(|&place| is_singular[place]) {
        for (side, end) in segment.ends.iter().enumerate() {
            for root in curves[place].over(end, budget)?.simple_real_roots(budget)? {
                let above = gaps.partition_point(|g| root.compare_rational(&g.ordinate).is_gt());
                for count in &mut counts[above..] {
                    count[side] += 1;
                }
            }
        }
    }
    Ok(counts)
}
