//! Boundaries: irreducible polynomials in the parameters, each labelled with what changes across it.

use std::collections::{BTreeSet, HashMap};
use std::fmt;

use blowup_poly::{Budget, Interrupted, Polynomial, Variables};

use crate::spelling::spelled;

spelled! {
    /// What happens on a boundary.
    Kind {
        /// Two equilibria at infinity meet.
        Algebraic = "algebraic",
        /// A radial eigenvalue vanishes.
        Radial = "radial",
        /// An equilibrium crosses a face of the domain.
        Positive = "positive",
        /// A tangential eigenvalue is on the imaginary axis.
        Stability = "stability",
        /// The leading part vanishes.
        Degree = "degree",
        /// The Floquet exponent of a cycle at infinity vanishes.
        Spiral = "spiral",
        /// A condition changes that decides whether an equilibrium on a face is reached from the domain.
        Face = "face",
        /// A dominant balance appears, escapes or leaves the domain.
        Balance = "balance",
        /// A condition of a growth certificate changes.
        Certificate = "certificate",
        /// The equations divide by zero.
        Denominator = "denominator",
    }
}

/// An irreducible polynomial in the swept parameters, with coprime integer coefficients.
/// It displays as text that the parser reads back.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Boundary {
    pub(crate) polynomial: Polynomial,
    pub(crate) text: String,
    pub(crate) kinds: Vec<Kind>,
}

impl Boundary {
    /// The polynomial. Its variable `i` is the `i`-th swept parameter.
    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    /// The discriminants that it is a factor of.
    pub fn kinds(&self) -> &[Kind] {
        &self.kinds
    }
}

impl fmt::Display for Boundary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// A polynomial in the parameters, numbered from zero, whose sign a fact depends on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Condition {
    pub(crate) polynomial: Polynomial,
    pub(crate) kind: Kind,
}

impl Condition {
    /// From a polynomial whose parameters are numbered from `first`.
    pub(crate) fn new(polynomial: &Polynomial, first: usize, kind: Kind) -> Self {
        Self {
            polynomial: polynomial.rename(|v| v - first).primitive(),
            kind,
        }
    }
}

/// The boundaries found so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct Boundaries {
    kinds: HashMap<Polynomial, BTreeSet<Kind>>,
    factors: HashMap<Polynomial, Vec<Polynomial>>,
}

impl Boundaries {
    pub(crate) fn len(&self) -> usize {
        self.kinds.len()
    }

    pub(crate) fn remove(&mut self, polynomial: &Polynomial) {
        self.kinds.remove(polynomial);
    }

    pub(crate) fn factors(
        &mut self,
        polynomial: &Polynomial,
        budget: &Budget,
    ) -> Result<Vec<Polynomial>, Interrupted> {
        if !self.factors.contains_key(polynomial) {
            let factors = polynomial
                .factor_within(budget)?
                .into_iter()
                .map(|factor| factor.polynomial);
            self.factors.insert(polynomial.clone(), factors.collect());
        }
        Ok(self.factors[polynomial].clone())
    }

    /// Labels the condition's factors with its kind. A constant, zero included, has none.
    pub(crate) fn insert(
        &mut self,
        condition: &Condition,
        budget: &Budget,
    ) -> Result<(), Interrupted> {
        for factor in self.factors(&condition.polynomial, budget)? {
            self.kinds.entry(factor).or_default().insert(condition.kind);
        }
        Ok(())
    }

    /// The factors of these conditions that are not yet boundaries.
    pub(crate) fn missing(
        &mut self,
        conditions: &[Condition],
        budget: &Budget,
    ) -> Result<Vec<Condition>, Interrupted> {
        let mut missing = Vec::new();
        for condition in conditions {
            let new = self
                .factors(&condition.polynomial, budget)?
                .into_iter()
                .filter(|f| !self.kinds.contains_key(f));
            missing.extend(new.map(|polynomial| Condition {
                polynomial,
                kind: condition.kind,
            }));
        }
        Ok(missing)
    }

    /// The polynomials, simplest first.
    pub(crate) fn polynomials(&self) -> Vec<Polynomial> {
        let mut polynomials: Vec<_> = self.kinds.keys().cloned().collect();
        polynomials.sort_by(Polynomial::cmp_simplicity);
        polynomials
    }

    /// The boundaries, in the order of [`polynomials`](Self::polynomials).
    pub(crate) fn named(&self, parameters: &Variables) -> Vec<Boundary> {
        let boundary = |polynomial: Polynomial| {
            // Clearing a denominator puts it into every discriminant; only the division is real.
            let kinds = &self.kinds[&polynomial];
            let kinds = if kinds.contains(&Kind::Denominator) {
                vec![Kind::Denominator]
            } else {
                kinds.iter().copied().collect()
            };
            Boundary {
                text: parameters.display(&polynomial).to_string(),
                polynomial,
                kinds,
            }
        };
        self.polynomials().into_iter().map(boundary).collect()
    }
}
