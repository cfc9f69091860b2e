//! A CSV file of parameter points, streamed back with a verdict on each row.

mod cells;
mod header;
mod records;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use blowup_landscape::compactify::{Column, Names, Role};
use blowup_landscape::{Error, Model, ModelErrorKind, Rational, Stage, Verdict};
use csv::{ByteRecord, WriterBuilder};
use rayon::prelude::*;

use crate::clock::{OverdueLine, RowClock};
use crate::failure::Failure;
use crate::messages;
use crate::outputs::Outputs;
use cells::{Notation, text};
use header::FileRecords;
use records::Record;

/// So many rows are read, decided and written at a time.
const BATCH: usize = 8192;

type Decide = dyn Fn(&[Rational]) -> Result<Verdict, Error> + Send + Sync;

/// How the rows get their verdicts.
pub struct Judge {
    pub decide: Arc<Decide>,
    /// The model file, for errors.
    pub model_path: PathBuf,
    /// The limit for each row.
    pub time_limit: Option<Duration>,
}

/// A row's point, in which a cell may have no value, with its verdict.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Answer {
    pub point: Vec<Option<Rational>>,
    pub verdict: Verdict,
}

/// A row's point, with its line.
struct Question {
    line: u64,
    point: Vec<Option<Rational>>,
}

pub struct Points {
    records: FileRecords,
    table: Table,
    /// The columns that name parameters.
    parameters: Vec<Column>,
}

/// The layout of a file.
struct Table {
    path: PathBuf,
    delimiter: u8,
    header: ByteRecord,
    notation: Notation,
    /// The column of each coordinate of a point.
    coordinates: Vec<usize>,
}

impl Points {
    /// Opens a file, whose columns may name those parameters whose role `is_wanted`.
    pub fn open(path: &Path, names: &Names, is_wanted: fn(Role) -> bool) -> Result<Self, Failure> {
        let may_be_wanted = |text: &str| match names.find(text) {
            Ok(name) => is_wanted(name.role()),
            Err(error) => matches!(error.kind(), ModelErrorKind::AmbiguousName(_)),
        };
        let mut opened = header::open(path, may_be_wanted)?;
        let header = opened
            .records
            .read()
            .map_err(|fault| Failure::input(path, fault))?;
        let header = header.map(|record| record.fields).unwrap_or_default();

        // Other columns only pass through, so they may clash as they like.
        let mut labels: Vec<String> = header.iter().map(header::name).collect();
        for label in labels.iter_mut().filter(|label| !may_be_wanted(label)) {
            label.clear();
        }
        let parameters = names
            .columns(&labels)
            .map_err(|error| Failure::input(path, error))?;

        let table = Table {
            path: path.to_owned(),
            delimiter: opened.delimiter,
            header,
            notation: Notation {
                commas_separate: opened.delimiter == b',',
                decimal_commas: false,
            },
            coordinates: Vec::new(),
        };
        Ok(Self {
            records: opened.records,
            table,
            parameters,
        })
    }

    /// The parameters that have a column, as the model spells them.
    pub fn parameters(&self) -> impl Iterator<Item = &str> {
        self.parameters
            .iter()
            .map(|column| column.parameter().spelling())
    }

    /// Takes the coordinates of each point from the columns of a model's swept parameters.
    pub fn for_axes_of(mut self, model: &Model) -> Result<Self, Failure> {
        for axis in model.axes() {
            let Some(place) = self.parameters().position(|name| name == axis.name()) else {
                let cause = format!("the header has no column `{}`", axis.name());
                return Err(Failure::input(&self.table.path, cause));
            };
            self.table
                .coordinates
                .push(self.parameters[place].position());
        }
        Ok(self)
    }

    /// Prints the file with a last column `verdict`. The answers are added to `kept`, if it is given.
    /// If not, the work ends when nobody reads any more.
    pub fn answer(
        mut self,
        judge: &Judge,
        outputs: &mut Outputs,
        mut kept: Option<&mut Vec<Answer>>,
    ) -> Result<(), Failure> {
        // It waits for the first batch, so that a small file with a fault prints nothing.
        let mut unprinted = self.table.format([(&self.table.header, "verdict")]);
        loop {
            let rows = self.read_batch()?;
            let questions: Vec<_> = rows
                .par_iter()
                .map(|row| self.table.question(row))
                .collect();
            let questions = questions.into_iter().collect::<Result<_, _>>()?;
            let answers = self.table.decide(questions, judge)?;

            let verdicts = answers.iter().map(|answer| answer.verdict.as_str());
            unprinted.extend(
                self.table
                    .format(rows.iter().map(|row| &row.fields).zip(verdicts)),
            );
            outputs.print(&std::mem::take(&mut unprinted));

            match &mut kept {
                Some(kept) => kept.extend(answers),
                None if !outputs.is_read() => return Ok(()),
                None => {}
            }
            if rows.len() < BATCH {
                return Ok(());
            }
        }
    }

    fn read_batch(&mut self) -> Result<Vec<Record>, Failure> {
        let table = &mut self.table;
        let mut rows = Vec::new();
        while rows.len() < BATCH {
            let next = self.records.read();
            let Some(row) = next.map_err(|fault| Failure::input(&table.path, fault))? else {
                break;
            };
            if table.is_blank(&row) {
                continue;
            }

            let mut cells = table
                .coordinates
                .iter()
                .filter_map(|&column| row.fields.get(column));
            table.notation.decimal_commas |= cells.any(|cell| cell.contains(&b','));
            rows.push(row);
        }
        Ok(rows)
    }
}

impl Table {
    fn place(&self, line: u64) -> String {
        format!("{}: line {line}", self.path.display())
    }

    fn name(&self, column: usize) -> String {
        header::name(&self.header[column])
    }

    fn is_blank(&self, row: &Record) -> bool {
        let is_empty_cell = row.has_quotes && self.header.len() == 1;
        !is_empty_cell && row.fields.iter().all(|cell| text(cell).is_empty())
    }

    fn question(&self, row: &Record) -> Result<Question, Failure> {
        let fault = |cause: &str| Failure::Input(format!("{}: {cause}", self.place(row.line)));

        let mut surplus = row.fields.iter().skip(self.header.len());
        if surplus.any(|cell| !text(cell).is_empty()) {
            return Err(fault(
                "the row has more fields than the header; \
                 if commas are decimal marks, separate fields with `;`",
            ));
        }

        let mut point = Vec::with_capacity(self.coordinates.len());
        for &column in &self.coordinates {
            let cell = text(row.fields.get(column).unwrap_or_default());
            let number = self.notation.number(&cell).map_err(|cause| {
                fault(&format!(
                    "`{cell}` in column `{}` {cause}",
                    self.name(column)
                ))
            })?;
            point.push(number);
        }
        Ok(Question {
            line: row.line,
            point,
        })
    }

    /// Decides a batch, and warns of each row that has to be `undetermined`.
    fn decide(&self, questions: Vec<Question>, judge: &Judge) -> Result<Vec<Answer>, Failure> {
        let clock = RowClock::new(judge.time_limit);
        let work = {
            let clock = clock.clone();
            let decide = Arc::clone(&judge.decide);
            move || decide_in_parallel(questions, &*decide, &clock)
        };
        let decided = clock.run(work).map_err(|OverdueLine(line)| {
            Failure::out_of_time(Stage::Verdicts).at(self.place(line))
        })?;

        let mut answers = Vec::with_capacity(decided.len());
        for (Question { line, point }, ruling) in decided {
            let undetermined = |cause: String| {
                let place = self.place(line);
                messages::warning(format!("{place}: {cause}, so the row is undetermined"));
                Verdict::Undetermined
            };
            let verdict = match ruling {
                Ruling::Decided(verdict) => verdict,
                Ruling::NoValue { coordinate } => {
                    let name = self.name(self.coordinates[coordinate]);
                    undetermined(format!("column `{name}` has no finite value"))
                }
                Ruling::ModelFails(cause) => undetermined(cause),
                Ruling::Failed(error) => {
                    return Err(Failure::of(&judge.model_path, error).at(self.place(line)));
                }
                Ruling::Skipped => unreachable!("rows are skipped only after one that failed"),
            };
            answers.push(Answer { point, verdict });
        }
        Ok(answers)
    }

    /// Rows as CSV, each with one more cell.
    fn format<'a>(&self, rows: impl IntoIterator<Item = (&'a ByteRecord, &'a str)>) -> Vec<u8> {
        // With one column no delimiter shows, and the usual one is written.
        let width = self.header.len();
        let delimiter = if width == 1 { b',' } else { self.delimiter };
        let mut writer = WriterBuilder::new()
            .delimiter(delimiter)
            .from_writer(Vec::new());

        for (row, last) in rows {
            let cells = (0..width).map(|column| row.get(column).unwrap_or_default());
            let written = writer.write_record(cells.chain([last.as_bytes()]));
            written.expect("rows of one width can be written to memory");
        }
        writer.into_inner().expect("memory can be flushed")
    }
}

/// What became of one row.
enum Ruling {
    Decided(Verdict),
    NoValue {
        coordinate: usize,
    },
    /// The model does not hold at this point, for this reason.
    ModelFails(String),
    Failed(Error),
    Skipped,
}

impl Ruling {
    fn on(point: &[Option<Rational>], decide: &Decide) -> Self {
        if let Some(coordinate) = point.iter().position(Option::is_none) {
            return Self::NoValue { coordinate };
        }
        let point: Vec<Rational> = point.iter().flatten().cloned().collect();

        match decide(&point) {
            Ok(verdict) => Self::Decided(verdict),
            Err(error @ (Error::Pole | Error::ConstraintNotInvariant)) => {
                Self::ModelFails(error.to_string())
            }
            Err(error) => Self::Failed(error),
        }
    }
}

/// Rows after one that failed are skipped, so the first failure is the same on any number of threads.
fn decide_in_parallel(
    questions: Vec<Question>,
    decide: &Decide,
    clock: &RowClock,
) -> Vec<(Question, Ruling)> {
    let first_failure = AtomicU64::new(u64::MAX);
    let rule = |question: Question| {
        if question.line > first_failure.load(Ordering::Relaxed) {
            return (question, Ruling::Skipped);
        }
        let ruling = clock.time(question.line, || Ruling::on(&question.point, decide));
        if matches!(ruling, Ruling::Failed(_)) {
            first_failure.fetch_min(question.line, Ordering::Relaxed);
        }
        (question, ruling)
    };
    questions.into_par_iter().map(rule).collect()
}
