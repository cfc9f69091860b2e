//! A [`Model`] taken apart, for saved files to hold it as data. This follows the model's own layout,
//! and is no stable interface.

#![allow(
    missing_docs,
    reason = "each field is what the model's method of that name returns"
)]

mod rates;

use std::ops::Range;
use std::sync::Arc;

use blowup_poly::expression::MAX_DEGREE;
use blowup_poly::{Interval, Polynomial};

use crate::declarations::{MAX_PARAMETERS, MAX_STATES, MAX_WEIGHT};
use crate::error::{ModelError, ModelErrorKind, Place};
use crate::index::StateIndex;
use crate::model::{Axis, Model, Overrides};
use crate::names::{Names, Role};
pub use crate::symbol::Assumed;
use crate::symbol::Symbol;
use crate::system::{SignCondition, System};
use crate::warning::{Warning, WarningKind};
pub use rates::{InequalityParts, RateParts, TermParts};

pub struct ModelParts {
    pub source: String,
    pub overrides: Overrides,
    pub title: Option<String>,
    pub states: Vec<String>,
    pub axes: Vec<Axis>,
    /// The sign of each axis.
    pub signs: Vec<Option<SignCondition>>,
    pub symbols: Vec<SymbolParts>,
    pub field: Vec<Polynomial>,
    pub time_scale: Polynomial,
    pub poles: Vec<Polynomial>,
    pub constraints: Vec<Polynomial>,
    pub domain: Vec<Option<SignCondition>>,
    pub weights: Option<Vec<i64>>,
    pub rates: RateParts,
    pub names: Vec<NameParts>,
    pub warnings: Vec<WarningParts>,
}

pub struct SymbolParts {
    pub name: String,
    pub enclosure: Option<Interval>,
    pub assumed: Option<Assumed>,
    pub place: PlaceParts,
}

pub struct NameParts {
    pub spelling: String,
    pub role: Role,
}

pub struct WarningParts {
    pub kind: WarningKind,
    pub message: String,
    pub place: PlaceParts,
}

pub struct PlaceParts {
    pub line: Option<usize>,
    pub text: Arc<str>,
    pub span: Range<usize>,
}

fn require(holds: bool, otherwise: &'static str) -> Result<(), ModelError> {
    if !holds {
        return Err(ModelError::new(
            ModelErrorKind::Inconsistent(otherwise),
            None,
        ));
    }
    Ok(())
}

fn require_within(polynomial: &Polynomial, variables: usize) -> Result<(), ModelError> {
    require(
        polynomial.variable_bound() <= variables && polynomial.degree() <= MAX_DEGREE,
        "a polynomial has an unknown variable, or too high a degree",
    )
}

impl PlaceParts {
    fn of(place: &Place) -> Self {
        Self {
            line: place.line,
            text: place.text.clone(),
            span: place.span.clone(),
        }
    }

    fn assemble(self) -> Result<Place, ModelError> {
        let is_inside = self.text.get(self.span.clone()).is_some();
        require(is_inside, "a place lies outside its line")?;
        Ok(Place::new(self.line, self.text, self.span))
    }
}

impl ModelParts {
    pub fn of(model: &Model) -> Self {
        let symbol = |symbol: &Symbol| SymbolParts {
            name: symbol.name.clone(),
            enclosure: symbol.enclosure,
            assumed: symbol.assumed.clone(),
            place: PlaceParts::of(&symbol.place),
        };
        let warning = |warning: &Warning| WarningParts {
            kind: warning.kind,
            message: warning.message.clone(),
            place: PlaceParts::of(&warning.place),
        };
        let names = model.names.iter().map(|name| NameParts {
            spelling: name.spelling().to_owned(),
            role: name.role(),
        });

        Self {
            source: model.source().to_owned(),
            overrides: model.overrides.clone(),
            title: model.title.clone(),
            states: model.states.clone(),
            axes: model.axes.clone(),
            signs: model.axes.iter().map(Axis::sign).collect(),
            symbols: model.symbols.iter().map(symbol).collect(),
            field: model.system().field.clone(),
            time_scale: model.system().time_scale.clone(),
            poles: model.poles.clone(),
            constraints: model.system().constraints.clone(),
            domain: model.system().domain.clone(),
            weights: model.system().weights.clone(),
            rates: RateParts::of(model.rates()),
            names: names.collect(),
            warnings: model.warnings.iter().map(warning).collect(),
        }
    }

    /// Puts the model together. The constraints are taken on trust.
    ///
    /// # Errors
    /// If the parts do not fit together.
    pub fn assemble(mut self) -> Result<Model, ModelError> {
        self.check_sizes()?;
        self.check_polynomials()?;
        let names = self.table_of_names()?;

        for (axis, sign) in self.axes.iter_mut().zip(self.signs) {
            axis.sign = sign;
        }

        let mut symbols = Vec::new();
        for symbol in self.symbols {
            symbols.push(Symbol {
                name: symbol.name,
                enclosure: symbol.enclosure,
                assumed: symbol.assumed,
                place: symbol.place.assemble()?,
            });
        }
        let mut warnings = Vec::new();
        for warning in self.warnings {
            let place = warning.place.assemble()?;
            warnings.push(Warning::new(warning.kind, warning.message, &place));
        }

        let system = System {
            field: self.field,
            constraints: self.constraints,
            domain: self.domain,
            weights: self.weights,
            parameters: self.axes.len(),
            symbols: symbols.len() + self.rates.terms.len(),
            time_scale: self.time_scale,
        };
        Ok(Model {
            source: self.source.into(),
            overrides: self.overrides,
            title: self.title,
            states: self.states,
            axes: self.axes,
            symbols,
            poles: self.poles,
            rates: self.rates.assemble(system)?,
            outside: None,
            names: Arc::new(names),
            warnings: warnings.into(),
        })
    }

    fn check_sizes(&self) -> Result<(), ModelError> {
        // The time may be one state more than a file can declare.
        let dimension = self.states.len();
        let is_within_limits =
            (1..=MAX_STATES + 1).contains(&dimension) && self.axes.len() <= MAX_PARAMETERS;
        require(
            is_within_limits,
            "the states or the axes are past their limits",
        )?;

        let one_for_each = self.field.len() == dimension && self.domain.len() == dimension;
        require(one_for_each, "a state lacks its equation or its domain")?;

        let are_weights = |weights: &Vec<i64>| {
            weights.len() == dimension && weights.iter().all(|w| (1..=MAX_WEIGHT).contains(w))
        };
        require(
            self.weights.iter().all(are_weights),
            "the weights do not fit the states",
        )
    }

    fn check_polynomials(&self) -> Result<(), ModelError> {
        let parameters = self.states.len()..self.states.len() + self.axes.len();
        let variables = parameters.end + self.symbols.len();

        let divisors = || self.poles.iter().chain([&self.time_scale]);
        for polynomial in self.constraints.iter().chain(divisors()) {
            require_within(polynomial, variables)?;
        }
        for polynomial in &self.field {
            require_within(polynomial, variables + self.rates.terms.len())?;
        }

        for divisor in divisors() {
            let fits = divisor.variables().iter().all(|v| parameters.contains(v));
            require(
                fits && !divisor.is_zero(),
                "a divisor is not in the parameters",
            )?;
        }
        Ok(())
    }

    fn table_of_names(&self) -> Result<Names, ModelError> {
        let mut names = Names::default();
        let mut with_equations = 0;

        for NameParts { spelling, role } in &self.names {
            let is_in_its_place = match *role {
                Role::State(state) => {
                    with_equations += 1;
                    self.states.get(state.position()) == Some(spelling)
                }
                Role::Swept(parameter) => {
                    let axis = self.axes.get(parameter.position());
                    axis.is_some_and(|axis| axis.name() == spelling)
                }
                _ => true,
            };
            let is_new = names.exactly(spelling).is_none();
            require(is_in_its_place && is_new, "a name does not fit its role")?;
            names.insert(spelling, *role);
        }

        if with_equations < self.states.len() {
            names.time_state = Some(StateIndex::new(self.states.len() - 1));
        }
        Ok(names)
    }
}
