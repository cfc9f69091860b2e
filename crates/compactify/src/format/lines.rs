//! Logical lines: comments removed, continued lines joined, and arrays expanded.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use blowup_poly::{ParseErrorKind, Rational, Variables};
use num_traits::ToPrimitive;

use super::{MAX_FILE_BYTES, limit};
use crate::{ModelError, ModelErrorKind, Place};

/// The most lines after arrays are expanded.
const MAX_LINES: usize = 50_000;

/// A stretch of a logical line. It knows its place, so any part of it can be blamed.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    number: Option<usize>,
    pub(super) line: Arc<str>,
    pub(super) span: Range<usize>,
}

impl Piece {
    pub(super) fn new(number: Option<usize>, line: &str) -> Self {
        Self {
            number,
            line: line.into(),
            span: 0..line.len(),
        }
        .trimmed()
    }

    pub(super) fn text(&self) -> &str {
        &self.line[self.span.clone()]
    }

    /// Another stretch of the same line.
    pub(super) fn at(&self, span: Range<usize>) -> Self {
        Self {
            span,
            ..self.clone()
        }
    }

    fn trimmed(&self) -> Self {
        let start = self.span.end - self.text().trim_start().len();
        self.at(start..start + self.text().trim().len())
    }

    /// The trimmed part at these offsets.
    pub(super) fn slice(&self, start: usize, end: usize) -> Self {
        self.at(self.span.start + start..self.span.start + end)
            .trimmed()
    }

    pub(super) fn after(&self, offset: usize) -> Self {
        self.slice(offset, self.span.len())
    }

    pub(super) fn split_once(&self, separator: &str) -> Option<(Self, Self)> {
        self.text()
            .find(separator)
            .map(|at| (self.slice(0, at), self.after(at + separator.len())))
    }

    /// The non-empty items between commas that are outside brackets.
    pub(super) fn items(&self) -> Vec<Self> {
        let (mut depth, mut start, mut items) = (0, 0, Vec::new());
        for (at, c) in self.text().char_indices() {
            depth += i32::from(c == '(') - i32::from(c == ')');
            if matches!(c, ',' | ';') && depth <= 0 {
                items.push(self.slice(std::mem::replace(&mut start, at + 1), at));
            }
        }
        items
            .into_iter()
            .chain([self.after(start)])
            .filter(|item| !item.text().is_empty())
            .collect()
    }

    pub(super) fn place(&self) -> Place {
        Place::new(self.number, self.line.clone(), self.span.clone())
    }

    pub(super) fn error(&self, kind: impl Into<ModelErrorKind>) -> ModelError {
        ModelError::new(kind, Some(self.place()))
    }

    pub(super) fn expected(&self, what: &'static str) -> ModelError {
        self.error(ParseErrorKind::Expected(what))
    }
}

fn physical_lines(source: &str) -> impl Iterator<Item = &str> {
    source
        .trim_start_matches('\u{feff}')
        .lines()
        .flat_map(|line| line.trim_end_matches('\r').split('\r'))
}

/// The first line, if it is a comment.
pub(super) fn title(source: &str) -> Option<String> {
    let comment = physical_lines(source)
        .find(|line| !line.trim().is_empty())?
        .trim()
        .strip_prefix('#')?;
    Some(comment.trim_start_matches('#').trim().to_owned()).filter(|title| !title.is_empty())
}

fn joined_lines(source: &str) -> Result<Vec<Piece>, ModelError> {
    let (mut lines, mut pending, mut first) = (Vec::new(), String::new(), None);
    for (line, number) in physical_lines(source).chain([""]).zip(1..) {
        let included = line
            .trim()
            .strip_prefix("#include ")
            .is_some_and(|file| !file.trim().contains(' '));
        if included {
            return Err(Piece::new(Some(number), line)
                .error(ModelErrorKind::Unsupported("included files are not read")));
        }
        let code = if line.trim_start().starts_with('"') {
            ""
        } else {
            line.split('#').next().unwrap_or_default()
        };
        let code = code
            .trim_end()
            .replace(['’', '′', '´'], "'")
            .replace(['\u{feff}', '\u{200b}'], "")
            .replace('µ', "μ");
        let start = *first.get_or_insert(number);
        pending += code.trim_end_matches('\\');
        if !code.ends_with('\\') {
            let line = Piece::new(Some(start), &std::mem::take(&mut pending));
            if ["d", "done"]
                .iter()
                .any(|end| line.text().eq_ignore_ascii_case(end))
            {
                break;
            }
            lines.extend(Some(line).filter(|line| !line.text().is_empty()));
            first = None;
        }
    }
    Ok(lines)
}

fn index(expression: &Piece, j: Option<i64>) -> Result<i64, ModelError> {
    let mut names = Variables::from_iter(["j"]);
    let point = Vec::from_iter(j.map(|j| Rational::from_integer(j.into())));
    let polynomial = names
        .parse(&expression.text().to_lowercase())
        .ok()
        .filter(|p| p.variable_bound() <= point.len());
    let value = polynomial
        .map(|p| p.evaluate(&point))
        .filter(Rational::is_integer)
        .and_then(|v| v.to_i32());
    value.map(i64::from).ok_or_else(|| {
        expression.expected("a whole number as index, or inside an array an expression in j")
    })
}

/// The first `[first..last]` of a line.
fn array_range(line: &Piece) -> Result<Option<RangeInclusive<i64>>, ModelError> {
    let mut rest = line.clone();
    while let Some((inside, tail)) = rest
        .split_once("[")
        .and_then(|(_, open)| open.split_once("]"))
    {
        if let Some((first, last)) = inside.split_once("..") {
            let range = index(&first, None)?..=index(&last, None)?;
            return if range.is_empty() {
                Err(inside.expected("an increasing range"))
            } else {
                Ok(Some(range))
            };
        }
        rest = tail;
    }
    Ok(None)
}

/// Replaces each `[…]` by its value, which is glued to a name before it.
fn instantiate(line: &Piece, j: Option<i64>) -> Result<Piece, ModelError> {
    let (mut text, mut done) = (String::new(), 0);
    let source = line.text();
    while let Some((open, close)) = source[done..]
        .find('[')
        .and_then(|o| Some((done + o, done + o + source[done + o..].find(']')?)))
    {
        text += &source[done..open];
        let inside = line.slice(open + 1, close);
        let value = j
            .filter(|_| inside.text().contains(".."))
            .map_or_else(|| index(&inside, j), Ok)?;
        match text.ends_with(|c: char| c.is_alphanumeric() || c == '_') {
            true if value < 0 => return Err(inside.expected("an index that is not negative")),
            false if value < 0 => text += &format!("({value})"),
            _ => text += &value.to_string(),
        }
        done = close + 1;
    }
    Ok(if done == 0 {
        line.clone()
    } else {
        Piece::new(line.number, &(text + &source[done..]))
    })
}

/// A line by itself, or each instance of it if it has an array range.
pub(super) fn expand(line: &Piece) -> Result<Vec<Piece>, ModelError> {
    repeat(std::slice::from_ref(line), array_range(line)?)
}

fn repeat(block: &[Piece], range: Option<RangeInclusive<i64>>) -> Result<Vec<Piece>, ModelError> {
    let Some((range, first)) = range.zip(block.first()) else {
        return block.iter().map(|line| instantiate(line, None)).collect();
    };
    let count = (range.end() - range.start() + 1) as usize;
    within_limits(
        first,
        count * block.len(),
        count * block.iter().map(|line| line.span.len()).sum::<usize>(),
    )?;
    range
        .flat_map(|j| block.iter().map(move |line| instantiate(line, Some(j))))
        .collect()
}

fn within_limits(line: &Piece, lines: usize, bytes: usize) -> Result<(), ModelError> {
    match (lines > MAX_LINES, bytes > MAX_FILE_BYTES) {
        (true, _) => Err(line.error(limit("lines, with arrays expanded", MAX_LINES))),
        (_, true) => Err(line.error(limit("bytes, with arrays expanded", MAX_FILE_BYTES))),
        _ => Ok(()),
    }
}

pub(super) fn logical_lines(source: &str) -> Result<Vec<Piece>, ModelError> {
    if source.len() > MAX_FILE_BYTES {
        return Err(ModelError::new(
            limit("bytes in a model file", MAX_FILE_BYTES),
            None,
        ));
    }
    let (mut lines, mut bytes, mut input) = (Vec::new(), 0, joined_lines(source)?.into_iter());
    while let Some(line) = input.next() {
        if ["int{", "int["].iter().any(|integral| {
            line.text()
                .replace(' ', "")
                .to_lowercase()
                .contains(&format!("={integral}"))
        }) || line.text().to_lowercase().contains("int{")
        {
            return Err(line.error(ModelErrorKind::Unsupported(
                "this is a Volterra integral equation",
            )));
        }
        let expanded = match line.text().chars().next() {
            Some('%') => match array_range(&line)? {
                Some(range) => repeat(
                    &input
                        .by_ref()
                        .take_while(|l| !l.text().starts_with('%'))
                        .collect::<Vec<_>>(),
                    Some(range),
                )?,
                None => Vec::new(),
            },
            Some('@') => vec![line.clone()],
            _ => expand(&line)?,
        };
        bytes += expanded.iter().map(|line| line.span.len()).sum::<usize>();
        lines.extend(expanded);
        within_limits(&line, lines.len(), bytes)?;
    }
    Ok(lines)
}
