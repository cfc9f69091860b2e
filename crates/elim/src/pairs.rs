//! The critical pairs of F4, pruned by the criteria of Gebauer and Möller.

use crate::monomials::{Id, Table};

pub(crate) struct Pair {
    pub(crate) elements: [usize; 2],
    pub(crate) lcm: Id,
}

#[derive(Default)]
pub(crate) struct Pairs {
    pending: Vec<Pair>,
    /// The leading monomial of every element so far.
    pub(crate) leads: Vec<Id>,
    /// The elements whose leading monomial no later one divides.
    pub(crate) active: Vec<usize>,
}

impl Pairs {
    /// Takes in the next element.
    pub(crate) fn update(&mut self, table: &mut Table, lead: Id) {
        let new = self.leads.len();
        let lcms: Vec<Id> = self.leads.iter().map(|&old| table.lcm(old, lead)).collect();
        self.pending.retain(|p| !table.divides(lead, p.lcm) || p.elements.iter().any(|&e| lcms[e] == p.lcm));
        let coprime = |e: usize| table.degree(lcms[e]) == table.degree(lead) + table.degree(self.leads[e]);
        let mut candidates = self.active.clone();
        candidates.sort_by_key(|&e| (table.degree(lcms[e]), !coprime(e)));
        let mut kept: Vec<usize> = Vec::new();
        for e in candidates {
            if !kept.iter().any(|&k| table.divides(lcms[k], lcms[e])) {
                kept.push(e);
            }
        }
        kept.retain(|&e| !coprime(e));
        self.pending.extend(kept.into_iter().map(|e| Pair { elements: [e, new], lcm: lcms[e] }));
        self.active.retain(|&e| !table.divides(lead, self.leads[e]));
        self.active.push(new);
        self.leads.push(lead);
        if table.degree(lead) == 0 {
            self.pending.clear();
        }
    }

    /// Removes the next batch: the pairs of least degree, or for an ungraded order those of least lcm.
    pub(crate) fn select(&mut self, table: &Table) -> Vec<Pair> {
        let Some(least) = self.pending.iter().map(|p| p.lcm).min_by(|&a, &b| table.compare(a, b)) else {
            return Vec::new();
        };
        let chosen = |p: &mut Pair| {
            if table.is_graded() { table.degree(p.lcm) == table.degree(least) } else { p.lcm == least }
        };
        self.pending.extract_if(.., chosen).collect()
    }
}
