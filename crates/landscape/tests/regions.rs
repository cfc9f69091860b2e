//! Region counts that follow from geometry.

use blowup_landscape::*;

fn arrangement(text: &str, dimension: usize, method: Method) -> Arrangement {
    let polynomials = Variables::from_iter(["x", "y", "z"])
        .parse_lines(&text.replace(';', "\n"))
        .unwrap();
    Arrangement::compute(
        &polynomials,
        dimension,
        &Options::default().with_method(method),
    )
    .unwrap()
}

#[test]
fn singular_and_tangent_curves_are_counted_rightly_in_every_position() {
    for (curves, count) in [
        ("x^2 + y^2", 1),
        ("y^2 - x^3; y", 4),
        ("y - x^2; y; y + x^2", 6),
        ("x^2 + y^2 - 1; (x-2)^2 + y^2 - 1", 3),
        ("x^2 + y^2 - 1; x - 1", 3),
        ("(x^2 + y^2)^3 - 4*x^2*y^2", 5),
        ("x*y^2 - 1; x^2*y - 1", 6),
        ("x^2*y^2 - x", 4),
        ("y - x; y - x - 1e-40", 3),
        ("(x - 1e30)^2 + y^2 - 1e-30", 2),
        ("x^2 + 2*y^2 - 3; 2*x^2 + y^2 - 3; x^2 - y^2", 12),
        ("(y^2 - 1)^2 - x^2*(1 - x)^3", 4),
    ] {
        // Each substitution is a homeomorphism of the plane. The last two move special points to irrational abscissae.
        for (x, y) in [
            ("x", "y"),
            ("y", "x"),
            ("(x + 2*y)", "(y - x)"),
            ("(x^3 - 2)", "y"),
            ("(x^3 + x - 1)", "(y - x)"),
        ] {
            let moved = curves.replace('x', "X").replace('y', y).replace('X', x);
            assert_eq!(
                arrangement(&moved, 2, Method::Exact).samples().len(),
                count,
                "{moved}"
            );
        }
    }
}

#[test]
fn membership_is_exact_on_and_beside_walls_and_cuts() {
    let circles = arrangement(
        "x^2 + y^2 - 25; (x^2 + y^2 - 1)*(x^2 + y^2 - 4) + 1/100",
        2,
        Method::Exact,
    );
    let at = |x: f64, y: f64| circles.locate(&[x, y]).unwrap();
    assert_eq!(at(3.0, 4.0), Membership::Wall);
    assert_eq!(
        (at(3.0, 4f64.next_up()), at(5.0, 1e-300), at(-1e300, 0.0)),
        (at(9.0, 9.0), at(9.0, 9.0), at(9.0, 9.0))
    );
    assert_eq!(at(3.0, 4f64.next_down()), at(0.0, -3.0));
    assert_ne!(at(0.0, 0.0), at(0.0, 3.0));
    assert!(
        circles
            .samples()
            .iter()
            .enumerate()
            .all(|(i, sample)| circles.locate(sample) == Ok(Membership::Region(i)))
    );
    assert_eq!(circles.locate(&[f64::NAN, 0.0]), Err(Error::Point(2)));
}

#[test]
fn routing_gives_the_euler_characteristics_of_a_solid_torus_and_a_shell() {
    for (surfaces, expected) in [
        ("(x^2 + y^2 + z^2 + 3)^2 - 16*(x^2 + y^2)", &[0, 1][..]),
        ("x^2 + y^2 + z^2 - 1; x^2 + y^2 + z^2 - 9", &[1, 2, 2]),
    ] {
        let routed = arrangement(surfaces, 3, Method::Routing);
        let mut found: Vec<i64> = (0..routed.samples().len())
            .map(|i| routed.euler_characteristic(i).unwrap())
            .collect();
        found.sort();
        assert_eq!((&found[..], routed.is_complete()), (expected, true));
    }
}

/// The circle's powers cancel to twenty digits near it, so doubles cannot place these points.
#[test]
fn membership_is_exact_where_the_terms_cancel() {
    let rings = arrangement("(x^2 + y^2 - 2)^8 - 1e-20", 2, Method::Exact);
    let at = |x: f64, y: f64| rings.locate(&[x, y]).unwrap();
    let (inside, ring, outside) = (at(0.0, 0.0), at(1.0, 1.0), at(3.0, 0.0));
    assert!(inside != ring && ring != outside && inside != outside);
    // The ring is |x^2 + y^2 - 2| < 10^-2.5 = 0.00316...
    for step in 0..400 {
        let (sine, cosine) = (0.1 * f64::from(step)).sin_cos();
        for (excess, region) in [
            (-0.0032, inside),
            (-0.0031, ring),
            (0.0031, ring),
            (0.0032, outside),
        ] {
            let radius = f64::sqrt(2.0 + excess);
            assert_eq!(at(radius * cosine, radius * sine), region);
        }
    }
}

/// Five of the planes nearly meet at the origin, and two are far from it.
/// Zaslavsky's count for planes in general position is the sum of the binomials C(n, k) for k ≤ 3.
#[test]
fn routing_finds_the_tiny_regions_where_planes_nearly_meet() {
    let planes = "x; y; z; x + y + z - 0.0001; x - 2*y + 3*z - 0.0005; \
                  x + 3*y - z - 100; 2*x + 7*y - 5*z - 201; 3*x - 4*y - 9*z - 1";
    let found = arrangement(planes, 3, Method::Routing);
    assert!(found.is_complete());
    assert_eq!(found.samples().len(), 1 + 8 + 28 + 56);
}

/// Some critical points lie so close to the walls that only the precise retry reaches them. The exact method finds 83.
#[test]
fn routing_finds_every_region_of_a_dense_cubic_family() {
    let model: Model = "
        x' = (3*a + b - 5*c + 5)*x^3 + (-9*a + 5*b + 5*c + 7)*x^2*y \
            + (2*a - 6*b - 8*c - 6)*x*y^2 + (-9*a + 7*b - 7*c - 2)*y^3
        y' = (a + b + c + 3)*x^3 + (2*a + 5*b + 7*c + 8)*x^2*y \
            + (-b - 8*c - 7)*x*y^2 + (-8*a + 3*b + 7)*y^3
        sweep a, b, c
        domain x > 0, y > 0"
        .parse()
        .unwrap();

    let options = Options::default().with_method(Method::Routing);
    let landscape = Landscape::compute(&model, &options).unwrap();
    assert_eq!(landscape.regions().len(), 83);
}
