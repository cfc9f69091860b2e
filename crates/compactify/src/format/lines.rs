//! Logical lines: comments removed, continued lines joined, and nothing after `done`.

use super::keywords::{Kind, Own};
use super::piece::Piece;
use crate::declarations::Edition;
use crate::error::ModelError;
use crate::names::normalized;
use crate::warning::{Warning, WarningKind};

/// A comment that starts so holds one of our statements, where XPPAUT does not see it.
const MARKER: &str = "blowup";
/// Prose seldom has these, and our statements nearly always do.
const RELATIONS: [char; 5] = ['=', '<', '>', '≤', '≥'];

pub(super) struct Line {
    pub(super) piece: Piece,
    pub(super) is_in_comment: bool,
}

#[derive(Default)]
pub(super) struct Lines {
    pub(super) title: Option<String>,
    pub(super) lines: Vec<Line>,
    /// Whether a line such as `done` ended the model.
    pub(super) has_end: bool,
    pub(super) warnings: Vec<Warning>,
}

/// A line of the file, split at its `#`.
struct Physical<'a> {
    number: usize,
    text: &'a str,
    code: String,
    comment: &'a str,
}

impl<'a> Physical<'a> {
    fn new(number: usize, text: &'a str) -> Self {
        let (code, comment) = match text.split_once('#') {
            _ if text.trim_start().starts_with('"') => ("", ""),
            Some(parts) => parts,
            None => (text, ""),
        };

        Self {
            number,
            text,
            code: cleaned(code),
            comment,
        }
    }

    fn piece(&self) -> Piece {
        Piece::new(Some(self.number), self.text)
    }

    fn is_continued(&self) -> bool {
        self.code.ends_with('\\')
    }

    fn includes_a_file(&self) -> bool {
        let file = self.text.trim().strip_prefix("#include ");
        file.is_some_and(|file| !file.trim().contains(' '))
    }

    /// What follows `# blowup:`.
    fn marked_text(&self) -> Option<Piece> {
        let comment = self.comment.trim_start_matches('#').trim_start();
        let (marker, text) = comment.split_once(':')?;
        if !marker.trim_end().eq_ignore_ascii_case(MARKER) {
            return None;
        }

        let start = &self.text[..self.text.len() - text.len()];
        let statement = cleaned(text.split('#').next().unwrap_or_default());
        let line = Piece::new(Some(self.number), &format!("{start}{statement}"));
        Some(line.after(start.trim_start().len()))
    }
}

fn cleaned(code: &str) -> String {
    normalized(code.trim_end())
        .replace(['’', '′', '´'], "'")
        .replace('″', "''")
        .replace(['\u{feff}', '\u{200b}'], "")
}

fn physical_lines(source: &str) -> impl Iterator<Item = Physical<'_>> {
    let texts = source
        .trim_start_matches('\u{feff}')
        .lines()
        .flat_map(|line| line.trim_end_matches('\r').split('\r'));

    // The empty line at the end closes a last line that is continued.
    let numbered = texts.chain([""]).zip(1..);
    numbered.map(|(text, number)| Physical::new(number, text))
}

/// Whether the text after `# blowup:` is one of our statements, and not prose.
fn is_statement(text: &Piece) -> bool {
    match Own::named(text.head().text()) {
        Some(Own::Sweep) => true,
        Some(_) => text.text().contains(RELATIONS),
        None => false,
    }
}

/// The first line, if it is a comment and no statement.
fn title(source: &str) -> Option<String> {
    let first = physical_lines(source).find(|line| !line.text.trim().is_empty())?;
    if first.marked_text().is_some_and(|text| is_statement(&text)) {
        return None;
    }

    let comment = first.text.trim().strip_prefix('#')?;
    let title = comment.trim_start_matches('#').trim();
    (!title.is_empty()).then(|| title.to_owned())
}

impl Lines {
    pub(super) fn of(source: &str, edition: Edition) -> Result<Self, ModelError> {
        let mut lines = Self {
            title: title(source),
            ..Self::default()
        };
        let mut pending = String::new();
        let mut first_number = None;
        let mut stray_backslash = None;

        for physical in physical_lines(source) {
            if lines.has_end {
                lines.doubt_statement_after_end(&physical);
                continue;
            }
            if physical.includes_a_file() {
                return Err(physical.piece().unsupported("included files are not read"));
            }

            let number = *first_number.get_or_insert(physical.number);
            pending += physical.code.trim_end_matches('\\');
            if physical.is_continued() {
                lines.add_comment(&physical, edition);
                continue;
            }

            let line = Piece::new(Some(number), &std::mem::take(&mut pending));
            first_number = None;
            if let Some(earlier) = stray_backslash.take() {
                lines.doubt_backslash(&earlier, &line);
            }
            if physical.text.contains('\\') {
                stray_backslash = Some(physical.piece());
            }

            lines.add_code(line);
            lines.add_comment(&physical, edition);
        }
        Ok(lines)
    }

    fn add_code(&mut self, piece: Piece) {
        if self.ends_the_model(&piece) {
            self.has_end = true;
        } else if !piece.is_empty() {
            self.lines.push(Line {
                piece,
                is_in_comment: false,
            });
        }
    }

    /// XPPAUT ends at any statement that starts with `d`. One with a relation is a misspelt `domain`
    /// or an equation, and must not end the model.
    fn ends_the_model(&mut self, line: &Piece) -> bool {
        let word = line.head().text().to_lowercase();
        let may_end = word.starts_with('d')
            && Own::named(&word).is_none()
            && !line.text().contains(RELATIONS);
        if !may_end {
            return false;
        }
        if "done".starts_with(&word) || word.starts_with("done") {
            return true;
        }

        let is_lone_word = line.tail().is_empty() && !self.lines.is_empty();
        if is_lone_word {
            let message = "as in XPPAUT, this is read as `done`, and later lines have no effect";
            self.warn(WarningKind::Ignored, message, line);
        }
        is_lone_word
    }

    fn add_comment(&mut self, physical: &Physical, edition: Edition) {
        let Some(piece) = physical.marked_text() else {
            return;
        };
        if edition == Edition::First {
            return;
        }

        if is_statement(&piece) {
            self.lines.push(Line {
                piece,
                is_in_comment: true,
            });
        } else if piece.text().contains(RELATIONS) || Own::named(piece.head().text()).is_some() {
            let message = "this comment has no effect; only a whole `sweep`, `domain`, \
                           `constraint` or `weights` statement is read after `# blowup:`";
            self.warn(WarningKind::Ignored, message, &piece);
        }
    }

    fn doubt_statement_after_end(&mut self, physical: &Physical) {
        let in_comment = physical.marked_text().filter(is_statement);
        let piece = in_comment.unwrap_or_else(|| physical.piece());

        if Own::named(piece.head().text()).is_some() && piece.text().contains(RELATIONS) {
            let message = "this statement comes after `done`, and has no effect";
            self.warn(WarningKind::Ignored, message, &piece);
        }
    }

    /// XPPAUT continues a line at its first backslash, even in a comment.
    fn doubt_backslash(&mut self, earlier: &Piece, next: &Piece) {
        let is_lost = Kind::shapes_equations(next) && next.text().contains('=');
        if let Some(at) = earlier.text().find('\\')
            && is_lost
        {
            let message =
                "XPPAUT joins the next line to this one at the backslash, and so loses it";
            self.warn(WarningKind::Xppaut, message, &earlier.slice(at, at + 1));
        }
    }

    fn warn(&mut self, kind: WarningKind, message: &str, piece: &Piece) {
        self.warnings
            .push(Warning::new(kind, message, &piece.place));
    }

    /// Whether the text has something that only XPPAUT needs.
    pub(super) fn are_for_xppaut(&self) -> bool {
        let is_mark = |line: &Line| line.is_in_comment || Kind::is_only_for_xppaut(&line.piece);
        self.has_end || self.lines.iter().any(is_mark)
    }
}
