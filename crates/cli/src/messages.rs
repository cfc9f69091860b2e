//! Errors, warnings and notes, on standard error.

use std::fmt::Display;
use std::io::{self, Write};

/// Text with no control characters that a terminal would obey.
pub fn printable(text: &str) -> String {
    let harmless = |c: char| if c.is_control() && c != '\n' { ' ' } else { c };
    text.chars().map(harmless).collect()
}

pub fn error(message: impl Display) {
    say("error", message);
}

pub fn warning(message: impl Display) {
    say("warning", message);
}

pub fn note(message: impl Display) {
    say("note", message);
}

fn say(label: &str, message: impl Display) {
    let line = printable(&format!("{label}: {message}\n"));
    // If standard error is closed there is nobody to tell, and no reason to stop.
    let _ = io::stderr().write_all(line.as_bytes());
}
