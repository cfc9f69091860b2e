//! Euclid's algorithm over a prime field: gcds, inverses and subresultants.

use super::{Dense, Fraction};
use crate::{Budget, Interrupted, unlimited};

/// Below this degree, scaling a remainder is cheaper than inverting the divisor's lead.
const INVERSION_FREE: usize = 40;

/// One division, as the map `(a, b) ↦ scale·a − quotient·b`.
enum Division {
    /// The usual case, in which the degrees differ by one. The quotient is kept negated.
    Linear {
        scale: u32,
        negated: [u32; 2],
    },
    General(Dense),
}

impl Division {
    fn of(a: &Dense, b: &Dense, budget: &Budget) -> Result<Self, Interrupted> {
        budget.spend(a.degree())?;
        match Self::linear(a, b) {
            Some(division) => Ok(division),
            None => a.quotient_within(b, budget).map(Self::General),
        }
    }

    fn linear(a: &Dense, b: &Dense) -> Option<Self> {
        let (field, degree) = (a.field(), b.degree());
        (a.degree() == degree + 1 && (1..INVERSION_FREE).contains(&degree)).then_some(())?;
        let minus_lead = field.neg(b.lead());
        let constant = field.sum_of_products(
            [minus_lead, a.coefficient(degree)],
            [a.lead(), b.coefficient(degree - 1)],
        );
        Some(Self::Linear {
            scale: field.mul(b.lead(), b.lead()),
            negated: [constant, field.mul(minus_lead, a.lead())],
        })
    }

    fn scale(&self) -> u32 {
        if let Self::Linear { scale, .. } = *self {
            scale
        } else {
            1
        }
    }

    fn apply(&self, a: &mut Dense, b: &Dense) {
        let field = a.field();
        let length = a.coefficients.len().max(
            b.coefficients.len()
                + match self {
                    Self::Linear { .. } => 1,
                    Self::General(quotient) => quotient.degree(),
                },
        );
        a.coefficients.resize(length, 0);
        match *self {
            Self::Linear { scale, negated } => {
                let ([scale, constant, slope], mut below) =
                    ([scale, negated[0], negated[1]].map(u64::from), 0);
                for (i, a) in a.coefficients.iter_mut().enumerate() {
                    let here = u64::from(b.coefficient(i));
                    (*a, below) = (
                        field.reduce(scale * u64::from(*a) + constant * here + slope * below),
                        here,
                    );
                }
            }
            Self::General(ref quotient) => {
                for (i, &c) in quotient.coefficients.iter().enumerate() {
                    field.add_multiple(&mut a.coefficients[i..], field.neg(c), &b.coefficients);
                }
            }
        }
        a.trim();
    }
}

/// Replaces `(a, b)` by `b` and a multiple of the remainder. Returns the factor of that multiple.
fn advance(a: &mut Dense, b: &mut Dense, budget: &Budget) -> Result<u32, Interrupted> {
    let division = Division::linear(a, b);
    match &division {
        Some(division) => division.apply(a, b),
        None => *a = a.remainder_within(b, budget)?,
    }
    std::mem::swap(a, b);
    Ok(division.map_or(1, |division| division.scale()))
}

impl Dense {
    /// The monic greatest common divisor.
    pub fn gcd(&self, other: &Self) -> Self {
        unlimited(|budget| self.gcd_within(other, budget))
    }

    /// [`gcd`](Self::gcd) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn gcd_within(&self, other: &Self, budget: &Budget) -> Result<Self, Interrupted> {
        let mut a = self.clone();
        let mut b = other.clone();
        while b.degree() > 0 {
            advance(&mut a, &mut b, budget)?;
        }

        if b.is_zero() {
            Ok(a.monic())
        } else {
            Ok(Self::new(self.field(), vec![1]))
        }
    }

    /// The monic polynomial with the same roots, each once.
    pub fn squarefree_part(&self) -> Self {
        unlimited(|budget| self.squarefree_part_within(budget))
    }

    /// [`squarefree_part`](Self::squarefree_part) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn squarefree_part_within(&self, budget: &Budget) -> Result<Self, Interrupted> {
        if self.is_zero() {
            return Ok(self.clone());
        }
        let repeated = self.gcd_within(&self.derivative(), budget)?;
        Ok(self.quotient_within(&repeated, budget)?.monic())
    }

    /// Runs the extended Euclidean algorithm on `(modulus, self)` until `stop(previous, current)`
    /// holds for two remainders. Returns `current / cofactor`, which equals `self` modulo `modulus`.
    pub(super) fn euclid(
        &self,
        modulus: &Self,
        stop: impl Fn(&Self, &Self) -> bool,
        budget: &Budget,
    ) -> Result<Option<Fraction>, Interrupted> {
        let mut a = modulus.clone();
        let mut b = self.remainder_within(modulus, budget)?;
        let mut u = Self::new(self.field(), Vec::with_capacity(a.degree() + 1));
        let mut v = Self::new(self.field(), vec![1]);

        while !b.is_zero() {
            if stop(&a, &b) {
                return Ok(Some(Fraction {
                    numerator: b,
                    denominator: v,
                }));
            }
            let division = Division::of(&a, &b, budget)?;
            division.apply(&mut a, &b);
            division.apply(&mut u, &v);
            std::mem::swap(&mut a, &mut b);
            std::mem::swap(&mut u, &mut v);
        }
        Ok(None)
    }

    /// The inverse modulo `modulus`, if that is not zero and the two are coprime.
    pub fn inverse_modulo(&self, modulus: &Self) -> Option<Self> {
        unlimited(|budget| self.inverse_modulo_within(modulus, budget))
    }

    /// [`inverse_modulo`](Self::inverse_modulo) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn inverse_modulo_within(
        &self,
        modulus: &Self,
        budget: &Budget,
    ) -> Result<Option<Self>, Interrupted> {
        if modulus.is_zero() {
            return Ok(None);
        }

        let is_constant = |_: &Self, remainder: &Self| remainder.degree() == 0;
        let Some(unit) = self.euclid(modulus, is_constant, budget)? else {
            return Ok(None);
        };
        let scale = self.field().inverse(unit.numerator.lead());
        Ok(Some(unit.denominator.scale(scale)))
    }

    /// The subresultant of this index, if it has that degree. Index 0 is the resultant.
    /// The index is less than both degrees, or zero; one above either degree gives `None`.
    pub fn subresultant(&self, other: &Self, index: usize) -> Option<Self> {
        unlimited(|budget| self.subresultant_within(other, index, budget))
    }

    /// [`subresultant`](Self::subresultant) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn subresultant_within(
        &self,
        other: &Self,
        index: usize,
        budget: &Budget,
    ) -> Result<Option<Self>, Interrupted> {
        if index > self.degree().min(other.degree()) {
            return Ok(None);
        }

        let field = self.field();
        let mut a = self.clone();
        let mut b = other.clone();
        let mut numerator = 1;
        let mut denominator = 1;
        // A remainder's scale counts once for each degree of the divisor above the index. So this
        // collects them, and joins the denominator for each degree that is passed.
        let mut scales = 1;

        while !b.is_zero() && b.degree() > index {
            let degree = a.degree();
            if (degree - index) * (b.degree() - index) % 2 == 1 {
                numerator = field.neg(numerator);
            }
            scales = field.mul(scales, advance(&mut a, &mut b, budget)?);

            let dropped = degree - b.degree();
            let passed = a.degree() - b.degree().max(index);
            numerator = field.mul(numerator, field.pow(a.lead(), dropped as u64));
            denominator = field.mul(denominator, field.pow(scales, passed as u64));
        }
        if b.is_zero() || b.degree() != index {
            return Ok(None);
        }

        let numerator = field.mul(numerator, field.pow(b.lead(), (a.degree() - index) as u64));
        let denominator = field.mul(denominator, b.lead());
        Ok(Some(
            b.scale(field.mul(numerator, field.inverse(denominator))),
        ))
    }

    /// The resultant.
    pub fn resultant(&self, other: &Self) -> u32 {
        self.subresultant(other, 0)
            .map_or(0, |constant| constant.lead())
    }
}
