//! The mixed cells of a random lifting, by tropical regeneration (Jensen), in exact integers.
//!
//! Each support starts as a simplex that contains it, and the simplices have one mixed cell. One simplex after another
//! is then lifted to infinity, which uncovers its support. A cell changes only when a further point reaches the lower
//! hull beside one of its edges, so each cell is followed alone.

use blowup_poly::{Budget, Interrupted, Monomial};

/// With these four limits, every slack fits 63 bits.
const MAX_LIFT: i64 = 1 << 26;
const MAX_MINOR: i64 = 1 << 20;
const MAX_UNKNOWNS: usize = 32;
const MAX_DEGREE: u32 = 256;
/// A lifting is special with a small probability, and then another is drawn.
const LIFTINGS: usize = 4;

/// One edge of each support, such that all lie on the lower hull with one normal.
pub(super) struct MixedCell {
    /// The places of each edge's ends in its support.
    pub(super) edges: Vec<[usize; 2]>,
    /// The inverse of the matrix whose rows are the edges, times `volume`, column by column.
    pub(super) adjugate: Vec<i64>,
    pub(super) volume: usize,
    /// How far each point of each support lies above the cell, in some unit.
    pub(super) heights: Vec<f64>,
}

struct Lifted {
    exponent: Monomial,
    lift: i64,
}

/// A support, followed by the vertices of its simplex.
struct Configuration {
    points: Vec<Lifted>,
    support: usize,
    degree: i64,
}

#[derive(Clone)]
struct Cell {
    /// The configuration whose simplex is rising. Earlier ones have lost theirs.
    stage: usize,
    edges: Vec<[usize; 2]>,
    adjugate: Vec<i64>,
    volume: i64,
}

/// A point that reaches the hull when the simplex has risen by `slack / descent`.
#[derive(Clone, Copy)]
struct Arrival {
    configuration: usize,
    point: usize,
    slack: i64,
    descent: i64,
}

enum Halt {
    SpecialLifting,
    PastLimit,
    Interrupted(Interrupted),
}

#[inline]
fn dot(exponent: &Monomial, vector: &[i64]) -> i64 {
    let powers = exponent.powers().iter();
    powers
        .map(|power| i64::from(power.exponent()) * vector[power.variable()])
        .sum()
}

impl Configuration {
    /// The support with its simplex, and with the unit simplex. The edge along the axis `own` is lowest.
    fn pair(support: &[Monomial], own: usize, n: usize, rng: &mut fastrand::Rng) -> [Self; 2] {
        let degree = support.iter().map(Monomial::degree).max().unwrap_or(1);
        let lifts: Vec<i64> = support.iter().map(|_| rng.i64(1..MAX_LIFT)).collect();
        let highest = MAX_LIFT / i64::from(degree);
        let mut slopes: Vec<i64> = (0..n).map(|_| rng.i64(1..highest)).collect();
        slopes[own] = 0;

        [degree, 1].map(|degree| {
            let vertex = |v: usize| (Monomial::power(v, degree), slopes[v] * i64::from(degree));
            let given = support.iter().cloned().zip(lifts.iter().copied());
            let all = given
                .chain((0..n).map(vertex))
                .chain([(Monomial::one(), 0)]);
            Self {
                points: all
                    .map(|(exponent, lift)| Lifted { exponent, lift })
                    .collect(),
                support: support.len(),
                degree: degree.into(),
            }
        })
    }

    fn is_vertex(&self, point: usize) -> i64 {
        i64::from(point >= self.support)
    }
}

impl Cell {
    fn of_simplices(configurations: &[&Configuration]) -> Result<Self, Halt> {
        let n = configurations.len();
        let mut cell = Self {
            stage: 0,
            edges: Vec::new(),
            adjugate: vec![0; n * n],
            volume: 1,
        };
        for (i, configuration) in configurations.iter().enumerate() {
            let vertices = configuration.support;
            cell.edges.push([vertices + n, vertices + i]);
            cell.adjugate[i * n + i] = 1;
        }
        cell.stretched(configurations)
    }

    /// The cell at the beginning of its stage. Until then a simplex counts as the unit simplex, which has the same
    /// normals and keeps the minors small.
    fn stretched(mut self, configurations: &[&Configuration]) -> Result<Self, Halt> {
        let n = self.edges.len();
        let degree = configurations[self.stage].degree;
        self.volume *= degree;
        for (place, minor) in self.adjugate.iter_mut().enumerate() {
            if place / n != self.stage {
                *minor *= degree;
            }
        }
        self.checked()
    }

    fn checked(self) -> Result<Self, Halt> {
        if self.volume > MAX_MINOR || self.adjugate.iter().any(|minor| minor.abs() > MAX_MINOR) {
            return Err(Halt::PastLimit);
        }
        Ok(self)
    }

    fn column(&self, i: usize) -> &[i64] {
        &self.adjugate[i * self.edges.len()..][..self.edges.len()]
    }

    /// The inner normal before the simplex rises, times the volume.
    fn normal(&self, configurations: &[&Configuration]) -> Vec<i64> {
        let mut normal = vec![0; self.edges.len()];
        for (i, (&[a, b], configuration)) in self.edges.iter().zip(configurations).enumerate() {
            let drop = configuration.points[a].lift - configuration.points[b].lift;
            for (entry, minor) in normal.iter_mut().zip(self.column(i)) {
                *entry += drop * minor;
            }
        }
        normal
    }

    fn level(&self, point: &Lifted, normal: &[i64]) -> i64 {
        dot(&point.exponent, normal) + self.volume * point.lift
    }

    /// The next point to reach the hull, if any does.
    fn next_arrival(&self, configurations: &[&Configuration]) -> Result<Option<Arrival>, Halt> {
        let normal = self.normal(configurations);
        let rising = &configurations[self.stage];
        let [a, b] = self.edges[self.stage];
        let tilt = rising.is_vertex(a) - rising.is_vertex(b);

        let mut first: Option<Arrival> = None;
        let mut is_tied = false;
        for (i, configuration) in configurations.iter().enumerate() {
            // With no tilt the normal stands still, and only the rising configuration changes.
            let present = match i.cmp(&self.stage) {
                std::cmp::Ordering::Equal => 0..configuration.points.len(),
                _ if tilt == 0 => continue,
                std::cmp::Ordering::Less => 0..configuration.support,
                std::cmp::Ordering::Greater => configuration.support..configuration.points.len(),
            };
            let speed = |point: usize| {
                let rise = i64::from(i == self.stage) * configuration.is_vertex(point);
                let exponent = &configuration.points[point].exponent;
                tilt * dot(exponent, self.column(self.stage)) + self.volume * rise
            };
            let base = self.edges[i][0];
            let base_level = self.level(&configuration.points[base], &normal);
            let base_speed = speed(base);

            for point in present {
                let descent = base_speed - speed(point);
                if descent <= 0 {
                    continue;
                }
                let slack = self.level(&configuration.points[point], &normal) - base_level;
                let lead = first.map_or(1, |first| {
                    i128::from(first.slack) * i128::from(descent)
                        - i128::from(slack) * i128::from(first.descent)
                });
                if lead >= 0 {
                    is_tied = lead == 0;
                    first = Some(Arrival {
                        configuration: i,
                        point,
                        slack,
                        descent,
                    });
                }
            }
        }
        if is_tied {
            return Err(Halt::SpecialLifting);
        }
        Ok(first)
    }

    /// The cell with another edge in one configuration, by a fraction-free pivot.
    fn with_edge(&self, i: usize, edge: [usize; 2], points: &[Lifted]) -> Result<Self, Halt> {
        let n = self.edges.len();
        let along = |j: usize| {
            let [from, to] = edge.map(|end| dot(&points[end].exponent, self.column(j)));
            to - from
        };

        let mut cell = self.clone();
        cell.edges[i] = edge;
        cell.volume = along(i);
        debug_assert!(cell.volume > 0, "an edge keeps its direction");
        for j in (0..n).filter(|&j| j != i) {
            let factor = along(j);
            if factor == 0 && cell.volume == self.volume {
                continue;
            }
            for (entry, pivot) in cell.adjugate[j * n..][..n].iter_mut().zip(self.column(i)) {
                *entry = (*entry * cell.volume - factor * pivot) / self.volume;
            }
        }
        cell.checked()
    }

    /// The edges that follow an arrival. A point between the old ends splits the cell. One beyond them merges it with
    /// a neighbour, and only one of the two goes on.
    fn successors(&self, arrival: Arrival, points: &[Lifted]) -> [Option<[usize; 2]>; 2] {
        let [a, b] = self.edges[arrival.configuration];
        let new = arrival.point;
        let column = self.column(arrival.configuration);
        let place = dot(&points[new].exponent, column) - dot(&points[a].exponent, column);

        let keeps_a = place > 0 && (place <= self.volume || a < new);
        let keeps_b = place < self.volume && (place >= 0 || b < new);
        [keeps_a.then_some([a, new]), keeps_b.then_some([new, b])]
    }

    fn finished(self, configurations: &[&Configuration]) -> Result<MixedCell, Halt> {
        let normal = self.normal(configurations);
        let mut heights = Vec::new();
        for (configuration, edge) in configurations.iter().zip(&self.edges) {
            let base = self.level(&configuration.points[edge[0]], &normal);
            for point in 0..configuration.support {
                let height = self.level(&configuration.points[point], &normal) - base;
                if height <= 0 && !edge.contains(&point) {
                    return Err(Halt::SpecialLifting);
                }
                heights.push(height as f64);
            }
        }
        Ok(MixedCell {
            edges: self.edges,
            adjugate: self.adjugate,
            volume: self.volume as usize,
            heights,
        })
    }
}

/// When the search for cells is given up.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    /// The largest mixed volume that is of use.
    pub(crate) volume: usize,
    /// How many points may be tested against cells.
    pub(crate) work: usize,
}

fn regenerate(
    pairs: &[[Configuration; 2]],
    mut left: Limits,
    budget: &Budget,
) -> Result<Vec<MixedCell>, Halt> {
    let n = pairs.len();
    let at_stage = |stage: usize| (0..n).map(|i| &pairs[i][usize::from(i > stage)]).collect();
    let stages: Vec<Vec<&Configuration>> = (0..n).map(at_stage).collect();
    let work: usize = stages[0].iter().map(|c| c.points.len()).sum();
    let mut open = vec![Cell::of_simplices(&stages[0])?];
    let mut cells = Vec::new();

    while let Some(mut cell) = open.pop() {
        let configurations = &stages[cell.stage];
        budget.spend(work * n).map_err(Halt::Interrupted)?;
        left.work = left.work.checked_sub(work).ok_or(Halt::PastLimit)?;

        if let Some(arrival) = cell.next_arrival(configurations)? {
            let points = &configurations[arrival.configuration].points;
            for edge in cell.successors(arrival, points).into_iter().flatten() {
                open.push(cell.with_edge(arrival.configuration, edge, points)?);
            }
            continue;
        }

        // A cell that still leans on the simplex goes to infinity with it.
        let support = configurations[cell.stage].support;
        if cell.edges[cell.stage].iter().any(|&end| end >= support) {
            continue;
        }
        cell.stage += 1;
        if cell.stage < n {
            let next = &stages[cell.stage];
            open.push(cell.stretched(next)?);
        } else {
            let volume = left.volume.checked_sub(cell.volume as usize);
            left.volume = volume.ok_or(Halt::PastLimit)?;
            cells.push(cell.finished(configurations)?);
        }
    }
    Ok(cells)
}

/// The mixed cells of supports of positive degree, unless a limit is passed. Their volumes sum to the mixed volume.
pub(super) fn mixed_cells(
    supports: &[Vec<Monomial>],
    limits: Limits,
    rng: &mut fastrand::Rng,
    budget: &Budget,
) -> Result<Option<Vec<MixedCell>>, Interrupted> {
    let n = supports.len();
    if n > MAX_UNKNOWNS || supports.iter().flatten().any(|m| m.degree() > MAX_DEGREE) {
        return Ok(None);
    }

    for _ in 0..LIFTINGS {
        let lift = |i: usize| Configuration::pair(&supports[i], i, n, rng);
        let pairs: Vec<_> = (0..n).map(lift).collect();
        match regenerate(&pairs, limits, budget) {
            Ok(cells) => return Ok(Some(cells)),
            Err(Halt::SpecialLifting) => {}
            Err(Halt::PastLimit) => break,
            Err(Halt::Interrupted(cause)) => return Err(cause),
        }
    }
    Ok(None)
}
