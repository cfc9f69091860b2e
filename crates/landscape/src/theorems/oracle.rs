//! Exact signs at one equilibrium, with a record of the signs that a proof leaned on.

use blowup_elim::RealSolution;
use blowup_poly::{Polynomial, Rational, Sign};

use super::Analysis;

/// Answers for polynomials in the states, the parameters and the rate `c`.
pub(super) struct Oracle<'a> {
    analysis: &'a Analysis,
    point: &'a [Rational],
    solution: &'a RealSolution,
    /// Rewrites a polynomial in the states and `c` in the solution's own unknowns.
    embed: &'a dyn Fn(&Polynomial) -> Polynomial,
    /// The polynomials whose signs must not change across a region.
    pub(super) watched: Vec<Polynomial>,
    /// A symbol that kept a sign from being known.
    pub(super) missing: Option<usize>,
}

impl<'a> Oracle<'a> {
    pub(super) fn new(
        analysis: &'a Analysis,
        point: &'a [Rational],
        solution: &'a RealSolution,
        embed: &'a dyn Fn(&Polynomial) -> Polynomial,
    ) -> Self {
        Self {
            analysis,
            point,
            solution,
            embed,
            watched: Vec::new(),
            missing: None,
        }
    }

    /// A sign that the discriminants already keep constant. `None` if it depends on a symbol.
    pub(super) fn settled(&mut self, polynomial: &Polynomial) -> Option<Sign> {
        let system = &self.analysis.system;
        let symbols = system.dimension() + system.parameter_count()..system.variable_count();
        if let Some(symbol) = symbols.clone().find(|&v| polynomial.degree_in(v) > 0) {
            self.missing = Some(symbol - symbols.start);
            return None;
        }
        Some(self.solution.sign(&(self.embed)(
            &polynomial.specialize(system.dimension(), self.point),
        )))
    }

    /// A sign that becomes a condition.
    pub(super) fn sign(&mut self, polynomial: &Polynomial) -> Option<Sign> {
        let sign = self.settled(polynomial)?;
        if !self.point.is_empty() && !polynomial.is_constant() && !self.watched.contains(polynomial)
        {
            self.watched.push(polynomial.clone());
        }
        Some(sign)
    }
}
