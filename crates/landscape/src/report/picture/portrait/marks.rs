//! The lines and the marks of a portrait. Each is noted in the legend as it is drawn.

use std::collections::BTreeSet;

use crate::report::infinity::EquilibriumKind;
use crate::report::picture::canvas::{Canvas, hex};
use crate::report::picture::colour;
use crate::verdict::Verdict;

/// The ink of what repels from infinity.
const BLUE: &str = "#0072b2";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Line {
    Orbit,
    BlowsUp,
    Separatrix,
    /// An orbit at infinity, where the norm grows or falls.
    Rising,
    Falling,
}

impl Line {
    fn ink(self) -> String {
        match self {
            Self::Orbit | Self::Falling => "#8c8c8c".to_owned(),
            Self::BlowsUp | Self::Rising => hex(colour(Verdict::BlowUp)),
            Self::Separatrix => "black".to_owned(),
        }
    }

    fn style(self) -> String {
        let width = match self {
            Self::Orbit | Self::Falling => 0.7,
            Self::BlowsUp | Self::Rising => 1.2,
            Self::Separatrix => 1.8,
        };
        format!(
            "fill=\"none\" stroke=\"{}\" stroke-width=\"{width}\"",
            self.ink()
        )
    }

    fn label(self) -> &'static str {
        match self {
            Self::Orbit => "orbit",
            Self::BlowsUp => "orbit that blows up",
            Self::Separatrix => "separatrix",
            Self::Rising => "the norm grows",
            Self::Falling => "the norm falls",
        }
    }
}

/// The types of finite equilibria.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Finite {
    Sink,
    Saddle,
    Source,
    NotHyperbolic,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mark {
    AtInfinity(EquilibriumKind),
    Finite(Finite),
}

impl Mark {
    fn label(self) -> &'static str {
        match self {
            Self::AtInfinity(kind) => kind.as_str(),
            Self::Finite(Finite::Sink) => "finite sink",
            Self::Finite(Finite::Saddle) => "finite saddle",
            Self::Finite(Finite::Source) => "finite source",
            Self::Finite(Finite::NotHyperbolic) => "finite, not hyperbolic",
        }
    }

    /// Shapes tell the marks apart without their colours: what attracts is filled, and a saddle is a diamond.
    fn draw(self, canvas: &mut Canvas, [x, y]: [f64; 2]) {
        let red = hex(colour(Verdict::BlowUp));
        let yellow = hex(colour(Verdict::Undetermined));
        let (fill, stroke) = match self {
            Self::AtInfinity(EquilibriumKind::Sink | EquilibriumKind::AttractingSaddle) => {
                (&*red, "black")
            }
            Self::AtInfinity(EquilibriumKind::NotHyperbolic)
            | Self::Finite(Finite::NotHyperbolic) => (&*yellow, "black"),
            Self::AtInfinity(_) => ("white", BLUE),
            Self::Finite(Finite::Sink) => ("black", "black"),
            Self::Finite(_) => ("white", "black"),
        };
        let paint = format!("fill=\"{fill}\" stroke=\"{stroke}\" stroke-width=\"1.6\"");
        let r = if matches!(self, Self::Finite(_)) {
            4.0
        } else {
            6.5
        };

        match self {
            Self::AtInfinity(
                EquilibriumKind::AttractingSaddle | EquilibriumKind::RepellingSaddle,
            )
            | Self::Finite(Finite::Saddle) => {
                let d = 1.3 * r;
                canvas.path(
                    [[[x - d, y], [x, y - d], [x + d, y], [x, y + d]]],
                    true,
                    &paint,
                );
            }
            Self::AtInfinity(EquilibriumKind::NotHyperbolic)
            | Self::Finite(Finite::NotHyperbolic) => {
                let d = 0.9 * r;
                canvas.path(
                    [[
                        [x - d, y - d],
                        [x + d, y - d],
                        [x + d, y + d],
                        [x - d, y + d],
                    ]],
                    true,
                    &paint,
                );
            }
            _ => canvas.element(&format!(
                "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{r}\" {paint}/>"
            )),
        }
    }
}

/// What has been drawn.
#[derive(Default)]
pub(super) struct Legend {
    lines: BTreeSet<Line>,
    marks: BTreeSet<Mark>,
}

impl Legend {
    /// There is room for twelve entries, in two columns.
    pub(super) const HEIGHT: f64 = 6.0 * Self::LINE + 8.0;
    const LINE: f64 = 20.0;

    /// Draws an orbit through these pixels.
    pub(super) fn line(&mut self, canvas: &mut Canvas, kind: Line, pixels: &[[f64; 2]]) {
        if pixels.len() > 1 {
            canvas.path([pixels.iter().copied()], false, &kind.style());
            self.lines.insert(kind);
        }
    }

    pub(super) fn mark(&mut self, canvas: &mut Canvas, mark: Mark, pixel: [f64; 2]) {
        mark.draw(canvas, pixel);
        self.marks.insert(mark);
    }

    pub(super) fn draw(&self, canvas: &mut Canvas, [left, top]: [f64; 2]) {
        let entry = |place: usize| {
            [
                left + (place % 2) as f64 * 240.0,
                top + (place / 2) as f64 * Self::LINE,
            ]
        };

        for (place, mark) in self.marks.iter().enumerate() {
            let [x, y] = entry(place);
            mark.draw(canvas, [x, y]);
            canvas.text([x + 18.0, y + 4.5], 13.0, "start", mark.label());
        }
        for (place, line) in (self.marks.len()..).zip(&self.lines) {
            let [x, y] = entry(place);
            canvas.path([[[x - 10.0, y], [x + 10.0, y]]], false, &line.style());
            canvas.text([x + 18.0, y + 4.5], 13.0, "start", line.label());
        }
    }
}

/// An arrowhead at one pixel of an orbit that runs forwards in time.
pub(super) fn arrow(canvas: &mut Canvas, kind: Line, pixels: &[[f64; 2]], step: usize) {
    let Some(&[at, towards]) = pixels.get(step..).and_then(<[_]>::first_chunk) else {
        return;
    };
    let heading = (towards[1] - at[1]).atan2(towards[0] - at[0]);
    let corner = |turn: f64, size: f64| {
        let angle = heading + turn;
        [at[0] + size * angle.cos(), at[1] + size * angle.sin()]
    };

    let head = [corner(0.0, 5.5), corner(2.4, 4.5), corner(-2.4, 4.5)];
    canvas.path([head], true, &format!("fill=\"{}\"", kind.ink()));
}
