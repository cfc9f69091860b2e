//! A landscape as a few lines of text.

use super::{Picture, SQUARES, colour};
use crate::verdict::Verdict;

const COLUMNS: usize = 48;
const ROWS: usize = 20;

fn symbol(verdict: Verdict) -> char {
    match verdict {
        Verdict::BlowUp => '#',
        Verdict::SustainedBlowUp => 'S',
        Verdict::Bursting => 'b',
        Verdict::SpiralBlowUp => '@',
        Verdict::NoBlowUp => '.',
        Verdict::NoDirectionalBlowUp => '-',
        Verdict::Undetermined => '?',
        Verdict::Boundary => '|',
        Verdict::Outside => ' ',
    }
}

impl Picture {
    /// A small map with a legend: in ANSI colours, or in plain characters.
    pub fn to_terminal(&self, coloured: bool) -> String {
        let cell = |verdict: Verdict| match colour(verdict) {
            [r, g, b] if coloured => format!("\x1b[48;2;{r};{g};{b}m \x1b[0m"),
            _ => symbol(verdict).to_string(),
        };
        let rows = if self.axes.len() == 2 { ROWS } else { 1 };
        let centre = |i: usize, count: usize| (2 * i + 1) * SQUARES / (2 * count);
        let row = |r: usize| {
            (0..COLUMNS)
                .map(|c| cell(self.cells[centre(r, rows) * SQUARES + centre(c, COLUMNS)]))
                .collect::<String>()
        };
        let ranges = self.axes.iter().zip(["across", "up"]).map(|(a, way)| {
            format!(
                "{} from {} to {} {way}",
                a.name(),
                a.window().start,
                a.window().end
            )
        });
        let legend = self
            .layers
            .iter()
            .map(|layer| format!("{} {}", cell(layer.verdict), layer.verdict));
        let footer = [
            ranges.collect::<Vec<_>>().join(", "),
            legend.collect::<Vec<_>>().join("   "),
        ];
        (0..rows)
            .rev()
            .map(row)
            .chain(footer)
            .map(|line| format!("  {line}\n"))
            .collect()
    }
}
