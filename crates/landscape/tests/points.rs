//! Many points of one model. Proofs on regions answer most of them, and must not show in the verdicts.

use blowup_landscape::*;
use rayon::prelude::*;

/// Small integers lie on boundaries, and where boundaries meet.
fn grid() -> Vec<[f64; 2]> {
    let steps = || (-6..=6).map(|k| f64::from(k) / 2.0);
    steps().flat_map(|a| steps().map(move |b| [a, b])).collect()
}

#[test]
fn a_degenerate_family_has_its_known_verdicts_on_and_off_the_boundaries() {
    // x blows up just if a·b > 1. Otherwise y does just if a > 0, and z follows linearly.
    let text =
        "x' = (a*b - 1)*x^2 \n y' = a*y^2 \n z' = x - z \n sweep a, b \n domain x > 0, y > 0";
    let classifier = Classifier::new(&text.parse().unwrap(), &Options::default());

    for [a, b] in grid() {
        let expected = if a * b > 1.0 || a > 0.0 {
            Verdict::BlowUp
        } else {
            Verdict::NoBlowUp
        };
        assert_eq!(classifier.verdict(&[a, b]).unwrap(), expected, "{a}, {b}");
    }
}

#[test]
fn poles_and_signs_are_respected_after_any_number_of_points() {
    let text = "x' = b*x^2/(a - 1) \n y' = x - y \n sweep a, b \n domain x > 0, b >= 0";
    let classifier = Classifier::new(&text.parse().unwrap(), &Options::default());

    for [a, b] in grid() {
        let found = classifier.verdict(&[a, b]);
        if b < 0.0 {
            assert_eq!(found.unwrap(), Verdict::Outside);
        } else if a == 1.0 {
            assert!(matches!(found, Err(Error::Pole)));
        } else if a > 1.0 && b > 0.0 {
            assert_eq!(found.unwrap(), Verdict::BlowUp);
        } else {
            assert_eq!(found.unwrap(), Verdict::NoBlowUp);
        }
    }
}

#[test]
fn verdicts_are_those_of_single_points_in_any_order_and_on_any_thread() {
    let model: Model = "
        x' = -b*x*z + a*y^2
        y' = -b*x*y + (b - a)*x*z + a*y^2
        z' = (a + b)*x^2 - a*x*z - a*z^2
        sweep a, b
        domain x > 0, y > 0, z > 0"
        .parse()
        .unwrap();
    let options = Options::default().with_cycles(false);
    let points = grid();

    let in_turn = Classifier::new(&model, &options);
    let shared = Classifier::new(&model, &options);
    let backwards: Vec<Verdict> = points
        .par_iter()
        .rev()
        .map(|p| shared.verdict(p).unwrap())
        .collect();

    let mut decided = 0;
    for (point, other) in points.iter().zip(backwards.into_iter().rev()) {
        let verdict = in_turn.verdict(point).unwrap();
        assert_eq!(verdict, other, "{point:?}");

        let alone = classify(&model, point, &options).unwrap().verdict();
        if alone.is_decided() {
            assert_eq!(verdict, alone, "{point:?}");
            decided += 1;
        }
    }
    assert!(decided > 120);
}
