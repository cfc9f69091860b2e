//! Terms that are polynomial on each side of a switch, and rates on a graph in parameter space.

use blowup_poly::{Budget, Interrupted, Polynomial, Sign};

use super::{RateTerm, Rates};
use crate::constants::Builtin;
use crate::graph::Graph;

impl RateTerm {
    /// For `abs`, `min`, `max`, `sign`, `heav` and comparisons, the polynomial whose sign chooses
    /// among the term's [pieces](Self::piece).
    pub fn switch(&self) -> Option<Polynomial> {
        match (self.function, self.arguments.as_slice()) {
            (Builtin::Abs | Builtin::Sign | Builtin::Test(_), [argument]) => Some(argument.clone()),
            (Builtin::Min | Builtin::Max, [first, second]) => Some(first - second),
            _ => None,
        }
    }

    /// The term's value where its [switch](Self::switch) has this sign.
    pub fn piece(&self, side: Sign) -> Option<Polynomial> {
        let unit = Polynomial::from(side.unit());
        match (self.function, self.arguments.as_slice()) {
            (Builtin::Abs, [argument]) => Some(argument * unit),
            (Builtin::Sign, [_]) => Some(unit),
            (Builtin::Test(relation), [_]) => Some(i64::from(relation.holds(side)).into()),
            (Builtin::Min, [first, _]) if side == Sign::Negative => Some(first.clone()),
            (Builtin::Max, [first, _]) if side == Sign::Positive => Some(first.clone()),
            (Builtin::Min | Builtin::Max, [_, second]) => Some(second.clone()),
            _ => None,
        }
    }
}

impl Rates {
    /// The same rates with their symbols as further parameters. The terms stay terms.
    #[must_use]
    pub fn with_symbols_swept(&self) -> Self {
        let mut rates = self.clone();
        rates.frozen.parameters += self.frozen.symbols - self.terms.len();
        rates.frozen.symbols = self.terms.len();
        rates
    }

    /// The rates on a graph in their parameter space, as for [`System::on_graph`](crate::System::on_graph).
    /// `None` too if the graph is a fraction, and a term or an inequality holds its parameter.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn on_graph(&self, graph: &Graph, budget: &Budget) -> Result<Option<Self>, Interrupted> {
        let Some(frozen) = self.frozen.on_graph(graph, budget)? else {
            return Ok(None);
        };

        let mut rates = self.clone();
        rates.frozen = frozen;
        for polynomial in rates.outside_the_system() {
            match graph.substituted(polynomial, self.dimension(), budget)? {
                Some(value) => *polynomial = value,
                None => return Ok(None),
            }
        }

        let has_no_pole = rates.denominators().iter().all(|d| !d.is_zero());
        Ok(has_no_pole.then_some(rates))
    }
}
