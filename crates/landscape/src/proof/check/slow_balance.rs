//! `slow-balance`: a balance in which some states are so fast that their equations are constraints.

use blowup_compactify::{StateIndex, System};
use blowup_poly::{Monomial, Polynomial, Sign};

use super::conclusion::Conclusion;
use super::dominant_balance::{Narrowed, chart_with, conclude, located};
use super::failure::{Failure, given, require};
use super::oracle::{Oracle, is_nonzero};
use super::problem::Site;
use crate::proof::evidence::SlowBalance;

/// The most states that are fast together.
const MAX_FAST: usize = 2;

/// The leading parts of a system whose fast equations have a higher order than the others.
pub(crate) struct TwoScales {
    /// The order of the slow equations.
    pub(crate) order: i64,
    /// `F_i − α_i·z_i` for a slow state, and `F_i` for a fast one.
    pub(crate) residuals: Vec<Polynomial>,
}

impl TwoScales {
    /// `None` unless the slow order is positive, and the fast equations share a higher one.
    pub(crate) fn new(system: &System, weights: &[i64], fast: &[StateIndex]) -> Option<Self> {
        let states = system.dimension();
        let order_of = |state: usize, monomial: &Monomial| {
            monomial.retain(|v| v < states).weighted_degree(weights) - weights[state]
        };
        let own_order = |state: usize| {
            let terms = system.field()[state].monomials();
            terms.map(|monomial| order_of(state, monomial)).max()
        };
        let is_fast = |state: usize| fast.contains(&StateIndex::new(state));

        let order = (0..states)
            .filter(|&i| !is_fast(i))
            .filter_map(own_order)
            .max()?;
        let fast_order = own_order(fast.first()?.position())?;
        let are_alike = fast
            .iter()
            .all(|s| own_order(s.position()) == Some(fast_order));
        if order <= 0 || fast_order <= order || !are_alike {
            return None;
        }

        let residual = |state: usize| {
            let leading = |order| system.field()[state].filter(|m| order_of(state, m) == order);
            if is_fast(state) {
                return leading(fast_order);
            }
            leading(order) - Polynomial::from(weights[state]) * Polynomial::variable(state)
        };
        Some(Self {
            order,
            residuals: (0..states).map(residual).collect(),
        })
    }
}

pub(super) fn check(site: Site, evidence: &SlowBalance) -> Result<Conclusion, Failure> {
    let SlowBalance { fast, balance } = evidence;
    let system = site.system();
    let weights = &balance.narrowing.weights;
    chart_with(system, weights)?;
    require(system.constraints().is_empty(), "there is no constraint")?;
    require(
        (1..=MAX_FAST).contains(&fast.len())
            && fast.is_sorted_by(|a, b| a.position() < b.position())
            && fast
                .iter()
                .all(|state| state.position() < system.dimension()),
        "one or two states are fast",
    )?;

    let scales = given(
        TwoScales::new(system, weights, fast),
        "the slow equations have a positive order, and the fast ones share a higher one",
    )?;
    require(
        scales.residuals.iter().all(|p| system.is_exact(p)),
        "the leading part has exact coefficients",
    )?;

    let location = located(site, balance)?;
    let mut coordinates = location.signs.iter().zip(system.domain());
    require(
        coordinates.all(|(&sign, side)| side.is_none_or(|side| sign == side.sign())),
        "the solution lies on no face of the domain",
    )?;

    let narrowed = Narrowed::new(system, &balance.narrowing);
    let embed = |p: &Polynomial| Ok(narrowed.embed(p));
    let mut oracle = Oracle::new(site, &balance.solution, &embed);
    require(
        is_hyperbolic(&scales, fast, &mut oracle)?,
        "the fast equations have no eigenvalue on the imaginary axis",
    )?;

    let equations = narrowed.equations(scales.residuals, &[]);
    conclude(balance, &narrowed, &equations, &location, oracle)
}

fn is_hyperbolic(
    scales: &TwoScales,
    fast: &[StateIndex],
    oracle: &mut Oracle,
) -> Result<bool, Failure> {
    let entry =
        |i: usize, j: usize| scales.residuals[fast[i].position()].derivative(fast[j].position());
    if fast.len() == 1 {
        return Ok(is_nonzero(oracle.sign(&entry(0, 0))?));
    }

    let determinant = entry(0, 0) * entry(1, 1) - entry(0, 1) * entry(1, 0);
    Ok(match oracle.sign(&determinant)? {
        Some(Sign::Negative) => true,
        Some(Sign::Positive) => is_nonzero(oracle.sign(&(entry(0, 0) + entry(1, 1)))?),
        _ => false,
    })
}
