//! Multivariate gcds and square-free parts, from univariate gcds on lines. Results are checked by division.

use crate::budget::unlimited;
use crate::modular::{Dense, Line, Primes, interpolate_from_lines};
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
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn gcd_within(&self, other: &Self, budget: &Budget) -> Result<Self, Interrupted> {
        budget.spend(self.term_count() + other.term_count())?;
        if self.is_zero() {
            return other.primitive_within(budget);
        }
        if other.is_zero() {
            return self.primitive_within(budget);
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

        self.admit_dense(budget)?;
        other.admit_dense(budget)?;
        let packing = Packing(ours.into_iter().collect());
        let a = packing.pack(self);
        let b = packing.pack(other);
        if let (Some(a), Some(b)) = (a.to_univariate(), b.to_univariate()) {
            return Ok(a.gcd_within(&b, budget)?.to_polynomial(packing.0[0]));
        }

        let gcd = gcd_from_lines(&a, &b, packing.0.len(), budget)?;
        Ok(packing.unpack(&gcd))
    }

    /// The primitive polynomial with the same irreducible factors, each once.
    #[must_use]
    pub fn squarefree_part(&self) -> Self {
        unlimited(|budget| self.squarefree_part_within(budget))
    }

    /// [`squarefree_part`](Self::squarefree_part) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn squarefree_part_within(&self, budget: &Budget) -> Result<Self, Interrupted> {
        let mut repeated = self.clone();
        for variable in self.variables() {
            if repeated.is_constant() {
                break;
            }
            repeated = repeated.gcd_within(&self.derivative(variable), budget)?;
        }

        let quotient = self.exact_div_within(&repeated, budget)?;
        quotient.unwrap_or_default().primitive_within(budget)
    }
}

/// The gcd of the restrictions to a line, if that keeps both degrees.
fn gcd_on_line(
    a: &Polynomial,
    b: &Polynomial,
    line: &Line,
    budget: &Budget,
) -> Result<Option<Dense>, Interrupted> {
    let a = line.restrict_fully_within(a, budget)?;
    let b = line.restrict_fully_within(b, budget)?;
    a.zip(b).map(|(a, b)| a.gcd_within(&b, budget)).transpose()
}

/// On a line that keeps the degrees, the gcd's degree can only rise: a constant proves
/// coprimality, and a common divisor of the degree seen is the greatest.
fn gcd_from_lines(
    a: &Polynomial,
    b: &Polynomial,
    dimension: usize,
    budget: &Budget,
) -> Result<Polynomial, Interrupted> {
    let mut primes = Primes::default();
    let probe = loop {
        let line = Line::random(primes.draw(), dimension, 0);
        if let Some(gcd) = gcd_on_line(a, b, &line, budget)? {
            break gcd;
        }
    };
    if probe.degree() == 0 {
        return Ok(Polynomial::one());
    }

    for (divisor, multiple) in [(a, b), (b, a)] {
        let may_divide = divisor.degree() as usize <= probe.degree();
        if may_divide && multiple.exact_div_within(divisor, budget)?.is_some() {
            return divisor.primitive_within(budget);
        }
    }

    let gcd = interpolate_from_lines(dimension, budget, &|line| gcd_on_line(a, b, line, budget))?;
    for multiple in [a, b] {
        let quotient = multiple.exact_div_within(&gcd, budget)?;
        assert!(quotient.is_some(), "a confirmed gcd divides");
    }
    Ok(gcd)
}
