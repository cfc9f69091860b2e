//! Finds the formulas in the sentences of a reason, and sets them as mathematics.

use blowup_poly::Variables;

use super::{Block, Span, model};

/// The letters and functions that reasons use beside a model's own names, with their LaTeX.
const OWN_WORDS: [(&str, &str); 6] = [
    ("V", "V"),
    ("C", "C"),
    ("T", "T"),
    ("t", "t"),
    ("ln", r"\ln"),
    ("exp", r"\exp"),
];
/// The signs that a formula may hold, with their LaTeX. A longer one stands before its beginning.
const SIGNS: [(&str, &str); 9] = [
    ("<=", r"\le "),
    (">=", r"\ge "),
    ("≤", r"\le "),
    ("≥", r"\ge "),
    ("*", r"\,"),
    ("~", r"\sim "),
    ("→", r"\to "),
    ("∞", r"\infty "),
    ("…", r"\dots "),
];
const PLAIN: &str = "0123456789.+-/=<>()', ";

pub(super) fn typeset(blocks: Vec<Block>, names: &Variables) -> Vec<Block> {
    let line = |spans: Vec<Span>| -> Vec<Span> {
        let each = spans.into_iter().map(|span| match span {
            Span::Text(words) => sentence(&words, names),
            formula => vec![formula],
        });
        each.flatten().collect()
    };

    let each = blocks.into_iter().map(|block| match block {
        Block::Paragraph(spans) => Block::Paragraph(line(spans)),
        Block::List(items) => Block::List(items.into_iter().map(line).collect()),
        heading => heading,
    });
    each.collect()
}

/// A formula is a longest run of words that can each be part of one. Punctuation outside
/// parentheses ends it.
fn sentence(words: &str, names: &Variables) -> Vec<Span> {
    let mut spans = Vec::new();
    let mut run = String::new();

    for word in words.split_inclusive(' ') {
        let core = word.trim_end_matches([' ', '.', ',', ':', ';']);
        let is_part = !core.is_empty() && latex(&core.replace('^', " "), names).is_some();
        if is_part {
            run.push_str(word);
        }

        let is_in_parentheses = run.matches('(').count() > run.matches(')').count();
        if !is_part || word.trim_end().len() > core.len() && !is_in_parentheses {
            spans.extend(formula(&std::mem::take(&mut run), names));
        }
        if !is_part {
            spans.push(Span::Text(word.to_owned()));
        }
    }
    spans.extend(formula(&run, names));
    spans
}

/// A run as mathematics, and what follows it as text. A lone word that would look the same stays text.
fn formula(run: &str, names: &Variables) -> Vec<Span> {
    let core = run.trim_end_matches([' ', '.', ',', ':', ';']);
    let is_word = core.chars().all(char::is_alphanumeric);
    let gains =
        |latex: &String| !is_word || latex.contains(['_', '\\']) && !latex.contains(r"\math");

    match latex(core, names).filter(gains) {
        Some(latex) => vec![Span::Math(latex), Span::Text(run[core.len()..].to_owned())],
        None => vec![Span::Text(run.to_owned())],
    }
}

/// `None` if the text holds anything but known words, numbers and signs.
fn latex(formula: &str, names: &Variables) -> Option<String> {
    let mut written = String::new();
    let mut rest = formula;

    while let Some(first) = rest.chars().next() {
        if first.is_alphabetic() || first == '_' {
            let end = rest.find(|c: char| !c.is_alphanumeric() && c != '_');
            let (word, after) = rest.split_at(end.unwrap_or(rest.len()));
            written += &word_as_latex(word, names)?;
            rest = after;
        } else if let Some(power) = rest.strip_prefix('^') {
            let (exponent, after) = split_exponent(power)?;
            if after.starts_with(['^', '\'']) {
                return None;
            }
            written += &format!("^{{{}}}", latex(exponent, names)?);
            rest = after;
        } else if let Some((sign, set)) = SIGNS.iter().find(|(sign, _)| rest.starts_with(sign)) {
            written += set;
            rest = &rest[sign.len()..];
        } else if PLAIN.contains(first) {
            written.push(first);
            rest = &rest[1..];
        } else {
            return None;
        }
    }
    Some(written.trim_end().to_owned())
}

fn word_as_latex(word: &str, names: &Variables) -> Option<String> {
    match names.index(word) {
        Some(variable) => Some(model::name(names, variable)),
        None => OWN_WORDS
            .iter()
            .find(|(own, _)| *own == word)
            .map(|(_, set)| (*set).to_owned()),
    }
}

/// The exponent at the start of a text, without its parentheses, and the rest.
fn split_exponent(text: &str) -> Option<(&str, &str)> {
    let Some(inside) = text.strip_prefix('(') else {
        let end = text.find(|c: char| !c.is_ascii_digit() && c != '.');
        return Some(text.split_at(end.unwrap_or(text.len())))
            .filter(|(digits, _)| !digits.is_empty());
    };

    let mut depth = 0;
    for (place, character) in inside.char_indices() {
        match character {
            ')' if depth == 0 => return Some((&inside[..place], &inside[place + 1..])),
            ')' => depth -= 1,
            '(' => depth += 1,
            _ => {}
        }
    }
    None
}
