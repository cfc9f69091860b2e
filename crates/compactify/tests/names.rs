//! A text means one name, with one role, in the file, the overrides, a header and the builder.

mod reading;

use blowup_compactify::{
    Axis, Model, ModelBuilder, ModelErrorKind, Names, Overrides, ParameterIndex, Role,
    SignCondition, StateIndex, WarningKind,
};
use blowup_poly::{Polynomial, Rational, Variables};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use reading::*;

/// What `classify` passes: nothing is swept.
fn at(values: &str) -> Overrides {
    Overrides::default().sweep("").set(values)
}

fn names(text: &str) -> Names {
    Names::of_source(&text.replace(" | ", "\n"), &at("")).unwrap()
}

/// Each column that is read, as `position:parameter`.
fn columns(text: &str, header: &[&str]) -> Result<String, ModelErrorKind> {
    let columns = names(text).columns(header).map_err(|e| e.kind().clone())?;
    let described: Vec<String> = columns
        .iter()
        .map(|column| format!("{}:{}", column.position(), column.parameter().spelling()))
        .collect();
    Ok(described.join(" "))
}

fn symbol_names(model: &Model) -> Vec<&str> {
    model.symbols().iter().map(|symbol| symbol.name()).collect()
}

#[test]
fn each_name_has_its_role() {
    let model = model(
        "x' = f(E)*t + a*b*c*k*pi | E = g(1) | g(u) = u*x | f(u) = u | !c = 2*a | par a = 1 | \
         sweep b | wiener w",
    );

    for (text, role) in [
        ("X", Role::State(StateIndex::new(0))),
        ("T", Role::Time),
        ("a", Role::Fixed),
        ("b", Role::Swept(ParameterIndex::new(0))),
        ("c", Role::Derived),
        ("k", Role::Unvalued),
        ("E", Role::Expression),
        ("f", Role::Function),
        ("PI", Role::Constant),
        ("w", Role::Unsupported),
    ] {
        assert_eq!(model.names().find(text).unwrap().role(), role, "{text}");
    }
    assert_eq!(model.names().state("t"), Ok(StateIndex::new(1)));
    assert_eq!(model.names().swept("B"), Ok(ParameterIndex::new(0)));
    assert!(model.names().state("a").is_err());
    assert!(model.names().swept("a").is_err());
}

#[test]
fn values_for_twins_in_letter_case_stay_apart() {
    for text in [
        "x' = (r - R)*x^2 | sweep r, R",
        "x' = (r - R)*x^2",
        "x' = (r - R)*x^2 | par r = 7 | sweep r, R",
        "x' = (r - R)*x^2 | par r, R",
    ] {
        let valued = read_with(text, &at("r=2, R=1")).unwrap();
        assert_eq!(valued.system(), model("x' = x^2").system(), "{text}");
    }

    let half_valued = read_with("x' = (k - K)*x^2", &at("k=1")).unwrap();
    assert_eq!(symbol_names(&half_valued), ["K"]);
}

#[test]
fn two_spellings_cannot_give_one_name_two_values() {
    let error = read_with("x' = (r - R)*x^2 | par r = 1", &at("r=2, R=1")).unwrap_err();
    assert_eq!(error.kind(), &ModelErrorKind::Duplicate("r".into()));
}

#[test]
fn a_swept_name_stays_a_parameter_when_its_line_is_overridden() {
    for name in ["T", "t", "pi", "PI", "X"] {
        let text = format!("x' = {name}*x^3 - a*x | sweep a, {name}");
        let model = read_with(&text, &at("a=1")).unwrap();

        assert_eq!(model.states(), ["x"]);
        assert_eq!(symbol_names(&model), [name]);
        assert_eq!(model.symbols()[0].enclosure(), None);
    }
}

#[test]
fn no_override_replaces_the_time_or_an_expression_in_the_states() {
    let text = "E = x^2 | F = 2*f(1) | f(u) = u*E | !G = t | x' = E*F*G*t";
    for name in ["t", "T", "E", "e", "F", "G"] {
        for overrides in [at(&format!("{name}=1")), Overrides::default().sweep(name)] {
            let error = read_with(text, &overrides).unwrap_err();
            let is_refused = matches!(error.kind(), ModelErrorKind::NotAParameter { .. });
            assert!(is_refused, "{name}: {error}");
        }
    }
}

#[test]
fn an_override_may_replace_what_is_a_number() {
    let text = "c = 2*a | x' = c*pi*x^2 + w + T | par a = 1 | wiener w | aux z = k*x";
    let valued = read_with(text, &at("c=3, pi=2, w=0, T=5, k=1")).unwrap();

    assert_eq!(valued.system(), model("x' = 6*x^2 + 5").system());
    assert_eq!(valued.warnings()[0].kind(), WarningKind::Role);
}

#[test]
fn a_word_that_is_no_name_cannot_be_set() {
    for word in ["total", "par", "u", "z"] {
        let text = "f(u) = u | x' = f(a) | par a = 1 | aux z = x | @ total=5";
        let error = read_with(text, &at(&format!("{word}=1"))).unwrap_err();
        assert_eq!(error.kind(), &ModelErrorKind::NoSuchParameter(word.into()));
    }
}

#[test]
fn a_column_serves_one_parameter_and_an_exact_spelling_wins() {
    let twins = "x' = (r + R)*x^3 + a | sweep r, R";
    assert_eq!(columns(twins, &["r"]).unwrap(), "0:r");
    assert_eq!(columns(twins, &["R", "A", "r"]).unwrap(), "0:R 1:a 2:r");
    assert_eq!(columns(twins, &["A", "a"]).unwrap(), "1:a");
    assert_eq!(columns("x' = μ*x", &["µ"]).unwrap(), "0:μ");

    let duplicate = Err(ModelErrorKind::DuplicateColumn("a".into()));
    assert_eq!(columns(twins, &["a", "a"]), duplicate);
    assert_eq!(columns(twins, &["A", "A"]), duplicate);

    let ambiguous = Err(ModelErrorKind::AmbiguousName("ab".into()));
    assert_eq!(columns("x' = Ab + aB", &["ab"]), ambiguous);
    assert_eq!(
        columns("x' = Ab + aB", &["ab", "Ab", "aB"]).unwrap(),
        "1:Ab 2:aB"
    );
}

#[test]
fn a_column_that_names_no_parameter_is_left_out() {
    let text = "E = x^2 | x' = a*E*t*pi + e | par a = 1, e = 2";
    let header = ["x", "X", "t", "T", "E", "PI", "pi", "par", "", "a"];
    assert_eq!(columns(text, &header).unwrap(), "9:a");
    assert_eq!(
        columns("x' = t*T*x | par T = 1", &["t", "T"]).unwrap(),
        "1:T"
    );
}

#[test]
fn names_are_known_before_the_values_are_sound() {
    assert!(read("x' = x/a | par a = 0").is_err());
    assert_eq!(columns("x' = x/a | par a = 0", &["a"]).unwrap(), "0:a");
}

#[test]
fn the_time_and_a_state_called_capital_t_stay_apart() {
    let lines = "T' = -t*T^3 | domain t >= 0 | weights t = 2";
    assert_same(
        lines,
        "x' = -s*x^3 | s' = 1 | domain s >= 0 | weights s = 2",
    );
    assert_quiet(lines);

    assert_same("T' = -a*t*T^3 | par a = 0 | domain t >= 0", "x' = 0");
    assert_warned("T' = T^2 | domain t > 0", WarningKind::LetterCase, "t");
}

#[test]
fn twin_states_keep_their_own_conditions() {
    assert_same(
        "r' = R | R' = r^2 | domain R < 0, r > 0 | weights R = 3, r = 2 | init R = 1",
        "x' = y | y' = x^2 | domain y < 0, x > 0 | weights y = 3, x = 2",
    );
    assert_same("R' = r*R | par r = 1 | domain r > 0", "x' = x");
    assert_quiet("N' = n*N | par n | init N = 1");
}

#[test]
fn an_argument_hides_every_other_meaning() {
    assert_same("f(X) = x^3 | x' = -x | y' = f(y)", "x' = -x | y' = y^3");
    assert_same("f(t, pi) = t*PI | x' = f(x, 2)", "x' = 2*x");
    assert_same("f(A) = a | par a = 5 | x' = f(x)", "x' = x");
    assert_same("f(r, R) = r - 2*R | x' = f(x, 1)", "x' = x - 2");
    assert_same("f(a) = g(1) | g(u) = a | par a = 5 | x' = f(x)", "x' = 5");
}

#[test]
fn two_spellings_of_one_name_get_a_warning() {
    for (text, marked) in [
        ("R' = r*R", "r"),
        ("x' = A*x + A | par a = 1", "A"),
        ("x' = a*x | par a = 1 | sweep A", "A"),
        ("x' = F(x) | f(u) = u", "F(x)"),
        ("x' = f(x) | f(U) = u", "u"),
        ("x' = x | weights X = 1", "X"),
        ("x' = T*x", "T"),
        ("x' = T*t | done", "T"),
        ("x' = Π - x", "Π"),
        ("x' = pi*x | par PI = 3", "pi"),
    ] {
        assert_warned(text, WarningKind::LetterCase, marked);
    }

    assert_same("R' = r*R", "x' = x^2");
    assert_quiet("R' = r*R | par r = 1");
    assert_quiet("R' = r*R | sweep r");
    assert_quiet("X' = PI*SQRT(4)*T | aux y = x | init x = 1");
}

#[test]
fn sweeping_an_expression_in_the_file_gets_a_warning() {
    assert_warned("E = x^2 | x' = E*x | sweep E", WarningKind::Role, "E");
}

#[test]
fn using_an_auxiliary_quantity_gets_a_warning() {
    assert_warned("aux E = x^2 | x' = E*x", WarningKind::Ignored, "E");
    assert_quiet("E = x^2 | aux E = E | x' = E*x");
}

#[test]
fn our_statements_may_start_with_a_bracket() {
    let field = "x' = x^3 - 2*x*y^2 | y' = -y^3";
    for (line, plain) in [
        ("constraint (y) = 0", "constraint y = 0"),
        ("constraint(y)=0", "constraint y = 0"),
        ("constraint (0) = y", "constraint y = 0"),
        ("constraint (x - y)*(x + y) = 0", "constraint x^2 = y^2"),
        ("constraint (x = 0), (y = 0)", "constraint x = 0, y = 0"),
        ("domain (x > 0), (y) >= 0", "domain x > 0, y >= 0"),
        ("domain (x >= 0, y < 0)", "domain x >= 0, y < 0"),
        ("weights (x) = 2", "weights x = 2"),
        ("sweep (a) = (-1..1)", "sweep a"),
    ] {
        assert_same(&format!("{field} | {line}"), &format!("{field} | {plain}"));
    }
}

#[test]
fn our_keywords_are_names_where_the_model_uses_them() {
    assert_same("constraint (u) = u^2 | x' = constraint(x)", "x' = x^2");
    assert_same("domain = 2 | sweep' = domain*sweep", "x' = 2*x");
    assert_warned(
        "x' = x | constraint = x",
        WarningKind::Ignored,
        "constraint",
    );
}

#[test]
fn names_with_no_value_can_be_put_at_one() {
    let open = model("x' = x^2/k + exp(k - 1)*x + m*sqrt(2) + a/(k + m) | sweep a");
    let closed = open.with_unvalued_names_at_one().unwrap();
    let expected = model("x' = x^2 + x + sqrt(2) + a/2 | sweep a");

    assert_eq!(closed.system(), expected.system());
    assert_eq!(closed.symbols(), expected.symbols());

    let irrational = model("x' = exp(k)*x").with_unvalued_names_at_one().unwrap();
    let enclosure = irrational.symbols()[0].enclosure().unwrap();
    assert!((enclosure.midpoint() - std::f64::consts::E).abs() <= enclosure.radius());
    assert!(
        model("x' = x/(k - 1)")
            .with_unvalued_names_at_one()
            .is_err()
    );
}

#[test]
fn each_variable_of_the_builder_is_a_name_of_its_own() {
    let mut variables = Variables::from_iter(["R", "r", "T", "t"]);
    let rate = variables.parse("r*R*T*t").unwrap();
    let built = ModelBuilder::new(variables)
        .equation("R", &rate)
        .build()
        .unwrap();

    assert_eq!(built.states(), ["R", "t"]);
    assert_eq!(symbol_names(&built), ["r", "T"]);
    assert_eq!(built.warnings(), []);
}

#[test]
fn the_builder_refuses_what_a_file_could_not_say() {
    let x = Polynomial::variable(0);
    let builder = || ModelBuilder::new(Variables::from_iter(["x"])).equation("x", &x);

    assert!(builder().build().is_ok());
    assert!(builder().equation("x", &x).build().is_err());
    assert!(builder().equation("y\nz", &x).build().is_err());
    assert!(
        builder()
            .equation("y", &Polynomial::variable(1))
            .build()
            .is_err()
    );
    assert!(builder().equation("y", &x.pow(1001)).build().is_err());
    assert!(builder().weight("x", 0).build().is_err());
    assert!(
        builder()
            .domain("y", SignCondition::Positive)
            .build()
            .is_err()
    );
}

const AWKWARD_NAMES: [&str; 24] = [
    "x",
    "X",
    "t",
    "T",
    "pi",
    "PI",
    "d",
    "done",
    "p",
    "par",
    "constraint",
    "domain",
    "sweep",
    "weights",
    "e",
    "E1",
    "i",
    "if",
    "not",
    "sum",
    "int",
    "exp",
    "µ",
    "end",
];

proptest! {
    #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_built_model_is_its_polynomials_and_reads_back_from_its_source(
        names in prop::sample::subsequence(AWKWARD_NAMES.to_vec(), 5).prop_shuffle(),
        numerator in -3i64..4,
    ) {
        let [x, y, swept, fixed, free] = [0, 1, 2, 3, 4].map(Polynomial::variable);
        let value = Rational::new(numerator.into(), 2.into());
        let first_rate = &swept * &x.pow(2) - &fixed * &y;

        let built = ModelBuilder::new(Variables::from_iter(&names))
            .equation(names[0], &first_rate)
            .equation(names[1], &(&free * &y))
            .sweep(&Axis::with_default_window(names[2]))
            .parameter(names[3], &value)
            .domain(names[0], SignCondition::Negative)
            .weight(names[1], 2)
            .constraint(&-&y)
            .build()
            .unwrap();

        let is_timed = names[4] == "t";
        let expected = first_rate
            .substitute(3, &value.into())
            .rename(|v| v + usize::from(is_timed && v == 2));
        prop_assert_eq!(&built.system().field()[0], &expected);
        prop_assert_eq!(built.source().parse::<Model>().unwrap(), built);
    }
}
