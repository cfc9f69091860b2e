//! The critical pairs of F4, pruned by the criteria of Gebauer and Möller.

use blowup_poly::{Budget, Interrupted};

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
    pub(crate) fn update(
        &mut self,
        table: &mut Table,
        lead: Id,
        budget: &Budget,
    ) -> Result<(), Interrupted> {
        table.check_degrees()?;
        budget.spend(self.pending.len() + self.active.len())?;

        let new = self.leads.len();
        let is_kept_by = |e: usize, lcm: Id| table.is_lcm(lcm, [self.leads[e], lead]);
        self.pending.retain(|p| {
            !table.divides(lead, p.lcm) || p.elements.iter().any(|&e| is_kept_by(e, p.lcm))
        });
        let candidate = |&e: &usize| {
            let degree = table.lcm_degree(self.leads[e], lead);
            let overlapping = degree < table.degree(lead) + table.degree(self.leads[e]);
            (degree, overlapping, e)
        };
        let mut candidates: Vec<_> = self.active.iter().map(candidate).collect();
        candidates.sort_unstable();
        // One lcm with the new lead divides another just when its old lead does.
        let mut kept: Vec<Id> = Vec::new();
        for (_, overlapping, e) in candidates {
            budget.spend(kept.len())?;
            let old = self.leads[e];
            if !kept
                .iter()
                .any(|&earlier| table.divides_lcm(earlier, [old, lead]))
            {
                kept.push(old);
                self.pending.extend(overlapping.then(|| Pair {
                    elements: [e, new],
                    lcm: table.lcm(old, lead),
                }));
            }
        }
        self.active.retain(|&e| !table.divides(lead, self.leads[e]));
        self.active.push(new);
        self.leads.push(lead);
        if table.degree(lead) == 0 {
            self.pending.clear();
        }
        Ok(())
    }

    /// Removes the next batch: the pairs of least degree, or for an ungraded order those of least lcm.
    pub(crate) fn select(&mut self, table: &Table) -> Vec<Pair> {
        let Some(least) = self
            .pending
            .iter()
            .map(|p| p.lcm)
            .min_by(|&a, &b| table.compare(a, b))
        else {
            return Vec::new();
        };
        let chosen = |p: &mut Pair| {
            if table.is_graded() {
                table.degree(p.lcm) == table.degree(least)
            } else {
                p.lcm == least
            }
        };
        self.pending.extract_if(.., chosen).collect()
    }
}
