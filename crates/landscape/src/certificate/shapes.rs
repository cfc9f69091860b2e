//! The shapes of `V` that are tried.

use blowup_compactify::{System, balance_weights};

use super::template::{Richness, Shape};

/// How hard to look.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Linear and quadratic forms.
    Forms,
    /// Polynomial energies as well.
    Energies,
}

/// Exponents are tried in all combinations for up to so many states, from so long a list.
const COMBINATIONS: [(usize, &[u32]); 2] = [(3, &[1, 2, 4, 6]), (5, &[2, 4])];
/// Higher powers in `V` make the linear programs ill-conditioned.
const MAX_EXPONENT: i64 = 24;

/// The shapes of `V` to try for the states in `open`, cheapest first.
pub(super) fn shapes(system: &System, open: &[usize], effort: Effort) -> Vec<Shape> {
    let allowed = |state: usize, exponent: u32| {
        exponent.is_multiple_of(2) || system.domain()[state].is_some()
    };
    let shape = |exponent: &dyn Fn(usize) -> u32, richness| Shape {
        exponents: open.iter().map(|&i| (i, exponent(i))).collect(),
        richness,
    };
    let mut shapes = vec![
        shape(&|i| if allowed(i, 1) { 1 } else { 2 }, Richness::Powers),
        shape(&|_| 2, Richness::Powers),
    ];
    shapes.extend(
        [Richness::Gram, Richness::GramDissipation].map(|richness| shape(&|_| 2, richness)),
    );
    if effort == Effort::Energies {
        let mut weighted = Vec::new();
        for weights in balance_weights(system)
            .iter()
            .filter(|w| open.iter().all(|&i| w[i] > 0))
            .take(12)
        {
            let levels = (1..=MAX_EXPONENT * 4).filter(|level| {
                open.iter()
                    .all(|&i| level % (2 * weights[i]) == 0 && level / weights[i] <= MAX_EXPONENT)
            });
            weighted.extend(
                levels
                    .take(2)
                    .map(|level| shape(&|i| (level / weights[i]) as u32, Richness::LowerTerms)),
            );
        }
        let grams: Vec<_> = weighted
            .iter()
            .map(|shape| Shape {
                richness: Richness::Gram,
                ..shape.clone()
            })
            .collect();
        if let Some((_, choices)) = COMBINATIONS.iter().find(|entry| open.len() <= entry.0) {
            let pick = |code: usize, i: usize| {
                choices[code / choices.len().pow(open.partition_point(|&j| j < i) as u32)
                    % choices.len()]
            };
            weighted.extend(
                (0..choices.len().pow(open.len() as u32))
                    .map(|code| shape(&|i| pick(code, i), Richness::LowerTerms)),
            );
        }
        weighted.retain(|shape| shape.exponents.iter().all(|(&i, &e)| allowed(i, e)));
        weighted.sort_by_key(|shape| shape.exponents.values().sum::<u32>());
        shapes.extend(weighted.into_iter().chain(grams));
    }
    let mut seen = Vec::new();
    shapes.retain(|shape| {
        !seen.contains(shape) && {
            seen.push(shape.clone());
            true
        }
    });
    shapes
}
