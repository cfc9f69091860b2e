//! Multivariate gcds and square-free parts, from univariate gcds on lines. Results are checked by division.

use crate::budget::unlimited;
use crate::modular::{Line, Primes, interpolate_from_lines};
use crate::{Budget, Interrupted, Polynomial};

/// Renumbers the variables that occur as `0..n`, so that dense methods see no others.
pub(crate) struct Packing(pub(crate) Vec<usize>);

impl Packing {
    pub(crate) fn pack(&self, p: &Polynomial) -> Polynomial {
        p.rename(|v| self.0.partition_point(|&w| w < v))
    }

    pub(crate) fn unpack(&self, p: &Polynomial) -> Polynomial {
        p.rename(|v| self.0[v])
    }
}

impl Polynomial {
    /// The greatest common divisor, [primitive](Self::primitive).
    #[must_use]
    pub fn gcd(&self, other: &Self) -> Self {
        unlimited(|budget| self.gcd_within(other, budget))
    }

    /// [`gcd`](Self::gcd) under a budget.
    pub fn gcd_within(&self, other: &Self, budget: &Budget) -> Result<Self, Interrupted> {
        if self.is_zero() || other.is_zero() {
            return Ok(if self.is_zero() { other } else { self }.primitive());
        }
        if self.term_count() == 1 || other.term_count() == 1 {
            return Ok(self
                .monomial_content()
                .gcd(&other.monomial_content())
                .into());
        }
        let (ours, theirs) = (self.variables(), other.variables());
        if ours != theirs {
            // A common factor has only shared variables, so it divides each coefficient in the others.
            let own = |v: usize| ours.contains(&v) != theirs.contains(&v);
            let mut parts = self
                .split(own)
                .into_values()
                .chain(other.split(own).into_values());
            return parts.try_fold(Self::zero(), |gcd, part| gcd.gcd_within(&part, budget));
        }
        let packing = Packing(ours.into_iter().collect());
        let (a, b) = (packing.pack(self), packing.pack(other));
        if let (1, Some(a), Some(b)) = (packing.0.len(), a.to_univariate(), b.to_univariate()) {
            return Ok(a.gcd(&b).to_polynomial(packing.0[0]));
        }
        // On a line that keeps the degrees, the gcd's degree can only rise: a constant proves coprimality,
        // and a common divisor of the degree seen is the greatest.
        let on_line = |line: &Line| Some(line.restrict_fully(&a)?.gcd(&line.restrict_fully(&b)?));
        let probe =
            Primes::default().find_map(|field| on_line(&Line::random(field, packing.0.len(), 0)));
        if probe.is_some_and(|gcd| gcd.degree() == 0) {
            return Ok(Self::one());
        }
        if let Some(divisor) = [(self, other), (other, self)]
            .iter()
            .find(|(p, q)| q.exact_div(p).is_some())
        {
            return Ok(divisor.0.primitive());
        }
        let gcd = interpolate_from_lines(packing.0.len(), budget, &|line| Ok(on_line(line)))?;
        assert!(
            a.exact_div(&gcd).is_some() && b.exact_div(&gcd).is_some(),
            "a confirmed gcd divides"
        );
        Ok(packing.unpack(&gcd))
    }

    /// The primitive polynomial with the same irreducible factors, each once.
    #[must_use]
    pub fn squarefree_part(&self) -> Self {
        unlimited(|budget| self.squarefree_within(budget))
    }

    pub(crate) fn squarefree_within(&self, budget: &Budget) -> Result<Self, Interrupted> {
        let mut derivatives = self.variables().into_iter().map(|v| self.derivative(v));
        let repeated = derivatives.try_fold(self.clone(), |gcd, d| gcd.gcd_within(&d, budget))?;
        Ok(self.exact_div(&repeated).unwrap_or_default().primitive())
    }
}
