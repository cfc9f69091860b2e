//! A page as a LaTeX document. It is plain ASCII, and needs only `amsmath` and `graphicx`.

use blowup_poly::greek_command;

use super::{Block, Page, line};

const PREAMBLE: &str = "\\documentclass{article}\n\\usepackage{amsmath}\n\\usepackage{graphicx}\n\
                        \\setlength{\\parskip}{0.6em}\n\\begin{document}\n\\raggedright";

/// The signs that reasons are written with.
const SIGNS: [(char, &str); 12] = [
    ('→', "\\to"),
    ('∞', "\\infty"),
    ('≤', "\\le"),
    ('≥', "\\ge"),
    ('≠', "\\ne"),
    ('≈', "\\approx"),
    ('−', "-"),
    ('·', "\\cdot"),
    ('…', "\\ldots"),
    ('∇', "\\nabla"),
    ('±', "\\pm"),
    ('×', "\\times"),
];

/// Each accent, with the letters that have it and their plain forms.
const ACCENTS: [(char, &str, &str); 5] = [
    ('\'', "áéíóúÁÉÍÓÚ", "aeiouAEIOU"),
    ('`', "àèìòùÀÈÌÒÙ", "aeiouAEIOU"),
    ('^', "âêîôûÂÊÎÔÛ", "aeiouAEIOU"),
    ('"', "äëïöüÄËÏÖÜ", "aeiouAEIOU"),
    ('~', "ãõñÃÕÑ", "aonAON"),
];

impl Page {
    /// The page as a whole LaTeX document. A character that LaTeX's own fonts lack is written as its code.
    pub fn to_latex(&self) -> String {
        let title = format!("\\section*{{{}}}", escape(&self.title));
        let mut parts = vec![PREAMBLE.to_owned(), title];

        for block in &self.blocks {
            match block {
                Block::Heading(heading) => parts.push(format!("\\subsection*{{{heading}}}")),
                Block::Paragraph(spans) => parts.push(line(spans, escape)),
                Block::List(items) if items.is_empty() => {}
                Block::List(items) => {
                    let lines: String = items
                        .iter()
                        .map(|item| format!("\\item{{}} {}\n", line(item, escape)))
                        .collect();
                    parts.push(format!("\\begin{{itemize}}\n{lines}\\end{{itemize}}"));
                }
            }
        }

        if let Some(file) = &self.figure {
            parts.push(format!(
                "\\begin{{center}}\n\\includegraphics[width=0.8\\linewidth]{{{file}}}\n\\end{{center}}"
            ));
        }
        parts.push("\\end{document}\n".to_owned());
        parts.join("\n\n").chars().map(in_ascii).collect()
    }
}

fn escape(words: &str) -> String {
    let escaped = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '<' | '>' | '|' | '*' => format!("\\ensuremath{{{c}}}"),
        '\\' => "\\ensuremath{\\backslash}".to_owned(),
        '~' => "\\ensuremath{\\sim}".to_owned(),
        '^' => "\\^{}".to_owned(),
        _ if c.is_control() => " ".to_owned(),
        _ => c.to_string(),
    };
    words.chars().map(escaped).collect()
}

/// A character in a form that compiles in text and in math mode.
fn in_ascii(c: char) -> String {
    if c.is_ascii() {
        return c.to_string();
    }
    if let Some(command) = greek_command(c) {
        return format!("\\ensuremath{{\\{command}}}");
    }
    if let Some((_, command)) = SIGNS.iter().find(|(sign, _)| *sign == c) {
        return format!("\\ensuremath{{{command}}}");
    }

    for (accent, letters, plain) in ACCENTS {
        if let Some((_, letter)) = letters
            .chars()
            .zip(plain.chars())
            .find(|(own, _)| *own == c)
        {
            return format!("\\text{{\\{accent}{letter}}}");
        }
    }
    match c {
        '–' => "\\text{--}".to_owned(),
        '—' => "\\text{---}".to_owned(),
        _ => format!("\\text{{[U+{:04X}]}}", c as u32),
    }
}
