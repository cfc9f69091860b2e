//! `--report`: a page of Markdown or LaTeX, with its figure in a file beside it.

use std::path::{Path, PathBuf};

use blowup_landscape::Page;

use crate::clock::Clock;
use crate::drawing::Format;
use crate::failure::Failure;
use crate::outputs::Outputs;

#[derive(Clone, Copy)]
enum Language {
    Markdown,
    Latex,
}

/// The files of a report, if one was asked for.
pub struct Report {
    language: Language,
    pub page: Option<PathBuf>,
    pub figure: Option<PathBuf>,
}

impl Report {
    /// The extension of the file chooses the language.
    pub fn plan(file: &Option<PathBuf>) -> Result<Self, Failure> {
        let Some(file) = file else {
            return Ok(Self {
                language: Language::Markdown,
                page: None,
                figure: None,
            });
        };

        let extension = file.extension().map(|e| e.to_string_lossy().to_lowercase());
        let (language, of_figure) = match extension.as_deref() {
            Some("md" | "markdown") => (Language::Markdown, "svg"),
            Some("tex") => (Language::Latex, "pdf"),
            _ => {
                let cause = format!(
                    "--report takes a file that ends in .md or .tex, not `{}`",
                    file.display()
                );
                return Err(Failure::Input(cause));
            }
        };

        let stem = file
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .replace('.', "-");
        let figure = Page::plain_file_name(&format!("{stem}-figure.{of_figure}"));
        Ok(Self {
            language,
            page: Some(file.clone()),
            figure: Some(file.with_file_name(figure)),
        })
    }

    pub fn is_wanted(&self) -> bool {
        self.page.is_some()
    }

    /// Writes the page, and its figure if it has one.
    pub fn write(
        &self,
        page: impl FnOnce() -> Result<Page, Failure>,
        svg: Option<&str>,
        clock: &Clock,
        outputs: &mut Outputs,
    ) {
        let format = match self.language {
            Language::Markdown => Format::Svg,
            Language::Latex => Format::Pdf,
        };
        if let Some(svg) = svg {
            outputs.write(&self.figure, || format.of(svg, clock));
        }

        let figure = svg.and(self.figure.as_deref()).and_then(Path::file_name);
        outputs.write(&self.page, || {
            let page = match figure {
                Some(figure) => page()?.with_figure(&figure.to_string_lossy()),
                None => page()?,
            };
            Ok(match self.language {
                Language::Markdown => page.to_markdown(),
                Language::Latex => page.to_latex(),
            })
        });
    }
}
