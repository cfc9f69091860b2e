//! Pieces of the flow at infinity that nearly close up. Everything here is numerical.

use std::cell::RefCell;

use blowup_poly::Interrupted;

use super::Leg;
use crate::Integrator;
use crate::flow::rescale;
use crate::validated::allowance::Allowance;
use crate::validated::matrix::scalar_product;
use crate::validated::taylor::Program;

/// The error of a step. Newton's method supplies the other digits.
const TOLERANCE: f64 = 1e-8;
/// Smaller coordinates are followed with no more absolute accuracy than one of this size.
const FLOOR: f64 = 1e-3;
/// A step moves a point by at most about this much, so that no return is missed.
const STRIDE: f64 = 0.5;
/// One orbit is followed for so many steps.
const STEPS: usize = 600;
/// A return is first awaited for so many steps, and after each failure for half as many more.
const FIRST_PATIENCE: usize = 24;
/// A return within this distance makes a loop.
const NEAR: f64 = 0.4;
/// After a return within this distance, the orbit has nothing new to show.
const CLOSED: f64 = 1e-6;
/// An orbit that is this slow has come to an equilibrium.
const AT_REST: f64 = 1e-7;
/// A state of no positive weight that is this large has left the chart.
const ESCAPED: f64 = 1e8;
/// A step evaluates the field so often.
const EVALUATIONS: usize = 48;

/// The leading part, in units where its coefficients are moderate.
pub(super) struct Sphere<'a> {
    pub(super) program: &'a Program,
    pub(super) coefficients: Vec<f64>,
    pub(super) weights: &'a [i64],
    pub(super) order: f64,
}

/// Which way time runs. Backwards, orbits find the cycles that repel.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Forwards,
    Backwards,
}

/// One step of the flow, forwards in time.
#[derive(Clone)]
struct Arc {
    start: Vec<f64>,
    /// The change of the logarithm of the radius.
    growth: f64,
    /// The time that it takes in the system itself, if it starts at the radius 1.
    time: f64,
}

/// Arcs that end near to where they start.
pub(super) struct Loop {
    arcs: Vec<Arc>,
    /// How near.
    pub(super) gap: f64,
}

/// The hyperplane across the flow through a point, and the arcs since the orbit was there.
struct Section {
    anchor: Vec<f64>,
    normal: Vec<f64>,
    arcs: Vec<Arc>,
}

fn length(vector: &[f64]) -> f64 {
    scalar_product(vector, vector).sqrt()
}

impl Section {
    fn offset(&self, point: &[f64]) -> Vec<f64> {
        point.iter().zip(&self.anchor).map(|(x, a)| x - a).collect()
    }

    fn height(&self, point: &[f64]) -> f64 {
        scalar_product(&self.offset(point), &self.normal)
    }

    fn distance(&self, point: &[f64]) -> f64 {
        length(&self.offset(point)) / length(&self.anchor)
    }

    /// The state at which a step from `from` meets the section, by the rule of false position.
    fn crossing(&self, from: &[f64], to: &[f64], jump: impl Fn(f64) -> Vec<f64>) -> Vec<f64> {
        let (mut before, mut below) = (0.0, self.height(from));
        let (mut after, mut above) = (1.0, self.height(to));
        let mut state = to.to_vec();
        for _ in 0..5 {
            let fraction = before + (after - before) * below / (below - above);
            state = jump(fraction);
            match self.height(&state) {
                height if height < 0.0 => (before, below) = (fraction, height),
                height => (after, above) = (fraction, height),
            }
        }
        state
    }
}

impl Sphere<'_> {
    /// The velocity of `(w, ln ρ, t)`, where `w` keeps the length of its states of positive weight.
    fn velocity(&self, u: &[f64], direction: Direction, nodes: &mut Vec<f64>, out: &mut [f64]) {
        let n = self.weights.len();
        self.program.evaluate(&self.coefficients, u, nodes, out);

        let (mut push, mut pull) = (0.0, 0.0);
        for i in (0..n).filter(|&i| self.weights[i] > 0) {
            push += u[i] * out[i];
            pull += self.weights[i] as f64 * u[i] * u[i];
        }
        let rate = push / pull;
        for i in 0..n {
            out[i] -= rate * self.weights[i] as f64 * u[i];
        }
        out[n] = rate;
        out[n + 1] = libm::exp(-self.order * u[n]);

        if direction == Direction::Backwards {
            for speed in out {
                *speed = -*speed;
            }
        }
    }

    /// The loops on the orbit of `start`, in the order in which they are met.
    pub(super) fn loops(
        &self,
        start: &[f64],
        direction: Direction,
        allowance: &mut Allowance,
    ) -> Result<Vec<Loop>, Interrupted> {
        let n = start.len();
        let nodes = RefCell::new(Vec::new());
        let field = |u: &[f64], out: &mut [f64]| {
            self.velocity(u, direction, &mut nodes.borrow_mut(), out);
        };
        let floors = [vec![FLOOR; n], vec![1.0; 2]].concat();
        let mut integrator = Integrator::new(field, floors, TOLERANCE);
        integrator.set_step(0.1);

        let mut loops = Vec::new();
        let mut open: Option<Section> = None;
        let mut patience = FIRST_PATIENCE;
        let mut point = start.to_vec();
        for _ in 0..STEPS {
            let from = [&point[..], &[0.0; 2]].concat();
            let velocity = &integrator.velocity(&from)[..n];
            let (speed, size) = (length(velocity), length(&point));
            let is_alive = speed > AT_REST * size && size < ESCAPED;
            if !is_alive || !allowance.spend(EVALUATIONS * self.program.size())? {
                break;
            }

            let mut to = from.clone();
            let Some(step) = integrator.advance(&mut to, STRIDE * size / speed) else {
                break;
            };
            let mut section = open.take().unwrap_or_else(|| Section {
                anchor: point.clone(),
                normal: velocity.to_vec(),
                arcs: Vec::new(),
            });

            let mut gap = f64::INFINITY;
            let crosses = section.height(&from) < 0.0 && section.height(&to) >= 0.0;
            if crosses && section.distance(&to) < NEAR + 2.0 * STRIDE {
                let met = section.crossing(&from, &to, |part| integrator.jump(&from, part * step));
                gap = section.distance(&met);
                if gap < NEAR {
                    to = met;
                }
            }
            section.arcs.push(self.arc(&from, &to, direction));
            point = to[..n].to_vec();

            if gap < NEAR {
                loops.push(Loop::new(section.arcs, gap, direction));
            } else if section.arcs.len() < patience {
                open = Some(section);
            } else {
                patience += patience / 2;
            }
            if gap < CLOSED {
                break;
            }
        }
        Ok(loops)
    }

    fn arc(&self, from: &[f64], to: &[f64], direction: Direction) -> Arc {
        let n = self.weights.len();
        let (growth, time) = (to[n], to[n + 1]);
        match direction {
            Direction::Forwards => Arc {
                start: from[..n].to_vec(),
                growth,
                time,
            },
            Direction::Backwards => Arc {
                start: to[..n].to_vec(),
                growth: -growth,
                time: -time * libm::exp(self.order * growth),
            },
        }
    }
}

impl Loop {
    fn new(mut arcs: Vec<Arc>, gap: f64, direction: Direction) -> Self {
        if direction == Direction::Backwards {
            arcs.reverse();
        }
        Self { arcs, gap }
    }

    /// The change of the logarithm of the radius.
    pub(super) fn growth(&self) -> f64 {
        self.arcs.iter().map(|arc| arc.growth).sum()
    }

    pub(super) fn points(&self) -> impl Iterator<Item = &[f64]> {
        self.arcs.iter().map(|arc| &arc.start[..])
    }

    /// At most so many legs of `w' = F(w) − Λw` along a loop of positive growth. That `w` is the
    /// point at the radius where the time left to blow-up is `1 / k`.
    pub(super) fn legs(&self, sphere: &Sphere, most: usize) -> Vec<Leg> {
        let k = sphere.order;
        let discount = |growth: f64| libm::exp(-k * growth);
        let turn = (self.arcs.iter().rev()).fold(0.0, |t, arc| arc.time + discount(arc.growth) * t);

        let mut left = turn / -libm::expm1(-k * self.growth());
        let mut short = Vec::with_capacity(self.arcs.len());
        for arc in self.arcs.iter().rev() {
            let later = discount(arc.growth) * left;
            left = arc.time + later;
            short.push(Leg {
                start: rescale(sphere.weights, &arc.start, libm::log(k * left) / k),
                duration: libm::log1p(arc.time / later) / k,
            });
        }
        short.reverse();

        let joined = |legs: &[Leg]| Leg {
            start: legs[0].start.clone(),
            duration: legs.iter().map(|leg| leg.duration).sum(),
        };
        let per_leg = short.len().div_ceil(most).max(2);
        short.chunks(per_leg).map(joined).collect()
    }
}
