//! A scratch folder in which the command is run.
#![allow(dead_code)]

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

/// Blows up just where `e < 0` and `e*f > 1`.
pub const MODEL: &str = "# =1+1 <script>&\"'
u' = u*(1-u-e*v)
v' = v*(d-v-f*u)
par e=-2, f=1, d=1
sweep e=-5..5, f=-5..5
domain u>0, v>0
";

/// What a run that succeeded has printed.
pub struct Warned {
    pub printed: String,
    pub warnings: Vec<String>,
}

/// It starts with [`MODEL`] as `m.ode`.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.put("m.ode", MODEL);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn put(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn get(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, words: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_blowup"));
        command.args(words.split(' ')).current_dir(self.0.path());
        command
    }

    pub fn run(&self, words: &str, threads: &str) -> Output {
        let mut command = self.command(words);
        command.env("RAYON_NUM_THREADS", threads).output().unwrap()
    }

    /// The output of a run that succeeds, with nothing on standard error.
    pub fn output(&self, words: &str) -> String {
        let output = self.run(words, "2");
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{words}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }

    pub fn warned(&self, words: &str) -> Warned {
        let output = self.run(words, "2");
        let errors = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{words}: {errors}");

        let warnings = errors.lines().filter(|line| line.starts_with("warning:"));
        Warned {
            printed: String::from_utf8(output.stdout).unwrap(),
            warnings: warnings.map(str::to_owned).collect(),
        }
    }

    /// The message of a run that fails with this code, and prints nothing.
    pub fn error(&self, words: &str, code: i32) -> String {
        let output = self.run(words, "2");
        assert_eq!(
            (output.status.code(), output.stdout.len()),
            (Some(code), 0),
            "{words}"
        );
        String::from_utf8(output.stderr).unwrap()
    }

    pub fn json(&self, words: &str) -> Value {
        serde_json::from_str(&self.output(&format!("{words} --json -"))).unwrap()
    }
}
