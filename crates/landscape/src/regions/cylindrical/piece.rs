//! The components of one group of variables: classes of leaves, their samples, and membership.

use std::collections::{BTreeSet, HashMap};
use std::sync::OnceLock;

use blowup_poly::{Budget, Interrupted, Polynomial, Rational, RealRoot, Sign, unlimited};

use super::cells::Cells;
use super::chart::Chart;
use super::crossing::contacts;
use super::effort::{Ledger, Stop};
use super::group::Group;
use super::lifting::{Foundation, Lifting, Stack};

use super::tower::{Tower, over};
use crate::options::Run;
use crate::point::height;
use crate::regions::filter::{Filter, signs};
use crate::regions::roots::{in_gap_within, sort_roots};
use crate::regions::{Neighbours, Partition};
use crate::stage::Stage;

/// The contacts of so many stacks are held at a time.
const STACKS_PER_BATCH: usize = 4096;

#[derive(Debug)]
pub(super) struct Piece {
    /// The variables come in the order of the levels.
    pub(super) group: Group,
    pub(super) atlas: Atlas,
    pub(super) samples: Vec<Vec<Rational>>,
    pub(super) neighbours: Vec<Neighbours>,
    walls: Vec<Filter>,
    /// The components that have each list of the walls' signs.
    by_signs: HashMap<Vec<Sign>, Vec<usize>>,
    /// The roots of the first level, which are the same for every point.
    first_roots: OnceLock<Vec<RealRoot>>,
}

/// What it takes to find the leaf of a point, and the component of that leaf.
#[derive(Debug)]
pub(super) struct Atlas {
    pub(super) chart: Chart,
    /// The projection polynomials, in the chart's coordinates.
    pub(super) levels: Vec<Vec<Polynomial>>,
    pub(super) cells: Cells,
    pub(super) components: Vec<usize>,
}

impl Piece {
    pub(super) fn compute(
        group: Group,
        chart: Chart,
        foundation: Foundation,
        ledger: &mut Ledger,
        run: &Run,
    ) -> Result<Self, Stop> {
        let tower = foundation.tower;
        let lifting = foundation.lift(ledger, run)?;
        let classes = Classes::new(tower, &lifting, run)?;
        let samples = samples(&group, &chart, tower, &lifting, &classes.components, run)?;

        let levels = tower.levels.iter().map(|members| {
            let polynomials = members.iter().map(|member| member.polynomial.clone());
            polynomials.collect()
        });
        let atlas = Atlas {
            chart,
            levels: levels.collect(),
            cells: lifting.cells,
            components: classes.components,
        };
        Ok(Self::new(group, atlas, samples, classes.neighbours))
    }

    pub(super) fn new(
        group: Group,
        atlas: Atlas,
        samples: Vec<Vec<Rational>>,
        neighbours: Vec<Neighbours>,
    ) -> Self {
        let walls = group.walls.iter().map(|wall| Filter::new(&wall.polynomial));
        let walls: Vec<Filter> = walls.collect();

        let mut by_signs: HashMap<_, Vec<usize>> = HashMap::new();
        for (component, sample) in samples.iter().enumerate() {
            let alike = by_signs.entry(signs(&walls, sample)).or_default();
            alike.push(component);
        }

        Self {
            group,
            atlas,
            samples,
            neighbours,
            walls,
            by_signs,
            first_roots: OnceLock::new(),
        }
    }

    #[cfg(any(test, feature = "serde"))]
    pub(super) fn has_a_sample_on_a_wall(&self) -> bool {
        self.by_signs.keys().any(|s| s.contains(&Sign::Zero))
    }

    /// The component of a point of the whole part, unless it is on one of this group's walls.
    pub(super) fn locate(&self, point: &[Rational]) -> Option<usize> {
        let own = self.group.variables.iter().map(|&v| point[v].clone());
        let own: Vec<Rational> = own.collect();

        let candidates = self.by_signs.get(&signs(&self.walls, &own))?;
        if let [only] = candidates[..] {
            return Some(only);
        }

        let component = self.atlas.components[self.leaf(own)?];
        Some(component).filter(|component| candidates.contains(component))
    }

    /// A leaf in the component of a point that is on no wall. Only damaged data give `None`.
    pub(super) fn leaf(&self, point: Vec<Rational>) -> Option<usize> {
        let chart = &self.atlas.chart;
        let mut point = chart.forward(point);

        let mut cell = 0;
        for level in 0..point.len() {
            let lifted;
            let roots = if level == 0 {
                self.first_roots.get_or_init(|| self.roots_over(&[]))
            } else {
                lifted = self.roots_over(&point[..level]);
                &lifted
            };

            let sides = roots.iter().map(|r| r.compare_rational(&point[level]));
            let sides: Vec<_> = sides.collect();
            if sides.iter().any(|side| side.is_eq()) {
                point[level] =
                    unlimited(|budget| simplest_along(&chart.group, &point, level, roots, budget));
            }

            let gap = sides.iter().filter(|side| side.is_le()).count();
            cell = self.atlas.cells.cell(level, cell, gap)?;
        }
        Some(cell)
    }

    fn roots_over(&self, base: &[Rational]) -> Vec<RealRoot> {
        let members = self.atlas.levels[base.len()].iter();
        let fibres = members.map(|member| unlimited(|budget| over(member, base, budget)));
        fibres.flat_map(|fibre| fibre.real_roots()).collect()
    }
}

/// The leaves' components, and which of those share a wall.
struct Classes {
    components: Vec<usize>,
    neighbours: Vec<Neighbours>,
}

impl Classes {
    fn new(tower: &Tower, lifting: &Lifting, run: &Run) -> Result<Self, Interrupted> {
        let mut leaves = Partition::new(lifting.cells.leaf_count());
        let mut across_walls = Vec::new();

        for (level, stacks) in lifting.stacks.iter().enumerate() {
            let bases: Vec<usize> = (0..stacks.len()).collect();
            for batch in bases.chunks(STACKS_PER_BATCH) {
                let found = run.map(Stage::Regions, batch, |&base| {
                    contacts(tower, lifting, level, base, &run.budget)
                })?;

                for contact in found.into_iter().flatten() {
                    let [left, right] = contact.leaves;
                    run.budget.spend(left.len())?;
                    for (a, b) in left.zip(right) {
                        match contact.wall {
                            Some(wall) => across_walls.push(([a, b], wall)),
                            None => leaves.join(a, b),
                        }
                    }
                }
            }
        }

        let components = leaves.labels();
        let mut neighbours = BTreeSet::new();
        for (pair, wall) in across_walls {
            run.budget.spend(1)?;
            let mut regions = pair.map(|leaf| components[leaf]);
            debug_assert_ne!(regions[0], regions[1], "a wall changes sign across a facet");
            regions.sort_unstable();
            neighbours.insert(Neighbours { regions, wall });
        }

        Ok(Self {
            components,
            neighbours: neighbours.into_iter().collect(),
        })
    }
}

/// A leaf, with the size of its base's coordinates.
#[derive(Clone, Copy)]
struct Candidate<'a> {
    height: u64,
    stack: &'a Stack,
    gap: usize,
}

/// A point of each component, from its leaf over the simplest base.
fn samples(
    group: &Group,
    chart: &Chart,
    tower: &Tower,
    lifting: &Lifting,
    components: &[usize],
    run: &Run,
) -> Result<Vec<Vec<Rational>>, Interrupted> {
    let mut best: Vec<Candidate> = Vec::new();
    let mut components = components.iter();

    for stack in lifting.stacks.last().into_iter().flatten() {
        let height = stack.base.iter().map(height).sum();
        for (gap, &component) in stack.gaps.clone().zip(&mut components) {
            let candidate = Candidate { height, stack, gap };
            // Components are numbered in the order of their first leaves.
            match best.get_mut(component) {
                None => best.push(candidate),
                Some(known) if height < known.height => *known = candidate,
                Some(_) => {}
            }
        }
    }

    run.map(Stage::Regions, &best, |candidate| {
        let stack = Stack::new(tower, &candidate.stack.base, &run.budget)?;
        let mut point = chart.backward(stack.sample(candidate.gap, &run.budget)?);

        // Projections hem a sample in more than the walls do.
        for axis in 0..point.len() {
            let simpler = simplest_along(group, &point, axis, &[], &run.budget)?;
            if height(&simpler) < height(&point[axis]) {
                point[axis] = simpler;
            }
        }
        Ok(point)
    })
}

/// A simple value to which one coordinate can move without meeting a wall, the part's edge or an
/// obstacle. If it starts on an obstacle, it moves upwards.
fn simplest_along(
    group: &Group,
    point: &[Rational],
    axis: usize,
    obstacles: &[RealRoot],
    budget: &Budget,
) -> Result<Rational, Interrupted> {
    let mut stops = obstacles.to_vec();
    if group.part.sign(axis).is_some() {
        stops.push(Rational::default().into());
    }
    for wall in &group.walls {
        let slice = wall
            .polynomial
            .specialize_within(axis + 1, &point[axis + 1..], budget)?;
        stops.extend(over(&slice, &point[..axis], budget)?.real_roots_within(budget)?);
    }

    let untagged = stops.into_iter().map(|root| (root, ())).collect();
    let sorted = sort_roots(untagged, budget)?.into_iter();
    let stops: Vec<RealRoot> = sorted.map(|stop| stop.root).collect();

    let gap = stops.partition_point(|stop| stop.compare_rational(&point[axis]).is_le());
    in_gap_within(&stops, gap, budget)
}
