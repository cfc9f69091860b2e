//! Replaces each name in a formula by its entry in the table.

use std::collections::HashMap;
use std::ops::Range;

use blowup_poly::expression::{CONDITIONAL, Expression, Node, SUMMATION, SUMMATION_INDEX};
use blowup_poly::{Polynomial, Rational, Variables};

use super::table::Table;
use super::term::{Binding, BoundFormula, Operation, RivalTerm, Term};
use crate::constants::{Builtin, Relation};
use crate::declarations::{Body, Edition, Formula};
use crate::error::{ModelError, ModelErrorKind, Place};
use crate::names::Match;
use crate::warning::WarningKind;

/// Binds a formula, which is the body of a function if there are `arguments`.
///
/// A fault becomes a term, since a definition that no equation uses does no harm.
pub(super) fn bind(table: &mut Table, formula: &Formula, arguments: &[String]) -> BoundFormula {
    let mut binder = Binder {
        table,
        line: &formula.place,
        arguments: Arguments::new(arguments),
        open_sums: 0,
    };

    let term = binder.body(&formula.body);
    let mut rivals = Vec::new();
    for rival in &formula.rivals {
        rivals.push(RivalTerm {
            term: binder.body(&rival.body),
            warning: rival.warning.clone(),
        });
    }

    BoundFormula {
        term,
        place: formula.place.clone(),
        rivals,
    }
}

/// The arguments of a function, with the position of the first that has each spelling.
struct Arguments<'a> {
    spellings: &'a [String],
    by_spelling: HashMap<&'a str, usize>,
    by_lower_case: HashMap<String, usize>,
}

impl<'a> Arguments<'a> {
    fn new(spellings: &'a [String]) -> Self {
        let mut by_spelling = HashMap::new();
        let mut by_lower_case = HashMap::new();
        for (position, spelling) in spellings.iter().enumerate().rev() {
            by_spelling.insert(spelling.as_str(), position);
            by_lower_case.insert(spelling.to_lowercase(), position);
        }

        Self {
            spellings,
            by_spelling,
            by_lower_case,
        }
    }
}

struct Binder<'a> {
    table: &'a mut Table,
    line: &'a Place,
    arguments: Arguments<'a>,
    /// The number of sums around the part that is being bound.
    open_sums: usize,
}

fn leaf(operation: Operation, span: &Range<usize>) -> Term {
    branch(operation, Vec::new(), span)
}

fn branch(operation: Operation, operands: Vec<Term>, span: &Range<usize>) -> Term {
    Term {
        operation,
        operands,
        span: span.clone(),
    }
}

fn fault(error: ModelError) -> Operation {
    Operation::Fault(Box::new(error))
}

impl Binder<'_> {
    fn body(&mut self, body: &Body) -> Term {
        match body {
            Body::Tree(tree) => self.tree(tree),
            Body::Polynomial {
                polynomial,
                variables,
            } => self.polynomial(polynomial, variables),
        }
    }

    fn polynomial(&mut self, polynomial: &Polynomial, variables: &Variables) -> Term {
        let span = &self.line.span;
        let mut terms = Vec::new();

        for term in polynomial.terms() {
            let mut factors = vec![leaf(Operation::Number(term.coefficient), span)];
            for power in term.monomial.powers() {
                let base = leaf(self.name(&variables.names()[power.variable()], span), span);
                if power.exponent() == 1 {
                    factors.push(base);
                    continue;
                }

                let exponent = Rational::from_integer(power.exponent().into());
                let exponent = leaf(Operation::Number(exponent), span);
                factors.push(branch(Operation::Power, vec![base, exponent], span));
            }
            terms.push(branch(Operation::Product, factors, span));
        }
        branch(Operation::Sum, terms, span)
    }

    fn tree(&mut self, tree: &Expression) -> Term {
        let is_sum = matches!(&tree.node, Node::Call { function, .. } if function == SUMMATION);
        let mut operands = Vec::new();

        self.open_sums += usize::from(is_sum);
        for operand in tree.operands() {
            operands.push(self.tree(operand));
        }
        self.open_sums -= usize::from(is_sum);

        let operation = match &tree.node {
            Node::Number(value) => Operation::Number(value.clone()),
            Node::Name(text) => self.name(text, &tree.span),
            Node::Negation(_) => Operation::Negation,
            Node::Reciprocal(_) => Operation::Reciprocal,
            Node::Sum(_) => Operation::Sum,
            Node::Product(_) => Operation::Product,
            Node::Power { .. } => Operation::Power,
            Node::Call { function, .. } => self.call(function, &mut operands, &tree.span),
        };
        branch(operation, operands, &tree.span)
    }

    fn name(&mut self, text: &str, span: &Range<usize>) -> Operation {
        // Outside sums, `i'` may be the derivative of a state `i`.
        let is_derivative = || self.open_sums == 0 && self.table.declared.exactly(text).is_some();
        if text == SUMMATION_INDEX && !is_derivative() {
            return Operation::SummationIndex;
        }

        let place = self.line.at(span.clone());
        if let Some(position) = self.argument(text, &place) {
            return Operation::Argument(position);
        }
        match self.table.name_in_formula(text, &place) {
            Ok(name) => Operation::Name(name),
            Err(error) => fault(error),
        }
    }

    /// An argument hides a name of the model, in any letter case.
    fn argument(&mut self, text: &str, place: &Place) -> Option<usize> {
        let lower_case = text.to_lowercase();
        let Some(&first) = self.arguments.by_lower_case.get(&lower_case) else {
            self.doubt_numbered_argument(&lower_case, place);
            return None;
        };
        let first_spelling = &self.arguments.spellings[first];

        if let Some(&exact) = self.arguments.by_spelling.get(text) {
            if exact != first {
                let message = format!("XPPAUT reads `{text}` as the argument `{first_spelling}`");
                self.table.warn(WarningKind::Xppaut, message, place);
            }
            return Some(exact);
        }

        if self.table.edition == Edition::First && self.table.declared.exactly(text).is_some() {
            return None;
        }
        let message = format!("`{text}` is read as the argument `{first_spelling}`");
        self.table.warn(WarningKind::LetterCase, message, place);
        Some(first)
    }

    /// XPPAUT also knows a function's arguments as `arg1`, `arg2` and so on.
    fn doubt_numbered_argument(&mut self, lower_case: &str, place: &Place) {
        let number = lower_case.strip_prefix("arg").and_then(|n| n.parse().ok());
        let is_argument = |n: usize| (1..=self.arguments.spellings.len()).contains(&n);

        if number.is_some_and(is_argument) {
            let message = format!(
                "`{}` is read as a name of its own, but XPPAUT reads an argument of the function",
                place.marked()
            );
            self.table.warn(WarningKind::Xppaut, message, place);
        }
    }

    fn call(&mut self, function: &str, operands: &mut Vec<Term>, span: &Range<usize>) -> Operation {
        let place = self.line.at(span.clone());
        let unknown = || fault(place.error(ModelErrorKind::UnknownFunction(function.to_owned())));

        let found = self.table.declared.lookup(function);
        if let Match::Exact(name) | Match::Folded(name) = found {
            if let Binding::Refused(error) = &self.table.bindings[name.0] {
                return fault(error.clone());
            }
            if let Some(&arity) = self.table.arities.get(&name) {
                if found == Match::Folded(name) {
                    self.table.doubt_spelling(function, name, &place);
                }
                return if arity == operands.len() {
                    Operation::Call(name)
                } else {
                    unknown()
                };
            }
        }

        // `sign(x + 1)` with a parameter `sign` may be a product that lacks its `*`.
        match found {
            Match::Exact(_) => unknown(),
            Match::Ambiguous => fault(place.error(ModelErrorKind::AmbiguousName(function.into()))),
            Match::Folded(_) | Match::Unknown => {
                built_in(&function.to_lowercase(), operands, &place).unwrap_or_else(unknown)
            }
        }
    }
}

/// The operation that the format itself has under this name in lower case.
fn built_in(function: &str, operands: &mut Vec<Term>, place: &Place) -> Option<Operation> {
    let unsupported = |why| Some(fault(place.error(ModelErrorKind::Unsupported(why))));
    if let Some(relation) = Relation::written(function) {
        return Some(Operation::Comparison(relation));
    }

    match function {
        CONDITIONAL => Some(Operation::Conditional),
        SUMMATION => Some(Operation::Summation),
        "sum" => Some(fault(place.expected("a sum such as sum(1,3)of(i'*x)"))),
        "shift" => Some(shift(operands, place)),
        "delay" | "del_shft" => unsupported("this is a delay"),
        "ran" | "normal" | "poisson" => unsupported("this is noise"),
        "ishift" | "set" => unsupported("this addresses XPPAUT's own storage"),
        _ => Builtin::named(function).map(Operation::Builtin),
    }
}

/// Moves the name in `shift(name, offset)` from the operands into the operation.
fn shift(operands: &mut Vec<Term>, place: &Place) -> Operation {
    if let [base, _] = operands.as_slice()
        && let Operation::Name(base) = base.operation
    {
        operands.remove(0);
        return Operation::Shift(base);
    }
    fault(place.expected("a name and an offset, as in shift(u0, 2)"))
}
