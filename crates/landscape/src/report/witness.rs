//! A solution that blows up, for a user to see. It is numerical, and no verdict depends on it.
//!
//! In logarithmic time a balance is an equilibrium of `w' = f̃(w, y) − Λw`, `y' = −y`, and the witness lies on its
//! stable manifold. It is found by multiple shooting, which a saddle does not upset. It blows up at `y₀^k / k`.

use blowup_compactify::{
    Approach, Chart, Integrator, Model, Outcome, ScaledField, System, simulate,
};
use blowup_poly::{Interval, Rational, Sign};
use nalgebra::{DMatrix, DVector};

use crate::{Balance, Classification, Landscape, Reason, Region, Verdict};

/// The witness starts where the lower-order terms, and its offset from a face, are this small.
const NEARBY: f64 = 0.02;
/// The weight of moving the orbit's two ends, against that of closing its gaps.
const END_WEIGHT: f64 = 1e-4;
/// The orbit is followed for so long in logarithmic time, in at most so many segments times states.
const SPAN: f64 = 30.0;
const MAX_UNKNOWNS: usize = 3000;

/// An initial condition in the domain whose solution blows up.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Witness {
    /// The initial condition.
    pub initial: Vec<f64>,
    /// How long the solution lasts.
    pub time: f64,
    /// The unit vector of the chart that it tends to. A spiral has none.
    pub direction: Option<Vec<f64>>,
    /// State `i` is of the size `(T − t)^(−rates[i])`, or smaller if its direction is zero.
    pub rates: Vec<f64>,
    /// Whether nearby solutions blow up too. If not, the direction is a saddle, and the witness is on its stable manifold.
    pub generic: bool,
    /// The names that have no value. The verdict holds for any, and the witness is for the value 1.
    pub assumed: Vec<String>,
}

/// The system at a point with every number known, and the names that had no value and were given the value 1.
fn numerical_system(model: &Model, point: &[Rational]) -> Option<(System, Vec<String>)> {
    let unvalued = model
        .symbols()
        .iter()
        .filter(|symbol| symbol.enclosure().is_none());
    let assumed: std::collections::BTreeSet<String> =
        unvalued.map(|symbol| symbol.name().to_owned()).collect();
    let overrides = assumed.iter().fold(model.overrides().clone(), |all, name| {
        all.set(&format!("{name}=1"))
    });
    let valued = if assumed.is_empty() {
        model.clone()
    } else {
        Model::parse_with(model.source(), &overrides).ok()?
    };
    Some((
        valued.rounded(&valued.system().at(point)).ok()?,
        assumed.into_iter().collect(),
    ))
}

/// A balance's chart, in which each state that vanishes weighs no more than it must. A weight that stands for
/// "large enough" would take the witness past the range of doubles.
fn lightest_chart(system: &System, balance: &Balance) -> Chart {
    const HEAVY: i64 = 24;
    let (mut weights, z): (_, Vec<Interval>) = (
        balance.weights.clone(),
        balance.coefficients.iter().map(|&z| z.into()).collect(),
    );
    let chart = Chart::new(system, &weights);
    for i in (0..z.len()).filter(|&i| balance.coefficients[i] == 0.0 && balance.weights[i] > HEAVY)
    {
        let growth = chart.leading_part()[i].derivative(i).enclose(&z).midpoint();
        weights[i] = (growth.max(0.0) as i64 + 2).min(weights[i]);
    }
    Some(Chart::new(system, &weights))
        .filter(|lighter| {
            lighter.weights() == weights && lighter.leading_part() == chart.leading_part()
        })
        .unwrap_or(chart)
}

impl Classification {
    /// A solution that blows up. It is numerical.
    pub fn witness(&self) -> Option<Witness> {
        witness(&self.model, &self.point, self.verdict(), self.reason())
    }
}

impl Landscape {
    /// A solution that blows up at a region's sample. It is numerical.
    pub fn witness(&self, region: &Region) -> Option<Witness> {
        witness(self.model(), &region.sample, region.verdict, &region.reason)
    }
}

fn witness(
    model: &Model,
    point: &[Rational],
    verdict: Verdict,
    reason: &Reason,
) -> Option<Witness> {
    let (system, assumed) = verdict
        .blows_up()
        .then(|| numerical_system(model, point))??;
    let chart = reason.balance.as_ref().map_or_else(
        || Chart::for_system(&system),
        |balance| lightest_chart(&system, balance),
    );
    let rates = chart
        .weights()
        .iter()
        .map(|&a| a as f64 / chart.order() as f64)
        .collect();
    let Some(balance) = &reason.balance else {
        return [2.0f64, 1e3, 1e15].into_iter().find_map(|radius| {
            let initial = vec![radius.powi(chart.weights()[0] as i32), 0.0];
            let Outcome::BlowUp {
                time,
                approach: Approach::Cycle(_),
                ..
            } = simulate(&system, &initial, 1e6).ok()?.outcome
            else {
                return None;
            };
            Some(Witness {
                initial,
                time,
                direction: None,
                rates: Vec::clone(&rates),
                generic: true,
                assumed: assumed.clone(),
            })
        });
    };
    let shooting = Shooting::new(&system, &chart, balance)?;
    let (start, y) = (0..12).find_map(|attempt| shooting.solve(attempt))?;
    Some(Witness {
        initial: start
            .iter()
            .zip(chart.weights())
            .map(|(w, &a)| w * y.powi(-a as i32))
            .collect(),
        time: y.powi(chart.order() as i32) / chart.order() as f64,
        direction: Some(chart.normalize(&balance.coefficients)),
        generic: chart
            .tangential_eigenvalues(&balance.coefficients)
            .iter()
            .all(|value| value.re < 1e-7),
        rates,
        assumed,
    })
    .filter(|witness| {
        witness
            .initial
            .iter()
            .chain([&witness.time])
            .all(|x| x.is_finite())
    })
}

struct Shooting<'a> {
    system: &'a System,
    field: ScaledField,
    z: &'a [f64],
    /// The size of each coordinate.
    scales: Vec<f64>,
    /// The coordinates that move. The others stay on an invariant subspace.
    free: Vec<usize>,
}

impl<'a> Shooting<'a> {
    fn new(system: &'a System, chart: &Chart, balance: &'a Balance) -> Option<Self> {
        let z = &balance.coefficients[..];
        let level = z
            .iter()
            .zip(chart.weights())
            .filter(|entry| *entry.1 > 0)
            .map(|(z, &a)| z.abs().powf(1.0 / a as f64))
            .fold(0.0, f64::max);
        let scales: Vec<f64> = z
            .iter()
            .zip(chart.weights())
            .map(|(z, &a)| {
                if *z == 0.0 {
                    level.powi(a.clamp(-4, 4) as i32)
                } else {
                    z.abs()
                }
            })
            .collect();
        let closed = (0..z.len())
            .filter(|&i| z[i] == 0.0 && system.domain()[i].is_none_or(|d| !d.is_strict()));
        let pinned = system.staying_at_zero(closed.collect());
        let free = (0..z.len()).filter(|i| !pinned.contains(i)).collect();
        scales.iter().all(|s| s.is_normal()).then(|| Self {
            system,
            field: ScaledField::new(system, chart),
            z,
            scales,
            free,
        })
    }

    /// The state `(w, y)` at a scaled offset from the balance.
    fn state(&self, offset: &DVector<f64>, y: f64) -> Vec<f64> {
        let mut state: Vec<f64> = self.z.iter().copied().chain([y]).collect();
        self.free
            .iter()
            .zip(offset)
            .for_each(|(&i, d)| state[i] += d * self.scales[i]);
        state
    }

    fn velocity(&self, u: &[f64], du: &mut [f64]) {
        let n = self.z.len();
        self.field.evaluate(u, u[n], du);
        (0..n).for_each(|i| du[i] -= self.field.weights()[i] as f64 * u[i]);
        du[n] = -u[n];
    }

    fn drift(&self, offset: &DVector<f64>, y: f64) -> DVector<f64> {
        let mut du = vec![0.0; self.z.len() + 1];
        self.velocity(&self.state(offset, y), &mut du);
        DVector::from_iterator(
            self.free.len(),
            self.free.iter().map(|&i| du[i] / self.scales[i]),
        )
    }

    fn flow(&self, offset: &DVector<f64>, y: f64, duration: f64) -> Option<DVector<f64>> {
        let floors = self.scales.iter().copied().chain([1.0]).collect();
        let (mut u, mut integrator) = (
            self.state(offset, y),
            Integrator::new(
                |u: &[f64], du: &mut [f64]| self.velocity(u, du),
                floors,
                1e-13,
            ),
        );
        integrator.set_step(duration);
        integrator.run(&mut u, duration, 200).then(|| {
            DVector::from_iterator(
                self.free.len(),
                self.free
                    .iter()
                    .map(|&i| (u[i] - self.z[i]) / self.scales[i]),
            )
        })
    }

    /// The constraints at the start, each divided by the size of its terms.
    fn constraints(&self, offset: &DVector<f64>, y: f64) -> DVector<f64> {
        let unscale = |w: &[f64]| {
            w.iter()
                .zip(self.field.weights())
                .map(|(w, &a)| w * y.powi(-a as i32))
                .collect::<Vec<_>>()
        };
        let (x, sizes): (Vec<Interval>, _) = (
            unscale(&self.state(offset, y))
                .into_iter()
                .map(Interval::from)
                .collect(),
            unscale(&self.scales),
        );
        let size = |h: &blowup_poly::Polynomial| {
            h.enclosed_terms()
                .map(|t| t.coefficient.magnitude() * t.monomial.approximate(&sizes))
                .sum::<f64>()
        };
        DVector::from_iterator(
            self.system.constraints().len(),
            self.system
                .constraints()
                .iter()
                .map(|h| h.enclose(&x).midpoint() / size(h)),
        )
    }

    /// The start `(w, y)` of an orbit that converges to the balance inside the domain. Later attempts start closer.
    fn solve(&self, attempt: i32) -> Option<(Vec<f64>, f64)> {
        let (n, nearby) = (self.free.len(), NEARBY * 0.5f64.powi(attempt));
        let (zero, unit) = (DVector::zeros(n), DMatrix::<f64>::identity(n, n));
        let slope = |f: &dyn Fn(&DVector<f64>) -> DVector<f64>| {
            DMatrix::from_columns(
                &(0..n)
                    .map(|j| (f(&(unit.column(j) * 1e-6)) - f(&(unit.column(j) * -1e-6))) / 2e-6)
                    .collect::<Vec<_>>(),
            )
        };
        let quiet = |y: &f64| {
            (self.drift(&zero, *y) - self.drift(&zero, 0.0))
                .amax()
                .max((self.constraints(&zero, *y)).amax())
                <= nearby * nearby.powf(0.25 * f64::from(attempt))
        };
        let y = (0..400).map(|halvings| 0.5f64.powi(halvings)).find(quiet)?;
        let jacobian = slope(&|offset| self.drift(offset, 0.0));
        let length = (2.0
            / jacobian
                .row_iter()
                .map(|row| row.lp_norm(1))
                .fold(0.0, f64::max))
        .min(0.5);
        let segments = ((SPAN / length) as usize).clamp(2, (MAX_UNKNOWNS / n).max(20));
        let small = jacobian * (length / 4096.0);
        let step = (0..12).fold(&unit + &small + &small * &small * 0.5, |e, _| &e * &e);
        let gradients = slope(&|offset| self.constraints(offset, y));

        // The normal equations are block tridiagonal, and the same in every iteration.
        let ends = &unit * END_WEIGHT.powi(2);
        let mut pivots = vec![
            (step.transpose() * &step + &ends + gradients.transpose() * &gradients)
                .try_inverse()?,
        ];
        for j in 1..=segments {
            let diagonal = &unit
                + if j == segments {
                    ends.clone()
                } else {
                    step.transpose() * &step
                };
            pivots.push((diagonal - &step * &pivots[j - 1] * step.transpose()).try_inverse()?);
        }
        let mut nodes = vec![zero; segments + 1];
        let inward = |i: usize| {
            self.system.domain()[i]
                .filter(|_| self.z[i] == 0.0)
                .map_or(0.0, |d| d.sign().unit() as f64 * nearby)
        };
        nodes[0] = DVector::from_iterator(n, self.free.iter().map(|&i| inward(i)));
        for _ in 0..40 {
            let gap = |j: usize| {
                Some(self.flow(&nodes[j], y * (-length * j as f64).exp(), length)? - &nodes[j + 1])
            };
            let (gaps, off): (Vec<_>, _) = (
                (0..segments).map(gap).collect::<Option<_>>()?,
                self.constraints(&nodes[0], y),
            );
            if gaps.iter().chain([&off]).all(|gap| gap.amax() < 1e-12) {
                let allowed = |(j, node): (usize, &DVector<f64>)| {
                    let (w, slack) = (self.state(node, y), if j == 0 { 0.0 } else { 1e-10 });
                    (0..self.z.len()).all(|i| {
                        self.system.domain()[i].is_none_or(|d| {
                            d.admits(Sign::of(&w[i])) || w[i].abs() < slack * self.scales[i]
                        })
                    })
                };
                return nodes
                    .iter()
                    .enumerate()
                    .all(allowed)
                    .then(|| (self.state(&nodes[0], y)[..self.z.len()].to_vec(), y));
            }
            let mut right = vec![-(step.tr_mul(&gaps[0]) + gradients.tr_mul(&off))];
            for j in 1..=segments {
                let ahead = gaps
                    .get(j)
                    .map_or(DVector::zeros(n), |gap| step.tr_mul(gap));
                right.push(&gaps[j - 1] - ahead + &step * (&pivots[j - 1] * &right[j - 1]));
            }
            let mut change = DVector::zeros(n);
            for j in (0..=segments).rev() {
                change = &pivots[j] * (&right[j] + step.tr_mul(&change));
                nodes[j] += &change;
            }
        }
        None
    }
}
