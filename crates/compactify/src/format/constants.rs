//! Functions of fixed parameters: exact where the value is rational, and enclosed otherwise.

use blowup_poly::{Interval, Rational};
use num_traits::{One, Signed, ToPrimitive, Zero};

/// The platform's elementary functions are right to a few units in the last place. This allows some thousands.
const LIBRARY_ERROR: f64 = 1e-12;

fn function(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "sqrt" => f64::sqrt,
        "exp" => f64::exp,
        "ln" | "log" => f64::ln,
        "log10" => f64::log10,
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "asin" => f64::asin,
        "acos" => f64::acos,
        "atan" => f64::atan,
        "sinh" => f64::sinh,
        "cosh" => f64::cosh,
        "tanh" => f64::tanh,
        "abs" => f64::abs,
        _ => return None,
    })
}

/// Whether XPPAUT has a function of this name.
pub(super) fn is_builtin(name: &str) -> bool {
    const OTHERS: &str = "heav sign flr ceil mod max min atan2 erf erfc besselj bessely besseli lgamma not shift sum";
    function(name).is_some() || OTHERS.split(' ').any(|other| other == name)
}

/// `base ^ exponent` for a fractional exponent, if it is rational.
pub(super) fn exact_power(base: &Rational, exponent: &Rational) -> Option<Rational> {
    let (power, index) = (exponent.numer().to_i8()?, exponent.denom().to_u8()?.into());
    let root = base
        .is_positive()
        .then(|| Rational::new(base.numer().nth_root(index), base.denom().nth_root(index)))?;
    (root.pow(index as i32) == *base && power.unsigned_abs() <= 8).then(|| root.pow(power.into()))
}

/// The value, if it is rational.
pub(super) fn exact(name: &str, arguments: &[Rational]) -> Option<Rational> {
    Some(match (name, arguments) {
        ("abs", [x]) => x.abs(),
        ("sign", [x]) => x.signum(),
        ("heav", [x]) => Rational::from_integer(u8::from(!x.is_negative()).into()),
        ("flr", [x]) => x.floor(),
        ("ceil", [x]) => x.ceil(),
        ("max", [x, y]) => x.max(y).clone(),
        ("min", [x, y]) => x.min(y).clone(),
        ("mod", [x, y]) if y.is_positive() => x - (x / y).floor() * y,
        ("sqrt" | "sin" | "tan" | "asin" | "atan" | "sinh" | "tanh", [x]) if x.is_zero() => {
            Rational::zero()
        }
        ("exp" | "cos" | "cosh", [x]) if x.is_zero() => Rational::one(),
        ("ln" | "log" | "log10" | "acos", [x]) if x.is_one() => Rational::zero(),
        ("sqrt", [x]) => exact_power(x, &Rational::new(1.into(), 2.into()))?,
        _ => return None,
    })
}

/// An enclosure of the value, if the function is known and the argument is narrow and in its domain.
pub(super) fn enclosure(name: &str, argument: Interval) -> Option<Interval> {
    let (function, pole) = (
        function(name)?,
        name == "tan" && argument.midpoint().cos().abs() < 1e-6,
    );
    // On so narrow an interval, a smooth extremum inside it differs from the ends by less than the padding.
    let [a, b, c] = [argument.low(), argument.midpoint(), argument.high()].map(function);
    let spread = 2.0 * ((a - b).abs() + (c - b).abs()) + LIBRARY_ERROR * b.abs();
    (spread.is_finite() && argument.radius() < 1e-7 && !pole)
        .then(|| Interval::around(b, spread + f64::MIN_POSITIVE))
}
