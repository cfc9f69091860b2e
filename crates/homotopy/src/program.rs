//! Straight-line programs: each monomial is one product of two earlier ones, and each output a sum over monomials.

use std::collections::HashMap;

use blowup_poly::{
    Budget, InputError, Interrupted, Monomial, Polynomial, Rational, to_f64, unlimited,
};

use crate::{Complex, Scalar};

/// A list of polynomials, compiled for evaluation with no allocation.
///
/// ```
/// use blowup_homotopy::{Program, Variables};
///
/// let program = Program::new(&Variables::new().parse_lines("x*y \n x^2 - 1")?, 2);
/// assert_eq!(program.real_values(&[2.0, 3.0]), [6.0, 3.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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

/// Polls before something is kept for each of so many variables.
pub(crate) fn admit_variables(variables: usize, budget: &Budget) -> Result<(), Interrupted> {
    if variables >= u32::MAX as usize {
        return Err(Interrupted::Input(InputError::TooManyVariables));
    }
    budget.admit_table(variables.saturating_mul(size_of::<Polynomial>()))
}

/// The derivatives in the first `unknowns` variables, row by row.
pub(crate) fn jacobian(
    polynomials: &[Polynomial],
    unknowns: usize,
    budget: &Budget,
) -> Result<Vec<Polynomial>, Interrupted> {
    admit_variables(unknowns, budget)?;
    let mut derivatives = Vec::new();
    for polynomial in polynomials {
        for variable in 0..unknowns {
            budget.spend(16 * polynomial.term_count())?;
            derivatives.push(polynomial.derivative(variable));
        }
    }
    Ok(derivatives)
}

impl Program {
    /// Compiles polynomials in the first `variables` variables.
    ///
    /// # Panics
    /// If a polynomial has more variables. [`new_within`](Self::new_within) does not.
    pub fn new(polynomials: &[Polynomial], variables: usize) -> Self {
        unlimited(|budget| Self::new_within(polynomials, variables, budget))
    }

    /// [`new`](Self::new) under a budget.
    ///
    /// # Errors
    /// If a polynomial has more variables, or the budget runs out.
    pub fn new_within(
        polynomials: &[Polynomial],
        variables: usize,
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        InputError::check_variables(polynomials, variables)?;
        admit_variables(variables, budget)?;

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
            let height = polynomial.height();
            for term in polynomial.terms() {
                budget.spend_on_product(height + 1024, height + 1024)?;
                let register = program.register(term.monomial, &mut registers, budget)?;
                let high = to_f64(&term.coefficient);
                let low = Rational::from_float(high)
                    .map_or(0.0, |rounded| to_f64(&(term.coefficient - rounded)));
                program.terms.push((register, high, low));
            }
            program.ends.push(program.terms.len());
        }

        program.sort_by_degree();
        debug_assert!(
            program.is_straight(),
            "a product uses only earlier registers"
        );
        Ok(program)
    }

    fn is_straight(&self) -> bool {
        let mut products = self.products.iter().zip(1 + self.variables..);
        products.all(|(factors, own)| factors.iter().all(|&factor| (factor as usize) < own))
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
    ///
    /// # Panics
    /// As [`new`](Self::new) does. [`with_jacobian_within`](Self::with_jacobian_within) does not.
    pub fn with_jacobian(polynomials: &[Polynomial], unknowns: usize, variables: usize) -> Self {
        unlimited(|budget| Self::with_jacobian_within(polynomials, unknowns, variables, budget))
    }

    /// [`with_jacobian`](Self::with_jacobian) under a budget.
    ///
    /// # Errors
    /// If a polynomial has more variables, or the budget runs out.
    pub fn with_jacobian_within(
        polynomials: &[Polynomial],
        unknowns: usize,
        variables: usize,
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        let mut outputs = polynomials.to_vec();
        outputs.extend(jacobian(polynomials, unknowns, budget)?);
        Self::new_within(&outputs, variables, budget)
    }

    /// Divides by one variable at a time until a register is known, then multiplies back.
    fn register(
        &mut self,
        mut monomial: Monomial,
        registers: &mut HashMap<Monomial, u32>,
        budget: &Budget,
    ) -> Result<u32, Interrupted> {
        let mut descent = Vec::new();
        while !registers.contains_key(&monomial) {
            budget.spend(64 * monomial.powers().len())?;
            let splits = monomial.powers().iter().filter_map(|power| {
                let rest = monomial.over(&Monomial::power(power.variable(), 1))?;
                Some((rest, power.variable()))
            });
            let (rest, variable) = splits
                .max_by_key(|(rest, _)| registers.contains_key(rest))
                .expect("only 1 has no variable");
            descent.push((std::mem::replace(&mut monomial, rest), variable));
        }

        let mut register = registers[&monomial];
        for (multiple, variable) in descent.into_iter().rev() {
            budget.spend(64)?;
            self.products.push([register, 1 + variable as u32]);
            register = self.registers() as u32 - 1;
            registers.insert(multiple, register);
        }
        Ok(register)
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
    ///
    /// # Panics
    /// If there are fewer than [`registers`](Self::registers). [`values`](Self::values) needs none.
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

    /// How many variables the polynomials were compiled for.
    pub(crate) fn variables(&self) -> usize {
        self.variables
    }

    /// The values at a real point, in double precision. A missing coordinate counts as NaN, and
    /// further ones are ignored: [`try_real_values`](Self::try_real_values) reports both.
    pub fn real_values(&self, point: &[f64]) -> Vec<f64> {
        let mut registers = Vec::with_capacity(self.registers());
        registers.push(1.0);
        registers.extend_from_slice(point);
        registers.resize(1 + self.variables, f64::NAN);
        for &[a, b] in &self.products {
            registers.push(registers[a as usize] * registers[b as usize]);
        }

        let mut values = Vec::with_capacity(self.outputs());
        let mut start = 0;
        for &end in &self.ends {
            let terms = self.terms[start..end].iter();
            values.push(
                terms
                    .map(|&(register, high, _)| high * registers[register as usize])
                    .sum(),
            );
            start = end;
        }
        values
    }

    /// [`real_values`](Self::real_values), at a point that is checked.
    ///
    /// # Errors
    /// Unless the point has one finite coordinate for each variable.
    pub fn try_real_values(&self, point: &[f64]) -> Result<Vec<f64>, InputError> {
        if point.len() != self.variables {
            return Err(InputError::Length);
        }
        if !point.iter().all(|x| x.is_finite()) {
            return Err(InputError::NotFinite);
        }
        Ok(self.real_values(point))
    }

    /// About how many operations an evaluation takes.
    pub fn cost(&self) -> usize {
        self.registers() + self.terms.len()
    }

    /// The values at a point, allocating as it needs. A missing coordinate counts as zero.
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
