//! The one table of a model's names, and the one rule by which a text means one of them.

use std::collections::HashMap;

use crate::error::{ModelError, ModelErrorKind};
use crate::index::{ParameterIndex, StateIndex};

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// A state with an equation.
    State(StateIndex),
    /// The time.
    Time,
    /// A parameter with a value, from `par` or from an override.
    Fixed,
    /// A swept parameter.
    Swept(ParameterIndex),
    /// A parameter with no value. So is one whose `sweep` line was overridden, if it has no `par`.
    Unvalued,
    /// A named formula that holds neither a state nor the time.
    Derived,
    /// A named formula in the states or the time.
    Expression,
    /// A function that the model defines.
    Function,
    /// The built-in constant `pi`.
    Constant,
    /// Noise, a table or a network. The equations may not use it.
    Unsupported,
}

impl Role {
    /// Whether the name stands for a number that a user may choose.
    pub fn is_parameter(self) -> bool {
        matches!(
            self,
            Self::Fixed | Self::Swept(_) | Self::Unvalued | Self::Derived
        )
    }

    /// The role in words, such as "the time".
    pub fn description(self) -> &'static str {
        match self {
            Self::State(_) => "a state",
            Self::Time => "the time",
            Self::Fixed => "a fixed parameter",
            Self::Swept(_) => "a swept parameter",
            Self::Unvalued => "a parameter with no value",
            Self::Derived => "a derived parameter",
            Self::Expression => "an expression in the states or the time",
            Self::Function => "a function",
            Self::Constant => "a built-in constant",
            Self::Unsupported => "noise, a table or a network",
        }
    }
}

/// One of a model's names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    spelling: String,
    role: Role,
}

impl Name {
    /// The model's own spelling. In an override it means this name and no other.
    pub fn spelling(&self) -> &str {
        &self.spelling
    }

    /// What it stands for.
    pub fn role(&self) -> Role {
        self.role
    }
}

/// A column of a table that gives the values of a parameter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Column {
    position: usize,
    parameter: Name,
}

impl Column {
    /// Its position in the header, from zero.
    pub fn position(&self) -> usize {
        self.position
    }

    /// The parameter that it names.
    pub fn parameter(&self) -> &Name {
        &self.parameter
    }
}

/// The position of a name in its table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NameIndex(pub(crate) usize);

/// How a text matches the names of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Match {
    Exact(NameIndex),
    /// The only name that differs from the text in letter case alone.
    Folded(NameIndex),
    Ambiguous,
    Unknown,
}

/// Every name of a model, with its role.
///
/// A text means the name that is spelled just so, or else the only one that differs from it in letter
/// case. The file, the overrides and a [`ModelBuilder`](crate::ModelBuilder) all go by this table, and
/// so should whatever else takes names from a user:
///
/// | the user gives | ask |
/// |---|---|
/// | values, axes or a domain | nothing: put the text in [`Overrides`](crate::Overrides) |
/// | an initial condition | [`state`](Self::state) |
/// | a slice of a landscape | [`swept`](Self::swept) |
/// | the header of a table of points | [`columns`](Self::columns) |
///
/// [`Model::names`](crate::Model::names) gives a model's table. [`of_source`](Self::of_source) gives
/// it before the equations are expanded, so that a table of points can supply the values:
///
/// ```
/// use blowup_compactify::{Model, Names, Overrides};
///
/// let text = "E = x^2 \n x' = (r - R)*E*t + a \n par a = 1 \n sweep r, R";
/// let mut overrides = Overrides::default().sweep("");
///
/// let names = Names::of_source(text, &overrides)?;
/// let columns = names.columns(&["T", "R", "E", "x", "A", "r", "note"])?;
/// let positions: Vec<usize> = columns.iter().map(|column| column.position()).collect();
/// assert_eq!(positions, [1, 4, 5]);
///
/// for column in &columns {
///     overrides = overrides.sweep(column.parameter().spelling());
/// }
/// let model = Model::parse_with(text, &overrides)?;
/// assert_eq!(model.parameters().names(), ["R", "a", "r"]);
/// # Ok::<(), blowup_compactify::ModelError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Names {
    entries: Vec<Name>,
    by_spelling: HashMap<String, NameIndex>,
    by_lower_case: HashMap<String, Vec<NameIndex>>,
    /// The state that stands for the time, if the expanded equations hold the time.
    pub(crate) time_state: Option<StateIndex>,
}

/// The micro sign and the Greek mu look alike, and keyboards give either.
pub(crate) fn normalized(text: &str) -> String {
    text.replace('µ', "μ")
}

impl Names {
    /// All names. The time and `pi` are among them only if a formula uses them.
    pub fn iter(&self) -> impl Iterator<Item = &Name> {
        self.entries.iter()
    }

    /// The name that a text means.
    ///
    /// # Errors
    /// [`NoSuchParameter`](ModelErrorKind::NoSuchParameter) if it means none, and
    /// [`AmbiguousName`](ModelErrorKind::AmbiguousName) if it could mean several.
    pub fn find(&self, text: &str) -> Result<&Name, ModelError> {
        self.find_or(text, ModelErrorKind::NoSuchParameter)
    }

    /// The position in [`Model::states`](crate::Model::states) of the state that a text means. In a
    /// model's own table that may be the time. If `x''` has an equation, `x'` means a state too.
    ///
    /// # Errors
    /// If the text means no state, or could mean several names.
    pub fn state(&self, text: &str) -> Result<StateIndex, ModelError> {
        let state = match self.find_or(text, ModelErrorKind::NoSuchState)?.role {
            Role::State(state) => Some(state),
            Role::Time => self.time_state,
            _ => None,
        };
        state.ok_or_else(|| ModelError::new(ModelErrorKind::NoSuchState(text.to_owned()), None))
    }

    /// The position in [`Model::axes`](crate::Model::axes) of the swept parameter that a text means.
    ///
    /// # Errors
    /// If the text means no swept parameter, or could mean several names.
    pub fn swept(&self, text: &str) -> Result<ParameterIndex, ModelError> {
        match self.find_or(text, ModelErrorKind::NotSwept)?.role {
            Role::Swept(parameter) => Ok(parameter),
            _ => {
                let kind = ModelErrorKind::NotSwept(text.to_owned());
                Err(ModelError::new(kind, None))
            }
        }
    }

    /// The columns of a header that name [parameters](Role::is_parameter), from left to right.
    ///
    /// A column serves at most one parameter, and a parameter has at most one column. An exact
    /// spelling beats one in another letter case. A column that names the time, a state, an
    /// expression in those, or nothing, is left out.
    ///
    /// # Errors
    /// If two columns name a parameter equally well, or one could mean several that lack a column.
    pub fn columns(&self, header: &[impl AsRef<str>]) -> Result<Vec<Column>, ModelError> {
        let texts: Vec<String> = header
            .iter()
            .map(|text| normalized(text.as_ref()))
            .collect();
        let matches: Vec<Match> = texts.iter().map(|text| self.lookup(text)).collect();

        let mut is_spelled_exactly = vec![false; self.entries.len()];
        for found in &matches {
            if let Match::Exact(name) = found {
                is_spelled_exactly[name.0] = true;
            }
        }
        let lacks_column =
            |name: &NameIndex| self.role(*name).is_parameter() && !is_spelled_exactly[name.0];

        let mut is_served = vec![false; self.entries.len()];
        let mut columns = Vec::new();
        for (position, text) in texts.iter().enumerate() {
            let name = match matches[position] {
                Match::Exact(name) if self.role(name).is_parameter() => name,
                Match::Folded(name) if lacks_column(&name) => name,
                Match::Ambiguous if self.twins(text).iter().any(lacks_column) => {
                    let kind = ModelErrorKind::AmbiguousName(text.clone());
                    return Err(ModelError::new(kind, None));
                }
                _ => continue,
            };

            let parameter = self.entries[name.0].clone();
            if std::mem::replace(&mut is_served[name.0], true) {
                let kind = ModelErrorKind::DuplicateColumn(parameter.spelling);
                return Err(ModelError::new(kind, None));
            }
            columns.push(Column {
                position,
                parameter,
            });
        }
        Ok(columns)
    }

    fn find_or(
        &self,
        text: &str,
        unknown: fn(String) -> ModelErrorKind,
    ) -> Result<&Name, ModelError> {
        let kind = match self.lookup(&normalized(text)) {
            Match::Exact(name) | Match::Folded(name) => return Ok(&self.entries[name.0]),
            Match::Ambiguous => ModelErrorKind::AmbiguousName(text.to_owned()),
            Match::Unknown => unknown(text.to_owned()),
        };
        Err(ModelError::new(kind, None))
    }

    pub(crate) fn lookup(&self, text: &str) -> Match {
        if let Some(name) = self.exactly(text) {
            return Match::Exact(name);
        }

        match self.twins(text) {
            [] => Match::Unknown,
            [only] => Match::Folded(*only),
            _ => Match::Ambiguous,
        }
    }

    pub(crate) fn exactly(&self, text: &str) -> Option<NameIndex> {
        self.by_spelling.get(text).copied()
    }

    /// The names that are `text` if letter case is ignored.
    fn twins(&self, text: &str) -> &[NameIndex] {
        let twins = self.by_lower_case.get(&text.to_lowercase());
        twins.map_or(&[], Vec::as_slice)
    }

    pub(crate) fn insert(&mut self, spelling: &str, role: Role) -> NameIndex {
        debug_assert!(self.exactly(spelling).is_none(), "a name is entered once");

        let name = NameIndex(self.entries.len());
        self.entries.push(Name {
            spelling: spelling.to_owned(),
            role,
        });
        self.add_spelling(spelling, name);
        name
    }

    /// Lets another spelling mean a name.
    pub(crate) fn add_spelling(&mut self, spelling: &str, name: NameIndex) {
        self.by_spelling.insert(spelling.to_owned(), name);

        let twins = self.by_lower_case.entry(spelling.to_lowercase());
        twins.or_default().push(name);
    }

    pub(crate) fn spelling(&self, name: NameIndex) -> &str {
        &self.entries[name.0].spelling
    }

    pub(crate) fn role(&self, name: NameIndex) -> Role {
        self.entries[name.0].role
    }

    pub(crate) fn set_role(&mut self, name: NameIndex, role: Role) {
        self.entries[name.0].role = role;
    }

    /// Records that a name with no value has been given one.
    pub(crate) fn give_value(&mut self, spelling: &str) {
        if let Some(name) = self.exactly(spelling) {
            self.set_role(name, Role::Fixed);
        }
    }
}
