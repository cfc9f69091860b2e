//! Every model against its reference points, which were decided one by one with msolve and no discriminants.

use blowup_examples::{have_the_same_curves, model, panels, path};
use blowup_landscape::*;

fn assert_agrees(name: &str, decide: impl Fn(&[Rational]) -> Verdict) {
    let text = std::fs::read_to_string(path(&format!("reference/{name}.csv"))).unwrap();
    for row in text.lines().skip(1) {
        let (point, expected) = row.rsplit_once(',').unwrap();
        let verdict = decide(
            &point
                .split(',')
                .map(|x| parse_rational(x).unwrap())
                .collect::<Vec<_>>(),
        );
        let agrees = match expected {
            "unknown" => verdict != Verdict::Undetermined,
            "no-directional-blow-up" => {
                matches!(verdict, Verdict::NoDirectionalBlowUp | Verdict::NoBlowUp)
            }
            _ => verdict.as_str() == expected,
        };
        assert!(agrees, "{name} at {point}: {verdict}, not {expected}");
    }
}

fn check(name: &str, options: &Options) -> Landscape {
    let landscape = Landscape::compute(&model(name), options).unwrap();
    let classifier = Classifier::new(landscape.model(), options);
    assert_agrees(name, |point| landscape.locate(point).unwrap().verdict());
    assert_agrees(name, |point| classifier.verdict(point).unwrap());
    landscape
}

/// The share of a grid on the window that is `no-directional-blow-up`.
fn grey_share(landscape: &Landscape) -> f64 {
    const STEPS: usize = 100;
    let axes = landscape.model().axes();
    let is_grey = |&node: &usize| {
        let steps = [node / STEPS, node % STEPS];
        let point = [0, 1].map(|i| axes[i].at((steps[i] as f64 + 0.5) / STEPS as f64));
        landscape.verdict_at(&point) == Ok(Verdict::NoDirectionalBlowUp)
    };
    (0..STEPS * STEPS).filter(is_grey).count() as f64 / (STEPS * STEPS) as f64
}

#[test]
fn all_26_panels_are_exact_and_every_blow_up_has_a_witness() {
    assert_eq!(panels().len(), 26);
    for panel in panels() {
        let landscape = check(&panel.name, &panel.options());
        assert_eq!(landscape.method(), Method::Exact);
        for region in landscape.regions() {
            assert_ne!(region.verdict(), Verdict::Undetermined, "{}", panel.name);
            assert_eq!(
                landscape.witness(region).is_some(),
                region.verdict().blows_up(),
                "{} at {}",
                panel.name,
                region.sample()
            );
            assert!(!panel.figure.starts_with('5') || region.verdict().is_decided());
        }
        assert!(grey_share(&landscape) <= 0.01, "{}", panel.name);
    }
}

#[test]
fn the_supplements_discriminants_have_the_published_real_zeros() {
    for (name, kind, zeros) in [
        ("algebraic", Kind::Algebraic, &[-0.25][..]),
        ("radial", Kind::Radial, &[0.0]),
        ("stability", Kind::Stability, &[1.0]),
        ("degree", Kind::Degree, &[0.0]),
        ("positive", Kind::Positive, &[-1.0, 0.0]),
    ] {
        let name = format!("{name}-discriminant");
        let landscape = check(
            &name,
            &Options::default().with_stability(kind == Kind::Stability),
        );
        let product: Polynomial = landscape
            .boundaries()
            .iter()
            .filter(|b| b.kinds().contains(&kind))
            .map(|b| b.polynomial().clone())
            .product();
        assert_eq!(
            product
                .to_univariate()
                .unwrap()
                .real_roots()
                .iter()
                .map(|r| r.to_f64())
                .collect::<Vec<_>>(),
            zeros,
            "{name}"
        );
    }
    let only: Vec<String> = discriminants(&model("algebraic-discriminant"), &Options::default())
        .unwrap()
        .iter()
        .map(Boundary::to_string)
        .collect();
    assert_eq!(only, ["4*l + 1"]);
}

#[test]
fn larger_models_in_two_parameters_are_exact() {
    for name in [
        "quadratic-2-states",
        "quintic-2-states",
        "quadratic-3-states",
        "species-6",
        "species-8",
    ] {
        assert_eq!(check(name, &Options::default()).method(), Method::Exact);
    }
}

#[test]
fn models_in_three_and_four_parameters_are_exact_and_can_be_routed() {
    for name in [
        "species-3-parameters",
        "quadratic-3-parameters",
        "keyfitz-kranzer-4-parameters",
    ] {
        let exact = check(name, &Options::default());
        assert_eq!(
            (exact.method(), exact.notes()),
            (Method::Exact, &[][..]),
            "{name}"
        );

        let routed = check(name, &Options::default().with_method(Method::Routing));
        assert_eq!(routed.notes(), &[] as &[String], "{name}");
        assert_eq!(routed.regions().len(), exact.regions().len(), "{name}");
    }
}

#[test]
fn auto_samples_a_model_whose_discriminant_is_past_the_limit_and_says_so() {
    let landscape = check("quadratic-4-states", &Options::default());
    assert_eq!(landscape.method(), Method::Sampled);
    assert!(landscape.notes()[0].contains("sampled"));
}

/// `cargo bench --bench compare -- boundaries --record` stores what each peer found, wherever it finished.
#[test]
fn the_algebraic_and_radial_boundaries_are_those_of_macaulay2_singular_and_msolve() {
    let mut compared = 0;
    for panel in panels() {
        let boundaries = discriminants(&model(&panel.name), &Options::default()).unwrap();
        let ours: Vec<String> = boundaries
            .iter()
            .filter(|b| b.kinds().contains(&Kind::Algebraic) || b.kinds().contains(&Kind::Radial))
            .map(Boundary::to_string)
            .collect();
        for peer in ["macaulay2", "singular", "msolve"] {
            if let Ok(theirs) = std::fs::read_to_string(path(&format!(
                "reference/boundaries/{}.{peer}.txt",
                panel.name
            ))) {
                let theirs: Vec<String> = theirs.lines().map(str::to_owned).collect();
                let on_sphere = peer == "macaulay2"
                    && have_the_same_curves(&model(&panel.name), &ours, &theirs);
                assert!(
                    theirs == ours || on_sphere,
                    "{} by {peer}: {theirs:?}",
                    panel.name
                );
                compared += 1;
            }
        }
    }
    assert!(compared >= 50);
}
