//! The theorems on cycles at infinity, at points and on regions. The answers are worked out by hand
//! in the comments.

mod common;

use std::sync::{Arc, Mutex};

use blowup_landscape::*;
use common::*;

/// With s = x^2 + y^2, the ratio s/z^2 tends to 1. On that cone the angle turns evenly, so the term
/// x^2 - y^2 has the mean 0, and z'/z^3 has the mean a - 1. On the plane z = 0 the mean is less, and
/// on the axis it is negative. So some solution blows up if a > 1, and none if a < 1.
fn cone(a: &str) -> String {
    format!(
        "s = x^2 + y^2; c = ({a})*s - z^2 + 3*(x^2 - y^2);\
         x' = x*(c + 2*z^2 - 2*s) - y*(s + z^2); y' = y*(c + 2*z^2 - 2*s) + x*(s + z^2); z' = z*c"
    )
}

/// The cone beside a fourth state. It may equal z for ever, and elsewhere it blows up like w' = w^3.
fn cone_with_a_twin(rest: &str) -> String {
    format!("{}; w' = w*c + (w - z)*w^2; {rest}", cone("1/2"))
}

/// On its axis x' = x^3. Off the faces, each other state gains on x until it holds x down.
fn invaded(relation: &str) -> String {
    format!(
        "x' = x*(x^2 - 10*(y^2 + z^2 + w^2)); y' = y*(2*x^2 - y^2); z' = z*(2*x^2 - z^2);\
         w' = w*(2*x^2 - w^2); domain x > 0, y {relation} 0, z {relation} 0, w {relation} 0"
    )
}

/// Directions spiral away from the diagonal until they leave the orthant, and the small cubes are too
/// weak to stop that. So only the diagonal counts, on which x' = 3*a*x^3. Off it, the norm grows fast.
fn focus(a: &str) -> String {
    format!(
        "r = x^2 + y^2 + z^2; c = ({a})*r + 30*(x - y)^2;\
         x' = c*x + r*(2*x + 4*y - 6*z) + (y - z)^3/100;\
         y' = c*y + r*(2*y + 4*z - 6*x) + (z - x)^3/100;\
         z' = c*z + r*(2*z + 4*x - 6*y) + (x - y)^3/100"
    )
}

const ORTHANT: &str = "domain x > 0, y > 0, z > 0";

/// The fourth derivative is -u^3. Since (u'*u'' - u*u''')' = u''^2 + u^4, solutions blow up, with ever
/// wider oscillations.
const BEAM: &str = "u' = v; v' = w; w' = z; z' = -u^3";
const THIRD_ORDER: &str = "u' = v; v' = w; w' = -u^3";

/// Checks the verdict, the theorem and the proof, and that the proof holds for none of the others.
fn assert_proves(text: &str, verdict: Verdict, theorem: Theorem, others: &[&str]) {
    let options = Options::default();
    let answer = decide(text);
    assert_eq!(
        (answer.verdict(), answer.reason().theorem),
        (verdict, theorem),
        "{text}"
    );

    let proof = answer.proof().unwrap();
    #[cfg(feature = "serde")]
    let proof = Proof::from_json(&proof.to_json(), &options).unwrap();
    assert_eq!(verify(&model(text), &proof, &options), Ok(verdict));

    for other in others {
        assert_ne!(decide(other).verdict(), verdict, "{other}");
        let checked = verify(&model(other), &proof, &options);
        assert!(
            matches!(checked, Err(Error::Rejected(_))),
            "{other}: {checked:?}"
        );
    }
}

#[test]
fn averaging_needs_a_negative_mean_on_every_cycle() {
    let (growing, neutral) = (cone("11/10"), cone("1"));
    let others = [&growing[..], &neutral];
    assert_proves(
        &cone("9/10"),
        Verdict::NoBlowUp,
        Theorem::Averaging,
        &others,
    );
}

#[test]
fn a_logarithm_needs_an_open_and_invariant_face() {
    // With y' = y*(2*x^2 - y^2) - 1, a solution can keep y near 1/(2*x^2) while x blows up.
    let closed = invaded(">=");
    let leaking = invaded(">")
        .replace("y^2);", "y^2) - 1;")
        .replace("- z^2);", "- z^2) - 1;")
        .replace("- w^2);", "- w^2) - 1;");
    let others = [&closed[..], &leaking];
    assert_proves(
        &invaded(">"),
        Verdict::NoBlowUp,
        Theorem::Averaging,
        &others,
    );
}

#[test]
fn averaging_looks_only_at_the_variety() {
    let (held, free) = (cone_with_a_twin("constraint w = z"), cone_with_a_twin(""));
    assert_proves(&held, Verdict::NoBlowUp, Theorem::Averaging, &[&free]);
}

#[test]
fn averaging_holds_with_unequal_weights_and_in_other_units() {
    // The cone in the state z^2, which has the weight 2.
    let weighted = |a: &str| {
        let text = cone(a).replace("z^2", "z").replace("z*c", "2*z*c");
        format!("{text}; domain z > 0")
    };
    let growing = weighted("3/2");
    assert_proves(
        &weighted("1/2"),
        Verdict::NoBlowUp,
        Theorem::Averaging,
        &[&growing],
    );

    let rescaled = cone("1/2").replace("z^2", "(1e15*z)^2");
    assert_proves(&rescaled, Verdict::NoBlowUp, Theorem::Averaging, &[]);
}

#[test]
fn a_constant_with_no_exact_value_is_covered_by_a_box() {
    let growing = cone("sqrt(2)");
    assert_proves(
        &cone("sqrt(2)/2"),
        Verdict::NoBlowUp,
        Theorem::Averaging,
        &[&growing],
    );
}

#[test]
fn a_dulac_function_needs_a_disc_with_no_loop_and_no_direction() {
    // In the whole space, directions tend to the cycle x + y + z = 0, where c is positive.
    let [falling, rising] = ["-1e-9", "1e-9"].map(|a| format!("{}; {ORTHANT}", focus(a)));
    let whole_space = focus("-1e-9");
    let with_a_loop = format!("{}; domain z > 0", cone("3/2"));
    let others = [&rising[..], &whole_space, &with_a_loop];
    assert_proves(&falling, Verdict::NoBlowUp, Theorem::Dulac, &others);
}

#[cfg(feature = "serde")]
#[test]
fn an_edited_proof_is_rejected_with_its_step() {
    use serde_json::{Value, json};

    let rejection = |text: &str, edit: &dyn Fn(&mut Value)| {
        let options = Options::default();
        let mut file: Value =
            serde_json::from_str(&decide(text).proof().unwrap().to_json()).unwrap();
        edit(&mut file["evidence"]);

        let proof = Proof::from_json(&file.to_string(), &options).unwrap();
        match verify(&model(text), &proof, &options) {
            Err(Error::Rejected(step)) => step,
            other => panic!("{other:?}"),
        }
    };

    let (shrinking, growing) = (cone("1/2"), cone("3/2"));
    for (text, field, value, step) in [
        (&shrinking, "function", json!("0"), "inequality"),
        (&shrinking, "function", json!("p0^300"), "small enough"),
        (&shrinking, "units", json!(["1", "0", "1"]), "positive unit"),
        (
            &shrinking,
            "logarithms",
            json!(["1", "0", "0"]),
            "logarithm",
        ),
        (&growing, "exponent", json!(0), "holds its point"),
        (
            &growing,
            "inside",
            json!(["0", "0", "0"]),
            "holds its point",
        ),
    ] {
        let found = rejection(text, &|proof| proof["certificate"][field] = value.clone());
        assert!(found.contains(step), "{field}: {found}");
    }

    let boxed = cone("sqrt(2)/2");
    let unfenced = |proof: &mut Value| {
        for tile in proof["cover"]["tiles"].as_array_mut().unwrap() {
            if tile.get("fenced").is_some() {
                *tile = json!("beyond");
            }
        }
    };
    assert!(rejection(&boxed, &unfenced).contains("touches"));
    for (field, value, step) in [
        ("tiles", json!([]), "fill"),
        ("fences", json!(["s0 + 9", "s0 + 9"]), "nowhere positive"),
        ("fences", json!(["-s0", "-s0"]), "positive at the point"),
        ("scaling", json!(["0", "0", "0"]), "scaling"),
    ] {
        let found = rejection(&boxed, &|proof| proof["cover"][field] = value.clone());
        assert!(found.contains(step), "{field}: {found}");
    }

    let no_legs = |proof: &mut Value| proof["legs"] = json!([]);
    assert!(rejection(BEAM, &no_legs).contains("legs"));
}

#[test]
fn a_trapping_set_needs_growth_and_must_lie_in_the_domain() {
    // The cycle meets x = 0, so every solution near it leaves x > 0.
    let shrinking = cone("1/2");
    let halved = format!("{}; domain x > 0", cone("3/2"));
    let held = format!("{}; constraint z = 0", cone("3/2"));
    let others = [&shrinking[..], &halved, &held];
    assert_proves(
        &cone("3/2"),
        Verdict::SpiralBlowUp,
        Theorem::TrappingSet,
        &others,
    );

    // Without the turning terms, the cone consists of equilibria.
    let still = cone("3/2").replace("(s + z^2)", "0");
    let upper = format!("{}; domain z > 0", cone("3/2"));
    assert_proves(
        &upper,
        Verdict::SpiralBlowUp,
        Theorem::TrappingSet,
        &[&still],
    );
}

#[test]
fn a_trapping_set_may_repel() {
    // Now s/z^2 moves away from 1, and the cone is as before. On z = 0, the mean is larger still.
    let repelling = cone("3/2").replace("c + 2*z^2 - 2*s", "c - 2*z^2 + 2*s");
    let text = format!("{repelling}; domain z > 0");
    assert_proves(&text, Verdict::SpiralBlowUp, Theorem::TrappingSet, &[]);
}

#[test]
fn oscillating_equations_blow_up_along_cycles() {
    // If u > 0, then u is below a polynomial in t. A constraint can leave only the origin.
    let positive = format!("{BEAM}; domain u > 0");
    let at_rest =
        format!("{BEAM}; constraint u = 0; constraint v = 0; constraint w = 0; constraint z = 0");
    let linear = BEAM.replace("u^3", "u");
    let others = [&positive[..], &at_rest, &linear];
    assert_proves(BEAM, Verdict::SpiralBlowUp, Theorem::PeriodicOrbit, &others);
    assert_proves(
        THIRD_ORDER,
        Verdict::SpiralBlowUp,
        Theorem::TrappingSet,
        &[],
    );

    for (text, start) in [
        (BEAM, &[1.0, 0.0, 0.0, 0.0][..]),
        (THIRD_ORDER, &[1.0, 0.0, 0.0]),
    ] {
        let escape = |factor| match integrate(&model(text), &[], start, 50.0, factor) {
            Fate::Escapes(time) => time,
            other => panic!("{text}: {other:?}"),
        };
        assert!(escape(1e30) - escape(1e20) < 1e-2, "{text}");
    }
}

#[test]
fn an_orbit_on_a_face_needs_the_face_closed_and_kept() {
    // With p' = -p - 1 - u^2, the integral of u^2 diverges at a blow-up, so p turns negative first.
    let with = |rest: &str| format!("{BEAM}; {rest}");
    let leaking = with("p' = -p - 1 - u^2; domain p >= 0");
    let kept = with("p' = -p; domain p >= 0");
    assert_proves(
        &kept,
        Verdict::SpiralBlowUp,
        Theorem::PeriodicOrbit,
        &[&leaking],
    );
}

#[test]
fn a_cycle_of_a_balance_counts_where_the_main_chart_misses_it() {
    // The state p stays bounded and acts on nothing, but its term outweighs the others.
    let text = format!("{THIRD_ORDER}; p' = -p^3*u^4");
    assert_eq!(decide(&text).verdict(), Verdict::SpiralBlowUp);
}

/// The verdicts of a landscape on a grid of its window.
fn on_a_grid(landscape: &Landscape, steps: usize) -> Vec<(Vec<f64>, Verdict)> {
    let axes = landscape.model().axes();
    let point = |number: usize| -> Vec<f64> {
        let step = |axis: usize| (number / steps.pow(axis as u32) % steps) as f64;
        let coordinate = |axis: usize| axes[axis].at((step(axis) + 0.371) / steps as f64);
        (0..axes.len()).map(coordinate).collect()
    };
    let located = |point: Vec<f64>| {
        let verdict = landscape.verdict_at(&point).unwrap();
        (point, verdict)
    };
    (0..steps.pow(axes.len() as u32))
        .map(point)
        .map(located)
        .collect()
}

/// Checks that no verdict is wrong, where `excess` is positive just if some solution blows up.
/// Returns the share that is not decided.
fn grey_share(landscape: &Landscape, steps: usize, excess: fn(&[f64]) -> f64) -> f64 {
    let grid = on_a_grid(landscape, steps);
    for (point, verdict) in grid.iter().filter(|(_, verdict)| verdict.is_decided()) {
        assert_eq!(verdict.blows_up(), excess(point) > 0.0, "{point:?}");
    }
    let grey = grid.iter().filter(|(_, verdict)| !verdict.is_decided());
    grey.count() as f64 / grid.len() as f64
}

#[test]
fn a_strip_of_the_chosen_width_encloses_the_true_boundary() {
    let family = model(&format!("{}; sweep a = 0..1.9; domain z > 0", cone("a")));

    let mut shares = Vec::new();
    for width in [0.1, 0.02] {
        let options = Options::default().with_strip_width(width);
        let landscape = Landscape::compute(&family, &options).unwrap();
        assert!(!landscape.verdict_at(&[1.0]).unwrap().is_decided());
        assert!(
            landscape
                .boundaries()
                .iter()
                .any(|b| b.kinds() == [Kind::Strip])
        );

        let share = grey_share(&landscape, 1000, |point| point[0] - 1.0);
        assert!(share <= 2.0 * width, "{share}");
        shares.push(share);

        #[cfg(feature = "serde")]
        {
            let reopened = Landscape::from_json(&landscape.to_json()).unwrap();
            assert_eq!(on_a_grid(&reopened, 100), on_a_grid(&landscape, 100));
        }
    }
    assert!(shares[1] < shares[0]);
}

#[test]
fn a_curved_boundary_is_enclosed_too() {
    let text = format!(
        "{}; sweep a = 0..1.5, b = -0.5..0.5; domain z > 0",
        cone("a + b^2")
    );
    let options = Options::default().with_strip_width(0.04);
    let landscape = Landscape::compute(&model(&text), &options).unwrap();

    let share = grey_share(&landscape, 40, |p| p[0] + p[1] * p[1] - 1.0);
    assert!(share < 0.4, "{share}");
    assert_eq!(landscape.verdict_at(&[0.2, 0.3]), Ok(Verdict::NoBlowUp));
    assert_eq!(landscape.verdict_at(&[1.4, 0.0]), Ok(Verdict::SpiralBlowUp));
}

#[test]
fn dulac_functions_reach_the_edge_where_the_rate_vanishes() {
    let landscape = landscape(&format!("{}; {ORTHANT}; sweep a = -1..1", focus("a")));
    assert_eq!(grey_share(&landscape, 1000, |point| point[0]), 0.0);
    assert_eq!(landscape.verdict_at(&[-1e-30]), Ok(Verdict::NoBlowUp));
}

#[test]
fn homogeneous_families_are_covered_by_cones() {
    // For b > 0 this is the cone for a/b, in another time.
    let equations = cone("a").replace("- z^2 + 3*", "- b*z^2 + 3*b*");
    let equations = equations.replace("2*z^2 - 2*s", "2*b*(z^2 - s)");
    let equations = equations.replace("(s + z^2)", "b*(s + z^2)");
    let text = format!("{equations}; sweep a = 0..2, b = 0..2; domain z > 0, a > 0, b > 0");

    let options = Options::default().with_strip_width(0.02);
    let landscape = Landscape::compute(&model(&text), &options).unwrap();
    assert_eq!(landscape.verdict_at(&[1e20, 2e20]), Ok(Verdict::NoBlowUp));
    assert_eq!(
        landscape.verdict_at(&[3e-20, 2e-20]),
        Ok(Verdict::SpiralBlowUp)
    );
    assert!(grey_share(&landscape, 40, |p| p[0] - p[1]) < 0.3);
}

#[test]
fn a_parameter_that_only_changes_the_units_is_covered_whole() {
    for text in [BEAM, THIRD_ORDER] {
        let landscape = landscape(&format!("{}; sweep a", text.replace("-u^3", "-a*u^3")));
        for a in [1e-40, 1.0, 1e40] {
            assert_eq!(
                landscape.verdict_at(&[a]),
                Ok(Verdict::SpiralBlowUp),
                "{text}"
            );
        }
        assert_eq!(landscape.verdict_at(&[-1.0]), Ok(Verdict::BlowUp));
    }
}

#[test]
fn the_proofs_show_progress_and_can_be_skipped() {
    let family = model(&format!("{}; sweep a = 0..0.5", cone("a")));

    for (cycles, expected) in [
        (true, Verdict::NoBlowUp),
        (false, Verdict::NoDirectionalBlowUp),
    ] {
        let stages = Arc::new(Mutex::new(Vec::new()));
        let seen = Arc::clone(&stages);
        let options = Options::default()
            .with_cycles(cycles)
            .with_strip_width(0.25)
            .with_progress(move |progress| seen.lock().unwrap().push(progress.stage));
        let was_shown = || std::mem::take(&mut *stages.lock().unwrap()).contains(&Stage::Cycles);

        let classifier = Classifier::new(&family, &options);
        assert_eq!(classifier.verdict(&[0.25]), Ok(expected));
        assert_eq!(classifier.classify(&[0.25]).unwrap().verdict(), expected);
        assert_eq!(was_shown(), cycles);

        let landscape = Landscape::compute(&family, &options).unwrap();
        assert_eq!(landscape.verdict_at(&[0.25]), Ok(expected));
        assert_eq!(was_shown(), cycles);
    }
}
