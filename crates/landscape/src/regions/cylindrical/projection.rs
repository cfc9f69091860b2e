//! Projection: eliminates one variable after another, always the one that looks cheapest.
//!
//! Leading coefficients, discriminants and resultants keep the roots apart over open cells. Further
//! coefficients keep a polynomial from vanishing on a whole fibre over a facet.

use std::collections::HashMap;

use blowup_elim::{discriminant, resultant};
use blowup_poly::{Budget, Factor, Interrupted, Polynomial};

use super::cost::{self, Outlook, Shape, Slice};
use super::effort::{Forecast, Ledger, Stop};
use super::group::Group;
use super::scaling::Scaling;
use super::tower::{Cause, Member, Source, Tower};
use crate::options::Run;
use crate::stage::Stage;

/// The least memory that the resultant of two members and its factors take.
const BYTES_PER_PAIR: usize = 200;

/// A projection that lacks only its last and dearest step, which was found affordable.
pub(super) struct Plan<'a> {
    group: &'a Group,
    scaling: Scaling,
    /// The variables that are neither scaled nor eliminated.
    remaining: Vec<usize>,
    /// The polynomials that have no level yet.
    pending: Vec<Member>,
    /// The place of each among them.
    places: HashMap<Polynomial, usize>,
    /// The levels from the top down.
    levels: Vec<Level>,
}

struct Level {
    variable: usize,
    members: Vec<Member>,
}

impl<'a> Plan<'a> {
    pub(super) fn new(group: &'a Group, ledger: &mut Ledger, run: &Run) -> Result<Self, Stop> {
        let mut plan = Self::start(group);

        while plan.remaining.len() > 2 {
            let variable = plan.cheapest_variable();
            if ledger.is_limited() {
                ledger.spend_on_planning(plan.choice_cost())?;
                ledger.admit(&plan.forecast())?;
                ledger.spend_on_planning(cost::projection_cost(&plan.shapes(), variable))?;
            }

            let projections = plan.eliminate(variable, run)?;
            for projection in &projections {
                ledger.spend_on_planning(cost::factoring_cost(&projection.polynomial))?;
            }
            plan.absorb(&projections, run)?;
        }

        if ledger.is_limited() {
            ledger.spend_on_planning(plan.choice_cost())?;
            ledger.commit(&plan.forecast())?;
        }
        Ok(plan)
    }

    pub(super) fn finish(mut self, run: &Run) -> Result<Tower, Interrupted> {
        if self.remaining.len() == 2 {
            let projections = self.eliminate(self.cheapest_variable(), run)?;
            self.absorb(&projections, run)?;
        }

        // What is left to project consists of monomials in the scaled variables.
        let mut last = self.scaling.variables.clone();
        last.extend(&self.remaining);
        for &variable in last.iter().rev() {
            self.open_level(variable);
        }
        debug_assert!(self.pending.is_empty());

        Ok(self.into_tower())
    }

    fn start(group: &'a Group) -> Self {
        let scaling = Scaling::new(group);
        let variables = 0..group.variables.len();
        let is_scaled = |v: &usize| scaling.variables.contains(v);
        let remaining = variables.clone().filter(|v| !is_scaled(v)).collect();
        let cut_at_zero: Vec<usize> = variables
            .filter(|v| (is_scaled(v) && group.uses(*v)) || group.part.sign(*v).is_some())
            .collect();

        let mut plan = Self {
            group,
            scaling,
            remaining,
            pending: Vec::new(),
            places: HashMap::new(),
            levels: Vec::new(),
        };
        for wall in &group.walls {
            plan.member(wall.polynomial.primitive()).wall = Some(wall.index);
        }
        for variable in cut_at_zero {
            plan.member(Polynomial::variable(variable));
        }
        plan
    }

    /// The pending member with this polynomial, which is added if it is new.
    fn member(&mut self, polynomial: Polynomial) -> &mut Member {
        let next = self.pending.len();
        let place = *self.places.entry(polynomial.clone()).or_insert(next);
        if place == next {
            self.pending.push(Member {
                polynomial,
                wall: None,
                causes: Vec::new(),
            });
        }
        &mut self.pending[place]
    }

    fn shapes(&self) -> Vec<Shape> {
        let members = self.pending.iter();
        members.map(|member| self.shape(member)).collect()
    }

    fn shape(&self, member: &Member) -> Shape {
        let fixed = self.scaling.fix(&member.polynomial);
        Shape::new(&fixed, self.group.variables.len())
    }

    fn choice_cost(&self) -> f64 {
        cost::choice_cost(&self.shapes(), &self.remaining)
    }

    fn cheapest_variable(&self) -> usize {
        cost::cheapest_variable(&self.shapes(), &self.remaining)
    }

    /// The work still to come: all of it if two variables remain, and otherwise a part.
    fn forecast(&self) -> Forecast {
        let mut upper = Vec::new();
        for level in self.levels.iter().rev() {
            let members = level.members.iter();
            upper.push(
                members
                    .map(|m| Slice::new(&m.polynomial, level.variable))
                    .collect(),
            );
        }

        let unscaled = self
            .levels
            .iter()
            .map(|level| &level.variable)
            .chain(&self.remaining);
        let signed = unscaled.filter(|&&v| self.group.part.sign(v).is_some());

        let outlook = Outlook {
            shapes: &self.shapes(),
            remaining: &self.remaining,
            upper,
            crossed: self.crossed_scalings(),
            signed: signed.count(),
        };
        outlook.forecast()
    }

    /// The number of scaled variables whose hyperplanes pass through the part, and matter.
    fn crossed_scalings(&self) -> usize {
        let is_crossed = |v: usize| self.group.part.sign(v).is_none() && self.group.uses(v);
        let scaled = self.scaling.variables.iter();
        scaled.filter(|&&v| is_crossed(v)).count()
    }

    /// Makes the next level of the pending members that hold this variable.
    fn open_level(&mut self, variable: usize) {
        let holds = |member: &mut Member| member.polynomial.degree_in(variable) > 0;
        let members = self.pending.extract_if(.., holds).collect();
        self.levels.push(Level { variable, members });
        self.remaining.retain(|&v| v != variable);

        let polynomials = self.pending.iter().map(|member| member.polynomial.clone());
        self.places = polynomials.zip(0..).collect();
    }

    /// Opens the level of a variable, and projects it.
    fn eliminate(&mut self, variable: usize, run: &Run) -> Result<Vec<Projection>, Interrupted> {
        self.open_level(variable);
        let members = &self.levels[self.levels.len() - 1].members;
        let fixed: Vec<Polynomial> = members
            .iter()
            .map(|member| self.scaling.fix(&member.polynomial))
            .collect();

        let pairs = members.len().saturating_pow(2) / 2;
        run.budget
            .admit_table(pairs.saturating_mul(BYTES_PER_PAIR))?;

        let mut sources = Vec::new();
        for second in 0..members.len() {
            sources.push(Source::Lead(second));
            sources.push(Source::Discriminant(second));
            sources.extend((0..second).map(|first| Source::Resultant([first, second])));
        }

        let mut projections = run.map(Stage::Regions, &sources, |&source| {
            let polynomial = match source {
                Source::Lead(i) => fixed[i].coefficients_in(variable).pop().unwrap_or_default(),
                Source::Discriminant(i) => discriminant(&fixed[i], variable, &run.budget)?,
                Source::Resultant([i, j]) => {
                    resultant(&fixed[i], &fixed[j], variable, &run.budget)?
                }
            };
            debug_assert!(
                !polynomial.is_zero(),
                "members are irreducible and distinct"
            );

            Ok(Projection {
                polynomial,
                source: Some(source),
            })
        })?;

        // Over a line, an irreducible polynomial vanishes on no whole fibre.
        if self.remaining.len() + self.crossed_scalings() > 1 {
            for member in members {
                let guards = self.guards(&member.polynomial, variable, &run.budget)?;
                projections.extend(guards.iter().map(|guard| Projection {
                    polynomial: self.scaling.fix(guard),
                    source: None,
                }));
            }
        }
        Ok(projections)
    }

    /// Simple coefficients such that nothing which can vanish divides them all and the lead.
    fn guards(
        &self,
        polynomial: &Polynomial,
        variable: usize,
        budget: &Budget,
    ) -> Result<Vec<Polynomial>, Interrupted> {
        let part = &self.group.part;
        let mut coefficients = polynomial.coefficients_in(variable);
        if coefficients.iter().any(|c| part.avoids(c)) {
            return Ok(Vec::new());
        }

        let mut common = coefficients.pop().unwrap_or_default();
        coefficients.retain(|c| !c.is_zero());
        coefficients.sort_by(Polynomial::cmp_simplicity);

        let mut guards = Vec::new();
        for coefficient in coefficients {
            let smaller = common.gcd_within(&coefficient, budget)?;
            if smaller.degree() < common.degree() {
                guards.push(coefficient);
            }
            if part.avoids(&smaller) {
                break;
            }
            common = smaller;
        }
        Ok(guards)
    }

    /// Adds the factors of the newest level's projections to the pending members.
    fn absorb(&mut self, projections: &[Projection], run: &Run) -> Result<(), Interrupted> {
        let level = self.group.variables.len() - self.levels.len();
        let factored = run.map(Stage::Regions, projections, |projection| {
            factors(&projection.polynomial, &run.budget)
        })?;

        for (projection, factors) in projections.iter().zip(factored) {
            run.budget.check()?;
            for factor in factors {
                let polynomial = self.scaling.restore(&factor.polynomial);
                if self.group.part.avoids(&polynomial) {
                    continue;
                }

                let cause = projection.source.map(|source| Cause {
                    level,
                    source,
                    order: factor.multiplicity,
                });
                self.member(polynomial).causes.extend(cause);
            }
        }
        Ok(())
    }

    fn into_tower(mut self) -> Tower {
        self.levels.reverse();
        let order: Vec<usize> = self.levels.iter().map(|level| level.variable).collect();
        let mut places = vec![0; order.len()];
        for (place, &variable) in order.iter().enumerate() {
            places[variable] = place;
        }

        for member in self.levels.iter_mut().flat_map(|level| &mut level.members) {
            member.polynomial = member.polynomial.rename(|v| places[v]);
        }

        Tower {
            variables: order.iter().map(|&v| self.group.variables[v]).collect(),
            levels: self.levels.into_iter().map(|level| level.members).collect(),
            scaled: self.scaling.variables.len(),
            part: self.group.part.select(&order),
        }
    }
}

/// A polynomial whose factors join the lower levels. A further coefficient has no source.
struct Projection {
    polynomial: Polynomial,
    source: Option<Source>,
}

/// The irreducible factors. In one variable, the multiplicities part most of them cheaply.
fn factors(polynomial: &Polynomial, budget: &Budget) -> Result<Vec<Factor>, Interrupted> {
    let Some(&variable) = polynomial.variables().first() else {
        return Ok(Vec::new());
    };
    let Some(univariate) = polynomial.to_univariate() else {
        return polynomial.factor_within(budget);
    };

    let mut factors = Vec::new();
    for squarefree in univariate.squarefree_factors_within(budget)? {
        let product = squarefree.polynomial.to_polynomial(variable);
        for factor in product.factor_within(budget)? {
            factors.push(Factor {
                multiplicity: squarefree.multiplicity,
                ..factor
            });
        }
    }
    Ok(factors)
}
