//! The isolated complex solutions of a square system, by homotopy.

use std::io::Write;

use blowup_homotopy::{PathEnd, Settings, solve};
use clap::Parser;

#[derive(Parser)]
struct Arguments {
    /// One polynomial on each line
    file: std::path::PathBuf,
    /// Seeds the homotopy
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

fn main() -> std::io::Result<()> {
    let Arguments { file, seed } = Arguments::parse();
    let system = blowup_examples::system(&file);
    let result = solve(&system.polynomials, &Settings::default().with_seed(seed))
        .unwrap_or_else(|error| blowup_examples::fail(&file, error));
    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    for solution in &result.solutions {
        let coordinates: Vec<_> = system
            .variables
            .names()
            .iter()
            .zip(&solution.point)
            .map(|(name, z)| format!("{name} = {z:e}"))
            .collect();
        let standing = solution.enclosure.as_ref().map_or(
            format!("numerical, multiplicity {}", solution.multiplicity),
            |_| "certified".to_owned(),
        );
        writeln!(out, "{}  ({standing})", coordinates.join(", "))?;
    }
    let count = |kind: fn(&PathEnd) -> bool| result.paths.iter().filter(|end| kind(end)).count();
    let (regular, singular) = (
        count(|end| matches!(end, PathEnd::Regular(_))),
        count(|end| matches!(end, PathEnd::Singular(_) | PathEnd::NotIsolated)),
    );
    let (paths, infinite) = (result.paths.len(), count(|end| *end == PathEnd::AtInfinity));
    writeln!(
        out,
        "{paths} paths: {regular} regular, {singular} singular, {infinite} at infinity, {} failed",
        result.failures()
    )?;
    writeln!(
        out,
        "{} solutions, {} real",
        result.solutions.len(),
        result.solutions.iter().filter(|s| s.is_real()).count()
    )
}
