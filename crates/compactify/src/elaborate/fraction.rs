//! Arithmetic on polynomials over a denominator in the swept parameters, within the limits of reading.

use std::collections::{BTreeMap, HashMap};

use blowup_poly::expression::Limits;
use blowup_poly::{Integer, Polynomial, Rational, integer_gcd};
use num_traits::One;

use super::algebra::Algebra;
use crate::error::{ModelErrorKind, limit};

/// The most terms and the highest degree of a denominator. They are factored, which must stay quick.
const MAX_DENOMINATOR_TERMS: usize = 200;
const MAX_DENOMINATOR_DEGREE: usize = 24;
/// Factoring counts as so many term operations for each degree.
const FACTORING_WORK: usize = 100;
/// A coefficient counts as one more term for each so many bits.
const BITS_PER_TERM: usize = 128;

/// The multiplicity of each pole that has one, by its position in [`Arithmetic::poles`].
pub(super) type Denominator = BTreeMap<usize, u32>;

#[derive(Clone, Debug)]
pub(super) struct Fraction {
    pub(super) numerator: Polynomial,
    denominator: Denominator,
}

impl From<Polynomial> for Fraction {
    fn from(numerator: Polynomial) -> Self {
        Self {
            numerator,
            denominator: Denominator::new(),
        }
    }
}

impl From<Rational> for Fraction {
    fn from(value: Rational) -> Self {
        Polynomial::from(value).into()
    }
}

impl Fraction {
    pub(super) fn as_polynomial(&self) -> Option<&Polynomial> {
        self.denominator.is_empty().then_some(&self.numerator)
    }

    pub(super) fn as_constant(&self) -> Option<Rational> {
        self.as_polynomial()?.as_constant()
    }

    pub(super) fn negated(self) -> Self {
        Self {
            numerator: -self.numerator,
            ..self
        }
    }

    /// The term operations that a pass over it counts as.
    pub(super) fn size(&self) -> usize {
        let bits = self.numerator.height() as usize;
        self.numerator.term_count() * (1 + bits / BITS_PER_TERM)
    }
}

fn common_denominator(fractions: &[Fraction]) -> Denominator {
    let mut common = Denominator::new();
    for (&pole, &multiplicity) in fractions.iter().flat_map(|f| &f.denominator) {
        let highest = common.entry(pole).or_default();
        *highest = multiplicity.max(*highest);
    }
    common
}

/// The least common denominator that is a square. To multiply by it keeps every sign.
pub(super) fn even_denominator(fractions: &[Fraction]) -> Denominator {
    let mut square = common_denominator(fractions);
    for multiplicity in square.values_mut() {
        *multiplicity = multiplicity.saturating_add(*multiplicity % 2);
    }
    square
}

#[derive(Default)]
pub(super) struct Arithmetic {
    /// The irreducible factors of everything that is divided by.
    pub(super) poles: Vec<Polynomial>,
    pub(super) limits: Limits,
    pub(super) algebra: Algebra,
    positions: HashMap<Polynomial, usize>,
    /// The reciprocal of each polynomial that has been factored.
    reciprocals: HashMap<Polynomial, Fraction>,
}

type Outcome<T> = Result<T, ModelErrorKind>;

impl Arithmetic {
    pub(super) fn spend(&mut self, work: usize) -> Outcome<()> {
        Ok(self.limits.spend(work)?)
    }

    /// The numerator of a fraction over a multiple of its denominator.
    pub(super) fn over(
        &mut self,
        fraction: &Fraction,
        common: &Denominator,
    ) -> Outcome<Polynomial> {
        let mut numerator = fraction.numerator.clone();
        if numerator.is_zero() {
            return Ok(numerator);
        }

        for (&pole, &wanted) in common {
            let present = fraction.denominator.get(&pole).copied().unwrap_or(0);
            for _ in present..wanted {
                numerator = self.limits.multiply(&numerator, &self.poles[pole])?;
            }
        }
        Ok(numerator)
    }

    pub(super) fn denominator_of(&mut self, fraction: &Fraction) -> Outcome<Polynomial> {
        self.over(&Polynomial::one().into(), &fraction.denominator)
    }

    pub(super) fn sum(&mut self, terms: &[Fraction]) -> Outcome<Fraction> {
        self.spend(terms.iter().map(Fraction::size).sum())?;

        let denominator = common_denominator(terms);
        let mut numerators = Vec::new();
        for term in terms {
            numerators.push(self.over(term, &denominator)?);
        }
        self.pay_for_common_multiple(&numerators)?;

        Ok(Fraction {
            numerator: numerators.into_iter().sum(),
            denominator,
        })
    }

    /// Short coefficients such as those of `1/2 + 1/3 + …` grow long over their common denominator.
    fn pay_for_common_multiple(&mut self, summands: &[Polynomial]) -> Outcome<()> {
        let terms: usize = summands.iter().map(Polynomial::term_count).sum();
        let longest = summands.iter().map(|p| p.denominator().bits()).max();
        let mut paid_bits = longest.unwrap_or(0) as usize;

        let mut multiple = Integer::one();
        for summand in summands.iter().filter(|p| !p.denominator().is_one()) {
            multiple *= summand.denominator() / integer_gcd(&multiple, summand.denominator());

            let unpaid = (multiple.bits() as usize).saturating_sub(paid_bits) / BITS_PER_TERM;
            self.spend(unpaid * terms / 8)?;
            paid_bits += unpaid * BITS_PER_TERM;
        }
        Ok(())
    }

    pub(super) fn difference(&mut self, left: Fraction, right: Fraction) -> Outcome<Fraction> {
        self.sum(&[left, right.negated()])
    }

    pub(super) fn product(&mut self, factors: Vec<Fraction>) -> Outcome<Fraction> {
        let mut factors = factors.into_iter();
        let mut product = factors.next().unwrap_or_else(|| Polynomial::one().into());

        for factor in factors {
            product.numerator = self
                .limits
                .multiply(&product.numerator, &factor.numerator)?;
            for (pole, multiplicity) in factor.denominator {
                let total = product.denominator.entry(pole).or_default();
                *total = total.saturating_add(multiplicity);
            }
        }
        Ok(product)
    }

    /// A power with a natural exponent.
    pub(super) fn power(&mut self, base: &Fraction, exponent: &Integer) -> Outcome<Fraction> {
        let numerator = self.limits.power(&base.numerator, exponent)?;
        let times = u32::try_from(exponent).unwrap_or(u32::MAX);

        let mut denominator = Denominator::new();
        if times > 0 {
            for (&pole, multiplicity) in &base.denominator {
                denominator.insert(pole, multiplicity.saturating_mul(times));
            }
        }
        Ok(Fraction {
            numerator,
            denominator,
        })
    }

    /// The reciprocal of a fraction that is not zero, and holds nothing but swept parameters.
    pub(super) fn reciprocal(&mut self, divisor: &Fraction) -> Outcome<Fraction> {
        let is_small = divisor.numerator.term_count() <= MAX_DENOMINATOR_TERMS
            && divisor.numerator.degree() as usize <= MAX_DENOMINATOR_DEGREE;
        if !is_small {
            let what = "on the degree of a divisor, or of 200 on its terms";
            return Err(limit(what, MAX_DENOMINATOR_DEGREE));
        }

        let numerator = self.denominator_of(divisor)?;
        let inverse = self.factored_reciprocal(&divisor.numerator)?;
        Ok(Fraction {
            numerator: numerator * inverse.numerator,
            denominator: inverse.denominator,
        })
    }

    fn factored_reciprocal(&mut self, divisor: &Polynomial) -> Outcome<Fraction> {
        if let Some(constant) = divisor.as_constant() {
            return Ok(constant.recip().into());
        }
        if let Some(known) = self.reciprocals.get(divisor) {
            return Ok(known.clone());
        }
        self.spend(divisor.degree() as usize * FACTORING_WORK)?;

        let mut product = Polynomial::one();
        let mut denominator = Denominator::new();
        for factor in self.algebra.factors(divisor)? {
            product *= factor.polynomial.pow(factor.multiplicity);
            denominator.insert(self.position(factor.polynomial), factor.multiplicity);
        }

        let numerator = product.exact_div(divisor).unwrap_or_default();
        debug_assert!(numerator.is_constant() && !numerator.is_zero());
        let reciprocal = Fraction {
            numerator,
            denominator,
        };
        self.reciprocals.insert(divisor.clone(), reciprocal.clone());
        Ok(reciprocal)
    }

    fn position(&mut self, pole: Polynomial) -> usize {
        *self.positions.entry(pole).or_insert_with_key(|pole| {
            self.poles.push(pole.clone());
            self.poles.len() - 1
        })
    }
}
