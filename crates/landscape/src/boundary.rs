//! Boundaries: irreducible polynomials in the parameters, each labelled with what changes across it.

use std::collections::{BTreeSet, HashMap};
use std::fmt;
use std::sync::Arc;

use blowup_poly::{Budget, Interrupted, Named, Polynomial, Rational, Sign, Variables};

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
        /// A parameter leaves the sign that the model gives it. Only the routing method lists these.
        Sign = "sign",
        /// A sign changes that a branch at infinity of a plane, or its return map, depends on.
        Branch = "branch",
        /// The certificates that settle cycles at infinity end, and a grey strip begins.
        Strip = "strip",
    }
}

/// An irreducible polynomial in the swept parameters, with coprime integer coefficients.
/// It displays as text that the parser reads back.
///
/// ```
/// use blowup_landscape::{Kind, Model, Options, discriminants};
///
/// let model: Model = "x' = (mu_1 - 2)*x^3 \n sweep mu_1".parse()?;
/// let boundary = &discriminants(&model, &Options::default())?[0];
/// assert_eq!(boundary.to_string(), "mu_1 - 2");
/// assert_eq!(boundary.named().unicode(), "μ₁ − 2");
/// assert!(boundary.kinds().contains(&Kind::Degree));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Boundary {
    pub(crate) polynomial: Polynomial,
    pub(crate) text: String,
    pub(crate) names: Arc<Variables>,
    pub(crate) kinds: Vec<Kind>,
}

impl Boundary {
    /// The polynomial. Its variable `i` is the `i`-th swept parameter.
    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    /// The polynomial with the names of the parameters, as text, LaTeX or Unicode.
    pub fn named(&self) -> Named {
        self.names.named(&self.polynomial)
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

/// If no term of a polynomial in the parameters has the sign opposite to another's at the point: some
/// parameters whose signs alone keep it from vanishing.
pub(crate) fn signs_that_settle(
    polynomial: &Polynomial,
    point: &[Rational],
) -> Option<BTreeSet<usize>> {
    let mut needed = BTreeSet::new();
    let mut nonzero_terms = Vec::new();
    let mut common_sign = None;

    for (monomial, numerator) in polynomial.monomials().zip(polynomial.numerators()) {
        let mut sign = Sign::of(numerator);
        for power in monomial
            .powers()
            .iter()
            .filter(|power| power.exponent() % 2 == 1)
        {
            sign = sign * Sign::of(&point[power.variable()]);
            needed.insert(power.variable());
        }
        if sign == Sign::Zero || *common_sign.get_or_insert(sign) != sign {
            return None;
        }

        let variables = monomial.powers().iter().map(|power| power.variable());
        if variables.clone().all(|v| Sign::of(&point[v]) != Sign::Zero) {
            nonzero_terms.push(variables.collect::<BTreeSet<usize>>());
        }
    }

    // One term must stay off zero.
    let cheapest = nonzero_terms
        .into_iter()
        .min_by_key(|term| term.difference(&needed).count())?;
    needed.extend(cheapest);
    Some(needed)
}

/// The boundaries found so far, in a part of parameter space.
#[derive(Clone, Debug)]
pub(crate) struct Boundaries {
    /// The sign that each parameter has in that part, if it has one.
    signs: Vec<Option<Sign>>,
    kinds: HashMap<Polynomial, BTreeSet<Kind>>,
    factors: HashMap<Polynomial, Vec<Polynomial>>,
}

impl Boundaries {
    pub(crate) fn new(signs: &[Option<Sign>]) -> Self {
        Self {
            signs: signs.to_vec(),
            kinds: HashMap::new(),
            factors: HashMap::new(),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.kinds.len()
    }

    /// Whether a point lies in the open part.
    pub(crate) fn surround(&self, point: &[Rational]) -> bool {
        let mut pairs = self.signs.iter().zip(point);
        pairs.all(|(sign, value)| sign.is_none_or(|sign| sign == Sign::of(value)))
    }

    /// Adds the hyperplanes that bound the part.
    pub(crate) fn insert_edges(&mut self) {
        for parameter in (0..self.signs.len()).filter(|&v| self.signs[v].is_some()) {
            let kinds = self.kinds.entry(Polynomial::variable(parameter));
            kinds.or_default().insert(Kind::Sign);
        }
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
            let factors = polynomial.factor_within(budget)?.into_iter();
            self.factors
                .insert(polynomial.clone(), factors.map(|f| f.polynomial).collect());
        }
        Ok(self.factors[polynomial].clone())
    }

    /// Whether the given signs of the parameters keep a polynomial from vanishing.
    fn misses_the_part(&self, polynomial: &Polynomial) -> bool {
        if self.signs.iter().all(Option::is_none) {
            return false;
        }
        let unit = |sign: &Option<Sign>| Rational::from_integer(sign.map_or(1, Sign::unit).into());
        let point: Vec<Rational> = self.signs.iter().map(unit).collect();
        signs_that_settle(polynomial, &point)
            .is_some_and(|needed| needed.iter().all(|&v| self.signs[v].is_some()))
    }

    /// Labels the condition's factors with its kind. A constant, zero included, has none.
    pub(crate) fn insert(
        &mut self,
        condition: &Condition,
        budget: &Budget,
    ) -> Result<(), Interrupted> {
        if self.misses_the_part(&condition.polynomial) {
            return Ok(());
        }
        for factor in self.factors(&condition.polynomial, budget)? {
            if !self.misses_the_part(&factor) {
                self.kinds.entry(factor).or_default().insert(condition.kind);
            }
        }
        Ok(())
    }

    /// The further boundaries that would keep these conditions from vanishing on the region of a point.
    pub(crate) fn missing(
        &mut self,
        conditions: &[Condition],
        point: &[Rational],
        budget: &Budget,
    ) -> Result<Vec<Condition>, Interrupted> {
        let mut missing: Vec<Condition> = Vec::new();
        for condition in conditions {
            if self.misses_the_part(&condition.polynomial) {
                continue;
            }
            for factor in self.factors(&condition.polynomial, budget)? {
                for polynomial in self.walls_for(factor, point) {
                    if missing.iter().all(|known| known.polynomial != polynomial) {
                        let kind = condition.kind;
                        missing.push(Condition { polynomial, kind });
                    }
                }
            }
        }
        Ok(missing)
    }

    /// Whether a boundary is among those that keep these conditions from vanishing around a point.
    pub(crate) fn rest_on(
        &mut self,
        conditions: &[Condition],
        point: &[Rational],
        wall: &Polynomial,
        budget: &Budget,
    ) -> Result<bool, Interrupted> {
        for condition in conditions {
            if self.misses_the_part(&condition.polynomial) {
                continue;
            }
            for factor in self.factors(&condition.polynomial, budget)? {
                if self.kinds.contains_key(&factor) && factor != *wall {
                    continue;
                }

                let parameters = signs_that_settle(&factor, point).unwrap_or_default();
                if factor == *wall
                    || parameters
                        .into_iter()
                        .any(|v| Polynomial::variable(v) == *wall)
                {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// The new walls that keep an irreducible polynomial from vanishing around a point. Coordinate
    /// hyperplanes are preferred to the polynomial itself, since many conditions share them.
    fn walls_for(&self, factor: Polynomial, point: &[Rational]) -> Vec<Polynomial> {
        if self.kinds.contains_key(&factor) {
            return Vec::new();
        }
        let Some(parameters) = signs_that_settle(&factor, point) else {
            return vec![factor];
        };

        let free = parameters.into_iter().filter(|&v| self.signs[v].is_none());
        let hyperplanes = free.map(Polynomial::variable);
        hyperplanes
            .filter(|wall| !self.kinds.contains_key(wall))
            .collect()
    }

    /// The polynomials, simplest first.
    pub(crate) fn polynomials(&self) -> Vec<Polynomial> {
        let mut polynomials: Vec<_> = self.kinds.keys().cloned().collect();
        polynomials.sort_by(Polynomial::cmp_simplicity);
        polynomials
    }

    /// The boundaries, in the order of [`polynomials`](Self::polynomials).
    pub(crate) fn named(&self, parameters: &Variables) -> Vec<Boundary> {
        let shared = Arc::new(parameters.clone());
        let mut named = Vec::with_capacity(self.len());
        for polynomial in self.polynomials() {
            // Clearing a denominator puts it into every discriminant; only the division is real.
            let mut kinds: Vec<Kind> = self.kinds[&polynomial].iter().copied().collect();
            if kinds.contains(&Kind::Denominator) {
                kinds = vec![Kind::Denominator];
            }
            named.push(Boundary {
                names: shared.clone(),
                text: parameters.display(&polynomial).to_string(),
                polynomial,
                kinds,
            });
        }
        named
    }
}
