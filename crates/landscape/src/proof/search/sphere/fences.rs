//! New walls that part the certified boxes of a region from the open ones.
//!
//! On a line of parameters, or a circle of rays, each is a point. With one dimension more, one curve of
//! low degree is fitted for each verdict.

use blowup_poly::{Interrupted, Monomial, Polynomial, Rational};

use super::atlas::{Atlas, corners_of};
use super::least_norm::LeastNorm;
use crate::proof::check::sphere::{Patch, UNIT, coordinate};
use crate::proof::evidence::{Claim, SphereCertificate};
use crate::proof::search::ansatz::allowance::{Allowance, unless_spent};

/// A fitted curve has at most this degree.
const MAX_DEGREE: u32 = 4;
/// It takes a higher degree only if that keeps this many times more of the certified area.
const WORTH_A_DEGREE: f64 = 1.02;
/// A curve that keeps a smaller part of the window is not worth a wall.
const LEAST_GAIN: f64 = 0.01;
/// Certified points are given up if they are closer to an open box than one of these distances.
const CLEARANCES: [f64; 7] = [0.008, 0.016, 0.03, 0.06, 0.12, 0.25, 0.5];
/// Certified boxes are sampled at about this distance.
const SPACING: i64 = UNIT / 16;
/// The coefficients have a margin of 1, and are rounded to a multiple of one over this.
const RESOLUTION: f64 = 16.0;
/// The operations that one fit may take.
const ALLOWANCE: usize = 20_000_000;

/// A new wall.
pub(crate) struct Fence {
    pub(crate) polynomial: Polynomial,
    /// For a fitted curve, about what part of the window it lets be decided.
    pub(crate) gain: Option<f64>,
}

pub(super) fn between(
    atlas: &Atlas,
    certified: &[(&Patch, &SphereCertificate)],
    open: &[&Patch],
) -> Result<Vec<Fence>, Interrupted> {
    let mut fences = Vec::new();

    for blows_up in [false, true] {
        let is_of_the_verdict =
            |c: &SphereCertificate| matches!(c.claim, Claim::Trap { .. }) == blows_up;
        let own = certified.iter().filter(|(_, c)| is_of_the_verdict(c));
        let own: Vec<&Patch> = own.map(|&(patch, _)| patch).collect();

        let mut rim = open.to_vec();
        rim.retain(|other| own.iter().any(|patch| patch.touches(other)));
        match atlas.sides() {
            1 => fences.extend(at_the_ends(atlas, &own, &rim)),
            2 if !rim.is_empty() => fences.extend(fitted(atlas, &own, &rim)?),
            _ => {}
        }
    }

    fences.retain(|fence| !fence.polynomial.is_constant());
    Ok(fences)
}

/// A form in the coordinates of the cube, as a polynomial in the parameters.
fn in_the_parameters(atlas: &Atlas, form: &Polynomial) -> Polynomial {
    let space = &atlas.space;
    form.compose(|axis| match space.parameters().get(axis) {
        Some(&j) => {
            let offset = Polynomial::variable(j) - Polynomial::from(space.centre(j));
            offset.scale(&space.frame().radii[j].recip())
        }
        None => Polynomial::one(),
    })
}

fn at_the_ends(atlas: &Atlas, certified: &[&Patch], open: &[&Patch]) -> Vec<Fence> {
    let mut fences = Vec::new();
    for end in open.iter().flat_map(|patch| corners_of(patch)) {
        if certified.iter().any(|patch| patch.touches(&end)) {
            let term =
                |axis: usize| Polynomial::variable(axis).scale(&coordinate(end.low[1 - axis]));
            fences.push(Fence {
                polynomial: in_the_parameters(atlas, &(term(0) - term(1))),
                gain: None,
            });
        }
    }
    fences
}

/// A point of a certified box, which stands for some area.
struct Sample {
    place: Vec<f64>,
    area: f64,
    /// The distance to the nearest open box.
    clearance: f64,
}

fn approximate(steps: &[i64]) -> Vec<f64> {
    steps
        .iter()
        .map(|&step| step as f64 / UNIT as f64)
        .collect()
}

fn centre_of(patch: &Patch) -> Vec<i64> {
    let ends = patch.low.iter().zip(&patch.high);
    ends.map(|(low, high)| (low + high) / 2).collect()
}

/// Parts of a box that are no wider than the spacing.
fn pieces_of(patch: &Patch) -> Vec<Patch> {
    let wide = patch
        .sides()
        .into_iter()
        .find(|&a| patch.width(a) > SPACING);
    match wide.and_then(|axis| patch.halves(axis)) {
        Some(halves) => halves.iter().flat_map(pieces_of).collect(),
        None => vec![patch.clone()],
    }
}

fn sample_of(piece: &Patch, open: &[&Patch]) -> Sample {
    let centre = centre_of(piece);
    let distance = |other: &&Patch| {
        let gap = |i: usize| (other.low[i] - centre[i]).max(centre[i] - other.high[i]);
        (0..centre.len()).map(gap).max().unwrap_or(0)
    };

    let widths = piece
        .sides()
        .into_iter()
        .map(|axis| piece.width(axis) as f64 / (2 * UNIT) as f64);
    Sample {
        place: approximate(&centre),
        area: widths.product(),
        clearance: open.iter().map(distance).min().unwrap_or(UNIT) as f64 / UNIT as f64,
    }
}

/// A curve that is not positive on the open boxes, and is positive on much of the certified window.
fn fitted(
    atlas: &Atlas,
    certified: &[&Patch],
    open: &[&Patch],
) -> Result<Option<Fence>, Interrupted> {
    let in_the_window = certified
        .iter()
        .filter(|patch| atlas.is_in_the_window(patch));
    let pieces = in_the_window.flat_map(|patch| pieces_of(patch));
    let samples: Vec<Sample> = pieces.map(|piece| sample_of(&piece, open)).collect();

    let mut best = None;
    let mut to_beat = LEAST_GAIN;
    if samples.iter().map(|sample| sample.area).sum::<f64>() <= to_beat {
        return Ok(None);
    }

    for degree in 1..=MAX_DEGREE {
        for clearance in CLEARANCES {
            let Some(form) = separating(atlas, &samples, clearance, open, degree)? else {
                continue;
            };

            let value = |place: &[f64]| -> f64 {
                let terms = form.terms();
                terms
                    .map(|t| blowup_poly::to_f64(&t.coefficient) * t.monomial.approximate(place))
                    .sum()
            };
            let kept = samples.iter().filter(|sample| value(&sample.place) > 0.0);
            let area: f64 = kept.map(|sample| sample.area).sum();

            let fence = in_the_parameters(atlas, &form);
            if area > to_beat && fences_all(atlas, &fence, open)? {
                to_beat = WORTH_A_DEGREE * area;
                best = Some(Fence {
                    polynomial: fence,
                    gain: Some(area),
                });
            }
            break;
        }
    }
    Ok(best)
}

fn separating(
    atlas: &Atlas,
    samples: &[Sample],
    clearance: f64,
    open: &[&Patch],
    degree: u32,
) -> Result<Option<Polynomial>, Interrupted> {
    let monomials = Monomial::all_of_degree(3, degree);
    let row = |place: &[f64], sign: f64| -> Vec<f64> {
        monomials
            .iter()
            .map(|m| sign * m.approximate(place))
            .collect()
    };

    let mut problem = LeastNorm::new(monomials.len());
    for sample in samples.iter().filter(|sample| sample.clearance > clearance) {
        problem.demand(row(&sample.place, 1.0));
    }
    for piece in open.iter().flat_map(|patch| pieces_of(patch)) {
        for corner in corners_of(&piece) {
            problem.demand(row(&approximate(&corner.low), -1.0));
        }
    }

    let work = &mut Allowance::new(ALLOWANCE, atlas.work.budget);
    let Some(solution) = unless_spent(problem.solve(work))? else {
        return Ok(None);
    };

    let term = |(monomial, coefficient): (Monomial, f64)| {
        let whole = (coefficient * RESOLUTION).round() as i64;
        Polynomial::from(monomial).scale(&Rational::from_integer(whole.into()))
    };
    Ok(Some(monomials.into_iter().zip(solution).map(term).sum()))
}

fn fences_all(atlas: &Atlas, fence: &Polynomial, open: &[&Patch]) -> Result<bool, Interrupted> {
    for patch in open {
        if !atlas.space.is_fenced(fence, patch, atlas.work.budget)? {
            return Ok(false);
        }
    }
    Ok(true)
}
