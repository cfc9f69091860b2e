//! Euclid's algorithm over a prime field: gcds, inverses and subresultants.

use super::{Dense, Fraction};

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
    fn of(a: &Dense, b: &Dense) -> Self {
        Self::linear(a, b).unwrap_or_else(|| Self::General(a.quotient(b)))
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
fn advance(a: &mut Dense, b: &mut Dense) -> u32 {
    let division = Division::linear(a, b);
    match &division {
        Some(division) => division.apply(a, b),
        None => *a = a.remainder(b),
    }
    std::mem::swap(a, b);
    division.map_or(1, |division| division.scale())
}

impl Dense {
    /// The monic greatest common divisor.
    pub fn gcd(&self, other: &Self) -> Self {
        let (mut a, mut b) = (self.clone(), other.clone());
        while b.degree() > 0 {
            advance(&mut a, &mut b);
        }
        if b.is_zero() {
            a.monic()
        } else {
            Self::new(self.field(), vec![1])
        }
    }

    /// The monic polynomial with the same roots, each once.
    pub fn squarefree_part(&self) -> Self {
        if self.is_zero() {
            self.clone()
        } else {
            self.quotient(&self.gcd(&self.derivative())).monic()
        }
    }

    /// Runs the extended Euclidean algorithm on `(modulus, self)` until `stop(previous, current)`
    /// holds for two remainders. Returns `current / cofactor`, which equals `self` modulo `modulus`.
    pub(super) fn euclid(
        &self,
        modulus: &Self,
        stop: impl Fn(&Self, &Self) -> bool,
    ) -> Option<Fraction> {
        let (mut a, mut b) = (modulus.clone(), self.remainder(modulus));
        let (mut u, mut v) = (
            Self::new(self.field(), Vec::with_capacity(a.degree() + 1)),
            Self::new(self.field(), vec![1]),
        );
        while !b.is_zero() {
            if stop(&a, &b) {
                return Some(Fraction {
                    numerator: b,
                    denominator: v,
                });
            }
            let division = Division::of(&a, &b);
            division.apply(&mut a, &b);
            division.apply(&mut u, &v);
            (a, b, u, v) = (b, a, v, u);
        }
        None
    }

    /// The inverse modulo `modulus`, if the two are coprime.
    pub fn inverse_modulo(&self, modulus: &Self) -> Option<Self> {
        let unit = self.euclid(modulus, |_, remainder| remainder.degree() == 0)?;
        Some(
            unit.denominator
                .scale(self.field().inverse(unit.numerator.lead())),
        )
    }

    /// The subresultant of this index, if it has that degree. Index 0 is the resultant.
    /// The index is less than both degrees, or zero.
    pub fn subresultant(&self, other: &Self, index: usize) -> Option<Self> {
        let (field, mut a, mut b) = (self.field(), self.clone(), other.clone());
        // A remainder's scale counts once for each degree of the divisor above the index. So `scales` collects
        // them, and joins the denominator for each degree that is passed.
        let (mut numerator, mut denominator, mut scales) = (1, 1, 1);
        while !b.is_zero() && b.degree() > index {
            let degree = a.degree();
            if (degree - index) * (b.degree() - index) % 2 == 1 {
                numerator = field.neg(numerator);
            }
            scales = field.mul(scales, advance(&mut a, &mut b));
            numerator = field.mul(numerator, field.pow(a.lead(), (degree - b.degree()) as u64));
            denominator = field.mul(
                denominator,
                field.pow(scales, (a.degree() - b.degree().max(index)) as u64),
            );
        }
        (!b.is_zero() && b.degree() == index).then(|| {
            let numerator = field.mul(numerator, field.pow(b.lead(), (a.degree() - index) as u64));
            b.scale(field.mul(numerator, field.inverse(field.mul(denominator, b.lead()))))
        })
    }

    /// The resultant.
    pub fn resultant(&self, other: &Self) -> u32 {
        self.subresultant(other, 0)
            .map_or(0, |constant| constant.lead())
    }
}
