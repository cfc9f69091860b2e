//! The differential equations that components stand for.
//!
//! A species is a state in the units that its id has in formulas. But in a compartment that changes
//! its size the state is the amount, since that is what reactions change.

use std::collections::{BTreeSet, HashMap};

use blowup_poly::expression::Expression;

use super::components::{Components, Kind, Participation, Position, Rule, Species, formula_of};
use super::drafts::{Content, Draft, Translation};
use super::mathml::{Scope, Tree};
use super::spellings::Spellings;
use super::trees::{name, negative, product, quotient, sum, whole};
use super::xml::Element;
use crate::error::ModelError;
use crate::warning::{Warning, WarningKind};

/// When a formula is evaluated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Moment {
    Now,
    /// At time zero, as an initial assignment is.
    Start,
}

pub(super) struct Translator<'a> {
    pub(super) components: &'a Components<'a>,
    pub(super) spellings: Spellings<'a>,
    /// The built-in functions that the formulas use, and the time if they use it.
    pub(super) built_in: BTreeSet<&'static str>,
    /// The size of the formulas so far.
    pub(super) nodes: usize,
    drafts: Vec<Draft>,
    /// The name of the initial value of each varying component that a formula needs it of.
    starts: HashMap<Position, String>,
    /// Those of them that have no definition yet.
    pending_starts: Vec<Position>,
}

impl<'a> Translator<'a> {
    /// No name is spelled like one of the `reserved` words.
    pub(super) fn translate(
        components: &'a Components<'a>,
        reserved: &BTreeSet<&str>,
    ) -> Result<Translation, ModelError> {
        let mut translator = Self {
            components,
            spellings: Spellings::of(components, reserved)?,
            built_in: BTreeSet::new(),
            nodes: 0,
            drafts: Vec::new(),
            starts: HashMap::new(),
            pending_starts: Vec::new(),
        };

        for position in 0..components.all.len() {
            translator.define_locals(position)?;
            translator.define(position)?;
        }
        while let Some(position) = translator.pending_starts.pop() {
            let content = translator.initial_value(position)?;
            let start = translator.starts[&position].clone();
            translator.add(start, components.all[position].element, content);
        }

        Ok(Translation {
            title: components.title.clone(),
            drafts: translator.drafts,
            built_in: translator.built_in,
            spellings: translator.spellings.others,
            warnings: translator.spellings.warnings,
        })
    }

    fn add(&mut self, name: String, element: Element, content: Content) {
        let line = element.line();
        self.drafts.push(Draft {
            name,
            line,
            content,
        });
    }

    /// A name that gives this error if an equation needs it.
    pub(super) fn refusal(&mut self, element: Element, error: ModelError) -> Expression {
        let unread = self.spellings.fresh("unread");
        let tree = name(&unread);
        self.add(unread, element, Content::Refused(error));
        tree
    }

    /// The name of a component's value.
    pub(super) fn value(&mut self, position: Position, moment: Moment) -> Expression {
        let own = self.spellings.global(position);
        if moment == Moment::Now || !self.components.all[position].varies {
            return name(own);
        }

        let stem = format!("{own}_0");
        let start = self.starts.entry(position).or_insert_with(|| {
            self.pending_starts.push(position);
            self.spellings.fresh(&stem)
        });
        name(start)
    }

    fn define_locals(&mut self, reaction: Position) -> Result<(), ModelError> {
        for local in self.components.all[reaction].local_parameters() {
            let content = self.given(local, "value")?.into();
            let spelling = self.spellings.local(reaction, local.required("id")?);
            self.add(spelling.expect("it was named").to_owned(), local, content);
        }
        Ok(())
    }

    fn define(&mut self, position: Position) -> Result<(), ModelError> {
        let component = &self.components.all[position];
        let now = Scope::Model(Moment::Now, position);
        let mut element = component.element;

        let content = match (&component.kind, component.rule, component.law()) {
            (Kind::Function, ..) => self.function(element)?,
            (_, Some(Rule::Rate(rule)), _) => {
                element = rule;
                Content::State {
                    rate: self.math(rule, now)?,
                    is_never_negative: component.is_a_quantity(),
                }
            }
            (_, _, Some(law)) if formula_of(law).is_some() => {
                element = law;
                Content::Named(self.math(law, now)?)
            }
            (Kind::Species(species), ..) if component.varies => self.species(position, species)?,
            _ => self.initial_value(position)?,
        };

        let spelling = self.spellings.global(position).to_owned();
        self.add(spelling, element, content);
        Ok(())
    }

    /// A species that has no rule, and is a state or follows its compartment.
    fn species(&mut self, position: Position, species: &Species) -> Result<Content, ModelError> {
        let component = &self.components.all[position];
        let state = |rate| Content::State {
            rate,
            is_never_negative: component.is_a_quantity(),
        };
        let production = self.production(species)?;
        let Some(compartment) = species.dissolved_in else {
            return Ok(state(production));
        };

        let size = self.value(compartment, Moment::Now);
        if !self.components.all[compartment].varies {
            return Ok(state(quotient(production, size)));
        }

        let content = if species.is_floating {
            state(production)
        } else {
            let factors = [position, compartment].map(|p| self.value(p, Moment::Start));
            Content::Named(product(factors))
        };
        let amount = self.spellings.fresh(&format!("{}_amount", component.id));
        let concentration = quotient(name(&amount), size);
        self.add(amount, component.element, content);
        Ok(Content::Named(concentration))
    }

    /// The amount of a species that its reactions make in unit time.
    fn production(&mut self, species: &Species) -> Tree {
        let mut terms = Vec::new();
        for part in &species.reactions {
            let count = self.stoichiometry(part)?.filter(|count| *count != whole(1));
            let rate = self.value(part.reaction, Moment::Now);

            let term = product(count.into_iter().chain([rate]));
            terms.push(if part.is_consumed {
                negative(term)
            } else {
                term
            });
        }

        let factor = species.conversion_factor;
        let factor = factor.map(|position| self.value(position, Moment::Now));
        Ok(product(factor.into_iter().chain([sum(terms)])))
    }

    fn stoichiometry(&mut self, part: &Participation) -> Result<Option<Expression>, ModelError> {
        let reference = part.reference;
        let position = reference.attribute("id");
        let position = position.and_then(|id| self.components.position(id));
        if let Some(own) = position
            && matches!(self.components.all[own].kind, Kind::Stoichiometry)
        {
            return Ok(Some(self.value(own, Moment::Now)));
        }

        if let Some(formula) = reference.child("stoichiometryMath") {
            // The reaction's local parameters are not in scope, and a species has none.
            let species = self.components.position(reference.required("species")?);
            let scope = Scope::Model(Moment::Now, species.expect("it was looked up"));
            return self.math(formula, scope).map(Some);
        }
        let given = reference.attribute("stoichiometry");
        given.map(|text| self.decimal(text, reference)).transpose()
    }

    /// A component's value at time zero.
    fn initial_value(&mut self, position: Position) -> Result<Content, ModelError> {
        let component = &self.components.all[position];
        let element = component.element;

        let law = component.law().filter(|&law| formula_of(law).is_some());
        if let Some(formula) = law.or(component.initial_assignment) {
            let scope = Scope::Model(Moment::Start, position);
            return self.math(formula, scope).map(Content::Named);
        }

        Ok(match &component.kind {
            Kind::Species(species) => self.initial_quantity(element, species)?,
            Kind::Compartment => self.initial_size(element)?,
            Kind::Stoichiometry => self.given(element, "stoichiometry")?.into(),
            Kind::Parameter => self.given(element, "value")?.into(),
            Kind::Reaction | Kind::Function => {
                let wording = format!("the reaction `{}` has no kinetic law", component.id);
                Content::Refused(element.invalid(wording))
            }
        })
    }

    fn initial_quantity(
        &mut self,
        element: Element,
        species: &Species,
    ) -> Result<Content, ModelError> {
        let amount = self.given(element, "initialAmount")?;
        let concentration = self.given(element, "initialConcentration")?;
        let mut size = || self.value(species.compartment, Moment::Start);

        Ok(match (species.dissolved_in, amount, concentration) {
            (Some(_), Some(amount), None) => Content::Named(quotient(amount, size())),
            (None, None, Some(concentration)) => Content::Named(product([concentration, size()])),
            (Some(_), _, concentration) => concentration.into(),
            (None, amount, _) => amount.into(),
        })
    }

    fn initial_size(&mut self, compartment: Element) -> Result<Content, ModelError> {
        if let Some(size) = self.given(compartment, "size")? {
            return Ok(Content::Parameter(size));
        }

        if compartment.attribute("spatialDimensions") != Some("0") {
            let message = "this compartment has no size, and is given the size 1";
            let warning = Warning::new(WarningKind::Role, message, &compartment.place());
            self.spellings.warnings.push(warning);
        }
        Ok(Content::Parameter(whole(1)))
    }

    /// The number in an attribute. `NaN` is how some programs write that there is none.
    fn given(&mut self, element: Element, key: &str) -> Result<Option<Expression>, ModelError> {
        let text = element.attribute(key);
        let text = text.filter(|text| !text.eq_ignore_ascii_case("nan"));
        text.map(|text| self.decimal(text, element)).transpose()
    }
}
