//! The outputs of one command. They are checked before any work, and one that fails costs no other.

use std::io;
use std::path::{Path, PathBuf};

use crate::destination::{Destination, Identity};
use crate::failure::Failure;
use crate::messages;

/// The files that a command reads and writes.
#[derive(Default)]
pub struct Plan<'a> {
    inputs: Vec<&'a Path>,
    outputs: Vec<&'a Path>,
    prints_points: bool,
}

impl<'a> Plan<'a> {
    pub fn reads(mut self, path: &'a Path) -> Self {
        self.inputs.push(path);
        self
    }

    /// Adds a file of points, which is printed with its verdicts.
    pub fn answers(mut self, points: &'a Option<PathBuf>) -> Self {
        self.inputs.extend(points.as_deref());
        self.prints_points = points.is_some();
        self
    }

    pub fn writes(mut self, path: &'a Option<PathBuf>) -> Self {
        self.outputs.extend(path.as_deref());
        self
    }

    /// Refuses outputs that cannot be written, or would collide with each other or with an input.
    pub fn check(self) -> Result<Outputs, Failure> {
        let dashes = self.outputs.iter().filter(|path| is_dash(path)).count();
        let printed_results = dashes + usize::from(self.prints_points);
        if printed_results > 1 {
            let cause = "only one result can go to standard output";
            return Err(Failure::Input(cause.to_owned()));
        }

        let standard_output = Identity::of_standard_output();
        let mut taken = Vec::new();
        for path in &self.inputs {
            let identity = Identity::of(path);
            if identity.is_some() && identity == standard_output {
                return Err(Failure::input(path, "standard output goes to this input"));
            }
            taken.extend(identity);
        }

        let input_count = taken.len();
        let mut planned = Vec::new();
        for path in self.outputs {
            if Identity::of(path).is_some_and(|file| taken[..input_count].contains(&file))
                && !is_dash(path)
            {
                return Err(overwritten(path));
            }
            let destination = if is_dash(path) {
                Destination::StandardOutput
            } else {
                Destination::of(path).map_err(|error| Failure::unwritable(path, error))?
            };

            if let Some(identity) = destination.identity() {
                if taken.contains(&identity) {
                    return Err(overwritten(path));
                }
                taken.push(identity);
            }
            planned.push(Planned {
                path: path.to_owned(),
                destination,
            });
        }

        Ok(Outputs {
            planned,
            has_room_for_report: printed_results == 0,
            is_read: true,
            failure: None,
        })
    }
}

fn is_dash(path: &Path) -> bool {
    path == Path::new("-")
}

fn overwritten(path: &Path) -> Failure {
    let cause = "this file is already an input or another output, and would be overwritten";
    Failure::input(path, cause)
}

struct Planned {
    path: PathBuf,
    destination: Destination,
}

/// Outputs that have been checked. A command ends with [`finish`](Self::finish).
pub struct Outputs {
    planned: Vec<Planned>,
    has_room_for_report: bool,
    /// Whether standard output still takes what is printed.
    is_read: bool,
    failure: Option<Failure>,
}

impl Outputs {
    /// Whether standard output is free for the report, since no result goes there.
    pub fn has_room_for_report(&self) -> bool {
        self.has_room_for_report
    }

    /// Whether standard output is still read. A reader such as `head` may go at any time.
    pub fn is_read(&self) -> bool {
        self.is_read
    }

    /// Writes a whole output, if it was asked for. If its content cannot be made or written, the
    /// command goes on, and fails at the end.
    pub fn write<B: AsRef<[u8]>>(
        &mut self,
        path: &Option<PathBuf>,
        content: impl FnOnce() -> Result<B, Failure>,
    ) {
        let Some(path) = path else {
            return;
        };
        let bytes = match content() {
            Ok(bytes) => bytes,
            Err(failure) => return self.lose(path, failure),
        };

        let planned = self.planned.iter().find(|planned| planned.path == *path);
        match &planned.expect("every output is in the plan").destination {
            Destination::StandardOutput => self.print(bytes.as_ref()),
            destination => {
                if let Err(error) = destination.write(bytes.as_ref()) {
                    self.fail_later(Failure::unwritable(path, error));
                }
            }
        }
    }

    /// Records that an output is not written, and why.
    pub fn lose(&mut self, path: &Path, failure: Failure) {
        messages::note(format!("{} was not written", path.display()));
        self.fail_later(failure);
    }

    /// Writes to standard output, unless its reader has gone.
    pub fn print(&mut self, bytes: &[u8]) {
        if !self.is_read {
            return;
        }
        let Err(error) = Destination::StandardOutput.write(bytes) else {
            return;
        };

        self.is_read = false;
        if error.kind() != io::ErrorKind::BrokenPipe {
            let message = format!("cannot write to standard output: {error}");
            self.fail_later(Failure::Other(message));
        }
    }

    /// Prints the report, if standard output is free for it.
    pub fn report(&mut self, lines: &[String]) {
        if self.has_room_for_report {
            let text = messages::printable(&(lines.join("\n") + "\n"));
            self.print(text.as_bytes());
        }
    }

    /// Adds a remark to the report, or puts it on standard error if there is none.
    pub fn remark(&mut self, remark: &str) {
        if self.has_room_for_report {
            self.report(&[remark.to_owned()]);
        } else {
            messages::note(remark);
        }
    }

    /// Whether an output was lost to the time limit.
    pub fn is_out_of_time(&self) -> bool {
        matches!(self.failure, Some(Failure::OutOfTime { .. }))
    }

    fn fail_later(&mut self, failure: Failure) {
        let is_repeated = self.is_out_of_time() && matches!(failure, Failure::OutOfTime { .. });
        if is_repeated {
            return;
        }
        if let Some(earlier) = self.failure.replace(failure) {
            messages::error(earlier);
        }
    }

    /// Fails if an output was lost.
    pub fn finish(self) -> Result<(), Failure> {
        self.failure.map_or(Ok(()), Err)
    }
}
