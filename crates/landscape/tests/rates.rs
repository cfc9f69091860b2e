//! Rational rates, bounded terms and domains with inequalities. The answers are worked out by hand.

mod common;

use blowup_landscape::*;
use common::*;

/// The theorem that gives a model its verdict, which its proof must bear out.
fn proved(text: &str, verdict: Verdict) -> Theorem {
    let answer = decide(text);
    assert_eq!(answer.verdict(), verdict, "{text}: {}", answer.reason());

    let options = Options::default();
    let proof = answer.proof().unwrap();
    #[cfg(feature = "serde")]
    let proof = Proof::from_json(&proof.to_json(), &options).unwrap();
    assert_eq!(
        verify(&model(text), &proof, &options),
        Ok(verdict),
        "{text}"
    );
    answer.reason().theorem
}

/// Two models that differ in one hypothesis, and have opposite answers. Neither proof fits the other.
fn assert_opposite(blows_up: &str, does_not: &str) {
    let verdict = decide(blows_up).verdict();
    assert!(verdict.blows_up(), "{blows_up}: {verdict}");
    proved(blows_up, verdict);
    proved(does_not, Verdict::NoBlowUp);

    for [own, other] in [[blows_up, does_not], [does_not, blows_up]] {
        let proof = decide(own).proof().unwrap();
        assert!(
            verify(&model(other), &proof, &Options::default()).is_err(),
            "{own}"
        );
    }
}

fn criterion(text: &str) -> String {
    let map = landscape(text);
    map.walls().unwrap().criterion().unwrap().to_string()
}

#[test]
fn one_rational_state_is_decided_by_its_degree() {
    assert_opposite("x' = x^4/(1 + x^2)", "x' = x^3/(1 + x^2)");
    assert_opposite(
        "x' = x^4/(1 + x^2); domain x > 0",
        "x' = x^4/(1 - x^2); domain x > 0",
    );
    // In the second, the leading terms cancel, and leave −x^2/(1 + x).
    assert_opposite("x' = x^3/(1 + x) - x^2/2", "x' = x^3/(1 + x) - x^2");
    assert_opposite("x' = x^2; domain x >= 1", "x' = x^2; domain -5 <= x <= 1");
}

#[test]
fn a_rational_plane_is_decided_by_its_branches() {
    // In the first, x·y is constant, and y reaches 0. In the second, y only tends to it.
    assert_opposite(
        "x' = x/y; y' = -1; domain x > 0, y > 0",
        "x' = x/y; y' = -y; domain x > 0, y > 0",
    );
    // y falls like exp(−x), so x' = 1/y is about exp(x).
    assert_opposite(
        "x' = 1/y; y' = -1; domain y > 0",
        "x' = 1/y; y' = 1; domain y > 0",
    );
    // In polar coordinates, r' = r^5/(1 + r^2)^n.
    let spiral = |n: u32| {
        format!("s = x^2 + y^2; x' = (x - y)*s^2/(1 + s)^{n}; y' = (x + y)*s^2/(1 + s)^{n}")
    };
    assert_opposite(&spiral(1), &spiral(2));
    assert_eq!(decide(&spiral(1)).verdict(), Verdict::SpiralBlowUp);
}

#[test]
fn a_pole_is_no_blow_up_and_is_named() {
    // x = √(C − 2t) ends at the pole.
    let answer = decide("x' = -1/x");
    assert_eq!(answer.verdict(), Verdict::NoBlowUp);
    assert!(
        answer
            .reason()
            .facts
            .iter()
            .any(|fact| fact.contains("pole"))
    );

    assert!(decide("x' = -1/x; domain x > 0").poles().is_empty());
    assert!(decide("x' = 1/(x^2 + x + 1)").poles().is_empty());
    assert!(
        decide("x' = 1/(2 - x); domain 0 <= x <= 1")
            .poles()
            .is_empty()
    );
    assert_eq!(decide("x' = 1/(2 - x); domain x >= 0").poles().len(), 1);
}

#[test]
fn rates_are_bounded_one_by_one() {
    const DOMAIN: &str = "domain x >= 0, y >= 0, z >= 0";
    let chain = |rate: &str| format!("x' = {rate}; y' = x - y; z' = y - z/(1 + z); {DOMAIN}");
    assert_eq!(
        proved(&chain("x*y*z/((1 + y)*(2 + z))"), Verdict::NoBlowUp),
        Theorem::Envelope
    );

    // The mean x·y is at most (x^2 + y^2)/2.
    assert_opposite(&chain("x^5*y/(x^2 + y^2)"), &chain("x^2*y/(x^2 + y^2)"));
    // With x' = x^2·y/(1 + y), y grows too: like a power here, and like a logarithm in the chain.
    let steep = |rate: &str| format!("x' = {rate}; y' = x^2 - y; z' = y^2 - z/(1 + z); {DOMAIN}");
    assert_opposite(&steep("x^2*y/(1 + y)"), &steep("x^2*y/((1 + y)*(1 + x))"));
    assert_ne!(decide(&chain("x^2*y/(1 + y)")).verdict(), Verdict::NoBlowUp);
    // A rate that leaves one state for another cancels.
    let exchange =
        |gain: &str| format!("r = x*y^2/(1 + z); x' = {gain}*r; y' = r; z' = 1; {DOMAIN}");
    assert_opposite(&exchange("1"), &exchange("(-1)"));
}

#[test]
fn a_state_that_saturates_is_bounded_first() {
    // Goldbeter's oscillator has poles at m = 1.1 and x = 1.1, but m and x are bounded where they are large.
    let mitotic = "c' = 1 - x*c/(1 + c) - c; m' = c*(1 - m)/(1.1 - m) - m; x' = m*(1 - x)/(1.1 - x) - x;\
                   domain c >= 0, m >= 0, x >= 0";
    assert_eq!(proved(mitotic, Verdict::NoBlowUp), Theorem::Envelope);

    // g stays below max(1, g(0)), whatever y does.
    let gated = |rate: &str| {
        format!("g' = y^3*({rate}); y' = g*y + z; z' = y; domain g >= 0, y >= 0, z >= 0")
    };
    assert_opposite(&gated("1 + g"), &gated("1 - g"));
}

#[test]
fn bounded_terms_count_where_they_are_of_lower_order() {
    assert_opposite("x'' = x^3 - x' + cos(t)", "x'' = -x^3 - x' + cos(t)");
    assert_opposite("x'' = x^2 - sin(x)", "x'' = -sin(x) - x'/2");
    assert_opposite("x' = x*abs(x)", "x' = -x*abs(x)");
    assert_opposite(
        "x' = x*max(x, 1); domain x > 0",
        "x' = x*min(x, 1); domain x > 0",
    );
    assert_opposite("x' = x^2*heav(x - 1)", "x' = x*heav(x - 1)");
    proved("x' = -x^3*(2 + sin(t)) + x^2", Verdict::NoBlowUp);

    // This one blows up just when the integral of sin reaches 1/x(0). Its bounds cannot show that.
    let open = decide("x' = x^2*sin(t)");
    assert_eq!(open.verdict(), Verdict::Undetermined);
    assert!(
        open.reason().summary.contains("sin(t)"),
        "{}",
        open.reason()
    );
    // Here x stops at π, although the bounds are the same.
    assert!(!decide("x' = x^2*sin(x)").verdict().blows_up());
}

#[test]
fn inequalities_bound_the_domain() {
    let mutualists = "s' = s*i; i' = s*i; r' = i - r; domain s >= 0, i >= 0, r >= 0";
    assert_opposite(mutualists, &format!("{mutualists}, s + i <= 10"));
    let diamond = "x + y <= 1, x - y <= 1, y - x <= 1, -x - y <= 1";
    proved(
        &format!("x' = x^2; y' = y^2; z' = x*z; domain {diamond}"),
        Verdict::NoBlowUp,
    );

    // x = C·y^2 outgrows y.
    assert_opposite(
        "x' = 2*x*y; y' = y^2; domain y > 0, x > y",
        "x' = 2*x*y; y' = y^2; domain x > 0, x < y",
    );
    // A state in a box can drive another.
    assert_opposite(
        "x' = x*(1 - x); y' = x*y^2; z' = y - z; domain 0 <= x <= 1, y >= 0",
        "x' = x*(1 - x); y' = (x - 1)*y^2; z' = y - z; domain 0 <= x <= 1, y >= 0",
    );
}

#[test]
fn a_face_that_the_flow_leaves_through_is_named() {
    let faces = |text: &str| -> Vec<String> {
        decide(text)
            .exits()
            .into_iter()
            .map(|exit| exit.face)
            .collect()
    };

    assert_eq!(faces("x' = y - 1; y' = x; domain x > 0, y > 0"), ["x > 0"]);
    assert_eq!(
        faces("x' = 1e-12*y - x*y; y' = 1e15 - x; domain x >= 0, y >= 0"),
        ["y >= 0"]
    );
    assert_eq!(
        faces("s' = 1 - s*i; i' = s*i; domain s >= 0, i >= 0, s + i <= 5"),
        ["s + i <= 5"]
    );
    assert!(faces("s' = -s*i; i' = s*i - i; domain s >= 0, i >= 0, s + i <= 5").is_empty());

    let answer = decide("x' = -1; domain x >= 0");
    assert!(
        answer
            .reason()
            .facts
            .iter()
            .any(|fact| fact.contains("x >= 0"))
    );
}

#[test]
fn rational_landscapes_have_their_criteria() {
    let predator =
        "x' = x*(1 - p*x) - x*y/(1 + x); y' = -y + q*x*y/(1 + x); domain x > 0, y > 0; sweep p, q";
    assert_eq!(criterion(predator), "p < 0");

    // At a = 1 the rate is about b·x.
    let scalar = landscape("x' = (a*x^4 + b*x^3)/(1 + x^2) - x^2; domain x > 0; sweep a, b");
    assert_eq!(
        scalar.locate(&[1.5, -3.0]).unwrap().verdict(),
        Verdict::BlowUp
    );
    assert_eq!(
        scalar.locate(&[1.0, 3.0]).unwrap().on_boundary(),
        Some(Verdict::NoBlowUp)
    );

    let forced = landscape("x'' = a*x^3 - x' + cos(t); sweep a");
    assert_eq!(forced.locate(&[2.0]).unwrap().verdict(), Verdict::BlowUp);
    assert_eq!(forced.locate(&[-2.0]).unwrap().verdict(), Verdict::NoBlowUp);
}

/// A positive change of time that is bounded above and below changes no verdict. Nor does an inequality
/// that is a sign in other coordinates.
#[test]
fn equivalent_planes_have_one_verdict() {
    let mut rng = fastrand::Rng::with_seed(19);
    let mut sparse = |x: &str| {
        let mut term = || {
            format!(
                "({})*{x}^{}*y^{}",
                rng.i32(-3..=3),
                rng.u32(0..=2),
                rng.u32(0..=2)
            )
        };
        [term(), term(), term()].join(" + ")
    };

    let mut counts = [0, 0];
    for _ in 0..60 {
        let [p, q] = [sparse("u"), sparse("u")];
        let plain = decide(&format!("u' = {p}; y' = {q}; domain u > 0")).verdict();

        let clock = "(2 + u^2 + y^4)/(1 + u^2 + y^4)";
        let retimed = format!("u' = ({p})*{clock}; y' = ({q})*{clock}; domain u > 0");
        let slanted = format!("u = x - 2*y - 1; x' = {p} + 2*({q}); y' = {q}; domain x - 2*y > 1");
        for text in [retimed, slanted] {
            assert_eq!(decide(&text).verdict(), plain, "{text}");
        }
        counts[usize::from(plain.blows_up())] += 1;
    }
    assert!(counts.iter().all(|&count| count >= 8), "{counts:?}");
}
