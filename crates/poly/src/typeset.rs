//! Names as a paper prints them: `gamma` is γ, `k1` is k₁, and `mu_2` is μ₂.

/// The Greek letters that LaTeX has a command for.
const GREEK: [(&str, char); 35] = [
    ("alpha", 'α'),
    ("beta", 'β'),
    ("gamma", 'γ'),
    ("delta", 'δ'),
    ("epsilon", 'ε'),
    ("zeta", 'ζ'),
    ("eta", 'η'),
    ("theta", 'θ'),
    ("iota", 'ι'),
    ("kappa", 'κ'),
    ("lambda", 'λ'),
    ("mu", 'μ'),
    ("nu", 'ν'),
    ("xi", 'ξ'),
    ("pi", 'π'),
    ("rho", 'ρ'),
    ("varsigma", 'ς'),
    ("sigma", 'σ'),
    ("tau", 'τ'),
    ("upsilon", 'υ'),
    ("phi", 'φ'),
    ("chi", 'χ'),
    ("psi", 'ψ'),
    ("omega", 'ω'),
    ("Gamma", 'Γ'),
    ("Delta", 'Δ'),
    ("Theta", 'Θ'),
    ("Lambda", 'Λ'),
    ("Xi", 'Ξ'),
    ("Pi", 'Π'),
    ("Sigma", 'Σ'),
    ("Upsilon", 'Υ'),
    ("Phi", 'Φ'),
    ("Psi", 'Ψ'),
    ("Omega", 'Ω'),
];

const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// The name of LaTeX's command for a Greek letter, such as `gamma` for γ.
pub fn greek_command(letter: char) -> Option<&'static str> {
    let found = GREEK.iter().find(|(_, own)| *own == letter);
    found.map(|(command, _)| *command)
}

/// A name, cut into its stem and its subscript. A stem that spells a Greek letter is that letter.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Parts {
    stem: String,
    subscript: String,
}

impl Parts {
    pub(crate) fn of(name: &str) -> Self {
        let before_digits = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let (stem, subscript) = match name.split_once('_') {
            Some((stem, subscript)) if !stem.is_empty() && !subscript.is_empty() => {
                (stem, subscript)
            }
            _ if before_digits.is_empty() => (name, ""),
            _ => name.split_at(before_digits.len()),
        };

        Self {
            stem: as_letter(stem),
            subscript: as_letter(subscript),
        }
    }

    /// The name as it is spelled, for when two names would look alike.
    pub(crate) fn literal(name: &str) -> Self {
        Self {
            stem: name.to_owned(),
            subscript: String::new(),
        }
    }

    pub(crate) fn unicode(&self) -> String {
        match digits(&self.subscript, SUBSCRIPTS) {
            Some(lowered) => format!("{}{lowered}", self.stem),
            None => format!("{}_{}", self.stem, self.subscript),
        }
    }

    pub(crate) fn latex(&self) -> String {
        let stem = in_math(&self.stem);
        if self.subscript.is_empty() {
            return stem;
        }
        if digits(&self.subscript, SUBSCRIPTS).is_some() {
            return format!("{stem}_{{{}}}", self.subscript);
        }
        format!("{stem}_{{{}}}", in_math(&self.subscript))
    }
}

fn as_letter(word: &str) -> String {
    match GREEK.iter().find(|(command, _)| *command == word) {
        Some((_, letter)) => letter.to_string(),
        None => word.to_owned(),
    }
}

/// The text in these digits, if it has no other character.
fn digits(text: &str, glyphs: [char; 10]) -> Option<String> {
    let glyph = |c: char| Some(glyphs[c.to_digit(10)? as usize]);
    text.chars().map(glyph).collect()
}

pub(crate) fn superscript(exponent: u32) -> String {
    digits(&exponent.to_string(), SUPERSCRIPTS).unwrap_or_default()
}

/// A word for math mode. It is escaped, so it stays text.
fn in_math(word: &str) -> String {
    let letter = |c: char| match (c, greek_command(c)) {
        (_, Some(command)) => format!("{{\\{command}}}"),
        ('_' | '#' | '$' | '%' | '&' | '{' | '}', _) => format!("\\{c}"),
        ('\\' | '^' | '~' | '\'', _) => format!("\\text{{\\char{}}}", c as u32),
        _ => c.to_string(),
    };

    let letters: String = word.chars().map(letter).collect();
    if word.chars().count() == 1 {
        return letters;
    }
    format!("\\mathit{{{letters}}}")
}
