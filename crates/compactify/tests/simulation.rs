//! Simulations against closed forms and published values.

use std::f64::consts::FRAC_PI_2;

use blowup_compactify::*;
use blowup_poly::{Budget, Cancellation, Interrupted};

fn run(text: &str, from: &[f64], horizon: f64) -> Simulation {
    let model: Model = text.replace(';', "\n").parse().unwrap();
    simulate(model.system(), from, horizon).unwrap()
}

fn last_state(simulation: &Simulation) -> &[f64] {
    &simulation.trajectory.last().unwrap().state
}

/// Checks that the error bar holds the true time, and is below this fraction of it.
fn assert_time(text: &str, from: &[f64], expected: f64, precision: f64) -> Approach {
    let outcome = run(text, from, 10.0 * expected).outcome;
    let Outcome::BlowUp {
        time,
        error,
        approach,
    } = outcome
    else {
        panic!("{text} from {from:?}: {outcome:?}")
    };
    assert!(
        (time - expected).abs() <= error && error < precision * expected,
        "{text} from {from:?}: {time} ± {error:e}, not {expected}"
    );
    approach
}

fn assert_bounded(text: &str, from: &[f64], horizon: f64) -> Simulation {
    let simulation = run(text, from, horizon);
    assert_eq!(
        (&simulation.outcome, simulation.reached),
        (&Outcome::BoundedSoFar, horizon),
        "{text}"
    );
    simulation
}

fn assert_close(value: f64, expected: f64, precision: f64) {
    let is_close = (value - expected).abs() <= precision * expected.abs();
    assert!(is_close, "{value:e}, not {expected:e}");
}

/// Seeded numbers with two decimals, so that a model's text holds them exactly.
struct Numbers(fastrand::Rng);

impl Numbers {
    fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    fn between(&mut self, low: f64, high: f64) -> f64 {
        (100.0 * (low + (high - low) * self.0.f64())).round() / 100.0
    }
}

#[test]
fn the_error_bar_holds_the_time_of_scalar_equations() {
    let mut numbers = Numbers::new(1);
    for power in (2..8).cycle().take(30) {
        let a = numbers.between(0.1, 5.0);
        let b = numbers.between(0.1, 3.0);
        let x = numbers.between(0.3, 3.0);

        // x^(1 − p) obeys a linear equation.
        let q = f64::from(power - 1);
        let bernoulli = (b / (a * x.powf(q))).ln_1p() / (q * b);
        assert_time(&format!("x'={a}*x^{power}+{b}*x"), &[x], bernoulli, 1e-9);

        let riccati = (FRAC_PI_2 + (x * (a / b).sqrt()).atan()) / (a * b).sqrt();
        assert_time(&format!("x'={a}*x^2+{b}"), &[-x], riccati, 1e-9);
    }
}

#[test]
fn the_error_bar_widens_where_the_time_is_ill_conditioned() {
    for digits in 2..12 {
        let offset = 10f64.powi(-digits);
        let expected = 10.0 * (0.1 / offset).ln_1p();
        assert_time("x'=x^2-0.1*x", &[0.1 + offset], expected, 1e-3);
    }
}

#[test]
fn the_error_bar_holds_the_time_in_degenerate_charts() {
    let mut numbers = Numbers::new(2);
    for _ in 0..8 {
        let k = numbers.between(-4.0, 9.0);
        let x = numbers.between(0.2, 4.0);
        let y = numbers.between(0.2, 4.0);
        for passenger in [
            format!("{k}*x*y"),
            format!("{k}*x*y+x^4"),
            format!("{k}*x"),
            format!("{k}*x^2*y"),
            format!("{k}*y-y^3"),
            "x*y-y^2".to_owned(),
            "x^3*(x-y)".to_owned(),
        ] {
            assert_time(&format!("x'=x^2; y'={passenger}"), &[x, y], 1.0 / x, 1e-9);
        }
    }
    assert_time("x'=x^2; y'=3*x*y", &[1.0, 1.0], 1.0, 1e-10);
    assert_time("x'=x^2; y'=2500*x*y", &[1.0, 1.0], 1.0, 1e-10);
}

#[test]
fn the_error_bar_holds_the_time_with_several_states() {
    let mut numbers = Numbers::new(3);
    for _ in 0..10 {
        let [a, b, c] = [(); 3].map(|()| numbers.between(0.2, 3.0));

        // u = x + y, v = y + z and z obey u' = u², v' = −v and z' = z².
        let sheared = "u=x+y; v=y+z; x'=u^2+v+z^2; y'=-v-z^2; z'=z^2";
        assert_time(sheared, &[a, b, -c], 1.0 / (a + b), 1e-9);

        // The sum obeys s' = s², and every direction is an equilibrium.
        let radial = "s=x+y+z; x'=x*s+y; y'=y*s-y+z; z'=z*s-z";
        assert_time(radial, &[a, b, c], 1.0 / (a + b + c), 1e-9);

        // x − y is constant, so y' = y·(y + d).
        let difference = a + 0.005 - b;
        let expected = (difference / b).ln_1p() / difference;
        assert_time("x'=x*y; y'=x*y", &[a + 0.005, b], expected, 1e-9);

        let delayed = (b * b + 2.0 / a).sqrt() - b;
        assert_time("x'=t*x^2", &[a, b], delayed, 1e-9);
    }
}

#[test]
fn blow_up_that_fits_no_chart_is_found_by_the_signs_of_the_terms() {
    // y = 1 + ln x, so the time is the integral of 1/(x²·(1 + ln x)) from 1, which is e·E₁(1).
    assert_time("x'=x^2*y; y'=x*y", &[1.0, 1.0], 0.596_347_362_323_194, 1e-9);

    // x = 1/(1 − t)², and z = e^y outgrows every power.
    assert_time("x'=y; y'=6*x^2; z'=6*x^2*z", &[1.0, 2.0, 1.0], 1.0, 1e-4);
}

#[test]
fn the_error_bar_holds_the_time_on_cycles() {
    let mut numbers = Numbers::new(4);
    for _ in 0..6 {
        let a = numbers.between(0.05, 2.0);
        let b = numbers.between(0.1, 2.0);
        let turn = numbers.between(0.5, 9.0);
        let x = numbers.between(0.5, 2.0);

        // s = x² + 4y² obeys s' = 2·a·s² + 2·b·s, whatever the rotation.
        let expected = (b / (a * x * x)).ln_1p() / (2.0 * b);
        let spiral = |speed: &str| {
            format!("s=x^2+4*y^2; g={a}*s+{b}; w={turn}*{speed}; x'=g*x-4*w*y; y'=g*y+w*x")
        };
        for (text, from, precision) in [
            (spiral("s"), &[x, 0.0][..], 1e-9),
            (spiral("s") + "; z'=x-z", &[x, 0.0, 1.0], 1e-9),
            (spiral("s^2"), &[x, 0.0], 1e-3),
        ] {
            let approach = assert_time(&text, from, expected, precision);
            assert!(matches!(approach, Approach::Cycle(_)), "{text}");
        }
    }
}

#[test]
fn blow_up_is_found_at_any_scale() {
    for exponent in [-300, -100, -20, 20, 100, 300] {
        let scale = 10f64.powi(exponent);
        assert_time("x'=x^2", &[scale], 1.0 / scale, 1e-10);
        assert_time(&format!("x'=x^2/1e{exponent}"), &[scale], 1.0, 1e-10);
    }
    assert_time("x'=x^2+x^3/1e300", &[1.0], 1.0, 1e-10);
    assert_time("x'=x^1000", &[1.0], 1.0 / 999.0, 1e-9);
}

#[test]
fn a_far_equilibrium_is_not_infinity() {
    for exponent in [20, 100, 300] {
        let far = 10f64.powi(exponent);
        for (text, from) in [
            ("x'=x^2-x^3/K", &[1.0][..]),
            ("x'=1+x^3-x^4/K", &[1.0]),
            ("x'=x*y-x^3/K; y'=x*y-y^3/K", &[1.0, 2.0]),
            ("x'=x^2-x^3/K; y'=3*x*(x-y)", &[1.0, 2.0]),
        ] {
            let simulation = assert_bounded(&format!("{text}; par K=1e{exponent}"), from, 5.0);
            assert_close(last_state(&simulation)[0], far, 1e-9);
        }

        let logistic = assert_bounded(&format!("x'=x-x^2/1e{exponent}"), &[1.0], 1000.0);
        assert_close(last_state(&logistic)[0], far, 1e-9);
    }
    assert_bounded("x'=x^2-x^3/1e400", &[1.0], 1.5);
}

#[test]
fn a_far_turn_is_not_infinity() {
    for exponent in [20, 100, 300] {
        let tiny = 10f64.powi(-exponent);
        // In the first three y overtakes x, which then decays.
        assert_bounded("x'=x^2-x*y; y'=2*x*y", &[1.0, tiny], 5.0);
        assert_bounded("x'=x^2-x*y; y'=1.2*x*y", &[1.0, tiny], 5.0);
        assert_bounded(
            &format!("x'=x^2-x*y; y'=x^3/1e{exponent}"),
            &[1.0, 0.0],
            5.0,
        );
    }

    // Here y = ln x, so the turn comes at x = e^200.
    assert_bounded("x'=x^2*(1-y/200); y'=x*(1-y/200)", &[1.0, 0.0], 5.0);
}

#[test]
fn a_far_limit_cycle_and_a_slow_drift_are_not_claimed_to_blow_up() {
    for (text, from) in [
        (
            "s=x^2+y^2; g=s-s^2/1e40; x'=g*x-3*s*y; y'=g*y+3*s*x",
            [1.0, 0.0],
        ),
        (
            "s=x^2+y^2; g=s-s^2/1e100; x'=g*x-s^2*y; y'=g*y+s^2*x",
            [1.0, 0.0],
        ),
        ("x'=x^2-x*y; y'=x*y", [1.0, 1e-30]),
    ] {
        let outcome = run(text, &from, 5.0).outcome;
        assert_eq!(outcome, Outcome::Unresolved, "{text}");
    }
}

#[test]
fn a_saddle_is_reached_from_its_invariant_subspace() {
    let on_axis = assert_time("x'=x^2-x*y; y'=2*x*y", &[1.0, 0.0], 1.0, 1e-10);
    assert!(matches!(on_axis, Approach::Direction(z) if z[1] == 0.0));

    // On the line x = 2y both equations are y' = y².
    let on_line = assert_time("x'=x^2-x*y; y'=3*y^2-x*y", &[2.0, 1.0], 1.0, 1e-10);
    assert!(matches!(on_line, Approach::Direction(z) if (z[0] - 2.0 * z[1]).abs() < 1e-12));
}

#[test]
fn robertsons_kinetics_reach_the_published_state() {
    // The values at t = 10^11 are those of the Test Set for IVP Solvers (Mazzia and Magherini).
    let text = "a'=-0.04*a+1e4*b*c; b'=0.04*a-1e4*b*c-3e7*b^2; c'=3e7*b^2";
    let simulation = assert_bounded(text, &[1.0, 0.0, 0.0], 1e11);
    let expected = [
        2.083340149701255e-8,
        8.333360770334713e-14,
        0.999999979166505,
    ];
    for (&value, expected) in last_state(&simulation).iter().zip(expected) {
        assert_close(value, expected, 1e-6);
    }
}

#[test]
fn stiff_models_reach_their_horizons() {
    // Past the transient, x = t − 10^−9.
    let slaved = assert_bounded("x'=-1e9*(x-t)", &[5.0, 0.0], 100.0);
    assert_close(last_state(&slaved)[0], 100.0 - 1e-9, 1e-12);

    // The eigenvalues are −1 along (1, 1), and −1999999.
    let linear = assert_bounded("x'=-1e6*x+999999*y; y'=999999*x-1e6*y", &[2.0, 0.0], 10.0);
    assert_close(last_state(&linear)[0], (-10f64).exp(), 1e-6);

    let relaxation = assert_bounded("x'=y; y'=1000*(1-x^2)*y-x", &[2.0, 0.0], 10_000.0);
    assert!(
        relaxation
            .trajectory
            .iter()
            .all(|s| s.state[0].abs() < 2.01)
    );

    let oregonator = "x'=77.27*(y+x*(1-8.375e-6*x-y)); y'=(z-(1+x)*y)/77.27; z'=0.161*(x-z)";
    assert_bounded(oregonator, &[1.0, 2.0, 3.0], 3600.0);

    let mut spike = vec![0.0; 60];
    spike[0] = 1.0;
    let heat = "u0=0; u61=0; u[1..60]'=1e6*(u[j-1]-2*u[j]+u[j+1])+1";
    let steady = assert_bounded(heat, &spike, 100.0);
    assert_close(last_state(&steady)[29], 30.0 * 31.0 / 2e6, 1e-8);
}

#[test]
fn a_stiff_model_can_blow_up() {
    assert_time("x'=x^2; y'=1e9*(x-y)", &[0.5, 0.0], 2.0, 1e-8);
    assert_time("x'=x^2-y; y'=-1e8*y", &[0.5, 0.0], 2.0, 1e-8);
}

#[test]
fn a_state_comes_back_from_below_the_range_of_doubles() {
    // ln x = t²/2 − 100·t falls to −5000, and is 0 again at t = 200.
    let simulation = assert_bounded("x'=(t-100)*x", &[1.0, 0.0], 200.0);
    assert_close(last_state(&simulation)[0], 1.0, 1e-8);
}

#[test]
fn a_run_that_stops_short_says_so() {
    let simulation = run("x'=y; y'=-x", &[1.0, 0.0], 1e12);
    assert_eq!(simulation.outcome, Outcome::GaveUp);
    assert!(simulation.reached < 1e12);
}

#[test]
fn a_cancelled_simulation_stops() {
    let model: Model = "x' = x^2".parse().unwrap();
    let cancellation = Cancellation::default();
    cancellation.cancel();

    let budget = Budget::unlimited().with_cancellation(cancellation);
    assert_eq!(
        simulate_within(model.system(), &[1.0], 2.0, &budget),
        Err(SimulationError::Interrupted(Interrupted::Cancelled))
    );
}

#[test]
fn a_scaled_field_takes_slices_of_any_length() {
    let model: Model = "x' = x*y \n y' = x".parse().unwrap();
    let chart = Chart::for_system(model.system());
    let field = ScaledField::new(model.system(), &chart);

    let mut out = [0.0; 2];
    field.evaluate(&[1.0], 0.5, &mut out);
    assert!(out[0].is_nan());
    field.compactified(&[], &mut out);
    assert!(out[1].is_nan() && field.restore(&[1.0])[0].is_nan() && !field.keeps_zero(7));

    let swept: Model = "x' = a*x*y \n y' = x \n sweep a".parse().unwrap();
    assert!(ScaledField::try_new(swept.system(), &chart).is_none());
}
