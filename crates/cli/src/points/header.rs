//! Opens a CSV file at its header: the line that, split by some delimiter, names the most parameters.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read};
use std::path::Path;

use blowup_landscape::decode;

use super::cells::text;
use super::records::Records;
use crate::failure::Failure;

/// The header is looked for in so many bytes and lines at the start.
const HEAD_BYTES: u64 = 1 << 20;
const HEAD_LINES: usize = 100;
/// A file in UTF-16 or UTF-32 is decoded at once, up to this size.
const MAX_WIDE_BYTES: u64 = 1 << 30;
const DELIMITERS: [u8; 4] = [b';', b',', b'\t', b'|'];

pub type FileRecords = Records<BufReader<Box<dyn Read>>>;

/// A file whose next record is its header.
pub struct Opened {
    pub records: FileRecords,
    pub delimiter: u8,
}

/// The name that a cell of the header gives its column.
pub fn name(cell: &[u8]) -> String {
    text(cell).trim_start_matches(['#', ' ']).to_owned()
}

pub fn open(path: &Path, is_parameter: impl Fn(&str) -> bool) -> Result<Opened, Failure> {
    let file = File::open(path).map_err(|error| Failure::unreadable(path, error))?;
    let mut head = read_head(path, &file)?;

    let mut best = None;
    let mut most = 0;
    for (start, line) in line_starts(&head).zip(1..).take(HEAD_LINES) {
        for delimiter in DELIMITERS {
            let names = names(&head[start..], delimiter);
            let count = names.iter().filter(|name| is_parameter(name)).count();
            if count > most {
                most = count;
                best = Some((start, line, delimiter));
            }
        }
    }

    let Some((start, line, delimiter)) = best else {
        let cause = "no header line names a parameter of the model";
        return Err(Failure::input(path, cause));
    };
    let input: Box<dyn Read> = Box::new(Cursor::new(head.split_off(start)).chain(file));
    Ok(Opened {
        records: Records::new(BufReader::new(input), delimiter, line),
        delimiter,
    })
}

/// The start of the file with no byte-order mark, or all of it if it has to be decoded.
fn read_head(path: &Path, file: &File) -> Result<Vec<u8>, Failure> {
    let unreadable = |error: io::Error| Failure::unreadable(path, error);
    let mut head = Vec::new();
    file.take(HEAD_BYTES)
        .read_to_end(&mut head)
        .map_err(unreadable)?;

    let is_wide = head.iter().take(4).any(|&byte| byte == 0 || byte == 0xfe);
    if is_wide {
        file.take(MAX_WIDE_BYTES)
            .read_to_end(&mut head)
            .map_err(unreadable)?;
        let decoded = decode(&head).map_err(|error| Failure::input(path, error))?;
        head = decoded.into_bytes();
    }

    let mark = "\u{feff}".as_bytes();
    if head.starts_with(mark) {
        head.drain(..mark.len());
    }
    Ok(head)
}

fn line_starts(head: &[u8]) -> impl Iterator<Item = usize> {
    let starts_line =
        |&i: &usize| i == 0 || head[i - 1] == b'\n' || (head[i - 1] == b'\r' && head[i] != b'\n');
    (0..head.len()).filter(starts_line)
}

/// The names in the record at the start of `bytes`. If it has an unclosed quote, they are those of
/// its first line, so that it can still be chosen as the header, and the fault reported.
fn names(bytes: &[u8], delimiter: u8) -> Vec<String> {
    if let Ok(Some(record)) = Records::new(bytes, delimiter, 1).read() {
        return record.fields.iter().map(name).collect();
    }
    let line = bytes.split(|byte| b"\r\n".contains(byte)).next();
    let cells = line.unwrap_or_default().split(|&byte| byte == delimiter);
    cells.map(name).collect()
}
