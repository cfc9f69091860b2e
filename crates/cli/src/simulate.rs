//! `blowup simulate`.

use blowup_landscape::poly::to_f64;
use blowup_landscape::{Approach, FORMAT_VERSION, Model, Outcome, parse_rational};
use serde_json::json;

use crate::arguments::Simulate;
use crate::classify::assigned;
use crate::{Failure, files};

/// Reads `x=1,y=2` or `1,2`. The time, if it is a state, starts at zero unless it is given.
fn initial(model: &Model, items: &[String]) -> Result<Vec<f64>, Failure> {
    let states = model.states();
    let mut values: Vec<Option<f64>> = states
        .iter()
        .map(|name| (name == "t").then_some(0.0))
        .collect();
    for (place, item) in items.iter().enumerate() {
        let (name, value) = item
            .split_once('=')
            .map_or((None, &item[..]), |(name, value)| {
                (Some(name.trim()), value)
            });
        let named = |name: &str| {
            states
                .iter()
                .position(|s| s == name)
                .or_else(|| states.iter().position(|s| s.eq_ignore_ascii_case(name)))
        };
        let state = name
            .map_or(Some(place), named)
            .filter(|&state| state < states.len());
        let state = state.ok_or_else(|| {
            Failure::Input(format!(
                "--from: `{item}` is for no state; the states are {}",
                states.join(", ")
            ))
        })?;
        values[state] = Some(to_f64(&parse_rational(value).ok_or_else(|| {
            Failure::Input(format!("--from: `{value}` is not a number"))
        })?));
    }
    values
        .iter()
        .zip(states)
        .map(|(value, name)| {
            value.ok_or_else(|| Failure::Input(format!("--from gives no value for `{name}`")))
        })
        .collect()
}

pub fn simulate(arguments: &Simulate) -> Result<(), Failure> {
    let (source, path) = (&arguments.source, &arguments.source.model);
    let prints = files::plan(&[Some(path)], &[&source.json, &arguments.csv], false)?;
    let model = files::model(
        path,
        &files::read(path)?,
        &source.overrides_at(&arguments.at),
    )?;
    let system = model
        .rounded(model.system())
        .map_err(|error| Failure::input(path, error))?;
    let run =
        blowup_landscape::simulate(&system, &initial(&model, &arguments.from)?, arguments.until)
            .map_err(|error| Failure::Input(error.to_string()))?;
    let reached = run.trajectory.last().map_or(0.0, |last| last.time);
    let mut summary = json!({ "format_version": FORMAT_VERSION, "states": model.states(), "weights": run.weights, "reached": reached });
    let (outcome, detail) = match &run.outcome {
        Outcome::BlowUp {
            time,
            error,
            approach,
        } => {
            (summary["time"], summary["error"]) = (json!(time), json!(error));
            let way = match approach {
                Approach::Direction(z) => {
                    summary["direction"] = json!(z);
                    format!("in the direction {}", assigned(&model, z))
                }
                _ => "along a cycle at infinity".to_owned(),
            };
            ("blow-up", format!("at time {time} ± {error:.1e}, {way}"))
        }
        Outcome::GrowUp => ("grow-up", format!("still growing at time {reached}")),
        Outcome::BoundedSoFar => ("bounded-so-far", format!("up to time {reached}")),
        _ => (
            "unresolved",
            format!("very large at time {reached}, but not seen to settle at infinity"),
        ),
    };
    summary["outcome"] = outcome.into();
    files::write(&source.json, || Ok(format!("{summary:#}\n")))?;
    files::write(&arguments.csv, || {
        let row = |s: &blowup_landscape::Snapshot| {
            std::iter::once(&s.time)
                .chain(&s.state)
                .map(|x| format!("{x:e}"))
                .collect::<Vec<_>>()
                .join(",")
                + "\n"
        };
        Ok(format!(
            "time,{}\n{}",
            model.states().join(","),
            run.trajectory.iter().map(row).collect::<String>()
        ))
    })?;
    if prints {
        files::print(&[format!("{outcome}: {detail} (numerical)")])
    } else {
        Ok(())
    }
}
