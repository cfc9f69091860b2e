//! Looks for a sum of logarithms that ties a heavy monomial to lighter ones.
//!
//! The coefficients of the logarithms, and all exponents of the bound, obey linear equations. So one
//! extreme ray of their cone is the whole tie.

use std::collections::BTreeMap;

use blowup_compactify::System;
use blowup_poly::{Monomial, Polynomial, Rational, Term};

use crate::proof::check::{Absorber, Site, definite_sign, logarithmic_rate};
use crate::proof::evidence::Tie;
use crate::proof::search::ansatz::allowance::{Allowance, Stop};
use crate::proof::search::ansatz::cone::{Cone, Range, Vector};
use crate::proof::search::ansatz::lift::{Symbolic, lift, row_at};

/// Each heavy monomial costs a cone of its own, so larger systems are not searched.
const MAX_STATES: usize = 24;

/// Whether two states have logarithms, so that one can be tied to the other.
pub(super) fn are_possible(system: &System) -> bool {
    let states = system.dimension();
    let has_logarithm = |&state: &usize| logarithmic_rate(system, state).is_some();
    states <= MAX_STATES && (0..states).filter(has_logarithm).count() >= 2
}

/// Linear equations, with the range of each unknown.
#[derive(Default)]
struct Equations {
    rows: Vec<Symbolic>,
    ranges: Vec<Range>,
}

impl Equations {
    fn unknown(&mut self, range: Range) -> usize {
        self.ranges.push(range);
        self.ranges.len() - 1
    }

    fn add(&mut self, mut row: Symbolic) {
        row.retain(|_, entry| !entry.is_zero());
        self.rows.push(row);
    }
}

/// A tie for a monomial in the states that are not yet bounded.
pub(super) fn find(
    site: Site,
    absorber: &Absorber,
    monomial: &Monomial,
    work: &mut Allowance,
) -> Result<Option<Tie>, Stop> {
    let mut equations = Equations::default();
    let logarithms = bounded_rate(site, absorber, &mut equations);

    let scale = equations.unknown(Range::NotNegative);
    let room = equations.unknown(Range::NotNegative);
    let parts: Vec<usize> = absorber
        .dissipative
        .iter()
        .map(|_| equations.unknown(Range::NotNegative))
        .collect();

    // The scale is shared out among the parts and the room for V.
    let mut shares = Symbolic::from([(scale, Polynomial::from(-1)), (room, Polynomial::one())]);
    shares.extend(parts.iter().map(|&part| (part, Polynomial::one())));
    equations.add(shares);

    // Each state's exponent is shared out likewise, and what is left must fit into that room.
    let mut weight = Symbolic::from([(room, Polynomial::from(-1))]);
    for (state, logarithm) in logarithms.iter().enumerate() {
        let exponent = |m: &Monomial| Polynomial::from(i64::from(m.exponent(state)));
        let mut row = Symbolic::from([(scale, -exponent(monomial))]);
        row.extend(logarithm.map(|column| (column, Polynomial::one())));
        row.extend(
            parts
                .iter()
                .copied()
                .zip(absorber.dissipative.iter().map(exponent)),
        );

        let power = absorber.exponents.get(&state);
        if power.is_some() || absorber.bounded[state] {
            let rest = equations.unknown(Range::NotNegative);
            row.insert(rest, Polynomial::one());
            weight.extend(power.map(|&d| (rest, Rational::new(1.into(), d.into()).into())));
        }
        equations.add(row);
    }
    weight.insert(equations.unknown(Range::NotNegative), Polynomial::one());
    equations.add(weight);

    let at_point: Vec<Vector> = equations.rows.iter().map(|row| row_at(site, row)).collect();
    let Some(ray) = Cone::new(&at_point, &equations.ranges, work)?.ray_through(room, work)? else {
        return Ok(None);
    };
    let rows: Vec<&Symbolic> = equations.rows.iter().collect();
    let Some(solution) = lift(site, &rows, &ray, work)? else {
        return Ok(None);
    };

    let value = |column: usize| solution.get(&column).cloned().unwrap_or_default();
    let part = |(&column, monomial): (&usize, &Monomial)| Term {
        monomial: monomial.clone(),
        coefficient: value(column),
    };
    let all_parts = parts.iter().zip(&absorber.dissipative).map(part);
    Ok(Some(Tie {
        monomial: monomial.clone(),
        scale: value(scale),
        logarithms: logarithms
            .iter()
            .map(|column| column.map(value).unwrap_or_default())
            .collect(),
        parts: all_parts
            .filter(|part| !part.coefficient.is_zero())
            .collect(),
    }))
}

/// Adds the equations that bound the derivative of a sum of logarithms above. Returns the unknown
/// coefficient of each state that has a logarithm.
fn bounded_rate(site: Site, absorber: &Absorber, equations: &mut Equations) -> Vec<Option<usize>> {
    let mut logarithms = Vec::new();
    let mut rows: BTreeMap<Monomial, Symbolic> = BTreeMap::new();

    for state in 0..site.system().dimension() {
        let Some(rate) = logarithmic_rate(site.system(), state) else {
            logarithms.push(None);
            continue;
        };
        let column = equations.unknown(Range::Free);
        logarithms.push(Some(column));

        for (monomial, coefficient) in rate.split(|v| !site.problem.is_parameter(v)) {
            if absorber.unbounded_part(&monomial).degree() > 0 {
                rows.entry(monomial)
                    .or_default()
                    .insert(column, coefficient);
            }
        }
    }

    for (monomial, mut row) in rows {
        if let Some(sign) = definite_sign(site.system(), &monomial) {
            row.insert(
                equations.unknown(Range::NotNegative),
                Polynomial::from(sign.unit()),
            );
        }
        equations.add(row);
    }
    logarithms
}
