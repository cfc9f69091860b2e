//! Some of the states, as a system of their own.

use blowup_poly::Polynomial;

/// The states that are kept, in increasing order. The others are zero, or do not matter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Subspace {
    kept: Vec<usize>,
    ambient: usize,
}

impl Subspace {
    pub(super) fn new(ambient: usize, keeps: impl Fn(usize) -> bool) -> Self {
        Self {
            kept: (0..ambient).filter(|&state| keeps(state)).collect(),
            ambient,
        }
    }

    /// The smallest invariant coordinate subspace that holds a point with these zeros.
    pub(super) fn through(field: &[Polynomial], is_zero: impl Fn(usize) -> bool) -> Self {
        let n = field.len();
        let mut stays: Vec<bool> = (0..n).map(is_zero).collect();

        let is_fed = |state: usize, stays: &[bool]| {
            let vanishes = |variable: usize| variable < n && stays[variable];
            (field[state].monomials()).any(|m| !m.powers().iter().any(|p| vanishes(p.variable())))
        };
        while let Some(state) = (0..n).find(|&state| stays[state] && is_fed(state, &stays)) {
            stays[state] = false;
        }
        Self::new(n, |state| !stays[state])
    }

    pub(super) fn dimension(&self) -> usize {
        self.kept.len()
    }

    /// The place of a state among those that are kept.
    pub(super) fn place(&self, state: usize) -> Option<usize> {
        self.kept.binary_search(&state).ok()
    }

    /// The equations of the states that are kept, with zero for the others. Any later variables
    /// follow them.
    pub(super) fn restrict(&self, field: &[Polynomial]) -> Vec<Polynomial> {
        let is_dropped = |v: usize| v < self.ambient && self.place(v).is_none();
        let renumbered =
            |v: usize| (self.place(v)).unwrap_or_else(|| v + self.dimension() - self.ambient);
        let restricted = |&state: &usize| field[state].with_zeros(is_dropped).rename(renumbered);
        self.kept.iter().map(restricted).collect()
    }

    /// The entries of the states that are kept.
    pub(super) fn select<T: Clone>(&self, entries: &[T]) -> Vec<T> {
        self.kept.iter().map(|&i| entries[i].clone()).collect()
    }

    /// The entries of all states, with `other` for those that are not kept.
    pub(super) fn embed<T: Clone>(&self, entries: &[T], other: T) -> Vec<T> {
        let mut all = vec![other; self.ambient];
        for (&state, entry) in self.kept.iter().zip(entries) {
            all[state] = entry.clone();
        }
        all
    }
}
