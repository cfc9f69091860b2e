//! Witnesses against rates and domains that are worked out on paper.

mod common;

use blowup_landscape::*;
use common::*;

fn witness_of(text: &str) -> Witness {
    let witness = decide(text).witness();
    witness.unwrap_or_else(|| panic!("no witness for {text}"))
}

fn assert_rate(text: &str, state: usize, rate: f64, kind: RateKind) {
    let witness = witness_of(text);
    let is_right = (witness.rates[state] - rate).abs() < 1e-9 && witness.rate_kinds[state] == kind;
    assert!(is_right, "{text}: {witness:?}");
}

#[test]
fn in_roesslers_system_y_grows_like_a_logarithm() {
    // x is about 2/(T − t), and y' is about x.
    let roessler = "x' = -y - z; y' = x + 0.2*y; z' = 0.2 + z*(x - 5.7)";
    assert_rate(roessler, 0, 1.0, RateKind::Exact);
    assert_rate(roessler, 1, 0.0, RateKind::Logarithmic);
    assert_rate(roessler, 2, 2.0, RateKind::Exact);
}

#[test]
fn across_an_invariant_hyperplane_the_rate_is_the_eigenvalue() {
    // y is a multiple of x^k.
    for k in [-2.5, -1.0, 0.25, 0.5, 3.0, 7.5] {
        let text = format!("x' = x^2; y' = {k}*x*y; domain x > 0, y > 0");
        assert_rate(&text, 1, k, RateKind::Exact);
    }
}

#[test]
fn a_fed_state_grows_like_its_feed_or_its_own_mode() {
    // With x = 1/s and s = T − t, each equation is linear in y.
    for (equation, rate, kind) in [
        ("-3*x*y + x", 0.0, RateKind::Exact),
        ("-3*x*y + 1", -1.0, RateKind::Exact),
        ("-x*y + 1", -1.0, RateKind::Logarithmic),
        ("x*y/2 + 1", 0.5, RateKind::Exact),
    ] {
        let text = format!("x' = x^2; y' = {equation}; domain x > 0, y > 0");
        assert_rate(&text, 1, rate, kind);
    }
}

#[test]
fn a_rate_that_is_not_known_is_a_bound_and_an_absent_state_is_zero() {
    // (u, v) turns, and tends to no faster growth than x^0.
    let turning = witness_of("x' = x^2; u' = x*v + 1; v' = -x*u; domain x > 0");
    assert_eq!(turning.rate_kinds[1..], [RateKind::UpperBound; 2]);
    assert!(turning.rates[1..].iter().all(|&rate| rate >= 0.0));

    let on_axis = witness_of("x' = x*(x - 10*y); y' = y*(2*x - y); domain x > 0, y >= 0");
    assert_eq!(on_axis.initial[1], 0.0);
    assert_eq!(on_axis.rate_kinds, [RateKind::Exact, RateKind::Zero]);
}

#[test]
fn a_witness_starts_in_the_domain_and_on_the_constraints() {
    for text in [
        "x' = t*x^2; domain t > 0, x < 0; y' = y^2",
        "x' = t*x^3; domain t >= 0",
        "x' = -t*x^3; domain t < 0",
        "x' = x^2 + t; domain t > 0",
        "x' = x^2; y' = -40*x*y; z' = -z; domain x > 0, y < 0, z > 0",
        "x' = x^2*y; y' = 0; domain x > 0, y > 0; constraint y = 3",
        "x' = x*y; y' = x^2; constraint x^2 - y^2 = 1; domain x > 0",
    ] {
        let model = model(text);
        let initial = witness_of(text).initial;
        let exact: Vec<Rational> = initial.iter().filter_map(|&x| poly::from_f64(x)).collect();

        for (x, condition) in exact.iter().zip(model.system().domain()) {
            let is_admitted = condition.is_none_or(|c| c.admits(Sign::of(x)));
            assert!(is_admitted, "{text}: {initial:?}");
        }
        let size: f64 = initial.iter().map(|x| x * x).sum();
        for constraint in model.system().constraints() {
            let violation = poly::to_f64(&constraint.evaluate(&exact));
            assert!(violation.abs() < 1e-10 * size, "{text}: {initial:?}");
        }
    }
}

#[test]
fn a_witness_is_not_generic_if_its_neighbours_leave_the_domain() {
    // In the first, (u, v) turns through an infinite angle. In the second, v falls like −ln.
    for text in [
        "x' = x^2; u' = x*v; v' = -x*u; domain u >= 0, v >= 0",
        "x' = x^2; u' = 0; v' = -x*u; domain x > 0, u >= 0, v >= 0",
    ] {
        let witness = witness_of(text);
        assert!(!witness.generic, "{text}: {witness:?}");
    }

    for text in [
        "x' = x^2; u' = x*v/4; v' = x*u/4; domain x > 0, u >= 0, v >= 0",
        "x' = x^2; y' = x*y/2 - 1; domain x > 0, y > 0",
    ] {
        let witness = witness_of(text);
        assert!(witness.generic, "{text}: {witness:?}");
    }
}

#[test]
fn a_neutral_direction_is_generic_only_from_the_side_that_it_attracts() {
    // To leading order s = x/y² obeys s' = |y|·s², and the term −3y² makes s negative. So it tends
    // to zero, and x is smaller than y² by a logarithm.
    let falling = witness_of("x' = -2*x*y - 3*y^2 + x; y' = -y^2 + x/2");
    assert!(falling.generic, "{falling:?}");
    assert_eq!(falling.rate_kinds[0], RateKind::UpperBound);

    // The exponents are −1 and 0, and the flow on the centre manifold is quadratic.
    let text = "x' = x*y + y^2/2; y' = 3*z - x; z' = 2*z - x*z + 1/2";
    let witness = witness_of(text);
    let outcome = simulate(model(text).system(), &witness.initial, 2.0 * witness.time);
    let blows_up = matches!(outcome.unwrap().outcome, Outcome::BlowUp { .. });
    assert!(blows_up || !witness.generic, "{witness:?}");
}

#[test]
fn a_long_chain_of_states_has_a_witness() {
    let text = "u0 = 0; u201 = 0; u[1..200]' = u[j-1] - 2*u[j] + u[j+1] + u[j]^2";
    assert_blows_up(&model(text), &[], &witness_of(text));
}

#[test]
fn a_region_of_another_landscape_has_no_witness() {
    let own = landscape("x' = a*x^3; sweep a");
    for text in ["x' = -a*x^3; sweep a", "x' = a*x^2; y' = b*y^2; sweep a, b"] {
        let other = landscape(text);
        for region in other.regions().iter().filter(|r| r.verdict().blows_up()) {
            assert_eq!(own.witness(region), None);
            assert_eq!(
                own.witness_within(region, &Options::default()),
                Err(WitnessError::ForeignRegion)
            );
        }
    }

    let copies = own.regions().to_vec();
    assert!(copies.iter().any(|region| own.witness(region).is_some()));
}

#[test]
fn cancelling_stops_the_checked_twins_and_spoils_no_result() {
    let options = Options::default();
    let classified = |text: &str| classify::<f64>(&model(text), &[], &options).unwrap();
    let planar = classified("x' = x^2; y' = -y");
    let open = classified("x' = -2*x + 6.7*y - y*z; y' = x; z' = y^2 - z");
    let swept = Landscape::compute(&model("x' = a*x^2; sweep a"), &options).unwrap();
    options.cancellation.cancel();

    let cancelled = Err(WitnessError::Interrupted(Interrupted::Cancelled));
    assert_eq!(planar.witness_within(&options), cancelled);
    assert_eq!(
        swept.witness_within(&swept.regions()[0], &options),
        cancelled
    );
    assert!(planar.portrait_within(&options).is_err());
    assert_eq!(
        open.cycle_evidence_within(&options),
        Err(Interrupted::Cancelled)
    );

    assert!(planar.witness().is_some() && planar.portrait().is_ok());
    assert!(swept.witness(&swept.regions()[0]).is_some());
}

#[test]
fn a_witness_that_attracts_is_proved_and_its_time_enclosed() {
    // Each closure gives the time from the start, in closed form.
    type Time = fn(&[f64]) -> f64;
    let cases: [(&str, Time); 4] = [
        ("x' = 1 + x^2; domain x > 0", |x| x[0].recip().atan()),
        ("x' = sqrt(2)*1e15*x^2", |x| {
            1.0 / (2f64.sqrt() * 1e15 * x[0])
        }),
        ("x' = x^2 + y^2; y' = 2*x*y; domain x > 0, y > 0", |x| {
            1.0 / (x[0] + x[1])
        }),
        ("x' = (x - y)*(x^2 + y^2); y' = (x + y)*(x^2 + y^2)", |x| {
            0.5 / (x[0] * x[0] + x[1] * x[1])
        }),
    ];
    for (text, time) in cases {
        let witness = witness_of(text);
        let proved = witness
            .proved
            .unwrap_or_else(|| panic!("{text}: {witness:?}"));
        let enclosure = proved.earliest..=proved.latest;

        assert!(
            enclosure.contains(&time(&witness.initial)),
            "{text}: {witness:?}"
        );
        assert!(enclosure.contains(&witness.time) && witness.error < 1e-10 * witness.time);
        assert_eq!(proved.domain, compactify::validated::DomainFate::Stays);
    }
}

#[test]
fn a_witness_at_a_saddle_has_an_error_estimate() {
    // The direction is the x-axis, and y / x grows like x. On the axis, x' = x² + x.
    let witness = witness_of("x' = x*(x + 1 - 10*y); y' = y*(2*x - y); domain x > 0, y >= 0");
    assert!(
        !witness.attracting && witness.proved.is_none(),
        "{witness:?}"
    );

    let time = witness.initial[0].recip().ln_1p();
    assert!((witness.time - time).abs() <= witness.error, "{witness:?}");
    assert!(witness.error < 1e-9 * time);
}
