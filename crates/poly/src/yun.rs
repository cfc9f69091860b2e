//! The square-free factors of an integer polynomial, by Yun's algorithm modulo primes.
//!
//! Only the factors are lifted, and they are much shorter than the gcds on the way. They are square-free and coprime
//! because their images are. Their product is compared with the polynomial modulo more primes than a bound on the
//! difference allows, so the result is proved.

use std::cmp::Ordering;

use num_integer::Integer as _;
use num_traits::{One, Signed, Zero};

use crate::modular::{Dense, PrimeField, Primes, Remainders};
use crate::{Budget, Factor, Integer, Interrupted, Univariate};

/// Every prime that is drawn has more bits than this.
const PRIME_BITS: u64 = 30;

/// The factors of a polynomial that is not constant, by increasing multiplicity. `None` if it is square-free.
pub(crate) fn repeated_factors(
    polynomial: &Univariate,
    budget: &Budget,
) -> Result<Option<Vec<Factor<Univariate>>>, Interrupted> {
    if polynomial.is_plainly_squarefree() {
        return Ok(None);
    }

    let mut primes = Primes::default();
    let mut lifting = Lifting::default();
    let mut next_try = 1;

    loop {
        budget.check()?;
        let image = polynomial.reduce(primes.draw());
        if image.degree() < polynomial.degree() {
            continue;
        }

        let factors = monic_factors(&image, budget)?;
        if distinct_roots(&factors) == polynomial.degree() {
            return Ok(None);
        }
        if !lifting.admit(factors) || lifting.images.len() < next_try {
            continue;
        }

        next_try = lifting.images.len() + 1 + lifting.images.len() / 4;
        if let Some(factors) = lifting.candidates(budget)?
            && is_product(polynomial, &factors, budget)?
        {
            return Ok(Some(factors));
        }
    }
}

/// Yun's algorithm, for a degree below the prime.
fn monic_factors(polynomial: &Dense, budget: &Budget) -> Result<Vec<Factor<Dense>>, Interrupted> {
    let derivative = polynomial.derivative();
    let repeated = polynomial.gcd_within(&derivative, budget)?;
    let mut roots = polynomial.quotient_within(&repeated, budget)?;
    let mut weighted = derivative.quotient_within(&repeated, budget)?;

    let mut factors = Vec::new();
    let mut multiplicity = 0;
    while roots.degree() > 0 {
        // This vanishes at just the remaining roots that have the next multiplicity.
        weighted = weighted.minus(&roots.derivative());
        multiplicity += 1;

        let common = roots.gcd_within(&weighted, budget)?;
        if common.degree() > 0 {
            roots = roots.quotient_within(&common, budget)?;
            weighted = weighted.quotient_within(&common, budget)?;
            factors.push(Factor {
                polynomial: common,
                multiplicity,
            });
        }
    }
    Ok(factors)
}

fn distinct_roots(factors: &[Factor<Dense>]) -> usize {
    factors.iter().map(|f| f.polynomial.degree()).sum()
}

/// The factors modulo the primes that have shown the most distinct roots.
#[derive(Default)]
struct Lifting {
    images: Vec<Vec<Factor<Dense>>>,
}

impl Lifting {
    /// Whether the image is kept. At an unlucky prime, roots fall together.
    fn admit(&mut self, image: Vec<Factor<Dense>>) -> bool {
        let shape = |factor: &Factor<Dense>| (factor.multiplicity, factor.polynomial.degree());
        if let Some(known) = self.images.first() {
            match distinct_roots(&image).cmp(&distinct_roots(known)) {
                Ordering::Less => return false,
                Ordering::Equal if image.iter().map(shape).eq(known.iter().map(shape)) => {}
                _ => self.images.clear(),
            }
        }
        self.images.push(image);
        true
    }

    /// Primitive polynomials with these images, if there are enough primes.
    fn candidates(&self, budget: &Budget) -> Result<Option<Vec<Factor<Univariate>>>, Interrupted> {
        let field_of = |image: &Vec<Factor<Dense>>| image[0].polynomial.field();
        let fields: Vec<PrimeField> = self.images.iter().map(field_of).collect();
        let remainders = Remainders::new_within(&fields, budget)?;

        // The factor of the highest degree is the likeliest to need more primes.
        let first = &self.images[0];
        let mut places: Vec<usize> = (0..first.len()).collect();
        places.sort_by_key(|&place| std::cmp::Reverse(first[place].polynomial.degree()));

        let mut factors = Vec::new();
        for place in places {
            let images = self.images.iter().map(|image| &image[place].polynomial);
            let Some(candidate) = Univariate::from_monic_images(images, &remainders, budget)?
            else {
                return Ok(None);
            };
            if candidate.reduce(fields[0]).monic() != first[place].polynomial {
                return Ok(None);
            }
            factors.push(Factor {
                polynomial: candidate,
                multiplicity: first[place].multiplicity,
            });
        }

        factors.sort_by_key(|factor| factor.multiplicity);
        Ok(Some(factors))
    }
}

/// Whether a polynomial is an integer times the product of these powers.
fn is_product(
    polynomial: &Univariate,
    factors: &[Factor<Univariate>],
    budget: &Budget,
) -> Result<bool, Interrupted> {
    let mut lead = Integer::one();
    let mut product_bits = 0;
    for factor in factors {
        let coefficients = factor.polynomial.coefficients().iter();
        let length: Integer = coefficients.map(Signed::abs).sum();
        product_bits += length.bits() * u64::from(factor.multiplicity);

        budget.spend_on_product(product_bits, product_bits)?;
        lead *= factor.polynomial.lead().pow(factor.multiplicity);
    }
    let (content, remainder) = polynomial.lead().div_rem(&lead);
    if !remainder.is_zero() {
        return Ok(false);
    }

    let difference_bits = polynomial.height().max(content.bits() + product_bits) + 1;
    for field in Primes::default().take(difference_bits.div_ceil(PRIME_BITS) as usize) {
        let mut product = Dense::new(field, vec![field.residue(&content)]);
        for factor in factors {
            let image = factor.polynomial.reduce(field);
            for _ in 0..factor.multiplicity {
                product = product.times_within(&image, budget)?;
            }
        }
        if product != polynomial.reduce(field) {
            return Ok(false);
        }
    }
    Ok(true)
}
