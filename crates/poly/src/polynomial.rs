//! The polynomial type: its construction, inspection, derivatives and substitutions.

use std::collections::{BTreeMap, BTreeSet};

use num_traits::{One, Signed, Zero};

use crate::lehmer::integer_gcd_within;
use crate::modular::Lifted;
use crate::number::ratio;
use crate::{
    Budget, InputError, Integer, Interrupted, Interval, Monomial, MonomialOrder, Rational, Sign,
    unlimited,
};

/// A monomial with its coefficient.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term<C = Rational> {
    /// The monomial.
    pub monomial: Monomial,
    /// Its coefficient.
    pub coefficient: C,
}

/// A sparse polynomial over the rationals, in variables numbered from zero.
///
/// ```
/// use blowup_poly::Polynomial;
///
/// let (x, y) = (Polynomial::variable(0), Polynomial::variable(1));
/// let p = (&x + &y).pow(2);
/// assert_eq!(p.derivative(0), Polynomial::from(2) * (&x + &y));
/// assert_eq!(p.exact_div(&(&x + &y)), Some(x + y));
/// ```
///
/// # Panics
/// A product panics if its degree overflows a `u32`. [`multiply_within`](Self::multiply_within)
/// does not.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Polynomial {
    /// Nonzero numerators, by decreasing monomial. One shared denominator keeps gcds out of the
    /// inner loops.
    pub(crate) terms: Vec<(Monomial, Integer)>,
    /// Positive, and coprime to the numerators' gcd.
    pub(crate) denominator: Integer,
}

impl Default for Polynomial {
    fn default() -> Self {
        Self::zero()
    }
}

impl From<i64> for Polynomial {
    fn from(value: i64) -> Self {
        Self::collect(vec![(Monomial::one(), value.into())], Integer::one())
    }
}

impl From<Rational> for Polynomial {
    fn from(value: Rational) -> Self {
        let (numerator, denominator) = value.into_raw();
        Self::collect(vec![(Monomial::one(), numerator)], denominator)
    }
}

impl From<Monomial> for Polynomial {
    fn from(monomial: Monomial) -> Self {
        Self {
            terms: vec![(monomial, Integer::one())],
            denominator: Integer::one(),
        }
    }
}

impl FromIterator<Term> for Polynomial {
    fn from_iter<I: IntoIterator<Item = Term>>(terms: I) -> Self {
        let single = |Term {
                          monomial,
                          coefficient,
                      }: Term| {
            let (numerator, denominator) = coefficient.into_raw();
            Self::collect(vec![(monomial, numerator)], denominator)
        };
        terms.into_iter().map(single).sum()
    }
}

impl Polynomial {
    /// The zero polynomial.
    pub fn zero() -> Self {
        Self {
            terms: Vec::new(),
            denominator: Integer::one(),
        }
    }

    /// The constant 1.
    pub fn one() -> Self {
        Monomial::one().into()
    }

    /// The variable with this index.
    ///
    /// # Panics
    /// If the index does not fit a `u32`.
    pub fn variable(index: usize) -> Self {
        Monomial::power(index, 1).into()
    }

    /// The sum of integer terms, in any order, over a common denominator.
    ///
    /// # Panics
    /// If the denominator is zero.
    pub fn from_numerators(
        terms: impl IntoIterator<Item = Term<Integer>>,
        denominator: Integer,
    ) -> Self {
        assert!(!denominator.is_zero(), "division by zero");
        Self::collect(
            terms
                .into_iter()
                .map(|t| (t.monomial, t.coefficient))
                .collect(),
            denominator,
        )
    }

    /// Restores the invariants from terms in any order.
    pub(crate) fn collect(mut terms: Vec<(Monomial, Integer)>, denominator: Integer) -> Self {
        put_in_order(&mut terms);
        Self::reduced(terms, denominator)
    }

    /// Cancels common factors, from nonzero terms that are in order.
    pub(crate) fn reduced(terms: Vec<(Monomial, Integer)>, denominator: Integer) -> Self {
        unlimited(|budget| Self::reduced_within(terms, denominator, budget))
    }

    pub(crate) fn reduced_within(
        mut terms: Vec<(Monomial, Integer)>,
        mut denominator: Integer,
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        debug_assert!(
            terms.len() < 2 || terms[0].0 > terms[terms.len() - 1].0,
            "the terms decrease"
        );

        if !denominator.is_one() {
            let common = content(&denominator, &terms, budget)?;
            divide_terms(&mut terms, &common, budget)?;
            denominator /= common;
        }

        debug_assert!(denominator.is_positive());
        Ok(Self { terms, denominator })
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// Whether no variable occurs.
    pub fn is_constant(&self) -> bool {
        self.degree() == 0
    }

    /// The value, if no variable occurs.
    pub fn as_constant(&self) -> Option<Rational> {
        self.is_constant()
            .then(|| self.coefficient(&Monomial::one()))
    }

    /// The number of terms.
    pub fn term_count(&self) -> usize {
        self.terms.len()
    }

    /// The terms, in decreasing degree-reverse-lexicographic order.
    pub fn terms(&self) -> impl Iterator<Item = Term> + '_ {
        self.terms.iter().map(|(m, n)| Term {
            monomial: m.clone(),
            coefficient: ratio(n, &self.denominator),
        })
    }

    /// The monomials, in the order of [`terms`](Self::terms).
    pub fn monomials(&self) -> impl ExactSizeIterator<Item = &Monomial> + Clone {
        self.terms.iter().map(|term| &term.0)
    }

    /// The coefficients times [`denominator`](Self::denominator), in the order of [`terms`](Self::terms).
    pub fn numerators(&self) -> impl ExactSizeIterator<Item = &Integer> + Clone {
        self.terms.iter().map(|term| &term.1)
    }

    /// The least common denominator of the coefficients.
    pub fn denominator(&self) -> &Integer {
        &self.denominator
    }

    /// The bit length of the largest numerator, or of the denominator if that is longer.
    pub fn height(&self) -> u64 {
        self.numerators()
            .map(Integer::bits)
            .fold(self.denominator.bits(), u64::max)
    }

    /// The coefficient of one monomial.
    pub fn coefficient(&self, monomial: &Monomial) -> Rational {
        let found = self.terms.binary_search_by(|term| monomial.cmp(&term.0));
        found.map_or_else(
            |_| Rational::zero(),
            |i| ratio(&self.terms[i].1, &self.denominator),
        )
    }

    /// The largest term in `order`. Zero has none.
    pub fn leading_term(&self, order: MonomialOrder) -> Option<Term> {
        let (monomial, numerator) = self.terms.iter().max_by(|a, b| order.compare(&a.0, &b.0))?;
        Some(Term {
            monomial: monomial.clone(),
            coefficient: ratio(numerator, &self.denominator),
        })
    }

    /// The total degree; 0 for the zero polynomial.
    pub fn degree(&self) -> u32 {
        self.terms.first().map_or(0, |term| term.0.degree())
    }

    /// The degree in one variable.
    pub fn degree_in(&self, variable: usize) -> u32 {
        self.monomials()
            .map(|m| m.exponent(variable))
            .max()
            .unwrap_or(0)
    }

    /// Whether all terms have the same total degree.
    pub fn is_homogeneous(&self) -> bool {
        self.terms
            .last()
            .is_none_or(|term| term.0.degree() == self.degree())
    }

    /// The variables that occur.
    pub fn variables(&self) -> BTreeSet<usize> {
        self.monomials()
            .flat_map(|m| m.powers().iter().map(|p| p.variable()))
            .collect()
    }

    /// One more than the largest index of a variable that occurs.
    pub fn variable_bound(&self) -> usize {
        self.monomials()
            .filter_map(|m| m.powers().last())
            .map(|p| p.variable() + 1)
            .max()
            .unwrap_or(0)
    }

    /// The largest monomial that divides every term.
    pub fn monomial_content(&self) -> Monomial {
        self.monomials()
            .cloned()
            .reduce(|a, b| a.gcd(&b))
            .unwrap_or_default()
    }

    /// The rational multiple with coprime integer coefficients and a positive leading coefficient.
    #[must_use]
    pub fn primitive(&self) -> Self {
        unlimited(|budget| self.primitive_within(budget))
    }

    /// [`primitive`](Self::primitive) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn primitive_within(&self, budget: &Budget) -> Result<Self, Interrupted> {
        let Some((first, rest)) = self.terms.split_first() else {
            return Ok(Self::zero());
        };

        let common = content(&first.1, rest, budget)?;
        let mut terms = self.terms.clone();
        divide_terms(&mut terms, &common, budget)?;

        Ok(Self {
            terms,
            denominator: Integer::one(),
        })
    }

    /// Replaces each monomial by its image, and drops the terms that have none.
    #[must_use]
    pub fn map_monomials(&self, map: impl Fn(&Monomial) -> Option<Monomial>) -> Self {
        let mut terms = Vec::with_capacity(self.terms.len());
        terms.extend(
            self.terms
                .iter()
                .filter_map(|(m, n)| Some((map(m)?, n.clone()))),
        );
        Self::collect(terms, self.denominator.clone())
    }

    /// The terms whose monomials `keep` accepts.
    #[must_use]
    pub fn filter(&self, keep: impl Fn(&Monomial) -> bool) -> Self {
        Self::reduced(
            self.terms
                .iter()
                .filter(|term| keep(&term.0))
                .cloned()
                .collect(),
            self.denominator.clone(),
        )
    }

    /// Sets the variables that `vanishes` accepts to zero.
    #[must_use]
    pub fn with_zeros(&self, vanishes: impl Fn(usize) -> bool) -> Self {
        self.filter(|m| !m.powers().iter().any(|p| vanishes(p.variable())))
    }

    /// Replaces variable `v` by variable `map(v)`.
    ///
    /// # Panics
    /// If a new index does not fit a `u32`.
    #[must_use]
    pub fn rename(&self, map: impl Fn(usize) -> usize) -> Self {
        self.map_monomials(|m| Some(m.rename(&map)))
    }

    /// Reads this as a polynomial in the variables that `outer` accepts, with coefficients in the rest.
    pub fn split(&self, outer: impl Fn(usize) -> bool) -> BTreeMap<Monomial, Self> {
        let mut groups: BTreeMap<Monomial, Vec<_>> = BTreeMap::new();
        for (m, n) in &self.terms {
            groups
                .entry(m.retain(&outer))
                .or_default()
                .push((m.retain(|v| !outer(v)), n.clone()));
        }
        groups
            .into_iter()
            .map(|(m, terms)| (m, Self::collect(terms, self.denominator.clone())))
            .collect()
    }

    /// The coefficients of `1, v, v², …` for one variable `v`. The list is dense, where
    /// [`split`](Self::split) lists only the powers that occur.
    pub fn coefficients_in(&self, variable: usize) -> Vec<Self> {
        let mut coefficients = vec![Self::zero(); self.degree_in(variable) as usize + 1];
        for (monomial, coefficient) in self.split(|v| v == variable) {
            coefficients[monomial.degree() as usize] = coefficient;
        }
        coefficients
    }

    /// The partial derivative.
    #[must_use]
    pub fn derivative(&self, variable: usize) -> Self {
        if u32::try_from(variable).is_err() {
            return Self::zero();
        }

        let x = Monomial::power(variable, 1);
        let terms = self
            .terms
            .iter()
            .filter_map(|(m, n)| Some((m.over(&x)?, n * m.exponent(variable))));
        Self::collect(terms.collect(), self.denominator.clone())
    }

    /// Replaces one variable by a polynomial.
    #[must_use]
    pub fn substitute(&self, variable: usize, value: &Self) -> Self {
        unlimited(|budget| self.substitute_within(variable, value, budget))
    }

    /// [`substitute`](Self::substitute) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn substitute_within(
        &self,
        variable: usize,
        value: &Self,
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        budget.spend(self.term_count())?;
        let mut coefficients = self.split(|v| v == variable);
        let mut sum = Self::zero();

        while let Some((power, coefficient)) = coefficients.pop_last() {
            sum = sum.add_within(coefficient, budget)?;

            let next_degree = coefficients.keys().next_back().map_or(0, Monomial::degree);
            for _ in next_degree..power.degree() {
                sum = sum.multiply_within(value, budget)?;
            }
        }
        Ok(sum)
    }

    /// Gives the variables `first, first + 1, …` these values, and keeps the others.
    #[must_use]
    pub fn specialize(&self, first: usize, values: &[Rational]) -> Self {
        unlimited(|budget| self.specialize_within(first, values, budget))
    }

    /// [`specialize`](Self::specialize) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn specialize_within(
        &self,
        first: usize,
        values: &[Rational],
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        if values.is_empty() {
            return Ok(self.clone());
        }

        let scaled = self.scaled_terms(first, values, budget)?;
        let is_kept = |v: usize| v < first || v - first >= values.len();
        let monomials = self.monomials().map(|m| m.retain(is_kept));

        let mut terms = monomials.zip(scaled.numerators).collect();
        put_in_order(&mut terms);
        Self::reduced_within(terms, scaled.denominator, budget)
    }

    /// The coefficient of each term once the variables from `first` on have these values.
    fn scaled_terms(
        &self,
        first: usize,
        values: &[Rational],
        budget: &Budget,
    ) -> Result<Lifted, Interrupted> {
        let mut numerators: Vec<Integer> = self.numerators().cloned().collect();
        let mut denominator = self.denominator.clone();

        for (offset, value) in values.iter().enumerate() {
            budget.spend(self.term_count())?;
            let variable = first.saturating_add(offset);
            let degree = self.degree_in(variable) as usize;
            if degree == 0 {
                continue;
            }

            let powers = scaled_powers(value, degree, budget)?;
            denominator *= &powers[0];
            for (numerator, monomial) in numerators.iter_mut().zip(self.monomials()) {
                let power = &powers[monomial.exponent(variable) as usize];
                budget.spend_on_product(numerator.bits(), power.bits())?;
                *numerator *= power;
            }
        }

        Ok(Lifted {
            numerators,
            denominator,
        })
    }

    /// The value at a point.
    ///
    /// # Panics
    /// If a variable has no coordinate. [`try_evaluate`](Self::try_evaluate) does not.
    pub fn evaluate(&self, point: &[Rational]) -> Rational {
        self.try_evaluate(point)
            .expect("the point has too few coordinates")
    }

    /// The value at a point, if each variable has a coordinate.
    pub fn try_evaluate(&self, point: &[Rational]) -> Option<Rational> {
        if self.variable_bound() > point.len() {
            return None;
        }

        let scaled = unlimited(|budget| self.scaled_terms(0, point, budget));
        let numerator: Integer = scaled.numerators.into_iter().sum();
        Some(ratio(&numerator, &scaled.denominator))
    }

    /// The sign at a point.
    ///
    /// # Panics
    /// If a variable has no coordinate. [`try_evaluate`](Self::try_evaluate) does not.
    pub fn sign_at(&self, point: &[Rational]) -> Sign {
        unlimited(|budget| self.sign_at_within(point, budget))
    }

    /// [`sign_at`](Self::sign_at) under a budget.
    ///
    /// # Errors
    /// If the budget runs out, or a variable has no coordinate.
    pub fn sign_at_within(&self, point: &[Rational], budget: &Budget) -> Result<Sign, Interrupted> {
        InputError::check_variables([self], point.len())?;

        let scaled = self.scaled_terms(0, point, budget)?;
        let numerator: Integer = scaled.numerators.into_iter().sum();
        Ok(Sign::of(&numerator))
    }

    /// The terms with their coefficients enclosed in double precision.
    pub fn enclosed_terms(&self) -> impl Iterator<Item = Term<Interval>> + '_ {
        let enclose = |n| Interval::quotient(n, &self.denominator);
        self.terms.iter().map(move |(m, n)| Term {
            monomial: m.clone(),
            coefficient: enclose(n),
        })
    }

    /// Encloses the values on a box.
    ///
    /// # Panics
    /// If a variable has no coordinate. [`try_enclose`](Self::try_enclose) does not.
    pub fn enclose(&self, point: &[Interval]) -> Interval {
        let value = |(m, n): &(Monomial, Integer)| {
            let coefficient = Interval::quotient(n, &self.denominator);
            m.powers().iter().fold(coefficient, |v, p| {
                v * point[p.variable()].pow(p.exponent())
            })
        };
        self.terms.iter().map(value).sum()
    }

    /// Encloses the values on a box, if each variable has a coordinate.
    pub fn try_enclose(&self, point: &[Interval]) -> Option<Interval> {
        if self.variable_bound() > point.len() {
            return None;
        }
        Some(self.enclose(point))
    }
}

/// Sorts terms downwards, adds those of one monomial, and drops zeros.
pub(crate) fn put_in_order(terms: &mut Vec<(Monomial, Integer)>) {
    terms.sort_by(|a, b| b.0.cmp(&a.0));
    terms.dedup_by(|later, kept| {
        let same = later.0 == kept.0;
        if same {
            kept.1 += &later.1;
        }
        same
    });
    terms.retain(|term| !term.1.is_zero());
}

/// The powers of `a/b` up to `degree`, each times `b^degree`, which keeps them integral.
fn scaled_powers(
    value: &Rational,
    degree: usize,
    budget: &Budget,
) -> Result<Vec<Integer>, Interrupted> {
    budget.admit_table(degree.saturating_mul(size_of::<Integer>()))?;
    let mut powers = Vec::with_capacity(degree + 1);
    powers.push(Integer::one());
    for below in 0..degree {
        budget.spend_on_product(powers[below].bits(), value.numer().bits())?;
        powers.push(&powers[below] * value.numer());
    }

    let mut scale = Integer::one();
    for power in powers.iter_mut().rev().skip(1) {
        scale *= value.denom();
        budget.spend_on_product(power.bits(), scale.bits())?;
        *power *= &scale;
    }
    Ok(powers)
}

/// Divides each numerator by a common factor.
fn divide_terms(
    terms: &mut [(Monomial, Integer)],
    common: &Integer,
    budget: &Budget,
) -> Result<(), Interrupted> {
    if common.is_one() {
        return Ok(());
    }
    for (_, numerator) in terms {
        budget.spend_on_product(numerator.bits(), common.bits())?;
        *numerator /= common;
    }
    Ok(())
}

/// The gcd of `start` and all numerators, with the sign of `start`.
fn content(
    start: &Integer,
    terms: &[(Monomial, Integer)],
    budget: &Budget,
) -> Result<Integer, Interrupted> {
    let mut common = start.abs();
    for (_, numerator) in terms {
        if common.is_one() {
            break;
        }
        common = integer_gcd_within(&common, numerator, budget)?;
    }
    Ok(if start.is_negative() { -common } else { common })
}
