//! SBML files, against the equations that the specification gives them.

use approx::assert_relative_eq;
use blowup_compactify::{Model, ModelError, Overrides, SignCondition};

use crate::reading::model;

const ENZYME: &str = include_str!("enzyme.xml");
const TIME: &str = r#"<csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">t</csymbol>"#;

fn read(content: &str) -> Result<Model, ModelError> {
    let namespace = "http://www.sbml.org/sbml/level2/version4";
    format!(r#"<sbml xmlns="{namespace}" level="2" version="4"><model>{content}</model></sbml>"#)
        .parse()
}

fn rule(kind: &str, variable: &str, formula: &str) -> String {
    format!(r#"<{kind} variable="{variable}"><math>{formula}</math></{kind}>"#)
}

/// A model whose one state `x` has this rate, and which has these further parameters.
fn with_rate(formula: &str, parameters: &str) -> Result<Model, ModelError> {
    read(&format!(
        r#"<listOfParameters><parameter id="x"/>{parameters}</listOfParameters>
           <listOfRules>{}</listOfRules>"#,
        rule("rateRule", "x", formula)
    ))
}

fn apply(operator: &str, operands: &str) -> String {
    format!("<apply><{operator}/>{operands}</apply>")
}

#[track_caller]
fn assert_means(read: &Model, plain: &str) {
    assert_eq!(read.rates(), model(plain).rates(), "{:?}", read.to_ode());
    let written: Model = read.to_ode().unwrap().parse().unwrap();
    assert_eq!(written.rates(), read.rates());
}

#[track_caller]
fn assert_refused(read: Result<Model, ModelError>, reason: &str) {
    let error = read.unwrap_err().to_string();
    assert!(error.contains(reason), "{error}");
}

#[test]
fn reactions_change_concentrations_and_amounts() {
    let enzyme: Model = ENZYME.parse().unwrap();
    assert_eq!(enzyme.states(), ["S", "P"]);
    assert_eq!(enzyme.title(), Some("Uptake in a 2 µl cell"));
    assert_eq!(enzyme.warnings(), []);

    let plain = "v = 70*S/(4 + S) | S' = (5/4 - 2*v)/2 | P' = 3/2*v | domain S >= 0, P >= 0";
    assert_means(&enzyme, plain);
}

#[test]
fn overrides_name_global_and_local_parameters() {
    let overrides = Overrides::default()
        .sweep("use_k")
        .set("k=0, use_V=1, n=2, S_0=1");
    let enzyme = Model::parse_with(ENZYME, &overrides.domain("S > 0, P <= 9")).unwrap();
    let plain = "v = a*S/(2 + S) | S' = -v | P' = v | sweep a | domain S > 0, 0 <= P <= 9";
    assert_means(&enzyme, plain);

    let free = Model::parse_with(ENZYME, &Overrides::default().domain("")).unwrap();
    assert_eq!(free.rates().domain(), [None, None]);
}

#[test]
fn the_way_of_saving_makes_no_difference() {
    let expected: Model = ENZYME.parse().unwrap();
    let prefixed = ENZYME
        .replace('<', "<p:")
        .replace("<p:/", "</p:")
        .replace("<p:?", "<?")
        .replace("xmlns=", "xmlns:p=");
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        let text = format!("\u{feff}{}", ENZYME.replace("UTF-8", "UTF-16"));
        Vec::from_iter(text.encode_utf16().flat_map(bytes))
    };

    for bytes in [
        format!("\u{feff}\n{ENZYME}").into_bytes(),
        ENZYME.replace('\n', "\r\n").into_bytes(),
        ENZYME.replace('\n', "\r").into_bytes(),
        ENZYME.replace('\n', "").into_bytes(),
        prefixed.into_bytes(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ] {
        let variant = Model::from_bytes(&bytes, &Overrides::default()).unwrap();
        assert_eq!(variant.to_ode(), expected.to_ode());
    }
}

#[test]
fn in_a_growing_compartment_the_amount_is_the_state() {
    let growing = read(&format!(
        r#"<listOfCompartments><compartment id="V" size="2" constant="false"/></listOfCompartments>
           <listOfSpecies>
             <species id="A" compartment="V" initialConcentration="1"/>
             <species id="B" compartment="V" initialConcentration="3" boundaryCondition="true"/>
           </listOfSpecies>
           <listOfRules>{}</listOfRules>
           <listOfReactions><reaction id="r">
             <listOfProducts><speciesReference species="A">
               <stoichiometryMath><math><cn>5</cn></math></stoichiometryMath>
             </speciesReference></listOfProducts>
             <kineticLaw><math>{}</math></kineticLaw>
           </reaction></listOfReactions>"#,
        rule("rateRule", "V", "<cn>1</cn>"),
        apply("plus", "<ci>A</ci><ci>B</ci>"),
    ));

    let growing = growing.unwrap();
    assert_eq!(growing.states(), ["V", "A_amount"]);
    assert_means(&growing, "V' = 1 | a' = 5*(a + 6)/V | domain a >= 0");
}

#[test]
fn a_species_that_starts_negative_has_no_sign() {
    let read = read(
        r#"<listOfCompartments><compartment id="c" size="1"/></listOfCompartments>
           <listOfSpecies>
             <species id="v" compartment="c" initialConcentration="-60"/>
             <species id="w" compartment="c" initialConcentration="-0"/>
           </listOfSpecies>"#,
    );
    let signs = [None, Some(SignCondition::NonNegative)];
    assert_eq!(read.unwrap().rates().domain(), signs);
}

#[test]
fn ids_may_look_like_the_time_constants_or_keywords() {
    let values = [
        ("t", 2),
        ("T", 3),
        ("pi", 5),
        ("sin", 7),
        ("done", 11),
        ("X", 13),
    ];
    let parameters = values.map(|(id, value)| format!(r#"<parameter id="{id}" value="{value}"/>"#));
    let factors = values.map(|(id, _)| format!("<ci>{id}</ci>")).concat();

    let alone = with_rate(&apply("times", &factors), &parameters.concat()).unwrap();
    assert_means(&alone, "x' = 30030");
    assert_eq!(alone.warnings(), []);

    let formula = apply("times", &format!("{factors}<pi/>{}", apply("sin", TIME)));
    let clashing = with_rate(&formula, &parameters.concat()).unwrap();
    assert_means(&clashing, "x' = 30030*pi*sin(t)");
    assert!(clashing.warnings()[0].to_string().contains("`t_`"));
}

#[test]
fn operators_have_the_values_of_mathml() {
    let x = "<ci>x</ci>";
    let cn = |value: f64| format!("<cn>{value}</cn>");
    let of_two = |operator, other| apply(operator, &format!("{x}{}", cn(other)));
    let cases = [
        (
            r#"<cn type="e-notation">1.5<sep/>-2</cn>"#.to_owned(),
            0.015,
        ),
        (r#"<cn type="rational">-1<sep/>8</cn>"#.to_owned(), -0.125),
        (apply("minus", x), 7.5),
        (of_two("minus", -1.0), -6.5),
        (of_two("power", 2.0), 56.25),
        (of_two("quotient", 2.0), -3.0),
        (of_two("rem", 2.0), -1.5),
        (apply("floor", x), -8.0),
        (apply("max", &format!("{x}{}{}", cn(-9.0), cn(-2.0))), -2.0),
        (apply("lt", &format!("{}{x}{}", cn(-9.0), cn(-8.0))), 0.0),
        (apply("xor", &format!("<true/>{}", of_two("geq", 0.0))), 1.0),
        (
            apply("root", &format!("<degree>{}</degree>{}", cn(3.0), cn(8.0))),
            2.0,
        ),
        (
            apply("log", &format!("<logbase>{}</logbase>{}", cn(2.0), cn(8.0))),
            3.0,
        ),
        (apply("log", &cn(100.0)), 2.0),
        (apply("factorial", &cn(4.0)), 24.0),
        (apply("sec", x), 1.0 / 7.5f64.cos()),
        (apply("arccoth", &cn(2.0)), 0.5f64.atanh()),
        (apply("arcsinh", &cn(-2.0)), -2f64.asinh()),
        (
            format!(
                "<piecewise><piece>{}{}</piece><piece>{x}{}</piece><otherwise>{}</otherwise></piecewise>",
                cn(1.0),
                of_two("gt", 0.0),
                of_two("neq", 0.0),
                cn(2.0)
            ),
            -7.5,
        ),
    ];

    for (formula, expected) in cases {
        let read = with_rate(&formula, "").unwrap();
        let value = read.rounded_rates().unwrap().approximate(&[-7.5])[0];
        assert_relative_eq!(value, expected, max_relative = 1e-10);
        assert_eq!(read.to_ode().err(), None, "{formula}");
    }
}

#[test]
fn what_is_no_ode_is_refused_by_name() {
    let changed = |from: &str, to: &str| ENZYME.replace(from, to).parse::<Model>();
    let added = |list: &str| changed("</model>", &format!("{list}</model>"));
    let delay = r#"<csymbol definitionURL="http://www.sbml.org/sbml/symbols/delay"/>"#;
    let package = r#"xmlns:c="http://www.sbml.org/sbml/level3/version1/comp/version1""#;

    assert_refused(added("<listOfEvents><event/></listOfEvents>"), "events");
    assert_refused(
        added("<listOfRules><algebraicRule/></listOfRules>"),
        "algebraic",
    );
    assert_refused(changed("reversible=\"false\"", "fast=\"true\""), "fast");
    assert_refused(changed("<ci>saturation</ci>", delay), "delay");
    assert_refused(
        changed("level=", &format!("{package} c:required=\"true\" level=")),
        "`comp`",
    );
    assert_refused(changed("level=\"3\"", "level=\"1\""), "level 1");
    assert_refused(
        changed("<ci>food</ci>", "<ci>Food</ci>"),
        "defines no `Food`",
    );
    assert_refused(
        changed("<ci>food</ci>", &apply("exp", "<ci>S</ci>")),
        "`exp(S)`",
    );
    assert_refused(changed("</sbml>", ""), "well-formed");
    assert_refused("<svg/>".parse(), "not SBML");
}

#[test]
fn input_past_a_limit_is_refused() {
    let nested = |operator: &str, depth: usize, after: &str| {
        let closing = format!("{after}</apply>").repeat(depth);
        format!(
            "{}<ci>x</ci>{closing}",
            format!("<apply><{operator}/>").repeat(depth)
        )
    };
    assert_refused(with_rate(&nested("abs", 100_000, ""), ""), "nested XML");
    assert_refused(with_rate(&nested("abs", 390, ""), ""), "levels of nesting");
    assert_refused(
        with_rate(&nested("arctanh", 40, ""), ""),
        "nodes of formulas",
    );
    assert_means(
        &with_rate(&nested("plus", 390, "<cn>1</cn>"), "").unwrap(),
        "x' = x + 390",
    );
    assert_refused("<!DOCTYPE a [<!ENTITY b 'c'>]><sbml/>".parse(), "DOCTYPE");

    // Each function calls the one before it twice.
    let call = |i: usize| format!("<apply><ci>f{i}</ci><ci>x</ci></apply>");
    let function = |i: usize| {
        let body = match i {
            0 => "<ci>x</ci>".to_owned(),
            _ => apply("plus", &call(i - 1).repeat(2)),
        };
        let lambda = format!("<lambda><bvar><ci>x</ci></bvar>{body}</lambda>");
        format!(r#"<functionDefinition id="f{i}"><math>{lambda}</math></functionDefinition>"#)
    };
    let doubling = read(&format!(
        r#"<listOfFunctionDefinitions>{}</listOfFunctionDefinitions>
           <listOfParameters><parameter id="x"/></listOfParameters><listOfRules>{}</listOfRules>"#,
        String::from_iter((0..60).map(function)),
        rule("rateRule", "x", &call(59)),
    ));
    assert_refused(doubling, "term operations");
}
