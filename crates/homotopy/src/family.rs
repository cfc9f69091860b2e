//! Square systems with parameters, and the parameter homotopy between two of their members.

use blowup_poly::{Budget, InputError, Interrupted, Polynomial, unlimited};
use num_complex::Complex64;

use crate::bundle::{EFFORTS, track, track_apart};
use crate::control::Effort;
use crate::tracker::{Homotopy, Point, Segment};
use crate::{Complex, Program, Real, Seed, Settings};

/// The arguments and results of one evaluation of a [`Family`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Evaluation<'a, R> {
    /// The unknowns.
    pub x: &'a [Complex<R>],
    /// The parameters.
    pub parameters: &'a [Complex<R>],
    /// The direction in which the parameters move.
    pub motion: &'a [Complex<R>],
    /// Working space of the length that the family asked for.
    pub scratch: &'a mut [Complex<R>],
    /// To be filled: for each of the `n` equations, its `n` derivatives in `x`, its value, and its derivative along `motion`.
    pub rows: &'a mut [Complex<R>],
}

/// A square system of analytic equations with parameters.
pub trait Family: Sync {
    /// The number of unknowns and of equations.
    fn unknowns(&self) -> usize;
    /// The number of parameters, if the family knows it. Lists of another length are then refused.
    fn parameter_count(&self) -> Option<usize> {
        None
    }
    /// The length of the working space.
    fn scratch(&self) -> usize;
    /// Evaluates the system. Mark it `#[inline(always)]`, so that it is compiled with the tracker's vector instructions.
    fn evaluate<R: Real>(&self, evaluation: Evaluation<'_, R>);
}

/// `n` polynomials in the first `n` variables. The later variables are the parameters.
///
/// ```
/// use blowup_homotopy::{Complex64, PolynomialFamily, Settings, Variables, transport};
///
/// let family = PolynomialFamily::new(&Variables::new().parse_lines("x^2 - a")?, 1);
/// let (from, to) = ([Complex64::new(0.0, 2.0)], [Complex64::new(4.0, 0.0)]);
/// let ends = transport(&family, &[vec![Complex64::new(1.0, 1.0)]], &from, &to, &Settings::default())?;
/// assert!(ends[0].as_ref().is_some_and(|x| (x[0] - 2.0).norm() < 1e-12));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct PolynomialFamily {
    program: Program,
    unknowns: usize,
}

impl PolynomialFamily {
    /// Compiles a system with so many parameters.
    ///
    /// # Panics
    /// If a polynomial has more variables. [`new_within`](Self::new_within) does not.
    pub fn new(system: &[Polynomial], parameters: usize) -> Self {
        unlimited(|budget| Self::new_within(system, parameters, budget))
    }

    /// [`new`](Self::new) under a budget.
    ///
    /// # Errors
    /// If a polynomial has more variables, or the budget runs out.
    pub fn new_within(
        system: &[Polynomial],
        parameters: usize,
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        let variables = system.len().saturating_add(parameters);
        Ok(Self {
            program: Program::with_jacobian_within(system, variables, variables, budget)?,
            unknowns: system.len(),
        })
    }
}

impl Family for PolynomialFamily {
    fn unknowns(&self) -> usize {
        self.unknowns
    }

    fn parameter_count(&self) -> Option<usize> {
        Some(self.program.variables() - self.unknowns)
    }

    fn scratch(&self) -> usize {
        self.program.registers() + self.program.outputs()
    }

    #[inline(always)]
    fn evaluate<R: Real>(
        &self,
        Evaluation {
            x,
            parameters,
            motion,
            scratch,
            rows,
        }: Evaluation<'_, R>,
    ) {
        let (n, variables) = (self.unknowns, self.unknowns + parameters.len());
        let (registers, outputs) = scratch.split_at_mut(self.program.registers());
        registers[1..=n].copy_from_slice(x);
        registers[n + 1..=variables].copy_from_slice(parameters);
        self.program.evaluate(registers, outputs);
        for (i, row) in rows.chunks_exact_mut(n + 2).enumerate() {
            let gradient = &outputs[n + i * variables..][..variables];
            row[..n].copy_from_slice(&gradient[..n]);
            (row[n], row[n + 1]) = (outputs[i], Complex::real(0.0));
            for (&derivative, &speed) in gradient[n..].iter().zip(motion) {
                row[n + 1] = row[n + 1] + derivative * speed;
            }
        }
    }
}

/// The parameters `to + t·(from − to)`. A path whose start carries parameters of its own takes those for `from`.
struct Between<'a, F> {
    family: &'a F,
    from: &'a [Complex64],
    to: &'a [Complex64],
}

impl<F: Family> Homotopy for Between<'_, F> {
    fn unknowns(&self) -> usize {
        self.family.unknowns()
    }

    fn scratch(&self) -> usize {
        2 * self.to.len() + self.family.scratch()
    }

    #[inline(always)]
    fn enter<R: Real>(&self, start: &[Complex64], lane: usize, scratch: &mut [Complex<R>]) {
        let from = start[self.unknowns()..].iter().chain(self.from);
        for ((motion, &from), &to) in scratch.iter_mut().zip(from).zip(self.to) {
            motion.copy_lane(&(Complex::splat(from) - Complex::splat(to)), lane);
        }
    }

    #[inline(always)]
    fn evaluate<R: Real>(
        &self,
        x: &[Complex<R>],
        t: Complex<R>,
        scratch: &mut [Complex<R>],
        rows: &mut [Complex<R>],
    ) {
        let (motion, rest) = scratch.split_at_mut(self.to.len());
        let (parameters, scratch) = rest.split_at_mut(self.to.len());
        for (i, &to) in self.to.iter().enumerate() {
            parameters[i] = Complex::splat(to) + t * motion[i];
        }
        self.family.evaluate(Evaluation {
            x,
            parameters,
            motion,
            scratch,
            rows,
        });
    }
}

/// Fails unless the solutions, and the parameters that they are carried between, fit the family.
fn check_lengths<'a>(
    family: &impl Family,
    solutions: impl IntoIterator<Item = &'a Point>,
    [from, to]: [&[Complex64]; 2],
) -> Result<(), Interrupted> {
    let parameters = family.parameter_count().unwrap_or(to.len());
    let fits = |solution: &Point| solution.len() == family.unknowns();
    if from.len() == parameters && to.len() == parameters && solutions.into_iter().all(fits) {
        Ok(())
    } else {
        Err(Interrupted::Input(InputError::Length))
    }
}

pub(crate) fn transport_with<F: Family>(
    family: &F,
    solutions: &[Point],
    [from, to]: [&[Complex64]; 2],
    efforts: &[Effort],
    settings: &Settings,
) -> Result<Vec<Option<Point>>, Interrupted> {
    check_lengths(family, solutions, [from, to])?;
    track_apart(
        &Between { family, from, to },
        Segment::Straight { from: 1.0, to: 0.0 },
        solutions,
        efforts,
        settings,
    )
}

/// Carries each seed from its own parameters to `to`, and returns the ends of those that arrive.
pub(crate) fn gather<F: Family>(
    family: &F,
    seeds: &[Seed],
    to: &[Complex64],
    effort: Effort,
    settings: &Settings,
) -> Result<Vec<Point>, Interrupted> {
    for seed in seeds {
        check_lengths(family, [&seed.solution], [&seed.parameters, to])?;
    }

    let starts: Vec<Point> = seeds
        .iter()
        .map(|seed| [&seed.solution[..], &seed.parameters].concat())
        .collect();
    let homotopy = Between {
        family,
        from: &[],
        to,
    };

    let segment = Segment::Straight { from: 1.0, to: 0.0 };
    let ends = track(&homotopy, segment, &starts, effort, settings)?;
    Ok(ends.into_iter().flatten().collect())
}

/// Carries distinct regular solutions along the straight line between two parameter values. At least one of the two
/// should be generic and complex.
///
/// A path that fails or jumps is tracked again, at last in higher precision. If it still fails, as one that diverges
/// or ends at a singular solution does, its entry is `None`.
///
/// # Errors
/// If the lengths do not fit the family, or the budget runs out.
pub fn transport<F: Family>(
    family: &F,
    solutions: &[Vec<Complex64>],
    from: &[Complex64],
    to: &[Complex64],
    settings: &Settings,
) -> Result<Vec<Option<Vec<Complex64>>>, Interrupted> {
    transport_with(family, solutions, [from, to], &EFFORTS, settings)
}
