//! MathML to expressions. What has no meaning here becomes a name that is an error if it is used.

use std::collections::HashMap;

use blowup_poly::expression::{CONDITIONAL, Expression, MAX_NESTING};
use blowup_poly::{ParseErrorKind, Rational, parse_rational};
use num_traits::Zero;

use super::components::{Kind, Position, TIME_SYMBOL, formula_of};
use super::drafts::Content;
use super::equations::{Moment, Translator};
use super::spellings::TIME;
use super::trees::{self, call, depth, name, number, quotient, whole};
use super::xml::Element;
use crate::error::{ModelError, ModelErrorKind, limit};

/// The most nodes of all formulas. A number counts as one more for each 64 bits.
const MAX_NODES: usize = 2_000_000;
/// The value that SBML level 3 gives Avogadro's constant.
const AVOGADRO: &str = "6.02214179e23";

pub(super) type Tree = Result<Expression, ModelError>;

/// What the ids in a formula mean.
#[derive(Clone, Copy)]
pub(super) enum Scope<'s> {
    /// Components at some moment, and the local parameters of the one whose formula it is.
    Model(Moment, Position),
    /// The arguments of a function, each with its name.
    Function(&'s HashMap<String, String>),
}

/// Passes the `<semantics>` around a formula.
fn bare(mut element: Element) -> Element {
    while element.name() == "semantics"
        && let Some(inner) = element.children().next()
    {
        element = inner;
    }
    element
}

pub(super) fn too_deep(element: Element) -> ModelError {
    element
        .place()
        .error(limit("levels of nesting", MAX_NESTING))
}

impl Translator<'_> {
    /// The formula in an element's `<math>`.
    pub(super) fn math(&mut self, owner: Element, scope: Scope) -> Tree {
        let formula = formula_of(owner).ok_or_else(|| owner.invalid("this has no formula"))?;
        self.tree(formula, scope)
    }

    /// A function definition. One with no argument is a named formula.
    pub(super) fn function(&mut self, definition: Element) -> Result<Content, ModelError> {
        let lambda = formula_of(definition).map(bare);
        let parts = Vec::from_iter(lambda.iter().flat_map(|lambda| lambda.children()));
        let Some((body, variables)) = parts.split_last() else {
            return Ok(Content::Refused(
                definition.invalid("this function has no formula"),
            ));
        };
        if variables.len() > MAX_NESTING {
            let kind = limit("arguments of a function", MAX_NESTING);
            return Err(definition.place().error(kind));
        }

        // The format takes arguments that differ only in letter case for doubtful.
        let mut arguments: Vec<String> = Vec::new();
        let mut names = HashMap::new();
        for variable in variables {
            let id = variable.child("ci").map(|ci| ci.texts().concat());
            let id = id.filter(|id| id.is_ascii() && crate::format::is_name(id));
            let id = id.ok_or_else(|| variable.invalid("this is no argument of a function"))?;

            let mut argument = id.clone();
            while arguments.iter().any(|a| a.eq_ignore_ascii_case(&argument)) {
                argument.push('_');
            }
            names.insert(id, argument.clone());
            arguments.push(argument);
        }

        let body = self.tree(*body, Scope::Function(&names))?;
        if arguments.is_empty() {
            return Ok(Content::Named(body));
        }
        Ok(Content::Function { arguments, body })
    }

    pub(super) fn spend(&mut self, nodes: usize, element: Element) -> Result<(), ModelError> {
        self.nodes += nodes;
        if self.nodes > MAX_NODES {
            return Err(element.place().error(limit("nodes of formulas", MAX_NODES)));
        }
        Ok(())
    }

    pub(super) fn tree(&mut self, element: Element, scope: Scope) -> Tree {
        let element = bare(element);
        self.spend(1, element)?;

        let tree = match element.name() {
            "apply" => self.application(element, scope)?,
            "piecewise" => self.piecewise(element, scope)?,
            "ci" => self.identifier(element, scope)?,
            "cn" => self.literal(element)?,
            "csymbol" => self.symbol(element, scope)?,
            "true" => whole(1),
            "false" => whole(0),
            "pi" => name("π"),
            "exponentiale" => self.built_in("exp", [whole(1)]),
            "infinity" | "notanumber" => self.not_finite(element),
            _ => self.unknown(element),
        };

        if depth(&tree) > MAX_NESTING {
            return Err(too_deep(element));
        }
        Ok(tree)
    }

    pub(super) fn unknown(&mut self, element: Element) -> Expression {
        let address = element.attribute("definitionURL");
        let what = address.and_then(|address| address.rsplit('/').next());
        let wording = format!(
            "`{}` is not read in a formula",
            what.unwrap_or(element.name())
        );
        self.refusal(element, element.invalid(wording))
    }

    fn not_finite(&mut self, element: Element) -> Expression {
        let kind = ModelErrorKind::Constant("this is not a finite number");
        self.refusal(element, element.place().error(kind))
    }

    fn identifier(&mut self, element: Element, scope: Scope) -> Tree {
        let id = element.texts().concat();
        let wording = match scope {
            Scope::Function(arguments) => match arguments.get(&id) {
                Some(argument) => return Ok(name(argument)),
                None => format!("`{id}` is no argument of the function that uses it"),
            },
            Scope::Model(moment, owner) => {
                if let Some(local) = self.spellings.local(owner, &id) {
                    return Ok(name(local));
                }
                match self.components.position(&id) {
                    Some(position) => return Ok(self.value(position, moment)),
                    None => format!("the model defines no `{id}`"),
                }
            }
        };
        Ok(self.refusal(element, element.invalid(wording)))
    }

    fn symbol(&mut self, element: Element, scope: Scope) -> Tree {
        let address = element.required("definitionURL")?;
        if address.ends_with("/avogadro") {
            return self.decimal(AVOGADRO, element);
        }
        if !address.ends_with(TIME_SYMBOL) {
            return Ok(self.unknown(element));
        }

        Ok(match scope {
            Scope::Model(Moment::Start, _) => whole(0),
            Scope::Model(Moment::Now, _) => {
                self.built_in.insert(TIME);
                name(TIME)
            }
            Scope::Function(_) => {
                let error =
                    element.invalid("the time must be an argument of a function that uses it");
                self.refusal(element, error)
            }
        })
    }

    fn literal(&mut self, element: Element) -> Tree {
        if element.attribute("base").is_some_and(|base| base != "10") {
            return Err(element.invalid("a number must be in base 10"));
        }

        match (element.attribute("type"), element.texts().as_slice()) {
            (Some("e-notation"), [mantissa, exponent]) => {
                let scale = self.rational(&format!("1e{exponent}"), element)?;
                Ok(number(self.rational(mantissa, element)? * scale))
            }
            (Some("rational"), [numerator, denominator]) => Ok(quotient(
                self.decimal(numerator, element)?,
                self.decimal(denominator, element)?,
            )),
            (Some("real" | "integer" | "double") | None, [text]) => self.decimal(text, element),
            _ => Err(element.invalid("this is no real number")),
        }
    }

    /// A number as XML writes one. Its decimals are exact.
    pub(super) fn decimal(&mut self, text: &str, element: Element) -> Tree {
        let word = text.trim_start_matches(['+', '-']);
        if word.eq_ignore_ascii_case("inf") || word.eq_ignore_ascii_case("nan") {
            return Ok(self.not_finite(element));
        }
        self.rational(text, element).map(number)
    }

    fn rational(&mut self, text: &str, element: Element) -> Result<Rational, ModelError> {
        let Some(value) = parse_rational(text).filter(|_| !text.contains('/')) else {
            let what = "a decimal number with at most 10000 digits";
            return Err(element.place().error(ParseErrorKind::Expected(what)));
        };

        if !value.is_zero() {
            let bits = value.numer().bits() + value.denom().bits();
            self.spend(bits as usize / 64, element)?;
        }
        Ok(value)
    }

    fn piecewise(&mut self, element: Element, scope: Scope) -> Tree {
        let pieces = Vec::from_iter(element.children().filter(|part| part.name() == "piece"));
        if pieces.len() > MAX_NESTING {
            return Err(too_deep(element));
        }

        let otherwise = element.child("otherwise");
        let mut tree = match otherwise.and_then(|part| part.children().next()) {
            Some(value) => self.tree(value, scope)?,
            None => {
                let why = "this has no `otherwise`, and so no value where its conditions fail";
                self.refusal(element, element.invalid(why))
            }
        };

        for piece in pieces.into_iter().rev() {
            let [value, condition] = Vec::from_iter(piece.children())[..] else {
                return Err(piece.invalid("a piece has a value and a condition"));
            };
            let branches = vec![self.tree(condition, scope)?, self.tree(value, scope)?, tree];
            tree = call(CONDITIONAL, branches);
        }
        Ok(tree)
    }

    fn application(&mut self, element: Element, scope: Scope) -> Tree {
        let mut parts = element.children();
        let operator = parts.next().map(bare);
        let operator = operator.ok_or_else(|| element.invalid("this applies nothing"))?;

        let address = operator.attribute("definitionURL").unwrap_or_default();
        if address.ends_with("/delay") {
            return Ok(self.refusal(operator, operator.unsupported("this is a delay")));
        }

        let mut operands = Vec::new();
        let mut qualifier = None;
        for part in parts {
            match (part.name(), part.children().next()) {
                ("degree" | "logbase", Some(value)) => qualifier = Some(self.tree(value, scope)?),
                _ => operands.push(self.tree(part, scope)?),
            }
        }

        match operator.name() {
            "ci" => Ok(self.call_of(operator, operands)),
            _ => self.operation(operator, operands, qualifier),
        }
    }

    fn call_of(&mut self, callee: Element, arguments: Vec<Expression>) -> Expression {
        let id = callee.texts().concat();
        let is_function = |&p: &Position| matches!(self.components.all[p].kind, Kind::Function);
        let Some(position) = self.components.position(&id).filter(is_function) else {
            let error = callee.invalid(format!("the model defines no function `{id}`"));
            return self.refusal(callee, error);
        };

        let function = self.spellings.global(position);
        if arguments.is_empty() {
            return name(function);
        }
        trees::call(function, arguments)
    }
}
