//! Shorthand for the tests, and an integrator that shares no code with the library.
#![allow(dead_code)]

use blowup_landscape::poly::to_f64;
use blowup_landscape::*;

pub fn model(text: &str) -> Model {
    text.replace(';', "\n").parse().unwrap()
}

pub fn decide(text: &str) -> Classification {
    classify::<f64>(&model(text), &[], &Options::default()).unwrap()
}

pub fn landscape(text: &str) -> Landscape {
    Landscape::compute(&model(text), &Options::default()).unwrap()
}

#[derive(Debug, PartialEq)]
pub enum Fate {
    /// The norm grew by the given factor, at this time.
    Escapes(f64),
    LeavesDomain,
    Stays,
}

/// Classical Runge–Kutta in the original variables, with steps that shrink as the solution speeds up.
pub fn integrate(
    model: &Model,
    point: &[Rational],
    start: &[f64],
    horizon: f64,
    factor: f64,
) -> Fate {
    let system = model.system().at(point);
    let terms: Vec<Vec<_>> = system
        .field()
        .iter()
        .map(|f| {
            f.terms()
                .map(|t| (to_f64(&t.coefficient), t.monomial))
                .collect()
        })
        .collect();
    let field = |x: &[f64]| -> Vec<f64> {
        let value = |(c, m): &(f64, poly::Monomial)| {
            m.powers()
                .iter()
                .fold(*c, |v, p| v * x[p.variable()].powi(p.exponent() as i32))
        };
        terms.iter().map(|f| f.iter().map(value).sum()).collect()
    };
    let norm = |x: &[f64]| x.iter().fold(0.0f64, |n, x| n.max(x.abs()));
    let moved =
        |x: &[f64], k: &[f64], h: f64| x.iter().zip(k).map(|(x, k)| x + h * k).collect::<Vec<_>>();
    let step = |x: &[f64], h: f64| {
        let k1 = field(x);
        let k2 = field(&moved(x, &k1, h / 2.0));
        let k3 = field(&moved(x, &k2, h / 2.0));
        let k4 = field(&moved(x, &k3, h));
        moved(
            x,
            &(0..x.len())
                .map(|i| k1[i] + 2.0 * (k2[i] + k3[i]) + k4[i])
                .collect::<Vec<_>>(),
            h / 6.0,
        )
    };
    let (mut x, mut t, mut h) = (start.to_vec(), 0.0, horizon * 1e-6);
    for _ in 0..100_000 {
        let (whole, halves) = (step(&x, h), step(&step(&x, h / 2.0), h / 2.0));
        if !(0..x.len()).all(|i| {
            (whole[i] - halves[i]).abs()
                <= 1e-12 * (halves[i].abs() + x[i].abs()) + 1e-15 * norm(start).min(1.0)
        }) {
            h /= 2.0;
            continue;
        }
        (x, t, h) = (halves, t + h, h * 1.3);
        if x.iter()
            .zip(system.domain())
            .any(|(x, d)| d.is_some_and(|d| x * (d.sign().unit() as f64) < 0.0))
        {
            return Fate::LeavesDomain;
        }
        if t > horizon {
            break;
        }
        if norm(&x) > factor * norm(start) {
            return Fate::Escapes(t);
        }
    }
    Fate::Stays
}

/// A saddle lets go of a rounded start, so it is followed less far than a sink.
pub fn assert_blows_up(model: &Model, point: &[Rational], witness: &Witness) {
    let (factor, slack) = if witness.generic {
        (
            1e4f64.powf(witness.rates.iter().copied().fold(1.0, f64::max)),
            0.02,
        )
    } else {
        (3.0, 1.0)
    };
    let fate = integrate(model, point, &witness.initial, 1.01 * witness.time, factor);
    assert!(
        matches!(fate, Fate::Escapes(t) if t >= (1.0 - slack) * witness.time),
        "{fate:?} for {witness:?} of\n{}",
        model.source()
    );
}
