//! From a ray at one point to the same ray as a function of the parameters.
//!
//! An extreme ray is the one solution of the equations on its own support. Solved again over the
//! rational functions, its entries are minors, so their signs are conditions that the model has.

use std::collections::BTreeMap;

use blowup_poly::{Interrupted, Polynomial, Rational, Sign};
use num_traits::Zero;

use crate::proof::check::Site;
use crate::proof::search::ansatz::allowance::{Allowance, Stop};
use crate::proof::search::ansatz::cone::Vector;

/// The nonzero entries of a vector of polynomials in the parameters, by column.
pub(crate) type Symbolic = BTreeMap<usize, Polynomial>;

/// The value at the site of a polynomial in the parameters.
pub(crate) fn value_at(site: Site, polynomial: &Polynomial) -> Rational {
    if let Some(constant) = polynomial.as_constant() {
        return constant;
    }
    let value = polynomial.specialize(site.system().dimension(), site.point);
    value.as_constant().unwrap_or_default()
}

/// The values of a row at the site.
pub(crate) fn row_at(site: Site, row: &Symbolic) -> Vector {
    let values = row
        .iter()
        .map(|(&column, entry)| (column, value_at(site, entry)));
    values.filter(|(_, value)| !value.is_zero()).collect()
}

/// A solution of the rows on the site's whole scope, which is a positive multiple of `ray` at the
/// point. `None` if the ray exists only at special parameters.
pub(crate) fn lift(
    site: Site,
    rows: &[&Symbolic],
    ray: &Vector,
    work: &mut Allowance,
) -> Result<Option<Symbolic>, Stop> {
    let on_support = |row: &&Symbolic| -> Symbolic {
        let entries = row.iter().filter(|(column, _)| ray.contains_key(column));
        entries
            .map(|(&column, entry)| (column, entry.clone()))
            .collect()
    };
    let varies = |row: &&Symbolic| {
        row.iter()
            .any(|(j, c)| ray.contains_key(j) && !c.is_constant())
    };
    if !site.is_region() || !rows.iter().any(varies) {
        let constant = |(&column, value): (&usize, &Rational)| (column, value.clone().into());
        return Ok(Some(ray.iter().map(constant).collect()));
    }

    let solved = reduce(rows.iter().map(on_support), work)?;
    let mut independent = ray.keys().filter(|column| !solved.contains_key(column));
    let (Some(&free), None) = (independent.next(), independent.next()) else {
        return Ok(None);
    };

    let budget = work.budget;
    let mut common = Polynomial::one();
    for (pivot, row) in &solved {
        let shared = common.gcd_within(&row[pivot], budget)?;
        let new = quotient(&row[pivot].primitive(), &shared, work)?;
        common = common.multiply_within(&new, budget)?;
    }
    match Sign::of(&(value_at(site, &common) * &ray[&free])) {
        Sign::Zero => return Ok(None),
        Sign::Negative => common = -common,
        Sign::Positive => {}
    }

    let mut lifted = Symbolic::new();
    for (&pivot, row) in &solved {
        if let Some(entry) = row.get(&free) {
            let cofactor = quotient(&common, &row[&pivot], work)?;
            lifted.insert(pivot, -entry.multiply_within(&cofactor, budget)?);
        }
    }
    lifted.insert(free, common);
    Ok(Some(lifted))
}

/// The reduced echelon form: each row by its pivot, with no common factor.
fn reduce(
    rows: impl Iterator<Item = Symbolic>,
    work: &mut Allowance,
) -> Result<BTreeMap<usize, Symbolic>, Stop> {
    let mut solved: BTreeMap<usize, Symbolic> = BTreeMap::new();
    for row in rows {
        let mut row = without_content(row, work)?;
        while let Some(&known) = row.keys().find(|column| solved.contains_key(column)) {
            row = eliminate(&row, &solved[&known], known, work)?;
        }

        let simplicity = |column: &&usize| (row[column].degree(), row[column].term_count());
        let Some(&pivot) = row.keys().rev().min_by_key(simplicity) else {
            continue;
        };
        for other in solved
            .values_mut()
            .filter(|other| other.contains_key(&pivot))
        {
            *other = eliminate(other, &row, pivot, work)?;
        }
        solved.insert(pivot, row);
    }
    Ok(solved)
}

/// `row` with its entry in the pivot's column cancelled.
fn eliminate(
    row: &Symbolic,
    pivot_row: &Symbolic,
    pivot: usize,
    work: &mut Allowance,
) -> Result<Symbolic, Stop> {
    let mut result = Symbolic::new();
    for (source, factor) in [(row, pivot_row[&pivot].clone()), (pivot_row, -&row[&pivot])] {
        for (&column, entry) in source {
            work.spend(entry.term_count() * factor.term_count())?;
            let sum = result.entry(column).or_default();
            *sum = &*sum + entry.multiply_within(&factor, work.budget)?;
        }
    }
    result.retain(|_, entry| !entry.is_zero());
    without_content(result, work)
}

fn without_content(mut row: Symbolic, work: &mut Allowance) -> Result<Symbolic, Stop> {
    let Some(simplest) = row.values().min_by_key(|entry| entry.term_count()) else {
        return Ok(row);
    };

    let mut content = simplest.primitive();
    for entry in row.values() {
        if content.is_constant() {
            break;
        }
        work.spend(entry.term_count() * content.term_count())?;
        content = content.gcd_within(entry, work.budget)?;
    }

    // The numbers are kept small by making the simplest entry primitive.
    let reduced = quotient(simplest, &content, work)?;
    let divisor = quotient(simplest, &reduced.primitive(), work)?;
    for entry in row.values_mut() {
        *entry = quotient(entry, &divisor, work)?;
    }
    Ok(row)
}

fn quotient(
    dividend: &Polynomial,
    divisor: &Polynomial,
    work: &Allowance,
) -> Result<Polynomial, Interrupted> {
    let quotient = dividend.exact_div_within(divisor, work.budget)?;
    Ok(quotient.expect("a divisor that was found as one"))
}
