//! Pseudo-random rational points, with nothing special about their coordinates.

use blowup_poly::{Rational, Sign, simplest_near};
use num_traits::Zero;

use super::family::Family;
use crate::regions::membership::omitted::Omitted;
use crate::regions::{Arrangement, Membership};

/// A scattered coordinate is rounded to this fraction of its range.
const RESOLUTION: f64 = 1e-4;
/// The search for a point of a region goes no closer to its sample than this power of two.
const MAX_HALVINGS: i32 = 900;

fn near(centre: f64, reach: f64, rng: &mut fastrand::Rng) -> Rational {
    let value = centre + reach * (2.0 * rng.f64() - 1.0);
    simplest_near(value, reach * RESOLUTION).unwrap_or_default()
}

/// At most so many points of the window, reflected to where the parameters have their signs.
pub(super) fn scattered_in_window(family: &Family, count: usize) -> Vec<Vec<Rational>> {
    let mut rng = fastrand::Rng::with_seed(7);

    let mut points = Vec::with_capacity(count);
    for _ in 0..count {
        let mut point = Vec::with_capacity(family.windows.len());
        for (window, sign) in family.windows.iter().zip(&family.signs) {
            let centre = 0.5 * (window.start + window.end);
            let value = near(centre, window.end - centre, &mut rng);
            let is_outside = sign.is_some_and(|sign| sign != Sign::of(&value));
            point.push(if is_outside { -value } else { value });
        }
        if !point.iter().any(Zero::is_zero) {
            points.push(point);
        }
    }
    points
}

/// A point of a region, near its sample.
pub(super) fn scattered_in(
    arrangement: &Arrangement,
    region: usize,
    omitted: &Omitted,
) -> Option<Vec<Rational>> {
    let mut rng = fastrand::Rng::with_seed(11);

    for halvings in 1..MAX_HALVINGS {
        let reach = 0.5f64.powi(halvings);
        let sample = arrangement.samples[region].iter();
        let point: Vec<Rational> = sample.map(|x| x + near(0.0, reach, &mut rng)).collect();
        if arrangement.locate(&point) == Ok(Membership::Region(region)) && !omitted.contains(&point)
        {
            return Some(point);
        }
    }
    None
}
