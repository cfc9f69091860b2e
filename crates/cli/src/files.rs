//! Reading inputs, and writing outputs so that none is ever left half written.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use blowup_landscape::{MAX_FILE_BYTES, Model, Overrides, decode};

use crate::Failure;

/// The largest saved landscape.
const MAX_SAVED_BYTES: usize = 1 << 30;

/// Held while a file is written. Ctrl-C waits for it.
static WRITING: Mutex<()> = Mutex::new(());

pub fn finish_writing_on_interrupt() {
    // Without the handler a temporary file could be left behind, but still no output would be damaged.
    let _ = ctrlc::set_handler(|| {
        let _finished = WRITING.lock();
        std::process::exit(130);
    });
}

/// Text with no control characters that a terminal would obey.
pub fn printable(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_control() && c != '\n' { ' ' } else { c })
        .collect()
}

pub fn is_saved_landscape(text: &str) -> bool {
    text.trim_start().starts_with('{')
}

/// The text of a model or of a saved landscape. A file past the limit is not read to its end.
pub fn read(path: &Path) -> Result<String, Failure> {
    let cannot = |error: io::Error| Failure::input(path, format!("cannot read the file: {error}"));
    let (mut file, mut bytes) = (File::open(path).map_err(cannot)?, Vec::new());
    (&mut file)
        .take(MAX_FILE_BYTES as u64 + 4)
        .read_to_end(&mut bytes)
        .map_err(cannot)?;
    let limit = if bytes.iter().find(|b| b.is_ascii_graphic()) == Some(&b'{') {
        MAX_SAVED_BYTES
    } else {
        MAX_FILE_BYTES
    };
    file.take((limit + 4 - bytes.len()) as u64)
        .read_to_end(&mut bytes)
        .map_err(cannot)?;
    if bytes.len() > limit {
        return Err(Failure::input(
            path,
            format!("the file is past the limit of {limit} bytes"),
        ));
    }
    decode(&bytes).map_err(|error| Failure::input(path, error))
}

pub fn model(path: &Path, text: &str, overrides: &Overrides) -> Result<Model, Failure> {
    if is_saved_landscape(text) {
        return Err(Failure::input(
            path,
            "this is a saved landscape, which only `blowup landscape` opens",
        ));
    }
    Model::parse_with(text, overrides).map_err(|error| Failure::input(path, error))
}

fn is_standard_output(path: &Path) -> bool {
    path == Path::new("-")
}

/// Refuses outputs that would collide with each other or with an input, before any work is done.
/// Returns whether standard output is still free for the report.
pub fn plan(
    inputs: &[Option<&PathBuf>],
    outputs: &[&Option<PathBuf>],
    prints_points: bool,
) -> Result<bool, Failure> {
    let (piped, files): (Vec<&PathBuf>, Vec<_>) = outputs
        .iter()
        .copied()
        .flatten()
        .partition(|path| is_standard_output(path));
    if piped.len() + usize::from(prints_points) > 1 {
        return Err(Failure::Input(
            "only one result can go to standard output".to_owned(),
        ));
    }
    let mut taken: Vec<PathBuf> = inputs
        .iter()
        .flatten()
        .filter_map(|path| fs::canonicalize(path).ok())
        .collect();
    for path in files {
        let target = resolve(path)
            .map_err(|error| Failure::Other(format!("cannot write {}: {error}", path.display())))?;
        if taken.contains(&target) && !target.metadata().is_ok_and(|m| !m.is_file()) {
            return Err(Failure::input(
                path,
                "this file is already an input or another output, and would be overwritten",
            ));
        }
        taken.push(target);
    }
    Ok(piped.is_empty() && !prints_points)
}

/// The file that a path leads to, whether or not it exists yet.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    fs::canonicalize(path).or_else(|_| {
        let folder = path
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        Ok(fs::canonicalize(folder)?.join(path.file_name().unwrap_or_default()))
    })
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing
        .as_ref()
        .is_some_and(|metadata| !metadata.is_file())
    {
        return fs::write(path, bytes);
    }
    let (target, _writing) = (resolve(path)?, WRITING.lock());
    let create = |path: &Path| File::create_new(path);
    let mut file =
        tempfile::Builder::new().make_in(target.parent().unwrap_or(Path::new(".")), create)?;
    file.write_all(bytes)?;
    existing.map_or(Ok(()), |metadata| {
        file.as_file().set_permissions(metadata.permissions())
    })?;
    file.as_file().sync_all()?;
    file.persist(target).map(drop).map_err(|error| error.error)
}

/// Writes a whole output, if it was asked for.
pub fn write<B: AsRef<[u8]>>(
    path: &Option<PathBuf>,
    content: impl FnOnce() -> Result<B, Failure>,
) -> Result<(), Failure> {
    match path {
        None => Ok(()),
        Some(path) if is_standard_output(path) => Ok(io::stdout().write_all(content()?.as_ref())?),
        Some(path) => replace(path, content()?.as_ref())
            .map_err(|error| Failure::Other(format!("cannot write {}: {error}", path.display()))),
    }
}

/// Prints a report, line by line.
pub fn print(lines: &[String]) -> Result<(), Failure> {
    Ok(io::stdout().write_all(printable(&(lines.join("\n") + "\n")).as_bytes())?)
}
