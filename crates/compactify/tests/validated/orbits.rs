use std::f64::consts::TAU;

use blowup_compactify::validated::{
    ApproximateOrbit, Leg, OrbitError, PeriodicOrbit, find_periodic_orbits, prove_periodic_orbit,
};
use blowup_compactify::{Chart, Model};
use blowup_poly::{Budget, Sign};

use crate::assert_encloses;

fn chart(text: &str, weights: &[i64]) -> Chart {
    Chart::new(text.parse::<Model>().unwrap().system(), weights)
}

fn find(chart: &Chart) -> Vec<ApproximateOrbit> {
    find_periodic_orbits(chart, &Budget::unlimited()).unwrap()
}

fn prove(chart: &Chart, orbit: &ApproximateOrbit) -> Result<PeriodicOrbit, OrbitError> {
    prove_periodic_orbit(chart, orbit, &Budget::unlimited())
}

#[track_caller]
fn first_orbit(chart: &Chart) -> PeriodicOrbit {
    prove(chart, find(chart).first().expect("an orbit")).unwrap()
}

/// With `r² = x² + y²`, the cone `r = z` holds `z' = a z²`, and turns at the speed `5 z`. So one turn
/// multiplies `z` by `exp(2π a / 5)`. The cone attracts if `b > 0`.
fn cone(a: i32, b: i32) -> String {
    format!(
        "x' = x*(({a})*z^2 + ({b})*(z^2 - x^2 - y^2)) - 5*y*z^2 \n\
         y' = y*(({a})*z^2 + ({b})*(z^2 - x^2 - y^2)) + 5*x*z^2 \n\
         z' = ({a})*z^3 \n\
         domain z > 0 \n"
    )
}

/// `w' = F(w) − w` for the cone with `a = 1` has the solution `(cos 5s, sin 5s, 1)`.
fn circle(legs: u32) -> ApproximateOrbit {
    let leg = |place: u32| {
        let angle = TAU * f64::from(place) / f64::from(legs);
        Leg {
            start: vec![angle.cos(), angle.sin(), 1.0],
            duration: TAU / 5.0 / f64::from(legs),
        }
    };
    ApproximateOrbit {
        legs: (0..legs).map(leg).collect(),
    }
}

#[test]
fn a_cycle_is_proved_whether_it_attracts_or_repels() {
    for attraction in [1, -1] {
        let orbit = first_orbit(&chart(&cone(1, attraction), &[1, 1, 1]));
        assert_encloses(orbit.period(), TAU / 5.0, 1e-9);
        assert_encloses(orbit.mean_rate().unwrap(), 0.5, 0.1);
        assert_eq!(orbit.signs(), [None, None, Some(Sign::Positive)]);
    }
}

#[test]
fn cycles_that_shrink_or_are_neutral_are_not_found() {
    for rate in [-1, 0] {
        assert_eq!(find(&chart(&cone(rate, 1), &[1, 1, 1])), []);
    }
}

#[test]
fn a_saddle_cycle_is_found() {
    // The cone attracts, and `u = z` repels.
    let text = cone(1, 1) + "u' = u*z^2 + (u - z)*z^2/4";
    let orbit = first_orbit(&chart(&text, &[1; 4]));
    assert_encloses(orbit.period(), TAU / 5.0, 1e-9);
    assert_eq!(orbit.signs()[3], Some(Sign::Positive));
}

#[test]
fn weights_may_be_zero_or_negative() {
    // `c` is constant, and `v = 1/z` is a saddle direction.
    let text = cone(1, 1) + "c' = 0 \n v' = z - 2*v*z^2";
    let orbit = first_orbit(&chart(&text, &[1, 1, 1, 0, -1]));
    assert_encloses(orbit.period(), TAU / 5.0, 1e-9);
    assert_encloses(orbit.point()[4], 1.0, 1e-9);
}

#[test]
fn a_cycle_on_a_face_is_exactly_zero_there() {
    let text = "x' = (x - 2*y)*(x^2 + y^2) \n y' = (y + 2*x)*(x^2 + y^2) \n z' = -z*(x^2 + y^2)";
    let orbit = first_orbit(&chart(text, &[1, 1, 1]));
    assert_encloses(orbit.period(), TAU / 2.0, 1e-9);
    assert_eq!(orbit.signs(), [None, None, Some(Sign::Zero)]);

    assert_eq!(
        find(&chart(&format!("{text} \n domain z > 0"), &[1, 1, 1])),
        []
    );
}

#[test]
fn units_do_not_change_the_period() {
    let plain = first_orbit(&chart("u' = v \n v' = w \n w' = -u^3", &[3, 5, 7]));
    let scaled = "u' = 1e15*v \n v' = 3e-20*w \n w' = -7e30*u^3";
    let scaled = first_orbit(&chart(scaled, &[3, 5, 7]));
    assert_encloses(scaled.period(), plain.period().midpoint(), 1e-9);
}

#[test]
fn the_prover_needs_no_search() {
    let chart = chart(&cone(1, 1), &[1, 1, 1]);
    for legs in [1, 7] {
        assert_encloses(
            prove(&chart, &circle(legs)).unwrap().period(),
            TAU / 5.0,
            1e-9,
        );
    }
}

#[test]
fn data_that_are_no_orbit_prove_nothing() {
    // With `z' = −z³` nothing grows, and with a slight damping the circle does not close.
    assert!(prove(&chart(&cone(-1, 1), &[1, 1, 1]), &circle(4)).is_err());
    let damped = cone(1, 0).replace("- 5*y*z^2", "- 5*y*z^2 - x*z^2/1e9");
    assert!(prove(&chart(&damped, &[1, 1, 1]), &circle(4)).is_err());

    let chart = chart(&cone(1, 1), &[1, 1, 1]);
    let with = |start: &[f64], duration: f64| {
        let start = start.to_vec();
        let legs = vec![Leg { start, duration }];
        prove(&chart, &ApproximateOrbit { legs })
    };
    assert!(with(&[0.0, 0.0, 1.0], 1.0).is_err());
    assert!(with(&[1e-30, 0.0, 1.0], TAU / 5.0).is_err());
    assert!(with(&[1.0, 0.0, 1.0], 1e-300).is_err());
    assert!(with(&[1e300, 0.0, 1e-300], 1e300).is_err());
    assert_eq!(with(&[1.0, 0.0, 1.0], -TAU / 5.0), Err(OrbitError::Data));
    assert_eq!(with(&[1.0, f64::NAN, 1.0], 1.0), Err(OrbitError::Data));
    assert_eq!(with(&[1.0, 0.0], 1.0), Err(OrbitError::Data));
    assert_eq!(prove(&chart, &circle(0)), Err(OrbitError::Data));
    assert_eq!(prove(&chart, &circle(1000)), Err(OrbitError::Data));
}

#[test]
fn a_linear_system_has_no_such_orbit() {
    let chart = chart("x' = x - 5*y \n y' = y + 5*x \n z' = z", &[1, 1, 1]);
    assert_eq!(prove(&chart, &circle(4)), Err(OrbitError::Chart));
}
