//! All complex roots of a squarefree polynomial at once, by Aberth's iteration in fixed-point numbers of any length.
//!
//! The polynomial's values are long. A correction is computed in doubles, until its point is very close to a root.

use std::f64::consts::TAU;

use blowup_poly::{Budget, Integer, Interrupted, Univariate};
use num_complex::Complex64;
use num_traits::Zero;

use super::rough::{Gaussian, Rough, shifted};

/// The precision starts so many bits below the smallest root.
const FIRST_BITS: f64 = 96.0;
/// The iteration is given up after so many products of machine words.
const MAX_WORK: u64 = 60_000_000_000;
/// Clusters are looked for after so many rounds.
const ROUNDS_BETWEEN_RESTARTS: usize = 8;
/// A cluster is smaller than its distance from all other points by so many bits, and is restarted if that gains as many.
const GAP: f64 = 3.0;

/// The binary logarithms of the sizes of the nonzero roots, roughly: the slopes of the Newton polygon,
/// from the binary logarithms of the coefficients.
fn root_sizes(heights: &[f64]) -> Vec<f64> {
    let mut sizes = Vec::new();
    let mut corner = heights.iter().take_while(|h| h.is_infinite()).count();
    while corner + 1 < heights.len() {
        let slope = |k: usize| (heights[k] - heights[corner]) / (k - corner) as f64;
        let later = corner + 1..heights.len();
        let next = later.max_by(|&a, &b| slope(a).total_cmp(&slope(b)));
        let next = next.expect("a later coefficient exists");
        sizes.extend(std::iter::repeat_n(-slope(next), next - corner));
        corner = next;
    }
    sizes
}

/// Points of these sizes around the origin. Steps of the golden angle spread any run of them evenly on its circle.
fn on_circles(sizes: &[f64], bits: u32, rng: &mut fastrand::Rng) -> Vec<Gaussian> {
    let point = |(k, size): (usize, &f64)| {
        let angle = 2.4 * k as f64 + 0.3 + 0.01 * rng.f64();
        let point = Rough {
            mantissa: Complex64::from_polar((size - size.floor()).exp2(), angle),
            exponent: (size.floor() as i64 + i64::from(bits)).max(4),
        };
        point.rounded()
    };
    sizes.iter().enumerate().map(point).collect()
}

struct Cluster {
    members: Vec<usize>,
    /// The binary logarithms of its size and of its distance from the other points, in units of the last bit.
    diameter: f64,
    clearance: f64,
}

/// One point near each root.
pub(super) struct Approximations<'a> {
    polynomial: &'a Univariate,
    /// The points, times `2^bits`.
    points: Vec<Gaussian>,
    /// The binary logarithm of the radius of each point's last restart.
    restarted: Vec<f64>,
    bits: u32,
    rng: fastrand::Rng,
    work: u64,
}

impl<'a> Approximations<'a> {
    pub(super) fn new(polynomial: &'a Univariate) -> Self {
        let log2 = |c: &Integer| Rough::of(&Gaussian::from(c.clone())).log2();
        let heights: Vec<f64> = polynomial.coefficients().iter().map(log2).collect();
        let sizes = root_sizes(&heights);
        let bits = FIRST_BITS - sizes.iter().copied().fold(0.0, f64::min);
        let mut rng = fastrand::Rng::with_seed(0);

        let mut points = on_circles(&sizes, bits as u32, &mut rng);
        points.resize(polynomial.degree(), Gaussian::zero());

        Self {
            polynomial,
            restarted: vec![f64::INFINITY; points.len()],
            points,
            bits: bits as u32,
            rng,
            work: 0,
        }
    }

    pub(super) fn points(&self) -> &[Gaussian] {
        &self.points
    }

    pub(super) fn bits(&self) -> u32 {
        self.bits
    }

    pub(super) fn has_work_left(&self) -> bool {
        self.work < MAX_WORK
    }

    /// The polynomial is divided by two to this power, which leaves its outermost coefficients at least near one.
    pub(super) fn excess_bits(&self) -> u64 {
        let coefficients = self.polynomial.coefficients().iter();
        let mut lengths = coefficients.map(Integer::bits).filter(|&bits| bits > 0);
        let lowest = lengths.next().unwrap_or(0);
        lowest.min(lengths.next_back().unwrap_or(lowest))
    }

    /// The new bits are random, which parts points that had met, and breaks any symmetry.
    pub(super) fn double_precision(&mut self) {
        for point in &mut self.points {
            let jitter = Rough {
                mantissa: Complex64::cis(TAU * self.rng.f64()),
                exponent: self.bits.into(),
            };
            let longer = Gaussian::new(&point.re << self.bits, &point.im << self.bits);
            *point = longer + jitter.rounded();
        }
        self.bits *= 2;
    }

    /// Corrects the points until rounding stops each.
    pub(super) fn iterate(&mut self, budget: &Budget) -> Result<(), Interrupted> {
        let exponent = i64::from(self.bits) - self.excess_bits() as i64;
        let exact = self.polynomial.coefficients().iter();
        let coefficients: Vec<Integer> = exact.map(|c| shifted(c, exponent)).collect();

        let degree = self.points.len();
        let longest = coefficients.iter().map(Integer::bits).max().unwrap_or(0);
        let cost = 8 * degree as u64 * (64 + (1 + longest / 64) * u64::from(1 + self.bits / 64));

        let mut moving: Vec<usize> = (0..degree).collect();
        for round in 1..(longest as usize + 64) * degree {
            if moving.is_empty() || !self.has_work_left() {
                break;
            }
            if round % ROUNDS_BETWEEN_RESTARTS == 0 {
                for cluster in self.clusters(&moving) {
                    self.restart(&cluster, &coefficients, cost, budget)?;
                }
            }
            for i in std::mem::take(&mut moving) {
                budget.spend(cost as usize)?;
                self.work += cost;
                if let Some(correction) = self.correction(i, &coefficients) {
                    self.points[i] = &self.points[i] - correction;
                    moving.push(i);
                }
            }
        }
        Ok(())
    }

    /// The first Taylor coefficients at a point, by Horner's rule.
    fn taylor(&self, z: &Gaussian, count: usize, coefficients: &[Integer]) -> Vec<Gaussian> {
        let times_z = |w: &Gaussian| {
            let re = &w.re * &z.re - &w.im * &z.im;
            let im = &w.re * &z.im + &w.im * &z.re;
            Gaussian::new(re >> self.bits, im >> self.bits)
        };
        let mut sums = vec![Gaussian::zero(); count];
        for coefficient in coefficients.iter().rev() {
            for k in (1..count).rev() {
                sums[k] = times_z(&sums[k]) + &sums[k - 1];
            }
            sums[0] = times_z(&sums[0]);
            sums[0].re += coefficient;
        }
        sums
    }

    /// The binary logarithm of the rounding error of a Taylor coefficient at a point, roughly.
    fn noise(&self, z: &Gaussian, order: usize) -> f64 {
        let degree = self.points.len() as f64;
        let size = (Rough::of(z).log2() - f64::from(self.bits)).max(0.0);
        (degree - 1.0 - order as f64).max(0.0) * size + degree.log2() + 4.0
    }

    /// Disjoint groups of moving points that lie far from all other points.
    fn clusters(&self, moving: &[usize]) -> Vec<Cluster> {
        let mut is_free = vec![false; self.points.len()];
        for &i in moving {
            is_free[i] = true;
        }

        let mut clusters = Vec::new();
        for &i in moving {
            if !is_free[i] {
                continue;
            }
            let distance = |other: &Gaussian| Rough::of(&(other - &self.points[i])).log2();
            let distances: Vec<f64> = self.points.iter().map(distance).collect();
            let mut members: Vec<usize> = (0..distances.len()).collect();
            members.sort_by(|&a, &b| distances[a].total_cmp(&distances[b]));

            let is_gap = |&k: &usize| distances[members[k]] > distances[members[k - 1]] + GAP;
            let count = (2..members.len()).find(is_gap).unwrap_or(members.len());
            let clearance = members
                .get(count)
                .map_or(f64::INFINITY, |&next| distances[next]);
            members.truncate(count);
            if count > 1 && members.iter().all(|&member| is_free[member]) {
                for &member in &members {
                    is_free[member] = false;
                }
                let diameter = distances[members[count - 1]];
                clusters.push(Cluster {
                    members,
                    diameter,
                    clearance,
                });
            }
        }
        clusters
    }

    /// Points close in on `m` roots by only a few bits in `m` rounds. But the centre of those roots is a simple root of
    /// the derivative of order `m − 1`, and the Newton polygon there gives their distances from it.
    fn restart(
        &mut self,
        cluster: &Cluster,
        coefficients: &[Integer],
        cost: u64,
        budget: &Budget,
    ) -> Result<(), Interrupted> {
        let m = cluster.members.len();
        let bits = f64::from(self.bits);
        let sum: Gaussian = cluster.members.iter().map(|&i| &self.points[i]).sum();
        let mut centre = sum.unscale(Integer::from(m));

        for _ in 0..8 + self.bits / 32 {
            budget.spend(cost as usize * m)?;
            self.work += cost * m as u64;
            let exact = self.taylor(&centre, m + 3, coefficients);
            let taylor: Vec<Rough> = exact.iter().map(Rough::of).collect();
            let height = |k: usize| taylor[k].log2().max(self.noise(&centre, k));
            let heights: Vec<f64> = (0..=m).map(height).collect();
            let sizes = root_sizes(&heights);
            let radius = sizes[m - 1] + bits;

            let mut step = taylor[m - 1].over(taylor[m]);
            step.mantissa /= m as f64;
            step.exponent += i64::from(self.bits);
            if !step.mantissa.is_finite() || step.log2() > cluster.clearance {
                break;
            }
            if step.log2() > (radius - (m as f64).log2() - GAP).max(GAP) {
                centre = &centre - step.rounded();
                continue;
            }

            // The next coefficients show whether further roots belong to the cluster.
            let beyond = |k: usize| (heights[m] - taylor[m + k].log2()) / k as f64 + bits;
            let is_isolated = radius + GAP < beyond(1).min(beyond(2)).min(cluster.clearance);
            // A point is restarted only on ever smaller circles, so that restarts cannot cycle.
            let earlier = cluster.members.iter().map(|&member| self.restarted[member]);
            let smallest = earlier.fold(cluster.diameter - bits, f64::min);
            if is_isolated && sizes[m - 1] + GAP < smallest {
                let offsets = on_circles(&sizes, self.bits, &mut self.rng);
                for (&member, offset) in cluster.members.iter().zip(offsets) {
                    self.points[member] = &centre + offset;
                    self.restarted[member] = sizes[m - 1];
                }
            }
            break;
        }
        Ok(())
    }

    /// Aberth's correction, unless it is lost in rounding.
    fn correction(&self, i: usize, coefficients: &[Integer]) -> Option<Gaussian> {
        let z = &self.points[i];
        let taylor = self.taylor(z, 2, coefficients);
        let value = Rough::of(&taylor[0]);
        if value.log2() <= self.noise(z, 0) {
            return None;
        }

        let mut step = value.over(Rough::of(&taylor[1]));
        step.exponent += i64::from(self.bits);
        let gaps = self.points.iter().map(|other| z - other);
        let repulsion: Complex64 = gaps
            .filter(|gap| !gap.is_zero())
            .map(|gap| step.over(Rough::of(&gap)).clamped())
            .sum();
        step.mantissa /= 1.0 - repulsion;

        if !step.mantissa.is_finite() || step.log2() <= 3.0 {
            return None;
        }
        if repulsion.norm() > f64::EPSILON {
            return Some(step.rounded());
        }

        // Newton's step alone is now better than doubles can hold, and doubles the correct bits.
        let raised = Gaussian::new(&taylor[0].re << self.bits, &taylor[0].im << self.bits);
        Some(raised / &taylor[1])
    }
}
