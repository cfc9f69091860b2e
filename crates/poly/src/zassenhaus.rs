//! Factoring square-free univariate polynomials: Cantor–Zassenhaus modulo a prime, Hensel lifting,
//! and recombination checked by division.

use num_integer::Integer as _;

use crate::modular::{Dense, Primes};
use crate::{Budget, Integer, Interrupted, Univariate};

/// So many primes are asked for their factor degrees before a factorisation is lifted.
pub(crate) const PATTERN_PRIMES: usize = 12;

/// The products of the irreducible factors of each degree, with that degree.
fn distinct_degree(f: &Dense) -> Vec<(Dense, usize)> {
    let (field, f) = (f.field(), &f.monic());
    let x = Dense::new(field, vec![0, 1]);
    let frobenius = x.pow_modulo(field.prime(), f);
    let next = |row: &Dense| Some(row.times(&frobenius).remainder(f));
    let rows: Vec<_> = std::iter::successors(Some(Dense::new(field, vec![1])), next)
        .take(f.degree())
        .collect();
    let (mut rest, mut power, mut groups) = (f.clone(), x.clone(), Vec::new());
    for degree in 1.. {
        if 2 * degree > rest.degree() {
            break;
        }
        let mut image = vec![0; f.degree()];
        power
            .coefficients()
            .iter()
            .zip(&rows)
            .for_each(|(&c, row)| field.add_multiple(&mut image, c, row.coefficients()));
        power = Dense::new(field, image);
        let group = rest.gcd(&power.minus(&x));
        rest = rest.quotient(&group);
        groups.push((group, degree));
    }
    let last = rest.degree();
    groups.push((rest, last));
    groups.retain(|group| group.0.degree() > 0);
    groups
}

fn equal_degree(f: Dense, degree: usize, seed: u64) -> Vec<Dense> {
    if f.degree() == degree {
        return vec![f];
    }
    // a^((p^d − 1)/2) is the norm a·a^p·…·a^(p^(d−1)), to the power (p − 1)/2.
    let field = f.field();
    let mut conjugate = Dense::new(field, field.random(seed, f.degree()));
    let mut norm = conjugate.clone();
    for _ in 1..degree {
        conjugate = conjugate.pow_modulo(field.prime(), &f);
        norm = norm.times(&conjugate).remainder(&f);
    }
    let part = f.gcd(
        &norm
            .pow_modulo(field.prime() / 2, &f)
            .minus(&Dense::new(field, vec![1])),
    );
    let parts = [f.quotient(&part), part]
        .into_iter()
        .filter(|part| part.degree() > 0);
    parts
        .flat_map(|part| equal_degree(part, degree, seed + 1))
        .collect()
}

/// The degrees that a factor over Q can have, given the factor degrees of images modulo primes.
pub(crate) struct Pattern(Vec<bool>);

impl Pattern {
    pub(crate) fn new(degree: usize) -> Self {
        Self(vec![true; degree + 1])
    }

    /// Takes in an image of full degree, and returns its number of factors if it is square-free.
    pub(crate) fn observe(&mut self, image: &Dense) -> Option<usize> {
        if image.degree() + 1 != self.0.len() || image.gcd(&image.derivative()).degree() > 0 {
            return None;
        }
        let (mut sums, mut count) = ((0..self.0.len()).map(|d| d == 0).collect::<Vec<_>>(), 0);
        for (group, degree) in distinct_degree(image) {
            for _ in 0..group.degree() / degree {
                (degree..sums.len())
                    .rev()
                    .for_each(|d| sums[d] |= sums[d - degree]);
                count += 1;
            }
        }
        self.0
            .iter_mut()
            .zip(sums)
            .for_each(|(possible, sum)| *possible &= sum);
        Some(count)
    }

    pub(crate) fn proves_irreducible(&self) -> bool {
        self.0.iter().filter(|&&possible| possible).count() <= 2
    }
}

fn product_modulo<'a>(
    lead: Integer,
    factors: impl Iterator<Item = &'a Univariate>,
    modulus: &Integer,
) -> Univariate {
    let half: Integer = modulus / 2;
    let reduce = |p: Univariate| {
        p.coefficients()
            .iter()
            .map(|c| (c + &half).mod_floor(modulus) - &half)
            .collect()
    };
    factors.fold(Univariate::from_iter([lead]), |product, factor| {
        reduce(product.times(factor))
    })
}

/// Lifts monic factors modulo `p` until the modulus passes Mignotte's bound, and returns that modulus.
fn hensel(
    f: &Univariate,
    factors: &[Dense],
    budget: &Budget,
) -> Result<(Vec<Univariate>, Integer), Interrupted> {
    let field = factors[0].field();
    let image = f.reduce(field);
    let inverses: Vec<_> = factors
        .iter()
        .filter_map(|g| image.quotient(g).inverse_modulo(g))
        .collect();
    let integral = |g: &Dense| g.coefficients().iter().copied().collect::<Univariate>();
    let (mut lifted, mut modulus) = (
        factors.iter().map(integral).collect::<Vec<_>>(),
        Integer::from(field.prime()),
    );
    while modulus.bits()
        < f.height() + f.lead().bits() + f.degree() as u64 + u64::from(f.degree().ilog2()) + 4
    {
        budget.check()?;
        let next = &modulus * field.prime();
        let error = f.plus_multiple(
            &(-1).into(),
            &product_modulo(f.lead(), lifted.iter(), &next),
        );
        let error = error
            .coefficients()
            .iter()
            .map(|c| c / &modulus)
            .collect::<Univariate>()
            .reduce(field);
        for ((lift, g), inverse) in lifted.iter_mut().zip(factors).zip(&inverses) {
            *lift = lift.plus_multiple(&modulus, &integral(&error.times(inverse).remainder(g)));
        }
        modulus = next;
    }
    Ok((lifted, modulus))
}

/// The irreducible factors of a primitive square-free polynomial of positive degree.
pub(crate) fn irreducible_factors(
    f: &Univariate,
    budget: &Budget,
) -> Result<Vec<Univariate>, Interrupted> {
    let (mut pattern, mut images, mut primes) =
        (Pattern::new(f.degree()), Vec::new(), Primes::default());
    while images.len() < PATTERN_PRIMES.min(f.degree()) {
        budget.check()?;
        let image = f.reduce(primes.draw());
        images.extend(pattern.observe(&image).map(|count| (count, image)));
        if pattern.proves_irreducible() {
            return Ok(vec![f.clone()]);
        }
    }
    images.sort_by_key(|image| image.0);
    let modular: Vec<_> = distinct_degree(&images[0].1)
        .into_iter()
        .flat_map(|(g, d)| equal_degree(g, d, 0))
        .collect();
    let (mut lifted, modulus) = hensel(f, &modular, budget)?;
    let (mut rest, mut factors, mut subset) = (f.clone(), Vec::new(), vec![0]);
    while 2 * subset.len() <= lifted.len() {
        budget.check()?;
        let chosen = subset.iter().map(|&i| &lifted[i]);
        let possible = pattern.0[chosen.clone().map(Univariate::degree).sum::<usize>()];
        let candidate = possible.then(|| product_modulo(rest.lead(), chosen, &modulus).primitive());
        if let Some((quotient, factor)) = candidate.and_then(|c| Some((rest.exact_div(&c)?, c))) {
            subset.iter().rev().for_each(|&i| drop(lifted.remove(i)));
            (rest, subset) = (quotient, (0..subset.len()).collect());
            factors.push(factor);
        } else if let Some(k) =
            (0..subset.len()).rfind(|&k| subset[k] + subset.len() - k < lifted.len())
        {
            subset = subset[..k]
                .iter()
                .copied()
                .chain(subset[k] + 1..)
                .take(subset.len())
                .collect();
        } else {
            subset = (0..=subset.len()).collect();
        }
    }
    factors.push(rest);
    Ok(factors)
}
