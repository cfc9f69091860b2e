//! Follows orbits for drawing, in steps of about equal length.

use blowup_compactify::Integrator;
use blowup_poly::Interrupted;

use super::Scene;

/// Orbits are drawn for so many steps of this length.
const STEPS: usize = 300;
const STEP: f64 = 0.015;
/// An orbit that is slower than this has arrived.
const AT_REST: f64 = 1e-12;

/// The sense in which time runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Way {
    Forwards,
    Backwards,
}

/// The points of the orbit from `start`, while it moves and is in the domain. Its first coordinates are
/// those of the chart, and the field may carry more.
pub(super) fn trace(
    scene: &Scene,
    field: impl Fn(&[f64], &mut [f64]),
    start: Vec<f64>,
    way: Way,
) -> Result<Vec<Vec<f64>>, Interrupted> {
    let states = scene.chart.dimension();
    let length = |vector: &[f64]| vector[..states].iter().map(|x| x * x).sum::<f64>().sqrt();

    // The time is rescaled so that the first speed is 1, whatever the units are.
    let mut velocity = vec![0.0; start.len()];
    field(&start, &mut velocity);
    let scale = match way {
        Way::Forwards => length(&velocity).recip(),
        Way::Backwards => -length(&velocity).recip(),
    };
    let directed = |u: &[f64], velocity: &mut [f64]| {
        field(u, velocity);
        velocity
            .iter_mut()
            .for_each(|component| *component *= scale);
    };
    let mut integrator = Integrator::new(directed, vec![1.0; start.len()], 1e-7);

    let mut points = vec![start.clone()];
    let mut u = start;
    for _ in 0..STEPS {
        let speed = length(&integrator.velocity(&u));
        let duration = (STEP / speed).min(50.0);

        let has_moved =
            speed > AT_REST && integrator.run_within(&mut u, duration, 200, scene.budget)?;
        if !has_moved || !scene.is_in_closed_domain(&u) {
            break;
        }
        points.push(u.clone());
    }
    Ok(points)
}

/// A start this close to a saddle is on its separatrix, as far as a picture can tell.
pub(super) const BESIDE: f64 = 3e-3;

/// A direction in which orbits leave a saddle, or reach it.
pub(super) struct Separatrix {
    pub(super) direction: [f64; 2],
    /// The sense of time in which they leave.
    pub(super) way: Way,
}

/// The Jacobian of a planar field at the origin, by central differences.
pub(super) struct Linearisation([[f64; 2]; 2]);

impl Linearisation {
    pub(super) fn of(field: impl Fn([f64; 2]) -> [f64; 2]) -> Self {
        const SHIFT: f64 = 1e-6;
        let column = |step: [f64; 2]| {
            let [ahead, behind] = [field(step), field(step.map(|x| -x))];
            [0, 1].map(|i| (ahead[i] - behind[i]) / (2.0 * SHIFT))
        };
        let [first, second] = [column([SHIFT, 0.0]), column([0.0, SHIFT])];
        Self([[first[0], second[0]], [first[1], second[1]]])
    }

    /// The four separatrices, if this is a saddle.
    pub(super) fn separatrices(&self) -> Vec<Separatrix> {
        let [[a, b], [c, d]] = self.0;
        if a * d - b * c >= 0.0 {
            return Vec::new();
        }

        let spread = ((a - d).powi(2) + 4.0 * b * c).sqrt();
        let mut all = Vec::new();
        for (value, way) in [
            ((a + d + spread) / 2.0, Way::Forwards),
            ((a + d - spread) / 2.0, Way::Backwards),
        ] {
            let [first, second] = [[b, value - a], [value - d, c]];
            let size = |vector: [f64; 2]| vector[0].hypot(vector[1]);
            let vector = if size(first) > size(second) {
                first
            } else {
                second
            };

            for side in [1.0, -1.0] {
                let direction = vector.map(|x| side * x / size(vector));
                all.push(Separatrix { direction, way });
            }
        }
        all
    }
}
