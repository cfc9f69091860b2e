//! A model: a system of equations with the names, windows and source text that a user gave it.

use std::ops::Range;
use std::sync::Arc;

use blowup_poly::{ParseErrorKind, Polynomial, Rational, Sign, Variables, to_f64};

use crate::error::{ModelError, ModelErrorKind};
use crate::index::{SymbolIndex, Variable};
use crate::names::Names;
use crate::rates::Rates;
use crate::symbol::{Assumed, Symbol};
use crate::system::{SignCondition, System};
use crate::warning::Warning;

/// A swept parameter with the window that pictures show.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Axis {
    pub(crate) name: String,
    window: Range<Rational>,
    pub(crate) sign: Option<SignCondition>,
}

impl Axis {
    /// An axis, if the window is increasing, below 1e100 in size, and wide enough for doubles to resolve.
    pub fn new(name: &str, window: Range<Rational>) -> Option<Self> {
        let low = to_f64(&window.start);
        let high = to_f64(&window.end);
        let size = low.abs().max(high.abs());
        let is_drawable = size < 1e100 && high - low > 1e-12 * size + 1e-100;
        if !is_drawable {
            return None;
        }

        Some(Self {
            name: name.to_owned(),
            window,
            sign: None,
        })
    }

    /// An axis with the window −5..5.
    pub fn with_default_window(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            window: Rational::from_integer((-5).into())..Rational::from_integer(5.into()),
            sign: None,
        }
    }

    /// Cuts the window down to the values of one sign. It must hold zero.
    pub(crate) fn halve_window(&mut self, sign: Sign) {
        match sign {
            Sign::Negative => self.window.end = Rational::default(),
            _ => self.window.start = Rational::default(),
        }
    }

    /// The sign that the model's `domain` gives the parameter. A landscape covers only those values.
    pub fn sign(&self) -> Option<SignCondition> {
        self.sign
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

    /// Adds linear inequalities, such as `x>0, 0<=y<=1`.
    #[must_use]
    pub fn domain(mut self, conditions: &str) -> Self {
        self.domain.push(conditions.to_owned());
        self
    }
}

/// An ODE with parameters, read from the `.ode` format or made by a [`ModelBuilder`](crate::ModelBuilder).
///
/// ```
/// use blowup_compactify::Model;
///
/// let model: Model = "x' = a*x^2 - x \n sweep a = -2..2 \n domain x > 0".parse()?;
/// assert_eq!(model.states(), ["x"]);
/// assert_eq!(model.axes()[0].name(), "a");
/// let error = "x' = exp(x)".parse::<Model>().unwrap_err();
/// assert_eq!(error.place().unwrap().marked(), "exp(x)");
/// # Ok::<(), blowup_compactify::ModelError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Model {
    pub(crate) source: Arc<str>,
    pub(crate) overrides: Overrides,
    pub(crate) title: Option<String>,
    pub(crate) states: Vec<String>,
    pub(crate) axes: Vec<Axis>,
    pub(crate) symbols: Vec<Symbol>,
    pub(crate) poles: Vec<Polynomial>,
    pub(crate) rates: Rates,
    pub(crate) outside: Option<String>,
    pub(crate) names: Arc<Names>,
    pub(crate) warnings: Arc<[Warning]>,
}

/// The table of names and the warnings follow from the rest, and are not compared.
impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        self.source == other.source
            && self.overrides == other.overrides
            && self.title == other.title
            && self.states == other.states
            && self.axes == other.axes
            && self.symbols == other.symbols
            && self.poles == other.poles
            && self.rates == other.rates
            && self.outside == other.outside
    }
}

impl Model {
    /// Every name of the model, with its role.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// The places where the text may not mean what it was read as, in the order of their lines.
    ///
    /// ```
    /// use blowup_compactify::{Model, WarningKind};
    ///
    /// let model: Model = "R' = r*R".parse()?;
    /// assert_eq!(model.warnings()[0].kind(), WarningKind::LetterCase);
    /// # Ok::<(), blowup_compactify::ModelError>(())
    /// ```
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The text that this model was read from. For a model made in code, a text that reads as it.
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

    /// The name of a parameter that does not have the sign that `domain` gives it: a fixed one, or a
    /// swept one at this point. Coordinates that the point lacks count as inside.
    ///
    /// ```
    /// use blowup_compactify::Model;
    /// use blowup_poly::Rational;
    ///
    /// let model: Model = "x' = b*x^2 \n domain b > 0 \n sweep b".parse()?;
    /// assert_eq!(model.parameter_outside(&[Rational::default()]), Some("b"));
    /// # Ok::<(), blowup_compactify::ModelError>(())
    /// ```
    pub fn parameter_outside(&self, point: &[Rational]) -> Option<&str> {
        for (axis, value) in self.axes.iter().zip(point) {
            if axis.sign.is_some_and(|sign| !sign.admits(Sign::of(value))) {
                return Some(axis.name());
            }
        }
        self.outside.as_deref()
    }

    /// The quantities with no exact value.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// The irreducible polynomials in the swept parameters that the equations divide by.
    pub fn poles(&self) -> &[Polynomial] {
        &self.poles
    }

    /// The equations as polynomials, with the signs of the domain.
    ///
    /// That is the whole model only if [`require_system`](Self::require_system) succeeds. If the
    /// model is not polynomial, it is [`Rates::with_terms_frozen`]: each term is a further symbol
    /// that has no value, so it cannot be [`rounded`](Self::rounded) or simulated.
    pub fn system(&self) -> &System {
        self.rates.with_terms_frozen()
    }

    /// The equations with their terms that are not polynomial, and the whole domain.
    pub fn rates(&self) -> &Rates {
        &self.rates
    }

    /// Whether each right-hand side is a polynomial in the states.
    pub fn is_polynomial(&self) -> bool {
        self.rates.terms().is_empty()
    }

    /// The [`system`](Self::system), if it says all of the model.
    ///
    /// ```
    /// use blowup_compactify::Model;
    ///
    /// let pendulum: Model = "x'' = -sin(x)".parse()?;
    /// let error = pendulum.require_system().unwrap_err();
    /// assert_eq!(error.place().unwrap().marked(), "sin(x)");
    /// # Ok::<(), blowup_compactify::ModelError>(())
    /// ```
    ///
    /// # Errors
    /// If a term is not polynomial, or an inequality of the domain is no sign. The error names it.
    pub fn require_system(&self) -> Result<&System, ModelError> {
        self.require_polynomial()?;
        match self.rates.inequalities().first() {
            Some(face) => {
                let kind = ModelErrorKind::NeedsSigns(face.text().to_owned());
                Err(face.place().error(kind))
            }
            None => Ok(self.system()),
        }
    }

    fn require_polynomial(&self) -> Result<(), ModelError> {
        let variables = self.rates.field().iter().flat_map(Polynomial::variables);
        match variables.filter_map(|v| self.rates.term(v)).next() {
            Some(term) => Err(term
                .place()
                .error(ModelErrorKind::NeedsPolynomial(term.text()))),
            None => Ok(()),
        }
    }

    /// One of this model's systems, with no swept parameter left, and with each irrational constant rounded to a
    /// double.
    ///
    /// # Errors
    /// If a name has no value, or the model is not polynomial.
    pub fn rounded(&self, system: &System) -> Result<System, ModelError> {
        self.require_polynomial()?;
        let values = self.rounded_symbols()?;

        let rounded = system.with_symbols_swept().specialized(&values);
        rounded.map_err(|_| {
            let why = "the system is not this model's, with a value for each swept parameter";
            ModelError::new(ModelErrorKind::Inconsistent(why), None)
        })
    }

    /// The rates with each irrational constant rounded to a double.
    ///
    /// # Errors
    /// If a parameter is swept or has no value.
    pub fn rounded_rates(&self) -> Result<Rates, ModelError> {
        if let Some(axis) = self.axes.first() {
            let kind = ModelErrorKind::UnknownName(axis.name.clone());
            let wording = format!("the swept parameter `{}` needs a value", axis.name);
            return Err(ModelError::new(kind, None).worded(wording));
        }

        let mut rates = self.rates.clone();
        for (position, value) in self.rounded_symbols()?.into_iter().enumerate().rev() {
            rates.replace_symbol(self.states.len() + position, value);
        }
        Ok(rates)
    }

    fn rounded_symbols(&self) -> Result<Vec<Rational>, ModelError> {
        let mut values = Vec::new();
        for symbol in &self.symbols {
            let midpoint = symbol.enclosure.map(|enclosure| enclosure.midpoint());
            let value = midpoint.and_then(Rational::from_float);
            values.push(value.ok_or_else(|| symbol.needed())?);
        }
        Ok(values)
    }

    /// The same model with the value 1 for each name that has none. Every symbol that is left has an
    /// enclosure, so [`rounded`](Self::rounded) succeeds.
    ///
    /// ```
    /// use blowup_compactify::Model;
    ///
    /// let model: Model = "x' = x^2/(k + 1) - k*x".parse()?;
    /// let valued: Model = "x' = x^2/2 - x".parse()?;
    /// assert_eq!(model.with_unvalued_names_at_one()?.system(), valued.system());
    /// # Ok::<(), blowup_compactify::ModelError>(())
    /// ```
    ///
    /// # Errors
    /// If the equations have no value there, as with `1/(k - 1)`.
    pub fn with_unvalued_names_at_one(&self) -> Result<Self, ModelError> {
        let mut model = self.clone();
        let mut exact = Vec::new();

        for (position, symbol) in model.symbols.iter_mut().enumerate() {
            if symbol.enclosure.is_some() {
                continue;
            }

            let assignment = format!("{}=1", symbol.name);
            if !model.overrides.set.contains(&assignment) {
                model.overrides.set.push(assignment);
            }
            Arc::make_mut(&mut model.names).give_value(&symbol.name);

            match symbol.assumed.take() {
                Some(Assumed::Exact(value)) => exact.push((SymbolIndex::new(position), value)),
                Some(Assumed::Enclosed(enclosure)) => symbol.enclosure = Some(enclosure),
                None => return Err(symbol.needed()),
            }
        }

        for (symbol, value) in exact.into_iter().rev() {
            let variable = self.system().number(Variable::Symbol(symbol));
            model.rates.replace_symbol(variable, value);
            model.symbols.remove(symbol.position());
        }

        if !model.is_polynomial() {
            let simplified = model.rates.simplified();
            model.rates =
                simplified.map_err(|_| ModelError::new(ParseErrorKind::DivisionByZero, None))?;
        }
        Ok(model)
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
