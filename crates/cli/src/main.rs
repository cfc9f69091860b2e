//! The `blowup` command: a thin shell around `blowup-landscape`.

mod arguments;
mod classify;
mod failure;
mod files;
mod landscape;
mod png;
mod points;
mod progress;
mod simulate;

use std::process::ExitCode;

use clap::Parser;

use arguments::{Arguments, Command};
use failure::Failure;

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    files::finish_writing_on_interrupt();
    let result = match arguments.command {
        Command::Landscape(arguments) => landscape::landscape(&arguments),
        Command::Discriminants(arguments) => landscape::discriminants(&arguments),
        Command::Classify(arguments) => classify::classify(&arguments),
        Command::Simulate(arguments) => simulate::simulate(&arguments),
    };
    let (message, code) = match result {
        Ok(()) | Err(Failure::ClosedPipe) => return ExitCode::SUCCESS,
        Err(Failure::Input(message)) => (message, 2),
        Err(Failure::Other(message)) => (message, 1),
    };
    eprintln!("error: {}", files::printable(&message));
    ExitCode::from(code)
}
