//! A cache for the exact membership test: boxes in which the region is proved to follow from at most one sign.
//!
//! A box is settled if Taylor bounds show that no curve meets it, or that one does and is monotone in both
//! coordinates, so that each side of it is connected. Boxes are made as queries reach them, up to a fixed number.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use blowup_poly::{Interval, Rational, RealRoot, Sign};

use super::filter::Filter;

/// The half-width of the outermost box, and of the smallest.
const LARGEST: f64 = 4096.0;
const SMALLEST: f64 = 1.0 / 16384.0;
/// About 30 MB.
const MAX_BOXES: usize = 250_000;
/// Boxes are tested a little larger than they are, which covers the rounding of the query and of the bounds.
const MARGIN: f64 = 1.001;

#[derive(Debug)]
enum Node {
    /// The wall that passes through, if any, and the region on its negative and its positive side.
    Settled(Option<usize>, [OnceLock<usize>; 2]),
    /// The walls that may pass through, and the four quarters.
    Split(Vec<usize>, [OnceLock<Box<Node>>; 4]),
}

#[derive(Debug)]
pub(super) struct Quadtree {
    root: Node,
    /// For each wall that is a form of high degree, the slopes of its lines.
    slopes: Vec<Option<Vec<Interval>>>,
    boxes: AtomicUsize,
}

#[derive(PartialEq, Eq)]
enum Passage {
    Misses,
    Monotone,
    Unknown,
}

fn passage(wall: &Filter, centre: [f64; 2], half: f64) -> Passage {
    let size = wall.polynomial.degree() as usize + 1;
    let mut taylor = vec![Interval::default(); size * size];
    wall.terms.iter().for_each(|t| {
        taylor[t.monomial.exponent(0) as usize * size + t.monomial.exponent(1) as usize] = t.coefficient
    });
    for (axis, (along, across)) in [(size, 1), (1, size)].into_iter().enumerate() {
        for line in 0..size {
            for (at, next) in
                (0..size - line).rev().flat_map(|start| (start + 1..size - line).map(|i| (i - 1, i)))
            {
                taylor[line * across + at * along] = taylor[line * across + at * along]
                    + taylor[line * across + next * along] * centre[axis].into();
            }
        }
    }
    let powers: Vec<f64> = std::iter::successors(Some(1.0), |p| Some(p * half * MARGIN)).take(size).collect();
    // Whether one Taylor term outweighs the others, each counted with a factor from differentiation.
    let dominates = |main: (usize, usize), factor: &dyn Fn(usize, usize) -> usize| {
        let others = (0..size).flat_map(|i| (0..size - i).map(move |j| (i, j))).filter(|&term| term != main);
        let bound: f64 =
            others.map(|(i, j)| factor(i, j) as f64 * taylor[i * size + j].magnitude() * powers[i + j]).sum();
        let term = taylor[main.0 * size + main.1];
        (term.midpoint().abs() - term.radius()) * powers[main.0 + main.1] > MARGIN * bound + 1e-280
    };
    let absent = |axis: usize| wall.polynomial.degree_in(axis) == 0;
    if dominates((0, 0), &|_, _| 1) {
        Passage::Misses
    } else if (absent(0) || dominates((1, 0), &|i, _| i)) && (absent(1) || dominates((0, 1), &|_, j| j)) {
        Passage::Monotone
    } else {
        Passage::Unknown
    }
}

/// An irreducible form vanishes on lines through the origin, which are far easier to place than its Taylor terms.
fn passage_of_lines(slopes: &[Interval], centre: [f64; 2], half: f64) -> Passage {
    let [x, y] = centre.map(|c| Interval::around(c, half * MARGIN));
    match slopes.iter().filter(|&&slope| (y - slope * x).sign().is_none()).count() {
        _ if x.sign().is_none() && y.sign().is_none() => Passage::Unknown,
        0 => Passage::Misses,
        1 => Passage::Monotone,
        _ => Passage::Unknown,
    }
}

impl Quadtree {
    pub(super) fn new(walls: &[Filter]) -> Self {
        let enclose = |mut slope: RealRoot| {
            slope.refine(60);
            slope.interval()
        };
        let slopes = |Filter { polynomial, .. }: &Filter| {
            let affine = (polynomial.is_homogeneous() && polynomial.degree() > 1)
                .then(|| polynomial.specialize(0, &[Rational::from_integer(1.into())]))?;
            Some(affine.to_univariate()?.real_roots().into_iter().map(enclose).collect())
        };
        Self {
            slopes: walls.iter().map(slopes).collect(),
            root: Node::Split((0..walls.len()).collect(), Default::default()),
            boxes: AtomicUsize::new(0),
        }
    }

    /// The region of a point, if its box is settled. `exactly` is asked once for each side of each box.
    pub(super) fn region(
        &self,
        walls: &[Filter],
        point: [f64; 2],
        exactly: impl FnOnce() -> usize,
    ) -> Option<usize> {
        point.iter().all(|x| x.abs() < LARGEST).then_some(())?;
        let (mut node, mut centre, mut half) = (&self.root, [0.0; 2], LARGEST);
        loop {
            match node {
                Node::Settled(wall, sides) => {
                    let side = wall.map_or(Some(Sign::Positive), |wall| walls[wall].quick_sign(&point))?;
                    return Some(*sides[usize::from(side == Sign::Positive)].get_or_init(exactly));
                }
                Node::Split(candidates, quarters) => {
                    half *= 0.5;
                    let above = [0, 1].map(|axis| point[axis] >= centre[axis]);
                    centre = [0, 1].map(|axis| centre[axis] + (f64::from(above[axis]) * 2.0 - 1.0) * half);
                    let quarter = &quarters[2 * usize::from(above[0]) + usize::from(above[1])];
                    if quarter.get().is_none()
                        && (half < SMALLEST || self.boxes.fetch_add(1, Ordering::Relaxed) >= MAX_BOXES)
                    {
                        return None;
                    }
                    node = quarter.get_or_init(|| {
                        let passages = candidates.iter().map(|&wall| {
                            (
                                wall,
                                self.slopes[wall].as_ref().map_or_else(
                                    || passage(&walls[wall], centre, half),
                                    |slopes| passage_of_lines(slopes, centre, half),
                                ),
                            )
                        });
                        Box::new(
                            match passages.filter(|entry| entry.1 != Passage::Misses).collect::<Vec<_>>()[..]
                            {
                                [] => Node::Settled(None, Default::default()),
                                [(wall, Passage::Monotone)] => Node::Settled(Some(wall), Default::default()),
                                ref several => Node::Split(
                                    several.iter().map(|entry| entry.0).collect(),
                                    Default::default(),
                                ),
                            },
                        )
                    });
                }
            }
        }
    }
}
