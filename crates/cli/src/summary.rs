//! The report of a landscape, as lines of text.

use std::collections::{BTreeMap, BTreeSet};

use blowup_landscape::{Boundary, Error, Landscape, Method, Options, Region, Verdict, WallPiece};

/// A polynomial or a formula that is longer than this is not shown.
const LONG_POLYNOMIAL: usize = 400;
/// At most so many regions of a verdict are listed.
const LISTED_REGIONS: usize = 100;
/// The facts that start so say what a verdict does not rule out.
const LIMITS: [&str; 2] = ["a denominator may vanish", "the domain is not invariant"];

pub fn kinds(boundary: &Boundary) -> String {
    let words: Vec<&str> = boundary.kinds().iter().map(|kind| kind.as_str()).collect();
    words.join(", ")
}

/// Whether each region and each piece of a boundary is listed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    Brief,
    Full,
}

/// For each verdict, one reason of each theorem that proves it somewhere.
pub fn reasons(landscape: &Landscape) -> Vec<String> {
    let mut first = BTreeMap::new();
    for region in landscape.regions() {
        first
            .entry((region.verdict(), region.reason().theorem))
            .or_insert(region);
    }

    let names = landscape.model().parameters().names().join(", ");
    let mut lines = vec!["\nWhy:".to_owned()];
    for region in first.into_values() {
        let (verdict, reason) = (region.verdict(), region.reason());
        lines.push(format!(
            "  {verdict}, as where ({names}) = {}: {reason}",
            region.sample()
        ));

        let limits = reason
            .facts
            .iter()
            .filter(|fact| LIMITS.iter().any(|start| fact.starts_with(start)));
        lines.extend(limits.map(|fact| format!("    - {fact}")));
    }
    lines
}

/// The method, the boundaries and the regions.
pub fn findings(landscape: &Landscape, detail: Detail) -> Vec<String> {
    let mut lines = vec![String::new()];
    lines.extend(
        landscape
            .model()
            .title()
            .map(|title| format!("Model: {title}")),
    );

    let standing = match landscape.method() {
        Method::Exact => "regions and verdicts are proved",
        _ => "regions are numerical; verdicts are proved at the samples",
    };
    lines.push(format!("Method: {} ({standing})", landscape.method()));
    lines.extend(given_signs(landscape));
    lines.extend(landscape.notes().iter().map(|note| format!("Note: {note}")));

    lines.extend(boundaries(landscape));
    lines.extend(regions(landscape, detail));
    lines
}

fn given_signs(landscape: &Landscape) -> Option<String> {
    let mut conditions = Vec::new();
    for axis in landscape.model().axes() {
        conditions.extend(axis.sign().map(|sign| format!("{} {sign}", axis.name())));
    }
    if conditions.is_empty() {
        return None;
    }
    Some(format!("Given: {}", conditions.join(", ")))
}

fn boundaries(landscape: &Landscape) -> Vec<String> {
    let exact = landscape.boundaries();
    let sampled = landscape.sampled_boundaries();
    let mut lines = vec![format!("\nBoundaries: {}", exact.len() + sampled.len())];

    for (boundary, separates) in exact.iter().zip(landscape.separating()) {
        let mut line = format!("  {}   [{}]", equation(boundary), kinds(boundary));
        if separates {
            line += "   separates verdicts";
        }
        lines.push(line);
    }
    for curve in sampled {
        lines.push(format!(
            "  a sampled curve of degree {}   [{}]",
            curve.degree, curve.kind
        ));
    }
    lines
}

fn equation(boundary: &Boundary) -> String {
    let equation = format!("{boundary} = 0");
    if equation.len() <= LONG_POLYNOMIAL {
        return equation;
    }
    let degree = boundary.polynomial().degree();
    let terms = boundary.polynomial().term_count();
    format!("degree {degree} with {terms} terms (in full with --json)")
}

fn regions(landscape: &Landscape, detail: Detail) -> Vec<String> {
    let regions = landscape.regions();
    if detail == Detail::Brief {
        let (count, zones) = (regions.len(), landscape.zones().len());
        return vec![format!(
            "\nRegions: {count}; merged by verdict: {zones} (--verbose lists them)"
        )];
    }

    let mut lines = vec![format!(
        "\nRegions: {}, each with a sample ({}); merged by verdict: {}",
        regions.len(),
        landscape.model().parameters().names().join(", "),
        landscape.zones().len()
    )];

    let verdicts: BTreeSet<Verdict> = regions.iter().map(Region::verdict).collect();
    for verdict in verdicts {
        let mut of_verdict = regions.iter().filter(|region| region.verdict() == verdict);
        lines.extend(of_verdict.by_ref().take(LISTED_REGIONS).map(region));

        let more = of_verdict.count();
        if more > 0 {
            lines.push(format!(
                "  {verdict} in {more} more regions (all with --json)"
            ));
        }
    }
    lines
}

fn region(region: &Region) -> String {
    let mut line = format!("  {region}");
    if let Some(characteristic) = region.euler_characteristic() {
        line += &format!(" Euler characteristic {characteristic}.");
    }
    line
}

/// The conditions for each verdict.
pub fn formulas(landscape: &Landscape, options: &Options) -> Result<Vec<String>, Error> {
    let mut lines = Vec::new();
    for formula in landscape.formulas_within(options)? {
        if formula.to_string().len() <= LONG_POLYNOMIAL {
            lines.push(format!("  {}: {formula}", formula.verdict()));
            lines.push(format!("    LaTeX: {}", formula.latex()));
        }
    }
    if !lines.is_empty() {
        lines.insert(0, "\nOff the boundaries:".to_owned());
    }
    Ok(lines)
}

/// The verdicts on the boundaries, and the criterion for the whole space.
pub fn walls(
    landscape: &Landscape,
    options: &Options,
    detail: Detail,
) -> Result<Vec<String>, Error> {
    let Some(walls) = landscape.walls_within(options)? else {
        return Ok(Vec::new());
    };

    let mut lines = Vec::new();
    let pieces = walls.pieces();
    if detail == Detail::Full && !pieces.is_empty() {
        lines.push("\nOn the boundaries:".to_owned());
        lines.extend(pieces.iter().map(|piece| wall_piece(piece, landscape)));
    } else if !pieces.is_empty() {
        let decided = pieces
            .iter()
            .filter(|piece| piece.verdict().is_decided())
            .count();
        lines.push(format!(
            "\nOn the boundaries: {decided} of {} arcs and points are decided",
            pieces.len()
        ));
    }

    if let Some(criterion) = walls.criterion() {
        let statement = match criterion.alternatives() {
            [] => "no blow-up".to_owned(),
            [only] if only.is_empty() => "blow-up".to_owned(),
            _ => format!("blow-up if and only if {criterion}"),
        };
        lines.push(format!("\nEverywhere: {statement}"));
        lines.push(format!("    LaTeX: {}", criterion.latex()));
    }
    Ok(lines)
}

fn wall_piece(piece: &WallPiece, landscape: &Landscape) -> String {
    let boundaries = piece.boundaries().iter();
    let equations: Vec<String> = boundaries
        .map(|&i| equation(&landscape.boundaries()[i]))
        .collect();
    let walls = match &equations[..] {
        [] => "the edge of the domain".to_owned(),
        _ => equations.join(", "),
    };

    let place = match (piece.dimension(), piece.sample()) {
        (0, Some(point)) => format!("the point {point}"),
        (0, None) => "a point".to_owned(),
        (_, Some(point)) => format!("the arc through {point}"),
        (_, None) => "the whole curve".to_owned(),
    };
    match piece.verdict() {
        Verdict::Boundary => format!("  {walls}, {place}: {}", piece.reason()),
        Verdict::Undetermined => format!("  {walls}, {place}: undetermined. {}", piece.reason()),
        verdict => format!("  {walls}, {place}: {verdict}"),
    }
}
