//! How a command fails, which sets the exit code.

use std::path::Path;

use blowup_landscape::Error;

#[derive(Debug)]
pub enum Failure {
    /// Bad input: exit code 2.
    Input(String),
    /// Anything else: exit code 1.
    Other(String),
    /// The reader of standard output has gone, as `head` does.
    ClosedPipe,
}

impl Failure {
    /// A fault in a file.
    pub fn input(path: &Path, cause: impl std::fmt::Display) -> Self {
        Self::Input(format!("{}: {cause}", path.display()))
    }

    /// An error of the library, while it worked on this file.
    pub fn of(path: &Path) -> impl Fn(Error) -> Self {
        move |error| match error {
            Error::Interrupted { .. } => Self::Other(error.to_string()),
            _ => Self::input(path, error),
        }
    }
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        match error.kind() {
            std::io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Other(format!("cannot write to standard output: {error}")),
        }
    }
}
