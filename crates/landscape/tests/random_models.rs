//! Seeded properties of random models.

mod common;

use blowup_landscape::*;
use common::*;

/// How many models each property is tried on. `BLOWUP_CASES` raises it for a longer run.
fn cases(default: u64) -> std::ops::Range<u64> {
    0..std::env::var("BLOWUP_CASES")
        .ok()
        .and_then(|n| n.parse().ok())
        .unwrap_or(default)
}

/// A sparse system with a random domain. `parameters` replace some coefficients.
fn random_model(rng: &mut fastrand::Rng, states: usize, parameters: &[&str]) -> String {
    let names = &["x", "y", "z"][..states];
    let (degree, mut lines) = (if states == 2 { rng.usize(2..4) } else { 2 }, Vec::new());
    for (i, name) in names.iter().enumerate() {
        let mut terms = Vec::new();
        for term in 0..rng.usize(1..5) {
            let coefficient = parameters.get(i).filter(|_| term == 0).map_or_else(
                || [-3, -2, -1, -1, 1, 2][rng.usize(..6)].to_string(),
                |p| p.to_string(),
            );
            let factors: String = (0..degree - rng.usize(..5).saturating_sub(2))
                .map(|_| format!("*{}", names[rng.usize(..states)]))
                .collect();
            terms.push(format!("({coefficient}){factors}"));
        }
        if rng.bool() {
            terms.push(format!("-{name}^{degree}"));
        }
        lines.push(format!("{name}' = {}", terms.join(" + ")));
    }
    let relation = ["", ">", ">", ">="][rng.usize(..4)];
    lines.extend(
        names
            .iter()
            .filter(|_| !relation.is_empty() && rng.usize(..6) > 0)
            .map(|name| format!("domain {name} {relation} 0")),
    );
    lines.extend(parameters.iter().map(|p| format!("sweep {p}")));
    lines.join(";")
}

fn contradict(a: Verdict, b: Verdict) -> bool {
    let one_way = |a: Verdict, b: Verdict| {
        a.blows_up() && b == Verdict::NoBlowUp
            || a == Verdict::BlowUp
                && matches!(b, Verdict::NoDirectionalBlowUp | Verdict::SpiralBlowUp)
    };
    one_way(a, b) || one_way(b, a)
}

#[test]
fn a_points_own_verdict_never_contradicts_its_regions() {
    let mut compared = 0;
    for seed in cases(60) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let text = random_model(&mut rng, 2 + usize::from(seed % 3 == 0), &["a", "b"]);
        let landscape = landscape(&text);
        let classifier = Classifier::new(landscape.model(), &Options::default());
        for denominator in [1.0, 1.0, 1.0, 2.0, 2.0, 4.0, 16.0, 64.0, 256.0, 1024.0] {
            let point =
                [0; 2].map(|_| ((rng.f64() * 8.0 - 4.0) * denominator).round() / denominator);
            let (region, own) = (
                landscape.locate(&point).unwrap().verdict(),
                classifier.verdict(&point).unwrap(),
            );
            assert!(
                !contradict(region, own),
                "{text} at {point:?}: {region} against {own}"
            );
            compared += usize::from(region.is_decided() && own.is_decided());
        }
    }
    assert!(compared > 300);
}

#[test]
fn witnesses_blow_up_and_no_solution_does_where_that_is_ruled_out() {
    let mut seen = [0, 0];
    for seed in cases(200) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let text = random_model(&mut rng, 2 + seed as usize % 2, &[]);
        let (answer, model) = (decide(&text), model(&text));
        if answer.verdict().blows_up() {
            assert_blows_up(
                &model,
                &[],
                &answer
                    .witness()
                    .unwrap_or_else(|| panic!("no witness for {text}")),
            );
            seen[0] += 1;
        } else if answer.verdict() == Verdict::NoBlowUp {
            let start: Vec<f64> = model
                .system()
                .domain()
                .iter()
                .map(|d| {
                    if d.is_some() {
                        0.5 + 2.0 * rng.f64()
                    } else {
                        5.0 * rng.f64() - 2.5
                    }
                })
                .collect();
            // Growth can be doubly exponential without blow-up, but that takes longer to pass 10^60 than to pass 10^12.
            let fates = [1e12, 1e60].map(|factor| integrate(&model, &[], &start, 1.0, factor));
            assert!(
                !matches!(fates, [Fate::Escapes(a), Fate::Escapes(b)] if b - a < 1e-3),
                "{text} from {start:?}"
            );
            seen[1] += 1;
        }
    }
    assert!(seen.iter().all(|&count| count > 30), "{seen:?}");
}
