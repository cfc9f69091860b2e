//! Simulations of models that are not polynomial, against their solutions in closed form.

use std::f64::consts::{FRAC_PI_2, LN_2};

use approx::assert_relative_eq;
use blowup_compactify::{Outcome, Simulation, SimulationError, simulate_model};
use blowup_poly::Budget;

use crate::reading::model;

fn run(text: &str, initial: &[f64], horizon: f64) -> Simulation {
    simulate_model(&model(text), initial, horizon, &Budget::unlimited()).unwrap()
}

/// The last state of a solution that stays bounded.
#[track_caller]
fn end(text: &str, initial: &[f64], horizon: f64) -> Vec<f64> {
    let mut run = run(text, initial, horizon);
    assert_eq!(
        run.outcome,
        Outcome::BoundedSoFar,
        "{text} at {}",
        run.reached
    );
    run.trajectory.pop().unwrap().state
}

#[test]
fn blow_up_times_lie_within_their_error_bars() {
    let cases = [
        ("x' = x^3/(1 + x)", 1.0, 1.5),
        ("x' = 1e15*x^3/(1e15 + x)", 1e15, 1.5e-30),
        ("x' = x*abs(x)", -2.0, 0.5),
        ("x' = max(1, x^2)", 0.0, 2.0),
        ("x' = 1 + x^2*heav(x)", -1.0, 1.0 + FRAC_PI_2),
    ];
    for (text, start, exact) in cases {
        let outcome = run(text, &[start], 10.0).outcome;
        let Outcome::BlowUp { time, error, .. } = outcome else {
            panic!("{text}: {outcome:?}");
        };
        assert!((time - exact).abs() <= error, "{text}: {time} ± {error}");
        assert!(error < 1e-8 * exact, "{text}: {error}");
    }
}

#[test]
fn a_large_norm_is_not_blow_up() {
    for text in [
        "x' = x^2/(1 + 1e-200*x^2)",
        "x' = x^2*cos(1e-100*x)",
        "x' = x^2*(1 - 2*tanh(1e-150*x))",
        "x' = min(x^2, 1e250)",
        "x' = x^3/(1 + x) - x^2 + 2*x",
    ] {
        let outcome = run(text, &[1.0], 100.0).outcome;
        assert!(!matches!(outcome, Outcome::BlowUp { .. }), "{text}");
    }
    assert_eq!(
        run("x' = x^2/(1 + x)", &[1.0], 100.0).outcome,
        Outcome::GrowUp
    );
}

#[test]
fn a_solution_ends_at_a_pole() {
    let cases = [
        ("x' = -1/x", 2.0, 2.0, "1/x"),
        ("x' = 1/(1 - x)", 0.0, 0.5, "1/(1 - x)"),
        ("x' = (x - 3)/(x - 3)", 0.0, 3.0, "1/(x - 3)"),
        ("x' = 1/x", 0.0, 0.0, "1/x"),
    ];
    for (text, start, time, term) in cases {
        let run = run(text, &[start], 10.0);
        let term = term.to_owned();
        assert_eq!(run.outcome, Outcome::Pole { term }, "{text}");
        assert_relative_eq!(run.reached, time, epsilon = 1e-8);
    }

    let double = run("x' = 1/(1 - t)^2", &[0.0, 0.0], 10.0);
    assert!(matches!(double.outcome, Outcome::Pole { .. }));
    assert_relative_eq!(double.reached, 1.0, epsilon = 1e-4);

    let run = run("x' = 1 | y' = asin(x)", &[0.0, 0.0], 10.0);
    let term = "asin(x)".to_owned();
    assert_eq!(run.outcome, Outcome::Undefined { term });
    assert_relative_eq!(run.reached, 1.0, epsilon = 1e-8);
}

#[test]
fn a_pole_in_a_branch_that_is_not_taken_is_none() {
    // It reaches 1 at the time 1, and then x^2 = 2t - 1.
    let state = end("x' = if(x>1)then(1/x)else(1)", &[0.0], 5.0);
    assert_relative_eq!(state[0], 3.0, max_relative = 1e-9);
}

#[test]
fn jumps_and_corners_are_located() {
    let pulse = end("x' = heav(t - 1)*heav(1.001 - t)", &[0.0, 0.0], 50.0);
    assert_relative_eq!(pulse[0], 0.001, max_relative = 1e-8);

    let teeth = end("x' = mod(t, 2) | y' = abs(sin(pi*t))", &[0.0; 3], 20.0);
    assert_relative_eq!(teeth[0], 20.0, max_relative = 1e-9);
    assert_relative_eq!(teeth[1], 20.0 / FRAC_PI_2, max_relative = 1e-9);
}

#[test]
fn a_pendulum_keeps_its_energy_and_a_stiff_rate_its_slow_law() {
    let [angle, speed] = end("x'' = -sin(x)", &[3.0, 0.0], 100.0)[..] else {
        panic!();
    };
    assert_relative_eq!(
        0.5 * speed * speed - angle.cos(),
        -3f64.cos(),
        epsilon = 1e-9
    );

    // s + ln(s) falls by the time, and y follows s/(1 + s) at once.
    let stiff = "s' = -s/(1 + s) | y' = 1e9*(s/(1 + s) - y)";
    let state = end(stiff, &[2.0, 0.0], 1.0 + LN_2);
    assert_relative_eq!(state[0], 1.0, max_relative = 1e-9);
    assert_relative_eq!(state[1], 0.5, max_relative = 1e-8);
}

#[test]
fn leaving_the_domain_is_noticed() {
    let exit = run(
        "x' = 1 | y' = 1 | domain x + y <= 3, y > -1",
        &[0.0; 2],
        10.0,
    )
    .exit;
    let exit = exit.unwrap();
    assert_eq!(exit.inequality, "x + y <= 3");
    assert!((1.5..1.61).contains(&exit.time));

    let sign = run("x' = sin(x) - 2 | domain x > 0", &[1.0], 10.0).exit;
    assert_eq!(sign.unwrap().inequality, "x > 0");

    let on_a_face = "s' = -s/(1 + s) | p' = s/(1 + s) | domain s >= 0, s + p <= 1";
    assert_eq!(run(on_a_face, &[0.3, 0.7], 1000.0).exit, None);
}

#[test]
fn every_parameter_needs_a_value() {
    for text in ["x' = a/x | sweep a", "x' = sin(k*x)"] {
        let run = simulate_model(&model(text), &[1.0], 1.0, &Budget::unlimited());
        assert_eq!(run, Err(SimulationError::Parameters));
    }
}
