//! Elimination from a system with parameters, by evaluation and interpolation.
//!
//! For almost all parameters the solutions are finitely many, and a product over them is a rational
//! function of the parameters. It is evaluated on the quotient algebra at points of a line, recovered
//! there, and its zeros or poles are lifted. Off the [`poles`](ParametricSystem::poles) and the
//! [`collisions`](ParametricSystem::collisions), these solutions move continuously and stay apart.

use std::cell::LazyCell;
use std::fmt;
use std::sync::Arc;

use blowup_poly::modular::{Dense, Fraction, Line, Primes, interpolate_from_lines};
use blowup_poly::{Budget, Interrupted, Matrix, Memo, Monomial, MonomialOrder, Polynomial};

use crate::echelon::{LANES, Lanes, each_lane};
use crate::error::{Halt, lucky};
use crate::f4::F4;
use crate::recipe::Recipe;
use crate::sampler::{Sampler, restrict, restrict_all};
use crate::staircase::Reduction;
use crate::{Error, Quotient};

/// Larger Jacobian determinants are not expanded; collisions are then found from a linear form.
const MAX_JACOBIAN: usize = 6;
/// The loci of one system are sampled at the same points, whose algebras are remembered up to this size.
const REMEMBERED_BYTES: usize = 4 << 20;

fn evaluate(equations: &[Vec<Dense>], ts: Lanes) -> Vec<Vec<Lanes>> {
    equations
        .iter()
        .map(|terms| terms.iter().map(|c| ts.map(|t| c.evaluate(t))).collect())
        .collect()
}

/// A function of the quotient algebra and of one element of it.
type Measure<'a> = &'a (dyn Fn(&Quotient, &[u32]) -> Result<u32, Interrupted> + Sync);

/// A system in unknowns `0..n`, with finitely many solutions for almost all values of the later variables.
///
/// ```
/// use blowup_elim::ParametricSystem;
/// use blowup_poly::{Budget, Variables};
///
/// let (mut variables, budget) = (Variables::new(), Budget::unlimited());
/// let equations = variables.parse_lines("x^2 + y^2 - 1 \n x + y - a")?;
/// let system = ParametricSystem::new(&equations, 2, &budget)?;
/// assert_eq!(system.collisions(&budget)?, variables.parse("a^2 - 2")?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct ParametricSystem {
    equations: Vec<Polynomial>,
    unknowns: usize,
    /// Polynomials in the parameters, which are numbered from zero here.
    coefficients: Vec<Vec<Polynomial>>,
    recipe: Arc<Recipe>,
    /// By their line, and the first of their four places on it.
    algebras: Arc<Memo<(Line, u32), Algebras>>,
    distinct: usize,
}

impl fmt::Debug for ParametricSystem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ParametricSystem")
            .field("equations", &self.equations)
            .field("unknowns", &self.unknowns)
            .finish_non_exhaustive()
    }
}

/// The algebras at four points, unless one is unlucky.
type Algebras = Option<Arc<[Quotient; LANES]>>;

/// A polynomial in the unknowns, whose coefficients are polynomials in the parameters.
struct Element {
    reduction: Reduction,
    coefficients: Vec<Polynomial>,
    /// How many parameters it and the system have.
    parameters: usize,
}

impl Element {
    /// The measure at four places of a line, to which `terms` are the coefficients' restrictions.
    fn measure<T>(
        &self,
        algebras: &[Quotient; LANES],
        terms: &[Dense],
        ts: Lanes,
        measure: impl Fn(&Quotient, &[u32]) -> Result<T, Interrupted>,
        budget: &Budget,
    ) -> Result<[T; LANES], Halt> {
        each_lane(|lane| {
            let coefficients = terms.iter().map(|c| c.evaluate(ts[lane]));
            let element = algebras[lane].element(&self.reduction, coefficients, budget)?;
            Ok(measure(&algebras[lane], &element)?)
        })
    }
}

fn parameter_count<'a>(coefficients: impl Iterator<Item = &'a Polynomial>) -> usize {
    coefficients
        .map(Polynomial::variable_bound)
        .max()
        .unwrap_or(0)
        .max(1)
}

/// The places on a random line at which a system is learned and probed.
const PROBES: Lanes = [0, 1, 2, 3];

impl ParametricSystem {
    /// Learns the system's quotient algebra.
    ///
    /// # Errors
    /// [`Error::Continuum`] if the solutions are infinitely many for all parameters. An
    /// interruption if the budget runs out.
    pub fn new(equations: &[Polynomial], unknowns: usize, budget: &Budget) -> Result<Self, Error> {
        let equations: Vec<_> = equations
            .iter()
            .filter(|p| !p.is_zero())
            .map(|p| p.primitive_within(budget))
            .collect::<Result<_, _>>()?;
        let (supports, coefficients): (Vec<_>, Vec<_>) =
            equations.iter().map(|p| split(p, unknowns)).unzip();

        let parameters = parameter_count(coefficients.iter().flatten());
        let inputs = |field| -> Result<_, Halt> {
            let line = Line::random(field, parameters, 9);
            Ok(evaluate(
                &restrict_all(&line, &coefficients, budget)?,
                PROBES,
            ))
        };
        let learn = |field| {
            let order = MonomialOrder::DegRevLex;
            F4::run(
                &supports,
                &inputs(field)?,
                unknowns,
                order,
                &[field; LANES],
                budget,
            )
        };
        let replay =
            |recipe: &Recipe, field| recipe.replay(&[field; LANES], &inputs(field)?, budget);

        // A trace is learned at random points, and kept only if it replays modulo another prime.
        let mut primes = Primes::default();
        loop {
            let first = primes.draw();
            let second = primes.draw();
            let Some(f4) = lucky(learn(first))? else {
                continue;
            };
            let recipe = Recipe::new(f4, unknowns, budget)?;
            let Some(probes) = lucky(replay(&recipe, second))? else {
                continue;
            };

            let mut distinct = 0;
            for probe in &probes {
                if distinct < recipe.dimension() {
                    distinct = distinct.max(probe.distinct_solutions_within(budget)?);
                }
            }
            debug_assert!(distinct <= recipe.dimension());

            return Ok(Self {
                equations,
                unknowns,
                coefficients,
                algebras: Arc::new(Memo::bounded(REMEMBERED_BYTES / recipe.bytes())),
                recipe: Arc::new(recipe),
                distinct,
            });
        }
    }

    /// The number of distinct complex solutions for almost all parameters.
    pub fn distinct_solutions(&self) -> usize {
        self.distinct
    }

    /// Whether every solution is simple for almost all parameters.
    pub fn is_reduced(&self) -> bool {
        self.distinct == self.recipe.dimension()
    }

    fn element(&self, polynomial: &Polynomial, budget: &Budget) -> Result<Element, Interrupted> {
        let (monomials, coefficients) = split(&polynomial.primitive_within(budget)?, self.unknowns);
        let parameters = parameter_count(self.coefficients.iter().flatten().chain(&coefficients));
        Ok(Element {
            reduction: self.recipe.reduction(&monomials, budget)?,
            coefficients,
            parameters,
        })
    }

    /// The algebras at any four successive places of a line. Bad luck is remembered, and an
    /// interruption is not.
    fn algebras_on(
        &self,
        line: &Line,
        budget: &Budget,
    ) -> impl Fn(Lanes) -> Result<Arc<[Quotient; LANES]>, Halt> {
        let equations = LazyCell::new(|| restrict_all(line, &self.coefficients, budget));
        move |ts| {
            let replay = || {
                let inputs = evaluate(equations.as_ref().map_err(|&halt| halt)?, ts);
                let algebras = self
                    .recipe
                    .replay(&[line.field(); LANES], &inputs, budget)?;
                Ok(Arc::new(algebras))
            };
            let known = self
                .algebras
                .try_get((line.clone(), ts[0]), |_| lucky(replay()))?;
            known.ok_or(Halt::Unlucky)
        }
    }

    /// The square-free common divisor of one `part` of each measure's rational function.
    fn locus(
        &self,
        element: &Element,
        measures: &[Measure],
        part: fn(Fraction) -> Dense,
        budget: &Budget,
    ) -> Result<Polynomial, Interrupted> {
        let sampler = Sampler::new();
        let locus_on = |line: &Line| {
            let terms = restrict(line, &element.coefficients, budget)?;
            let algebras = self.algebras_on(line, budget);

            let mut common = Dense::new(line.field(), Vec::new());
            for measure in measures {
                let values = |ts| element.measure(&*algebras(ts)?, &terms, ts, measure, budget);
                let fraction = sampler.fraction(line.field(), budget, values)?;
                common = common.gcd_within(&part(fraction), budget)?;
            }
            Ok(common.squarefree_part_within(budget)?)
        };

        let locus =
            interpolate_from_lines(element.parameters, budget, &|line| lucky(locus_on(line)))?;
        Ok(locus.rename(|v| v + self.unknowns))
    }

    /// Vanishes where a solution escapes to infinity.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn poles(&self, budget: &Budget) -> Result<Polynomial, Interrupted> {
        let chow_form =
            |algebra: &Quotient, _: &[u32]| algebra.norm(&algebra.random_form(0), budget);
        let unused = self.element(&Polynomial::zero(), budget)?;
        self.locus(&unused, &[&chow_form], |f| f.denominator, budget)
    }

    /// Off the poles, vanishes where `polynomial` vanishes at a solution. Branches of solutions on which it
    /// vanishes for all parameters are left out, so the result is never zero.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn norm(
        &self,
        polynomial: &Polynomial,
        budget: &Budget,
    ) -> Result<Polynomial, Interrupted> {
        let element = self.element(polynomial, budget)?;
        let always = self.branches_at_zero(&element, budget)?;

        let measure = |algebra: &Quotient, element: &[u32]| {
            if always == 0 {
                return algebra.norm(element, budget);
            }
            let values = algebra.characteristic_polynomial(element, budget)?;
            Ok(values.coefficient(always))
        };
        self.locus(&element, &[&measure], |f| f.numerator, budget)
    }

    /// The number of solutions, with multiplicity, at which an element vanishes for all parameters.
    fn branches_at_zero(&self, element: &Element, budget: &Budget) -> Result<usize, Interrupted> {
        let zeros = |algebra: &Quotient, element: &[u32]| {
            let values = algebra.characteristic_polynomial(element, budget)?;
            Ok(values
                .coefficients()
                .iter()
                .take_while(|&&c| c == 0)
                .count())
        };
        let probe = |field| {
            let line = Line::random(field, element.parameters, 9);
            let algebras = self.algebras_on(&line, budget)(PROBES)?;
            let terms = restrict(&line, &element.coefficients, budget)?;
            element.measure(&algebras, &terms, PROBES, zeros, budget)
        };

        for field in Primes::default().skip(1) {
            if let Some(counts) = lucky(probe(field))? {
                return Ok(counts.into_iter().min().unwrap_or(0));
            }
        }
        unreachable!("the primes have no end")
    }

    /// Off the poles, vanishes where two solutions meet that are distinct for almost all parameters.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn collisions(&self, budget: &Budget) -> Result<Polynomial, Interrupted> {
        if self.is_reduced()
            && self.equations.len() == self.unknowns
            && self.unknowns <= MAX_JACOBIAN
        {
            let jacobian = Matrix::jacobian(&self.equations).determinant_within(budget)?;
            return self.norm(&jacobian, budget);
        }

        // One linear form also merges solutions that merely look alike through it. A second does not
        // merge the same ones.
        let first = |algebra: &Quotient, _: &[u32]| self.discriminant(algebra, 0, budget);
        let second = |algebra: &Quotient, _: &[u32]| self.discriminant(algebra, 1, budget);
        let unused = self.element(&Polynomial::zero(), budget)?;
        self.locus(&unused, &[&first, &second], |f| f.numerator, budget)
    }

    /// The discriminant of the distinct values of a random linear form.
    fn discriminant(
        &self,
        algebra: &Quotient,
        seed: u64,
        budget: &Budget,
    ) -> Result<u32, Interrupted> {
        if self.distinct < 2 {
            return Ok(1);
        }

        let values = algebra
            .characteristic_polynomial(&algebra.random_form(seed), budget)?
            .squarefree_part_within(budget)?;
        if values.degree() < self.distinct {
            return Ok(0);
        }
        Ok(values.resultant(&values.derivative()))
    }
}

fn split(polynomial: &Polynomial, unknowns: usize) -> (Vec<Monomial>, Vec<Polynomial>) {
    polynomial
        .split(|v| v < unknowns)
        .into_iter()
        .map(|(m, c)| (m, c.rename(|v| v - unknowns)))
        .unzip()
}
