//! The quotient algebra of a zero-dimensional ideal modulo a prime, with its multiplication matrices.

use std::sync::Arc;

use blowup_poly::modular::{Dense, PrimeField};
use blowup_poly::{Budget, Interrupted, Monomial, MonomialOrder, Polynomial, unlimited};

use crate::Error;
use crate::error::lucky;
use crate::lift::Inputs;
use crate::recipe::Recipe;
use crate::square::Square;
use crate::staircase::{Form, Node, Reduction, Staircase};

/// The algebra `F_p[x] / I` of a system with finitely many solutions. Its elements are coordinate
/// vectors in the monomial [`basis`](Self::basis).
#[derive(Clone, Debug)]
pub struct Quotient {
    pub(crate) field: PrimeField,
    pub(crate) staircase: Arc<Staircase>,
    pub(crate) forms: Vec<u32>,
}

impl Quotient {
    /// The quotient algebra of a system in `variables` variables, modulo a lucky prime.
    ///
    /// # Errors
    /// If the solutions form a continuum, a polynomial has more variables than that, or the budget
    /// runs out.
    pub fn new(system: &[Polynomial], variables: usize, budget: &Budget) -> Result<Self, Error> {
        let mut inputs = Inputs::new(system, budget)?;
        loop {
            let recipe = Recipe::new(
                inputs.learn(variables, MonomialOrder::DegRevLex, budget)?,
                variables,
                budget,
            )?;
            let fields = inputs.fields();
            let replayed = recipe.replay(&fields, &inputs.reduce(&fields), budget);
            if let Some([quotient, ..]) = lucky(replayed)? {
                return Ok(quotient);
            }
        }
    }

    /// The field of the coefficients.
    pub fn field(&self) -> PrimeField {
        self.field
    }

    /// The standard monomials. There are as many as solutions, counted with multiplicity.
    pub fn basis(&self) -> &[Monomial] {
        &self.staircase.basis
    }

    /// The matrix of multiplication by a variable: row `b` is the variable times basis monomial `b`.
    ///
    /// # Panics
    /// If the system has no such variable.
    pub fn multiplication_matrix(&self, variable: usize) -> Vec<Vec<u32>> {
        self.staircase.products[variable]
            .iter()
            .map(|&form| self.combination([(1, form)]))
            .collect()
    }

    /// The number of distinct solutions over the algebraic closure.
    pub fn distinct_solutions(&self) -> usize {
        unlimited(|budget| self.distinct_solutions_within(budget))
    }

    /// [`distinct_solutions`](Self::distinct_solutions) under a budget.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn distinct_solutions_within(&self, budget: &Budget) -> Result<usize, Interrupted> {
        // A random linear form separates the solutions but for a chance of N²/2^31; three are tried.
        let mut most = 0;
        for seed in 0..3 {
            most = most.max(self.distinct_values(&self.random_form(seed), budget)?);
            if most == self.basis().len() {
                break;
            }
        }
        Ok(most)
    }

    /// The number of distinct values that an element takes at the solutions.
    pub(crate) fn distinct_values(
        &self,
        element: &[u32],
        budget: &Budget,
    ) -> Result<usize, Interrupted> {
        let values = self.characteristic_polynomial(element, budget)?;
        Ok(values.squarefree_part_within(budget)?.degree())
    }

    fn row(&self, row: usize) -> &[u32] {
        &self.forms[row * self.basis().len()..][..self.basis().len()]
    }

    /// `Σ coefficient · form`.
    fn combination(&self, terms: impl IntoIterator<Item = (u32, Form)>) -> Vec<u32> {
        let mut sum = vec![0; self.basis().len()];
        self.accumulate(&mut sum, terms);
        sum
    }

    fn accumulate(&self, sum: &mut [u32], terms: impl IntoIterator<Item = (u32, Form)>) {
        for (coefficient, form) in terms {
            match form {
                Form::Basis(b) => sum[b] = self.field.add(sum[b], coefficient),
                Form::Row(r) if coefficient != 0 => {
                    self.field.add_multiple(sum, coefficient, self.row(r))
                }
                Form::Row(_) => {}
            }
        }
    }

    /// The combination of a reduction's monomials with these coefficients.
    pub(crate) fn element(
        &self,
        reduction: &Reduction,
        coefficients: impl Iterator<Item = u32>,
        budget: &Budget,
    ) -> Result<Vec<u32>, Interrupted> {
        let n = self.basis().len();
        budget.admit_table(reduction.nodes.len() * n * size_of::<u32>())?;
        let mut forms = vec![0; reduction.nodes.len() * n];
        let mut sum = vec![0; n];

        for (i, node) in reduction.nodes.iter().enumerate().filter(|_| n > 0) {
            budget.spend(self.forms.len())?;
            let (before, own) = forms.split_at_mut(i * n);
            match *node {
                Node::Known(Form::Basis(b)) => own[b] = 1,
                Node::Known(Form::Row(r)) => own[..n].copy_from_slice(self.row(r)),
                Node::Product { variable, node } => {
                    self.multiply(&mut own[..n], variable, &before[node * n..])
                }
            }
        }
        for (&node, coefficient) in reduction.terms.iter().zip(coefficients) {
            self.field
                .add_multiple(&mut sum, coefficient, &forms[node * n..]);
        }
        Ok(sum)
    }

    /// Adds the product of a variable and an element to `sum`.
    fn multiply(&self, sum: &mut [u32], variable: usize, element: &[u32]) {
        self.accumulate(
            sum,
            element
                .iter()
                .copied()
                .zip(self.staircase.products[variable].iter().copied()),
        );
    }

    /// The element `Σ coefficients[v] · x_v`.
    pub(crate) fn linear_form(&self, coefficients: &[u32]) -> Vec<u32> {
        let variables = self
            .staircase
            .products
            .iter()
            .filter_map(|products| products.first().copied());
        self.combination(coefficients.iter().copied().zip(variables))
    }

    /// A pseudo-random affine form, fixed by the prime and `seed`.
    pub(crate) fn random_form(&self, seed: u64) -> Vec<u32> {
        let coefficients = self
            .field
            .random(100 + seed, self.staircase.products.len() + 1);
        let mut form = self.linear_form(&coefficients[1..]);
        form.iter_mut()
            .take(1)
            .for_each(|constant| *constant = self.field.add(*constant, coefficients[0]));
        form
    }

    /// Row `b` is `element` times basis monomial `b`.
    pub(crate) fn matrix(&self, element: &[u32], budget: &Budget) -> Result<Square, Interrupted> {
        let n = element.len();
        debug_assert_eq!(n, self.basis().len());
        let mut matrix = Square::zero(self.field, n, budget)?;
        matrix.split_at_row(0).1.copy_from_slice(element);

        for (b, &(variable, parent)) in self.staircase.parents.iter().enumerate() {
            budget.spend(self.forms.len())?;
            let (before, row) = matrix.split_at_row(b + 1);
            self.multiply(row, variable, &before[parent * n..]);
        }
        Ok(matrix)
    }

    /// The product of the element's values at all solutions.
    pub(crate) fn norm(&self, element: &[u32], budget: &Budget) -> Result<u32, Interrupted> {
        self.matrix(element, budget)?.determinant(budget)
    }

    /// The monic polynomial whose roots are the element's values at all solutions.
    pub(crate) fn characteristic_polynomial(
        &self,
        element: &[u32],
        budget: &Budget,
    ) -> Result<Dense, Interrupted> {
        self.matrix(element, budget)?
            .characteristic_polynomial(budget)
    }

    /// The traces of the basis monomials: `Σ_b (coefficient of b) ∘ (multiplication by b)`, by Horner's rule
    /// down the staircase.
    pub(crate) fn traces(&self, budget: &Budget) -> Result<Vec<u32>, Interrupted> {
        let n = self.basis().len();
        let mut functionals = Vec::with_capacity(n);
        for b in 0..n {
            budget.spend(n)?;
            let mut coefficient_of_b = vec![0; n];
            coefficient_of_b[b] = 1;
            functionals.push(coefficient_of_b);
        }

        for &(variable, parent) in self.staircase.parents.iter().rev() {
            budget.spend(self.forms.len())?;
            let child = functionals.pop().unwrap_or_default();
            for (sum, &form) in functionals[parent]
                .iter_mut()
                .zip(&self.staircase.products[variable])
            {
                let value = match form {
                    Form::Basis(b) => child[b],
                    Form::Row(r) => self.field.dot(&child, self.row(r)),
                };
                *sum = self.field.add(*sum, value);
            }
        }
        Ok(functionals.pop().unwrap_or_default())
    }
}
