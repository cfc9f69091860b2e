//! A cube that every solution leaves, at every larger scale.
//!
//! With positive weights, let `ρ` be the greatest of the `|x_i|^(1/α_i)`, in some units. If the field
//! points outwards on all faces of the cube `ρ = 1`, also with smaller terms of lower order, then
//! `ρ' ≥ c ρ^(k+1)` outside. It does not matter what the flow does along the sphere.

use blowup_poly::{Interrupted, Interval, Sign};

use super::signs::kept_signs;
use super::traps::{Position, Trapped};
use crate::validated::allowance::Allowance;
use crate::validated::field::Field;
use crate::validated::units::{Scaled, Units, exponent_of};

/// All faces together are cut into at most so many boxes.
const MAX_BOXES: usize = 2000;

pub(super) fn trap(
    position: &Position,
    weights: &[i64],
    allowance: &mut Allowance,
) -> Result<Option<Trapped>, Interrupted> {
    let n = weights.len();
    let order = position.field.order(weights);
    if order <= 0 || weights.iter().any(|&weight| weight <= 0) {
        return Ok(None);
    }
    let Some(units) = units_inside(position, weights) else {
        return Ok(None);
    };

    let field = position.field.faded(weights);
    let signs = kept_signs(
        position.field.terms(),
        &position.sides,
        &vec![None; n],
        |_| false,
    );
    let mut faces = Faces {
        coefficients: field.coefficients(&units),
        field: &field,
        signs: &signs,
        boxes_left: MAX_BOXES,
    };
    let rate = faces.least_rate(weights);
    allowance.spend((MAX_BOXES - faces.boxes_left) * field.program().size())?;

    Ok(rate.map(|rate| {
        let longest = Interval::from(1.0) / (Interval::from(rate) * (order as f64).into());
        Trapped {
            time_left: Scaled {
                mantissa: Interval::spanning(Interval::default(), longest),
                exponent: units.time,
            },
            signs: vec![None; n],
        }
    }))
}

/// Units that balance the leading part, moved along the rays until the position is just outside
/// their cube.
fn units_inside(position: &Position, weights: &[i64]) -> Option<Units> {
    let balanced = position.field.leading_part(weights).balanced_units().states;
    let shift = |i: usize| {
        let least = position.hull[i].low().max(-position.hull[i].high());
        let level = exponent_of(least) - 1 + position.units.states[i];
        (least > 0.0).then(|| (level - balanced[i]).div_euclid(weights[i]))
    };
    let shift = (0..weights.len()).filter_map(shift).max()?;

    Some(Units {
        states: (balanced.iter().zip(weights))
            .map(|(unit, weight)| unit + weight * shift)
            .collect(),
        time: position.units.time,
    })
}

/// The faces of the cube, within the signs that the solution keeps.
struct Faces<'a> {
    field: &'a Field,
    coefficients: Vec<Interval>,
    signs: &'a [Option<Sign>],
    boxes_left: usize,
}

impl Faces<'_> {
    /// A positive lower bound of `ρ'` on all of them.
    fn least_rate(&mut self, weights: &[i64]) -> Option<f64> {
        let range = |sign: &Option<Sign>| match sign {
            Some(sign) => Interval::around(0.5 * sign.unit() as f64, 0.5),
            None => Interval::around(0.0, 1.0),
        };
        let cube: Vec<Interval> = self.signs.iter().map(range).collect();

        let mut least = f64::INFINITY;
        for (state, &weight) in weights.iter().enumerate() {
            for side in [Sign::Negative, Sign::Positive] {
                if self.signs[state] != Some(-side) {
                    let speed = self.least_speed(&cube, state, side)?;
                    least = least.min((Interval::from(speed) / (weight as f64).into()).low());
                }
            }
        }
        (least > 0.0).then_some(least)
    }

    /// A positive lower bound of the outward speed on one face, by bisection.
    fn least_speed(&mut self, cube: &[Interval], state: usize, side: Sign) -> Option<f64> {
        let outwards = Interval::from(side.unit() as f64);
        let mut face = cube.to_vec();
        face[state] = outwards;

        let mut least = f64::INFINITY;
        let mut pending = vec![face];
        while let Some(part) = pending.pop() {
            self.boxes_left = self.boxes_left.checked_sub(1)?;
            let speed = self.field.program().velocity(&self.coefficients, &part)[state] * outwards;
            if speed.low() > 0.0 {
                least = least.min(speed.low());
                continue;
            }

            // The ends are short binary fractions, so the halves are exact.
            let by_width = |&a: &usize, &b: &usize| part[a].radius().total_cmp(&part[b].radius());
            let widest = (0..part.len()).max_by(by_width)?;
            let quarter = 0.5 * part[widest].radius();
            if speed.high() < 0.0 || quarter < 1e-3 {
                return None;
            }
            for offset in [-quarter, quarter] {
                let mut half = part.clone();
                half[widest] = Interval::around(part[widest].midpoint() + offset, quarter);
                pending.push(half);
            }
        }
        Some(least)
    }
}
