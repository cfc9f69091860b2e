//! All isolated solutions of a square system, and whether that is proved.

use blowup_poly::{Budget, Interrupted, MonomialOrder, Polynomial};

use crate::common_factor::Divided;
use crate::continuation::{Continuation, MAX_PATHS};
use crate::exact::{IsolatedPart, MAX_SOLUTIONS, Representation};
use crate::start::bezout_number;
use crate::{Algebra, Completeness, Error, PathEnd, Settings, Solution, Solutions};

/// A Gröbner basis counts as cheap up to so many paths, and up to the second number in two or three unknowns.
const CHEAP_PATHS: usize = 2048;
const CHEAP_PATHS_IN_SPACE: usize = 10_000;
/// Up to so many solutions, exact solving takes about as long as an endgame.
const FEW_SOLUTIONS: usize = 24;

/// Finds the isolated complex solutions of `n` polynomials in the first `n` variables, by following paths.
///
/// The result [is complete](Solutions::is_complete) if every path ends at a certified solution of its own. One equation
/// is solved in as many bits as it needs. For several with singular, diverging or ill-conditioned paths, see
/// [`solve_checked`].
///
/// # Errors
/// If the system is not square, has too many paths, or the budget runs out.
pub fn solve(system: &[Polynomial], settings: &Settings) -> Result<Solutions, Error> {
    solve_with(system, None, settings)
}

/// Like [`solve`], but where the paths prove no complete count and a Gröbner basis is cheap, it checks them against one.
/// If they fall short, it removes curves and surfaces, and solves the rest exactly.
///
/// ```
/// use blowup_homotopy::*;
///
/// struct Elimination;
///
/// impl Algebra for Elimination {
///     fn count(&self, system: &[Polynomial], n: usize, budget: &Budget) -> Result<Option<Count>, Interrupted> {
///         let quotient = blowup_elim::finite(blowup_elim::Quotient::new(system, n, budget))?;
///         Ok(quotient.map(|q| Count { distinct: q.distinct_solutions(), with_multiplicity: q.basis().len() }))
///     }
///     fn basis(&self, system: &[Polynomial], order: MonomialOrder, budget: &Budget) -> Result<Vec<Polynomial>, Interrupted> {
///         blowup_elim::groebner_basis(system, order, budget)
///     }
///     fn saturate(&self, system: &[Polynomial], by: &Polynomial, budget: &Budget) -> Result<Vec<Polynomial>, Interrupted> {
///         blowup_elim::saturate(system, by, budget)
///     }
/// }
///
/// // The line x = y, and a double point beside it.
/// let system = Variables::new().parse_lines("(x - y)*(x - 1)^2 \n (x - y)*(y - 2)")?;
/// let result = solve_checked(&system, &Elimination, &Settings::default())?;
/// assert!(result.is_complete());
/// assert_eq!((result.solutions.len(), result.solutions[0].multiplicity), (1, 2));
/// assert_eq!(result.continuum, Some(1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the system is not square, has too many paths, or the budget runs out.
pub fn solve_checked(
    system: &[Polynomial],
    algebra: &dyn Algebra,
    settings: &Settings,
) -> Result<Solutions, Error> {
    solve_with(system, Some(algebra), settings)
}

fn solve_with(
    system: &[Polynomial],
    algebra: Option<&dyn Algebra>,
    settings: &Settings,
) -> Result<Solutions, Error> {
    check_size(system)?;
    let divided = Divided::new(system, &settings.budget)?;
    if bezout_number(&divided.quotients) == 0 {
        return Ok(Solutions {
            continuum: divided.continuum(),
            ..Solutions::default()
        });
    }

    let mut solver = Solver {
        continuation: Continuation::new(&divided.quotients, settings)?,
        divided: &divided,
        tracked: None,
        budget: &settings.budget,
    };
    if solver.continuation.is_friendly() && solver.tracked()?.is_complete() {
        return Ok(solver.into_tracked()?);
    }

    let exact = match (system, algebra) {
        ([polynomial], _) => roots(polynomial, &settings.budget),
        (_, Some(algebra)) if solver.is_cheap() => solver.check(algebra),
        _ => Ok(None),
    };
    match exact {
        Ok(Some(result)) => Ok(result),
        Ok(None) | Err(Interrupted::Memory | Interrupted::Degree) => Ok(solver.into_tracked()?),
        Err(cause) => Err(cause.into()),
    }
}

fn check_size(system: &[Polynomial]) -> Result<(), Error> {
    let equations = system.iter().filter(|p| !p.is_zero()).count();
    let unknowns = system
        .iter()
        .map(Polynomial::variable_bound)
        .max()
        .unwrap_or(0);
    let has_constant = system.iter().any(Polynomial::is_constant);

    if equations < system.len()
        || equations == 0
        || unknowns > equations
        || unknowns < equations && !has_constant
    {
        return Err(Error::NotSquare {
            equations,
            unknowns,
        });
    }
    if !has_constant && system.iter().any(|p| p.degree() as usize > MAX_PATHS) {
        return Err(Error::TooManyPaths(MAX_PATHS));
    }
    Ok(())
}

/// The roots of one polynomial. No path of it diverges, so each root ends as many as its multiplicity.
fn roots(polynomial: &Polynomial, budget: &Budget) -> Result<Option<Solutions>, Interrupted> {
    let Some(polynomial) = polynomial.to_univariate() else {
        return Ok(None);
    };
    let Some(solutions) = Representation::of_roots(&polynomial, budget)?.solutions(budget)? else {
        return Ok(None);
    };

    let ends = |(index, root): (usize, &Solution)| match root.multiplicity {
        1 => vec![PathEnd::Regular(index)],
        multiplicity => vec![PathEnd::Singular(index); multiplicity],
    };
    Ok(Some(Solutions {
        paths: solutions.iter().enumerate().flat_map(ends).collect(),
        solutions,
        ..Solutions::default()
    }))
}

/// Follows the paths at most once, and only when their ends are wanted.
struct Solver<'a> {
    divided: &'a Divided,
    continuation: Continuation<'a>,
    tracked: Option<Solutions>,
    budget: &'a Budget,
}

impl Solver<'_> {
    fn tracked(&mut self) -> Result<&mut Solutions, Interrupted> {
        let tracked = match self.tracked.take() {
            Some(tracked) => tracked,
            None => self.divided.sift(self.continuation.run()?, self.budget)?,
        };
        Ok(self.tracked.insert(tracked))
    }

    fn into_tracked(mut self) -> Result<Solutions, Interrupted> {
        self.tracked().map(std::mem::take)
    }

    fn is_cheap(&self) -> bool {
        match self.divided.quotients.len() {
            ..=3 => self.continuation.paths() <= CHEAP_PATHS_IN_SPACE,
            _ => self.continuation.paths() <= CHEAP_PATHS,
        }
    }

    /// The solutions, counted by a Gröbner basis.
    fn check(&mut self, algebra: &dyn Algebra) -> Result<Option<Solutions>, Interrupted> {
        let variables = self.divided.quotients.len();
        let mut generators = self.divided.quotients.clone();
        if let Some(hypersurface) = &self.divided.hypersurface {
            generators = algebra.saturate(&generators, hypersurface, self.budget)?;
        }
        let isolated = IsolatedPart::new(generators, variables, algebra, self.budget)?;
        let continuum = self.divided.continuum().or(isolated.continuum);

        // Paths are the faster way to many regular solutions.
        let expected = isolated.count.distinct;
        let suits_paths = expected > FEW_SOLUTIONS && expected == isolated.count.with_multiplicity;
        let paths_suffice = suits_paths && self.tracked()?.certified() == expected;
        if !paths_suffice && let Some(mut solutions) = self.solve_exactly(&isolated, algebra)? {
            // Nothing shows that a polydisc misses the continuum.
            for solution in solutions.iter_mut().filter(|_| continuum.is_some()) {
                solution.enclosure = None;
            }
            return Ok(Some(Solutions {
                solutions,
                completeness: Completeness::GroebnerBasis,
                continuum,
                ..Solutions::default()
            }));
        }

        let mut result = std::mem::take(self.tracked()?);
        result.continuum = continuum;
        result.completeness = match result.certified().cmp(&expected) {
            std::cmp::Ordering::Less => Completeness::Missing { expected },
            std::cmp::Ordering::Equal => Completeness::GroebnerBasis,
            std::cmp::Ordering::Greater => Completeness::Unknown,
        };
        if result.is_complete() {
            result.retain(Solution::is_certified);
        }
        Ok(Some(result))
    }

    fn solve_exactly(
        &self,
        isolated: &IsolatedPart,
        algebra: &dyn Algebra,
    ) -> Result<Option<Vec<Solution>>, Interrupted> {
        let distinct = match isolated.count.distinct {
            0 => return Ok(Some(Vec::new())),
            distinct @ ..=MAX_SOLUTIONS => distinct,
            _ => return Ok(None),
        };
        let basis = algebra.basis(&isolated.generators, MonomialOrder::DegRevLex, self.budget)?;
        let variables = self.divided.quotients.len();
        match Representation::of_basis(&basis, variables, distinct, self.budget)? {
            Some(representation) => representation.solutions(self.budget),
            None => Ok(None),
        }
    }
}
