//! `blowup classify`.

use std::path::Path;

use blowup_landscape::poly::expression::leading_name;
use blowup_landscape::{
    Classifier, CycleEvidence, Error, FORMAT_VERSION, Model, ModelErrorKind, Rational, Verdict,
    Witness,
};
use serde_json::json;

use crate::arguments::Classify;
use crate::points::Points;
use crate::{Failure, files, progress};

/// `x=1,y=2`, in the form that `simulate --from` takes.
pub fn assigned(model: &Model, values: &[f64]) -> String {
    let number = |x: f64| {
        if x == 0.0 || (1e-5..1e15).contains(&x.abs()) {
            format!("{x}")
        } else {
            format!("{x:e}")
        }
    };
    model
        .states()
        .iter()
        .zip(values)
        .map(|(name, &x)| format!("{name}={}", number(x)))
        .collect::<Vec<_>>()
        .join(",")
}

fn witness_lines(model: &Model, witness: &Witness) -> Vec<String> {
    let mut lines = vec![
        "Witness (numerical):".to_owned(),
        format!("  from {}", assigned(model, &witness.initial)),
    ];
    lines.push(format!("  blows up after time {}", witness.time));
    lines.push(
        witness
            .direction
            .as_ref()
            .map_or("  along a cycle at infinity".to_owned(), |z| {
                format!("  in the direction {}", assigned(model, z))
            }),
    );
    lines.push(format!(
        "  like (T - t)^-rate, with rates {}",
        assigned(model, &witness.rates)
    ));
    lines.extend(
        (!witness.assumed.is_empty())
            .then(|| format!("  with the value 1 for {}", witness.assumed.join(", "))),
    );
    lines.extend((!witness.generic).then(|| "  This blow-up is not generic: the direction is a saddle, and the start is on its stable manifold.".to_owned()));
    lines
}

fn evidence_line(model: &Model, evidence: &CycleEvidence) -> String {
    let found = match &evidence.initial {
        Some(initial) => format!(
            "the solution from {} blows up along an attracting cycle at infinity",
            assigned(model, initial)
        ),
        None => {
            format!(
                "none of {} orbits found an attracting cycle at infinity in the domain",
                evidence.orbits
            )
        }
    };
    format!("Numerical evidence, not part of the verdict: {found}.")
}

fn many(arguments: &Classify, text: &str, file: &Path) -> Result<(), Failure> {
    let (source, path) = (&arguments.common.source, &arguments.common.source.model);
    let fixed = source.overrides_at(&arguments.at);
    let sweeping = |name: &str| Model::parse_with(text, &fixed.clone().sweep(name));
    // A file that is at fault says so here, unless the fault is a value that the points replace.
    if let Err(error) = Model::parse_with(text, &fixed)
        .as_ref()
        .and(Ok(()))
        .or_else(|_| Model::parse_with(text, &source.overrides()).map(drop))
    {
        return Err(Failure::input(path, error));
    }
    let is_parameter = |name: &str| {
        let plausible = !name.is_empty()
            && leading_name(name) == name
            && text.to_lowercase().contains(&name.to_lowercase());
        plausible
            && sweeping(name).map_or_else(
                |error| !matches!(error.kind(), ModelErrorKind::NoSuchParameter(_)),
                |_| true,
            )
    };
    let points = Points::open(file, is_parameter)?;
    let model = files::model(
        path,
        text,
        &points
            .names
            .iter()
            .filter(|name| is_parameter(name))
            .fold(fixed.clone(), |all, name| all.sweep(name)),
    )?;
    let columns = model
        .axes()
        .iter()
        .map(|axis| points.column(axis.name()))
        .collect::<Result<Vec<_>, _>>()?;
    let (classifier, verdicts) = (
        Classifier::new(&model, &arguments.common.options()),
        std::sync::Mutex::new(Vec::new()),
    );
    points.answer(&columns, |point| {
        let verdict = match classifier.verdict(point) {
            Err(Error::Pole) => Verdict::Undetermined,
            verdict => verdict.map_err(Failure::of(path))?,
        };
        source
            .json
            .iter()
            .flat_map(|_| verdicts.lock())
            .for_each(|mut all| all.push((point.to_vec(), verdict)));
        Ok(verdict)
    })?;
    files::write(&source.json, || {
        let mut verdicts = verdicts.into_inner().unwrap_or_default();
        verdicts.sort();
        let entry = |(point, verdict): &(Vec<Rational>, Verdict)| json!({ "point": point.iter().map(Rational::to_string).collect::<Vec<_>>(), "verdict": verdict });
        let points: Vec<_> = verdicts.iter().map(entry).collect();
        Ok(format!(
            "{:#}\n",
            json!({ "format_version": FORMAT_VERSION, "parameters": model.parameters().names(), "points": points })
        ))
    })
}

pub fn classify(arguments: &Classify) -> Result<(), Failure> {
    let (source, path, drawing) = (
        &arguments.common.source,
        &arguments.common.source.model,
        &arguments.drawing,
    );
    let prints = files::plan(
        &[Some(path), arguments.points.as_ref()],
        &[&source.json, &drawing.svg, &drawing.png],
        arguments.points.is_some(),
    )?;
    let text = files::read(path)?;
    if let Some(file) = &arguments.points {
        return many(arguments, &text, file);
    }
    let model = files::model(path, &text, &source.overrides_at(&arguments.at))?;
    let (answer, witness, evidence) = progress::showing(arguments.common.options(), |options| {
        let answer = blowup_landscape::classify::<Rational>(&model, &[], options)
            .map_err(Failure::of(path))?;
        let (witness, evidence) = (answer.witness(), answer.cycle_evidence());
        Ok::<_, Failure>((answer, witness, evidence))
    })?;
    if drawing.is_wanted() {
        drawing.write(&answer.portrait().map_err(Failure::of(path))?)?;
    }
    files::write(&source.json, || {
        let (verdict, reason, states) = (answer.verdict(), answer.reason(), model.states());
        let all = json!({ "format_version": FORMAT_VERSION, "states": states, "verdict": verdict, "reason": reason, "witness": witness, "cycle_evidence": evidence });
        Ok(format!("{all:#}\n"))
    })?;
    let mut lines = vec![answer.verdict().to_string(), answer.reason().to_string()];
    lines.extend(
        answer
            .reason()
            .facts
            .iter()
            .map(|fact| format!("  - {fact}")),
    );
    lines.extend(
        answer
            .reason()
            .certificate
            .iter()
            .map(|step| format!("  LaTeX: V = {}", step.latex)),
    );
    lines.extend(
        witness
            .iter()
            .flat_map(|witness| witness_lines(&model, witness)),
    );
    lines.extend(evidence.map(|evidence| evidence_line(&model, &evidence)));
    if prints { files::print(&lines) } else { Ok(()) }
}
