//! `blowup verify`.

use std::path::Path;

use blowup_landscape::{Error, Model, ModelError, ModelErrorKind, Overrides, Proof};

use crate::arguments::Verify;
use crate::clock::Clock;
use crate::failure::Failure;
use crate::inputs::{self, READING};
use crate::outputs::Plan;

pub fn verify(arguments: &Verify) -> Result<(), Failure> {
    let plan = Plan::default()
        .reads(&arguments.model)
        .reads(&arguments.proof);
    let mut outputs = plan.check()?;
    let clock = Clock::start(arguments.limits.options());

    let path = arguments.proof.clone();
    let proof = clock.run(READING, move |options| {
        Proof::from_json(&inputs::text(&path)?, options).map_err(|error| failure(&path, error))
    })?;
    let model = model_of(arguments, &proof, &clock)?;
    let terms = terms(&model, &proof);

    let path = arguments.proof.clone();
    let theorem = proof.evidence().theorem();
    let verdict = clock.run_showing("verdicts", move |options| {
        blowup_landscape::verify(&model, &proof, options).map_err(|error| failure(&path, error))
    })?;

    let mut lines = vec![
        verdict.to_string(),
        format!("The proof holds, by the theorem `{theorem}`."),
    ];
    lines.extend(terms);
    outputs.report(&lines);
    outputs.finish()
}

/// A proof that fails is an answer, and no bad input.
fn failure(path: &Path, error: Error) -> Failure {
    match error {
        Error::Rejected(_) => Failure::Other(format!("{}: {error}", path.display())),
        _ => Failure::of(path, error),
    }
}

/// The model, with the values and the domain of the command line, or else with those of the proof.
fn model_of(arguments: &Verify, proof: &Proof, clock: &Clock) -> Result<Model, Failure> {
    let mut overrides: Overrides = proof.overrides();
    if !arguments.at.is_empty() || !arguments.set.is_empty() {
        overrides.set = [&arguments.set[..], &arguments.at].concat();
    }
    if !arguments.domain.is_empty() {
        overrides.domain.clone_from(&arguments.domain);
    }

    let path = arguments.model.clone();
    let proof_path = arguments.proof.clone();
    clock.run(READING, move |_| {
        match Model::parse_with(&inputs::model_text(&path)?, &overrides) {
            Ok(model) => {
                inputs::warn(&path, &model);
                Ok(model)
            }
            Err(error) if is_about_another_model(&error) => {
                let step = "the model has the states and the parameters of the proof";
                Err(failure(&proof_path, Error::Rejected(step)))
            }
            Err(error) => Err(Failure::input(&path, error)),
        }
    })
}

/// Whether an override names something that the model does not have.
fn is_about_another_model(error: &ModelError) -> bool {
    let is_in_override = error.place().is_some_and(|place| place.line().is_none());
    is_in_override
        && matches!(
            error.kind(),
            ModelErrorKind::NoSuchParameter(_) | ModelErrorKind::MissingEquation(_)
        )
}

/// How the model that was checked differs from its file.
fn terms(model: &Model, proof: &Proof) -> Vec<String> {
    let mut values = model.overrides().set.clone();
    for (axis, value) in model.axes().iter().zip(proof.point()) {
        values.push(format!("{}={value}", axis.name()));
    }

    let mut lines = Vec::new();
    if !values.is_empty() {
        lines.push(format!("  - at {}", values.join(",")));
    }
    if !model.overrides().domain.is_empty() {
        let domain = model.overrides().domain.join(",");
        lines.push(format!(
            "  - on the domain '{domain}', in place of the file's"
        ));
    }
    lines
}
