//! How paths end. They are followed towards `t = 0` in geometric stages.
//!
//! A path that settles is run to the end and certified. One that diverges is followed for as long as doubles allow,
//! since a very large solution looks like infinity until late. One that settles but cannot be certified is singular,
//! and its end is the mean over loops around `t = 0` (Cauchy's formula).

use std::f64::consts::TAU;

use blowup_poly::Interrupted;
use num_complex::Complex64;
use rayon::prelude::*;

use crate::bundle::{EFFORTS, track};
use crate::control::Effort;
use crate::distinct::{distance, norm};
use crate::start::Deformation;
use crate::tracker::{Point, Segment};
use crate::{Certifier, Enclosure, Settings};

/// Where the endgame starts, the factor by which each stage lowers `t`, and the number of stages.
pub(crate) const START: f64 = 0.02;
const STAGE: f64 = 1e-3;
const STAGES: usize = 14;
/// After scaling, a solution larger than this is taken to be at infinity.
const INFINITE: f64 = 1e13;
/// So is a path of this size that cannot be followed through two stages.
const EARLY_INFINITE: f64 = 1e4;
/// A path diverges if it grew by at least this factor in each of its last two stages, at about the same rate.
const GROWTH: f64 = 1.15;
/// A path that moves by less than this fraction in a stage is at rest.
const RESTING: f64 = 1e-5;
/// A path that is lost in fewer stages than this has failed: a loop so far out would enclose other branch points.
const CAUCHY_STAGES: usize = 4;
/// The most loops, and the points on each, in the Cauchy endgame.
const MAX_WINDING: usize = 32;
const LOOP_POINTS: usize = 8;
/// The steps of a straight run to `t = 0`: after each stage, and when there are no stages.
const FINISH_STEPS: usize = 8;
const BRIEF_STEPS: usize = 40;

#[derive(Clone, Debug)]
pub(crate) enum End {
    Regular(Enclosure),
    /// Newton's method converges to it quadratically, but it is too ill-conditioned to certify in doubles.
    Simple(Point),
    Singular(Point),
    Infinite,
    Failed,
}

struct Path {
    index: usize,
    /// The projective point after each stage.
    history: Vec<Point>,
}

fn affine(x: &[Complex64]) -> Point {
    x[..x.len() - 1]
        .iter()
        .map(|c| c / x[x.len() - 1])
        .collect()
}

fn time(stage: usize) -> f64 {
    START * STAGE.powi(stage as i32)
}

impl Path {
    fn from_points(points: Vec<Option<Point>>) -> Vec<Self> {
        let path = |(index, x): (usize, Option<Point>)| {
            let history = vec![x?];
            Some(Self { index, history })
        };
        points.into_iter().enumerate().filter_map(path).collect()
    }

    fn back(&self, stages: usize) -> Option<Point> {
        Some(affine(
            &self.history[self.history.len().checked_sub(stages + 1)?],
        ))
    }

    fn last(&self) -> Point {
        self.history[self.history.len() - 1].clone()
    }

    fn size(&self) -> f64 {
        norm(&affine(&self.history[self.history.len() - 1]))
    }

    fn has_moved_less_than(&self, fraction: f64) -> bool {
        self.back(0)
            .zip(self.back(1))
            .is_none_or(|(now, before)| distance(&now, &before) < fraction * (1.0 + norm(&before)))
    }

    fn is_settling(&self) -> bool {
        self.has_moved_less_than(0.5)
    }

    fn is_diverging(&self) -> bool {
        let rate =
            |stages: usize| Some((norm(&self.back(stages)?) / norm(&self.back(stages + 1)?)).ln());
        match (rate(0), rate(1)) {
            (Some(now), Some(before)) => {
                now > GROWTH.ln() && now > 0.7 * before && self.size() > 10.0
            }
            (now, _) => now.is_none_or(|now| now > GROWTH.ln()) && self.size() > EARLY_INFINITE,
        }
    }
}

pub(crate) struct Endgame<'a> {
    pub(crate) homotopy: &'a Deformation,
    pub(crate) certifier: &'a Certifier,
    pub(crate) care: f64,
    pub(crate) settings: &'a Settings,
}

impl Endgame<'_> {
    fn track(
        &self,
        segment: Segment,
        paths: &[Path],
        steps: usize,
        precise: bool,
    ) -> Result<Vec<Option<Point>>, Interrupted> {
        // Late in the endgame a path is a plain power of t.
        let late = paths.first().is_some_and(|path| path.history.len() > 2);
        let first_step = match segment {
            Segment::Logarithmic { .. } if !late => 0.15,
            _ => 1.0,
        };
        let effort = Effort {
            care: self.care,
            steps: steps * self.care.sqrt() as usize,
            precise,
            first_step,
            least_step: if late && !precise { 1e-4 } else { 1e-8 },
        };
        track(
            self.homotopy,
            segment,
            &paths.iter().map(Path::last).collect::<Vec<_>>(),
            effort,
            self.settings,
        )
    }

    /// Runs the settling paths to `t = 0`, records those that certify, and returns the others.
    fn finish(
        &self,
        paths: Vec<Path>,
        stage: usize,
        steps: usize,
        precise: bool,
        ends: &mut [End],
    ) -> Result<Vec<Path>, Interrupted> {
        let (settling, mut open): (Vec<_>, Vec<_>) = paths.into_iter().partition(Path::is_settling);
        let finals = self.track(
            Segment::Straight {
                from: time(stage),
                to: 0.0,
            },
            &settling,
            steps,
            precise,
        )?;
        let certify = |end: &Option<Point>| match end {
            Some(x) => self
                .certifier
                .certify_within(&affine(x), &[], &self.settings.budget),
            None => Ok(None),
        };
        let enclosures: Vec<_> = finals.par_iter().map(certify).collect::<Result<_, _>>()?;

        for (path, enclosure) in settling.into_iter().zip(enclosures) {
            match enclosure {
                Some(enclosure) => ends[path.index] = End::Regular(enclosure),
                None => open.push(path),
            }
        }
        Ok(open)
    }

    /// Lowers `t` by one stage. Returns the paths that got there, and those that did not.
    fn descend(
        &self,
        paths: Vec<Path>,
        stage: usize,
        precise: bool,
    ) -> Result<(Vec<Path>, Vec<Path>), Interrupted> {
        let segment = Segment::Logarithmic {
            from: time(stage).ln().into(),
            to: time(stage + 1).ln().into(),
        };
        let points = self.track(segment, &paths, if stage < 2 { 400 } else { 60 }, precise)?;
        let mut paths = paths;
        paths
            .iter_mut()
            .zip(points)
            .for_each(|(path, point)| path.history.extend(point));
        Ok(paths
            .into_iter()
            .partition(|path| path.history.len() > stage + 1))
    }

    /// The ends that certify after a short straight run from `t = START`. The others count as failed.
    pub(crate) fn run_briefly(&self, points: &[Option<Point>]) -> Result<Vec<End>, Interrupted> {
        let mut ends = vec![End::Failed; points.len()];
        self.finish(
            Path::from_points(points.to_vec()),
            0,
            BRIEF_STEPS,
            false,
            &mut ends,
        )?;
        Ok(ends)
    }

    /// The end of each path, from its point at `t = START`.
    pub(crate) fn run(&self, points: Vec<Option<Point>>) -> Result<Vec<End>, Interrupted> {
        let mut ends = vec![End::Failed; points.len()];
        let mut plain = Path::from_points(points);
        let (mut precise, mut stopped) = (Vec::new(), Vec::new());
        for stage in 0..STAGES {
            let (through, stuck) = self.descend(
                self.finish(plain, stage, FINISH_STEPS, false, &mut ends)?,
                stage,
                false,
            )?;
            let (diverging, unclear): (Vec<_>, Vec<_>) =
                stuck.into_iter().partition(Path::is_diverging);
            precise.extend(unclear);
            let (further, given_up) = self.descend(
                self.finish(precise, stage, FINISH_STEPS, true, &mut ends)?,
                stage,
                true,
            )?;
            let (far, near): (Vec<_>, Vec<_>) =
                through.into_iter().partition(|path| path.size() > INFINITE);
            let (gone, close): (Vec<_>, Vec<_>) = further
                .into_iter()
                .partition(|path| path.size() > INFINITE || path.is_diverging());
            stopped.extend([diverging, given_up, far, gone].into_iter().flatten());
            // A path that has come to rest, and still does not certify, is held back by rounding.
            let (resting, moving): (Vec<_>, Vec<_>) = near
                .into_iter()
                .partition(|path| path.has_moved_less_than(RESTING));
            (plain, precise) = (moving, close.into_iter().chain(resting).collect());
        }
        stopped.extend(plain.into_iter().chain(precise));
        let classify = |path: &Path| match path.size() > INFINITE || path.is_diverging() {
            true => Ok(End::Infinite),
            false if self.attracts_newton(path)? => Ok(End::Simple(affine(&path.last()))),
            false => Ok(self.cauchy(path)?.map_or(End::Failed, End::Singular)),
        };
        let classified = stopped
            .par_iter()
            .map(classify)
            .collect::<Result<Vec<_>, Interrupted>>()?;
        stopped
            .iter()
            .zip(classified)
            .for_each(|(path, end)| ends[path.index] = end);
        Ok(ends)
    }

    /// Whether two Newton steps at `t = 0` undo a small displacement, as they do only at a regular solution.
    fn attracts_newton(&self, path: &Path) -> Result<bool, Interrupted> {
        let end = path.last();
        let displaced: Point = end
            .iter()
            .zip(1..)
            .map(|(x, i)| x + Complex64::from_polar(1e-10 * norm(&end), f64::from(i * i)))
            .collect();
        let effort = Effort {
            care: 1.0,
            steps: 2,
            precise: true,
            first_step: 1.0,
            ..EFFORTS[2]
        };
        let back = track(
            self.homotopy,
            Segment::Straight { from: 0.0, to: 0.0 },
            &[displaced],
            effort,
            self.settings,
        )?
        .remove(0);
        Ok(back.is_some_and(|back| distance(&back, &end) < 1e-14 * norm(&end)))
    }

    /// The limit of a settling path, from loops at the smallest radius where they close.
    fn cauchy(&self, path: &Path) -> Result<Option<Point>, Interrupted> {
        let effort = Effort {
            care: self.care,
            steps: 200,
            precise: true,
            first_step: 0.5,
            ..EFFORTS[2]
        };
        'radius: for (stage, start) in path
            .history
            .iter()
            .enumerate()
            .skip(1)
            .rev()
            .filter(|_| path.is_settling() && path.history.len() > CAUCHY_STAGES)
            .take(4)
        {
            let (mut samples, mut spread) = (vec![start.clone()], 0.0f64);
            for arc in 0..MAX_WINDING * LOOP_POINTS {
                let [from, to] = [arc, arc + 1]
                    .map(|k| Complex64::new(time(stage).ln(), TAU * k as f64 / LOOP_POINTS as f64));
                let Some(next) = track(
                    self.homotopy,
                    Segment::Logarithmic { from, to },
                    &samples[arc..],
                    effort,
                    self.settings,
                )?
                .remove(0) else {
                    continue 'radius;
                };
                spread = spread.max(distance(&next, start));
                if (arc + 1) % LOOP_POINTS == 0
                    && distance(&next, start) <= 1e-3 * spread + 1e-14 * norm(start)
                {
                    return Ok(Some(affine(
                        &(0..start.len())
                            .map(|i| samples.iter().map(|x| x[i]).sum())
                            .collect::<Point>(),
                    )));
                }
                samples.push(next);
            }
        }
        Ok(None)
    }
}
