//! Writes a model as an `.ode` file, with its names and with its overrides applied.

use std::collections::HashMap;

use blowup_poly::expression::{Expression, Node};

use super::infix::{number, write_formula};
use super::{Read, read};
use crate::declarations::{Body, Edition, Formula, Meaning, Origin};
use crate::error::{ModelError, ModelErrorKind};
use crate::model::Model;
use crate::names::Role;
use crate::symbol::Symbol;

/// A list is broken into lines of about this length.
const LINE_LENGTH: usize = 100;

impl Model {
    /// The model as the text of an `.ode` file, whatever it was read from. Parameters, functions and
    /// named formulas keep their names. Lines that have no effect, such as `init`, are left out.
    ///
    /// ```
    /// use blowup_compactify::{Model, Overrides};
    ///
    /// let model = Model::parse_with("par k=1 \n x'' = -k*x'", &Overrides::default().set("k=2"))?;
    /// assert_eq!(model.to_ode()?, "par k = 2\nx' = x_t\nx_t' = -k*x_t\n");
    /// # Ok::<(), blowup_compactify::ModelError>(())
    /// ```
    ///
    /// # Errors
    /// If the text would pass a limit of the format, or would not read as this model.
    pub fn to_ode(&self) -> Result<String, ModelError> {
        let read = read(Edition::Current, self.source(), self.overrides())?;
        let writer = Writer { model: self, read };

        let title = self.title().map(|title| format!("# {title}"));
        let mut lines = Vec::from_iter(title);
        lines.extend(writer.definitions());
        lines.extend(writer.statements());
        let text = lines.join("\n") + "\n";

        if !self.means_the_same_as(&text.parse()?) {
            let why = "written as an `.ode` file, it would read as another model";
            return Err(ModelError::new(ModelErrorKind::Inconsistent(why), None));
        }
        Ok(text)
    }

    /// A constant's name is its text, which may be spaced in another way.
    fn means_the_same_as(&self, other: &Self) -> bool {
        let values = |model: &Self| Vec::from_iter(model.symbols.iter().map(Symbol::enclosure));
        self.states == other.states
            && self.axes == other.axes
            && self.rates == other.rates
            && self.outside == other.outside
            && values(self) == values(other)
    }
}

struct Writer<'a> {
    model: &'a Model,
    read: Read,
}

impl Writer<'_> {
    /// The model's own spelling of a word.
    fn spelling<'w>(&'w self, word: &'w str) -> &'w str {
        let name = self.model.names().find(word);
        name.map_or(word, |name| name.spelling())
    }

    /// They keep their order, on which `shift` depends. Names that had none come last.
    fn definitions(&self) -> Vec<String> {
        let mut values = HashMap::new();
        for assignment in &self.read.changes.values {
            values.insert(self.spelling(&assignment.name.text), &assignment.value);
        }

        let definitions = &self.read.declarations.definitions;
        let mut lines = Vec::new();
        for (position, entry) in self.model.names().iter().enumerate() {
            let name = entry.spelling();
            let meaning = definitions.get(position).map(|d| &d.meaning);

            lines.push(match (values.get(name), meaning, entry.role()) {
                (Some(value), ..) => self.parameter(name, value),
                (_, Some(Meaning::Value(Origin::Parameter, value)), _) => {
                    self.parameter(name, value)
                }
                (.., Role::Unvalued | Role::Swept(_)) => format!("par {name}"),
                (_, Some(Meaning::State(rate)), _) => format!("{name}' = {}", self.formula(rate)),
                (_, Some(Meaning::Value(origin, value)), _) => {
                    let mark = if *origin == Origin::Derived { "!" } else { "" };
                    format!("{mark}{name} = {}", self.formula(value))
                }
                (_, Some(Meaning::Function { arguments, body }), _) => {
                    format!("{name}({}) = {}", arguments.join(", "), self.formula(body))
                }
                _ => continue,
            });
        }
        lines
    }

    /// A `par` line cannot hold the `=` of a comparison.
    fn parameter(&self, name: &str, value: &Formula) -> String {
        let value = self.formula(value);
        let keyword = if value.contains('=') { "!" } else { "par " };
        format!("{keyword}{name} = {value}")
    }

    fn statements(&self) -> Vec<String> {
        let declarations = &self.read.declarations;

        let axes = self.model.axes().iter().map(|axis| {
            let [low, high] = [&axis.window().start, &axis.window().end].map(number);
            format!("{} = {low}..{high}", axis.name())
        });
        let weights = declarations.weights.iter();
        let weights = weights.map(|w| format!("{} = {}", self.spelling(&w.state.text), w.weight));

        let mut lines = list("sweep", axes);
        lines.extend(list("weights", weights));
        for constraint in &declarations.constraints {
            let [left, right] = [&constraint.left, &constraint.right].map(|side| self.side(side));
            lines.push(format!("constraint {left} = {right}"));
        }
        lines.extend(list("domain", self.conditions()));
        lines
    }

    fn conditions(&self) -> Vec<String> {
        let domain = self.read.changes.domain.as_ref();
        let domain = domain.unwrap_or(&self.read.declarations.domain);

        let mut conditions = Vec::new();
        for sign in &domain.signs {
            conditions.push(format!(
                "{} {}",
                self.spelling(&sign.state.text),
                sign.condition
            ));
        }
        for inequality in &domain.inequalities {
            let [lesser, greater] = [&inequality.lesser, &inequality.greater].map(|s| self.side(s));
            let relation = if inequality.is_strict { "<" } else { "<=" };
            conditions.push(format!("{lesser} {relation} {greater}"));
        }
        conditions
    }

    /// One side of a relation. A comparison in it goes in brackets.
    fn side(&self, formula: &Formula) -> String {
        let text = self.formula(formula);
        if text.contains(super::formula::LOGIC) {
            return format!("({text})");
        }
        text
    }

    fn formula(&self, formula: &Formula) -> String {
        match &formula.body {
            Body::Tree(tree) => {
                let mut tree = tree.clone();
                self.respell(&mut tree);

                let mut text = String::new();
                write_formula(&mut tree, &mut text);
                text
            }
            Body::Polynomial {
                polynomial,
                variables,
            } => variables.display(polynomial).to_string(),
        }
    }

    /// Replaces each further spelling, such as `x'`, by the name that it means.
    fn respell(&self, tree: &mut Expression) {
        match &mut tree.node {
            Node::Number(_) => {}
            Node::Name(name) => {
                if name.ends_with('\'') || self.read.declarations.spellings.contains_key(name) {
                    *name = self.spelling(name).to_owned();
                }
            }
            Node::Negation(inner) | Node::Reciprocal(inner) => self.respell(inner),
            Node::Power { base, exponent } => {
                self.respell(base);
                self.respell(exponent);
            }
            Node::Sum(parts)
            | Node::Product(parts)
            | Node::Call {
                arguments: parts, ..
            } => parts.iter_mut().for_each(|part| self.respell(part)),
        }
    }
}

fn list(keyword: &str, items: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        match lines.last_mut() {
            Some(line) if line.len() + item.len() < LINE_LENGTH => *line += &format!(", {item}"),
            _ => lines.push(format!("{keyword} {item}")),
        }
    }
    lines
}
