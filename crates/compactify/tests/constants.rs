//! Constants with no rational value get sound and narrow enclosures, or a true reason.

mod reading;

use blowup_poly::{Rational, parse_rational};
use num_traits::Signed;
use reading::*;

/// The two ends of the enclosure of a formula that is a multiple of one constant.
fn ends(formula: &str) -> [Rational; 2] {
    let model = model(&format!("x' = {formula}"));
    let [symbol] = model.symbols() else {
        panic!("{formula} has the symbols {:?}", model.symbols());
    };

    let enclosure = symbol.enclosure().unwrap();
    let mut ends = [enclosure.low(), enclosure.high()].map(|end| {
        let point = [Rational::default(), Rational::from_float(end).unwrap()];
        model.system().field()[0].evaluate(&point)
    });
    ends.sort();
    ends
}

#[test]
fn enclosures_hold_the_true_value_to_nine_digits() {
    // The values are from mpmath, at 500 digits.
    for (formula, value) in [
        ("sqrt(1e9)", "31622.77660168379331999"),
        ("sqrt(2e-901)", "4.472135954999579392818e-451"),
        ("1/exp(400)", "1.91516959671400569502e-174"),
        ("exp(-800)", "3.667874584177687213455e-348"),
        ("exp(800)", "2.726374572112566567365e347"),
        ("2^0.5*1e300", "1.414213562373095048802e300"),
        ("2e300^0.3", "1.231144413344916284499e90"),
        ("pi^(-1000.5)", "3.995327361680837185068e-498"),
        ("sin(1e9)", "0.5458434494486995642444"),
        ("sin(1e9 + .1)", "0.6267656458713204899538"),
        ("cos(1e300)", "-0.1682144443742450728519"),
        ("sin(1e-200)", "1.0e-200"),
        ("tan(1.5707)", "10381.32741757139469585"),
        ("ln(1 + 1e-40)", "1.0e-40"),
        ("ln(1e-900)", "-2072.326583694641115616"),
        ("ln(exp(800))", "800.0"),
        ("log10(7)", "0.8450980400142568307122"),
        ("sinh(-900)", "-3.664407111153710852594e390"),
        ("sinh(1e-9)", "1.000000000000000000167e-9"),
        ("cosh(2)", "3.762195691083631459562"),
        ("tanh(1e400)", "1.0"),
        ("atan(-1e400)", "-1.570796326794896619231"),
        ("acos(-1)", "3.141592653589793238463"),
        ("asin(.3)", "0.304692654015397507972"),
        ("atan2(-1, -2)", "-2.677945044588987122248"),
        ("erf(.5)", "0.5204998778130465376827"),
        ("erfc(9)", "4.137031746513810238054e-37"),
        ("abs(-pi)", "3.141592653589793238463"),
        ("max(pi, 3)", "3.141592653589793238463"),
        ("mod(10, pi)", "0.5752220392306202846121"),
        ("sqrt(1 + sqrt(2))", "1.553773974030037307344"),
    ] {
        let value = parse_rational(value).unwrap();
        let [low, high] = ends(formula);

        assert!(low < value && value < high, "{formula}");
        assert!(
            high - low < value.abs() * parse_rational("1e-8").unwrap(),
            "{formula}"
        );
    }
}

#[test]
fn rational_values_are_exact() {
    for (formula, value) in [
        ("sqrt(1e10)", "1e5"),
        ("8^(-2/3)", "1/4"),
        ("0^.5 + 1^pi", "1"),
        ("flr(pi) + ceil(-pi)", "0"),
        ("sign(-exp(-800))", "-1"),
        ("min(pi, 3) + max(2, sqrt(2))", "5"),
        ("mod(-1, 3)", "2"),
    ] {
        assert_same(&format!("x' = {formula}"), &format!("x' = {value}"));
    }
}

#[test]
fn a_constant_with_no_enclosure_is_refused_for_its_true_reason() {
    for (formula, reason) in [
        ("sqrt(-2)", "no real value"),
        ("ln(0)", "no real value"),
        ("(-8)^(1/3)", "no real value"),
        ("asin(1 + 1e-30)", "no real value"),
        ("1/sin(pi)", "too close"),
        ("tan(pi/2)", "too close"),
        ("flr(sqrt(2)^2)", "too close"),
        ("exp(1e6)", "too large"),
        ("exp(exp(exp(9)))", "too large"),
        ("besselj(0, 1)", "cannot be computed"),
        ("sin(1, 2)", "number of arguments"),
    ] {
        assert_refused(&format!("x' = {formula}"), reason);
    }
}
