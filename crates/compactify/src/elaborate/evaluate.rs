//! Expands formulas into polynomials over a denominator in the swept parameters. The polynomials
//! may hold symbols and terms.

use std::collections::HashSet;

use blowup_poly::expression::{Limits, MAX_NESTING};
use blowup_poly::{ParseErrorKind, Polynomial, Rational, Sign};
use num_traits::ToPrimitive;

use super::algebra::Algebra;
use super::fraction::{Arithmetic, Fraction};
use super::layout::Layout;
use super::order::Uses;
use super::symbols::Symbols;
use super::terms::Terms;
use crate::constants::{Builtin, Constant};
use crate::declarations::Edition;
use crate::error::{ModelError, ModelErrorKind, Place, limit};
use crate::names::NameIndex;
use crate::resolve::{Binding, BoundFormula, Operation, Resolved, RivalTerm, Term};
use crate::warning::{Warning, WarningKind};

/// The deepest nesting, counted through definitions.
const MAX_DEPTH: usize = 3 * MAX_NESTING;

/// Copying so many terms counts as one term operation.
const TERMS_PER_COPY: usize = 16;

const NOT_POLYNOMIAL: ModelErrorKind = ModelErrorKind::Expression(ParseErrorKind::NotPolynomial);

type Value = Result<Fraction, ModelError>;

/// The formula that a term stands in, and the arguments if that is the body of a function.
#[derive(Clone, Copy)]
struct Scope<'a> {
    line: &'a Place,
    arguments: &'a [Fraction],
}

impl Scope<'_> {
    fn place(self, term: &Term) -> Place {
        self.line.at(term.span.clone())
    }
}

#[derive(Clone)]
enum Progress {
    NotNeeded,
    Started,
    Done(Fraction),
}

/// The value of `i'`.
#[derive(Clone, Copy)]
enum Index {
    OutsideSums,
    Counting(i32),
    /// XPPAUT has one index for all sums, so an inner sum leaves its last value behind.
    LeftBehind(i32),
}

/// A formula with rival readings, and all that its value depended on.
struct Contested<'a> {
    formula: &'a BoundFormula,
    arguments: Vec<Fraction>,
    index: Index,
    value: Fraction,
}

pub(super) struct Evaluator<'a> {
    model: &'a Resolved,
    pub(super) layout: Layout,
    pub(super) arithmetic: Arithmetic,
    pub(super) symbols: Symbols,
    pub(super) terms: Terms,
    pub(super) uses: Uses,
    warnings: Vec<Warning>,
    values: Vec<Progress>,
    /// The name whose formula is being expanded, if it is no equation or constraint.
    user: Option<NameIndex>,
    index: Index,
    depth: usize,
    contested: Vec<Contested<'a>>,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(model: &'a Resolved, edition: Edition) -> Self {
        let layout = Layout {
            states: model.rates.len(),
            parameters: model.axes.len(),
        };
        let mut arithmetic = Arithmetic::default();
        arithmetic.algebra = Algebra::of(edition);

        Self {
            model,
            layout,
            arithmetic,
            symbols: Symbols::new(layout),
            terms: Terms::new(layout),
            uses: Uses::default(),
            warnings: Vec::new(),
            values: vec![Progress::NotNeeded; model.bindings.len()],
            user: None,
            index: Index::OutsideSums,
            depth: 0,
            contested: Vec::new(),
        }
    }

    pub(super) fn formula(&mut self, formula: &'a BoundFormula, arguments: &[Fraction]) -> Value {
        let scope = Scope {
            line: &formula.place,
            arguments,
        };
        let index = self.index;
        let value = self.expand(&formula.term, scope)?;

        if !formula.rivals.is_empty() {
            self.contested.push(Contested {
                formula,
                arguments: arguments.to_vec(),
                index,
                value: value.clone(),
            });
        }
        Ok(value)
    }

    /// Tries each rival reading, and warns where its value is another. This comes last, so that the
    /// model has none of their symbols and poles, and pays for none of their work.
    pub(super) fn into_warnings(mut self) -> Vec<Warning> {
        let mut warnings = std::mem::take(&mut self.warnings);
        let mut given = HashSet::new();
        self.arithmetic.limits = Limits::default();

        for contested in std::mem::take(&mut self.contested) {
            for rival in &contested.formula.rivals {
                let identity = std::ptr::from_ref(rival);
                if !given.contains(&identity) && !self.agrees(&contested, rival) {
                    given.insert(identity);
                    warnings.push(rival.warning.clone());
                }
            }
        }
        warnings
    }

    fn agrees(&mut self, contested: &Contested, rival: &'a RivalTerm) -> bool {
        let scope = Scope {
            line: &contested.formula.place,
            arguments: &contested.arguments,
        };
        self.index = contested.index;
        let Ok(value) = self.expand(&rival.term, scope) else {
            return false;
        };

        let difference = self.arithmetic.difference(value, contested.value.clone());
        difference.is_ok_and(|difference| difference.numerator.is_zero())
    }

    fn expand(&mut self, term: &'a Term, scope: Scope) -> Value {
        if let Err(kind) = self.arithmetic.spend(1) {
            return Err(scope.place(term).error(kind));
        }
        if self.depth > MAX_DEPTH {
            let kind = limit("levels of nested definitions", MAX_DEPTH);
            return Err(scope.place(term).error(kind));
        }

        self.depth += 1;
        let value = match &term.operation {
            Operation::Name(name) => self.name(*name, &scope.place(term)),
            Operation::SummationIndex => self.summation_index(&scope.place(term)),
            Operation::Call(function) => self.call(*function, term, scope),
            Operation::Conditional => self.conditional(term, scope),
            Operation::Summation => self.summation(term, scope),
            Operation::Shift(base) => self.shift(*base, term, scope),
            Operation::Fault(error) => Err(ModelError::clone(error)),
            _ => self.operation(term, scope),
        };
        self.depth -= 1;
        value
    }

    fn operands(&mut self, term: &'a Term, scope: Scope) -> Result<Vec<Fraction>, ModelError> {
        let mut values = Vec::with_capacity(term.operands.len());
        for operand in &term.operands {
            values.push(self.expand(operand, scope)?);
        }
        Ok(values)
    }

    /// An operation that needs the values of all its operands.
    fn operation(&mut self, term: &'a Term, scope: Scope) -> Value {
        let operands = self.operands(term, scope)?;
        self.combine(term, operands, scope)
            .map_err(|kind| scope.place(term).error(kind))
    }

    fn name(&mut self, name: NameIndex, place: &Place) -> Value {
        let spelling = self.model.names.spelling(name);
        let variable = |number| Polynomial::variable(number).into();

        let value = match &self.model.bindings[name.0] {
            Binding::State(state) => variable(self.layout.state(*state)),
            Binding::Time => variable(self.layout.time()),
            Binding::Swept(parameter) => variable(self.layout.parameter(*parameter)),
            Binding::Value(_, formula) => self.named(name, formula, place)?,
            Binding::Unvalued => self.symbols.unvalued(spelling, place.clone()).into(),
            Binding::Pi => self.symbols.pi(spelling, place.clone()).into(),
            Binding::Function(_) => return Err(place.expected("arguments for this function")),
            Binding::Refused(error) => return Err(error.clone()),
        };

        if let Some(user) = self.user {
            self.uses.record(user, name, place);
        }
        Ok(value)
    }

    /// The value of a name's formula, which is expanded once.
    fn named(&mut self, name: NameIndex, formula: &'a BoundFormula, place: &Place) -> Value {
        match &self.values[name.0] {
            Progress::Done(value) => {
                let value = value.clone();
                let work = self.arithmetic.spend(value.numerator.term_count());
                return work.map(|()| value).map_err(|kind| place.error(kind));
            }
            Progress::Started => {
                let spelling = self.model.names.spelling(name).to_owned();
                return Err(place.error(ModelErrorKind::Circular(spelling)));
            }
            Progress::NotNeeded => self.values[name.0] = Progress::Started,
        }

        let outer_user = self.user.replace(name);
        let outer_index = std::mem::replace(&mut self.index, Index::OutsideSums);
        let value = self.formula(formula, &[]);
        self.user = outer_user;
        self.index = outer_index;

        self.values[name.0] = value.clone().map_or(Progress::NotNeeded, Progress::Done);
        value
    }

    fn call(&mut self, function: NameIndex, term: &'a Term, scope: Scope) -> Value {
        let Binding::Function(body) = &self.model.bindings[function.0] else {
            unreachable!("no override replaces a function");
        };

        let arguments = self.operands(term, scope)?;
        self.formula(body, &arguments)
    }
}

/// XPPAUT's conditions and sums, whose form depends on the values of constants.
impl<'a> Evaluator<'a> {
    /// The sign of a parameter that is not swept. `None` if it depends on a name with no value.
    pub(super) fn sign_of(
        &mut self,
        name: NameIndex,
        place: &Place,
    ) -> Result<Option<Sign>, ModelError> {
        let value = self.name(name, place)?;
        let Some(polynomial) = self.as_fixed(&value) else {
            return Err(place.expected("a state, or a parameter that follows no swept one"));
        };

        match self.symbols.known_value(polynomial) {
            Ok(constant) => constant.sign().map(Some).map_err(|kind| place.error(kind)),
            Err(_) => Ok(None),
        }
    }

    fn constant(&mut self, term: &'a Term, scope: Scope) -> Result<Constant, ModelError> {
        let value = self.expand(term, scope)?;
        match self.as_fixed(&value) {
            Some(polynomial) => self.symbols.known_value(polynomial),
            None => Err(scope.place(term).error(NOT_POLYNOMIAL)),
        }
    }

    /// A constant, cut to a whole number towards zero as XPPAUT cuts it.
    fn whole_number(&mut self, term: &'a Term, scope: Scope) -> Result<i32, ModelError> {
        let value = self.constant(term, scope)?;
        let round = match value.sign() {
            Ok(Sign::Negative) => Builtin::Ceiling,
            _ => Builtin::Floor,
        };

        let place = scope.place(term);
        let whole = match round.at(&[value]).map_err(|kind| place.error(kind))? {
            Constant::Exact(whole) => whole.to_i32(),
            Constant::Enclosed(_) => None,
        };
        whole.ok_or_else(|| place.expected("an index of at most nine digits"))
    }

    /// If the condition is fixed, only the branch that is taken is expanded.
    fn conditional(&mut self, term: &'a Term, scope: Scope) -> Value {
        let [condition, then, otherwise] = term.operands.as_slice() else {
            unreachable!("the parser gives a conditional three operands");
        };

        let value = self.expand(condition, scope)?;
        let Some(fixed) = self.as_fixed(&value) else {
            let branches = [self.expand(then, scope)?, self.expand(otherwise, scope)?];
            let switched = self.switch(value, branches, scope.place(condition));
            return switched.map_err(|kind| scope.place(term).error(kind));
        };

        match self.symbols.known_value(fixed)?.sign() {
            Ok(Sign::Zero) => self.expand(otherwise, scope),
            Ok(_) => self.expand(then, scope),
            Err(kind) => Err(scope.place(condition).error(kind)),
        }
    }

    fn summation(&mut self, term: &'a Term, scope: Scope) -> Value {
        let [first, last, summand] = term.operands.as_slice() else {
            unreachable!("the parser gives a sum three operands");
        };
        let first = self.whole_number(first, scope)?;
        let last = self.whole_number(last, scope)?;

        let outer = self.index;
        let mut summands = Vec::new();
        for index in first..=last {
            self.index = Index::Counting(index);
            summands.push(self.expand(summand, scope)?);
        }
        self.index = match (outer, self.index) {
            (Index::OutsideSums, _) => outer,
            (Index::Counting(own), Index::Counting(left)) if own == left => outer,
            (_, Index::Counting(left)) => Index::LeftBehind(left),
            (_, left) => left,
        };

        let sum = self.arithmetic.sum(&summands);
        sum.map_err(|kind| scope.place(term).error(kind))
    }

    fn summation_index(&mut self, place: &Place) -> Value {
        let index = match self.index {
            Index::OutsideSums => return Err(place.expected("`i'` only inside a sum")),
            Index::Counting(index) => index,
            Index::LeftBehind(index) => {
                let message = "as in XPPAUT, this `i'` is the last index of the inner sum before \
                               it; put it first to get that of its own sum";
                let warning = Warning::new(WarningKind::Precedence, message, place);
                if self.warnings.last() != Some(&warning) {
                    self.warnings.push(warning);
                }
                index
            }
        };
        Ok(Rational::from_integer(index.into()).into())
    }

    fn shift(&mut self, base: NameIndex, term: &'a Term, scope: Scope) -> Value {
        let offset = self.whole_number(&term.operands[0], scope)?;
        let place = scope.place(term);

        match self.model.storage.shifted(base, offset) {
            Some(name) => self.name(name, &place),
            None => Err(place.expected("a shift that ends on a state, formula or parameter")),
        }
    }
}

/// Operations on values.
impl Evaluator<'_> {
    fn combine(
        &mut self,
        term: &Term,
        mut operands: Vec<Fraction>,
        scope: Scope,
    ) -> Result<Fraction, ModelErrorKind> {
        match &term.operation {
            Operation::Number(number) => self.copy(&number.clone().into()),
            Operation::Argument(position) => self.copy(&scope.arguments[*position]),
            Operation::Negation => Ok(operands.remove(0).negated()),
            Operation::Sum => self.arithmetic.sum(&operands),
            Operation::Product => self.arithmetic.product(operands),
            Operation::Reciprocal => self.reciprocal(&operands[0], scope.place(term)),
            Operation::Power => self.power(&operands, scope.place(term)),
            Operation::Builtin(function) => self.builtin(*function, &operands, scope.place(term)),
            Operation::Comparison(relation) => {
                // The difference is exactly zero where both sides are one constant, as in `pi == pi`.
                let left = operands.remove(0);
                let difference = self.arithmetic.difference(left, operands.remove(0))?;
                self.builtin(Builtin::Test(*relation), &[difference], scope.place(term))
            }
            _ => unreachable!("`expand` takes the other operations"),
        }
    }

    /// A copy, which costs more than its node only if it is long.
    fn copy(&mut self, value: &Fraction) -> Result<Fraction, ModelErrorKind> {
        self.arithmetic.spend(value.size() / TERMS_PER_COPY)?;
        Ok(value.clone())
    }
}
