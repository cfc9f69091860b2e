//! What a model has beyond a polynomial system with signs: terms, and further inequalities.

use std::sync::Arc;

use blowup_compactify::{Graph, LinearInequality, Model, RateTerm, Rates};
use blowup_poly::{Budget, Interrupted, Interval, Polynomial};

/// The terms and the inequalities of a model. In the [`System`](blowup_compactify::System) that goes
/// with them, each term is a symbol, so no theorem for polynomial systems may look at that system.
#[derive(Clone, Debug)]
pub(crate) struct Beyond {
    pub(crate) rates: Rates,
    /// For each of the model's own symbols, where it lies.
    pub(crate) enclosures: Vec<Option<Interval>>,
}

impl Beyond {
    /// For the model's rates, or for those at a point. `None` if a system says all of them.
    pub(crate) fn of(model: &Model, rates: &Rates) -> Option<Arc<Self>> {
        let enclosures = model.symbols().iter().map(|s| s.enclosure()).collect();
        Self::new(rates.clone(), enclosures)
    }

    fn new(rates: Rates, enclosures: Vec<Option<Interval>>) -> Option<Arc<Self>> {
        let is_plain = rates.terms().is_empty() && rates.inequalities().is_empty();
        (!is_plain).then(|| Arc::new(Self { rates, enclosures }))
    }

    /// The same on a graph in parameter space, if the rates can be restricted to it.
    pub(crate) fn on_graph(
        &self,
        graph: &Graph,
        budget: &Budget,
    ) -> Result<Option<Arc<Self>>, Interrupted> {
        let rates = self.rates.on_graph(graph, budget)?;
        Ok(rates.and_then(|rates| Self::new(rates, self.enclosures.clone())))
    }

    /// The same with the model's own symbols as further parameters.
    pub(crate) fn with_symbols_swept(&self) -> Self {
        Self {
            rates: self.rates.with_symbols_swept(),
            enclosures: Vec::new(),
        }
    }

    pub(crate) fn terms(&self) -> &[RateTerm] {
        self.rates.terms()
    }

    pub(crate) fn inequalities(&self) -> &[LinearInequality] {
        self.rates.inequalities()
    }

    /// Whether a polynomial holds no term.
    pub(crate) fn is_free_of_terms(&self, polynomial: &Polynomial) -> bool {
        polynomial.variable_bound() <= self.rates.first_term()
    }
}
