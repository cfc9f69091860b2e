//! Pictures of a landscape, and of the flow at one point. They are drawn in floating point.

mod canvas;
mod contour;
mod labels;
mod portrait;
mod svg;
mod terminal;

use std::collections::BTreeSet;
use std::ops::Range;

use blowup_compactify::Axis;
use blowup_poly::{Budget, Interrupted, Rational, Sign, to_f64};

use crate::error::Error;
use crate::landscape::{Geometry, Landscape};
use crate::options::Options;
use crate::stage::Stage;
use crate::verdict::Verdict;
use canvas::typeset;
use contour::{Raster, Ring};
use labels::{Curve, Labels};

/// Squares along each side of a picture.
const SQUARES: usize = 280;

/// What to draw.
///
/// ```
/// use blowup_landscape::{Landscape, Model, Options, Rational, Verdict, View};
///
/// let model: Model = "x' = (gamma^2 - 2)*x^3 \n sweep gamma = -5..5".parse()?;
/// let landscape = Landscape::compute(&model, &Options::default())?;
///
/// let [low, high] = [0, 2].map(|end| Rational::from_integer(end.into()));
/// let picture = landscape.picture(&View::default().with_window("gamma", low..high))?;
/// assert!((picture.share(Verdict::NoBlowUp) - 0.707).abs() < 0.01);
/// assert!(picture.to_svg().contains(">√2<") && picture.to_svg().contains(">γ<"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct View {
    title: Option<String>,
    fixed: Vec<(String, Rational)>,
    windows: Vec<(String, Range<Rational>)>,
}

impl View {
    /// Sets the title. By default it is the model's.
    #[must_use]
    pub fn with_title(self, title: &str) -> Self {
        Self {
            title: Some(title.to_owned()),
            ..self
        }
    }

    /// Draws the slice on which a parameter has this value. The first two parameters that are not fixed become the
    /// axes, and any further ones are put a little off the middle of their windows.
    #[must_use]
    pub fn with_fixed(mut self, parameter: &str, value: Rational) -> Self {
        self.fixed.push((parameter.to_owned(), value));
        self
    }

    /// Shows these values of a parameter, in place of the model's window.
    #[must_use]
    pub fn with_window(mut self, parameter: &str, window: Range<Rational>) -> Self {
        self.windows.push((parameter.to_owned(), window));
        self
    }
}

/// The outline of one verdict's set inside the window. Rings are filled by the even–odd rule.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outline {
    /// The verdict.
    pub verdict: Verdict,
    /// Closed polygons, in the picture's two parameters. For a strip, the second coordinate runs from 0 to 1.
    pub rings: Vec<Vec<[f64; 2]>>,
}

/// A landscape on one or two axes, ready to be written out.
#[derive(Clone, Debug)]
pub struct Picture {
    title: String,
    /// The method, and the values of the parameters that are not shown.
    caption: String,
    axes: Vec<Axis>,
    layers: Vec<Layer>,
    labels: Labels,
    curves: Vec<Ring>,
    dots: Vec<[f64; 2]>,
    /// The verdicts on a square grid, from the bottom row up.
    cells: Vec<Verdict>,
}

/// One verdict that is visible.
#[derive(Clone, Debug)]
struct Layer {
    verdict: Verdict,
    /// The outline of its set, and of the union of its set with those of all later verdicts.
    own: Vec<Ring>,
    with_later: Vec<Ring>,
}

/// The hues are after Okabe and Ito's. The lightness rises in equal steps from sustained blow-up to
/// `undetermined`, so the verdicts stay apart under every colour blindness, and in grey print.
fn colour(verdict: Verdict) -> [u8; 3] {
    match verdict {
        Verdict::SustainedBlowUp => [108, 38, 0],
        Verdict::BlowUp => [178, 58, 0],
        Verdict::SpiralBlowUp => [165, 88, 155],
        Verdict::Bursting => [218, 140, 0],
        Verdict::NoDirectionalBlowUp => [176, 176, 176],
        Verdict::NoBlowUp => [168, 216, 246],
        Verdict::Undetermined => [255, 240, 140],
        Verdict::Boundary => [0, 0, 0],
        Verdict::Outside => [255, 255, 255],
    }
}

/// The part of parameter space that a picture shows.
struct Slice {
    axes: Vec<Axis>,
    /// The one or two parameters that vary.
    shown: Vec<usize>,
    /// A value of every parameter, exactly and rounded.
    values: Vec<Rational>,
    base: Vec<f64>,
    windows: Vec<[f64; 2]>,
}

impl Slice {
    fn new(axes: Vec<Axis>, view: &View) -> Result<Self, Error> {
        let mut fixed: Vec<Option<Rational>> = vec![None; axes.len()];
        for (name, value) in &view.fixed {
            let Some(index) = axes.iter().position(|axis| axis.name() == name) else {
                return Err(Error::Picture(format!(
                    "the slice fixes `{name}`, which is not a swept parameter"
                )));
            };
            fixed[index] = Some(value.clone());
        }

        let free = (0..axes.len()).filter(|&i| fixed[i].is_none());
        let shown: Vec<usize> = free.take(2).collect();
        if shown.is_empty() {
            return Err(Error::Picture(
                "the slice fixes every parameter, so nothing is left to draw".to_owned(),
            ));
        }

        let off_middle = |axis: &Axis| {
            let window = axis.window();
            &window.start + (&window.end - &window.start) * Rational::new(3.into(), 5.into())
        };
        let values: Vec<Rational> = fixed
            .into_iter()
            .zip(&axes)
            .map(|(value, axis)| value.unwrap_or_else(|| off_middle(axis)))
            .collect();

        Ok(Self {
            shown,
            base: values.iter().map(to_f64).collect(),
            values,
            windows: axes
                .iter()
                .map(|axis| [axis.at(0.0), axis.at(1.0)])
                .collect(),
            axes,
        })
    }

    /// The parameters at a place of the unit square.
    fn point(&self, place: [f64; 2]) -> Vec<f64> {
        let mut point = self.base.clone();
        for (&i, part) in self.shown.iter().zip(place) {
            let [low, high] = self.windows[i];
            point[i] = low + part * (high - low);
        }
        point
    }

    /// The place of a point of a plane of two parameters.
    fn place(&self, point: &[f64; 2]) -> [f64; 2] {
        [0, 1].map(|i| {
            let [low, high] = self.windows[i];
            (point[i] - low) / (high - low)
        })
    }

    /// The values of the parameters that are not shown, each after a comma.
    fn hidden_values(&self) -> String {
        let hidden = (0..self.axes.len()).filter(|i| !self.shown.contains(i));
        hidden
            .map(|i| format!(", {} = {}", typeset(self.axes[i].name()), self.values[i]))
            .collect()
    }
}

impl Landscape {
    fn verdict_for_drawing(&self, point: &[f64]) -> Verdict {
        match &*self.geometry {
            Geometry::Sampled(sampled) => sampled
                .grid
                .interpolate(self.model().axes(), [point[0], point[1]]),
            Geometry::Arranged(arrangement) => {
                // An ascent is slow, and not needed where all regions with these signs agree.
                let agreed = arrangement.candidates(point).and_then(|regions| {
                    let verdict = self.regions[*regions.first()?].verdict();
                    regions
                        .iter()
                        .all(|&region| self.regions[region].verdict() == verdict)
                        .then_some(verdict)
                });
                agreed.unwrap_or_else(|| self.verdict_at(point).unwrap_or(Verdict::Undetermined))
            }
        }
    }

    /// Draws the window, or a slice of it.
    ///
    /// # Errors
    /// If the view names a parameter that is not swept, fixes them all, or has a window that cannot be
    /// drawn. The sampled method has no verdicts outside the model's own window.
    pub fn picture(&self, view: &View) -> Result<Picture, Error> {
        self.picture_within(view, &Options::default())
    }

    /// [`picture`](Self::picture), under the time limit and the cancellation of `options`.
    ///
    /// # Errors
    /// As [`picture`](Self::picture), or if the limit is reached.
    pub fn picture_within(&self, view: &View, options: &Options) -> Result<Picture, Error> {
        let slice = Slice::new(self.axes_in(view)?, view)?;
        let title = view.title.as_deref().or(self.model().title());
        self.draw(
            &slice,
            title.unwrap_or("Blow-up landscape"),
            &options.start().budget,
        )
        .map_err(Stage::Regions.blame())
    }

    /// The model's axes, with the windows of a view.
    fn axes_in(&self, view: &View) -> Result<Vec<Axis>, Error> {
        let mut axes = self.model().axes().to_vec();

        for (name, window) in &view.windows {
            let refused = |cause: &str| Error::Picture(format!("the window of `{name}` {cause}"));
            let place = axes.iter().position(|axis| axis.name() == name);
            let place = place.ok_or_else(|| refused("belongs to no swept parameter"))?;

            let own = self.model().axes()[place].window();
            let is_inside = own.start <= window.start && window.end <= own.end;
            if self.arrangement().is_none() && !is_inside {
                return Err(refused("reaches past what the sampled method has mapped"));
            }
            axes[place] = Axis::new(name, window.clone()).ok_or_else(|| {
                refused("must be increasing, and within what doubles can resolve")
            })?;
        }
        Ok(axes)
    }

    fn draw(&self, slice: &Slice, title: &str, budget: &Budget) -> Result<Picture, Interrupted> {
        let raster = Raster::new(SQUARES, |place| {
            budget.check()?;
            Ok(self.verdict_for_drawing(&slice.point(place)))
        })?;
        let cells: Vec<Verdict> = raster.visible().collect();

        let mut layers = Vec::new();
        for verdict in BTreeSet::from_iter(cells.iter().copied()) {
            let own = raster.rings(|v| v == verdict)?;
            let with_later = raster.rings(|v| v >= verdict)?;
            layers.push(Layer {
                verdict,
                own,
                with_later,
            });
        }

        let mut curves = Vec::new();
        let mut labels = Labels::default();
        let verdict = |place| self.verdict_for_drawing(&slice.point(place));
        let walls = self
            .arrangement()
            .into_iter()
            .flat_map(|found| &found.walls);

        for (number, (wall, boundary)) in walls.zip(&self.boundaries).enumerate() {
            let signs = Raster::new(SQUARES, |place| {
                wall.sign_within(&slice.point(place), budget)
            })?;
            let rings = signs.rings(|sign| sign == Sign::Positive)?;

            let curve = Curve {
                number,
                polynomial: boundary.polynomial(),
                names: &boundary.names,
                rings: &rings,
            };
            match slice.shown.len() {
                1 => labels.add_cuts(&curve, slice, verdict, budget)?,
                _ => labels.add_curve(&curve, verdict, budget)?,
            }
            curves.extend(rings);
        }

        let mut dots = Vec::new();
        if slice.shown.len() == 2 {
            for boundary in self.sampled_boundaries() {
                dots.extend(boundary.points.iter().map(|point| slice.place(point)));
            }
        }

        Ok(Picture {
            title: title.to_owned(),
            caption: format!("{} method{}", self.method(), slice.hidden_values()),
            axes: slice.shown.iter().map(|&i| slice.axes[i].clone()).collect(),
            layers,
            labels,
            curves,
            dots,
            cells,
        })
    }
}

impl Picture {
    /// The parameters on the axes: one for a strip, and otherwise two.
    pub fn axes(&self) -> &[Axis] {
        &self.axes
    }

    /// The share of the window that has this verdict, counted on the picture's grid.
    pub fn share(&self, verdict: Verdict) -> f64 {
        self.cells.iter().filter(|&&v| v == verdict).count() as f64 / self.cells.len() as f64
    }

    /// The outline of each verdict that is visible, as data for other plotting tools.
    pub fn outlines(&self) -> Vec<Outline> {
        let place = |p: &[f64; 2]| {
            [0, 1].map(|i| {
                self.axes
                    .get(i)
                    .map_or(p[i].clamp(0.0, 1.0), |axis| axis.at(p[i].clamp(0.0, 1.0)))
            })
        };
        self.layers
            .iter()
            .map(|layer| Outline {
                verdict: layer.verdict,
                rings: layer
                    .own
                    .iter()
                    .map(|ring| ring.iter().map(place).collect())
                    .collect(),
            })
            .collect()
    }
}
