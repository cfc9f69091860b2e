//! A page as Markdown, with formulas between dollar signs.

use super::{Block, Page, line};

impl Page {
    /// The page as Markdown.
    pub fn to_markdown(&self) -> String {
        let mut parts = vec![format!("# {}", escape(&self.title))];

        for block in &self.blocks {
            match block {
                Block::Heading(heading) => parts.push(format!("## {heading}")),
                Block::Paragraph(spans) => parts.push(line(spans, escape)),
                Block::List(items) if items.is_empty() => {}
                Block::List(items) => {
                    let lines: Vec<String> = items
                        .iter()
                        .map(|item| format!("- {}", line(item, escape)))
                        .collect();
                    parts.push(lines.join("\n"));
                }
            }
        }

        if let Some(file) = &self.figure {
            parts.push(format!("## Figure\n\n![{}]({file})", escape(&self.title)));
        }
        parts.join("\n\n") + "\n"
    }
}

fn escape(words: &str) -> String {
    let escaped = |c: char| match c {
        '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '&' | '#' | '$' | '~' | '|' | '!' => {
            format!("\\{c}")
        }
        _ if c.is_control() => " ".to_owned(),
        _ => c.to_string(),
    };
    words.chars().map(escaped).collect()
}
