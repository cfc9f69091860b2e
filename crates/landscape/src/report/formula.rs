//! The answer as a formula: the set of each verdict, as alternatives of strict inequalities.

use std::collections::BTreeSet;
use std::fmt;

use blowup_poly::{Budget, Interrupted, Monomial, Polynomial, Sign, Variables};

use crate::options::Run;
use crate::regions::filter::signs_at_samples;
use crate::regions::{Arrangement, Membership};
use crate::{Error, Landscape, Method, Options, Stage, Verdict};

/// A formula with more inequalities than this is not short, and is not given.
const MAX_INEQUALITIES: usize = 24;
/// Up to this total degree of the boundaries, the signs of the parameters themselves are offered as well.
const MAX_DEGREE_WITH_AXES: u32 = 16;
/// So many seeds are widened for each alternative, and the one that covers most is kept.
const SEEDS: usize = 8;

/// A polynomial in the parameters with the sign that it must have.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inequality {
    /// The polynomial.
    pub polynomial: Polynomial,
    /// Its sign, which is not zero.
    pub sign: Sign,
}

/// A condition that holds just where one verdict does, off the boundaries and the zeros of its own polynomials. It displays as
/// `e < 0 and e*f > 1`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula {
    verdict: Verdict,
    alternatives: Vec<Vec<Inequality>>,
    names: Variables,
}

impl Formula {
    /// The verdict that is described.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The condition holds if all inequalities of some alternative do.
    pub fn alternatives(&self) -> &[Vec<Inequality>] {
        &self.alternatives
    }

    fn write(&self, side: impl Fn(&Polynomial) -> String, [and, or, always]: [&str; 3]) -> String {
        let inequality = |Inequality { polynomial, sign }: &Inequality| {
            let constant = Polynomial::from(polynomial.coefficient(&Monomial::one()));
            format!(
                "{} {} {}",
                side(&(polynomial - &constant)),
                if *sign == Sign::Positive { ">" } else { "<" },
                side(&-constant)
            )
        };
        let alternative = |all: &Vec<Inequality>| match all
            .iter()
            .map(inequality)
            .collect::<Vec<_>>()
            .join(and)
        {
            _ if all.is_empty() => always.to_owned(),
            text if all.len() > 1 && self.alternatives.len() > 1 => format!("({text})"),
            text => text,
        };
        self.alternatives
            .iter()
            .map(alternative)
            .collect::<Vec<_>>()
            .join(or)
    }

    /// The condition for LaTeX's math mode.
    pub fn latex(&self) -> String {
        self.write(
            |p| self.names.latex(p).to_string(),
            [" \\land ", " \\lor ", "\\text{always}"],
        )
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.write(
            |p| self.names.display(p).to_string(),
            [" and ", " or ", "always"],
        ))
    }
}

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

    let dimension = landscape.model().axes().len();
    walls.extend((0..dimension).map(Polynomial::variable));
    match Arrangement::of_polynomials(&walls, dimension, Method::Exact, run) {
        // A saved landscape may list any polynomials.
        Err(Interrupted::Input(_)) => Ok(None),
        finer => finer.map(Some),
    }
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
        cases.insert(Case { verdict, signs });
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
            formulas.push(Formula {
                verdict,
                alternatives: alternatives.iter().map(spell).collect(),
                names: landscape.model().parameters(),
            });
        }
    }
    Ok(formulas)
}

pub(crate) fn formulas(landscape: &Landscape) -> Vec<Formula> {
    search(landscape, &Options::default().start()).expect("the default options set no limit")
}

impl Landscape {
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
