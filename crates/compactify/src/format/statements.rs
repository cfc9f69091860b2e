//! What each line of a model file declares.

use std::collections::HashMap;

use blowup_poly::expression::{Expression, leading_name};
use blowup_poly::{ParseErrorKind, parse_rational};

use super::lines::Piece;
use super::{MAX_PARAMETERS, MAX_STATES, limit};
use crate::ModelErrorKind::{self, Unsupported};
use crate::{Axis, ModelError, SignCondition};

/// A parsed expression with the line that it came from.
#[derive(Clone, Debug)]
pub(super) struct Formula {
    pub(super) piece: Piece,
    pub(super) expression: Expression,
}

impl Formula {
    pub(super) fn parse(piece: &Piece) -> Result<Self, ModelError> {
        match Expression::parse_span(&piece.line, piece.span.clone()) {
            Ok(expression) => Ok(Self {
                piece: piece.clone(),
                expression,
            }),
            Err(_) if is_conditional(piece) => Err(piece.error(ParseErrorKind::NotPolynomial)),
            Err(error) => Err(piece.at(error.span).error(error.kind)),
        }
    }
}

fn is_conditional(piece: &Piece) -> bool {
    piece.text().contains(['<', '>', '&', '|'])
        || piece
            .text()
            .replace(' ', "")
            .to_lowercase()
            .contains(")then(")
}

/// What a name stands for.
#[derive(Clone, Debug)]
pub(super) enum Meaning {
    State(usize),
    Swept(usize),
    /// A parameter or a named expression.
    Value(Formula),
    Function(Vec<String>, Formula),
    /// A parameter with no value.
    Unvalued,
    /// Something that is an error only if an equation uses it.
    Refused(ModelError),
}

#[derive(Debug, Default)]
pub(super) struct Declarations {
    pub(super) meanings: HashMap<String, Meaning>,
    /// The names with each lower-case spelling.
    spellings: HashMap<String, Vec<String>>,
    pub(super) equations: Vec<(String, Formula)>,
    pub(super) axes: Vec<(Piece, Axis)>,
    pub(super) domain: Vec<(Piece, SignCondition)>,
    pub(super) constraints: Vec<(Piece, [Formula; 2])>,
    pub(super) weights: Vec<(Piece, i64)>,
    /// The names that have an initial condition.
    pub(super) initialised: Vec<Piece>,
}

fn name(piece: &Piece) -> Result<String, ModelError> {
    let name = Some(piece.text()).filter(|text| !text.is_empty() && leading_name(text) == *text);
    name.map(str::to_owned)
        .ok_or_else(|| match parse_rational(piece.text()) {
            Some(_) => piece.error(ParseErrorKind::Ambiguous(
                "a comma separates items here; write decimals with a point",
            )),
            None => piece.expected("a name"),
        })
}

/// The items of `a=1, b = 2 c=3, d`: each name, with its value if it has one.
pub(super) fn assignments(list: &Piece) -> Result<Vec<(Piece, Option<Piece>)>, ModelError> {
    let mut found = Vec::new();
    for item in list.items() {
        let Some((mut target, mut rest)) = item.split_once("=") else {
            let mut rest = item;
            while !rest.text().is_empty() {
                let end = rest
                    .text()
                    .find(char::is_whitespace)
                    .unwrap_or(rest.span.len());
                found.push((rest.slice(0, end), None));
                rest = rest.after(end);
            }
            continue;
        };
        while let Some((before, after)) = rest.split_once("=") {
            let gap = before
                .text()
                .rfind(char::is_whitespace)
                .ok_or_else(|| before.expected("a comma before the next name"))?;
            found.push((target, Some(before.slice(0, gap))));
            (target, rest) = (before.after(gap), after);
        }
        found.push((target, Some(rest)));
    }
    found.iter().try_for_each(|item| name(&item.0).map(drop))?;
    Ok(found)
}

impl Declarations {
    /// The declared name that `text` means: itself, or the only one that differs in letter case.
    pub(super) fn resolve(&self, text: &str, piece: &Piece) -> Result<Option<String>, ModelError> {
        match self.spellings.get(&text.to_lowercase()).map(Vec::as_slice) {
            _ if self.meanings.contains_key(text) => Ok(Some(text.to_owned())),
            None => Ok(None),
            Some([only]) => Ok(Some(only.clone())),
            Some(_) => Err(piece.error(ModelErrorKind::AmbiguousName(text.to_owned()))),
        }
    }

    pub(super) fn redefine(&mut self, name: &str, meaning: Meaning) {
        if self.meanings.insert(name.to_owned(), meaning).is_none() {
            self.spellings
                .entry(name.to_lowercase())
                .or_default()
                .push(name.to_owned());
        }
    }

    fn define(&mut self, piece: &Piece, meaning: Meaning) -> Result<(), ModelError> {
        let name = name(piece)?;
        if self.meanings.contains_key(&name) {
            return Err(piece.error(ModelErrorKind::Duplicate(name)));
        }
        self.redefine(&name, meaning);
        Ok(())
    }

    pub(super) fn read(&mut self, line: &Piece) -> Result<(), ModelError> {
        let word = leading_name(line.text());
        let rest = line.after(word.len());
        let spaced = line.text()[word.len()..].starts_with(char::is_whitespace);
        if line.text().starts_with('@') {
            options(&line.after(1))
        } else if spaced && !rest.text().starts_with(['=', '\'', '(', '/']) {
            self.statement(&line.slice(0, word.len()), &rest)
        } else {
            let (left, right) = line
                .split_once("=")
                .ok_or_else(|| line.expected("an equation, such as x' = x^2"))?;
            self.definition(
                &left.after(usize::from(left.text().starts_with('!'))),
                &right,
            )
        }
    }

    fn statement(&mut self, keyword: &Piece, rest: &Piece) -> Result<(), ModelError> {
        let word = keyword.text().to_lowercase();
        let is = |full: &str| full.starts_with(&word);
        let mut refuse_on_use = |why| {
            let first = rest.slice(0, leading_name(rest.text()).len());
            self.define(&first, Meaning::Refused(keyword.error(Unsupported(why))))
        };
        match word.as_str() {
            "sweep" => self.sweep(rest),
            "domain" => self.domain(rest),
            "constraint" => rest.items().into_iter().try_for_each(|item| {
                let (left, right) = item
                    .split_once("=")
                    .ok_or_else(|| item.expected("an equation"))?;
                self.constraints
                    .push((item, [Formula::parse(&left)?, Formula::parse(&right)?]));
                Ok(())
            }),
            "weights" => assignments(rest)?
                .into_iter()
                .try_for_each(|(state, value)| {
                    let weight = value
                        .and_then(|v| v.text().parse().ok())
                        .filter(|w| (1..=1000).contains(w));
                    self.weights.push((
                        state.clone(),
                        weight.ok_or_else(|| {
                            state.expected("a weight from 1 to 1000, as in u = 2")
                        })?,
                    ));
                    Ok(())
                }),
            "set" | "only" | "options" | "bndry" => Ok(()),
            _ if is("parameters") || is("params") || is("pars") || is("numbers") => {
                assignments(rest)?
                    .into_iter()
                    .try_for_each(|(target, value)| {
                        self.define(
                            &target,
                            value
                                .as_ref()
                                .map(Formula::parse)
                                .transpose()?
                                .map_or(Meaning::Unvalued, Meaning::Value),
                        )
                    })
            }
            _ if is("initial") => {
                self.initialised
                    .extend(assignments(rest)?.into_iter().map(|item| item.0));
                Ok(())
            }
            _ if is("auxiliary") || is("bdry") || is("boundary") => Ok(()),
            _ if is("wiener") => assignments(rest)?.iter().try_for_each(|(noise, _)| {
                self.define(
                    noise,
                    Meaning::Refused(keyword.error(Unsupported("this is Wiener noise"))),
                )
            }),
            _ if is("table") => refuse_on_use("this is a lookup table"),
            _ if is("special") => refuse_on_use("this is a `special` convolution or network"),
            _ if is("global") => {
                Err(keyword.error(Unsupported("a `global` event resets the state")))
            }
            _ if is("markov") => Err(keyword.error(Unsupported("this is a random Markov process"))),
            _ if is("volterra") => {
                Err(keyword.error(Unsupported("this is a Volterra integral equation")))
            }
            _ if is("solve") => {
                Err(keyword.error(Unsupported("this is a differential-algebraic equation")))
            }
            _ if is("export") => Err(keyword.error(Unsupported("this calls compiled code"))),
            _ => {
                Err(keyword
                    .expected("a statement, such as `par`, `sweep` or `domain`, or an equation"))
            }
        }
    }

    pub(super) fn sweep(&mut self, list: &Piece) -> Result<(), ModelError> {
        for (target, range) in assignments(list)? {
            let ends = |range: &Piece| {
                range
                    .split_once("..")
                    .and_then(|(a, b)| parse_rational(a.text()).zip(parse_rational(b.text())))
            };
            let axis = match &range {
                Some(range) => ends(range)
                    .and_then(|(low, high)| Axis::new(target.text(), low..high))
                    .ok_or_else(|| {
                        range.expected("an increasing range of numbers below 1e100, such as -5..5")
                    })?,
                None => Axis::with_default_window(target.text()),
            };
            if self.axes.len() == MAX_PARAMETERS {
                return Err(target.error(limit("swept parameters", MAX_PARAMETERS)));
            }
            self.axes.push((target, axis));
        }
        Ok(())
    }

    pub(super) fn domain(&mut self, list: &Piece) -> Result<(), ModelError> {
        use SignCondition::*;
        let relations = [
            (">=", NonNegative),
            ("≥", NonNegative),
            ("<=", NonPositive),
            ("≤", NonPositive),
            (">", Positive),
            ("<", Negative),
        ];
        for item in list.items() {
            let split = relations
                .iter()
                .find_map(|&(symbol, condition)| Some((item.split_once(symbol)?, condition)));
            let split = split
                .filter(|((_, bound), _)| parse_rational(bound.text()) == Some(Default::default()));
            let ((state, _), condition) =
                split.ok_or_else(|| item.expected("a sign condition, such as x > 0 or y >= 0"))?;
            name(&state)?;
            self.domain.push((state, condition));
        }
        Ok(())
    }

    fn definition(&mut self, left: &Piece, right: &Piece) -> Result<(), ModelError> {
        let head = left.slice(0, leading_name(left.text()).len());
        let tail = left
            .after(head.span.len())
            .text()
            .replace(char::is_whitespace, "");
        let state = match tail.to_lowercase().as_str() {
            "0" if head.text().is_empty() => {
                return Err(left.error(Unsupported("this is a differential-algebraic equation")));
            }
            "(t+1)" => return Err(left.error(Unsupported("this is a discrete map"))),
            "''" => return Err(left.expected("first-order equations: write x' = y and y' = …")),
            "(0)" => {
                self.initialised.push(head);
                return Ok(());
            }
            "'" => head,
            "/dt" if head.text().starts_with(['d', 'D']) => head.after(1),
            _ => {
                let arguments = tail
                    .strip_prefix('(')
                    .and_then(|inside| inside.strip_suffix(')'));
                let arguments: Option<Vec<String>> =
                    arguments.map(|list| list.split(',').map(str::to_owned).collect());
                let plain = |names: &Vec<String>| {
                    names.iter().all(|a| !a.is_empty() && leading_name(a) == a)
                };
                let meaning = match (Formula::parse(right), arguments.filter(plain)) {
                    (_, None) if !tail.is_empty() => {
                        return Err(left.expected("x', dx/dt, a name or f(x) before `=`"));
                    }
                    (Ok(formula), Some(arguments)) => Meaning::Function(arguments, formula),
                    (Ok(formula), None) => Meaning::Value(formula),
                    (Err(error), _) if is_conditional(right) => Meaning::Refused(error),
                    (Err(error), _) => return Err(error),
                };
                return self.define(&head, meaning);
            }
        };
        if self.equations.len() == MAX_STATES {
            return Err(state.error(limit("states", MAX_STATES)));
        }
        self.define(&state, Meaning::State(self.equations.len()))?;
        self.equations
            .push((state.text().to_owned(), Formula::parse(right)?));
        Ok(())
    }
}

/// `@` options are for XPPAUT's own solver and plots, but for two that change the dynamics.
fn options(list: &Piece) -> Result<(), ModelError> {
    let text = list.text().to_lowercase().replace('=', " = ");
    let words: Vec<&str> = text
        .split([',', ' ', '\t'])
        .filter(|word| !word.is_empty())
        .collect();
    words.windows(3).try_for_each(|option| match option {
        [key, "=", value] if key.starts_with("meth") && "discrete".starts_with(value) => {
            Err(list.error(Unsupported("`meth=discrete` makes this a discrete map")))
        }
        ["fold", "=", _] => Err(list.error(Unsupported("`fold` puts a state on a circle"))),
        _ => Ok(()),
    })
}
