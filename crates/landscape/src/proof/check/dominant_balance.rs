//! `dominant-balance`: a real solution of `F(z) = Λz`, for weights of any sign, proves blow-up.
//!
//! One solution is enough, so the equations may be narrowed in any way that keeps their solutions
//! true. Across parameters, a count shows that the solution lies on a branch that continues.

use blowup_compactify::{Chart, System};
use blowup_elim::{ParametricSystem, Quotient, finite};
use blowup_poly::{Interrupted, Monomial, Polynomial, Rational, Sign};
use num_traits::Zero;

use super::conclusion::Conclusion;
use super::faces::{Entry, entry};
use super::failure::{Failure, given, require};
use super::feed::{Apart, Face};
use super::oracle::{Oracle, is_nonzero};
use super::problem::Site;
use crate::boundary::{Condition, Kind};
use crate::proof::evidence::{ExactBalance, Narrowing};
use crate::verdict::Verdict;

/// No weight is larger than this, so that no weighted degree overflows.
const MAX_WEIGHT: u64 = 1 << 40;

const CONTINUES: &str = "the solution continues to nearby parameters";

/// The chart with just these weights.
pub(crate) fn chart_with(system: &System, weights: &[i64]) -> Result<Chart, Failure> {
    require(
        weights.len() == system.dimension()
            && weights
                .iter()
                .all(|weight| weight.unsigned_abs() <= MAX_WEIGHT),
        "there is one weight of a moderate size for each state",
    )?;
    let chart = Chart::new(system, weights);
    require(
        chart.weights() == weights,
        "the weights have no common factor",
    )?;
    Ok(chart)
}

/// What is asked of a polynomial towards the end of a solution. Its leading form must show it.
pub(super) enum Demand {
    Positive(Polynomial),
    NotZero(Polynomial),
}

impl Demand {
    pub(super) fn polynomial(&self) -> &Polynomial {
        let (Self::Positive(polynomial) | Self::NotZero(polynomial)) = self;
        polynomial
    }

    fn is_met(&self, weights: &[i64], oracle: &mut Oracle) -> Result<bool, Interrupted> {
        let weight = |m: &Monomial| m.retain(|v| v < weights.len()).weighted_degree(weights);
        let highest = self.polynomial().monomials().map(weight).max();
        let sign = oracle.sign(&self.polynomial().filter(|m| Some(weight(m)) == highest))?;

        Ok(match self {
            Self::Positive(_) => sign == Some(Sign::Positive),
            Self::NotZero(_) => is_nonzero(sign),
        })
    }
}

pub(super) fn check(site: Site, balance: &ExactBalance) -> Result<Conclusion, Failure> {
    check_with(site, balance, &[])
}

pub(super) fn check_with(
    site: Site,
    balance: &ExactBalance,
    demands: &[Demand],
) -> Result<Conclusion, Failure> {
    let chart = chart_with(site.system(), &balance.narrowing.weights)?;
    require(chart.order() > 0, "the order is positive")?;
    require(
        site.problem.symbol_in(&chart).is_none(),
        "the leading part has exact coefficients",
    )?;

    let location = located(site, balance)?;
    let narrowed = Narrowed::new(site.system(), &balance.narrowing);
    let embed = |p: &Polynomial| Ok(narrowed.embed(p));
    let mut oracle = Oracle::new(site, &balance.solution, &embed);
    let face = Face::new(&chart, &location.signs, Apart::None);
    require(
        entry(&face, &mut oracle)? == Entry::Reached,
        "the solution is regular, and is reached from the domain",
    )?;

    for demand in demands {
        require(
            demand.is_met(chart.weights(), &mut oracle)?,
            "leading forms show that the solution stays off the poles, and on its side of each face and switch",
        )?;
    }

    let equations = narrowed.equations_of(&chart);
    conclude(balance, &narrowed, &equations, &location, oracle)
}

/// Where a balance lies.
pub(super) struct Location {
    pub(super) signs: Vec<Sign>,
    /// The first state that tends to infinity.
    pub(super) growing: usize,
}

/// Requires a balance to lie in the closed domain, and some state to grow. There must be one weight
/// for each state.
pub(super) fn located(site: Site, balance: &ExactBalance) -> Result<Location, Failure> {
    let narrowing = &balance.narrowing;
    let unknowns = narrowing.unknown_count();
    require(
        narrowing.unknowns.len() == site.system().dimension()
            && balance.solution.dimension() == unknowns
            && narrowing
                .slices
                .iter()
                .all(|s| s.variable_bound() <= unknowns + site.point.len()),
        "the solution has a value for each unknown",
    )?;

    let signs = coordinate_signs(site, balance)?;
    let is_growing = |&state: &usize| narrowing.weights[state] > 0 && signs[state] != Sign::Zero;
    let growing = given(
        (0..signs.len()).find(is_growing),
        "some state of positive weight has a nonzero coefficient",
    )?;
    let mut coordinates = signs.iter().zip(site.system().domain());
    require(
        coordinates.all(|(&sign, side)| side.is_none_or(|side| sign != -side.sign())),
        "the solution lies in the closed domain",
    )?;
    Ok(Location { signs, growing })
}

/// Requires a balance to solve its equations, and on a region to continue with the oracle's signs.
pub(super) fn conclude(
    balance: &ExactBalance,
    narrowed: &Narrowed,
    equations: &[Polynomial],
    location: &Location,
    mut oracle: Oracle,
) -> Result<Conclusion, Failure> {
    let site = oracle.site;
    for equation in equations {
        let at_point = equation.specialize(narrowed.unknown_count, site.point);
        require(
            balance.solution.sign_within(&at_point, site.budget)? == Sign::Zero,
            "the solution satisfies F(z) = Λz, the constraints and its slices",
        )?;
    }
    if !site.is_region() {
        return Ok(Conclusion::unconditional(Verdict::BlowUp));
    }

    for (state, side) in site.system().domain().iter().enumerate() {
        if state == location.growing || side.is_some() {
            oracle.watch(&Polynomial::variable(state));
        }
    }
    let watched = oracle.record.watched.iter().map(|p| narrowed.embed(p));
    Ok(Conclusion {
        verdict: Verdict::BlowUp,
        conditions: conditions(site, narrowed.unknown_count, equations, watched.collect())?,
    })
}

fn coordinate_signs(site: Site, balance: &ExactBalance) -> Result<Vec<Sign>, Interrupted> {
    let mut of_unknowns = Vec::new();
    for unknown in 0..balance.solution.dimension() - 1 {
        let variable = Polynomial::variable(unknown);
        of_unknowns.push(balance.solution.sign_within(&variable, site.budget)?);
    }

    let states = balance.narrowing.unknowns.iter();
    Ok(states
        .map(|unknown| unknown.map_or(Sign::Zero, |u| of_unknowns[u]))
        .collect())
}

/// The balance equations of a chart, in the unknowns of a narrowing.
pub(crate) struct Narrowed<'a> {
    states: usize,
    narrowing: &'a Narrowing,
    unknown_count: usize,
    rate_variable: usize,
}

impl<'a> Narrowed<'a> {
    pub(crate) fn new(system: &System, narrowing: &'a Narrowing) -> Self {
        Self {
            states: system.dimension(),
            narrowing,
            unknown_count: narrowing.unknown_count(),
            rate_variable: system.variable_count(),
        }
    }

    /// Rewrites a polynomial in the states and the parameters, at the rate 1.
    pub(super) fn embed(&self, polynomial: &Polynomial) -> Polynomial {
        let image = |variable: usize| match variable.checked_sub(self.states) {
            Some(parameter) => Some(self.unknown_count + parameter),
            None => self.narrowing.unknowns[variable],
        };
        polynomial
            .with_zeros(|v| image(v).is_none())
            .map_monomials(|monomial| {
                let without_rate = monomial.retain(|v| v != self.rate_variable);
                Some(without_rate.rename(|v| image(v).unwrap_or(v)))
            })
    }

    /// Equations whose every solution is a balance on the variety.
    pub(crate) fn equations_of(&self, chart: &Chart) -> Vec<Polynomial> {
        self.equations(chart.residual(&Polynomial::one()), chart.constraints())
    }

    /// Equations that imply these, of which there is one for each state, and the constraints.
    pub(crate) fn equations(
        &self,
        mut in_states: Vec<Polynomial>,
        constraints: &[Polynomial],
    ) -> Vec<Polynomial> {
        for (state, equation) in in_states.iter_mut().enumerate() {
            // A state that is kept, on an invariant hyperplane, is meant to be nonzero.
            if self.narrowing.unknowns[state].is_some()
                && let Some(quotient) = equation.exact_div(&Polynomial::variable(state))
            {
                *equation = quotient;
            }
        }

        let mut equations = Vec::new();
        for equation in in_states.iter().chain(constraints) {
            let equation = self.embed(equation).primitive();
            if !equation.is_zero() && !equations.contains(&equation) {
                equations.push(equation);
            }
        }
        equations.extend_from_slice(&self.narrowing.slices);
        equations
    }
}

/// What keeps the solution real and finite, and keeps the watched signs.
fn conditions(
    site: Site,
    unknowns: usize,
    equations: &[Polynomial],
    watched: Vec<Polynomial>,
) -> Result<Vec<Condition>, Failure> {
    let budget = site.budget;
    let family = given(
        finite(ParametricSystem::new(equations, unknowns, budget))?,
        CONTINUES,
    )?;
    require(is_general(site, equations, unknowns, &family)?, CONTINUES)?;

    let mut conditions = Vec::new();
    for polynomial in watched.into_iter().map(Some).chain([None]) {
        let key = (unknowns, equations.to_vec(), polynomial);
        let known = site
            .problem
            .balance_conditions
            .try_get(key, |(_, _, polynomial)| {
                let loci = match polynomial {
                    Some(polynomial) => vec![family.norm(polynomial, budget)?],
                    None => vec![family.poles(budget)?, family.collisions(budget)?],
                };
                let condition = |locus: &Polynomial| Condition::new(locus, unknowns, Kind::Balance);
                Ok::<_, Interrupted>(loci.iter().map(condition).collect())
            })?;
        conditions.extend(known);
    }
    Ok(conditions)
}

/// Whether every solution at the point is one of those that exist for general parameters, given
/// that the point is neither a pole nor on a hypersurface of collisions.
fn is_general(
    site: Site,
    equations: &[Polynomial],
    unknowns: usize,
    family: &ParametricSystem,
) -> Result<bool, Interrupted> {
    let budget = site.budget;
    let count = family.distinct_solutions();

    let at_point: Vec<_> = equations
        .iter()
        .map(|p| p.specialize(unknowns, site.point))
        .collect();
    let Some(algebra) = finite(Quotient::new(&at_point, unknowns, budget))? else {
        return Ok(false);
    };
    if algebra.distinct_solutions_within(budget)? != count {
        return Ok(false);
    }

    // With more equations than unknowns, two branches can meet off every hypersurface, and a special
    // solution can make up the count. On a line through the point, every meeting shows.
    if equations.len() == unknowns || count < 2 || site.point.len() < 2 {
        return Ok(true);
    }
    let on_line = restrict_to_line(equations, unknowns, site.point);
    let Some(family) = finite(ParametricSystem::new(&on_line, unknowns, budget))? else {
        return Ok(false);
    };
    let vanishes_at_point = |p: Polynomial| p.specialize(unknowns, &[Rational::zero()]).is_zero();
    Ok(family.distinct_solutions() == count && !vanishes_at_point(family.collisions(budget)?))
}

/// The equations on a pseudo-random line, whose one parameter is zero at the point.
fn restrict_to_line(
    equations: &[Polynomial],
    unknowns: usize,
    point: &[Rational],
) -> Vec<Polynomial> {
    let mut rng = fastrand::Rng::with_seed(13);
    let mut images: Vec<Polynomial> = (0..unknowns).map(Polynomial::variable).collect();
    for coordinate in point {
        let slope = Polynomial::from(rng.i64(1..1 << 30));
        images.push(Polynomial::from(coordinate.clone()) + slope * Polynomial::variable(unknowns));
    }
    equations
        .iter()
        .map(|p| p.compose(|v| images[v].clone()))
        .collect()
}
