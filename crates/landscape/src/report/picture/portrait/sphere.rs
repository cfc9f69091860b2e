//! The flow at infinity of three states: on the simplex of an orthant, or on the halves of the sphere.

use std::f64::consts::{PI, TAU};

use blowup_compactify::ScaledField;
use blowup_poly::Interrupted;
use nalgebra::Vector3;

use super::Scene;
use super::marks::{Legend, Line, Mark, arrow};
use super::tracer::{BESIDE, Linearisation, Way, trace};
use crate::report::infinity::EquilibriumAtInfinity;
use crate::report::picture::canvas::Canvas;

/// The corners of the simplex, and the radius of a half of the sphere, in pixels.
const CORNERS: [[f64; 2]; 3] = [[70.0, 490.0], [530.0, 490.0], [300.0, 92.0]];
const RADIUS: f64 = 200.0;
/// So many orbits start in the domain.
const ORBITS: usize = 36;
/// An orbit is drawn for at most so many steps each way, so that those on a cycle do not fill the picture.
const DRAWN_STEPS: usize = 110;

/// How the domain's part of the sphere is laid flat.
#[derive(Clone)]
enum Layout {
    /// Each state is a corner.
    Simplex,
    /// Each side of one state's plane is a disc, by stereographic projection.
    Halves { pole: usize, sides: Vec<f64> },
}

impl Layout {
    fn of(scene: &Scene) -> Self {
        let domain = scene.chart.domain();
        if domain.iter().all(Option::is_some) {
            return Self::Simplex;
        }
        let pole = domain.iter().rposition(Option::is_some).unwrap_or(2);
        let sides = match domain[pole] {
            Some(condition) => vec![condition.sign().unit() as f64],
            None => vec![1.0, -1.0],
        };
        Self::Halves { pole, sides }
    }

    fn centre(half: usize) -> [f64; 2] {
        [300.0 + 480.0 * half as f64, 290.0]
    }

    /// The part of the picture that a unit vector is in, and its pixel there.
    fn place(&self, w: &[f64]) -> (usize, [f64; 2]) {
        let Self::Halves { pole, sides } = self else {
            let total: f64 = w.iter().map(|x| x.abs()).sum();
            let coordinate =
                |axis: usize| (0..3).map(|i| w[i].abs() * CORNERS[i][axis]).sum::<f64>() / total;
            return (0, [coordinate(0), coordinate(1)]);
        };

        let half = sides
            .iter()
            .position(|side| side * w[*pole] >= 0.0)
            .unwrap_or(0);
        let [across, up] = others(*pole).map(|i| RADIUS * w[i] / (1.0 + w[*pole].abs()));
        let [x, y] = Self::centre(half);
        (half, [x + across, y - up])
    }
}

fn others(pole: usize) -> [usize; 2] {
    match pole {
        0 => [1, 2],
        1 => [0, 2],
        _ => [0, 1],
    }
}

/// The width and the height of the drawing.
pub(super) fn size(scene: &Scene) -> [f64; 2] {
    match Layout::of(scene) {
        Layout::Halves { sides, .. } if sides.len() == 2 => [1080.0, 550.0],
        _ => [600.0, 550.0],
    }
}

struct Sphere<'s> {
    scene: &'s Scene<'s>,
    field: ScaledField,
    layout: Layout,
}

pub(super) fn draw(
    canvas: &mut Canvas,
    scene: &Scene,
    legend: &mut Legend,
) -> Result<(), Interrupted> {
    let sphere = Sphere {
        scene,
        field: ScaledField::new(scene.system, scene.chart),
        layout: Layout::of(scene),
    };
    sphere.draw_frame(canvas);

    for start in sphere.starts() {
        let ahead = sphere.follow(start, Way::Forwards)?;
        let behind = sphere.follow(start, Way::Backwards)?;

        let before = behind[1..].iter().take(DRAWN_STEPS).rev();
        let orbit: Vec<&Vec<f64>> = before.chain(ahead.iter().take(DRAWN_STEPS)).collect();
        sphere.draw_line(canvas, &orbit, None, legend);

        let first: Vec<_> = ahead
            .iter()
            .take(2)
            .map(|w| sphere.layout.place(w))
            .collect();
        if let [(half, at), (same, next)] = first[..]
            && half == same
        {
            arrow(canvas, sphere.line_at(&ahead[0]), &[at, next], 0);
        }
    }

    for equilibrium in &scene.infinity.equilibria {
        sphere.draw_separatrices(
            canvas,
            Vector3::from_column_slice(&equilibrium.direction),
            legend,
        )?;
    }
    for equilibrium in &scene.infinity.equilibria {
        for pixel in sphere.pixels_of(&equilibrium.direction) {
            legend.mark(canvas, Mark::AtInfinity(equilibrium.kind), pixel);
        }
    }
    Ok(())
}

impl Sphere<'_> {
    /// Writes the velocity along the sphere, and returns the rate at which the norm grows.
    fn velocity(&self, w: &[f64], velocity: &mut [f64]) -> f64 {
        self.field.evaluate(w, 0.0, velocity);
        let pull = |i: usize| self.scene.chart.weights()[i] as f64 * w[i];

        let push: f64 = (0..3).map(|i| w[i] * velocity[i]).sum();
        let rate = push / (0..3).map(|i| w[i] * pull(i)).sum::<f64>();
        for i in 0..3 {
            velocity[i] -= rate * pull(i);
        }
        rate
    }

    fn line_at(&self, w: &[f64]) -> Line {
        if self.velocity(w, &mut [0.0; 3]) > 1e-12 {
            Line::Rising
        } else {
            Line::Falling
        }
    }

    fn follow(&self, start: Vector3<f64>, way: Way) -> Result<Vec<Vec<f64>>, Interrupted> {
        let field = |w: &[f64], velocity: &mut [f64]| {
            self.velocity(w, velocity);
        };
        trace(self.scene, field, start.as_slice().to_vec(), way)
    }

    /// Points of Fibonacci's spiral that lie in the domain.
    fn starts(&self) -> Vec<Vector3<f64>> {
        let restricted = self.scene.chart.domain().iter().flatten().count();
        let count = ORBITS << restricted.max(1);

        let point = |i: usize| {
            let height = 1.0 - (2 * i + 1) as f64 / count as f64;
            let angle = (i as f64 * PI * (3.0 - 5f64.sqrt()) + 0.3) % TAU;
            let radius = (1.0 - height * height).sqrt();
            Vector3::new(radius * angle.cos(), radius * angle.sin(), height)
        };
        let all = (0..count).map(point);
        all.filter(|w| self.scene.is_in_closed_domain(w.as_slice()))
            .collect()
    }

    /// Draws an orbit in pieces: one for each half that it visits and, unless its kind is given, for each
    /// sign of the rate.
    fn draw_line(
        &self,
        canvas: &mut Canvas,
        orbit: &[&Vec<f64>],
        kind: Option<Line>,
        legend: &mut Legend,
    ) {
        let mut piece: Vec<[f64; 2]> = Vec::new();
        let mut current = None;

        for w in orbit {
            let (half, pixel) = self.layout.place(w);
            let own = (half, kind.unwrap_or_else(|| self.line_at(w)));
            if let Some((before, line)) = current.replace(own).filter(|&known| known != own) {
                piece.extend((before == half).then_some(pixel));
                legend.line(canvas, line, &std::mem::take(&mut piece));
            }
            piece.push(pixel);
        }
        if let Some((_, line)) = current {
            legend.line(canvas, line, &piece);
        }
    }

    fn draw_separatrices(
        &self,
        canvas: &mut Canvas,
        z: Vector3<f64>,
        legend: &mut Legend,
    ) -> Result<(), Interrupted> {
        let first = z.cross(&Vector3::ith(z.iamin(), 1.0)).normalize();
        let second = z.cross(&first);
        let beside = |step: [f64; 2]| (z + first * step[0] + second * step[1]).normalize();

        let field = |step: [f64; 2]| {
            let mut velocity = Vector3::zeros();
            self.velocity(beside(step).as_slice(), velocity.as_mut_slice());
            [velocity.dot(&first), velocity.dot(&second)]
        };
        let is_hyperbolic = |e: &&EquilibriumAtInfinity| {
            e.tangential_eigenvalues
                .iter()
                .all(|value| value.re.abs() > 1e-6 * value.norm().max(1e-6))
        };
        let mut known = self.scene.infinity.equilibria.iter().filter(is_hyperbolic);
        if !known.any(|e| e.direction == z.as_slice()) {
            return Ok(());
        }

        for separatrix in Linearisation::of(field).separatrices() {
            let start = beside(separatrix.direction.map(|x| BESIDE * x));
            if self.scene.is_in_closed_domain(start.as_slice()) {
                let orbit = self.follow(start, separatrix.way)?;
                self.draw_line(
                    canvas,
                    &Vec::from_iter(&orbit),
                    Some(Line::Separatrix),
                    legend,
                );
            }
        }
        Ok(())
    }

    /// A point of the equator is on the rim of both halves.
    fn pixels_of(&self, w: &[f64]) -> Vec<[f64; 2]> {
        let (_, pixel) = self.layout.place(w);
        match &self.layout {
            Layout::Halves { pole, sides } if sides.len() == 2 && w[*pole] == 0.0 => {
                vec![
                    pixel,
                    [
                        pixel[0] + Layout::centre(1)[0] - Layout::centre(0)[0],
                        pixel[1],
                    ],
                ]
            }
            _ => vec![pixel],
        }
    }

    fn draw_frame(&self, canvas: &mut Canvas) {
        const OUTLINE: &str = "fill=\"none\" stroke=\"black\" stroke-width=\"1.5\"";
        let names = &self.scene.names;

        let Layout::Halves { pole, sides } = &self.layout else {
            canvas.path([CORNERS], true, OUTLINE);
            for (state, [x, y]) in CORNERS.into_iter().enumerate() {
                let is_negative =
                    self.scene.chart.domain()[state].is_some_and(|c| c.sign().unit() < 0);
                let name = format!("{}{}", if is_negative { "−" } else { "" }, names[state]);
                canvas.text(
                    [x, if state == 2 { y - 14.0 } else { y + 26.0 }],
                    15.0,
                    "middle",
                    &name,
                );
            }
            return;
        };

        let [across, up] = others(*pole);
        for (half, side) in sides.iter().enumerate() {
            let [x, y] = Layout::centre(half);
            let axes = [
                [[x - RADIUS, y], [x + RADIUS, y]],
                [[x, y - RADIUS], [x, y + RADIUS]],
            ];
            canvas.path(axes, false, "stroke=\"#cccccc\"");
            canvas.element(&format!(
                "<circle cx=\"{x}\" cy=\"{y}\" r=\"{RADIUS}\" {OUTLINE}/>"
            ));

            canvas.text([x + RADIUS + 12.0, y + 5.0], 15.0, "start", &names[across]);
            canvas.text([x, y - RADIUS - 12.0], 15.0, "middle", &names[up]);
            let relation = if *side > 0.0 { ">" } else { "<" };
            canvas.text(
                [x, y + RADIUS + 28.0],
                14.0,
                "middle",
                &format!("{} {relation} 0", names[*pole]),
            );
        }
    }
}
