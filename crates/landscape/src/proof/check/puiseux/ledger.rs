//! What an expansion has found so far, and the way to the part that it is at.

use blowup_compactify::{SignCondition, StateIndex};
use blowup_poly::{Interrupted, Rational, Sign};
use num_traits::Zero;

use super::field::{Stop, Watched, exactly};
use crate::proof::evidence::{Barrier, Branch, Pace, PuiseuxTerm, Tail};

/// A fact, with what must not vanish for it to hold on a region.
#[derive(Clone, Debug)]
pub(crate) struct Conditional<T> {
    pub(crate) fact: T,
    pub(crate) watched: Watched,
}

/// The branches at infinity of a planar field.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ledger {
    pub(crate) branches: Vec<Conditional<Branch>>,
    /// The barrier with the fewest conditions.
    pub(crate) barrier: Option<Conditional<Barrier>>,
    /// Where none of these vanishes, each branch that takes a finite time continues one of the list.
    pub(crate) completeness: Watched,
    /// Why such a branch may be missing from the list.
    pub(crate) gap: Option<Stop>,
}

impl Ledger {
    pub(super) fn note_barrier(&mut self, barrier: Barrier, watched: &Watched) {
        let is_better = |known: &Conditional<Barrier>| watched.size() < known.watched.size();
        if self.barrier.as_ref().is_none_or(is_better) {
            self.barrier = Some(Conditional {
                fact: barrier,
                watched: watched.clone(),
            });
        }
    }

    pub(super) fn note_branch(&mut self, path: &Path, end: End, watched: &Watched) {
        self.branches.push(Conditional {
            fact: Branch {
                leader: path.leader,
                heading: path.heading,
                terms: path.terms.clone(),
                tail: end.tail,
                pace: end.pace,
                blows_up: end.blows_up,
            },
            watched: watched.clone(),
        });
    }

    /// Closes one part of the polygon. If an orbit could be fast there, then the list is complete only
    /// if the part was finished, and only where its signs stay.
    pub(super) fn close(
        &mut self,
        may_be_fast: bool,
        outcome: Result<(), Stop>,
        watched: &Watched,
    ) -> Result<(), Interrupted> {
        match outcome {
            Err(Stop::Interrupted(cause)) => return Err(cause),
            Err(stop) if may_be_fast => {
                self.gap.get_or_insert(stop);
            }
            Ok(()) if may_be_fast => self.completeness.extend(watched),
            _ => {}
        }
        Ok(())
    }
}

/// The known part of some branches.
#[derive(Clone)]
pub(super) struct Path {
    pub(super) leader: StateIndex,
    pub(super) heading: Sign,
    pub(super) terms: Vec<PuiseuxTerm>,
    /// The sign that the domain asks of `w`. After a first term it asks none.
    pub(super) condition: Option<SignCondition>,
    /// What keeps the terms continuous, and the first of them inside the domain.
    pub(super) watched: Watched,
}

impl Path {
    pub(super) fn admits(&self, side: Sign) -> bool {
        self.condition.is_none_or(|c| c.admits(side))
    }

    /// The signs that `w` may have, other than zero.
    pub(super) fn sides(&self) -> Vec<Sign> {
        let both = [Sign::Positive, Sign::Negative].into_iter();
        both.filter(|&side| self.admits(side)).collect()
    }
}

/// How a branch ends.
pub(super) struct End {
    pub(super) tail: Tail,
    pub(super) pace: Pace,
    pub(super) blows_up: bool,
}

impl End {
    /// With `u'/u` close to a positive multiple of `u^order`.
    pub(super) fn of_order(tail: Tail, order: &Rational) -> Self {
        Self {
            tail,
            pace: Pace::Known {
                order: exactly(order.clone()),
                logarithm: Rational::zero(),
            },
            blows_up: *order > Rational::zero(),
        }
    }

    /// With `u'/u` bounded.
    pub(super) fn slow() -> Self {
        Self {
            tail: Tail::Smaller,
            pace: Pace::Bounded,
            blows_up: false,
        }
    }
}

/// The sign of `w^height` on one side of the axis.
pub(super) fn power_of(side: Sign, height: i64) -> Sign {
    if height % 2 == 0 {
        Sign::Positive
    } else {
        side
    }
}
