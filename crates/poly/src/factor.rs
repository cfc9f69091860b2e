//! Factoring over Q in any number of variables.
//!
//! Factor degrees on random lines modulo primes prove most polynomials irreducible at once. The
//! others are factored on one integer line, and a factor there is lifted term by term in the
//! distance from that line. Every factor is checked by exact division.

use crate::budget::unlimited;
use crate::gcd::Packing;
use crate::modular::{Dense, Line, PrimeField, Primes, Remainders};
use crate::zassenhaus::{PATTERN_PRIMES, Pattern, irreducible_factors};
use crate::{Budget, Interrupted, Monomial, Polynomial, Term, Univariate};
use std::collections::BTreeMap;

/// A factor with its multiplicity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factor<P = Polynomial> {
    /// The factor, with coprime integer coefficients and a positive leading one.
    pub polynomial: P,
    /// Its exponent.
    pub multiplicity: u32,
}

impl Polynomial {
    /// The irreducible factors over Q, simplest first. The constant factor is left out.
    pub fn factor(&self) -> Vec<Factor> {
        unlimited(|budget| self.factor_within(budget))
    }

    /// [`factor`](Self::factor) under a budget.
    pub fn factor_within(&self, budget: &Budget) -> Result<Vec<Factor>, Interrupted> {
        let monomial = self.monomial_content();
        let variable = |p: &crate::Power| Factor {
            polynomial: Self::variable(p.variable()),
            multiplicity: p.exponent(),
        };
        let mut factors: Vec<_> = monomial.powers().iter().map(variable).collect();
        let rest = self.map_monomials(|m| m.over(&monomial));
        let squarefree = rest.squarefree_within(budget)?;
        for polynomial in split(&squarefree, budget)? {
            let quotients = std::iter::successors(Some(rest.clone()), |p| p.exact_div(&polynomial));
            let multiplicity = if squarefree.degree() == rest.degree() {
                1
            } else {
                quotients.count() as u32 - 1
            };
            factors.push(Factor {
                polynomial,
                multiplicity,
            });
        }
        factors.sort_by(|a, b| a.polynomial.cmp_simplicity(&b.polynomial));
        Ok(factors)
    }

    /// A total order that puts low degrees, then few terms, first.
    pub fn cmp_simplicity(&self, other: &Self) -> std::cmp::Ordering {
        let size = |p: &Self| (p.degree(), p.term_count());
        let by_terms = size(self)
            .cmp(&size(other))
            .then_with(|| other.monomials().cmp(self.monomials()));
        by_terms
            .then_with(|| self.numerators().cmp(other.numerators()))
            .then(self.denominator.cmp(&other.denominator))
    }
}

/// The irreducible factors of a square-free polynomial that no variable divides.
fn split(f: &Polynomial, budget: &Budget) -> Result<Vec<Polynomial>, Interrupted> {
    if f.degree() <= 1 {
        return Ok(Vec::from_iter((f.degree() == 1).then(|| f.primitive())));
    }
    let packing = Packing(f.variables().into_iter().collect());
    let (f, last) = (packing.pack(f), packing.0.len() - 1);
    let factors = if let Some(univariate) = f.to_univariate() {
        irreducible_factors(&univariate.primitive(), budget)?
            .iter()
            .map(|g| g.to_polynomial(0))
            .collect()
    } else if f.is_homogeneous() {
        let restore = |g: &Polynomial| {
            g.map_monomials(|m| Some(m.times(&Monomial::power(last, g.degree() - m.degree()))))
        };
        split(&f.map_monomials(|m| Some(m.retain(|v| v != last))), budget)?
            .iter()
            .map(restore)
            .collect()
    } else if is_surely_irreducible(&f, budget)? {
        vec![f]
    } else {
        split_on_a_line(&f, budget)?
    };
    Ok(factors
        .iter()
        .map(|g| packing.unpack(g).primitive())
        .collect())
}

fn is_surely_irreducible(f: &Polynomial, budget: &Budget) -> Result<bool, Interrupted> {
    let mut pattern = Pattern::new(f.degree() as usize);
    for field in Primes::default().take(PATTERN_PRIMES) {
        budget.check()?;
        Line::random(field, f.variable_bound(), 0)
            .restrict(f)
            .and_then(|image| pattern.observe(&image));
        if pattern.proves_irreducible() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// By Hilbert's irreducibility theorem, almost every integer line shows the true factors and no more.
fn split_on_a_line(f: &Polynomial, budget: &Budget) -> Result<Vec<Polynomial>, Interrupted> {
    let mut rng = fastrand::Rng::with_seed(1);
    for range in 2i64.. {
        let mut offset = || {
            Polynomial::from(rng.i64(-range..=range)) * Polynomial::variable(0)
                + Polynomial::from(rng.i64(-range..=range))
        };
        let offsets: Vec<_> = (1..f.variable_bound()).map(|_| offset()).collect();
        let shear = |p: &Polynomial, sign: i64| {
            let step = |p: Polynomial, (offset, v)| {
                p.substitute(
                    v,
                    &(Polynomial::variable(v) + Polynomial::from(sign) * offset),
                )
            };
            offsets.iter().zip(1..).fold(p.clone(), step)
        };
        let sheared = shear(f, 1).primitive();
        let on_line = sheared
            .with_zeros(|v| v > 0)
            .to_univariate()
            .unwrap_or_default();
        if on_line.squarefree_part().degree() < f.degree() as usize {
            continue;
        }
        let seeds = irreducible_factors(&on_line.primitive(), budget)?;
        let Some(seed) = seeds
            .iter()
            .min_by_key(|seed| seed.degree())
            .filter(|_| seeds.len() > 1)
        else {
            return Ok(vec![f.clone()]);
        };
        let Some(factor) = lift_factor(&sheared, seed, budget)?.map(|g| shear(&g, -1)) else {
            continue;
        };
        if let Some(cofactor) = f.exact_div(&factor) {
            return Ok([vec![factor], split(&cofactor, budget)?].concat());
        }
    }
    unreachable!("the range grows without end")
}

/// The factor of `f` that restricts to `seed` on the axis of variable 0, if there is one.
fn lift_factor(
    f: &Polynomial,
    seed: &Univariate,
    budget: &Budget,
) -> Result<Option<Polynomial>, Interrupted> {
    let (dimension, degree) = (f.variable_bound(), seed.degree() as u32);
    let layers: BTreeMap<Monomial, Polynomial> = f.split(|v| v > 0);
    let layers = layers
        .into_iter()
        .map(|(m, p)| (m, p.to_univariate().unwrap_or_default()))
        .collect();
    let offsets = (0..=degree).flat_map(|d| Monomial::all_of_degree(dimension - 1, d));
    let offsets: Vec<_> = offsets.map(|m| m.rename(|v| v + 1)).collect();
    let support = offsets
        .iter()
        .flat_map(|m| (0..=degree - m.degree()).map(|e| m.times(&Monomial::power(0, e))));
    let (mut fields, mut images) = (Vec::new(), Vec::new());
    // A factor's coefficients are below 2^(dimension · degree) times the norm of f (Gelfond).
    let bits = 2 * (f.height() + (dimension as u64 + 1) * u64::from(f.degree())) + 128;
    for field in Primes::default().take(bits as usize / 30 + 4) {
        budget.check()?;
        let Some(image) = hensel_image(field, &layers, seed, &offsets) else {
            continue;
        };
        let fits = |(m, g): (&Monomial, &Dense)| g.degree() as u32 + m.degree() <= degree;
        if !offsets.iter().zip(&image).all(fits) {
            return Ok(None);
        }
        let row = |(m, g): (&Monomial, &Dense)| {
            (0..=degree - m.degree())
                .map(|e| g.coefficient(e as usize))
                .collect::<Vec<_>>()
        };
        fields.push(field);
        images.push(offsets.iter().zip(&image).flat_map(row).collect::<Vec<_>>());
        if let Some(lifted) = Remainders::new(&fields).rationals(&images) {
            let terms = support
                .clone()
                .zip(lifted.numerators)
                .map(|(monomial, coefficient)| Term {
                    monomial,
                    coefficient,
                });
            let factor = Polynomial::from_numerators(terms, lifted.denominator);
            if f.exact_div(&factor).is_some() {
                return Ok(Some(factor));
            }
        }
    }
    Ok(None)
}

/// Solves `f = g · h` for the coefficient of each offset monomial in turn, with `g` monic in variable 0.
fn hensel_image(
    field: PrimeField,
    layers: &BTreeMap<Monomial, Univariate>,
    seed: &Univariate,
    offsets: &[Monomial],
) -> Option<Vec<Dense>> {
    let layer = |m: &Monomial| {
        layers
            .get(m)
            .map_or(Dense::new(field, vec![]), |p| p.reduce(field))
    };
    let base = Some(seed.reduce(field).monic()).filter(|g| g.degree() == seed.degree())?;
    let cofactor = layer(&Monomial::one()).quotient(&base);
    let inverse = cofactor.inverse_modulo(&base)?;
    let (mut g, mut h) = (
        vec![base.clone()],
        BTreeMap::from([(Monomial::one(), cofactor.clone())]),
    );
    for m in &offsets[1..] {
        let known = offsets
            .iter()
            .zip(&g)
            .skip(1)
            .filter_map(|(n, g)| Some(g.times(h.get(&m.over(n)?)?)));
        let error = known.fold(layer(m), |error, product| error.minus(&product));
        let correction = error.times(&inverse).remainder(&base);
        h.insert(
            m.clone(),
            error.minus(&correction.times(&cofactor)).quotient(&base),
        );
        g.push(correction);
    }
    Some(g)
}
