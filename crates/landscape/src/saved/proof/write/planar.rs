//! From the evidence about a plane to the types of its file.

use super::{Writer, bounds};
use crate::proof::evidence::{
    Barrier, Branch, Branches, Correction, Pace, PuiseuxTerm, ReturnMap, Tail, Turn,
};
use crate::saved::proof::version_1::planar as v1;

impl Writer {
    pub(super) fn branches(&self, all: &Branches) -> v1::Branches {
        let barrier = all.barrier.map(|barrier| match barrier {
            Barrier::HalfPlane => v1::Barrier::HalfPlane,
            Barrier::InvariantCurve => v1::Barrier::InvariantCurve,
            Barrier::SlowSector => v1::Barrier::SlowSector,
        });
        v1::Branches {
            branches: all.branches.iter().map(|one| self.branch(one)).collect(),
            barrier,
        }
    }

    fn branch(&self, branch: &Branch) -> v1::Branch {
        let term = |term: &PuiseuxTerm| v1::Term {
            coefficient: bounds(&term.coefficient),
            exponent: term.exponent.to_string(),
        };
        let pace = match &branch.pace {
            Pace::Bounded => v1::Pace::Bounded,
            Pace::Unbounded => v1::Pace::Unbounded,
            Pace::Known { order, logarithm } => v1::Pace::Known {
                order: bounds(order),
                logarithm: logarithm.to_string(),
            },
        };

        v1::Branch {
            leader: self.state(branch.leader),
            heading: branch.heading.unit(),
            terms: branch.terms.iter().map(term).collect(),
            tail: tail(&branch.tail),
            pace,
            blows_up: branch.blows_up,
        }
    }

    pub(super) fn return_map(&self, map: &ReturnMap) -> v1::ReturnMap {
        let turn = match &map.turn {
            Turn::Exponent => v1::Turn::Exponent,
            Turn::Reversible(state) => v1::Turn::Reversible {
                negated: self.state(*state),
            },
            Turn::Corrected(correction) => v1::Turn::Corrected(self.correction(correction)),
            Turn::Enclosed { correction, units } => v1::Turn::Enclosed {
                correction: self.correction(correction),
                units: units.iter().map(ToString::to_string).collect(),
            },
        };
        v1::ReturnMap {
            weights: map.weights.clone(),
            turn,
        }
    }

    fn correction(&self, correction: &Correction) -> v1::Correction {
        v1::Correction {
            numerator: self.polynomial(&correction.numerator),
            scale: self.polynomial(&correction.scale),
            power: correction.power,
        }
    }
}

fn tail(tail: &Tail) -> v1::Tail {
    match tail {
        Tail::None => v1::Tail::None,
        Tail::Smaller => v1::Tail::Smaller,
        Tail::Flat { side } => v1::Tail::Flat { side: side.unit() },
        Tail::Free { side, exponent } => v1::Tail::Free {
            side: side.unit(),
            exponent: bounds(exponent),
        },
        Tail::Logarithmic {
            side,
            exponent,
            logarithm,
        } => v1::Tail::Logarithmic {
            side: side.unit(),
            exponent: exponent.to_string(),
            logarithm: logarithm.to_string(),
        },
    }
}
