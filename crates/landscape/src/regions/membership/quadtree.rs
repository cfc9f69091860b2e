//! A cache for the exact membership test: boxes in which the region is proved to follow from at most one sign.
//!
//! A box is settled if no curve meets it, or if one does and each of its sides is connected there. Boxes are made where
//! queries keep arriving, up to a fixed number.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use blowup_poly::Sign;

use super::bernstein::{Passage, Span, passage};
use super::plane::Plane;

/// The half-width of the outermost box, and of the smallest.
const LARGEST: f64 = 4096.0;
const SMALLEST: f64 = 1.0 / 16384.0;
/// About 3 MB.
const MAX_BOXES: usize = 30_000;
/// Testing a box costs as much as a few queries, so a box's quarters are tested only after so many have passed it.
const VISITS: usize = 12;
/// Each edge of a box is moved out by this fraction of its coordinate, which covers the rounding of the query.
/// The result is still exact in doubles.
const MARGIN: f64 = 1.0 / (1 << 22) as f64;

#[derive(Debug)]
enum Node {
    /// The wall that passes through, if any, and the region on its negative and its positive side.
    Settled(Option<usize>, [OnceLock<usize>; 2]),
    Split {
        walls: Box<[usize]>,
        visits: AtomicUsize,
        quarters: [OnceLock<Box<Node>>; 4],
    },
}

impl Node {
    fn split(walls: impl Iterator<Item = usize>) -> Self {
        Self::Split {
            walls: walls.collect(),
            visits: AtomicUsize::new(0),
            quarters: Default::default(),
        }
    }

    /// Tests a box, which only these walls can meet and no axis cuts.
    fn new(curves: &[Plane], walls: &[usize], centre: [f64; 2], half: f64) -> Self {
        let spans = centre.map(|c| {
            let [near, far] = [
                (c - half.copysign(c)) * (1.0 - MARGIN),
                (c + half.copysign(c)) * (1.0 + MARGIN),
            ];
            Span {
                start: near,
                length: far - near,
            }
        });
        let passages = walls
            .iter()
            .map(|&wall| (wall, passage(&curves[wall], spans)));
        match passages
            .filter(|entry| entry.1 != Passage::Misses)
            .collect::<Vec<_>>()[..]
        {
            [] => Self::Settled(None, Default::default()),
            [(wall, Passage::Once)] => Self::Settled(Some(wall), Default::default()),
            ref several => Self::split(several.iter().map(|entry| entry.0)),
        }
    }
}

#[derive(Debug)]
pub(super) struct Quadtree {
    root: Node,
    boxes: AtomicUsize,
}

impl Quadtree {
    pub(super) fn new(walls: usize) -> Self {
        Self {
            root: Node::split(0..walls),
            boxes: AtomicUsize::new(0),
        }
    }

    /// The smallest box around a point, after making those that are due.
    fn descend(&self, curves: &[Plane], point: [f64; 2]) -> &Node {
        let (mut node, mut centre, mut half) = (&self.root, [0.0; 2], LARGEST);
        if !point.iter().all(|x| x.abs() < LARGEST) {
            return node;
        }
        while let Node::Split {
            walls,
            visits,
            quarters,
        } = node
        {
            half *= 0.5;
            let above = [0, 1].map(|axis| point[axis] >= centre[axis]);
            centre = [0, 1].map(|axis| centre[axis] + (f64::from(above[axis]) * 2.0 - 1.0) * half);
            let quarter = &quarters[2 * usize::from(above[0]) + usize::from(above[1])];
            let refused = || {
                half < SMALLEST
                    || self.boxes.load(Ordering::Relaxed) >= MAX_BOXES
                    || visits.fetch_add(1, Ordering::Relaxed) < VISITS
            };
            if quarter.get().is_none() && refused() {
                break;
            }
            node = quarter.get_or_init(|| {
                self.boxes.fetch_add(1, Ordering::Relaxed);
                Box::new(Node::new(curves, walls, centre, half))
            });
        }
        node
    }

    /// The region of a point, if its box is settled. `exactly` is asked once for each side of each box.
    pub(super) fn region(
        &self,
        curves: &[Plane],
        point: [f64; 2],
        exactly: impl FnOnce() -> Option<usize>,
    ) -> Option<usize> {
        let Node::Settled(wall, sides) = self.descend(curves, point) else {
            return None;
        };
        let sign = wall.map_or(Some(Sign::Positive), |wall| curves[wall].sign(point))?;
        let side = &sides[usize::from(sign == Sign::Positive)];
        side.get()
            .copied()
            .or_else(|| exactly().inspect(|&region| _ = side.set(region)))
    }

    /// The only curves that can pass through a point.
    pub(super) fn curves_near(&self, curves: &[Plane], point: [f64; 2]) -> &[usize] {
        match self.descend(curves, point) {
            Node::Settled(wall, _) => wall.as_slice(),
            Node::Split { walls, .. } => walls,
        }
    }
}
