//! From the types of a proof file to the evidence about a plane.

use super::{Reader, bounds, each, rational, sign};
use crate::error::Error;
use crate::proof::evidence::{
    Barrier, Branch, Branches, Correction, Pace, PuiseuxTerm, ReturnMap, Tail, Turn,
};
use crate::saved::proof::version_1::planar as v1;

impl Reader<'_> {
    pub(super) fn branches(&self, all: &v1::Branches) -> Result<Branches, Error> {
        let barrier = all.barrier.map(|barrier| match barrier {
            v1::Barrier::HalfPlane => Barrier::HalfPlane,
            v1::Barrier::InvariantCurve => Barrier::InvariantCurve,
            v1::Barrier::SlowSector => Barrier::SlowSector,
        });
        Ok(Branches {
            branches: each(&all.branches, |branch| self.branch(branch))?,
            barrier,
        })
    }

    fn branch(&self, branch: &v1::Branch) -> Result<Branch, Error> {
        let term = |term: &v1::Term| {
            Ok(PuiseuxTerm {
                coefficient: bounds(&term.coefficient)?,
                exponent: rational(&term.exponent)?,
            })
        };
        let pace = match &branch.pace {
            v1::Pace::Bounded => Pace::Bounded,
            v1::Pace::Unbounded => Pace::Unbounded,
            v1::Pace::Known { order, logarithm } => Pace::Known {
                order: bounds(order)?,
                logarithm: rational(logarithm)?,
            },
        };

        Ok(Branch {
            leader: self.state(&branch.leader)?,
            heading: sign(branch.heading)?,
            terms: each(&branch.terms, term)?,
            tail: tail(&branch.tail)?,
            pace,
            blows_up: branch.blows_up,
        })
    }

    pub(super) fn return_map(&self, map: &v1::ReturnMap) -> Result<ReturnMap, Error> {
        let turn = match &map.turn {
            v1::Turn::Exponent => Turn::Exponent,
            v1::Turn::Reversible { negated } => Turn::Reversible(self.state(negated)?),
            v1::Turn::Corrected(correction) => Turn::Corrected(self.correction(correction)?),
            v1::Turn::Enclosed { correction, units } => Turn::Enclosed {
                correction: self.correction(correction)?,
                units: each(units, |unit| rational(unit))?,
            },
        };
        Ok(ReturnMap {
            weights: map.weights.clone(),
            turn,
        })
    }

    fn correction(&self, correction: &v1::Correction) -> Result<Correction, Error> {
        Ok(Correction {
            numerator: self.polynomial(&correction.numerator)?,
            scale: self.polynomial(&correction.scale)?,
            power: correction.power,
        })
    }
}

fn tail(tail: &v1::Tail) -> Result<Tail, Error> {
    Ok(match tail {
        v1::Tail::None => Tail::None,
        v1::Tail::Smaller => Tail::Smaller,
        v1::Tail::Flat { side } => Tail::Flat { side: sign(*side)? },
        v1::Tail::Free { side, exponent } => Tail::Free {
            side: sign(*side)?,
            exponent: bounds(exponent)?,
        },
        v1::Tail::Logarithmic {
            side,
            exponent,
            logarithm,
        } => Tail::Logarithmic {
            side: sign(*side)?,
            exponent: rational(exponent)?,
            logarithm: rational(logarithm)?,
        },
    })
}
