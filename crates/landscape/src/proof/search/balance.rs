//! Looks for a dominant balance, through every face of the Newton polytope.
//!
//! One solution is enough, so the search sets states to zero or equal to one another, and slices
//! families, until the solutions are few.

use blowup_compactify::{Chart, SymbolIndex};
use blowup_elim::{Shape, finite, real_solutions, shape};
use blowup_poly::{Interrupted, Polynomial, Rational, Sign};
use num_traits::{One, Zero};

use super::context::{Context, Proposal};
use super::patterns::{MAX_UNKNOWNS, patterns};
use super::plane::{Outlook, outlook};
use super::units::Units;
use crate::proof::check::{Narrowed, Site};
use crate::proof::evidence::{Evidence, ExactBalance, Narrowing};

/// The most complex solutions of one narrowed system.
const MAX_SOLUTIONS: usize = 100;
/// Systems whose degrees multiply to more than this are not even counted.
const MAX_BEZOUT: f64 = 5000.0;
/// So many systems are solved for one set of weights, and in all.
const EFFORT_PER_CHART: usize = 80;
const EFFORT: usize = 4000;
/// In its natural unit, a family is sliced at ±1, at 0, and at plus and minus these powers of two.
const SLICE_EXPONENTS: [i32; 4] = [4, -4, 12, -12];

/// Tries the narrowings that gave a balance at earlier points.
pub(crate) fn known(context: &Context) -> Proposal {
    if !context.may_have_a_direction() || outlook(context.bench)? == Outlook::NoDirection {
        return Ok(None);
    }

    let claim = |balance| context.propose(Evidence::DominantBalance(balance));
    for narrowing in &context.lemmas.narrowings {
        let chart = Chart::new(context.site().system(), &narrowing.weights);
        let ansatz = Ansatz::in_chart(context.site(), &chart, narrowing.clone(), &[]);
        if let Some(proved) = ansatz.propose_solutions(context.site(), &claim)? {
            return Ok(Some(proved));
        }
    }
    Ok(None)
}

/// Tries every chart of the Newton polytope.
pub(crate) fn narrowed(context: &Context) -> Proposal {
    if !context.may_have_a_direction() || outlook(context.bench)? == Outlook::NoDirection {
        return Ok(None);
    }
    let claim = |balance| context.propose(Evidence::DominantBalance(balance));
    among(context.site(), context.balance_charts()?, &claim)
}

/// Makes evidence of a solution, and hands it to the checker.
pub(super) type Claim<'c> = &'c dyn Fn(ExactBalance) -> Proposal;

/// Tries these charts, and every pattern in each, while the effort lasts.
pub(super) fn among(site: Site, charts: &[Chart], claim: Claim) -> Proposal {
    let units = Units::natural(site);
    let mut total = EFFORT;
    for chart in charts {
        if total == 0 {
            break;
        }
        if site.problem.symbol_in(chart).is_some() {
            continue;
        }

        let sizes = units.of_balance(chart.weights(), chart.order());
        let allowance = EFFORT_PER_CHART.min(total);
        let mut effort = allowance;
        for pattern in patterns(chart) {
            if effort == 0 {
                break;
            }
            let narrowing = Narrowing {
                weights: chart.weights().to_vec(),
                unknowns: pattern,
                slices: Vec::new(),
            };
            let ansatz = Ansatz::in_chart(site, chart, narrowing, &sizes);
            if let Some(proved) = try_ansatz(site, &ansatz, claim, &mut effort)? {
                return Ok(Some(proved));
            }
        }
        total -= allowance - effort;
    }
    Ok(None)
}

/// A symbol that kept some chart from being searched.
pub(crate) fn missing_symbol(context: &Context) -> Result<Option<SymbolIndex>, Interrupted> {
    let mut charts = context.balance_charts()?.iter();
    Ok(charts.find_map(|chart| context.site().problem.symbol_in(chart)))
}

fn spend(effort: &mut usize) -> bool {
    let has_any = *effort > 0;
    *effort = effort.saturating_sub(1);
    has_any
}

/// Tries the solutions of an ansatz that has no slice yet.
pub(super) fn try_ansatz(
    site: Site,
    ansatz: &Ansatz,
    claim: Claim,
    effort: &mut usize,
) -> Proposal {
    if !spend(effort) {
        return Ok(None);
    }
    let spare = Polynomial::variable(ansatz.narrowing.unknown_count() - 1);

    let plain = ansatz.with(spare.clone());
    match plain.shape(site)? {
        Some(Shape::Finite(0)) | None => Ok(None),
        Some(Shape::Finite(_)) => plain.explore(site, claim, effort),
        Some(Shape::Continuum { .. }) => {
            // Families on which nothing grows are of no use, so each growing state is inverted in turn.
            let states = ansatz
                .narrowing
                .unknowns
                .iter()
                .zip(&ansatz.narrowing.weights);
            let growing = states.filter_map(|(unknown, &weight)| unknown.filter(|_| weight > 0));
            for unknown in growing.take(MAX_UNKNOWNS) {
                let inverse = &spare * Polynomial::variable(unknown) - Polynomial::one();
                if let Some(proved) = ansatz.with(inverse).explore(site, claim, effort)? {
                    return Ok(Some(proved));
                }
            }
            Ok(None)
        }
    }
}

/// A narrowing, with its equations at the point.
#[derive(Clone)]
pub(super) struct Ansatz<'a> {
    narrowing: Narrowing,
    equations: Vec<Polynomial>,
    /// The natural size of each state's coefficient.
    units: &'a [Rational],
}

impl<'a> Ansatz<'a> {
    fn in_chart(site: Site, chart: &Chart, narrowing: Narrowing, units: &'a [Rational]) -> Self {
        let general = Narrowed::new(site.system(), &narrowing).equations_of(chart);
        Self::new(site, &general, narrowing, units)
    }

    /// From the equations for all parameters.
    pub(super) fn new(
        site: Site,
        general: &[Polynomial],
        narrowing: Narrowing,
        units: &'a [Rational],
    ) -> Self {
        let at_point = |p: &Polynomial| p.specialize(narrowing.unknown_count(), site.point);
        Self {
            equations: general.iter().map(at_point).collect(),
            narrowing,
            units,
        }
    }

    /// The same with one more equation, which holds no parameter.
    fn with(&self, slice: Polynomial) -> Self {
        let mut narrower = self.clone();
        narrower.equations.push(slice.clone());
        narrower.narrowing.slices.push(slice);
        narrower
    }

    /// The size of the solution set, if that is affordable to find.
    fn shape(&self, site: Site) -> Result<Option<Shape>, Interrupted> {
        let unknowns = self.narrowing.unknown_count();
        let mut degrees: Vec<u32> = self.equations.iter().map(|p| p.degree().max(1)).collect();
        degrees.sort_unstable();

        let highest = degrees.iter().rev().take(unknowns);
        if highest.map(|&degree| f64::from(degree)).product::<f64>() > MAX_BEZOUT {
            return Ok(None);
        }
        shape(&self.equations, unknowns, site.budget).map(Some)
    }

    /// Slices until the solutions are finitely many, and tries those.
    fn explore(&self, site: Site, claim: Claim, effort: &mut usize) -> Proposal {
        if !spend(effort) {
            return Ok(None);
        }
        let free = match self.shape(site)? {
            Some(Shape::Finite(1..=MAX_SOLUTIONS)) => return self.propose_solutions(site, claim),
            Some(Shape::Continuum { free }) => free,
            _ => return Ok(None),
        };

        let state = self
            .narrowing
            .unknowns
            .iter()
            .position(|&unknown| unknown == Some(free));
        let side = state.and_then(|state| site.system().domain()[state]);
        let unit = match state {
            Some(state) => self.units[state].clone(),
            None => Rational::one(),
        };
        for value in slice_values(&unit) {
            if side.is_some_and(|side| !side.admits(Sign::of(&value))) {
                continue;
            }
            let slice = (Polynomial::variable(free) - Polynomial::from(value)).primitive();

            // A deep family must leave effort for its other slices.
            let mut share = effort.div_ceil(3);
            *effort -= share;
            if let Some(proved) = self.with(slice).explore(site, claim, &mut share)? {
                return Ok(Some(proved));
            }
            *effort += share;
        }
        Ok(None)
    }

    fn propose_solutions(&self, site: Site, claim: Claim) -> Proposal {
        let unknowns = self.narrowing.unknown_count();
        let solutions = finite(real_solutions(&self.equations, unknowns, site.budget))?;

        for solution in solutions.unwrap_or_default() {
            let balance = ExactBalance {
                narrowing: self.narrowing.clone(),
                solution,
            };
            if let Some(proved) = claim(balance)? {
                return Ok(Some(proved));
            }
        }
        Ok(None)
    }
}

fn slice_values(unit: &Rational) -> Vec<Rational> {
    let mut values = vec![unit.clone(), -unit, Rational::zero()];
    for exponent in SLICE_EXPONENTS {
        let size = unit * Rational::from_integer(2.into()).pow(exponent);
        values.extend([size.clone(), -size]);
    }
    values
}
