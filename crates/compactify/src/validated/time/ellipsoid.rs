//! An ellipsoid about a sink of a directional chart, into which the flow points.
//!
//! With `d = w − z` in the active states, `V = A d + b`. Here `A` is a mean of the leading part's
//! derivative, and `b` holds its value at `z` and the terms of lower order. If `AᵀP + PA ≤ −q`, then
//! `dᵀP d` falls wherever `q |d| > 2 |P b|`.

use blowup_poly::Interval;
use nalgebra::{DMatrix, DVector};

use super::directional::{Directional, Local, Role};
use super::traps::{Position, Trapped};
use crate::validated::matrix::{IntervalMatrix, absolute_sum, dot, greatest, midpoints, thin};
use crate::validated::units::shifted;

const NEWTON_STEPS: usize = 12;
/// Newton's method has converged after a correction of so many units.
const CONVERGED: f64 = 1e-10;
/// A state that is so many units from the sink tends to zero in the chart, if the sink is right.
const FAR: f64 = 1.0 / 64.0;
/// Its unit is then raised by so many bits, which brings it near. The second needs a deeper position.
const HEADROOM: [i64; 2] = [7, 16];
/// The sum that solves Lyapunov's equation has two to this power terms.
const DOUBLINGS: usize = 24;
/// The ellipsoid is enlarged at most so often.
const ROUNDS: usize = 5;

pub(super) fn trap(chart: &Directional, position: &Position) -> Option<Trapped> {
    let n = position.hull.len();
    let active = chart.states(Role::Active);
    if active.is_empty() {
        return None;
    }

    let local = chart.at(position, &vec![0; n])?;
    let sink = equilibrium(&local, &active)?;
    let is_far = |i: usize| (local.start[i] - sink[i].into()).magnitude() > FAR;
    if !active.iter().any(|&i| is_far(i)) {
        return Ellipsoid::new(&local, &active, sink)?.trap();
    }

    HEADROOM.into_iter().find_map(|bits| {
        let raised = |i: usize| {
            if active.contains(&i) && is_far(i) {
                bits
            } else {
                0
            }
        };
        let headroom: Vec<i64> = (0..n).map(raised).collect();
        let sink = (0..n).map(|i| shifted(sink[i], -headroom[i])).collect();
        Ellipsoid::new(&chart.at(position, &headroom)?, &active, sink)?.trap()
    })
}

fn jacobian(local: &Local, active: &[usize], w: &[Interval]) -> IntervalMatrix {
    IntervalMatrix::from_fn(active.len(), active.len(), |i, j| {
        local.slope(active[i], active[j], w)
    })
}

/// An approximate zero of the leading part, by Newton's method in the active states.
fn equilibrium(local: &Local, active: &[usize]) -> Option<Vec<f64>> {
    let mut z = midpoints(&local.start);
    for _ in 0..NEWTON_STEPS {
        let w = thin(&z);
        let speeds = DVector::from_fn(active.len(), |i, _| local.leading(active[i], &w).midpoint());
        let correction = jacobian(local, active, &w).midpoint().lu().solve(&speeds)?;
        for (&state, change) in active.iter().zip(&correction) {
            z[state] -= change;
        }
        if greatest(correction.iter().map(|x| x.abs())) < CONVERGED {
            return Some(z);
        }
    }
    None
}

/// An approximate solution of `AᵀP + PA = −I`, by Smith's doubling after Cayley's transform. `None`
/// if the sum does not converge, since `A` is not stable.
fn lyapunov(a: &DMatrix<f64>) -> Option<DMatrix<f64>> {
    let identity = DMatrix::identity(a.nrows(), a.nrows());
    let h = 1.0 / a.norm();
    let resolvent = (&identity - a * h).try_inverse()?;

    let mut power = &resolvent * (identity + a * h);
    let mut sum = resolvent.transpose() * resolvent * (2.0 * h);
    for _ in 0..DOUBLINGS {
        sum += power.transpose() * &sum * &power;
        power = &power * &power;
        if power.norm() < 1e-6 {
            return Some(sum);
        }
    }
    None
}

/// An upper bound of the Euclidean length.
fn length(vector: &[Interval]) -> f64 {
    let sizes: Vec<Interval> = vector.iter().map(|x| x.magnitude().into()).collect();
    dot(&sizes, &sizes).high().sqrt().next_up()
}

/// The sets `|S (w − z)| ≤ radius`, where `P = SᵀS`.
struct Ellipsoid<'a> {
    local: &'a Local<'a>,
    active: &'a [usize],
    sink: Vec<f64>,
    factor: IntervalMatrix,
    form: IntervalMatrix,
    /// How far each active state is from the sink at most, for the radius 1.
    extents: Vec<f64>,
}

impl<'a> Ellipsoid<'a> {
    fn new(local: &'a Local<'a>, active: &'a [usize], sink: Vec<f64>) -> Option<Self> {
        let form = lyapunov(&jacobian(local, active, &thin(&sink)).midpoint())?;
        let factor = form.cholesky()?.l().transpose();
        let guess = IntervalMatrix::thin(&factor.clone().try_inverse()?);

        let factor = IntervalMatrix::thin(&factor);
        let inverse = factor.inverse_near(&guess)?;
        Some(Self {
            local,
            active,
            sink,
            form: factor.transpose().times(&factor),
            factor,
            extents: (0..active.len()).map(|i| length(inverse.row(i))).collect(),
        })
    }

    fn trap(&self) -> Option<Trapped> {
        let local = self.local;
        let offset = |&i: &usize| local.start[i] - self.sink[i].into();
        let offsets: Vec<Interval> = self.active.iter().map(offset).collect();
        let mut radius = length(&self.factor.apply(&offsets));

        let mut w = local.start.clone();
        for _ in 0..ROUNDS {
            for (&state, &extent) in self.active.iter().zip(&self.extents) {
                w[state] = Interval::around(self.sink[state], (radius * extent).next_up());
            }
            let push = local.push(&w)?;
            let least = self.least_radius(&w)?;

            let mut holds = radius > least;
            let mut wider = w.clone();
            for state in local.chart.states(Role::Drifting) {
                let reach = local.drift(state, &w, push);
                let room = Interval::from(w[state].radius()).low();
                if (reach - w[state].midpoint().into()).magnitude() < room {
                    continue;
                }
                wider[state] = Interval::around(reach.midpoint(), 4.0 * reach.radius());
                holds = false;
            }

            if holds {
                return Some(local.conclude(&w, push));
            }
            radius = radius.max(2.0 * least);
            w = wider;
        }
        None
    }

    /// The flow enters each ellipsoid in the box `w` whose radius is greater than this.
    fn least_radius(&self, w: &[Interval]) -> Option<f64> {
        let product = self.form.times(&jacobian(self.local, self.active, w));
        let symmetric = product.plus(&product.transpose());

        // By Gershgorin's theorem, no eigenvalue of `AᵀP + PA` is above `−q`.
        let identity = IntervalMatrix::identity(self.active.len());
        let defect = symmetric.plus(&identity);
        let worst = greatest((0..self.active.len()).map(|i| absolute_sum(defect.row(i))));
        let q = Some(Interval::from(1.0) - worst.into()).filter(|q| q.low() > 0.0)?;

        let mut at_sink = w.to_vec();
        for &state in self.active {
            at_sink[state] = self.sink[state].into();
        }
        let rest = |&i: &usize| self.local.leading(i, &at_sink) + self.local.lower(i, w);
        let rest: Vec<Interval> = self.active.iter().map(rest).collect();

        // On the boundary, `|d|` is at least the radius over the square root of `‖P‖`.
        let stretch = Interval::from(self.form.norm().sqrt().next_up());
        let force = Interval::from(2.0 * length(&self.form.apply(&rest)));
        Some((force * stretch / q).high())
    }
}
