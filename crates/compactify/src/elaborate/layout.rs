//! How variables are numbered while formulas are expanded: states, the time, swept parameters, and
//! then symbols as they appear.

use blowup_poly::Polynomial;

use crate::index::{ParameterIndex, StateIndex, SymbolIndex};

#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub(super) states: usize,
    pub(super) parameters: usize,
}

impl Layout {
    pub(super) fn state(self, state: StateIndex) -> usize {
        state.position()
    }

    pub(super) fn time(self) -> usize {
        self.states
    }

    pub(super) fn parameter(self, parameter: ParameterIndex) -> usize {
        self.time() + 1 + parameter.position()
    }

    pub(super) fn symbol(self, symbol: SymbolIndex) -> usize {
        self.time() + 1 + self.parameters + symbol.position()
    }

    /// The symbol that a variable is, if it is one.
    pub(super) fn as_symbol(self, variable: usize) -> Option<SymbolIndex> {
        let position = variable.checked_sub(self.symbol(SymbolIndex::new(0)))?;
        Some(SymbolIndex::new(position))
    }

    pub(super) fn holds_only_symbols(self, polynomial: &Polynomial) -> bool {
        let variables = polynomial.variables();
        variables.iter().all(|&v| self.as_symbol(v).is_some())
    }

    pub(super) fn holds_only_parameters(self, polynomial: &Polynomial) -> bool {
        let is_parameter = |&v: &usize| v > self.time() && self.as_symbol(v).is_none();
        polynomial.variables().iter().all(is_parameter)
    }
}
