//! The phase portrait of a planar system on the Poincaré disc.

use std::f64::consts::TAU;

use blowup_compactify::ScaledField;
use blowup_elim::{RealSolution, finite, real_solutions};
use blowup_poly::{Interrupted, Polynomial, Sign};

use super::Scene;
use super::marks::{Finite, Legend, Line, Mark, arrow};
use super::tracer::{BESIDE, Linearisation, Way, trace};
use crate::report::infinity::EquilibriumKind;
use crate::report::picture::canvas::Canvas;
use crate::verdict::Verdict;

/// The size of the drawing, and the centre and the radius of its disc, in pixels.
pub(super) const SIZE: [f64; 2] = [600.0, 590.0];
const CENTRE: [f64; 2] = [300.0, 318.0];
const RADIUS: f64 = 235.0;
/// Orbits start on circles of these radii, so many on each.
const CIRCLES: [(f64, usize); 3] = [(0.35, 6), (0.7, 12), (0.93, 18)];
/// Finite equilibria are solved for if the product of the degrees is at most this.
const MAX_EQUILIBRIA: u32 = 100;
/// An orbit blows up if the time that it takes from the first of these values of `ln y` to the second is
/// at most this fraction of its time so far.
const DEPTHS: [f64; 2] = [-2.5, -5.0];
const CONVERGED: f64 = 0.5;
/// Its fate is followed for at most so many stretches, each as long as its drawing.
const STRETCHES: usize = 12;

fn pixel(w: &[f64]) -> [f64; 2] {
    [CENTRE[0] + RADIUS * w[0], CENTRE[1] - RADIUS * w[1]]
}

struct Disc<'d> {
    scene: &'d Scene<'d>,
    field: ScaledField,
    verdict: Verdict,
}

pub(super) fn draw(
    canvas: &mut Canvas,
    scene: &Scene,
    verdict: Verdict,
    legend: &mut Legend,
) -> Result<(), Interrupted> {
    let disc = Disc {
        scene,
        field: ScaledField::new(scene.system, scene.chart),
        verdict,
    };
    draw_frame(canvas, scene);

    for start in disc.starts() {
        disc.draw_orbit(canvas, start, legend)?;
    }

    let mut marks = disc.finite_equilibria()?;
    for equilibrium in &scene.infinity.equilibria {
        marks.push((
            Mark::AtInfinity(equilibrium.kind),
            [0, 1].map(|i| equilibrium.direction[i]),
        ));
    }
    for &(mark, place) in &marks {
        disc.draw_separatrices(canvas, mark, place, legend)?;
    }
    for (mark, place) in marks {
        legend.mark(canvas, mark, pixel(&place));
    }
    Ok(())
}

/// The axes, and the circle at infinity. That is dashed if it is full of equilibria.
fn draw_frame(canvas: &mut Canvas, scene: &Scene) {
    let axes = [[[-1.0, 0.0], [1.0, 0.0]], [[0.0, -1.0], [0.0, 1.0]]];
    canvas.path(
        axes.map(|axis| axis.map(|end| pixel(&end))),
        false,
        "stroke=\"#cccccc\"",
    );
    canvas.text(pixel(&[1.06, -0.02]), 15.0, "start", &scene.names[0]);
    canvas.text(pixel(&[0.05, 1.03]), 15.0, "start", &scene.names[1]);

    let dashes = if scene.infinity.has_continuum {
        " stroke-dasharray=\"2 3\""
    } else {
        ""
    };
    let [x, y] = CENTRE;
    canvas.element(&format!(
        "<circle cx=\"{x}\" cy=\"{y}\" r=\"{RADIUS}\" fill=\"none\" stroke=\"black\" stroke-width=\"1.5\"{dashes}/>"
    ));
}

impl Disc<'_> {
    /// The points from which orbits are drawn. A quadrant gets twice the density.
    fn starts(&self) -> Vec<[f64; 2]> {
        let density = self.scene.chart.domain().iter().flatten().count().max(1);
        let mut starts = Vec::new();
        for (radius, count) in CIRCLES {
            for i in 0..count * density {
                let angle = TAU * (i as f64 + 0.37) / (count * density) as f64;
                starts.push([radius * angle.cos(), radius * angle.sin()]);
            }
        }
        starts.retain(|start| self.scene.is_in_closed_domain(start));
        starts
    }

    /// The state `(w, ln y, t)` at a point inside the disc.
    fn lifted([x, y]: [f64; 2]) -> Vec<f64> {
        vec![x, y, 0.5 * (1.0 - x * x - y * y).ln(), 0.0]
    }

    fn follow(&self, start: Vec<f64>, way: Way) -> Result<Vec<Vec<f64>>, Interrupted> {
        trace(
            self.scene,
            |u, velocity| self.field.compactified(u, velocity),
            start,
            way,
        )
    }

    fn draw_orbit(
        &self,
        canvas: &mut Canvas,
        start: [f64; 2],
        legend: &mut Legend,
    ) -> Result<(), Interrupted> {
        let ahead = self.follow(Self::lifted(start), Way::Forwards)?;
        let behind = self.follow(Self::lifted(start), Way::Backwards)?;
        let kind = if self.blows_up(ahead.clone())? {
            Line::BlowsUp
        } else {
            Line::Orbit
        };

        let pixels: Vec<[f64; 2]> = behind[1..]
            .iter()
            .rev()
            .chain(&ahead)
            .map(|u| pixel(u))
            .collect();
        legend.line(canvas, kind, &pixels);
        arrow(canvas, kind, &pixels, behind.len() - 1);
        Ok(())
    }

    /// Whether an orbit is seen to reach infinity in a finite time. None does against the verdict.
    fn blows_up(&self, mut points: Vec<Vec<f64>>) -> Result<bool, Interrupted> {
        if !self.verdict.blows_up() {
            return Ok(false);
        }

        for _ in 0..STRETCHES {
            let last = points[points.len() - 1].clone();
            if let Some(kind) = self
                .limit_at_infinity(&last)
                .filter(|_| last[2] < DEPTHS[0])
            {
                return Ok(matches!(
                    kind,
                    EquilibriumKind::Sink | EquilibriumKind::AttractingSaddle
                ));
            }

            let time_at = |depth: f64| points.iter().find(|u| u[2] < depth).map(|u| u[3]);
            if let [Some(early), Some(late)] = DEPTHS.map(time_at)
                && early < late
            {
                return Ok(late - early <= CONVERGED * early);
            }

            let further = self.follow(last, Way::Forwards)?;
            if further.len() < 2 {
                break;
            }
            points.extend(further);
        }
        Ok(false)
    }

    /// The hyperbolic equilibrium at infinity that a point has arrived at.
    fn limit_at_infinity(&self, point: &[f64]) -> Option<EquilibriumKind> {
        let mut all = self.scene.infinity.equilibria.iter();
        let near =
            all.find(|e| (e.direction[0] - point[0]).hypot(e.direction[1] - point[1]) < BESIDE)?;
        Some(near.kind)
            .filter(|&kind| kind != EquilibriumKind::NotHyperbolic && self.scene.chart.order() > 0)
    }

    fn draw_separatrices(
        &self,
        canvas: &mut Canvas,
        mark: Mark,
        place: [f64; 2],
        legend: &mut Legend,
    ) -> Result<(), Interrupted> {
        let inwards = place.map(|w| w * (1.0 - BESIDE * BESIDE));
        let starts = match mark {
            Mark::AtInfinity(EquilibriumKind::AttractingSaddle) => vec![(inwards, Way::Backwards)],
            Mark::AtInfinity(EquilibriumKind::RepellingSaddle) => vec![(inwards, Way::Forwards)],
            Mark::Finite(Finite::Saddle) => {
                let field = |step: [f64; 2]| {
                    let mut velocity = [0.0; 4];
                    self.field.compactified(
                        &Self::lifted([0, 1].map(|i| place[i] + step[i])),
                        &mut velocity,
                    );
                    [velocity[0], velocity[1]]
                };
                let all = Linearisation::of(field).separatrices().into_iter();
                all.map(|s| ([0, 1].map(|i| place[i] + BESIDE * s.direction[i]), s.way))
                    .collect()
            }
            _ => Vec::new(),
        };

        for (start, way) in starts {
            if !self.scene.is_in_closed_domain(&start) || start[0].hypot(start[1]) >= 1.0 {
                continue;
            }
            let mut pixels: Vec<[f64; 2]> = self
                .follow(Self::lifted(start), way)?
                .iter()
                .map(|u| pixel(u))
                .collect();
            let middle = pixels
                .iter()
                .position(|p| distance(*p, pixels[0]) > RADIUS / 6.0);
            if way == Way::Backwards {
                pixels.reverse();
            }

            legend.line(canvas, Line::Separatrix, &pixels);
            if let Some(middle) = middle {
                let step = if way == Way::Backwards {
                    pixels.len() - 1 - middle
                } else {
                    middle
                };
                arrow(canvas, Line::Separatrix, &pixels, step);
            }
        }
        Ok(())
    }

    /// The isolated finite equilibria in the closed domain, with their exact types.
    fn finite_equilibria(&self) -> Result<Vec<(Mark, [f64; 2])>, Interrupted> {
        let Scene { system, budget, .. } = *self.scene;
        let field = system.field();
        if field[0].degree().saturating_mul(field[1].degree()) > MAX_EQUILIBRIA {
            return Ok(Vec::new());
        }

        let equations = [field, system.constraints()].concat();
        let mut marks = Vec::new();
        for solution in finite(real_solutions(&equations, 2, budget))?.unwrap_or_default() {
            let place = self.place_of(&solution.approximation());
            if self.scene.is_in_closed_domain(&place) {
                marks.push((Mark::Finite(self.type_of(&solution)?), place));
            }
        }
        Ok(marks)
    }

    fn type_of(&self, equilibrium: &RealSolution) -> Result<Finite, Interrupted> {
        let entry = |i: usize, j: usize| self.scene.system.field()[i].derivative(j);
        let sign = |polynomial: Polynomial| equilibrium.sign_within(&polynomial, self.scene.budget);

        let determinant = sign(entry(0, 0) * entry(1, 1) - entry(0, 1) * entry(1, 0))?;
        Ok(match (determinant, sign(entry(0, 0) + entry(1, 1))?) {
            (Sign::Negative, _) => Finite::Saddle,
            (Sign::Positive, Sign::Negative) => Finite::Sink,
            (Sign::Positive, Sign::Positive) => Finite::Source,
            _ => Finite::NotHyperbolic,
        })
    }

    /// The point `w` of the disc with `x_i = w_i / y^α_i` and `|w|² + y² = 1`, by bisection on `y`.
    fn place_of(&self, point: &[f64]) -> [f64; 2] {
        let at = |y: f64| [0, 1].map(|i| point[i] * y.powi(self.scene.chart.weights()[i] as i32));

        let [mut low, mut high] = [0.0, 1.0];
        for _ in 0..200 {
            let y = 0.5 * (low + high);
            let [first, second] = at(y);
            if first * first + second * second + y * y < 1.0 {
                low = y;
            } else {
                high = y;
            }
        }
        at(low)
    }
}

fn distance(first: [f64; 2], second: [f64; 2]) -> f64 {
    (first[0] - second[0]).hypot(first[1] - second[1])
}
