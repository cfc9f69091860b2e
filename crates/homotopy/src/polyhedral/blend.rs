//! The homotopy `(1 − t)·F + t·G` in projective space, from a system `G` with random complex coefficients.

use blowup_poly::{Budget, Integer, Interrupted, Polynomial, Term};
use num_complex::Complex64;

use super::{GRID, RandomTerm};
use crate::patch::{Patch, homogenised};
use crate::tracker::{Homotopy, Point};
use crate::{Complex, Program, Real};

pub(crate) struct Blend {
    /// For each equation and then each of its derivatives, in the order of a row: `F`, and the two parts of `G`.
    program: Program,
    patch: Patch,
}

fn part(equation: &[RandomTerm], select: fn(Complex64) -> f64) -> Polynomial {
    let terms = equation.iter().map(|term| Term {
        monomial: term.monomial.clone(),
        coefficient: Integer::from((select(term.coefficient) * GRID) as i64),
    });
    Polynomial::from_numerators(terms, Integer::from(GRID as i64))
}

impl Blend {
    pub(super) fn new(
        target: &[Polynomial],
        random: &[Vec<RandomTerm>],
        rng: &mut fastrand::Rng,
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        let n = target.len();
        let mut outputs = Vec::new();
        for (p, equation) in target.iter().zip(random) {
            budget.spend(64 * n * equation.len())?;
            let forms = [p, &part(equation, |z| z.re), &part(equation, |z| z.im)]
                .map(|polynomial| homogenised(polynomial, p.degree(), n));
            for variable in 0..=n {
                outputs.extend(forms.iter().map(|form| form.derivative(variable)));
            }
            outputs.extend(forms);
        }

        Ok(Self {
            program: Program::new_within(&outputs, n + 1, budget)?,
            patch: Patch::random(n, rng),
        })
    }

    /// The projective point of an affine one.
    pub(super) fn on_patch(&self, x: Point) -> Point {
        self.patch.lift(x)
    }
}

impl Homotopy for Blend {
    fn unknowns(&self) -> usize {
        self.patch.coordinates()
    }

    fn scratch(&self) -> usize {
        self.program.registers() + self.program.outputs()
    }

    #[inline(always)]
    fn evaluate<R: Real>(
        &self,
        x: &[Complex<R>],
        t: Complex<R>,
        scratch: &mut [Complex<R>],
        rows: &mut [Complex<R>],
    ) {
        let n = self.patch.coordinates() - 1;
        let (registers, outputs) = scratch.split_at_mut(self.program.registers());
        registers[1..=n + 1].copy_from_slice(x);
        self.program.evaluate(registers, outputs);

        let (equations, last) = rows.split_at_mut(n * (n + 3));
        let triples = outputs.chunks_exact(3 * (n + 2));
        for (row, triples) in equations.chunks_exact_mut(n + 3).zip(triples) {
            let mut difference = Complex::real(0.0);
            for (entry, triple) in row.iter_mut().zip(triples.chunks_exact(3)) {
                let start = Complex {
                    re: triple[1].re - triple[2].im,
                    im: triple[1].im + triple[2].re,
                };
                difference = start - triple[0];
                *entry = triple[0] + t * difference;
            }
            row[n + 2] = difference;
        }

        self.patch.write_row(x, last);
    }
}
