//! A landscape as SVG.

use blowup_compactify::Axis;

use super::canvas::{Canvas, hex};
use super::contour::Ring;
use super::{Picture, colour};

/// The left and top edges of the plot, its width, and the height of a strip, in pixels.
const LEFT: f64 = 84.0;
const TOP: f64 = 58.0;
const SIDE: f64 = 480.0;
const STRIP: f64 = 60.0;

/// Round values in the window, each with its fraction of the way across and its label.
fn ticks(axis: &Axis) -> Vec<(f64, String)> {
    let (low, width) = (axis.at(0.0), axis.at(1.0) - axis.at(0.0));
    let decade = (width / 7.0).log10().floor() as i32;
    let step = [1.0, 2.0, 5.0]
        .into_iter()
        .map(|m| m * 10f64.powi(decade))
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
    let multiples =
        (low / step - 1e-9).ceil() as i64..=((low + width) / step + 1e-9).floor() as i64;
    multiples
        .map(|k| k as f64 * step)
        .map(|value| ((value - low) / width, label(value).replace('-', "−")))
        .collect()
}

impl Picture {
    /// The picture as SVG: filled verdicts, bold boundaries where the verdict changes and faint ones elsewhere.
    pub fn to_svg(&self) -> String {
        let height = if self.axes.len() == 2 { SIDE } else { STRIP };
        let (bottom, width) = (TOP + height, LEFT + SIDE + 36.0);
        let mut canvas = Canvas::new(
            width,
            bottom + 68.0 + 22.0 * self.layers.len().div_ceil(2) as f64,
            &self.title,
        );
        canvas.text([width / 2.0, 46.0], 11.0, "middle", &self.caption);
        let place = |p: &[f64; 2]| [p[0] * SIDE, (1.0 - p[1]) * height];
        let draw = |canvas: &mut Canvas, rings: &[Ring], style: &str| {
            canvas.path(rings.iter().map(|ring| ring.iter().map(place)), true, style)
        };
        // A nested viewport clips the rings, which close outside the window.
        canvas.element(&format!(
            "<svg x=\"{LEFT}\" y=\"{TOP}\" width=\"{SIDE}\" height=\"{height}\" stroke-linejoin=\"round\">"
        ));
        for (verdict, _, with_later) in &self.layers {
            draw(
                &mut canvas,
                with_later,
                &format!("fill=\"{}\" fill-rule=\"evenodd\"", hex(colour(*verdict))),
            );
        }
        draw(
            &mut canvas,
            &self.curves,
            "fill=\"none\" stroke=\"black\" stroke-opacity=\"0.3\" stroke-width=\"0.6\"",
        );
        canvas.path(
            self.dots.iter().map(|dot| [place(dot); 2]),
            false,
            "stroke=\"black\" stroke-opacity=\"0.35\" stroke-width=\"1.4\" stroke-linecap=\"round\"",
        );
        for (_, _, with_later) in self.layers.iter().skip(1) {
            draw(
                &mut canvas,
                with_later,
                "fill=\"none\" stroke=\"black\" stroke-width=\"1.5\"",
            );
        }
        canvas.element("</svg>");
        canvas.element(&format!("<rect x=\"{LEFT}\" y=\"{TOP}\" width=\"{SIDE}\" height=\"{height}\" fill=\"none\" stroke=\"black\"/>"));
        for (fraction, label) in ticks(&self.axes[0]) {
            let x = LEFT + fraction * SIDE;
            canvas.path(
                [[[x, bottom], [x, bottom + 5.0]]],
                false,
                "stroke=\"black\"",
            );
            canvas.text([x, bottom + 20.0], 12.0, "middle", &label);
        }
        canvas.text(
            [LEFT + SIDE / 2.0, bottom + 42.0],
            15.0,
            "middle",
            self.axes[0].name(),
        );
        if let Some(axis) = self.axes.get(1) {
            for (fraction, label) in ticks(axis) {
                let y = bottom - fraction * SIDE;
                canvas.path([[[LEFT - 5.0, y], [LEFT, y]]], false, "stroke=\"black\"");
                canvas.text([LEFT - 9.0, y + 4.0], 12.0, "end", &label);
            }
            canvas.element(&format!(
                "<g transform=\"translate(24 {}) rotate(-90)\">",
                TOP + SIDE / 2.0
            ));
            canvas.text([0.0, 0.0], 15.0, "middle", axis.name());
            canvas.element("</g>");
        }
        for (i, (verdict, ..)) in self.layers.iter().enumerate() {
            let (x, y) = (
                LEFT + 40.0 + (i % 2) as f64 * 220.0,
                bottom + 58.0 + (i / 2) as f64 * 22.0,
            );
            canvas.element(&format!("<rect x=\"{x}\" y=\"{y}\" width=\"14\" height=\"14\" fill=\"{}\" stroke=\"black\" stroke-width=\"0.5\"/>", hex(colour(*verdict))));
            canvas.text([x + 21.0, y + 12.0], 13.0, "start", verdict.as_str());
        }
        canvas.finish()
    }
}
