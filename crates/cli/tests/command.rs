//! The command, as a user runs it.

mod common;

use std::fs;

use blowup_landscape::Landscape;
use common::{Folder, MODEL};

#[test]
fn the_main_job_prints_the_answer_and_draws_inert_pictures() {
    let folder = Folder::new();
    let report = folder.output("landscape m.ode --svg a.svg --png a.png --outlines a.csv");
    assert!(
        report.contains("e*f - 1 = 0   [radial]   separates verdicts")
            && report.contains("blow-up: e < 0 and e*f > 1"),
        "{report}"
    );
    folder.output("classify m.ode --svg b.svg");
    for name in ["a.svg", "b.svg"] {
        let text = folder.get(name);
        let svg = roxmltree::Document::parse(&text).unwrap();
        assert!(
            svg.descendants()
                .any(|node| node.text() == Some("=1+1 <script>&\"'"))
                && !svg.descendants().any(|node| node.has_tag_name("script"))
        );
    }
    assert!(!folder.get("a.svg").contains("undetermined"));
    assert!(
        fs::read(folder.path("a.png"))
            .unwrap()
            .starts_with(b"\x89PNG")
    );
    let outlines = folder.get("a.csv");
    let mut edge = outlines
        .lines()
        .filter_map(|row| row.strip_prefix("blow-up,0,")?.split_once(','))
        .map(|(e, f)| [e, f].map(|x| x.parse::<f64>().unwrap()))
        .peekable();
    assert!(
        edge.peek().is_some() && edge.all(|[e, f]| e.min(f) == -5.0 || (e * f - 1.0).abs() < 0.01)
    );
}

#[test]
fn json_has_the_documented_fields_on_any_number_of_threads() {
    let folder = Folder::new();
    let saved = folder.json("landscape m.ode");
    assert_eq!(
        (
            &saved["format_version"],
            &saved["method"],
            &saved["parameters"][1]
        ),
        (&1.into(), &"exact".into(), &"f".into())
    );
    assert!(
        saved["regions"][0]["sample"][0].is_string()
            && saved["regions"][0]["reason"]["theorem"].is_string()
    );
    assert_eq!(
        folder.json("discriminants m.ode")["boundaries"][2]["polynomial"],
        "e*f - 1"
    );
    assert_eq!(
        folder.json("classify m.ode --at f=-3")["verdict"],
        "blow-up"
    );
    assert_eq!(folder.json("classify m.ode")["verdict"], "no-blow-up");
    for method in ["exact", "routing", "sampled"] {
        let words = format!("landscape m.ode --method {method} --json -");
        assert_eq!(
            folder.run(&words, "1").stdout,
            folder.run(&words, "5").stdout
        );
    }
}

#[test]
fn a_saved_landscape_answers_and_draws_as_the_original_did() {
    let folder = Folder::new();
    folder.put("p.csv", "e,f\n-2,-3\n2,3\n-1/3,-2.9\n");
    for extra in [
        "--method exact",
        "--method routing",
        "--method sampled",
        "--set f=-2",
    ] {
        let first = folder.output(&format!(
            "landscape m.ode {extra} --json s.json --svg a.svg --points p.csv"
        ));
        assert_eq!(
            folder.output("landscape s.json --json t.json --svg b.svg --points p.csv"),
            first
        );
        assert_eq!(
            (folder.get("s.json"), folder.get("a.svg")),
            (folder.get("t.json"), folder.get("b.svg"))
        );
    }
    let saved = folder.get("s.json");
    for (text, cause) in [
        (
            saved.replace("\"format_version\": 1", "\"format_version\": 2"),
            "later release",
        ),
        (saved.replace("no-blow-up", "blow-up"), "checksum"),
        (saved[..saved.len() / 2].to_owned(), "damaged"),
    ] {
        folder.put("bad.json", text);
        let message = folder.error("landscape bad.json", 2);
        assert!(
            message.contains("bad.json") && message.contains(cause),
            "{message}"
        );
    }
}

#[test]
fn files_of_format_version_1_open_whole() {
    for text in [
        include_str!("saved/v1-exact.json"),
        include_str!("saved/v1-routing.json"),
        include_str!("saved/v1-sampled.json"),
    ] {
        let landscape: Landscape = serde_json::from_str(text).unwrap();
        // x' = (2 − a² − b²)·x³ blows up inside the circle.
        assert_eq!(
            [[0.5, 0.5], [2.0, 0.1]].map(|p| landscape.locate(&p).unwrap().verdict().as_str()),
            ["blow-up", "no-blow-up"]
        );
        assert_eq!(landscape.regions().len(), 2);
    }
}

#[test]
fn points_files_as_people_save_them_give_the_same_verdicts() {
    let folder = Folder::new();
    let wide: Vec<u8> = "\u{feff}e\tf\r\n-0.5\t-3\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for (bytes, expected) in [
        (
            &b"note,f,e\n\"a, b\",-3,-.5\n\n,,\n"[..],
            "note,f,e,verdict\n\"a, b\",-3,-.5,blow-up\n",
        ),
        (
            b"My points\r\n\r\nE;F\r\n-0,5;-3\r\n",
            "E;F;verdict\n-0,5;-3;blow-up\n",
        ),
        (
            "\u{feff}\"e\",\"f\"\r−5e-1,\"-3\"".as_bytes(),
            "e,f,verdict\n−5e-1,-3,blow-up\n",
        ),
        (&wide, "e\tf\tverdict\n-0.5\t-3\tblow-up\n"),
    ] {
        folder.put("p.csv", bytes);
        assert_eq!(folder.output("landscape m.ode --points p.csv"), expected);
        assert_eq!(folder.output("classify m.ode --points p.csv"), expected);
    }
    for (text, cause) in [
        ("e,f\n1,2\n3,x\n", "line 3"),
        ("e,f\n1,5,2,5\n", "more fields"),
        ("e,f\n\"1,234\",2\n", "thousands"),
        ("e\n1\n", "no column `f`"),
    ] {
        folder.put("p.csv", text);
        assert!(
            folder
                .error("landscape m.ode --points p.csv", 2)
                .contains(cause),
            "{text}"
        );
    }
}

#[test]
fn bad_input_is_shown_where_it_stands_and_nothing_is_overwritten() {
    let folder = Folder::new();
    folder.put("bad.ode", "x' = 1\ny' = 2*exp(y)\n");
    assert!(
        folder
            .error("classify bad.ode", 2)
            .ends_with("line 2, column 8:\n  | y' = 2*exp(y)\n  |        ^^^^^^\n")
    );
    folder.put("bad.ode", "x' = k*x^3\n");
    assert!(
        folder
            .error("classify bad.ode", 2)
            .contains("unknown name `k`")
    );
    assert!(
        folder
            .error("landscape missing.ode", 2)
            .contains("missing.ode")
    );
    folder.error("landscape m.ode --svg m.ode", 2);
    folder.put("old.svg", "old");
    assert!(
        folder
            .error("landscape m.ode --svg old.svg --time-limit 0", 1)
            .contains("discriminants")
    );
    assert_eq!(
        (folder.get("m.ode"), folder.get("old.svg")),
        (MODEL.to_owned(), "old".to_owned())
    );
}

#[test]
fn simulate_gives_the_closed_form_time_and_a_trajectory() {
    let folder = Folder::new();
    folder.put("s.ode", "x' = a*x^2\n");
    assert!(
        (folder.json("simulate s.ode --at a=-2 --from -0.25")["time"]
            .as_f64()
            .unwrap()
            - 2.0)
            .abs()
            < 1e-9
    );
    assert!(
        folder
            .output("simulate s.ode --at a=1 --from x=1 --csv -")
            .starts_with("time,x\n0e0,1e0\n")
    );
}

#[test]
fn a_simulation_that_gives_up_says_so_in_text_and_json() {
    let folder = Folder::new();
    folder.put("s.ode", "x' = y\ny' = -x\n");
    let report = folder.output("simulate s.ode --from 1,0 --until 1e12 --json s.json");
    assert!(report.starts_with("gave-up: gave up at time"), "{report}");

    let document: serde_json::Value = serde_json::from_str(&folder.get("s.json")).unwrap();
    assert_eq!(document["outcome"], "gave-up");
    assert_eq!(document["gave_up"], true);
}

#[test]
fn a_rate_that_is_a_bound_or_has_a_logarithm_is_marked() {
    let folder = Folder::new();
    folder.put(
        "r.ode",
        "x' = -y - z\ny' = x + y/5\nz' = 1/5 + z*(x - 5.7)\n",
    );
    let report = folder.output("classify r.ode");
    let rates = "with rates x=1,y=0,z=2\n  times a power of ln(T - t) for y\n";
    assert!(report.contains(rates), "{report}");

    folder.put("b.ode", "x' = x^2\nu' = x*v + 1\nv' = -x*u\ndomain x > 0\n");
    assert!(folder.output("classify b.ode").contains("x=1,u<="));
    let kinds = &folder.json("classify b.ode")["witness"]["rate_kinds"];
    assert_eq!(kinds[1], "upper-bound");
}

#[test]
fn flags_resolve_names_as_the_model_does() {
    let folder = Folder::new();
    folder.put("n.ode", "T' = t*T^2\n");
    let time = folder.json("simulate n.ode --from T=2")["time"].as_f64();
    assert!((time.unwrap() - 1.0).abs() < 1e-9);
    assert!(folder.error("simulate n.ode --from t=2", 2).contains("`T`"));

    folder.output("landscape m.ode --slice F=-3 --svg a.svg");
    assert!(folder.get("a.svg").contains("f = -3"));
    assert!(
        folder
            .error("landscape m.ode --slice d=1", 2)
            .contains("`d`")
    );
}

#[test]
fn every_subcommand_prints_a_warning_once() {
    let folder = Folder::new();
    folder.put("w.ode", "x' = a*x^2^3\npar a = 1\nsweep a\n");
    folder.put("p.csv", "a\n1\n2\n");
    for words in [
        "landscape w.ode --json w.json",
        "landscape w.json",
        "landscape w.ode --points p.csv",
        "discriminants w.ode",
        "classify w.ode",
        "classify w.ode --points p.csv",
        "simulate w.ode --from 1",
    ] {
        assert_eq!(folder.warned(words).warnings.len(), 1, "{words}");
    }
}

#[test]
fn sbml_is_taken_for_a_model_and_converts_to_one() {
    const PAIRING: &str = r#"<?xml version="1.0"?>
        <sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4"><model>
          <listOfCompartments><compartment id="cell" size="2"/></listOfCompartments>
          <listOfSpecies><species id="A" compartment="cell"/></listOfSpecies>
          <listOfParameters><parameter id="k" value="3"/></listOfParameters>
          <listOfReactions><reaction id="pairing">
            <listOfReactants><speciesReference species="A" stoichiometry="2"/></listOfReactants>
            <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML">
              <apply><times/><ci>k</ci><ci>A</ci><ci>A</ci></apply>
            </math></kineticLaw>
          </reaction></listOfReactions>
        </model></sbml>"#;

    // A' = -k A^2 blows up just if k and A have opposite signs.
    let folder = Folder::new();
    folder.put("a.txt", PAIRING);
    let verdict = |words: &str| folder.json(words)["verdict"].clone();
    assert_eq!(verdict("classify a.txt"), "no-blow-up");
    assert_eq!(verdict("classify a.txt --set k=-1"), "blow-up");
    assert_eq!(verdict("classify a.txt --domain A<0"), "blow-up");

    folder.output("landscape a.txt --sweep k --json saved.json");
    assert!(folder.output("landscape saved.json").contains("k < 0"));

    assert!(folder.output("convert a.txt").contains("pairing = k*A*A"));
    folder.output("convert a.txt --set k=-1 -o a.ode");
    assert_eq!(verdict("classify a.ode"), "blow-up");
}
