//! Verdicts that follow from closed forms and published theorems.

mod common;

use blowup_landscape::Verdict::*;
use blowup_landscape::*;
use common::*;

fn assert_verdicts(cases: &[(&str, Verdict)]) {
    for &(text, verdict) in cases {
        let answer = decide(text);
        assert_eq!(answer.verdict(), verdict, "{text}: {}", answer.reason());
        if verdict.blows_up() && !text.contains("sqrt") {
            assert_blows_up(
                &model(text),
                &[],
                &answer
                    .witness()
                    .unwrap_or_else(|| panic!("no witness for {text}")),
            );
        }
    }
}

#[test]
fn tumour_and_host_blow_up_just_where_both_help_each_other_enough() {
    let landscape =
        landscape("u' = u*(1-u-e*v); v' = v*(d-v-f*u); sweep e, f; domain u > 0, v > 0");
    for (e, f) in
        (-12..12).flat_map(|i| (-12..12).map(move |j| (f64::from(i) / 4.0, f64::from(j) / 4.0)))
    {
        let expected = match e == 1.0 || f == 1.0 || e * f == 1.0 {
            true => Boundary,
            false if e < 0.0 && f < 0.0 && e * f > 1.0 => BlowUp,
            false => NoBlowUp,
        };
        assert_eq!(
            landscape.locate(&[e, f]).unwrap().verdict(),
            expected,
            "({e}, {f})"
        );
    }
    assert_eq!(landscape.formulas()[0].to_string(), "e < 0 and e*f > 1");
    assert_eq!(
        (landscape.separating(), landscape.zones().len()),
        (vec![false, false, true], 2)
    );
}

#[test]
fn faces_count_only_if_they_are_reached() {
    assert_verdicts(&[
        (
            "x' = x*(x-10*y); y' = y*(2*x-y); domain x > 0, y > 0",
            NoBlowUp,
        ),
        (
            "x' = x*(x-10*y); y' = y*(2*x-y); domain x >= 0, y >= 0",
            BlowUp,
        ),
        (
            "x' = x*(x-10*y); y' = y*(2*x-y) + 1; domain x >= 0, y >= 0",
            NoBlowUp,
        ),
        (
            "x' = x*(x-10*y); y' = y*(2*x-y) - 1; domain x > 0, y > 0",
            BlowUp,
        ),
        (
            "x' = x^2; y' = -y*(3*x+y) - 1; domain x > 0, y > 0",
            NoBlowUp,
        ),
        ("x' = x^2; y' = 3*x*y; domain x > 0, y > 0", BlowUp),
        ("x' = -x^2; domain x < 0", BlowUp),
    ]);
}

#[test]
fn the_stable_manifold_of_figure_3a_enters_the_orthant_just_up_to_the_resonance() {
    let text = "x' = -b*x*z + a*y^2; y' = -b*x*y + (b-a)*x*z + a*y^2; z' = (a+b)*x^2 - a*x*z - a*z^2; sweep a, b; domain x > 0, y > 0, z > 0";
    let (landscape, point) = (landscape(text), |b: i64| {
        [-2, b].map(|x| Rational::from_integer(x.into()))
    });
    for b in [-5, -1, 1] {
        let answer = classify(landscape.model(), &point(b), &Options::default()).unwrap();
        assert_eq!(
            (
                answer.verdict(),
                landscape.locate(&point(b)).unwrap().verdict()
            ),
            (BlowUp, BlowUp)
        );
        assert_blows_up(landscape.model(), &point(b), &answer.witness().unwrap());
    }
    assert!(!landscape.locate(&point(3)).unwrap().verdict().blows_up());
    for start in [[1e-3, 1e-2, 10.0], [1e-6, 1e-6, 10.0], [1e-2, 1e-5, 10.0]] {
        assert_eq!(
            integrate(landscape.model(), &point(3), &start, 1.0, 1e12),
            Fate::LeavesDomain
        );
    }
}

#[test]
fn degenerate_infinities_never_pass_for_no_blow_up() {
    assert_verdicts(&[
        ("x' = x^2; y' = -y^3", BlowUp),
        ("x' = x^2; y' = -y^3; weights x = 1, y = 1", BlowUp),
        ("x' = x*(x^2+y^2); y' = y*(x^2+y^2)", BlowUp),
    ]);

    // Here s' = 2*s^2.
    let spiral = decide("s = x^2+y^2; x' = -y*s^2 + x*s; y' = x*s^2 + y*s");
    let witness = spiral.witness().unwrap();
    let size = witness.initial[0].powi(2) + witness.initial[1].powi(2);
    assert_eq!(spiral.verdict(), SpiralBlowUp);
    assert!((2.0 * size * witness.time - 1.0).abs() < 1e-9);

    let open = decide("x' = -2*x + 6.7*y - y*z; y' = x; z' = y^2 - z");
    assert_eq!(
        (open.verdict(), open.reason().theorem),
        (Undetermined, Theorem::None)
    );
    assert!(
        open.reason().summary.contains("degenerate") || open.reason().summary.contains("continuum")
    );
}

#[test]
fn the_hopf_normal_form_spirals_out_just_when_it_is_subcritical() {
    let landscape =
        landscape("s = x^2+y^2; x' = x + (a*x - b*y)*s; y' = y + (b*x + a*y)*s; sweep a, b");
    assert_eq!(
        landscape
            .boundaries()
            .iter()
            .map(|b| (b.to_string(), b.kinds().contains(&Kind::Spiral)))
            .collect::<Vec<_>>(),
        [("a".into(), true), ("b".into(), false)]
    );
    assert!(landscape.regions().iter().all(|r| r.verdict()
        == if r.sample()[0] > Rational::default() {
            SpiralBlowUp
        } else {
            NoBlowUp
        }));
    assert_verdicts(&[
        ("s = x^2+y^2; x' = (x - y)*s; y' = (x + y)*s", SpiralBlowUp),
        ("x' = x^3 - 5*y; y' = 5*x^5 + x^2*y", SpiralBlowUp),
        ("x' = -x^3 - 5*y; y' = 5*x^5 - x^2*y", NoBlowUp),
    ]);
    assert_eq!(
        decide("s = x^2+y^2; x' = (1e-200*x - y)*s; y' = (x + 1e-200*y)*s").verdict(),
        SpiralBlowUp
    );
}

#[test]
fn textbook_models_are_decided() {
    assert_verdicts(&[
        (
            "x' = 10*(y-x); y' = rho*x - y - x*z; z' = x*y - 8/3*z",
            NoBlowUp,
        ),
        ("x' = y; y' = (1 - x^2)*y - x", NoBlowUp),
        ("x' = y; y' = -x - x^3 - y/5", NoBlowUp),
        ("x' = y; y' = -x + x^4 - x^5", NoBlowUp),
        (
            "x' = 1 - 4*x + x^2*y; y' = 3*x - x^2*y; domain x >= 0, y >= 0",
            NoBlowUp,
        ),
        (
            "s' = -s*i; i' = s*i - i/3; r' = i/3; domain s > 0, i > 0, r > 0",
            NoBlowUp,
        ),
        (
            "x' = -x^3 + y*z; y' = -y^3 + x*z; z' = -z^3 + x*y",
            NoBlowUp,
        ),
        (
            "x' = p; y' = q; p' = -x^3 - (x-y)^3; q' = -y^3 + (x-y)^3",
            NoBlowUp,
        ),
        ("x' = -(x-y)^3 - x^3; y' = (x-y)^3 + z; z' = -y", NoBlowUp),
        ("x' = t*x - x^3", NoBlowUp),
        ("x' = y; y' = -x + x^3 - y/5", BlowUp),
        ("x' = y; y' = x^2", BlowUp),
        ("x' = -y - z; y' = x + y/5; z' = 1/5 + z*(x - 5.7)", BlowUp),
        ("x' = (t - 5)*x^2; domain x > 0, t >= 0", BlowUp),
    ]);
}

#[test]
fn each_region_of_a_lienard_family_behaves_as_its_verdict_says() {
    let landscape = landscape("x' = y; y' = a*x^3 + b*x^2*y; sweep a, b");
    for region in landscape.regions() {
        assert_eq!(
            region.verdict(),
            if region.sample()[1] > Rational::default() {
                BlowUp
            } else {
                NoBlowUp
            }
        );
        match landscape.witness(region) {
            Some(witness) => assert_blows_up(landscape.model(), region.sample(), &witness),
            None => assert!([[3.0, 5.0], [-2.0, 9.0]].iter().all(|x| integrate(
                landscape.model(),
                region.sample(),
                x,
                0.5,
                1e8
            ) == Fate::Stays)),
        }
    }
}

#[test]
fn the_conditions_of_a_certificate_become_boundaries() {
    // Σ w·x² is a certificate just when the three coefficients do not share a sign.
    let landscape = landscape("x' = a*y*z; y' = b*x*z; z' = x*y; sweep a, b");
    for [a, b] in [
        [1.0, 2.0],
        [-1.0, 2.0],
        [3.0, -0.1],
        [-0.1, -7.0],
        [-90.3, -1.01],
        [-0.013, 50.7],
    ] {
        assert_eq!(
            landscape.locate(&[a, b]).unwrap().verdict(),
            if a > 0.0 && b > 0.0 { BlowUp } else { NoBlowUp },
            "({a}, {b})"
        );
    }
}

#[test]
fn a_point_on_a_boundary_is_analysed_afresh() {
    let model = model("x' = a*x^3 + x^2; sweep a; domain x > 0");
    let verdicts = [-1.0, 0.0, 1.0].map(|a| {
        classify(&model, &[a], &Options::default())
            .unwrap()
            .verdict()
    });
    assert_eq!(verdicts, [NoBlowUp, BlowUp, BlowUp]);
}

#[test]
fn the_method_of_lines_for_the_semilinear_heat_equation_blows_up() {
    let heat = "u0 = 0; u51 = 0; u[1..50]' = 2601*(u[j-1] - 2*u[j] + u[j+1]) + ";
    let coupled =
        "u0 = 0; u31 = 0; u[1..30]' = u[j]^2 + (u[j-1]^2 + [j]*u[j+1]^2)/1000; domain u[1..30] > 0";
    assert_verdicts(&[
        (&format!("{heat} u[j]^2"), BlowUp),
        (&format!("{heat} u[j]^2; domain u[1..50] > 0"), BlowUp),
        (&format!("{heat} -u[j]^3"), NoBlowUp),
        (coupled, BlowUp),
    ]);
}

#[test]
fn a_cycle_at_infinity_is_only_evidence_if_its_proof_is_skipped() {
    let text = "s = x^2+y^2; x' = (x - y)*s - x*z^2; y' = (x + y)*s - y*z^2; z' = -z^3 - z*s + x";
    assert_eq!(decide(text).verdict(), SpiralBlowUp);

    let options = Options::default().with_cycles(false);
    let answer = classify::<f64>(&model(text), &[], &options).unwrap();
    assert!(!answer.verdict().is_decided());
    assert!(answer.cycle_evidence().unwrap().point.unwrap()[2].abs() < 1e-6);
}

#[test]
fn values_are_asked_for_only_when_they_matter() {
    assert_verdicts(&[("x' = sqrt(2)*x^2", BlowUp)]);
    assert_eq!(
        decide("x' = (1.4142 - sqrt(2))*x^3 + pi").verdict(),
        NoBlowUp
    );
    let kind = |text: &str| match classify::<f64>(&model(text), &[], &Options::default()) {
        Err(Error::Model(error)) => error.kind().clone(),
        other => panic!("{other:?}"),
    };
    assert_eq!(kind("x' = k*x^3"), ModelErrorKind::UnknownName("k".into()));
    assert_eq!(
        kind("x' = (sqrt(2)^2 - 2)*x^3"),
        ModelErrorKind::InexactConstant("sqrt(2)".into())
    );
}

#[test]
fn a_denominator_is_a_boundary() {
    let landscape = landscape("x' = x^3/(a - 1); sweep a");
    assert_eq!(landscape.boundaries()[0].kinds(), [Kind::Denominator]);
    assert_eq!(
        [0.0, 1.0, 2.0].map(|a| landscape.locate(&[a]).unwrap().verdict()),
        [NoBlowUp, Boundary, BlowUp]
    );
}

#[test]
fn a_budget_stops_the_run_and_names_the_stage() {
    let model = model("x' = a*x^2 + y*z; y' = b*y^2 + x*z; z' = z^2 + x*y; sweep a, b");
    let cancelled = Options::default();
    cancelled.cancellation.cancel();
    for (options, cause) in [
        (
            Options::default().with_time_limit(std::time::Duration::ZERO),
            Interrupted::Time,
        ),
        (
            Options::default().with_memory_limit(1000),
            Interrupted::Memory,
        ),
        (cancelled, Interrupted::Cancelled),
    ] {
        assert_eq!(
            Landscape::compute(&model, &options).unwrap_err(),
            Error::Interrupted {
                stage: Stage::Discriminants,
                cause
            }
        );
    }
}

#[test]
fn a_model_with_no_boundaries_is_one_region_in_any_number_of_parameters() {
    for sweep in ["a", "a, b", "a, b, c"] {
        let landscape = landscape(&format!("x' = x^2 + a*x + b + c; sweep {sweep}"));
        assert_eq!(
            (
                landscape.regions().len(),
                landscape.regions()[0].verdict(),
                landscape.notes()
            ),
            (1, BlowUp, &[][..])
        );
    }
}
