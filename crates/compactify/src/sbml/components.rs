//! What an SBML model holds, by id, and which of it changes in time.

use std::collections::HashMap;

use blowup_poly::parse_rational;
use num_traits::Signed;

use super::xml::Element;
use crate::error::{ModelError, ModelErrorKind};
use crate::format::is_name;

/// The end of the address of MathML's symbol for the time.
pub(super) const TIME_SYMBOL: &str = "/time";

/// The position of a component in [`Components::all`].
pub(super) type Position = usize;

#[derive(Clone, Copy)]
pub(super) enum Rule<'a> {
    Assignment(Element<'a>),
    Rate(Element<'a>),
}

/// A species' part in one reaction.
pub(super) struct Participation<'a> {
    pub(super) reaction: Position,
    pub(super) reference: Element<'a>,
    pub(super) is_consumed: bool,
}

pub(super) struct Species<'a> {
    /// The compartment, if the id stands for a concentration in it and not for an amount.
    pub(super) dissolved_in: Option<Position>,
    pub(super) compartment: Position,
    pub(super) conversion_factor: Option<Position>,
    pub(super) is_constant: bool,
    /// Whether it is neither constant nor on the boundary. Then it is a state even with no reaction.
    pub(super) is_floating: bool,
    /// The reactions that change it.
    pub(super) reactions: Vec<Participation<'a>>,
}

pub(super) enum Kind<'a> {
    Function,
    Compartment,
    Parameter,
    Species(Species<'a>),
    Reaction,
    /// A reactant or product with an id. In level 3 that stands for its stoichiometry.
    Stoichiometry,
}

pub(super) struct Component<'a> {
    pub(super) id: &'a str,
    pub(super) element: Element<'a>,
    pub(super) kind: Kind<'a>,
    pub(super) rule: Option<Rule<'a>>,
    pub(super) initial_assignment: Option<Element<'a>>,
    pub(super) varies: bool,
}

impl<'a> Component<'a> {
    /// The assignment rule or the kinetic law that gives its value at all times.
    pub(super) fn law(&self) -> Option<Element<'a>> {
        match (&self.kind, self.rule) {
            (Kind::Reaction, _) => self.element.child("kineticLaw"),
            (_, Some(Rule::Assignment(rule))) => Some(rule),
            _ => None,
        }
    }

    pub(super) fn local_parameters(&self) -> Vec<Element<'a>> {
        let Some(law) = self.element.child("kineticLaw") else {
            return Vec::new();
        };
        [
            law.list("listOfParameters"),
            law.list("listOfLocalParameters"),
        ]
        .concat()
    }

    fn is_a_state(&self) -> bool {
        match (&self.kind, self.rule) {
            (_, Some(rule)) => matches!(rule, Rule::Rate(_)),
            (Kind::Species(species), None) => species.is_floating,
            _ => false,
        }
    }

    /// Whether it is a species that is not given a negative initial value, as a voltage may be.
    pub(super) fn is_a_quantity(&self) -> bool {
        let keys = ["initialAmount", "initialConcentration"].into_iter();
        let mut values = keys.filter_map(|key| parse_rational(self.element.attribute(key)?));
        matches!(self.kind, Kind::Species(_)) && !values.any(|value| value.is_negative())
    }

    /// The compartment whose size its value follows, though its amount may be constant.
    pub(super) fn diluted_by(&self) -> Option<Position> {
        match &self.kind {
            Kind::Species(species) if self.rule.is_none() && !species.is_constant => {
                species.dissolved_in
            }
            _ => None,
        }
    }
}

#[derive(Default)]
pub(super) struct Components<'a> {
    pub(super) title: Option<String>,
    pub(super) all: Vec<Component<'a>>,
    positions: HashMap<&'a str, Position>,
}

impl<'a> Components<'a> {
    pub(super) fn of(root: Element<'a>) -> Result<Self, ModelError> {
        let model = model_of(root)?;
        require_an_ode(model)?;

        let mut components = Self::default();
        let mut titles = ["name", "id"]
            .into_iter()
            .filter_map(|a| model.attribute(a));
        let title = titles.find(|title| !title.is_empty());
        components.title = title.map(|t| t.split_whitespace().collect::<Vec<_>>().join(" "));

        for function in model.list("listOfFunctionDefinitions") {
            components.add(function, Kind::Function)?;
        }
        for compartment in model.list("listOfCompartments") {
            components.add(compartment, Kind::Compartment)?;
        }
        for parameter in model.list("listOfParameters") {
            components.add(parameter, Kind::Parameter)?;
        }
        for species in model.list("listOfSpecies") {
            components.add_species(species, model)?;
        }
        for reaction in model.list("listOfReactions") {
            components.add_reaction(reaction, root.attribute("level") == Some("3"))?;
        }

        components.add_rules(model)?;
        components.find_what_varies();
        Ok(components)
    }

    pub(super) fn position(&self, id: &str) -> Option<Position> {
        self.positions.get(id).copied()
    }

    /// The component that an attribute names. It must have a value.
    fn named_by(&self, element: Element, attribute: &str) -> Result<Position, ModelError> {
        let id = element.required(attribute)?;
        let has_value =
            |&p: &Position| !matches!(self.all[p].kind, Kind::Function | Kind::Reaction);
        let position = self.position(id).filter(has_value);
        position.ok_or_else(|| {
            element.invalid(format!("`{id}` is no compartment, species or parameter"))
        })
    }

    fn add(&mut self, element: Element<'a>, kind: Kind<'a>) -> Result<Position, ModelError> {
        let id = id_of(element)?;
        if self.positions.insert(id, self.all.len()).is_some() {
            return Err(element.place().error(ModelErrorKind::Duplicate(id.into())));
        }

        self.all.push(Component {
            id,
            element,
            kind,
            rule: None,
            initial_assignment: None,
            varies: false,
        });
        Ok(self.all.len() - 1)
    }

    fn add_species(&mut self, element: Element<'a>, model: Element) -> Result<(), ModelError> {
        let compartment = self.named_by(element, "compartment")?;
        let dimensions = self.all[compartment].element.attribute("spatialDimensions");
        let is_a_point = dimensions.is_some_and(|count| count.parse() == Ok(0.0));
        let is_amount = element.flag("hasOnlySubstanceUnits")? || is_a_point;

        let mut owners = [element, model].into_iter();
        let owner = owners.find(|owner| owner.attribute("conversionFactor").is_some());
        let factor = owner.map(|owner| self.named_by(owner, "conversionFactor"));

        let is_constant = element.flag("constant")?;
        let species = Species {
            dissolved_in: (!is_amount).then_some(compartment),
            compartment,
            conversion_factor: factor.transpose()?,
            is_constant,
            is_floating: !is_constant && !element.flag("boundaryCondition")?,
            reactions: Vec::new(),
        };
        self.add(element, Kind::Species(species)).map(drop)
    }

    fn add_reaction(&mut self, element: Element<'a>, is_level_3: bool) -> Result<(), ModelError> {
        let reaction = self.add(element, Kind::Reaction)?;

        for (list, is_consumed) in [("listOfReactants", true), ("listOfProducts", false)] {
            for reference in element.list(list) {
                if is_level_3 && reference.attribute("id").is_some() {
                    self.add(reference, Kind::Stoichiometry)?;
                }

                let position = self.named_by(reference, "species")?;
                let component = &mut self.all[position];
                let Kind::Species(species) = &mut component.kind else {
                    return Err(reference.invalid(format!("`{}` is no species", component.id)));
                };
                if species.is_floating {
                    species.reactions.push(Participation {
                        reaction,
                        reference,
                        is_consumed,
                    });
                }
            }
        }
        Ok(())
    }

    /// A rule or an assignment with no formula has no effect.
    fn add_rules(&mut self, model: Element<'a>) -> Result<(), ModelError> {
        let has_formula = |element: &Element| formula_of(*element).is_some();

        for element in model.list("listOfRules").into_iter().filter(has_formula) {
            let rule = match element.name() {
                "assignmentRule" => Rule::Assignment(element),
                "rateRule" => Rule::Rate(element),
                _ => return Err(element.invalid("this is no rule of SBML levels 2 and 3")),
            };

            let position = self.named_by(element, "variable")?;
            let component = &mut self.all[position];
            let reacts = matches!(&component.kind, Kind::Species(s) if !s.reactions.is_empty());
            if component.rule.replace(rule).is_some() || reacts {
                let id = component.id;
                return Err(element.invalid(format!("`{id}` has another rule, or a reaction")));
            }
        }

        let assignments = model.list("listOfInitialAssignments");
        for element in assignments.into_iter().filter(has_formula) {
            let position = self.named_by(element, "symbol")?;
            let component = &mut self.all[position];
            if component.initial_assignment.replace(element).is_some() {
                let id = component.id;
                return Err(element.invalid(format!("`{id}` has two initial assignments")));
            }
        }
        Ok(())
    }

    /// Marks the states, and all that follows them or the time. It may mark too much, since it
    /// takes a local parameter for the global one of that id.
    fn find_what_varies(&mut self) {
        let mut followers = vec![Vec::new(); self.all.len()];
        let mut pending = Vec::new();

        for (position, component) in self.all.iter().enumerate() {
            if component.is_a_state() {
                pending.push(position);
            }
            if let Some(compartment) = component.diluted_by() {
                followers[compartment].push(position);
            }

            let mut parts = Vec::from_iter(component.law().and_then(formula_of));
            while let Some(part) = parts.pop() {
                let address = part.attribute("definitionURL").unwrap_or_default();
                if address.ends_with(TIME_SYMBOL) {
                    pending.push(position);
                } else if part.name() == "ci"
                    && let Some(leader) = self.position(&part.texts().concat())
                {
                    followers[leader].push(position);
                }
                parts.extend(part.children());
            }
        }

        while let Some(position) = pending.pop() {
            self.all[position].varies = true;
            pending.append(&mut followers[position]);
        }
    }
}

/// What stands in an element's `<math>`.
pub(super) fn formula_of(element: Element) -> Option<Element> {
    element.child("math")?.children().next()
}

pub(super) fn id_of<'a>(element: Element<'a>) -> Result<&'a str, ModelError> {
    let id = element.required("id")?;
    if !id.is_ascii() || !is_name(id) {
        return Err(element.invalid("an id is a letter or `_`, then letters, digits and `_`"));
    }
    Ok(id)
}

fn model_of(root: Element) -> Result<Element, ModelError> {
    if root.name() != "sbml" {
        return Err(root.invalid("the file is XML, but not SBML"));
    }
    let level = root.required("level")?;
    if !["2", "3"].contains(&level) {
        return Err(root.invalid(format!(
            "this is SBML level {level}; levels 2 and 3 are read"
        )));
    }

    if let Some(address) = root.required_package() {
        let package = address.rsplit('/').nth(1).unwrap_or(address);
        let wording = format!("the model requires the SBML package `{package}`, which is not read");
        return Err(root
            .unsupported("an SBML package is required")
            .worded(wording));
    }
    root.child("model")
        .ok_or_else(|| root.invalid("the file has no model"))
}

fn require_an_ode(model: Element) -> Result<(), ModelError> {
    if let Some(event) = model.list("listOfEvents").first() {
        return Err(event.unsupported("the model has events, which reset its state"));
    }
    for rule in model.list("listOfRules") {
        if rule.name() == "algebraicRule" {
            return Err(rule.unsupported("this is an algebraic rule"));
        }
    }
    for reaction in model.list("listOfReactions") {
        if reaction.flag("fast")? {
            return Err(reaction.unsupported("this is a fast reaction, held at its equilibrium"));
        }
    }
    Ok(())
}
