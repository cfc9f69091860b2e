//! Turns the ends of paths into distinct solutions, in the caller's coordinates.

use blowup_poly::{Budget, Interrupted};
use num_complex::Complex64;

use crate::distinct::{coincident, norm};
use crate::endgame::End;
use crate::frame::Frame;
use crate::{Completeness, Enclosure, PathEnd, Solution, Solutions, Standing};

/// Singular ends this close are one candidate, and one this close to the real axis seems real.
const CLUSTER: f64 = 1e-6;

/// The pairs of paths whose certified ends are not proved distinct.
pub(crate) fn collisions(ends: &[End]) -> Vec<[usize; 2]> {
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

/// Of the paths that end together at a simple solution, all but one have jumped.
fn fail_jumps(ends: &mut [End], budget: &Budget) -> Result<(), Interrupted> {
    let simple_point = |end: &End| match end {
        End::Regular(enclosure) => Some(enclosure.centre().to_vec()),
        End::Simple(point) => Some(point.clone()),
        _ => None,
    };
    let simple: Vec<_> = ends.iter().map(simple_point).collect();
    for mut group in coincident(&simple, 1e-14, budget)? {
        // Certified ends are told apart by their enclosures, and go before the others.
        let is_uncertified = |path: &usize| matches!(ends[*path], End::Simple(_));
        group.sort_by_key(is_uncertified);
        let jumped: Vec<usize> = group.into_iter().skip(1).filter(is_uncertified).collect();
        for path in jumped {
            ends[path] = End::Failed;
        }
    }
    for [_, later] in collisions(ends) {
        ends[later] = End::Failed;
    }
    Ok(())
}

fn candidate(point: &[Complex64], multiplicity: usize, frame: &Frame) -> Solution {
    let reach = CLUSTER * (1.0 + norm(point));
    let mut point = point.to_vec();
    if point.iter().all(|x| x.im.abs() <= reach) {
        point = point.iter().map(|x| x.re.into()).collect();
    }
    Solution {
        point: frame.original(&point),
        multiplicity,
        enclosure: None,
        standing: Standing::Numerical,
    }
}

/// There is one end for each solution that the root count allows.
pub(crate) fn account(
    mut ends: Vec<End>,
    frame: &Frame,
    budget: &Budget,
) -> Result<Solutions, Interrupted> {
    fail_jumps(&mut ends, budget)?;

    let mut result = Solutions::default();
    let mut singular = vec![None; ends.len()];
    for (path, end) in ends.into_iter().enumerate() {
        let next = PathEnd::Regular(result.solutions.len());
        result.paths.push(match end {
            End::Regular(enclosure) => {
                result.solutions.push(Solution {
                    point: frame.original(enclosure.centre()),
                    multiplicity: 1,
                    standing: Standing::certified(enclosure.is_real()),
                    enclosure: frame.original_enclosure(&enclosure, budget)?,
                });
                next
            }
            End::Simple(point) => {
                result.solutions.push(candidate(&point, 1, frame));
                next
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
        for &path in &group {
            result.paths[path] = PathEnd::Singular(result.solutions.len());
        }
        let point = singular[group[0]].take().unwrap_or_default();
        result.solutions.push(candidate(&point, group.len(), frame));
    }

    if result.certified() < result.paths.len() {
        result.completeness = Completeness::Unknown;
    }
    Ok(result)
}
