//! `blowup landscape` and `blowup discriminants`.

use std::io::{IsTerminal, Write};

use blowup_landscape::{
    Boundary, FORMAT_VERSION, Landscape, Method, Overrides, Picture, Verdict, View, parse_rational,
};
use serde_json::json;

use crate::arguments::{self, Common};
use crate::points::Points;
use crate::{Failure, files, progress};

/// `landscape` shortens a polynomial that is longer than this, and lists at most so many regions of a verdict.
const LONG_POLYNOMIAL: usize = 400;
const LISTED_REGIONS: usize = 100;

fn kinds(boundary: &Boundary) -> String {
    boundary
        .kinds()
        .iter()
        .map(|kind| kind.as_str())
        .collect::<Vec<_>>()
        .join(", ")
}

pub fn discriminants(arguments: &Common) -> Result<(), Failure> {
    let (source, path) = (&arguments.source, &arguments.source.model);
    let prints = files::plan(&[Some(path)], &[&source.json], false)?;
    let model = files::model(path, &files::read(path)?, &source.overrides())?;
    let boundaries = progress::showing(arguments.options(), |options| {
        blowup_landscape::discriminants(&model, options)
    })
    .map_err(Failure::of(path))?;
    files::write(&source.json, || {
        let listed: Vec<_> = boundaries
            .iter()
            .map(|b| json!({ "kinds": b.kinds(), "polynomial": b.to_string() }))
            .collect();
        Ok(format!(
            "{:#}\n",
            json!({ "format_version": FORMAT_VERSION, "parameters": model.parameters().names(), "boundaries": listed })
        ))
    })?;
    let lines = boundaries
        .iter()
        .map(|b| format!("  {b} = 0   [{}]", kinds(b)));
    if prints {
        files::print(
            &[format!("Boundaries: {}", boundaries.len())]
                .into_iter()
                .chain(lines)
                .collect::<Vec<_>>(),
        )
    } else {
        Ok(())
    }
}

fn report(landscape: &Landscape) -> Vec<String> {
    let mut lines = Vec::from_iter(landscape.model().title().map(str::to_owned));
    let standing = match landscape.method() {
        Method::Exact => "regions and verdicts are proved",
        _ => "regions are numerical; verdicts are proved at the samples",
    };
    lines.push(format!("Method: {} ({standing})", landscape.method()));
    lines.extend(landscape.notes().iter().map(|note| format!("Note: {note}")));
    lines.push(format!(
        "\nBoundaries: {}",
        landscape.boundaries().len() + landscape.sampled_boundaries().len()
    ));
    for (boundary, separates) in landscape.boundaries().iter().zip(landscape.separating()) {
        let text = Some(format!("{boundary} = 0"))
            .filter(|text| text.len() <= LONG_POLYNOMIAL)
            .unwrap_or_else(|| {
                format!(
                    "degree {} with {} terms (in full with --json)",
                    boundary.polynomial().degree(),
                    boundary.polynomial().term_count()
                )
            });
        lines.push(format!(
            "  {text}   [{}]{}",
            kinds(boundary),
            if separates {
                "   separates verdicts"
            } else {
                ""
            }
        ));
    }
    lines.extend(
        landscape
            .sampled_boundaries()
            .iter()
            .map(|b| format!("  a sampled curve of degree {}   [{}]", b.degree, b.kind)),
    );
    let names = landscape.model().parameters().names().join(", ");
    lines.push(format!(
        "\nRegions: {}, each with a sample ({names}); merged by verdict: {}",
        landscape.regions().len(),
        landscape.zones().len()
    ));
    let verdicts: std::collections::BTreeSet<Verdict> = landscape
        .regions()
        .iter()
        .map(|region| region.verdict())
        .collect();
    for verdict in verdicts {
        let regions: Vec<_> = landscape
            .regions()
            .iter()
            .filter(|region| region.verdict() == verdict)
            .collect();
        for region in regions.iter().take(LISTED_REGIONS) {
            let euler = region
                .euler_characteristic()
                .map(|chi| format!(" Euler characteristic {chi}."))
                .unwrap_or_default();
            lines.push(format!(
                "  {verdict} at {}: {}{euler}",
                region.sample(),
                region.reason()
            ));
        }
        lines.extend((regions.len() > LISTED_REGIONS).then(|| {
            format!(
                "  {verdict} in {} more regions (all with --json)",
                regions.len() - LISTED_REGIONS
            )
        }));
    }
    let formulas: Vec<_> = landscape
        .formulas()
        .iter()
        .filter(|f| f.to_string().len() <= LONG_POLYNOMIAL)
        .collect();
    lines.extend((!formulas.is_empty()).then(|| "\nOff the boundaries:".to_owned()));
    lines.extend(
        formulas
            .iter()
            .map(|f| format!("  {}: {f}\n    LaTeX: {}", f.verdict(), f.latex())),
    );
    lines
}

fn outlines(picture: &Picture) -> String {
    let mut text = format!(
        "verdict,ring,{},{}\n",
        picture.axes()[0].name(),
        picture.axes().get(1).map_or("height", |axis| axis.name())
    );
    for outline in picture.outlines() {
        for (ring, points) in outline.rings.iter().enumerate() {
            points
                .iter()
                .chain(points.first())
                .for_each(|[x, y]| text += &format!("{},{ring},{x},{y}\n", outline.verdict));
        }
    }
    text
}

fn view(arguments: &arguments::Landscape) -> Result<View, Failure> {
    let titled = arguments
        .title
        .iter()
        .fold(View::default(), |view, title| view.with_title(title));
    arguments.slice.iter().try_fold(titled, |view, item| {
        let fixed = item
            .split_once('=')
            .and_then(|(name, value)| Some((name.trim(), parse_rational(value)?)));
        let (name, value) = fixed.ok_or_else(|| {
            Failure::Input(format!("--slice takes values such as c=1, not `{item}`"))
        })?;
        Ok(view.with_fixed(name, value))
    })
}

pub fn landscape(arguments: &arguments::Landscape) -> Result<(), Failure> {
    let (source, path, drawing) = (
        &arguments.common.source,
        &arguments.common.source.model,
        &arguments.drawing,
    );
    let outputs = [
        &source.json,
        &drawing.svg,
        &drawing.png,
        &arguments.outlines,
    ];
    let prints = files::plan(
        &[Some(path), arguments.points.as_ref()],
        &outputs,
        arguments.points.is_some(),
    )?;
    let (text, view) = (files::read(path)?, view(arguments)?);
    let saved = files::is_saved_landscape(&text)
        .then(|| Landscape::from_json(&text))
        .transpose()
        .map_err(Failure::of(path))?;
    if saved.is_some()
        && (source.overrides() != Overrides::default()
            || arguments.common.stability
            || arguments.method != Method::Auto)
    {
        return Err(Failure::input(
            path,
            "a saved landscape cannot be changed by --sweep, --set, --domain, --stability or --method",
        ));
    }
    let model = saved.as_ref().map_or_else(
        || files::model(path, &text, &source.overrides()),
        |saved| Ok(saved.model().clone()),
    )?;
    let is_swept = |name: &str| {
        model
            .axes()
            .iter()
            .any(|axis| axis.name().to_lowercase() == name.to_lowercase())
    };
    let points = arguments
        .points
        .as_ref()
        .filter(|_| !model.axes().is_empty())
        .map(|path| Points::open(path, is_swept))
        .transpose()?;
    let columns = points
        .iter()
        .flat_map(|points| model.axes().iter().map(|axis| points.column(axis.name())))
        .collect::<Result<Vec<_>, _>>()?;

    let options = arguments
        .common
        .options()
        .with_method(arguments.method)
        .with_seed(arguments.seed);
    let landscape = saved
        .map_or_else(
            || progress::showing(options, |options| Landscape::compute(&model, options)),
            Ok,
        )
        .map_err(Failure::of(path))?;
    files::write(&source.json, || Ok(landscape.to_json()))?;
    let on_terminal = prints && std::io::stdout().is_terminal();
    let drawn = drawing.is_wanted() || arguments.outlines.is_some() || on_terminal;
    let picture = drawn
        .then(|| landscape.picture(&view))
        .transpose()
        .map_err(Failure::of(path))?;
    if let Some(picture) = &picture {
        drawing.write(&picture.to_svg())?;
        files::write(&arguments.outlines, || Ok(outlines(picture)))?;
    }
    match prints {
        true => files::print(&report(&landscape))?,
        false => landscape
            .notes()
            .iter()
            .for_each(|note| eprintln!("note: {}", files::printable(note))),
    }
    if let Some(picture) = picture.filter(|_| on_terminal) {
        write!(
            std::io::stdout(),
            "\n{}",
            picture.to_terminal(std::env::var_os("NO_COLOR").is_none())
        )?;
    }
    points.map_or(Ok(()), |points| {
        points.answer(&columns, |point| {
            Ok(landscape
                .locate(point)
                .map_err(Failure::of(path))?
                .verdict())
        })
    })
}
