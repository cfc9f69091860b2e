//! The model, to and from its saved forms: as text for people, and as data for loading.

pub(super) mod rates;

use std::collections::HashMap;
use std::sync::Arc;

use blowup_compactify::parts::{
    Assumed, ModelParts, NameParts, PlaceParts, RateParts, SymbolParts, WarningParts,
};
use blowup_compactify::{
    Axis, Model, Overrides, ParameterIndex, Role, SignCondition, StateIndex, WarningKind,
};
use blowup_poly::{Interval, Monomial, Polynomial, Term};

use super::damage::{damaged, rational, require};
use super::reasons::same_variants;
use super::v1;
use crate::error::Error;

/// No model has more variables than its text has bytes.
const MAX_VARIABLES: usize = blowup_compactify::MAX_FILE_BYTES;

same_variants! { SignCondition: Positive, NonNegative, Negative, NonPositive }

pub(super) fn save_text(model: &Model) -> v1::ModelText {
    let overrides = model.overrides();
    v1::ModelText {
        source: model.source().to_owned(),
        sweep: overrides.sweep.clone(),
        set: overrides.set.clone(),
        domain: overrides.domain.clone(),
    }
}

pub(super) fn overrides(text: &v1::ModelText) -> Overrides {
    let mut overrides = Overrides::default();
    overrides.sweep.clone_from(&text.sweep);
    overrides.set.clone_from(&text.set);
    overrides.domain.clone_from(&text.domain);
    overrides
}

pub(super) fn save(model: &Model) -> v1::ModelData {
    let parts = ModelParts::of(model);
    let mut lines = Lines::default();

    let mut symbols = Vec::new();
    for symbol in parts.symbols {
        symbols.push(v1::Symbol {
            name: symbol.name,
            enclosure: symbol.enclosure.map(save_enclosure),
            assumed: symbol.assumed.map(save_assumed),
            place: lines.save(symbol.place),
        });
    }
    let mut warnings = Vec::new();
    for warning in parts.warnings {
        warnings.push(v1::Warning {
            kind: save_warning_kind(warning.kind),
            message: warning.message,
            place: lines.save(warning.place),
        });
    }

    v1::ModelData {
        title: parts.title,
        states: parts.states,
        parameters: parts.axes.iter().map(save_axis).collect(),
        symbols,
        field: parts.field.iter().map(save_polynomial).collect(),
        time_scale: save_polynomial(&parts.time_scale),
        poles: parts.poles.iter().map(save_polynomial).collect(),
        constraints: parts.constraints.iter().map(save_polynomial).collect(),
        domain: parts
            .domain
            .iter()
            .map(|sign| sign.map(Into::into))
            .collect(),
        weights: parts.weights,
        names: parts.names.into_iter().map(save_name).collect(),
        warnings,
        lines: lines.texts,
    }
}

/// The model, with a text that is kept and not read.
pub(super) fn restore(
    data: v1::ModelData,
    rates: RateParts,
    signs: &[Option<v1::SignCondition>],
    text: &v1::ModelText,
) -> Result<Model, Error> {
    let lines: Vec<Arc<str>> = data.lines.into_iter().map(Into::into).collect();

    let mut symbols = Vec::new();
    for symbol in data.symbols {
        symbols.push(SymbolParts {
            name: symbol.name,
            enclosure: symbol.enclosure.map(restore_enclosure),
            assumed: symbol.assumed.map(restore_assumed).transpose()?,
            place: restore_place(&symbol.place, &lines)?,
        });
    }
    let mut warnings = Vec::new();
    for warning in data.warnings {
        warnings.push(WarningParts {
            kind: restore_warning_kind(warning.kind),
            message: warning.message,
            place: restore_place(&warning.place, &lines)?,
        });
    }

    let parts = ModelParts {
        source: text.source.clone(),
        overrides: overrides(text),
        title: data.title,
        states: data.states,
        axes: data
            .parameters
            .iter()
            .map(restore_axis)
            .collect::<Result<_, _>>()?,
        signs: signs.iter().map(|sign| sign.map(Into::into)).collect(),
        symbols,
        field: restore_polynomials(&data.field)?,
        time_scale: restore_polynomial(&data.time_scale)?,
        poles: restore_polynomials(&data.poles)?,
        constraints: restore_polynomials(&data.constraints)?,
        domain: data
            .domain
            .iter()
            .map(|sign| sign.map(Into::into))
            .collect(),
        weights: data.weights,
        rates,
        names: data.names.into_iter().map(restore_name).collect(),
        warnings,
    };
    parts.assemble().map_err(damaged)
}

fn save_polynomial(polynomial: &Polynomial) -> v1::Polynomial {
    let mut terms = Vec::new();
    for term in polynomial.terms() {
        let powers = term.monomial.powers().iter();
        terms.push(v1::Term {
            coefficient: term.coefficient.to_string(),
            powers: powers
                .map(|p| (p.variable() as u32, p.exponent() as u16))
                .collect(),
        });
    }
    terms
}

fn restore_polynomial(saved: &[v1::Term]) -> Result<Polynomial, Error> {
    let mut terms = Vec::new();
    for term in saved {
        let mut monomial = Monomial::one();
        for (&variable, &exponent) in &term.powers {
            let is_small =
                (variable as usize) < MAX_VARIABLES && monomial.degree() < u16::MAX.into();
            require(is_small, "a term of the model is too large")?;
            monomial = monomial.times(&Monomial::power(variable as usize, exponent.into()));
        }

        terms.push(Term {
            coefficient: rational(&term.coefficient)?,
            monomial,
        });
    }
    Ok(terms.into_iter().collect())
}

fn restore_polynomials(saved: &[v1::Polynomial]) -> Result<Vec<Polynomial>, Error> {
    saved
        .iter()
        .map(|terms| restore_polynomial(terms))
        .collect()
}

fn save_axis(axis: &Axis) -> v1::Axis {
    v1::Axis {
        name: axis.name().to_owned(),
        low: axis.window().start.to_string(),
        high: axis.window().end.to_string(),
    }
}

fn restore_axis(saved: &v1::Axis) -> Result<Axis, Error> {
    let window = rational(&saved.low)?..rational(&saved.high)?;
    Axis::new(&saved.name, window).ok_or_else(|| damaged("a window cannot be drawn"))
}

fn save_enclosure(enclosure: Interval) -> v1::Enclosure {
    v1::Enclosure {
        midpoint: enclosure.midpoint(),
        radius: enclosure.radius(),
    }
}

fn restore_enclosure(saved: v1::Enclosure) -> Interval {
    Interval::around(saved.midpoint, saved.radius)
}

fn save_assumed(value: Assumed) -> v1::Assumed {
    match value {
        Assumed::Exact(number) => v1::Assumed::Exact(number.to_string()),
        Assumed::Enclosed(enclosure) => v1::Assumed::Enclosed(save_enclosure(enclosure)),
    }
}

fn restore_assumed(saved: v1::Assumed) -> Result<Assumed, Error> {
    Ok(match saved {
        v1::Assumed::Exact(number) => Assumed::Exact(rational(&number)?),
        v1::Assumed::Enclosed(enclosure) => Assumed::Enclosed(restore_enclosure(enclosure)),
    })
}

fn save_name(name: NameParts) -> v1::Name {
    let role = match name.role {
        Role::State(state) => v1::Role::State(state.position()),
        Role::Time => v1::Role::Time,
        Role::Fixed => v1::Role::Fixed,
        Role::Swept(parameter) => v1::Role::Swept(parameter.position()),
        Role::Unvalued => v1::Role::Unvalued,
        Role::Derived => v1::Role::Derived,
        Role::Expression => v1::Role::Expression,
        Role::Function => v1::Role::Function,
        Role::Constant => v1::Role::Constant,
        _ => v1::Role::Unsupported,
    };
    v1::Name {
        spelling: name.spelling,
        role,
    }
}

fn restore_name(saved: v1::Name) -> NameParts {
    let role = match saved.role {
        v1::Role::State(position) => Role::State(StateIndex::new(position)),
        v1::Role::Time => Role::Time,
        v1::Role::Fixed => Role::Fixed,
        v1::Role::Swept(position) => Role::Swept(ParameterIndex::new(position)),
        v1::Role::Unvalued => Role::Unvalued,
        v1::Role::Derived => Role::Derived,
        v1::Role::Expression => Role::Expression,
        v1::Role::Function => Role::Function,
        v1::Role::Constant => Role::Constant,
        v1::Role::Unsupported => Role::Unsupported,
    };
    NameParts {
        spelling: saved.spelling,
        role,
    }
}

fn save_warning_kind(kind: WarningKind) -> v1::WarningKind {
    match kind {
        WarningKind::LetterCase => v1::WarningKind::LetterCase,
        WarningKind::Xppaut => v1::WarningKind::Xppaut,
        WarningKind::Precedence => v1::WarningKind::Precedence,
        WarningKind::Role => v1::WarningKind::Role,
        _ => v1::WarningKind::Ignored,
    }
}

fn restore_warning_kind(saved: v1::WarningKind) -> WarningKind {
    match saved {
        v1::WarningKind::LetterCase => WarningKind::LetterCase,
        v1::WarningKind::Xppaut => WarningKind::Xppaut,
        v1::WarningKind::Precedence => WarningKind::Precedence,
        v1::WarningKind::Role => WarningKind::Role,
        v1::WarningKind::Ignored => WarningKind::Ignored,
    }
}

/// The lines that places lie in. One may hold thousands of places, so each is saved once.
#[derive(Default)]
struct Lines {
    texts: Vec<String>,
    positions: HashMap<Arc<str>, usize>,
}

impl Lines {
    fn save(&mut self, place: PlaceParts) -> v1::Place {
        let position = self.positions.entry(place.text).or_insert_with_key(|text| {
            self.texts.push(text.to_string());
            self.texts.len() - 1
        });

        v1::Place {
            line: place.line,
            text: *position,
            bytes: [place.span.start, place.span.end],
        }
    }
}

fn restore_place(saved: &v1::Place, lines: &[Arc<str>]) -> Result<PlaceParts, Error> {
    let text = lines
        .get(saved.text)
        .ok_or_else(|| damaged("a place names an unknown line"))?;
    let [start, end] = saved.bytes;

    Ok(PlaceParts {
        line: saved.line,
        text: text.clone(),
        span: start..end,
    })
}
