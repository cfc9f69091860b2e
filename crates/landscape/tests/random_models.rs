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
        let is_planar_spiral =
            answer.verdict() == Verdict::SpiralBlowUp && model.states().len() == 2;
        if answer.verdict().blows_up() && answer.reason().balance.is_none() && !is_planar_spiral {
            // Only a balance or a planar spiral is sure to give the search a start.
            continue;
        }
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

/// A point with small coordinates, which often lies on a wall.
fn simple_point(rng: &mut fastrand::Rng, dimension: usize) -> Vec<f64> {
    (0..dimension)
        .map(|_| f64::from(rng.i8(-6..=6)) / 2.0)
        .collect()
}

/// The model in new coordinates: each old state is given in the new ones, and each new derivative in
/// the old ones, which are named `dx`, `dy` and `dz`.
fn transformed(text: &str, old: &[String], derivatives: &[String], keeps_domain: bool) -> String {
    let mut lines = Vec::new();
    for line in text.split(';') {
        if let Some((state, rate)) = line.split_once("' = ") {
            lines.push(format!("d{state} = {rate}"));
        } else if keeps_domain {
            lines.push(line.replace('x', "u").replace('y', "v").replace('z', "w"));
        }
    }

    let definitions = ["x", "y", "z"]
        .iter()
        .zip(old)
        .map(|(name, value)| format!("{name} = {value}"));
    let mut equations: Vec<_> = ["u", "v", "w"].iter().zip(derivatives).collect();
    equations.reverse();
    let equations = equations
        .into_iter()
        .map(|(name, rate)| format!("{name}' = {rate}"));
    Vec::from_iter(definitions.chain(lines).chain(equations)).join(";")
}

#[test]
fn units_and_the_order_of_the_states_never_change_a_verdict() {
    let mut decided = 0;
    for seed in cases(150) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let states = 2 + seed as usize % 2;
        let text = random_model(&mut rng, states, &[]);

        let mut unit = || format!("{}e{}", rng.u8(1..10), rng.i8(-15..=15));
        let time = unit();
        let units: Vec<String> = (0..states).map(|_| unit()).collect();
        let old: Vec<_> = units
            .iter()
            .zip(["u", "v", "w"])
            .map(|(k, u)| format!("{k}*{u}"))
            .collect();
        let rates = units
            .iter()
            .zip(["dx", "dy", "dz"])
            .map(|(k, dx)| format!("{time}*{dx}/{k}"));

        let rescaled = transformed(&text, &old, &Vec::from_iter(rates), true);
        assert_eq!(
            decide(&rescaled).verdict(),
            decide(&text).verdict(),
            "{rescaled}"
        );
        decided += usize::from(decide(&text).verdict().is_decided());
    }
    assert!(decided > 100, "{decided}");
}

#[test]
fn an_affine_change_of_the_states_never_contradicts_a_verdict() {
    let mut compared = 0;
    for seed in cases(150) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let states = 2 + seed as usize % 2;
        let text = random_model(&mut rng, states, &[]);
        let free = text.split(";domain").next().unwrap();

        let [k, m, shift] = [0; 3].map(|_| rng.i8(-3..=3));
        let old = [
            format!("u + ({k})*v + ({shift})"),
            "v - 1".to_owned(),
            format!("w + ({m})*v"),
        ];
        let rates = [
            format!("dx - ({k})*dy"),
            "dy".to_owned(),
            format!("dz - ({m})*dy"),
        ];
        let sheared = transformed(free, &old[..states], &rates[..states], false);

        let verdicts = [free, &sheared].map(|text| decide(text).verdict());
        let says_no = verdicts.contains(&Verdict::NoBlowUp);
        assert!(
            !(says_no && verdicts.iter().any(|v| v.blows_up())),
            "{sheared}"
        );
        compared += usize::from(verdicts.iter().all(|verdict| verdict.is_decided()));
    }
    assert!(compared > 80, "{compared}");
}

#[test]
fn a_criterion_agrees_with_each_point_on_the_walls_and_off_them() {
    let mut on_walls = 0;
    for seed in cases(60) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut text = random_model(&mut rng, 2 + usize::from(seed % 4 == 0), &["a", "b"]);
        text += ["", "", ";domain a >= 0", ";domain b < 0"][rng.usize(..4)];

        let landscape = landscape(&text);
        let Some(criterion) = landscape.walls().and_then(Walls::criterion) else {
            continue;
        };
        let classifier = Classifier::new(landscape.model(), &Options::default());

        for _ in 0..40 {
            let point = simple_point(&mut rng, 2);
            let own = classifier.verdict(&point).unwrap();
            if own.is_decided() {
                assert_eq!(
                    criterion.holds_at(&point),
                    Ok(own.blows_up()),
                    "{text} at {point:?}"
                );
                on_walls += usize::from(landscape.verdict_at(&point) == Ok(Verdict::Boundary));
            }
        }
    }
    assert!(on_walls > 50, "{on_walls}");
}

#[test]
fn regions_in_three_parameters_agree_with_their_points() {
    let mut compared = 0;
    for seed in cases(25) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let text = random_model(&mut rng, 2, &["a", "b"]).replace("(-3)", "(c)") + ";sweep c";
        let landscape = landscape(&text);
        let classifier = Classifier::new(landscape.model(), &Options::default());

        for _ in 0..40 {
            let point = simple_point(&mut rng, 3);
            let region = landscape.verdict_at(&point).unwrap();
            let own = classifier.verdict(&point).unwrap();
            assert!(
                !contradict(region, own),
                "{text} at {point:?}: {region} against {own}"
            );
            compared += usize::from(region.is_decided() && own.is_decided());
        }
    }
    assert!(compared > 400, "{compared}");
}

/// A planar system on an invariant surface z = g(x, y) in space, with a random flow off the surface.
struct Lifted {
    planar: String,
    spatial: String,
}

fn lifted(rng: &mut fastrand::Rng, parameters: &[&str]) -> Lifted {
    let planar = random_model(rng, 2, parameters);
    let rates: Vec<&str> = planar
        .split(';')
        .filter_map(|line| line.split(" = ").nth(1))
        .collect();
    let rest: Vec<&str> = planar.split(';').skip(2).collect();

    let [k, m, p, q, r] = [0; 5].map(|_| rng.i8(-2..=2));
    let (surface, slope) = match rng.usize(..3) {
        0 => (format!("({k})*x*y"), format!("({k})*(x*dy + y*dx)")),
        _ => (
            format!("({k})*x + ({m})*y + 1"),
            format!("({k})*dx + ({m})*dy"),
        ),
    };
    let spatial = format!(
        "h = z - ({surface}); dx = {} + ({p})*h*z; dy = {} + ({q})*h*y; x' = dx; y' = dy;\
         z' = {slope} + ({r})*h*x; constraint h = 0; {}",
        rates[0],
        rates[1],
        rest.join(";")
    );
    Lifted { planar, spatial }
}

/// Whether two verdicts on the same dynamics can both be true.
fn are_compatible(a: Verdict, b: Verdict) -> bool {
    let both = [a, b];
    let is_opposed = both.contains(&Verdict::NoBlowUp) && both.iter().any(|v| v.blows_up());
    let is_split = both.contains(&Verdict::SustainedBlowUp) && both.contains(&Verdict::Bursting);
    !is_opposed && !is_split
}

#[test]
fn a_constrained_region_agrees_with_its_points_and_with_the_flow_on_the_variety() {
    let mut compared = 0;
    for seed in cases(60) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let options = Options::default().with_stability(seed % 2 == 0);
        let Lifted { planar, spatial } = lifted(&mut rng, &["a"]);
        let landscape = Landscape::compute(&model(&spatial), &options).unwrap();

        for _ in 0..6 {
            let point = [Rational::new(rng.i32(-40..40).into(), 7.into())];
            let region = landscape.verdict_at(&point).unwrap();
            let own = classify(&model(&spatial), &point, &options).unwrap();
            let flat = classify(&model(&planar), &point, &options).unwrap();

            for other in [own.verdict(), flat.verdict()] {
                assert!(
                    are_compatible(region, other),
                    "{spatial} at {point:?}: {region}, {other}"
                );
            }
            if region.blows_up()
                && let Some(witness) = flat.witness()
            {
                assert_blows_up(&model(&planar), &point, &witness);
            }
            compared += usize::from(region.is_decided() && flat.verdict().is_decided());
        }
    }
    assert!(compared > 60, "{compared}");
}

#[test]
fn stability_agrees_with_each_point_and_with_solutions_near_a_witness() {
    let options = Options::default().with_stability(true);
    let mut seen = [0, 0];

    for seed in cases(160) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let text = random_model(&mut rng, 2 + usize::from(seed % 8 == 0), &["a"]);
        let model = model(&text);
        let landscape = Landscape::compute(&model, &options).unwrap();

        for _ in 0..4 {
            let point = [Rational::new(rng.i32(-40..40).into(), 7.into())];
            let region = landscape.verdict_at(&point).unwrap();
            let own = classify(&model, &point, &options).unwrap();
            assert!(are_compatible(region, own.verdict()), "{text} at {point:?}");

            seen[0] += usize::from(region == Verdict::Bursting && own.verdict() == region);
            if region != Verdict::SustainedBlowUp {
                continue;
            }

            // An open set blows up, so a start that is moved a little into the domain does.
            let witness = own.witness().unwrap();
            let size = witness
                .initial
                .iter()
                .fold(0.0f64, |size, x| size.max(x.abs()));
            let nudge = |x: &f64| x * (1.0 + 1e-4 * rng.f64()) + 1e-9 * size;
            let start: Vec<f64> = witness.initial.iter().map(nudge).collect();

            let fate = integrate(&model, &point, &start, 2.0 * witness.time, 1e6);
            assert!(
                matches!(fate, Fate::Escapes(_)),
                "{text} at {point:?}: {fate:?}"
            );
            seen[1] += 1;
        }
    }
    assert!(seen[0] > 0 && seen[1] > 50, "{seen:?}");
}
