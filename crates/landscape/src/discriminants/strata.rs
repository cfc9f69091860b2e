//! Any number of states: the discriminants as norms over the solutions of `F(z) = Λz`.
//!
//! Invariant coordinate hyperplanes split that system into strata, one for each set of vanishing coordinates.
//! Where the resultant of `F` is not zero, each stratum is a finite flat family, so its solutions can change
//! only on hypersurfaces, and the norms find all of those.

use blowup_compactify::Chart;
use blowup_elim::{
    ParametricSystem, finite, macaulay_size, multivariate_resultant, resultant_vanishes,
};
use blowup_poly::{Budget, Interrupted, Monomial, Polynomial};

use crate::boundary::Condition;
use crate::options::Run;
use crate::theorems::stability::hurwitz_determinant;
use crate::{Kind, Stage};

/// Each invariant hyperplane doubles the strata.
const MAX_HYPERPLANES: usize = 12;
/// The most solutions of one stratum that are handled exactly.
const MAX_SOLUTIONS: f64 = 130.0;
/// The largest Macaulay matrix for a resultant.
const MAX_MACAULAY: f64 = 1000.0;

/// The number of solutions of the largest stratum, by the weighted Bézout theorem.
pub(crate) fn bezout_number(chart: &Chart) -> f64 {
    let degree = |i: usize| {
        chart.order().max(1)
            + if chart.per_capita(i).is_some() {
                0
            } else {
                chart.weights()[i]
            }
    };
    (0..chart.dimension())
        .map(|i| degree(i) as f64 / chart.weights()[i] as f64)
        .product()
}

/// Whether the chart's equilibria are few enough to be found exactly.
pub(crate) fn is_tractable(chart: &Chart) -> bool {
    chart.dimension() <= 2
        || chart.dimension() <= MAX_HYPERPLANES && bezout_number(chart) <= MAX_SOLUTIONS
}

/// The solutions on which just the marked invariant coordinates vanish.
pub(crate) struct Stratum<'a> {
    chart: &'a Chart,
    pub(crate) zero: Vec<bool>,
}

impl<'a> Stratum<'a> {
    pub(crate) fn all(chart: &'a Chart) -> Vec<Self> {
        let invariant: Vec<usize> = (0..chart.dimension())
            .filter(|&i| chart.per_capita(i).is_some())
            .collect();
        let stratum = |subset: usize| {
            Self::with_zeros(chart, |i| {
                invariant
                    .binary_search(&i)
                    .is_ok_and(|bit| subset >> bit & 1 == 1)
            })
        };
        (0..1 << invariant.len())
            .map(stratum)
            .filter(|stratum| stratum.zero.contains(&false))
            .collect()
    }

    pub(crate) fn with_zeros(chart: &'a Chart, vanishes: impl Fn(usize) -> bool) -> Self {
        Self {
            chart,
            zero: (0..chart.dimension())
                .map(|i| vanishes(i) && chart.per_capita(i).is_some())
                .collect(),
        }
    }

    pub(crate) fn support(&self) -> Vec<usize> {
        (0..self.zero.len()).filter(|&i| !self.zero[i]).collect()
    }

    /// Restricts to the stratum, whose own coordinates are numbered from zero, with the parameters after them.
    pub(crate) fn restrict(&self, polynomial: &Polynomial) -> Polynomial {
        let before = |v: usize| self.zero.iter().take(v).filter(|&&zero| zero).count();
        polynomial
            .with_zeros(|v| self.zero.get(v) == Some(&true))
            .rename(|v| v - before(v))
    }

    /// The equations `F_i = c·α_i·z_i`, divided by `z_i` where that is possible, and the constraints.
    pub(crate) fn equations(&self, rate: i64) -> Vec<Polynomial> {
        let equation = |i: usize| {
            let pull = Polynomial::from(rate * self.chart.weights()[i]);
            self.chart.per_capita(i).map_or_else(
                || &self.chart.leading_part()[i] - &pull * Polynomial::variable(i),
                |growth| growth - &pull,
            )
        };
        let equations = self
            .support()
            .into_iter()
            .map(equation)
            .chain(self.chart.constraints().iter().cloned());
        equations.map(|p| self.restrict(&p)).collect()
    }

    /// The equations with `c = 0`, made homogeneous by putting `z_i^α_i` for `z_i`.
    fn forms(&self) -> Vec<Polynomial> {
        let weights: Vec<u32> = self
            .support()
            .iter()
            .map(|&i| self.chart.weights()[i] as u32)
            .collect();
        let raise = |m: &Monomial| {
            let powers = m.powers().iter().map(|p| {
                Monomial::power(
                    p.variable(),
                    p.exponent() * weights.get(p.variable()).unwrap_or(&1),
                )
            });
            Some(powers.fold(Monomial::one(), |product, power| product.times(&power)))
        };
        self.equations(0)
            .iter()
            .map(|f| f.map_monomials(raise))
            .collect()
    }

    /// The stratum as a system with parameters, unless its solutions are a continuum.
    pub(crate) fn system(&self, budget: &Budget) -> Result<Option<ParametricSystem>, Interrupted> {
        finite(ParametricSystem::new(
            &self.equations(1),
            self.support().len(),
            budget,
        ))
    }

    /// The tangential polynomial on the stratum, at `c = 1`.
    pub(crate) fn tangential_polynomial(&self) -> Option<Vec<Polynomial>> {
        self.chart
            .tangential_polynomial_on(&Polynomial::one(), |p| self.restrict(p))
    }

    fn conditions(&self, run: &Run) -> Result<Option<Vec<Condition>>, Interrupted> {
        let (budget, support) = (&run.budget, self.support());
        let Some(system) = self.system(budget)? else {
            return Ok(None);
        };
        let mut conditions = Vec::new();
        let mut add =
            |p: &Polynomial, kind| conditions.push(Condition::new(p, support.len(), kind));
        let constrained = !self.chart.constraints().is_empty();
        let tangential = (constrained || run.options.stability)
            .then(|| self.tangential_polynomial())
            .flatten();
        let tangential = tangential.as_deref();
        let mut collisions = vec![match tangential
            .and_then(<[_]>::last)
            .filter(|_| constrained && system.is_reduced())
        {
            Some(determinant) => system.norm(determinant, budget)?,
            None if system.distinct_solutions() > 1 => system.collisions(budget)?,
            None => Polynomial::one(),
        }];
        if !constrained {
            add(
                &multivariate_resultant(&self.forms(), budget)?,
                Kind::Radial,
            );
        }
        for (own, &i) in support.iter().enumerate() {
            let (invariant, restricted) = (
                self.chart.per_capita(i).is_some(),
                self.chart.domain()[i].is_some(),
            );
            if (invariant || restricted) && support.len() > 1 {
                let crossing = system.norm(&Polynomial::variable(own), budget)?;
                restricted.then(|| add(&crossing, Kind::Positive));
                collisions.extend(invariant.then_some(crossing));
            }
        }
        collisions.iter().for_each(|p| add(p, Kind::Algebraic));
        if let Some(coefficients) = tangential.filter(|c| run.options.stability && c.len() > 1) {
            collisions.push(system.norm(&hurwitz_determinant(coefficients, budget)?, budget)?);
            collisions.iter().for_each(|p| add(p, Kind::Stability));
        }
        Ok(Some(conditions))
    }
}

/// The discriminants, or `None` if the leading part is degenerate for all parameters, or far too large.
pub(super) fn conditions(chart: &Chart, run: &Run) -> Result<Option<Vec<Condition>>, Interrupted> {
    if !is_tractable(chart) || !chart.covers_axes() {
        return Ok(None);
    }
    let strata = Stratum::all(chart);
    if chart.constraints().is_empty() {
        if macaulay_size(&strata[0].forms()) > MAX_MACAULAY {
            return Ok(None);
        }
        if run
            .map(Stage::Discriminants, &strata, |stratum| {
                resultant_vanishes(&stratum.forms(), &run.budget)
            })?
            .contains(&true)
        {
            return Ok(None);
        }
    }
    let found = run.map(Stage::Discriminants, &strata, |stratum| {
        stratum.conditions(run)
    })?;
    Ok(found
        .into_iter()
        .collect::<Option<Vec<_>>>()
        .map(|conditions| conditions.concat()))
}
