//! The three methods check one another, and the solvers meet published counts.

use std::collections::BTreeSet;

use blowup_examples::{model, panels, path, system};
use blowup_landscape::*;

#[test]
fn routing_finds_the_regions_of_the_exact_method() {
    for panel in panels() {
        // Only the exact method cuts strips off grey regions.
        let options = panel.options().with_cycles(false);
        let exact = Landscape::compute(&model(&panel.name), &options).unwrap();
        if exact
            .boundaries()
            .iter()
            .map(|b| b.polynomial().degree())
            .sum::<u32>()
            <= 40
        {
            let routed =
                Landscape::compute(exact.model(), &options.with_method(Method::Routing)).unwrap();
            let homes: BTreeSet<_> = routed
                .regions()
                .iter()
                .map(|r| exact.locate(r.sample()).unwrap().region().unwrap())
                .collect();
            assert_eq!(homes.len(), exact.regions().len(), "{}", panel.name);

            // Routing proves no wall away, so it keeps those that cut a proof into cases.
            let walls = exact.boundaries().iter().chain(exact.proof_walls());
            let walls: Vec<_> = walls.map(|wall| wall.polynomial().clone()).collect();
            let cells = Arrangement::compute(&walls, 2, &Options::default()).unwrap();
            assert_eq!(
                routed.regions().len(),
                cells.samples().len(),
                "{}",
                panel.name
            );
        }
    }
}

#[test]
fn sampling_differs_from_the_exact_method_only_beside_a_boundary() {
    const SQUARE: f64 = 10.0 / 255.0;
    let mut rng = fastrand::Rng::with_seed(4);
    for panel in panels() {
        // Sampling leaves the cycles at infinity open.
        let options = panel.options().with_cycles(false);
        let [exact, sampled] = [Method::Exact, Method::Sampled].map(|m| {
            Landscape::compute(&model(&panel.name), &options.clone().with_method(m)).unwrap()
        });
        let points = (0..2000).map(|_| [10.0 * rng.f64() - 5.0, 10.0 * rng.f64() - 5.0]);
        let differing: Vec<_> = points
            .filter(|p| exact.locate(p).unwrap().verdict() != sampled.locate(p).unwrap().verdict())
            .collect();
        assert!(
            differing.len() <= 10,
            "{}: {} of 2000 differ",
            panel.name,
            differing.len()
        );
        for [x, y] in differing {
            let around = [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]]
                .map(|[a, b]| exact.locate(&[x + a * SQUARE, y + b * SQUARE]).unwrap());
            assert!(
                around
                    .iter()
                    .any(|near| *near != exact.locate(&[x, y]).unwrap()),
                "{} at ({x}, {y})",
                panel.name
            );
        }
    }
}

#[test]
fn both_methods_count_the_regions_of_awkward_curves() {
    for (name, count) in [
        ("acnode", 2),
        ("asymptotes", 6),
        ("lemniscate", 3),
        ("no-real-points", 1),
    ] {
        let curves = system(&path(&format!("systems/{name}.txt"))).polynomials;
        let routed = (0..10).map(|seed| {
            Options::default()
                .with_method(Method::Routing)
                .with_seed(seed)
        });
        for options in routed.chain([Options::default()]) {
            assert_eq!(
                Arrangement::compute(&curves, 2, &options)
                    .unwrap()
                    .samples()
                    .len(),
                count,
                "{name}, seed {}",
                options.seed
            );
        }
    }
}

#[test]
fn the_solvers_give_the_counts_of_msolve_and_singular() {
    for (name, solutions, real, basis) in [
        ("katsura-6", 64, 32, 41),
        ("katsura-9", 512, 120, 272),
        ("cyclic-6", 156, 24, 45),
        ("cyclic-7", 924, 56, 209),
    ] {
        let polynomials = system(&path(&format!("systems/{name}.txt"))).polynomials;
        let found = homotopy::solve(&polynomials, &Default::default())
            .unwrap()
            .solutions;
        assert_eq!(
            (found.len(), found.iter().filter(|s| s.is_real()).count()),
            (solutions, real),
            "{name}"
        );
        assert_eq!(
            elim::groebner_basis(
                &polynomials,
                poly::MonomialOrder::DegRevLex,
                &Default::default()
            )
            .unwrap()
            .len(),
            basis,
            "{name}"
        );
    }
}

#[test]
fn the_cached_membership_test_agrees_with_deciding_each_point_afresh() {
    let mut rng = fastrand::Rng::with_seed(8);
    for name in [
        "spatial-quadratic-d",
        "planar-cubic-b",
        "quadratic-2-states",
    ] {
        let landscape = Landscape::compute(&model(name), &Options::default()).unwrap();
        let classifier = Classifier::new(landscape.model(), &Options::default());
        for point in (0..1500).map(|i| [0; 2].map(|_| (rng.f64() - 0.5) * 4f64.powi(i % 9 - 4))) {
            let (region, own) = (
                landscape.locate(&point).unwrap().verdict(),
                classifier.verdict(&point).unwrap(),
            );
            assert!(
                region == own || (region, own) == (Verdict::NoDirectionalBlowUp, Verdict::NoBlowUp),
                "{name} at {point:?}"
            );
        }
    }
}
