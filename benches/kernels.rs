//! The kernels, each by itself. Vector kernels stand beside their portable twins.
#![allow(missing_docs)]

use std::hint::black_box;

use blowup_examples::{model, path, system};
use blowup_landscape::poly::modular::{Dense, Fibration, Primes};
use blowup_landscape::poly::{Budget, MonomialOrder};
use blowup_landscape::{Classifier, Landscape, Options, discriminants, elim, homotopy};
use criterion::{Criterion, criterion_group, criterion_main};

fn row_reduction(c: &mut Criterion) {
    let (columns, values): (Vec<u32>, _) = (
        (0..1000).map(|i| 3 * i).collect(),
        vec![[123_456_789; 4]; 1000],
    );
    let (mut dense, squares) = (vec![[0; 4]; 3000], [2_147_483_647u64.pow(2); 4]);
    c.bench_function("row reduction/vector", |b| {
        b.iter(|| {
            elim::kernels::subtract_row(&mut dense, &columns, &values, black_box([7; 4]), squares)
        })
    });
    c.bench_function("row reduction/portable", |b| {
        b.iter(|| {
            elim::kernels::subtract_row_portable(
                &mut dense,
                &columns,
                &values,
                black_box([7; 4]),
                squares,
            )
        })
    });
}

fn dense_rows(c: &mut Criterion) {
    let field = Primes::default().draw();
    let (mut target, source) = (field.random(0, 1000), field.random(1, 1000));
    c.bench_function("dense row/vector", |b| {
        b.iter(|| field.add_multiple(&mut target, black_box(7), &source))
    });
    c.bench_function("dense row/portable", |b| {
        b.iter(|| field.add_multiple_portable(&mut target, black_box(7), &source))
    });
}

fn subresultants(c: &mut Criterion) {
    let (field, budget) = (Primes::default().draw(), Budget::unlimited());
    let curve = |degree: usize| -> Vec<Dense> {
        let row = |length: usize| field.random((100 * degree + length) as u64, length);
        let lengths = (1..=degree + 1).rev();
        lengths
            .map(|length| Dense::new(field, row(length)))
            .collect()
    };
    let fibration = Fibration {
        first: &curve(30),
        second: &curve(29),
        index: 0,
    };

    let points = field.random(0, 1000);
    c.bench_function("resultants/vector", |b| {
        b.iter(|| fibration.at(&points, &budget))
    });
    c.bench_function("resultants/portable", |b| {
        b.iter(|| fibration.at_portable(&points, &budget))
    });
}

fn solvers(c: &mut Criterion) {
    let katsura = system(&path("systems/katsura-6.txt")).polynomials;
    for (name, vectorize) in [
        ("path tracking/vector", true),
        ("path tracking/portable", false),
    ] {
        let mut settings = homotopy::Settings::default();
        settings.vectorize = vectorize;
        c.bench_function(name, |b| b.iter(|| homotopy::solve(&katsura, &settings)));
    }
    c.bench_function("Gröbner basis", |b| {
        b.iter(|| elim::groebner_basis(&katsura, MonomialOrder::DegRevLex, &Budget::unlimited()))
    });
}

fn curves(c: &mut Criterion) {
    let (quadratic, options) = (model("quadratic-3-states"), Options::default());
    let boundaries = discriminants(&quadratic, &options).expect("the model is valid");
    let [.., small, radial, _] = &boundaries
        .iter()
        .map(|b| b.polynomial())
        .collect::<Vec<_>>()[..]
    else {
        return;
    };
    let (projection, product) = (
        elim::discriminant(radial, 1, &Budget::unlimited())
            .ok()
            .and_then(|p| p.to_univariate())
            .unwrap_or_default(),
        *small * *radial,
    );
    c.bench_function("discriminant of degree 12", |b| {
        b.iter(|| elim::discriminant(radial, 1, &Budget::unlimited()))
    });
    c.bench_function("real roots of degree 132", |b| {
        b.iter(|| projection.real_roots())
    });
    c.bench_function("factoring of degree 17", |b| b.iter(|| product.factor()));
    let (classifier, landscape) = (
        Classifier::new(&quadratic, &options),
        Landscape::compute(&model("four-competitors"), &options).expect("the model is valid"),
    );
    let mut rng = fastrand::Rng::with_seed(0);
    let mut point = || [0; 2].map(|_| 6.0 * rng.f64() - 3.0);
    c.bench_function("classify", |b| b.iter(|| classifier.verdict(&point())));
    c.bench_function("membership", |b| b.iter(|| landscape.locate(&point())));
}

criterion_group!(
    kernels,
    row_reduction,
    dense_rows,
    subresultants,
    solvers,
    curves
);
criterion_main!(kernels);
