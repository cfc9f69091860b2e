//! The answer as a formula: the set of each verdict, as alternatives of strict inequalities.

use std::collections::BTreeSet;

use blowup_poly::{Budget, Interrupted, Polynomial, Sign};

use super::Landscape;
use super::family::Family;
use crate::error::Error;
use crate::formula::{Formula, Inequality};
use crate::options::{Method, Options, Run};
use crate::regions::cylindrical::Effort;
use crate::regions::filter::signs_at_samples;
use crate::regions::{Arrangement, Membership, irreducible_factors};
use crate::stage::Stage;
use crate::verdict::Verdict;

/// A formula with more inequalities than this is not short, and is not given.
const MAX_INEQUALITIES: usize = 24;
/// Up to this total degree of the boundaries, the signs of the parameters themselves are offered as well.
const MAX_DEGREE_WITH_AXES: u32 = 16;
/// Nor are they offered for more parameters than this.
const MAX_AXES: usize = 6;
/// So many seeds are widened for each alternative, and the one that covers most is kept.
const SEEDS: usize = 8;

/// The signs of some walls, by index. It describes the points at which all of them hold.
type Alternative = Vec<(usize, Sign)>;

fn covers(alternative: &Alternative, signs: &[Sign]) -> bool {
    alternative.iter().all(|&(wall, sign)| signs[wall] == sign)
}

/// The search for alternatives that cover some sign vectors, and none of those `outside`.
struct Cover<'a> {
    outside: Vec<&'a [Sign]>,
    /// The walls, in the order in which their signs are given up.
    expendable: &'a [usize],
    budget: &'a Budget,
}

impl Cover<'_> {
    /// Drops each sign of the seed that is not needed, unless the seed is itself outside.
    fn widen(&self, seed: &[Sign]) -> Result<Option<Alternative>, Interrupted> {
        self.budget.spend(self.outside.len() * seed.len())?;
        let distance = |other: &&[Sign]| seed.iter().zip(*other).filter(|(a, b)| a != b).count();
        let mut differences: Vec<usize> = self.outside.iter().map(distance).collect();
        if differences.contains(&0) {
            return Ok(None);
        }

        let mut kept = Vec::new();
        for &wall in self.expendable {
            let differs = |other: &[Sign]| other[wall] != seed[wall];
            let mut others = self.outside.iter().zip(&differences);
            if others.any(|(other, &count)| count == 1 && differs(other)) {
                kept.push((wall, seed[wall]));
                continue;
            }
            for (other, count) in self.outside.iter().zip(&mut differences) {
                *count -= usize::from(differs(other));
            }
        }
        kept.sort();
        Ok(Some(kept))
    }

    /// A greedy cover, unless there is none or it is long.
    fn of(&self, mut inside: Vec<&[Sign]>) -> Result<Option<Vec<Alternative>>, Interrupted> {
        let mut alternatives = Vec::new();
        while !inside.is_empty() {
            let seeds = inside.iter().step_by(inside.len().div_ceil(SEEDS));
            let widened: Option<Vec<_>> = seeds
                .map(|seed| self.widen(seed))
                .collect::<Result<_, _>>()?;

            let covered =
                |all: &Alternative| inside.iter().filter(|signs| covers(all, signs)).count();
            let Some(best) = widened.into_iter().flatten().max_by_key(covered) else {
                return Ok(None);
            };
            debug_assert!(!self.outside.iter().any(|signs| covers(&best, signs)));

            inside.retain(|signs| !covers(&best, signs));
            alternatives.push(best);
            if alternatives.iter().map(Vec::len).sum::<usize>() > MAX_INEQUALITIES {
                return Ok(None);
            }
        }
        Ok(Some(alternatives))
    }
}

/// A sign vector that occurs, with the verdict of a region that has it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Case {
    verdict: Verdict,
    signs: Vec<Sign>,
}

/// The regions cut further by the axes, if the boundaries are simple enough for that.
fn cut_by_axes(landscape: &Landscape, run: &Run) -> Result<Option<Arrangement>, Interrupted> {
    let boundaries = landscape.boundaries().iter();
    let mut walls: Vec<_> = boundaries.map(|b| b.polynomial().clone()).collect();
    let degree: u32 = walls.iter().map(Polynomial::degree).sum();
    if landscape.method() != Method::Exact || degree > MAX_DEGREE_WITH_AXES {
        return Ok(None);
    }

    let signs = Family::of(landscape.model()).signs;
    let held: BTreeSet<usize> = walls.iter().flat_map(Polynomial::variables).collect();
    let free: Vec<usize> = held.into_iter().filter(|&v| signs[v].is_none()).collect();
    if free.len() > MAX_AXES {
        return Ok(None);
    }

    walls.extend(free.into_iter().map(Polynomial::variable));
    let walls = irreducible_factors(&walls, &run.budget)?;
    Arrangement::exact(&walls, &signs, Effort::Affordable, run)
}

/// The cases of the regions of `used`, which is the landscape's own arrangement or a finer one.
fn cases(
    landscape: &Landscape,
    own: &Arrangement,
    used: &Arrangement,
    budget: &Budget,
) -> Result<BTreeSet<Case>, Interrupted> {
    let signs = signs_at_samples(&used.walls, used.samples(), budget)?;
    let mut cases = BTreeSet::new();

    for (index, (sample, signs)) in used.samples().iter().zip(signs).enumerate() {
        budget.check()?;
        let region = if std::ptr::eq(own, used) {
            index
        } else if let Ok(Membership::Region(region)) = own.locate(sample) {
            region
        } else {
            continue;
        };
        let verdict = landscape.regions()[region].verdict();
        if verdict != Verdict::Outside {
            cases.insert(Case { verdict, signs });
        }
    }
    Ok(cases)
}

/// The walls of `used`: first those that separate no verdicts, and the harder before the simpler.
fn expendable(landscape: &Landscape, used: &Arrangement) -> Vec<usize> {
    let boundaries = landscape.boundaries().iter().zip(landscape.separating());
    let separating: Vec<&Polynomial> = boundaries
        .filter_map(|(boundary, separates)| separates.then_some(boundary.polynomial()))
        .collect();

    let mut walls: Vec<usize> = (0..used.walls.len()).rev().collect();
    walls.sort_by_key(|&wall| separating.contains(&&used.walls[wall].polynomial));
    walls
}

fn search(landscape: &Landscape, run: &Run) -> Result<Vec<Formula>, Interrupted> {
    let Some(own) = landscape.arrangement() else {
        return Ok(Vec::new());
    };
    let finer = cut_by_axes(landscape, run)?;
    let used = finer.as_ref().unwrap_or(own);
    let cases = cases(landscape, own, used, &run.budget)?;
    let expendable = expendable(landscape, used);

    let inequality = |&(wall, sign): &(usize, Sign)| Inequality {
        names: Default::default(),
        polynomial: used.walls[wall].polynomial.clone(),
        sign,
    };
    let spell = |alternative: &Alternative| alternative.iter().map(inequality).collect();

    let mut formulas = Vec::new();
    for verdict in BTreeSet::from_iter(cases.iter().map(|case| case.verdict)) {
        let inside = cases.iter().filter(|case| case.verdict == verdict);
        let outside = cases.iter().filter(|case| case.verdict != verdict);
        let cover = Cover {
            outside: outside.map(|case| &case.signs[..]).collect(),
            expendable: &expendable,
            budget: &run.budget,
        };

        if let Some(alternatives) = cover.of(inside.map(|case| &case.signs[..]).collect())? {
            formulas.push(Formula::new(
                verdict,
                alternatives.iter().map(spell).collect(),
                landscape.model().parameters(),
            ));
        }
    }
    Ok(formulas)
}

impl Landscape {
    /// For each verdict whose set has one, a short condition that describes it off the boundaries.
    pub fn formulas(&self) -> &[Formula] {
        self.formulas_within(&Options::default())
            .unwrap_or_default()
    }

    /// [`formulas`](Self::formulas), under the limits and the cancellation of `options`.
    ///
    /// # Errors
    /// If a limit is reached. The landscape is unharmed, and a later call starts afresh.
    pub fn formulas_within(&self, options: &Options) -> Result<&[Formula], Error> {
        if let Some(known) = self.formulas.get() {
            return Ok(known);
        }
        let found = search(self, &options.start()).map_err(Stage::Regions.blame())?;
        Ok(self.formulas.get_or_init(|| found))
    }
}
