//! Elimination from a system with parameters, by evaluation and interpolation.
//!
//! For almost all parameters the solutions are finitely many, and a product over them is a rational
//! function of the parameters. It is evaluated on the quotient algebra at points of a line, recovered
//! there, and its zeros or poles are lifted. Off the [`poles`](ParametricSystem::poles) and the
//! [`collisions`](ParametricSystem::collisions), these solutions move continuously and stay apart.

use std::array::from_fn;
use std::cell::LazyCell;
use std::fmt;
use std::sync::Arc;

use blowup_poly::modular::{Dense, Fraction, Line, Primes, interpolate_from_lines};
use blowup_poly::{Budget, Interrupted, Matrix, Memo, Monomial, MonomialOrder, Polynomial};

use crate::echelon::{LANES, Lanes};
use crate::f4::F4;
use crate::recipe::Recipe;
use crate::sampler::{Sampler, restrict};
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
type Measure<'a> = &'a (dyn Fn(&Quotient, &[u32]) -> u32 + Sync);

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
        measure: impl Fn(&Quotient, &[u32]) -> T,
    ) -> [T; LANES] {
        from_fn(|lane| {
            measure(
                &algebras[lane],
                &algebras[lane]
                    .element(&self.reduction, terms.iter().map(|c| c.evaluate(ts[lane]))),
            )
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

fn restrict_all(line: &Line, coefficients: &[Vec<Polynomial>]) -> Option<Vec<Vec<Dense>>> {
    coefficients
        .iter()
        .map(|terms| restrict(line, terms))
        .collect()
}

/// The places on a random line at which a system is learned and probed.
const PROBES: Lanes = [0, 1, 2, 3];

impl ParametricSystem {
    /// Fails with [`Error::Continuum`] if the solutions are infinitely many for all parameters.
    pub fn new(equations: &[Polynomial], unknowns: usize, budget: &Budget) -> Result<Self, Error> {
        let equations: Vec<_> = equations
            .iter()
            .filter(|p| !p.is_zero())
            .map(Polynomial::primitive)
            .collect();
        let (supports, coefficients): (Vec<_>, Vec<_>) =
            equations.iter().map(|p| split(p, unknowns)).unzip();
        let (parameters, mut primes) = (
            parameter_count(coefficients.iter().flatten()),
            Primes::default(),
        );
        let inputs = |field| {
            Some(evaluate(
                &restrict_all(&Line::random(field, parameters, 9), &coefficients)?,
                PROBES,
            ))
        };
        // A trace is learned at random points, and kept only if it replays modulo another prime.
        loop {
            let [first, second] = [primes.draw(), primes.draw()];
            let Some((learned, replayed)) = inputs(first).zip(inputs(second)) else {
                continue;
            };
            let run = F4::run(
                &supports,
                &learned,
                unknowns,
                MonomialOrder::DegRevLex,
                &[first; LANES],
                budget,
            )?;
            let Ok(f4) = run else { continue };
            let recipe = Arc::new(Recipe::new(f4, unknowns, budget)?);
            if let Some(probes) = recipe.replay(&[second; LANES], &replayed) {
                let distinct = probes
                    .iter()
                    .map(Quotient::distinct_solutions)
                    .max()
                    .unwrap_or(0);
                let algebras = Arc::new(Memo::bounded(REMEMBERED_BYTES / recipe.bytes()));
                return Ok(Self {
                    equations,
                    unknowns,
                    coefficients,
                    recipe,
                    algebras,
                    distinct,
                });
            }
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

    fn element(&self, polynomial: &Polynomial) -> Element {
        let (monomials, coefficients) = split(&polynomial.primitive(), self.unknowns);
        let parameters = parameter_count(self.coefficients.iter().flatten().chain(&coefficients));
        Element {
            reduction: self.recipe.reduction(&monomials),
            coefficients,
            parameters,
        }
    }

    /// The algebras at any four successive places of a line.
    fn algebras_on(&self, line: &Line) -> impl Fn(Lanes) -> Algebras {
        let equations = LazyCell::new(|| restrict_all(line, &self.coefficients));
        move |ts| {
            let replay = |_: &_| {
                self.recipe
                    .replay(&[line.field(); LANES], &evaluate(equations.as_ref()?, ts))
                    .map(Arc::new)
            };
            self.algebras.get((line.clone(), ts[0]), replay)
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
        let locus = interpolate_from_lines(element.parameters, budget, &|line| {
            let Some(terms) = restrict(line, &element.coefficients) else {
                return Ok(None);
            };
            let (algebras, mut common) =
                (self.algebras_on(line), Dense::new(line.field(), Vec::new()));
            for measure in measures {
                let values = |ts| Some(element.measure(&*algebras(ts)?, &terms, ts, measure));
                let Some(fraction) = sampler.fraction(line.field(), budget, values)? else {
                    return Ok(None);
                };
                common = common.gcd(&part(fraction));
            }
            Ok(Some(common.squarefree_part()))
        })?;
        Ok(locus.rename(|v| v + self.unknowns))
    }

    /// Vanishes where a solution escapes to infinity.
    pub fn poles(&self, budget: &Budget) -> Result<Polynomial, Interrupted> {
        let chow_form = |algebra: &Quotient, _: &[u32]| algebra.norm(&algebra.random_form(0));
        self.locus(
            &self.element(&Polynomial::zero()),
            &[&chow_form],
            |f| f.denominator,
            budget,
        )
    }

    /// Off the poles, vanishes where `polynomial` vanishes at a solution. Branches of solutions on which it
    /// vanishes for all parameters are left out, so the result is never zero.
    pub fn norm(
        &self,
        polynomial: &Polynomial,
        budget: &Budget,
    ) -> Result<Polynomial, Interrupted> {
        let element = self.element(polynomial);
        let zeros = |algebra: &Quotient, element: &[u32]| {
            algebra
                .characteristic_polynomial(element)
                .coefficients()
                .iter()
                .take_while(|&&c| c == 0)
                .count()
        };
        let probe = |field| {
            let line = Line::random(field, element.parameters, 9);
            element
                .measure(
                    &*self.algebras_on(&line)(PROBES)?,
                    &restrict(&line, &element.coefficients)?,
                    PROBES,
                    zeros,
                )
                .into_iter()
                .min()
        };
        let always = Primes::default().skip(1).find_map(probe).unwrap_or(0);
        let measure = |algebra: &Quotient, element: &[u32]| match always {
            0 => algebra.norm(element),
            _ => algebra
                .characteristic_polynomial(element)
                .coefficient(always),
        };
        self.locus(&element, &[&measure], |f| f.numerator, budget)
    }

    /// Off the poles, vanishes where two solutions meet that are distinct for almost all parameters.
    pub fn collisions(&self, budget: &Budget) -> Result<Polynomial, Interrupted> {
        if self.is_reduced()
            && self.equations.len() == self.unknowns
            && self.unknowns <= MAX_JACOBIAN
        {
            return self.norm(&Matrix::jacobian(&self.equations).determinant(), budget);
        }
        // One linear form also merges solutions that merely look alike through it. A second does not
        // merge the same ones.
        let discriminant = |seed| {
            move |algebra: &Quotient, _: &[u32]| {
                let values = algebra
                    .characteristic_polynomial(&algebra.random_form(seed))
                    .squarefree_part();
                if self.distinct < 2 {
                    1
                } else if values.degree() < self.distinct {
                    0
                } else {
                    values.resultant(&values.derivative())
                }
            }
        };
        self.locus(
            &self.element(&Polynomial::zero()),
            &[&discriminant(0), &discriminant(1)],
            |f| f.numerator,
            budget,
        )
    }
}

fn split(polynomial: &Polynomial, unknowns: usize) -> (Vec<Monomial>, Vec<Polynomial>) {
    polynomial
        .split(|v| v < unknowns)
        .into_iter()
        .map(|(m, c)| (m, c.rename(|v| v - unknowns)))
        .unzip()
}
