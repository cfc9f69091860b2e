//! A decomposition as plain data. Saved landscapes hold these types, so their fields are frozen.
//!
//! Reading checks every shape that `locate` relies on. It does not repeat the proof.

use blowup_poly::{Integer, Monomial, Polynomial, Rational, Term};
use num_traits::Signed;

use super::cells::Cells;
use super::chart::{Chart, Replacement};
use super::group::Group;
use super::part::Part;
use super::piece::{Atlas, Piece};
use crate::regions::Neighbours;

/// No projection that can be computed has a higher degree in one variable.
const MAX_EXPONENT: u32 = 20_000;

#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct DecompositionData {
    pub(super) groups: Vec<GroupData>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct GroupData {
    /// A variable, and the linear wall whose value the levels use in its place.
    pub(super) replacements: Vec<[usize; 2]>,
    pub(super) levels: Vec<LevelData>,
    /// The component of each cell of the last level.
    pub(super) components: Vec<usize>,
    /// A point of each component, with one coordinate for each level.
    pub(super) samples: Vec<Vec<String>>,
    /// Two components and the wall between them.
    pub(super) neighbours: Vec<[usize; 3]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct LevelData {
    pub(super) variable: usize,
    pub(super) polynomials: Vec<Vec<TermData>>,
    /// Over each cell of the level below, the first gap in the part and the number of such gaps.
    pub(super) gaps: Vec<[usize; 2]>,
}

/// An integer coefficient, and one exponent for each level up to the polynomial's own.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct TermData(pub(super) String, pub(super) Vec<u32>);

impl DecompositionData {
    pub(super) fn new(pieces: &[Piece]) -> Self {
        Self {
            groups: pieces.iter().map(GroupData::new).collect(),
        }
    }

    pub(super) fn into_pieces(
        self,
        walls: &[Polynomial],
        part: &Part,
    ) -> Result<Vec<Piece>, &'static str> {
        if walls.iter().any(|w| w.variable_bound() > part.dimension()) {
            return Err("a wall has an unknown variable");
        }

        let mut is_taken = vec![false; part.dimension()];
        for level in self.groups.iter().flat_map(|group| &group.levels) {
            match is_taken.get_mut(level.variable) {
                Some(is_taken) if !*is_taken => *is_taken = true,
                _ => return Err("a level's variable is unknown or repeated"),
            }
        }

        let mut pieces = Vec::new();
        for group in self.groups {
            pieces.push(group.into_piece(walls, part)?);
        }

        let held: usize = pieces.iter().map(|piece| piece.group.walls.len()).sum();
        if held != walls.iter().filter(|wall| !part.avoids(wall)).count() {
            return Err("a wall belongs to no group of variables");
        }
        Ok(pieces)
    }
}

impl GroupData {
    fn new(piece: &Piece) -> Self {
        let mut levels = Vec::new();
        for (level, spans) in piece.atlas.cells.levels().iter().enumerate() {
            let polynomials = piece.atlas.levels[level].iter();
            levels.push(LevelData {
                variable: piece.group.variables[level],
                polynomials: polynomials.map(|p| write_terms(p, level)).collect(),
                gaps: spans.iter().map(|s| [s.gaps.start, s.gaps.len()]).collect(),
            });
        }

        let write_point = |point: &Vec<Rational>| point.iter().map(Rational::to_string).collect();
        let write_pair = |pair: &Neighbours| [pair.regions[0], pair.regions[1], pair.wall];
        let replacements = piece.atlas.chart.replacements().into_iter();
        Self {
            replacements: replacements.map(|r| [r.variable, r.wall]).collect(),
            levels,
            components: piece.atlas.components.clone(),
            samples: piece.samples.iter().map(write_point).collect(),
            neighbours: piece.neighbours.iter().map(write_pair).collect(),
        }
    }

    fn into_piece(self, walls: &[Polynomial], part: &Part) -> Result<Piece, &'static str> {
        let variables = self.levels.iter().map(|level| level.variable).collect();
        let group = Group::new(variables, walls, part);
        if group.walls.is_empty() {
            return Err("a group of variables has no wall");
        }

        let samples = self.read_samples(&group)?;
        let neighbours = self.read_neighbours(&group)?;
        let atlas = Atlas {
            chart: self.read_chart(&group)?,
            levels: self.read_polynomials()?,
            cells: self.read_cells()?,
            components: self.components,
        };
        if atlas.components.iter().any(|&c| c >= samples.len()) {
            return Err("a cell belongs to an unknown region");
        }

        let piece = Piece::new(group, atlas, samples, neighbours);
        if piece.has_a_sample_on_a_wall() {
            return Err("a sample lies on a wall");
        }
        Ok(piece)
    }

    fn read_chart(&self, group: &Group) -> Result<Chart, &'static str> {
        let read = |&[variable, wall]: &[usize; 2]| Replacement { variable, wall };
        let replacements: Vec<Replacement> = self.replacements.iter().map(read).collect();
        Chart::replay(group, &replacements).ok_or("a wall cannot serve as a coordinate")
    }

    fn read_samples(&self, group: &Group) -> Result<Vec<Vec<Rational>>, &'static str> {
        let mut samples = Vec::new();
        for sample in &self.samples {
            let point: Option<Vec<Rational>> = sample.iter().map(|x| read_number(x)).collect();
            let point = point.ok_or("a sample's coordinate is not a fraction")?;
            if !group.part.contains(&point) {
                return Err("a sample lies outside the domain");
            }
            samples.push(point);
        }
        Ok(samples)
    }

    fn read_neighbours(&self, group: &Group) -> Result<Vec<Neighbours>, &'static str> {
        let mut neighbours = Vec::new();
        for &[first, second, wall] in &self.neighbours {
            let is_own_wall = group.walls.iter().any(|own| own.index == wall);
            if first >= second || second >= self.samples.len() || !is_own_wall {
                return Err("neighbours name an unknown region or wall");
            }
            let regions = [first, second];
            neighbours.push(Neighbours { regions, wall });
        }

        if !neighbours.is_sorted_by(|a, b| a < b) {
            return Err("neighbours are repeated or out of order");
        }
        Ok(neighbours)
    }

    fn read_polynomials(&self) -> Result<Vec<Vec<Polynomial>>, &'static str> {
        let mut levels = Vec::new();
        for (level, data) in self.levels.iter().enumerate() {
            let polynomials = data.polynomials.iter().map(|p| read_terms(p, level));
            let polynomials: Option<Vec<Polynomial>> = polynomials.collect();
            levels.push(polynomials.ok_or("a projection polynomial is malformed")?);
        }
        Ok(levels)
    }

    fn read_cells(&self) -> Result<Cells, &'static str> {
        const MISFIT: &str = "the cells of two levels do not fit together";
        let most = self.components.len();

        let mut cells = Cells::default();
        for level in &self.levels {
            let is_sound = |&[first, count]: &[usize; 2]| {
                (1..=most).contains(&count) && first.checked_add(count).is_some()
            };
            if level.gaps.len() != cells.leaf_count() || !level.gaps.iter().all(is_sound) {
                return Err(MISFIT);
            }
            cells.push_level(
                level
                    .gaps
                    .iter()
                    .map(|&[first, count]| first..first + count),
            );
        }

        if cells.leaf_count() != most {
            return Err(MISFIT);
        }
        Ok(cells)
    }
}

fn write_terms(polynomial: &Polynomial, level: usize) -> Vec<TermData> {
    let terms = polynomial.monomials().zip(polynomial.numerators());
    terms
        .map(|(monomial, coefficient)| {
            let exponents = (0..=level).map(|variable| monomial.exponent(variable));
            TermData(coefficient.to_string(), exponents.collect())
        })
        .collect()
}

fn read_terms(terms: &[TermData], level: usize) -> Option<Polynomial> {
    let mut read = Vec::new();
    for TermData(coefficient, exponents) in terms {
        if exponents.len() != level + 1 || exponents.iter().any(|&e| e > MAX_EXPONENT) {
            return None;
        }
        read.push(Term {
            monomial: Monomial::from_exponents(exponents.iter().copied()),
            coefficient: Rational::from_integer(coefficient.parse().ok()?),
        });
    }

    let polynomial: Polynomial = read.into_iter().collect();
    Some(polynomial).filter(|polynomial| polynomial.degree_in(level) > 0)
}

fn read_number(text: &str) -> Option<Rational> {
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    let denominator = denominator.parse().ok().filter(Integer::is_positive)?;
    Some(Rational::new(numerator.parse().ok()?, denominator))
}
