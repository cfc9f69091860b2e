//! Planar systems, against closed forms, against their own images under shears, and against integration.

mod common;

use blowup_landscape::evidence::{Branch, Pace, Tail};
use blowup_landscape::poly::to_f64;
use blowup_landscape::*;
use common::*;

fn cases() -> usize {
    std::env::var("BLOWUP_CASES").map_or(150, |count| count.parse().unwrap())
}

/// A few terms of degree at most `degree`, in these two expressions.
fn sparse(rng: &mut fastrand::Rng, degree: u32, x: &str, y: &str) -> String {
    let mut terms = Vec::new();
    for _ in 0..rng.usize(1..=4) {
        let total = rng.u32(0..=degree);
        let of_x = rng.u32(0..=total);
        let coefficient = rng.i32(1..=3) * [-1, 1][rng.usize(..2)];
        terms.push(format!("({coefficient})*{x}^{of_x}*{y}^{}", total - of_x));
    }
    terms.join(" + ")
}

fn branches(text: &str) -> Vec<Branch> {
    match decide(text).evidence() {
        Some(Evidence::Puiseux(all)) => all.branches.clone(),
        other => panic!("{text}: {other:?}"),
    }
}

fn has_fact(text: &str, part: &str) -> bool {
    let answer = decide(text);
    answer.reason().facts.iter().any(|fact| fact.contains(part))
}

#[test]
fn a_polynomial_shear_changes_no_verdict() {
    let mut rng = fastrand::Rng::with_seed(15);
    let mut counts = [0; 3];

    for _ in 0..cases() {
        let [p, q] = [0, 1].map(|_| sparse(&mut rng, 3, "u", "v"));
        let [a, b, c] = [0, 1, 2].map(|_| rng.i32(-2..=2));
        let plain = format!("u' = {p}; v' = {q}");
        let sheared = format!(
            "u = x; v = y - (({a})*x^2 + ({b})*x + ({c})); x' = {p}; y' = {q} + (2*({a})*x + ({b}))*({p})"
        );

        let [before, after] = [&plain, &sheared].map(|text| decide(text).verdict());
        assert_eq!(before, after, "{sheared}");
        counts[usize::from(before.is_decided()) + usize::from(before.blows_up())] += 1;
    }

    let [open, bounded, blowing] = counts;
    assert!(50 * open <= cases() && 8 * bounded > cases() && 8 * blowing > cases());
}

#[test]
fn the_branches_agree_with_the_other_theorems() {
    let mut rng = fastrand::Rng::with_seed(16);
    let domains = [
        "",
        "domain x > 0",
        "domain x >= 0, y > 0",
        "domain x < 0, y <= 0",
    ];
    let mut compared = 0;

    for _ in 0..2 * cases() {
        let [p, q] = [0, 1].map(|_| sparse(&mut rng, 3, "x", "y"));
        let text = format!("x' = {p}; y' = {q}; {}", domains[rng.usize(..4)]);
        let answer = decide(&text);
        if answer.reason().theorem == Theorem::NewtonPuiseux || !answer.verdict().is_decided() {
            continue;
        }

        let has_fast_branch = answer.branches().iter().any(|branch| branch.blows_up);
        assert_eq!(
            has_fast_branch,
            answer.verdict() == Verdict::BlowUp,
            "{text}"
        );
        compared += 1;
    }
    assert!(compared > cases(), "{compared}");
}

#[test]
fn each_state_gets_its_true_growth() {
    // y = ln x.
    assert!(has_fact(
        "x' = x^2; y' = x",
        "x ~ (T - t)^(-1), y ~ |ln(T - t)|"
    ));
    // y = C·x^(1/3).
    assert!(has_fact("x' = 3*x^2; y' = x*y", "y ~ (T - t)^(-1/3)"));
    // y = 1/(T − t), so ln x = 1/(T − t).
    assert!(has_fact(
        "x' = x*y^2; y' = y^2; domain x > 0, y > 0",
        "ln|x| ~ (T - t)^(-1), y ~ (T - t)^(-1)"
    ));
    // y^2 = 2·ln x, so x' = x^2·√(2·ln x).
    assert!(has_fact(
        "x' = x^2*y; y' = x; domain x > 0, y > 0",
        "x ~ (T - t)^(-1)*|ln(T - t)|^(-1/2), y ~ |ln(T - t)|^(1/2)"
    ));
}

/// The line y = √2·x consists of equilibria, and the orbits beside it approach it as they leave.
#[test]
fn an_exponent_may_be_irrational() {
    let text = "v = y^2 - 2*x^2; x' = 4*x^2*v; y' = (4*x*y - v)*v; domain x > 0, y > 0";
    let found = decide(text).branches();

    // (y/x)' / (x'/x) = −(c^2 − 2)/4 at c = y/x, whose slope at √2 is −√2/2.
    let expected = 1.0 - std::f64::consts::FRAC_1_SQRT_2;
    let is_expected = |branch: &Branch| match (&branch.tail, &branch.pace) {
        (Tail::Free { exponent, .. }, Pace::Known { order, .. }) => {
            (to_f64(&exponent.low) - expected).abs() < 1e-12
                && (to_f64(&order.low) - 2.0 - expected).abs() < 1e-12
        }
        _ => false,
    };
    assert!(
        found.iter().any(|b| is_expected(b) && b.blows_up),
        "{found:#?}"
    );
}

/// The curve (y^2 − 2·x^2)^2 = 3·x^2 is invariant, and has the branch y = √2·x + √(3/8) + …. On it x' is
/// about x^2.
#[test]
fn coefficients_lie_in_a_tower() {
    let text = "v = y^2 - 2*x^2; h = v^2 - 3*x^2; x' = 4*y*v; y' = 8*x*v + 6*x - x^2*h; domain x > 0, y > 0";
    let found = decide(text).branches();

    let is_expected = |branch: &Branch| {
        let values: Vec<f64> = branch
            .terms
            .iter()
            .map(|t| to_f64(&t.coefficient.low))
            .collect();
        matches!(values[..], [first, second, ..]
            if (first - 2f64.sqrt()).abs() < 1e-12 && (second - 0.375f64.sqrt()).abs() < 1e-12)
    };
    assert!(
        found.iter().any(|b| is_expected(b) && b.blows_up),
        "{found:#?}"
    );
}

#[test]
fn a_common_factor_changes_the_time_and_the_direction() {
    // The orbits are x·y = C. With the factor x·y − 1, each has a constant speed, as in a linear system.
    let slow = "g = (x*y - 1)^2; x' = g*x; y' = -g*y";
    assert_eq!(decide(slow).verdict(), Verdict::NoBlowUp);
    // With the factor x, the x-axis blows up.
    assert_eq!(
        decide("g = x*(x*y - 1)^2; x' = g*x; y' = -g*y").verdict(),
        Verdict::BlowUp
    );

    // The spiral r' = r^3 is stopped by a parabola of equilibria.
    let stopped = "g = (y - x^2)^2; x' = g*(x - y); y' = g*(x + y)";
    assert!(branches(stopped).iter().all(|branch| !branch.blows_up));
    assert_eq!(decide(stopped).verdict(), Verdict::NoBlowUp);
}

#[test]
fn open_and_closed_domains_differ_on_the_axis() {
    // Off the axis y grows like exp(x), and then stops x.
    let repelled = "x' = x^2*(1 - y); y' = x^3*y*(1 - y); domain x > 0, y";
    assert_eq!(
        decide(&format!("{repelled} >= 0")).verdict(),
        Verdict::BlowUp
    );
    assert_eq!(
        decide(&format!("{repelled} > 0")).verdict(),
        Verdict::NoBlowUp
    );

    // Here y falls like exp(−x), and x' = x^2 all the while.
    assert_eq!(
        decide("x' = x^2; y' = -x^3*y; domain x > 0, y > 0").verdict(),
        Verdict::BlowUp
    );
}

#[test]
fn a_zero_exponent_is_decided_by_the_next_terms() {
    // In polar coordinates, θ' = r^4 and r' = g·r.
    let turning = |g: &str| {
        let text = format!("s = x^2 + y^2; x' = -y*s^2 + x*({g}); y' = x*s^2 + y*({g})");
        decide(&text).verdict()
    };
    assert_eq!(turning("s"), Verdict::SpiralBlowUp);
    assert_eq!(turning("1"), Verdict::NoBlowUp);
    assert_eq!(turning("3*x^2 - 2*y^2"), Verdict::SpiralBlowUp);
    assert_eq!(turning("2*x^2 - 3*y^2"), Verdict::NoBlowUp);
    assert_eq!(turning("x^2 - y^2 + x"), Verdict::NoBlowUp);

    // The mean of g is (p + q)·r^2/2.
    let text = "s = x^2 + y^2; g = p*x^2 + q*y^2; x' = -y*s^2 + x*g; y' = x*s^2 + y*g; sweep p, q";
    let criterion = landscape(text)
        .walls()
        .unwrap()
        .criterion()
        .unwrap()
        .to_string();
    assert_eq!(criterion, "p + q > 0");
}

/// The logarithm of the radius after one turn from (radius, 0), less that before, by Runge–Kutta in the angle.
fn gain_in_a_turn(model: &Model, radius: f64) -> f64 {
    let slope = |angle: f64, gain: f64| {
        let (sine, cosine) = angle.sin_cos();
        let point = [cosine, sine].map(|x| x * radius * gain.exp());
        let rates = model.rates().approximate(&point);
        (cosine * rates[0] + sine * rates[1]) / (cosine * rates[1] - sine * rates[0])
    };

    let steps = 1000;
    let h = std::f64::consts::TAU / f64::from(steps);
    let mut gain = 0.0;
    for angle in (0..steps).map(|step| f64::from(step) * h) {
        let k1 = slope(angle, gain);
        let k2 = slope(angle + h / 2.0, gain + h * k1 / 2.0);
        let k3 = slope(angle + h / 2.0, gain + h * k2 / 2.0);
        let k4 = slope(angle + h, gain + h * k3);
        gain += h * (k1 + 2.0 * (k2 + k3) + k4) / 6.0;
    }
    gain
}

#[test]
fn the_return_map_agrees_with_integration() {
    let mut rng = fastrand::Rng::with_seed(17);
    let leading_parts = [
        ["-y^5", "x^5"],
        ["-y*(x^2 + y^2)^2", "x*(x^2 + y^2)^2"],
        ["-y^5 - x^2*y^3", "2*x^5"],
    ];
    let mut compared = [0, 0];

    for _ in 0..cases() / 10 {
        let [p, q] = leading_parts[rng.usize(..3)].map(|top| {
            let [a, b] = [0, 1].map(|_| sparse(&mut rng, 4, "x", "y"));
            format!("{top} + {a} + {b}")
        });
        let text = format!("x' = {p}; y' = {q}");

        // The term j = 2 is the only one that can give blow-up.
        let term = gain_in_a_turn(&model(&text), 1e4) * 1e8;
        let verdict = decide(&text).verdict();
        if term.abs() > 0.05 {
            assert!(
                verdict.is_decided() && verdict.blows_up() == (term > 0.0),
                "{text}: {term}"
            );
            compared[usize::from(term > 0.0)] += 1;
        } else {
            assert!(!verdict.blows_up() || term > 1e-3, "{text}: {term}");
        }
    }
    assert!(compared.iter().all(|&count| count >= 2), "{compared:?}");
}

#[test]
fn a_region_has_the_verdict_of_its_points() {
    let mut rng = fastrand::Rng::with_seed(18);
    let mut decided = 0;

    for _ in 0..cases() / 10 {
        let [p, q] = ["a", "b"].map(|name| {
            let swept = format!("{name}*x^{}*y^{}", rng.u32(0..=2), rng.u32(0..=1));
            format!("{swept} + {}", sparse(&mut rng, 3, "x", "y"))
        });
        let domain = ["", "domain y > 0"][rng.usize(..2)];
        let text = format!("x' = {p}; y' = {q}; {domain}; sweep a, b");
        let (swept, map) = (model(&text), landscape(&text));

        for _ in 0..12 {
            // Small whole numbers fall on the walls too.
            let point = [0, 1].map(|_| f64::from(rng.i32(-6..=6)) / [1.0, 4.0][rng.usize(..2)]);
            let location = map.locate(&point).unwrap();
            let claimed = location.on_boundary().unwrap_or(location.verdict());
            if claimed.is_decided() {
                let own = classify(&swept, &point, &Options::default())
                    .unwrap()
                    .verdict();
                assert_eq!(claimed.blows_up(), own.blows_up(), "{text} at {point:?}");
                decided += 1;
            }
        }
    }
    assert!(decided > cases(), "{decided}");
}

#[test]
fn an_open_plane_names_what_is_open() {
    // The spiral r' = r^3, with a change of time that is degenerate at infinity.
    let answer = decide("g = 1 + x^2; x' = g*(x - y)*(x^2 + y^2); y' = g*(x + y)*(x^2 + y^2)");
    assert_eq!(answer.verdict(), Verdict::Undetermined);
    assert!(
        answer.reason().summary.contains("loop"),
        "{}",
        answer.reason()
    );
}
