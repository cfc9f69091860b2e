//! A balance of a system that is too large for exact solving. Each block of states that the leading
//! part couples is solved by itself.

use blowup_compactify::SignCondition;
use blowup_homotopy::{Certifier, Program, Settings, solve};
use blowup_poly::{Budget, Interrupted, Polynomial, Rational, to_f64};
use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;

use super::real::{inside, snapped};
use crate::proof::check::{block_equations, is_tractable};
use crate::proof::evidence::{Block, EnclosedBalance, Evidence};
use crate::proof::search::context::{Context, Proposal};
use crate::proof::search::patterns::blocks;
use crate::proof::search::units::Units;

/// The most paths that are tracked for one block.
const MAX_PATHS: f64 = 5000.0;
/// Before that, a block is searched by Newton's method from so many starts.
const NEWTON_STARTS: u64 = 24;
/// Each start gets so many steps.
const NEWTON_STEPS: usize = 40;
/// A step below this fraction of the point is the last.
const CONVERGED: f64 = 1e-13;

pub(crate) fn in_blocks(context: &Context) -> Proposal {
    let site = context.site();
    let chart = site.chart();
    let applies = !site.is_region()
        && !is_tractable(chart)
        && chart.constraints().is_empty()
        && chart.uses_only(chart.dimension());
    if !applies {
        return Ok(None);
    }

    let residual = chart.residual(&Polynomial::one());
    let units = Units::natural(site).of_balance(chart.weights(), chart.order());
    let mut solved = Vec::new();
    for states in blocks(chart) {
        let on_block = |i: usize| residual[i].with_zeros(|v| states.binary_search(&v).is_err());
        if let Some(equations) = block_equations(&states, chart.dimension(), on_block) {
            solved.extend(solve_block(
                &states,
                &equations,
                chart.domain(),
                &units,
                site.budget,
            )?);
        }
    }

    context.propose(Evidence::EnclosedBalance(EnclosedBalance {
        weights: chart.weights().to_vec(),
        blocks: solved,
    }))
}

/// A simple real solution that is not zero, inside the domain.
fn solve_block(
    states: &[usize],
    equations: &[Polynomial],
    domain: &[Option<SignCondition>],
    units: &[Rational],
    budget: &Budget,
) -> Result<Option<Block>, Interrupted> {
    let size = equations.len();
    let program = Program::with_jacobian(equations, size, size);
    let certifier = Certifier::new(equations, 0);

    // The checker sees all blocks at once, so each is first tried alone.
    let admissible = |point: Vec<Complex64>| {
        let block = inside(states, &point, domain)?;
        let enclosure = certifier.certify(&point, &[])?;
        let coordinates = enclosure.real_parts();

        let mut sides = states.iter().zip(&coordinates);
        let is_strictly_inside = sides.all(|(&i, z)| domain[i].is_none() || z.sign().is_some());
        let is_nonzero = coordinates.iter().any(|z| z.sign().is_some());
        (is_strictly_inside && is_nonzero).then_some(block)
    };

    let sides: Vec<_> = states.iter().map(|&state| domain[state]).collect();
    let sizes = DVector::from_fn(size, |i, _| to_f64(&units[states[i]]));
    for seed in 0..NEWTON_STARTS {
        let start = start(seed, &sides).component_mul(&sizes);
        let found = by_newton(&program, start, budget)?;
        if let Some(block) = found.and_then(admissible) {
            return Ok(Some(block));
        }
    }

    let paths: f64 = equations.iter().map(|p| f64::from(p.degree())).product();
    if paths > MAX_PATHS {
        return Ok(None);
    }
    match solve(equations, &Settings::default().with_budget(budget.clone())) {
        Ok(all) => Ok(all
            .solutions
            .into_iter()
            .find_map(|s| admissible(snapped(s.point)))),
        Err(blowup_homotopy::Error::Interrupted(cause)) => Err(cause),
        Err(_) => Ok(None),
    }
}

/// Starts of six sizes. The first twelve have equal coordinates, and later ones are scattered.
fn start(seed: u64, sides: &[Option<SignCondition>]) -> DVector<f64> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let size = 4f64.powi(seed as i32 % 6 - 3);
    let scatter = (seed / 12) as f64;
    let free_side = if seed % 4 < 3 { 1.0 } else { -1.0 };

    DVector::from_fn(sides.len(), |i, _| {
        let side = sides[i].map_or(free_side, |side| side.sign().unit() as f64);
        size * side * (1.0 + rng.f64() * scatter)
    })
}

fn by_newton(
    program: &Program,
    mut point: DVector<f64>,
    budget: &Budget,
) -> Result<Option<Vec<Complex64>>, Interrupted> {
    let size = point.len();
    for _ in 0..NEWTON_STEPS {
        budget.check()?;
        let values = program.real_values(point.as_slice());
        let residual = DVector::from_column_slice(&values[..size]);
        let jacobian = DMatrix::from_row_slice(size, size, &values[size..]);
        let Some(step) = jacobian.lu().solve(&residual) else {
            break;
        };

        point -= &step;
        if step.norm() <= CONVERGED * point.norm() {
            return Ok(Some(point.iter().map(Complex64::from).collect()));
        }
    }
    Ok(None)
}
