//! Models made in code, from polynomials.

use blowup_poly::expression::leading_name;
use blowup_poly::{ParseErrorKind, Polynomial, Variables};

use crate::{Axis, Model, ModelError, SignCondition};

/// Makes a [`Model`] from polynomials in named variables.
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
    variables: Variables,
    /// The model as a file, so that it is checked and saved like any other.
    source: String,
    malformed: bool,
}

fn is_name(text: &str) -> bool {
    !text.is_empty() && leading_name(text) == text
}

impl ModelBuilder {
    /// Starts a model whose polynomials are in these variables.
    pub fn new(variables: Variables) -> Self {
        Self {
            malformed: !variables.names().iter().all(|name| is_name(name)),
            variables,
            source: String::new(),
        }
    }

    fn line(mut self, well_formed: bool, line: &str) -> Self {
        self.malformed |= !well_formed;
        self.source += line;
        self.source += "\n";
        self
    }

    fn is_named(&self, polynomial: &Polynomial) -> bool {
        polynomial.variable_bound() <= self.variables.names().len()
    }

    /// Adds a state with its derivative.
    #[must_use]
    pub fn equation(self, state: &str, derivative: &Polynomial) -> Self {
        let (fits, text) = (
            is_name(state) && self.is_named(derivative),
            self.variables.display(derivative),
        );
        self.line(fits, &format!("{state}' = {text}"))
    }

    /// Gives a parameter a fixed value.
    #[must_use]
    pub fn parameter(self, name: &str, value: &blowup_poly::Rational) -> Self {
        self.line(is_name(name), &format!("par {name} = {value}"))
    }

    /// Sweeps a parameter.
    #[must_use]
    pub fn sweep(self, axis: &Axis) -> Self {
        self.line(
            is_name(axis.name()),
            &format!(
                "sweep {} = {}..{}",
                axis.name(),
                axis.window().start,
                axis.window().end
            ),
        )
    }

    /// Restricts the sign of a state.
    #[must_use]
    pub fn domain(self, state: &str, condition: SignCondition) -> Self {
        self.line(is_name(state), &format!("domain {state} {condition}"))
    }

    /// Confines the dynamics to the zeros of a polynomial, which the flow must preserve.
    #[must_use]
    pub fn constraint(self, polynomial: &Polynomial) -> Self {
        let (fits, text) = (
            self.is_named(polynomial),
            self.variables.display(polynomial),
        );
        self.line(fits, &format!("constraint {text} = 0"))
    }

    /// Fixes a state's weight in the chart.
    #[must_use]
    pub fn weight(self, state: &str, weight: u32) -> Self {
        self.line(is_name(state), &format!("weights {state} = {weight}"))
    }

    /// Checks the model and returns it.
    pub fn build(self) -> Result<Model, ModelError> {
        if self.malformed {
            return Err(ModelError::new(
                ParseErrorKind::Expected("a name of letters, digits and `_` for every variable"),
                None,
            ));
        }
        self.source.parse()
    }
}
