//! A model's polynomials, with the model's names.

use std::fmt;

use blowup_poly::{Named, Polynomial, Variables};

use crate::model::Model;
use crate::rates::{Rates, TermKind};

impl Model {
    /// A name for every variable of the [`rates`](Self::rates): states, swept parameters, symbols and
    /// terms. A term goes by its text.
    pub fn all_variables(&self) -> Variables {
        self.with_symbols_and_terms(self.variables(), self.rates())
    }

    /// These names, and after them one for each of the model's symbols and each term of these rates.
    #[doc(hidden)]
    pub fn with_symbols_and_terms(&self, mut names: Variables, rates: &Rates) -> Variables {
        let symbols = self.symbols().iter().map(|symbol| symbol.name().to_owned());
        let terms = rates.terms().iter().map(|term| match term.kind() {
            TermKind::Reciprocal(_) => format!("({})", term.text()),
            _ => term.text(),
        });

        for mut name in symbols.chain(terms) {
            // Two symbols can be blamed on one name, as `a` and `1/a` are.
            while names.index(&name).is_some() {
                name.push('_');
            }
            names.insert(&name);
        }
        names
    }

    /// A polynomial of the model's [`system`](Self::system) or its rates, ready to print.
    pub fn named(&self, polynomial: &Polynomial) -> Named {
        self.all_variables().named(polynomial)
    }

    /// The right-hand sides, ready to print. If they divide by swept parameters, they are multiplied by
    /// the [time scale](crate::System::time_scale).
    ///
    /// ```
    /// use blowup_compactify::Model;
    ///
    /// let model: Model = "x' = (a - x)*x \n sweep a".parse()?;
    /// assert_eq!(model.equations()[0].to_string(), "-x^2 + x*a");
    /// # Ok::<(), blowup_compactify::ModelError>(())
    /// ```
    pub fn equations(&self) -> Vec<Named> {
        let names = self.all_variables();
        self.rates()
            .field()
            .iter()
            .map(|rate| names.named(rate))
            .collect()
    }
}

/// The text that the model was read from.
impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.source())
    }
}
