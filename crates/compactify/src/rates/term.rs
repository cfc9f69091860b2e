//! The terms that are not polynomial, and what is known of their values.

use blowup_poly::{Polynomial, Rational, to_f64};
use num_traits::Signed;

use crate::constants::Builtin;
use crate::error::Place;

/// Where a term has a value, and whether that jumps. The zeros of
/// [denominators](crate::Rates::denominators) are left aside. The best comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Regularity {
    /// It has a value everywhere, and is continuous.
    Continuous,
    /// It has a value everywhere, and may jump, as `heav(x)` does.
    Discontinuous,
    /// It may lack a value somewhere, as `asin(x)` and `tanh(ln(x))` do, and may jump.
    Partial,
}

/// A closed interval that holds every value of a term.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds {
    /// No value is less.
    pub low: Rational,
    /// No value is greater.
    pub high: Rational,
}

/// What a term is. Its polynomials may hold earlier terms.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TermKind<'a> {
    /// One over this denominator. That holds another reciprocal only if clearing it would have
    /// taken thousands of terms.
    Reciprocal(&'a Polynomial),
    /// A bounded function, such as `sin` or `heav`, of any argument.
    Bounded(Bounds),
    /// The absolute value.
    Abs(&'a Polynomial),
    /// The lesser of two.
    Min(&'a Polynomial, &'a Polynomial),
    /// The greater of two.
    Max(&'a Polynomial, &'a Polynomial),
    /// Another function, such as `exp`. The right-hand sides hold it only inside a bounded one.
    Unbounded,
}

/// A term that is not polynomial. Equal terms of one model are one.
#[derive(Clone, Debug)]
pub struct RateTerm {
    pub(crate) function: Builtin,
    pub(crate) arguments: Vec<Polynomial>,
    pub(crate) regularity: Regularity,
    pub(crate) place: Place,
}

/// Terms are the same wherever they stand.
impl PartialEq for RateTerm {
    fn eq(&self, other: &Self) -> bool {
        self.function == other.function && self.arguments == other.arguments
    }
}

impl RateTerm {
    /// A function of as many arguments as it takes. `earlier` gives the term that a variable is.
    pub(crate) fn new<'a>(
        function: Builtin,
        arguments: Vec<Polynomial>,
        place: Place,
        earlier: impl Fn(usize) -> Option<&'a Self>,
    ) -> Self {
        debug_assert_eq!(arguments.len(), function.arity());

        let inner = arguments.iter().flat_map(Polynomial::variables);
        let regularity = inner
            .filter_map(earlier)
            .map(Self::regularity)
            .fold(regularity_of(function, &arguments), Regularity::max);
        Self {
            function,
            arguments,
            regularity,
            place,
        }
    }

    /// What it is.
    pub fn kind(&self) -> TermKind<'_> {
        match (self.function, self.arguments.as_slice()) {
            (Builtin::Reciprocal, [denominator]) => TermKind::Reciprocal(denominator),
            (Builtin::Abs, [argument]) => TermKind::Abs(argument),
            (Builtin::Min, [first, second]) => TermKind::Min(first, second),
            (Builtin::Max, [first, second]) => TermKind::Max(first, second),
            (function, arguments) => {
                bounds_of(function, arguments).map_or(TermKind::Unbounded, TermKind::Bounded)
            }
        }
    }

    /// The polynomials that it is a function of.
    pub fn arguments(&self) -> &[Polynomial] {
        &self.arguments
    }

    /// How regular it is as a function of the states, with all the terms inside it.
    pub fn regularity(&self) -> Regularity {
        self.regularity
    }

    /// The term as it was first written, such as `sin(x)` or `1/(K + x)`.
    pub fn text(&self) -> String {
        let marked = self.place.marked();
        let numerator = if marked.starts_with('/') { "1" } else { "" };
        format!("{numerator}{marked}")
    }

    /// Where it was first written.
    pub fn place(&self) -> &Place {
        &self.place
    }

    /// Its value in floating point. That is not finite where it has none.
    ///
    /// # Panics
    /// If the point lacks the value of a state, a parameter, a symbol or an earlier term.
    pub fn approximate(&self, point: &[f64]) -> f64 {
        let value = |argument| approximate(argument, point);
        let arguments: Vec<f64> = self.arguments.iter().map(value).collect();
        self.function.approximate(&arguments)
    }

    pub(crate) fn denominator(&self) -> Option<&Polynomial> {
        (self.function == Builtin::Reciprocal).then(|| &self.arguments[0])
    }
}

pub(super) fn approximate(polynomial: &Polynomial, point: &[f64]) -> f64 {
    let terms = polynomial.terms();
    terms
        .map(|term| to_f64(&term.coefficient) * term.monomial.approximate(point))
        .sum()
}

fn positive_constant(polynomial: &Polynomial) -> Option<Rational> {
    polynomial.as_constant().filter(Rational::is_positive)
}

/// Bounds on a function's values, if it has any. Those of angles come from π < 22/7.
pub(crate) fn bounds_of(function: Builtin, arguments: &[Polynomial]) -> Option<Bounds> {
    use Builtin::*;

    let sevenths = |count: i32| Rational::new(count.into(), 7.into());
    let whole = |count: i32| Rational::from_integer(count.into());
    let [low, high] = match function {
        Sin | Cos | Tanh | Erf | Sign => [whole(-1), whole(1)],
        Erfc => [whole(0), whole(2)],
        Test(_) | And | Or => [whole(0), whole(1)],
        Atan | Asin => [sevenths(-11), sevenths(11)],
        Acos => [whole(0), sevenths(22)],
        Atan2 => [sevenths(-22), sevenths(22)],
        Modulo => [whole(0), positive_constant(&arguments[1])?],
        _ => return None,
    };
    Some(Bounds { low, high })
}

/// The regularity of the function itself.
fn regularity_of(function: Builtin, arguments: &[Polynomial]) -> Regularity {
    use Builtin::*;

    match function {
        Reciprocal | Exp | Sin | Cos | Atan | Sinh | Cosh | Tanh | Erf | Erfc | Abs | Max | Min => {
            Regularity::Continuous
        }
        Power if positive_constant(&arguments[0]).is_some() => Regularity::Continuous,
        Sign | Floor | Ceiling | Atan2 | And | Or | Test(_) => Regularity::Discontinuous,
        Modulo if positive_constant(&arguments[1]).is_some() => Regularity::Discontinuous,
        Power | Modulo | Sqrt | Ln | Log10 | Tan | Asin | Acos | Special(_) => Regularity::Partial,
    }
}
