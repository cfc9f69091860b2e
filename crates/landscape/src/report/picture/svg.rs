//! A landscape as SVG.

use blowup_compactify::Axis;

use super::canvas::{Canvas, hex, typeset};
use super::contour::Ring;
use super::labels::Label;
use super::{Picture, colour};
use crate::verdict::Verdict;

/// The left and top edges of the plot, its width, and the height of a strip, in pixels.
const LEFT: f64 = 84.0;
const TOP: f64 = 58.0;
const SIDE: f64 = 480.0;
const STRIP: f64 = 60.0;
/// The distance between two lines of the legend, of the key, and of the cut points above a strip.
const LINE: f64 = 22.0;
/// Cut points that would overlap go to higher rows, of which there are so many.
const ROWS_OF_CUTS: usize = 4;

/// A round value in a window.
struct Tick {
    /// How far across the window it lies.
    fraction: f64,
    label: String,
}

fn ticks(axis: &Axis) -> Vec<Tick> {
    let low = axis.at(0.0);
    let width = axis.at(1.0) - low;

    let decade = (width / 7.0).log10().floor() as i32;
    let mut steps = [1.0, 2.0, 5.0].into_iter().map(|m| m * 10f64.powi(decade));
    let step = steps
        .find(|step| width / step <= 7.0)
        .unwrap_or(10f64.powi(decade + 1));

    let label = |value: f64| match (value, -step.log10().floor() as i32) {
        (0.0, _) => "0".to_owned(),
        (_, digits @ -4..=5) => format!("{value:.*}", digits.max(0) as usize),
        _ => format!(
            "{value:.*e}",
            (value.abs() / step).log10().floor().max(0.0) as usize + 1
        ),
    };
    let tick = |multiple: i64| {
        let value = multiple as f64 * step;
        Tick {
            fraction: (value - low) / width,
            label: label(value).replace('-', "−"),
        }
    };

    let first = (low / step - 1e-9).ceil() as i64;
    let last = ((low + width) / step + 1e-9).floor() as i64;
    (first..=last).map(tick).collect()
}

/// Where the plot lies on the page.
#[derive(Clone, Copy)]
struct Plot {
    top: f64,
    height: f64,
}

impl Plot {
    fn bottom(self) -> f64 {
        self.top + self.height
    }

    /// The pixel of a place of the unit square, from the plot's own corner.
    fn within(self, place: &[f64; 2]) -> [f64; 2] {
        [place[0] * SIDE, (1.0 - place[1]) * self.height]
    }

    fn pixel(self, place: &[f64; 2]) -> [f64; 2] {
        let [x, y] = self.within(place);
        [LEFT + x, self.top + y]
    }
}

impl Picture {
    /// The picture as SVG: filled verdicts, bold boundaries with their equations where the verdict
    /// changes, and faint ones elsewhere.
    pub fn to_svg(&self) -> String {
        let is_a_strip = self.axes.len() == 1;
        let rows = if is_a_strip {
            rows_of(&self.labels.all)
        } else {
            Vec::new()
        };
        let plot = Plot {
            top: TOP + LINE * rows.iter().max().map_or(0, |highest| highest + 1) as f64,
            height: if is_a_strip { STRIP } else { SIDE },
        };

        let lines = self.layers.len().div_ceil(2) + self.labels.key.len();
        let width = LEFT + SIDE + 36.0;
        let mut canvas = Canvas::new(
            width,
            plot.bottom() + 68.0 + LINE * lines as f64,
            &self.title,
        );
        canvas.text([width / 2.0, 46.0], 11.0, "middle", &self.caption);

        self.draw_regions(&mut canvas, plot);
        self.draw_axes(&mut canvas, plot);
        for (place, label) in self.labels.all.iter().enumerate() {
            match rows.get(place) {
                Some(&row) => draw_cut(&mut canvas, plot, label, row),
                None => draw_label(&mut canvas, plot, label),
            }
        }
        self.draw_legend(&mut canvas, plot.bottom() + 58.0);
        canvas.finish()
    }

    fn draw_regions(&self, canvas: &mut Canvas, plot: Plot) {
        let draw = |canvas: &mut Canvas, rings: &[Ring], style: &str| {
            let pixels = rings
                .iter()
                .map(|ring| ring.iter().map(|place| plot.within(place)));
            canvas.path(pixels, true, style);
        };
        let fill =
            |verdict: Verdict| format!("fill=\"{}\" fill-rule=\"evenodd\"", hex(colour(verdict)));

        // A nested viewport clips the rings, which close outside the window.
        let Plot { top, height } = plot;
        let frame = format!("x=\"{LEFT}\" y=\"{top}\" width=\"{SIDE}\" height=\"{height}\"");
        canvas.element(&format!("<svg {frame} stroke-linejoin=\"round\">"));

        for layer in &self.layers {
            draw(canvas, &layer.with_later, &fill(layer.verdict));
        }
        draw(
            canvas,
            &self.curves,
            "fill=\"none\" stroke=\"black\" stroke-opacity=\"0.3\" stroke-width=\"0.6\"",
        );
        canvas.path(
            self.dots.iter().map(|dot| [plot.within(dot); 2]),
            false,
            "stroke=\"black\" stroke-opacity=\"0.35\" stroke-width=\"1.4\" stroke-linecap=\"round\"",
        );

        // Where the parameters do not have their signs, a curve means nothing.
        for layer in self
            .layers
            .iter()
            .filter(|layer| layer.verdict == Verdict::Outside)
        {
            draw(canvas, &layer.own, &fill(layer.verdict));
        }
        for layer in self.layers.iter().skip(1) {
            draw(
                canvas,
                &layer.with_later,
                "fill=\"none\" stroke=\"black\" stroke-width=\"1.5\"",
            );
        }

        canvas.element("</svg>");
        canvas.element(&format!("<rect {frame} fill=\"none\" stroke=\"black\"/>"));
    }

    fn draw_axes(&self, canvas: &mut Canvas, plot: Plot) {
        let bottom = plot.bottom();
        for tick in ticks(&self.axes[0]) {
            let x = LEFT + tick.fraction * SIDE;
            canvas.path(
                [[[x, bottom], [x, bottom + 5.0]]],
                false,
                "stroke=\"black\"",
            );
            canvas.text([x, bottom + 20.0], 12.0, "middle", &tick.label);
        }
        let across = typeset(self.axes[0].name());
        canvas.text([LEFT + SIDE / 2.0, bottom + 42.0], 15.0, "middle", &across);

        let Some(axis) = self.axes.get(1) else {
            return;
        };
        for tick in ticks(axis) {
            let y = bottom - tick.fraction * SIDE;
            canvas.path([[[LEFT - 5.0, y], [LEFT, y]]], false, "stroke=\"black\"");
            canvas.text([LEFT - 9.0, y + 4.0], 12.0, "end", &tick.label);
        }
        let middle = plot.top + SIDE / 2.0;
        canvas.element(&format!(
            "<g transform=\"translate(24 {middle}) rotate(-90)\">"
        ));
        canvas.text([0.0, 0.0], 15.0, "middle", &typeset(axis.name()));
        canvas.element("</g>");
    }

    fn draw_legend(&self, canvas: &mut Canvas, top: f64) {
        for (place, layer) in self.layers.iter().enumerate() {
            let x = LEFT + 40.0 + (place % 2) as f64 * 220.0;
            let y = top + (place / 2) as f64 * LINE;
            let fill = hex(colour(layer.verdict));
            canvas.element(&format!(
                "<rect x=\"{x}\" y=\"{y}\" width=\"14\" height=\"14\" fill=\"{fill}\" stroke=\"black\" \
                 stroke-width=\"0.5\"/>"
            ));
            canvas.text([x + 21.0, y + 12.0], 13.0, "start", layer.verdict.as_str());
        }

        for (line, meaning) in (self.layers.len().div_ceil(2)..).zip(&self.labels.key) {
            canvas.text(
                [LEFT, top + line as f64 * LINE + 12.0],
                12.0,
                "start",
                meaning,
            );
        }
    }
}

/// An equation on a white ground, over its curve.
fn draw_label(canvas: &mut Canvas, plot: Plot, label: &Label) {
    let [x, y] = plot.pixel(&label.place);
    let half = label.half_width() * SIDE;
    canvas.element(&format!(
        "<rect x=\"{:.1}\" y=\"{:.1}\" width=\"{:.1}\" height=\"18\" rx=\"3\" fill=\"white\" \
         stroke=\"black\" stroke-width=\"0.5\"/>",
        x - half,
        y - 9.0,
        2.0 * half
    ));
    canvas.text([x, y + 4.3], 12.0, "middle", &label.text);
}

/// The value of a cut point above a strip, with a line down to it.
fn draw_cut(canvas: &mut Canvas, plot: Plot, label: &Label, row: usize) {
    let [x, top] = plot.pixel(&label.place);
    let y = top - 6.0 - LINE * row as f64;
    canvas.path([[[x, top], [x, y]]], false, "stroke=\"black\"");
    canvas.text([x, y - 4.0], 12.0, "middle", &label.text);
}

/// For each cut point, the lowest row in which it has room.
fn rows_of(labels: &[Label]) -> Vec<usize> {
    let mut rows: Vec<usize> = Vec::with_capacity(labels.len());
    for label in labels {
        let is_near = |other: &Label| {
            (other.place[0] - label.place[0]).abs() < other.half_width() + label.half_width()
        };
        let has_room = |row: &usize| {
            !labels
                .iter()
                .zip(&rows)
                .any(|(other, own)| own == row && is_near(other))
        };
        let row = (0..ROWS_OF_CUTS).find(has_room).unwrap_or(ROWS_OF_CUTS - 1);
        rows.push(row);
    }
    rows
}
