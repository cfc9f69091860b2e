//! Enclosures of solutions, against closed forms.

mod flow;
mod orbits;
mod times;

use blowup_poly::{Interval, Rational, parse_rational};

fn exact(text: &str) -> Rational {
    parse_rational(text).unwrap()
}

/// The value comes from a closed form in doubles, so it may be off by a few roundings.
#[track_caller]
fn assert_encloses(enclosure: Interval, value: f64, relative_width: f64) {
    let distance = (enclosure.midpoint() - value).abs();
    let rounding = 4.0 * f64::EPSILON * value.abs();
    assert!(
        distance <= enclosure.radius() + rounding,
        "{enclosure:?} misses {value}"
    );
    assert!(
        2.0 * enclosure.radius() <= relative_width * value.abs(),
        "{enclosure:?} is wide"
    );
}
