//! A result as a page of Markdown or LaTeX: the model, the theorem, the proof and the figure.

mod latex;
mod markdown;
mod model;
mod prose;

use std::collections::BTreeMap;

use super::answer::{capitalised, in_words};
use crate::classification::Classification;
use crate::error::Error;
use crate::landscape::Landscape;
use crate::landscape::region::WallPiece;
use crate::options::{Method, Options};
use crate::verdict::{Reason, Theorem, Verdict};

/// So many boundaries are listed, and so many proofs of one verdict.
const LISTED_BOUNDARIES: usize = 24;
const LISTED_PROOFS: usize = 6;
/// A longer formula is left out.
const LONG_FORMULA: usize = 3000;

/// A report, ready to be written in either language. All that a user wrote stays text in both.
///
/// ```
/// use blowup_landscape::{Landscape, Model, Options};
///
/// let options = Options::default();
/// let model: Model = "x' = gamma*x^3 - x \n sweep gamma".parse()?;
/// let page = Landscape::compute(&model, &options)?.page(&options)?;
///
/// assert!(page.to_markdown().contains(r"if and only if ${\gamma} > 0$"));
/// assert!(page.with_figure("map.pdf").to_latex().contains(r"\includegraphics"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Page {
    title: String,
    blocks: Vec<Block>,
    figure: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Block {
    Heading(&'static str),
    Paragraph(Vec<Span>),
    List(Vec<Vec<Span>>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Span {
    Text(String),
    /// LaTeX for math mode, in which names are escaped already.
    Math(String),
}

/// The spans in a language that escapes its text in this way. Both put formulas between dollar signs.
fn line(spans: &[Span], escape: fn(&str) -> String) -> String {
    let written = |span: &Span| match span {
        Span::Text(words) => escape(words),
        Span::Math(formula) => format!("${formula}$"),
    };
    spans.iter().map(written).collect()
}

fn text(words: impl Into<String>) -> Span {
    Span::Text(words.into())
}

fn math(formula: impl Into<String>) -> Span {
    match formula.into() {
        long if long.len() > LONG_FORMULA => text("(a formula that is too long for this page)"),
        formula => Span::Math(formula),
    }
}

impl Page {
    /// Ends the page with the picture in this file: SVG or PNG for Markdown, PDF or PNG for LaTeX.
    /// The name may hold letters, digits and `-_./`. Any other character becomes `-`.
    #[must_use]
    pub fn with_figure(self, file: &str) -> Self {
        Self {
            figure: Some(Self::plain_file_name(file)),
            ..self
        }
    }

    /// The name under which [`with_figure`](Self::with_figure) refers to a file.
    pub fn plain_file_name(file: &str) -> String {
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_./".contains(c);
        file.chars()
            .map(|c| if is_plain(c) { c } else { '-' })
            .collect()
    }
}

impl Classification {
    /// The report of this point.
    pub fn page(&self) -> Page {
        let mut blocks = model::describe(&self.model, Some(&self.point));

        let verdict = self.verdict();
        if verdict.is_decided() || verdict == Verdict::NoDirectionalBlowUp {
            blocks.push(Block::Heading("Theorem"));
            blocks.push(Block::Paragraph(vec![text(format!(
                "{}.",
                capitalised(claim(verdict))
            ))]));
            blocks.push(Block::Heading("Proof"));
        } else {
            blocks.push(Block::Heading("What is open"));
        }
        let proof = proof(self.reason(), Vec::new());
        blocks.extend(prose::typeset(proof, &self.model.all_variables()));

        Page {
            title: self
                .model
                .title()
                .unwrap_or("Blow-up at one point")
                .to_owned(),
            blocks,
            figure: None,
        }
    }
}

impl Landscape {
    /// The report of the whole landscape.
    ///
    /// # Errors
    /// If a limit of `options` is passed while the boundaries are decided.
    pub fn page(&self, options: &Options) -> Result<Page, Error> {
        let mut blocks = model::describe(self.model(), None);
        blocks.extend(self.theorem(options)?);
        blocks.extend(
            self.notes()
                .iter()
                .map(|note| Block::Paragraph(vec![text(note)])),
        );

        let mut proof = vec![Block::Heading("Proof")];
        proof.extend(self.boundaries_as_blocks());
        proof.extend(self.proofs_as_blocks());
        if let Some(walls) = self
            .walls_within(options)?
            .filter(|walls| !walls.pieces().is_empty())
        {
            proof.push(Block::Paragraph(vec![text(
                "On the boundaries themselves:",
            )]));
            let pieces = walls.pieces().iter().take(2 * LISTED_BOUNDARIES);
            let item = |piece: &WallPiece| {
                vec![text(format!(
                    "{}. {}",
                    capitalised(&piece.to_string()),
                    piece.reason()
                ))]
            };
            let more = walls.pieces().len().saturating_sub(2 * LISTED_BOUNDARIES);
            proof.push(Block::List(
                pieces.map(item).chain(and_more(more)).collect(),
            ));
        }
        blocks.extend(prose::typeset(proof, &self.model().all_variables()));

        Ok(Page {
            title: self
                .model()
                .title()
                .unwrap_or("Blow-up landscape")
                .to_owned(),
            blocks,
            figure: None,
        })
    }

    fn theorem(&self, options: &Options) -> Result<Vec<Block>, Error> {
        let heading = Block::Heading(if self.method() == Method::Exact {
            "Theorem"
        } else {
            "Result"
        });

        if let Some(criterion) = self
            .walls_within(options)?
            .and_then(|walls| walls.criterion())
        {
            let statement = match criterion.alternatives() {
                [] => vec![text(
                    "For all values of the parameters, no solution that stays in the domain blows up.",
                )],
                [only] if only.is_empty() => {
                    vec![text(
                        "For all values of the parameters, some solution in the domain blows up in finite time.",
                    )]
                }
                _ => vec![
                    text("Some solution in the domain blows up in finite time if and only if "),
                    math(criterion.latex()),
                    text("."),
                ],
            };
            return Ok(vec![heading, Block::Paragraph(statement)]);
        }

        let mut cases = Vec::new();
        for formula in self.formulas_within(options)? {
            let claim = format!(", {}.", claim(formula.verdict()));
            cases.push(vec![text("Where "), math(formula.latex()), text(claim)]);
        }
        Ok(vec![
            heading,
            Block::Paragraph(vec![text(self.tally())]),
            Block::List(cases),
        ])
    }

    fn boundaries_as_blocks(&self) -> Vec<Block> {
        let count = self.regions().len();
        let opening = match (self.method(), self.boundaries().len()) {
            (Method::Exact, 0) => "One proof holds for all values of the parameters.".to_owned(),
            (Method::Exact, _) => format!(
                "These boundaries cut the parameter space into {count} regions. No sign that a proof \
                 uses changes inside a region, so the proof at one sample holds on all of it."
            ),
            (method, _) => format!(
                "The {method} method finds {count} regions numerically. Each verdict is proved at a sample."
            ),
        };

        let mut items = Vec::new();
        for (boundary, separates) in self
            .boundaries()
            .iter()
            .zip(self.separating())
            .take(LISTED_BOUNDARIES)
        {
            let kinds: Vec<&str> = boundary.kinds().iter().map(|kind| kind.as_str()).collect();
            let role = if separates {
                ", separates verdicts"
            } else {
                ""
            };
            let equation = format!("{} = 0", boundary.named().latex());
            items.push(vec![
                math(equation),
                text(format!(" ({}{role})", kinds.join(", "))),
            ]);
        }
        items.extend(and_more(
            self.boundaries().len().saturating_sub(LISTED_BOUNDARIES),
        ));
        vec![Block::Paragraph(vec![text(opening)]), Block::List(items)]
    }

    fn proofs_as_blocks(&self) -> Vec<Block> {
        let mut by_verdict: BTreeMap<Verdict, Vec<_>> = BTreeMap::new();
        for region in self.regions() {
            by_verdict.entry(region.verdict()).or_default().push(region);
        }

        let names = self.model().parameters();
        let parameters: Vec<String> = (0..names.names().len())
            .map(|v| model::name(&names, v))
            .collect();

        let mut blocks = Vec::new();
        for (verdict, regions) in by_verdict {
            for region in regions.iter().take(LISTED_PROOFS) {
                let opening = vec![
                    text(format!(
                        "{} in the region of ",
                        capitalised(&in_words(verdict))
                    )),
                    math(format!("({}) = {}", parameters.join(", "), region.sample())),
                    text(". "),
                ];
                blocks.extend(proof(region.reason(), opening));
            }
            if regions.len() > LISTED_PROOFS {
                let more = regions.len() - LISTED_PROOFS;
                let rest = format!(
                    "There is {} in {more} more regions. The JSON has the reason for each.",
                    in_words(verdict)
                );
                blocks.push(Block::Paragraph(vec![text(rest)]));
            }
        }
        blocks
    }
}

fn and_more(count: usize) -> Option<Vec<Span>> {
    (count > 0).then(|| vec![text(format!("… and {count} more."))])
}

/// What a verdict claims, as a clause.
fn claim(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::BlowUp => "some solution in the domain blows up in finite time",
        Verdict::SustainedBlowUp => {
            "an open set of solutions in the domain blows up in finite time"
        }
        Verdict::Bursting => {
            "some solutions blow up along directions, and each such direction is unstable"
        }
        Verdict::SpiralBlowUp => {
            "some solution in the domain blows up in finite time, along a cycle at infinity"
        }
        Verdict::NoBlowUp => "no solution that stays in the domain blows up",
        Verdict::NoDirectionalBlowUp => "no solution blows up along a direction",
        _ => "nothing is proved",
    }
}

/// A reason after these opening words, with its facts and its functions.
fn proof(reason: &Reason, mut opening: Vec<Span>) -> Vec<Block> {
    opening.push(text(&reason.summary));
    if reason.theorem != Theorem::None {
        opening.push(text(format!(
            " (Theorem {} of the blowup manual.)",
            reason.theorem
        )));
    }

    let mut items: Vec<Vec<Span>> = Vec::new();
    for step in &reason.certificate {
        let states = format!(" bounds {}.", step.states.join(", "));
        items.push(vec![math(format!("V = {}", step.latex)), text(states)]);
    }
    for fact in reason
        .facts
        .iter()
        .filter(|fact| fact.len() <= LONG_FORMULA)
    {
        items.push(vec![text(format!("{}.", fact.trim_end_matches('.')))]);
    }
    vec![Block::Paragraph(opening), Block::List(items)]
}
