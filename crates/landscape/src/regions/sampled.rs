//! The sampled method: labels at the nodes of a grid that is refined wherever they differ.
//!
//! Further points may be labelled too, so that a thin region that slips between coarse nodes still
//! makes its squares split. A finest square whose labels differ belongs to no region.

use std::collections::BTreeMap;

use blowup_compactify::Axis;
use blowup_poly::{Rational, simplest_near};

use super::arrangement::Membership;
use super::partition::Partition;
use crate::error::Error;
use crate::point::{Coordinate, Sample, exact, height};

/// The finest squares along each axis.
pub(crate) const SQUARES: usize = 256;
/// So many of them make up one side of a coarse square.
const COARSE: usize = 8;
/// The grid is shifted by these fractions of a square, so that no node lies on an axis or a diagonal.
const SHIFTS: [f64; 2] = [0.3719, 0.5903];
/// The corners of a square, counted from its first.
const CORNERS: [Node; 4] = [[0, 0], [1, 0], [0, 1], [1, 1]];

/// A corner of the finest squares. It names the square that starts there too.
type Node = [usize; 2];
/// A position, counted in squares.
type Place = [f64; 2];

/// Gives points of the plane their labels.
pub(crate) trait Labeller {
    type Label: Copy + Eq;
    /// For a square in which nothing is known.
    const UNKNOWN: Self::Label;

    fn label(&self, point: &[Rational]) -> Result<Self::Label, Error>;
    fn label_all(&self, points: &[Vec<Rational>]) -> Result<Vec<Self::Label>, Error>;
}

/// A window of the plane, cut into regions of one label each.
#[derive(Debug)]
pub(crate) struct Grid<Label> {
    /// The region of each square, row by row.
    pub(crate) regions: Vec<Option<usize>>,
    /// The label at the first corner of each square, for drawing.
    pub(crate) corners: Vec<Label>,
}

/// A grid with a point of each region.
pub(crate) struct Sampling<Label> {
    pub(crate) grid: Grid<Label>,
    pub(crate) samples: Vec<Sample>,
}

/// Samples the window of two axes. The `extra` points are labelled besides the nodes.
pub(crate) fn sample<L: Labeller>(
    axes: &[Axis],
    extra: &[[f64; 2]],
    labeller: &L,
) -> Result<Sampling<L::Label>, Error> {
    let mut known = Known::at_points(axes, extra, labeller)?;
    let squares = known.refine(axes, labeller)?;

    let mut regions = vec![None; squares.len()];
    let mut samples = Vec::new();
    for class in patches(&squares) {
        let Some(label) = squares[class[0]] else {
            continue;
        };
        for &square in &class {
            regions[square] = Some(samples.len());
        }
        samples.push(known.sample_of(&class, label, axes, labeller));
    }

    let mut corners = Vec::with_capacity(squares.len());
    for (square, label) in squares.iter().enumerate() {
        let at_corner = known.node(first_corner(square));
        corners.push(label.or(at_corner).unwrap_or(L::UNKNOWN));
    }
    Ok(Sampling {
        grid: Grid { regions, corners },
        samples,
    })
}

/// A simple point close to a place.
fn point_at(axes: &[Axis], place: Place) -> Vec<Rational> {
    let mut point = Vec::new();
    for ((axis, place), shift) in axes.iter().zip(place).zip(SHIFTS) {
        let side = (axis.at(1.0) - axis.at(0.0)) / (SQUARES - 1) as f64;
        let value = axis.at(0.0) + (place - shift) * side;
        point.push(simplest_near(value, side * 1e-3).unwrap_or_default());
    }
    point
}

fn place_of(axes: &[Axis], point: [f64; 2]) -> Place {
    [0, 1].map(|i| {
        let fraction = (point[i] - axes[i].at(0.0)) / (axes[i].at(1.0) - axes[i].at(0.0));
        fraction * (SQUARES - 1) as f64 + SHIFTS[i]
    })
}

fn first_corner(square: usize) -> Node {
    [square % SQUARES, square / SQUARES]
}

/// The classes of squares that are joined by sides and agree.
fn patches<Label: Eq>(squares: &[Option<Label>]) -> Vec<Vec<usize>> {
    let mut joined = Partition::new(squares.len());
    for (square, label) in squares.iter().enumerate() {
        let [column, row] = first_corner(square);
        if column > 0 && squares[square - 1] == *label {
            joined.join(square, square - 1);
        }
        if row > 0 && squares[square - SQUARES] == *label {
            joined.join(square, square - SQUARES);
        }
    }
    joined.classes()
}

/// The labels that are known at nodes, and inside squares.
struct Known<Label> {
    nodes: Vec<Option<Label>>,
    inside: BTreeMap<Node, Vec<Label>>,
}

/// One pass over the coarse squares.
struct Pass<Label> {
    /// The label of each square in which all known labels agree.
    squares: Vec<Option<Label>>,
    /// The nodes that the next pass needs.
    wanted: Vec<Node>,
}

impl<Label: Copy + Eq> Known<Label> {
    fn at_points(
        axes: &[Axis],
        points: &[[f64; 2]],
        labeller: &impl Labeller<Label = Label>,
    ) -> Result<Self, Error> {
        let places: Vec<Place> = points.iter().map(|&point| place_of(axes, point)).collect();
        let points: Vec<_> = places.iter().map(|&place| point_at(axes, place)).collect();

        let mut inside: BTreeMap<Node, Vec<Label>> = BTreeMap::new();
        for (place, label) in places.iter().zip(labeller.label_all(&points)?) {
            let square = place.map(|x| x as usize);
            inside.entry(square).or_default().push(label);
        }
        Ok(Self {
            nodes: vec![None; (SQUARES + 1).pow(2)],
            inside,
        })
    }

    fn node(&self, [i, j]: Node) -> Option<Label> {
        self.nodes[j * (SQUARES + 1) + i]
    }

    /// Labels nodes until every block agrees or is a finest square, and returns the squares.
    fn refine(
        &mut self,
        axes: &[Axis],
        labeller: &impl Labeller<Label = Label>,
    ) -> Result<Vec<Option<Label>>, Error> {
        loop {
            let pass = self.pass();
            if pass.wanted.is_empty() {
                return Ok(pass.squares);
            }

            let point = |node: &Node| point_at(axes, node.map(|x| x as f64));
            let points: Vec<_> = pass.wanted.iter().map(point).collect();
            for ([i, j], label) in pass.wanted.into_iter().zip(labeller.label_all(&points)?) {
                self.nodes[j * (SQUARES + 1) + i] = Some(label);
            }
        }
    }

    fn pass(&self) -> Pass<Label> {
        let mut pass = Pass {
            squares: vec![None; SQUARES * SQUARES],
            wanted: Vec::new(),
        };
        for i in (0..SQUARES).step_by(COARSE) {
            for j in (0..SQUARES).step_by(COARSE) {
                self.settle([i, j], COARSE, &mut pass);
            }
        }

        pass.wanted.sort_unstable();
        pass.wanted.dedup();
        pass
    }

    /// Fills in the squares of a block whose labels all agree. Any other block is quartered.
    fn settle(&self, [i, j]: Node, size: usize, pass: &mut Pass<Label>) {
        let corners = CORNERS.map(|[a, b]| [i + a * size, j + b * size]);
        if corners.iter().any(|&corner| self.node(corner).is_none()) {
            let unknown = corners
                .into_iter()
                .filter(|&node| self.node(node).is_none());
            pass.wanted.extend(unknown);
            return;
        }

        if self.agrees([i, j], size) {
            for row in j..j + size {
                let start = row * SQUARES + i;
                pass.squares[start..start + size].fill(self.node([i, j]));
            }
        } else if size > 1 {
            let half = size / 2;
            for [a, b] in CORNERS {
                self.settle([i + a * half, j + b * half], half, pass);
            }
        }
    }

    /// Whether all that is known in a block is the label of its first corner.
    fn agrees(&self, [i, j]: Node, size: usize) -> bool {
        let first = self.node([i, j]);

        let mut at_nodes = (i..=i + size)
            .flat_map(|column| (j..=j + size).filter_map(move |row| self.node([column, row])));
        let mut inside = (i..i + size)
            .flat_map(|column| self.inside.range([column, j]..[column, j + size]))
            .flat_map(|(_, labels)| labels);

        at_nodes.all(|label| Some(label) == first) && inside.all(|&label| Some(label) == first)
    }

    /// The simplest middle of a square at a labelled node, or that node if the middle differs.
    fn sample_of(
        &self,
        squares: &[usize],
        label: Label,
        axes: &[Axis],
        labeller: &impl Labeller<Label = Label>,
    ) -> Sample {
        let middle = |node: Node| point_at(axes, node.map(|x| x as f64 + 0.5));

        let nodes = squares.iter().map(|&square| first_corner(square));
        let simplest = nodes
            .filter(|&node| self.node(node).is_some())
            .min_by_key(|&node| middle(node).iter().map(height).sum::<u64>());
        let node = simplest.unwrap_or(first_corner(squares[0]));

        if labeller.label(&middle(node)) == Ok(label) {
            return Sample(middle(node));
        }
        Sample(point_at(axes, node.map(|x| x as f64)))
    }
}

impl<Label: Copy + Eq> Grid<Label> {
    pub(crate) fn locate<C: Coordinate>(
        &self,
        axes: &[Axis],
        point: &[C],
    ) -> Result<Membership, Error> {
        exact(point, 2)?;
        let [x, y] = place_of(axes, [point[0].nearby(), point[1].nearby()]);

        let window = 0.0..SQUARES as f64;
        if !window.contains(&x) || !window.contains(&y) {
            return Ok(Membership::Lost);
        }
        let region = self.regions[y as usize * SQUARES + x as usize];
        Ok(region.map_or(Membership::Lost, Membership::Region))
    }

    /// The label that the nearest nodes vote for, each by its nearness.
    pub(crate) fn interpolate(&self, axes: &[Axis], point: [f64; 2]) -> Label {
        let [x, y] = place_of(axes, point).map(|place| place.clamp(0.0, SQUARES as f64 - 1.001));
        let label = |[a, b]: Node| self.corners[(y as usize + b) * SQUARES + x as usize + a];
        let nearness = |[a, b]: Node| {
            (1.0 - (x.fract() - a as f64).abs()) * (1.0 - (y.fract() - b as f64).abs())
        };
        let votes = |corner: Node| -> f64 {
            let alike = CORNERS
                .into_iter()
                .filter(|&other| label(other) == label(corner));
            alike.map(nearness).sum()
        };

        let winner = CORNERS
            .into_iter()
            .max_by(|&a, &b| votes(a).total_cmp(&votes(b)));
        label(winner.unwrap_or_default())
    }
}
