//! Divides out the factors that equations share, which saves most paths where they are high powers.
//!
//! If `h` divides two of `n` equations, the solutions with `h = 0` are cut out by at most `n − 1` polynomials, so none
//! is isolated (Krull). Where `h ≠ 0`, the quotients have the same solutions with the same multiplicities.

use blowup_poly::modular::{Line, Primes};
use blowup_poly::{Budget, Interrupted, Interval, Polynomial};
use num_complex::Complex64;

use crate::{Completeness, Complex, Program, Solution, Solutions};

/// How far a candidate is taken to be from its solution, relative to its size.
const CANDIDATE_ERROR: f64 = 1e-8;
/// Equations of higher degree are left as they are.
const MAX_DEGREE: u32 = 1000;

/// An irreducible factor of several equations.
pub(crate) struct SharedFactor {
    pub(crate) polynomial: Polynomial,
    /// The equations that it does not divide.
    pub(crate) others: Vec<Polynomial>,
}

pub(crate) struct Divided {
    pub(crate) quotients: Vec<Polynomial>,
    pub(crate) factors: Vec<SharedFactor>,
}

/// The pairs of equations that have a common zero on a line modulo a prime. Only these can share a factor.
fn suspect_pairs(system: &[Polynomial], budget: &Budget) -> Result<Vec<[usize; 2]>, Interrupted> {
    let line = Line::random(Primes::default().draw(), system.len(), 0);
    let mut images = Vec::new();
    for (i, p) in system.iter().enumerate() {
        if p.degree() <= MAX_DEGREE {
            images.extend(line.restrict_within(p, budget)?.map(|image| (i, image)));
        }
    }

    let mut pairs = Vec::new();
    for (place, (i, first)) in images.iter().enumerate() {
        for (j, second) in &images[..place] {
            if first.gcd_within(second, budget)?.degree() > 0 {
                pairs.push([*i, *j]);
            }
        }
    }
    Ok(pairs)
}

impl Divided {
    pub(crate) fn new(system: &[Polynomial], budget: &Budget) -> Result<Self, Interrupted> {
        let mut divided = Self {
            quotients: system.to_vec(),
            factors: Vec::new(),
        };
        for [i, j] in suspect_pairs(system, budget)? {
            let common = divided.quotients[i].gcd_within(&divided.quotients[j], budget);
            let factors = match common.and_then(|common| common.factor_within(budget)) {
                Err(Interrupted::Memory | Interrupted::Degree) => continue,
                factors => factors?,
            };
            for factor in factors {
                divided.divide_by(factor.polynomial, budget)?;
            }
        }
        Ok(divided)
    }

    fn divide_by(&mut self, polynomial: Polynomial, budget: &Budget) -> Result<(), Interrupted> {
        let mut others = Vec::new();
        for equation in &mut self.quotients {
            let degree = equation.degree();
            while let Some(quotient) = equation.exact_div_within(&polynomial, budget)? {
                *equation = quotient;
            }
            if equation.degree() == degree {
                others.push(equation.clone());
            }
        }
        self.factors.push(SharedFactor { polynomial, others });
        Ok(())
    }

    /// The dimension of a hypersurface of solutions, if there is one.
    pub(crate) fn hypersurface(&self) -> Option<usize> {
        let exists = self.factors.iter().any(|factor| factor.others.is_empty());
        exists.then(|| self.quotients.len() - 1)
    }

    /// Drops the solutions of the quotients at which a shared factor may vanish.
    pub(crate) fn sift(
        &self,
        mut found: Solutions,
        budget: &Budget,
    ) -> Result<Solutions, Interrupted> {
        let before = found.solutions.len();
        for factor in &self.factors {
            let equation = std::slice::from_ref(&factor.polynomial);
            let program = Program::new_within(equation, self.quotients.len(), budget)?;
            found.retain(|solution| is_off(&program, solution));
        }

        if found.solutions.len() < before {
            found.completeness = Completeness::Unknown;
        }
        found.continuum = self.hypersurface();
        Ok(found)
    }
}

fn is_off(hypersurface: &Program, solution: &Solution) -> bool {
    let radii = match &solution.enclosure {
        Some(enclosure) => enclosure.radii().to_vec(),
        None if solution.is_certified() => return false,
        None => {
            let error = |x: &Complex64| CANDIDATE_ERROR * (1.0 + x.norm());
            solution.point.iter().map(error).collect()
        }
    };
    let around = |(x, radius): (&Complex64, f64)| Complex {
        re: Interval::around(x.re, radius),
        im: Interval::around(x.im, radius),
    };
    let value = hypersurface.values(solution.point.iter().zip(radii).map(around))[0];
    [value.re, value.im]
        .iter()
        .any(|part| part.low() > 0.0 || part.high() < 0.0)
}
