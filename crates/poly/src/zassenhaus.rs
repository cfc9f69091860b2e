//! Factoring square-free univariate polynomials: Cantor–Zassenhaus modulo a prime, Hensel lifting,
//! and recombination checked by division.

use num_integer::Integer as _;

use crate::modular::{Dense, Primes};
use crate::{Budget, Integer, Interrupted, Univariate};

/// So many primes are asked for their factor degrees before a factorisation is lifted.
pub(crate) const PATTERN_PRIMES: usize = 12;

/// The product of the irreducible factors of one degree, modulo a prime.
struct Group {
    product: Dense,
    degree: usize,
}

/// The powers `x^(p·i)` modulo a monic `f`: the rows of the map that raises to the `p`-th power.
fn frobenius_rows(f: &Dense, budget: &Budget) -> Result<Vec<Dense>, Interrupted> {
    let field = f.field();
    let frobenius = Dense::new(field, vec![0, 1]).pow_modulo(field.prime(), f, budget)?;

    let mut rows = vec![Dense::new(field, vec![1])];
    for below in 0..f.degree().saturating_sub(1) {
        rows.push(rows[below].times_modulo(&frobenius, f, budget)?);
    }
    Ok(rows)
}

fn distinct_degree(f: &Dense, budget: &Budget) -> Result<Vec<Group>, Interrupted> {
    let field = f.field();
    let x = Dense::new(field, vec![0, 1]);
    let mut rest = f.monic();
    let rows = frobenius_rows(&rest, budget)?;

    let mut power = x.clone();
    let mut groups = Vec::new();
    for degree in 1.. {
        if 2 * degree > rest.degree() {
            break;
        }
        let mut image = vec![0; f.degree()];
        for (&c, row) in power.coefficients().iter().zip(&rows) {
            budget.spend(image.len())?;
            field.add_multiple(&mut image, c, row.coefficients());
        }
        power = Dense::new(field, image);

        let product = rest.gcd_within(&power.minus(&x), budget)?;
        rest = rest.quotient_within(&product, budget)?;
        groups.push(Group { product, degree });
    }

    groups.push(Group {
        degree: rest.degree(),
        product: rest,
    });
    groups.retain(|group| group.product.degree() > 0);
    Ok(groups)
}

/// The factors of `f`, all of which have this degree.
fn equal_degree(
    f: Dense,
    degree: usize,
    seed: u64,
    budget: &Budget,
) -> Result<Vec<Dense>, Interrupted> {
    debug_assert!(f.degree().is_multiple_of(degree));
    if f.degree() == degree {
        return Ok(vec![f]);
    }

    // a^((p^d − 1)/2) is the norm a·a^p·…·a^(p^(d−1)), to the power (p − 1)/2.
    let field = f.field();
    let mut conjugate = Dense::new(field, field.random(seed, f.degree()));
    let mut norm = conjugate.clone();
    for _ in 1..degree {
        conjugate = conjugate.pow_modulo(field.prime(), &f, budget)?;
        norm = norm.times_modulo(&conjugate, &f, budget)?;
    }
    let character = norm.pow_modulo(field.prime() / 2, &f, budget)?;
    let squares = f.gcd_within(&character.minus(&Dense::new(field, vec![1])), budget)?;

    let mut factors = Vec::new();
    for part in [f.quotient_within(&squares, budget)?, squares] {
        if part.degree() > 0 {
            factors.extend(equal_degree(part, degree, seed + 1, budget)?);
        }
    }
    Ok(factors)
}

/// The degrees that a factor over Q can have, given the factor degrees of images modulo primes.
pub(crate) struct Pattern(Vec<bool>);

impl Pattern {
    pub(crate) fn new(degree: usize) -> Self {
        Self(vec![true; degree + 1])
    }

    /// Takes in an image of full degree, and returns its number of factors if it is square-free.
    pub(crate) fn observe(
        &mut self,
        image: &Dense,
        budget: &Budget,
    ) -> Result<Option<usize>, Interrupted> {
        if image.degree() + 1 != self.0.len() {
            return Ok(None);
        }
        if image.gcd_within(&image.derivative(), budget)?.degree() > 0 {
            return Ok(None);
        }

        let mut is_sum = vec![false; self.0.len()];
        is_sum[0] = true;
        let mut count = 0;
        for Group { product, degree } in distinct_degree(image, budget)? {
            for _ in 0..product.degree() / degree {
                for total in (degree..is_sum.len()).rev() {
                    is_sum[total] |= is_sum[total - degree];
                }
                count += 1;
            }
        }

        for (possible, is_sum) in self.0.iter_mut().zip(is_sum) {
            *possible &= is_sum;
        }
        Ok(Some(count))
    }

    pub(crate) fn proves_irreducible(&self) -> bool {
        self.0.iter().filter(|&&possible| possible).count() <= 2
    }
}

/// The product, with the coefficients of least size modulo `modulus`.
fn product_modulo<'a>(
    lead: Integer,
    factors: impl Iterator<Item = &'a Univariate>,
    modulus: &Integer,
    budget: &Budget,
) -> Result<Univariate, Interrupted> {
    let half: Integer = modulus / 2;
    let reduce = |c: &Integer| {
        budget.spend_on_product(modulus.bits(), modulus.bits())?;
        Ok((c + &half).mod_floor(modulus) - &half)
    };

    let mut product = Univariate::from_iter([lead]);
    for factor in factors {
        let unreduced = product.times_within(factor, budget)?;
        let coefficients = unreduced.coefficients().iter().map(reduce);
        product = coefficients.collect::<Result<_, Interrupted>>()?;
    }
    Ok(product)
}

/// Monic factors modulo a power of a prime that is past Mignotte's bound.
struct Lift {
    factors: Vec<Univariate>,
    modulus: Integer,
}

fn hensel(f: &Univariate, factors: &[Dense], budget: &Budget) -> Result<Lift, Interrupted> {
    let field = factors[0].field();
    let image = f.reduce(field);
    let mut inverses = Vec::new();
    for factor in factors {
        let cofactor = image.quotient_within(factor, budget)?;
        inverses.extend(cofactor.inverse_modulo_within(factor, budget)?);
    }
    debug_assert_eq!(inverses.len(), factors.len(), "the factors are coprime");

    let integral = |g: &Dense| g.coefficients().iter().copied().collect::<Univariate>();
    let mut lifted: Vec<_> = factors.iter().map(integral).collect();
    let mut modulus = Integer::from(field.prime());
    let needed_bits =
        f.height() + f.lead().bits() + f.degree() as u64 + u64::from(f.degree().ilog2()) + 4;

    while modulus.bits() < needed_bits {
        let next = &modulus * field.prime();
        let product = product_modulo(f.lead(), lifted.iter(), &next, budget)?;

        let mut error = Vec::new();
        for c in f.plus_multiple(&(-1).into(), &product).coefficients() {
            budget.spend_on_product(c.bits(), modulus.bits())?;
            error.push(field.residue(&(c / &modulus)));
        }
        let error = Dense::new(field, error);

        for ((lift, factor), inverse) in lifted.iter_mut().zip(factors).zip(&inverses) {
            let correction = error.times_modulo(inverse, factor, budget)?;
            *lift = lift.plus_multiple(&modulus, &integral(&correction));
        }
        modulus = next;
    }

    Ok(Lift {
        factors: lifted,
        modulus,
    })
}

/// The next subset of `0..count`: by size, then in lexicographic order.
fn next_subset(subset: &[usize], count: usize) -> Vec<usize> {
    let size = subset.len();
    let Some(movable) = (0..size).rfind(|&k| subset[k] + size - k < count) else {
        return (0..=size).collect();
    };
    let kept = subset[..movable].iter().copied();
    kept.chain(subset[movable] + 1..).take(size).collect()
}

/// Tries products of the lifted factors, fewest first.
fn recombine(
    f: &Univariate,
    mut lift: Lift,
    pattern: &Pattern,
    budget: &Budget,
) -> Result<Vec<Univariate>, Interrupted> {
    let mut rest = f.clone();
    let mut factors = Vec::new();
    let mut subset = vec![0];

    while 2 * subset.len() <= lift.factors.len() {
        budget.spend(subset.len())?;
        let chosen = subset.iter().map(|&i| &lift.factors[i]);
        let degree: usize = chosen.clone().map(Univariate::degree).sum();

        if pattern.0[degree] {
            let product = product_modulo(rest.lead(), chosen, &lift.modulus, budget)?;
            let candidate = product.primitive_within(budget)?;
            if let Some(quotient) = rest.exact_div_within(&candidate, budget)? {
                for &i in subset.iter().rev() {
                    lift.factors.remove(i);
                }
                rest = quotient;
                subset = (0..subset.len()).collect();
                factors.push(candidate);
                continue;
            }
        }
        subset = next_subset(&subset, lift.factors.len());
    }

    factors.push(rest);
    debug_assert_eq!(
        factors.iter().map(Univariate::degree).sum::<usize>(),
        f.degree()
    );
    Ok(factors)
}

/// The irreducible factors of a primitive square-free polynomial of positive degree.
pub(crate) fn irreducible_factors(
    f: &Univariate,
    budget: &Budget,
) -> Result<Vec<Univariate>, Interrupted> {
    debug_assert!(f.degree() > 0);
    let mut pattern = Pattern::new(f.degree());
    let mut primes = Primes::default();
    let mut images = Vec::new();

    while images.len() < PATTERN_PRIMES.min(f.degree()) {
        budget.check()?;
        let image = f.reduce(primes.draw());
        if let Some(count) = pattern.observe(&image, budget)? {
            images.push((count, image));
        }
        if pattern.proves_irreducible() {
            return Ok(vec![f.clone()]);
        }
    }

    images.sort_by_key(|(count, _)| *count);
    let (_, fewest_factors) = &images[0];
    let mut modular = Vec::new();
    for group in distinct_degree(fewest_factors, budget)? {
        modular.extend(equal_degree(group.product, group.degree, 0, budget)?);
    }

    let lift = hensel(f, &modular, budget)?;
    recombine(f, lift, &pattern, budget)
}
