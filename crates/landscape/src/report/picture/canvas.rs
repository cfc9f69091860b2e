//! SVG text. Everything that a user wrote goes through [`escape`].

use blowup_poly::Variables;

/// The fonts of all labels.
const FONTS: &str = "DejaVu Sans, Verdana, sans-serif";

/// Text as XML character data. Characters that XML forbids become spaces.
fn escape(text: &str) -> String {
    let escaped = |c: char| match c {
        '<' | '>' | '&' | '"' | '\'' => format!("&#{};", c as u32),
        '\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => " ".to_owned(),
        _ => c.to_string(),
    };
    text.chars().map(escaped).collect()
}

pub(super) struct Canvas {
    body: String,
    width: f64,
}

impl Canvas {
    /// A white page with the title at its top.
    pub(super) fn new(width: f64, height: f64, title: &str) -> Self {
        let body = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" font-family=\"{FONTS}\">\n\
             <title>{}</title>\n<rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n",
            escape(title)
        );
        let mut canvas = Self { body, width };
        let shown: String = title
            .chars()
            .take(110)
            .chain((title.chars().count() > 110).then_some('…'))
            .collect();
        canvas.text(
            [width / 2.0, 26.0],
            (1.7 * canvas.width / shown.chars().count().max(1) as f64).min(16.0),
            "middle",
            &shown,
        );
        canvas
    }

    pub(super) fn element(&mut self, markup: &str) {
        self.body += markup;
        self.body += "\n";
    }

    pub(super) fn text(&mut self, [x, y]: [f64; 2], size: f64, anchor: &str, text: &str) {
        self.element(&format!(
            "<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size:.1}\" text-anchor=\"{anchor}\">{}</text>",
            escape(text)
        ));
    }

    /// One path through each list of points. `style` holds its attributes.
    pub(super) fn path<L: IntoIterator<Item = [f64; 2]>>(
        &mut self,
        lines: impl IntoIterator<Item = L>,
        closed: bool,
        style: &str,
    ) {
        let line = |points: L| {
            format!(
                "M{}{}",
                points
                    .into_iter()
                    .map(|[x, y]| format!("{x:.1} {y:.1}"))
                    .collect::<Vec<_>>()
                    .join(" "),
                if closed { "Z" } else { "" }
            )
        };
        let data: String = lines.into_iter().map(line).collect();
        if !data.is_empty() {
            self.element(&format!("<path d=\"{data}\" {style}/>"));
        }
    }

    pub(super) fn finish(self) -> String {
        self.body + "</svg>\n"
    }
}

pub(super) fn hex([r, g, b]: [u8; 3]) -> String {
    format!("#{r:02x}{g:02x}{b:02x}")
}

/// A name as a paper prints it.
pub(super) fn typeset(name: &str) -> String {
    let mut names = Variables::new();
    let variable = names.variable(name);
    names.unicode(&variable).to_string()
}
