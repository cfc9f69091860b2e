//! Writes a drawing as SVG and as PNG. The font is built in, so the PNG is the same on every machine.

use resvg::{tiny_skia, usvg};

use crate::arguments::Drawing;
use crate::clock::Clock;
use crate::failure::Failure;
use crate::outputs::Outputs;

/// Pixels for each unit of the SVG: 300 dots per inch at the width of a journal's page.
const SCALE: f32 = 3.0;

/// The stage in which pictures are made.
pub const PICTURE: &str = "picture";

fn render(svg: &str) -> Option<Vec<u8>> {
    let mut fonts = usvg::fontdb::Database::new();
    fonts.load_font_data(dejavu::sans::regular().to_vec());
    let resolvers = usvg::Resolvers {
        font: &usvg::FontdbResolver::new(move || fonts),
        ..Default::default()
    };
    let tree = usvg::Tree::from_str(svg, &usvg::Options::default(), &resolvers).ok()?;

    let size = tree.size().to_int_size().scale_by(SCALE)?;
    let mut pixmap = tiny_skia::Pixmap::new(size.width(), size.height())?;
    let scaling = tiny_skia::Transform::from_scale(SCALE, SCALE);
    resvg::render(&tree, scaling, &mut pixmap.as_mut());
    pixmap.encode_png().ok()
}

impl Drawing {
    pub fn is_wanted(&self) -> bool {
        self.svg.is_some() || self.png.is_some()
    }

    /// Writes the files that were asked for. With no `svg`, the time ran out before it was drawn.
    pub fn write(&self, svg: Option<String>, clock: &Clock, outputs: &mut Outputs) {
        let drawn = || svg.clone().ok_or_else(|| Failure::out_of_time(PICTURE));
        outputs.write(&self.svg, drawn);
        outputs.write(&self.png, || {
            let svg = drawn()?;
            let failed = || Failure::Other("the picture could not be rendered as PNG".to_owned());
            clock.run(PICTURE, move |_| render(&svg).ok_or_else(failed))
        });
    }
}
