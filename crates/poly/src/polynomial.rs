//! The polynomial type: its construction, inspection, derivatives and substitutions.

use std::collections::{BTreeMap, BTreeSet};

use num_traits::{One, Signed, Zero};

use crate::lehmer::integer_gcd;
use crate::number::ratio;
use crate::{Integer, Interval, Monomial, MonomialOrder, Rational, Sign};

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
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        terms.dedup_by(|later, kept| {
            let same = later.0 == kept.0;
            if same {
                kept.1 += &later.1;
            }
            same
        });
        terms.retain(|term| !term.1.is_zero());
        Self::reduced(terms, denominator)
    }

    /// Cancels common factors, from nonzero terms that are in order.
    pub(crate) fn reduced(mut terms: Vec<(Monomial, Integer)>, mut denominator: Integer) -> Self {
        if !denominator.is_one() {
            let common = content(&denominator, &terms);
            if !common.is_one() {
                terms.iter_mut().for_each(|term| term.1 /= &common);
                denominator /= common;
            }
        }
        Self { terms, denominator }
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
        let Some(first) = self.terms.first() else {
            return Self::zero();
        };
        let common = content(&first.1, &self.terms[1..]);
        if common.is_one() {
            return Self {
                terms: self.terms.clone(),
                denominator: One::one(),
            };
        }
        Self {
            terms: self
                .terms
                .iter()
                .map(|(m, n)| (m.clone(), n / &common))
                .collect(),
            denominator: One::one(),
        }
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

    /// The coefficients of `1, v, v², …` for one variable `v`.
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
        self.coefficients_in(variable)
            .iter()
            .rev()
            .fold(Self::zero(), |sum, c| sum * value + c)
    }

    /// Replaces every variable `v` by `image(v)` at once.
    #[must_use]
    pub fn compose(&self, image: impl Fn(usize) -> Self) -> Self {
        let mut powers: BTreeMap<(usize, u32), Self> = BTreeMap::new();
        let mut expand = |term: Term| {
            term.monomial
                .powers()
                .iter()
                .fold(Self::from(term.coefficient), |product, p| {
                    let key = (p.variable(), p.exponent());
                    product * &*powers.entry(key).or_insert_with(|| image(key.0).pow(key.1))
                })
        };
        self.terms().map(&mut expand).sum()
    }

    /// Gives the variables `first, first + 1, …` these values, and keeps the others.
    #[must_use]
    pub fn specialize(&self, first: usize, values: &[Rational]) -> Self {
        if values.is_empty() {
            return self.clone();
        }
        let (terms, denominator) = self.specialized_terms(first, values);
        Self::collect(terms, denominator)
    }

    fn specialized_terms(
        &self,
        first: usize,
        values: &[Rational],
    ) -> (Vec<(Monomial, Integer)>, Integer) {
        // With v = a/b of degree d, v^e = a^e b^(d-e) / b^d keeps everything integral.
        let mut denominator = self.denominator.clone();
        let mut tables = Vec::new();
        for (variable, value) in (first..).zip(values) {
            let degree = self.degree_in(variable) as usize;
            if degree > 0 {
                let mut table = vec![Integer::one(); degree + 1];
                (1..=degree).for_each(|e| table[e] = &table[e - 1] * value.numer());
                let mut power = Integer::one();
                for entry in table.iter_mut().rev().skip(1) {
                    power *= value.denom();
                    *entry *= &power;
                }
                denominator *= &table[0];
                tables.push((variable, table));
            }
        }
        let term = |(m, n): &(Monomial, Integer)| {
            let value = tables.iter().fold(n.clone(), |n, (v, table)| {
                n * &table[m.exponent(*v) as usize]
            });
            (m.retain(|v| v < first || v >= first + values.len()), value)
        };
        (self.terms.iter().map(term).collect(), denominator)
    }

    fn value(&self, point: &[Rational]) -> (Integer, Integer) {
        assert!(
            self.variable_bound() <= point.len(),
            "the point has too few coordinates"
        );
        let (terms, denominator) = self.specialized_terms(0, point);
        (terms.into_iter().map(|term| term.1).sum(), denominator)
    }

    /// The value at a point.
    ///
    /// # Panics
    /// If a variable has no coordinate.
    pub fn evaluate(&self, point: &[Rational]) -> Rational {
        let (numerator, denominator) = self.value(point);
        ratio(&numerator, &denominator)
    }

    /// The sign at a point. Panics as [`evaluate`](Self::evaluate) does.
    pub fn sign_at(&self, point: &[Rational]) -> Sign {
        Sign::of(&self.value(point).0)
    }

    /// The terms with their coefficients enclosed in double precision.
    pub fn enclosed_terms(&self) -> impl Iterator<Item = Term<Interval>> + '_ {
        let enclose = |n| Interval::quotient(n, &self.denominator);
        self.terms.iter().map(move |(m, n)| Term {
            monomial: m.clone(),
            coefficient: enclose(n),
        })
    }

    /// Encloses the values on a box. Panics as [`evaluate`](Self::evaluate) does.
    pub fn enclose(&self, point: &[Interval]) -> Interval {
        let value = |(m, n): &(Monomial, Integer)| {
            let coefficient = Interval::quotient(n, &self.denominator);
            m.powers().iter().fold(coefficient, |v, p| {
                v * point[p.variable()].pow(p.exponent())
            })
        };
        self.terms.iter().map(value).sum()
    }
}

/// The gcd of `start` and all numerators, with the sign of `start`.
fn content(start: &Integer, terms: &[(Monomial, Integer)]) -> Integer {
    let mut common = start.abs();
    for term in terms {
        if common.is_one() {
            break;
        }
        common = integer_gcd(&common, &term.1);
    }
    if start.is_negative() { -common } else { common }
}
