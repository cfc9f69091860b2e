//! Step control: whether a step of the tracker is accepted, and how long the next one is.

/// A relative correction this small is rounding noise, and says nothing about the step.
const NOISE: f64 = 1e-8;
/// At care 1: the largest first correction, relative to the point and to the step, and the worst contraction.
const MAX_CORRECTION: f64 = 0.05;
const MAX_DEFLECTION: f64 = 0.2;
const MAX_CONTRACTION: f64 = 0.08;

/// How to track.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    /// Divides the tolerances. Higher values make path jumps less likely.
    pub(crate) care: f64,
    pub(crate) steps: usize,
    /// Whether to use double-double arithmetic.
    pub(crate) precise: bool,
    /// The first step, as a fraction of the segment.
    pub(crate) first_step: f64,
    /// A shorter step than this means that the precision has run out.
    pub(crate) least_step: f64,
}

/// The relative sizes of one step's two corrections, and of its move.
#[derive(Clone, Copy)]
pub(crate) struct Attempt {
    pub(crate) first: f64,
    pub(crate) second: f64,
    pub(crate) moved: f64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outcome {
    Accepted,
    Rejected,
    Arrived,
    Lost,
}

/// How far the path in one lane has come.
#[derive(Clone, Copy)]
pub(crate) struct Lane {
    pub(crate) path: Option<usize>,
    pub(crate) position: f64,
    pub(crate) step: f64,
    pub(crate) taken: usize,
    /// A new path first takes a step of length zero, which finds its velocity. A finished one takes one to polish it.
    pub(crate) resting: bool,
}

impl Lane {
    pub(crate) const IDLE: Self = Self {
        path: None,
        position: 0.0,
        step: 0.0,
        taken: 0,
        resting: true,
    };

    /// Moves on after a step. An `intermediate` end is not polished if the second correction hardly moved it.
    #[inline]
    pub(crate) fn judge(
        &mut self,
        Attempt {
            first,
            second,
            moved,
        }: Attempt,
        effort: Effort,
        intermediate: bool,
    ) -> Outcome {
        let deflection = if self.resting {
            1.0
        } else {
            MAX_DEFLECTION * moved
        };
        let allowed = MAX_CORRECTION.min(deflection) / effort.care + 1e3 * NOISE;
        let contraction = if second <= NOISE {
            0.0
        } else {
            second / first * effort.care / MAX_CONTRACTION
        };
        let (strain, finite) = (
            (first / allowed).max(contraction),
            (first + second).is_finite(),
        );
        let accepted = strain <= 1.0 && finite;
        self.taken += 1;
        if std::mem::take(&mut self.resting) {
            return match accepted {
                true if self.position >= 1.0 => Outcome::Arrived,
                true => Outcome::Accepted,
                false => Outcome::Lost,
            };
        }
        if accepted {
            self.position = if self.step >= 1.0 - self.position {
                1.0
            } else {
                self.position + self.step
            };
        }
        let factor = if finite {
            (0.25 / strain).sqrt().sqrt()
        } else {
            0.0
        };
        self.step = (self.step * factor.clamp(0.2, if accepted { 2.5 } else { 0.6 }))
            .min(1.0 - self.position);
        self.resting = self.position >= 1.0;
        match self.resting {
            true if intermediate && second <= NOISE => Outcome::Arrived,
            false if self.step < effort.least_step || self.taken > effort.steps => Outcome::Lost,
            _ if accepted => Outcome::Accepted,
            _ => Outcome::Rejected,
        }
    }
}
