//! The quotient algebra of a zero-dimensional ideal modulo a prime, with its multiplication matrices.

use std::array::from_fn;
use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use blowup_poly::modular::{Dense, PrimeField};
use blowup_poly::{Budget, Monomial, MonomialOrder, Polynomial};

use crate::Error;
use crate::echelon::{Fields, LANES, Lanes};
use crate::f4::F4;
use crate::lift::Inputs;
use crate::square::Square;
use crate::trace::Trace;

/// Where the normal form of a monomial is found.
#[derive(Clone, Copy, Debug)]
enum Form {
    /// It is this basis monomial.
    Basis(usize),
    /// It is this row of the computed normal forms.
    Row(usize),
}

/// The monomial basis, which all primes and points of one trace share.
#[derive(Debug)]
struct Staircase {
    basis: Vec<Monomial>,
    /// Each basis monomial after 1 as `(variable, earlier basis monomial)`.
    parents: Vec<(usize, usize)>,
    /// `products[v][b]` is variable `v` times basis monomial `b`.
    products: Vec<Vec<Form>>,
}

/// A learned way from a system's coefficients to its quotient algebra.
pub(crate) struct Recipe {
    trace: Trace,
    staircase: Arc<Staircase>,
    /// The basis index of each column of the trace's last matrix.
    places: Vec<usize>,
}

/// Where a monomial's normal form comes from.
#[derive(Clone, Copy)]
enum Node {
    Known(Form),
    /// It is the variable times the earlier node.
    Product {
        variable: usize,
        node: usize,
    },
}

/// Builds the monomials of one polynomial from those whose normal forms are known.
pub(crate) struct Reduction {
    nodes: Vec<Node>,
    /// The node of each monomial.
    terms: Vec<usize>,
}

impl Reduction {
    fn node(
        &mut self,
        monomial: &Monomial,
        staircase: &Staircase,
        known: &mut HashMap<Monomial, usize>,
    ) -> usize {
        if let Some(&node) = known.get(monomial) {
            return node;
        }
        let place = |m: &Monomial| staircase.basis.binary_search(m).ok();
        let splits = monomial
            .powers()
            .iter()
            .filter_map(|p| Some((p.variable(), monomial.over(&Monomial::power(p.variable(), 1))?)));
        let split = splits.max_by_key(|(_, rest)| (place(rest).is_some(), known.contains_key(rest)));
        let node = match (place(monomial), split) {
            (None, Some((variable, rest))) => match place(&rest) {
                Some(b) => Node::Known(staircase.products[variable][b]),
                None => Node::Product { variable, node: self.node(&rest, staircase, known) },
            },
            (b, _) => Node::Known(Form::Basis(b.unwrap_or(0))),
        };
        self.nodes.push(node);
        *known.entry(monomial.clone()).or_insert(self.nodes.len() - 1)
    }
}

/// The monomials that no lead divides, if they are finitely many.
pub(crate) fn standard_monomials(
    leads: &[Monomial],
    variables: usize,
    budget: &Budget,
) -> Result<Vec<Monomial>, Error> {
    if !(0..variables).all(|v| leads.iter().any(|m| m.degree() == m.exponent(v))) {
        return Err(Error::Continuum);
    }
    let (mut basis, mut frontier) = (Vec::new(), BTreeSet::from([Monomial::one()]));
    while let Some(monomial) = frontier.pop_first() {
        if !leads.iter().any(|lead| lead.divides(&monomial)) {
            budget.reserve(basis.len().pow(2) * 4 * LANES * variables)?;
            frontier.extend((0..variables).map(|v| monomial.times(&Monomial::power(v, 1))));
            basis.push(monomial);
        }
    }
    Ok(basis)
}

impl Recipe {
    pub(crate) fn new(f4: F4, variables: usize, budget: &Budget) -> Result<Self, Error> {
        let basis = standard_monomials(&f4.leading_monomials(), variables, budget)?;
        let place = |m: &Monomial| basis.binary_search(m).ok();
        let (mut wanted, mut rows) = (Vec::new(), HashMap::new());
        let mut form = |m: Monomial| match place(&m) {
            Some(index) => Form::Basis(index),
            None => Form::Row(*rows.entry(m.clone()).or_insert_with(|| {
                wanted.push(m);
                wanted.len() - 1
            })),
        };
        let products = (0..variables)
            .map(|v| basis.iter().map(|b| form(b.times(&Monomial::power(v, 1)))).collect())
            .collect();

        let parent = |b: &Monomial| {
            let v = b.powers().last()?.variable();
            Some((v, place(&b.over(&Monomial::power(v, 1))?)?))
        };
        let parents = basis.iter().filter_map(parent).collect();
        let trace = f4.into_trace(&wanted, budget)?;
        let places = trace.monomials.iter().map(|m| place(m).unwrap_or(usize::MAX)).collect();
        Ok(Self { trace, staircase: Arc::new(Staircase { basis, parents, products }), places })
    }

    /// The size of one replay's algebras.
    pub(crate) fn bytes(&self) -> usize {
        LANES * (size_of::<Quotient>() + 4 * self.trace.wanted.len() * self.dimension()) + 200
    }

    pub(crate) fn dimension(&self) -> usize {
        self.staircase.basis.len()
    }

    /// A way to the normal form of any combination of these monomials.
    pub(crate) fn reduction(&self, monomials: &[Monomial]) -> Reduction {
        let mut reduction = Reduction { nodes: Vec::new(), terms: Vec::new() };
        let mut known = HashMap::new();
        reduction.terms = monomials.iter().map(|m| reduction.node(m, &self.staircase, &mut known)).collect();
        reduction
    }

    pub(crate) fn replay(&self, fields: &Fields, inputs: &[Vec<Lanes>]) -> Option<[Quotient; LANES]> {
        let (rows, n) = (self.trace.replay(fields, inputs).ok()?, self.dimension());
        Some(from_fn(|lane| {
            let mut forms = vec![0; rows.len() * n];
            for (r, row) in rows.iter().enumerate() {
                for (&column, value) in row.columns.iter().zip(&row.values).skip(1) {
                    forms[r * n + self.places[column as usize]] = fields[lane].neg(value[lane]);
                }
            }
            Quotient { field: fields[lane], staircase: self.staircase.clone(), forms }
        }))
    }
}

/// The algebra `F_p[x] / I` of a system with finitely many solutions. Its elements are coordinate
/// vectors in the monomial [`basis`](Self::basis).
#[derive(Clone, Debug)]
pub struct Quotient {
    field: PrimeField,
    staircase: Arc<Staircase>,
    forms: Vec<u32>,
}

impl Quotient {
    /// The quotient algebra of a system in `variables` variables, modulo a lucky prime.
    pub fn new(system: &[Polynomial], variables: usize, budget: &Budget) -> Result<Self, Error> {
        let mut inputs = Inputs::new(system);
        loop {
            let recipe =
                Recipe::new(inputs.learn(variables, MonomialOrder::DegRevLex, budget)?, variables, budget)?;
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
        self.staircase.products[variable].iter().map(|&form| self.combination([(1, form)])).collect()
    }

    /// The number of distinct solutions over the algebraic closure.
    pub fn distinct_solutions(&self) -> usize {
        // A random linear form separates the solutions but for a chance of N²/2^31; three are tried.
        let count = |seed| self.characteristic_polynomial(&self.random_form(seed)).squarefree_part().degree();
        let first = count(0);
        if first == self.basis().len() { first } else { first.max(count(1)).max(count(2)) }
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
                Form::Row(r) if coefficient != 0 => self.field.add_multiple(sum, coefficient, self.row(r)),
                Form::Row(_) => {}
            }
        }
    }

    /// The combination of a reduction's monomials with these coefficients.
    pub(crate) fn element(&self, reduction: &Reduction, coefficients: impl Iterator<Item = u32>) -> Vec<u32> {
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
            self.field.add_multiple(&mut sum, coefficient, &forms[node * n..]);
        }
        sum
    }

    /// Adds the product of a variable and an element to `sum`.
    fn multiply(&self, sum: &mut [u32], variable: usize, element: &[u32]) {
        self.accumulate(sum, element.iter().copied().zip(self.staircase.products[variable].iter().copied()));
    }

    /// The element `Σ coefficients[v] · x_v`.
    pub(crate) fn linear_form(&self, coefficients: &[u32]) -> Vec<u32> {
        let variables = self.staircase.products.iter().filter_map(|products| products.first().copied());
        self.combination(coefficients.iter().copied().zip(variables))
    }

    /// A pseudo-random affine form, fixed by the prime and `seed`.
    pub(crate) fn random_form(&self, seed: u64) -> Vec<u32> {
        let coefficients = self.field.random(100 + seed, self.staircase.products.len() + 1);
        let mut form = self.linear_form(&coefficients[1..]);
        form.iter_mut().take(1).for_each(|constant| *constant = self.field.add(*constant, coefficients[0]));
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
        let mut functionals: Vec<Vec<u32>> =
            (0..n).map(|b| (0..n).map(|c| u32::from(b == c)).collect()).collect();
        for &(variable, parent) in self.staircase.parents.iter().rev() {
            let child = functionals.pop().unwrap_or_default();
            for (sum, &form) in functionals[parent].iter_mut().zip(&self.staircase.products[variable]) {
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
