//! The theorems, and the one place where a verdict is assembled from them.
//!
//! A theorem is applied to a system with parameters at one point. It returns, with its evidence, the conditions
//! in the parameters that it used. The verdict then holds on any connected set that holds the point, and on
//! which neither these nor the chart's discriminants vanish. A single point is the case of no parameters.

mod balance;
mod chart;
pub(crate) mod enclosed;
mod faces;
mod floquet;
mod oracle;
pub(crate) mod recurrence;
pub(crate) mod stability;

use std::sync::OnceLock;

use blowup_compactify::{Chart, System, balance_weights};
use blowup_poly::{Budget, Interrupted, Memo, Polynomial, Rational, Variables};

use crate::boundary::Condition;
use crate::certificate::{Certificate, Effort, Search};
use crate::{Reason, Theorem, Verdict};

/// A verdict with its reason and the conditions that it needs.
#[derive(Clone, Debug)]
pub(crate) struct Decision {
    pub(crate) verdict: Verdict,
    pub(crate) reason: Reason,
    pub(crate) conditions: Vec<Condition>,
    /// A symbol whose value was missed.
    pub(crate) missing: Option<usize>,
}

impl Decision {
    pub(crate) fn new(verdict: Verdict, reason: Reason) -> Self {
        Self {
            verdict,
            reason,
            conditions: Vec::new(),
            missing: None,
        }
    }

    pub(crate) fn undetermined(summary: impl Into<String>) -> Self {
        Self::new(Verdict::Undetermined, Reason::new(Theorem::None, summary))
    }
}

/// Proofs that worked at earlier points. Trying them first keeps the boundaries few.
#[derive(Default)]
pub(crate) struct Proofs {
    certificates: Vec<Certificate>,
    balances: Vec<balance::Ansatz>,
}

/// A system with its chart, ready to be decided at many points.
pub(crate) struct Analysis {
    pub(crate) system: System,
    pub(crate) chart: Chart,
    /// The names of the states, parameters and symbols.
    pub(crate) names: Variables,
    /// Whether the chart's equilibria at a point speak for the point's region.
    pub(crate) exhaustive: bool,
    stability: bool,
    balance_charts: OnceLock<Vec<Chart>>,
    /// Norms on strata that were already computed.
    norms: Memo<(Vec<bool>, Polynomial), Polynomial>,
    certificates: Search,
    /// The outcome of the search at each grey point so far.
    searched: Memo<Vec<Rational>, Option<Certificate>>,
}

impl Analysis {
    pub(crate) fn new(system: System, names: Variables, stability: bool) -> Self {
        Self {
            chart: Chart::for_system(&system),
            exhaustive: system.parameter_count() == 0,
            certificates: Search::new(&system),
            system,
            names,
            stability,
            balance_charts: OnceLock::new(),
            norms: Memo::default(),
            searched: Memo::default(),
        }
    }

    /// The variable that stands for the rate `c` in the theorems' polynomials.
    fn rate(&self) -> Polynomial {
        Polynomial::variable(self.system.variable_count())
    }

    fn balance_charts(&self) -> &[Chart] {
        self.balance_charts.get_or_init(|| {
            let charts = balance_weights(&self.system)
                .into_iter()
                .map(|weights| Chart::new(&self.system, &weights));
            charts.filter(|chart| chart.order() > 0).collect()
        })
    }

    /// A symbol in a chart's leading part, by its number among the symbols.
    pub(crate) fn symbol_in(&self, chart: &Chart) -> Option<usize> {
        let first = self.system.dimension() + self.system.parameter_count();
        let parts = chart.leading_part().iter().chain(chart.constraints());
        parts
            .flat_map(Polynomial::variables)
            .find(|&v| v >= first)
            .map(|v| v - first)
    }

    /// What the chart alone proves.
    pub(crate) fn by_chart(
        &self,
        point: &[Rational],
        budget: &Budget,
    ) -> Result<Decision, Interrupted> {
        if self.chart.order() <= 0 {
            let summary =
                "No term outweighs the linear ones, so solutions grow at most exponentially.";
            let facts = vec![format!(
                "the weights {:?} give the order {}",
                self.chart.weights(),
                self.chart.order()
            )];
            return Ok(Decision::new(
                Verdict::NoBlowUp,
                Reason {
                    facts,
                    ..Reason::new(Theorem::LinearGrowth, summary)
                },
            ));
        }
        chart::decide(self, point, budget)
    }

    /// A certificate at a point where the chart rules out directional blow-up.
    fn against_cycles(
        &self,
        point: &[Rational],
        budget: &Budget,
    ) -> Result<Option<Certificate>, Interrupted> {
        // With equal weights, forms are the energies that fit the chart.
        let effort = if self.chart.weights().iter().any(|&a| a > 1) {
            Effort::Energies
        } else {
            Effort::Forms
        };
        self.searched.try_get(point.to_vec(), |point| {
            self.certificates.around(point, effort, budget)
        })
    }

    /// Does now the search that [`sharpen`](Self::sharpen) would do at such a point. It changes no result.
    pub(crate) fn anticipate(
        &self,
        point: &[Rational],
        proofs: &Proofs,
        budget: &Budget,
    ) -> Result<(), Interrupted> {
        match self.by_known_certificate(point, proofs) {
            Some(_) => Ok(()),
            None => self.against_cycles(point, budget).map(drop),
        }
    }

    fn by_known_certificate(&self, point: &[Rational], proofs: &Proofs) -> Option<Decision> {
        proofs
            .certificates
            .iter()
            .find_map(|c| c.decision(&self.system, &self.names, point))
    }

    /// Tries growth certificates and dominant balances on what the chart left open.
    pub(crate) fn sharpen(
        &self,
        open: Decision,
        point: &[Rational],
        proofs: &mut Proofs,
        budget: &Budget,
    ) -> Result<Decision, Interrupted> {
        if open.verdict.is_decided() {
            return Ok(open);
        }
        if let Some(decision) = self.by_known_certificate(point, proofs) {
            return Ok(decision);
        }
        for ansatz in &proofs.balances {
            if let Some(decision) = ansatz.decision(self, point, budget)? {
                return Ok(decision);
            }
        }
        let adopt = |found: Option<Certificate>, proofs: &mut Proofs| {
            let decision = found
                .as_ref()
                .and_then(|c| c.decision(&self.system, &self.names, point));
            proofs.certificates.extend(found);
            decision
        };
        // A balance would be a directional blow-up.
        if open.verdict == Verdict::NoDirectionalBlowUp {
            return Ok(adopt(self.against_cycles(point, budget)?, proofs).unwrap_or(open));
        }
        if let Some(decision) = adopt(
            self.certificates.around(point, Effort::Forms, budget)?,
            proofs,
        ) {
            return Ok(decision);
        }
        if let Some((ansatz, decision)) = balance::search(self, point, budget)? {
            proofs.balances.push(ansatz);
            return Ok(decision);
        }
        if let Some(decision) = adopt(
            self.certificates.around(point, Effort::Energies, budget)?,
            proofs,
        ) {
            return Ok(decision);
        }
        let charts = std::iter::once(&self.chart).chain(self.balance_charts());
        Ok(Decision {
            missing: open
                .missing
                .or(charts.into_iter().find_map(|chart| self.symbol_in(chart))),
            ..open
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `sharpen` stops at the first proof, so only here are both searches run on the same system.
    #[test]
    fn no_sparse_system_gets_both_a_balance_and_a_certificate() {
        let (mut rng, budget, mut seen) =
            (fastrand::Rng::with_seed(6), Budget::unlimited(), [0, 0]);
        for case in 0..300 {
            let (names, mut text) = (&["x", "y", "z"][..2 + case % 2], String::new());
            for name in names {
                text += &format!("{name}' = 0");
                for _ in 0..rng.usize(1..4) {
                    text += &format!(" + ({})", [-2, -1, -1, 1, 3][rng.usize(..5)]);
                    (0..rng.usize(..4))
                        .for_each(|_| text += &format!("*{}", names[rng.usize(..names.len())]));
                }
                text += &[
                    "\n".to_owned(),
                    format!("\ndomain {name} > 0\n"),
                    format!("\ndomain {name} <= 0\n"),
                ][rng.usize(..5).saturating_sub(2)];
            }
            let model: blowup_compactify::Model = text.parse().unwrap();
            let analysis = Analysis::new(model.system().clone(), model.variables(), false);
            let chart = analysis.by_chart(&[], &budget).unwrap().verdict;
            let balance = balance::search(&analysis, &[], &budget).unwrap().is_some();
            let certificate = analysis
                .certificates
                .around(&[], Effort::Energies, &budget)
                .unwrap()
                .is_some();
            assert!(!(certificate && (balance || chart.blows_up())), "{text}");
            assert!(
                !(balance && matches!(chart, Verdict::NoBlowUp | Verdict::NoDirectionalBlowUp)),
                "{text}"
            );
            seen = [
                seen[0] + usize::from(balance),
                seen[1] + usize::from(certificate),
            ];
        }
        assert!(seen.iter().all(|&count| count > 60), "{seen:?}");
    }
}
