//! Systems that are made from another: other states, with the same parameters and symbols.

use blowup_poly::Polynomial;

use crate::system::{SignCondition, System};

impl System {
    /// A system with these equations and this domain, and with no constraint and no given weights.
    /// Its variables are its own states, then the parameters and the symbols of this system.
    ///
    /// # Panics
    /// If the domain has not one entry for each equation.
    #[doc(hidden)]
    #[must_use]
    pub fn with_states(&self, field: Vec<Polynomial>, domain: Vec<Option<SignCondition>>) -> Self {
        assert_eq!(field.len(), domain.len());
        let renumbered = |variable: usize| variable - self.dimension() + field.len();
        Self {
            time_scale: self.time_scale.rename(renumbered),
            field,
            constraints: Vec::new(),
            domain,
            weights: None,
            ..self.clone()
        }
    }

    /// The same system with these constraints. The caller knows that the flow preserves them.
    #[doc(hidden)]
    #[must_use]
    pub fn with_constraints(self, constraints: Vec<Polynomial>) -> Self {
        Self {
            constraints,
            ..self
        }
    }
}
