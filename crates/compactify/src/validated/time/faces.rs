//! A box in a directional chart, through whose faces no solution leaves.
//!
//! It needs no equilibrium, so it also serves where that is not hyperbolic. The box starts as the
//! enclosure itself, and each face that is not proved moves outwards.

use blowup_poly::{Interval, Sign};

use super::directional::{Directional, Local, Role};
use super::signs::{feed, sign_of_term};
use super::traps::{Position, Trapped};

/// A face first moves by so many units, and then each time by a multiple of the move before.
const FIRST_MOVE: f64 = 1e-12;
const ACCELERATION: f64 = 3.0;
/// A face that would move by more than so many units is given up.
const LONGEST_MOVE: f64 = 1e4;
const ROUNDS: usize = 80;

/// Where one coordinate is at an end of its range.
#[derive(Clone, Copy)]
struct Face {
    state: usize,
    /// The side of the box that it is on.
    outwards: Sign,
    level: f64,
    next_move: f64,
}

impl Face {
    /// Moves outwards, with a stop at zero, where the signs of the terms may hold it.
    fn retreat(&mut self) {
        let moved = self.level + self.outwards.unit() as f64 * self.next_move;
        let crosses = self.level != 0.0 && (moved < 0.0) != (self.level < 0.0);
        self.level = if crosses { 0.0 } else { moved };
        self.next_move *= ACCELERATION;
    }
}

pub(super) fn trap(chart: &Directional, position: &Position) -> Option<Trapped> {
    let local = chart.at(position, &vec![0; position.hull.len()])?;
    let moving = [chart.states(Role::Active), chart.states(Role::Drifting)].concat();
    let ends = |&state: &usize| {
        let face = |outwards, level| Face {
            state,
            outwards,
            level,
            next_move: FIRST_MOVE,
        };
        let start = local.start[state];
        [
            face(Sign::Negative, start.low()),
            face(Sign::Positive, start.high()),
        ]
    };
    let mut faces: Vec<[Face; 2]> = moving.iter().map(ends).collect();

    for _ in 0..ROUNDS {
        let mut w = local.start.clone();
        let mut signs: Vec<Option<Sign>> = w.iter().map(|x| x.sign()).collect();
        for [low, high] in &faces {
            w[low.state] = Interval::spanning(low.level.into(), high.level.into());
            signs[low.state] = match (low.level >= 0.0, high.level <= 0.0) {
                (true, _) => Some(Sign::Positive),
                (_, true) => Some(Sign::Negative),
                _ => None,
            };
        }
        let push = local.push(&w)?;

        let mut is_closed = true;
        for face in faces.iter_mut().flatten() {
            if holds_by_signs(&local, face, &signs) || holds(&local, face, &w, push) {
                continue;
            }
            if face.next_move > LONGEST_MOVE {
                return None;
            }
            face.retreat();
            is_closed = false;
        }
        if is_closed {
            return Some(local.conclude(&w, push));
        }
    }
    None
}

/// Whether the face is at zero, and no term points outwards there.
fn holds_by_signs(local: &Local, face: &Face, signs: &[Option<Sign>]) -> bool {
    let inwards = Some(-face.outwards * local.side);
    face.level == 0.0
        && feed(&local.chart.terms, face.state).all(|t| sign_of_term(t, signs) == inwards)
}

/// Whether the flow enters strictly through a face of the box `w`, or a drifting state cannot reach it.
fn holds(local: &Local, face: &Face, w: &[Interval], push: Interval) -> bool {
    let inwards = Some(-face.outwards);
    if local.chart.roles[face.state] == Role::Drifting {
        return (local.drift(face.state, w, push) - face.level.into()).sign() == inwards;
    }

    let mut on_face = w.to_vec();
    on_face[face.state] = face.level.into();
    local.speed(face.state, &on_face).sign() == inwards
}
