//! The phase portrait of a planar system on the Poincaré disc.

use std::f64::consts::TAU;

use blowup_compactify::{Chart, Equilibrium, Integrator, ScaledField};
use blowup_poly::{Budget, Sign};

use super::canvas::{Canvas, hex};
use super::colour;
use crate::{Classification, Error, Stage, Verdict};

/// The centre and radius of the disc, in pixels.
const CENTRE: [f64; 2] = [300.0, 310.0];
const RADIUS: f64 = 235.0;
/// Orbits start on circles of these radii, so many on each, and are drawn for so many steps of this length each way.
const CIRCLES: [(f64, usize); 3] = [(0.35, 6), (0.7, 12), (0.93, 18)];
const STEPS: usize = 260;
const STEP: f64 = 0.015;

/// The kinds of equilibria at infinity: a label, the verdict whose colour is borrowed, and whether the mark is filled.
const KINDS: [(&str, Verdict, bool); 5] = [
    ("sink", Verdict::BlowUp, true),
    ("saddle, attracting radially", Verdict::BlowUp, false),
    ("source", Verdict::NoBlowUp, true),
    ("saddle, repelling radially", Verdict::NoBlowUp, false),
    ("not hyperbolic", Verdict::Undetermined, true),
];

fn kind(equilibrium: &Equilibrium, chart: &Chart) -> usize {
    let trace = chart
        .tangential_polynomial(equilibrium.rate())
        .and_then(|coefficients| coefficients.get(1).cloned());
    match (
        equilibrium.radial_sign(),
        trace.map_or(equilibrium.radial_sign(), |t| -equilibrium.point().sign(&t)),
    ) {
        (Sign::Negative, Sign::Negative) => 0,
        (Sign::Negative, Sign::Positive) => 1,
        (Sign::Positive, Sign::Positive) => 2,
        (Sign::Positive, Sign::Negative) => 3,
        _ => 4,
    }
}

fn pixel(w: &[f64]) -> [f64; 2] {
    [CENTRE[0] + RADIUS * w[0], CENTRE[1] - RADIUS * w[1]]
}

fn mark(canvas: &mut Canvas, [x, y]: [f64; 2], kind: usize) {
    let ink = hex(colour(KINDS[kind].1));
    let (fill, stroke) = if KINDS[kind].2 {
        (&ink[..], "black")
    } else {
        ("white", &ink[..])
    };
    canvas.element(&format!(
        "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"6\" fill=\"{fill}\" stroke=\"{stroke}\" stroke-width=\"2\"/>"
    ));
}

/// The orbit from `start`, forwards or backwards, at about equal distances, while `inside` holds.
fn orbit(
    field: &ScaledField,
    start: [f64; 2],
    way: f64,
    inside: impl Fn(&[f64]) -> bool,
) -> Vec<[f64; 2]> {
    let directed = |u: &[f64], du: &mut [f64]| {
        field.compactified(u, du);
        du.iter_mut().for_each(|v| *v *= way);
    };
    let mut integrator = Integrator::new(directed, vec![1.0; 4], 1e-7);
    let mut u = vec![
        start[0],
        start[1],
        0.5 * (1.0 - start[0] * start[0] - start[1] * start[1]).ln(),
        0.0,
    ];
    let next = || {
        let speed = integrator.velocity(&u)[..2]
            .iter()
            .map(|v| v * v)
            .sum::<f64>()
            .sqrt();
        (speed > 1e-9 && integrator.run(&mut u, (STEP / speed).min(50.0), 200) && inside(&u))
            .then(|| pixel(&u))
    };
    std::iter::once(pixel(&start))
        .chain(std::iter::from_fn(next).take(STEPS))
        .collect()
}

impl Classification {
    /// The phase portrait on the Poincaré disc, as SVG: trajectories in the domain, and the equilibria at infinity by type.
    pub fn portrait(&self) -> Result<String, Error> {
        let system = self.model.rounded(&self.system).ok();
        let system = system.filter(|s| s.dimension() == 2).ok_or_else(|| {
            Error::Picture(
                "a phase portrait needs two states, and a value for every name".to_owned(),
            )
        })?;
        let chart = Chart::for_system(&system);
        let (field, equilibria) = (
            ScaledField::new(&system, &chart),
            chart
                .equilibria(&Budget::unlimited())
                .map_err(Stage::Verdicts.blame())?,
        );
        let mut canvas = Canvas::new(
            600.0,
            650.0,
            self.model
                .title()
                .unwrap_or("Phase portrait on the Poincaré disc"),
        );
        canvas.text(
            [300.0, 46.0],
            11.0,
            "middle",
            &format!(
                "{}, in the chart with weights {:?}",
                self.verdict(),
                chart.weights()
            ),
        );
        canvas.path(
            [[[-1.0, 0.0], [1.0, 0.0]], [[0.0, -1.0], [0.0, 1.0]]]
                .map(|axis| axis.map(|w| pixel(&w))),
            false,
            "stroke=\"#bbbbbb\"",
        );
        canvas.text(
            pixel(&[1.06, -0.02]),
            15.0,
            "start",
            &self.model.states()[0],
        );
        canvas.text(pixel(&[0.05, 1.02]), 15.0, "start", &self.model.states()[1]);
        let inside = |w: &[f64]| {
            system
                .domain()
                .iter()
                .zip(w)
                .all(|(d, w)| d.is_none_or(|d| Sign::of(w) != -d.sign()))
        };
        let density = 1 << system.domain().iter().flatten().count();
        let ring = |(radius, count): (f64, usize)| {
            (0..count * density / density.min(2)).map(move |i| {
                (
                    radius,
                    TAU * (i as f64 + 0.37) / (count * density / density.min(2)) as f64,
                )
            })
        };
        for start in CIRCLES
            .into_iter()
            .flat_map(ring)
            .map(|(r, angle)| [r * angle.cos(), r * angle.sin()])
            .filter(|w| inside(w))
        {
            let halves = [1.0, -1.0].map(|way| orbit(&field, start, way, inside));
            if let [at, next, ..] = halves[0][..] {
                let heading = (next[1] - at[1]).atan2(next[0] - at[0]);
                let corner = |turn: f64, size: f64| {
                    [
                        at[0] + size * (heading + turn).cos(),
                        at[1] + size * (heading + turn).sin(),
                    ]
                };
                canvas.path(
                    [[corner(0.0, 5.0), corner(2.4, 4.0), corner(-2.4, 4.0)]],
                    true,
                    "fill=\"#333333\"",
                );
            }
            canvas.path(
                halves.into_iter().filter(|half| half.len() > 1),
                false,
                "fill=\"none\" stroke=\"#555555\" stroke-width=\"0.7\"",
            );
        }
        let rim = if equilibria.continua().is_empty() {
            ""
        } else {
            " stroke-dasharray=\"2 3\""
        };
        canvas.element(&format!("<circle cx=\"{}\" cy=\"{}\" r=\"{RADIUS}\" fill=\"none\" stroke=\"black\" stroke-width=\"1.5\"{rim}/>", CENTRE[0], CENTRE[1]));
        let kinds: Vec<usize> = equilibria
            .isolated()
            .iter()
            .map(|e| kind(e, &chart))
            .collect();
        equilibria
            .isolated()
            .iter()
            .zip(&kinds)
            .for_each(|(e, &kind)| mark(&mut canvas, pixel(&e.direction(&chart)), kind));
        for (i, kind) in (0..KINDS.len())
            .filter(|kind| kinds.contains(kind))
            .enumerate()
        {
            let [x, y] = [90.0 + (i % 2) as f64 * 220.0, 580.0 + (i / 2) as f64 * 22.0];
            mark(&mut canvas, [x, y], kind);
            canvas.text([x + 14.0, y + 4.5], 13.0, "start", KINDS[kind].0);
        }
        Ok(canvas.finish())
    }
}
