//! The search for a cascade of steps.

use std::cell::{Cell, OnceCell};
use std::collections::BTreeSet;
use std::sync::Arc;

use blowup_compactify::System;
use blowup_poly::{Budget, Interrupted, Interval, Memo, Monomial, Polynomial, Rational, Sign};

use super::check::Step;
use super::shapes::{Effort, shapes};
use super::template::{Shape, Template, rounded};
use super::{Certificate, exact, program};

/// The entries of all linear programs for energies, in one search.
const ENERGY_WORK: usize = 1_000_000;
/// So many templates are remembered from point to point.
const TEMPLATES: usize = 256;
/// An enclosure this tight stands for the value of a coefficient.
const TIGHT: f64 = 1e-13;

/// What a template depends on: the bounded states, the shape, and the terms that are not strictly dissipative.
type Setting = (Vec<bool>, Shape, BTreeSet<Monomial>);

/// Searches one system at many points. Its templates are polynomials in the parameters, so the points share them.
#[derive(Debug)]
pub(crate) struct Search {
    system: System,
    templates: Memo<Setting, Option<Arc<Template>>>,
}

impl Search {
    pub(crate) fn new(system: &System) -> Self {
        let capacity = if system.parameter_count() > 0 {
            TEMPLATES
        } else {
            0
        };
        Self {
            system: system.clone(),
            templates: Memo::bounded(capacity),
        }
    }

    /// A certificate that holds at the point, and whose coefficients are polynomials in the parameters.
    pub(crate) fn around(
        &self,
        point: &[Rational],
        effort: Effort,
        budget: &Budget,
    ) -> Result<Option<Certificate>, Interrupted> {
        Attempt::new(self, point, None, budget).cascade(effort)
    }

    /// Whether the system at this one point has a certificate among the forms.
    pub(crate) fn has_form_at(
        &self,
        point: &[Rational],
        budget: &Budget,
    ) -> Result<bool, Interrupted> {
        let system = &self.system;
        if system.time_scale().is_constant()
            && system.variable_count() == system.dimension() + point.len()
        {
            let attempt = Attempt::new(self, point, Some(OnceCell::new()), budget);
            let found = attempt.cascade(Effort::Forms)?.is_some();
            if found || !attempt.special.get() {
                return Ok(found);
            }
        }
        Ok(Self::new(&system.at(point))
            .around(&[], Effort::Forms, budget)?
            .is_some())
    }
}

/// The search at one point.
struct Attempt<'a> {
    search: &'a Search,
    point: &'a [Rational],
    /// Enclosures of all variables up to the parameters, with zero for the states.
    near: Vec<Interval>,
    /// The system at the point, if the certificate is to be for that alone.
    fixed: Option<OnceCell<System>>,
    /// Whether the point cancelled a term of a template.
    special: Cell<bool>,
    budget: &'a Budget,
}

impl<'a> Attempt<'a> {
    fn new(
        search: &'a Search,
        point: &'a [Rational],
        fixed: Option<OnceCell<System>>,
        budget: &'a Budget,
    ) -> Self {
        let states = std::iter::repeat_n(Interval::default(), search.system.dimension());
        Self {
            search,
            point,
            near: states.chain(point.iter().map(Interval::from)).collect(),
            fixed,
            special: Cell::new(false),
            budget,
        }
    }

    fn specialized(&self, coefficient: &Polynomial) -> Polynomial {
        coefficient.specialize(self.search.system.dimension(), self.point)
    }

    /// The value of a polynomial in the parameters, with the exact sign.
    fn value(&self, coefficient: &Polynomial) -> f64 {
        let near = coefficient.enclose(&self.near);
        match near.radius() < TIGHT * near.midpoint().abs() {
            true => near.midpoint(),
            false => self
                .specialized(coefficient)
                .as_constant()
                .map_or(0.0, |c| rounded(&c)),
        }
    }

    fn sign(&self, coefficient: &Polynomial) -> Sign {
        let value = self.value(coefficient);
        if value == 0.0 {
            Sign::Zero
        } else {
            Sign::of(&value)
        }
    }

    fn cascade(&self, effort: Effort) -> Result<Option<Certificate>, Interrupted> {
        let system = &self.search.system;
        let (mut bounded, mut steps, mut work) = (
            vec![false; system.dimension()],
            Vec::<Step>::new(),
            ENERGY_WORK,
        );
        'cascade: loop {
            let open: Vec<usize> = (0..bounded.len()).filter(|&i| !bounded[i]).collect();
            if open.is_empty() {
                return Ok(Some(Certificate { steps }));
            }
            for shape in shapes(system, &open, effort) {
                // Forms are always tried in full. Energies share one allowance.
                let mut unlimited = usize::MAX;
                let work = if shape.exponents.values().all(|&e| e <= 2) {
                    &mut unlimited
                } else {
                    &mut work
                };
                if let Some(step) = self.step(&bounded, shape, work)? {
                    step.exponents
                        .keys()
                        .for_each(|&state| bounded[state] = true);
                    steps.push(step);
                    continue 'cascade;
                }
            }
            return Ok(None);
        }
    }

    /// Starts by hoping for every state and every dissipative term, and drops those that the program cannot keep.
    fn step(
        &self,
        bounded: &[bool],
        mut shape: Shape,
        work: &mut usize,
    ) -> Result<Option<Step>, Interrupted> {
        let (system, mut weak) = (&self.search.system, BTreeSet::new());
        while !shape.exponents.is_empty() {
            self.budget.check()?;
            let build = |_: &Setting| Template::new(system, bounded, &shape, &weak).map(Arc::new);
            let Some(template) = self
                .search
                .templates
                .get((bounded.to_vec(), shape.clone(), weak.clone()), build)
            else {
                break;
            };
            if self.fixed.is_some() && template.varying.iter().any(|c| self.sign(c) == Sign::Zero) {
                self.special.set(true);
                break;
            }
            // A state whose power must cancel against nothing is dropped with no program at all.
            let rows = template.rows_at(|c| self.value(c));
            let hopeless = template.hopeless_states(&rows);
            if !hopeless.is_empty() {
                shape.exponents.retain(|state, _| !hopeless.contains(state));
                continue;
            }
            let Some(values) = program::solve(&template, &rows, work) else {
                break;
            };
            let before = (shape.exponents.len(), weak.len());
            template.drop_unused(&values, &mut shape, &mut weak);
            if before == (shape.exponents.len(), weak.len()) {
                return Ok(self.checked(bounded, &shape, &template, &values));
            }
        }
        Ok(None)
    }

    /// The coarsest exact step near `values` that passes the check.
    fn checked(
        &self,
        bounded: &[bool],
        shape: &Shape,
        template: &Template,
        values: &[f64],
    ) -> Option<Step> {
        let (system, point) = match &self.fixed {
            Some(fixed) => (
                fixed.get_or_init(|| self.search.system.at(self.point)),
                &[][..],
            ),
            None => (&self.search.system, self.point),
        };
        let fix = |c: &Polynomial| {
            if self.fixed.is_some() {
                self.specialized(c)
            } else {
                c.clone()
            }
        };
        exact::solutions(template, values, fix, |c| self.sign(c))
            .map(|coefficients| Step::new(shape, template, coefficients))
            .find(|step| step.check(system, bounded, point).is_some())
    }
}
