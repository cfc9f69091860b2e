//! The command against that of the last release, each built from nothing.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use blowup_examples::path;

use crate::jobs::generic;
use crate::process::{Run, Runner};

const RELEASE: &str = "66e8fd1";
const POINTS: usize = 5000;
/// The two commands take turns so many times, and the best time of each is kept.
const ROUNDS: usize = 2;

/// A command, with the time that its build took on all cores.
struct Build {
    program: PathBuf,
    seconds: f64,
}

fn succeed(command: &mut Command) -> Result<(), Box<dyn Error>> {
    if command.status()?.success() {
        Ok(())
    } else {
        Err(format!("{command:?} failed").into())
    }
}

impl Build {
    /// Downloads are not timed.
    fn of(source: &Path, target: &Path) -> Result<Self, Box<dyn Error>> {
        let cargo = |arguments: &[&str]| {
            let mut command = Command::new(env!("CARGO"));
            command.args(arguments).args(["--quiet", "--locked"]);
            succeed(command.current_dir(source).env("CARGO_TARGET_DIR", target))
        };
        cargo(&["fetch"])?;

        let start = Instant::now();
        cargo(&["build", "--release", "--bin", "blowup"])?;
        Ok(Self {
            seconds: start.elapsed().as_secs_f64(),
            program: target.join("release/blowup"),
        })
    }
}

fn unpack_release(repository: &Path, folder: &Path) -> Result<PathBuf, Box<dyn Error>> {
    let archive = folder.join("release.tar");
    let mut git = Command::new("git");
    git.args(["archive", "--prefix=release/", RELEASE, "--output"]);
    succeed(git.arg(&archive).current_dir(repository))?;

    succeed(
        Command::new("tar")
            .arg("-xf")
            .arg(&archive)
            .current_dir(folder),
    )?;
    Ok(folder.join("release"))
}

/// Random points of Figure 3's window.
fn points() -> String {
    let mut rng = fastrand::Rng::with_seed(0);
    let mut coordinate = || 10.0 * rng.f64() - 5.0;

    let mut text = "l1,l2\n".to_owned();
    for _ in 0..POINTS {
        text += &format!("{:.6},{:.6}\n", coordinate(), coordinate());
    }
    text
}

/// Whether no row has a decided verdict in one output and the opposite in the other.
fn rows_agree(ours: &str, theirs: &str) -> bool {
    let blows_up = |row: &str| match row.rsplit(',').next() {
        Some("blow-up") => Some(true),
        Some("no-blow-up") => Some(false),
        _ => None,
    };
    let agree = |(a, b): (&str, &str)| blows_up(a).zip(blows_up(b)).is_none_or(|(a, b)| a == b);
    ours.lines().count() == theirs.lines().count() && ours.lines().zip(theirs.lines()).all(agree)
}

/// One row of the table.
struct Work<'a> {
    name: &'a str,
    model: String,
    arguments: &'a [&'a str],
    /// Flags that the release does not know.
    our_flags: &'a [&'a str],
}

impl Work<'_> {
    /// The best runs of our command and of the released one.
    fn measure(&self, ours: &Build, released: &Build) -> [Run; 2] {
        let runner = Runner {
            limit: 300.0,
            threads: 1,
        };
        let our_arguments = [self.arguments, self.our_flags].concat();

        let mut runs = [Vec::new(), Vec::new()];
        for _ in 0..ROUNDS {
            runs[0].push(runner.run(&ours.program, &our_arguments, &self.model));
            runs[1].push(runner.run(&released.program, self.arguments, &self.model));
        }
        runs.map(|runs| {
            let best = runs
                .into_iter()
                .min_by(|a, b| a.seconds().total_cmp(&b.seconds()));
            best.expect("there are rounds")
        })
    }
}

/// Prints the table, and returns the number of answers that disagree.
pub fn compare() -> Result<usize, Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let source = unpack_release(&repository, folder.path())?;
    let released = Build::of(&source, &folder.path().join("released"))?;
    let ours = Build::of(&repository, &folder.path().join("ours"))?;

    println!("| work | now | release 0.1.0 |\n|---|---|---|");
    println!(
        "| a clean build, on all cores | {:.0} s | {:.0} s ({:.2}×) |",
        ours.seconds,
        released.seconds,
        released.seconds / ours.seconds
    );

    let points_file = folder.path().join("points.csv");
    fs::write(&points_file, points())?;
    let classify = ["classify", "in", "--points", &points_file.to_string_lossy()];
    let example = |name: &str| fs::read_to_string(path(&format!("models/{name}.ode")));
    let landscape = |name, model, our_flags| Work {
        name,
        model,
        arguments: &["landscape", "in"],
        our_flags,
    };
    let classified = |name, model| Work {
        name,
        model,
        arguments: &classify,
        our_flags: &[],
    };

    let three_states = example("quadratic-3-states")?;
    let four_parameters = generic("2-2-4").ok_or("no model")?;
    let mut disagreements = 0;
    for work in [
        landscape("quintic-2-states", example("quintic-2-states")?, &[]),
        landscape("quadratic-3-states", three_states.clone(), &[]),
        landscape(
            "the same with `--skip-cycles`",
            three_states,
            &["--skip-cycles"],
        ),
        landscape("routing on four parameters", four_parameters, &[]),
        classified(
            "5,000 points of Figure 3(a)",
            example("spatial-quadratic-a")?,
        ),
        classified(
            "5,000 points of Figure 3(c)",
            example("spatial-quadratic-c")?,
        ),
    ] {
        let [now, then] = work.measure(&ours, &released);
        let agrees = |theirs: &str| {
            let is_of_points = work.arguments == classify;
            now.output()
                .is_some_and(|ours| !is_of_points || rows_agree(ours, theirs))
        };
        let cell = then.against(&now, agrees, &mut disagreements);
        println!("| {} | {} | {cell} |", work.name, now.cell());
    }
    Ok(disagreements)
}
