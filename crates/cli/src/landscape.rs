//! `blowup landscape`.

use std::io::IsTerminal;
use std::sync::Arc;

use blowup_landscape::compactify::Role;
use blowup_landscape::{
    Axis, Error, Interrupted, Landscape, Method, Model, Options, Overrides, Picture, View,
    parse_rational,
};

use crate::arguments::Landscape as Arguments;
use crate::clock::Clock;
use crate::drawing::PICTURE;
use crate::failure::{Failure, unless_out_of_time};
use crate::inputs::{self, READING};
use crate::outputs::{Outputs, Plan};
use crate::points::{Judge, Points};
use crate::report::Report;
use crate::summary::{self, Detail};

/// What the command was given to work on.
enum Input {
    Model(Box<Model>),
    Saved(Box<Landscape>),
}

impl Input {
    fn model(&self) -> &Model {
        match self {
            Self::Model(model) => model,
            Self::Saved(landscape) => landscape.model(),
        }
    }
}

pub fn landscape(arguments: &Arguments) -> Result<(), Failure> {
    let source = &arguments.common.source;
    let page = Report::plan(&arguments.drawing.report)?;
    let mut outputs = Plan::default()
        .reads(&source.model)
        .answers(&arguments.points)
        .writes(&source.json)
        .writes(&arguments.drawing.svg)
        .writes(&arguments.drawing.png)
        .writes(&arguments.drawing.pdf)
        .writes(&page.page)
        .writes(&page.figure)
        .writes(&arguments.outlines)
        .check()?;
    let options = arguments.common.options();
    let strip_width = arguments.strip_width.unwrap_or(options.strip_width);
    let options = options
        .with_method(arguments.method)
        .with_strip_width(strip_width)
        .with_seed(arguments.seed);
    let time_limit = options.time_limit;
    let clock = Clock::start(options);

    let input = read(arguments, &clock)?;
    let view = view(arguments, input.model())?;
    let points = open_points(arguments, input.model())?;
    let landscape = Arc::new(compute(arguments, input, &clock)?);

    outputs.write(&source.json, || document(&landscape, &clock));
    let map = draw(arguments, &landscape, view, &page, &clock, &mut outputs)?;
    report(arguments, &landscape, &clock, &mut outputs)?;
    if let Some(map) = map {
        outputs.print(format!("\n{map}").as_bytes());
    }

    if let Some(points) = points.filter(|_| !outputs.is_out_of_time()) {
        let judge = Judge {
            decide: Arc::new(move |point| landscape.verdict_at(point)),
            model_path: source.model.clone(),
            time_limit,
        };
        points.answer(&judge, &mut outputs, None)?;
    }
    outputs.finish()
}

fn read(arguments: &Arguments, clock: &Clock) -> Result<Input, Failure> {
    let path = arguments.common.source.model.clone();
    let overrides = arguments.common.source.overrides();
    let asks_for_changes = overrides != Overrides::default()
        || arguments.common.stability
        || arguments.method != Method::Auto;

    clock.run(READING, move |_| {
        let text = inputs::text(&path)?;
        if !inputs::is_saved_landscape(&text) {
            return Ok(Input::Model(Box::new(inputs::parse(
                &path, &text, &overrides,
            )?)));
        }

        let saved = Landscape::from_json(&text).map_err(|error| Failure::of(&path, error))?;
        if asks_for_changes {
            let cause = "a saved landscape cannot be changed by \
                         --sweep, --set, --domain, --stability or --method";
            return Err(Failure::input(&path, cause));
        }
        inputs::warn(&path, saved.model());
        Ok(Input::Saved(Box::new(saved)))
    })
}

fn view(arguments: &Arguments, model: &Model) -> Result<View, Failure> {
    let mut view = View::default();
    if let Some(title) = &arguments.title {
        view = view.with_title(title);
    }

    for item in &arguments.slice {
        let malformed =
            || Failure::Input(format!("--slice takes values such as c=1, not `{item}`"));
        let (name, value) = item.split_once('=').ok_or_else(malformed)?;
        let value = parse_rational(value).ok_or_else(malformed)?;

        let parameter = model.names().swept(name.trim());
        let parameter = parameter.map_err(|error| Failure::Input(format!("--slice: {error}")))?;
        view = view.with_fixed(model.axes()[parameter.position()].name(), value);
    }

    for item in &arguments.window {
        let malformed = || {
            Failure::Input(format!(
                "--window takes ranges such as a=-1..1, not `{item}`"
            ))
        };
        let (name, range) = item.split_once('=').ok_or_else(malformed)?;
        let (low, high) = range.split_once("..").ok_or_else(malformed)?;
        let window = parse_rational(low).ok_or_else(malformed)?
            ..parse_rational(high).ok_or_else(malformed)?;

        let parameter = model.names().swept(name.trim());
        let parameter = parameter.map_err(|error| Failure::Input(format!("--window: {error}")))?;
        let name = model.axes()[parameter.position()].name();
        if Axis::new(name, window.clone()).is_none() {
            let cause = "must be increasing, and within what doubles can resolve";
            return Err(Failure::Input(format!("--window: `{item}` {cause}")));
        }
        view = view.with_window(name, window);
    }
    Ok(view)
}

fn open_points(arguments: &Arguments, model: &Model) -> Result<Option<Points>, Failure> {
    // A model that sweeps nothing is refused for that, and not for its header.
    let Some(path) = arguments
        .points
        .as_ref()
        .filter(|_| !model.axes().is_empty())
    else {
        return Ok(None);
    };
    let points = Points::open(path, model.names(), |role| matches!(role, Role::Swept(_)))?;
    points.for_axes_of(model).map(Some)
}

fn compute(arguments: &Arguments, input: Input, clock: &Clock) -> Result<Landscape, Failure> {
    let model = match input {
        Input::Saved(landscape) => return Ok(*landscape),
        Input::Model(model) => model,
    };
    let path = arguments.common.source.model.clone();
    clock.run_showing("discriminants", move |options| {
        Landscape::compute(&model, options).map_err(|error| Failure::of(&path, error))
    })
}

fn document(landscape: &Arc<Landscape>, clock: &Clock) -> Result<String, Failure> {
    const STAGE: &str = "JSON";

    let landscape = Arc::clone(landscape);
    clock.run_showing(STAGE, move |options| {
        landscape
            .to_json_within(options)
            .map_err(|error| match error {
                Error::Interrupted {
                    cause: Interrupted::Time,
                    ..
                } => Failure::out_of_time(STAGE),
                _ => Failure::Other(error.to_string()),
            })
    })
}

/// The picture in each form.
struct Pictures {
    svg: String,
    outlines: String,
    terminal: String,
}

/// Writes the pictures that were asked for. Returns the small map, if a terminal will show it.
fn draw(
    arguments: &Arguments,
    landscape: &Arc<Landscape>,
    view: View,
    page: &Report,
    clock: &Clock,
    outputs: &mut Outputs,
) -> Result<Option<String>, Failure> {
    let on_terminal = outputs.has_room_for_report() && std::io::stdout().is_terminal();
    let has_a_file =
        arguments.drawing.is_wanted() || arguments.outlines.is_some() || page.is_wanted();
    if !has_a_file && !on_terminal {
        return Ok(None);
    }

    let drawn = Arc::clone(landscape);
    let path = arguments.common.source.model.clone();
    let pictures = unless_out_of_time(clock.run_showing(PICTURE, move |options| {
        let picture = drawn.picture_within(&view, options);
        let picture = picture.map_err(|error| Failure::of(&path, error))?;
        Ok(Pictures {
            svg: picture.to_svg(),
            outlines: outlines(&picture),
            terminal: picture.to_terminal(std::env::var_os("NO_COLOR").is_none()),
        })
    }))?;

    outputs.write(&arguments.outlines, || match &pictures {
        Some(pictures) => Ok(&pictures.outlines),
        None => Err(Failure::out_of_time(PICTURE)),
    });
    let svg = pictures.as_ref().map(|pictures| pictures.svg.as_str());
    arguments.drawing.write(svg, clock, outputs);
    let written = || in_stage("report", arguments, landscape, clock, Landscape::page);
    page.write(written, svg, clock, outputs);

    let map = match pictures {
        Some(pictures) => pictures.terminal,
        None => "The map is missing: the time limit was reached.\n".to_owned(),
    };
    Ok(on_terminal.then_some(map))
}

fn outlines(picture: &Picture) -> String {
    let across = picture.axes()[0].name();
    let up = picture.axes().get(1).map_or("height", |axis| axis.name());
    let mut text = format!("verdict,ring,{across},{up}\n");

    for outline in picture.outlines() {
        for (ring, points) in outline.rings.iter().enumerate() {
            for [x, y] in points.iter().chain(points.first()) {
                text += &format!("{},{ring},{x},{y}\n", outline.verdict);
            }
        }
    }
    text
}

/// Does some work on the landscape, on the clock.
fn in_stage<T: Send + 'static>(
    stage: &str,
    arguments: &Arguments,
    landscape: &Arc<Landscape>,
    clock: &Clock,
    work: impl FnOnce(&Landscape, &Options) -> Result<T, Error> + Send + 'static,
) -> Result<T, Failure> {
    let landscape = Arc::clone(landscape);
    let path = arguments.common.source.model.clone();
    clock.run_showing(stage, move |options| {
        work(&landscape, options).map_err(|error| Failure::of(&path, error))
    })
}

/// The answer comes first, then its reasons, then the details.
fn report(
    arguments: &Arguments,
    landscape: &Arc<Landscape>,
    clock: &Clock,
    outputs: &mut Outputs,
) -> Result<(), Failure> {
    if !outputs.has_room_for_report() {
        for note in landscape.notes() {
            outputs.remark(note);
        }
        return Ok(());
    }

    const FORMULAS: &str = "formulas";
    const WALLS: &str = "verdicts on the boundaries";
    let detail = if arguments.verbose {
        Detail::Full
    } else {
        Detail::Brief
    };
    let or_missing = |name: &str, found: Result<Vec<String>, Failure>| {
        let missing = || {
            vec![format!(
                "\nThe {name} are missing: the time limit was reached."
            )]
        };
        Ok::<_, Failure>(unless_out_of_time(found)?.unwrap_or_else(missing))
    };

    let formulas = in_stage(FORMULAS, arguments, landscape, clock, summary::formulas);
    let walls =
        move |landscape: &Landscape, options: &Options| summary::walls(landscape, options, detail);
    let walls = in_stage(WALLS, arguments, landscape, clock, walls);
    let answer = in_stage(WALLS, arguments, landscape, clock, Landscape::answer_within);

    let mut lines = vec![unless_out_of_time(answer)?.unwrap_or_else(|| landscape.tally())];
    lines.extend(summary::reasons(landscape));
    lines.extend(summary::findings(landscape, detail));
    lines.extend(or_missing(FORMULAS, formulas)?);
    lines.extend(or_missing(WALLS, walls)?);
    outputs.report(&lines);
    Ok(())
}
