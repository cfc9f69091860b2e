//! A CSV file of parameter points, streamed back with a verdict on each row.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use blowup_landscape::{Rational, Verdict, decode, parse_rational};
use csv::{ByteRecord, Reader, ReaderBuilder, WriterBuilder};
use rayon::prelude::*;

use crate::Failure;

/// The header is looked for in so many bytes and lines at the start.
const HEAD_BYTES: u64 = 1 << 20;
const HEAD_LINES: usize = 50;
/// So many rows are read, decided and written at a time.
const BATCH: usize = 8192;
const DELIMITERS: [u8; 4] = [b';', b',', b'\t', b'|'];

pub struct Points {
    path: PathBuf,
    reader: Reader<Box<dyn Read>>,
    delimiter: u8,
    /// The lines above the header.
    skipped: u64,
    header: ByteRecord,
    /// The header's names, trimmed.
    pub names: Vec<String>,
}

fn text(field: &[u8]) -> Cow<'_, str> {
    let padding =
        |c: char| c.is_whitespace() || matches!(c, '"' | '\u{feff}' | '\u{200b}' | '\u{1a}');
    match std::str::from_utf8(field) {
        Ok(text) => text.trim_matches(padding).into(),
        Err(_) => field
            .iter()
            .map(|&b| char::from(b))
            .collect::<String>()
            .trim_matches(padding)
            .to_owned()
            .into(),
    }
}

fn reader<R: Read>(input: R, delimiter: u8) -> Reader<R> {
    ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(input)
}

impl Points {
    /// Opens a file. Its header is the line, split by the delimiter, that names the most parameters.
    pub fn open(path: &Path, is_parameter: impl Fn(&str) -> bool) -> Result<Self, Failure> {
        let cannot =
            |error: io::Error| Failure::input(path, format!("cannot read the file: {error}"));
        let (mut file, mut head) = (File::open(path).map_err(cannot)?, Vec::new());
        (&mut file)
            .take(HEAD_BYTES)
            .read_to_end(&mut head)
            .map_err(cannot)?;
        if head.iter().take(4).any(|&b| b == 0 || b == 0xfe) {
            file.by_ref()
                .take(1 << 30)
                .read_to_end(&mut head)
                .map_err(cannot)?;
            head = decode(&head)
                .map_err(|error| Failure::input(path, error))?
                .into_bytes();
        }
        let (mut best, mut start) = (None::<(usize, usize, u8, ByteRecord)>, 0);
        for line in head
            .split_inclusive(|&b| b == b'\n' || b == b'\r')
            .take(2 * HEAD_LINES)
        {
            for delimiter in DELIMITERS {
                let Some(Ok(record)) = reader(line, delimiter).into_byte_records().next() else {
                    continue;
                };
                let count = record
                    .iter()
                    .filter(|field| is_parameter(text(field).trim_start_matches(['#', ' '])))
                    .count();
                if count > best.as_ref().map_or(0, |best| best.0) {
                    best = Some((count, start + line.len(), delimiter, record));
                }
            }
            start += line.len();
        }
        let (_, end, delimiter, header) = best
            .ok_or_else(|| Failure::input(path, "no header line names a parameter of the model"))?;
        let skipped = head[..end].iter().filter(|&&b| b == b'\n').count() as u64;
        let rest: Box<dyn Read> = Box::new(Cursor::new(head.split_off(end)).chain(file));
        let names = header
            .iter()
            .map(|field| text(field).trim_start_matches(['#', ' ']).to_owned())
            .collect();
        Ok(Self {
            path: path.to_owned(),
            reader: reader(rest, delimiter),
            delimiter,
            skipped,
            header,
            names,
        })
    }

    /// The one column with this name, or failing that with this name in another letter case.
    pub fn column(&self, name: &str) -> Result<usize, Failure> {
        let matching = |same: &dyn Fn(&str) -> bool| {
            (0..self.names.len())
                .filter(|&i| same(&self.names[i]))
                .collect::<Vec<_>>()
        };
        let exact = Some(matching(&|other| other == name)).filter(|found| !found.is_empty());
        match exact
            .unwrap_or_else(|| matching(&|other| other.to_lowercase() == name.to_lowercase()))[..]
        {
            [column] => Ok(column),
            [] => Err(Failure::input(
                &self.path,
                format!("the header has no column `{name}`"),
            )),
            _ => Err(Failure::input(
                &self.path,
                format!("the header has more than one column `{name}`"),
            )),
        }
    }

    /// Prints the file with a last column `verdict`. `decide` gets the numbers in `columns`.
    pub fn answer(
        mut self,
        columns: &[usize],
        decide: impl Fn(&[Rational]) -> Result<Verdict, Failure> + Sync,
    ) -> Result<(), Failure> {
        // With one column no delimiter shows, and the usual one is written.
        let delimiter = if self.header.len() == 1 {
            b','
        } else {
            self.delimiter
        };
        let mut writer = WriterBuilder::new()
            .delimiter(delimiter)
            .from_writer(io::stdout().lock());
        let written = |error: csv::Error| match error.into_kind() {
            csv::ErrorKind::Io(error) => Failure::from(error),
            other => Failure::Other(format!("cannot write CSV: {other:?}")),
        };
        let (mut header, mut decimal_commas) = (Some(&self.header), false);
        loop {
            let filled = |row: &csv::Result<ByteRecord>| {
                row.as_ref()
                    .map_or(true, |row| row.iter().any(|field| !text(field).is_empty()))
            };
            let rows: csv::Result<Vec<ByteRecord>> = self
                .reader
                .byte_records()
                .filter(filled)
                .take(BATCH)
                .collect();
            let rows = rows.map_err(|error| Failure::input(&self.path, error))?;
            decimal_commas |= rows.iter().any(|row| {
                columns
                    .iter()
                    .any(|&c| row.get(c).is_some_and(|field| field.contains(&b',')))
            });
            let format = Format {
                path: &self.path,
                names: &self.names,
                skipped: self.skipped,
                commas_separate: self.delimiter == b',',
                decimal_commas,
            };
            let verdicts: Vec<_> = rows
                .par_iter()
                .map(|row| decide(&format.point(row, columns)?))
                .collect();
            let verdicts = verdicts.into_iter().collect::<Result<Vec<_>, _>>()?;
            header
                .take()
                .map_or(Ok(()), |header| {
                    writer.write_record(header.iter().chain([&b"verdict"[..]]))
                })
                .map_err(written)?;
            for (row, verdict) in rows.iter().zip(verdicts) {
                let fields =
                    (0..self.names.len()).map(|column| row.get(column).unwrap_or_default());
                writer
                    .write_record(fields.chain([verdict.as_str().as_bytes()]))
                    .map_err(written)?;
            }
            if rows.len() < BATCH {
                return Ok(writer.flush()?);
            }
        }
    }
}

/// How this file writes its numbers.
struct Format<'a> {
    path: &'a Path,
    names: &'a [String],
    skipped: u64,
    commas_separate: bool,
    decimal_commas: bool,
}

/// Whether `mark` could be a thousands separator here, as in `1,234`.
fn could_group(number: &str, mark: char) -> bool {
    let parts = number.trim_start_matches(['-', '−', '+']).split_once(mark);
    parts.is_some_and(|(a, b)| {
        (1..=3).contains(&a.len())
            && !a.starts_with('0')
            && b.len() == 3
            && b.bytes().all(|b| b.is_ascii_digit())
    })
}

impl Format<'_> {
    fn point(&self, row: &ByteRecord, columns: &[usize]) -> Result<Vec<Rational>, Failure> {
        let fault = |cause: String| {
            Failure::input(
                self.path,
                format!(
                    "line {}: {cause}",
                    self.skipped + row.position().map_or(0, |p| p.line())
                ),
            )
        };
        if row
            .iter()
            .skip(self.names.len())
            .any(|field| !text(field).is_empty())
        {
            return Err(fault("the row has more fields than the header; if commas are decimal marks, separate fields with `;`".to_owned()));
        }
        let number = |&column: &usize| {
            let (field, name) = (
                text(row.get(column).unwrap_or_default()),
                &self.names[column],
            );
            if self.commas_separate && could_group(&field, ',')
                || self.decimal_commas && could_group(&field, '.')
            {
                return Err(fault(format!(
                    "`{field}` in column `{name}` may have a decimal mark or a thousands separator; use decimal points and no separators"
                )));
            }
            parse_rational(&field)
                .or_else(|| parse_rational(&field.replacen(',', ".", 1)))
                .ok_or_else(|| {
                    fault(format!(
                        "`{field}` in column `{name}` is not a number such as -1234.5, 1e-3 or 2/3"
                    ))
                })
        };
        columns.iter().map(number).collect()
    }
}
