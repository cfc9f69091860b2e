//! Splits CSV into records, each with the line that it starts on.
//!
//! The `csv` crate only writes here. Its reader takes an unclosed quote for a field that runs to the
//! end of the file, and counts only line feeds.

use std::fmt;
use std::io::{self, BufRead, Bytes};
use std::iter::Peekable;

use csv::ByteRecord;

/// A field in quotes that is longer than this has lost its closing quote.
const MAX_QUOTED_BYTES: usize = 1 << 26;

pub struct Record {
    /// Counted from 1. A line ends with LF, CRLF or CR.
    pub line: u64,
    pub fields: ByteRecord,
    /// Whether a field was in quotes. So `""` is an empty cell, and not a blank line.
    pub has_quotes: bool,
}

pub enum Fault {
    Unreadable(io::Error),
    UnclosedQuote { line: u64 },
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        Self::Unreadable(error)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unreadable(error) => write!(f, "cannot read the file: {error}"),
            Self::UnclosedQuote { line } => {
                write!(f, "line {line}: a quote is opened here, and not closed")
            }
        }
    }
}

pub struct Records<R: BufRead> {
    bytes: Peekable<Bytes<R>>,
    delimiter: u8,
    line: u64,
}

impl<R: BufRead> Records<R> {
    pub fn new(input: R, delimiter: u8, first_line: u64) -> Self {
        Self {
            bytes: input.bytes().peekable(),
            delimiter,
            line: first_line,
        }
    }

    /// The next record, which for a blank line is one empty field.
    pub fn read(&mut self) -> Result<Option<Record>, Fault> {
        if self.bytes.peek().is_none() {
            return Ok(None);
        }
        let mut record = Record {
            line: self.line,
            fields: ByteRecord::new(),
            has_quotes: false,
        };

        let mut field = Vec::new();
        loop {
            field.clear();
            if self.skip(b'"') {
                record.has_quotes = true;
                self.read_quoted(&mut field)?;
            }
            while let Some(byte) = self.next_in_field() {
                field.push(byte);
            }
            record.fields.push_field(&field);

            match self.bytes.next().transpose()? {
                Some(byte) if byte == self.delimiter => {}
                Some(ending) => {
                    if ending == b'\r' {
                        self.skip(b'\n');
                    }
                    self.line += 1;
                    return Ok(Some(record));
                }
                None => return Ok(Some(record)),
            }
        }
    }

    fn skip(&mut self, wanted: u8) -> bool {
        let is_wanted = |next: &io::Result<u8>| matches!(next, Ok(byte) if *byte == wanted);
        self.bytes.next_if(is_wanted).is_some()
    }

    /// The next byte, unless it ends the field.
    fn next_in_field(&mut self) -> Option<u8> {
        let ends = [self.delimiter, b'\r', b'\n'];
        let is_inside = |next: &io::Result<u8>| matches!(next, Ok(byte) if !ends.contains(byte));
        self.bytes.next_if(is_inside)?.ok()
    }

    /// Reads from after an opening quote to after the closing one.
    fn read_quoted(&mut self, field: &mut Vec<u8>) -> Result<(), Fault> {
        let opened = self.line;
        let unclosed = Fault::UnclosedQuote { line: opened };
        loop {
            let next = self.bytes.next().transpose()?;
            let Some(byte) = next.filter(|_| field.len() < MAX_QUOTED_BYTES) else {
                return Err(unclosed);
            };
            if byte == b'"' && !self.skip(b'"') {
                break;
            }
            if byte == b'\r' || (byte == b'\n' && field.last() != Some(&b'\r')) {
                self.line += 1;
            }
            field.push(byte);
        }

        // Text after a quote on a later line shows that this quote opens another row's field.
        if self.line > opened {
            while let Some(byte) = self.next_in_field() {
                if byte != b' ' {
                    return Err(unclosed);
                }
                field.push(byte);
            }
        }
        Ok(())
    }
}
