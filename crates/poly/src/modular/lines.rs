//! Recovers a polynomial over Q, up to a constant, from its restrictions to lines modulo primes.
//!
//! On parallel lines `a + t·v` the leading coefficient in `t` is the same, so monic restrictions are
//! consistently scaled. Their coefficients are interpolated in `a` on a simplex of nodes, and lifted.
//! Gcds, factors and discriminants are all found this way, each as a univariate problem.

use std::collections::HashMap;

use num_traits::One;
use rayon::prelude::*;

use super::{Dense, PrimeField, Primes, Remainders, WITNESS_PRIMES};
use crate::{Budget, Integer, Interrupted, Monomial, Polynomial};

/// The line `base + t · direction` over a prime field.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Line {
    field: PrimeField,
    base: Vec<u32>,
    direction: Vec<u32>,
}

impl Line {
    /// A pseudo-random line.
    pub fn random(field: PrimeField, dimension: usize, seed: u64) -> Self {
        let mut base = field.random(seed, 2 * dimension);
        Self {
            field,
            direction: base.split_off(dimension),
            base,
        }
    }

    /// The field of the coordinates.
    pub fn field(&self) -> PrimeField {
        self.field
    }

    /// The restriction of a polynomial, unless the prime divides its denominator.
    pub fn restrict(&self, polynomial: &Polynomial) -> Option<Dense> {
        let field = self.field;
        let scale =
            Some(field.inverse(field.residue(&polynomial.denominator))).filter(|&s| s != 0)?;
        if polynomial.degree() <= 1 {
            let mut sum = [0; 2];
            for (monomial, numerator) in &polynomial.terms {
                let on_line = monomial.powers().first().map_or([1, 0], |p| {
                    [self.base[p.variable()], self.direction[p.variable()]]
                });
                field.add_multiple(
                    &mut sum,
                    field.mul(scale, field.residue(numerator)),
                    &on_line,
                );
            }
            return Some(Dense::new(field, sum.to_vec()));
        }
        let numerators: Vec<u32> = polynomial.numerators().map(|n| field.residue(n)).collect();
        let mut powers = vec![vec![1; polynomial.degree() as usize + 1]; self.base.len()];
        let mut value = |t: u32| {
            for (v, table) in powers.iter_mut().enumerate() {
                let x = field.add(self.base[v], field.mul(t, self.direction[v]));
                (1..table.len()).for_each(|e| table[e] = field.mul(table[e - 1], x));
            }
            let term = |(m, &c): (&Monomial, &u32)| {
                m.powers().iter().fold(c, |c, p| {
                    field.mul(c, powers[p.variable()][p.exponent() as usize])
                })
            };
            field.mul(
                scale,
                field.reduce(
                    polynomial
                        .monomials()
                        .zip(&numerators)
                        .map(term)
                        .map(u64::from)
                        .sum(),
                ),
            )
        };
        Some(Dense::interpolate(
            field,
            0,
            &(0..=polynomial.degree())
                .map(&mut value)
                .collect::<Vec<_>>(),
        ))
    }

    /// Like [`restrict`](Self::restrict), but only if the degree is kept.
    pub fn restrict_fully(&self, polynomial: &Polynomial) -> Option<Dense> {
        self.restrict(polynomial)
            .filter(|image| !image.is_zero() && image.degree() == polynomial.degree() as usize)
    }
}

type Image = Result<Option<Dense>, Interrupted>;

/// The primitive polynomial in `dimension` variables whose restrictions are, up to constants, those
/// that `restriction` returns. It returns `None` for a line or a prime that it finds unlucky.
///
/// The result is confirmed on random lines modulo [`WITNESS_PRIMES`] fresh primes.
pub fn interpolate_from_lines(
    dimension: usize,
    budget: &Budget,
    restriction: &(dyn Fn(&Line) -> Image + Sync),
) -> Result<Polynomial, Interrupted> {
    interpolate(
        dimension,
        WITNESS_PRIMES,
        &mut Primes::default(),
        budget,
        restriction,
    )
}

/// The same, with so many confirming primes.
fn interpolate(
    dimension: usize,
    confirmations: usize,
    primes: &mut Primes,
    budget: &Budget,
    restriction: &(dyn Fn(&Line) -> Image + Sync),
) -> Result<Polynomial, Interrupted> {
    loop {
        budget.check()?;
        let probe = Line::random(primes.draw(), dimension, 0);
        let Some(image) = restriction(&probe)? else {
            continue;
        };
        budget.admit_degree(image.degree())?;
        let candidate = if image.degree() == 0 {
            Polynomial::from(i64::from(!image.is_zero()))
        } else if dimension > 1 && scales_like_a_form(&probe, &image, restriction)? {
            homogeneous(
                dimension,
                image.degree() as u32,
                primes,
                budget,
                restriction,
            )?
        } else {
            let Some(lifted) = Simplex::new(dimension, image.degree(), budget)?.lift(
                primes,
                budget,
                restriction,
            )?
            else {
                continue;
            };
            lifted
        };
        let witnesses: Vec<_> = primes
            .by_ref()
            .take(confirmations)
            .map(|f| Line::random(f, dimension, 1))
            .collect();
        let agrees = |line: &Line| {
            Ok(restriction(line)?.is_some_and(|image| matches(line, &candidate, &image)))
        };
        if witnesses
            .par_iter()
            .map(agrees)
            .collect::<Result<Vec<bool>, _>>()?
            .into_iter()
            .all(|ok| ok)
        {
            return Ok(candidate.primitive());
        }
    }
}

fn matches(line: &Line, candidate: &Polynomial, image: &Dense) -> bool {
    line.restrict(candidate)
        .is_some_and(|own| own.monic() == image.monic())
}

/// For a homogeneous polynomial, doubling every point of a line leaves the roots on it alone.
fn scales_like_a_form(
    line: &Line,
    image: &Dense,
    restriction: &dyn Fn(&Line) -> Image,
) -> Result<bool, Interrupted> {
    let double = |xs: &[u32]| xs.iter().map(|&x| line.field.add(x, x)).collect();
    let doubled = Line {
        field: line.field,
        base: double(&line.base),
        direction: double(&line.direction),
    };
    Ok(restriction(&doubled)?.is_some_and(|other| other.monic() == image.monic()))
}

/// A form is found on the affine hyperplane `x_last = 1`, with one variable fewer.
fn homogeneous(
    dimension: usize,
    degree: u32,
    primes: &mut Primes,
    budget: &Budget,
    restriction: &(dyn Fn(&Line) -> Image + Sync),
) -> Result<Polynomial, Interrupted> {
    // A line inside the hyperplane could lose degree, so a general line is used and projected onto it.
    let on_hyperplane = |line: &Line| {
        let field = line.field;
        let beta = field.random(2, 1)[0];
        let direction = line
            .base
            .iter()
            .zip(&line.direction)
            .map(|(&a, &v)| field.add(v, field.mul(beta, a)));
        let general = Line {
            field,
            base: line.base.iter().copied().chain([1]).collect(),
            direction: direction.chain([beta]).collect(),
        };
        // The general line's t is the hyperplane's s = t / (1 + βt), so t = s / (1 − βs).
        let pull_back = |image: Dense| {
            let unit = Dense::new(field, vec![1, field.neg(beta)]);
            image.coefficients().iter().enumerate().fold(
                Dense::new(field, vec![]),
                |sum, (power, &c)| {
                    let monomial =
                        Dense::new(field, (0..=power).map(|i| u32::from(i == power)).collect());
                    sum.times(&unit).plus_multiple(c, &monomial)
                },
            )
        };
        Ok(restriction(&general)?.map(pull_back))
    };
    // The caller confirms the form, at later primes.
    let affine = interpolate(dimension - 1, 0, primes, budget, &on_hyperplane)?;
    let pad = |m: &Monomial| {
        Some(m.times(&Monomial::power(
            dimension - 1,
            degree.checked_sub(m.degree())?,
        )))
    };
    Ok(affine.map_monomials(pad))
}

/// The monomials of degree at most `degree`. Variable 0 stands for `t`, and the others index nodes.
struct Simplex {
    dimension: usize,
    degree: usize,
    monomials: Vec<Monomial>,
    positions: HashMap<Monomial, usize>,
}

impl Simplex {
    fn new(dimension: usize, degree: usize, budget: &Budget) -> Result<Self, Interrupted> {
        let count = (1..=dimension).fold(1.0, |count, i| count * (degree + i) as f64 / i as f64);
        budget.reserve((count * 200.0) as usize)?;
        let monomials: Vec<_> = (0..=degree as u32)
            .rev()
            .flat_map(|d| Monomial::all_of_degree(dimension, d))
            .collect();
        Ok(Self {
            dimension,
            degree,
            positions: monomials.iter().cloned().zip(0..).collect(),
            monomials,
        })
    }

    /// Lifts images until the coefficients reconstruct, or returns `None` if the degree was wrong.
    fn lift(
        &self,
        primes: &mut Primes,
        budget: &Budget,
        restriction: &(dyn Fn(&Line) -> Image + Sync),
    ) -> Result<Option<Polynomial>, Interrupted> {
        let (mut fields, mut images) = (Vec::new(), Vec::<Vec<u32>>::new());
        let lead = |image: &[u32]| image.iter().position(|&c| c != 0);
        loop {
            budget.reserve(8 * self.monomials.len() * fields.len())?;
            let batch: Vec<_> = primes.take((fields.len() / 8).max(1) * 2).collect();
            let found = batch
                .par_iter()
                .map(|&f| self.image(f, restriction))
                .collect::<Result<Vec<_>, _>>()?;
            if found.iter().all(Option::is_none) {
                return Ok(None);
            }
            for (field, image) in batch
                .into_iter()
                .zip(found)
                .filter_map(|(f, image)| Some((f, image?)))
            {
                // A prime that divides the leading coefficient is unlucky, and shows a later lead.
                match images.first().map(|first| lead(&image).cmp(&lead(first))) {
                    Some(std::cmp::Ordering::Greater) => continue,
                    Some(std::cmp::Ordering::Less) => (fields, images) = (Vec::new(), Vec::new()),
                    _ => {}
                }
                let scale = field.inverse(image[lead(&image).unwrap_or(0)]);
                images.push(image.iter().map(|&c| field.mul(c, scale)).collect());
                fields.push(field);
            }
            if let Some(lifted) = Remainders::new(&fields).rationals(&images) {
                return Ok(Some(self.polynomial(lifted.numerators)));
            }
        }
    }

    fn polynomial(&self, coefficients: impl IntoIterator<Item = Integer>) -> Polynomial {
        Polynomial::collect(
            self.monomials.iter().cloned().zip(coefficients).collect(),
            Integer::one(),
        )
    }

    /// The positions of `start`, `step(start)`, … while they stay in the simplex.
    fn chain(&self, start: &Monomial, step: impl Fn(&Monomial) -> Option<Monomial>) -> Vec<usize> {
        std::iter::successors(Some(start.clone()), step)
            .map_while(|m| self.positions.get(&m).copied())
            .collect()
    }

    /// Applies `transform` to the table along every chain that starts with no `axis` in it.
    fn along(
        &self,
        table: &mut [u32],
        axis: usize,
        step: impl Fn(&Monomial) -> Option<Monomial>,
        transform: impl Fn(&mut [u32]),
    ) {
        for start in self.monomials.iter().filter(|m| m.exponent(axis) == 0) {
            let chain = self.chain(start, &step);
            let mut values: Vec<u32> = chain.iter().map(|&i| table[i]).collect();
            transform(&mut values);
            chain
                .into_iter()
                .zip(values)
                .for_each(|(i, value)| table[i] = value);
        }
    }

    /// The coefficients modulo one prime, up to a constant, unless something was unlucky.
    fn image(
        &self,
        field: PrimeField,
        restriction: &(dyn Fn(&Line) -> Image + Sync),
    ) -> Result<Option<Vec<u32>>, Interrupted> {
        let mut first = Line::random(field, self.dimension, 3);
        (first.base[0], first.direction[0]) = (0, 1);
        let nodes: Vec<_> = self
            .monomials
            .iter()
            .filter(|m| m.exponent(0) == 0)
            .collect();
        let line = |node: &Monomial| Line {
            base: first
                .base
                .iter()
                .enumerate()
                .map(|(i, &a)| field.add(a, node.exponent(i)))
                .collect(),
            ..first.clone()
        };
        let images = nodes
            .par_iter()
            .map(|node| restriction(&line(node)))
            .collect::<Result<Vec<_>, _>>()?;
        let times = |axis| move |m: &Monomial| Some(m.times(&Monomial::power(axis, 1)));
        let mut table = vec![0; self.monomials.len()];
        for (node, image) in nodes.into_iter().zip(images) {
            let Some(image) = image.filter(|image| image.degree() == self.degree) else {
                return Ok(None);
            };
            self.chain(node, times(0))
                .into_iter()
                .zip(image.monic().coefficients())
                .for_each(|(i, &c)| table[i] = c);
        }
        let inverses = field.inverses(self.degree + 1);
        let divided_differences = |v: &mut [u32]| {
            for k in 1..v.len() {
                (k..v.len())
                    .rev()
                    .for_each(|i| v[i] = field.mul(field.sub(v[i], v[i - 1]), inverses[k]));
            }
        };
        // Expands Σ v[k] ∏_{j<k} (x − node(j)) in powers of x.
        let expand = |v: &mut [u32], node: &dyn Fn(usize) -> u32| {
            for k in (0..v.len()).rev() {
                (k + 1..v.len())
                    .for_each(|i| v[i - 1] = field.sub(v[i - 1], field.mul(node(k), v[i])));
            }
        };
        let axes = 1..self.dimension;
        axes.clone()
            .for_each(|a| self.along(&mut table, a, times(a), divided_differences));
        for a in axes.clone() {
            self.along(&mut table, a, times(a), |v| {
                expand(v, &|k| field.add(first.base[a], k as u32))
            });
        }
        for a in axes {
            // The base's coordinate is x_a − v_a·x_0.
            let trade = |m: &Monomial| times(a)(&m.over(&Monomial::power(0, 1))?);
            self.along(&mut table, a, trade, |v| expand(v, &|_| first.direction[a]));
        }
        if self.dimension == 1 {
            return Ok(Some(table));
        }
        // One wrong line would spoil every later lift, so each image is tried on a fresh line.
        let (check, own) = (
            Line::random(field, self.dimension, 4),
            self.polynomial(table.iter().map(|&c| c.into())),
        );
        Ok(restriction(&check)?
            .is_some_and(|image| matches(&check, &own, &image))
            .then_some(table))
    }
}
