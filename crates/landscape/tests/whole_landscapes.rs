//! Textbook models come out whole: exact, decided everywhere, and with no wall that is not theirs.

mod common;

use blowup_landscape::*;
use common::*;

const PREDATOR_PREY: &str = "x' = x - b*x*y; y' = -y + d*x*y; domain x > 0, y > 0; sweep b, d";
const FOOD_CHAIN: &str = "x' = x*(1 - a*y); y' = y*(-1 + b*x - z); z' = z*(-1 + c*y);\
                          domain x > 0, y > 0, z > 0; sweep a, b, c";
const TWO_PREY: &str = "x' = x*(1 - a*z); y' = y*(2 - b*z); z' = z*(-1 + c*x + d*y);\
                        domain x > 0, y > 0, z > 0, c > 0, d > 0; sweep a, b, c, d";
const CURVATURE: &str = "l' = a*l^2 + b*m*n; m' = a*m^2 + b*l*n; n' = a*n^2 + b*l*m;\
                         domain l > 0, m > 0, n > 0; sweep a, b";

type Condition = fn(&[f64]) -> bool;

/// Points with small coordinates, many of them on walls.
fn lattice(dimension: usize) -> Vec<Vec<f64>> {
    let values = [-2.0, -1.0, -0.5, 0.0, 0.5, 1.0, 2.0];
    let mut points = vec![Vec::new()];
    for _ in 0..dimension {
        let longer = |point: &Vec<f64>| values.map(|x| [&point[..], &[x]].concat());
        points = points.iter().flat_map(longer).collect();
    }
    points
}

fn texts(boundaries: &[Boundary]) -> Vec<String> {
    boundaries.iter().map(Boundary::to_string).collect()
}

fn criterion(landscape: &Landscape) -> &Criterion {
    landscape.walls().unwrap().criterion().unwrap()
}

#[test]
fn textbook_models_have_their_known_conditions() {
    let cases: [(&str, Condition); 6] = [
        (PREDATOR_PREY, |p| p[0] < 0.0 && p[1] > 0.0),
        (CURVATURE, |p| p[0] > 0.0 || p[0] + p[1] > 0.0),
        (FOOD_CHAIN, |p| {
            p[0] < 0.0 && p[1] > 0.0 && p[0] + p[2] < 0.0
        }),
        (TWO_PREY, |p| p[0] < 0.0 || p[1] < 0.0),
        (
            "x' = 1 - 4*x + p*x^2*y; y' = 3*x - q*x^2*y; domain x > 0, y > 0; sweep p, q",
            |p| p[0] > 0.0 && p[1] < 0.0,
        ),
        (
            "x' = a*y*z - x; y' = b*x*z + 1; z' = c*x*y - z; sweep a, b, c",
            |p| p[0] * p[1] > 0.0 && p[0] * p[2] > 0.0,
        ),
    ];

    for (text, blows_up) in cases {
        let landscape = landscape(text);
        assert_eq!(landscape.method(), Method::Exact, "{text}");
        assert!(
            landscape.regions().iter().all(|r| r.verdict().is_decided()),
            "{text}"
        );

        let mut compared = 0;
        for point in lattice(landscape.model().axes().len()) {
            let verdict = landscape.verdict_at(&point).unwrap();
            if verdict.is_decided() {
                assert_eq!(verdict.blows_up(), blows_up(&point), "{text} at {point:?}");
                compared += 1;
            }
        }
        assert!(compared >= 10, "{text}");
    }
}

#[test]
fn a_certificate_is_printed_with_its_parameters_and_adds_no_wall() {
    let landscape = landscape(PREDATOR_PREY);
    assert_eq!(texts(landscape.boundaries()), ["b", "d"]);

    let region = landscape.locate(&[1.0, 1.0]).unwrap().region().unwrap();
    let certificate = &landscape.regions()[region].reason().certificate;
    assert_eq!(certificate[0].function, "d*x + b*y");
}

#[test]
fn a_wall_that_only_cuts_a_proof_into_cases_is_no_boundary() {
    let landscape = landscape(FOOD_CHAIN);
    assert_eq!(texts(landscape.boundaries()), ["a", "b", "a + c"]);
    assert!(texts(landscape.proof_walls()).contains(&"c".to_owned()));

    let regions = [-0.5, 0.0, 0.5].map(|c| landscape.locate(&[1.0, 1.0, c]).unwrap().region());
    assert!(regions[0].is_some() && regions.iter().all(|region| *region == regions[0]));
}

/// For a = 0 the system is a cascade of linear equations, and for any other it is Rössler's, rescaled.
#[test]
fn a_wall_stays_if_the_verdict_differs_on_it_alone() {
    let landscape = landscape("x' = -y - a*z; y' = x + y/5; z' = 1/5 + z*(x - 57/10); sweep a");

    assert!(
        landscape
            .regions()
            .iter()
            .all(|r| r.verdict() == Verdict::BlowUp)
    );
    assert_eq!(texts(landscape.boundaries()), ["a"]);
    assert_eq!(criterion(&landscape).to_string(), "a ≠ 0");
}

#[test]
fn criteria_say_where_the_walls_belong() {
    let tumour =
        landscape("u' = u*(1 - u - e*v); v' = v*(1 - v - f*u); domain u > 0, v > 0; sweep e, f");
    assert_eq!(criterion(&tumour).to_string(), "e < 0 and e*f > 1");

    let cases: [(&str, Condition); 5] = [
        (CURVATURE, |p| p[0] > 0.0 || p[0] + p[1] > 0.0),
        // The first coefficient that is not zero decides.
        ("x' = a*x^3 + b*x^2; domain x > 0; sweep a, b", |p| {
            p[0] > 0.0 || p[0] == 0.0 && p[1] > 0.0
        }),
        ("x' = a*x^3 + x^2; domain x > 0; sweep a", |p| p[0] >= 0.0),
        ("x' = (a^2 + b^2)*x^2; sweep a, b", |p| {
            p[0] != 0.0 || p[1] != 0.0
        }),
        ("x' = -a^2*x^3 + x^2; sweep a", |p| p[0] == 0.0),
    ];
    for (text, blows_up) in cases {
        let landscape = landscape(text);
        for point in lattice(landscape.model().axes().len()) {
            let holds = criterion(&landscape).holds_at(&point).unwrap();
            assert_eq!(holds, blows_up(&point), "{text} at {point:?}");
        }
    }
}

#[test]
fn a_point_on_a_boundary_is_offered_its_own_verdict() {
    let landscape = landscape("x' = a*x^3 + b*x^2; domain x > 0; sweep a, b");
    for (b, verdict) in [(1.0, Verdict::BlowUp), (-1.0, Verdict::NoBlowUp)] {
        let location = landscape.locate(&[0.0, b]).unwrap();
        assert_eq!(location.verdict(), Verdict::Boundary);
        assert_eq!(location.on_boundary(), Some(verdict));
    }

    let pieces = landscape.walls().unwrap().pieces();
    let dimensions: Vec<usize> = pieces.iter().map(WallPiece::dimension).collect();
    assert_eq!(dimensions, [1, 1, 0]);
}

/// At a^2 = 2 the truth is no blow-up, which neither side's proof shows.
#[test]
fn an_irrational_point_is_not_guessed() {
    let landscape = landscape("x' = (a^2 - 2)^2*x^2; sweep a");
    let walls = landscape.walls().unwrap();

    assert_eq!(walls.pieces().len(), 2);
    assert!(
        walls
            .pieces()
            .iter()
            .all(|piece| !piece.verdict().blows_up())
    );
    assert!(walls.criterion().is_none());
}

#[test]
fn only_the_part_with_the_given_signs_is_mapped() {
    let text = "x' = x - b*x*y; y' = -y + d*x*y; domain x > 0, y > 0, d > 0; sweep b, d";
    let landscape = landscape(text);
    assert_eq!(texts(landscape.boundaries()), ["b"]);
    assert_eq!(landscape.regions().len(), 2);
    assert_eq!(landscape.formulas()[0].to_string(), "b < 0");
    assert_eq!(criterion(&landscape).to_string(), "b < 0");

    let axes = landscape.model().axes();
    assert_eq!(
        [axes[0].at(0.0), axes[1].at(0.0), axes[1].at(1.0)],
        [-5.0, 0.0, 5.0]
    );

    for method in [Method::Exact, Method::Routing, Method::Sampled] {
        let landscape =
            Landscape::compute(&model(text), &Options::default().with_method(method)).unwrap();
        let verdicts = [1.0, 0.0, -1.0].map(|d| landscape.verdict_at(&[-1.0, d]).unwrap());
        assert_eq!(
            verdicts,
            [Verdict::BlowUp, Verdict::Outside, Verdict::Outside],
            "{method}"
        );
    }
}

#[test]
fn a_sign_that_admits_zero_keeps_its_edge() {
    let landscape = landscape("x' = b*x^2; domain x > 0, b >= 0; sweep b = -1..1");
    assert_eq!(landscape.model().axes()[0].at(0.0), -1.0);

    let edge = landscape.locate(&[0.0]).unwrap();
    assert_eq!(edge.verdict(), Verdict::Boundary);
    assert_eq!(edge.on_boundary(), Some(Verdict::NoBlowUp));
    assert_eq!(criterion(&landscape).to_string(), "b > 0");
}

#[test]
fn a_fixed_parameter_is_held_to_its_sign() {
    assert_eq!(
        decide("x' = b*x^2; par b = 2; domain b > 0").verdict(),
        Verdict::BlowUp
    );
    for value in ["-2", "0", "1 - sqrt(2)"] {
        let answer = decide(&format!("x' = b*x^2; !b = {value}; domain b > 0"));
        assert_eq!(answer.verdict(), Verdict::Outside, "{value}");
        assert!(answer.proof().is_none() && answer.witness().is_none());
    }

    let outside = model("x' = a*b*x^2; par b = -2; domain b > 0; sweep a");
    let error = Landscape::compute(&outside, &Options::default()).unwrap_err();
    assert_eq!(error, Error::Outside("b".to_owned()));

    for refused in [
        "x' = k*x^2\n!k = 1 - a\nsweep a\ndomain k > 0",
        "x' = x*y\ndomain y > 0",
    ] {
        assert!(refused.parse::<Model>().is_err(), "{refused}");
    }
}

/// A ring of reactions X_i + X_(i+1) -> 2 X_(i+2) and X_(i+1) -> X_i, which keep the total mass.
#[test]
fn a_network_with_twenty_positive_rates_is_one_region() {
    let mut lines = Vec::new();
    for i in 0..10 {
        let [next, last, earlier] = [1, 9, 8].map(|step| (i + step) % 10);
        lines.push(format!(
            "x{i}' = 2*k{earlier}*x{earlier}*x{last} - k{i}*x{i}*x{next} - k{last}*x{last}*x{i} \
             + m{next}*x{next} - m{i}*x{i}"
        ));
        lines.push(format!(
            "domain x{i} > 0, k{i} > 0, m{i} > 0; sweep k{i}, m{i}"
        ));
    }

    let landscape = landscape(&lines.join(";"));
    assert_eq!(landscape.method(), Method::Exact);
    assert!(landscape.boundaries().is_empty());
    assert_eq!(landscape.regions().len(), 1);
    assert_eq!(landscape.regions()[0].verdict(), Verdict::NoBlowUp);
}

/// Hénon and Heiles: on the invariant plane x = u = 0, y'' = q*y^2 - y.
#[test]
fn a_second_order_system_has_its_discriminants() {
    let landscape =
        landscape("x' = u; y' = v; u' = -x - 2*p*x*y; v' = -y - p*x^2 + q*y^2; sweep p, q");
    assert!(
        landscape
            .regions()
            .iter()
            .all(|region| region.verdict() == Verdict::BlowUp)
    );
}

#[test]
fn a_constant_too_small_for_a_double_still_has_a_sign() {
    assert_eq!(
        decide("x' = (exp(-800) - 1)*x^3").verdict(),
        Verdict::NoBlowUp
    );
}

#[test]
fn cancelling_a_run_does_not_spoil_its_landscape() {
    let options = Options::default();
    let landscape = Landscape::compute(&model(PREDATOR_PREY), &options).unwrap();
    options.cancellation.cancel();

    assert!(landscape.walls_within(&options).is_err());
    assert_eq!(criterion(&landscape).to_string(), "b < 0 and d > 0");
    let location = landscape.locate(&[0.0, 1.0]).unwrap();
    assert_eq!(location.on_boundary(), Some(Verdict::NoBlowUp));
}

#[cfg(feature = "serde")]
#[test]
fn saved_landscapes_hold_signs_cells_and_walls() {
    let with_a_sign = "x' = x - b*x*y; y' = -y + d*x*y; domain x > 0, y > 0, d >= 0; sweep b, d";

    for (text, version) in [
        (PREDATOR_PREY, 1),
        (with_a_sign, 2),
        (FOOD_CHAIN, 2),
        (TWO_PREY, 2),
    ] {
        let original = landscape(text);
        let json = original.to_json();
        assert!(
            json.contains(&format!("\"format_version\": {version}")),
            "{text}"
        );

        let loaded = Landscape::from_json(&json).unwrap();
        assert_eq!(loaded.to_json(), json, "{text}");
        assert_eq!(loaded.model(), original.model());
        for point in lattice(original.model().axes().len()) {
            assert_eq!(
                loaded.locate(&point),
                original.locate(&point),
                "{text} at {point:?}"
            );
        }

        let later = json.replace(
            &format!("\"format_version\": {version}"),
            "\"format_version\": 3",
        );
        assert_eq!(
            Landscape::from_json(&later).unwrap_err(),
            Error::LaterVersion(3)
        );
    }

    let edited = landscape(with_a_sign)
        .to_json()
        .replace("\"non-negative\"", "\"positive\"");
    assert!(matches!(
        Landscape::from_json(&edited),
        Err(Error::Damaged(_))
    ));
}
