//! The gaps that pass through a facet, where the orders of the roots on its two sides show them.

use std::collections::HashMap;

use super::tower::{Cause, Source};

/// The pairs of a left and a right gap that touch, given the member of each root on the two sides,
/// and the projections of their level that vanish on the facet. `None` if that does not settle it.
pub(super) fn passages(causes: &[Cause], [left, right]: [&[usize]; 2]) -> Option<Vec<[usize; 2]>> {
    let [
        Cause {
            source: Source::Discriminant(member),
            order: 1,
            ..
        },
    ] = *causes
    else {
        return past_exchanges(causes, left, right);
    };

    if left.len() > right.len() {
        return past_a_fold(member, left, right);
    }
    let mirrored = past_a_fold(member, right, left)?;
    Some(mirrored.into_iter().map(|[a, b]| [b, a]).collect())
}

/// At a simple zero of a discriminant, two neighbouring roots merge, and no others meet.
fn past_a_fold(member: usize, long: &[usize], short: &[usize]) -> Option<Vec<[usize; 2]>> {
    debug_assert_eq!(long.len(), short.len() + 2);
    let may_vanish = |&i: &usize| {
        long[i..i + 2] == [member; 2] && long[..i] == short[..i] && long[i + 2..] == short[i..]
    };
    let candidates: Vec<usize> = (0..=short.len()).filter(may_vanish).collect();
    let [fold] = candidates[..] else {
        return None;
    };

    let below = (0..=fold).map(|gap| [gap, gap]);
    let above = (fold..=short.len()).map(|gap| [gap + 2, gap]);
    Some(below.chain(above).collect())
}

/// Two roots that change places add at least one to the order of their members' resultant. So if
/// the exchanges account for all of each order, no other roots meet.
fn past_exchanges(causes: &[Cause], left: &[usize], right: &[usize]) -> Option<Vec<[usize; 2]>> {
    let mut unexplained = HashMap::new();
    for cause in causes {
        let Source::Resultant(pair) = cause.source else {
            return None;
        };
        unexplained.insert(pair, cause.order);
    }
    debug_assert_eq!(left.len(), right.len());

    // Sort the left order into the right one. The roots of one member never pass each other.
    let mut current = left.to_vec();
    let mut is_closed = vec![false; left.len() + 1];
    for (target, &member) in right.iter().enumerate() {
        let distance = current[target..].iter().position(|&m| m == member)?;
        for place in (target..target + distance).rev() {
            let passed = current[place];
            let order = unexplained.get_mut(&[member.min(passed), member.max(passed)])?;
            *order = order.checked_sub(1)?;

            current.swap(place, place + 1);
            is_closed[place + 1] = true;
        }
    }

    if unexplained.values().any(|&order| order > 0) {
        return None;
    }
    let open = (0..=left.len()).filter(|&gap| !is_closed[gap]);
    Some(open.map(|gap| [gap, gap]).collect())
}
