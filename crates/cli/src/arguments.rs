//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use blowup_landscape::{Method, Options, Overrides};
use clap::{Args, Parser, Subcommand};

use crate::convert::Convert;
use crate::simulate::Simulate;

/// For which parameter values can a solution of a polynomial ODE reach infinity in finite time?
#[derive(Parser)]
#[command(name = "blowup", version)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Map parameter space into regions, each with a proved verdict
    Landscape(Landscape),
    /// Decide single parameter points
    Classify(Classify),
    /// Check a proof file against a model, with no search
    Verify(Verify),
    /// Find the boundaries only
    Discriminants(Common),
    /// Follow one solution numerically, and say how it ends
    Simulate(Simulate),
    /// Write a model, such as one in SBML, as an .ode file
    Convert(Convert),
}

#[derive(Args)]
pub struct Source {
    /// The model file; `landscape` also takes a saved landscape
    pub model: PathBuf,
    /// Replace the file's `sweep` lines, as in a=-1..1,b=0..2
    #[arg(long, value_name = "AXES")]
    sweep: Vec<String>,
    /// Fix parameters, as in a=1,b=2/3
    #[arg(long, value_name = "VALUES")]
    set: Vec<String>,
    /// Replace the file's `domain` lines, as in 'x>0,0<=y<=1', or add to the signs of SBML's species; '' is the whole space
    #[arg(long, value_name = "CONDITIONS")]
    domain: Vec<String>,
    /// Write the result as JSON; - is standard output
    #[arg(long, value_name = "FILE")]
    pub json: Option<PathBuf>,
}

impl Source {
    pub fn overrides(&self) -> Overrides {
        let mut overrides = Overrides::default();
        overrides.sweep.clone_from(&self.sweep);
        overrides.set.clone_from(&self.set);
        overrides.domain.clone_from(&self.domain);
        overrides
    }

    /// The overrides for one point: nothing is swept, and `at` gives values.
    pub fn overrides_at(&self, at: &[String]) -> Overrides {
        let mut overrides = self.overrides();
        overrides.sweep = vec![String::new()];
        overrides.set.extend_from_slice(at);
        overrides
    }
}

fn fraction(text: &str) -> Result<f64, String> {
    match text.parse() {
        Ok(value) if (1e-9..=1.0).contains(&value) => Ok(value),
        _ => Err("expected a number from 1e-9 to 1".to_owned()),
    }
}

fn seconds(text: &str) -> Result<Duration, String> {
    text.parse()
        .ok()
        .and_then(|s| Duration::try_from_secs_f64(s).ok())
        .ok_or_else(|| "expected a number of seconds".to_owned())
}

#[derive(Args)]
pub struct Common {
    #[command(flatten)]
    pub source: Source,
    /// Split blow-up into sustained-blow-up and bursting
    #[arg(long)]
    pub stability: bool,
    /// Skip the costly proofs that settle cycles at infinity
    #[arg(long)]
    skip_cycles: bool,
    #[command(flatten)]
    limits: Limits,
}

impl Common {
    pub fn options(&self) -> Options {
        let options = self.limits.options().with_stability(self.stability);
        options.with_cycles(!self.skip_cycles)
    }
}

#[derive(Args)]
pub struct Limits {
    /// Stop after this many seconds; with --points, each row is allowed them
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Stop before a working table passes this many megabytes
    #[arg(long, value_name = "MB")]
    memory_limit: Option<usize>,
}

impl Limits {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.time_limit = self.time_limit;
        options.memory_limit = self.memory_limit.map(|mb| mb.saturating_mul(1 << 20));
        options
    }
}

#[derive(Args)]
pub struct Drawing {
    /// Write a picture as SVG; for `classify`, the portrait of a model with two or three states
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
    /// Write that picture as PNG
    #[arg(long, value_name = "FILE")]
    pub png: Option<PathBuf>,
    /// Write that picture as PDF
    #[arg(long, value_name = "FILE")]
    pub pdf: Option<PathBuf>,
    /// Write a page with the model, the theorem, the proof and the figure; FILE ends in .md or .tex
    #[arg(long, value_name = "FILE")]
    pub report: Option<PathBuf>,
}

#[derive(Args)]
pub struct Landscape {
    #[command(flatten)]
    pub common: Common,
    /// auto, exact, routing or sampled
    #[arg(long, default_value = "auto")]
    pub method: Method,
    /// Seed the numerical methods
    #[arg(long, default_value_t = 0)]
    pub seed: u64,
    /// Narrow the grey strips that cycles at infinity leave down to this part of the window [default: 0.002]
    #[arg(long, value_name = "FRACTION", value_parser = fraction)]
    pub strip_width: Option<f64>,
    #[command(flatten)]
    pub drawing: Drawing,
    /// Write the outline of each verdict's set as CSV
    #[arg(long, value_name = "FILE")]
    pub outlines: Option<PathBuf>,
    /// Draw the slice on which these swept parameters are fixed, as in c=1
    #[arg(long, value_name = "VALUES", value_delimiter = ',')]
    pub slice: Vec<String>,
    /// Draw these values of the swept parameters, as in a=-1..1,b=0..2
    #[arg(long, value_name = "AXES", value_delimiter = ',')]
    pub window: Vec<String>,
    /// List every region, and every piece of the boundaries
    #[arg(long, short)]
    pub verbose: bool,
    /// The picture's title; by default the model's first comment
    #[arg(long, allow_hyphen_values = true)]
    pub title: Option<String>,
    /// Read parameter points from a CSV file, and print it with a last column `verdict`
    #[arg(long, value_name = "FILE")]
    pub points: Option<PathBuf>,
}

#[derive(Args)]
pub struct Classify {
    #[command(flatten)]
    pub common: Common,
    /// The parameter point, as in a=1,b=2; other values come from `par`
    #[arg(long, value_name = "VALUES")]
    pub at: Vec<String>,
    #[command(flatten)]
    pub drawing: Drawing,
    /// Read parameter points from a CSV file, and print it with a last column `verdict`
    #[arg(long, value_name = "FILE", conflicts_with_all = ["svg", "png", "pdf", "report"])]
    pub points: Option<PathBuf>,
    /// Print the witness with all its digits
    #[arg(long, short)]
    pub verbose: bool,
    /// Write the proof of the verdict, for `blowup verify`; - is standard output
    #[arg(long, value_name = "FILE", conflicts_with = "points")]
    pub proof: Option<PathBuf>,
}

#[derive(Args)]
pub struct Verify {
    /// The model file
    pub model: PathBuf,
    /// The proof file, from `blowup classify --proof`
    pub proof: PathBuf,
    /// The parameter point, as in a=1,b=2; by default the one that the proof was made at
    #[arg(long, value_name = "VALUES")]
    pub at: Vec<String>,
    /// The same as --at
    #[arg(long, value_name = "VALUES")]
    pub set: Vec<String>,
    /// Replace the file's `domain` lines; by default as they were replaced for the proof
    #[arg(long, value_name = "CONDITIONS")]
    pub domain: Vec<String>,
    /// Has no effect: a proof says for itself whether it speaks of stability
    #[arg(long, hide = true)]
    stability: bool,
    #[command(flatten)]
    pub limits: Limits,
}
