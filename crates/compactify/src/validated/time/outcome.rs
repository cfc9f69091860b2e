//! What is asked of a validated blow-up time, and what comes of it.

use blowup_poly::{Interrupted, Interval};

use super::MAX_STATES;
use crate::StateIndex;

/// How [`enclose_blow_up`](super::enclose_blow_up) works.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BlowUpSettings {
    /// An enclosure of each symbol of the system, such as `sqrt(2)`, from
    /// [`Symbol::enclosure`](crate::Symbol::enclosure). The result holds for all values in them.
    pub constants: Vec<Interval>,
    /// The solution is not followed past this time. The default is infinite.
    pub horizon: f64,
    /// Weights of a chart to try first. They save time, and need not be right.
    pub weights: Option<Vec<i64>>,
    /// About how many products of intervals may be spent. The default, 10^9, is a few seconds.
    pub work: usize,
}

impl Default for BlowUpSettings {
    fn default() -> Self {
        Self {
            constants: Vec::new(),
            horizon: f64::INFINITY,
            weights: None,
            work: 1_000_000_000,
        }
    }
}

/// A solution is proved to blow up, at a time between two bounds.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ProvedBlowUp {
    /// The time is no less.
    pub earliest: f64,
    /// The time is no greater.
    pub latest: f64,
    /// Whether the solution is in the domain until then.
    pub domain: DomainFate,
}

/// What is proved of a solution and the domain, with its constraints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DomainFate {
    /// It is in the domain until it blows up.
    Stays,
    /// It starts outside.
    StartsOutside,
    /// This state takes the wrong sign before the solution blows up.
    Leaves(StateIndex),
    /// So does the form of the inequality at this place in
    /// [`Rates::inequalities`](crate::Rates::inequalities).
    BreaksInequality(usize),
    /// None of these is proved.
    Unknown,
}

impl DomainFate {
    /// The fate under two sets of conditions together.
    pub(super) fn and(self, other: Self) -> Self {
        match (self, other) {
            (_, Self::StartsOutside) | (Self::Stays, _) => other,
            (Self::Unknown, _) if other != Self::Stays => other,
            _ => self,
        }
    }

    /// The name that JSON has for it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Stays => "stays",
            Self::StartsOutside => "starts-outside",
            Self::Leaves(_) | Self::BreaksInequality(_) => "leaves",
            Self::Unknown => "unknown",
        }
    }
}

/// Why a solution was not proved to blow up. It is proved to exist up to each time `reached`.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum BlowUpError {
    /// A parameter has no value, or a symbol no enclosure.
    #[error("every parameter and every symbol needs a value")]
    Parameters,
    /// A right-hand side is not a polynomial in the states.
    #[error("enclosures need polynomial right-hand sides")]
    NotPolynomial,
    /// The initial condition has the wrong length.
    #[error("the initial condition needs one number for each of the {0} states")]
    InitialCondition(usize),
    /// The horizon is not positive.
    #[error("the horizon must be a positive number")]
    Horizon,
    /// The system is past a limit.
    #[error("enclosures are limited to {MAX_STATES} states")]
    TooLarge,
    /// The solution is proved not to blow up.
    #[error("the solution is proved to exist for all later times")]
    LastsForEver,
    /// The solution is proved not to blow up before the horizon.
    #[error("the solution is proved to exist up to the horizon")]
    Lasts {
        /// The horizon.
        reached: f64,
    },
    /// The enclosure grew too wide to go on with.
    #[error("the enclosure grew too wide, as it does where nearby solutions part")]
    TooWide {
        /// How far the integration came.
        reached: f64,
    },
    /// The work was used up.
    #[error("the steps ran out, as they do if the model is stiff or turns very often")]
    Steps {
        /// How far the integration came.
        reached: f64,
    },
    /// The solution grew ever faster, but no set was found that traps it.
    #[error("the solution grows ever faster, but no set was found that traps it near infinity")]
    NoTrap {
        /// How far the integration came.
        reached: f64,
    },
    /// The solution lasts until about the greatest double, or longer.
    #[error("the time is past the range of doubles")]
    Range,
    /// The budget ran out, or the run was cancelled.
    #[error(transparent)]
    Interrupted(#[from] Interrupted),
}

impl BlowUpError {
    /// A time up to which the solution is proved to exist, if it was integrated.
    pub fn reached(self) -> Option<f64> {
        match self {
            Self::Lasts { reached }
            | Self::TooWide { reached }
            | Self::Steps { reached }
            | Self::NoTrap { reached } => Some(reached),
            _ => None,
        }
    }
}
