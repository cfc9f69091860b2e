//! Writes a drawing as SVG, PNG and PDF. The font is built in, so the files are the same on every machine.

use resvg::{tiny_skia, usvg};

use crate::arguments::Drawing;
use crate::clock::Clock;
use crate::failure::Failure;
use crate::outputs::Outputs;
use crate::pdf;

/// Pixels for each unit of the SVG: 300 dots per inch at the width of a journal's page.
const SCALE: f32 = 3.0;

/// The stage in which pictures are made.
pub const PICTURE: &str = "picture";

#[derive(Clone, Copy)]
pub enum Format {
    Svg,
    Png,
    Pdf,
}

impl Format {
    /// The file of a drawing in this format.
    pub fn of(self, svg: &str, clock: &Clock) -> Result<Vec<u8>, Failure> {
        let render = match self {
            Self::Svg => return Ok(svg.into()),
            Self::Png => png,
            Self::Pdf => |tree: &usvg::Tree| Some(pdf::from_tree(tree)),
        };

        let svg = svg.to_owned();
        let failed = || Failure::Other("the picture could not be rendered".to_owned());
        clock.run(PICTURE, move |_| {
            tree(&svg).as_ref().and_then(render).ok_or_else(failed)
        })
    }
}

fn tree(svg: &str) -> Option<usvg::Tree> {
    let mut fonts = usvg::fontdb::Database::new();
    fonts.load_font_data(dejavu::sans::regular().to_vec());
    let resolvers = usvg::Resolvers {
        font: &usvg::FontdbResolver::new(move || fonts),
        ..Default::default()
    };
    usvg::Tree::from_str(svg, &usvg::Options::default(), &resolvers).ok()
}

fn png(tree: &usvg::Tree) -> Option<Vec<u8>> {
    let size = tree.size().to_int_size().scale_by(SCALE)?;
    let mut pixmap = tiny_skia::Pixmap::new(size.width(), size.height())?;
    let scaling = tiny_skia::Transform::from_scale(SCALE, SCALE);
    resvg::render(tree, scaling, &mut pixmap.as_mut());
    pixmap.encode_png().ok()
}

impl Drawing {
    pub fn is_wanted(&self) -> bool {
        self.svg.is_some() || self.png.is_some() || self.pdf.is_some()
    }

    /// Writes the files that were asked for. With no `svg`, the time ran out before it was drawn.
    pub fn write(&self, svg: Option<&str>, clock: &Clock, outputs: &mut Outputs) {
        let files = [
            (&self.svg, Format::Svg),
            (&self.png, Format::Png),
            (&self.pdf, Format::Pdf),
        ];
        for (file, format) in files {
            outputs.write(file, || match svg {
                Some(svg) => format.of(svg, clock),
                None => Err(Failure::out_of_time(PICTURE)),
            });
        }
    }
}
