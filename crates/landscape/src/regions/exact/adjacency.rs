//! Which cells on the two sides of a critical vertical line are joined across it.
//!
//! They are joined just when a horizontal segment between them meets no curve. Only the curves that make the line
//! critical need be looked at: the branches of the others pass through, and carry their neighbouring cells along.

use std::collections::HashMap;

use blowup_poly::{Interrupted, Rational, RealRoot, Sign, Univariate};

use super::fibre::Fibre;
use super::projection::Cause;
use crate::regions::curve::Curve;

/// For each branch of the left stack whose curve `persists`, its place in the right stack.
fn continuations(
    left: &[usize],
    right: &[usize],
    curves: usize,
    persists: impl Fn(usize) -> bool,
) -> Vec<Option<usize>> {
    let mut places = vec![Vec::new(); curves];
    right
        .iter()
        .enumerate()
        .rev()
        .for_each(|(place, &curve)| places[curve].push(place));
    left.iter()
        .map(|&curve| places[curve].pop().filter(|_| persists(curve)))
        .collect()
}

/// If every intersection is a crossing that swaps two branches, the orders alone show the joins.
fn by_swaps(
    left: &[usize],
    right: &[usize],
    curves: usize,
    causes: &[Cause],
) -> Option<Vec<[usize; 2]>> {
    let mut expected = HashMap::new();
    for cause in causes {
        match *cause {
            Cause::Singular(_) => return None,
            Cause::Crossing(pair, order) => drop(expected.insert(pair, order)),
            Cause::Vertical(_) => {}
        }
    }
    let places: Vec<usize> = continuations(left, right, curves, |_| true)
        .into_iter()
        .collect::<Option<_>>()?;
    let (mut joins, mut block, mut reach) = (vec![[0, 0]], 0, 0);
    for (i, &place) in places.iter().enumerate() {
        for j in (block..i).filter(|&j| places[j] > place) {
            let order = expected.get_mut(&[left[i].min(left[j]), left[i].max(left[j])])?;
            *order = order.checked_sub(1)?;
        }
        reach = place.max(reach);
        if reach == i {
            block = i + 1;
            joins.push([block, block]);
        }
    }
    // Each swap adds at least one to the resultant's order, so if they account for all of it nothing else happens.
    expected.values().all(|&order| order == 0).then_some(joins)
}

/// For each level, the number of involved branches below it just to the left, and just to the right.
fn sectors(
    fibre: &mut Fibre,
    involved: &[&Curve],
    levels: &[Rational],
    beside: [Option<&RealRoot>; 2],
) -> Result<Vec<[usize; 2]>, Interrupted> {
    let budget = fibre.budget;
    let mut lines = Vec::new();
    for curve in involved {
        for y in levels {
            lines.push(curve.along(y, budget)?);
        }
    }

    let mut sectors = vec![[0; 2]; levels.len()];
    for (side, x) in clear_span(fibre, &lines, beside)?.iter().enumerate() {
        for curve in involved {
            for root in curve.over(x, budget)?.simple_real_roots(budget)? {
                for (y, sector) in levels.iter().zip(&mut sectors) {
                    sector[side] += usize::from(root.compare_rational_within(y, budget)?.is_lt());
                }
            }
        }
    }

    debug_assert!(sectors.is_sorted(), "the levels increase");
    Ok(sectors)
}

/// The ends of an interval around the cut that holds no other cut, and no root of these polynomials.
fn clear_span(
    fibre: &mut Fibre,
    lines: &[Univariate],
    beside: [Option<&RealRoot>; 2],
) -> Result<[Rational; 2], Interrupted> {
    let budget = fibre.budget;
    let mut bits = 8;
    loop {
        budget.check()?;
        let x = fibre.abscissa.enclose_within(bits, budget)?;
        let mut is_clear = beside[0].is_none_or(|cut| cut.high() < x.low())
            && beside[1].is_none_or(|cut| x.high() < cut.low());

        for line in lines {
            if !is_clear {
                break;
            }
            let sign = line.enclose_within(&x, budget)?.sign();
            is_clear = sign.is_some_and(|sign| sign != Sign::Zero);
        }
        if is_clear {
            return Ok([x.low(), x.high()]);
        }
        bits += bits / 2;
    }
}

/// The pairs of cells, counted from the bottom of the `left` and the `right` stack, that touch across the line.
pub(super) fn joins(
    curves: &[Curve],
    mut fibre: Fibre,
    causes: &[Cause],
    [left, right]: [&[usize]; 2],
    beside: [Option<&RealRoot>; 2],
) -> Result<Vec<[usize; 2]>, Interrupted> {
    if let Some(joins) = by_swaps(left, right, curves.len(), causes) {
        return Ok(joins);
    }
    let named = |cause: &Cause| match *cause {
        Cause::Singular(curve) => vec![curve],
        Cause::Crossing(pair, _) => pair.to_vec(),
        Cause::Vertical(_) => Vec::new(),
    };
    let mut involved: Vec<usize> = causes.iter().flat_map(named).collect();
    involved.sort_unstable();
    involved.dedup();
    let levels = fibre.levels(curves, &involved, causes)?;
    let gaps = sectors(
        &mut fibre,
        &involved.iter().map(|&i| &curves[i]).collect::<Vec<_>>(),
        &levels,
        beside,
    )?;
    let sector = |stack: &[usize], place: usize| {
        stack[..place]
            .iter()
            .filter(|curve| involved.contains(curve))
            .count()
    };
    let places = continuations(left, right, curves.len(), |curve| {
        !involved.contains(&curve)
    });
    let passing: Vec<[usize; 2]> = places
        .into_iter()
        .enumerate()
        .filter_map(|(from, to)| Some([from, to?]))
        .collect();
    let through: Vec<[usize; 2]> = passing
        .iter()
        .map(|&[from, to]| [sector(left, from), sector(right, to)])
        .collect();
    // The lowest cell of a gap lies above its involved branches, and above those that pass through lower gaps.
    let lowest = |gap: [usize; 2]| {
        gap.map(|sector| sector + through.iter().filter(|&&other| other < gap).count())
    };
    Ok(gaps
        .into_iter()
        .map(lowest)
        .chain(
            passing
                .iter()
                .flat_map(|&[from, to]| [[from, to], [from + 1, to + 1]]),
        )
        .collect())
}
