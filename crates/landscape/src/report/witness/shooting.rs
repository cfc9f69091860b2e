//! An orbit on the stable manifold of a balance, by multiple shooting, which a saddle does not upset.

use blowup_compactify::{Chart, Integrator, ScaledField, System};
use blowup_poly::{Budget, Interrupted, Interval, Polynomial};
use nalgebra::{DMatrix, DVector};

use super::chord::{Chord, Linearisation};

/// The orbit starts where the lower-order terms, and its offset from a face, are this small.
const NEARBY: f64 = 0.02;
/// It is followed for so long in logarithmic time, in at most so many segments times states.
const SPAN: f64 = 30.0;
const MAX_UNKNOWNS: usize = 3000;
/// The gaps between segments, and the constraints, are closed to this size in so many iterations.
const CLOSED: f64 = 1e-12;
const ITERATIONS: usize = 40;
/// A later node may be this far outside the domain, since it is known no better.
const SLACK: f64 = 1e-10;
/// The error of a step along a segment.
const TOLERANCE: f64 = 1e-13;
/// The error of the time is given as this multiple of its first-order estimate.
const CAUTION: f64 = 10.0;
/// The step of difference quotients.
const NUDGE: f64 = 1e-6;

/// An orbit of the chart that tends to a balance.
pub(super) struct Orbit {
    /// The balance.
    pub(super) z: Vec<f64>,
    /// The size by which the errors of each coordinate are measured.
    pub(super) scales: Vec<f64>,
    /// The coordinates that are zero for all time.
    pub(super) pinned: Vec<usize>,
    /// The points `w`, equally spaced in logarithmic time.
    pub(super) nodes: Vec<Vec<f64>>,
    pub(super) spacing: f64,
    /// The value of `y` at the first node.
    pub(super) y: f64,
    /// How far the flow from each node misses the next, over the scales.
    gaps: Vec<f64>,
}

impl Orbit {
    /// The first node, in the model's states.
    pub(super) fn initial(&self, chart: &Chart) -> Vec<f64> {
        unscaled(&self.nodes[0], chart.weights(), self.y)
    }

    /// The time until blow-up.
    pub(super) fn duration(&self, chart: &Chart) -> f64 {
        self.y.powi(chart.order() as i32) / chart.order() as f64
    }

    /// An estimate of that time's error. A relative error in the state at the logarithmic time `s`
    /// changes the time left by about `k` times that fraction, and `exp(−k s)` of it is left then.
    pub(super) fn error_of_duration(&self, chart: &Chart) -> f64 {
        let order = chart.order() as f64;
        let share = |node: usize| (-order * self.spacing * node as f64).exp();
        let gaps = self.gaps.iter().enumerate();
        let on_the_way: f64 = gaps.map(|(j, gap)| (gap + TOLERANCE) * share(j)).sum();

        let last = self.nodes.len() - 1;
        let offset = |i: usize| (self.nodes[last][i] - self.z[i]).abs() / self.scales[i];
        let at_the_end = (0..self.z.len()).map(offset).fold(0.0, f64::max) * share(last);

        CAUTION * order * (on_the_way + at_the_end) * self.duration(chart)
    }
}

/// The states `w_i / y^α_i`.
pub(super) fn unscaled(w: &[f64], weights: &[i64], y: f64) -> Vec<f64> {
    let state = |(&w, &weight): (&f64, &i64)| match w {
        0.0 => 0.0,
        _ => w * y.powi(-weight as i32),
    };
    w.iter().zip(weights).map(state).collect()
}

/// The unknowns are *offsets*: the free coordinates' distances from the balance, over their scales.
pub(super) struct Shooting<'a> {
    system: &'a System,
    field: &'a ScaledField,
    z: &'a [f64],
    pinned: &'a [usize],
    budget: &'a Budget,
    scales: Vec<f64>,
    free: Vec<usize>,
}

impl<'a> Shooting<'a> {
    /// `None` if doubles cannot hold the sizes of the coordinates.
    pub(super) fn new(
        system: &'a System,
        field: &'a ScaledField,
        z: &'a [f64],
        pinned: &'a [usize],
        budget: &'a Budget,
    ) -> Option<Self> {
        let coordinates = || z.iter().zip(field.weights());
        let growing = coordinates().filter(|(_, weight)| **weight > 0);
        let levels = growing.map(|(z, &weight)| z.abs().powf(1.0 / weight as f64));
        let level = levels.fold(0.0, f64::max);

        let scale = |(&z, &weight): (&f64, &i64)| match z {
            0.0 => level.powi(weight.clamp(-4, 4) as i32),
            _ => z.abs(),
        };
        let scales: Vec<f64> = coordinates().map(scale).collect();
        if level == 0.0 || !scales.iter().all(|scale| scale.is_normal()) {
            return None;
        }

        Some(Self {
            free: (0..z.len()).filter(|i| !pinned.contains(i)).collect(),
            system,
            field,
            z,
            pinned,
            budget,
            scales,
        })
    }

    /// An orbit that converges to the balance inside the domain. Later attempts start closer.
    pub(super) fn solve(&self, attempt: i32) -> Result<Option<Orbit>, Interrupted> {
        let nearby = NEARBY * 0.5f64.powi(attempt);
        let Some(y) = self.quiet_start(nearby.powf(1.0 + 0.25 * f64::from(attempt)))? else {
            return Ok(None);
        };

        let jacobian = self.derivative(|offset| self.drift(offset, 0.0))?;
        let speed = jacobian
            .row_iter()
            .map(|row| row.lp_norm(1))
            .fold(0.0, f64::max);
        let spacing = (2.0 / speed).min(0.5);
        let most_segments = (MAX_UNKNOWNS / self.free.len()).max(20);
        let linear = Linearisation {
            segment: jacobian * spacing,
            gradients: self.derivative(|offset| self.violations(offset, y))?,
            segments: ((SPAN / spacing) as usize).clamp(2, most_segments),
        };
        let Some(chord) = Chord::new(&linear, self.budget)? else {
            return Ok(None);
        };

        let mut nodes = vec![DVector::zeros(self.free.len()); linear.segments + 1];
        nodes[0] = self.inwards() * nearby;
        for _ in 0..ITERATIONS {
            let Some(gaps) = self.gaps(&nodes, y, spacing)? else {
                return Ok(None);
            };
            let violations = self.violations(&nodes[0], y);

            let mut errors = gaps.iter().chain([&violations]).flatten();
            if errors.all(|error| error.abs() < CLOSED) {
                let orbit = Orbit {
                    z: self.z.to_vec(),
                    scales: self.scales.clone(),
                    pinned: self.pinned.to_vec(),
                    nodes: nodes.iter().map(|node| self.point(node)).collect(),
                    spacing,
                    y,
                    gaps: gaps.iter().map(DVector::amax).collect(),
                };
                return Ok(self.stays_inside(&orbit).then_some(orbit));
            }
            chord.correct(&mut nodes, &gaps, &violations);
        }
        Ok(None)
    }

    /// The greatest power of two for `y` at which the lower-order terms are within `tolerance`.
    fn quiet_start(&self, tolerance: f64) -> Result<Option<f64>, Interrupted> {
        let balance = DVector::zeros(self.free.len());
        let leading = self.drift(&balance, 0.0);
        for halvings in 0..1000 {
            self.budget.check()?;
            let y = 0.5f64.powi(halvings);
            let lower = self.drift(&balance, y) - &leading;
            let violations = self.violations(&balance, y);
            if lower
                .iter()
                .chain(&violations)
                .all(|x| x.abs() <= tolerance)
            {
                return Ok(Some(y));
            }
        }
        Ok(None)
    }

    /// The offset that leads from the balance into the domain.
    fn inwards(&self) -> DVector<f64> {
        self.of_free(|i| match self.system.domain()[i] {
            Some(condition) if self.z[i] == 0.0 => condition.sign().unit() as f64,
            _ => 0.0,
        })
    }

    fn stays_inside(&self, orbit: &Orbit) -> bool {
        let is_inside = |w: &[f64], i: usize| {
            let side = self.system.domain()[i].map_or(0, |condition| condition.sign().unit());
            side as f64 * w[i] > -SLACK * self.scales[i]
        };
        let mut nodes = orbit.nodes.iter();
        nodes.all(|w| (0..w.len()).all(|i| is_inside(w, i)))
    }

    fn of_free(&self, value: impl Fn(usize) -> f64) -> DVector<f64> {
        DVector::from_iterator(self.free.len(), self.free.iter().map(|&i| value(i)))
    }

    /// The point `w` at an offset.
    fn point(&self, offset: &DVector<f64>) -> Vec<f64> {
        let mut point = self.z.to_vec();
        for (&i, distance) in self.free.iter().zip(offset) {
            point[i] += distance * self.scales[i];
        }
        point
    }

    /// The state `(w, y)` at an offset.
    fn state(&self, offset: &DVector<f64>, y: f64) -> Vec<f64> {
        let mut state = self.point(offset);
        state.push(y);
        state
    }

    fn velocity(&self, state: &[f64], velocity: &mut [f64]) {
        let n = self.z.len();
        self.field.evaluate(state, state[n], velocity);
        for i in 0..n {
            velocity[i] -= self.field.weights()[i] as f64 * state[i];
        }
        velocity[n] = -state[n];
    }

    /// The velocity of an offset.
    fn drift(&self, offset: &DVector<f64>, y: f64) -> DVector<f64> {
        let mut velocity = vec![0.0; self.z.len() + 1];
        self.velocity(&self.state(offset, y), &mut velocity);
        self.of_free(|i| velocity[i] / self.scales[i])
    }

    /// The derivative of a function of the offset, at the balance.
    fn derivative(
        &self,
        function: impl Fn(&DVector<f64>) -> DVector<f64>,
    ) -> Result<DMatrix<f64>, Interrupted> {
        let mut columns = Vec::with_capacity(self.free.len());
        for j in 0..self.free.len() {
            self.budget.check()?;
            let mut nudge = DVector::zeros(self.free.len());
            nudge[j] = NUDGE;
            columns.push((function(&nudge) - function(&-&nudge)) / (2.0 * NUDGE));
        }
        Ok(DMatrix::from_columns(&columns))
    }

    /// How far the flow from each node misses the next. `None` if it cannot be followed.
    fn gaps(
        &self,
        nodes: &[DVector<f64>],
        y: f64,
        spacing: f64,
    ) -> Result<Option<Vec<DVector<f64>>>, Interrupted> {
        let floors: Vec<f64> = self.scales.iter().copied().chain([1.0]).collect();
        let mut gaps = Vec::with_capacity(nodes.len());
        for (j, pair) in nodes.windows(2).enumerate() {
            let mut state = self.state(&pair[0], y * (-spacing * j as f64).exp());
            let field = |state: &[f64], velocity: &mut [f64]| self.velocity(state, velocity);
            let mut integrator = Integrator::new(field, floors.clone(), TOLERANCE);
            integrator.set_step(spacing);
            if !integrator.run_within(&mut state, spacing, 200, self.budget)? {
                return Ok(None);
            }
            gaps.push(self.of_free(|i| (state[i] - self.z[i]) / self.scales[i]) - &pair[1]);
        }
        Ok(Some(gaps))
    }

    /// The constraints at the start, each divided by the size of its terms.
    fn violations(&self, offset: &DVector<f64>, y: f64) -> DVector<f64> {
        let constraints = self.system.constraints();
        if constraints.is_empty() {
            return DVector::zeros(0);
        }

        let weights = self.field.weights();
        let sizes = unscaled(&self.scales, weights, y);
        let start = unscaled(&self.point(offset), weights, y);
        let start: Vec<Interval> = start.into_iter().map(Interval::from).collect();

        let violation = |constraint: &Polynomial| {
            let terms = constraint.enclosed_terms();
            let sizes = terms.map(|t| t.coefficient.magnitude() * t.monomial.approximate(&sizes));
            constraint.enclose(&start).midpoint() / sizes.sum::<f64>()
        };
        DVector::from_iterator(constraints.len(), constraints.iter().map(violation))
    }
}
