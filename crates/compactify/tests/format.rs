//! The model format: what it reads, and what it refuses with which cause and place.

use blowup_compactify::{Model, ModelErrorKind as Kind, Overrides};
use blowup_poly::ParseErrorKind;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn read(text: &str) -> Result<Model, blowup_compactify::ModelError> {
    text.replace(" | ", "\n").parse()
}

fn same(a: &str, b: &str) {
    assert_eq!(read(a).unwrap().system(), read(b).unwrap().system(), "{a}");
}

#[test]
fn xppaut_statements_mean_their_expansions() {
    same(
        "p a=1  b=.5 | number c=2, | !e=a/b | f(u,v)=u**2*v | dX/dt=f(x,e)+\\ | C | x(0)=1 | init x=2 | aux z=sin(x) | @ total=5 | set s {a=2} | done | text",
        "x'=2*x^2+2",
    );
    same("u[0..2]'=[j]*u[j]^2", "u0'=0 | u1'=u1^2 | u2'=2*u2^2");
    same(
        "u0'=0 | %[1..2] | u[j]'=r[j] | r[j]=u[j-1] | %",
        "u0'=0 | u1'=u0 | u2'=u1",
    );
    same("par r=2, R=3, n=2 | x'=r*x^n+R+sqrt(9/4)", "x'=2*x^2+4.5");
    same(
        "par α=2 |\tx′ = −α·x² + 2x  # note"
            .replace("|\t", "| \t")
            .as_str(),
        "x'=-2*x^2+2*x",
    );
    same("x'=t*x", "x'=t*x | t'=1");
}

#[test]
fn encodings_give_the_same_model() {
    let text = "# é\r\nx' = x²\r\n";
    let little: Vec<u8> = format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    for bytes in [
        little,
        big,
        format!("\u{feff}{text}").into_bytes(),
        text.chars().map(|c| c as u8).collect(),
    ] {
        let model = Model::from_bytes(&bytes, &Overrides::default()).unwrap();
        assert_eq!(
            (model.system(), model.title()),
            (read("x'=x^2").unwrap().system(), Some("é"))
        );
    }
}

#[test]
fn division_by_a_swept_parameter_keeps_the_direction_of_time() {
    let model = read("x' = x^2/(2 - a) | sweep a = 0..4").unwrap();
    assert_eq!(model.poles().len(), 1);
    assert_eq!(
        model
            .system()
            .at(&[blowup_poly::parse_rational("4").unwrap()]),
        *read("x' = -x^2/2").unwrap().system()
    );
}

#[test]
fn overrides_replace_the_files_lines() {
    let overrides = Overrides::default()
        .sweep("B=0..1, c")
        .set("c=3")
        .domain("x<0");
    let model = Model::parse_with(
        "x'=a*x^2+b*x+c\npar a=2\nsweep a=0..1\ndomain x>0",
        &overrides,
    )
    .unwrap();
    assert_eq!(
        model.system(),
        read("x'=2*x^2+b*x+3 | sweep b=0..1 | domain x<0")
            .unwrap()
            .system()
    );
    let unknown = Model::parse_with("x'=x", &Overrides::default().set("k=1")).unwrap_err();
    assert_eq!(unknown.kind(), &Kind::NoSuchParameter("k".into()));
}

#[test]
fn faults_are_marked_where_they_stand() {
    let not_polynomial = Kind::Expression(ParseErrorKind::NotPolynomial);
    for (text, kind, marked) in [
        ("x' = 1 + exp(x)", not_polynomial.clone(), "exp(x)"),
        ("x' = 1/(1+ln(x))", not_polynomial.clone(), "ln(x)"),
        ("x' = x^0.5", not_polynomial, "x^0.5"),
        (
            "x' = x | domain y > 0",
            Kind::MissingEquation("y".into()),
            "y",
        ),
        ("x' = y | init y=1", Kind::MissingEquation("y".into()), "y"),
        ("x' = a | a = b | b = a", Kind::Circular("a".into()), "a"),
        (
            "x' = ab | par Ab=1, aB=2",
            Kind::AmbiguousName("ab".into()),
            "ab",
        ),
        ("x' = x | x' = 1", Kind::Duplicate("x".into()), "x"),
        (
            "x' = x | y' = 1 | constraint y = x^2",
            Kind::ConstraintNotInvariant,
            "y = x^2",
        ),
    ] {
        let error = read(text).unwrap_err();
        assert_eq!(
            (error.kind(), error.place().unwrap().marked()),
            (&kind, marked)
        );
    }
}

#[test]
fn other_kinds_of_dynamics_are_refused_by_name() {
    for (text, word) in [
        ("x(t+1)=x^2", "discrete"),
        ("x'=x | @ dt=1, METH = discrete", "discrete"),
        ("x'=x | global 1 {x-1} {x=0}", "global"),
        ("wiener w | x'=w", "noise"),
        ("x'=delay(x,1)", "delay"),
        ("x'=y | 0=x+y", "algebraic"),
        ("x[1..2000]'=1", "limit"),
        ("x[1..999999999]'=1", "limit"),
        ("f(x)=f(x)+f(x) | x'=f(x)", "limit"),
        ("x'=a | par a=0,5", "decimals"),
        ("u[0..1]'=u[j-1]", "negative"),
    ] {
        assert!(
            read(text).unwrap_err().kind().to_string().contains(word),
            "{text}"
        );
    }
}

#[test]
fn short_texts_that_stand_for_much_work_are_refused() {
    let long_index = ["j/7*7"; 8000].join("+");
    let arrays: Vec<String> = (0..5)
        .map(|k| format!("u{k}_[1..20] = [{long_index}+{k}]"))
        .collect();

    for text in [
        "x' = sum(1,999999999)of(x)".to_owned(),
        "x' = sum(1,9999)of(sum(1,9999)of(sum(2,1)of(x)))".to_owned(),
        "x' = sum(1,300000)of(x/i')".to_owned(),
        "x' = sum(1,99999)of((1e9999 + i')^(1/251))".to_owned(),
        "x' = sum(1,14000)of(1/(a + i')) | sweep a".to_owned(),
        "x' = 1 | u[1..9999] = 1e9999".to_owned(),
        format!("x' = {}", ["1"; 1000].join("<")),
        format!("x' = 1 | {}", arrays.join(" | ")),
    ] {
        let error = read(&text).unwrap_err();
        assert!(
            matches!(error.kind(), Kind::Expression(ParseErrorKind::Limit { .. })),
            "{error}"
        );
    }
}

proptest! {
    #![proptest_config(Config { cases: 20_000, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default() })]

    #[test]
    fn no_text_makes_the_reader_panic(picks in prop::collection::vec(0usize..1000, 0..16)) {
        let tokens: Vec<&str> = "x'=|y'=|\n|\n|x|y|a|t|j|0|2|.5|+|-|*|/|^|(|)|[|]|..|,|=|par |sweep |domain |constraint |weights |\
                                 init |>|%|!|@|#|\\|é|²| |\u{a0}|sqrt|f(x)=|f|d|/dt|wiener |table |pi|İ|;|\
                                 if(|)then(|)else(|sum(0,2)of(|i'|shift(x,|<|==|&|not |# blowup: |done|T|X|1e3".split('|').collect();
        let text: String = picks.iter().map(|&i| tokens[i % tokens.len()]).collect();
        for text in [format!("x'=a*x\n{text}"), format!("sweep a\nx'={text}")] {
            let messages = match text.parse::<Model>() {
                Ok(model) => model.warnings().iter().map(ToString::to_string).collect(),
                Err(error) => vec![error.to_string()],
            };
            prop_assert!(messages.iter().all(|message| !message.is_empty()));
        }
    }
}
