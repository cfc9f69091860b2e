//! The `blowup` command: a thin shell around `blowup-landscape`.
//!
//! Each subcommand is one module, and goes through the same steps: it plans its [`outputs`], reads
//! its [`inputs`], does its work on the [`clock`], writes, and prints.

mod arguments;
mod classify;
mod clock;
mod convert;
mod destination;
mod discriminants;
mod drawing;
mod failure;
mod inputs;
mod landscape;
mod messages;
mod numerical;
mod outputs;
mod points;
mod progress;
mod simulate;
mod summary;
mod validation;
mod verify;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Subcommand};

use arguments::{Arguments, Command};
use convert::Convert;

#[derive(Subcommand)]
enum Task {
    #[command(flatten)]
    Analyse(Box<Command>),
    /// Write a model, such as one in SBML, as an .ode file
    Convert(Convert),
}

fn task() -> Task {
    let convert = Task::augment_subcommands(clap::Command::new("blowup"));
    let convert = convert.find_subcommand("convert").cloned();

    let matches = Arguments::command().subcommands(convert).get_matches();
    Task::from_arg_matches(&matches).unwrap_or_else(|error| error.exit())
}

fn analyse(command: Command) -> Result<(), failure::Failure> {
    match command {
        Command::Landscape(arguments) => landscape::landscape(&arguments),
        Command::Discriminants(arguments) => discriminants::discriminants(&arguments),
        Command::Classify(arguments) => classify::classify(&arguments),
        Command::Verify(arguments) => verify::verify(&arguments),
        Command::Simulate(arguments) => simulate::simulate(&arguments),
    }
}

fn main() -> ExitCode {
    let task = task();
    destination::finish_writing_on_interrupt();

    let result = match task {
        Task::Analyse(command) => analyse(*command),
        Task::Convert(arguments) => convert::convert(&arguments),
    };

    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            messages::error(&failure);
            failure.exit_code()
        }
    }
}
