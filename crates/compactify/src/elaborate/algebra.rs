//! Factors and gcds while a model is read. No count of terms bounds their cost, so time does.

use std::time::{Duration, Instant};

use blowup_poly::{Budget, Factor, Interrupted, ParseErrorKind, Polynomial};

use crate::declarations::Edition;
use crate::error::{ModelErrorKind, limit};

/// Models need milliseconds of this, so the speed of the machine does not decide whether one opens.
const MAX_SECONDS: u64 = 5;

pub(super) struct Algebra {
    time_left: Option<Duration>,
}

impl Default for Algebra {
    fn default() -> Self {
        Self::of(Edition::Current)
    }
}

impl Algebra {
    pub(super) fn of(edition: Edition) -> Self {
        let time_left = match edition {
            Edition::First => None,
            Edition::Current => Some(Duration::from_secs(MAX_SECONDS)),
        };
        Self { time_left }
    }

    pub(super) fn factors(&mut self, divisor: &Polynomial) -> Result<Vec<Factor>, ModelErrorKind> {
        self.within_time(|budget| divisor.factor_within(budget))
    }

    pub(super) fn gcd(
        &mut self,
        first: &Polynomial,
        second: &Polynomial,
    ) -> Result<Polynomial, ModelErrorKind> {
        self.within_time(|budget| first.gcd_within(second, budget))
    }

    /// The primitive polynomial with the same irreducible factors, each once.
    pub(super) fn squarefree_part(
        &mut self,
        polynomial: &Polynomial,
    ) -> Result<Polynomial, ModelErrorKind> {
        self.within_time(|budget| polynomial.squarefree_part_within(budget))
    }

    fn within_time<T>(
        &mut self,
        work: impl FnOnce(&Budget) -> Result<T, Interrupted>,
    ) -> Result<T, ModelErrorKind> {
        let budget = match self.time_left {
            Some(time) => Budget::unlimited().with_time(time),
            None => Budget::unlimited(),
        };

        let start = Instant::now();
        let outcome = work(&budget);
        if let Some(time) = &mut self.time_left {
            *time = time.saturating_sub(start.elapsed());
        }

        outcome.map_err(|cause| match cause {
            Interrupted::Time => {
                let what = "seconds for factoring divisors and constraints";
                limit(what, MAX_SECONDS as usize)
            }
            _ => {
                let what = "a polynomial that can be factored: fewer variables, or a lower degree";
                ParseErrorKind::Expected(what).into()
            }
        })
    }
}
