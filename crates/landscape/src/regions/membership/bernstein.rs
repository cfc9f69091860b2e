//! How a curve passes through a box, from the signs of its Bernstein coefficients there.
//!
//! A polynomial on an interval has no more sign changes than those coefficients. Suppose that on every vertical line its
//! sign can only rise, and that along the top and the bottom edge it changes at most once. Then each positive point is joined
//! to the one positive piece of the top edge, and each negative point to that of the bottom edge.

use super::plane::Plane;

/// Higher degrees could underflow by more than the error bound allows for.
const MAX_DEGREE: u32 = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Passage {
    Misses,
    /// Each side of the curve is connected within the box.
    Once,
    Unknown,
}

/// One side of a box: `start + s·length` for `s` from 0 to 1. It leads away from zero.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub(super) start: f64,
    pub(super) length: f64,
}

/// Coefficients, row by row.
struct Net {
    width: usize,
    entries: Vec<f64>,
}

impl Net {
    fn rows(&self) -> std::slice::ChunksExact<'_, f64> {
        self.entries.chunks_exact(self.width)
    }

    fn transposed(&self) -> Self {
        let mut entries = Vec::with_capacity(self.entries.len());
        (0..self.width).for_each(|i| entries.extend(self.rows().map(|row| row[i])));
        Self {
            width: self.entries.len() / self.width,
            entries,
        }
    }

    /// Turns each column from powers to the Bernstein basis of the span.
    fn convert(&mut self, Span { start, length }: Span) {
        let (width, degree, mut scale) = (self.width, self.rows().len() - 1, 1.0);
        for from in (0..degree).rev() {
            for j in from..degree {
                let (low, high) = self.entries[j * width..].split_at_mut(width);
                low.iter_mut()
                    .zip(&*high)
                    .for_each(|(low, high)| *low += start * high);
            }
        }
        for (j, row) in self.entries.chunks_exact_mut(width).enumerate() {
            row.iter_mut().for_each(|entry| *entry *= scale);
            scale *= length * ((j + 1) as f64 / (degree - j) as f64);
        }
        for to in 0..degree {
            for j in (to..degree).rev() {
                let (low, high) = self.entries[j * width..].split_at_mut(width);
                high.iter_mut()
                    .zip(&*low)
                    .for_each(|(high, low)| *high += low);
            }
        }
    }

    fn is_crossed_once(&self, error: f64) -> bool {
        let edge = |row: &[f64]| has_one_change(row.chunks_exact(1), error);
        self.rows().next().is_some_and(edge)
            && self.rows().next_back().is_some_and(edge)
            && has_one_change(self.rows(), error)
    }
}

/// Whether every convex combination of the columns changes sign at most once, and all in the same direction. That is
/// so if each row is above a positive multiple of the one before.
fn has_one_change(rows: std::slice::ChunksExact<'_, f64>, error: f64) -> bool {
    let rises = |side: f64, (before, after): (&[f64], &[f64])| {
        let (mut least, mut most) = (0.0f64, f64::INFINITY);
        for (before, after) in before
            .iter()
            .zip(after)
            .map(|(b, a)| (side * b + error, side * a - error))
        {
            match (before < 0.0, after > 0.0) {
                (true, true) => {}
                (true, false) => least = least.max(after / before),
                (false, true) => most = most.min(after / before.abs()),
                (false, false) => return false,
            }
        }
        least * 1.001 + f64::MIN_POSITIVE < most
    };
    [1.0, -1.0].into_iter().any(|side| {
        rows.clone()
            .zip(rows.clone().skip(1))
            .all(|pair| rises(side, pair))
    })
}

pub(super) fn passage(curve: &Plane, [x, y]: [Span; 2]) -> Passage {
    // No coefficient has a larger size than the value at the far corner. The second term covers underflow.
    let far = [x, y].map(|span| span.start.abs() + span.length.abs());
    let error = 2.0 * curve.error * curve.at(far).size
        + 1e-300 * (8.0 * far[0].max(far[1]).max(1.0)).powi(curve.degree as i32);
    if curve.degree > MAX_DEGREE || !(0.0..1e200).contains(&error) {
        return Passage::Unknown;
    }
    let width = curve.rows.iter().map(Vec::len).max().unwrap_or(1);
    let mut net = Net {
        width,
        entries: vec![0.0; width * curve.rows.len()],
    };
    for (row, coefficients) in net.entries.chunks_exact_mut(width).zip(&curve.rows) {
        row.iter_mut()
            .zip(coefficients)
            .for_each(|(entry, c)| *entry = c.value);
    }
    net.convert(y);
    let mut net = net.transposed();
    net.convert(x);
    if [1.0, -1.0]
        .into_iter()
        .any(|side| net.entries.iter().all(|b| side * b > error))
    {
        Passage::Misses
    } else if curve.degree == 1
        || net.is_crossed_once(error)
        || net.transposed().is_crossed_once(error)
    {
        Passage::Once
    } else {
        Passage::Unknown
    }
}
