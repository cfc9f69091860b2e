//! The unknowns of one certificate step, and the linear equations that they must satisfy.
//!
//! `V` and a dissipation `D ≥ 0` are combinations of atoms. Each monomial of `V' + D` must be
//! absorbed, or must cancel.

use std::collections::{BTreeMap, BTreeSet};

use blowup_poly::{Interrupted, Monomial, Polynomial, Rational, Sign};

use crate::proof::check::{Absorber, Site, absolute, definite_sign, gap_of_means};
use crate::proof::evidence::{Mean, Positive};
use crate::proof::search::ansatz::cone::Range;
use crate::proof::search::ansatz::lift::Symbolic;
use crate::proof::search::ansatz::shapes::{Richness, Shape};
use crate::proof::search::units::size_of;

/// The most lower-order terms of `V`, and the largest Gram matrix.
const MAX_LOWER_TERMS: usize = 150;
const MAX_GRAM: usize = 16;
/// The most terms of `V'`, over all atoms.
const MAX_TERMS: usize = 30_000;
/// In natural units, the inequalities of means are offered with these powers of two as ratios.
const RATIO_EXPONENTS: [i32; 7] = [0, 1, -1, 2, -2, 4, -4];

/// The two polynomials that may hold a positive definite form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Function,
    Dissipation,
}

/// What an atom is.
#[derive(Clone, Debug)]
pub(crate) enum Role {
    /// In `V`: the pure power of a state.
    Power,
    /// In `V`: a monomial of weight below 1.
    Lower,
    /// An entry of a Gram matrix.
    Gram {
        part: Part,
        row: usize,
        column: usize,
    },
    /// In `D`: an inequality of means.
    Mean(Mean),
    /// In `D`: the absolute value of a monomial of one sign.
    Dissipative(Monomial),
}

#[derive(Clone, Debug)]
pub(crate) struct Atom {
    pub(crate) role: Role,
    pub(crate) polynomial: Polynomial,
}

impl Atom {
    pub(crate) fn range(&self) -> Range {
        match self.role {
            Role::Lower => Range::Free,
            Role::Gram { row, column, .. } if row != column => Range::Free,
            _ => Range::NotNegative,
        }
    }

    pub(crate) fn is_in_function(&self) -> bool {
        matches!(
            self.role,
            Role::Power
                | Role::Lower
                | Role::Gram {
                    part: Part::Function,
                    ..
                }
        )
    }
}

/// A monomial that must cancel, with its coefficient in each atom's contribution.
#[derive(Debug)]
pub(crate) struct Row {
    pub(crate) monomial: Monomial,
    pub(crate) entries: Symbolic,
}

#[derive(Debug)]
pub(crate) struct Template {
    /// Those of `V` come first, the powers in the order of their states.
    pub(crate) atoms: Vec<Atom>,
    pub(crate) rows: Vec<Row>,
    /// The monomials of the two Gram matrices, where there are such.
    pub(crate) function_basis: Vec<Monomial>,
    pub(crate) dissipation_basis: Vec<Monomial>,
    /// The monomials that are hoped to be strictly dissipative.
    pub(crate) dissipative: Vec<Monomial>,
    /// Whether some monomial is absorbed only with the help of those.
    pub(crate) leans: bool,
}

/// An atom's part of `V' + D`, by monomials in all but the parameters.
type Contribution = BTreeMap<Monomial, Polynomial>;

impl Template {
    /// `weak` lists the monomials that were found not to be strictly dissipative. `None` if the shape
    /// does not fit, is too large, or adds nothing to a plainer one.
    pub(crate) fn new(
        site: Site,
        bounded: &[bool],
        shape: &Shape,
        weak: &BTreeSet<Monomial>,
    ) -> Result<Option<Self>, Interrupted> {
        let Some(mut template) = Self::of_function(site, shape) else {
            return Ok(None);
        };
        let Some(mut contributions) = template.derivatives(site)? else {
            return Ok(None);
        };

        let unaided = Absorber {
            bounded,
            exponents: &shape.exponents,
            dissipative: Vec::new(),
        };
        let heavy = not_absorbed(
            site,
            contributions.iter().flat_map(BTreeMap::keys),
            &unaided,
        )?;
        let has_one_sign = |m: &&Monomial| definite_sign(site.system(), m).is_some();
        let definite: BTreeSet<Monomial> = heavy.iter().filter(has_one_sign).cloned().collect();

        let may_help = |m: &&Monomial| !weak.contains(m) && unaided.unbounded_part(m) == **m;
        template.dissipative = definite.iter().filter(may_help).cloned().collect();
        let aided = Absorber {
            dissipative: template.dissipative.clone(),
            ..unaided
        };

        let too_heavy = not_absorbed(site, heavy.iter(), &aided)?;
        if !template.add_dissipation(site, shape, &heavy, &too_heavy, &definite)? {
            return Ok(None);
        }
        for atom in &template.atoms[contributions.len()..] {
            contributions.push(by_monomials(site, &atom.polynomial));
        }

        let all = || contributions.iter().flat_map(BTreeMap::keys);
        let cancelled = not_absorbed(site, all(), &aided)?;
        template.leans = not_absorbed(site, all(), &unaided)?.len() > cancelled.len();
        template.rows = rows(contributions, &cancelled);
        Ok(Some(template))
    }

    pub(crate) fn ranges(&self) -> Vec<Range> {
        self.atoms.iter().map(Atom::range).collect()
    }

    /// The atoms of `V` alone.
    fn of_function(site: Site, shape: &Shape) -> Option<Self> {
        let mut atoms = Vec::new();
        let mut function_basis = Vec::new();

        if shape.has_gram_matrix() {
            function_basis = Weights::of(shape)?.of_exactly_half()?;
            let has_root = |(&state, &exponent): (&usize, &u32)| {
                exponent % 2 == 0 && function_basis.contains(&Monomial::power(state, exponent / 2))
            };
            if !shape.exponents.iter().all(has_root) {
                return None;
            }
            atoms = gram_atoms(&function_basis, Part::Function)?;
        } else {
            for (&state, &exponent) in &shape.exponents {
                atoms.push(Atom {
                    role: Role::Power,
                    polynomial: absolute(site.system(), &Monomial::power(state, exponent))?,
                });
            }
        }

        if shape.richness != Richness::Powers {
            let lower = Weights::of(shape).and_then(|weights| weights.below_one());
            atoms.extend(
                lower
                    .into_iter()
                    .flatten()
                    .take(MAX_LOWER_TERMS)
                    .map(|monomial| Atom {
                        role: Role::Lower,
                        polynomial: monomial.into(),
                    }),
            );
        }

        Some(Self {
            atoms,
            rows: Vec::new(),
            function_basis,
            dissipation_basis: Vec::new(),
            dissipative: Vec::new(),
            leans: false,
        })
    }

    /// The derivative of each atom so far, unless they have too many terms.
    fn derivatives(&self, site: Site) -> Result<Option<Vec<Contribution>>, Interrupted> {
        let mut contributions = Vec::with_capacity(self.atoms.len());
        let mut terms = 0;
        for atom in &self.atoms {
            site.budget.check()?;
            let contribution = by_monomials(site, &site.system().derivative(&atom.polynomial));
            terms += contribution.len();
            if terms > MAX_TERMS {
                return Ok(None);
            }
            contributions.push(contribution);
        }
        Ok(Some(contributions))
    }

    /// Adds the atoms of `D`. Returns whether there are any of the kind that the shape asks for.
    fn add_dissipation(
        &mut self,
        site: Site,
        shape: &Shape,
        heavy: &BTreeSet<Monomial>,
        too_heavy: &BTreeSet<Monomial>,
        definite: &BTreeSet<Monomial>,
    ) -> Result<bool, Interrupted> {
        let known = self.atoms.len();

        if shape.richness == Richness::GramDissipation {
            self.dissipation_basis = dissipation_basis(shape, heavy, definite);
            match gram_atoms(&self.dissipation_basis, Part::Dissipation) {
                Some(atoms) => self.atoms.extend(atoms),
                None => return Ok(false),
            }
        }
        if let Some(units) = &shape.means {
            for monomial in too_heavy {
                site.budget.check()?;
                self.atoms.extend(means(site, monomial, definite, units));
            }
            if self.atoms.len() == known {
                return Ok(false);
            }
        }

        for monomial in definite {
            self.atoms
                .extend(absolute(site.system(), monomial).map(|polynomial| Atom {
                    role: Role::Dissipative(monomial.clone()),
                    polynomial,
                }));
        }
        Ok(true)
    }
}

fn by_monomials(site: Site, polynomial: &Polynomial) -> Contribution {
    polynomial.split(|v| !site.problem.is_parameter(v))
}

fn not_absorbed<'m>(
    site: Site,
    monomials: impl Iterator<Item = &'m Monomial>,
    absorber: &Absorber,
) -> Result<BTreeSet<Monomial>, Interrupted> {
    let mut left = BTreeSet::new();
    for monomial in monomials.collect::<BTreeSet<_>>() {
        site.budget.check()?;
        if !absorber.absorbs(monomial) {
            left.insert(monomial.clone());
        }
    }
    Ok(left)
}

fn rows(contributions: Vec<Contribution>, cancelled: &BTreeSet<Monomial>) -> Vec<Row> {
    let mut rows: BTreeMap<Monomial, Symbolic> = BTreeMap::new();
    for (atom, contribution) in contributions.into_iter().enumerate() {
        for (monomial, coefficient) in contribution {
            if cancelled.contains(&monomial) {
                rows.entry(monomial).or_default().insert(atom, coefficient);
            }
        }
    }
    rows.into_iter()
        .map(|(monomial, entries)| Row { monomial, entries })
        .collect()
}

fn gram_atoms(basis: &[Monomial], part: Part) -> Option<Vec<Atom>> {
    if !(2..=MAX_GRAM).contains(&basis.len()) {
        return None;
    }

    let mut atoms = Vec::new();
    for row in 0..basis.len() {
        for column in 0..=row {
            let count = Polynomial::from(if row == column { 1 } else { 2 });
            atoms.push(Atom {
                role: Role::Gram { part, row, column },
                polynomial: count * Polynomial::from(basis[row].times(&basis[column])),
            });
        }
    }
    Some(atoms)
}

/// The monomials of half the top degree, in the states whose pure powers reach that degree.
fn dissipation_basis(
    shape: &Shape,
    heavy: &BTreeSet<Monomial>,
    definite: &BTreeSet<Monomial>,
) -> Vec<Monomial> {
    /// Past this sum of the states and the degree, the monomials are too many to list.
    const MAX_SIZE: usize = 10;

    let top = heavy.last().map_or(0, Monomial::degree);
    let reaches_top = |&state: &usize| definite.contains(&Monomial::power(state, top));
    let states: Vec<usize> = shape
        .exponents
        .keys()
        .copied()
        .filter(reaches_top)
        .collect();
    if top % 2 == 1 || states.is_empty() || states.len() + top as usize > MAX_SIZE {
        return Vec::new();
    }

    let all = Monomial::all_of_degree(states.len(), top / 2);
    all.iter()
        .map(|monomial| monomial.rename(|v| states[v]))
        .collect()
}

/// The inequalities of means that bound `monomial` by two monomials of one sign.
fn means(
    site: Site,
    monomial: &Monomial,
    definite: &BTreeSet<Monomial>,
    units: &[i32],
) -> Vec<Atom> {
    let sides = match definite_sign(site.system(), monomial) {
        Some(sign) => vec![-sign],
        None => vec![Sign::Positive, Sign::Negative],
    };
    let square = monomial.times(monomial);

    let mut atoms = Vec::new();
    for first in definite.range(..monomial.clone()) {
        let Some(second) = square
            .over(first)
            .filter(|second| definite.contains(second))
        else {
            continue;
        };

        let natural = size_of(monomial, units) / size_of(first, units);
        for exponent in RATIO_EXPONENTS {
            for side in &sides {
                let factor = Rational::from_integer(2.into()).pow(exponent);
                let mean = Mean {
                    first: first.clone(),
                    second: second.clone(),
                    ratio: &natural * factor * Rational::from_integer(side.unit().into()),
                    coefficient: Positive::default(),
                };
                atoms.extend(gap_of_means(site.system(), &mean).map(|polynomial| Atom {
                    role: Role::Mean(mean),
                    polynomial,
                }));
            }
        }
    }
    atoms
}

/// The weights of a shape's states, as whole numbers. Its powers weigh `full`, which is even.
struct Weights {
    of_states: BTreeMap<usize, u64>,
    full: u64,
}

/// A monomial, with the weight that could still be added to it.
struct Partial {
    monomial: Monomial,
    room: u64,
}

impl Weights {
    fn of(shape: &Shape) -> Option<Self> {
        let mut full: u64 = 2;
        for &exponent in shape.exponents.values() {
            let exponent = u64::from(exponent);
            full =
                full.checked_mul((1..=exponent).find(|m| (m * full).is_multiple_of(exponent))?)?;
        }
        let weight = |(&state, &exponent): (&usize, &u32)| (state, full / u64::from(exponent));
        Some(Self {
            of_states: shape.exponents.iter().map(weight).collect(),
            full,
        })
    }

    fn of_exactly_half(&self) -> Option<Vec<Monomial>> {
        let all = self.up_to(self.full / 2)?.into_iter();
        Some(all.filter(|p| p.room == 0).map(|p| p.monomial).collect())
    }

    fn below_one(&self) -> Option<Vec<Monomial>> {
        let all = self.up_to(self.full - 1)?.into_iter();
        Some(all.map(|p| p.monomial).filter(|m| m.degree() > 0).collect())
    }

    /// The monomials of at most this weight, unless they are far too many.
    fn up_to(&self, limit: u64) -> Option<Vec<Partial>> {
        let mut found = vec![Partial {
            monomial: Monomial::one(),
            room: limit,
        }];
        for (&state, &weight) in &self.of_states {
            let mut longer = Vec::new();
            for partial in found {
                longer.extend((0..=partial.room / weight).map(|exponent| {
                    Partial {
                        monomial: partial
                            .monomial
                            .times(&Monomial::power(state, exponent as u32)),
                        room: partial.room - exponent * weight,
                    }
                }));
            }
            if longer.len() > 4 * MAX_LOWER_TERMS {
                return None;
            }
            found = longer;
        }
        Some(found)
    }
}
