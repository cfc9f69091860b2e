//! Elimination from a system with parameters, by evaluation and interpolation.
//!
//! For almost all parameters the solutions are finitely many, and a product over them is a rational
//! function of the parameters. It is evaluated on the quotient algebra at points of a line, recovered
//! there, and its zeros or poles are lifted. Off the [`poles`](ParametricSystem::poles) and the
//! [`collisions`](ParametricSystem::collisions), these solutions move continuously and stay apart.

use std::array::from_fn;
use std::sync::atomic::{AtomicUsize, Ordering};

use blowup_poly::modular::{Dense, Fraction, Line, PrimeField, Primes, interpolate_from_lines};
use blowup_poly::{Budget, Interrupted, Matrix, Monomial, MonomialOrder, Polynomial};

use crate::echelon::{LANES, Lanes};
use crate::f4::F4;
use crate::quotient::Recipe;
use crate::{Error, Quotient, finite};

/// Larger Jacobian determinants are not expanded; collisions are then found from a linear form.
const MAX_JACOBIAN: usize = 6;

/// Recovers a rational function on a line from as few values as it needs.
struct Sampler {
    /// How many values earlier lines needed. It only saves work: the function found is the same.
    needed: AtomicUsize,
}

impl Sampler {
    fn new() -> Self {
        Self { needed: AtomicUsize::new(2 * LANES) }
    }

    fn fraction(
        &self,
        field: PrimeField,
        budget: &Budget,
        values_at: impl Fn(Lanes) -> Option<Lanes>,
    ) -> Result<Option<Fraction>, Interrupted> {
        let (start, mut values) = (field.random(7, 1)[0], Vec::new());
        let mut target = self.needed.load(Ordering::Relaxed);
        loop {
            while values.len() < target {
                budget.check()?;
                let Some(four) = values_at(from_fn(|lane| field.add(start, (values.len() + lane) as u32)))
                else {
                    return Ok(None);
                };
                values.extend(four);
            }
            if let Some(fraction) = Fraction::interpolate(field, start, &values) {
                self.needed.fetch_max(fraction.values_needed(), Ordering::Relaxed);
                return Ok(Some(fraction));
            }
            // Numerator and denominator share the values, and repeated factors take more.
            budget.admit_degree(target / 32)?;
            target += target / 2;
        }
    }
}

/// The square-free numerator of a rational function of the variables `0..dimension`.
///
/// `function` gets the values of `arguments` at a point modulo a prime, and returns `None` if that
/// point is unlucky.
pub fn zeros_of_fraction(
    dimension: usize,
    arguments: &[Polynomial],
    budget: &Budget,
    function: impl Fn(PrimeField, &[u32]) -> Option<u32> + Sync,
) -> Result<Polynomial, Interrupted> {
    let sampler = Sampler::new();
    interpolate_from_lines(dimension.max(1), budget, &|line| {
        let Some(arguments) = restrict(line, arguments) else { return Ok(None) };
        let value = |t| function(line.field(), &arguments.iter().map(|a| a.evaluate(t)).collect::<Vec<_>>());
        let fraction = sampler.fraction(line.field(), budget, |ts| {
            Some([value(ts[0])?, value(ts[1])?, value(ts[2])?, value(ts[3])?])
        })?;
        Ok(fraction.map(|f| f.numerator.squarefree_part()))
    })
}

fn restrict(line: &Line, polynomials: &[Polynomial]) -> Option<Vec<Dense>> {
    polynomials.iter().map(|p| line.restrict(p)).collect()
}

fn evaluate(equations: &[Vec<Dense>], ts: Lanes) -> Vec<Vec<Lanes>> {
    equations.iter().map(|terms| terms.iter().map(|c| ts.map(|t| c.evaluate(t))).collect()).collect()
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
#[derive(Clone, Debug)]
pub struct ParametricSystem {
    equations: Vec<Polynomial>,
    unknowns: usize,
    supports: Vec<Vec<Monomial>>,
    /// Polynomials in the parameters, which are numbered from zero here.
    coefficients: Vec<Vec<Polynomial>>,
    solutions: usize,
    distinct: usize,
}

/// A recipe that also reduces the monomials of one polynomial, whose coefficients follow.
struct Prepared {
    recipe: Recipe,
    coefficients: Vec<Polynomial>,
    parameters: usize,
    /// The algebra and the polynomial's element at four random points.
    probes: Vec<(Quotient, Vec<u32>)>,
}

impl ParametricSystem {
    /// Fails with [`Error::Continuum`] if the solutions are infinitely many for all parameters.
    pub fn new(equations: &[Polynomial], unknowns: usize, budget: &Budget) -> Result<Self, Error> {
        let equations: Vec<_> =
            equations.iter().filter(|p| !p.is_zero()).map(Polynomial::primitive).collect();
        let (supports, coefficients) = equations.iter().map(|p| split(p, unknowns)).unzip();
        let mut system = Self { equations, unknowns, supports, coefficients, solutions: 0, distinct: 0 };
        let prepared = system.prepare(&Polynomial::zero(), budget)?;
        system.solutions = prepared.recipe.dimension();
        system.distinct = prepared.probes.iter().map(|probe| probe.0.distinct_solutions()).max().unwrap_or(0);
        Ok(system)
    }

    /// The number of distinct complex solutions for almost all parameters.
    pub fn distinct_solutions(&self) -> usize {
        self.distinct
    }

    /// Whether every solution is simple for almost all parameters.
    pub fn is_reduced(&self) -> bool {
        self.distinct == self.solutions
    }

    fn restrict(&self, line: &Line) -> Option<Vec<Vec<Dense>>> {
        self.coefficients.iter().map(|terms| restrict(line, terms)).collect()
    }

    /// Learns a trace at random points, and keeps it only if it replays modulo another prime.
    fn prepare(&self, polynomial: &Polynomial, budget: &Budget) -> Result<Prepared, Error> {
        let (monomials, coefficients) = split(&polynomial.primitive(), self.unknowns);
        let all = self.coefficients.iter().flatten().chain(&coefficients);
        let parameters = all.map(Polynomial::variable_bound).max().unwrap_or(0).max(1);
        let mut lines = Primes::default().map(|field| Line::random(field, parameters, 9));
        let ts = from_fn(|lane| lane as u32);
        while let (Some(first), Some(second)) = (lines.next(), lines.next()) {
            let Some(inputs) = self.restrict(&first).map(|equations| evaluate(&equations, ts)) else {
                continue;
            };
            let run = F4::run(
                &self.supports,
                &inputs,
                self.unknowns,
                MonomialOrder::DegRevLex,
                &[first.field(); LANES],
                budget,
            )?;
            let Ok(f4) = run else { continue };
            let recipe = Recipe::new(f4, self.unknowns, &monomials, budget)?;
            let Some((equations, terms)) = self.restrict(&second).zip(restrict(&second, &coefficients))
            else {
                continue;
            };
            if let Some(probes) = algebras(&recipe, second.field(), &equations, &terms, ts) {
                return Ok(Prepared { recipe, coefficients, parameters, probes: probes.into() });
            }
        }
        unreachable!("the primes have no end")
    }

    fn prepared(&self, polynomial: &Polynomial, budget: &Budget) -> Result<Prepared, Interrupted> {
        Ok(finite(self.prepare(polynomial, budget))?
            .expect("the same points gave finitely many solutions before"))
    }

    /// The square-free common divisor of one `part` of each measure's rational function.
    fn locus(
        &self,
        prepared: &Prepared,
        measures: &[Measure],
        part: fn(Fraction) -> Dense,
        budget: &Budget,
    ) -> Result<Polynomial, Interrupted> {
        let sampler = Sampler::new();
        let locus = interpolate_from_lines(prepared.parameters, budget, &|line| {
            let Some((equations, terms)) = self.restrict(line).zip(restrict(line, &prepared.coefficients))
            else {
                return Ok(None);
            };
            let mut common = Dense::new(line.field(), Vec::new());
            for measure in measures {
                let values = |ts| {
                    Some(
                        algebras(&prepared.recipe, line.field(), &equations, &terms, ts)?
                            .map(|(a, e)| measure(&a, &e)),
                    )
                };
                let Some(fraction) = sampler.fraction(line.field(), budget, values)? else { return Ok(None) };
                common = common.gcd(&part(fraction));
            }
            Ok(Some(common.squarefree_part()))
        })?;
        Ok(locus.rename(|v| v + self.unknowns))
    }

    /// Vanishes where a solution escapes to infinity.
    pub fn poles(&self, budget: &Budget) -> Result<Polynomial, Interrupted> {
        let chow_form = |algebra: &Quotient, _: &[u32]| algebra.norm(&algebra.random_form(0));
        self.locus(&self.prepared(&Polynomial::zero(), budget)?, &[&chow_form], |f| f.denominator, budget)
    }

    /// Off the poles, vanishes where `polynomial` vanishes at a solution. Branches of solutions on which it
    /// vanishes for all parameters are left out, so the result is never zero.
    pub fn norm(&self, polynomial: &Polynomial, budget: &Budget) -> Result<Polynomial, Interrupted> {
        let prepared = self.prepared(polynomial, budget)?;
        let zeros = |(algebra, element): &(Quotient, Vec<u32>)| {
            algebra.characteristic_polynomial(element).coefficients().iter().take_while(|&&c| c == 0).count()
        };
        let always = prepared.probes.iter().map(zeros).min().unwrap_or(0);
        let measure = |algebra: &Quotient, element: &[u32]| match always {
            0 => algebra.norm(element),
            _ => algebra.characteristic_polynomial(element).coefficient(always),
        };
        self.locus(&prepared, &[&measure], |f| f.numerator, budget)
    }

    /// Off the poles, vanishes where two solutions meet that are distinct for almost all parameters.
    pub fn collisions(&self, budget: &Budget) -> Result<Polynomial, Interrupted> {
        if self.is_reduced() && self.equations.len() == self.unknowns && self.unknowns <= MAX_JACOBIAN {
            return self.norm(&Matrix::jacobian(&self.equations).determinant(), budget);
        }
        // One linear form also merges solutions that merely look alike through it. A second does not
        // merge the same ones.
        let discriminant = |seed| {
            move |algebra: &Quotient, _: &[u32]| {
                let values = algebra.characteristic_polynomial(&algebra.random_form(seed)).squarefree_part();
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
            &self.prepared(&Polynomial::zero(), budget)?,
            &[&discriminant(0), &discriminant(1)],
            |f| f.numerator,
            budget,
        )
    }
}

fn split(polynomial: &Polynomial, unknowns: usize) -> (Vec<Monomial>, Vec<Polynomial>) {
    polynomial.split(|v| v < unknowns).into_iter().map(|(m, c)| (m, c.rename(|v| v - unknowns))).unzip()
}

/// The algebra, and the element with these terms, at four points of a line.
fn algebras(
    recipe: &Recipe,
    field: PrimeField,
    equations: &[Vec<Dense>],
    terms: &[Dense],
    ts: Lanes,
) -> Option<[(Quotient, Vec<u32>); LANES]> {
    let mut points = ts.into_iter();
    Some(recipe.replay(&[field; LANES], &evaluate(equations, ts))?.map(|algebra| {
        let t = points.next().unwrap_or_default();
        let element =
            algebra.combination(terms.iter().map(|c| c.evaluate(t)).zip(recipe.extras.iter().copied()));
        (algebra, element)
    }))
}
