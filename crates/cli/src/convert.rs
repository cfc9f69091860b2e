//! `blowup convert`.

use std::path::PathBuf;

use blowup_landscape::{Options, Overrides};
use clap::Args;

use crate::clock::Clock;
use crate::failure::Failure;
use crate::inputs;
use crate::outputs::Plan;

#[derive(Args)]
pub struct Convert {
    /// The model file, in SBML or as an .ode file
    model: PathBuf,
    /// Replace the file's `sweep` lines, as in a=-1..1,b=0..2
    #[arg(long, value_name = "AXES")]
    sweep: Vec<String>,
    /// Fix parameters, as in a=1,b=2/3
    #[arg(long, value_name = "VALUES")]
    set: Vec<String>,
    /// Replace the file's `domain` lines, as in 'x>0,0<=y<=1'; '' is the whole space
    #[arg(long, value_name = "CONDITIONS")]
    domain: Vec<String>,
    /// Write the .ode file here; - is standard output
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: Option<PathBuf>,
}

pub fn convert(arguments: &Convert) -> Result<(), Failure> {
    let path = &arguments.model;
    let mut outputs = Plan::default()
        .reads(path)
        .writes(&arguments.output)
        .check()?;

    let mut overrides = Overrides::default();
    overrides.sweep.clone_from(&arguments.sweep);
    overrides.set.clone_from(&arguments.set);
    overrides.domain.clone_from(&arguments.domain);

    let model = inputs::model(path, overrides, &Clock::start(Options::default()))?;
    let text = model
        .to_ode()
        .map_err(|error| Failure::input(path, error))?;

    outputs.write(&arguments.output, || Ok(text));
    outputs.finish()
}
