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
mod pdf;
mod points;
mod progress;
mod report;
mod simulate;
mod summary;
mod validation;
mod verify;

use std::process::ExitCode;

use clap::Parser;

use arguments::{Arguments, Command};

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    destination::finish_writing_on_interrupt();

    let result = match arguments.command {
        Command::Landscape(arguments) => landscape::landscape(&arguments),
        Command::Discriminants(arguments) => discriminants::discriminants(&arguments),
        Command::Classify(arguments) => classify::classify(&arguments),
        Command::Verify(arguments) => verify::verify(&arguments),
        Command::Simulate(arguments) => simulate::simulate(&arguments),
        Command::Convert(arguments) => convert::convert(&arguments),
    };

    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            messages::error(&failure);
            failure.exit_code()
        }
    }
}
