//! Ordered lists of real algebraic numbers, and simple rationals between them.

use std::cmp::Ordering;

use blowup_poly::{Budget, Interrupted, Interval, Rational, RealRoot, simplest_between};
use rayon::prelude::*;

/// Roots are first sorted by bounds of this many bits, which settles all but ties.
const SORTING_BITS: i64 = 32;
/// So many roots are refined on threads.
const MANY_ROOTS: usize = 1000;

/// A number, with the tags of all that were found equal to it.
pub(super) struct Tagged<T> {
    pub(super) root: RealRoot,
    pub(super) tags: Vec<T>,
    bounds: Interval,
}

impl<T> Tagged<T> {
    fn new(
        mut root: RealRoot,
        tag: T,
        bits: i64,
        budget: &Budget,
    ) -> Result<Box<Self>, Interrupted> {
        budget.spend(256)?;
        root.refine_within(bits, budget)?;
        Ok(Box::new(Self {
            bounds: root.interval(),
            root,
            tags: vec![tag],
        }))
    }

    /// Unequal numbers are left with disjoint bounds.
    fn compare(&mut self, other: &mut Self, budget: &Budget) -> Result<Ordering, Interrupted> {
        if self.bounds.high() < other.bounds.low() {
            return Ok(Ordering::Less);
        }
        if other.bounds.high() < self.bounds.low() {
            return Ok(Ordering::Greater);
        }
        budget.spend(256)?;
        self.root.compare_within(&mut other.root, budget)
    }

    /// Takes in an equal number, and keeps the simpler description.
    fn absorb(&mut self, other: Self) {
        let degree = |root: &RealRoot| root.polynomial().map_or(0, |p| p.degree());
        if degree(&other.root) < degree(&self.root) {
            self.root = other.root;
            self.bounds = other.bounds;
        }
        self.tags.extend(other.tags);
    }
}

/// The numbers are boxed, since each level of the sort moves them all.
type List<T> = Vec<Box<Tagged<T>>>;

/// A merge sort, since the standard ones cannot stop at a comparison that is interrupted.
fn sorted<T>(mut lower: List<T>, budget: &Budget) -> Result<List<T>, Interrupted> {
    if lower.len() < 2 {
        return Ok(lower);
    }
    budget.spend(lower.len())?;

    let mut merged = Vec::with_capacity(lower.len());
    let upper = lower.split_off(lower.len() / 2);
    let mut left = sorted(lower, budget)?.into_iter().peekable();
    let mut right = sorted(upper, budget)?.into_iter().peekable();

    while let (Some(a), Some(b)) = (left.peek_mut(), right.peek_mut()) {
        match a.compare(b, budget)? {
            Ordering::Less => merged.extend(left.next()),
            Ordering::Greater => merged.extend(right.next()),
            Ordering::Equal => {
                a.absorb(*right.next().expect("it was just compared"));
                merged.extend(left.next());
            }
        }
    }

    merged.extend(left.chain(right));
    Ok(merged)
}

/// Sorts numbers exactly, and merges equal ones with their tags. Neighbours end up with disjoint bounds.
pub(super) fn sort_roots<T: Send>(
    roots: Vec<(RealRoot, T)>,
    budget: &Budget,
) -> Result<Vec<Tagged<T>>, Interrupted> {
    sort_from(SORTING_BITS, roots, budget)
}

/// The same, where only the order is wanted. No bounds are narrowed further than that needs.
pub(super) fn order_roots<T: Send>(
    roots: Vec<(RealRoot, T)>,
    budget: &Budget,
) -> Result<Vec<Tagged<T>>, Interrupted> {
    sort_from(i64::MIN, roots, budget)
}

fn sort_from<T: Send>(
    bits: i64,
    roots: Vec<(RealRoot, T)>,
    budget: &Budget,
) -> Result<Vec<Tagged<T>>, Interrupted> {
    let prepare = |(root, tag)| Tagged::new(root, tag, bits, budget);
    let entries: Result<List<T>, _> = match roots.len() {
        MANY_ROOTS.. => roots.into_par_iter().map(prepare).collect(),
        _ => roots.into_iter().map(prepare).collect(),
    };

    let mut list: Vec<Tagged<T>> = Vec::new();
    for mut entry in sorted(entries?, budget)? {
        // A simpler description may have wider bounds than the one that was compared.
        if let Some(last) = list.last_mut() {
            let order = last.compare(&mut entry, budget)?;
            debug_assert_eq!(order, Ordering::Less);
        }
        list.push(*entry);
    }
    Ok(list)
}

/// A simple rational in the gap before `roots[index]`, or after the last root. The roots have disjoint bounds.
pub(crate) fn in_gap_within(
    roots: &[RealRoot],
    index: usize,
    budget: &Budget,
) -> Result<Rational, Interrupted> {
    budget.spend(1024)?;
    let mut below = index.checked_sub(1).map(|i| roots[i].clone());
    let mut above = roots.get(index).cloned();

    // Bounds that only just part would leave no simple number between them.
    if let (Some(below), Some(above)) = (&mut below, &mut above) {
        let gap = above.low() - below.high();
        let bits = gap.denom().bits() as i64 - gap.numer().bits() as i64 + 6;
        below.refine_within(bits, budget)?;
        above.refine_within(bits, budget)?;
    }

    let low = below.map(|root| root.high());
    let high = above.map(|root| root.low());
    Ok(simplest_between(low.as_ref(), high.as_ref()))
}
