//! Runs one program under a time limit, and measures it.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// A program is run again until so many seconds are spent on it, and its fastest run is kept.
const PATIENCE: f64 = 0.5;

#[derive(Clone)]
pub enum Run {
    Missing,
    Failed,
    TimedOut(f64),
    Finished {
        seconds: f64,
        megabytes: Option<f64>,
        output: String,
    },
}

pub struct Runner {
    pub limit: f64,
    pub threads: usize,
}

/// Linux's high-water mark of a process's memory. It is polled, so very short runs have none.
fn peak(process: u32) -> Option<f64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    Some(
        status
            .lines()
            .find_map(|line| line.strip_prefix("VmHWM:"))?
            .split_whitespace()
            .next()?
            .parse::<f64>()
            .ok()?
            / 1024.0,
    )
}

impl Runner {
    /// Runs `program` in a fresh folder, where the file `in` holds `input`. Its output is standard output, then the file `out`.
    pub fn run(&self, program: impl AsRef<Path>, arguments: &[&str], input: &str) -> Run {
        let once = || {
            self.once(program.as_ref(), arguments, input)
                .unwrap_or(Run::Missing)
        };
        let seconds = |run: &Run| {
            if let Run::Finished { seconds, .. } = run {
                *seconds
            } else {
                f64::INFINITY
            }
        };
        let (start, mut best) = (Instant::now(), once());
        while seconds(&best).is_finite() && start.elapsed().as_secs_f64() < PATIENCE {
            let run = once();
            if seconds(&run) < seconds(&best) || matches!(run, Run::Failed) {
                best = run;
            }
        }
        best
    }

    fn once(&self, program: &Path, arguments: &[&str], input: &str) -> std::io::Result<Run> {
        let folder = tempfile::tempdir()?;
        fs::write(folder.path().join("in"), input)?;
        let mut command = Command::new(program);
        command
            .args(arguments)
            .current_dir(&folder)
            .env("RAYON_NUM_THREADS", self.threads.to_string());
        command
            .stdin(Stdio::null())
            .stdout(File::create(folder.path().join("stdout"))?)
            .stderr(Stdio::null());
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let (start, mut child, mut megabytes) = (Instant::now(), command.spawn()?, None);
        while child.try_wait()?.is_none() {
            megabytes = peak(child.id())
                .into_iter()
                .chain(megabytes)
                .reduce(f64::max);
            if start.elapsed().as_secs_f64() > self.limit {
                // Singular forks workers, which must not outlive it.
                let _ = Command::new("kill")
                    .args(["-KILL", "--", &format!("-{}", child.id())])
                    .status();
                return child
                    .kill()
                    .and_then(|()| child.wait())
                    .map(|_| Run::TimedOut(self.limit));
            }
            std::thread::sleep((start.elapsed() / 200).max(Duration::from_micros(50)));
        }
        let seconds = start.elapsed().as_secs_f64();
        if !child.wait()?.success() {
            return Ok(Run::Failed);
        }
        let output = ["stdout", "out"]
            .map(|name| fs::read_to_string(folder.path().join(name)).unwrap_or_default())
            .concat();
        Ok(Run::Finished {
            seconds,
            megabytes,
            output,
        })
    }

    /// Runs one of our own jobs, in a process of its own like the peers.
    pub fn ours(&self, job: &str, name: &str) -> Run {
        Runner {
            limit: 120.0,
            ..*self
        }
        .run(
            std::env::current_exe().unwrap_or_default(),
            &["--job", job, "--name", name],
            "",
        )
    }
}

impl Run {
    /// The run with the time that it reports itself, in a line `seconds …`.
    pub fn self_timed(mut self) -> Self {
        if let Self::Finished {
            seconds, output, ..
        } = &mut self
        {
            *seconds = output
                .lines()
                .find_map(|line| line.strip_prefix("seconds ")?.parse().ok())
                .unwrap_or(*seconds);
        }
        self
    }

    /// The mean time of so many runs as fill ten seconds, which is fair beside one long run of a peer.
    pub fn averaged(run: impl Fn() -> Self) -> Self {
        let (start, mut last, mut times) = (Instant::now(), run(), Vec::new());
        while let Self::Finished { seconds, .. } = &mut last {
            times.push(*seconds);
            if start.elapsed().as_secs() >= 10 {
                *seconds = times.iter().sum::<f64>() / times.len() as f64;
                break;
            }
            last = run();
        }
        last
    }

    pub fn output(&self) -> Option<&str> {
        if let Self::Finished { output, .. } = self {
            Some(output)
        } else {
            None
        }
    }

    pub fn seconds(&self) -> f64 {
        match self {
            Self::Missing | Self::Failed => f64::NAN,
            Self::TimedOut(seconds) | Self::Finished { seconds, .. } => *seconds,
        }
    }

    /// The time and the peak memory, as a table cell.
    pub fn cell(&self) -> String {
        match self {
            Self::Missing => "skipped".to_owned(),
            Self::Failed => "FAILED".to_owned(),
            Self::TimedOut(limit) => format!("> {limit} s"),
            Self::Finished {
                seconds, megabytes, ..
            } => {
                let digits = if *seconds < 0.1 { 4 } else { 3 };
                format!(
                    "{seconds:.digits$} s{}",
                    megabytes
                        .filter(|&mb| mb >= 1.0)
                        .map(|mb| format!(", {mb:.0} MB"))
                        .unwrap_or_default()
                )
            }
        }
    }

    /// A peer's cell, with its ratio to ours. `agrees` judges its output, and a disagreement is counted.
    pub fn against(
        &self,
        ours: &Self,
        agrees: impl FnOnce(&str) -> bool,
        disagreements: &mut usize,
    ) -> String {
        let ratio = self.seconds() / ours.seconds();
        match self {
            Self::Missing => self.cell(),
            Self::TimedOut(_) => format!("{} (> {ratio:.0}×)", self.cell()),
            Self::Finished { output, .. } if agrees(output) => {
                format!("{} ({ratio:.1}×)", self.cell())
            }
            Self::Finished { .. } | Self::Failed => {
                *disagreements += 1;
                format!("{} DISAGREES", self.cell())
            }
        }
    }
}
