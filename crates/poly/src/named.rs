//! A polynomial that knows the names of its variables.

use std::fmt;
use std::ops::Deref;

use crate::{Polynomial, Variables};

/// A polynomial with names for its variables. It displays as text that the parser reads back.
///
/// ```
/// use blowup_poly::Variables;
///
/// let mut names = Variables::new();
/// let [gamma, k] = ["gamma", "k1"].map(|name| names.variable(name));
/// let named = names.named(&(2 * &gamma * k.pow(2) - 1));
///
/// assert_eq!(named.to_string(), "2*gamma*k1^2 - 1");
/// assert_eq!(named.unicode(), "2 γ k₁² − 1");
/// assert_eq!(named.latex(), r"2 {\gamma} k_{1}^{2} - 1");
/// assert_eq!(named.degree(), 3);
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Named {
    polynomial: Polynomial,
    names: Variables,
}

impl Variables {
    /// The polynomial with these names.
    pub fn named(&self, polynomial: &Polynomial) -> Named {
        Named {
            polynomial: polynomial.clone(),
            names: self.clone(),
        }
    }
}

impl Named {
    /// The names, by the numbers of the variables.
    pub fn names(&self) -> &Variables {
        &self.names
    }

    /// The polynomial for LaTeX's math mode.
    pub fn latex(&self) -> String {
        self.names.latex(&self.polynomial).to_string()
    }

    /// The polynomial with Greek letters, subscripts and superscripts.
    pub fn unicode(&self) -> String {
        self.names.unicode(&self.polynomial).to_string()
    }
}

impl Deref for Named {
    type Target = Polynomial;

    fn deref(&self) -> &Polynomial {
        &self.polynomial
    }
}

impl fmt::Display for Named {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.names.display(&self.polynomial).to_string())
    }
}

impl fmt::Debug for Named {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Named({self})")
    }
}
