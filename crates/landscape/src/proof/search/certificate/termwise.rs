//! Certificates with constant coefficients that hold term by term in the parameters.
//!
//! A reaction network's conservation law is one. Its only conditions are the signs of the
//! parameters, however many there are.

use std::collections::BTreeMap;

use blowup_poly::{Monomial, Polynomial, Rational, Sign};

use crate::proof::check::Site;
use crate::proof::search::ansatz::allowance::{Allowance, Stop};
use crate::proof::search::ansatz::cone::{Cone, Range, Vector};
use crate::proof::search::ansatz::lift::{Symbolic, value_at};
use crate::proof::search::ansatz::template::{Role, Template};

/// An unknown of the split equations: a multiple of an atom's coefficient.
struct Column {
    atom: usize,
    /// 1, or for a dissipative term a product of parameters, signed to be positive.
    factor: Polynomial,
}

/// Solutions that together are positive at each of the `needed` atoms.
pub(super) fn solutions(
    site: Site,
    template: &Template,
    rows: &[&Symbolic],
    needed: &[usize],
    work: &mut Allowance,
) -> Result<Option<Vec<Symbolic>>, Stop> {
    let constant = |atom| Column {
        atom,
        factor: Polynomial::one(),
    };
    let mut columns: Vec<Column> = (0..template.atoms.len()).map(constant).collect();
    let mut ranges = template.ranges();

    let mut equations = Vec::new();
    for row in rows {
        let is_slack = |atom: usize| matches!(template.atoms[atom].role, Role::Dissipative(_));
        let slack = row.iter().find(|entry| is_slack(*entry.0));

        let mut split: BTreeMap<Monomial, Vector> = BTreeMap::new();
        for (&atom, entry) in row.iter() {
            for term in entry.terms() {
                split
                    .entry(term.monomial)
                    .or_default()
                    .insert(atom, term.coefficient);
            }
        }

        for (product, mut equation) in split {
            let product = Polynomial::from(product);
            let sign = Sign::of(&value_at(site, &product));
            if let Some((&atom, entry)) = slack
                && !product.is_constant()
                && sign != Sign::Zero
            {
                let unit = Rational::from_integer(sign.unit().into());
                equation.insert(columns.len(), value_at(site, entry) * &unit);
                ranges.push(Range::NotNegative);
                columns.push(Column {
                    atom,
                    factor: product.scale(&unit),
                });
            }
            equations.push(equation);
        }
    }

    let mut cone = Cone::new(&equations, &ranges, work)?;
    let mut rays: Vec<Vector> = Vec::new();
    for &atom in needed {
        let own: Vec<usize> = (0..columns.len())
            .filter(|&j| columns[j].atom == atom)
            .collect();
        if rays
            .iter()
            .any(|ray| own.iter().any(|column| ray.contains_key(column)))
        {
            continue;
        }
        match first_ray(&mut cone, &own, work)? {
            Some(ray) => rays.push(ray),
            None => return Ok(None),
        }
    }

    let gather = |ray: &Vector| {
        let mut solution = Symbolic::new();
        for (&column, value) in ray {
            let sum = solution.entry(columns[column].atom).or_default();
            *sum = &*sum + columns[column].factor.scale(value);
        }
        solution
    };
    Ok(Some(rays.iter().map(gather).collect()))
}

fn first_ray(
    cone: &mut Cone,
    targets: &[usize],
    work: &mut Allowance,
) -> Result<Option<Vector>, Stop> {
    for &target in targets {
        if let Some(ray) = cone.ray_through(target, work)? {
            return Ok(Some(ray));
        }
    }
    Ok(None)
}
