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
const CONFIDENCE_BITS: f64 = 40.0;
/// When solutions are known to be missing, the search goes on so many times as long.
const PERSISTENCE: f64 = 2.0;
const SEEDS_PER_ROUND: usize = 16;
/// The search gives up after so many rounds.
const MAX_ROUNDS: usize = 150;
/// Solutions this close are the same. They have been through several paths, so it is looser than for one.
const SAME: f64 = 1e-7;
/// A lost path in a loop costs nothing but time, so at first it is not retried.
const IN_LOOPS: [Effort; 1] = [Effort {
    care: 2.0,
    steps: 600,
    ..EFFORTS[0]
}];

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
    let (mut rng, mut solutions, mut fruitless) = (
        fastrand::Rng::with_seed(settings.seed),
        Vec::<Point>::new(),
        0,
    );
    for _ in 0..MAX_ROUNDS {
        // Solutions that are known to be missing are the ones whose paths are hard, or whose seeds are rare.
        let stuck = expected.is_some() && fruitless >= 2;
        let (efforts, count) = if stuck {
            (&EFFORTS[..2], 4 * solutions.len())
        } else {
            (&IN_LOOPS[..], solutions.len() / 4)
        };
        let numbers: Vec<u64> = (0..SEEDS_PER_ROUND.max(count))
            .map(|_| rng.u64(..))
            .collect();
        let seeds: Vec<Seed> = numbers
            .into_par_iter()
            .map(|number| settings.budget.check().map(|()| seed(number)))
            .collect::<Result<_, _>>()?;
        let carry = |points: &[Point], leg: [&[Complex64]; 2]| -> Result<Vec<Point>, Interrupted> {
            Ok(transport_with(family, points, leg, efforts, settings)?
                .into_iter()
                .flatten()
                .collect())
        };
        let sown = gather(family, &seeds, base, efforts, settings)?;
        let (before, corners) = (
            solutions.len(),
            [base, &seeds[0].parameters, &seeds[1].parameters, base],
        );
        let merge = |known: Vec<Point>, new: Vec<Point>| {
            deduplicated(
                known.into_iter().chain(new).map(Some).collect(),
                SAME,
                &settings.budget,
            )
        };
        solutions = merge(solutions, sown)?;
        // A loop's permutation is followed until its orbits close.
        let mut done = 0;
        while done < solutions.len() && Some(solutions.len()) != expected {
            settings
                .budget
                .reserve(200 * solutions.len() * family.unknowns())?;
            let images = corners
                .windows(2)
                .try_fold(solutions[done..].to_vec(), |points, leg| {
                    carry(&points, [leg[0], leg[1]])
                })?;
            done = solutions.len();
            solutions = merge(solutions, images)?;
        }
        fruitless = if solutions.len() > before {
            0
        } else {
            fruitless + 1
        };
        let confidence =
            f64::from(fruitless) * (solutions.len() as f64 + 2.0).log2() / CONFIDENCE_BITS;
        if expected.map_or(confidence >= 1.0, |count| {
            solutions.len() == count || confidence >= PERSISTENCE
        }) {
            return Ok(Fibre {
                saturated: expected.map_or(!solutions.is_empty(), |count| solutions.len() == count),
                solutions,
            });
        }
    }
    Ok(Fibre {
        solutions,
        saturated: false,
    })
}
