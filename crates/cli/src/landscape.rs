//! `blowup landscape`.

use std::io::IsTerminal;
use std::sync::Arc;

use blowup_landscape::compactify::Role;
use blowup_landscape::{
    Error, Interrupted, Landscape, Method, Model, Options, Overrides, Picture, View, parse_rational,
};

use crate::arguments::Landscape as Arguments;
use crate::clock::Clock;
use crate::drawing::PICTURE;
use crate::failure::{Failure, unless_out_of_time};
use crate::inputs::{self, READING};
use crate::outputs::{Outputs, Plan};
use crate::points::{Judge, Points};
use crate::summary;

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
    let mut outputs = Plan::default()
        .reads(&source.model)
        .answers(&arguments.points)
        .writes(&source.json)
        .writes(&arguments.drawing.svg)
        .writes(&arguments.drawing.png)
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
    let map = draw(arguments, &landscape, view, &clock, &mut outputs)?;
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
    clock: &Clock,
    outputs: &mut Outputs,
) -> Result<Option<String>, Failure> {
    let on_terminal = outputs.has_room_for_report() && std::io::stdout().is_terminal();
    if !(arguments.drawing.is_wanted() || arguments.outlines.is_some() || on_terminal) {
        return Ok(None);
    }

    let landscape = Arc::clone(landscape);
    let path = arguments.common.source.model.clone();
    let pictures = unless_out_of_time(clock.run_showing(PICTURE, move |options| {
        let picture = landscape.picture_within(&view, options);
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
    let svg = pictures.as_ref().map(|pictures| pictures.svg.clone());
    arguments.drawing.write(svg, clock, outputs);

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

/// A part of the report that takes work of its own.
#[derive(Clone, Copy)]
struct Section {
    name: &'static str,
    lines: fn(&Landscape, &Options) -> Result<Vec<String>, Error>,
}

const SECTIONS: [Section; 2] = [
    Section {
        name: "formulas",
        lines: summary::formulas,
    },
    Section {
        name: "verdicts on the boundaries",
        lines: summary::walls,
    },
];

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

    let mut lines = summary::findings(landscape);
    for section in SECTIONS {
        let landscape = Arc::clone(landscape);
        let path = arguments.common.source.model.clone();
        let found = clock.run_showing(section.name, move |options| {
            (section.lines)(&landscape, options).map_err(|error| Failure::of(&path, error))
        });

        match unless_out_of_time(found)? {
            Some(found) => lines.extend(found),
            None => lines.push(format!(
                "\nThe {} are missing: the time limit was reached.",
                section.name
            )),
        }
    }
    outputs.report(&lines);
    Ok(())
}
