//! A factor of all of two or more equations is a hypersurface of solutions. Off it, the quotients have the same
//! solutions with the same multiplicities, and far fewer paths.

use blowup_poly::{Budget, Interrupted, Interval, Polynomial};
use num_complex::Complex64;

use crate::{Completeness, Complex, Program, Solution, Solutions};

/// How far a candidate is taken to be from its solution, relative to its size.
const CANDIDATE_ERROR: f64 = 1e-8;

pub(crate) struct Divided {
    pub(crate) quotients: Vec<Polynomial>,
    /// The squarefree part of the common factor, if there is one.
    pub(crate) hypersurface: Option<Polynomial>,
}

fn common_factor(system: &[Polynomial], budget: &Budget) -> Result<Polynomial, Interrupted> {
    let mut simplest_first: Vec<&Polynomial> = system.iter().collect();
    simplest_first.sort_by_key(|p| (p.degree(), p.term_count()));

    let mut common = simplest_first[0].clone();
    for p in &simplest_first[1..] {
        if !common.is_constant() {
            common = common.gcd_within(p, budget)?;
        }
    }
    Ok(common)
}

impl Divided {
    pub(crate) fn new(system: &[Polynomial], budget: &Budget) -> Result<Self, Interrupted> {
        let common = match common_factor(system, budget) {
            Err(Interrupted::Memory | Interrupted::Degree) => Polynomial::one(),
            common => common?,
        };
        if system.len() == 1 || common.is_constant() {
            return Ok(Self {
                quotients: system.to_vec(),
                hypersurface: None,
            });
        }

        let mut quotients = Vec::new();
        for p in system {
            let quotient = p.exact_div_within(&common, budget)?;
            quotients.push(quotient.expect("a common factor divides"));
        }
        Ok(Self {
            quotients,
            hypersurface: Some(common.squarefree_part_within(budget)?),
        })
    }

    /// The dimension of the hypersurface, if there is one.
    pub(crate) fn continuum(&self) -> Option<usize> {
        self.hypersurface.as_ref().map(|_| self.quotients.len() - 1)
    }

    /// Drops the solutions of the quotients that may lie on the hypersurface.
    pub(crate) fn sift(
        &self,
        mut found: Solutions,
        budget: &Budget,
    ) -> Result<Solutions, Interrupted> {
        let Some(hypersurface) = &self.hypersurface else {
            return Ok(found);
        };
        let equation = std::slice::from_ref(hypersurface);
        let program = Program::new_within(equation, self.quotients.len(), budget)?;

        let before = found.solutions.len();
        found.retain(|solution| is_off(&program, solution));
        if found.solutions.len() < before {
            found.completeness = Completeness::Unknown;
        }
        found.continuum = self.continuum();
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
