//! What the solver returns, and how much of it is proved.

use num_complex::Complex64;

use crate::{Enclosure, Start};

/// How one path ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PathEnd {
    /// At the regular solution with this index.
    Regular(usize),
    /// At the singular solution with this index, together with other paths.
    Singular(usize),
    /// At a point that seems to lie on a continuum of solutions.
    NotIsolated,
    /// At infinity, as far as doubles can tell. This is numerical: a solution that is larger than the others by many
    /// orders of magnitude, or whose coordinates differ by that much, can be taken for infinity.
    AtInfinity,
    /// It could not be tracked, or it jumped to another path, so a solution may be missing.
    Failed,
}

/// What is known of a solution. A certified one is isolated, has its multiplicity, and differs from every other
/// certified one, even where their coordinates round to the same doubles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Standing {
    /// Certified, and real.
    Real,
    /// Certified, and not real.
    NotReal,
    /// Paths end there, and nothing is proved: it may stand for several solutions, or lie on a continuum.
    Numerical,
}

impl Standing {
    pub(crate) fn certified(is_real: bool) -> Self {
        if is_real { Self::Real } else { Self::NotReal }
    }
}

/// An isolated solution, or a candidate for one.
///
/// ```
/// use blowup_homotopy::{Settings, Standing, Variables, solve};
///
/// let system = Variables::new().parse_lines("(2*x - 3)^3")?;
/// let solution = solve(&system, &Settings::default())?.solutions.remove(0);
/// assert_eq!(solution.point[0].re, 1.5);
/// assert_eq!((solution.multiplicity, solution.standing), (3, Standing::Real));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// Its coordinates, rounded to doubles.
    pub point: Vec<Complex64>,
    /// Its multiplicity. For a candidate, how many paths end at it.
    pub multiplicity: usize,
    /// A polydisc that holds no other solution. Only a regular solution that doubles tell from the others has one.
    pub enclosure: Option<Enclosure>,
    /// What is proved of it.
    pub standing: Standing,
}

impl Solution {
    /// Whether it is real. For a [`Standing::Numerical`] candidate, this says only that it seems so.
    pub fn is_real(&self) -> bool {
        match self.standing {
            Standing::Real => true,
            Standing::NotReal => false,
            Standing::Numerical => self.point.iter().all(|x| x.im == 0.0),
        }
    }

    /// Whether it is more than a candidate.
    pub fn is_certified(&self) -> bool {
        self.standing != Standing::Numerical
    }
}

/// Whether the certified solutions are all the isolated ones, and why.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Completeness {
    /// They are as many as the degrees or the mixed volume allow.
    #[default]
    RootCount,
    /// They are as many as a Gröbner basis counts.
    GroebnerBasis,
    /// A Gröbner basis counts more.
    Missing {
        /// How many distinct isolated solutions there are.
        expected: usize,
    },
    /// There may be more.
    Unknown,
}

/// The result of [`solve`](crate::solve) and [`solve_checked`](crate::solve_checked).
///
/// ```
/// use blowup_homotopy::{Settings, Variables, solve};
///
/// let system = Variables::new().parse_lines("x^2 + y^2 - 1 \n y - x^2")?;
/// let result = solve(&system, &Settings::default())?;
/// assert!(result.is_complete());
/// assert_eq!((result.certified(), result.certified_real()), (4, 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Solutions {
    /// The isolated solutions. If the result is not complete, candidates may be among them.
    pub solutions: Vec<Solution>,
    /// The end of every path. There are none if the solutions came from a Gröbner basis.
    pub paths: Vec<PathEnd>,
    /// Where the paths started, if any were tracked.
    pub start: Option<Start>,
    /// Whether any isolated solution may be missing.
    pub completeness: Completeness,
    /// The highest dimension of a curve or surface of solutions, if one is proved to exist.
    pub continuum: Option<usize>,
}

impl Solutions {
    /// How many paths failed.
    pub fn failures(&self) -> usize {
        let paths = self.paths.iter();
        paths.filter(|&&end| end == PathEnd::Failed).count()
    }

    /// How many solutions are certified.
    pub fn certified(&self) -> usize {
        self.solutions.iter().filter(|s| s.is_certified()).count()
    }

    /// How many solutions are certified to be real.
    pub fn certified_real(&self) -> usize {
        let solutions = self.solutions.iter();
        solutions.filter(|s| s.standing == Standing::Real).count()
    }

    /// Whether `solutions` holds exactly the isolated solutions, all certified.
    pub fn is_complete(&self) -> bool {
        matches!(
            self.completeness,
            Completeness::RootCount | Completeness::GroebnerBasis
        )
    }

    pub(crate) fn is_better_than(&self, other: &Self) -> bool {
        let by_certificates = self.certified().cmp(&other.certified());
        let by_failures = other.failures().cmp(&self.failures());
        by_certificates.then(by_failures).is_gt()
    }

    /// Keeps some solutions. The paths to the others count as not isolated.
    pub(crate) fn retain(&mut self, keep: impl Fn(&Solution) -> bool) {
        let mut places = Vec::new();
        for solution in std::mem::take(&mut self.solutions) {
            let is_kept = keep(&solution);
            places.push(is_kept.then_some(self.solutions.len()));
            if is_kept {
                self.solutions.push(solution);
            }
        }

        for end in &mut self.paths {
            if let PathEnd::Regular(index) | PathEnd::Singular(index) = end {
                match places[*index] {
                    Some(place) => *index = place,
                    None => *end = PathEnd::NotIsolated,
                }
            }
        }
    }
}
