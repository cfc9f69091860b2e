//! Finds the solutions of a family by carrying known ones around loops in parameter space.
//!
//! It tracks only as many paths as there are solutions, however high the degrees. Its weakness is stopping too soon.
//! So it stops only after many fruitless rounds, more if the solutions are few, and each round also carries in fresh
//! seeds, which reach solutions that the loops rarely do.

use blowup_poly::Interrupted;
use num_complex::Complex64;
use rayon::prelude::*;

use crate::bundle::EFFORTS;
use crate::control::Effort;
use crate::distinct::deduplicated;
use crate::family::{gather, transport_with};
use crate::tracker::Point;
use crate::{Family, Settings};

/// A loop fixes a given one of `N` solutions with probability about `1/N`. Rounds stop at this many bits against that.
/// Solutions in a tight cluster are fixed far more often, hence the margin.
const CONFIDENCE_BITS: f64 = 120.0;
/// When solutions are known to be missing, the search goes on so many times as long.
const PERSISTENCE: f64 = 2.0;
const SEEDS_PER_ROUND: usize = 16;
/// The search gives up after so many rounds.
const MAX_ROUNDS: usize = 400;
/// Solutions this close are the same. They have been through several paths, so it is looser than for one.
const SAME: f64 = 1e-7;

/// A lost path in a loop costs nothing but time, so it is mostly not retried.
const IN_DOUBLES: Effort = Effort {
    care: 2.0,
    steps: 250,
    ..EFFORTS[0]
};
/// Doubles lose every path to a solution where the equations cancel badly.
const PRECISELY: Effort = Effort {
    precise: true,
    steps: 3000,
    ..IN_DOUBLES
};
/// One in so many fruitless rounds retries precisely: if solutions are known to be missing, and if not.
/// So does the round after one in which that has helped.
const PRECISE_PERIODS: [u32; 2] = [2, 4];

/// A solution of some member of the family.
#[derive(Clone, Debug, PartialEq)]
pub struct Seed {
    /// The parameters.
    pub parameters: Vec<Complex64>,
    /// A regular solution there.
    pub solution: Vec<Complex64>,
}

/// The solutions at one parameter value.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fibre {
    /// The distinct solutions that were found.
    pub solutions: Vec<Vec<Complex64>>,
    /// Whether the expected number was found, or without one, whether the search ended because nothing new turned up.
    pub saturated: bool,
}

/// What a search knows of a family besides its equations.
pub trait Guide: Sync {
    /// A random seed, from a random number.
    fn seed(&self, number: u64) -> Seed;

    /// The parameters at the corners of a random loop from the base and back, from a random number. By default
    /// they are those of two seeds.
    fn corners(&self, number: u64) -> Vec<Vec<Complex64>> {
        let mut rng = fastrand::Rng::with_seed(number);
        (0..2).map(|_| self.seed(rng.u64(..)).parameters).collect()
    }

    /// Whether the equations at the base are real, so that the conjugate of a solution is one too.
    fn is_real(&self) -> bool {
        false
    }
}

/// A guide that has only seeds.
struct Seeds<S>(S);

impl<S: Fn(u64) -> Seed + Sync> Guide for Seeds<S> {
    fn seed(&self, number: u64) -> Seed {
        self.0(number)
    }
}

/// The solutions at the generic complex parameters `base`. `seed` makes a random [`Seed`] from a random number; its
/// parameters also serve as the corners of loops. If the number of solutions is `expected`, the search ends just when it has them.
///
/// # Errors
/// If the lengths of `base` or of a seed do not fit the family, or the budget runs out.
pub fn monodromy<F: Family>(
    family: &F,
    base: &[Complex64],
    expected: Option<usize>,
    seed: impl Fn(u64) -> Seed + Sync,
    settings: &Settings,
) -> Result<Fibre, Interrupted> {
    guided_monodromy(family, base, expected, &Seeds(seed), settings)
}

/// [`monodromy`] along the loops that a guide chooses. The base need only be generic, and may be real.
///
/// # Errors
/// If the lengths of `base`, of a seed or of a corner do not fit the family, or the budget runs out.
pub fn guided_monodromy<F: Family>(
    family: &F,
    base: &[Complex64],
    expected: Option<usize>,
    guide: &dyn Guide,
    settings: &Settings,
) -> Result<Fibre, Interrupted> {
    let mut search = Search {
        family,
        base,
        expected,
        guide,
        settings,
        solutions: Vec::new(),
    };
    let mut rng = fastrand::Rng::with_seed(settings.seed);
    let period = PRECISE_PERIODS[usize::from(expected.is_none())];
    let patience = expected.map_or(1.0, |_| PERSISTENCE);

    let mut fruitless = 0;
    let mut is_stuck = false;
    for _ in 0..MAX_ROUNDS {
        let before = search.solutions.len();
        is_stuck = (fruitless + 1) % period == 0 || is_stuck && fruitless == 0;
        search.sow(is_stuck, &mut rng)?;
        search.go_round(is_stuck, &guide.corners(rng.u64(..)))?;

        let found = search.solutions.len();
        fruitless = if found > before { 0 } else { fruitless + 1 };
        let confidence = f64::from(fruitless) * (found as f64 + 2.0).log2();
        if search.is_done() || confidence >= patience * CONFIDENCE_BITS {
            return Ok(Fibre {
                saturated: expected.map_or(found > 0, |count| found == count),
                solutions: search.solutions,
            });
        }
    }
    Ok(Fibre {
        solutions: search.solutions,
        saturated: false,
    })
}

struct Search<'a, F> {
    family: &'a F,
    base: &'a [Complex64],
    expected: Option<usize>,
    guide: &'a dyn Guide,
    settings: &'a Settings,
    solutions: Vec<Point>,
}

impl<F: Family> Search<'_, F> {
    fn is_done(&self) -> bool {
        Some(self.solutions.len()) == self.expected
    }

    /// Carries in fresh seeds.
    fn sow(&mut self, is_stuck: bool, rng: &mut fastrand::Rng) -> Result<(), Interrupted> {
        let count = self.solutions.len() / if is_stuck { 1 } else { 4 };
        let numbers: Vec<u64> = (0..SEEDS_PER_ROUND.max(count))
            .map(|_| rng.u64(..))
            .collect();

        let (guide, budget) = (self.guide, &self.settings.budget);
        let seeds: Vec<Seed> = numbers
            .into_par_iter()
            .map(|number| budget.check().map(|()| guide.seed(number)))
            .collect::<Result<_, _>>()?;
        self.admit(gather(
            self.family,
            &seeds,
            self.base,
            IN_DOUBLES,
            self.settings,
        )?)
    }

    /// Follows a loop's permutation until its orbits close.
    fn go_round(&mut self, is_stuck: bool, corners: &[Vec<Complex64>]) -> Result<(), Interrupted> {
        let efforts = &[IN_DOUBLES, PRECISELY][..if is_stuck { 2 } else { 1 }];

        let mut done = 0;
        while done < self.solutions.len() && !self.is_done() {
            let bytes = 200 * self.solutions.len() * self.family.unknowns();
            self.settings.budget.reserve(bytes)?;

            let mut points = self.solutions[done..].to_vec();
            let mut from = self.base;
            for to in corners.iter().map(Vec::as_slice).chain([self.base]) {
                points = self.carry(&points, [from, to], efforts)?;
                from = to;
            }
            done = self.solutions.len();
            self.admit(points)?;
        }
        Ok(())
    }

    fn carry(
        &self,
        points: &[Point],
        leg: [&[Complex64]; 2],
        efforts: &[Effort],
    ) -> Result<Vec<Point>, Interrupted> {
        let ends = transport_with(self.family, points, leg, efforts, self.settings)?;
        Ok(ends.into_iter().flatten().collect())
    }

    /// Keeps the points that are new. They are polished first, so that rounding cannot make two of one.
    fn admit(&mut self, points: Vec<Point>) -> Result<(), Interrupted> {
        let known = self.solutions.len();
        self.merge(points)?;
        let rough = self.solutions.split_off(known);

        let mut polished = self.carry(&rough, [self.base, self.base], &[PRECISELY])?;
        if self.guide.is_real() {
            let conjugate = |x: &Point| x.iter().map(Complex64::conj).collect();
            let conjugates: Vec<Point> = polished.iter().map(conjugate).collect();
            polished.extend(conjugates);
        }
        self.merge(polished)
    }

    fn merge(&mut self, points: Vec<Point>) -> Result<(), Interrupted> {
        let all = self.solutions.drain(..).chain(points).map(Some).collect();
        self.solutions = deduplicated(all, SAME, &self.settings.budget)?;
        Ok(())
    }
}
