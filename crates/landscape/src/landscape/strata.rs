//! Verdicts on the walls themselves. The manual's page on theorems has the argument.
//!
//! A wall that can be solved for one parameter is the parameter space of a smaller family. That
//! family is decomposed like any other, with the traces of the other walls among its boundaries.
//! Its own walls follow in the same way, down to points.

use blowup_compactify::{Graph, ParameterIndex};
use blowup_poly::{Budget, Interrupted, Polynomial, Rational};

use super::family::Family;
use super::refinement::{Cells, Refinement};
use super::region::{Gap, Ground};
use crate::error::Error;
use crate::options::Run;
use crate::proof::answer::Finding;
use crate::proof::{Prover, Split};
use crate::regions::Arrangement;
use crate::regions::cylindrical::Effort;
use crate::stage::Stage;
use crate::verdict::Verdict;

/// One survey decomposes at most so many smaller families.
const MAX_SLICES: usize = 256;

/// A connected set on a wall, on which each wall of the survey keeps its sign.
pub(super) struct Stratum {
    pub(super) dimension: usize,
    /// The walls that it lies on.
    pub(super) walls: Vec<usize>,
    pub(super) mark: Mark,
    pub(super) ground: Ground,
    /// For a point on a curve, the positions of the strata on its two sides.
    pub(super) sides: Vec<usize>,
}

/// What is known of a stratum's place in the whole space.
pub(super) enum Mark {
    /// A point of it.
    At(Vec<Rational>),
    /// A point of an arc that ends at it.
    Beside(Vec<Rational>),
    /// Nothing. It may have several parts, on which the other walls change sign.
    Unknown,
}

impl Mark {
    pub(super) fn point(&self) -> Option<&[Rational]> {
        match self {
            Self::At(point) | Self::Beside(point) => Some(point),
            Self::Unknown => None,
        }
    }
}

/// The whole space, or a graph in it, or a graph in that, and so on.
#[derive(Clone, Copy)]
struct Slice<'a> {
    family: &'a Family,
    /// The outermost first.
    graphs: &'a [Graph],
    /// The walls of the survey, in this slice's coordinates.
    traces: &'a [Polynomial],
}

impl Slice<'_> {
    fn lift(&self, coordinates: &[Rational]) -> Option<Vec<Rational>> {
        let mut point = coordinates.to_vec();
        for graph in self.graphs.iter().rev() {
            point = graph.lift(&point)?;
        }
        Some(point)
    }

    /// The walls that hold all of this slice.
    fn walls(&self) -> Vec<usize> {
        let walls = 0..self.traces.len();
        walls.filter(|&wall| self.traces[wall].is_zero()).collect()
    }

    /// The walls that hold the zeros of an irreducible polynomial in this slice.
    fn walls_through(&self, zeros: &Polynomial) -> Vec<usize> {
        let holds = |trace: &Polynomial| trace.is_zero() || trace.exact_div(zeros).is_some();
        let walls = 0..self.traces.len();
        walls.filter(|&wall| holds(&self.traces[wall])).collect()
    }

    fn has_a_pole_on(&self, zeros: &Polynomial) -> bool {
        let mut poles = self.family.poles.iter();
        poles.any(|pole| pole.exact_div(zeros).is_some())
    }
}

/// A slice, decomposed.
struct Decided<'a> {
    slice: Slice<'a>,
    refinement: Refinement,
    cells: Cells,
    /// The position of each cell among the strata, if it is one.
    positions: Vec<Option<usize>>,
}

impl Decided<'_> {
    fn ground_of(&self, cell: usize) -> Ground {
        Ground::found(Finding::new(
            self.slice.family.subject.clone(),
            &self.cells.arrangement.samples[cell],
            self.cells.answers[cell].clone(),
        ))
    }

    /// Whether the proof of a cell holds on this wall too, where the cell's closure meets it alone.
    fn extends(
        &mut self,
        cell: usize,
        wall: &Polynomial,
        budget: &Budget,
    ) -> Result<bool, Interrupted> {
        let answer = &self.cells.answers[cell];
        let sample = &self.cells.arrangement.samples[cell];
        Ok(!self.refinement.relies_on(answer, sample, wall, budget)?)
    }
}

/// The best way to solve a wall for a parameter: with a constant denominator if there is one.
pub(super) fn graph_of(wall: &Polynomial) -> Option<Graph> {
    let parameters = wall.variables().into_iter().rev();
    let graphs = parameters.filter_map(|v| Graph::solving(wall, ParameterIndex::new(v)));
    graphs.min_by_key(|graph| {
        (
            graph.denominator().degree(),
            graph.denominator().term_count(),
        )
    })
}

/// The strata of some walls of a family.
pub(super) struct Survey<'a> {
    family: &'a Family,
    /// They include the hyperplane of each parameter that has a sign.
    walls: &'a [Polynomial],
    /// What lies on these walls is passed over.
    pub(super) is_skipped: Vec<bool>,
    pub(super) strata: Vec<Stratum>,
    slices: usize,
    run: &'a Run,
}

impl<'a> Survey<'a> {
    pub(super) fn new(family: &'a Family, walls: &'a [Polynomial], run: &'a Run) -> Self {
        Self {
            family,
            walls,
            is_skipped: vec![false; walls.len()],
            strata: Vec::new(),
            slices: 0,
            run,
        }
    }

    /// Adds the strata of one wall.
    pub(super) fn cover(&mut self, wall: usize) -> Result<(), Error> {
        let whole = Slice {
            family: self.family,
            graphs: &[],
            traces: self.walls,
        };
        self.descend(whole, &self.walls[wall])
    }

    /// Adds the strata of all walls of a family with one parameter.
    pub(super) fn cover_line(&mut self) -> Result<(), Error> {
        self.decompose(Slice {
            family: self.family,
            graphs: &[],
            traces: self.walls,
        })
    }

    fn skips(&self, walls: &[usize]) -> bool {
        walls.iter().any(|&wall| self.is_skipped[wall])
    }

    /// Adds a stratum and returns its position, unless it is outside the family's domain.
    fn add(&mut self, stratum: Stratum) -> Option<usize> {
        if let Some(point) = stratum.mark.point() {
            let mut point = point.to_vec();
            for (parameter, value) in point.iter_mut().enumerate() {
                let hyperplane = Polynomial::variable(parameter);
                if stratum
                    .walls
                    .iter()
                    .any(|&wall| self.walls[wall] == hyperplane)
                {
                    *value = Rational::default();
                }
            }
            if !self.family.admits(&point) {
                return None;
            }
        }

        self.strata.push(stratum);
        Some(self.strata.len() - 1)
    }

    fn add_gap(&mut self, dimension: usize, walls: Vec<usize>, gap: Gap) {
        if !self.skips(&walls) {
            self.add(Stratum {
                dimension,
                walls,
                mark: Mark::Unknown,
                ground: Ground::Untried(gap),
                sides: Vec::new(),
            });
        }
    }

    /// Adds the strata on the zeros of an irreducible polynomial in a slice.
    fn descend(&mut self, slice: Slice, zeros: &Polynomial) -> Result<(), Error> {
        let budget = &self.run.budget;
        let blame = Stage::Verdicts.blame();
        let dimension = slice.family.dimension() - 1;
        let walls = slice.walls_through(zeros);
        if self.skips(&walls) {
            return Ok(());
        }

        if slice.has_a_pole_on(zeros) {
            self.add_gap(dimension, walls, Gap::NoModel);
            return Ok(());
        }
        let Some(graph) = graph_of(zeros) else {
            self.add_gap(dimension, walls, Gap::NoGraph);
            return Ok(());
        };
        let Some(family) = slice.family.on(&graph, budget).map_err(&blame)? else {
            self.add_gap(dimension, walls, Gap::NoGraph);
            return Ok(());
        };

        // On a curve, the numerator and the denominator have no common zero. Elsewhere they may.
        if dimension > 1 {
            self.leave_out_poles(slice, zeros, &graph).map_err(&blame)?;
        }

        let mut traces = Vec::with_capacity(slice.traces.len());
        for trace in slice.traces {
            traces.push(graph.trace(trace, budget).map_err(&blame)?);
        }
        let mut graphs = slice.graphs.to_vec();
        graphs.push(graph);

        self.decompose(Slice {
            family: &family,
            graphs: &graphs,
            traces: &traces,
        })
    }

    /// Where its denominator vanishes, a graph misses the zeros that it stands for.
    fn leave_out_poles(
        &mut self,
        slice: Slice,
        zeros: &Polynomial,
        graph: &Graph,
    ) -> Result<(), Interrupted> {
        let denominator = zeros.derivative(graph.solved().position());
        for factor in denominator.factor_within(&self.run.budget)? {
            let mut walls = slice.walls_through(zeros);
            walls.extend(slice.walls_through(&factor.polynomial));
            self.add_gap(slice.family.dimension() - 2, walls, Gap::NoGraph);
        }
        Ok(())
    }

    fn decompose(&mut self, slice: Slice) -> Result<(), Error> {
        let dimension = slice.family.dimension();
        if dimension == 0 {
            return self.decide_point(slice).map_err(Stage::Verdicts.blame());
        }

        self.slices += 1;
        let decided = match self.slices {
            ..=MAX_SLICES => self.decide_cells(slice)?,
            _ => None,
        };
        let Some(mut decided) = decided else {
            self.add_gap(dimension, slice.walls(), Gap::TooLarge);
            return Ok(());
        };

        // The cells of the whole space are regions, and no strata.
        if !slice.graphs.is_empty() {
            self.add_cells(&mut decided);
        }
        match dimension {
            1 => self.add_roots(&mut decided),
            _ => self.add_walls(&mut decided),
        }
    }

    fn decide_point(&mut self, slice: Slice) -> Result<(), Interrupted> {
        let Some(point) = slice.lift(&[]) else {
            return Ok(());
        };
        if !self.family.admits(&point) {
            return Ok(());
        }

        let problem = slice.family.subject.problem(&self.run.budget)?;
        let prover = Prover::for_points(problem, Split::of(&self.run.options));
        let answer = prover.prove(&[], &self.run.budget)?;

        self.add(Stratum {
            dimension: 0,
            walls: slice.walls(),
            mark: Mark::At(point),
            ground: Ground::found(Finding::new(slice.family.subject.clone(), &[], answer)),
            sides: Vec::new(),
        });
        Ok(())
    }

    /// `None` if that is not affordable.
    fn decide_cells<'s>(&self, slice: Slice<'s>) -> Result<Option<Decided<'s>>, Error> {
        let run = self.run;
        let limited = Run {
            budget: run.budget.clone().with_degree(2 * run.options.degree_limit),
            ..run.clone()
        };
        let mut refinement = match Refinement::with_walls(slice.family, slice.traces, &limited) {
            Err(Interrupted::Degree) => return Ok(None),
            other => other.map_err(Stage::Discriminants.blame())?,
        };

        let signs = &slice.family.signs;
        let exactly = |walls: &[_]| Arrangement::exact(walls, signs, Effort::Affordable, run);
        let Some(cells) = refinement.settle_with_cycles(slice.family, exactly, run)? else {
            return Ok(None);
        };
        Ok(Some(Decided {
            slice,
            refinement,
            positions: vec![None; cells.answers.len()],
            cells,
        }))
    }

    fn add_cells(&mut self, decided: &mut Decided) {
        let slice = decided.slice;
        for (cell, sample) in decided.cells.arrangement.samples.iter().enumerate() {
            let point = slice.lift(sample).expect("a graph's poles are walls");
            decided.positions[cell] = self.add(Stratum {
                dimension: slice.family.dimension(),
                walls: slice.walls(),
                mark: Mark::At(point),
                ground: decided.ground_of(cell),
                sides: Vec::new(),
            });
        }
    }

    /// Whether these zeros are no points of the slice, since its graph has a pole there.
    fn is_off_the_graph(slice: Slice, zeros: &Polynomial) -> bool {
        let last = slice.graphs.last();
        last.is_some_and(|graph| graph.denominator().exact_div(zeros).is_some())
    }

    /// Descends into each wall of a slice that the proof of some cell does not extend to.
    fn add_walls(&mut self, decided: &mut Decided) -> Result<(), Error> {
        for wall in decided.refinement.boundaries.polynomials() {
            let mut is_needed = false;
            for cell in 0..decided.cells.answers.len() {
                let extends = decided.extends(cell, &wall, &self.run.budget);
                is_needed |= !extends.map_err(Stage::Verdicts.blame())?;
            }

            if is_needed && !Self::is_off_the_graph(decided.slice, &wall) {
                self.descend(decided.slice, &wall)?;
            }
        }
        Ok(())
    }

    /// On a line, each pair of neighbours has one root between them.
    fn add_roots(&mut self, decided: &mut Decided) -> Result<(), Error> {
        let slice = decided.slice;
        let walls = decided.refinement.boundaries.polynomials();

        for pair in decided.cells.arrangement.neighbours.clone() {
            let wall = &walls[pair.wall];
            if self.skips(&slice.walls_through(wall)) || Self::is_off_the_graph(slice, wall) {
                continue;
            }

            let position = self.strata.len();
            if wall.degree() == 1 {
                self.descend(slice, wall)?;
            } else {
                self.add_irrational(decided, pair.regions[0], wall);
            }

            if let Some(point) = self.strata.get_mut(position) {
                point.sides = pair
                    .regions
                    .iter()
                    .filter_map(|&cell| decided.positions[cell])
                    .collect();
                inherit(point, decided, pair.regions, wall, &self.run.budget)
                    .map_err(Stage::Verdicts.blame())?;
            }
        }
        Ok(())
    }

    fn add_irrational(&mut self, decided: &Decided, side: usize, wall: &Polynomial) {
        let slice = decided.slice;
        let beside = slice.lift(&decided.cells.arrangement.samples[side]);
        let gap = if slice.has_a_pole_on(wall) {
            Gap::NoModel
        } else {
            Gap::Irrational
        };

        self.add(Stratum {
            dimension: 0,
            walls: slice.walls_through(wall),
            mark: beside.map_or(Mark::Unknown, Mark::Beside),
            ground: Ground::Untried(gap),
            sides: Vec::new(),
        });
    }
}

/// Gives a point that is not decided the proof of a side that extends to it.
fn inherit(
    point: &mut Stratum,
    decided: &mut Decided,
    sides: [usize; 2],
    wall: &Polynomial,
    budget: &Budget,
) -> Result<(), Interrupted> {
    for side in sides {
        let is_sharper = match point.ground.verdict() {
            Verdict::Undetermined => decided.cells.answers[side].evidence().is_some(),
            Verdict::NoDirectionalBlowUp => decided.cells.answers[side].verdict().is_decided(),
            _ => false,
        };
        if is_sharper && decided.extends(side, wall, budget)? {
            point.ground = decided.ground_of(side);
        }
    }
    Ok(())
}
