//! `blowup discriminants`.

use blowup_landscape::{Boundary, FORMAT_VERSION, Model};
use serde_json::json;

use crate::arguments::Common;
use crate::clock::Clock;
use crate::failure::Failure;
use crate::inputs;
use crate::outputs::Plan;
use crate::summary::kinds;

pub fn discriminants(arguments: &Common) -> Result<(), Failure> {
    let source = &arguments.source;
    let plan = Plan::default().reads(&source.model).writes(&source.json);
    let mut outputs = plan.check()?;
    let clock = Clock::start(arguments.options());

    let model = inputs::model(&source.model, source.overrides(), &clock)?;
    let boundaries = clock.run_showing("discriminants", {
        let model = model.clone();
        let path = source.model.clone();
        move |options| {
            blowup_landscape::discriminants(&model, options)
                .map_err(|error| Failure::of(&path, error))
        }
    })?;

    outputs.write(&source.json, || Ok(document(&model, &boundaries)));
    outputs.report(&report(&boundaries));
    outputs.finish()
}

fn document(model: &Model, boundaries: &[Boundary]) -> String {
    let entry = |b: &Boundary| json!({ "kinds": b.kinds(), "polynomial": b.to_string() });
    let document = json!({
        "format_version": FORMAT_VERSION,
        "parameters": model.parameters().names(),
        "boundaries": Vec::from_iter(boundaries.iter().map(entry)),
    });
    format!("{document:#}\n")
}

fn report(boundaries: &[Boundary]) -> Vec<String> {
    let mut lines = vec![format!("Boundaries: {}", boundaries.len())];
    for boundary in boundaries {
        lines.push(format!("  {boundary} = 0   [{}]", kinds(boundary)));
    }
    lines
}
