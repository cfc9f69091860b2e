//! Shorthands for tests that read models. ` | ` stands for the end of a line.

#![allow(dead_code, reason = "each file of tests uses some of these")]

use blowup_compactify::{Model, ModelError, Overrides, WarningKind};

pub fn read_with(text: &str, overrides: &Overrides) -> Result<Model, ModelError> {
    Model::parse_with(&text.replace(" | ", "\n"), overrides)
}

pub fn read(text: &str) -> Result<Model, ModelError> {
    read_with(text, &Overrides::default())
}

#[track_caller]
pub fn model(text: &str) -> Model {
    match read(text) {
        Ok(model) => model,
        Err(error) => panic!("{text}\n{error}"),
    }
}

#[track_caller]
pub fn assert_same(text: &str, plain: &str) {
    assert_eq!(model(text).system(), model(plain).system(), "{text}");
}

#[track_caller]
pub fn assert_refused(text: &str, reason: &str) {
    let Err(error) = read(text) else {
        panic!("{text} was read");
    };
    assert!(error.kind().to_string().contains(reason), "{text}\n{error}");
}

/// The model has one warning, of this kind, which marks this text.
#[track_caller]
pub fn assert_warned(text: &str, kind: WarningKind, marked: &str) {
    let model = model(text);
    let [warning] = model.warnings() else {
        panic!("{text}\n{:#?}", model.warnings());
    };
    assert_eq!(warning.kind(), kind, "{text}");
    assert_eq!(warning.place().marked(), marked, "{text}");
}

#[track_caller]
pub fn assert_quiet(text: &str) {
    assert_eq!(model(text).warnings(), [], "{text}");
}
