//! Models that are not polynomial, domains with inequalities, and equations of higher order.

#[path = "../reading/mod.rs"]
mod reading;
#[cfg(feature = "sbml")]
mod sbml;
mod simulation;

use approx::assert_relative_eq;
use blowup_compactify::{
    Model, ModelBuilder, ModelErrorKind, Overrides, PointError, Regularity, SignCondition,
    SimulationError, TermKind, simulate,
};
use blowup_poly::{Budget, Polynomial, Rational, Variables, to_f64};
use reading::{assert_refused, assert_same, model, read, read_with};

/// A polynomial in variables that are named in order, with spaces between them.
fn polynomial(names: &str, text: &str) -> Polynomial {
    Variables::from_iter(names.split(' ')).parse(text).unwrap()
}

fn whole(value: i64) -> Rational {
    Rational::from_integer(value.into())
}

#[test]
fn each_rate_keeps_its_fraction_and_equal_denominators_share_a_term() {
    let model = model("x' = x/(1 + x) - y/(2 + y) | y' = 6*y/(-3 - 3*x) + (1 + x)/(1 + x)");
    let rates = model.rates();
    let p = |text| polynomial("x y r s", text);

    assert!(!model.is_polynomial());
    assert_eq!(rates.field(), [p("x*r - y*s"), p("-2*y*r + (1 + x)*r")]);
    assert_eq!(rates.denominators(), [&p("x + 1"), &p("y + 2")]);
    assert_eq!(rates.terms()[1].text(), "1/(2 + y)");
}

#[test]
fn a_nested_fraction_is_cleared_and_its_inner_pole_is_kept() {
    let model = model("x' = 3/(1 + (2/x)^2)");
    let p = |text| polynomial("x r", text);

    assert_eq!(model.rates().field(), [p("3*x^2*r")]);
    assert_eq!(model.rates().denominators(), [&p("x^2 + 4"), &p("x")]);
    assert_refused("x' = 1/(x/x - 1)", "division by zero");
}

#[test]
fn a_factor_in_the_swept_parameters_is_a_pole_of_the_landscape() {
    let model = model("x' = x/(v*k + v*x) | sweep v, k");
    let p = |text| polynomial("x v k r", text);

    assert_eq!(model.poles(), [p("v")]);
    assert_eq!(model.rates().time_scale(), &p("v^2"));
    assert_eq!(model.rates().field(), [p("v*x*r")]);
    assert_eq!(model.rates().denominators(), [&p("x + k")]);
}

#[test]
fn the_rates_have_the_values_of_their_formulas() {
    type Formula = fn(f64, f64) -> f64;
    let cases: [(&str, Formula); 9] = [
        ("x/(a + x/(1 + x*a))", |x, a| x / (a + x / (1.0 + x * a))),
        ("x^-2 + 1/(2 + sin(x))", |x, _| {
            x.powi(-2) + 1.0 / (2.0 + x.sin())
        }),
        ("abs(x/a - 1)*max(x, a^2)", |x, a| {
            (x / a - 1.0).abs() * x.max(a * a)
        }),
        ("tanh(exp(x)*sqrt(a))/a", |x, a| {
            (x.exp() * a.sqrt()).tanh() / a
        }),
        ("if(x>a)then(x^2)else(1/a)", |x, a| {
            if x > a { x * x } else { 1.0 / a }
        }),
        ("flr(x) + 2*ceil(x*a)", |x, a| {
            x.floor() + 2.0 * (x * a).ceil()
        }),
        ("heav(x) - sign(a - x)", |x, a| {
            f64::from(x >= 0.0) - (a - x).signum()
        }),
        ("atan2(x, a) + min(x, 0)", |x, a| x.atan2(a) + x.min(0.0)),
        ("cos(a^x)", |x, a| a.powf(x).cos()),
    ];

    for (text, expected) in cases {
        let model = model(&format!("x' = {text} | sweep a"));
        for [x, a] in [[0.7, 1.3], [-2.4, 0.6], [3.1, 2.2]] {
            let value = model.rates().approximate(&[x, a])[0];
            assert_relative_eq!(value, expected(x, a), max_relative = 1e-12);
        }
    }
}

#[test]
fn bounds_hold_every_value_and_regularity_covers_the_argument() {
    use Regularity::{Continuous, Discontinuous, Partial};
    let cases = [
        ("sin(exp(x))", Continuous),
        ("atan(x^3)", Continuous),
        ("erfc(1/x)", Continuous),
        ("heav(x)", Discontinuous),
        ("cos(sign(x))", Discontinuous),
        ("mod(x, 3)", Discontinuous),
        ("atan2(x, -1)", Discontinuous),
        ("tanh(ln(x))", Partial),
        ("acos(x)", Partial),
    ];

    for (text, regularity) in cases {
        let model = model(&format!("x' = {text}"));
        let term = model.rates().terms().last().unwrap();
        let TermKind::Bounded(bounds) = term.kind() else {
            panic!("{text}");
        };
        assert_eq!(
            (term.text().as_str(), term.regularity()),
            (text, regularity)
        );

        for x in (-400..400).map(|i| f64::from(i) / 8.0) {
            let value = model.rates().approximate(&[x])[0];
            let is_inside = (to_f64(&bounds.low)..=to_f64(&bounds.high)).contains(&value);
            assert!(
                is_inside || value.is_nan() && regularity == Partial,
                "{text}"
            );
        }
    }
}

#[test]
fn an_unbounded_function_is_refused_by_name() {
    let cases = [
        ("x' = 1/(1 + exp(-x))", "exp(-x)", "an exponential"),
        ("x' = sin(ln(x)) + abs(ln(x))", "ln(x)", "a logarithm"),
        ("x' = x^2.5", "x^2.5", "a fractional power"),
        ("x' = x^n | sweep n", "x^n", "not a fixed whole number"),
    ];
    for (text, term, reason) in cases {
        let error = read(text).unwrap_err();
        assert_eq!(error.place().unwrap().marked(), term);
        assert!(error.to_string().contains(reason), "{error}");
    }
    assert_refused("x' = sin(delay(x, 1))", "delay");
    assert_refused("x' = max(x)", "number of arguments");
}

#[test]
fn a_term_that_drops_out_leaves_a_polynomial_model() {
    assert_same("x' = x^2 + a*cos(t)/(1 + x) | par a = 0", "x' = x^2");
    assert_eq!(model("x' = cos(t)").states(), ["x", "t"]);
}

#[test]
fn a_point_can_make_terms_equal_constant_or_infinite() {
    let family = model("x' = x/(a + b*x) + 1/(1 + x) + abs(a)*sin(b*x) | sweep a, b");
    let at = |a, b| {
        family
            .rates()
            .try_at(&[whole(a), whole(b)], &Budget::unlimited())
    };

    let equal = model("x' = x/(-2 - 2*x) + 1/(1 + x) + 2*sin(-2*x)");
    assert_eq!(&at(-2, -2).unwrap().simplified().unwrap(), equal.rates());
    let constant = model("x' = x/2 + 1/(1 + x)");
    assert_eq!(&at(2, 0).unwrap().simplified().unwrap(), constant.rates());
    assert_eq!(at(0, 0), Err(PointError::Pole));
}

#[test]
fn a_name_with_no_value_can_be_one_inside_a_term() {
    let valued = model("x' = x/(k + x) + 1/(1 + x) | domain x <= k").with_unvalued_names_at_one();
    let expected = model("x' = x/(1 + x) + 1/(1 + x) | domain x <= 1");
    assert_eq!(valued.unwrap().rates(), expected.rates());
}

#[test]
fn such_a_model_does_not_pass_for_a_polynomial_one() {
    let model = model("x' = x^2/(1 + x)");
    let kind = ModelErrorKind::NeedsPolynomial("1/(1 + x)".to_owned());

    assert_eq!(model.require_system().unwrap_err().kind(), &kind);
    assert_eq!(model.rounded(model.system()).unwrap_err().kind(), &kind);
    assert_eq!(model.rates().polynomial_system(), None);
    let run = simulate(model.system(), &[1.0], 1.0);
    assert_eq!(run, Err(SimulationError::Parameters));
}

#[test]
fn a_domain_has_signs_and_further_faces() {
    let text = "s' = -s*i | i' = s*i | domain 0 <= s < 1/n, s + i <= n, 0 < 2*i | sweep n";
    let model = model(text);
    let rates = model.rates();
    let p = |text| polynomial("s i n", text);

    let signs = [SignCondition::NonNegative, SignCondition::Positive];
    assert_eq!(rates.domain(), signs.map(Some));
    let [upper, total] = rates.inequalities() else {
        panic!("{rates:?}");
    };
    assert_eq!(
        (upper.polynomial(), upper.is_strict()),
        (&p("n - n^2*s"), true)
    );
    assert_eq!(
        (total.polynomial(), total.is_strict()),
        (&p("n - s - i"), false)
    );
    assert_eq!(total.text(), "s + i <= n");

    let kind = ModelErrorKind::NeedsSigns("s < 1/n".to_owned());
    assert!(model.is_polynomial());
    assert_eq!(model.require_system().unwrap_err().kind(), &kind);
}

#[test]
fn an_override_or_a_named_expression_can_give_a_face() {
    let overrides = Overrides::default().domain("rest >= 0").set("n = 3");
    let model = read_with("x' = x | rest = n - x | domain x < 7", &overrides).unwrap();
    let [face] = model.rates().inequalities() else {
        panic!();
    };
    assert_eq!(face.polynomial(), &polynomial("x", "3 - x"));
}

#[test]
fn a_doubtful_inequality_is_refused() {
    let refused = |list: &str, reason| {
        let text = format!("x' = y | y' = a*x | sweep a | domain {list}");
        assert_refused(&text, reason);
    };
    refused("x*y <= 1", "linear in the states");
    refused("abs(x) <= 1", "linear in the states");
    refused("x >= 0 y >= 0", "a comma");
    refused("0 < x > y", "runs one way");
    refused("x = 1", "an inequality");
    refused("a < 1", "a state in this inequality");
    refused("z < 1", "a state in this inequality");
    refused("x + 2 < x", "the domain is empty");
}

#[test]
fn an_equation_of_higher_order_is_its_first_order_system() {
    let plain = "x' = v | v' = -x^3 - v | domain v > 0";
    for left in ["x''", "x″", "d2x/dt2", "d^2x/dt^2", "d²x/dt²"] {
        let text = format!("{left} = -x^3 - x' | init x=1, x'=0 | x'(0)=2 | domain x' > 0");
        assert_same(&text, plain);
    }
    assert_same("i''' = i'*i''^2", "a' = b | b' = c | c' = b*c^2");

    let jerk = model("x''' = x_t*x");
    assert_eq!(jerk.states(), ["x", "x_t_", "x_tt"]);
    assert_eq!(jerk.names().state("x''").unwrap().position(), 2);

    assert_refused("x'' = x''", "a derivative may stand here only");
    assert_refused("x'' = 1 | x' = 2", "defined twice");
}

#[test]
fn the_builder_makes_what_its_text_reads_as() {
    let p = |text| polynomial("x rate force K", text);
    let built = ModelBuilder::new(Variables::from_iter(["x", "rate", "force", "K"]))
        .quotient("rate", &p("x^2"), &p("K + x"))
        .expression("force", "cos(2*t)")
        .equation("x", &p("force - rate"))
        .inequality(&p("x - K"), SignCondition::Negative)
        .build()
        .unwrap();

    assert_eq!(
        built.rates(),
        built.source().parse::<Model>().unwrap().rates()
    );
    assert_eq!(built.rates().approximate(&[1.0, 0.0, 3.0]), [0.75, 1.0]);
    assert_eq!(built.rates().inequalities()[0].text(), "x - K < 0");
}

#[test]
fn a_model_is_written_with_its_names_and_overrides() {
    let text = "# Title | u[1..2]'' = -K*u[j]/(1 + f(u[j]'))^2 - (a>1)*-2.5e-9 | f(v) = v^2^b \
                | par k = 1/3, b = 1 | sweep a | weights u1 = 2 | domain 0 < u1 <= 1";
    let overrides = Overrides::default().sweep("b2=-0.5..1e7").set("a=2, b=2");
    let original = read_with(&format!("{text} | w' = b2*w"), &overrides).unwrap();

    let written = original.to_ode().unwrap();
    assert_eq!(written.parse::<Model>().unwrap().rates(), original.rates());
    for line in [
        "# Title",
        "u1_t' = -K*u1/(1 + f(u1_t))^2 - (a>1)*(-2.5e-9)",
        "f(v) = v^(2^b)",
        "par b = 2",
        "sweep b2 = -0.5..1e7",
        "domain u1 > 0, u1 <= 1",
    ] {
        assert!(written.lines().any(|l| l == line), "{line}\n{written}");
    }
}

#[test]
fn a_long_chain_of_conditions_stays_short() {
    let branches = String::from_iter((0..60).map(|i| format!("if(x<{i})then({i})else(")));
    let staircase = model(&format!("x' = {branches}60{}", ")".repeat(60)));

    for x in [0.5, 17.5, 58.5, 59.5f64] {
        assert_eq!(staircase.rates().approximate(&[x]), [x.ceil()]);
    }
}
