//! The standard monomials of a zero-dimensional ideal, and how other monomials are built from them.

use std::collections::{BTreeSet, HashMap};

use blowup_poly::{Budget, Interrupted, Monomial};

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

impl Staircase {
    fn place(&self, monomial: &Monomial) -> Option<usize> {
        self.basis.binary_search(monomial).ok()
    }
}

impl Reduction {
    pub(crate) fn new(
        monomials: &[Monomial],
        staircase: &Staircase,
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        let mut reduction = Self {
            nodes: Vec::new(),
            terms: Vec::new(),
        };
        let mut known = HashMap::new();

        for monomial in monomials {
            let node = reduction.node(monomial.clone(), staircase, &mut known, budget)?;
            reduction.terms.push(node);
        }
        Ok(reduction)
    }

    /// Divides by one variable at a time until a normal form is known, then multiplies back.
    fn node(
        &mut self,
        mut monomial: Monomial,
        staircase: &Staircase,
        known: &mut HashMap<Monomial, usize>,
        budget: &Budget,
    ) -> Result<usize, Interrupted> {
        let mut descent = Vec::new();
        let mut node = loop {
            budget.spend(64 * monomial.powers().len())?;
            if let Some(&node) = known.get(&monomial) {
                break node;
            }

            let splits = monomial.powers().iter().filter_map(|power| {
                let rest = monomial.over(&Monomial::power(power.variable(), 1))?;
                Some((power.variable(), rest))
            });
            let split = splits.max_by_key(|(_, rest)| {
                (staircase.place(rest).is_some(), known.contains_key(rest))
            });

            let form = match (staircase.place(&monomial), split) {
                (None, Some((variable, rest))) => match staircase.place(&rest) {
                    Some(b) => staircase.products[variable][b],
                    None => {
                        descent.push((std::mem::replace(&mut monomial, rest), variable));
                        continue;
                    }
                },
                (place, _) => Form::Basis(place.unwrap_or(0)),
            };
            known.insert(monomial, self.nodes.len());
            self.nodes.push(Node::Known(form));
            break self.nodes.len() - 1;
        };

        for (multiple, variable) in descent.into_iter().rev() {
            budget.spend(64)?;
            self.nodes.push(Node::Product { variable, node });
            node = self.nodes.len() - 1;
            known.insert(multiple, node);
        }
        Ok(node)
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
        budget.spend(leads.len())?;
        if !leads.iter().any(|lead| lead.divides(&monomial)) {
            budget.reserve(basis.len().pow(2).saturating_mul(4 * LANES * variables))?;
            frontier.extend((0..variables).map(|v| monomial.times(&Monomial::power(v, 1))));
            basis.push(monomial);
        }
    }
    debug_assert!(basis.is_sorted(), "it is searched by bisection");
    Ok(basis)
}
