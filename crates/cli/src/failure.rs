//! How a command fails, which sets the exit code.

use std::fmt::{self, Display};
use std::path::Path;
use std::process::ExitCode;

use blowup_landscape::{Error, Interrupted};

#[derive(Debug)]
pub enum Failure {
    /// Bad input: exit code 2.
    Input(String),
    /// The time limit was passed in this stage: exit code 1.
    OutOfTime { stage: String },
    /// Anything else: exit code 1.
    Other(String),
}

impl Failure {
    /// A fault in a file.
    pub fn input(path: &Path, cause: impl Display) -> Self {
        Self::Input(format!("{}: {cause}", path.display()))
    }

    pub fn unreadable(path: &Path, cause: impl Display) -> Self {
        Self::input(path, format!("cannot read the file: {cause}"))
    }

    pub fn unwritable(path: &Path, cause: impl Display) -> Self {
        Self::Other(format!("cannot write {}: {cause}", path.display()))
    }

    pub fn out_of_time(stage: impl Display) -> Self {
        Self::OutOfTime {
            stage: stage.to_string(),
        }
    }

    /// An error of the library, while it worked on this file.
    pub fn of(path: &Path, error: Error) -> Self {
        match error {
            Error::Interrupted {
                stage,
                cause: Interrupted::Time,
            } => Self::out_of_time(stage),
            Error::Interrupted { .. } => Self::Other(error.to_string()),
            _ => Self::input(path, error),
        }
    }

    /// The same failure, with the place where it happened in front.
    pub fn at(self, place: impl Display) -> Self {
        match self {
            Self::Input(_) => Self::Input(format!("{place}: {self}")),
            _ => Self::Other(format!("{place}: {self}")),
        }
    }

    pub fn exit_code(&self) -> ExitCode {
        match self {
            Self::Input(_) => ExitCode::from(2),
            Self::OutOfTime { .. } | Self::Other(_) => ExitCode::from(1),
        }
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(message) | Self::Other(message) => f.write_str(message),
            Self::OutOfTime { stage } => write!(f, "{}, in the stage `{stage}`", Interrupted::Time),
        }
    }
}

/// A result that the command can do without: `None` if the time ran out.
pub fn unless_out_of_time<T>(result: Result<T, Failure>) -> Result<Option<T>, Failure> {
    match result {
        Err(Failure::OutOfTime { .. }) => Ok(None),
        result => result.map(Some),
    }
}
