//! From declarations and overrides to a [`Model`].

use blowup_poly::Polynomial;
use blowup_poly::expression::leading_name;

use super::evaluate::{Evaluator, Fraction};
use super::lines::{Piece, expand, logical_lines, title};
use super::statements::{Declarations, Formula, Meaning, assignments};
use crate::variety::{ConstraintFault, INVARIANCE_BYTES, check_constraints};
use crate::{Model, ModelError, ModelErrorKind, Overrides, System};

pub(crate) fn elaborate(source: &str, overrides: &Overrides) -> Result<Model, ModelError> {
    let lines = logical_lines(source)?;
    let mut declarations = Declarations::default();
    lines.iter().try_for_each(|line| declarations.read(line))?;
    if declarations.equations.is_empty() {
        return Err(ModelError::new(ModelErrorKind::NoEquations, None));
    }
    apply(overrides, &mut declarations, &lines)?;
    let mut evaluator = Evaluator::new(&declarations);
    let mut rates = declarations
        .equations
        .iter()
        .map(|(_, f)| evaluator.formula(f))
        .collect::<Result<Vec<_>, _>>()?;
    let mut constraints = Vec::new();
    for (piece, [left, right]) in &declarations.constraints {
        let (left, right) = (evaluator.formula(left)?, evaluator.formula(right)?);
        let difference = evaluator.sum(&[
            left,
            Fraction {
                numerator: -right.numerator,
                poles: right.poles,
            },
        ]);
        constraints.push(difference.map_err(|kind| piece.error(kind))?.numerator);
    }
    let time = evaluator.time();
    let mut states: Vec<String> = declarations
        .equations
        .iter()
        .map(|equation| equation.0.clone())
        .collect();
    let timed = rates
        .iter()
        .map(|rate| &rate.numerator)
        .chain(&constraints)
        .any(|p| p.degree_in(time) > 0);
    if timed {
        states.push("t".to_owned());
        rates.push(Polynomial::one().into());
    }
    let close_up = |p: &Polynomial| {
        if timed {
            p.clone()
        } else {
            p.rename(|v| v - usize::from(v > time))
        }
    };

    // Time is rescaled by an even power of each denominator, which keeps orbits and their direction.
    let even: Vec<u32> = evaluator
        .common_denominator(&rates)
        .iter()
        .map(|m| m.saturating_add(m % 2))
        .collect();
    let mut clear = |rate: &Fraction| {
        evaluator
            .over(rate, &even)
            .map(|p| close_up(&p))
            .map_err(|kind| ModelError::new(kind, None))
    };
    let field = rates
        .iter()
        .map(&mut clear)
        .collect::<Result<Vec<_>, _>>()?;
    let time_scale = clear(&Polynomial::one().into())?;

    let state = |piece: &Piece| match declarations
        .resolve(piece.text(), piece)?
        .map(|name| &declarations.meanings[&name])
    {
        Some(Meaning::State(index)) => Ok(*index),
        None if timed && piece.text().eq_ignore_ascii_case("t") => Ok(time),
        _ => Err(piece.error(ModelErrorKind::MissingEquation(piece.text().to_owned()))),
    };
    let unvalued = |piece: &&Piece| {
        evaluator
            .symbols
            .iter()
            .any(|s| s.place.marked().eq_ignore_ascii_case(piece.text()))
    };
    declarations
        .initialised
        .iter()
        .filter(unvalued)
        .try_for_each(|piece| state(piece).map(drop))?;
    let mut domain = vec![None; states.len()];
    for (piece, condition) in &declarations.domain {
        if domain[state(piece)?]
            .replace(*condition)
            .is_some_and(|earlier| earlier != *condition)
        {
            return Err(piece.expected("one sign condition for each state"));
        }
    }
    let mut weights = (!declarations.weights.is_empty()).then(|| vec![1; states.len()]);
    for (piece, weight) in &declarations.weights {
        weights.get_or_insert_default()[state(piece)?] = *weight;
    }
    let constraints = constraints
        .iter()
        .map(|h| close_up(h).squarefree_part())
        .collect();
    let (parameters, symbols) = (declarations.axes.len(), evaluator.symbols.len());
    let system = System {
        field,
        constraints,
        domain,
        weights,
        parameters,
        symbols,
        time_scale,
    };
    let system =
        check_constraints(system).map_err(|fault| constraint_error(fault, &declarations))?;
    Ok(Model {
        source: source.into(),
        overrides: overrides.clone(),
        title: title(source),
        poles: evaluator.poles.iter().map(close_up).collect(),
        symbols: evaluator.symbols,
        axes: declarations
            .axes
            .iter()
            .map(|axis| axis.1.clone())
            .collect(),
        states,
        system,
    })
}

/// Marks a fault of the constraints in the file.
fn constraint_error(fault: ConstraintFault, declarations: &Declarations) -> ModelError {
    let piece = |position: usize| &declarations.constraints[position].0;
    match fault {
        ConstraintFault::NoState(position) => piece(position).expected("an equation in the states"),
        ConstraintFault::NotInvariant(position) => {
            piece(position).error(ModelErrorKind::ConstraintNotInvariant)
        }
        ConstraintFault::TooLarge => piece(0).error(super::limit(
            "bytes for checking that the flow preserves a constraint",
            INVARIANCE_BYTES,
        )),
    }
}

/// The first name in the file that is `text`, or failing that differs from it only in letter case.
fn spelling_in(lines: &[Piece], text: &str) -> Option<String> {
    let words = || {
        lines.iter().flat_map(|line| {
            line.text()
                .split(|c: char| !c.is_alphanumeric() && c != '_')
        })
    };
    let names =
        || words().map(|word| leading_name(word.trim_start_matches(|c: char| c.is_ascii_digit())));
    names()
        .find(|&name| name == text)
        .or_else(|| names().find(|name| name.to_lowercase() == text.to_lowercase()))
        .map(str::to_owned)
}

fn apply(
    overrides: &Overrides,
    declarations: &mut Declarations,
    lines: &[Piece],
) -> Result<(), ModelError> {
    let pieces = |texts: &[String]| -> Result<Vec<Piece>, ModelError> {
        let items = texts
            .iter()
            .flat_map(|text| Piece::new(None, &text.replace('µ', "μ")).items());
        Ok(items
            .map(|item| expand(&item))
            .collect::<Result<Vec<_>, _>>()?
            .concat())
    };
    let parameter = |declarations: &Declarations, piece: &Piece| {
        let name = declarations
            .resolve(piece.text(), piece)?
            .or_else(|| spelling_in(lines, piece.text()));
        let fits = |name: &String| {
            !matches!(
                declarations.meanings.get(name),
                Some(Meaning::State(_) | Meaning::Function(..))
            )
        };
        name.filter(fits)
            .ok_or_else(|| piece.error(ModelErrorKind::NoSuchParameter(piece.text().to_owned())))
    };
    if !overrides.domain.is_empty() {
        declarations.domain.clear();
        pieces(&overrides.domain)?
            .iter()
            .try_for_each(|list| declarations.domain(list))?;
    }
    if !overrides.sweep.is_empty() {
        declarations.axes.clear();
        pieces(&overrides.sweep)?
            .iter()
            .try_for_each(|list| declarations.sweep(list))?;
    }
    let mut axes = std::mem::take(&mut declarations.axes);
    axes.iter_mut().try_for_each(|(piece, axis)| {
        parameter(declarations, piece).map(|name| axis.name = name)
    })?;
    for list in pieces(&overrides.set)? {
        for (target, value) in assignments(&list)? {
            let name = parameter(declarations, &target)?;
            let formula =
                Formula::parse(&value.ok_or_else(|| target.expected("a value, as in a=1"))?)?;
            declarations.redefine(&name, Meaning::Value(formula));
            axes.retain(|axis| axis.1.name != name);
        }
    }
    for (index, (piece, axis)) in axes.iter().enumerate() {
        if axes[..index]
            .iter()
            .any(|earlier| earlier.1.name == axis.name)
        {
            return Err(piece.error(ModelErrorKind::Duplicate(axis.name.clone())));
        }
        declarations.redefine(&axis.name, Meaning::Swept(index));
    }
    declarations.axes = axes;
    Ok(())
}
