//! A drawing as a PDF of one page. Text becomes outlines, so the file needs no font.

use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Finish, Name, Pdf, Rect, Ref};
use resvg::tiny_skia::{PathSegment, Point, Transform};
use resvg::usvg::{self, FillRule, Group, LineCap, LineJoin, Node, Paint};

/// Points for each unit of the SVG.
const SCALE: f32 = 0.75;

pub fn from_tree(tree: &usvg::Tree) -> Vec<u8> {
    let width = SCALE * tree.size().width();
    let height = SCALE * tree.size().height();

    let mut painter = Painter {
        content: Content::new(),
        opacities: Vec::new(),
    };
    painter
        .content
        .transform([SCALE, 0.0, 0.0, -SCALE, 0.0, height]);
    painter.group(tree.root());

    let [catalog, pages, own, stream] = [1, 2, 3, 4].map(Ref::new);
    let state = |place: usize| Ref::new(5 + place as i32);
    let mut pdf = Pdf::new();
    pdf.catalog(catalog).pages(pages);
    pdf.pages(pages).kids([own]).count(1);

    let mut page = pdf.page(own);
    page.parent(pages)
        .media_box(Rect::new(0.0, 0.0, width, height))
        .contents(stream);
    let mut resources = page.resources();
    let mut states = resources.ext_g_states();
    for place in 0..painter.opacities.len() {
        states.pair(Name(name_of_state(place).as_bytes()), state(place));
    }
    states.finish();
    resources.finish();
    page.finish();

    for (place, &opacity) in painter.opacities.iter().enumerate() {
        pdf.ext_graphics(state(place))
            .stroking_alpha(opacity)
            .non_stroking_alpha(opacity);
    }
    pdf.stream(stream, &painter.content.finish());
    pdf.finish()
}

fn name_of_state(place: usize) -> String {
    format!("G{place}")
}

struct Painter {
    content: Content,
    /// Each is a graphics state of its own.
    opacities: Vec<f32>,
}

impl Painter {
    fn group(&mut self, group: &Group) {
        self.content.save_state();
        self.content.transform(matrix(group.transform()));
        if let Some(clip) = group.clip_path() {
            for node in clip.root().children() {
                if let Node::Path(path) = node {
                    self.outline(path);
                }
            }
            self.content.clip_nonzero().end_path();
        }

        for node in group.children() {
            match node {
                Node::Group(inner) => self.group(inner),
                Node::Text(text) => self.group(text.flattened()),
                Node::Path(path) => {
                    self.fill(path);
                    self.stroke(path);
                }
                Node::Image(_) => {}
            }
        }
        self.content.restore_state();
    }

    fn fill(&mut self, path: &usvg::Path) {
        let Some(fill) = path.fill() else { return };
        let [red, green, blue] = colour(fill.paint());
        self.set_opacity(fill.opacity().get());
        self.content.set_fill_rgb(red, green, blue);

        self.outline(path);
        match fill.rule() {
            FillRule::EvenOdd => self.content.fill_even_odd(),
            FillRule::NonZero => self.content.fill_nonzero(),
        };
    }

    fn stroke(&mut self, path: &usvg::Path) {
        let Some(stroke) = path.stroke() else { return };
        let [red, green, blue] = colour(stroke.paint());
        self.set_opacity(stroke.opacity().get());

        let dashes = stroke.dasharray().unwrap_or_default().iter().copied();
        self.content
            .set_stroke_rgb(red, green, blue)
            .set_line_width(stroke.width().get())
            .set_dash_pattern(dashes, 0.0)
            .set_line_cap(match stroke.linecap() {
                LineCap::Round => LineCapStyle::RoundCap,
                _ => LineCapStyle::ButtCap,
            })
            .set_line_join(match stroke.linejoin() {
                LineJoin::Round => LineJoinStyle::RoundJoin,
                _ => LineJoinStyle::MiterJoin,
            });

        self.outline(path);
        self.content.stroke();
    }

    fn set_opacity(&mut self, opacity: f32) {
        let place = self
            .opacities
            .iter()
            .position(|&known| known == opacity)
            .unwrap_or_else(|| {
                self.opacities.push(opacity);
                self.opacities.len() - 1
            });
        self.content
            .set_parameters(Name(name_of_state(place).as_bytes()));
    }

    fn outline(&mut self, path: &usvg::Path) {
        let mut current = Point::zero();
        for segment in path.data().segments() {
            match segment {
                PathSegment::MoveTo(to) => self.content.move_to(to.x, to.y),
                PathSegment::LineTo(to) => self.content.line_to(to.x, to.y),
                PathSegment::CubicTo(a, b, to) => {
                    self.content.cubic_to(a.x, a.y, b.x, b.y, to.x, to.y)
                }
                PathSegment::Close => self.content.close_path(),
                PathSegment::QuadTo(control, to) => {
                    let [a, b] = [current, to].map(|end| two_thirds_towards(end, control));
                    self.content.cubic_to(a.x, a.y, b.x, b.y, to.x, to.y)
                }
            };

            if let PathSegment::MoveTo(to)
            | PathSegment::LineTo(to)
            | PathSegment::QuadTo(_, to)
            | PathSegment::CubicTo(_, _, to) = segment
            {
                current = to;
            }
        }
    }
}

/// PDF has only cubic curves. These are the controls of the one that is a given quadratic.
fn two_thirds_towards(end: Point, control: Point) -> Point {
    Point::from_xy(
        (end.x + 2.0 * control.x) / 3.0,
        (end.y + 2.0 * control.y) / 3.0,
    )
}

fn matrix(transform: Transform) -> [f32; 6] {
    let Transform {
        sx,
        ky,
        kx,
        sy,
        tx,
        ty,
    } = transform;
    [sx, ky, kx, sy, tx, ty]
}

/// The drawings have plain colours only.
fn colour(paint: &Paint) -> [f32; 3] {
    match paint {
        Paint::Color(colour) => {
            [colour.red, colour.green, colour.blue].map(|part| f32::from(part) / 255.0)
        }
        _ => [0.0; 3],
    }
}
