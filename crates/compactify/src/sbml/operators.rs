//! MathML's operators, in terms of the functions that the model format has.

use blowup_poly::expression::{Expression, MAX_NESTING, Node};
use blowup_poly::{Integer, Rational};
use num_traits::ToPrimitive;

use super::equations::Translator;
use super::mathml::{Tree, too_deep};
use super::trees::{difference, negative, number, power, product, quotient, size, sum, whole};
use super::xml::Element;

/// The factorial of the next number does not fit a double.
const MAX_FACTORIAL: u32 = 170;

/// The format's name for an operator that it has as it is.
fn same_function(operator: &str) -> Option<&'static str> {
    const ALIKE: [&str; 10] = [
        "abs", "exp", "ln", "sin", "cos", "tan", "sinh", "cosh", "tanh", "not",
    ];
    match operator {
        "floor" => Some("flr"),
        "ceiling" => Some("ceil"),
        "arcsin" => Some("asin"),
        "arccos" => Some("acos"),
        "arctan" => Some("atan"),
        _ => ALIKE.into_iter().find(|&function| function == operator),
    }
}

fn relation(operator: &str) -> Option<&'static str> {
    Some(match operator {
        "eq" => "==",
        "neq" => "!=",
        "gt" => ">",
        "lt" => "<",
        "geq" => ">=",
        "leq" => "<=",
        _ => return None,
    })
}

/// The function that this is one over.
fn cofunction(operator: &str) -> Option<&'static str> {
    Some(match operator {
        "sec" => "cos",
        "csc" => "sin",
        "cot" => "tan",
        "sech" => "cosh",
        "csch" => "sinh",
        "coth" => "tanh",
        _ => return None,
    })
}

/// The function whose value at `1/x` is this one's at `x`.
fn inverse_cofunction(operator: &str) -> Option<String> {
    Some(format!("arc{}", cofunction(operator.strip_prefix("arc")?)?))
}

impl Translator<'_> {
    pub(super) fn built_in<const N: usize>(
        &mut self,
        function: &'static str,
        arguments: [Expression; N],
    ) -> Expression {
        self.built_in.insert(function);
        super::trees::call(function, arguments.into())
    }

    /// The qualifier is the degree of a root, or the base of a logarithm.
    pub(super) fn operation(
        &mut self,
        operator: Element,
        mut operands: Vec<Expression>,
        qualifier: Option<Expression>,
    ) -> Tree {
        if let Some(relation) = relation(operator.name()) {
            let mut links = Vec::new();
            for pair in operands.windows(2) {
                let sides = [
                    self.copy(&pair[0], operator)?,
                    self.copy(&pair[1], operator)?,
                ];
                links.push(self.built_in(relation, sides));
            }
            return self.chain("&", links, Some(1), operator);
        }

        let tree = match (operator.name(), operands.len()) {
            ("plus", _) => Some(sum(operands)),
            ("times", _) => Some(product(operands)),
            ("and", _) => Some(self.chain("&", operands, Some(1), operator)?),
            ("or", _) => Some(self.chain("|", operands, Some(0), operator)?),
            ("max", _) => Some(self.chain("max", operands, None, operator)?),
            ("min", _) => Some(self.chain("min", operands, None, operator)?),
            ("xor", _) => {
                let truth = |operand| self.built_in("!=", [operand, whole(0)]);
                let truths = operands.into_iter().map(truth).collect();
                Some(self.chain("!=", truths, Some(0), operator)?)
            }
            ("root" | "log", 1) => Some(self.qualified(operator, operands.remove(0), qualifier)),
            (name, 1) => {
                self.spend(size(&operands[0]), operator)?;
                self.unary(name, operands.remove(0))
            }
            (name, 2) => {
                let right = operands.remove(1);
                self.binary(name, operands.remove(0), right, operator)?
            }
            _ => None,
        };
        Ok(tree.unwrap_or_else(|| self.unknown(operator)))
    }

    /// Copies inside copies would double at each level, so each is paid for.
    fn copy(&mut self, tree: &Expression, operator: Element) -> Tree {
        self.spend(size(tree), operator)?;
        Ok(tree.clone())
    }

    /// A function of two, applied from the left. With no operand its value is `empty`.
    fn chain(
        &mut self,
        function: &'static str,
        operands: Vec<Expression>,
        empty: Option<i64>,
        operator: Element,
    ) -> Tree {
        if operands.len() > MAX_NESTING {
            return Err(too_deep(operator));
        }

        let link = |left, right| self.built_in(function, [left, right]);
        let chain = operands.into_iter().reduce(link).or(empty.map(whole));
        chain.ok_or_else(|| operator.invalid("this needs an operand"))
    }

    fn qualified(
        &mut self,
        operator: Element,
        x: Expression,
        qualifier: Option<Expression>,
    ) -> Expression {
        match (operator.name(), qualifier) {
            ("root", None) => self.built_in("sqrt", [x]),
            ("root", Some(degree)) => power(x, quotient(whole(1), degree)),
            (_, None) => self.built_in("log10", [x]),
            (_, Some(base)) => quotient(self.built_in("ln", [x]), self.built_in("ln", [base])),
        }
    }

    /// It may copy the operand once.
    fn unary(&mut self, operator: &str, x: Expression) -> Option<Expression> {
        if let Some(function) = same_function(operator) {
            return Some(self.built_in(function, [x]));
        }
        if let Some(function) = cofunction(operator) {
            return Some(quotient(whole(1), self.built_in(function, [x])));
        }
        if let Some(function) = inverse_cofunction(operator) {
            return self.unary(&function, quotient(whole(1), x));
        }

        match operator {
            "minus" => Some(negative(x)),
            "factorial" => factorial(&x),
            "arcsinh" | "arccosh" => {
                let shift = whole(if operator == "arcsinh" { 1 } else { -1 });
                let root = self.built_in("sqrt", [sum([power(x.clone(), whole(2)), shift])]);
                Some(self.built_in("ln", [sum([x, root])]))
            }
            "arctanh" => {
                let ratio = quotient(sum([whole(1), x.clone()]), difference(whole(1), x));
                Some(quotient(self.built_in("ln", [ratio]), whole(2)))
            }
            _ => None,
        }
    }

    fn binary(
        &mut self,
        name: &str,
        x: Expression,
        y: Expression,
        operator: Element,
    ) -> Result<Option<Expression>, crate::ModelError> {
        Ok(Some(match name {
            "minus" => difference(x, y),
            "divide" => quotient(x, y),
            "power" => power(x, y),
            "implies" => {
                let fails = self.built_in("not", [x]);
                self.built_in("|", [fails, y])
            }
            "quotient" => self.truncated(quotient(x, y), operator)?,
            "rem" => {
                let ratio = quotient(self.copy(&x, operator)?, self.copy(&y, operator)?);
                difference(x, product([y, self.truncated(ratio, operator)?]))
            }
            _ => return Ok(None),
        }))
    }

    /// Rounded towards zero.
    fn truncated(&mut self, x: Expression, operator: Element) -> Tree {
        let copy = self.copy(&x, operator)?;
        let sign = self.built_in("sign", [copy]);
        let magnitude = self.built_in("abs", [x]);
        Ok(product([sign, self.built_in("flr", [magnitude])]))
    }
}

/// Only that of a whole number is read.
fn factorial(x: &Expression) -> Option<Expression> {
    let Node::Number(value) = &x.node else {
        return None;
    };

    let count = value.to_u32().filter(|&count| count <= MAX_FACTORIAL)?;
    let factorial: Integer = (1..=count).map(Integer::from).product();
    value
        .is_integer()
        .then(|| number(Rational::from_integer(factorial)))
}
