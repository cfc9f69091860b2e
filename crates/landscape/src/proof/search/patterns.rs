//! Ways to narrow a balance: which states are set to zero, and which are set equal.

use blowup_compactify::Chart;
use blowup_poly::Monomial;

/// The most unknowns of one narrowed system.
pub(super) const MAX_UNKNOWNS: usize = 12;
/// With more live states than this, symmetric and sparse patterns are tried first.
const FEW_STATES: usize = 6;
/// So many blocks, and so many states, are tried alone.
const LONE_BLOCKS: usize = 8;
const LONE_STATES: usize = 32;

/// For each state the unknown that it is set to, or `None` for zero.
pub(super) type Pattern = Vec<Option<usize>>;

/// The states that can be nonzero: one of nonzero weight needs a leading term that does not vanish.
fn live_states(chart: &Chart) -> Vec<bool> {
    let mut live = vec![true; chart.dimension()];
    loop {
        let mut any_starved = false;
        for state in 0..live.len() {
            let is_dead = |monomial: &Monomial| {
                let mut powers = monomial.powers().iter();
                powers.any(|power| live.get(power.variable()) == Some(&false))
            };
            let is_starved = chart.leading_part()[state].monomials().all(is_dead);
            if live[state] && chart.weights()[state] != 0 && is_starved {
                live[state] = false;
                any_starved = true;
            }
        }
        if !any_starved {
            return live;
        }
    }
}

/// The groups of live states that the leading part does not couple to one another.
pub(super) fn blocks(chart: &Chart) -> Vec<Vec<usize>> {
    let states = chart.dimension();
    let live = live_states(chart);

    let mut neighbours = vec![Vec::new(); states];
    for (state, leading) in chart.leading_part().iter().enumerate() {
        let on_live = leading.with_zeros(|v| v < states && !live[v]);
        for other in on_live.variables().into_iter().filter(|&v| v < states) {
            neighbours[state].push(other);
            neighbours[other].push(state);
        }
    }

    let mut seen = vec![false; states];
    let mut blocks = Vec::new();
    for first in 0..states {
        let mut block = Vec::new();
        let mut pending = vec![first];
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut seen[state], true) {
                block.extend(live[state].then_some(state));
                pending.extend_from_slice(&neighbours[state]);
            }
        }
        if !block.is_empty() {
            block.sort_unstable();
            blocks.push(block);
        }
    }
    blocks
}

/// The patterns to try, in order. Each has few unknowns, and keeps a state of positive weight.
pub(super) fn patterns(chart: &Chart) -> Vec<Pattern> {
    let blocks = blocks(chart);
    let live = blocks.concat();

    let mut patterns = Vec::new();
    if live.len() > FEW_STATES {
        patterns.extend(symmetric_and_sparse(chart.dimension(), &blocks, &live));
    }
    if live.len() <= MAX_UNKNOWNS {
        patterns.extend(by_invariant_faces(chart, &live));
    }

    patterns.retain(|pattern| {
        let mut states = pattern.iter().zip(chart.weights());
        let grows = states.any(|(unknown, &weight)| unknown.is_some() && weight > 0);
        grows
            && pattern
                .iter()
                .flatten()
                .all(|&unknown| unknown < MAX_UNKNOWNS)
    });
    patterns
}

/// Each of these states has an unknown of its own.
fn only(dimension: usize, states: &[usize]) -> Pattern {
    let mut sorted = states.to_vec();
    sorted.sort_unstable();
    (0..dimension)
        .map(|state| sorted.binary_search(&state).ok())
        .collect()
}

/// Identical blocks can share one solution, and all states can share one value. One block, or one
/// state, may also do alone.
fn symmetric_and_sparse(dimension: usize, blocks: &[Vec<usize>], live: &[usize]) -> Vec<Pattern> {
    let mut shared = vec![None; dimension];
    let mut equal = vec![None; dimension];
    for block in blocks {
        for (position, &state) in block.iter().enumerate() {
            shared[state] = Some(position);
            equal[state] = Some(0);
        }
    }

    let mut patterns = vec![shared, equal];
    patterns.extend(
        blocks
            .iter()
            .take(LONE_BLOCKS)
            .map(|block| only(dimension, block)),
    );
    patterns.extend(
        live.iter()
            .take(LONE_STATES)
            .map(|&state| only(dimension, &[state])),
    );
    patterns
}

/// Every way to set states with invariant hyperplanes to zero. Few or nearly all come first.
fn by_invariant_faces(chart: &Chart, live: &[usize]) -> Vec<Pattern> {
    let is_invariant = |&state: &usize| chart.per_capita(state).is_some();
    let optional: Vec<usize> = live.iter().copied().filter(is_invariant).collect();

    let mut subsets: Vec<u32> = (0..1 << optional.len()).collect();
    subsets.sort_by_key(|subset| {
        subset
            .count_ones()
            .min(optional.len() as u32 - subset.count_ones())
    });

    let mut patterns = Vec::with_capacity(subsets.len());
    for subset in subsets {
        let is_dropped = |state: &usize| {
            let bit = optional.iter().position(|other| other == state);
            bit.is_some_and(|bit| subset >> bit & 1 == 1)
        };
        let kept: Vec<usize> = live
            .iter()
            .copied()
            .filter(|state| !is_dropped(state))
            .collect();
        patterns.push(only(chart.dimension(), &kept));
    }
    patterns
}
