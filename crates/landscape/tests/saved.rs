//! Saved landscapes open whole, with the model that their regions belong to.
//!
//! The files in `saved/` were written by release 0.1.0. Never write them again.

#![cfg(feature = "serde")]

use blowup_landscape::{Error, Landscape, Model, Options, Overrides};
use serde_json::{Value, json};

fn released(name: &str) -> String {
    let path = format!("{}/tests/saved/{name}.json", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(path).unwrap()
}

fn model(text: &str) -> Model {
    text.replace(" | ", "\n").parse().unwrap()
}

fn document(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

fn saved(model: &Model) -> String {
    Landscape::compute(model, &Options::default())
        .unwrap()
        .to_json()
}

fn damage(document: &Value) -> String {
    match Landscape::from_json(&document.to_string()) {
        Err(Error::Damaged(cause)) => cause,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_released_file_keeps_the_released_reading_and_says_why_it_may_be_wrong() {
    for (name, reading, doubt) in [
        ("difference", "x' = a*x^3", "refuses its model"),
        ("frozen-time", "x' = -a*x^3", "refuses its model"),
        ("comment", "x' = a*x^2", "reads its model differently"),
        (
            "argument",
            "x' = -x | y' = a*x^3",
            "reads its model differently",
        ),
        ("twins", "x' = a*x^3", "reads its model differently"),
        (
            "time-domain",
            "x' = a*t*x^3 | domain x >= 0",
            "reads its model differently",
        ),
        (
            "bracket",
            "x' = -x^3 | y' = a*y^3",
            "reads its model differently",
        ),
        (
            "stability",
            "x' = a*x^2 | y' = -y | domain x > 0, y >= 0",
            "stability",
        ),
    ] {
        let landscape = Landscape::from_json(&released(name)).unwrap();
        let expected = model(&format!("{reading} | sweep a"));
        assert_eq!(landscape.model().system(), expected.system(), "{name}");

        let [note] = landscape.notes() else {
            panic!("{name}: {:?}", landscape.notes());
        };
        assert!(
            note.contains(doubt) && note.contains("Compute it again"),
            "{name}: {note}"
        );
    }
}

#[test]
fn a_released_file_opens_though_its_constraints_are_not_invariant() {
    let landscape = Landscape::from_json(&released("constraint")).unwrap();

    assert!(landscape.model().source().parse::<Model>().is_err());
    assert_eq!(landscape.model().system().constraints().len(), 2);
    assert!(landscape.notes()[0].contains("constraint"));
}

#[test]
fn a_released_file_with_nothing_to_doubt_is_saved_again_with_its_own_checksum() {
    let text = released("plain");
    let landscape = Landscape::from_json(&text).unwrap();
    assert!(landscape.notes().is_empty());

    let before = document(&text);
    let after = document(&landscape.to_json());
    for field in [
        "checksum",
        "model",
        "boundaries",
        "membership",
        "zones",
        "windows",
    ] {
        assert_eq!(after[field], before[field], "{field}");
    }
}

#[test]
fn saving_a_released_file_again_keeps_its_reading_its_verdicts_and_one_note() {
    for name in ["difference", "argument", "constraint", "stability"] {
        let text = released(name);
        let first = Landscape::from_json(&text).unwrap();
        let second = Landscape::from_json(&first.to_json()).unwrap();

        assert_eq!(second.model(), first.model());
        assert_eq!(second.notes(), first.notes());
        for (side, point) in [-1.0, 1.0].into_iter().enumerate() {
            let verdict = second.locate(&[point]).unwrap().verdict();
            assert_eq!(
                document(&text)["regions"][side]["verdict"],
                verdict.as_str()
            );
        }
    }
}

#[test]
fn a_model_comes_back_with_all_that_it_had() {
    let overrides = Overrides::default().set("c=1/3");
    for text in [
        "# Title\nx' = A*x^3/(a - 1) + sqrt(2)*x + c/k + exp(k)*t + exp(-800)\nsweep a = -1/2..3",
        "x' = a*x^2 + c\ny' = -y\nconstraint y = 0\nweights y = 2\n# blowup: domain x > 0",
    ] {
        let model = Model::parse_with(text, &overrides.clone().sweep("a=-1/2..3")).unwrap();
        let text = saved(&model);
        let loaded = Landscape::from_json(&text).unwrap();

        assert_eq!(loaded.model(), &model);
        assert_eq!(loaded.model().names(), model.names());
        assert_eq!(loaded.model().warnings(), model.warnings());
        assert_eq!(loaded.to_json(), text);
    }
}

#[test]
fn the_model_data_cannot_be_edited_swapped_or_half_removed() {
    let intact = document(&saved(&model("x' = a*x^3 | sweep a")));
    let other = document(&saved(&model("x' = -a*x^3 | sweep a")));

    let mut edited = intact.clone();
    edited["model_data"]["field"][0][0]["coefficient"] = json!("-1");
    assert!(damage(&edited).contains("model_checksum"));

    let mut swapped = intact.clone();
    swapped["model_data"] = other["model_data"].clone();
    swapped["model_checksum"] = other["model_checksum"].clone();
    assert!(damage(&swapped).contains("model_checksum"));

    for field in ["model_data", "model_checksum"] {
        let mut cut = intact.clone();
        cut.as_object_mut().unwrap().remove(field);
        assert!(damage(&cut).contains(field));
    }
}

#[test]
fn writing_heeds_cancellation_and_leaves_the_landscape_whole() {
    let model = model("x' = a*x^3 | sweep a");
    let landscape = Landscape::compute(&model, &Options::default()).unwrap();
    let cancelled = Options::default();
    cancelled.cancellation.cancel();

    // The formulas are kept once found, so the second attempt is stopped at the witnesses.
    for _ in 0..2 {
        let outcome = landscape.to_json_within(&cancelled);
        assert!(matches!(outcome, Err(Error::Interrupted { .. })));
        assert_eq!(
            landscape.to_json_within(&Options::default()),
            Ok(saved(&model))
        );
    }
}
