//! Certificates for boxes of parameters. Each box is tried once, whichever regions meet it.

use std::collections::HashMap;
use std::ops::Range;

use blowup_poly::{Budget, Interrupted, Rational, Sign, simplest_near};
use num_traits::{One, Signed, Zero};

use super::is_worth_trying;
use super::probe::{Aim, Attempt, Found, Probe, attempts, next_degree};
use super::scales::scaling_of;
use super::sides::Sides;
use crate::proof::check::Problem;
use crate::proof::check::sphere::{Patch, Space, UNIT};
use crate::proof::evidence::{Frame, SphereCertificate};
use crate::proof::search::ansatz::allowance::{Allowance, Stop};

/// The operations that all boxes of one landscape may take, for strips of about this width. Thinner
/// strips get more, up to so many times as much.
const ALLOWANCE: f64 = 8e9;
const USUAL_WIDTH: f64 = 0.002;
const MAX_EXTRA: f64 = 16.0;
/// No basis has more functions. Outside the window, no degree is higher.
const MAX_FUNCTIONS: usize = 140;
const OUTER_DEGREE: u32 = 4;
/// A box with more sides has too many corners.
const MAX_SIDES: usize = 3;
/// A window is rounded to this part of its radius.
const ROUNDING: f64 = 0.01;

/// What is known of a box.
pub(super) enum Outcome {
    Certified(SphereCertificate),
    Failed,
    /// The allowance is spent.
    Untried,
}

/// The boxes of a family's parameter space that have been tried.
pub(crate) struct Atlas<'a> {
    pub(super) problem: &'a Problem,
    pub(super) space: Space,
    /// Those of the corners, which many boxes share, and of the box that is being tried.
    probes: HashMap<Patch, Box<Probe<'a>>>,
    /// What each attempt has found on each box.
    found: HashMap<Patch, Vec<(Attempt, Option<Found>)>>,
    pub(super) walls: Sides,
    pub(super) work: Allowance<'a>,
}

impl<'a> Atlas<'a> {
    /// `None` if the leading part has no parameter or too many, or can have no certificate. The boxes
    /// are finest in the `windows`.
    pub(crate) fn new(
        problem: &'a Problem,
        windows: &[Range<f64>],
        strip_width: f64,
        budget: &'a Budget,
    ) -> Option<Self> {
        if problem.beyond().is_some() || !is_worth_trying(problem.system(), problem.chart()) {
            return None;
        }
        let frame = frame_of(windows, scaling_of(problem.chart()));
        let extra = (USUAL_WIDTH / strip_width).sqrt().max(1.0);
        let allowance = ALLOWANCE * extra.min(MAX_EXTRA);
        Self::in_frame(problem, &frame, allowance as usize, budget)
    }

    pub(super) fn in_frame(
        problem: &'a Problem,
        frame: &Frame,
        allowance: usize,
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
            found: HashMap::new(),
            walls: Sides::default(),
            work: Allowance::new(allowance, budget),
        };
        (atlas.sides() <= MAX_SIDES).then_some(atlas)
    }

    /// The dimension of the boxes.
    pub(crate) fn sides(&self) -> usize {
        self.space.parameters().len() - usize::from(self.space.is_of_rays())
    }

    /// Whether no new box will be tried.
    pub(crate) fn is_spent(&self) -> bool {
        self.work.is_spent()
    }

    pub(super) fn is_in_the_window(&self, patch: &Patch) -> bool {
        self.space.is_of_rays() || patch.low.last() == Some(&UNIT)
    }

    pub(super) fn attempts(&self, patch: &Patch, is_unapproachable: bool) -> Vec<Attempt> {
        let mut attempts = attempts(self.problem.system(), is_unapproachable);
        if !self.is_in_the_window(patch) {
            for attempt in &mut attempts {
                attempt.degree = attempt.degree.min(OUTER_DEGREE);
            }
        }
        attempts
    }

    /// Whether some certificate holds next to this place.
    pub(super) fn has_hope_at(&mut self, place: &[Rational]) -> Result<bool, Interrupted> {
        let steps = |r: &Rational| (blowup_poly::to_f64(r) * UNIT as f64) as i64;
        let low: Vec<i64> = place.iter().map(steps).collect();
        let point = Patch {
            high: low.clone(),
            low,
        };
        let outcome = self.outcome(&point, &self.attempts(&point, false))?;
        Ok(matches!(outcome, Outcome::Certified(_)))
    }

    pub(super) fn outcome(
        &mut self,
        patch: &Patch,
        attempts: &[Attempt],
    ) -> Result<Outcome, Interrupted> {
        let tried = self.try_patch(patch, attempts);
        if !patch.sides().is_empty() {
            self.probes.remove(patch);
        }

        match tried {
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

            if let Some(found) = self.find_from(patch, attempt.aim, least)? {
                return Ok(Outcome::Certified(found.certificate));
            }
        }

        Ok(Outcome::Failed)
    }

    /// A certificate of this degree or the next.
    fn find_from(&mut self, patch: &Patch, aim: Aim, least: u32) -> Result<Option<Found>, Stop> {
        let key = Attempt { aim, degree: least };
        let mut known = self.found.get(patch).into_iter().flatten();
        if let Some((_, found)) = known.find(|(attempt, _)| *attempt == key) {
            return Ok(found.clone());
        }

        let degree = next_degree(least);
        let found = self.find(patch, Attempt { aim, degree }, least)?;
        let known = self.found.entry(patch.clone()).or_default();
        known.push((key, found.clone()));
        Ok(found)
    }

    /// Whether no corner of a box has a certificate.
    pub(super) fn is_barren(
        &mut self,
        patch: &Patch,
        attempts: &[Attempt],
    ) -> Result<bool, Interrupted> {
        for corner in corners_of(patch) {
            if let Outcome::Certified(_) = self.outcome(&corner, attempts)? {
                return Ok(false);
            }
        }
        Ok(true)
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
            let probe = Probe::new(self.problem.system(), field, MAX_FUNCTIONS, &mut self.work)?;
            self.probes.insert(patch.clone(), Box::new(probe));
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
