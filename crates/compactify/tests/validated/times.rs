use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4, LN_2, PI, SQRT_2};

use blowup_compactify::validated::{
    BlowUpError, BlowUpSettings, DomainFate, ProvedBlowUp, enclose_blow_up,
};
use blowup_compactify::{Model, Outcome, StateIndex, simulate};
use blowup_poly::{Budget, Cancellation, Interrupted, Rational, to_f64};

use crate::exact;

fn model(text: &str) -> Model {
    text.replace(';', "\n").parse().unwrap()
}

fn point(text: &str) -> Vec<Rational> {
    text.split(',').map(exact).collect()
}

fn attempt(text: &str, start: &str, horizon: f64) -> Result<ProvedBlowUp, BlowUpError> {
    let model = model(text);
    let mut settings = BlowUpSettings::default();
    settings.horizon = horizon;
    settings.work = 200_000_000;
    model.enclose_blow_up(&[], &point(start), &settings, &Budget::unlimited())
}

#[track_caller]
fn prove(text: &str, start: &str) -> ProvedBlowUp {
    let proved = attempt(text, start, f64::INFINITY).unwrap_or_else(|e| panic!("{text}: {e}"));
    let width = proved.latest - proved.earliest;
    assert!(width < 1e-10 * proved.latest, "{text}: {proved:?}");
    proved
}

#[track_caller]
fn assert_time(text: &str, start: &str, time: f64) {
    let proved = prove(text, start);
    assert!(
        (proved.earliest..=proved.latest).contains(&time),
        "{text}: {proved:?} misses {time}"
    );
}

/// Where there is no closed form, the numerical simulation stands in. It shares no integrator.
#[track_caller]
fn assert_agrees_with_simulation(text: &str, start: &str) {
    let proved = prove(text, start);
    let start: Vec<f64> = point(start).iter().map(to_f64).collect();
    let run = simulate(model(text).system(), &start, 100.0).unwrap();
    let Outcome::BlowUp { time, error, .. } = run.outcome else {
        panic!("{text}: {:?}", run.outcome);
    };
    assert!(
        proved.earliest - error <= time && time <= proved.latest + error,
        "{text}: {proved:?}"
    );
}

#[test]
fn scalar_times_are_their_integrals() {
    assert_time("x' = x^2", "1/3", 3.0);
    assert_time("x' = -x^2", "-0.1", 10.0);
    assert_time("x' = 1 + x^2", "0", FRAC_PI_2);
    assert_time("x' = 1 + x^2", "-1e6", PI - 1e-6);
    assert_time("x' = x^2 - x", "2", LN_2);
    assert_time("x' = x^50", "1", 1.0 / 49.0);
}

#[test]
fn units_do_not_matter() {
    assert_time("x' = 1e15*x^2", "0.1", 1e-14);
    assert_time("x' = 1e-30*x^3", "1e-15", 0.5e60);
    assert_time("x' = x^2", "1e250", 1e-250);
    assert_time("x' = x^2", "1e-250", 1e250);
    assert_time("u' = 1e30*v; v' = 6*u^2", "1,2e-15", 1e-15);
}

#[test]
fn a_start_next_to_an_equilibrium_keeps_all_its_digits() {
    // The time is ln(x / (x − 1)). No double tells the second start from the equilibrium.
    assert_time("x' = x^2 - x", "1.000001", 1_000_001f64.ln());
    assert_time(
        "x' = x^2 - x",
        "1.000000000000000000000000000001",
        1e30f64.ln(),
    );
    let below = attempt("x' = x^2 - x", "0.999999999999999999999999999999", 100.0);
    assert_eq!(below, Err(BlowUpError::Lasts { reached: 100.0 }));
}

#[test]
fn irrational_constants_are_enclosed() {
    assert_time("x' = sqrt(2)*x^2", "1", FRAC_1_SQRT_2);
    assert_time("x' = x^2/pi", "1", PI);
}

#[test]
fn sinks_with_equal_or_unequal_weights() {
    // u = (1 − t)^−2, then u = 1/(10 − t), then u = tan(t/2).
    assert_time("u' = v; v' = 6*u^2", "1,2", 1.0);
    assert_time("u' = v; v' = 2*u^3", "0.1,0.01", 10.0);
    assert_time("u' = v; v' = u*v", "0,1/2", PI);
    // s = x + y solves s' = s².
    assert_time("x' = x^2 + y^2; y' = 2*x*y", "1,1/2", 2.0 / 3.0);
    // u = (1 − t)^−3, and the sink is a focus.
    assert_time("u' = v; v' = w; w' = 60*u^2", "1,3,12", 1.0);
    assert_agrees_with_simulation("u' = u^2 - v; v' = u^3/3 - u", "3,1");
}

#[test]
fn directions_that_are_not_hyperbolic_sinks() {
    assert_time("x' = x^2; y' = y^2", "0.3,0.7", 1.0 / 0.7);
    assert_time("x' = x^2; y' = y^2", "1,0.9999999999999999999", 1.0);
    // Each direction is an equilibrium, and s = x + y solves s' = s² + 1.
    assert_time("x' = x*(x + y); y' = y*(x + y) + 1", "1/3,2/3", FRAC_PI_4);
    // y / x tends to zero like a reciprocal logarithm.
    assert_agrees_with_simulation("x' = x^2 - x*y; y' = x*y - 2*y^2", "2,1");
    // y grows like the root of a logarithm.
    assert_agrees_with_simulation("x' = x^2*y; y' = x", "1,1");
    assert_agrees_with_simulation("x' = 4 - 2*x*y; y' = 3*x*y^2", "-1.7,-1.7");
    assert_agrees_with_simulation("x' = x*y^2 - 2*x^2*y + 2*y^2; y' = -x*y", "-1.7,2");
}

#[test]
fn weights_may_be_zero_or_negative() {
    assert_time("x' = s*x^2; s' = 1", "1,0", SQRT_2);
    assert_time("x' = x^2*y; y' = -y", "2,1", LN_2);
    // x y² is constant, so x' = x^(5/2).
    assert_time("x' = x^3*y; y' = -x^2*y^2/2", "1,1", 2.0 / 3.0);
}

#[test]
fn starts_on_invariant_subspaces_that_repel() {
    assert_time("x' = x*(x - 10*y); y' = y*(2*x - y)", "1,0", 1.0);
    // On the line y = 2x, the first equation is x' = x².
    assert_time("x' = 3*x^2 - x*y; y' = 3*y^2/2 - 2*x*y", "1/10,1/5", 10.0);
    assert_time("x' = x^2*y; y' = x^2*(y - 3)", "1/3,3", 1.0);
}

#[test]
fn states_that_only_follow_may_be_stiff() {
    assert_time("x' = x^2; y' = -x^2*y; z' = y - z^3*1e9", "1,1,1", 1.0);
    assert_time("x' = x^2; u' = x^3*v; v' = -x^3*u", "1,1,0", 1.0);
    // This one follows too, but blows up first: 1/y = 1 + ln(1 − t).
    assert_time("x' = x^2; y' = x*y^2", "1,1", 1.0 - (-1f64).exp());
}

#[test]
fn spirals_at_any_pitch() {
    // r' = r³, or r' = r³ − r.
    for turn in ["1/1000", "1/20", "1", "30"] {
        let text = format!("x' = (x - {turn}*y)*(x^2 + y^2); y' = ({turn}*x + y)*(x^2 + y^2)");
        assert_time(&text, "0.6,0.8", 0.5);
    }
    assert_time(
        "x' = (x - 3*y)*(x^2 + y^2) - x; y' = (3*x + y)*(x^2 + y^2) - y",
        "1,1",
        LN_2 / 2.0,
    );
    assert_agrees_with_simulation("u' = v; v' = w; w' = -u^3", "1,0,0");
    // This one nearly stops turning twice in a turn, and grows by 2^46.
    let steep = "u' = u*v^2/4 - 7*v^3/12; v' = 5*u^3/12 + u^2*v/3 - 2*u*v^2/3 + v^3/6";
    assert_agrees_with_simulation(steep, "2,0");
    assert_agrees_with_simulation("u' = v; v' = w; w' = z; z' = -u^3 - w - u", "1,0,0,0");
}

#[test]
fn the_domain_is_watched_all_the_way() {
    let fate = |text: &str, start: &str| prove(text, start).domain;
    assert_eq!(
        fate("u' = v; v' = 1 + u^2; domain u >= 0", "0,0"),
        DomainFate::Stays
    );
    assert_eq!(
        fate("x' = x^2; domain x < 0", "1"),
        DomainFate::StartsOutside
    );

    // y = (y₀ − 2/3) / √(1 − t) + 2 (1 − t) / 3.
    let drained = "x' = x^2; y' = x*y/2 - 1; domain y > 0";
    let leaves = DomainFate::Leaves(StateIndex::new(1));
    assert_eq!(fate(drained, "1,0.6667"), DomainFate::Stays);
    assert_eq!(fate(drained, "1,0.6666"), leaves);
    assert_eq!(
        fate("x' = x^2; y' = -1; domain y > 0", "1,1.001"),
        DomainFate::Stays
    );
    // y = 60 + ln(1 − t) leaves long after the time is known.
    assert_ne!(
        fate("x' = x^2; y' = -x; domain y > 0", "1,60"),
        DomainFate::Stays
    );
    assert_ne!(
        fate("x' = x^2; y' = -x; domain y > 0", "1,1e6"),
        DomainFate::Stays
    );

    // On the face x = y, the difference grows.
    let race = "x' = x^2; y' = y^2/2; domain x >= y";
    assert_eq!(fate(race, "1,0.9"), DomainFate::Stays);
    assert_eq!(fate(race, "1,1.1"), DomainFate::StartsOutside);
    assert_eq!(fate("x' = x^2 - x; domain x > 1", "2"), DomainFate::Stays);
    assert_eq!(
        fate("x' = x^2; y' = 1; domain y <= 1/2", "1,0"),
        DomainFate::BreaksInequality(0)
    );
    assert_eq!(
        fate("x' = x^2; y' = 1; domain y <= 2", "1,0"),
        DomainFate::Stays
    );

    let hyperbola = "x' = x*y; y' = x^2; constraint x^2 - y^2 = 1";
    assert_eq!(fate(hyperbola, "5/3,4/3"), DomainFate::Stays);
    assert_eq!(
        fate(hyperbola, "1.6666666666666667,4/3"),
        DomainFate::StartsOutside
    );
}

#[test]
fn a_solution_that_is_only_large_is_not_proved_to_blow_up() {
    for (text, start) in [
        ("x' = x^2 - 1e-100*x^3", "1"),
        ("x' = x^2 - y^2; y' = 2*x*y", "1,1e-60"),
        ("x' = x^2*y; y' = -1e-20*x^2", "1,1"),
        ("x' = x^2 - x*y; y' = 3*x*y - 2*y^2", "1,1e-80"),
        (
            "x' = (x - 3*y)*(x^2 + y^2) - 1e-60*x^5; y' = (3*x + y)*(x^2 + y^2) - 1e-60*y^5",
            "1,0",
        ),
    ] {
        let attempt = attempt(text, start, 3.0);
        assert!(attempt.is_err(), "{text}: {attempt:?}");
    }
}

#[test]
fn solutions_that_last_are_proved_to() {
    assert_eq!(
        attempt("x' = x^2 - 1", "1", 5.0),
        Err(BlowUpError::LastsForEver)
    );
    assert_eq!(
        attempt("x' = y; y' = x", "1,2", 5.0),
        Err(BlowUpError::LastsForEver)
    );
    assert_eq!(
        attempt("x' = x^2", "1/6", 5.0),
        Err(BlowUpError::Lasts { reached: 5.0 })
    );
    assert!(attempt("x' = x^2", "-1", f64::INFINITY).is_err());
}

#[test]
fn bad_input_and_cancellation_are_reported() {
    let many: Vec<String> = (0..101).map(|i| format!("x{i}' = x{i}^2")).collect();
    assert_eq!(
        attempt("x' = x^2 + sin(x)", "1", 1.0),
        Err(BlowUpError::NotPolynomial)
    );
    assert_eq!(
        attempt("x' = x^2", "1,2", 1.0),
        Err(BlowUpError::InitialCondition(1))
    );
    assert_eq!(
        attempt("x' = x^2", "1", f64::NAN),
        Err(BlowUpError::Horizon)
    );
    assert_eq!(
        attempt("x' = k*x^2", "1", 1.0),
        Err(BlowUpError::Parameters)
    );
    assert_eq!(
        attempt(&many.join(";"), &["1"; 101].join(","), 1.0),
        Err(BlowUpError::TooLarge)
    );

    let cancellation = Cancellation::default();
    cancellation.cancel();
    let budget = Budget::unlimited().with_cancellation(cancellation);
    let settings = BlowUpSettings::default();
    let cancelled = enclose_blow_up(model("x' = x^2").system(), &point("1"), &settings, &budget);
    assert_eq!(cancelled, Err(Interrupted::Cancelled.into()));
}
