//! Draws all 26 panels of the paper and three more models, and writes the gallery page.

use std::fs;
use std::path::{Path, PathBuf};

use blowup_landscape::{Landscape, Options, Verdict, View};
use clap::Parser;

#[derive(Parser)]
struct Arguments {
    /// Gets `gallery.md` and the folder `gallery`
    #[arg(default_value = "docs")]
    folder: PathBuf,
}

const INTRODUCTION: &str = "# Gallery

All 26 panels of Graf, Kevrekidis and Townsend, by the exact method. Bold curves separate verdicts; faint ones do not.
`cargo run --release --example gallery` writes this page and its pictures.

*Grey* is `no-directional-blow-up`. Shares are of the window, counted on the picture's 280 × 280 grid.

| figure | model | boundaries | regions | grey | undetermined |
|---|---|--:|--:|--:|--:|
";

/// Models that the paper does not have.
const MORE: [&str; 3] = [
    "predator-prey",
    "generalist-predator",
    "species-3-parameters",
];

fn write(path: &Path, text: &str) -> std::io::Result<()> {
    let partial = path.with_extension("partial");
    fs::write(&partial, text).and_then(|()| fs::rename(partial, path))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = Arguments::parse().folder;
    fs::create_dir_all(folder.join("gallery"))?;
    let (mut table, mut pictures) = (INTRODUCTION.to_owned(), String::new());
    for panel in blowup_examples::panels() {
        let (figure, name) = (&panel.figure, &panel.name);
        let landscape = Landscape::compute(&blowup_examples::model(name), &panel.options())?;
        let picture = landscape.picture(&View::default())?;
        write(
            &folder.join(format!("gallery/{name}.svg")),
            &picture.to_svg(),
        )?;
        let [grey, open] = [Verdict::NoDirectionalBlowUp, Verdict::Undetermined]
            .map(|verdict| 100.0 * picture.share(verdict));
        let (boundaries, regions) = (landscape.boundaries().len(), landscape.regions().len());
        table += &format!(
            "| {figure} | [{name}](../examples/models/{name}.ode) | {boundaries} | {regions} | {grey:.1}% | {open:.1}% |\n"
        );
        if figure.ends_with('a') {
            pictures += &format!("\n## Figure {}\n\n", &figure[..1]);
        }
        pictures +=
            &format!("<img src=\"gallery/{name}.svg\" width=\"400\" alt=\"Figure {figure}\">\n");
        println!(
            "{figure} {name}: {regions} regions, by the {} method",
            landscape.method()
        );
    }

    pictures += "\n## Beyond the paper\n";
    for name in MORE {
        let landscape = Landscape::compute(&blowup_examples::model(name), &Options::default())?;
        let picture = landscape.picture(&View::default())?;
        write(
            &folder.join(format!("gallery/{name}.svg")),
            &picture.to_svg(),
        )?;

        pictures += &format!(
            "\n[{name}](../examples/models/{name}.ode): `{landscape}`\n\n\
             <img src=\"gallery/{name}.svg\" width=\"400\" alt=\"{name}\">\n"
        );
    }
    Ok(write(&folder.join("gallery.md"), &(table + &pictures))?)
}
