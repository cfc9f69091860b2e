//! Portraits of the flow at one point: the Poincaré disc of two states, or the infinity of three.

mod disc;
mod marks;
mod sphere;
mod tracer;

use blowup_compactify::{Chart, System};
use blowup_poly::{Budget, Interrupted, Sign};

use super::canvas::{Canvas, typeset};
use crate::classification::Classification;
use crate::error::Error;
use crate::options::Options;
use crate::report::infinity::Infinity;
use crate::stage::Stage;
use marks::Legend;

/// What both kinds of portrait are drawn from.
struct Scene<'s> {
    system: &'s System,
    chart: &'s Chart,
    infinity: &'s Infinity,
    /// The states, as a paper prints them.
    names: Vec<String>,
    budget: &'s Budget,
}

impl Scene<'_> {
    fn is_in_closed_domain(&self, point: &[f64]) -> bool {
        let mut conditions = self.chart.domain().iter().zip(point);
        conditions.all(|(condition, w)| {
            condition.is_none_or(|c| w.abs() < 1e-9 || Sign::of(w) == c.sign())
        })
    }
}

impl Classification {
    /// The flow as SVG. It is numerical.
    ///
    /// For two states that is the Poincaré disc, with separatrices, equilibria by type, and the orbits that
    /// blow up. For three it is the flow at infinity, on the simplex of an orthant or on the sphere.
    ///
    /// ```
    /// use blowup_landscape::{Model, Options, classify};
    ///
    /// let model: Model = "x' = x^2 - 1 \n y' = -y*(1 + y^2 + x^2)".parse()?;
    /// let svg = classify::<f64>(&model, &[], &Options::default())?.portrait()?;
    /// assert!(svg.contains("separatrix") && svg.contains("blows up"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Unless the model is polynomial, and has two states, or three and no constraint. Or if a name in
    /// the leading part has no value. Any other name with no value is put at 1, and a disc says so.
    pub fn portrait(&self) -> Result<String, Error> {
        self.portrait_within(&Options::default())
    }

    /// Like [`portrait`](Self::portrait), within the limits and the cancellation of `options`.
    ///
    /// # Errors
    /// As for [`portrait`](Self::portrait), and if a limit is passed or the run is cancelled.
    pub fn portrait_within(&self, options: &Options) -> Result<String, Error> {
        let states = self.model.states().len();
        if states != 2 && (states != 3 || !self.model.system().constraints().is_empty()) {
            let need = "a phase portrait needs two states, or three and no constraint";
            return Err(Error::Picture(need.to_owned()));
        }

        let budget = options.start().budget;
        let system = self.with_numbers(&budget)?;
        self.draw(&system, &budget).map_err(Stage::Verdicts.blame())
    }

    fn draw(&self, system: &System, budget: &Budget) -> Result<String, Interrupted> {
        let chart = Chart::for_system_within(system, budget)?;
        let scene = Scene {
            system,
            chart: &chart,
            infinity: &Infinity::of(&chart, budget)?,
            names: self
                .model
                .states()
                .iter()
                .map(|name| typeset(name))
                .collect(),
            budget,
        };

        let (subject, size) = match system.dimension() {
            2 => ("Phase portrait on the Poincaré disc", disc::SIZE),
            _ => ("The flow at infinity", sphere::size(&scene)),
        };
        let [width, height] = size;
        let mut canvas = Canvas::new(
            width,
            height + Legend::HEIGHT,
            self.model.title().unwrap_or(subject),
        );
        canvas.text([width / 2.0, 46.0], 11.0, "middle", &self.caption(&chart));

        let mut legend = Legend::default();
        match system.dimension() {
            2 => disc::draw(&mut canvas, &scene, self.verdict(), &mut legend)?,
            _ => sphere::draw(&mut canvas, &scene, &mut legend)?,
        }
        legend.draw(&mut canvas, [width / 2.0 - 220.0, height]);
        Ok(canvas.finish())
    }

    /// The verdict and the weights. A disc shows lower terms too, so it says which names it puts at 1.
    fn caption(&self, chart: &Chart) -> String {
        let mut caption = format!(
            "{}, in the chart with weights {:?}",
            self.verdict(),
            chart.weights()
        );

        let symbols = self.model.symbols().iter();
        let assumed: Vec<String> = symbols
            .filter(|symbol| symbol.enclosure().is_none())
            .map(|symbol| format!("{} = 1", typeset(symbol.name())))
            .collect();
        if chart.dimension() == 2 && !assumed.is_empty() {
            caption += &format!("; drawn with {}", assumed.join(", "));
        }
        caption
    }
}
