//! The branches at which one term of the Newton polygon leads, and those along the axis.

use blowup_poly::{Rational, Sign};
use num_traits::{One, Zero};

use super::field::{Field, Stop, Watched};
use super::frame::{Exponents, Face, Frame, Leading, Point};
use super::ledger::{End, Ledger, Path, power_of};
use super::plane::{Companion, Role};
use crate::proof::evidence::{Barrier, Pace, Tail};

/// The lowest point of one face, with the edge that leads down from it.
pub(super) struct Corner<'c> {
    pub(super) field: &'c Field<'c>,
    pub(super) path: &'c Path,
    pub(super) above: &'c Face,
    pub(super) below: Option<&'c Face>,
    /// The terms of the companions that lead between the two.
    pub(super) companions: Vec<Companion<Leading>>,
}

impl Corner<'_> {
    fn point(&self) -> &Point {
        self.above.lowest()
    }

    /// With the coefficients `a` and `b`, the exponent of `w` is `b/a`. The signs of the drift on the
    /// two faces say whether that lies between their slopes.
    pub(super) fn list(&self, ledger: &mut Ledger, watched: &mut Watched) -> Result<(), Stop> {
        let point = self.point();
        let drift_above = self.field.sign(&point.drift(&self.above.slope), watched)?;
        if point.along.is_zero() {
            return Ok(());
        }
        let drift_below = match self.below {
            Some(edge) => self.field.sign(&point.drift(&edge.slope), watched)?,
            None => self.field.sign(&point.along, watched)?,
        };

        match (drift_above, drift_below, self.below) {
            (Sign::Zero, speed, _) => self.creeping(self.above, speed, ledger, watched),
            (opposite, Sign::Zero, Some(edge)) => self.creeping(edge, -opposite, ledger, watched),
            (above, speed, _) if above != speed => self.free(speed, ledger, watched),
            _ => Ok(()),
        }
    }

    /// The exponents of `u'/u`, if `u` grows on this side of the axis and in the domain. The corner's
    /// coefficient in `A` has the sign `speed`.
    fn outwards(
        &self,
        side: Sign,
        speed: Sign,
        watched: &mut Watched,
    ) -> Result<Option<Exponents>, Stop> {
        let own = &self.point().exponents;
        let divisor = divisor(self.field, &self.companions, side, watched)?;
        let grows = |divisor: &Divisor| speed * power_of(side, own.height) == divisor.sign;

        Ok(divisor.filter(grows).map(|divisor| Exponents {
            height: own.height - divisor.exponents.height,
            power: &own.power - divisor.exponents.power,
        }))
    }

    /// The branches `w ≈ C·u^(b/a)`.
    fn free(&self, speed: Sign, ledger: &mut Ledger, watched: &mut Watched) -> Result<(), Stop> {
        ledger.note_barrier(Barrier::InvariantCurve, watched);
        let Point { along, across, .. } = self.point();

        for side in self.path.sides() {
            let Some(exponents) = self.outwards(side, speed, watched)? else {
                continue;
            };
            let height = Rational::from_integer(exponents.height.into());
            let order_times_along = along.scale(&exponents.power) + across.scale(&height);

            let order_sign = self.field.sign(&order_times_along, watched)? * speed;
            let end = End {
                tail: Tail::Free {
                    side,
                    exponent: self.field.enclose(across, along)?,
                },
                pace: Pace::Known {
                    order: self.field.enclose(&order_times_along, along)?,
                    logarithm: Rational::zero(),
                },
                blows_up: order_sign == Sign::Positive,
            };
            ledger.note_branch(self.path, end, watched);
        }
        Ok(())
    }

    /// The branches on which `w / u^slope` creeps towards the corner's end of a face, like a power of
    /// `ln u`. The nearest term of the face's drift drives it.
    fn creeping(
        &self,
        face: &Face,
        speed: Sign,
        ledger: &mut Ledger,
        watched: &mut Watched,
    ) -> Result<(), Stop> {
        let drift = face.polynomial(|point| point.drift(&face.slope));
        if drift.cofactor.is_zero() {
            return Ok(());
        }

        let height = self.point().exponents.height;
        let (nearest, coefficient) = if drift.lowest > height {
            (drift.lowest, drift.trailing())
        } else {
            (drift.highest(), drift.leading())
        };
        let gap = height - nearest;
        let pull = self.field.sign(&coefficient, watched)? * speed * Sign::of(&gap);

        for side in self.path.sides() {
            if pull * power_of(side, gap) != Sign::Positive {
                continue;
            }
            ledger.note_barrier(Barrier::InvariantCurve, watched);
            if let Some(pace) = self.outwards(side, speed, watched)? {
                ledger.note_branch(self.path, logarithmic(face, side, &pace, gap), watched);
            }
        }
        Ok(())
    }
}

fn logarithmic(face: &Face, side: Sign, pace: &Exponents, gap: i64) -> End {
    let order = pace.order(&face.slope);
    let in_pace = Rational::new(pace.height.into(), gap.into());
    let tail = Tail::Logarithmic {
        side,
        exponent: face.slope.clone(),
        logarithm: Rational::new(1.into(), gap.into()),
    };

    let mut end = End::of_order(tail, &order);
    end.blows_up |= order.is_zero() && in_pace > Rational::one();
    if let Pace::Known { logarithm, .. } = &mut end.pace {
        *logarithm = in_pace;
    }
    end
}

/// The axis `w = 0`, if it is invariant. Where the domain leaves it out, orbits that approach it faster
/// than any power take its place.
pub(super) fn list_axis(
    frame: &Frame,
    path: &Path,
    lowest: &Point,
    ledger: &mut Ledger,
    watched: &mut Watched,
) -> Result<(), Stop> {
    if frame.across_the_axis().is_some() {
        return Ok(());
    }
    ledger.note_barrier(Barrier::InvariantCurve, watched);

    let field = &frame.field;
    let companions = frame.companions_on_the_axis();
    if let Some(speed) = frame.along_the_axis().filter(|_| path.admits(Sign::Zero))
        && let Some(divisor) = divisor(field, &companions, Sign::Zero, watched)?
    {
        if field.sign(speed.coefficient, watched)? == divisor.sign {
            let order = speed.power - divisor.exponents.power;
            ledger.note_branch(path, End::of_order(Tail::None, &order), watched);
        }
        return Ok(());
    }

    // With no term of `A` at the lowest height, no orbit is flat. Above the height 0, a flat one is slow.
    let Some(speed) = frame.along_the_axis().filter(|_| lowest.along.is_zero()) else {
        return Ok(());
    };
    let along = field.sign(speed.coefficient, watched)?;
    if field.sign(&lowest.across, watched)? == along {
        return Ok(());
    }

    for side in path.sides() {
        let divisor = divisor(field, &companions, side, watched)?;
        if let Some(divisor) = divisor.filter(|divisor| divisor.sign == along) {
            let mut end = End::of_order(
                Tail::Flat { side },
                &(speed.power - divisor.exponents.power),
            );
            if divisor.exponents.height > 0 {
                end.pace = Pace::Unbounded;
                end.blows_up = true;
            }
            ledger.note_branch(path, end, watched);
        }
    }
    Ok(())
}

/// The leading term of the denominator.
pub(super) struct Divisor {
    pub(super) sign: Sign,
    pub(super) exponents: Exponents,
}

/// The denominator on one side of the axis, or on the axis itself, unless the domain does not reach there.
pub(super) fn divisor(
    field: &Field,
    companions: &[Companion<Leading>],
    side: Sign,
    watched: &mut Watched,
) -> Result<Option<Divisor>, Stop> {
    let mut divisor = Divisor {
        sign: Sign::Positive,
        exponents: Exponents {
            height: 0,
            power: Rational::zero(),
        },
    };

    for Companion { value, role } in companions {
        let sign = match (side, value.exponents.height) {
            (Sign::Zero, 1..) => Sign::Zero,
            (_, height) => field.sign(&value.coefficient, watched)? * power_of(side, height),
        };
        if !role.admits(sign) {
            return Ok(None);
        }
        if *role == Role::Time {
            divisor = Divisor {
                sign,
                exponents: value.exponents.clone(),
            };
        }
    }
    Ok(Some(divisor))
}
