//! Our side of each measurement. A job prints its answer, or its rate.

use std::time::Instant;

use blowup_examples::{model, panels, path, system};
use blowup_landscape::poly::{Budget, Monomial, MonomialOrder};
use blowup_landscape::{
    Classifier, Error, Kind, Landscape, Model, Options, Polynomial, Variables, discriminants, elim,
    homotopy,
};

/// A dense homogeneous system on the orthant, with coefficients that are affine in the parameters. `name` is `states-degree-parameters`.
pub fn generic(name: &str) -> Option<String> {
    let [states, degree, parameters] = name
        .split('-')
        .map(|n| n.parse().ok())
        .collect::<Option<Vec<usize>>>()?[..]
    else {
        return None;
    };
    let (mut rng, names) = (
        fastrand::Rng::with_seed(1),
        Variables::from_iter(
            (0..states)
                .map(|i| format!("x{i}"))
                .chain((0..parameters).map(|i| format!("p{i}"))),
        ),
    );
    let mut coefficient = || {
        (states..states + parameters)
            .map(Polynomial::variable)
            .chain([Polynomial::one()])
            .map(|p| p * Polynomial::from(rng.i64(-9..10)))
            .sum::<Polynomial>()
    };
    let mut equation = |i: usize| {
        let field: Polynomial = Monomial::all_of_degree(states, degree as u32)
            .into_iter()
            .map(|m| Polynomial::from(m) * coefficient())
            .sum();
        format!("x{i}' = {}\ndomain x{i} > 0\n", names.display(&field))
    };
    let sweeps = (0..parameters).map(|i| format!("sweep p{i} = -3..3\n"));
    Some((0..states).map(&mut equation).chain(sweeps).collect())
}

/// Points a second, over `count` random points of the window.
fn rate<T>(
    model: &Model,
    count: usize,
    decide: impl Fn(&[f64; 2]) -> Result<T, Error>,
) -> Result<f64, Error> {
    let (mut rng, windows, start) = (
        fastrand::Rng::with_seed(0),
        [0, 1].map(|i| [0.0, 1.0].map(|end| model.axes()[i].at(end))),
        Instant::now(),
    );
    for _ in 0..count {
        std::hint::black_box(decide(
            &windows.map(|[low, high]| low + (high - low) * rng.f64()),
        )?);
    }
    Ok(count as f64 / start.elapsed().as_secs_f64())
}

pub fn run(job: &str, name: &str) -> Result<(), Box<dyn std::error::Error>> {
    let (options, polynomials) = (Options::default(), || {
        system(&path(&format!("systems/{name}.txt"))).polynomials
    });
    let model = || {
        let dense = generic(name).and_then(|text| text.parse().ok());
        dense.unwrap_or_else(|| model(name))
    };
    match job.split_once(':').unwrap_or((job, "")) {
        ("boundaries", _) => {
            let (model, start) = (model(), Instant::now());
            let boundaries = discriminants(&model, &options)?;
            println!("seconds {}", start.elapsed().as_secs_f64());
            for boundary in boundaries {
                if [Kind::Algebraic, Kind::Radial]
                    .iter()
                    .any(|kind| boundary.kinds().contains(kind))
                {
                    println!("{boundary}");
                }
            }
        }
        ("landscape", _) => {
            let landscape = Landscape::compute(&model(), &options)?;
            let degree = landscape
                .boundaries()
                .iter()
                .map(|b| b.polynomial().degree())
                .max()
                .map_or("-".to_owned(), |d| d.to_string());
            println!(
                "{} | {degree} | {}",
                landscape.method(),
                landscape.regions().len()
            );
        }
        ("panels", _) => {
            for panel in panels() {
                if panel.figure.starts_with('3') == (name == "Figure 3") {
                    Landscape::compute(&blowup_examples::model(&panel.name), &panel.options())?;
                }
            }
        }
        ("groebner", _) => println!(
            "{}",
            elim::groebner_basis(
                &polynomials(),
                MonomialOrder::DegRevLex,
                &Budget::unlimited()
            )?
            .len()
        ),
        ("solve", _) => println!(
            "{}",
            homotopy::solve(&polynomials(), &Default::default())?
                .solutions
                .len()
        ),
        ("membership", count) => {
            let landscape = Landscape::compute(&model(), &options)?;
            println!(
                "{:.0}",
                rate(landscape.model(), count.parse()?, |point| landscape
                    .locate(point))?
            );
        }
        ("classify", count) => {
            let classifier = Classifier::new(&model(), &options);
            println!(
                "{:.0}",
                rate(classifier.model(), count.parse()?, |point| classifier
                    .verdict(point))?
            );
        }
        ("reasons", count) => {
            let classifier = Classifier::new(&model(), &options);
            println!(
                "{:.0}",
                rate(classifier.model(), count.parse()?, |point| classifier
                    .classify(point))?
            );
        }
        _ => return Err(format!("no job `{job}`").into()),
    }
    Ok(())
}
