//! The sampled method: exact verdicts at the nodes of a grid that is refined wherever they differ.
//!
//! Points between the crossings of the boundaries are decided too, so a thin region that slips between coarse nodes
//! still makes its squares split. A finest square whose verdicts differ belongs to no region.

mod witness_sets;

use std::collections::BTreeMap;

use blowup_compactify::{Axis, Chart, Model};
use blowup_poly::{Rational, simplest_near};

use crate::classification::{Grey, system_at};
use crate::landscape::region::Ground;
use crate::options::Run;
use crate::point::height;
use crate::regions::{Membership, Partition};
use crate::{Classifier, Coordinate, Error, Region, Sample, Stage, Verdict};
pub use witness_sets::SampledBoundary;

/// The finest squares along each axis, and how many of them make up one side of a coarse square.
pub(crate) const SQUARES: usize = 256;
const COARSE: usize = 8;
/// The grid is shifted by these fractions of a square, so that no node lies on an axis or a diagonal.
const SHIFTS: [f64; 2] = [0.3719, 0.5903];

#[derive(Debug)]
pub(crate) struct Grid {
    /// The region of each square, row by row.
    pub(crate) regions: Vec<Option<usize>>,
    /// The verdict at the first corner of each square, for drawing.
    pub(crate) corners: Vec<Verdict>,
    pub(crate) boundaries: Vec<SampledBoundary>,
    pub(crate) complete: bool,
}

type Node = [usize; 2];

fn coordinate(axes: &[Axis], axis: usize, place: f64) -> Rational {
    let square = (axes[axis].at(1.0) - axes[axis].at(0.0)) / (SQUARES - 1) as f64;
    simplest_near(
        axes[axis].at(0.0) + (place - SHIFTS[axis]) * square,
        square * 1e-3,
    )
    .unwrap_or_default()
}

/// A point's position in squares.
fn position(axes: &[Axis], point: [f64; 2]) -> [f64; 2] {
    [0, 1].map(|i| {
        (point[i] - axes[i].at(0.0)) / (axes[i].at(1.0) - axes[i].at(0.0)) * (SQUARES - 1) as f64
            + SHIFTS[i]
    })
}

/// The verdicts that are known at nodes, and inside squares.
struct Evidence {
    nodes: Vec<Option<Verdict>>,
    inside: BTreeMap<Node, Vec<Verdict>>,
}

impl Evidence {
    fn node(&self, [i, j]: Node) -> Option<Verdict> {
        self.nodes[j * (SQUARES + 1) + i]
    }

    /// Fills in the squares of a block whose verdicts all agree. Of any other block it asks for the quarters.
    fn settle(
        &self,
        [i, j]: Node,
        size: usize,
        squares: &mut [Option<Verdict>],
        wanted: &mut Vec<Node>,
    ) {
        let (known, span) = (wanted.len(), |start: usize, length: usize| {
            start..start + length
        });
        wanted.extend(
            [[i, j], [i + size, j], [i, j + size], [i + size, j + size]]
                .into_iter()
                .filter(|&corner| self.node(corner).is_none()),
        );
        let Some(verdict) = self.node([i, j]).filter(|_| wanted.len() == known) else {
            return;
        };
        let at_nodes = span(i, size + 1)
            .flat_map(|i| span(j, size + 1).filter_map(move |j| self.node([i, j])));
        let inside = span(i, size).flat_map(|i| {
            self.inside
                .range([i, j]..[i, j + size])
                .flat_map(|entry| entry.1.iter().copied())
        });
        if at_nodes.chain(inside).all(|other| other == verdict) {
            span(j, size).for_each(|j| squares[span(j * SQUARES + i, size)].fill(Some(verdict)));
        } else if size > 1 {
            [[0, 0], [1, 0], [0, 1], [1, 1]]
                .into_iter()
                .for_each(|[a, b]| {
                    self.settle(
                        [i + a * size / 2, j + b * size / 2],
                        size / 2,
                        squares,
                        wanted,
                    )
                });
        }
    }
}

impl Grid {
    pub(crate) fn compute(
        classifier: &Classifier,
        run: &Run,
    ) -> Result<(Self, Vec<Region>), Error> {
        let (model, axes) = (classifier.model(), classifier.model().axes());
        let scan = witness_sets::scan(&Chart::for_system(model.system()), axes, run)
            .map_err(Stage::Discriminants.blame())?;
        let exact =
            |place: [f64; 2]| vec![coordinate(axes, 0, place[0]), coordinate(axes, 1, place[1])];
        let verdict_at =
            |point: &[Rational]| match classifier.verdict_within(point, Grey::AsRegion, run) {
                Err(Error::Pole | Error::ConstraintNotInvariant) => Ok(Verdict::Boundary),
                other => other,
            };
        let decide = |places: &[[f64; 2]]| -> Result<Vec<Verdict>, Error> {
            run.map(Stage::Verdicts, places, |&place| {
                Ok(verdict_at(&exact(place)))
            })
            .map_err(Stage::Verdicts.blame())?
            .into_iter()
            .collect()
        };
        let mut evidence = Evidence {
            nodes: vec![None; (SQUARES + 1).pow(2)],
            inside: BTreeMap::new(),
        };
        let between: Vec<[f64; 2]> = scan
            .between
            .iter()
            .map(|&point| position(axes, point))
            .collect();
        between
            .iter()
            .zip(decide(&between)?)
            .for_each(|(place, verdict)| {
                evidence
                    .inside
                    .entry(place.map(|x| x as usize))
                    .or_default()
                    .push(verdict)
            });
        let squares = loop {
            let (mut squares, mut wanted) = (vec![None; SQUARES * SQUARES], Vec::new());
            let starts = || (0..SQUARES).step_by(COARSE);
            starts()
                .flat_map(|i| starts().map(move |j| [i, j]))
                .for_each(|corner| evidence.settle(corner, COARSE, &mut squares, &mut wanted));
            if wanted.is_empty() {
                break squares;
            }
            wanted.sort_unstable();
            wanted.dedup();
            let verdicts = decide(
                &wanted
                    .iter()
                    .map(|node| node.map(|x| x as f64))
                    .collect::<Vec<_>>(),
            )?;
            wanted
                .into_iter()
                .zip(verdicts)
                .for_each(|([i, j], verdict)| {
                    evidence.nodes[j * (SQUARES + 1) + i] = Some(verdict)
                });
        };

        let (mut joined, corner) = (Partition::new(squares.len()), |square: usize| {
            [square % SQUARES, square / SQUARES]
        });
        for square in 0..squares.len() {
            let before = [
                (square % SQUARES > 0).then(|| square - 1),
                square.checked_sub(SQUARES),
            ];
            before
                .into_iter()
                .flatten()
                .filter(|&other| squares[other] == squares[square])
                .for_each(|other| joined.join(square, other));
        }
        let (mut labels, mut regions) = (vec![None; squares.len()], Vec::new());
        for class in joined
            .classes()
            .into_iter()
            .filter(|class| squares[class[0]].is_some())
        {
            class
                .iter()
                .for_each(|&square| labels[square] = Some(regions.len()));
            // The sample is the simplest point of a square at a decided node, or failing that the node itself.
            let nodes = class
                .iter()
                .map(|&square| corner(square))
                .filter(|&node| evidence.node(node).is_some());
            let middle = |node: Node| exact(node.map(|x| x as f64 + 0.5));
            let node = nodes
                .min_by_key(|&node| middle(node).iter().map(height).sum::<u64>())
                .unwrap_or(corner(class[0]));
            let sample = Some(middle(node))
                .filter(|p| verdict_at(p).ok() == squares[class[0]])
                .unwrap_or(exact(node.map(|x| x as f64)));
            let finding =
                classifier.decide(system_at(model, &sample, &run.budget)?, Grey::AsRegion, run)?;
            regions.push(Region {
                sample: Sample(sample),
                ground: Ground::Found(Box::new(finding)),
                euler_characteristic: None,
            });
        }
        let corners = (0..squares.len())
            .map(|square| {
                squares[square]
                    .or(evidence.node(corner(square)))
                    .unwrap_or(Verdict::Undetermined)
            })
            .collect();
        Ok((
            Self {
                regions: labels,
                corners,
                boundaries: scan.boundaries,
                complete: scan.complete,
            },
            regions,
        ))
    }

    pub(crate) fn locate<C: Coordinate>(
        &self,
        model: &Model,
        point: &[C],
    ) -> Result<Membership, Error> {
        crate::point::exact(point, 2)?;
        let [x, y] = position(model.axes(), [point[0].nearby(), point[1].nearby()]);
        let inside = [x, y]
            .iter()
            .all(|place| (0.0..SQUARES as f64).contains(place));
        Ok(inside
            .then(|| self.regions[y as usize * SQUARES + x as usize])
            .flatten()
            .map_or(Membership::Lost, Membership::Region))
    }

    /// The verdict that the nearest nodes vote for, each by its nearness.
    pub(crate) fn interpolate(&self, model: &Model, point: [f64; 2]) -> Verdict {
        let [x, y] =
            position(model.axes(), point).map(|place| place.clamp(0.0, SQUARES as f64 - 1.001));
        let vote = |[a, b]: [usize; 2]| {
            (
                self.corners[(y as usize + b) * SQUARES + x as usize + a],
                (1.0 - (x.fract() - a as f64).abs()) * (1.0 - (y.fract() - b as f64).abs()),
            )
        };
        let votes = [[0, 0], [1, 0], [0, 1], [1, 1]].map(vote);
        let total = |verdict: Verdict| {
            votes
                .iter()
                .filter(|vote| vote.0 == verdict)
                .map(|vote| vote.1)
                .sum::<f64>()
        };
        votes
            .iter()
            .map(|vote| vote.0)
            .max_by(|&a, &b| total(a).total_cmp(&total(b)))
            .unwrap_or(Verdict::Undetermined)
    }
}
