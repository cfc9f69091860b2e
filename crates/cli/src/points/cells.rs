//! The numbers in the cells of a CSV file, as people and spreadsheets write them.

use std::borrow::Cow;

use blowup_landscape::{Rational, parse_rational};

/// What programs write for a value that is missing or not finite, in lower case and with no sign.
const NO_VALUE: [&str; 17] = [
    "", "nan", "na", "n/a", "#n/a", "<na>", "null", "none", "missing", "inf", "infinity", ".",
    "#div/0!", "#num!", "#value!", "#ref!", "\\n",
];

/// A cell's text without padding. Bytes that are not UTF-8 are Latin-1.
pub fn text(cell: &[u8]) -> Cow<'_, str> {
    let is_padding =
        |c: char| c.is_whitespace() || matches!(c, '"' | '\u{feff}' | '\u{200b}' | '\u{1a}');
    if let Ok(text) = std::str::from_utf8(cell) {
        return text.trim_matches(is_padding).into();
    }
    let latin: String = cell.iter().copied().map(char::from).collect();
    latin.trim_matches(is_padding).to_owned().into()
}

/// Which marks could be thousands separators in a file.
#[derive(Clone, Copy)]
pub struct Notation {
    /// Commas separate the fields, so one inside a number is suspect.
    pub commas_separate: bool,
    /// Some number has a decimal comma, so a point is suspect.
    pub decimal_commas: bool,
}

impl Notation {
    /// The number in a cell. `None` if the cell says that it has none, and an error in words if it
    /// holds anything else.
    pub fn number(self, text: &str) -> Result<Option<Rational>, &'static str> {
        let is_ambiguous = (self.commas_separate && could_group(text, ','))
            || (self.decimal_commas && could_group(text, '.'));
        if is_ambiguous {
            return Err("may have a decimal mark or a thousands separator; \
                        use decimal points and no separators");
        }

        let with_point = || parse_rational(&text.replacen(',', ".", 1));
        if let Some(number) = parse_rational(text).or_else(with_point) {
            return Ok(Some(number));
        }
        if NO_VALUE.contains(&unsigned(text).to_lowercase().as_str()) {
            return Ok(None);
        }
        Err("is not a number such as -1234.5, 1e-3 or 2/3")
    }
}

fn unsigned(number: &str) -> &str {
    number.trim_start_matches(['-', '−', '+'])
}

/// Whether `mark` could be a thousands separator here, as in `1,234`.
fn could_group(number: &str, mark: char) -> bool {
    let Some((before, after)) = unsigned(number).split_once(mark) else {
        return false;
    };
    let could_lead = (1..=3).contains(&before.len()) && !before.starts_with('0');
    could_lead && after.len() == 3 && after.bytes().all(|byte| byte.is_ascii_digit())
}
