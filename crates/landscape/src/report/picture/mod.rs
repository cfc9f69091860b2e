//! Pictures of a landscape, and of the flow at one point. They are drawn in floating point.

mod canvas;
mod contour;
mod portrait;
mod svg;
mod terminal;

use std::collections::BTreeSet;

use blowup_compactify::Axis;
use blowup_poly::{Rational, Sign, to_f64};

use crate::landscape::Geometry;
use crate::{Error, Landscape, Verdict};
use contour::{Raster, Ring};

/// Squares along each side of a picture.
const SQUARES: usize = 280;

/// What to draw.
#[derive(Clone, Debug, Default)]
pub struct View {
    title: Option<String>,
    fixed: Vec<(String, Rational)>,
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
    /// The verdicts that are visible, each with its set, and with the union of its set and all later ones.
    layers: Vec<(Verdict, Vec<Ring>, Vec<Ring>)>,
    curves: Vec<Ring>,
    dots: Vec<[f64; 2]>,
    /// The verdicts on a square grid, from the bottom row up.
    cells: Vec<Verdict>,
}

/// Okabe and Ito's colours, which stay apart under every common colour blindness, with a darker vermilion and a grey.
fn colour(verdict: Verdict) -> [u8; 3] {
    match verdict {
        Verdict::BlowUp => [213, 94, 0],
        Verdict::SustainedBlowUp => [150, 54, 0],
        Verdict::Bursting => [230, 159, 0],
        Verdict::SpiralBlowUp => [204, 121, 167],
        Verdict::NoBlowUp => [86, 180, 233],
        Verdict::NoDirectionalBlowUp => [187, 187, 187],
        Verdict::Undetermined => [240, 228, 66],
        Verdict::Boundary => [0, 0, 0],
    }
}

impl Landscape {
    fn verdict_for_drawing(&self, point: &[f64]) -> Verdict {
        match &self.geometry {
            Geometry::Sampled(grid) => grid.interpolate(self.model(), [point[0], point[1]]),
            Geometry::Arranged(arrangement) => {
                // An ascent is slow, and not needed where all regions with these signs agree.
                let agreed = arrangement.candidates(point).and_then(|regions| {
                    let verdict = self.regions[*regions.first()?].verdict;
                    regions
                        .iter()
                        .all(|&region| self.regions[region].verdict == verdict)
                        .then_some(verdict)
                });
                agreed.unwrap_or_else(|| {
                    self.locate(point)
                        .map_or(Verdict::Undetermined, |location| location.verdict())
                })
            }
        }
    }

    /// Draws the window, or a slice of it.
    pub fn picture(&self, view: &View) -> Result<Picture, Error> {
        let (all, names) = (self.model().axes(), self.model().parameters());
        let mut fixed: Vec<Option<Rational>> = vec![None; all.len()];
        for (name, value) in &view.fixed {
            fixed[names.index(name).ok_or_else(|| {
                Error::Picture(format!(
                    "the slice fixes `{name}`, which is not a swept parameter"
                ))
            })?] = Some(value.clone());
        }
        let shown: Vec<usize> = (0..all.len())
            .filter(|&i| fixed[i].is_none())
            .take(2)
            .collect();
        if shown.is_empty() {
            return Err(Error::Picture(
                "the slice fixes every parameter, so nothing is left to draw".to_owned(),
            ));
        }
        let off_middle = |axis: &Axis| {
            (&axis.window().start * Rational::from_integer(2.into())
                + &axis.window().end * Rational::from_integer(3.into()))
                / Rational::from_integer(5.into())
        };
        let values: Vec<Rational> = fixed
            .into_iter()
            .zip(all)
            .map(|(value, axis)| value.unwrap_or_else(|| off_middle(axis)))
            .collect();
        let (base, windows): (Vec<f64>, Vec<[f64; 2]>) = (
            values.iter().map(to_f64).collect(),
            all.iter()
                .map(|axis| [axis.at(0.0), axis.at(1.0)])
                .collect(),
        );
        let point = |place: [f64; 2]| {
            let mut point = base.clone();
            shown.iter().zip(place).for_each(|(&i, part)| {
                point[i] = windows[i][0] + part * (windows[i][1] - windows[i][0])
            });
            point
        };
        let raster = Raster::new(SQUARES, |place| self.verdict_for_drawing(&point(place)));
        let cells: Vec<Verdict> = raster.visible().collect();
        let layer = |verdict: Verdict| {
            (
                verdict,
                raster.rings(|v| v == verdict),
                raster.rings(|v| v >= verdict),
            )
        };
        let walls = self
            .arrangement()
            .into_iter()
            .flat_map(|arrangement| &arrangement.walls);
        let to_unit =
            |p: &[f64; 2]| [0, 1].map(|i| (p[i] - windows[i][0]) / (windows[i][1] - windows[i][0]));
        let hidden = (0..all.len())
            .filter(|i| !shown.contains(i))
            .map(|i| format!(", {} = {}", all[i].name(), values[i]));
        Ok(Picture {
            title: view
                .title
                .as_deref()
                .or(self.model().title())
                .unwrap_or("Blow-up landscape")
                .to_owned(),
            caption: format!("{} method{}", self.method(), hidden.collect::<String>()),
            axes: shown.iter().map(|&i| all[i].clone()).collect(),
            layers: cells
                .iter()
                .copied()
                .collect::<BTreeSet<_>>()
                .into_iter()
                .map(layer)
                .collect(),
            curves: walls
                .flat_map(|wall| {
                    Raster::new(SQUARES, |place| wall.sign(&point(place)) == Sign::Positive)
                        .rings(|positive| positive)
                })
                .collect(),
            dots: self
                .sampled_boundaries()
                .iter()
                .filter(|_| shown.len() == 2)
                .flat_map(|boundary| &boundary.points)
                .map(to_unit)
                .collect(),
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
            .map(|(verdict, rings, _)| Outline {
                verdict: *verdict,
                rings: rings
                    .iter()
                    .map(|ring| ring.iter().map(place).collect())
                    .collect(),
            })
            .collect()
    }
}
