//! Writes a drawing as SVG and as PNG. The font is built in, so the PNG is the same on every machine.

use resvg::{tiny_skia, usvg};

use crate::arguments::Drawing;
use crate::{Failure, files};

/// Pixels for each unit of the SVG: 300 dots per inch at the width of a journal's page.
const SCALE: f32 = 3.0;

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
    resvg::render(
        &tree,
        tiny_skia::Transform::from_scale(SCALE, SCALE),
        &mut pixmap.as_mut(),
    );
    pixmap.encode_png().ok()
}

impl Drawing {
    pub fn is_wanted(&self) -> bool {
        self.svg.is_some() || self.png.is_some()
    }

    pub fn write(&self, svg: &str) -> Result<(), Failure> {
        files::write(&self.svg, || Ok(svg))?;
        files::write(&self.png, || {
            render(svg).ok_or_else(|| {
                Failure::Other("the picture could not be rendered as PNG".to_owned())
            })
        })
    }
}
