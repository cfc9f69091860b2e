//! What the examples share: the list of the paper's panels, and a reader for files of polynomials.

use std::path::{Path, PathBuf};

use blowup_landscape::{Arrangement, Model, Options, decode};
use blowup_poly::{Polynomial, Variables};

/// The README's code is compiled and run as a test.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

/// A panel of the paper.
pub struct Panel {
    /// Its number, such as `2b`.
    pub figure: String,
    /// The name of its file in `models`, without the ending.
    pub name: String,
}

impl Panel {
    /// The options that the paper's figure needs.
    pub fn options(&self) -> Options {
        Options::default().with_stability(self.figure.starts_with('6'))
    }
}

/// All 26 panels, in the paper's order.
pub fn panels() -> Vec<Panel> {
    let series = |figure: u32, family: &str| {
        ('a'..='d')
            .map(|p| Panel {
                figure: format!("{figure}{p}"),
                name: format!("{family}-{p}"),
            })
            .collect()
    };
    let species = [
        "may-leonard",
        "tumour-host",
        "gut-microbe-pair",
        "food-chain",
        "gut-microbiota",
        "four-competitors",
    ];
    let second = species
        .into_iter()
        .zip('a'..)
        .map(|(name, p)| Panel {
            figure: format!("2{p}"),
            name: name.to_owned(),
        })
        .collect();
    let figures: [Vec<Panel>; 6] = [
        series(1, "planar-quadratic"),
        second,
        series(3, "spatial-quadratic"),
        series(4, "keyfitz-kranzer"),
        series(5, "planar-cubic"),
        series(6, "moehlis-knobloch"),
    ];
    figures.into_iter().flatten().collect()
}

/// A file of this folder.
pub fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

/// Ends the program on bad input.
pub fn fail(file: &Path, cause: impl std::fmt::Display) -> ! {
    eprintln!("error: {}: {cause}", file.display());
    std::process::exit(2)
}

fn read(file: &Path) -> String {
    decode(&std::fs::read(file).unwrap_or_else(|error| fail(file, error)))
        .unwrap_or_else(|error| fail(file, error))
}

/// The model with this name in `models`.
pub fn model(name: &str) -> Model {
    let file = path(&format!("models/{name}.ode"));
    read(&file)
        .parse()
        .unwrap_or_else(|error| fail(&file, error))
}

/// Whether two lists of boundaries in a model's two parameters differ only by polynomials that separate nothing.
///
/// Elimination on the unit sphere loses the complex equilibria that lie off it, and gains points where it is singular.
/// Neither has a real curve.
pub fn have_the_same_curves(model: &Model, ours: &[String], theirs: &[String]) -> bool {
    let separates_nothing = |text: &String| {
        let arrangement = model
            .parameters()
            .parse(text)
            .map(|p| Arrangement::compute(&[p], 2, &Options::default()));
        matches!(arrangement, Ok(Ok(arrangement)) if arrangement.samples().len() == 1)
    };
    ours.iter()
        .chain(theirs)
        .filter(|text| ours.contains(text) != theirs.contains(text))
        .all(separates_nothing)
}

/// The polynomials of a file, one on each line.
pub struct System {
    /// The variables, in order of first appearance.
    pub variables: Variables,
    /// The polynomials.
    pub polynomials: Vec<Polynomial>,
}

/// Reads a file of polynomials, or ends the program.
pub fn system(file: &Path) -> System {
    let (text, mut variables) = (read(file), Variables::new());
    let polynomials = variables.parse_lines(&text).unwrap_or_else(|error| {
        let before = &text[..error.span.start];
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        fail(
            file,
            format!(
                "{}, at line {}, column {column}",
                error.kind,
                before.matches('\n').count() + 1
            ),
        )
    });
    System {
        variables,
        polynomials,
    }
}
