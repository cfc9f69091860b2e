//! The time that a turn takes on the unit sphere, and the mean radial rate. No theorem needs them.
//!
//! If `ρ` is the factor that scales `w` down to the sphere, that time is the integral of `ρ^k`.

use blowup_poly::Interval;

use crate::Chart;
use crate::flow::unit_scale;

/// An approximate radius is moved by this fraction before it is checked.
const MARGIN: f64 = 1e-9;

/// Adds up the time on the sphere.
pub(super) struct SphereClock<'a> {
    chart: &'a Chart,
    elapsed: Interval,
}

impl<'a> SphereClock<'a> {
    pub(super) fn new(chart: &'a Chart) -> Self {
        Self {
            chart,
            elapsed: Interval::default(),
        }
    }

    /// The orbit stays in `tube` for this long.
    pub(super) fn pass(&mut self, tube: &[Interval], duration: Interval) {
        let least = |x: &Interval| x.low().max(-x.high()).max(0.0);
        let nearest: Vec<f64> = tube.iter().map(least).collect();
        let farthest: Vec<f64> = tube.iter().map(|x| x.magnitude()).collect();

        let low = self.radius(&nearest) * (1.0 - MARGIN);
        let high = self.radius(&farthest) * (1.0 + MARGIN);
        let low = if self.square(&nearest, low).low() > 1.0 {
            low
        } else {
            0.0
        };
        let high = if self.square(&farthest, high).high() < 1.0 {
            high
        } else {
            f64::INFINITY
        };

        let speed = |radius: f64| power(radius.into(), self.chart.order());
        self.elapsed = self.elapsed + duration * Interval::spanning(speed(low), speed(high));
    }

    /// The growth of `ln ρ` in a turn, over the time that has passed.
    pub(super) fn mean_rate(&self, period: Interval) -> Option<Interval> {
        let at = |time: f64| period / time.into();
        let rate = Interval::spanning(at(self.elapsed.low()), at(self.elapsed.high()));
        self.elapsed.sign().and(rate.sign()).map(|_| rate)
    }

    fn radius(&self, point: &[f64]) -> f64 {
        libm::exp(-unit_scale(self.chart.weights(), point, false))
    }

    /// The squared length of a point that is scaled down by `radius`. It falls as that grows.
    fn square(&self, point: &[f64], radius: f64) -> Interval {
        let growing = point
            .iter()
            .zip(self.chart.weights())
            .filter(|(_, a)| **a > 0);
        let scaled = growing.map(|(&x, &a)| Interval::from(x) / power(radius.into(), a));
        scaled.map(|x| x * x).sum()
    }
}

fn power(base: Interval, exponent: i64) -> Interval {
    u32::try_from(exponent).map_or(Interval::around(0.0, f64::INFINITY), |e| base.pow(e))
}
