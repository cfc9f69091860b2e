//! Whether an equilibrium in the closed domain can be approached from inside.
//!
//! These are the rules under "Faces" in the manual's page on theorems.

use blowup_poly::{Interrupted, Matrix, Polynomial, Sign};

use super::coupled::Coupled;
use super::feed::{Apart, Coordinate, Face};
use super::oracle::Oracle;
use super::regularity::nonzero_minor;

/// Coupled blocks up to this size are tested for stability by their minors.
const MAX_BLOCK: usize = 6;

/// Whether solutions in the domain converge to an equilibrium.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Entry {
    /// If `c > 0`, some do.
    Reached,
    /// None does.
    NotReached,
    /// No rule applies.
    Unknown,
}

/// Decides an equilibrium on this face.
pub(super) fn entry(face: &Face, oracle: &mut Oracle) -> Result<Entry, Interrupted> {
    // The largest invariant subspace inside the closed faces may simply be followed.
    let is_closed = |&state: &usize| face.chart.domain()[state].is_some_and(|d| !d.is_strict());
    let closed = face.small.iter().copied().filter(is_closed).collect();
    let pinned = oracle.site.system().staying_at_zero(closed);

    let on_subspace = face.coordinates(&pinned, oracle)?;
    let is_reached =
        is_entered(&on_subspace, oracle)? || is_entered_along_a_ray(&on_subspace, oracle)?;
    if is_reached && is_regular(face, oracle)? {
        return Ok(Entry::Reached);
    }

    let all = if pinned.is_empty() {
        on_subspace
    } else {
        face.coordinates(&[], oracle)?
    };
    if is_repelled(face, &all, oracle)? {
        return Ok(Entry::NotReached);
    }
    Ok(Entry::Unknown)
}

/// Whether an open set of starts near a sink on this face stays in the domain.
pub(super) fn is_entered_openly(face: &Face, oracle: &mut Oracle) -> Result<bool, Interrupted> {
    let all = face.coordinates(&[], oracle)?;
    is_entered(&all, oracle)
}

/// Whether the variety is smooth at the equilibrium, and the face is not tangent to it.
pub(super) fn is_regular(face: &Face, oracle: &mut Oracle) -> Result<bool, Interrupted> {
    let Some(minor) = nonzero_minor(face.chart, &face.small, oracle)? else {
        return Ok(false);
    };

    // The main chart's boundaries keep the variety smooth, but say nothing of tangent faces.
    let is_settled = face.apart != Apart::None && face.small.is_empty();
    if !is_settled {
        oracle.watch(&minor);
    }
    Ok(true)
}

fn is_entered(all: &[Coordinate], oracle: &mut Oracle) -> Result<bool, Interrupted> {
    if all.iter().all(Coordinate::is_fed_inwards) {
        let signs = minor_signs(all, oracle)?;
        return Ok(signs.iter().all(|&sign| sign == Some(Sign::Positive)));
    }

    let [only] = all else {
        return Ok(false);
    };
    if only.feed != Some(Sign::Negative) {
        return Ok(false);
    }
    let decay = Polynomial::from(only.terms[0].deficit) * oracle.site.problem.rate();
    Ok(oracle.sign(&(&only.eigenvalue + decay))? == Some(Sign::Positive))
}

fn is_entered_along_a_ray(all: &[Coordinate], oracle: &mut Oracle) -> Result<bool, Interrupted> {
    match Coupled::new(all) {
        Some(coupled) if !all.iter().all(Coordinate::is_fed_inwards) => coupled.is_entered(oracle),
        _ => Ok(false),
    }
}

fn is_repelled(face: &Face, all: &[Coordinate], oracle: &mut Oracle) -> Result<bool, Interrupted> {
    let positive = positive_states(face, all);
    let is_steady = |c: &&Coordinate| c.is_fed_inwards() && positive.contains(&c.state);
    let steady: Vec<&Coordinate> = all.iter().filter(is_steady).collect();

    if steady.iter().any(|c| c.growth == Some(Sign::Positive)) {
        return Ok(true);
    }
    if steady.len() == all.len() {
        return Ok(minor_signs(all, oracle)?.contains(&Some(Sign::Negative)));
    }
    if is_drained(all, &steady, oracle)? {
        return Ok(true);
    }
    match Coupled::new(all) {
        Some(coupled) if !positive.is_empty() => coupled.is_repelled(oracle),
        _ => Ok(false),
    }
}

/// The coordinates that are positive along a solution in the domain, because the domain says so or
/// because positive quantities feed them.
fn positive_states(face: &Face, all: &[Coordinate]) -> Vec<usize> {
    let is_open = |&state: &usize| face.chart.domain()[state].is_some_and(|d| d.is_strict());
    let mut positive: Vec<usize> = face.small.iter().copied().filter(is_open).collect();

    loop {
        let is_newly_fed = |c: &&Coordinate| {
            !positive.contains(&c.state)
                && c.feed.is_some()
                && c.terms.iter().any(|term| term.is_made_of(&positive))
        };
        match all.iter().find(is_newly_fed) {
            Some(next) => positive.push(next.state),
            None => return positive,
        }
    }
}

/// Whether some negative feed decays so slowly that it drives its coordinate below zero.
fn is_drained(
    all: &[Coordinate],
    steady: &[&Coordinate],
    oracle: &mut Oracle,
) -> Result<bool, Interrupted> {
    let steady_states: Vec<usize> = steady.iter().map(|c| c.state).collect();

    for drained in all.iter().filter(|c| c.feed == Some(Sign::Negative)) {
        for term in &drained.terms {
            if !term.is_made_of(&steady_states) {
                continue;
            }

            let mut exponent = Polynomial::from(-term.deficit) * oracle.site.problem.rate();
            for factor in steady {
                let power = i64::from(term.monomial.exponent(factor.state));
                exponent += Polynomial::from(power) * &factor.eigenvalue;
            }

            if oracle.sign(&(exponent - &drained.eigenvalue))? == Some(Sign::Positive) {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// The signs of the leading minors of `−A`, for the linear part `A` of coordinates that are fed
/// inwards. All are positive just when `A` is stable, and a negative one shows a positive eigenvalue.
fn minor_signs(all: &[Coordinate], oracle: &mut Oracle) -> Result<Vec<Option<Sign>>, Interrupted> {
    // Peeling off coordinates that no remaining one feeds leaves the cycles.
    let mut block: Vec<&Coordinate> = all.iter().collect();
    let mut signs = Vec::new();
    loop {
        oracle.site.budget.check()?;
        let is_unfed =
            |fed: &&Coordinate| block.iter().all(|other| fed.coupling_to(other).is_none());
        let Some(place) = block.iter().position(is_unfed) else {
            break;
        };
        signs.push(block.remove(place).growth.map(|sign| -sign));
    }
    if block.len() > MAX_BLOCK {
        return Ok(vec![None]);
    }

    let negated = Matrix::from_fn(block.len(), |row, column| {
        if row == column {
            return -&block[row].eigenvalue;
        }
        -block[row].coupling_to(block[column]).unwrap_or_default()
    });
    for size in 1..=block.len() {
        let minor = negated.leading_minor_within(size, oracle.site.budget)?;
        signs.push(oracle.sign(&minor)?);
    }
    Ok(signs)
}
