//! Sets of states that follow a map with little wrapping, after Lohner.
//!
//! A set is `centre + linear · initial + frame · errors`. The first box is never enclosed again:
//! only its matrix changes. The errors made since are a box in an orthogonal frame, which turns
//! with their longest edge.

use blowup_poly::Interval;
use nalgebra::DMatrix;

use super::matrix::{IntervalMatrix, dot, midpoints, thin};

/// Both boxes hold zero, so the set is convex and holds its centre.
#[derive(Clone, Debug)]
pub(super) struct Set {
    centre: Vec<f64>,
    linear: IntervalMatrix,
    initial: Vec<Interval>,
    frame: IntervalMatrix,
    errors: Vec<Interval>,
    /// If it is kept, the derivative of all maps so far lies in `linear + frame · this`.
    derivative_errors: Option<IntervalMatrix>,
}

impl Set {
    pub(super) fn new(start: &[Interval]) -> Self {
        let n = start.len();
        let offset = |x: &Interval| Interval::around(0.0, x.radius());
        Self {
            centre: midpoints(start),
            linear: IntervalMatrix::identity(n),
            initial: start.iter().map(offset).collect(),
            frame: IntervalMatrix::identity(n),
            errors: vec![Interval::default(); n],
            derivative_errors: None,
        }
    }

    /// A box that also keeps the derivative of the maps that are applied to it.
    pub(super) fn with_derivative(start: &[Interval]) -> Self {
        Self {
            derivative_errors: Some(IntervalMatrix::zero(start.len(), start.len())),
            ..Self::new(start)
        }
    }

    pub(super) fn centre(&self) -> &[f64] {
        &self.centre
    }

    pub(super) fn keeps_derivative(&self) -> bool {
        self.derivative_errors.is_some()
    }

    pub(super) fn derivative(&self) -> Option<IntervalMatrix> {
        let errors = self.derivative_errors.as_ref()?;
        Some(self.linear.plus(&self.frame.times(errors)))
    }

    /// A box that holds the set.
    pub(super) fn hull(&self) -> Vec<Interval> {
        let carried = self.linear.apply(&self.initial);
        let errors = self.frame.apply(&self.errors);
        (0..self.centre.len())
            .map(|i| Interval::from(self.centre[i]) + (carried[i] + errors[i]))
            .collect()
    }

    /// The values of `form · (x − centre)` on the set.
    pub(super) fn spread_along(&self, form: &[f64]) -> Interval {
        let form = thin(form);
        dot(&self.linear.transpose().apply(&form), &self.initial)
            + dot(&self.frame.transpose().apply(&form), &self.errors)
    }

    /// The image under a map that takes each `x` of the set into `image + slopes · (x − centre)`.
    /// If the derivative is kept, `slopes` must hold that of the map. `None` after an overflow.
    pub(super) fn mapped(&self, image: &[Interval], slopes: &IntervalMatrix) -> Option<Self> {
        let carried = slopes.times(&self.linear);
        let linear = IntervalMatrix::thin(&carried.midpoint());
        let slack = carried.minus(&linear);

        let mut fresh = slack.apply(&self.initial);
        for (error, value) in fresh.iter_mut().zip(image) {
            *error = *error + Interval::around(0.0, value.radius());
        }

        let edges = slopes.times(&self.frame);
        let frame = IntervalMatrix::thin(&self.frame_along(&edges.midpoint()));
        let inverse = frame.inverse_near(&frame.transpose())?;
        let transfer = inverse.times(&edges);

        let old = transfer.apply(&self.errors);
        let new = inverse.apply(&fresh);
        let errors: Vec<Interval> = (old.into_iter().zip(new))
            .map(|(old, new)| Interval::around(0.0, (old + new).magnitude()))
            .collect();
        let derivative_errors = (self.derivative_errors.as_ref())
            .map(|errors| transfer.times(errors).plus(&inverse.times(&slack)));

        let is_finite = errors
            .iter()
            .chain(image)
            .all(|x| x.magnitude().is_finite());
        is_finite.then(|| Self {
            centre: midpoints(image),
            linear,
            initial: self.initial.clone(),
            frame,
            errors,
            derivative_errors,
        })
    }

    /// An orthogonal frame that follows these edges of the box of errors, the longest first.
    fn frame_along(&self, edges: &DMatrix<f64>) -> DMatrix<f64> {
        let n = self.centre.len();
        let lengths: Vec<f64> = (0..n)
            .map(|j| edges.column(j).norm() * self.errors[j].radius())
            .collect();
        let mut order: Vec<usize> = (0..n).collect();
        order.sort_by(|&a, &b| lengths[b].total_cmp(&lengths[a]));

        DMatrix::from_fn(n, n, |i, j| edges[(i, order[j])]).qr().q()
    }
}
