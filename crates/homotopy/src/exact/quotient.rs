//! The quotient algebra of a reduced Gröbner basis modulo a prime, and the traces of its elements.

use std::collections::{BTreeMap, BTreeSet};

use blowup_poly::modular::PrimeField;
use blowup_poly::{Budget, Interrupted, Monomial, Polynomial};

/// How a monomial just outside the staircase is reduced.
enum Rule<'a> {
    /// It leads this element of the basis.
    Lead(&'a Polynomial),
    /// It is a variable times the border monomial at this place.
    Multiple { variable: usize, of: usize },
}

/// The standard monomials in increasing order, followed by their border.
pub(super) struct Staircase<'a> {
    standard: Vec<Monomial>,
    places: BTreeMap<Monomial, usize>,
    border: Vec<Rule<'a>>,
    /// The place of each variable times each standard monomial.
    products: Vec<Vec<usize>>,
}

impl<'a> Staircase<'a> {
    /// For the reduced `DegRevLex` basis of a proper ideal with finitely many solutions.
    pub(super) fn new(
        basis: &'a [Polynomial],
        variables: usize,
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        let with_lead = |p: &'a Polynomial| Some((p.monomials().next()?, p));
        let leads: BTreeMap<_, _> = basis.iter().filter_map(with_lead).collect();
        let times = |m: &Monomial, v: usize| m.times(&Monomial::power(v, 1));

        let mut standard = Vec::new();
        let mut outside = Vec::new();
        let mut open = BTreeSet::from([Monomial::one()]);
        while let Some(monomial) = open.pop_first() {
            budget.spend(16 * (leads.len() + variables))?;
            if leads.keys().any(|lead| lead.divides(&monomial)) {
                outside.push(monomial);
            } else {
                open.extend((0..variables).map(|v| times(&monomial, v)));
                standard.push(monomial);
            }
        }

        let all = standard.iter().chain(&outside).cloned();
        let places: BTreeMap<Monomial, usize> = all.zip(0..).collect();
        let as_multiple = |monomial: &Monomial, variable: usize| {
            let of = *places.get(&monomial.over(&Monomial::power(variable, 1))?)?;
            (of >= standard.len()).then_some(Rule::Multiple { variable, of })
        };
        let rule = |monomial: &Monomial| match leads.get(monomial) {
            Some(element) => Rule::Lead(element),
            None => (0..variables)
                .find_map(|variable| as_multiple(monomial, variable))
                .expect("a border monomial that leads nothing is a multiple of another"),
        };
        let row = |v: usize| standard.iter().map(|m| places[&times(m, v)]).collect();

        Ok(Self {
            border: outside.iter().map(rule).collect(),
            products: (0..variables).map(row).collect(),
            standard,
            places,
        })
    }

    pub(super) fn dimension(&self) -> usize {
        self.standard.len()
    }

    /// About how many products the work at one prime takes.
    pub(super) fn cost(&self) -> usize {
        self.dimension().pow(2) * (self.border.len() + self.dimension())
    }
}

pub(super) struct Quotient<'a> {
    staircase: &'a Staircase<'a>,
    field: PrimeField,
    /// The normal form of each border monomial.
    forms: Vec<Vec<u32>>,
}

impl<'a> Quotient<'a> {
    /// It is `None` if the prime divides a leading coefficient.
    pub(super) fn new(
        staircase: &'a Staircase<'a>,
        field: PrimeField,
        budget: &Budget,
    ) -> Result<Option<Self>, Interrupted> {
        let size = staircase.dimension();
        budget.admit_table(staircase.border.len() * size * size_of::<u32>())?;
        let mut quotient = Self {
            staircase,
            field,
            forms: Vec::new(),
        };

        for rule in &staircase.border {
            budget.spend(size * size)?;
            let mut form = vec![0; size];
            match *rule {
                Rule::Lead(element) => {
                    let mut residues = element.numerators().map(|c| field.residue(c));
                    let Some(lead) = residues.next().filter(|&lead| lead != 0) else {
                        return Ok(None);
                    };
                    let factor = field.neg(field.inverse(lead));
                    for (monomial, residue) in element.monomials().skip(1).zip(residues) {
                        form[staircase.places[monomial]] = field.mul(factor, residue);
                    }
                }
                Rule::Multiple { variable, of } => {
                    let terms = quotient.forms[of - size].iter();
                    for (&coefficient, &place) in terms.zip(&staircase.products[variable]) {
                        quotient.add(&mut form, coefficient, place);
                    }
                }
            }
            quotient.forms.push(form);
        }
        Ok(Some(quotient))
    }

    /// Adds a multiple of the monomial at a place.
    fn add(&self, sum: &mut [u32], coefficient: u32, place: usize) {
        if place < sum.len() {
            sum[place] = self.field.add(sum[place], coefficient);
        } else if coefficient != 0 {
            let form = &self.forms[place - sum.len()];
            self.field.add_multiple(sum, coefficient, form);
        }
    }

    /// The value of a linear functional at the monomial at a place.
    fn apply(&self, functional: &[u32], place: usize) -> u32 {
        match place.checked_sub(functional.len()) {
            Some(border) => self.field.dot(functional, &self.forms[border]),
            None => functional[place],
        }
    }

    /// The functional `a ↦ Tr(a)`, which is the sum over standard `m` of the coefficient of `m` in `a·m`. Horner's rule
    /// sums it down the staircase.
    fn trace(&self, budget: &Budget) -> Result<Vec<u32>, Interrupted> {
        let size = self.staircase.dimension();
        let mut sums = vec![vec![0; size]; size];
        for (place, monomial) in self.staircase.standard.iter().enumerate().rev() {
            budget.spend(size * size)?;
            let mut own = std::mem::take(&mut sums[place]);
            own[place] = self.field.add(own[place], 1);
            let Some(variable) = monomial.powers().first().map(|power| power.variable()) else {
                return Ok(own);
            };

            let products = &self.staircase.products[variable];
            let parent = products.iter().position(|&product| product == place);
            let parent = parent.expect("a divisor of a standard monomial is standard");
            for (sum, &product) in sums[parent].iter_mut().zip(products) {
                *sum = self.field.add(*sum, self.apply(&own, product));
            }
        }
        unreachable!("the least standard monomial is 1")
    }

    /// For `a = 1, x_0, x_1, …`, the traces of `a·u^j` for `j` up to the dimension, where `u` is a linear form.
    pub(super) fn power_traces(
        &self,
        form: &[u32],
        budget: &Budget,
    ) -> Result<Vec<Vec<u32>>, Interrupted> {
        let size = self.staircase.dimension();
        let products = &self.staircase.products;
        let mut matrix = vec![vec![0; size]; size];
        for (&coefficient, products) in form.iter().zip(products) {
            for (row, &place) in matrix.iter_mut().zip(products) {
                self.add(row, coefficient, place);
            }
        }

        let mut functional = self.trace(budget)?;
        let mut traces = vec![Vec::new(); 1 + form.len()];
        for _ in 0..=size {
            budget.spend(size * size)?;
            traces[0].push(functional[0]);
            for (traces, products) in traces[1..].iter_mut().zip(products) {
                traces.push(self.apply(&functional, products[0]));
            }
            functional = matrix
                .iter()
                .map(|row| self.field.dot(row, &functional))
                .collect();
        }
        Ok(traces)
    }
}
