//! Inputs that are easy to get wrong, in `faults/`. Each starts with comments: `run` gives the
//! command's arguments, `right` the answers that will do, and `why` the proof.
//!
//! | answer | means |
//! |---|---|
//! | a verdict | it is printed, for a file of points in the last column |
//! | `refused` | exit code 2 |
//! | `warned` | success, with a `warning:` line |
//! | `in-time` | an answer, or the time limit's error. Tests do not judge speed |
//! | `time T` | blow-up, with an error bar that holds `T` |
//! | `bounded until T` | no blow-up, and the time `T` is reached |

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use blowup_landscape::Verdict;

/// What the command did.
#[derive(Debug)]
struct Reply {
    code: Option<i32>,
    printed: String,
    errors: String,
}

impl Reply {
    fn to(file: &Path, arguments: &str) -> Self {
        let name = file.file_name().unwrap().to_str().unwrap();
        let output = Command::new(env!("CARGO_BIN_EXE_blowup"))
            .args(arguments.split(' ').map(|word| word.replace("MODEL", name)))
            .current_dir(file.parent().unwrap())
            .output()
            .unwrap();
        Self {
            code: output.status.code(),
            printed: String::from_utf8(output.stdout).unwrap(),
            errors: String::from_utf8(output.stderr).unwrap(),
        }
    }

    fn verdict(&self) -> Option<Verdict> {
        let mut lines = self.printed.lines();
        let mut word = lines.next().filter(|_| self.code == Some(0))?;
        if word.ends_with(",verdict") {
            word = lines.next()?.rsplit(',').next()?;
        }
        word.parse().ok()
    }

    fn has_in_error_bar(&self, expected: f64) -> Option<bool> {
        let bar = self
            .printed
            .strip_prefix("blow-up: at time ")?
            .split(',')
            .next()?;
        let (time, error) = bar.split_once(" ± ")?;
        let time: f64 = time.parse().ok()?;
        let error: f64 = error.parse().ok()?;
        Some((time - expected).abs() <= error && error < 1e-9 * expected)
    }

    fn is_right(&self, right: &str) -> bool {
        if let Some(time) = right.strip_prefix("time ") {
            return self.has_in_error_bar(time.parse().unwrap()) == Some(true);
        }
        if let Some(time) = right.strip_prefix("bounded until ") {
            return self.printed == format!("bounded-so-far: up to time {time} (numerical)\n");
        }
        right.split(' ').any(|answer| self.is(answer))
    }

    fn is(&self, answer: &str) -> bool {
        let has_warning = self.errors.lines().any(|line| line.starts_with("warning:"));
        let is_out_of_time = self.code == Some(1) && self.errors.contains("time budget ran out");
        match answer {
            "refused" => self.code == Some(2),
            "warned" => self.code == Some(0) && has_warning,
            "in-time" => self.verdict().is_some() || is_out_of_time,
            verdict => self.verdict() == Some(verdict.parse().unwrap()),
        }
    }
}

fn assert_right_answers(folder: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/faults")
        .join(folder);
    let entries = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut files: Vec<PathBuf> = entries.collect();
    files.retain(|file| file.extension().is_some_and(|extension| extension == "ode"));
    files.sort();
    assert!(!files.is_empty());

    let mut wrong = Vec::new();
    for file in files {
        let text = fs::read_to_string(&file).unwrap();
        let comment = |label: &str| {
            text.lines()
                .find_map(|line| line.strip_prefix(label))
                .unwrap()
        };

        let right = comment("# right: ");
        let reply = Reply::to(&file, comment("# run: "));
        if !reply.is_right(right) {
            wrong.push(format!("{}: wanted {right}, got {reply:?}", file.display()));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn delicate_verdicts_are_right() {
    assert_right_answers("verdicts");
}

#[test]
fn doubtful_files_are_read_rightly_or_warned_of() {
    assert_right_answers("reading");
}

#[test]
fn simulations_are_honest() {
    assert_right_answers("solver");
}
