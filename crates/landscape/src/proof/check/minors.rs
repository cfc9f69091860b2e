//! The theorems for Lotka–Volterra systems on the open orthant, as a function of signs alone.
//!
//! By Cramer's rule each face's equilibrium, and each invasion rate, is a quotient of minors. Where
//! none of those vanishes, their signs decide which of `stable-manifold`, `lotka-volterra`,
//! `invasion-graph` and `no-approach` applies. So a wall with the same outcome on both sides can be
//! left out of a landscape.

use blowup_compactify::Chart;
use blowup_poly::{Budget, Interrupted, Matrix, Polynomial};

use super::invasion_graph::{Community, is_acyclic};

/// Which theorems apply. It is no verdict, but equal outcomes have equal verdicts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// An equilibrium attracts radially, and no species invades it.
    Reached,
    /// All repel, or the invasion graph has no cycle.
    NoRecurrence,
    /// Neither.
    NoApproach,
}

/// For a set of species, `det B`, then the numerator of each member's coordinate in `B·z = 1`.
/// They are polynomials in the parameters, which are numbered from zero.
pub(crate) fn minors_of(
    chart: &Chart,
    face: usize,
    budget: &Budget,
) -> Result<Vec<Polynomial>, Interrupted> {
    let members: Vec<usize> = (0..chart.dimension())
        .filter(|i| face >> i & 1 == 1)
        .collect();

    // Twice the interaction matrix, which has the same signs.
    let interaction = |i: usize, j: usize| {
        let second = chart.leading_part()[members[i]]
            .derivative(members[i])
            .derivative(members[j]);
        second * Polynomial::from(if i == j { 1 } else { 2 })
    };

    let mut minors = Vec::with_capacity(members.len() + 1);
    for replaced in [None].into_iter().chain((0..members.len()).map(Some)) {
        let matrix = Matrix::from_fn(members.len(), |i, j| {
            if replaced == Some(j) {
                return Polynomial::one();
            }
            interaction(i, j)
        });
        minors.push(
            matrix
                .determinant_within(budget)?
                .rename(|v| v - chart.dimension()),
        );
    }
    Ok(minors)
}

/// The outcome, where `is_negative(face, position)` gives the sign of each of [`minors_of`].
pub(crate) fn outcome(species: usize, is_negative: impl Fn(usize, usize) -> bool) -> Outcome {
    let mut communities = Vec::new();
    let mut any_attracts = false;

    for face in 1..1usize << species {
        let side = is_negative(face, 1);
        let members = face.count_ones() as usize;
        if (2..=members).any(|position| is_negative(face, position) != side) {
            continue;
        }

        // An invasion rate has the sign opposite to the invader's numerator on the larger face,
        // over a numerator here.
        let mut invaders = 0;
        for absent in (0..species).filter(|j| face >> j & 1 == 0) {
            let position = 1 + (face & ((1 << absent) - 1)).count_ones() as usize;
            if is_negative(face | 1 << absent, position) != side {
                invaders |= 1 << absent;
            }
        }

        let attracts = is_negative(face, 0) == side;
        if attracts && invaders == 0 {
            return Outcome::Reached;
        }
        any_attracts |= attracts;
        communities.push(Community {
            present: face as u32,
            invaders,
        });
    }

    if !any_attracts || is_acyclic(communities) {
        Outcome::NoRecurrence
    } else {
        Outcome::NoApproach
    }
}
