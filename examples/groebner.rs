//! The reduced degree-reverse-lexicographic Gröbner basis over Q.

use std::io::Write;

use blowup_poly::{Budget, MonomialOrder};
use clap::Parser;

#[derive(Parser)]
struct Arguments {
    /// One polynomial on each line
    file: std::path::PathBuf,
    /// Print only the last line
    #[arg(long)]
    quiet: bool,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments = Arguments::parse();
    let system = blowup_examples::system(&arguments.file);
    let basis = blowup_elim::groebner_basis(
        &system.polynomials,
        MonomialOrder::DegRevLex,
        &Budget::unlimited(),
    )?;
    let mut out = std::io::stdout().lock();
    for element in basis.iter().filter(|_| !arguments.quiet) {
        writeln!(out, "{}", system.variables.display(&element.primitive()))?;
    }
    Ok(writeln!(out, "{} polynomials", basis.len())?)
}
