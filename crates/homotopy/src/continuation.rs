//! Chooses coordinates and a start system, and follows all paths.
//!
//! A few pilot paths go first. If they end at regular solutions, then so do most, and nothing is gained by a shift, by
//! mixed cells or by a Gröbner basis. Their ends are kept, so such a system pays nothing for the choice.

use std::collections::BTreeMap;

use blowup_poly::{Interrupted, Polynomial};

use crate::account::{account, collisions};
use crate::bundle::{EFFORTS, track_apart};
use crate::control::Effort;
use crate::endgame::{End, Endgame, START};
use crate::frame::Frame;
use crate::polyhedral::{Limits, Subdivision};
use crate::start::{Deformation, bezout_number};
use crate::tracker::{Point, Segment};
use crate::{Error, Settings, Solutions, Start};

/// The most paths of one system.
pub(crate) const MAX_PATHS: usize = 2_000_000;
/// If paths fail, so many homotopies are tried, and the best run is kept.
const ATTEMPTS: usize = 3;
const PILOTS: usize = 16;
/// With fewer total-degree paths than this, mixed cells are not worth their cost.
const FEW_PATHS: usize = 32;
/// The search for mixed cells may test so many points for each total-degree path, which costs a fraction of that path,
/// and so many in all.
const TESTS_PER_PATH: usize = 10_000;
const MAX_TESTS: usize = 400_000_000;

/// A pilot that reached a certified solution.
struct Arrival {
    at_endgame: Option<Point>,
    end: End,
}

pub(crate) struct Continuation<'a> {
    frame: Frame,
    subdivision: Option<Subdivision>,
    homotopy: Deformation,
    paths: usize,
    /// The pilots that arrived, until a run takes them over, and their number.
    arrivals: BTreeMap<usize, Arrival>,
    arrived: usize,
    rng: fastrand::Rng,
    settings: &'a Settings,
}

/// The mixed cells, if they are asked for, or promise less work than the total-degree start.
fn subdivide(frame: &Frame, settings: &Settings) -> Result<Option<Subdivision>, Interrupted> {
    let bezout = bezout_number(frame.system());
    let limits = match settings.start {
        Some(Start::Polyhedral) => Limits {
            volume: MAX_PATHS,
            work: MAX_TESTS,
        },
        // A polyhedral path has two legs, but a diverging one costs more.
        None if bezout >= FEW_PATHS => Limits {
            volume: MAX_PATHS.min(bezout - bezout / 4),
            work: MAX_TESTS.min(bezout.saturating_mul(TESTS_PER_PATH)),
        },
        _ => return Ok(None),
    };
    let mut rng = fastrand::Rng::with_seed(!settings.seed);
    Subdivision::new(frame.system(), limits, &mut rng, settings)
}

impl<'a> Continuation<'a> {
    /// For a square system with no constant equation.
    pub(crate) fn new(system: &[Polynomial], settings: &'a Settings) -> Result<Self, Error> {
        let budget = &settings.budget;
        let frame = Frame::scaled(system, budget)?;
        if bezout_number(system) > MAX_PATHS || settings.start == Some(Start::Polyhedral) {
            let subdivision = subdivide(&frame, settings)?;
            return Self::piloted(frame, subdivision, settings);
        }

        let mut best = Self::piloted(frame, None, settings)?;
        if best.is_friendly() {
            return Ok(best);
        }

        if let Some(shifted) = best.frame.shifted(budget)? {
            let other = Self::piloted(shifted, None, settings)?;
            if other.arrived > best.arrived {
                best = other;
            }
        }

        if !best.is_friendly()
            && let Some(subdivision) = subdivide(&best.frame, settings)?
        {
            return Self::piloted(best.frame, Some(subdivision), settings);
        }
        Ok(best)
    }

    fn piloted(
        frame: Frame,
        subdivision: Option<Subdivision>,
        settings: &'a Settings,
    ) -> Result<Self, Error> {
        let system = frame.system();
        let paths = subdivision
            .as_ref()
            .map_or(bezout_number(system), Subdivision::mixed_volume);
        if paths > MAX_PATHS {
            return Err(Error::TooManyPaths(MAX_PATHS));
        }
        settings.budget.reserve(paths * system.len() * 200)?;

        let mut rng = fastrand::Rng::with_seed(settings.seed);
        let mut continuation = Self {
            homotopy: Deformation::new(system, subdivision.as_ref(), &mut rng, settings)?,
            frame,
            subdivision,
            paths,
            arrivals: BTreeMap::new(),
            arrived: 0,
            rng,
            settings,
        };
        continuation.send_pilots()?;
        Ok(continuation)
    }

    fn send_pilots(&mut self) -> Result<(), Interrupted> {
        let count = PILOTS.min(self.paths);
        let share = |k: usize| k * self.paths / count..(k + 1) * self.paths / count;
        let pilots: Vec<usize> = (0..count).map(|k| self.rng.usize(share(k))).collect();

        let points = self.approach(&pilots, &EFFORTS[..1])?;
        let ends = self.endgame(1.0).run_briefly(&points)?;
        for ((path, at_endgame), end) in pilots.into_iter().zip(points).zip(ends) {
            if matches!(end, End::Regular(_)) {
                self.arrivals.insert(path, Arrival { at_endgame, end });
                self.arrived += 1;
            }
        }
        Ok(())
    }

    pub(crate) fn paths(&self) -> usize {
        self.paths
    }

    /// Whether nearly all pilots ended at regular solutions.
    pub(crate) fn is_friendly(&self) -> bool {
        8 * self.arrived >= 7 * PILOTS.min(self.paths)
    }

    /// Whether the share of pilots that arrived makes it likely that paths reach so many regular solutions.
    pub(crate) fn may_reach(&self, solutions: usize) -> bool {
        2 * self.arrived * self.paths >= solutions * PILOTS.min(self.paths)
    }

    fn endgame(&self, care: f64) -> Endgame<'_> {
        Endgame {
            homotopy: &self.homotopy,
            certifier: &self.frame.certifier,
            care,
            settings: self.settings,
        }
    }

    /// The points of some paths where the endgame begins.
    fn approach(
        &self,
        paths: &[usize],
        efforts: &[Effort],
    ) -> Result<Vec<Option<Point>>, Interrupted> {
        let mut places = Vec::new();
        let mut starts = Vec::new();
        for (place, &path) in paths.iter().enumerate() {
            self.settings.budget.spend(256)?;
            if let Some(start) = self.homotopy.start(path) {
                places.push(place);
                starts.push(start);
            }
        }

        let segment = Segment::Straight {
            from: 1.0,
            to: START,
        };
        let found = track_apart(&self.homotopy, segment, &starts, efforts, self.settings)?;
        let mut points = vec![None; paths.len()];
        for (place, point) in places.into_iter().zip(found) {
            points[place] = point;
        }
        Ok(points)
    }

    /// One run of all paths.
    pub(crate) fn attempt(&mut self) -> Result<Solutions, Interrupted> {
        let mut points = vec![None; self.paths];
        let mut ends = vec![End::Failed; self.paths];
        for (path, arrival) in std::mem::take(&mut self.arrivals) {
            points[path] = arrival.at_endgame;
            ends[path] = arrival.end;
        }

        for (care, efforts) in [(1.0, &EFFORTS[..]), (50.0, &EFFORTS[1..])] {
            // Paths that end together may have jumped anywhere, so they start over.
            let is_first = efforts.len() == EFFORTS.len();
            let mut afresh = collisions(&ends).concat();
            afresh.extend((0..self.paths).filter(|&path| is_first && points[path].is_none()));
            afresh.sort_unstable();
            afresh.dedup();
            for (&path, point) in afresh.iter().zip(self.approach(&afresh, efforts)?) {
                points[path] = point;
                ends[path] = End::Failed;
            }

            let is_open = |&path: &usize| matches!(ends[path], End::Failed);
            let open: Vec<usize> = (0..self.paths).filter(is_open).collect();
            let open_points = open.iter().map(|&path| points[path].clone()).collect();
            for (path, end) in open.into_iter().zip(self.endgame(care).run(open_points)?) {
                ends[path] = end;
            }
        }

        let mut result = account(ends, &self.frame, &self.settings.budget)?;
        result.start = Some(self.homotopy.kind());
        debug_assert_eq!(
            result.paths.len(),
            self.paths,
            "every path is accounted for"
        );
        Ok(result)
    }

    /// Follows them again from other start systems while some fail, and keeps the best run.
    pub(crate) fn improve(&mut self, mut best: Solutions) -> Result<Solutions, Interrupted> {
        for _ in 1..ATTEMPTS {
            if best.failures() == 0 {
                break;
            }
            let system = self.frame.system();
            let subdivision = self.subdivision.as_ref();
            self.homotopy = Deformation::new(system, subdivision, &mut self.rng, self.settings)?;
            let other = self.attempt()?;
            if other.is_better_than(&best) {
                best = other;
            }
        }
        Ok(best)
    }
}
