//! The verdicts on the boundaries, to and from their saved forms.

use blowup_compactify::Model;
use blowup_poly::Rational;

use super::damage::{damaged, require, sample, wall};
use super::{reasons, v2};
use crate::error::Error;
use crate::formula::{Comparison, Criterion};
use crate::landscape::Walls;
use crate::landscape::region::{Ground, WallPiece};

pub(super) fn save_piece(piece: &WallPiece) -> v2::Piece {
    let coordinates = |point: &[Rational]| point.iter().map(Rational::to_string).collect();
    v2::Piece {
        dimension: piece.dimension(),
        boundaries: piece.boundaries().to_vec(),
        sample: piece.sample().map(|point| coordinates(point)),
        verdict: piece.verdict().into(),
        reason: reasons::save(piece.reason()),
    }
}

pub(super) fn save_criterion(criterion: &Criterion) -> Vec<Vec<v2::Comparison>> {
    let save = |comparison: &Comparison| v2::Comparison {
        polynomial: criterion.names.display(&comparison.polynomial).to_string(),
        relation: comparison.relation.to_string(),
    };
    let alternatives = criterion.alternatives().iter();
    alternatives
        .map(|all| all.iter().map(save).collect())
        .collect()
}

/// The walls of a landscape with so many boundaries.
pub(super) fn restore(
    pieces: Vec<v2::Piece>,
    criterion: Option<Vec<Vec<v2::Comparison>>>,
    boundaries: usize,
    model: &Model,
) -> Result<Walls, Error> {
    let mut walls = Walls {
        pieces: Vec::new(),
        criterion: criterion
            .map(|saved| restore_criterion(&saved, model))
            .transpose()?,
    };

    for piece in pieces {
        let is_known = piece
            .boundaries
            .iter()
            .all(|&boundary| boundary < boundaries);
        require(is_known, "a piece lies on an unknown boundary")?;

        walls.pieces.push(WallPiece {
            dimension: piece.dimension,
            boundaries: piece.boundaries,
            sample: piece
                .sample
                .map(|texts| sample(&texts, model))
                .transpose()?,
            ground: Ground::Saved {
                verdict: piece.verdict.into(),
                reason: Box::new(reasons::restore(piece.reason)),
            },
        });
    }
    Ok(walls)
}

fn restore_criterion(saved: &[Vec<v2::Comparison>], model: &Model) -> Result<Criterion, Error> {
    let mut alternatives = Vec::new();
    for all in saved {
        let mut comparisons = Vec::new();
        for comparison in all {
            comparisons.push(Comparison {
                names: Default::default(),
                polynomial: wall(&comparison.polynomial, model)?,
                relation: comparison.relation.parse().map_err(damaged)?,
            });
        }
        alternatives.push(comparisons);
    }

    Ok(Criterion::new(alternatives, model.parameters()))
}
