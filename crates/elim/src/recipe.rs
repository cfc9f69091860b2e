//! Learns once how a system leads to its quotient algebra, and repeats that at other primes and parameter points.

use std::collections::HashMap;
use std::sync::Arc;

use blowup_poly::{Budget, Interrupted, Monomial};

use crate::echelon::{Fields, LANES, Lanes, each_lane};
use crate::error::Halt;
use crate::f4::F4;
use crate::staircase::{Form, Reduction, Staircase, standard_monomials};
use crate::trace::Trace;
use crate::{Error, Quotient};

/// A learned way from a system's coefficients to its quotient algebra.
pub(crate) struct Recipe {
    trace: Trace,
    staircase: Arc<Staircase>,
    /// The basis index of each column of the trace's last matrix.
    places: Vec<usize>,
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
        let mut products = Vec::with_capacity(variables);
        for variable in 0..variables {
            budget.spend(64 * basis.len())?;
            let x = Monomial::power(variable, 1);
            products.push(basis.iter().map(|b| form(b.times(&x))).collect());
        }

        let parent = |b: &Monomial| {
            let v = b.powers().last()?.variable();
            Some((v, place(&b.over(&Monomial::power(v, 1))?)?))
        };
        let parents: Vec<_> = basis.iter().filter_map(parent).collect();
        debug_assert_eq!(parents.len(), basis.len().saturating_sub(1));

        let trace = f4.into_trace(&wanted, budget)?;
        let places = trace
            .monomials
            .iter()
            .map(|m| place(m).unwrap_or(usize::MAX))
            .collect();
        Ok(Self {
            trace,
            staircase: Arc::new(Staircase {
                basis,
                parents,
                products,
            }),
            places,
        })
    }

    /// The size of one replay's algebras.
    pub(crate) fn bytes(&self) -> usize {
        LANES * (size_of::<Quotient>() + 4 * self.trace.wanted.len() * self.dimension()) + 200
    }

    pub(crate) fn dimension(&self) -> usize {
        self.staircase.basis.len()
    }

    /// A way to the normal form of any combination of these monomials.
    pub(crate) fn reduction(
        &self,
        monomials: &[Monomial],
        budget: &Budget,
    ) -> Result<Reduction, Interrupted> {
        Reduction::new(monomials, &self.staircase, budget)
    }

    pub(crate) fn replay(
        &self,
        fields: &Fields,
        inputs: &[Vec<Lanes>],
        budget: &Budget,
    ) -> Result<[Quotient; LANES], Halt> {
        let rows = self.trace.replay(fields, inputs, budget)?;
        let n = self.dimension();

        each_lane(|lane| {
            budget.admit_table(rows.len() * n * size_of::<u32>())?;
            let mut forms = vec![0; rows.len() * n];
            for (r, row) in rows.iter().enumerate() {
                for (&column, value) in row.columns.iter().zip(&row.values).skip(1) {
                    forms[r * n + self.places[column as usize]] = fields[lane].neg(value[lane]);
                }
            }
            Ok(Quotient {
                field: fields[lane],
                staircase: self.staircase.clone(),
                forms,
            })
        })
    }
}
