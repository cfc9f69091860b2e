//! What the equilibria of the main chart prove.

use blowup_compactify::{Chart, Equilibrium};
use blowup_poly::{Budget, Interrupted, Polynomial, Rational, Sign};

use super::faces::{Entry, entry};
use super::oracle::Oracle;
use super::stability::{Stability, stability};
use super::{Analysis, Decision, floquet, recurrence};
use crate::boundary::Condition;
use crate::discriminants::planar::{affine, angular_form};
use crate::discriminants::spiral;
use crate::discriminants::strata::{Stratum, is_tractable};
use crate::verdict::{listed, rounded, tuple};
use crate::{Balance, Kind, Reason, Theorem, Verdict};

/// So many equilibria are listed among a reason's facts.
const LISTED_EQUILIBRIA: usize = 12;

struct Survey<'a> {
    analysis: &'a Analysis,
    point: &'a [Rational],
    /// The chart at the point.
    chart: Chart,
    equilibria: &'a [Equilibrium],
}

/// An equilibrium that does not repel, with what is known of it.
struct Candidate<'a> {
    equilibrium: &'a Equilibrium,
    entry: Entry,
    stability: Stability,
    watched: Vec<Polynomial>,
    missing: Option<usize>,
}

impl Candidate<'_> {
    fn blows_up(&self) -> bool {
        self.entry == Entry::Enters && self.equilibrium.radial_sign() == Sign::Negative
    }
}

impl<'a> Survey<'a> {
    fn ask<T>(&self, equilibrium: &Equilibrium, question: impl FnOnce(&mut Oracle) -> T) -> T {
        let embed = |p: &Polynomial| {
            p.substitute(self.analysis.system.variable_count(), equilibrium.rate())
        };
        question(&mut Oracle::new(
            self.analysis,
            self.point,
            equilibrium.point(),
            &embed,
        ))
    }

    fn tangential(&self, equilibrium: &Equilibrium) -> Option<Vec<Polynomial>> {
        let chart = &self.analysis.chart;
        if let Some(z) = equilibrium
            .point()
            .as_rational()
            .filter(|_| self.point.is_empty())
        {
            return chart.tangential_polynomial_on(equilibrium.rate(), |p| p.specialize(0, z));
        }
        // Only these coordinates are sure to stay zero across the region.
        let held = |v: usize| {
            self.point.is_empty() || chart.domain()[v].is_some() || chart.per_capita(v).is_some()
        };
        let zero: Vec<bool> = (0..chart.dimension())
            .map(|v| equilibrium.signs()[v] == Sign::Zero && held(v))
            .collect();
        chart.tangential_polynomial_on(&self.analysis.rate(), |p| {
            p.with_zeros(|v| zero.get(v) == Some(&true))
        })
    }

    fn candidate(&self, equilibrium: &'a Equilibrium) -> Candidate<'a> {
        self.ask(equilibrium, |oracle| {
            let entry = entry(
                self.analysis,
                &self.analysis.chart,
                equilibrium.signs(),
                true,
                oracle,
            );
            let wanted = self.analysis.stability
                && entry != Entry::Excluded
                && equilibrium.radial_sign() == Sign::Negative;
            let stability = wanted
                .then(|| self.tangential(equilibrium))
                .flatten()
                .map_or(Stability::Marginal, |c| stability(&c, oracle));
            Candidate {
                equilibrium,
                entry,
                stability,
                watched: std::mem::take(&mut oracle.watched),
                missing: oracle.missing,
            }
        })
    }

    /// A polynomial in the parameters that vanishes where `watched` does at this equilibrium.
    fn condition(
        &self,
        equilibrium: &Equilibrium,
        watched: &Polynomial,
        budget: &Budget,
    ) -> Result<Condition, Interrupted> {
        let (chart, rate) = (&self.analysis.chart, self.analysis.system.variable_count());
        let support: Vec<usize> = (0..chart.dimension())
            .filter(|&i| equilibrium.signs()[i] != Sign::Zero)
            .collect();
        if let [axis] = support[..] {
            let z: Vec<_> = equilibrium
                .signs()
                .iter()
                .map(|sign| Rational::from_integer(sign.unit().into()))
                .collect();
            let stays = (0..z.len())
                .all(|i| i == axis || chart.leading_part()[i].specialize(0, &z).is_zero());
            if stays {
                let c = chart.leading_part()[axis]
                    .scale(&(&z[axis] / Rational::from_integer(chart.weights()[axis].into())));
                return Ok(Condition::new(
                    &watched.substitute(rate, &c).specialize(0, &z),
                    z.len(),
                    Kind::Face,
                ));
            }
        }
        let stratum = Stratum::with_zeros(chart, |i| !support.contains(&i));
        let norm = self
            .analysis
            .norms
            .try_get((stratum.zero.clone(), watched.clone()), |_| {
                let system = stratum
                    .system(budget)?
                    .expect("the strata of an exhaustive chart are finite");
                system.norm(
                    &stratum.restrict(&watched.substitute(rate, &Polynomial::one())),
                    budget,
                )
            })?;
        Ok(Condition::new(&norm, stratum.support().len(), Kind::Face))
    }

    fn conclude(
        &self,
        verdict: Verdict,
        mut reason: Reason,
        used: &[Candidate],
        budget: &Budget,
    ) -> Result<Decision, Interrupted> {
        let fact = |e: &Equilibrium| {
            let note = match used
                .iter()
                .find(|c| std::ptr::eq(c.equilibrium, e))
                .map(|c| c.entry)
            {
                Some(Entry::Excluded) => ", and no solution in the domain converges to it",
                _ => "",
            };
            format!(
                "the equilibrium {} has radial eigenvalue {}{note}",
                tuple(&e.direction(&self.chart)),
                rounded(e.radial_eigenvalue(&self.chart))
            )
        };
        reason.facts.push(format!(
            "the weights {:?} give the order {}",
            self.chart.weights(),
            self.chart.order()
        ));
        match verdict.blows_up() {
            true => reason.facts.extend(
                used.iter()
                    .take(LISTED_EQUILIBRIA)
                    .map(|c| fact(c.equilibrium)),
            ),
            false => {
                reason.facts.push(format!(
                    "{} isolated equilibria at infinity lie in the closed domain",
                    self.equilibria.len()
                ));
                reason
                    .facts
                    .extend(self.equilibria.iter().take(LISTED_EQUILIBRIA).map(fact));
            }
        }
        let watched = used
            .iter()
            .filter(|_| self.analysis.exhaustive)
            .flat_map(|c| c.watched.iter().map(move |q| (c.equilibrium, q)));
        let conditions = watched
            .map(|(e, q)| self.condition(e, q, budget))
            .collect::<Result<_, _>>()?;
        Ok(Decision {
            verdict,
            reason,
            conditions,
            missing: used.iter().find_map(|c| c.missing),
        })
    }

    fn blow_up(
        &self,
        verdict: Verdict,
        best: &Candidate,
        used: &[Candidate],
        budget: &Budget,
    ) -> Result<Decision, Interrupted> {
        let direction = best.equilibrium.direction(&self.chart);
        let rate = -best.equilibrium.radial_eigenvalue(&self.chart);
        let reason = stable_manifold(verdict, &self.chart, &direction, rate);
        self.conclude(verdict, reason, used, budget)
    }

    fn cycle(&self, budget: &Budget) -> Result<Decision, Interrupted> {
        let angular = affine(&angular_form(&self.chart))
            .to_univariate()
            .unwrap_or_default();
        if !self.point.is_empty() && angular.squarefree_part().degree() > spiral::MAX_ROOTS {
            return Ok(Decision::undetermined(
                "Infinity is a cycle whose spiral boundary is of too high a degree to find; classify single points instead.",
            ));
        }
        let Some((sign, exponent)) = floquet::exponent(&self.chart, budget)? else {
            return Ok(Decision::undetermined(
                "Infinity is a cycle whose Floquet exponent is zero, or too small to tell from zero, so lower-order terms decide.",
            ));
        };
        let (verdict, end) = match sign {
            Sign::Negative => (
                Verdict::SpiralBlowUp,
                "negative, so it attracts and solutions blow up along it",
            ),
            _ => (Verdict::NoBlowUp, "positive, so it repels"),
        };
        let mut reason = Reason::new(
            Theorem::Floquet,
            format!("Infinity is a cycle with no equilibrium, and its Floquet exponent is {end}."),
        );
        reason.facts.push(format!(
            "the Floquet exponent lies in [{:e}, {:e}]",
            exponent.low(),
            exponent.high()
        ));
        self.conclude(verdict, reason, &[], budget)
    }
}

/// The reason for blow-up at the unit vector `direction`, where the rate is `c`.
pub(crate) fn stable_manifold(
    verdict: Verdict,
    chart: &Chart,
    direction: &[f64],
    rate: f64,
) -> Reason {
    let end = match verdict {
        Verdict::SustainedBlowUp => {
            "and along the sphere, so an open set of solutions blows up towards it"
        }
        Verdict::Bursting => {
            "and a solution blows up towards it, but every such equilibrium is unstable along the sphere"
        }
        _ => "and a solution in the domain blows up towards it",
    };
    let coefficients = direction.iter().zip(chart.weights()).map(|(z, &a)| {
        (z * rate.abs().powf(-a as f64 / chart.order() as f64)).clamp(f64::MIN, f64::MAX)
    });
    let coefficients = coefficients
        .map(|z| if z.is_nan() { 0.0 } else { z })
        .collect();
    Reason {
        balance: Some(Balance {
            weights: chart.weights().to_vec(),
            order: chart.order(),
            coefficients,
        }),
        ..Reason::new(
            Theorem::StableManifold,
            format!(
                "The equilibrium at infinity {} attracts radially {end}.",
                tuple(direction)
            ),
        )
    }
}

impl recurrence::Equilibria for Survey<'_> {
    fn count(&self) -> usize {
        self.equilibria.len()
    }

    fn signs(&self, e: usize) -> &[Sign] {
        self.equilibria[e].signs()
    }

    fn repels(&self, e: usize) -> bool {
        self.equilibria[e].radial_sign() == Sign::Positive
    }

    fn index(&self, e: usize) -> Option<Sign> {
        let determinant = self.tangential(&self.equilibria[e])?.pop()?;
        self.ask(&self.equilibria[e], |oracle| oracle.settled(&determinant))
    }

    fn invasion(&self, e: usize, state: usize) -> Option<Sign> {
        let eigenvalue = self.analysis.chart.per_capita(state)? - self.analysis.rate();
        self.ask(&self.equilibria[e], |oracle| oracle.settled(&eigenvalue))
    }
}

pub(super) fn decide(
    analysis: &Analysis,
    point: &[Rational],
    budget: &Budget,
) -> Result<Decision, Interrupted> {
    if let Some(symbol) = analysis.symbol_in(&analysis.chart) {
        return Ok(Decision {
            missing: Some(symbol),
            ..Decision::undetermined("The leading part has a name with no exact value.")
        });
    }
    if !is_tractable(&analysis.chart) {
        return Ok(too_large(analysis));
    }
    let chart = analysis.chart.at(point);
    let found = chart.equilibria(budget)?;
    let survey = Survey {
        analysis,
        point,
        chart,
        equilibria: found.isolated(),
    };
    let mut candidates: Vec<_> = found
        .isolated()
        .iter()
        .filter(|e| e.radial_sign() != Sign::Positive)
        .map(|e| survey.candidate(e))
        .collect();
    candidates.sort_by_key(|c| {
        (
            !c.blows_up(),
            c.stability != Stability::Attracting,
            c.watched.len(),
        )
    });
    let complete = analysis.exhaustive && found.continua().is_empty();
    let open: Vec<_> = candidates
        .iter()
        .filter(|c| c.entry != Entry::Excluded)
        .collect();
    match candidates
        .first()
        .filter(|best| best.blows_up() && analysis.exhaustive)
    {
        Some(best) if best.stability == Stability::Attracting => {
            return survey.blow_up(Verdict::SustainedBlowUp, best, &candidates[..1], budget);
        }
        Some(best) if complete && open.iter().all(|c| c.stability == Stability::Unstable) => {
            return survey.blow_up(Verdict::Bursting, best, &candidates, budget);
        }
        Some(best) => return survey.blow_up(Verdict::BlowUp, best, &candidates[..1], budget),
        None => {}
    }
    if complete && open.is_empty() {
        let chart = &analysis.chart;
        if chart.dimension() == 2
            && found.isolated().is_empty()
            && chart.constraints().is_empty()
            && chart.domain().iter().all(Option::is_none)
        {
            return survey.cycle(budget);
        }
        return match recurrence::no_blow_up(&analysis.system, chart, &survey) {
            Some(reason) => survey.conclude(Verdict::NoBlowUp, reason, &candidates, budget),
            None => survey.conclude(
                Verdict::NoDirectionalBlowUp,
                recurrence::no_approach(),
                &candidates,
                budget,
            ),
        };
    }
    let unresolved: Vec<_> = open
        .iter()
        .map(|c| c.equilibrium.direction(&survey.chart))
        .collect();
    let (flat, directions) = (
        open.iter()
            .all(|c| c.equilibrium.radial_sign() == Sign::Zero),
        listed(unresolved.iter().map(|z| tuple(z))),
    );
    let cause = match found.continua().first() {
        Some(states) => format!(
            "The equilibria at infinity form a continuum among the directions of {}",
            listed(states.iter().map(|&i| analysis.names.names()[i].clone()))
        ),
        None if open.is_empty() || !analysis.exhaustive && !flat => {
            "The leading part is degenerate for all parameter values".to_owned()
        }
        None if flat => {
            format!("The leading part is degenerate: the radial eigenvalue is zero at {directions}")
        }
        None => {
            format!("It is not settled whether a solution in the domain converges to {directions}")
        }
    };
    let reason = Reason {
        unresolved,
        ..Reason::new(
            Theorem::None,
            format!("{cause}, and no dominant balance or growth certificate was found."),
        )
    };
    survey.conclude(Verdict::Undetermined, reason, &candidates, budget)
}

fn too_large(analysis: &Analysis) -> Decision {
    let n = analysis.system.dimension();
    let idle = |j: &usize| {
        analysis
            .chart
            .leading_part()
            .iter()
            .all(|f| f.with_zeros(|v| v < n && v != *j).is_zero())
    };
    let axes: Vec<usize> = (0..n).filter(idle).collect();
    let cause = match axes.is_empty() {
        true => "There are too many equilibria at infinity to find them all".to_owned(),
        false => format!(
            "The leading part is degenerate: it vanishes on the axes of {}",
            listed(axes.iter().map(|&j| analysis.names.names()[j].clone()))
        ),
    };
    let mut decision = Decision::undetermined(format!(
        "{cause}, and no dominant balance or growth certificate was found."
    ));
    decision.reason.unresolved = axes
        .iter()
        .take(LISTED_EQUILIBRIA)
        .map(|&j| (0..n).map(|i| f64::from(i == j)).collect())
        .collect();
    decision
}
