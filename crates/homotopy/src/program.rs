//! Straight-line programs: each monomial is one product of two earlier ones, and each output a sum over monomials.

use std::collections::HashMap;

use blowup_poly::{Monomial, Polynomial, Rational, to_f64};

use crate::{Complex, Scalar};

/// A list of polynomials, compiled for evaluation with no allocation.
#[derive(Clone, Debug)]
pub struct Program {
    variables: usize,
    /// Register 0 is 1, then come the variables, then these products.
    products: Vec<[u32; 2]>,
    /// Each term's register, and its coefficient to twice double precision.
    terms: Vec<(u32, f64, f64)>,
    /// Where each output's terms end.
    ends: Vec<usize>,
}

impl Program {
    /// Compiles polynomials in the first `variables` variables.
    ///
    /// # Panics
    /// If a polynomial has more variables.
    pub fn new(polynomials: &[Polynomial], variables: usize) -> Self {
        assert!(
            polynomials.iter().all(|p| p.variable_bound() <= variables),
            "a polynomial has too many variables"
        );
        let mut program = Self {
            variables,
            products: Vec::new(),
            terms: Vec::new(),
            ends: Vec::new(),
        };
        let mut registers: HashMap<Monomial, u32> = std::iter::once(Monomial::one())
            .chain((0..variables).map(|v| Monomial::power(v, 1)))
            .zip(0..)
            .collect();
        for polynomial in polynomials {
            for term in polynomial.terms() {
                let (register, high) = (
                    program.register(&term.monomial, &mut registers),
                    to_f64(&term.coefficient),
                );
                let low = Rational::from_float(high)
                    .map_or(0.0, |rounded| to_f64(&(term.coefficient - rounded)));
                program.terms.push((register, high, low));
            }
            program.ends.push(program.terms.len());
        }
        program.sort_by_degree();
        program
    }

    /// Products of one degree do not wait for each other, so the processor overlaps them.
    fn sort_by_degree(&mut self) {
        let (first, mut degrees) = (1 + self.variables, vec![1; 1 + self.variables]);
        self.products
            .iter()
            .for_each(|&[left, _]| degrees.push(degrees[left as usize] + 1));
        let mut order: Vec<usize> = (0..self.registers()).collect();
        order.sort_by_key(|&register| degrees[register]);
        let mut places = vec![0; order.len()];
        order
            .iter()
            .zip(0..)
            .for_each(|(&register, place)| places[register] = place);
        self.products = order[first..]
            .iter()
            .map(|register| self.products[register - first].map(|r| places[r as usize]))
            .collect();
        self.terms
            .iter_mut()
            .for_each(|term| term.0 = places[term.0 as usize]);
    }

    /// The polynomials, then their Jacobian in the first `unknowns` variables, row by row.
    pub fn with_jacobian(polynomials: &[Polynomial], unknowns: usize, variables: usize) -> Self {
        let derivatives = polynomials
            .iter()
            .flat_map(|p| (0..unknowns).map(|v| p.derivative(v)));
        Self::new(
            &polynomials
                .iter()
                .cloned()
                .chain(derivatives)
                .collect::<Vec<_>>(),
            variables,
        )
    }

    fn register(&mut self, monomial: &Monomial, registers: &mut HashMap<Monomial, u32>) -> u32 {
        if let Some(&known) = registers.get(monomial) {
            return known;
        }
        let splits = monomial.powers().iter().filter_map(|p| {
            Some((
                monomial.over(&Monomial::power(p.variable(), 1))?,
                p.variable(),
            ))
        });
        let (rest, variable) = splits
            .max_by_key(|split| registers.contains_key(&split.0))
            .expect("only 1 has no variable");
        let left = self.register(&rest, registers);
        self.products.push([left, 1 + variable as u32]);
        *registers
            .entry(monomial.clone())
            .or_insert(self.registers() as u32 - 1)
    }

    /// How many registers an evaluation needs.
    pub fn registers(&self) -> usize {
        1 + self.variables + self.products.len()
    }

    /// How many polynomials there are.
    pub fn outputs(&self) -> usize {
        self.ends.len()
    }

    /// Evaluates at the point in `registers[1..]`. As many polynomials are evaluated as `outputs` has room for.
    #[inline(always)]
    pub fn evaluate<S: Scalar>(&self, registers: &mut [Complex<S>], outputs: &mut [Complex<S>]) {
        registers[0] = Complex::real(1.0);
        for (i, &[a, b]) in self.products.iter().enumerate() {
            registers[1 + self.variables + i] = registers[a as usize] * registers[b as usize];
        }
        let mut start = 0;
        for (output, &end) in outputs.iter_mut().zip(&self.ends) {
            let mut sum = Complex::real(0.0);
            for &(register, high, low) in &self.terms[start..end] {
                sum = sum + registers[register as usize].scale(S::constant(high, low));
            }
            (*output, start) = (sum, end);
        }
    }

    /// The values at a real point, in double precision.
    pub fn real_values(&self, point: &[f64]) -> Vec<f64> {
        let mut registers: Vec<f64> = Vec::with_capacity(self.registers());
        registers.extend([1.0].iter().chain(point));
        self.products
            .iter()
            .for_each(|&[a, b]| registers.push(registers[a as usize] * registers[b as usize]));
        let sum = |(start, &end): (usize, &usize)| {
            self.terms[start..end]
                .iter()
                .map(|&(register, high, _)| high * registers[register as usize])
                .sum()
        };
        std::iter::once(0)
            .chain(self.ends.iter().copied())
            .zip(&self.ends)
            .map(sum)
            .collect()
    }

    /// The values at a point, allocating as it needs.
    pub fn values<S: Scalar>(
        &self,
        point: impl IntoIterator<Item = Complex<S>>,
    ) -> Vec<Complex<S>> {
        let zero = Complex::real(0.0);
        let mut registers: Vec<_> = [zero]
            .into_iter()
            .chain(point)
            .chain(std::iter::repeat(zero))
            .take(self.registers())
            .collect();
        let mut outputs = vec![zero; self.outputs()];
        self.evaluate(&mut registers, &mut outputs);
        outputs
    }
}
