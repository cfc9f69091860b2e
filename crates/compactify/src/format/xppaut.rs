//! How XPPAUT reads the text that it does not parse as a formula: indices, and the values of
//! parameters. It takes the digits at the start, and drops the rest without a word.

use blowup_poly::{Rational, parse_rational};

fn leading_digits(text: &str) -> &str {
    let length = text.find(|c: char| !c.is_ascii_digit());
    &text[..length.unwrap_or(text.len())]
}

fn sign_length(text: &str) -> usize {
    usize::from(text.starts_with(['+', '-']))
}

/// The whole number at the start of a text, or zero.
pub(super) fn whole_number(text: &str) -> i64 {
    let text = text.trim_start();
    let sign = sign_length(text);
    let length = sign + leading_digits(&text[sign..]).len();
    text[..length].parse::<i32>().map_or(0, i64::from)
}

/// The decimal at the start of a text, or zero.
pub(super) fn decimal(text: &str) -> Rational {
    let mut length = sign_length(text);
    length += leading_digits(&text[length..]).len();
    if text[length..].starts_with('.') {
        length += 1 + leading_digits(&text[length + 1..]).len();
    }

    if let Some(exponent) = text[length..].strip_prefix(['e', 'E']) {
        let sign = sign_length(exponent);
        let digits = leading_digits(&exponent[sign..]);
        if !digits.is_empty() {
            length += 1 + sign + digits.len();
        }
    }
    parse_rational(&text[..length]).unwrap_or_default()
}

/// The value of the text in `[…]`. It knows `j`, `j+n`, `j-n` and `j*n`, where `n` is whatever is left
/// once the operators are taken out.
pub(super) fn index(text: &str, j: i64) -> i64 {
    let Some(rest) = text.strip_prefix('j') else {
        return whole_number(text);
    };

    let operators = ['+', '-', '*'];
    let number = whole_number(&rest.replace(operators, ""));
    if rest.contains('*') {
        return j * number;
    }

    match rest.chars().rfind(|c| operators.contains(c)) {
        Some('-') => j - number,
        _ => j + number,
    }
}

/// Whether `-3` and `(-3)` differ before this text, as they do before `^2`.
pub(super) fn loses_sign_to_power(following: &str) -> bool {
    let following = following.trim_start();
    let exponent = following.strip_prefix('^').or(following.strip_prefix("**"));
    exponent.is_some_and(|exponent| whole_number(exponent) % 2 == 0)
}
