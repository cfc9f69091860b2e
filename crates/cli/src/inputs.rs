//! Reads model files and saved landscapes.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use blowup_landscape::compactify::MAX_SBML_BYTES;
use blowup_landscape::{MAX_FILE_BYTES, Model, Overrides, decode};

use crate::clock::Clock;
use crate::failure::Failure;
use crate::messages;

/// The largest saved landscape.
const MAX_SAVED_BYTES: usize = 1 << 30;
/// So many bytes past a limit are read, to see that it is passed.
const EXCESS: usize = 4;

/// The stage in which input is read.
pub const READING: &str = "reading";

pub fn is_saved_landscape(text: &str) -> bool {
    text.trim_start().starts_with('{')
}

/// The text of a model or of a saved landscape. A file past the limit is not read to its end.
pub fn text(path: &Path) -> Result<String, Failure> {
    let unreadable = |error: io::Error| Failure::unreadable(path, error);
    let file = File::open(path).map_err(unreadable)?;
    let read_up_to = |limit: usize, bytes: &mut Vec<u8>| {
        let mut rest = (&file).take((limit + EXCESS - bytes.len()) as u64);
        rest.read_to_end(bytes).map_err(unreadable)
    };

    let mut bytes = Vec::new();
    read_up_to(MAX_FILE_BYTES, &mut bytes)?;
    let limit = match bytes.iter().find(|byte| byte.is_ascii_graphic()) {
        Some(b'{') => MAX_SAVED_BYTES,
        Some(b'<') => MAX_SBML_BYTES,
        _ => MAX_FILE_BYTES,
    };
    read_up_to(limit, &mut bytes)?;

    if bytes.len() > limit {
        let cause = format!("the file is past the limit of {limit} bytes");
        return Err(Failure::input(path, cause));
    }
    decode(&bytes).map_err(|error| Failure::input(path, error))
}

/// The text of a file that must be a model.
pub fn model_text(path: &Path) -> Result<String, Failure> {
    let text = text(path)?;
    if is_saved_landscape(&text) {
        let cause = "this is a saved landscape, which only `blowup landscape` opens";
        return Err(Failure::input(path, cause));
    }
    Ok(text)
}

/// Reads a model's text, and prints its warnings.
pub fn parse(path: &Path, text: &str, overrides: &Overrides) -> Result<Model, Failure> {
    let model = Model::parse_with(text, overrides).map_err(|error| Failure::input(path, error))?;
    warn(path, &model);
    Ok(model)
}

/// Reads a model file within the time limit, and prints its warnings.
pub fn model(path: &Path, overrides: Overrides, clock: &Clock) -> Result<Model, Failure> {
    let path = path.to_owned();
    clock.run(READING, move |_| {
        parse(&path, &model_text(&path)?, &overrides)
    })
}

pub fn warn(path: &Path, model: &Model) {
    for warning in model.warnings() {
        messages::warning(format!("{}: {warning}", path.display()));
    }
}
