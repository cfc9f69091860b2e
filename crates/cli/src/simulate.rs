//! `blowup simulate`.

use std::path::PathBuf;

use blowup_landscape::compactify::Role;
use blowup_landscape::poly::{Budget, to_f64};
use blowup_landscape::{
    Approach, FORMAT_VERSION, Model, Options, Outcome, Rational, Simulation, parse_rational,
    simulate_model,
};
use clap::Args;
use serde_json::json;

use crate::arguments::Source;
use crate::clock::Clock;
use crate::failure::Failure;
use crate::numerical::{assigned, error_bar, number};
use crate::outputs::Plan;
use crate::progress::Spinner;
use crate::validation::Validation;
use crate::{inputs, messages};

#[derive(Args)]
pub struct Simulate {
    #[command(flatten)]
    pub source: Source,
    /// The parameter point, as in a=1,b=2; other values come from `par`
    #[arg(long, value_name = "VALUES")]
    pub at: Vec<String>,
    /// The initial condition, as in x=1,y=2 or 1,2
    #[arg(
        long,
        value_name = "STATE",
        value_delimiter = ',',
        required = true,
        allow_hyphen_values = true
    )]
    pub from: Vec<String>,
    /// The time at which to stop
    #[arg(long, value_name = "TIME", default_value_t = 100.0)]
    pub until: f64,
    /// Write the trajectory as CSV; - is standard output
    #[arg(long, value_name = "FILE")]
    pub csv: Option<PathBuf>,
    /// Also prove that this solution blows up and enclose its time, or say why that fails
    #[arg(long)]
    pub validate: bool,
}

pub fn simulate(arguments: &Simulate) -> Result<(), Failure> {
    let source = &arguments.source;
    let mut outputs = Plan::default()
        .reads(&source.model)
        .writes(&source.json)
        .writes(&arguments.csv)
        .check()?;

    let unlimited = Clock::start(Options::default());
    let model = inputs::model(
        &source.model,
        source.overrides_at(&arguments.at),
        &unlimited,
    )?;
    if let Err(unvalued) = model.rounded_rates() {
        return Err(Failure::input(&source.model, unvalued));
    }
    let initial = initial_condition(&model, &arguments.from)?;

    let rounded: Vec<f64> = initial.iter().map(to_f64).collect();
    let spinner = Spinner::start("simulation");
    let run = simulate_model(&model, &rounded, arguments.until, &Budget::unlimited())
        .map_err(|error| Failure::Input(error.to_string()))?;
    drop(spinner);

    let spinner = Spinner::start("validation");
    let validation =
        (arguments.validate).then(|| Validation::new(&model, &initial, arguments.until, &run));
    drop(spinner);

    outputs.write(&source.json, || {
        Ok(document(&model, &run, validation.as_ref()))
    });
    outputs.write(&arguments.csv, || Ok(trajectory(&model, &run)));

    let detail = detail(&model, &run, arguments.until);
    let mut lines = vec![format!("{}: {detail} (numerical)", word(&run.outcome))];
    if let Some(exit) = &run.exit {
        let time = number(exit.time);
        lines.push(format!(
            "outside the domain: `{}` fails at time {time}",
            exit.inequality
        ));
    }
    lines.extend(validation.map(|validation| validation.line(&model)));
    outputs.report(&lines);
    if gave_up(&run.outcome) && !outputs.has_room_for_report() {
        messages::warning(format!("the simulation {detail}"));
    }
    outputs.finish()
}

fn fault(cause: impl std::fmt::Display) -> Failure {
    Failure::Input(format!("--from: {cause}"))
}

/// Reads `x=1,y=2` or `1,2`. The time, if it is a state, starts at zero unless it is given.
fn initial_condition(model: &Model, items: &[String]) -> Result<Vec<Rational>, Failure> {
    let states = model.states();
    let listed = states.join(", ");

    let mut values = vec![None; states.len()];
    for (place, item) in items.iter().enumerate() {
        let for_no_state = |cause: &str| fault(format!("{cause}; the states are {listed}"));
        let (state, value) = match item.split_once('=') {
            Some((name, value)) => match model.names().state(name.trim()) {
                Ok(state) => (state.position(), value),
                Err(error) => return Err(for_no_state(&error.to_string())),
            },
            None if place < states.len() => (place, item.as_str()),
            None => return Err(for_no_state(&format!("`{item}` is for no state"))),
        };

        if values[state].replace(exact(value)?).is_some() {
            let name = &states[state];
            messages::warning(format!(
                "--from gives `{name}` twice; the last value is used"
            ));
        }
    }

    let is_time = |name: &str| {
        model
            .names()
            .find(name)
            .is_ok_and(|n| n.role() == Role::Time)
    };
    let complete = |(value, name): (Option<Rational>, &String)| match value {
        Some(value) => Ok(value),
        None if is_time(name) => Ok(Rational::default()),
        None => Err(Failure::Input(format!(
            "--from gives no value for `{name}`"
        ))),
    };
    values.into_iter().zip(states).map(complete).collect()
}

/// A value that rounded to zero could put the start on an invariant hyperplane, so it is refused.
fn exact(text: &str) -> Result<Rational, Failure> {
    let exact = parse_rational(text).ok_or_else(|| fault(format!("`{text}` is not a number")))?;
    if !to_f64(&exact).is_normal() && exact != Rational::default() {
        return Err(fault(format!("`{text}` is past the range of doubles")));
    }
    Ok(exact)
}

fn word(outcome: &Outcome) -> &'static str {
    match outcome {
        Outcome::BlowUp { .. } => "blow-up",
        Outcome::GrowUp => "grow-up",
        Outcome::BoundedSoFar => "bounded-so-far",
        Outcome::GaveUp => "gave-up",
        Outcome::Pole { .. } => "pole",
        Outcome::Undefined { .. } => "undefined",
        _ => "unresolved",
    }
}

fn gave_up(outcome: &Outcome) -> bool {
    matches!(outcome, Outcome::GaveUp | Outcome::Unresolved)
}

fn detail(model: &Model, run: &Simulation, horizon: f64) -> String {
    let reached = number(run.reached);
    let short = format!("gave up at time {reached}, short of {}", number(horizon));
    match &run.outcome {
        Outcome::BlowUp {
            time,
            error,
            approach,
        } => {
            let way = match approach {
                Approach::Direction(z) => format!("in the direction {}", assigned(model, z)),
                Approach::Cycle(_) => "along a cycle at infinity".to_owned(),
                _ => "in no direction that was seen to settle".to_owned(),
            };
            format!("at time {} ± {}, {way}", number(*time), error_bar(*error))
        }
        Outcome::GrowUp => format!("still growing at time {reached}"),
        Outcome::BoundedSoFar => format!("up to time {reached}"),
        Outcome::Pole { term } | Outcome::Undefined { term } => {
            format!("it ends at time {reached}, where `{term}` has no value")
        }
        Outcome::GaveUp => format!("{short}, since the steps ran out"),
        _ => format!("{short}: very large, but not seen to settle at infinity"),
    }
}

fn document(model: &Model, run: &Simulation, validation: Option<&Validation>) -> String {
    let mut document = json!({
        "format_version": FORMAT_VERSION,
        "states": model.states(),
        "weights": run.weights,
        "reached": run.reached,
        "outcome": word(&run.outcome),
        "gave_up": gave_up(&run.outcome),
    });

    if let Outcome::BlowUp {
        time,
        error,
        approach,
    } = &run.outcome
    {
        document["time"] = json!(time);
        document["error"] = json!(error);
        if let Approach::Direction(direction) = approach {
            document["direction"] = json!(direction);
        }
    }
    if let Outcome::Pole { term } | Outcome::Undefined { term } = &run.outcome {
        document["term"] = json!(term);
    }
    if let Some(exit) = &run.exit {
        document["exit"] = json!({ "time": exit.time, "inequality": exit.inequality });
    }
    if let Some(validation) = validation {
        document["validation"] = validation.document(model);
    }
    format!("{document:#}\n")
}

fn trajectory(model: &Model, run: &Simulation) -> String {
    let mut text = format!("time,{}\n", model.states().join(","));
    for snapshot in &run.trajectory {
        text += &format!("{:e}", snapshot.time);
        for x in &snapshot.state {
            text += &format!(",{x:e}");
        }
        text.push('\n');
    }
    text
}
