//! All isolated solutions of a square system, and whether that is proved.

use std::cmp::Ordering;

use blowup_poly::{Budget, Interrupted, MonomialOrder, Polynomial};

use crate::common_factor::Divided;
use crate::continuation::{Continuation, MAX_PATHS};
use crate::exact::{IsolatedPart, MAX_SOLUTIONS, Representation, continuum};
use crate::start::bezout_number;
use crate::{Algebra, Completeness, Error, PathEnd, Settings, Solution, Solutions};

/// A Gröbner basis counts as cheap up to so many paths, and up to the second number in two or three unknowns.
const CHEAP_PATHS: usize = 2048;
const CHEAP_PATHS_IN_SPACE: usize = 10_000;
/// Up to so many solutions, exact solving takes about as long as an endgame.
const FEW_SOLUTIONS: usize = 40;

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
    let budget = &settings.budget;
    let divided = Divided::new(system, budget)?;

    let mut result = match bezout_number(&divided.quotients) {
        0 => Solutions::default(),
        _ => Solver::new(&divided, settings)?.solve(algebra)?,
    };

    result.continuum = result.continuum.max(divided.hypersurface());
    if let Some(algebra) = algebra {
        for factor in &divided.factors {
            let ideal = [std::slice::from_ref(&factor.polynomial), &factor.others].concat();
            if is_cheap(bezout_number(&ideal), system.len()) {
                let dimension = unless_declined(continuum(&ideal, system.len(), algebra, budget))?;
                result.continuum = result.continuum.max(dimension);
            }
        }
    }

    // Exact solving shows that a polydisc holds no other isolated solution, but not that it misses a continuum.
    if result.start.is_none() && (result.continuum.is_some() || !divided.factors.is_empty()) {
        for solution in &mut result.solutions {
            solution.enclosure = None;
        }
    }
    Ok(result)
}

fn is_cheap(paths: usize, unknowns: usize) -> bool {
    match unknowns {
        ..=3 => paths <= CHEAP_PATHS_IN_SPACE,
        _ => paths <= CHEAP_PATHS,
    }
}

/// A task that is too large gives no answer, and does not end the run.
fn unless_declined<T>(result: Result<Option<T>, Interrupted>) -> Result<Option<T>, Interrupted> {
    match result {
        Err(Interrupted::Memory | Interrupted::Degree) => Ok(None),
        other => other,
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

/// Follows the paths only when their ends are wanted.
struct Solver<'a> {
    divided: &'a Divided,
    continuation: Continuation<'a>,
    first_run: Option<Solutions>,
    budget: &'a Budget,
}

impl<'a> Solver<'a> {
    fn new(divided: &'a Divided, settings: &'a Settings) -> Result<Self, Error> {
        Ok(Self {
            continuation: Continuation::new(&divided.quotients, settings)?,
            divided,
            first_run: None,
            budget: &settings.budget,
        })
    }

    fn solve(mut self, algebra: Option<&dyn Algebra>) -> Result<Solutions, Interrupted> {
        if self.continuation.is_friendly() {
            let found = self.first_run()?;
            if found.is_complete() {
                return Ok(found);
            }
        }

        let system = &self.divided.quotients[..];
        let is_cheap = is_cheap(self.continuation.paths(), system.len());
        let exact = match (system, algebra) {
            ([polynomial], _) => roots(polynomial, self.budget),
            (_, Some(algebra)) if is_cheap => self.check(algebra).map(Some),
            _ => Ok(None),
        };
        unless_declined(exact)?.map_or_else(|| self.best_run(), Ok)
    }

    fn first_run(&mut self) -> Result<Solutions, Interrupted> {
        let run = match &self.first_run {
            Some(run) => run,
            None => self.first_run.insert(self.continuation.attempt()?),
        };
        self.divided.sift(run.clone(), self.budget)
    }

    fn best_run(&mut self) -> Result<Solutions, Interrupted> {
        let first = match self.first_run.take() {
            Some(run) => run,
            None => self.continuation.attempt()?,
        };
        self.divided
            .sift(self.continuation.improve(first)?, self.budget)
    }

    /// The solutions, counted by a Gröbner basis.
    fn check(&mut self, algebra: &dyn Algebra) -> Result<Solutions, Interrupted> {
        let isolated = IsolatedPart::new(self.divided, algebra, self.budget)?;
        let expected = isolated.count.distinct;

        // Paths are the faster way to many regular solutions.
        let suits_paths = expected > FEW_SOLUTIONS
            && expected == isolated.count.with_multiplicity
            && self.continuation.may_reach(expected);
        if self.first_run.is_some() || suits_paths {
            let found = self.first_run()?;
            if found.certified() == expected {
                return Ok(compared(found, &isolated));
            }
        }

        match unless_declined(self.solve_exactly(&isolated, algebra))? {
            Some(solutions) => Ok(Solutions {
                solutions,
                completeness: Completeness::GroebnerBasis,
                continuum: isolated.continuum,
                ..Solutions::default()
            }),
            None => Ok(compared(self.best_run()?, &isolated)),
        }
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

/// Judges the ends of paths by the exact count. If the certified ones reach it, the candidates are not isolated.
fn compared(mut found: Solutions, isolated: &IsolatedPart) -> Solutions {
    let expected = isolated.count.distinct;
    found.continuum = isolated.continuum;
    found.completeness = match found.certified().cmp(&expected) {
        Ordering::Less => Completeness::Missing { expected },
        Ordering::Equal => Completeness::GroebnerBasis,
        Ordering::Greater => Completeness::Unknown,
    };
    if found.is_complete() {
        found.retain(Solution::is_certified);
    }
    found
}
