//! The connected components of the complement of some zero sets.

use std::io::Write;

use blowup_landscape::{Arrangement, Method, Options};
use clap::Parser;

#[derive(Parser)]
struct Arguments {
    /// One polynomial on each line
    file: std::path::PathBuf,
    /// auto, exact or routing
    #[arg(long, default_value = "auto")]
    method: Method,
    /// Seeds the routing method
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

fn main() -> std::io::Result<()> {
    let Arguments { file, method, seed } = Arguments::parse();
    let (system, mut out) = (blowup_examples::system(&file), std::io::stdout().lock());
    if system.polynomials.iter().any(|p| p.is_zero()) {
        return writeln!(out, "0 regions");
    }
    let options = Options::default().with_method(method).with_seed(seed);
    let arrangement = Arrangement::compute(
        &system.polynomials,
        system.variables.names().len().max(1),
        &options,
    );
    let arrangement = arrangement.unwrap_or_else(|error| blowup_examples::fail(&file, error));
    writeln!(
        out,
        "method: {}{}",
        arrangement.method(),
        if arrangement.is_complete() {
            ""
        } else {
            "; a path failed, so the list may be incomplete"
        }
    )?;
    for (region, sample) in arrangement.samples().iter().enumerate() {
        writeln!(
            out,
            "{sample}{}",
            arrangement
                .euler_characteristic(region)
                .map(|chi| format!("  Euler characteristic {chi}"))
                .unwrap_or_default()
        )?;
    }
    writeln!(out, "{} regions", arrangement.samples().len())
}
