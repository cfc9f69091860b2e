//! One condition for blow-up, from the signs of the walls on every region and every stratum.

use blowup_poly::{Budget, Interrupted, Polynomial, Sign, Variables};

use crate::formula::{Comparison, Criterion, Relation};

/// A criterion with more comparisons than this is not short, and is not given.
const MAX_COMPARISONS: usize = 24;

/// A vector of signs that occurs, with what is proved where it does.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Case {
    pub(super) blows_up: bool,
    pub(super) signs: Vec<Sign>,
}

/// For each wall, the relation that it must have, if any.
#[derive(Clone)]
struct Alternative(Vec<Option<Relation>>);

impl Alternative {
    fn covers(&self, case: &Case) -> bool {
        let mut pairs = self.0.iter().zip(&case.signs);
        pairs.all(|(relation, &sign)| relation.is_none_or(|relation| relation.admits(sign)))
    }

    fn count_in(&self, cases: &[&Case]) -> usize {
        cases.iter().filter(|case| self.covers(case)).count()
    }

    fn length(&self) -> usize {
        self.0.iter().flatten().count()
    }

    fn with(&self, wall: usize, relation: Option<Relation>) -> Self {
        let mut changed = self.clone();
        changed.0[wall] = relation;
        changed
    }

    fn comparisons(&self, walls: &[Polynomial]) -> Vec<Comparison> {
        let mut comparisons = Vec::new();
        for (wall, relation) in walls.iter().zip(&self.0) {
            comparisons.extend(relation.map(|relation| Comparison {
                names: Default::default(),
                polynomial: wall.clone(),
                relation,
            }));
        }
        comparisons.sort_by(|a, b| a.polynomial.cmp_simplicity(&b.polynomial));
        comparisons
    }
}

/// The relations that admit one sign more.
fn looser(relation: Option<Relation>) -> &'static [Relation] {
    match relation {
        Some(Relation::Less) => &[Relation::AtMost, Relation::Unequal],
        Some(Relation::Greater) => &[Relation::AtLeast, Relation::Unequal],
        Some(Relation::Equal) => &[Relation::AtLeast, Relation::AtMost],
        _ => &[],
    }
}

struct Cover<'a> {
    inside: Vec<&'a Case>,
    outside: Vec<&'a Case>,
    /// The walls, in the order in which their signs are given up.
    expendable: Vec<usize>,
}

impl Cover<'_> {
    /// Drops the signs of a case that are not needed, and loosens the others where that gains cases.
    fn widen(&self, seed: &Case) -> Alternative {
        let exact = seed.signs.iter().map(|&sign| Some(Relation::of(sign)));
        let mut alternative = Alternative(exact.collect());

        for &wall in &self.expendable {
            let wider = alternative.with(wall, None);
            if wider.count_in(&self.outside) == 0 {
                alternative = wider;
            }
        }

        for &wall in &self.expendable {
            for &relation in looser(alternative.0[wall]) {
                let wider = alternative.with(wall, Some(relation));
                let gains = wider.count_in(&self.inside) > alternative.count_in(&self.inside);
                if gains && wider.count_in(&self.outside) == 0 {
                    alternative = wider;
                    break;
                }
            }
        }
        alternative
    }

    /// A greedy cover of the cases inside.
    fn alternatives(&self, budget: &Budget) -> Result<Vec<Alternative>, Interrupted> {
        let mut candidates = Vec::with_capacity(self.inside.len());
        for seed in &self.inside {
            budget.check()?;
            candidates.push(self.widen(seed));
        }

        let mut uncovered = self.inside.clone();
        let mut chosen = Vec::new();
        while !uncovered.is_empty() {
            budget.check()?;
            let merit = |a: &&Alternative| (a.count_in(&uncovered), std::cmp::Reverse(a.length()));
            let best = candidates
                .iter()
                .max_by_key(merit)
                .expect("each case has a candidate");

            uncovered.retain(|case| !best.covers(case));
            chosen.push(best.clone());
        }
        Ok(chosen)
    }
}

/// The criterion, unless the signs of the walls do not tell the cases apart, or it is long.
pub(super) fn describe(
    mut cases: Vec<Case>,
    walls: &[Polynomial],
    separating: &[bool],
    names: Variables,
    budget: &Budget,
) -> Result<Option<Criterion>, Interrupted> {
    cases.sort();
    cases.dedup();
    let (inside, outside): (Vec<&Case>, Vec<&Case>) = cases.iter().partition(|case| case.blows_up);
    if inside
        .iter()
        .any(|a| outside.iter().any(|b| a.signs == b.signs))
    {
        return Ok(None);
    }

    // First go the walls that separate no regions, and the harder before the simpler.
    let mut expendable: Vec<usize> = (0..walls.len()).collect();
    expendable.sort_by(|&a, &b| walls[b].cmp_simplicity(&walls[a]));
    expendable.sort_by_key(|&wall| separating[wall]);

    let cover = Cover {
        inside,
        outside,
        expendable,
    };
    let alternatives = cover.alternatives(budget)?;
    debug_assert!(cases.iter().all(|case| {
        case.blows_up
            == alternatives
                .iter()
                .any(|alternative| alternative.covers(case))
    }));

    if alternatives.iter().map(Alternative::length).sum::<usize>() > MAX_COMPARISONS {
        return Ok(None);
    }
    Ok(Some(Criterion::new(
        alternatives.iter().map(|a| a.comparisons(walls)).collect(),
        names,
    )))
}
