//! The standard monomials of a zero-dimensional ideal, and how other monomials are built from them.

use std::collections::{BTreeSet, HashMap};

use blowup_poly::{Budget, Monomial};

use crate::Error;
use crate::echelon::LANES;

/// Where the normal form of a monomial is found.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Form {
    /// It is this basis monomial.
    Basis(usize),
    /// It is this row of the computed normal forms.
    Row(usize),
}

/// The monomial basis, which all primes and points of one trace share.
#[derive(Debug)]
pub(crate) struct Staircase {
    pub(crate) basis: Vec<Monomial>,
    /// Each basis monomial after 1 as `(variable, earlier basis monomial)`.
    pub(crate) parents: Vec<(usize, usize)>,
    /// `products[v][b]` is variable `v` times basis monomial `b`.
    pub(crate) products: Vec<Vec<Form>>,
}

/// Where a monomial's normal form comes from.
#[derive(Clone, Copy)]
pub(crate) enum Node {
    Known(Form),
    /// It is the variable times the earlier node.
    Product {
        variable: usize,
        node: usize,
    },
}

/// Builds the monomials of one polynomial from those whose normal forms are known.
pub(crate) struct Reduction {
    pub(crate) nodes: Vec<Node>,
    /// The node of each monomial.
    pub(crate) terms: Vec<usize>,
}

impl Reduction {
    pub(crate) fn new(monomials: &[Monomial], staircase: &Staircase) -> Self {
        let (mut reduction, mut known) = (
            Self {
                nodes: Vec::new(),
                terms: Vec::new(),
            },
            HashMap::new(),
        );
        reduction.terms = monomials
            .iter()
            .map(|m| reduction.node(m, staircase, &mut known))
            .collect();
        reduction
    }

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
        let splits = monomial.powers().iter().filter_map(|p| {
            Some((
                p.variable(),
                monomial.over(&Monomial::power(p.variable(), 1))?,
            ))
        });
        let split =
            splits.max_by_key(|(_, rest)| (place(rest).is_some(), known.contains_key(rest)));
        let node = match (place(monomial), split) {
            (None, Some((variable, rest))) => match place(&rest) {
                Some(b) => Node::Known(staircase.products[variable][b]),
                None => Node::Product {
                    variable,
                    node: self.node(&rest, staircase, known),
                },
            },
            (b, _) => Node::Known(Form::Basis(b.unwrap_or(0))),
        };
        self.nodes.push(node);
        *known
            .entry(monomial.clone())
            .or_insert(self.nodes.len() - 1)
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
