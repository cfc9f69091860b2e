//! Formulas and criteria, as text and as LaTeX.

use std::fmt;

use blowup_poly::{Monomial, Polynomial, Variables};

use crate::formula::{Comparison, Criterion, Formula, Inequality, Relation};

#[derive(Clone, Copy)]
enum Notation {
    Text,
    Latex,
}

impl Notation {
    fn polynomial(self, polynomial: &Polynomial, names: &Variables) -> String {
        match self {
            Self::Text => names.display(polynomial).to_string(),
            Self::Latex => names.latex(polynomial).to_string(),
        }
    }

    fn relation(self, relation: Relation) -> &'static str {
        match (self, relation) {
            (Self::Latex, Relation::AtMost) => "\\le",
            (Self::Latex, Relation::AtLeast) => "\\ge",
            (Self::Latex, Relation::Unequal) => "\\ne",
            _ => relation.as_str(),
        }
    }

    fn word(self, word: &str) -> String {
        match self {
            Self::Text => word.to_owned(),
            Self::Latex => format!("\\text{{{word}}}"),
        }
    }

    fn and(self) -> &'static str {
        match self {
            Self::Text => " and ",
            Self::Latex => " \\land ",
        }
    }

    fn or(self) -> &'static str {
        match self {
            Self::Text => " or ",
            Self::Latex => " \\lor ",
        }
    }

    /// The constant term goes to the right.
    fn comparison(self, comparison: &Comparison, names: &Variables) -> String {
        let constant = Polynomial::from(comparison.polynomial.coefficient(&Monomial::one()));
        let left = self.polynomial(&(&comparison.polynomial - &constant), names);
        let right = self.polynomial(&-constant, names);

        format!("{left} {} {right}", self.relation(comparison.relation))
    }

    fn condition(self, alternatives: &[Vec<Comparison>], names: &Variables) -> String {
        if alternatives.is_empty() {
            return self.word("never");
        }

        let mut texts = Vec::new();
        for all in alternatives {
            let parts: Vec<String> = all.iter().map(|one| self.comparison(one, names)).collect();
            let text = parts.join(self.and());

            texts.push(match parts.len() {
                0 => self.word("always"),
                2.. if alternatives.len() > 1 => format!("({text})"),
                _ => text,
            });
        }
        texts.join(self.or())
    }
}

impl Inequality {
    fn as_comparison(&self) -> Comparison {
        Comparison {
            polynomial: self.polynomial.clone(),
            relation: Relation::of(self.sign),
            names: self.names.clone(),
        }
    }
}

impl fmt::Display for Inequality {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_comparison().fmt(f)
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Notation::Text.comparison(self, &self.names))
    }
}

impl Formula {
    /// The condition for LaTeX's math mode.
    pub fn latex(&self) -> String {
        self.write(Notation::Latex)
    }

    fn write(&self, notation: Notation) -> String {
        let mut alternatives = Vec::new();
        for all in &self.alternatives {
            alternatives.push(all.iter().map(Inequality::as_comparison).collect());
        }
        notation.condition(&alternatives, &self.names)
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.write(Notation::Text))
    }
}

impl Criterion {
    /// The condition for LaTeX's math mode.
    pub fn latex(&self) -> String {
        Notation::Latex.condition(&self.alternatives, &self.names)
    }
}

impl fmt::Display for Criterion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Notation::Text.condition(&self.alternatives, &self.names))
    }
}
