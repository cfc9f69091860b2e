//! What each sign condition restricts: a state, a swept parameter, a fixed one or an expression.

use blowup_poly::{Rational, Sign};

use super::bind::bind;
use super::table::Table;
use super::term::{BoundFormula, Operation, Term};
use super::{BoundInequality, Said};
use crate::declarations::{Inequality, Restriction, Sweep};
use crate::error::{ModelError, ModelErrorKind};
use crate::model::Axis;
use crate::names::{NameIndex, Role};
use crate::system::SignCondition;

pub(super) struct Domain {
    pub(super) states: Vec<Said<SignCondition>>,
    /// The swept parameters, each with its sign.
    pub(super) axes: Vec<Axis>,
    pub(super) fixed: Vec<Said<SignCondition>>,
    /// Names that nothing declares a parameter. They are taken for states that lack an equation.
    pub(super) undeclared: Vec<Said<()>>,
    /// The signs of expressions in the states.
    pub(super) inequalities: Vec<BoundInequality>,
}

impl Domain {
    pub(super) fn resolve(
        table: &mut Table,
        restrictions: &[Restriction],
        sweeps: Vec<Sweep>,
    ) -> Result<Self, ModelError> {
        let mut domain = Self {
            states: Vec::new(),
            axes: sweeps.iter().map(|sweep| sweep.axis.clone()).collect(),
            fixed: Vec::new(),
            undeclared: Vec::new(),
            inequalities: Vec::new(),
        };
        for restriction in restrictions {
            domain.add(table, restriction)?;
        }

        for (axis, sweep) in domain.axes.iter_mut().zip(&sweeps) {
            if let Some(condition) = axis.sign
                && !sweep.has_range
            {
                axis.halve_window(condition.sign());
            }
        }
        Ok(domain)
    }

    fn add(&mut self, table: &mut Table, restriction: &Restriction) -> Result<(), ModelError> {
        let word = &restriction.state;
        let unknown = || {
            let kind = ModelErrorKind::MissingEquation(word.text.clone());
            word.place.error(kind)
        };

        let name = table.existing(word)?.ok_or_else(unknown)?;
        let said = Said {
            name,
            what: restriction.condition,
            place: word.place.clone(),
        };

        match table.names.role(name) {
            Role::State(_) | Role::Time => self.states.push(said),
            Role::Fixed | Role::Derived => self.fixed.push(said),
            Role::Expression => self.inequalities.push(sign_of_name(name, restriction)),
            Role::Swept(parameter) => {
                let earlier = self.axes[parameter.position()].sign.replace(said.what);
                if earlier.is_some_and(|earlier| earlier != said.what) {
                    return Err(said.place.expected("one sign condition for each parameter"));
                }
            }
            // A verdict that leaves a parameter open holds for each of its values.
            Role::Unvalued if table.declared.exactly(table.names.spelling(name)).is_some() => {}
            Role::Unvalued => self.undeclared.push(Said {
                name,
                what: (),
                place: said.place,
            }),
            _ => return Err(unknown()),
        }
        Ok(())
    }
}

pub(super) fn bind_inequality(table: &mut Table, inequality: &Inequality) -> BoundInequality {
    BoundInequality {
        greater: bind(table, &inequality.greater, &[]),
        lesser: bind(table, &inequality.lesser, &[]),
        is_strict: inequality.is_strict,
        place: inequality.place.clone(),
    }
}

fn sign_of_name(name: NameIndex, restriction: &Restriction) -> BoundInequality {
    let place = &restriction.place;
    let side = |operation| BoundFormula {
        term: Term {
            operation,
            operands: Vec::new(),
            span: place.span.clone(),
        },
        place: place.clone(),
        rivals: Vec::new(),
    };

    let named = side(Operation::Name(name));
    let zero = side(Operation::Number(Rational::default()));
    let [greater, lesser] = match restriction.condition.sign() {
        Sign::Positive => [named, zero],
        _ => [zero, named],
    };
    BoundInequality {
        greater,
        lesser,
        is_strict: restriction.condition.is_strict(),
        place: place.clone(),
    }
}
