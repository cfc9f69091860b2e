//! The equilibria of the main chart at one point, and what the rules say of each.
//!
//! Solving is the costly step of every theorem on the chart, so it is done once. A search may read
//! the survey to learn what to propose, but only this module can fill it.

use std::cell::OnceCell;

use blowup_compactify::{Chart, Equilibrium, SymbolIndex};
use blowup_poly::{Interrupted, Polynomial, Rational, Sign};

use super::faces::{Entry, entry, is_entered_openly, is_regular};
use super::failure::{Failure, given};
use super::feed::{Apart, Face};
use super::oracle::{Answer, Oracle, Record};
use super::problem::Site;
use super::stability::{Stability, stability};
use super::strata::{Stratum, is_tractable};
use crate::boundary::{Condition, Kind};
use crate::proof::evidence;

/// A fact about an equilibrium, with the signs that it rests on.
#[derive(Clone)]
pub(super) struct Fact<T> {
    pub(super) value: T,
    pub(super) record: Record,
}

/// An isolated equilibrium in the closed domain.
pub(crate) struct Surveyed {
    equilibrium: Equilibrium,
    /// `None` if it repels, so that the question does not arise.
    pub(super) entry: Option<Fact<Entry>>,
    stability: OnceCell<Fact<Stability>>,
}

impl Surveyed {
    pub(crate) fn equilibrium(&self) -> &Equilibrium {
        &self.equilibrium
    }

    pub(crate) fn entry(&self) -> Option<Entry> {
        self.entry.as_ref().map(|fact| fact.value)
    }

    /// Whether a solution in the domain blows up towards it.
    pub(crate) fn blows_up(&self) -> bool {
        self.entry() == Some(Entry::Reached) && self.equilibrium.radial_sign() == Sign::Negative
    }

    /// Whether it is left open that a solution in the domain converges to it.
    pub(crate) fn may_be_approached(&self) -> bool {
        matches!(self.entry(), Some(Entry::Reached | Entry::Unknown))
    }

    /// How many signs its entry rests on.
    pub(crate) fn watched_count(&self) -> usize {
        self.entry
            .as_ref()
            .map_or(0, |fact| fact.record.watched.len())
    }

    /// A symbol that kept its entry from being known.
    pub(crate) fn missing(&self) -> Option<SymbolIndex> {
        self.entry.as_ref()?.record.missing
    }
}

/// The isolated equilibria of the main chart in the closed domain.
pub(crate) struct Survey<'a> {
    pub(super) site: Site<'a>,
    /// The chart at the point.
    chart: Chart,
    equilibria: Vec<Surveyed>,
    /// The states that may be nonzero on some continuum of complex equilibria.
    continuum: Option<Vec<usize>>,
}

impl<'a> Survey<'a> {
    /// `None` if the order is not positive, the chart holds a symbol, or it is too large to solve.
    pub(super) fn new(site: Site<'a>) -> Result<Option<Self>, Interrupted> {
        let is_exact = site.problem.symbol_in(site.chart()).is_none();
        if site.chart().order() <= 0 || !is_exact || !is_tractable(site.chart()) {
            return Ok(None);
        }

        let chart = site.chart().at(site.point);
        let found = chart.equilibria(site.budget)?;
        let mut survey = Self {
            site,
            chart,
            equilibria: Vec::with_capacity(found.isolated().len()),
            continuum: found.continua().first().cloned(),
        };

        for equilibrium in found.isolated() {
            let entry = match equilibrium.radial_sign() {
                Sign::Positive => None,
                Sign::Zero | Sign::Negative => Some(survey.ask(equilibrium, entry)?),
            };
            survey.equilibria.push(Surveyed {
                equilibrium: equilibrium.clone(),
                entry,
                stability: OnceCell::new(),
            });
        }
        Ok(Some(survey))
    }

    pub(crate) fn chart(&self) -> &Chart {
        &self.chart
    }

    pub(crate) fn equilibria(&self) -> &[Surveyed] {
        &self.equilibria
    }

    pub(crate) fn continuum(&self) -> Option<&[usize]> {
        self.continuum.as_deref()
    }

    /// Whether this is the equilibrium that the evidence describes.
    pub(super) fn matches(
        &self,
        surveyed: &Surveyed,
        claimed: &evidence::Equilibrium,
    ) -> Result<bool, Interrupted> {
        let found = &surveyed.equilibrium;
        let claimed_signs = claimed.coordinates.iter().map(|c| &c.sign);
        if found.radial_sign() != claimed.radial || !claimed_signs.eq(found.signs()) {
            return Ok(false);
        }

        for (state, coordinate) in claimed.coordinates.iter().enumerate() {
            let Some(bounds) = &coordinate.bounds else {
                continue;
            };
            for (bound, side) in [
                (&bounds.low, Sign::Positive),
                (&bounds.high, Sign::Negative),
            ] {
                let offset = Polynomial::variable(state) - Polynomial::from(bound.clone());
                if found.point().sign_within(&offset, self.site.budget)? != side {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Answers a question by exact signs at an equilibrium.
    fn ask<T>(
        &self,
        equilibrium: &Equilibrium,
        question: impl FnOnce(&Face, &mut Oracle) -> Result<T, Interrupted>,
    ) -> Result<Fact<T>, Interrupted> {
        let chart = self.site.chart();
        let apart = if chart.constraints().is_empty() {
            Apart::All
        } else {
            Apart::OnVariety
        };
        let face = Face::new(chart, equilibrium.signs(), apart);

        let rate = self.site.problem.rate_variable();
        let embed =
            |p: &Polynomial| p.substitute_within(rate, equilibrium.rate(), self.site.budget);
        let mut oracle = Oracle::new(self.site, equilibrium.point(), &embed);

        let value = question(&face, &mut oracle)?;
        Ok(Fact {
            value,
            record: oracle.record,
        })
    }

    /// The coefficients of the polynomial whose roots are the tangential eigenvalues.
    fn tangential(
        &self,
        equilibrium: &Equilibrium,
    ) -> Result<Option<Vec<Polynomial>>, Interrupted> {
        let chart = self.site.chart();
        let budget = self.site.budget;

        if let (false, Some(z)) = (self.site.is_region(), equilibrium.point().as_rational()) {
            let at_point = |p: &Polynomial| p.specialize(0, z);
            return self
                .chart
                .tangential_polynomial_within(equilibrium.rate(), at_point, budget);
        }

        // Only restricted and invariant coordinates are sure to stay zero across a region.
        let stays_zero = |state: usize| {
            let is_held = chart.domain()[state].is_some() || chart.per_capita(state).is_some();
            equilibrium.signs()[state] == Sign::Zero && (is_held || !self.site.is_region())
        };
        let zero: Vec<bool> = (0..chart.dimension()).map(stays_zero).collect();
        let on_support = |p: &Polynomial| p.with_zeros(|v| zero.get(v) == Some(&true));
        chart.tangential_polynomial_within(&self.site.problem.rate(), on_support, budget)
    }

    /// What the eigenvalues along the sphere say. That is nothing, unless the equilibrium is regular.
    pub(super) fn stability<'s>(
        &self,
        surveyed: &'s Surveyed,
    ) -> Result<&'s Fact<Stability>, Interrupted> {
        if let Some(known) = surveyed.stability.get() {
            return Ok(known);
        }

        let fact = self.ask(&surveyed.equilibrium, |face, oracle| {
            if !is_regular(face, oracle)? {
                return Ok(Stability::Marginal);
            }
            match self.tangential(&surveyed.equilibrium)? {
                Some(coefficients) => stability(&coefficients, oracle),
                None => Ok(Stability::Marginal),
            }
        })?;
        Ok(surveyed.stability.get_or_init(|| fact))
    }

    /// Whether an open set of starts near a sink stays in the domain.
    pub(super) fn is_entered_openly(&self, surveyed: &Surveyed) -> Result<Fact<bool>, Interrupted> {
        self.ask(&surveyed.equilibrium, is_entered_openly)
    }

    /// The sign of the determinant along the sphere. With no constraint it can change only where two
    /// equilibria meet.
    pub(super) fn index(&self, surveyed: &Surveyed) -> Answer {
        let coefficients = self.tangential(&surveyed.equilibrium)?;
        let Some(determinant) = coefficients.and_then(|mut all| all.pop()) else {
            return Ok(None);
        };
        let fact = self.ask(&surveyed.equilibrium, |_, oracle| oracle.peek(&determinant))?;
        Ok(fact.value)
    }

    /// The sign of the eigenvalue across the invariant hyperplane of a state that vanishes there.
    /// The same holds of it.
    pub(super) fn invasion(&self, surveyed: &Surveyed, state: usize) -> Answer {
        let Some(growth) = self.site.chart().per_capita(state) else {
            return Ok(None);
        };
        let pull = Polynomial::from(self.chart.weights()[state]) * self.site.problem.rate();
        let fact = self.ask(&surveyed.equilibrium, |_, oracle| {
            oracle.peek(&(growth - pull))
        })?;
        Ok(fact.value)
    }

    /// The conditions that keep the entries of all equilibria as they are.
    pub(crate) fn entry_conditions(&self) -> Result<Vec<Condition>, Failure> {
        let mut conditions = Vec::new();
        for surveyed in &self.equilibria {
            if let Some(entry) = &surveyed.entry {
                conditions.extend(self.conditions(surveyed, &entry.record)?);
            }
        }
        Ok(conditions)
    }

    /// Polynomials in the parameters that vanish where a recorded sign changes at this equilibrium.
    pub(super) fn conditions(
        &self,
        surveyed: &Surveyed,
        record: &Record,
    ) -> Result<Vec<Condition>, Failure> {
        let mut conditions = Vec::with_capacity(record.watched.len());
        for watched in &record.watched {
            conditions.push(match self.on_fixed_axis(&surveyed.equilibrium, watched) {
                Some(condition) => condition,
                None => self.by_norm(&surveyed.equilibrium, watched)?,
            });
        }
        Ok(conditions)
    }

    /// The value itself, if the equilibrium lies on an axis that is one for all parameters.
    fn on_fixed_axis(&self, equilibrium: &Equilibrium, watched: &Polynomial) -> Option<Condition> {
        let chart = self.site.chart();
        let signs = equilibrium.signs();
        let support: Vec<usize> = (0..signs.len())
            .filter(|&i| signs[i] != Sign::Zero)
            .collect();
        let [axis] = support[..] else {
            return None;
        };

        let unit = |sign: &Sign| Rational::from_integer(sign.unit().into());
        let z: Vec<Rational> = signs.iter().map(unit).collect();
        let across = (0..z.len())
            .filter(|&i| i != axis)
            .map(|i| &chart.leading_part()[i]);
        if !across
            .chain(chart.constraints())
            .all(|p| p.specialize(0, &z).is_zero())
        {
            return None;
        }

        let weight = Rational::from_integer(chart.weights()[axis].into());
        let rate = chart.leading_part()[axis].scale(&(&z[axis] / weight));
        let value = watched.substitute(self.site.problem.rate_variable(), &rate);
        Some(Condition::new(
            &value.specialize(0, &z),
            z.len(),
            Kind::Face,
        ))
    }

    /// The norm over the equilibrium's stratum, which holds it only if its rate is not zero.
    fn by_norm(
        &self,
        equilibrium: &Equilibrium,
        watched: &Polynomial,
    ) -> Result<Condition, Failure> {
        const HYPOTHESIS: &str = "the equilibrium belongs to a finite family with nonzero rates";
        if equilibrium.radial_sign() == Sign::Zero {
            return Err(Failure::Rejected(HYPOTHESIS));
        }

        let problem = self.site.problem;
        let budget = self.site.budget;
        let stratum = Stratum::holding(problem.chart(), |i| equilibrium.signs()[i] == Sign::Zero);

        let key = (stratum.zeros().to_vec(), watched.clone());
        let condition = problem.face_conditions.try_get(key, |_| {
            let Some(system) = stratum.system(budget)? else {
                return Ok::<_, Interrupted>(None);
            };
            let at_unit_rate = watched.substitute(problem.rate_variable(), &Polynomial::one());
            let norm = system.norm(&stratum.restrict(&at_unit_rate), budget)?;
            Ok(Some(Condition::new(
                &norm,
                stratum.support().len(),
                Kind::Face,
            )))
        })?;
        given(condition, HYPOTHESIS)
    }
}
