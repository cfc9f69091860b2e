//! The phase portrait of a planar system on the Poincaré disc.

use std::f64::consts::TAU;

use blowup_compactify::{Chart, Equilibria, Equilibrium, Integrator, ScaledField, System};
use blowup_poly::{Budget, Interrupted, Polynomial, Sign};

use super::canvas::{Canvas, hex};
use super::colour;
use crate::classification::Classification;
use crate::error::Error;
use crate::options::Options;
use crate::stage::Stage;
use crate::verdict::Verdict;

/// The centre and radius of the disc, in pixels.
const CENTRE: [f64; 2] = [300.0, 310.0];
const RADIUS: f64 = 235.0;
/// Orbits start on circles of these radii, so many on each.
const CIRCLES: [(f64, usize); 3] = [(0.35, 6), (0.7, 12), (0.93, 18)];
/// They are drawn for so many steps of this length each way.
const STEPS: usize = 260;
const STEP: f64 = 0.015;
/// An orbit that is slower than this has arrived.
const AT_REST: f64 = 1e-9;

/// The kinds of equilibria at infinity, in the order of the legend.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Sink,
    AttractingSaddle,
    Source,
    RepellingSaddle,
    NotHyperbolic,
}

impl Kind {
    fn of(equilibrium: &Equilibrium, chart: &Chart, budget: &Budget) -> Result<Self, Interrupted> {
        let radial = equilibrium.radial_sign();
        let coefficients =
            chart.tangential_polynomial_within(equilibrium.rate(), Polynomial::clone, budget)?;
        let tangential = match coefficients.as_ref().and_then(|all| all.get(1)) {
            Some(minus_trace) => -equilibrium.point().sign_within(minus_trace, budget)?,
            None => radial,
        };

        Ok(match (radial, tangential) {
            (Sign::Negative, Sign::Negative) => Self::Sink,
            (Sign::Negative, Sign::Positive) => Self::AttractingSaddle,
            (Sign::Positive, Sign::Positive) => Self::Source,
            (Sign::Positive, Sign::Negative) => Self::RepellingSaddle,
            _ => Self::NotHyperbolic,
        })
    }

    fn label(self) -> &'static str {
        match self {
            Self::Sink => "sink",
            Self::AttractingSaddle => "saddle, attracting radially",
            Self::Source => "source",
            Self::RepellingSaddle => "saddle, repelling radially",
            Self::NotHyperbolic => "not hyperbolic",
        }
    }

    fn mark(self, canvas: &mut Canvas, [x, y]: [f64; 2]) {
        let ink = hex(colour(match self {
            Self::Sink | Self::AttractingSaddle => Verdict::BlowUp,
            Self::Source | Self::RepellingSaddle => Verdict::NoBlowUp,
            Self::NotHyperbolic => Verdict::Undetermined,
        }));
        let paint = match self {
            Self::AttractingSaddle | Self::RepellingSaddle => {
                format!("fill=\"white\" stroke=\"{ink}\"")
            }
            _ => format!("fill=\"{ink}\" stroke=\"black\""),
        };
        canvas.element(&format!(
            "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"6\" {paint} stroke-width=\"2\"/>"
        ));
    }
}

fn pixel(w: &[f64]) -> [f64; 2] {
    [CENTRE[0] + RADIUS * w[0], CENTRE[1] - RADIUS * w[1]]
}

impl Classification {
    /// The phase portrait on the Poincaré disc, as SVG: trajectories in the domain, and the
    /// equilibria at infinity by type.
    ///
    /// # Errors
    /// Unless the model has two states, and a value for every name.
    pub fn portrait(&self) -> Result<String, Error> {
        self.portrait_within(&Options::default())
    }

    /// Like [`portrait`](Self::portrait), within the limits and the cancellation of `options`.
    ///
    /// # Errors
    /// As for [`portrait`](Self::portrait), and if a limit is passed or the run is cancelled.
    pub fn portrait_within(&self, options: &Options) -> Result<String, Error> {
        let Some(system) = self.system() else {
            return Err(Error::Picture(
                "a point that is outside has no phase portrait".to_owned(),
            ));
        };

        let system = self.model.rounded(&system).ok();
        let Some(system) = system.filter(|system| system.dimension() == 2) else {
            let need = "a phase portrait needs two states, and a value for every name";
            return Err(Error::Picture(need.to_owned()));
        };
        self.draw(&system, &options.start().budget)
            .map_err(Stage::Verdicts.blame())
    }

    fn draw(&self, system: &System, budget: &Budget) -> Result<String, Interrupted> {
        let chart = Chart::for_system_within(system, budget)?;
        let equilibria = chart.equilibria(budget)?;

        let title = self.model.title();
        let title = title.unwrap_or("Phase portrait on the Poincaré disc");
        let mut canvas = Canvas::new(600.0, 650.0, title);
        let weights = chart.weights();
        let caption = format!("{}, in the chart with weights {weights:?}", self.verdict());
        canvas.text([300.0, 46.0], 11.0, "middle", &caption);

        draw_axes(&mut canvas, self.model.states());
        draw_orbits(&mut canvas, system, &chart, budget)?;
        draw_infinity(&mut canvas, &chart, &equilibria, budget)?;
        Ok(canvas.finish())
    }
}

fn draw_axes(canvas: &mut Canvas, names: &[String]) {
    let axes = [[[-1.0, 0.0], [1.0, 0.0]], [[0.0, -1.0], [0.0, 1.0]]];
    let lines = axes.map(|axis| axis.map(|end| pixel(&end)));
    canvas.path(lines, false, "stroke=\"#bbbbbb\"");
    canvas.text(pixel(&[1.06, -0.02]), 15.0, "start", &names[0]);
    canvas.text(pixel(&[0.05, 1.02]), 15.0, "start", &names[1]);
}

fn is_in_closed_domain(chart: &Chart, w: &[f64]) -> bool {
    let mut conditions = chart.domain().iter().zip(w);
    conditions.all(|(condition, w)| condition.is_none_or(|c| Sign::of(w) != -c.sign()))
}

/// The points of the disc from which orbits are drawn. A quadrant gets twice the density.
fn starts(chart: &Chart) -> Vec<[f64; 2]> {
    let density = chart.domain().iter().flatten().count().max(1);
    let mut starts = Vec::new();
    for (radius, count) in CIRCLES {
        for i in 0..count * density {
            let angle = TAU * (i as f64 + 0.37) / (count * density) as f64;
            starts.push([radius * angle.cos(), radius * angle.sin()]);
        }
    }
    starts.retain(|start| is_in_closed_domain(chart, start));
    starts
}

fn draw_orbits(
    canvas: &mut Canvas,
    system: &System,
    chart: &Chart,
    budget: &Budget,
) -> Result<(), Interrupted> {
    let field = ScaledField::new(system, chart);
    for start in starts(chart) {
        let forwards = orbit(&field, chart, start, 1.0, budget)?;
        let backwards = orbit(&field, chart, start, -1.0, budget)?;
        if let [at, next, ..] = forwards[..] {
            draw_arrow(canvas, at, next);
        }

        let halves = [forwards, backwards]
            .into_iter()
            .filter(|half| half.len() > 1);
        let style = "fill=\"none\" stroke=\"#555555\" stroke-width=\"0.7\"";
        canvas.path(halves, false, style);
    }
    Ok(())
}

fn draw_arrow(canvas: &mut Canvas, at: [f64; 2], towards: [f64; 2]) {
    let heading = (towards[1] - at[1]).atan2(towards[0] - at[0]);
    let corner = |turn: f64, size: f64| {
        let angle = heading + turn;
        [at[0] + size * angle.cos(), at[1] + size * angle.sin()]
    };
    let head = [corner(0.0, 5.0), corner(2.4, 4.0), corner(-2.4, 4.0)];
    canvas.path([head], true, "fill=\"#333333\"");
}

/// The pixels of the orbit from `start`, at about equal distances, while it is in the domain. Time
/// runs forwards if `way` is 1, and backwards if it is −1.
fn orbit(
    field: &ScaledField,
    chart: &Chart,
    start: [f64; 2],
    way: f64,
    budget: &Budget,
) -> Result<Vec<[f64; 2]>, Interrupted> {
    let directed = |u: &[f64], velocity: &mut [f64]| {
        field.compactified(u, velocity);
        for component in velocity {
            *component *= way;
        }
    };
    let mut integrator = Integrator::new(directed, vec![1.0; 4], 1e-7);

    let [x, y] = start;
    let mut u = vec![x, y, 0.5 * (1.0 - x * x - y * y).ln(), 0.0];
    let mut pixels = vec![pixel(&start)];
    for _ in 0..STEPS {
        let velocity = integrator.velocity(&u);
        let speed = velocity[0].hypot(velocity[1]);
        let duration = (STEP / speed).min(50.0);

        let has_moved = speed > AT_REST && integrator.run_within(&mut u, duration, 200, budget)?;
        if !has_moved || !is_in_closed_domain(chart, &u) {
            break;
        }
        pixels.push(pixel(&u));
    }
    Ok(pixels)
}

/// Draws the circle at infinity, dashed if it is full of equilibria, and the equilibria with a legend.
fn draw_infinity(
    canvas: &mut Canvas,
    chart: &Chart,
    equilibria: &Equilibria,
    budget: &Budget,
) -> Result<(), Interrupted> {
    let dashes = match equilibria.continua() {
        [] => "",
        _ => " stroke-dasharray=\"2 3\"",
    };
    let [x, y] = CENTRE;
    canvas.element(&format!(
        "<circle cx=\"{x}\" cy=\"{y}\" r=\"{RADIUS}\" fill=\"none\" stroke=\"black\" \
         stroke-width=\"1.5\"{dashes}/>"
    ));

    let mut shown = std::collections::BTreeSet::new();
    for equilibrium in equilibria.isolated() {
        let kind = Kind::of(equilibrium, chart, budget)?;
        kind.mark(canvas, pixel(&equilibrium.direction(chart)));
        shown.insert(kind);
    }

    for (place, kind) in shown.into_iter().enumerate() {
        let x = 90.0 + (place % 2) as f64 * 220.0;
        let y = 580.0 + (place / 2) as f64 * 22.0;
        kind.mark(canvas, [x, y]);
        canvas.text([x + 14.0, y + 4.5], 13.0, "start", kind.label());
    }
    Ok(())
}
