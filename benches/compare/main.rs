//! Runs blowup and each installed peer on the same inputs, checks that the answers agree, and prints Markdown tables.

mod formulations;
mod jobs;
mod peers;
mod process;
mod release;
mod scale;

use std::path::PathBuf;

use clap::Parser;

use peers::Comparison;

#[derive(Parser)]
struct Arguments {
    /// Any of: boundaries, groebner, solve, release, targets, growth. By default all
    sections: Vec<String>,
    /// Threads for us and for the peers
    #[arg(long, default_value_t = 1)]
    threads: usize,
    /// Seconds after which a peer's elimination is stopped. Its other runs get ten times as long
    #[arg(long, default_value_t = 10.0)]
    limit: f64,
    /// The msolve program
    #[arg(long, default_value = "msolve")]
    msolve: PathBuf,
    /// Store the peers' boundaries as test data
    #[arg(long)]
    record: bool,
    #[arg(long, hide = true)]
    job: Option<String>,
    #[arg(long, hide = true, default_value = "")]
    name: String,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments = Arguments::parse();
    if let Some(job) = &arguments.job {
        return jobs::run(job, &arguments.name);
    }
    let all = [
        "boundaries",
        "groebner",
        "solve",
        "release",
        "targets",
        "growth",
    ]
    .map(str::to_owned)
    .to_vec();
    let sections = if arguments.sections.is_empty() {
        all
    } else {
        arguments.sections.clone()
    };
    let mut comparison = Comparison {
        arguments,
        disagreements: 0,
    };
    for section in sections {
        match section.as_str() {
            "boundaries" => comparison.boundaries(),
            "groebner" => comparison.groebner(),
            "solve" => comparison.solve(),
            "release" => comparison.disagreements += release::compare()?,
            "targets" => scale::targets(),
            "growth" => scale::growth(),
            _ => return Err(format!("no section `{section}`").into()),
        }
        println!();
    }
    if comparison.disagreements == 0 {
        Ok(())
    } else {
        Err(format!("{} answers disagree", comparison.disagreements).into())
    }
}
