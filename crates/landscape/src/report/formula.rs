//! The answer as a formula: the set of each verdict, as alternatives of strict inequalities.

use std::collections::BTreeSet;
use std::fmt;

use blowup_poly::{Monomial, Polynomial, Sign, Variables};

use crate::regions::{Arrangement, Membership};
use crate::{Landscape, Method, Options, Verdict};

/// A formula with more inequalities than this is not short, and is not given.
const MAX_INEQUALITIES: usize = 24;
/// Up to this total degree of the boundaries, the signs of the parameters themselves are offered as well.
const MAX_DEGREE_WITH_AXES: u32 = 16;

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

/// Covers the `inside` sign vectors and none `outside`, greedily. Signs are given up in the order `expendable`.
fn cover(
    mut inside: Vec<&Vec<Sign>>,
    outside: &[&Vec<Sign>],
    expendable: &[usize],
) -> Option<Vec<Vec<(usize, Sign)>>> {
    /// So many seeds are widened for each alternative, and the one that covers most is kept.
    const SEEDS: usize = 8;
    let widen = |seed: &Vec<Sign>| {
        let mut differences: Vec<usize> = outside
            .iter()
            .map(|other| seed.iter().zip(*other).filter(|(a, b)| a != b).count())
            .collect();
        (!differences.contains(&0)).then_some(())?;
        let mut kept = Vec::new();
        for &wall in expendable {
            match outside
                .iter()
                .zip(&differences)
                .any(|(other, &count)| count == 1 && other[wall] != seed[wall])
            {
                true => kept.push((wall, seed[wall])),
                false => outside
                    .iter()
                    .zip(&mut differences)
                    .for_each(|(other, count)| *count -= usize::from(other[wall] != seed[wall])),
            }
        }
        kept.sort();
        Some(kept)
    };
    let covers =
        |all: &[(usize, Sign)], signs: &[Sign]| all.iter().all(|&(wall, sign)| signs[wall] == sign);
    let mut alternatives: Vec<Vec<(usize, Sign)>> = Vec::new();
    while !inside.is_empty() {
        let widened: Vec<_> = inside
            .iter()
            .step_by(inside.len().div_ceil(SEEDS))
            .map(|seed| widen(seed))
            .collect::<Option<_>>()?;
        let best = widened
            .into_iter()
            .max_by_key(|all| inside.iter().filter(|signs| covers(all, signs)).count())?;
        inside.retain(|signs| !covers(&best, signs));
        alternatives.push(best);
        (alternatives.iter().map(Vec::len).sum::<usize>() <= MAX_INEQUALITIES).then_some(())?;
    }
    Some(alternatives)
}

pub(crate) fn formulas(landscape: &Landscape) -> Vec<Formula> {
    let Some(arrangement) = landscape.arrangement() else {
        return Vec::new();
    };
    let walls: Vec<Polynomial> = landscape
        .boundaries()
        .iter()
        .map(|boundary| boundary.polynomial().clone())
        .collect();
    let with_axes: Vec<_> = walls
        .iter()
        .cloned()
        .chain((0..arrangement.dimension).map(Polynomial::variable))
        .collect();
    let small = landscape.method() == Method::Exact
        && walls.iter().map(Polynomial::degree).sum::<u32>() <= MAX_DEGREE_WITH_AXES;
    let finer = small
        .then(|| Arrangement::compute(&with_axes, arrangement.dimension, &Options::default()).ok())
        .flatten();
    let used = finer.as_ref().unwrap_or(arrangement);
    let verdict = |(index, sample): (usize, &crate::Sample)| match finer
        .as_ref()
        .map(|_| arrangement.locate(sample))
    {
        Some(Ok(Membership::Region(region))) => landscape.regions()[region].verdict(),
        _ => landscape.regions()[index].verdict(),
    };
    let cases: BTreeSet<(Verdict, Vec<Sign>)> = used
        .samples()
        .iter()
        .enumerate()
        .map(|entry| {
            (
                verdict(entry),
                crate::regions::filter::signs(&used.walls, entry.1),
            )
        })
        .collect();
    let separating: Vec<&Polynomial> = walls
        .iter()
        .zip(landscape.separating())
        .filter_map(|(wall, separates)| separates.then_some(wall))
        .collect();
    let mut expendable: Vec<usize> = (0..used.walls.len()).rev().collect();
    expendable.sort_by_key(|&wall| separating.contains(&&used.walls[wall].polynomial));
    let formula = |verdict: Verdict| {
        let side = |inside: bool| {
            cases
                .iter()
                .filter(|case| (case.0 == verdict) == inside)
                .map(|case| &case.1)
                .collect::<Vec<_>>()
        };
        let inequality = |(wall, sign): (usize, Sign)| Inequality {
            polynomial: used.walls[wall].polynomial.clone(),
            sign,
        };
        let alternatives = cover(side(true), &side(false), &expendable)?
            .into_iter()
            .map(|all| all.into_iter().map(inequality).collect());
        Some(Formula {
            verdict,
            alternatives: alternatives.collect(),
            names: landscape.model().parameters(),
        })
    };
    cases
        .iter()
        .map(|case| case.0)
        .collect::<BTreeSet<_>>()
        .into_iter()
        .filter_map(formula)
        .collect()
}
