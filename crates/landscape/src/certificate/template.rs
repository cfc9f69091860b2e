//! The unknowns of one certificate step, and the linear equations that they must satisfy.
//!
//! `V` and a dissipation `D ≥ 0` are combinations of atoms. Each monomial of `V' + D` must be absorbed or cancel.

use std::collections::{BTreeMap, BTreeSet};

use blowup_compactify::System;
use blowup_poly::{Monomial, Polynomial, Rational, Sign, to_f64};

use super::young::{Absorber, definite_sign};

/// The most lower-order terms of `V`, and the largest Gram matrix.
const MAX_LOWER_TERMS: usize = 150;
const MAX_GRAM: usize = 16;
/// The most terms of `V'`, over all atoms.
const MAX_TERMS: usize = 30_000;
/// The ratios `t` in the inequalities `t²·a + b ≥ 2t·√(ab)` that are offered.
const RATIOS: [(i64, i64); 7] = [(1, 1), (2, 1), (1, 2), (4, 1), (1, 4), (16, 1), (1, 16)];
/// The program pushes whatever it can keep to 1, so anything below this is zero.
const KEPT: f64 = 0.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Richness {
    /// `V` is a sum of pure powers.
    Powers,
    /// With any terms of lower weight.
    LowerTerms,
    /// Its top part is a positive definite form in the monomials of half the weight.
    Gram,
    /// So is the top part of the dissipation.
    GramDissipation,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Shape {
    /// The states to bound, each with its exponent `D_i`.
    pub(super) exponents: BTreeMap<usize, u32>,
    pub(super) richness: Richness,
}

/// What an atom is. They are listed in the order in which they are preferred as pivots.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    /// In `D`: this monomial, signed to be non-negative on the domain.
    Dissipative(Monomial),
    /// In `D`: a binomial inequality.
    Inequality,
    /// An entry of the Gram matrix of `D`, or with `function` of `V`.
    Gram {
        function: bool,
        row: usize,
        column: usize,
    },
    /// In `V`: a monomial of weight below 1.
    Lower,
    /// In `V`: the pure power of this state.
    Power(usize),
}

#[derive(Clone, Debug)]
pub(super) struct Atom {
    pub(super) role: Role,
    pub(super) polynomial: Polynomial,
}

impl Atom {
    pub(super) fn is_in_function(&self) -> bool {
        matches!(
            self.role,
            Role::Lower | Role::Power(_) | Role::Gram { function: true, .. }
        )
    }
}

/// The equations of a template at one point: for each, the atoms in it with their coefficients. Every sign is exact.
pub(super) type Rows = Vec<Vec<(usize, f64)>>;

#[derive(Debug)]
pub(super) struct Template {
    pub(super) atoms: Vec<Atom>,
    /// For each monomial that must cancel, its coefficient in each atom's contribution: a polynomial in the parameters.
    pub(super) rows: Vec<BTreeMap<usize, Polynomial>>,
    /// The rows at a point where every coefficient that varies is zero.
    constants: Rows,
    /// The coefficients that vary, of all monomials that are not absorbed by weight alone. Where one of them vanishes,
    /// the system at that point has a smaller template.
    pub(super) varying: Vec<Polynomial>,
    /// Whether it counts on a dissipative term to absorb another.
    leans: bool,
}

/// The monomials of weight at most `1 / bottom`, each with whether it has just that weight. `None` if they are too many.
fn monomials_up_to(exponents: &BTreeMap<usize, u32>, bottom: u64) -> Option<Vec<(Monomial, bool)>> {
    let level = exponents.values().try_fold(bottom, |level, &e| {
        (1..=u64::from(e))
            .map(|m| m * level)
            .find(|l| l % (bottom * u64::from(e)) == 0)
    })?;
    let mut found = vec![(Monomial::one(), level / bottom)];
    for (&state, &exponent) in exponents {
        let unit = level / u64::from(exponent);
        let grow = |(m, room): (Monomial, u64)| {
            (0..=room / unit)
                .map(move |e| (m.times(&Monomial::power(state, e as u32)), room - e * unit))
        };
        found = Some(found.into_iter().flat_map(grow).collect::<Vec<_>>())
            .filter(|found| found.len() <= 4 * MAX_LOWER_TERMS)?;
    }
    Some(
        found
            .into_iter()
            .skip(1)
            .map(|(m, room)| (m, room == 0))
            .collect(),
    )
}

fn gram(basis: &[Monomial], function: bool) -> Option<Vec<Atom>> {
    let atom = |row: usize, column: usize| Atom {
        role: Role::Gram {
            function,
            row,
            column,
        },
        polynomial: Polynomial::from(basis[row].times(&basis[column]))
            * Polynomial::from(if row == column { 1 } else { 2 }),
    };
    (2..=MAX_GRAM).contains(&basis.len()).then(|| {
        (0..basis.len())
            .flat_map(|row| (0..=row).map(move |column| atom(row, column)))
            .collect()
    })
}

fn signed(system: &System, monomial: &Monomial) -> Option<Polynomial> {
    Some(
        Polynomial::from(definite_sign(system, monomial)?.unit())
            * Polynomial::from(monomial.clone()),
    )
}

fn function_atoms(system: &System, shape: &Shape) -> Option<Vec<Atom>> {
    let mut atoms = if matches!(shape.richness, Richness::Powers | Richness::LowerTerms) {
        let power = |(&state, &e): (&usize, &u32)| {
            Some(Atom {
                role: Role::Power(state),
                polynomial: signed(system, &Monomial::power(state, e))?,
            })
        };
        shape.exponents.iter().map(power).collect::<Option<_>>()?
    } else {
        let half: Vec<_> = monomials_up_to(&shape.exponents, 2)?
            .into_iter()
            .filter(|m| m.1)
            .map(|m| m.0)
            .collect();
        shape
            .exponents
            .iter()
            .all(|(&state, &e)| e % 2 == 0 && half.contains(&Monomial::power(state, e / 2)))
            .then(|| gram(&half, true))??
    };
    if shape.richness != Richness::Powers {
        let lower = monomials_up_to(&shape.exponents, 1)
            .unwrap_or_default()
            .into_iter()
            .filter(|m| !m.1)
            .take(MAX_LOWER_TERMS);
        atoms.extend(lower.map(|m| Atom {
            role: Role::Lower,
            polynomial: m.0.into(),
        }));
    }
    Some(atoms)
}

/// The AM–GM inequalities that bound `monomial` by two definite monomials.
fn inequalities(system: &System, monomial: &Monomial, definite: &BTreeSet<Monomial>) -> Vec<Atom> {
    let square = monomial.times(monomial);
    let pairs = definite.range(..monomial.clone()).filter_map(|a| {
        Some((
            signed(system, a)?,
            signed(system, definite.get(&square.over(a)?)?)?,
        ))
    });
    let sides = definite_sign(system, monomial)
        .map_or(vec![Sign::Positive, Sign::Negative], |sign| vec![-sign]);
    let mut atoms = Vec::new();
    for (a, b) in pairs {
        for ((p, q), side) in RATIOS
            .into_iter()
            .flat_map(|ratio| sides.iter().map(move |side| (ratio, side.unit())))
        {
            let polynomial = Polynomial::from(p * p) * &a
                + Polynomial::from(q * q) * &b
                + Polynomial::from(2 * p * q * side) * Polynomial::from(monomial.clone());
            atoms.push(Atom {
                role: Role::Inequality,
                polynomial,
            });
        }
    }
    atoms
}

/// A double near a number, with just its sign.
pub(super) fn rounded(value: &Rational) -> f64 {
    to_f64(value).abs().max(f64::MIN_POSITIVE) * Sign::of(value).unit() as f64
}

/// Whether a variable is a swept parameter, which is part of a coefficient.
pub(super) fn is_parameter(system: &System, variable: usize) -> bool {
    (system.dimension()..system.dimension() + system.parameter_count()).contains(&variable)
}

impl Template {
    /// `weak` lists the monomials that were found not to be strictly dissipative.
    pub(super) fn new(
        system: &System,
        bounded: &[bool],
        shape: &Shape,
        weak: &BTreeSet<Monomial>,
    ) -> Option<Self> {
        let mut atoms = function_atoms(system, shape)?;
        let terms = |p: &Polynomial| p.split(|v| !is_parameter(system, v));
        let mut contributions: Vec<_> = atoms
            .iter()
            .map(|atom| terms(&system.derivative(&atom.polynomial)))
            .collect();
        (contributions.iter().map(BTreeMap::len).sum::<usize>() <= MAX_TERMS).then_some(())?;
        let mut absorber = Absorber {
            bounded,
            exponents: &shape.exponents,
            dissipative: Vec::new(),
        };
        let heavy: BTreeSet<Monomial> = contributions
            .iter()
            .flat_map(BTreeMap::keys)
            .filter(|m| !absorber.absorbs(m))
            .cloned()
            .collect();
        let of_heavy = contributions
            .iter()
            .flatten()
            .filter(|term| heavy.contains(term.0) && !term.1.is_constant());
        let mut varying: Vec<Polynomial> = of_heavy.map(|term| term.1.primitive()).collect();
        varying.sort_by(Polynomial::cmp_simplicity);
        varying.dedup();
        let definite: BTreeSet<Monomial> = heavy
            .iter()
            .filter(|m| definite_sign(system, m).is_some())
            .cloned()
            .collect();
        absorber.dissipative = definite
            .iter()
            .filter(|&m| !weak.contains(m) && absorber.unbounded_part(m) == *m)
            .cloned()
            .collect();
        let mut cancelled: BTreeSet<Monomial> = heavy
            .iter()
            .filter(|m| !absorber.absorbs(m))
            .cloned()
            .collect();
        for monomial in &definite {
            atoms.push(Atom {
                role: Role::Dissipative(monomial.clone()),
                polynomial: signed(system, monomial)?,
            });
        }
        if shape.richness == Richness::GramDissipation {
            let top = heavy.last()?.degree();
            let states: Vec<usize> = shape
                .exponents
                .keys()
                .copied()
                .filter(|&i| definite.contains(&Monomial::power(i, top)))
                .collect();
            (top.is_multiple_of(2) && states.len() + top as usize <= 10).then_some(())?;
            atoms.extend(gram(
                &Monomial::all_of_degree(states.len(), top / 2)
                    .iter()
                    .map(|m| m.rename(|v| states[v]))
                    .collect::<Vec<_>>(),
                false,
            )?);
        } else {
            atoms.extend(
                cancelled
                    .iter()
                    .flat_map(|monomial| inequalities(system, monomial, &definite)),
            );
        }
        contributions.extend(
            atoms[contributions.len()..]
                .iter()
                .map(|atom| terms(&atom.polynomial))
                .collect::<Vec<_>>(),
        );
        cancelled.extend(
            contributions
                .iter()
                .flat_map(BTreeMap::keys)
                .filter(|m| !heavy.contains(m) && !absorber.absorbs(m))
                .cloned()
                .collect::<Vec<_>>(),
        );
        absorber.dissipative.clear();
        let leans = contributions
            .iter()
            .flat_map(BTreeMap::keys)
            .any(|m| !cancelled.contains(m) && !absorber.absorbs(m));
        let mut rows: BTreeMap<Monomial, BTreeMap<usize, Polynomial>> = BTreeMap::new();
        for (atom, contribution) in contributions.into_iter().enumerate() {
            for (monomial, coefficient) in contribution
                .into_iter()
                .filter(|term| cancelled.contains(&term.0))
            {
                rows.entry(monomial).or_default().insert(atom, coefficient);
            }
        }
        let constant = |(&atom, c): (&usize, &Polynomial)| {
            (atom, c.as_constant().map_or(0.0, |c| rounded(&c)))
        };
        let constants = rows
            .values()
            .map(|row| row.iter().map(constant).collect())
            .collect();
        Some(Self {
            atoms,
            rows: rows.into_values().collect(),
            constants,
            varying,
            leans,
        })
    }

    /// The rows, where `value` gives that of a coefficient.
    pub(super) fn rows_at(&self, value: impl Fn(&Polynomial) -> f64) -> Rows {
        let mut rows = self.constants.clone();
        for (row, exact) in rows.iter_mut().zip(&self.rows) {
            row.iter_mut()
                .zip(exact.values())
                .filter(|(term, _)| term.1 == 0.0)
                .for_each(|(term, c)| term.1 = value(c));
        }
        rows
    }

    /// The states whose powers appear in an equation with only non-negative unknowns, all on one side.
    pub(super) fn hopeless_states(&self, rows: &Rows) -> Vec<usize> {
        let one_sided = |row: &&Vec<(usize, f64)>| {
            let signed = |&(atom, c): &(usize, f64)| {
                !matches!(self.atoms[atom].role, Role::Lower | Role::Gram { .. }) && c != 0.0
            };
            row.iter()
                .all(|term| signed(term) && (term.1 > 0.0) == (row[0].1 > 0.0))
        };
        let state = |&(atom, _): &(usize, f64)| {
            if let Role::Power(state) = self.atoms[atom].role {
                Some(state)
            } else {
                None
            }
        };
        rows.iter()
            .filter(one_sided)
            .flatten()
            .filter_map(state)
            .collect()
    }

    /// Gives up the states that these values leave at zero, and such dissipative terms if any is counted on.
    pub(super) fn drop_unused(
        &self,
        values: &[f64],
        shape: &mut Shape,
        weak: &mut BTreeSet<Monomial>,
    ) {
        for (atom, _) in self
            .atoms
            .iter()
            .zip(values)
            .filter(|entry| *entry.1 < KEPT)
        {
            match &atom.role {
                Role::Power(state) => drop(shape.exponents.remove(state)),
                Role::Dissipative(monomial) if self.leans => drop(weak.insert(monomial.clone())),
                _ => {}
            }
        }
    }
}
