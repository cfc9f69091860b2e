//! All isolated solutions of a square system, with an account of every path.

use blowup_poly::{Budget, Interrupted, Polynomial};
use num_complex::Complex64;

use crate::bundle::{EFFORTS, track_apart};
use crate::distinct::{coincident, duplicates, norm};
use crate::endgame::{End, Endgame, START};
use crate::scaling::balance;
use crate::total_degree::TotalDegree;
use crate::tracker::{Point, Segment};
use crate::{Certifier, Enclosure, Error, Settings};

/// The most paths of one system.
const MAX_PATHS: usize = 2_000_000;
/// If paths fail, so many values of gamma are tried, and the best run is kept.
const ATTEMPTS: usize = 3;
/// Singular ends this close are one solution, and one this close to the real axis is real.
const CLUSTER: f64 = 1e-6;

/// How one path ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PathEnd {
    /// At the regular solution with this index.
    Regular(usize),
    /// At the singular solution with this index, together with other paths.
    Singular(usize),
    /// Alone at a singular point, which therefore lies on a continuum of solutions.
    NotIsolated,
    /// At infinity, as far as doubles can tell. This is numerical: a solution that is larger than the others by many
    /// orders of magnitude, or whose coordinates differ by that much, can be taken for infinity.
    AtInfinity,
    /// It could not be tracked, or it jumped to another path, so a solution may be missing.
    Failed,
}

/// An isolated solution.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// Its coordinates.
    pub point: Vec<Complex64>,
    /// How many paths end at it.
    pub multiplicity: usize,
    /// The certificate, which is disjoint from all others. A singular or extremely ill-conditioned solution has none.
    pub enclosure: Option<Enclosure>,
}

impl Solution {
    /// Whether it is real: proved if it has an enclosure.
    pub fn is_real(&self) -> bool {
        self.point.iter().all(|x| x.im == 0.0)
    }
}

/// The result of [`solve`].
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Solutions {
    /// The distinct isolated solutions.
    pub solutions: Vec<Solution>,
    /// The end of every path.
    pub paths: Vec<PathEnd>,
}

impl Solutions {
    /// How many paths failed.
    pub fn failures(&self) -> usize {
        self.paths
            .iter()
            .filter(|&&end| end == PathEnd::Failed)
            .count()
    }

    fn certified(&self) -> usize {
        let solutions = self.solutions.iter();
        solutions.filter(|s| s.enclosure.is_some()).count()
    }

    fn is_better_than(&self, other: &Self) -> bool {
        let by_certificates = self.certified().cmp(&other.certified());
        let by_failures = other.failures().cmp(&self.failures());
        by_certificates.then(by_failures).is_gt()
    }
}

/// Finds the isolated complex solutions of `n` polynomials in the first `n` variables.
///
/// # Errors
/// If the system is not square, has too many paths, or the budget runs out.
pub fn solve(system: &[Polynomial], settings: &Settings) -> Result<Solutions, Error> {
    let (equations, unknowns) = (
        system.iter().filter(|p| !p.is_zero()).count(),
        system
            .iter()
            .map(Polynomial::variable_bound)
            .max()
            .unwrap_or(0),
    );
    if equations < system.len()
        || unknowns > equations
        || equations == 0
        || unknowns < equations && system.iter().all(|p| !p.is_constant())
    {
        return Err(Error::NotSquare {
            equations,
            unknowns,
        });
    }
    let paths = system
        .iter()
        .fold(1usize, |paths, p| paths.saturating_mul(p.degree() as usize));
    match paths {
        0 => return Ok(Solutions::default()),
        1..=MAX_PATHS => settings.budget.reserve(paths * system.len() * 200)?,
        _ => return Err(Error::TooManyPaths(MAX_PATHS)),
    }

    let budget = &settings.budget;
    let balanced = balance(system, budget)?;
    let certifier = Certifier::new_within(&balanced.system, 0, budget)?;
    let mut rng = fastrand::Rng::with_seed(settings.seed);
    let mut attempt = || {
        let homotopy = TotalDegree::new(&balanced.system, &mut rng, budget)?;
        let ends = track_all(&homotopy, &certifier, paths, settings)?;
        account(ends, &balanced.scales, budget)
    };

    let mut best = attempt()?;
    for _ in 1..ATTEMPTS {
        if best.failures() == 0 {
            break;
        }
        let other = attempt()?;
        if other.is_better_than(&best) {
            best = other;
        }
    }

    debug_assert_eq!(best.paths.len(), paths, "every path is accounted for");
    debug_assert!(best.solutions.iter().map(|s| s.multiplicity).sum::<usize>() <= paths);
    Ok(best)
}

/// The groups of paths whose certified ends are not proved distinct.
fn collisions(ends: &[End]) -> Vec<[usize; 2]> {
    let regular = ends.iter().enumerate().filter_map(|(i, end)| {
        if let End::Regular(e) = end {
            Some((i, e))
        } else {
            None
        }
    });
    let span = |e: &Enclosure| {
        let parts = e
            .centre()
            .iter()
            .zip(e.radii())
            .zip(1..)
            .map(|((x, &r), i)| {
                let weighted = |part: f64, weight: f64| {
                    blowup_poly::Interval::around(part, 1.01 * r) * weight.into()
                };
                weighted(x.re, f64::from(i).sqrt()) + weighted(x.im, f64::from(i + 1).ln())
            });
        parts.sum::<blowup_poly::Interval>()
    };
    let mut sorted: Vec<_> = regular.map(|(i, e)| (span(e), i, e)).collect();
    sorted.sort_by(|a, b| a.0.low().total_cmp(&b.0.low()));
    let mut pairs = Vec::new();
    for (place, (span, i, e)) in sorted.iter().enumerate() {
        let overlapping = sorted[place + 1..]
            .iter()
            .take_while(|other| other.0.low() <= span.high())
            .filter(|other| !e.is_disjoint_from(other.2));
        pairs.extend(overlapping.map(|other| [*i.min(&other.1), *i.max(&other.1)]));
    }
    pairs
}

fn track_all(
    homotopy: &TotalDegree,
    certifier: &Certifier,
    paths: usize,
    settings: &Settings,
) -> Result<Vec<End>, Interrupted> {
    let mut starts: Vec<Point> = Vec::with_capacity(paths);
    for path in 0..paths {
        settings.budget.spend(256)?;
        starts.push(homotopy.start(path));
    }

    let points = track_apart(
        homotopy,
        Segment::Straight {
            from: 1.0,
            to: START,
        },
        &starts,
        &EFFORTS,
        settings,
    )?;
    let (mut ends, mut again) = (vec![End::Failed; paths], (0..paths).collect::<Vec<_>>());
    for care in [1.0, 50.0] {
        let found = Endgame {
            homotopy,
            certifier,
            care,
            settings,
        }
        .run(again.iter().map(|&path| points[path].clone()).collect())?;
        again
            .iter()
            .zip(found)
            .for_each(|(&path, end)| ends[path] = end);
        again = (0..paths)
            .filter(|&path| matches!(ends[path], End::Failed))
            .chain(collisions(&ends).concat())
            .collect();
        again.sort_unstable();
        again.dedup();
    }
    let simple: Vec<_> = ends
        .iter()
        .map(|end| match end {
            End::Regular(enclosure) => Some(enclosure.centre().to_vec()),
            End::Simple(point) => Some(point.clone()),
            _ => None,
        })
        .collect();
    for path in duplicates(&coincident(&simple, 1e-14, &settings.budget)?) {
        ends[path] = End::Failed;
    }
    collisions(&ends)
        .into_iter()
        .for_each(|[_, later]| ends[later] = End::Failed);
    Ok(ends)
}

fn numerical(point: &[Complex64], scales: &[f64], multiplicity: usize) -> Solution {
    let real = point
        .iter()
        .all(|x| x.im.abs() <= CLUSTER * (1.0 + norm(point)));
    let point = point
        .iter()
        .zip(scales)
        .map(|(x, scale)| {
            if real {
                (x.re * scale).into()
            } else {
                x * scale
            }
        })
        .collect();
    Solution {
        point,
        multiplicity,
        enclosure: None,
    }
}

fn account(ends: Vec<End>, scales: &[f64], budget: &Budget) -> Result<Solutions, Interrupted> {
    let (mut result, mut singular) = (Solutions::default(), vec![None; ends.len()]);
    for (path, end) in ends.into_iter().enumerate() {
        result.paths.push(match end {
            End::Regular(enclosure) => {
                let enclosure = enclosure.scaled(scales);
                result.solutions.push(Solution {
                    point: enclosure.centre().to_vec(),
                    multiplicity: 1,
                    enclosure: Some(enclosure),
                });
                PathEnd::Regular(result.solutions.len() - 1)
            }
            End::Simple(point) => {
                result.solutions.push(numerical(&point, scales, 1));
                PathEnd::Regular(result.solutions.len() - 1)
            }
            End::Singular(point) => {
                singular[path] = Some(point);
                PathEnd::NotIsolated
            }
            End::Infinite => PathEnd::AtInfinity,
            End::Failed => PathEnd::Failed,
        });
    }
    for group in coincident(&singular, CLUSTER, budget)? {
        let point = singular[group[0]].take().unwrap_or_default();
        group
            .iter()
            .for_each(|&path| result.paths[path] = PathEnd::Singular(result.solutions.len()));
        result
            .solutions
            .push(numerical(&point, scales, group.len()));
    }
    Ok(result)
}
