//! Exact signs at one equilibrium, with a record of the signs that a proof leaned on.

use blowup_compactify::SymbolIndex;
use blowup_elim::RealSolution;
use blowup_poly::{Interrupted, Polynomial, Sign};

use super::problem::Site;

/// Rewrites a polynomial in the states and the rate `c` in a solution's own unknowns.
pub(super) type Embedding<'a> = &'a dyn Fn(&Polynomial) -> Result<Polynomial, Interrupted>;

/// A sign, or `None` if it depends on a symbol.
pub(super) type Answer = Result<Option<Sign>, Interrupted>;

/// What the answers so far rest on.
#[derive(Clone, Debug, Default)]
pub(super) struct Record {
    /// The polynomials whose signs must not change across a region.
    pub(super) watched: Vec<Polynomial>,
    /// A symbol that kept a sign from being known.
    pub(super) missing: Option<SymbolIndex>,
}

/// Answers for polynomials in the states, the parameters and the rate `c`.
pub(super) struct Oracle<'a> {
    pub(super) site: Site<'a>,
    solution: &'a RealSolution,
    embed: Embedding<'a>,
    pub(super) record: Record,
}

impl<'a> Oracle<'a> {
    pub(super) fn new(site: Site<'a>, solution: &'a RealSolution, embed: Embedding<'a>) -> Self {
        Self {
            site,
            solution,
            embed,
            record: Record::default(),
        }
    }

    /// A sign at the point alone. The caller must know why that is enough.
    pub(super) fn peek(&mut self, polynomial: &Polynomial) -> Answer {
        if let Some(symbol) = self.site.system().symbol_in(polynomial) {
            self.record.missing = Some(symbol);
            return Ok(None);
        }

        let embedded = (self.embed)(&self.site.specialize(polynomial)?)?;
        let sign = self.solution.sign_within(&embedded, self.site.budget)?;
        Ok(Some(sign))
    }

    /// A sign that becomes a condition.
    pub(super) fn sign(&mut self, polynomial: &Polynomial) -> Answer {
        let sign = self.peek(polynomial)?;
        if sign.is_some() {
            self.watch(polynomial);
        }
        Ok(sign)
    }

    /// Makes a condition of a sign that is already known.
    pub(super) fn watch(&mut self, polynomial: &Polynomial) {
        let can_change = self.site.is_region() && !polynomial.is_constant();
        if can_change && !self.record.watched.contains(polynomial) {
            self.record.watched.push(polynomial.clone());
        }
    }
}

/// Whether a sign is known, and is not zero.
pub(super) fn is_nonzero(sign: Option<Sign>) -> bool {
    matches!(sign, Some(Sign::Positive | Sign::Negative))
}
