//! Covers a region with boxes, outwards from its sample, until its walls are met.

use std::collections::VecDeque;

use blowup_poly::{Interrupted, Polynomial, Rational, Sign};

use super::atlas::{Atlas, Outcome};
use super::fences::{self, Fence};
use super::sides::{Position, Side};
use crate::proof::check::sphere::{Patch, UNIT};
use crate::proof::evidence::{Cover, Evidence, Extent, SphereCertificate, SphereProof, Tile};

/// A box this wide is given up if no corner has a certificate and no wall crosses it.
const BARREN_WIDTH: i64 = UNIT / 4;
/// Outside the window no box is finer than this: one with one side, and one with more.
const OUTER_WIDTHS: [i64; 2] = [UNIT / 32, UNIT / 2];
/// The tree of one region has at most so many boxes.
const MAX_BOXES: usize = 20_000;

/// A region that all other theorems leave open.
pub(crate) struct GreyRegion<'r> {
    pub(crate) sample: &'r [Rational],
    /// Polynomials that do not vanish on it.
    pub(crate) walls: &'r [Polynomial],
    /// Whether it is known that no equilibrium at infinity can be approached.
    pub(crate) is_unapproachable: bool,
}

enum State {
    Unvisited,
    Waiting,
    Halved { axis: usize, halves: [usize; 2] },
    Certified(SphereCertificate),
    Fenced(usize),
    Open,
}

struct Node {
    patch: Patch,
    state: State,
}

/// The boxes that a region may meet.
pub(crate) struct Flood {
    /// The faces of the cube come first.
    nodes: Vec<Node>,
    faces: usize,
    /// The region's side of each wall.
    fences: Vec<Side>,
    waiting: VecDeque<usize>,
}

impl Atlas<'_> {
    /// Boxes are halved until they are no wider than this part of the window. `None` if the region
    /// is not worth a try.
    pub(crate) fn flood(
        &mut self,
        region: &GreyRegion,
        finest: f64,
    ) -> Result<Option<Flood>, Interrupted> {
        let Some(place) = self.space.place_of(region.sample) else {
            return Ok(None);
        };
        if !region.is_unapproachable && !self.has_hope_at(&place)? {
            return Ok(None);
        }

        let mut flood = Flood::new(self.space.faces(), self.fences_of(region));
        for face in 0..flood.faces {
            if flood.nodes[face].patch.contains(&place) {
                flood.enqueue(face);
            }
        }

        while let Some(node) = flood.waiting.pop_front() {
            self.work.budget.check()?;
            let patch = flood.nodes[node].patch.clone();
            let may_halve = flood.nodes.len() < MAX_BOXES && self.is_coarse(&patch, finest);

            match self.visit(&patch, &flood.fences, region, may_halve)? {
                Some(state) => flood.settle(node, state),
                None => flood.halve(node, &place),
            }
        }
        Ok(Some(flood))
    }

    fn fences_of(&mut self, region: &GreyRegion) -> Vec<Side> {
        let mut sides = Vec::new();
        for wall in region.walls.iter().filter(|w| self.space.can_fence(w)) {
            let sign = wall.sign_at(region.sample);
            if sign != Sign::Zero {
                sides.push(self.walls.of(wall, sign));
            }
        }
        sides
    }

    fn is_coarse(&self, patch: &Patch, finest: f64) -> bool {
        let mut least = (2.0 * finest * UNIT as f64).max(2.0);
        if !self.is_in_the_window(patch) {
            least = least.max(OUTER_WIDTHS[usize::from(self.sides() > 1)] as f64);
        }
        widest(patch).is_some_and(|axis| patch.width(axis) as f64 > least)
    }

    /// The state of a box, or `None` if it is to be halved.
    fn visit(
        &mut self,
        patch: &Patch,
        fences: &[Side],
        region: &GreyRegion,
        may_halve: bool,
    ) -> Result<Option<State>, Interrupted> {
        let mut is_crossed = false;
        for (index, &side) in fences.iter().enumerate() {
            match self
                .walls
                .position(side, patch, &self.space, &mut self.work)?
            {
                Position::Without => return Ok(Some(State::Fenced(index))),
                Position::Across => is_crossed = true,
                Position::Within => {}
            }
        }

        let attempts = self.attempts(patch, region.is_unapproachable);
        match self.outcome(patch, &attempts)? {
            Outcome::Certified(certificate) => return Ok(Some(State::Certified(certificate))),
            Outcome::Failed if may_halve => {}
            _ => return Ok(Some(State::Open)),
        }

        let is_narrow = widest(patch).is_none_or(|axis| patch.width(axis) <= BARREN_WIDTH);
        let is_given_up = is_narrow && !is_crossed && self.is_barren(patch, &attempts)?;
        Ok(is_given_up.then_some(State::Open))
    }

    /// Walls that would part the certified boxes of a flood from the open ones.
    pub(crate) fn fences_for(&self, flood: &Flood) -> Result<Vec<Fence>, Interrupted> {
        let mut certified = Vec::new();
        let mut open = Vec::new();
        for node in &flood.nodes {
            match &node.state {
                State::Certified(certificate) => certified.push((&node.patch, certificate)),
                State::Open => open.push(&node.patch),
                _ => {}
            }
        }
        fences::between(self, &certified, &open)
    }

    /// The evidence that a flood gives, if it left no box open.
    pub(crate) fn evidence(&self, flood: Flood) -> Option<Evidence> {
        let mut cover = Cover {
            frame: self.space.frame().clone(),
            fences: Vec::new(),
            tiles: Vec::with_capacity(flood.nodes.len()),
        };

        let mut waiting: Vec<usize> = (0..flood.faces).rev().collect();
        while let Some(node) = waiting.pop() {
            cover.tiles.push(match &flood.nodes[node].state {
                State::Open => return None,
                State::Unvisited | State::Waiting => Tile::Beyond,
                State::Certified(certificate) => Tile::Certified(certificate.clone()),
                State::Halved { axis, halves } => {
                    waiting.extend(halves.iter().rev());
                    Tile::Halved(*axis)
                }
                State::Fenced(index) => {
                    let fence = &self.walls.fence(flood.fences[*index]);
                    if !cover.fences.contains(fence) {
                        cover.fences.push(fence.clone());
                    }
                    Tile::Fenced(cover.fences.iter().position(|used| used == fence)?)
                }
            });
        }

        Some(Evidence::Sphere(SphereProof {
            weights: self.problem.chart().weights().to_vec(),
            extent: Extent::Cover(cover),
        }))
    }
}

/// The first of the axes along which a box is widest.
fn widest(patch: &Patch) -> Option<usize> {
    let sides = patch.sides().into_iter().rev();
    sides.max_by_key(|&axis| patch.width(axis))
}

impl Flood {
    fn new(faces: Vec<Patch>, fences: Vec<Side>) -> Self {
        let unvisited = |patch| Node {
            patch,
            state: State::Unvisited,
        };
        Self {
            faces: faces.len(),
            nodes: faces.into_iter().map(unvisited).collect(),
            fences,
            waiting: VecDeque::new(),
        }
    }

    /// Whether no box is open.
    pub(crate) fn is_whole(&self) -> bool {
        !self.nodes.iter().any(|n| matches!(n.state, State::Open))
    }

    fn enqueue(&mut self, node: usize) {
        if let State::Unvisited = self.nodes[node].state {
            self.nodes[node].state = State::Waiting;
            self.waiting.push_back(node);
        }
    }

    /// The region may go on past any box that is not fenced.
    fn settle(&mut self, node: usize, state: State) {
        if !matches!(state, State::Fenced(_)) {
            for neighbour in self.touching(&self.nodes[node].patch) {
                self.enqueue(neighbour);
            }
        }
        self.nodes[node].state = state;
    }

    /// The halves wait their turn if the flood has reached them, or starts at this place in them.
    fn halve(&mut self, node: usize, start: &[Rational]) {
        let patch = &self.nodes[node].patch;
        let axis = widest(patch).expect("it is coarse");
        let patches = patch.halves(axis).expect("it is coarse");

        let halves = [self.nodes.len(), self.nodes.len() + 1];
        self.nodes[node].state = State::Halved { axis, halves };
        self.nodes.extend(patches.map(|patch| Node {
            patch,
            state: State::Unvisited,
        }));

        for half in halves {
            let patch = &self.nodes[half].patch;
            let is_wet = |&other: &usize| {
                matches!(self.nodes[other].state, State::Certified(_) | State::Open)
            };
            if patch.contains(start) || self.touching(patch).iter().any(is_wet) {
                self.enqueue(half);
            }
        }
    }

    /// The boxes that are not halved, and touch this one.
    fn touching(&self, patch: &Patch) -> Vec<usize> {
        let mut found = Vec::new();
        let mut waiting: Vec<usize> = (0..self.faces).collect();
        while let Some(node) = waiting.pop() {
            if !self.nodes[node].patch.touches(patch) {
                continue;
            }
            match self.nodes[node].state {
                State::Halved { halves, .. } => waiting.extend(halves),
                _ => found.push(node),
            }
        }
        found
    }
}
