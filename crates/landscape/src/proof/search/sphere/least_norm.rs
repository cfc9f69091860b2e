//! The shortest vector that meets linear inequalities, by the dual method of Goldfarb and Idnani.
//!
//! The shortest is the tamest function, so it is the likeliest to keep its sign between the points
//! that it was fitted at. More inequalities can join at any time. This is floating point, and only
//! proposes.

use crate::proof::search::ansatz::allowance::{Allowance, Stop};

/// An inequality counts as met if it fails by no more than this. Most ask for a margin of 1.
const SLACK: f64 = 0.2;
/// A longer solution has too little room to survive rounding.
const MAX_NORM: f64 = 1e7;
/// A row lies in the span of the active ones if so small a part of it is outside.
const DEPENDENT: f64 = 1e-11;
/// So many of the worst rows are taken up after each pass over all.
const BATCH: usize = 24;
/// The search gives up after so many steps for each unknown.
const STEPS_PER_UNKNOWN: usize = 100;

/// The inequalities `row·x ≥ 1`, and the shortest solution of those that have been looked at.
pub(super) struct LeastNorm {
    rows: Vec<Vec<f64>>,
    solution: Vec<f64>,
    /// An orthonormal basis whose first vectors span the active rows.
    basis: Vec<Vec<f64>>,
    /// Each active row in that basis. They form a triangular matrix.
    active: Vec<Vec<f64>>,
    multipliers: Vec<f64>,
    steps: usize,
}

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    // Four sums, so that the additions need not wait for each other.
    let mut sums = [0.0; 4];
    let (a_parts, b_parts) = (a.chunks_exact(4), b.chunks_exact(4));
    let rest = a_parts.remainder().iter().zip(b_parts.remainder());
    let rest: f64 = rest.map(|(x, y)| x * y).sum();

    for (x, y) in a_parts.zip(b_parts) {
        for lane in 0..4 {
            sums[lane] += x[lane] * y[lane];
        }
    }
    sums.iter().sum::<f64>() + rest
}

/// A plane rotation that takes a pair of numbers to the first axis.
#[derive(Clone, Copy)]
struct Rotation {
    cos: f64,
    sin: f64,
}

impl Rotation {
    fn of(first: f64, second: f64) -> Self {
        let length = (first * first + second * second).sqrt();
        if length == 0.0 {
            return Self { cos: 1.0, sin: 0.0 };
        }
        Self {
            cos: first / length,
            sin: second / length,
        }
    }

    fn apply(self, first: &mut f64, second: &mut f64) {
        let turned = self.cos * *first + self.sin * *second;
        *second = self.cos * *second - self.sin * *first;
        *first = turned;
    }

    fn on_entries(self, vector: &mut [f64], place: usize) {
        if let [first, second, ..] = &mut vector[place..] {
            self.apply(first, second);
        }
    }

    fn on_vectors(self, vectors: &mut [Vec<f64>], place: usize) {
        if let [first, second, ..] = &mut vectors[place..] {
            for (first, second) in first.iter_mut().zip(second) {
                self.apply(first, second);
            }
        }
    }
}

impl LeastNorm {
    pub(super) fn new(unknowns: usize) -> Self {
        let unit = |i| (0..unknowns).map(|j| f64::from(i == j)).collect();
        Self {
            rows: Vec::new(),
            solution: vec![0.0; unknowns],
            basis: (0..unknowns).map(unit).collect(),
            active: Vec::new(),
            multipliers: Vec::new(),
            steps: 0,
        }
    }

    /// Asks for `row·x ≥ 1`.
    pub(super) fn demand(&mut self, row: Vec<f64>) {
        debug_assert_eq!(row.len(), self.solution.len());
        self.rows.push(row);
    }

    /// The solution, unless there seems to be none. Then this must not be called again.
    pub(super) fn solve(&mut self, work: &mut Allowance) -> Result<Option<Vec<f64>>, Stop> {
        let unknowns = self.solution.len();
        loop {
            work.spend(self.rows.len() * (unknowns + 8))?;
            let mut failing: Vec<(f64, usize)> = (0..self.rows.len())
                .map(|row| (self.shortfall(row), row))
                .filter(|(shortfall, _)| *shortfall > SLACK)
                .collect();
            if failing.is_empty() {
                return Ok(Some(self.solution.clone()));
            }

            failing.sort_by(|a, b| b.0.total_cmp(&a.0));
            for (before, row) in failing.into_iter().take(BATCH) {
                let is_still_bad = self.shortfall(row) > SLACK.max(0.5 * before);
                if is_still_bad && !self.activate(row, work)? {
                    return Ok(None);
                }
            }
        }
    }

    fn shortfall(&self, row: usize) -> f64 {
        1.0 - dot(&self.rows[row], &self.solution)
    }

    /// Moves until a row is met, and drops the active rows that this frees. `false` if it cannot be met.
    fn activate(&mut self, row: usize, work: &mut Allowance) -> Result<bool, Stop> {
        let unknowns = self.solution.len();
        let in_basis = self.basis.iter().map(|b| dot(b, &self.rows[row]));
        let mut coordinates: Vec<f64> = in_basis.collect();
        let least = DEPENDENT * DEPENDENT * dot(&coordinates, &coordinates);
        let mut multiplier = 0.0;

        loop {
            work.spend(4 * unknowns * unknowns)?;
            self.steps += 1;

            let count = self.active.len();
            let outside = dot(&coordinates[count..], &coordinates[count..]);
            let full = if outside > least {
                self.shortfall(row) / outside
            } else {
                f64::INFINITY
            };

            let pulls = self.in_active_rows(&coordinates[..count]);
            let limit = |j: usize| self.multipliers[j] / pulls[j];
            let freed = (0..count)
                .filter(|&j| pulls[j] > 0.0 && limit(j) < full)
                .min_by(|&a, &b| limit(a).total_cmp(&limit(b)));
            let step = freed.map_or(full, limit);
            if !step.is_finite() || self.steps > STEPS_PER_UNKNOWN * unknowns {
                return Ok(false);
            }

            for (vector, coordinate) in self.basis.iter().zip(&coordinates).skip(count) {
                for (x, entry) in self.solution.iter_mut().zip(vector) {
                    *x += step * coordinate * entry;
                }
            }
            for (old, pull) in self.multipliers.iter_mut().zip(&pulls) {
                *old -= step * pull;
            }
            multiplier += step;

            match freed {
                Some(freed) => self.release(freed, &mut coordinates),
                None => {
                    self.append(coordinates, multiplier);
                    return Ok(dot(&self.solution, &self.solution) < MAX_NORM * MAX_NORM);
                }
            }
        }
    }

    /// The combination of the active rows that has these coordinates.
    fn in_active_rows(&self, coordinates: &[f64]) -> Vec<f64> {
        let mut combination = coordinates.to_vec();
        for (j, row) in self.active.iter().enumerate().rev() {
            let share = combination[j] / row[j];
            for (rest, entry) in combination[..j].iter_mut().zip(row) {
                *rest -= share * entry;
            }
            combination[j] = share;
        }
        combination
    }

    fn append(&mut self, mut coordinates: Vec<f64>, multiplier: f64) {
        let count = self.active.len();
        for place in (count..coordinates.len() - 1).rev() {
            let rotation = Rotation::of(coordinates[place], coordinates[place + 1]);
            rotation.on_entries(&mut coordinates, place);
            rotation.on_vectors(&mut self.basis, place);
        }
        self.active.push(coordinates);
        self.multipliers.push(multiplier);
    }

    /// Drops an active row. The `waiting` coordinates turn with the basis.
    fn release(&mut self, freed: usize, waiting: &mut [f64]) {
        self.active.remove(freed);
        self.multipliers.remove(freed);

        for place in freed..self.active.len() {
            let rotation = Rotation::of(self.active[place][place], self.active[place][place + 1]);
            for row in &mut self.active[place..] {
                rotation.on_entries(row, place);
            }
            rotation.on_entries(waiting, place);
            rotation.on_vectors(&mut self.basis, place);
        }
    }
}
