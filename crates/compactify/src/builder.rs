//! Models made in code, from polynomials.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use blowup_poly::{ParseErrorKind, Polynomial, Rational, Variables};

use crate::declarations::{
    Body, Changes, Constraint, Declarations, Formula, Inequality, Meaning, Origin, Restriction,
    Sweep, Weight, Word, add_sweep,
};
use crate::elaborate::{Text, elaborate};
use crate::error::{ModelError, Place};
use crate::format::{formula_at, is_name};
use crate::model::{Axis, Model, Overrides};
use crate::names::normalized;
use crate::system::SignCondition;

/// Makes a [`Model`] from polynomials in named variables.
///
/// Each variable is a name of its own, even if another differs from it only in letter case. One that
/// gets neither an equation nor a value is a parameter with no value, but `t` is the time and `pi` is π.
/// A term that is not polynomial is a variable too, which [`quotient`](Self::quotient) or
/// [`expression`](Self::expression) defines.
///
/// ```
/// use blowup_compactify::{Axis, ModelBuilder, SignCondition};
/// use blowup_poly::{Polynomial, Variables};
///
/// let (x, a) = (Polynomial::variable(0), Polynomial::variable(1));
/// let model = ModelBuilder::new(Variables::from_iter(["x", "a"]))
///     .equation("x", &(a * x.pow(2)))
///     .sweep(&Axis::with_default_window("a"))
///     .domain("x", SignCondition::Positive)
///     .build()?;
/// assert_eq!(model.system().dimension(), 1);
/// # Ok::<(), blowup_compactify::ModelError>(())
/// ```
#[derive(Clone, Debug)]
pub struct ModelBuilder {
    variables: Arc<Variables>,
    /// The variables that some polynomial holds.
    used: BTreeSet<usize>,
    declarations: Declarations,
    /// The same as the lines of a file, for [`Model::source`] and for errors to show.
    lines: Vec<Arc<str>>,
    /// The first thing that was wrong.
    fault: Option<ModelError>,
}

fn malformed() -> ModelError {
    let expected = "a name of letters, digits and `_` for every variable";
    ModelError::new(ParseErrorKind::Expected(expected), None)
}

impl ModelBuilder {
    /// Starts a model whose polynomials are in these variables.
    pub fn new(variables: Variables) -> Self {
        let spelled: Variables = variables.names().iter().map(|n| normalized(n)).collect();
        let is_well_formed = spelled.names().len() == variables.names().len()
            && spelled.names().iter().all(|name| is_name(name));

        Self {
            variables: Arc::new(spelled),
            used: BTreeSet::new(),
            declarations: Declarations::default(),
            lines: Vec::new(),
            fault: (!is_well_formed).then(malformed),
        }
    }

    /// Adds a state with its derivative.
    #[must_use]
    pub fn equation(self, state: &str, derivative: &Polynomial) -> Self {
        self.step(|builder| {
            let text = builder.variables.display(derivative);
            let name = builder.line_about("", state, &format!("' = {text}"))?;
            let rate = builder.formula(derivative, &name.place)?;
            builder.declarations.define(name, Meaning::State(rate))
        })
    }

    /// Defines a name as a fraction, such as a saturating rate.
    ///
    /// ```
    /// use blowup_compactify::ModelBuilder;
    /// use blowup_poly::{Polynomial, Variables};
    ///
    /// let (x, uptake) = (Polynomial::variable(0), Polynomial::variable(1));
    /// let model = ModelBuilder::new(Variables::from_iter(["x", "uptake"]))
    ///     .quotient("uptake", &x, &(&x + &Polynomial::one()))
    ///     .equation("x", &-uptake)
    ///     .build()?;
    /// assert_eq!(model.rates().approximate(&[3.0]), [-0.75]);
    /// # Ok::<(), blowup_compactify::ModelError>(())
    /// ```
    #[must_use]
    pub fn quotient(self, name: &str, numerator: &Polynomial, denominator: &Polynomial) -> Self {
        let top = self.variables.display(numerator);
        let bottom = self.variables.display(denominator);

        self.step(|builder| builder.note_variables(numerator))
            .step(|builder| builder.note_variables(denominator))
            .expression(name, &format!("({top})/({bottom})"))
    }

    /// Defines a name by a formula in the syntax of a model file, such as `cos(2*t)`.
    #[must_use]
    pub fn expression(self, name: &str, formula: &str) -> Self {
        self.step(|builder| {
            let text = normalized(formula).replace(['\n', '\r'], " ");
            let name = builder.line_about("", name, &format!(" = {text}"))?;
            let end = name.place.text.len();

            let formula = formula_at(name.place.at(end - text.len()..end))?;
            for (variable, spelling) in builder.variables.names().iter().enumerate() {
                if formula.body.mentions(spelling) {
                    builder.used.insert(variable);
                }
            }
            let meaning = Meaning::Value(Origin::Named, formula);
            builder.declarations.define(name, meaning)
        })
    }

    /// Gives a parameter a fixed value.
    #[must_use]
    pub fn parameter(self, name: &str, value: &Rational) -> Self {
        self.step(|builder| {
            let name = builder.line_about("par ", name, &format!(" = {value}"))?;
            let formula = builder.formula(&value.clone().into(), &name.place)?;
            let meaning = Meaning::Value(Origin::Parameter, formula);
            builder.declarations.define(name, meaning)
        })
    }

    /// Sweeps a parameter.
    #[must_use]
    pub fn sweep(self, axis: &Axis) -> Self {
        self.step(|builder| {
            let range = format!(" = {}..{}", axis.window().start, axis.window().end);
            let sweep = Sweep {
                name: builder.line_about("sweep ", axis.name(), &range)?,
                axis: axis.clone(),
                has_range: true,
            };
            add_sweep(&mut builder.declarations.sweeps, sweep)
        })
    }

    /// Restricts the sign of a state or a parameter.
    #[must_use]
    pub fn domain(self, state: &str, condition: SignCondition) -> Self {
        self.step(|builder| {
            let state = builder.line_about("domain ", state, &format!(" {condition}"))?;
            let line = &state.place;
            let restriction = Restriction {
                place: line.at(line.span.start..line.text.len()),
                state,
                condition,
            };
            builder.declarations.domain.signs.push(restriction);
            Ok(())
        })
    }

    /// Restricts the sign of a polynomial that is linear in the states.
    #[must_use]
    pub fn inequality(self, polynomial: &Polynomial, condition: SignCondition) -> Self {
        const KEYWORD: &str = "domain ";

        self.step(|builder| {
            let text = builder.variables.display(polynomial);
            let line = builder.line(&format!("{KEYWORD}{text} {condition}"));
            let sides = [
                builder.formula(polynomial, &line)?,
                builder.formula(&Polynomial::zero(), &line)?,
            ];

            let place = line.at(KEYWORD.len()..line.text.len());
            let domain = &mut builder.declarations.domain;
            domain
                .inequalities
                .push(Inequality::new(sides, condition, place));
            Ok(())
        })
    }

    /// Confines the dynamics to the zeros of a polynomial, which the flow must preserve.
    #[must_use]
    pub fn constraint(self, polynomial: &Polynomial) -> Self {
        self.step(|builder| {
            let text = builder.variables.display(polynomial);
            let place = builder.line(&format!("constraint {text} = 0"));
            let constraint = Constraint {
                left: builder.formula(polynomial, &place)?,
                right: builder.formula(&Polynomial::zero(), &place)?,
                place,
            };
            builder.declarations.constraints.push(constraint);
            Ok(())
        })
    }

    /// Fixes a state's weight in the chart.
    #[must_use]
    pub fn weight(self, state: &str, weight: u32) -> Self {
        self.step(|builder| {
            let state = builder.line_about("weights ", state, &format!(" = {weight}"))?;
            builder
                .declarations
                .weights
                .push(Weight::new(state, Some(weight.into()))?);
            Ok(())
        })
    }

    /// Checks the model and returns it.
    ///
    /// # Errors
    /// If a name is malformed or defined twice, a constraint is not invariant, or a limit is passed.
    pub fn build(self) -> Result<Model, ModelError> {
        let builder = self.step(Self::declare_unvalued);
        if let Some(fault) = builder.fault {
            return Err(fault);
        }

        let text = Text {
            source: &(builder.lines.join("\n") + "\n"),
            overrides: &Overrides::default(),
        };
        elaborate(&builder.declarations, &Changes::default(), text)
    }

    /// Declares each variable that could else be taken for its twin in another letter case.
    fn declare_unvalued(&mut self) -> Result<(), ModelError> {
        let definitions = self.declarations.definitions.iter();
        let defined: BTreeSet<String> = definitions.map(|d| d.name.text.clone()).collect();
        let sweeps = self.declarations.sweeps.iter();
        let swept: BTreeSet<String> = sweeps.map(|sweep| sweep.name.text.clone()).collect();

        // A declared name that is no variable can only be meant for the variable that it resembles.
        let variables = self.variables.clone();
        let strangers = defined
            .union(&swept)
            .filter(|name| variables.index(name).is_none());
        let resembled: BTreeSet<String> = strangers.map(|name| name.to_lowercase()).collect();

        let mut variables_in_lower_case = BTreeMap::new();
        for name in variables.names() {
            *variables_in_lower_case
                .entry(name.to_lowercase())
                .or_insert(0) += 1;
        }

        for (variable, name) in variables.names().iter().enumerate() {
            let lower_case = name.to_lowercase();
            if defined.contains(name) || resembled.contains(&lower_case) {
                continue;
            }

            let has_twin = variables_in_lower_case[&lower_case] > 1;
            let is_pi = (name == "π" || lower_case == "pi") && !has_twin;
            let needs_line = if swept.contains(name) {
                has_twin
            } else {
                self.used.contains(&variable) && name != "t" && !is_pi
            };
            if needs_line {
                let name = self.line_about("par ", name, "")?;
                self.declarations.define(name, Meaning::Unvalued)?;
            }
        }
        Ok(())
    }

    /// Takes a step, unless an earlier one has failed.
    fn step(mut self, step: impl FnOnce(&mut Self) -> Result<(), ModelError>) -> Self {
        if self.fault.is_none() {
            self.fault = step(&mut self).err();
        }
        self
    }

    fn line(&mut self, text: &str) -> Place {
        let text: Arc<str> = text.into();
        self.lines.push(text.clone());

        let span = 0..text.len();
        Place::new(Some(self.lines.len()), text, span)
    }

    /// Adds a line with a name in it, and returns the name with its place.
    fn line_about(&mut self, before: &str, name: &str, after: &str) -> Result<Word, ModelError> {
        let text = normalized(name);
        if !is_name(&text) {
            return Err(malformed());
        }

        let line = self.line(&format!("{before}{text}{after}"));
        let place = line.at(before.len()..before.len() + text.len());
        Ok(Word { text, place })
    }

    fn note_variables(&mut self, polynomial: &Polynomial) -> Result<(), ModelError> {
        if polynomial.variable_bound() > self.variables.names().len() {
            return Err(malformed());
        }
        self.used.extend(polynomial.variables());
        Ok(())
    }

    fn formula(&mut self, polynomial: &Polynomial, line: &Place) -> Result<Formula, ModelError> {
        self.note_variables(polynomial)?;

        let body = Body::Polynomial {
            polynomial: polynomial.clone(),
            variables: self.variables.clone(),
        };
        Ok(Formula::new(body, line.at(0..line.text.len())))
    }
}
