//! The isolated complex solutions of a square system, by homotopy, checked against a Gröbner basis where that is cheap.

use std::io::Write;

use blowup_homotopy::{
    Algebra, Budget, Completeness, Count, Interrupted, MonomialOrder, PathEnd, Polynomial,
    Settings, Solution, Solutions, Standing, Start, solve_checked,
};
use clap::Parser;

/// A Gröbner basis that needs a larger table than this is not cheap.
const TABLE_BYTES: usize = 1 << 28;

#[derive(Parser)]
struct Arguments {
    /// One polynomial on each line
    file: std::path::PathBuf,
    /// Seeds the homotopy
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Uses the total-degree start, even where the polyhedral start has fewer paths
    #[arg(long)]
    total_degree: bool,
}

struct Elimination;

fn limited(budget: &Budget) -> Budget {
    budget.clone().with_memory(TABLE_BYTES)
}

impl Algebra for Elimination {
    fn count(
        &self,
        system: &[Polynomial],
        variables: usize,
        budget: &Budget,
    ) -> Result<Option<Count>, Interrupted> {
        let budget = limited(budget);
        let quotient = blowup_elim::Quotient::new(system, variables, &budget);
        let Some(quotient) = blowup_elim::finite(quotient)? else {
            return Ok(None);
        };
        Ok(Some(Count {
            distinct: quotient.distinct_solutions_within(&budget)?,
            with_multiplicity: quotient.basis().len(),
        }))
    }

    fn basis(
        &self,
        system: &[Polynomial],
        order: MonomialOrder,
        budget: &Budget,
    ) -> Result<Vec<Polynomial>, Interrupted> {
        blowup_elim::groebner_basis(system, order, &limited(budget))
    }

    fn saturate(
        &self,
        system: &[Polynomial],
        by: &Polynomial,
        budget: &Budget,
    ) -> Result<Vec<Polynomial>, Interrupted> {
        blowup_elim::saturate(system, by, &limited(budget))
    }
}

fn write_solution(
    out: &mut impl Write,
    names: &[String],
    solution: &Solution,
) -> std::io::Result<()> {
    let pairs = names.iter().zip(&solution.point);
    let coordinates: Vec<_> = pairs.map(|(name, z)| format!("{name} = {z:e}")).collect();
    let standing = match (solution.standing, solution.multiplicity) {
        (Standing::Numerical, paths) => format!("numerical, multiplicity {paths}, not counted"),
        (_, 1) => "certified".to_owned(),
        (_, multiplicity) => format!("certified, multiplicity {multiplicity}"),
    };
    writeln!(out, "{}  ({standing})", coordinates.join(", "))
}

fn write_paths(out: &mut impl Write, result: &Solutions) -> std::io::Result<()> {
    let count = |kind: fn(&PathEnd) -> bool| result.paths.iter().filter(|end| kind(end)).count();
    writeln!(
        out,
        "{} paths: {} regular, {} singular, {} at infinity, {} failed",
        result.paths.len(),
        count(|end| matches!(end, PathEnd::Regular(_))),
        count(|end| matches!(end, PathEnd::Singular(_) | PathEnd::NotIsolated)),
        count(|end| *end == PathEnd::AtInfinity),
        result.failures()
    )
}

fn completeness(result: &Solutions) -> String {
    match result.completeness {
        Completeness::RootCount if result.start == Some(Start::Polyhedral) => {
            "complete: the mixed volume allows no more".to_owned()
        }
        Completeness::RootCount => "complete: the degrees allow no more".to_owned(),
        Completeness::GroebnerBasis => "complete: a Gröbner basis counts no more".to_owned(),
        Completeness::Missing { expected } => {
            format!("NOT complete: a Gröbner basis counts {expected} isolated solutions")
        }
        _ => "NOT known to be complete: the count below is a lower bound".to_owned(),
    }
}

fn main() -> std::io::Result<()> {
    let arguments = Arguments::parse();
    let system = blowup_examples::system(&arguments.file);
    let mut settings = Settings::default().with_seed(arguments.seed);
    if arguments.total_degree {
        settings = settings.with_start(Start::TotalDegree);
    }
    let result = solve_checked(&system.polynomials, &Elimination, &settings)
        .unwrap_or_else(|error| blowup_examples::fail(&arguments.file, error));

    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    for solution in &result.solutions {
        write_solution(&mut out, system.variables.names(), solution)?;
    }
    if !result.paths.is_empty() {
        write_paths(&mut out, &result)?;
    }
    if let Some(dimension) = result.continuum {
        writeln!(
            out,
            "not counted: a continuum of solutions, of dimension {dimension}"
        )?;
    }
    writeln!(out, "{}", completeness(&result))?;
    writeln!(
        out,
        "{} solutions, {} real",
        result.certified(),
        result.certified_real()
    )
}
