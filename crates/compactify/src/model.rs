//! A model: a polynomial system with the names, windows and source text that a user gave it.

use std::ops::Range;
use std::str::FromStr;
use std::sync::Arc;

use blowup_poly::{Interval, Polynomial, Rational, Variables, to_f64};

use crate::{ModelError, ModelErrorKind, Place, System, decode, format};

/// A swept parameter with the window that pictures show.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Axis {
    pub(crate) name: String,
    window: Range<Rational>,
}

impl Axis {
    /// An axis, if the window is increasing, below 1e100 in size, and wide enough for doubles to resolve.
    pub fn new(name: &str, window: Range<Rational>) -> Option<Self> {
        let (low, high) = (to_f64(&window.start), to_f64(&window.end));
        let size = low.abs().max(high.abs());
        (size < 1e100 && high - low > 1e-12 * size + 1e-100).then(|| Self {
            name: name.to_owned(),
            window,
        })
    }

    /// An axis with the window −5..5.
    pub fn with_default_window(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            window: Rational::from_integer((-5).into())..Rational::from_integer(5.into()),
        }
    }

    /// The parameter's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The window. Regions cover all values, not only these.
    pub fn window(&self) -> &Range<Rational> {
        &self.window
    }

    /// The value at a fraction of the way across the window.
    pub fn at(&self, fraction: f64) -> f64 {
        to_f64(&self.window.start) * (1.0 - fraction) + to_f64(&self.window.end) * fraction
    }
}

/// A fixed quantity with no exact value: a name that was given none, or a constant such as `sqrt(2)`.
#[derive(Clone, Debug, PartialEq)]
pub struct Symbol {
    pub(crate) enclosure: Option<Interval>,
    pub(crate) place: Place,
}

impl Symbol {
    /// The name or the constant, as the file has it.
    pub fn name(&self) -> &str {
        self.place.marked()
    }

    /// Where a constant lies. A name with no value has no enclosure.
    pub fn enclosure(&self) -> Option<Interval> {
        self.enclosure
    }

    /// The error to report when an answer depends on this symbol.
    pub fn needed(&self) -> ModelError {
        let kind = if self.enclosure.is_some() {
            ModelErrorKind::InexactConstant
        } else {
            ModelErrorKind::UnknownName
        };
        ModelError::new(kind(self.name().to_owned()), Some(self.place.clone()))
    }
}

/// Changes to a model file, each in the syntax of the line that it stands for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Overrides {
    /// If not empty, these replace the file's `sweep` lines.
    pub sweep: Vec<String>,
    /// Values of parameters. A swept parameter that gets one is no longer swept.
    pub set: Vec<String>,
    /// If not empty, these replace the file's `domain` lines.
    pub domain: Vec<String>,
}

impl Overrides {
    /// Adds axes, such as `a=-1..1, b=0..2`.
    #[must_use]
    pub fn sweep(mut self, axes: &str) -> Self {
        self.sweep.push(axes.to_owned());
        self
    }

    /// Adds values, such as `a=1, b=2/3`.
    #[must_use]
    pub fn set(mut self, values: &str) -> Self {
        self.set.push(values.to_owned());
        self
    }

    /// Adds sign conditions, such as `x>0, y>=0`.
    #[must_use]
    pub fn domain(mut self, conditions: &str) -> Self {
        self.domain.push(conditions.to_owned());
        self
    }
}

/// A polynomial ODE with parameters, read from the `.ode` format or made by a [`ModelBuilder`](crate::ModelBuilder).
///
/// ```
/// use blowup_compactify::Model;
///
/// let model: Model = "x' = a*x^2 - x \n sweep a = -2..2 \n domain x > 0".parse()?;
/// assert_eq!(model.states(), ["x"]);
/// assert_eq!(model.axes()[0].name(), "a");
/// let error = "x' = sin(x)".parse::<Model>().unwrap_err();
/// assert_eq!(error.place().unwrap().marked(), "sin(x)");
/// # Ok::<(), blowup_compactify::ModelError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    pub(crate) source: Arc<str>,
    pub(crate) overrides: Overrides,
    pub(crate) title: Option<String>,
    pub(crate) states: Vec<String>,
    pub(crate) axes: Vec<Axis>,
    pub(crate) symbols: Vec<Symbol>,
    pub(crate) poles: Vec<Polynomial>,
    pub(crate) system: System,
}

impl FromStr for Model {
    type Err = ModelError;
    fn from_str(source: &str) -> Result<Self, ModelError> {
        Self::parse_with(source, &Overrides::default())
    }
}

impl Model {
    /// Reads a model's text, with changes.
    pub fn parse_with(source: &str, overrides: &Overrides) -> Result<Self, ModelError> {
        format::elaborate(source, overrides)
    }

    /// Reads the bytes of a model file, in any encoding that [`decode`] knows.
    pub fn from_bytes(bytes: &[u8], overrides: &Overrides) -> Result<Self, ModelError> {
        Self::parse_with(&decode(bytes)?, overrides)
    }

    /// The text that this model was read from.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// The changes that were made to that text.
    pub fn overrides(&self) -> &Overrides {
        &self.overrides
    }

    /// The file's first line, if it is a comment.
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// The names of the states. If the equations use the time `t`, it is the last state.
    pub fn states(&self) -> &[String] {
        &self.states
    }

    /// The swept parameters.
    pub fn axes(&self) -> &[Axis] {
        &self.axes
    }

    /// The quantities with no exact value.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// The irreducible polynomials in the swept parameters that the equations divide by.
    pub fn poles(&self) -> &[Polynomial] {
        &self.poles
    }

    /// The equations as polynomials.
    pub fn system(&self) -> &System {
        &self.system
    }

    /// One of this model's systems, with no swept parameter left, and with each irrational constant rounded to a
    /// double. Fails if a name has no value.
    pub fn rounded(&self, system: &System) -> Result<System, ModelError> {
        let value = |s: &Symbol| {
            s.enclosure
                .and_then(|x| Rational::from_float(x.midpoint()))
                .ok_or_else(|| s.needed())
        };
        Ok(system.with_symbols_swept().at(&self
            .symbols
            .iter()
            .map(value)
            .collect::<Result<Vec<_>, _>>()?))
    }

    /// The names of the system's states and swept parameters, in that order.
    pub fn variables(&self) -> Variables {
        self.states
            .iter()
            .map(String::as_str)
            .chain(self.axes.iter().map(Axis::name))
            .collect()
    }

    /// The names of the swept parameters alone.
    pub fn parameters(&self) -> Variables {
        self.axes.iter().map(Axis::name).collect()
    }
}
