//! How variables are numbered while formulas are expanded: states, the time, swept parameters, and
//! then symbols and terms as they appear, which take turns.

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

    fn first_symbol(self) -> usize {
        self.time() + 1 + self.parameters
    }

    pub(super) fn symbol(self, symbol: SymbolIndex) -> usize {
        self.first_symbol() + 2 * symbol.position()
    }

    pub(super) fn term(self, position: usize) -> usize {
        self.first_symbol() + 2 * position + 1
    }

    /// The symbol that a variable is, if it is one.
    pub(super) fn as_symbol(self, variable: usize) -> Option<SymbolIndex> {
        let offset = variable.checked_sub(self.first_symbol())?;
        (offset % 2 == 0).then_some(SymbolIndex::new(offset / 2))
    }

    /// The position of the term that a variable is, if it is one.
    pub(super) fn as_term(self, variable: usize) -> Option<usize> {
        let offset = variable.checked_sub(self.first_symbol())?;
        (offset % 2 == 1).then_some(offset / 2)
    }

    pub(super) fn is_parameter(self, variable: usize) -> bool {
        variable > self.time() && variable < self.first_symbol()
    }

    pub(super) fn holds_a_term(self, polynomial: &Polynomial) -> bool {
        let variables = polynomial.variables();
        variables.iter().any(|&v| self.as_term(v).is_some())
    }

    pub(super) fn holds_only_symbols(self, polynomial: &Polynomial) -> bool {
        let variables = polynomial.variables();
        variables.iter().all(|&v| self.as_symbol(v).is_some())
    }

    pub(super) fn holds_only_parameters(self, polynomial: &Polynomial) -> bool {
        polynomial.variables().iter().all(|&v| self.is_parameter(v))
    }
}
