//! The quotient algebra of a zero-dimensional ideal modulo a prime, with its multiplication matrices.

use std::sync::Arc;

use blowup_poly::modular::{Dense, PrimeField};
use blowup_poly::{Budget, Monomial, MonomialOrder, Polynomial};

use crate::Error;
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
    pub fn new(system: &[Polynomial], variables: usize, budget: &Budget) -> Result<Self, Error> {
        let mut inputs = Inputs::new(system);
        loop {
            let recipe = Recipe::new(
                inputs.learn(variables, MonomialOrder::DegRevLex, budget)?,
                variables,
                budget,
            )?;
            let fields = inputs.fields();
            if let Some([quotient, ..]) = recipe.replay(&fields, &inputs.reduce(&fields)) {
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
    pub fn multiplication_matrix(&self, variable: usize) -> Vec<Vec<u32>> {
        self.staircase.products[variable]
            .iter()
            .map(|&form| self.combination([(1, form)]))
            .collect()
    }

    /// The number of distinct solutions over the algebraic closure.
    pub fn distinct_solutions(&self) -> usize {
        // A random linear form separates the solutions but for a chance of N²/2^31; three are tried.
        let count = |seed| {
            self.characteristic_polynomial(&self.random_form(seed))
                .squarefree_part()
                .degree()
        };
        let first = count(0);
        if first == self.basis().len() {
            first
        } else {
            first.max(count(1)).max(count(2))
        }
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
    ) -> Vec<u32> {
        let n = self.basis().len();
        let (mut forms, mut sum) = (vec![0; reduction.nodes.len() * n], vec![0; n]);
        for (i, node) in reduction.nodes.iter().enumerate().filter(|_| n > 0) {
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
        sum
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
    pub(crate) fn matrix(&self, element: &[u32]) -> Square {
        let (n, mut matrix) = (element.len(), Square::zero(self.field, element.len()));
        matrix.split_at_row(0).1.copy_from_slice(element);
        for (b, &(variable, parent)) in self.staircase.parents.iter().enumerate() {
            let (before, row) = matrix.split_at_row(b + 1);
            self.multiply(row, variable, &before[parent * n..]);
        }
        matrix
    }

    /// The product of the element's values at all solutions.
    pub(crate) fn norm(&self, element: &[u32]) -> u32 {
        self.matrix(element).determinant()
    }

    /// The monic polynomial whose roots are the element's values at all solutions.
    pub(crate) fn characteristic_polynomial(&self, element: &[u32]) -> Dense {
        self.matrix(element).characteristic_polynomial()
    }

    /// The traces of the basis monomials: `Σ_b (coefficient of b) ∘ (multiplication by b)`, by Horner's rule
    /// down the staircase.
    pub(crate) fn traces(&self) -> Vec<u32> {
        let n = self.basis().len();
        let mut functionals: Vec<Vec<u32>> = (0..n)
            .map(|b| (0..n).map(|c| u32::from(b == c)).collect())
            .collect();
        for &(variable, parent) in self.staircase.parents.iter().rev() {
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
        functionals.pop().unwrap_or_default()
    }
}
