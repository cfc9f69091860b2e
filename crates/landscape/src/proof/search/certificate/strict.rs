//! Certificates with room to spare, found in floating point.
//!
//! If every monomial that must cancel has a fixed sign, a template has no equations, only
//! inequalities. Its hundreds of inequalities of means would make the exact simplex method slow, but
//! a barrier method eliminates them, and solves one small linear system in each step.

use blowup_poly::{Integer, Polynomial, Rational, ratio, simplest_near, to_f64};
use nalgebra::{DMatrix, DVector};
use num_traits::FromPrimitive;
use num_traits::{Signed, Zero};

use crate::proof::search::ansatz::allowance::{Allowance, Stop};
use crate::proof::search::ansatz::cone::Vector;
use crate::proof::search::ansatz::lift::Symbolic;
use crate::proof::search::ansatz::template::{Part, Role, Template};
use crate::proof::search::units::size_of;

/// The weight of the margin against the barrier grows by this factor, so many times.
const GROWTH: f64 = 8.0;
const ROUNDS: usize = 8;
/// Each round takes at most so many steps, and ends at a squared Newton decrement below this.
const STEPS: usize = 40;
const CENTRED: f64 = 0.25;
/// A step is halved at most so often.
const HALVINGS: i32 = 40;
/// So many floating-point operations count as one of the allowance.
const FLOPS: usize = 64;
/// The errors allowed in rounding, against the margin.
const ROUNDINGS: [f64; 3] = [0.3, 1e-2, 1e-4];

/// An unknown of the barrier method, which is an atom's coefficient divided by `scale`.
struct Unknown {
    atom: usize,
    scale: Rational,
    /// What it adds to the slack of some rows.
    slopes: Vec<(usize, f64)>,
}

/// A template's inequalities, in natural units.
pub(super) struct Inequalities<'a> {
    rows: &'a [Vector],
    /// The dissipative atom that stands in each row alone.
    slacks: Vec<usize>,
    /// The entries of the matrix of `V`, and the place of each.
    entries: Vec<Unknown>,
    places: Vec<[usize; 2]>,
    means: Vec<Unknown>,
    size: usize,
}

/// The entries, the margin by which the matrix and each slack are positive, and the means.
#[derive(Clone)]
struct Point {
    /// The margin comes last.
    entries: DVector<f64>,
    means: DVector<f64>,
}

impl Point {
    fn margin(&self) -> f64 {
        self.entries[self.entries.len() - 1]
    }
}

struct NewtonStep {
    direction: Point,
    squared_decrement: f64,
}

impl<'a> Inequalities<'a> {
    /// `None` unless each of the template's rows, given at the point, has a slack.
    pub(super) fn new(template: &Template, rows: &'a [Vector], units: &[i32]) -> Option<Self> {
        let is_slack = |atom: &usize| matches!(template.atoms[*atom].role, Role::Dissipative(_));
        let slacks = rows.iter().map(|row| row.keys().copied().find(is_slack));
        let slacks: Vec<usize> = slacks.collect::<Option<_>>()?;

        let mut columns = vec![Vec::new(); template.atoms.len()];
        for (position, (row, slack)) in rows.iter().zip(&slacks).enumerate() {
            let unit = -size_of(&template.rows[position].monomial, units) / &row[slack];
            for (&atom, value) in row {
                columns[atom].push((position, value * &unit));
            }
        }

        let mut inequalities = Self {
            rows,
            slacks,
            entries: Vec::new(),
            places: Vec::new(),
            means: Vec::new(),
            size: 0,
        };
        inequalities.add_entries(template, &columns, units)?;
        for (atom, column) in columns.iter().enumerate() {
            if matches!(template.atoms[atom].role, Role::Mean(_))
                && let Some(largest) = largest(column)
            {
                inequalities
                    .means
                    .push(Unknown::new(atom, largest.recip(), column));
            }
        }
        Some(inequalities)
    }

    /// The atoms of `V` get one further scale, which makes the fastest rate 1.
    fn add_entries(
        &mut self,
        template: &Template,
        columns: &[Vec<(usize, Rational)>],
        units: &[i32],
    ) -> Option<()> {
        let mut sizes = Vec::new();
        for (index, atom) in template.atoms.iter().enumerate() {
            self.places.push(match atom.role {
                Role::Power => [index, index],
                Role::Gram {
                    part: Part::Function,
                    row,
                    column,
                } => [row, column],
                _ => continue,
            });
            sizes.push((index, size_of(atom.polynomial.monomials().next()?, units)));
        }
        self.size = self.places.last()?[0] + 1;

        let rate = |(atom, size): &(usize, Rational)| Some(largest(&columns[*atom])? / size);
        let fastest = sizes.iter().filter_map(rate).max()?;
        for (atom, size) in sizes {
            self.entries.push(Unknown::new(
                atom,
                (size * &fastest).recip(),
                &columns[atom],
            ));
        }
        Some(())
    }

    /// Solutions with rounded numbers, the coarsest first. There are none if no margin is found.
    pub(super) fn solutions(&self, work: &mut Allowance) -> Result<Vec<Symbolic>, Stop> {
        let Some(point) = self.interior_point(work)? else {
            return Ok(Vec::new());
        };
        Ok(ROUNDINGS
            .iter()
            .map(|error| self.round(&point, error * point.margin()))
            .collect())
    }

    /// The slacks follow exactly from the rounded unknowns. Means within the error are dropped.
    fn round(&self, point: &Point, error: f64) -> Symbolic {
        let step = to_f64(&simplest_near(error, 0.5 * error).unwrap_or_default());
        let unknowns = self.entries.iter().zip(&point.entries);

        let mut values = Vector::new();
        for (unknown, value) in unknowns.chain(self.means.iter().zip(&point.means)) {
            let steps = Integer::from_f64((value / step).round()).unwrap_or_default();
            if !steps.is_zero() {
                let scale = &unknown.scale;
                values.insert(unknown.atom, ratio(&(steps * scale.numer()), scale.denom()));
            }
        }

        for (row, slack) in self.rows.iter().zip(&self.slacks) {
            // The sum is put in lowest terms only once.
            let (mut top, mut bottom) = (Integer::ZERO, Integer::from(1));
            for (atom, entry) in row {
                if let Some(value) = values.get(atom) {
                    let below = value.denom() * entry.denom();
                    top = top * &below + value.numer() * entry.numer() * &bottom;
                    bottom *= below;
                }
            }

            let own = &row[slack];
            let value = ratio(&(-top * own.denom()), &(bottom * own.numer()));
            values.insert(*slack, value);
        }
        values
            .into_iter()
            .map(|(atom, value)| (atom, Polynomial::from(value)))
            .collect()
    }

    fn interior_point(&self, work: &mut Allowance) -> Result<Option<Point>, Stop> {
        let mut point = self.start();
        let degree = (2 + self.size + self.rows.len() + self.means.len()) as f64;

        let mut weight = degree;
        for _ in 0..ROUNDS {
            for _ in 0..STEPS {
                let dense = self.rows.len() + self.entries.len();
                work.spend(self.means.len() + dense.pow(3) / FLOPS)?;

                let Some(step) = self.newton_step(&point, weight) else {
                    return Ok(None);
                };
                if step.squared_decrement < CENTRED || !self.advance(&mut point, &step, weight) {
                    break;
                }
            }

            // At the centre, the best margin is above this one by at most the degree over the weight.
            if point.margin() > 0.0 {
                return Ok(Some(point));
            }
            if point.margin() + 1.2 * degree / weight < 0.0 {
                break;
            }
            weight *= GROWTH;
        }
        Ok(None)
    }

    /// A multiple of the identity, with a margin that is low enough.
    fn start(&self) -> Point {
        let diagonal = 1.5 / self.size as f64;
        let entries = self
            .places
            .iter()
            .map(|[i, j]| if i == j { diagonal } else { 0.0 });

        let mut point = Point {
            entries: DVector::from_vec(entries.chain([0.0]).collect()),
            means: DVector::from_element(self.means.len(), 0.02),
        };
        point.entries[self.entries.len()] = self.slack(&point).min().min(0.0) - 1.0;
        point
    }

    /// Each row's slack, less the margin.
    fn slack(&self, point: &Point) -> DVector<f64> {
        let mut slack = DVector::from_element(self.rows.len(), -point.margin());
        let entries = self.entries.iter().zip(&point.entries);
        for (unknown, value) in entries.chain(self.means.iter().zip(&point.means)) {
            for &(row, slope) in &unknown.slopes {
                slack[row] += slope * value;
            }
        }
        slack
    }

    /// The matrix of `V` less the margin, which is linear in these numbers.
    fn matrix(&self, entries: &DVector<f64>) -> DMatrix<f64> {
        let mut matrix = DMatrix::zeros(self.size, self.size);
        for (&[i, j], &value) in self.places.iter().zip(entries) {
            matrix[(i, j)] = value;
            matrix[(j, i)] = value;
        }
        matrix - DMatrix::identity(self.size, self.size) * entries[self.places.len()]
    }

    /// The gradient of the trace of `V`, which is kept between 1 and 2.
    fn trace(&self) -> DVector<f64> {
        let slopes = self.places.iter().map(|[i, j]| f64::from(i == j));
        DVector::from_vec(slopes.chain([0.0]).collect())
    }

    /// `None` outside the feasible set.
    fn barrier(&self, point: &Point, weight: f64) -> Option<f64> {
        let root = self.matrix(&point.entries).cholesky()?.l().diagonal();
        let trace = self.trace().dot(&point.entries);
        let slack = self.slack(point);

        let bounds = [trace - 1.0, 2.0 - trace];
        let factors = slack
            .iter()
            .chain(&point.means)
            .chain(&bounds)
            .chain(&root)
            .chain(&root);
        let value = -weight * point.margin() - factors.map(|x| x.ln()).sum::<f64>();
        value.is_finite().then_some(value)
    }

    /// Moves as far as the barrier still falls enough. Returns whether it did move.
    fn advance(&self, point: &mut Point, step: &NewtonStep, weight: f64) -> bool {
        let Some(before) = self.barrier(point, weight) else {
            return false;
        };

        for halvings in 0..HALVINGS {
            let length = 0.5f64.powi(halvings);
            let moved = Point {
                entries: &point.entries + &step.direction.entries * length,
                means: &point.means + &step.direction.means * length,
            };

            let enough = before - 0.1 * length * step.squared_decrement;
            if self
                .barrier(&moved, weight)
                .is_some_and(|after| after < enough)
            {
                *point = moved;
                return true;
            }
        }
        false
    }

    fn newton_step(&self, point: &Point, weight: f64) -> Option<NewtonStep> {
        let slack = self.slack(point);
        let slopes = self.slopes_of_entries();
        let Derivatives {
            mut gradient,
            hessian,
        } = self.of_the_matrix(point)?;
        gradient[self.entries.len()] -= weight;
        gradient -= slopes.tr_mul(&slack.map(f64::recip));

        // The means are eliminated. What is left of them couples the rows.
        let mut coupling = DMatrix::from_diagonal(&slack.map(|s| s * s));
        let mut pull = DVector::zeros(slack.len());
        let mut of_means = DVector::zeros(self.means.len());
        for (position, (mean, &value)) in self.means.iter().zip(&point.means).enumerate() {
            let through_rows: f64 = mean.slopes.iter().map(|&(row, a)| a / slack[row]).sum();
            of_means[position] = -value.recip() - through_rows;

            for &(row, a) in &mean.slopes {
                pull[row] += a * value * value * of_means[position];
                for &(other, b) in &mean.slopes {
                    coupling[(row, other)] += a * b * value * value;
                }
            }
        }

        let coupling = coupling.cholesky()?;
        let reduced = (hessian + slopes.tr_mul(&coupling.solve(&slopes))).cholesky()?;
        let entries = reduced.solve(&(slopes.tr_mul(&coupling.solve(&pull)) - &gradient));
        let prices = coupling.solve(&(&slopes * &entries - pull));

        let mut means = DVector::zeros(self.means.len());
        for (position, (mean, &value)) in self.means.iter().zip(&point.means).enumerate() {
            let price: f64 = mean.slopes.iter().map(|&(row, a)| a * prices[row]).sum();
            means[position] = -value * value * (of_means[position] + price);
        }

        let squared_decrement = -gradient.dot(&entries) - of_means.dot(&means);
        Some(NewtonStep {
            direction: Point { entries, means },
            squared_decrement,
        })
    }

    /// The slopes of the slacks in the entries and the margin.
    fn slopes_of_entries(&self) -> DMatrix<f64> {
        let mut slopes = DMatrix::zeros(self.rows.len(), self.entries.len() + 1);
        for (column, entry) in self.entries.iter().enumerate() {
            for &(row, slope) in &entry.slopes {
                slopes[(row, column)] = slope;
            }
        }
        slopes.column_mut(self.entries.len()).fill(-1.0);
        slopes
    }

    /// The derivatives of the barriers of the matrix and of its trace.
    fn of_the_matrix(&self, point: &Point) -> Option<Derivatives> {
        let count = point.entries.len();
        let inverse = self.matrix(&point.entries).cholesky()?.inverse();
        let unit = |k: usize| DVector::from_fn(count, |i, _| f64::from(i == k));
        let images: Vec<_> = (0..count)
            .map(|k| &inverse * self.matrix(&unit(k)))
            .collect();

        let trace = self.trace();
        let below = (trace.dot(&point.entries) - 1.0).recip();
        let above = (2.0 - trace.dot(&point.entries)).recip();

        let gradient = DVector::from_fn(count, |k, _| -images[k].trace());
        let hessian = DMatrix::from_fn(count, count, |k, l| images[k].tr_dot(&images[l]));
        Some(Derivatives {
            gradient: gradient + &trace * (above - below),
            hessian: hessian + &trace * trace.transpose() * (above * above + below * below),
        })
    }
}

struct Derivatives {
    gradient: DVector<f64>,
    hessian: DMatrix<f64>,
}

impl Unknown {
    fn new(atom: usize, scale: Rational, column: &[(usize, Rational)]) -> Self {
        let slope = |(row, value): &(usize, Rational)| (*row, to_f64(&(value * &scale)));
        Self {
            slopes: column.iter().map(slope).collect(),
            atom,
            scale,
        }
    }
}

fn largest(column: &[(usize, Rational)]) -> Option<Rational> {
    column.iter().map(|(_, value)| value.abs()).max()
}
