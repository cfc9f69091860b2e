//! Certificates for boxes of parameters. Each box is tried once, whichever regions meet it.

use std::collections::HashMap;
use std::ops::Range;

use blowup_poly::{Budget, Interrupted, Memo, Polynomial, Rational, Sign, simplest_near};
use num_traits::{One, Signed, Zero};

use super::is_worth_trying;
use super::probe::{Aim, Attempt, Found, Probe, attempts, next_degree};
use super::scales::scaling_of;
use crate::proof::check::Problem;
use crate::proof::check::sphere::{Patch, Space, UNIT};
use crate::proof::evidence::{Frame, SphereCertificate};
use crate::proof::search::ansatz::allowance::{Allowance, Stop};

/// The operations that all boxes of one landscape may take.
const ALLOWANCE: usize = 12_000_000_000;
/// A box with more sides has too many corners.
const MAX_SIDES: usize = 3;
/// A window is rounded to this part of its radius.
const ROUNDING: f64 = 0.01;

/// What is known of a box.
pub(super) enum Outcome {
    Certified(SphereCertificate),
    /// Some of its corners have certificates, so a part of it may have one.
    Promising,
    /// None has.
    Barren,
    /// The allowance is spent.
    Untried,
}

/// The boxes of a family's parameter space that have been tried.
pub(crate) struct Atlas<'a> {
    pub(super) problem: &'a Problem,
    pub(super) space: Space,
    probes: HashMap<Patch, Probe<'a>>,
    sides: Memo<(Polynomial, Patch), Option<Sign>>,
    pub(super) work: Allowance<'a>,
}

impl<'a> Atlas<'a> {
    /// `None` if the leading part has no parameter or too many, or can have no certificate. The boxes
    /// are finest in the `windows`.
    pub(crate) fn new(
        problem: &'a Problem,
        windows: &[Range<f64>],
        budget: &'a Budget,
    ) -> Option<Self> {
        if !is_worth_trying(problem.system(), problem.chart()) {
            return None;
        }
        let frame = frame_of(windows, scaling_of(problem.chart()));
        Self::in_frame(problem, &frame, budget)
    }

    pub(super) fn in_frame(
        problem: &'a Problem,
        frame: &Frame,
        budget: &'a Budget,
    ) -> Option<Self> {
        let chart = problem.chart();
        if problem.symbol_in(chart).is_some() || !is_worth_trying(problem.system(), chart) {
            return None;
        }

        let atlas = Self {
            problem,
            space: Space::new(chart, frame, frame.radii.len()).ok()?,
            probes: HashMap::new(),
            sides: Memo::default(),
            work: Allowance::new(ALLOWANCE, budget),
        };
        (atlas.sides() <= MAX_SIDES).then_some(atlas)
    }

    /// The dimension of the boxes.
    pub(super) fn sides(&self) -> usize {
        self.space.parameters().len() - usize::from(self.space.is_of_rays())
    }

    /// Whether no new box will be tried.
    pub(crate) fn is_spent(&self) -> bool {
        self.work.is_spent()
    }

    /// The sign that a polynomial in the parameters is seen to have on a box, where it is not zero.
    pub(super) fn side_of(
        &self,
        wall: &Polynomial,
        patch: &Patch,
    ) -> Result<Option<Sign>, Interrupted> {
        self.sides.try_get((wall.clone(), patch.clone()), |_| {
            if self.space.is_fenced(wall, patch, self.work.budget)? {
                return Ok(Some(Sign::Negative));
            }
            let is_positive = self.space.is_fenced(&-wall, patch, self.work.budget)?;
            Ok(is_positive.then_some(Sign::Positive))
        })
    }

    pub(super) fn attempts(&self, is_unapproachable: bool) -> Vec<Attempt> {
        attempts(self.problem.system(), is_unapproachable)
    }

    /// Whether some certificate holds next to this place.
    pub(super) fn has_hope_at(&mut self, place: &[Rational]) -> Result<bool, Interrupted> {
        let steps = |r: &Rational| (blowup_poly::to_f64(r) * UNIT as f64) as i64;
        let low: Vec<i64> = place.iter().map(steps).collect();
        let point = Patch {
            high: low.clone(),
            low,
        };
        let outcome = self.outcome(&point, &self.attempts(false))?;
        Ok(matches!(outcome, Outcome::Certified(_)))
    }

    pub(super) fn outcome(
        &mut self,
        patch: &Patch,
        attempts: &[Attempt],
    ) -> Result<Outcome, Interrupted> {
        match self.try_patch(patch, attempts) {
            Ok(outcome) => Ok(outcome),
            Err(Stop::Spent) => Ok(Outcome::Untried),
            Err(Stop::Interrupted(cause)) => Err(cause),
        }
    }

    /// A box needs at least the degree of each corner. If one degree more is not enough, halving it
    /// is cheaper than going on.
    fn try_patch(&mut self, patch: &Patch, attempts: &[Attempt]) -> Result<Outcome, Stop> {
        let corners = corners_of(patch);
        for &attempt in attempts {
            let Some(least) = self.degree_at_all(&corners, attempt)? else {
                continue;
            };

            let attempt = Attempt {
                degree: next_degree(least),
                ..attempt
            };
            if let Some(found) = self.find(patch, attempt, least)? {
                return Ok(Outcome::Certified(found.certificate));
            }
        }

        for &attempt in attempts {
            for corner in &corners {
                if self.find(corner, attempt, 0)?.is_some() {
                    return Ok(Outcome::Promising);
                }
            }
        }
        Ok(Outcome::Barren)
    }

    /// The highest degree that one of these corners needs, if all have a certificate.
    fn degree_at_all(&mut self, corners: &[Patch], attempt: Attempt) -> Result<Option<u32>, Stop> {
        for corner in corners {
            if self.rules_out(corner, attempt.aim)? {
                return Ok(None);
            }
        }

        let mut highest = 0;
        for corner in corners {
            match self.find(corner, attempt, 0)? {
                Some(found) => highest = highest.max(found.degree),
                None => return Ok(None),
            }
        }
        Ok(Some(highest))
    }

    fn rules_out(&mut self, patch: &Patch, aim: Aim) -> Result<bool, Stop> {
        self.prepare(patch)?;
        Ok(self.probes[patch].rules_out(aim))
    }

    fn find(&mut self, patch: &Patch, attempt: Attempt, least: u32) -> Result<Option<Found>, Stop> {
        self.prepare(patch)?;
        let probe = self.probes.get_mut(patch).expect("it has been prepared");
        probe.find(attempt, least, &mut self.work)
    }

    fn prepare(&mut self, patch: &Patch) -> Result<(), Stop> {
        if !self.probes.contains_key(patch) {
            self.work.spend(1)?;
            let field = self.space.field_on(patch, self.work.budget)?;
            let probe = Probe::new(self.problem.system(), field, &mut self.work)?;
            self.probes.insert(patch.clone(), probe);
        }
        Ok(())
    }
}

pub(super) fn corners_of(patch: &Patch) -> Vec<Patch> {
    let mut corners = vec![patch.low.clone()];
    for axis in patch.sides() {
        for mut corner in corners.clone() {
            corner[axis] = patch.high[axis];
            corners.push(corner);
        }
    }

    let point = |low: Vec<i64>| Patch {
        high: low.clone(),
        low,
    };
    corners.into_iter().map(point).collect()
}

/// The window is the cube's last face. For rays, it lies inside the cube.
fn frame_of(windows: &[Range<f64>], scaling: Option<Vec<Rational>>) -> Frame {
    let mut centres = Vec::with_capacity(windows.len());
    let mut radii = Vec::with_capacity(windows.len());

    for window in windows {
        let (centre, radius) = match scaling {
            Some(_) => (0.0, window.start.abs().max(window.end.abs())),
            None => (
                window.start.midpoint(window.end),
                0.5 * (window.end - window.start),
            ),
        };
        let simple = |value: f64| simplest_near(value, ROUNDING * radius.abs());
        let radius = simple(radius).filter(|radius| Sign::of(radius) != Sign::Zero);

        centres.push(simple(centre).unwrap_or_else(Rational::zero));
        radii.push(radius.map_or_else(Rational::one, |radius| radius.abs()));
    }
    Frame {
        centres,
        radii,
        scaling,
    }
}
