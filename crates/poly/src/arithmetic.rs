//! Ring operations and division of polynomials.

use std::collections::{BTreeMap, HashMap};
use std::iter::{Product, Sum};
use std::ops::{Add, Mul, Neg, Sub};

use num_integer::Integer as _;
use num_traits::{One, Zero};

use crate::lehmer::integer_gcd;
use crate::number::ratio;
use crate::{Integer, Monomial, MonomialOrder, Polynomial, Rational, Term};

/// Products with fewer terms than this are sorted; larger ones are first merged in a hash map.
const SORTED_PRODUCT: usize = 256;

impl Sum for Polynomial {
    fn sum<I: Iterator<Item = Self>>(summands: I) -> Self {
        let summands: Vec<Self> = summands.collect();
        let lcm = |l: Integer, p: &Self| match p.denominator.is_one() {
            true => l,
            false => &p.denominator / integer_gcd(&l, &p.denominator) * l,
        };
        let denominator = summands.iter().fold(Integer::one(), lcm);
        let mut terms = Vec::with_capacity(summands.iter().map(Self::term_count).sum());
        for summand in summands {
            if summand.denominator == denominator {
                terms.extend(summand.terms);
            } else {
                let scale = &denominator / summand.denominator;
                terms.extend(summand.terms.into_iter().map(|(m, n)| (m, n * &scale)));
            }
        }
        Self::collect(terms, denominator)
    }
}

impl Product for Polynomial {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.fold(Self::one(), |product, factor| product * factor)
    }
}

/// The sum, by merging the two lists of terms.
fn add(mut a: Polynomial, mut b: Polynomial) -> Polynomial {
    if a.is_zero() || b.is_zero() {
        return if a.is_zero() { b } else { a };
    }
    if a.denominator != b.denominator {
        let common = integer_gcd(&a.denominator, &b.denominator);
        let (for_a, for_b) = (&b.denominator / &common, &a.denominator / &common);
        a.terms.iter_mut().for_each(|term| term.1 *= &for_a);
        b.terms.iter_mut().for_each(|term| term.1 *= &for_b);
        a.denominator *= for_a;
    }
    let (mut terms, mut others) = (
        Vec::with_capacity(a.term_count() + b.term_count()),
        b.terms.into_iter().peekable(),
    );
    for (monomial, mut value) in a.terms {
        terms.extend(std::iter::from_fn(|| {
            others.next_if(|other| other.0 > monomial)
        }));
        others
            .next_if(|other| other.0 == monomial)
            .into_iter()
            .for_each(|other| value += other.1);
        terms.extend((!value.is_zero()).then_some((monomial, value)));
    }
    terms.extend(others);
    Polynomial::reduced(terms, a.denominator)
}

fn multiply(a: &Polynomial, b: &Polynomial) -> Polynomial {
    let products = a
        .terms
        .iter()
        .flat_map(|(m, c)| b.terms.iter().map(move |(n, d)| (m.times(n), c * d)));
    let count = a.term_count() * b.term_count();
    let terms = if count < SORTED_PRODUCT || a.term_count().min(b.term_count()) == 1 {
        let mut terms = Vec::with_capacity(count);
        products.for_each(|term| terms.push(term));
        terms
    } else {
        let mut merged: HashMap<Monomial, Integer> = HashMap::new();
        products.for_each(|(monomial, value)| *merged.entry(monomial).or_default() += value);
        merged.into_iter().collect()
    };
    Polynomial::collect(terms, &a.denominator * &b.denominator)
}

impl Neg for Polynomial {
    type Output = Self;
    fn neg(self) -> Self {
        Self {
            terms: self.terms.into_iter().map(|(m, n)| (m, -n)).collect(),
            denominator: self.denominator,
        }
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;
    fn neg(self) -> Polynomial {
        -self.clone()
    }
}

macro_rules! ring_operators {
    ($($left:ty, $right:ty);*) => {$(
        impl Add<$right> for $left {
            type Output = Polynomial;
            fn add(self, other: $right) -> Polynomial {
                add(self.into(), other.into())
            }
        }
        impl Sub<$right> for $left {
            type Output = Polynomial;
            fn sub(self, other: $right) -> Polynomial {
                add(self.into(), -other)
            }
        }
        impl Mul<$right> for $left {
            type Output = Polynomial;
            fn mul(self, other: $right) -> Polynomial {
                multiply(&self, &other)
            }
        }
    )*};
}
ring_operators!(Polynomial, Polynomial; Polynomial, &Polynomial; &Polynomial, Polynomial; &Polynomial, &Polynomial);

impl From<&Polynomial> for Polynomial {
    fn from(polynomial: &Polynomial) -> Self {
        polynomial.clone()
    }
}

impl Polynomial {
    /// The `exponent`-th power.
    #[must_use]
    pub fn pow(&self, exponent: u32) -> Self {
        (0..exponent).fold(Self::one(), |power, _| power * self)
    }

    /// The product with a rational number.
    #[must_use]
    pub fn scale(&self, factor: &Rational) -> Self {
        let terms = self
            .terms
            .iter()
            .map(|(m, n)| (m.clone(), n * factor.numer()));
        Self::collect(terms.collect(), &self.denominator * factor.denom())
    }

    /// The quotient, if `divisor` is not zero and divides this polynomial.
    pub fn exact_div(&self, divisor: &Self) -> Option<Self> {
        if let [(monomial, value)] = &divisor.terms[..] {
            let divided =
                |(m, n): &(Monomial, Integer)| Some((m.over(monomial)?, n * &divisor.denominator));
            return Some(Self::reduced(
                self.terms.iter().map(divided).collect::<Option<_>>()?,
                &self.denominator * value,
            ));
        }
        // By Gauss's lemma the quotient by a primitive polynomial is integral.
        let primitive = divisor.primitive();
        let ((lead, lead_value), tail) = primitive.terms.split_first()?;
        let mut rest: BTreeMap<Monomial, Integer> = self.terms.iter().cloned().collect();
        let mut quotient = Vec::new();
        while let Some((monomial, value)) = rest.pop_last() {
            if value.is_zero() {
                continue;
            }
            let (shift, (factor, remainder)) = (monomial.over(lead)?, value.div_rem(lead_value));
            if !remainder.is_zero() {
                return None;
            }
            for (m, n) in tail {
                *rest.entry(m.times(&shift)).or_default() -= n * &factor;
            }
            quotient.push((shift, factor));
        }
        let unit = ratio(&(lead_value * &divisor.denominator), &divisor.terms[0].1);
        Some(Self::collect(quotient, self.denominator.clone()).scale(&unit))
    }

    /// The remainder of multivariate division: no term of it is divisible by a divisor's leading monomial.
    #[must_use]
    pub fn remainder(&self, divisors: &[Self], order: MonomialOrder) -> Self {
        let leads: Vec<_> = divisors
            .iter()
            .filter_map(|d| Some((d.leading_term(order)?, d)))
            .collect();
        let (mut rest, mut remainder) = (self.clone(), Vec::new());
        while let Some(term) = rest.leading_term(order) {
            let step = leads.iter().find_map(|(lead, divisor)| {
                let monomial = term.monomial.over(&lead.monomial)?;
                Some(
                    Self::from_iter([Term {
                        monomial,
                        coefficient: &term.coefficient / &lead.coefficient,
                    }]) * *divisor,
                )
            });
            rest = match step {
                Some(multiple) => rest - multiple,
                None => {
                    remainder.push(term.clone());
                    rest - Self::from_iter([term])
                }
            };
        }
        remainder.into_iter().collect()
    }
}
