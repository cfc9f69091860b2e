//! Continuous functions on the sphere that are polynomials of one degree on each orthant.
//!
//! A function with the reflections of the field as its symmetries is as good as any, so the
//! Bernstein polynomials that those exchange share one coefficient.

use std::collections::HashMap;

use blowup_poly::{Integer, Monomial, Polynomial, Sign};

use super::flow::Spot;
use crate::proof::check::sphere::Field;

/// The reflections of some states that keep a field and its domain.
pub(super) struct Reflections(Vec<Vec<Sign>>);

impl Reflections {
    pub(super) fn of(field: &Field) -> Self {
        let sign_of = |monomial: &Monomial, flips: &[Sign]| {
            let odd = (0..flips.len()).filter(|&i| monomial.exponent(i) % 2 == 1);
            odd.fold(Sign::Positive, |sign, i| sign * flips[i])
        };
        let is_symmetry = |flips: &Vec<Sign>| {
            let mut components = field.components.iter().zip(flips);
            components.all(|(f, &own)| f.monomials().all(|m| sign_of(m, flips) == own))
                && field.constraints.iter().all(|h| {
                    let mut signs = h.monomials().map(|m| sign_of(m, flips));
                    signs.next().is_none_or(|first| signs.all(|s| s == first))
                })
        };

        let orthants = field.orthants();
        let flips = orthants.iter().map(|to| reflected(to, &orthants[0]));
        Self(flips.filter(is_symmetry).collect())
    }

    /// The images of a spot, with itself among them.
    pub(super) fn images<'s>(&'s self, spot: &'s Spot) -> impl Iterator<Item = Spot> + 's {
        self.0.iter().map(|flips| Spot {
            orthant: reflected(&spot.orthant, flips),
            ..spot.clone()
        })
    }

    /// One orthant of each class.
    pub(super) fn representatives(&self, field: &Field) -> Vec<Vec<Sign>> {
        let mut kept: Vec<Vec<Sign>> = Vec::new();
        for orthant in field.orthants() {
            let mut images = self.0.iter().map(|flips| reflected(&orthant, flips));
            if !images.any(|image| kept.contains(&image)) {
                kept.push(orthant);
            }
        }
        kept
    }
}

fn reflected(orthant: &[Sign], flips: &[Sign]) -> Vec<Sign> {
    orthant.iter().zip(flips).map(|(&a, &b)| a * b).collect()
}

/// The number of monomials of a degree in so many variables.
pub(super) fn monomial_count(variables: usize, degree: u32) -> f64 {
    let factors = (1..variables).map(|i| (f64::from(degree) + i as f64) / i as f64);
    factors.product()
}

fn multinomial(monomial: &Monomial) -> u64 {
    let (mut count, mut product) = (0, 1);
    for power in monomial.powers() {
        for step in 1..=u64::from(power.exponent()) {
            count += 1;
            product = product * count / step;
        }
    }
    product
}

pub(super) struct Basis {
    monomials: Vec<Monomial>,
    multinomials: Vec<u64>,
    /// For each orthant, the unknown of each monomial.
    unknowns: HashMap<Vec<Sign>, Vec<usize>>,
    /// For each unknown, its polynomial in the positive and the negative parts of the states.
    functions: Vec<Vec<Monomial>>,
}

impl Basis {
    /// `None` if it has more functions than the limit.
    pub(super) fn new(
        field: &Field,
        reflections: &Reflections,
        degree: u32,
        limit: usize,
    ) -> Option<Self> {
        let states = field.dimension();
        if monomial_count(states, degree) > limit as f64 {
            return None;
        }
        let monomials = Monomial::all_of_degree(states, degree);
        let in_parts = |monomial: &Monomial, orthant: &[Sign]| {
            monomial.rename(|v| v + states * usize::from(orthant[v] == Sign::Negative))
        };

        let mut known: HashMap<Monomial, usize> = HashMap::new();
        let mut functions: Vec<Vec<Monomial>> = Vec::new();
        let mut unknowns = HashMap::new();
        for orthant in field.orthants() {
            let mut own = Vec::with_capacity(monomials.len());
            for monomial in &monomials {
                let part = in_parts(monomial, &orthant);
                if !known.contains_key(&part) {
                    let mut images = Vec::new();
                    for flips in &reflections.0 {
                        let image = in_parts(monomial, &reflected(&orthant, flips));
                        if known.insert(image.clone(), functions.len()).is_none() {
                            images.push(image);
                        }
                    }
                    functions.push(images);
                }
                own.push(known[&part]);
            }

            if functions.len() > limit {
                return None;
            }
            unknowns.insert(orthant, own);
        }

        Some(Self {
            multinomials: monomials.iter().map(multinomial).collect(),
            monomials,
            unknowns,
            functions,
        })
    }

    pub(super) fn len(&self) -> usize {
        self.functions.len()
    }

    /// How many of the functions are not zero on one orthant.
    pub(super) fn len_on_an_orthant(&self) -> usize {
        self.monomials.len()
    }

    /// For each function `b`, the value of `factor·b + ∇b·velocity` at a spot.
    pub(super) fn row(&self, spot: &Spot, factor: f64, velocity: &[f64]) -> Vec<f64> {
        let mut row = vec![0.0; self.len()];
        let unknowns = &self.unknowns[&spot.orthant];

        for (place, monomial) in self.monomials.iter().enumerate() {
            let (mut value, mut slope) = (self.multinomials[place] as f64, 0.0);
            for power in monomial.powers() {
                let (u, exponent) = (spot.sizes[power.variable()], power.exponent());
                let lower = (1..exponent).fold(1.0, |product, _| product * u);
                let own_slope = f64::from(exponent) * velocity[power.variable()];
                slope = lower * (slope * u + value * own_slope);
                value *= lower * u;
            }
            row[unknowns[place]] += factor * value + slope;
        }
        row
    }

    /// The function with these coefficients.
    pub(super) fn function(&self, coefficients: &[i64]) -> Polynomial {
        let mut terms = Vec::new();
        for (images, &coefficient) in self.functions.iter().zip(coefficients) {
            for image in images {
                let numerator = Integer::from(coefficient) * multinomial(image);
                terms.push(Polynomial::from(image.clone()).scale(&numerator.into()));
            }
        }
        terms.into_iter().sum()
    }
}

/// At most about so many points of a simplex. They crowd towards its faces, as the swings of a
/// polynomial do.
pub(super) fn lattice(states: usize, count: usize) -> Vec<Vec<f64>> {
    let mut resolution = 1;
    while states > 1 && monomial_count(states, resolution + 1) <= count as f64 {
        resolution += 1;
    }

    let point = |monomial: &Monomial| {
        let steps = (0..states).map(|i| f64::from(monomial.exponent(i)));
        let sizes: Vec<f64> = steps.map(|step| step * step.sqrt()).collect();
        let total: f64 = sizes.iter().sum();
        sizes.iter().map(|size| size / total).collect()
    };
    let monomials = Monomial::all_of_degree(states, resolution);
    monomials.iter().map(point).collect()
}
