//! Picks the real solutions in the domain out of a list of complex ones.

use blowup_compactify::{SignCondition, StateIndex};
use num_complex::Complex64;

use crate::proof::evidence::{Block, EnclosedBalance, Evidence};
use crate::proof::search::context::{Context, Proposal};

/// Imaginary parts below this fraction of a solution's size are taken for rounding errors.
const NEARLY_REAL: f64 = 1e-8;

/// The same point, made exactly real if it nearly is.
pub(super) fn snapped(mut point: Vec<Complex64>) -> Vec<Complex64> {
    let size = point.iter().map(|z| z.re.abs()).fold(0.0, f64::max);
    if point.iter().all(|z| z.im.abs() <= NEARLY_REAL * size) {
        for z in &mut point {
            z.im = 0.0;
        }
    }
    point
}

/// A block of these states, if the point is real and looks to lie inside the domain.
pub(super) fn inside(
    states: &[usize],
    point: &[Complex64],
    domain: &[Option<SignCondition>],
) -> Option<Block> {
    for (&state, z) in states.iter().zip(point) {
        let is_outside = domain[state].is_some_and(|side| z.re * side.sign().unit() as f64 <= 0.0);
        if z.im != 0.0 || is_outside {
            return None;
        }
    }
    Some(Block {
        states: states.iter().copied().map(StateIndex::new).collect(),
        centre: point.iter().map(|z| z.re).collect(),
    })
}

/// Proposes each solution in all states that looks like a balance in the domain.
pub(crate) fn among(context: &Context, solutions: &[Vec<Complex64>]) -> Proposal {
    let chart = context.site().chart();
    let states: Vec<usize> = (0..chart.dimension()).collect();

    for block in solutions
        .iter()
        .filter_map(|z| inside(&states, z, chart.domain()))
    {
        let balance = EnclosedBalance {
            weights: chart.weights().to_vec(),
            blocks: vec![block],
        };
        if let Some(proved) = context.propose(Evidence::EnclosedBalance(balance))? {
            return Ok(Some(proved));
        }
    }
    Ok(None)
}
