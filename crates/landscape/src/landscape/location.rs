//! The membership test.

use blowup_poly::Rational;
use num_traits::Zero;

use super::{Geometry, Landscape};
use crate::error::Error;
use crate::point::{Coordinate, exact};
use crate::regions::Membership;
use crate::verdict::Verdict;

/// The answer of a membership test.
///
/// ```
/// use blowup_landscape::{Landscape, Model, Options, Verdict};
///
/// let model: Model = "x' = a*x^3 \n sweep a".parse()?;
/// let landscape = Landscape::compute(&model, &Options::default())?;
/// let location = landscape.locate(&[0])?;
/// assert_eq!(location.verdict(), Verdict::Boundary);
/// assert_eq!(location.on_boundary(), Some(Verdict::NoBlowUp));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    verdict: Verdict,
    region: Option<usize>,
    on_boundary: Option<Verdict>,
}

impl Location {
    fn in_no_region(verdict: Verdict) -> Self {
        Self {
            verdict,
            region: None,
            on_boundary: None,
        }
    }

    /// The verdict of the point's region, or [`Verdict::Boundary`], or [`Verdict::Outside`].
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The index of the region. There is none on a boundary, outside, or where a numerical method
    /// could not place the point and decided it afresh.
    pub fn region(&self) -> Option<usize> {
        self.region
    }

    /// For a point on a boundary, the verdict at that very point. It is given if the landscape
    /// decides its [`walls`](Landscape::walls), and the model holds at the point.
    pub fn on_boundary(&self) -> Option<Verdict> {
        self.on_boundary
    }
}

impl Landscape {
    /// The membership test. Coordinates are `f64` or [`Rational`], one for each swept parameter.
    ///
    /// For the exact method the answer is exact. A numerical method decides afresh any point that
    /// it cannot place.
    ///
    /// # Errors
    /// If the number of coordinates is wrong, or one is not finite. Also if the point must be decided afresh, and that fails.
    pub fn locate<C: Coordinate>(&self, point: &[C]) -> Result<Location, Error> {
        let mut location = self.place(point)?;
        if location.verdict == Verdict::Boundary && self.decides_walls() {
            location.on_boundary = self.classifier.verdict_alone(point).ok();
        }
        Ok(location)
    }

    /// The verdict of [`locate`](Self::locate) alone. It spends nothing on a point on a boundary.
    ///
    /// # Errors
    /// As for [`locate`](Self::locate).
    pub fn verdict_at<C: Coordinate>(&self, point: &[C]) -> Result<Verdict, Error> {
        Ok(self.place(point)?.verdict)
    }

    fn place<C: Coordinate>(&self, point: &[C]) -> Result<Location, Error> {
        let axes = self.model().axes();
        if axes.iter().any(|axis| axis.sign().is_some())
            && let Some(verdict) = self.off_the_open_part(&exact(point, axes.len())?)
        {
            return Ok(Location::in_no_region(verdict));
        }

        let membership = match &*self.geometry {
            Geometry::Arranged(arrangement) => arrangement.locate(point)?,
            Geometry::Sampled(sampled) => sampled.grid.locate(axes, point)?,
        };
        match membership {
            Membership::Region(index) if !self.omitted.contains(point) => Ok(Location {
                verdict: self.regions[index].verdict(),
                region: Some(index),
                on_boundary: None,
            }),
            Membership::Lost => {
                let run = self.classifier.options.start();
                let point = exact(point, axes.len())?;
                let verdict = self.classifier.verdict_as_region(&point, &run)?;
                Ok(Location::in_no_region(verdict))
            }
            _ => Ok(Location::in_no_region(Verdict::Boundary)),
        }
    }

    /// The word for a point at which a parameter with a sign is of the other sign, or zero.
    fn off_the_open_part(&self, point: &[Rational]) -> Option<Verdict> {
        if self.model().parameter_outside(point).is_some() {
            return Some(Verdict::Outside);
        }

        let mut coordinates = self.model().axes().iter().zip(point);
        if coordinates.any(|(axis, value)| axis.sign().is_some() && value.is_zero()) {
            return Some(Verdict::Boundary);
        }
        None
    }
}
