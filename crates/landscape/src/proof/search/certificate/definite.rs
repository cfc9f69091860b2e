//! Combines exact solutions of a template so that its Gram matrices are positive definite.
//!
//! The weights are found in floating point, in the system's natural units, and are then rounded.

use blowup_poly::{Rational, simplest_near, to_f64};
use nalgebra::DMatrix;
use num_traits::{One, Signed, Zero};

use super::barrier::{Pencil, interior_point};
use crate::proof::search::ansatz::allowance::{Allowance, Stop};
use crate::proof::search::ansatz::cone::{Range, Vector};
use crate::proof::search::ansatz::template::{Part, Role, Template};
use crate::proof::search::units::size_of;

/// The errors allowed in rounding, against the largest weight. Coarse roundings give certificates
/// that people can read.
const ROUNDINGS: [f64; 6] = [0.2, 3e-2, 3e-3, 1e-4, 1e-7, 1e-11];

/// Lists of weights for the directions, from the coarsest rounding to the finest.
pub(super) fn weights(
    template: &Template,
    directions: &[Vector],
    units: &[i32],
    work: &mut Allowance,
) -> Result<Vec<Vec<Rational>>, Stop> {
    let sizes = atom_sizes(template, directions, units);

    // Each direction is scaled so that its largest entry that matters is 1.
    let mut scales = Vec::with_capacity(directions.len());
    for direction in directions {
        let entries = direction
            .iter()
            .map(|(&atom, value)| value.abs() * &sizes[atom]);
        let largest = entries.max().filter(|largest| !largest.is_zero());
        scales.push(largest.map_or_else(Rational::zero, |largest| largest.recip()));
    }

    let entry = |direction: usize, atom: usize| match directions[direction].get(&atom) {
        Some(value) => to_f64(&(value * &sizes[atom] * &scales[direction])),
        None => 0.0,
    };
    let pencils = pencils(template, directions.len(), entry);
    let Some(point) = interior_point(&pencils, work)? else {
        return Ok(Vec::new());
    };

    let largest = point
        .iter()
        .fold(0.0, |largest: f64, u| largest.max(u.abs()));
    let round = |error: f64| -> Vec<Rational> {
        let rounded = |u: &f64| simplest_near(u / largest, error).unwrap_or_default();
        point
            .iter()
            .zip(&scales)
            .map(|(u, scale)| rounded(u) * scale)
            .collect()
    };
    Ok(ROUNDINGS.into_iter().map(round).collect())
}

/// The size of each atom in natural units. A lower term of `V` is free, so its size counts as zero.
/// Those of `D` are rates, and are measured against the mean of those that `V` gives rise to.
fn atom_sizes(template: &Template, directions: &[Vector], units: &[i32]) -> Vec<Rational> {
    let mut sizes = Vec::with_capacity(template.atoms.len());
    for atom in &template.atoms {
        let terms = atom.polynomial.terms();
        let term_sizes = terms.map(|term| term.coefficient.abs() * size_of(&term.monomial, units));
        sizes.push(match atom.role {
            Role::Lower => Rational::zero(),
            Role::Gram { .. } => atom.polynomial.monomials().map(|m| size_of(m, units)).sum(),
            _ => term_sizes.max().unwrap_or_default(),
        });
    }

    let mut count = Rational::zero();
    let mut total_rate = Rational::zero();
    for direction in directions {
        let part = |in_function: bool| {
            let own = direction
                .iter()
                .filter(|e| template.atoms[*e.0].is_in_function() == in_function);
            own.map(|(&atom, value)| value.abs() * &sizes[atom])
                .max()
                .unwrap_or_default()
        };
        let of_function = part(true);
        if !of_function.is_zero() {
            count += Rational::one();
            total_rate += part(false) / of_function;
        }
    }

    if !total_rate.is_zero() {
        let time = count / total_rate;
        for (size, atom) in sizes.iter_mut().zip(&template.atoms) {
            if !atom.is_in_function() {
                *size *= &time;
            }
        }
    }
    sizes
}

/// The Gram matrix of `V`, that of `D` if there is one, and each other coefficient that must be
/// positive and can be.
fn pencils(template: &Template, count: usize, entry: impl Fn(usize, usize) -> f64) -> Vec<Pencil> {
    let zero = |size: usize| Pencil {
        slopes: vec![DMatrix::zeros(size, size); count],
    };
    let mut function = zero(template.function_basis.len());
    let mut dissipation = zero(template.dissipation_basis.len());
    let mut numbers = Vec::new();

    for (index, atom) in template.atoms.iter().enumerate() {
        if let Role::Gram { part, row, column } = atom.role {
            let pencil = match part {
                Part::Function => &mut function,
                Part::Dissipation => &mut dissipation,
            };
            for (direction, slope) in pencil.slopes.iter_mut().enumerate() {
                slope[(row, column)] = entry(direction, index);
                slope[(column, row)] = slope[(row, column)];
            }
        } else if atom.range() == Range::NotNegative {
            let values: Vec<f64> = (0..count)
                .map(|direction| entry(direction, index))
                .collect();
            let largest = values
                .iter()
                .fold(0.0, |largest: f64, x| largest.max(x.abs()));
            if largest > 0.0 {
                let slopes = values
                    .iter()
                    .map(|x| DMatrix::from_element(1, 1, x / largest));
                numbers.push(Pencil {
                    slopes: slopes.collect(),
                });
            }
        }
    }

    let mut pencils = vec![function];
    if !template.dissipation_basis.is_empty() {
        pencils.push(dissipation);
    }
    pencils.extend(numbers);
    pencils
}
