//! The linear algebra of multiple shooting: the least change of the nodes that closes the gaps.
//!
//! Every segment is given the linear flow at the balance, so the normal equations are block
//! tridiagonal, and the same in every iteration. Groups of coordinates that this flow does not couple
//! are solved apart, which makes a long chain of states cheap.

use blowup_poly::{Budget, Interrupted};
use nalgebra::{DMatrix, DVector};

use crate::regions::Partition;

/// The weight of moving the orbit's two ends, against that of closing its gaps.
const END_WEIGHT: f64 = 1e-4;
/// A derivative below this is an error of the difference quotient, or too weak to slow the iteration.
const UNCOUPLED: f64 = 1e-9;
/// An inverse cannot be interrupted. For a group of this size it takes a fraction of a second.
const MAX_GROUP: usize = 512;
/// The exponential of a matrix is found from that of a fraction of it, by so many squarings.
const SQUARINGS: i32 = 12;

/// The equations of a shooting problem, linearised at the balance.
pub(super) struct Linearisation {
    /// The derivative of the velocity, times the length of a segment.
    pub(super) segment: DMatrix<f64>,
    /// The derivative of the constraints at the start.
    pub(super) gradients: DMatrix<f64>,
    pub(super) segments: usize,
}

impl Linearisation {
    fn groups(&self) -> Vec<Vec<usize>> {
        let size = self.segment.nrows();
        let coupled = |entries: Vec<f64>| (0..size).filter(move |&j| entries[j].abs() > UNCOUPLED);

        let mut partition = Partition::new(size);
        for (i, row) in self.segment.row_iter().enumerate() {
            for j in coupled(row.iter().copied().collect()) {
                partition.join(i, j);
            }
        }
        for gradient in self.gradients.row_iter() {
            let members: Vec<usize> = coupled(gradient.iter().copied().collect()).collect();
            for pair in members.windows(2) {
                partition.join(pair[0], pair[1]);
            }
        }
        partition.classes()
    }
}

/// The factored normal equations.
pub(super) struct Chord {
    groups: Vec<Group>,
}

impl Chord {
    /// `None` if the equations are singular, or too many coordinates are coupled.
    pub(super) fn new(
        linear: &Linearisation,
        budget: &Budget,
    ) -> Result<Option<Self>, Interrupted> {
        let mut groups = Vec::new();
        for members in linear.groups() {
            let Some(group) = Group::new(linear, members, budget)? else {
                return Ok(None);
            };
            groups.push(group);
        }
        Ok(Some(Self { groups }))
    }

    /// Moves the nodes to close the `gaps` between segments, and the start's `violations` of the
    /// constraints.
    pub(super) fn correct(
        &self,
        nodes: &mut [DVector<f64>],
        gaps: &[DVector<f64>],
        violations: &DVector<f64>,
    ) {
        for group in &self.groups {
            group.correct(nodes, gaps, violations);
        }
    }
}

struct Group {
    members: Vec<usize>,
    /// The linear flow over one segment.
    flow: DMatrix<f64>,
    gradients: DMatrix<f64>,
    /// The inverses of the diagonal blocks after elimination, one for each node.
    pivots: Vec<DMatrix<f64>>,
}

impl Group {
    fn new(
        linear: &Linearisation,
        members: Vec<usize>,
        budget: &Budget,
    ) -> Result<Option<Self>, Interrupted> {
        if members.len() > MAX_GROUP {
            return Ok(None);
        }
        let unit = DMatrix::<f64>::identity(members.len(), members.len());
        let gradients = linear.gradients.select_columns(&members);

        let block = linear
            .segment
            .select_rows(&members)
            .select_columns(&members);
        let small = block * 0.5f64.powi(SQUARINGS);
        let mut flow = &unit + &small + &small * &small * 0.5;
        for _ in 0..SQUARINGS {
            budget.check()?;
            flow = &flow * &flow;
        }

        let transposed = flow.transpose();
        let leaving = &transposed * &flow;
        let end = &unit * END_WEIGHT.powi(2);
        let mut pivots: Vec<DMatrix<f64>> = Vec::with_capacity(linear.segments + 1);
        for node in 0..=linear.segments {
            budget.check()?;
            let diagonal = match pivots.last() {
                None => &leaving + &end + gradients.transpose() * &gradients,
                Some(previous) => {
                    let ahead = if node == linear.segments {
                        &end
                    } else {
                        &leaving
                    };
                    &unit + ahead - &flow * previous * &transposed
                }
            };
            budget.check()?;
            let Some(inverse) = diagonal.try_inverse() else {
                return Ok(None);
            };
            pivots.push(inverse);
        }

        Ok(Some(Self {
            members,
            flow,
            gradients,
            pivots,
        }))
    }

    fn correct(
        &self,
        nodes: &mut [DVector<f64>],
        gaps: &[DVector<f64>],
        violations: &DVector<f64>,
    ) {
        let gaps: Vec<_> = gaps
            .iter()
            .map(|gap| gap.select_rows(&self.members))
            .collect();

        let mut right = vec![-(self.flow.tr_mul(&gaps[0]) + self.gradients.tr_mul(violations))];
        for node in 1..nodes.len() {
            let eliminated = &self.flow * (&self.pivots[node - 1] * &right[node - 1]);
            let mut side = &gaps[node - 1] + eliminated;
            if let Some(gap) = gaps.get(node) {
                side -= self.flow.tr_mul(gap);
            }
            right.push(side);
        }

        let mut change = DVector::zeros(self.members.len());
        for node in (0..nodes.len()).rev() {
            change = &self.pivots[node] * (&right[node] + self.flow.tr_mul(&change));
            for (&member, change) in self.members.iter().zip(&change) {
                nodes[node][member] += change;
            }
        }
    }
}
