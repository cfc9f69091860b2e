//! Counts that follow from geometry, invariance, agreement with the other methods, and saved data.

use std::collections::BTreeSet;

use blowup_poly::{Cancellation, Monomial, Variables};
use fastrand::Rng;

use super::data::GroupData;
use super::*;
use crate::options::{Method, Options};
use crate::regions::{Arrangement, Membership};

const POSITIVE: Option<Sign> = Some(Sign::Positive);
const NEGATIVE: Option<Sign> = Some(Sign::Negative);

#[derive(Clone, Debug)]
struct Problem {
    walls: Vec<Polynomial>,
    signs: Vec<Option<Sign>>,
}

impl Problem {
    /// The walls are the factors of the polynomials.
    fn new(polynomials: &[Polynomial], signs: &[Option<Sign>]) -> Self {
        let mut walls = Vec::new();
        for polynomial in polynomials.iter().filter(|p| !p.is_constant()) {
            for factor in polynomial.factor() {
                if !walls.contains(&factor.polynomial) {
                    walls.push(factor.polynomial);
                }
            }
        }
        let signs = signs.to_vec();
        Self { walls, signs }
    }

    /// Polynomials between semicolons, in the variables `x, y, z, u, v, w`.
    fn parse(text: &str, signs: &[Option<Sign>]) -> Self {
        let mut variables = Variables::new();
        for name in ["x", "y", "z", "u", "v", "w"] {
            variables.insert(name);
        }

        let polynomials = text.split(';').map(|p| variables.parse(p).unwrap());
        Self::new(&polynomials.collect::<Vec<_>>(), signs)
    }

    fn free(text: &str, dimension: usize) -> Self {
        Self::parse(text, &vec![None; dimension])
    }

    /// Few terms with small coefficients give tangencies, asymptotes and vertical lines.
    fn sparse(rng: &mut Rng, dimension: usize, walls: usize, degree: u32) -> Self {
        let mut polynomials = Vec::new();
        for _ in 0..walls {
            let mut polynomial = Polynomial::zero();
            for _ in 0..rng.usize(2..=4) {
                let mut term = Polynomial::from([-2, -1, 1, 1][rng.usize(..4)]);
                for _ in 0..rng.u32(..=degree) {
                    term *= Polynomial::variable(rng.usize(..dimension));
                }
                polynomial += term;
            }
            polynomials.push(polynomial);
        }
        Self::new(&polynomials, &vec![None; dimension])
    }

    fn dense(rng: &mut Rng, dimension: usize, degrees: &[u32]) -> Self {
        let mut polynomials = Vec::new();
        for &degree in degrees {
            let monomials = (0..=degree).flat_map(|d| Monomial::all_of_degree(dimension, d));
            let terms = monomials.map(|m| Polynomial::from(m) * Polynomial::from(rng.i64(-9..=9)));
            polynomials.push(terms.sum());
        }
        Self::new(&polynomials, &vec![None; dimension])
    }

    /// The walls after an invertible change of variables, in the same order.
    fn changed(&self, image: impl Fn(usize) -> Polynomial) -> Self {
        let walls = self.walls.iter().map(|w| w.compose(&image).primitive());
        Self {
            walls: walls.collect(),
            signs: self.signs.clone(),
        }
    }

    fn attempt(&self, effort: Effort) -> Option<Decomposition> {
        let run = Options::default().start();
        Decomposition::compute(&self.walls, &self.signs, effort, &run).unwrap()
    }

    /// The decomposition, whose samples and neighbours are checked against the walls' signs.
    fn solve(&self) -> Decomposition {
        let found = self.attempt(Effort::Unlimited).unwrap();
        for (component, sample) in found.samples().iter().enumerate() {
            assert_eq!(locate_by_cells(&found, sample), component, "{self:?}");
            assert_eq!(found.locate(sample), Some(component), "{self:?}");
        }

        for pair in found.neighbours() {
            let [a, b] = pair.regions.map(|i| self.signs_at(&found.samples()[i]));
            let changed: Vec<usize> = (0..a.len()).filter(|&i| a[i] != b[i]).collect();
            assert_eq!(changed, [pair.wall], "{self:?}");
        }
        found
    }

    fn count(&self) -> usize {
        self.solve().samples().len()
    }

    fn signs_at(&self, point: &[Rational]) -> Vec<Sign> {
        self.walls.iter().map(|wall| wall.sign_at(point)).collect()
    }

    fn segment_meets_a_wall(&self, from: &[Rational], to: &[Rational]) -> bool {
        let line = |v: usize| {
            Polynomial::variable(0).scale(&(&to[v] - &from[v])) + Polynomial::from(from[v].clone())
        };
        self.walls.iter().any(|wall| {
            let along = wall.compose(line).to_univariate().unwrap();
            let is_between = |root: &blowup_poly::RealRoot| {
                root.compare_rational(&fraction(0, 1)).is_ge()
                    && root.compare_rational(&fraction(1, 1)).is_le()
            };
            along.is_zero() || along.real_roots().iter().any(is_between)
        })
    }
}

fn fraction(numerator: i64, denominator: i64) -> Rational {
    Rational::new(numerator.into(), denominator.into())
}

fn point(coordinates: &[i64]) -> Vec<Rational> {
    coordinates.iter().map(|&x| fraction(x, 1)).collect()
}

/// The component by the cells alone, also where the walls' signs would give it away.
fn locate_by_cells(found: &Decomposition, point: &[Rational]) -> usize {
    let mut component = 0;
    for piece in &found.pieces {
        let own = piece.group.variables.iter().map(|&v| point[v].clone());
        let leaf = piece.leaf(own.collect()).unwrap();
        component = component * piece.samples.len() + piece.atlas.components[leaf];
    }
    component
}

/// The neighbours, with their components renamed.
fn renamed(neighbours: &[Neighbours], name: impl Fn(usize) -> usize) -> BTreeSet<Neighbours> {
    let mut renamed = BTreeSet::new();
    for &Neighbours { regions, wall } in neighbours {
        let mut regions = regions.map(&name);
        regions.sort_unstable();
        renamed.insert(Neighbours { regions, wall });
    }
    renamed
}

/// Asserts that `name` takes the components of `found` one to one onto `count` others, and its
/// neighbours onto theirs.
fn assert_corresponds(
    found: &Decomposition,
    name: impl Fn(&[Rational]) -> usize,
    count: usize,
    neighbours: &[Neighbours],
    problem: &Problem,
) {
    let names: Vec<usize> = found.samples().iter().map(|s| name(s)).collect();
    assert_eq!(names.len(), count, "{problem:?}");
    assert_eq!(BTreeSet::from_iter(&names).len(), count, "{problem:?}");

    let ours = renamed(found.neighbours(), |component| names[component]);
    assert_eq!(ours, renamed(neighbours, |same| same), "{problem:?}");
}

#[test]
fn surfaces_cut_space_as_their_geometry_says() {
    let torus = "(x^2 + y^2 + z^2 + 3)^2 - 16*(x^2 + y^2)";
    let swallowtail = "256*z^3 - 128*x^2*z^2 + 144*x*y^2*z - 27*y^4 + 16*x^4*z - 4*x^3*y^2";
    let cases = [
        ("x^2 + y^2 + z^2 - 2", 2, 1),
        ("x^2 + y^2 + z^2 - 2; x^2 + y^2 + z^2 - 3", 3, 2),
        ("x^2 + y^2 + z^2 - 1; (x - 1)^2 + y^2 + z^2 - 1", 4, 4),
        // Spheres that touch from outside, and from inside.
        ("x^2 + y^2 + z^2 - 2; (x - 2)^2 + (y - 2)^2 + z^2 - 2", 3, 2),
        ("x^2 + y^2 + z^2 - 8; (x - 1)^2 + (y - 1)^2 + z^2 - 2", 3, 2),
        (torus, 2, 1),
        (&format!("{torus}; x"), 4, 4),
        // The plane rests on the torus along a circle, which closes the hole from above only.
        (&format!("{torus}; z - 1"), 3, 2),
        ("x^2 + y^2 - z^2", 3, 2),
        ("x^2 + y^2 - z^2 - 1", 2, 1),
        ("x^2 + y^2 - z^2 + 1", 3, 2),
        // Whitney's umbrella is negative in two wedges, and its handle separates nothing.
        ("x^2 - y^2*z", 3, 2),
        // A quartic has 0, 2 or 4 real roots.
        (swallowtail, 3, 2),
        ("x*y*z - 1", 5, 4),
        // These vanish on a whole vertical line.
        ("x*z + y", 2, 1),
        ("(x^2 - 2)*z + y^2 - 3", 2, 1),
        // No real points, one point, and a circle.
        ("(x - y)^2 + z^2 + 1", 1, 0),
        ("(x - 1)^2 + (y - x)^2 + z^2", 1, 0),
        ("(x^2 + y^2 - 2)^2 + (z - x)^2", 1, 0),
    ];

    for (text, components, neighbours) in cases {
        let found = Problem::free(text, 3).solve();
        assert_eq!(found.samples().len(), components, "{text}");
        assert_eq!(found.neighbours().len(), neighbours, "{text}");
    }
}

#[test]
fn curves_and_points_cut_as_their_geometry_says() {
    assert_eq!(Problem::free("x^3 - 2*x; x^2 + x + 1", 1).count(), 4);
    assert_eq!(Problem::free("y^2 - x^2*(x - 1)", 2).count(), 2);
    assert_eq!(Problem::free("x; y; x*y - 1", 2).count(), 6);
    assert_eq!(Problem::free("(x^2 + y^2)^2 - x^2 + y^2", 2).count(), 3);
    assert_eq!(Problem::free("x^2 + y^2 + 1", 2).count(), 1);
}

#[test]
fn spaces_of_matrices_and_forms_have_their_known_components() {
    // The invertible matrices, by the sign of the determinant.
    assert_eq!(Problem::free("x*u - y*z", 4).count(), 2);
    // Nodes, foci and saddles, by the sign of the trace. Foci turn one way or the other.
    let plane = "x + u; x*u - y*z; (x - u)^2 + 4*y*z";
    assert_eq!(Problem::free(plane, 4).count(), 8);
    // Symmetric matrices of size three, by signature.
    let symmetric = "x*y*z + 2*u*v*w - x*w^2 - y*v^2 - z*u^2";
    assert_eq!(Problem::free(symmetric, 6).count(), 4);
    // Binary cubics with one real root, and with three.
    let cubic = "y^2*z^2 - 4*x*z^3 - 4*y^3*u - 27*x^2*u^2 + 18*x*y*z*u";
    assert_eq!(Problem::free(cubic, 4).count(), 2);
}

#[test]
fn hyperplanes_have_zaslavskys_number_of_regions() {
    // Any n + 1 of these are independent, since their coefficients form a Vandermonde matrix.
    let generic = |dimension: usize, count: i64| {
        let plane = |t: i64| {
            let term = |v: usize| Polynomial::variable(v) * Polynomial::from(t.pow(v as u32));
            (0..dimension).map(term).sum::<Polynomial>() + Polynomial::from(t.pow(dimension as u32))
        };
        let planes: Vec<Polynomial> = (1..=count).map(plane).collect();
        Problem::new(&planes, &vec![None; dimension]).solve()
    };
    assert_eq!(generic(3, 6).samples().len(), 1 + 6 + 15 + 20);
    assert_eq!(generic(3, 6).neighbours().len(), 6 * (1 + 5 + 10));
    assert_eq!(generic(4, 6).samples().len(), 1 + 6 + 15 + 20 + 15);
    assert_eq!(generic(6, 7).samples().len(), (1 << 7) - 1);

    // The chambers of a reflection group are as many as its elements, and are simplicial.
    let braid = Problem::free("x - y; x - z; x - u; y - z; y - u; z - u", 4).solve();
    assert_eq!(braid.samples().len(), 24);
    assert_eq!(braid.neighbours().len(), 24 * 3 / 2);
    let cube = Problem::free("x; y; z; x^2 - y^2; x^2 - z^2; y^2 - z^2", 3).solve();
    assert_eq!(cube.samples().len(), 48);
    assert_eq!(cube.neighbours().len(), 48 * 3 / 2);
}

#[test]
fn walls_that_miss_the_orthant_leave_it_whole() {
    let sum: Polynomial = (0..20).map(|v| Polynomial::variable(v).pow(3)).sum();
    for walls in [vec![], vec![sum, Polynomial::variable(7)]] {
        let problem = Problem::new(&walls, &[POSITIVE; 20]);
        let found = problem.attempt(Effort::Affordable).unwrap();

        assert_eq!(found.samples(), [Sample(point(&[1; 20]))]);
        assert_eq!(found.locate(&point(&[5; 20])), Some(0));
    }
}

#[test]
fn coordinate_walls_give_the_orthants_and_the_edges_of_a_cube() {
    let walls: Vec<Polynomial> = (0..12).map(Polynomial::variable).collect();
    let problem = Problem::new(&walls, &[None; 12]);
    assert!(problem.attempt(Effort::Affordable).is_some());

    let found = problem.solve();
    assert_eq!(found.samples().len(), 4096);
    assert_eq!(found.neighbours().len(), 4096 * 12 / 2);
}

#[test]
fn a_binomial_in_twenty_positive_variables_is_affordable() {
    let product = |first: usize| (first..first + 10).map(Polynomial::variable).product();
    let [left, right]: [Polynomial; 2] = [0, 10].map(product);
    let problem = Problem::new(&[left - right], &[POSITIVE; 20]);

    let found = problem.attempt(Effort::Affordable).unwrap();
    assert_eq!(found.samples().len(), 2);
}

#[test]
fn walls_in_one_linear_form_of_many_variables_are_affordable() {
    let sum: Polynomial = (0..40).map(Polynomial::variable).sum();
    let walls = [sum.clone(), sum - Polynomial::one()];

    let found = Problem::new(&walls, &[None; 40]).attempt(Effort::Affordable);
    assert_eq!(found.unwrap().samples().len(), 3);
}

#[test]
fn points_on_walls_or_outside_the_part_have_no_component() {
    let found = Problem::parse("x^2 + y^2 - z^2", &[None, NEGATIVE, None, POSITIVE]).solve();
    assert_eq!(found.samples().len(), 3);

    assert!(found.locate(&point(&[3, -4, 6, 1])).is_some());
    for outside in [[3, -4, 5, 1], [3, 4, 6, 1], [3, 0, 6, 1], [3, -4, 6, 0]] {
        assert_eq!(found.locate(&point(&outside)), None);
    }
    assert_eq!(found.locate(&point(&[3, -4, 6])), None);
}

#[test]
fn a_sign_keeps_the_components_on_one_side_of_a_coordinate_wall() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..40 {
        let mut signed = Problem::sparse(&mut rng, 3, 3, 3);
        let mut polynomials = signed.walls.clone();
        for variable in 0..3 {
            signed.signs[variable] = [None, POSITIVE, NEGATIVE][rng.usize(..3)];
            if signed.signs[variable].is_some() {
                polynomials.push(Polynomial::variable(variable));
            }
        }

        let whole = Problem::new(&polynomials, &[None; 3]).solve();
        let found = signed.solve();
        let is_inside = |component: usize| found.part.contains(&whole.samples()[component]);
        let count = (0..whole.samples().len()).filter(|&i| is_inside(i)).count();
        let mut neighbours = whole.neighbours().to_vec();
        neighbours.retain(|pair| pair.regions.into_iter().all(is_inside));

        let name = |sample: &[Rational]| whole.locate(sample).unwrap();
        assert_corresponds(&found, name, count, &neighbours, &signed);
    }
}

/// Asserts that a change of variables carries components and neighbours along.
fn assert_invariant(problem: &Problem, images: &[Polynomial]) {
    let original = problem.solve();
    let changed = problem.changed(|v| images[v].clone());

    let name = |sample: &[Rational]| {
        let image: Vec<Rational> = images.iter().map(|p| p.evaluate(sample)).collect();
        locate_by_cells(&original, &image)
    };
    let count = original.samples().len();
    assert_corresponds(
        &changed.solve(),
        name,
        count,
        original.neighbours(),
        &changed,
    );
}

#[test]
fn components_do_not_depend_on_the_order_of_the_variables() {
    let mut rng = Rng::with_seed(2);
    for round in 0..40 {
        let dimension = 3 + round % 3;
        let problem = Problem::sparse(&mut rng, dimension, 3, 2);
        let mut images: Vec<Polynomial> = (0..dimension).map(Polynomial::variable).collect();
        rng.shuffle(&mut images);

        assert_invariant(&problem, &images);
    }
}

#[test]
fn polynomial_shears_carry_components_and_neighbours_along() {
    let mut rng = Rng::with_seed(3);
    for round in 0..60 {
        let problem = match round % 3 {
            0 => Problem::sparse(&mut rng, 3, 2, 3),
            1 => Problem::sparse(&mut rng, 3, 3, 2),
            _ => Problem::sparse(&mut rng, 4, 2, 2),
        };

        // This moves what lies at the origin to irrational abscissae.
        let mut images: Vec<Polynomial> = (0..4).map(Polynomial::variable).collect();
        images.truncate(problem.signs.len());
        rng.shuffle(&mut images);
        images[0] = &images[0] + images[1].pow(2) - Polynomial::from(2);
        images[1] = &images[1] + &images[2] * Polynomial::from(rng.i64(0..=1));

        if problem
            .changed(|v| images[v].clone())
            .attempt(Effort::Affordable)
            .is_some()
        {
            assert_invariant(&problem, &images);
        }
    }
}

#[test]
fn a_double_cover_with_irrational_sheets_has_twice_the_components() {
    // Where x > 0, the map x ↦ x² − 2 is a homeomorphism onto the half space x > −2.
    let mut rng = Rng::with_seed(4);
    for round in 0..60 {
        let dimension = 3 + round % 2;
        let below = Problem::sparse(&mut rng, dimension, 2, 3);
        let image = |power: u32| {
            move |v: usize| match v {
                0 => Polynomial::variable(0).pow(power) - Polynomial::from(2),
                _ => Polynomial::variable(v),
            }
        };

        let mut half = below.changed(image(1));
        half.signs[0] = POSITIVE;
        let mut cover = below.changed(image(2)).walls;
        cover.push(Polynomial::variable(0));

        let cover = Problem::new(&cover, &below.signs);
        assert_eq!(cover.count(), 2 * half.count(), "{below:?}");
    }
}

fn arrangement(problem: &Problem, method: Method) -> Arrangement {
    let run = Options::default().start();
    let dimension = problem.signs.len();
    if method == Method::Routing {
        return Arrangement::by_routing(&problem.walls, dimension, &run).unwrap();
    }

    let found = Arrangement::exact(
        &problem.walls,
        &vec![None; dimension],
        Effort::Unlimited,
        &run,
    );
    found.unwrap().unwrap()
}

fn region(arrangement: &Arrangement, point: &[Rational]) -> usize {
    match arrangement.locate(point).unwrap() {
        Membership::Region(region) => region,
        other => panic!("a sample is located as {other:?}"),
    }
}

#[test]
fn the_planar_method_finds_the_same_components_and_neighbours() {
    let mut rng = Rng::with_seed(5);
    for round in 0..100 {
        let problem = match round % 10 {
            0 => Problem::dense(&mut rng, 2, &[4, 3, 1]),
            _ => Problem::sparse(&mut rng, 2, 4, 5),
        };

        let planar = arrangement(&problem, Method::Exact);
        let name = |sample: &[Rational]| region(&planar, sample);
        let count = planar.samples().len();
        assert_corresponds(&problem.solve(), name, count, &planar.neighbours, &problem);
    }
}

#[test]
fn routing_finds_the_same_components() {
    let mut rng = Rng::with_seed(6);
    for degrees in [&[2, 2][..], &[3], &[2, 1, 1]] {
        let problem = Problem::dense(&mut rng, 3, degrees);
        let routed = arrangement(&problem, Method::Routing);
        let found = problem.solve();

        let reached = routed.samples().iter().map(|s| found.locate(s).unwrap());
        assert_eq!(BTreeSet::from_iter(reached).len(), found.samples().len());
        assert_eq!(routed.samples().len(), found.samples().len());
    }
}

#[test]
fn a_path_that_meets_no_wall_stays_in_its_component() {
    let mut rng = Rng::with_seed(7);
    let mut steps = 0;
    for round in 0..20 {
        let problem = Problem::sparse(&mut rng, 3 + round % 2, 2, 3);
        let found = problem.solve();

        for (component, sample) in found.samples().iter().enumerate() {
            let mut here = sample.to_vec();
            for _ in 0..30 {
                // Halves of small integers often lie on projections.
                let mut next = here.clone();
                for _ in 0..2 {
                    next[rng.usize(..here.len())] = fraction(rng.i64(-6..=6), 2);
                }
                if problem.segment_meets_a_wall(&here, &next) {
                    continue;
                }

                assert_eq!(locate_by_cells(&found, &next), component, "{problem:?}");
                assert_eq!(found.locate(&next), Some(component), "{problem:?}");
                here = next;
                steps += 1;
            }
        }
    }
    assert!(steps > 500, "only {steps} steps were taken");
}

#[test]
fn samples_are_simple() {
    let text = "7*x + 5*y - 3*z - 1; 2*x - 9*y + 4*z + 2; 3*x + 2*y + 11*z - 3";
    // Each of the eight cones holds a point with small integer coordinates.
    for sample in Problem::free(text, 3).solve().samples() {
        let size: u64 = sample.iter().map(crate::point::height).sum();
        assert!(size <= 20, "{sample}");
    }
}

#[test]
fn the_result_does_not_depend_on_the_number_of_threads() {
    let problem = Problem::dense(&mut Rng::with_seed(8), 3, &[2, 2, 2]);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.unwrap().install(|| problem.solve().to_data())
    });
    assert_eq!(one, three);
}

#[test]
fn dear_problems_are_refused() {
    let mut rng = Rng::with_seed(9);
    let orthants: Vec<Polynomial> = (0..64).map(Polynomial::variable).collect();
    let problems = [
        Problem::dense(&mut rng, 5, &[4, 4]),
        Problem::dense(&mut rng, 3, &[6, 6, 6]),
        Problem::dense(&mut rng, 6, &[1; 12]),
        Problem::new(&orthants, &[None; 64]),
    ];
    for problem in problems {
        assert!(problem.attempt(Effort::Affordable).is_none());
    }
}

#[test]
fn a_run_that_is_cancelled_or_cannot_fit_says_so() {
    let cancellation = Cancellation::default();
    cancellation.cancel();
    let mut run = Options::default().start();
    run.budget = Budget::unlimited().with_cancellation(cancellation);
    let sphere = Problem::free("x^2 + y^2 + z^2 - 1", 3);
    let stopped = Decomposition::compute(&sphere.walls, &sphere.signs, Effort::Unlimited, &run);
    assert_eq!(stopped.err(), Some(Interrupted::Cancelled));

    let walls: Vec<Polynomial> = (0..64).map(Polynomial::variable).collect();
    let run = Options::default().start();
    let stopped = Decomposition::compute(&walls, &[None; 64], Effort::Unlimited, &run);
    assert_eq!(stopped.err(), Some(Interrupted::Memory));
}

/// Two groups, a sign, a variable without a wall, and components that have the same signs.
fn saved_problem() -> Problem {
    let text = "x*y*z - 1; x^2 + y^2 - 3; u^2 - v^3; v + 1; x + y + 2*z";
    Problem::parse(text, &[None, None, None, None, POSITIVE, None])
}

fn random_point(rng: &mut Rng) -> Vec<Rational> {
    let mut point: Vec<Rational> = (0..6).map(|_| fraction(rng.i64(-6..=6), 2)).collect();
    point[4] = fraction(rng.i64(1..=6), 2);
    point
}

#[test]
fn data_restore_the_same_decomposition() {
    let problem = saved_problem();
    let found = problem.solve();
    let data = found.to_data();
    #[cfg(feature = "serde")]
    let data = serde_json::from_str(&serde_json::to_string(&data).unwrap()).unwrap();

    let restored = Decomposition::from_data(data, &problem.walls, &problem.signs).unwrap();
    assert_eq!(restored.samples(), found.samples());
    assert_eq!(restored.neighbours(), found.neighbours());
    assert_eq!(restored.to_data(), found.to_data());

    let mut rng = Rng::with_seed(10);
    for _ in 0..200 {
        let point = random_point(&mut rng);
        assert_eq!(restored.locate(&point), found.locate(&point));
    }
}

#[test]
fn data_of_another_problem_are_refused() {
    let problem = saved_problem();
    let data = problem.solve().to_data();
    let restore = |walls: &[Polynomial], signs: &[Option<Sign>]| {
        Decomposition::from_data(data.clone(), walls, signs)
    };

    let mut more = problem.walls.clone();
    more.push(Polynomial::variable(5));
    assert!(restore(&more, &problem.signs).is_err());
    assert!(restore(&problem.walls[..1], &problem.signs).is_err());
    assert!(restore(&problem.walls, &problem.signs[..3]).is_err());
    assert!(restore(&problem.walls, &[NEGATIVE; 6]).is_err());
}

fn any<'a, T>(items: &'a mut [T], rng: &mut Rng) -> &'a mut T {
    &mut items[rng.usize(..items.len())]
}

fn damage(group: &mut GroupData, rng: &mut Rng) {
    let number = [0, 1, 2, 5, 1000, usize::MAX][rng.usize(..6)];
    let text = ["", "0", "-7", "1/0", "1/-2", "x", "1e999999999"][rng.usize(..7)].to_string();
    let level = any(&mut group.levels, rng);

    match rng.usize(..14) {
        0 => level.variable = number,
        1 => any(&mut level.gaps, rng)[rng.usize(..2)] = number,
        2 => level.gaps.truncate(number),
        3 => level.polynomials.truncate(number),
        4 => any(&mut level.polynomials, rng).truncate(number),
        5 => any(&mut any(&mut level.polynomials, rng)[..], rng).0 = text,
        6 => any(&mut any(&mut level.polynomials, rng)[..], rng).1[0] = (number % 1000) as u32,
        7 => *any(&mut group.components, rng) = number,
        8 => group.components.truncate(number),
        9 => *any(&mut any(&mut group.samples, rng)[..], rng) = text,
        10 => group.samples.truncate(number),
        11 => any(&mut group.neighbours, rng)[rng.usize(..3)] = number,
        12 => group.replacements.push([rng.usize(..7), number]),
        _ => group.levels.truncate(number),
    }
}

#[test]
fn damaged_data_are_refused_or_stay_within_bounds() {
    let problem = saved_problem();
    let data = problem.solve().to_data();
    let mut rng = Rng::with_seed(11);

    let mut refused = 0;
    for _ in 0..600 {
        let mut data = data.clone();
        damage(any(&mut data.groups, &mut rng), &mut rng);
        let Ok(restored) = Decomposition::from_data(data, &problem.walls, &problem.signs) else {
            refused += 1;
            continue;
        };

        let count = restored.samples().len();
        assert!(restored.neighbours().iter().all(|n| n.regions[1] < count));
        for _ in 0..10 {
            let located = restored.locate(&random_point(&mut rng));
            assert!(located.is_none_or(|component| component < count));
        }
    }
    assert!(refused > 200, "only {refused} were refused");
}
