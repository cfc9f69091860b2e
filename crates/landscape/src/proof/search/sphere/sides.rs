//! The side of each wall that a box lies on. Many regions ask about the same walls and boxes.

use std::collections::HashMap;

use blowup_poly::{Interrupted, Interval, Polynomial, Sign, Term};

use super::atlas::corners_of;
use crate::proof::check::sphere::{Patch, Space, UNIT};
use crate::proof::search::ansatz::allowance::{Allowance, Stop};

/// This last coordinate of the cube stands in for zero.
const FAR: i64 = UNIT >> 12;
/// An exact test of a wall takes about so many operations for each of its terms and degrees.
const COST: usize = 4_000;
/// Once the allowance is spent, no wall of a higher degree is tested.
const CHEAP_DEGREE: u32 = 4;

/// One side of a known wall.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Side {
    wall: u32,
    sign: Sign,
}

/// Where a box lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Position {
    /// Its corners are on the side.
    Within,
    /// It is proved to have no point there.
    Without,
    Across,
}

#[derive(Default)]
pub(super) struct Sides {
    walls: Vec<Polynomial>,
    rounded: Vec<Vec<Term<Interval>>>,
    /// A number for each box and each corner, which is a far shorter key.
    numbers: HashMap<Patch, u32>,
    at_corners: HashMap<(u32, u32), Option<Sign>>,
    positions: HashMap<(Side, u32), Position>,
}

impl Sides {
    /// The side of a wall on which it has this sign.
    pub(super) fn of(&mut self, wall: &Polynomial, sign: Sign) -> Side {
        let known = self.walls.iter().position(|other| other == wall);
        let wall = known.unwrap_or_else(|| {
            self.walls.push(wall.clone());
            self.rounded.push(wall.enclosed_terms().collect());
            self.walls.len() - 1
        });
        Side {
            wall: wall as u32,
            sign,
        }
    }

    /// The wall, as a polynomial that is positive on this side.
    pub(super) fn fence(&self, side: Side) -> Polynomial {
        Polynomial::from(side.sign.unit()) * &self.walls[side.wall as usize]
    }

    pub(super) fn position(
        &mut self,
        side: Side,
        patch: &Patch,
        space: &Space,
        work: &mut Allowance,
    ) -> Result<Position, Interrupted> {
        let key = (side, self.number_of(patch));
        if let Some(&known) = self.positions.get(&key) {
            return Ok(known);
        }

        let corners = corners_of(patch);
        let is_within = |corner: &&Patch| self.sign_at(side.wall, corner, space) == Some(side.sign);
        let within = corners.iter().filter(is_within).count();

        let position = if within == corners.len() {
            Position::Within
        } else if within == 0 && self.is_fenced(side, patch, space, work)? {
            Position::Without
        } else {
            Position::Across
        };
        self.positions.insert(key, position);
        Ok(position)
    }

    fn number_of(&mut self, patch: &Patch) -> u32 {
        if let Some(&number) = self.numbers.get(patch) {
            return number;
        }
        let number = self.numbers.len() as u32;
        self.numbers.insert(patch.clone(), number);
        number
    }

    fn is_fenced(
        &self,
        side: Side,
        patch: &Patch,
        space: &Space,
        work: &mut Allowance,
    ) -> Result<bool, Interrupted> {
        let wall = &self.walls[side.wall as usize];
        match work.spend(COST * wall.term_count() * wall.degree() as usize) {
            Err(Stop::Interrupted(cause)) => Err(cause),
            Err(Stop::Spent) if patch.sides().len() > 1 && wall.degree() > CHEAP_DEGREE => {
                Ok(false)
            }
            _ => space.is_fenced(&self.fence(side), patch, work.budget),
        }
    }

    /// The sign at a corner, or far out if that is at infinity. It only guides.
    fn sign_at(&mut self, wall: u32, corner: &Patch, space: &Space) -> Option<Sign> {
        let key = (wall, self.number_of(corner));
        let compute = || {
            let values = values_near(&corner.low, space);
            let value = |term: &Term<Interval>| {
                let powers = term.monomial.powers().iter();
                powers.fold(term.coefficient, |product, power| {
                    product * values[power.variable()].pow(power.exponent())
                })
            };
            self.rounded[wall as usize]
                .iter()
                .map(value)
                .sum::<Interval>()
                .sign()
        };
        *self.at_corners.entry(key).or_insert_with(compute)
    }
}

fn values_near(place: &[i64], space: &Space) -> Vec<Interval> {
    let radii = &space.frame().radii;
    let parameters = space.parameters();
    let last = place.get(parameters.len()).map_or(UNIT, |&r| r.max(FAR));

    let mut values = vec![Interval::default(); radii.len()];
    for (&j, &steps) in parameters.iter().zip(place) {
        let offset = Interval::from(steps as f64) / Interval::from(last as f64);
        values[j] = Interval::from(&space.centre(j)) + Interval::from(&radii[j]) * offset;
    }
    values
}
