//! From a numerical solution to exact coefficients, which are polynomials in the parameters.
//!
//! The equations are solved exactly for as many unknowns as they fix. The others are rounded.

use std::collections::BTreeMap;

use blowup_poly::{Polynomial, Sign, simplest_near};

use super::template::Template;

/// A numerical coefficient this small is meant to be zero.
const ZERO: f64 = 1e-11;
/// The relative errors allowed in rounding. Coarse roundings give certificates that people can read.
const ROUNDINGS: [f64; 4] = [0.3, 1e-2, 1e-5, 1e-9];

type Row = BTreeMap<usize, Polynomial>;

/// `row` with the entry in the pivot's column cancelled, and common factors removed.
fn eliminate(row: &Row, pivot_row: &Row, pivot: usize) -> Row {
    let mut result: Row = row
        .iter()
        .map(|(&j, c)| (j, c * &pivot_row[&pivot]))
        .collect();
    for (&j, c) in pivot_row {
        let entry = result.entry(j).or_default();
        *entry = &*entry - c * &row[&pivot];
    }
    result.retain(|_, c| !c.is_zero());
    let common = result
        .values()
        .fold(Polynomial::zero(), |gcd, c| gcd.gcd(c));
    let unit = result
        .values()
        .next()
        .and_then(|c| c.exact_div(&c.primitive()))
        .unwrap_or_default();
    result
        .iter()
        .filter_map(|(&j, c)| Some((j, c.exact_div(&(&common * &unit))?)))
        .collect()
}

/// Exact solutions near `values`, from the coarsest rounding to the finest. The template's coefficients pass through
/// `fix`, and `sign` gives their signs after that.
pub(super) fn solutions<'a>(
    template: &Template,
    values: &'a [f64],
    fix: impl Fn(&Polynomial) -> Polynomial,
    sign: impl Fn(&Polynomial) -> Sign,
) -> impl Iterator<Item = Vec<Polynomial>> + 'a {
    let live = |row: &Row| {
        row.iter()
            .filter(|entry| values[*entry.0].abs() > ZERO)
            .map(|(&j, c)| (j, fix(c)))
            .collect::<Row>()
    };
    let mut solved: BTreeMap<usize, Row> = BTreeMap::new();
    for mut row in template.rows.iter().map(live) {
        while let Some(&known) = row.keys().find(|j| solved.contains_key(j)) {
            row = eliminate(&row, &solved[&known], known);
        }
        let preference = |j: &&usize| {
            (
                sign(&row[j]) == Sign::Zero,
                &template.atoms[**j].role,
                row[j].degree(),
            )
        };
        let Some(&pivot) = row.keys().min_by_key(preference) else {
            continue;
        };
        solved
            .values_mut()
            .filter(|other| other.contains_key(&pivot))
            .for_each(|other| *other = eliminate(other, &row, pivot));
        solved.insert(pivot, row);
    }
    let lcm = |l: Polynomial, (pivot, row): (&usize, &Row)| {
        row[pivot]
            .primitive()
            .exact_div(&l.gcd(&row[pivot]))
            .unwrap_or_default()
            * l
    };
    let denominator = solved
        .iter()
        .filter(|(pivot, row)| !row[pivot].is_constant())
        .fold(Polynomial::one(), lcm);
    let denominator = Polynomial::from(sign(&denominator).unit()) * denominator;
    let solution = move |error: f64| {
        let round = |(j, &v): (usize, &f64)| match v.abs() > ZERO && !solved.contains_key(&j) {
            true => {
                simplest_near(v, error * v.abs()).map(|free| Polynomial::from(free) * &denominator)
            }
            false => Some(Polynomial::zero()),
        };
        let mut coefficients: Vec<Polynomial> = values
            .iter()
            .enumerate()
            .map(round)
            .collect::<Option<_>>()?;
        for (&j, row) in &solved {
            let others = row
                .iter()
                .filter(|entry| *entry.0 != j)
                .map(|(&k, c)| c * &coefficients[k]);
            coefficients[j] = (-others.sum::<Polynomial>()).exact_div(&row[&j])?;
        }
        Some(coefficients)
    };
    ROUNDINGS.into_iter().filter_map(solution)
}
