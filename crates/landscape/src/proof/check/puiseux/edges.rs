//! Signs along an edge of the Newton polygon, and the families of branches on an edge with no drift.

use blowup_poly::{Rational, Sign};

use super::field::{Field, Stop, UNKNOWN, Watched, exactly};
use super::frame::{Face, FacePolynomial, OnEdge};
use super::ledger::{End, Ledger, Path, power_of};
use super::plane::{Companion, Role};
use super::roots::Root;
use crate::proof::evidence::Tail;

/// An edge, with what leads on it.
pub(super) struct Edge<'e> {
    pub(super) face: &'e Face,
    /// The terms of `u'/u`, before they are divided.
    pub(super) speed: FacePolynomial,
    pub(super) companions: Vec<Companion<OnEdge>>,
}

impl Edge<'_> {
    /// The order of `u'/u`, if `u` grows and the orbit is in the domain where the speed and the
    /// companions have these signs, none of which is zero.
    pub(super) fn outward_order(&self, mut speed: Sign, signs: &[Sign]) -> Option<Rational> {
        let mut order = self.face.order.clone();
        for (companion, &sign) in self.companions.iter().zip(signs) {
            if !companion.role.admits(sign) {
                return None;
            }
            if companion.role == Role::Time {
                speed = speed * sign;
                order -= &companion.value.order;
            }
        }
        (speed == Sign::Positive).then_some(order)
    }
}

/// The sign of a polynomial at a root that lies on this side of zero.
pub(super) fn sign_at(
    polynomial: &FacePolynomial,
    root: &Root,
    side: Sign,
    watched: &mut Watched,
) -> Result<Sign, Stop> {
    let cofactor = root.evaluate(&polynomial.cofactor)?;
    Ok(root.field.sign(&cofactor, watched)? * power_of(side, polynomial.lowest))
}

/// Its sign a little further from zero than a root, or than zero itself.
fn sign_beyond(
    field: &Field,
    polynomial: &FacePolynomial,
    root: Option<&Root>,
    side: Sign,
    watched: &mut Watched,
) -> Result<Sign, Stop> {
    let mut factor = power_of(side, polynomial.lowest);
    let Some(root) = root else {
        return Ok(field.sign(&polynomial.trailing(), watched)? * factor);
    };

    let mut derivative = polynomial.cofactor.clone();
    loop {
        let sign = root.field.sign(&root.evaluate(&derivative)?, watched)?;
        if sign != Sign::Zero || derivative.is_zero() {
            return Ok(sign * factor);
        }
        derivative = derivative.derivative(UNKNOWN);
        factor = factor * side;
    }
}

/// With no drift, each `c` at which `u` grows in the domain has a branch. The roots cut the values of
/// `c` into intervals, each of which is looked at where it begins.
pub(super) fn list_families(
    field: &Field,
    path: &Path,
    edge: &Edge,
    roots: &[Root],
    ledger: &mut Ledger,
    completeness: &mut Watched,
) -> Result<(), Stop> {
    for side in path.sides() {
        for start in [None].into_iter().chain(roots.iter().map(Some)) {
            let mut watched = path.watched.clone();
            if let Some(root) = start {
                watched.extend(&root.watched);
                if root.field.sign(&root.value.numerator, &mut watched)? != side {
                    continue;
                }
            }

            let speed = sign_beyond(field, &edge.speed, start, side, &mut watched)?;
            let mut signs = Vec::with_capacity(edge.companions.len());
            for companion in &edge.companions {
                let polynomial = &companion.value.polynomial;
                signs.push(sign_beyond(field, polynomial, start, side, &mut watched)?);
            }
            completeness.extend(&watched);

            if let Some(order) = edge.outward_order(speed, &signs) {
                let exponent = exactly(edge.face.slope.clone());
                let end = End::of_order(Tail::Free { side, exponent }, &order);
                ledger.note_branch(path, end, &watched);
                break;
            }
        }
    }
    Ok(())
}
