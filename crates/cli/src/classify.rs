//! `blowup classify`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use blowup_landscape::compactify::{Names, Role};
use blowup_landscape::{
    Classification, Classifier, CycleEvidence, FORMAT_VERSION, Model, Rational, Witness,
};
use serde_json::json;

use crate::arguments::Classify;
use crate::clock::Clock;
use crate::drawing::PICTURE;
use crate::failure::{Failure, unless_out_of_time};
use crate::inputs::{self, READING};
use crate::messages;
use crate::numerical;
use crate::outputs::{Outputs, Plan};
use crate::points::{Answer, Judge, Points};
use crate::report::Report;

pub fn classify(arguments: &Classify) -> Result<(), Failure> {
    let source = &arguments.common.source;
    let page = Report::plan(&arguments.drawing.report)?;
    let mut outputs = Plan::default()
        .reads(&source.model)
        .answers(&arguments.points)
        .writes(&source.json)
        .writes(&arguments.proof)
        .writes(&arguments.drawing.svg)
        .writes(&arguments.drawing.png)
        .writes(&arguments.drawing.pdf)
        .writes(&page.page)
        .writes(&page.figure)
        .check()?;

    match &arguments.points {
        Some(file) => many_points(arguments, file, &mut outputs)?,
        None => one_point(arguments, &page, &mut outputs)?,
    }
    outputs.finish()
}

fn one_point(arguments: &Classify, page: &Report, outputs: &mut Outputs) -> Result<(), Failure> {
    let source = &arguments.common.source;
    let path = &source.model;
    let clock = Clock::start(arguments.common.options());

    let model = inputs::model(path, source.overrides_at(&arguments.at), &clock)?;
    let answer = Arc::new(decide(path, &model, &clock)?);

    write_proof(&arguments.proof, &answer, outputs);
    let svg = if arguments.drawing.is_wanted() {
        unless_out_of_time(portrait(path, &answer, &clock))?
    } else if page.is_wanted() {
        // A model with no portrait has a page all the same.
        portrait(path, &answer, &clock).ok()
    } else {
        None
    };
    arguments.drawing.write(svg.as_deref(), &clock, outputs);
    page.write(|| Ok(answer.page()), svg.as_deref(), &clock, outputs);

    let extras = Extras::find(&model, &answer, &clock);
    outputs.write(&source.json, || Ok(document(&model, &answer, &extras)));
    outputs.report(&report(&model, &answer, &extras, arguments.verbose));
    for extra in &extras.missing {
        let name = extra.replace('_', " ");
        outputs.remark(&format!(
            "The {name} is missing: the time limit was reached."
        ));
    }
    Ok(())
}

fn decide(path: &Path, model: &Model, clock: &Clock) -> Result<Classification, Failure> {
    let path = path.to_owned();
    let model = model.clone();
    clock.run_showing("verdicts", move |options| {
        blowup_landscape::classify::<Rational>(&model, &[], options)
            .map_err(|error| Failure::of(&path, error))
    })
}

fn write_proof(path: &Option<PathBuf>, answer: &Classification, outputs: &mut Outputs) {
    let Some(file) = path else {
        return;
    };
    match answer.proof() {
        Some(proof) => outputs.write(path, || Ok(proof.to_json())),
        None => messages::warning(format!(
            "{} is not written: the verdict `{}` has no proof",
            file.display(),
            answer.verdict()
        )),
    }
}

fn portrait(path: &Path, answer: &Arc<Classification>, clock: &Clock) -> Result<String, Failure> {
    let path = path.to_owned();
    let answer = Arc::clone(answer);
    clock.run_showing(PICTURE, move |options| {
        let portrait = answer.portrait_within(options);
        portrait.map_err(|error| Failure::of(&path, error))
    })
}

/// The numerical results that go with a verdict.
#[derive(Default)]
struct Extras {
    witness: Option<Witness>,
    evidence: Option<CycleEvidence>,
    /// Those that the time limit cut short, by their names in JSON.
    missing: Vec<&'static str>,
}

impl Extras {
    fn find(model: &Model, answer: &Arc<Classification>, clock: &Clock) -> Self {
        let mut extras = Self::default();
        let verdict = answer.verdict();
        let answer = Arc::clone(answer);

        if verdict.blows_up() {
            let search =
                clock.run_showing("witness", move |options| Ok(answer.witness_within(options)));
            match search {
                Ok(Ok(witness)) => extras.witness = witness,
                _ => extras.missing.push("witness"),
            }
        } else if !verdict.is_decided() && model.states().len() == 3 {
            let search = clock.run_showing("cycle evidence", move |options| {
                Ok(answer.cycle_evidence_within(options))
            });
            match search {
                Ok(Ok(evidence)) => extras.evidence = evidence,
                _ => extras.missing.push("cycle_evidence"),
            }
        }
        extras
    }
}

fn document(model: &Model, answer: &Classification, extras: &Extras) -> String {
    let document = json!({
        "format_version": FORMAT_VERSION,
        "states": model.states(),
        "verdict": answer.verdict(),
        "reason": answer.reason(),
        "poles": answer.poles(),
        "exits": answer.exits(),
        "witness": extras.witness,
        "cycle_evidence": extras.evidence,
        "missing": extras.missing,
    });
    format!("{document:#}\n")
}

fn report(
    model: &Model,
    answer: &Classification,
    extras: &Extras,
    is_verbose: bool,
) -> Vec<String> {
    let reason = answer.reason();
    let mut lines = vec![answer.verdict().to_string(), reason.to_string()];
    for fact in &reason.facts {
        lines.push(format!("  - {fact}"));
    }
    for step in &reason.certificate {
        lines.push(format!("  LaTeX: V = {}", step.latex));
    }

    if let Some(witness) = &extras.witness {
        let weights = reason.balance.as_ref().map(|balance| &balance.weights[..]);
        lines.extend(numerical::witness_lines(
            model, witness, weights, is_verbose,
        ));
    } else if answer.verdict().blows_up() && extras.missing.is_empty() {
        lines.push("The numerical search found no witness. The verdict needs none.".to_owned());
    }
    if let Some(evidence) = &extras.evidence {
        lines.push(numerical::evidence_line(model, evidence));
    }
    lines
}

fn many_points(arguments: &Classify, file: &Path, outputs: &mut Outputs) -> Result<(), Failure> {
    let source = &arguments.common.source;
    let options = arguments.common.options();
    let (model, points) = model_for_points(arguments, file)?;

    let classifier = Classifier::new(&model, &options);
    let judge = Judge {
        decide: Arc::new(move |point| classifier.verdict(point)),
        model_path: source.model.clone(),
        time_limit: options.time_limit,
    };
    let mut answers = Vec::new();
    points.answer(
        &judge,
        outputs,
        source.json.is_some().then_some(&mut answers),
    )?;

    outputs.write(&source.json, || Ok(points_document(&model, answers)));
    Ok(())
}

/// The model that sweeps every parameter with a column, and the file of points.
fn model_for_points(arguments: &Classify, file: &Path) -> Result<(Model, Points), Failure> {
    let source = &arguments.common.source;
    let mut overrides = source.overrides_at(&arguments.at);
    // The points may come slowly through a pipe, and that is not held against the model.
    let fresh_clock = || Clock::start(arguments.common.options());

    let path = source.model.clone();
    let fixed = overrides.clone();
    let (text, names) = fresh_clock().run(READING, move |_| {
        let text = inputs::model_text(&path)?;
        let names =
            Names::of_source(&text, &fixed).map_err(|error| Failure::input(&path, error))?;
        Ok((text, names))
    })?;

    let points = Points::open(file, &names, Role::is_parameter)?;
    for parameter in points.parameters() {
        overrides = overrides.sweep(parameter);
    }

    let path = source.model.clone();
    let model = fresh_clock().run(READING, move |_| inputs::parse(&path, &text, &overrides))?;
    let points = points.for_axes_of(&model)?;
    Ok((model, points))
}

fn points_document(model: &Model, mut answers: Vec<Answer>) -> String {
    answers.sort();
    let entry = |answer: &Answer| {
        let exact = |x: &Option<Rational>| x.as_ref().map(Rational::to_string);
        let point: Vec<_> = answer.point.iter().map(exact).collect();
        json!({ "point": point, "verdict": answer.verdict })
    };

    let document = json!({
        "format_version": FORMAT_VERSION,
        "parameters": model.parameters().names(),
        "points": Vec::from_iter(answers.iter().map(entry)),
    });
    format!("{document:#}\n")
}
