//! Real solutions as plain data, and exact signs at them.

use blowup_elim::{AlgebraicPoint, Error, RealSolution, real_solutions};
use blowup_poly::{Budget, Polynomial, Rational, Sign, Univariate, Variables};

fn parse(text: &str) -> Polynomial {
    Variables::from_iter(["x", "y"]).parse(text).unwrap()
}

fn rational(text: &str) -> Rational {
    blowup_poly::parse_rational(text).unwrap()
}

fn solve(equations: [&str; 2]) -> Vec<RealSolution> {
    real_solutions(&equations.map(parse), 2, &Budget::unlimited()).unwrap()
}

fn read(point: &AlgebraicPoint) -> Result<RealSolution, Error> {
    RealSolution::from_algebraic(point, &Budget::unlimited())
}

/// The point `t / denominator(t)` on the line.
fn on_the_line(eliminant: &str, [low, high]: [&str; 2], denominator: &str) -> AlgebraicPoint {
    AlgebraicPoint {
        eliminant: parse(eliminant).to_univariate().unwrap(),
        low: rational(low),
        high: rational(high),
        denominator: parse(denominator).to_univariate().unwrap(),
        numerators: vec![Univariate::from_iter([0, 1])],
    }
}

#[test]
fn solutions_come_back_from_their_data() {
    for equations in [
        ["x^2 + y^2 - 4", "x*y - 1"],
        ["x*(x - 1)*(x^2 - 2)*(3*x + 1)", "y^2 - x - 5"],
        ["x^3 - x/1e80", "(7*y - x)^2"],
        ["(x - 1)*((x - 1)^2 - 2/1e100)", "y - x"],
    ] {
        let solutions = solve(equations);
        assert!(solutions.len() >= 3);

        for solution in solutions {
            let back = read(&solution.to_algebraic()).unwrap();
            assert_eq!(back.dimension(), 2);
            for test in equations.into_iter().chain(["x", "y", "x - 1", "x - y"]) {
                assert_eq!(
                    back.sign(&parse(test)),
                    solution.sign(&parse(test)),
                    "{test}"
                );
            }
        }
    }
}

#[test]
fn a_rational_point_comes_back_as_a_rational_one() {
    let coordinates = ["1/6", "-3/4", "0", "5"].map(rational);
    let data = RealSolution::from(coordinates.to_vec()).to_algebraic();

    assert_eq!(data.eliminant, Univariate::from_iter([0, 1]));
    assert_eq!([&data.low, &data.high], [&rational("0"); 2]);
    assert_eq!(read(&data).unwrap().as_rational(), Some(&coordinates[..]));
}

#[test]
fn data_without_exactly_one_root_are_rejected() {
    for (eliminant, bounds) in [
        ("x^2 - 2", ["-2", "2"]),
        ("x^2 - 2", ["2", "1"]),
        ("x^2 - 2", ["0", "1"]),
        ("x^2 - 2", ["1", "1"]),
        ("x^2 + 2", ["-9", "9"]),
        ("(x - 1)*(x^2 - 2)", ["1", "2"]),
        ("(3*x - 5)*(x^2 - 2)", ["1", "5/3"]),
        ("(x - 1)*(x - 2)*(x - 3)", ["0", "4"]),
        ("0", ["0", "0"]),
        ("7", ["0", "1"]),
    ] {
        let outcome = read(&on_the_line(eliminant, bounds, "1"));
        assert_eq!(outcome.err(), Some(Error::NotIsolated), "{eliminant}");
    }
}

#[test]
fn a_denominator_may_vanish_only_at_other_roots() {
    let with = |denominator| read(&on_the_line("(x^2 - 2)^2*(x - 3)", ["1", "2"], denominator));

    assert_eq!(with("x^4 - 4").err(), Some(Error::Pole));
    assert_eq!(with("0").err(), Some(Error::Pole));
    // √2/(√2 − 3) = −(2 + 3√2)/7.
    assert_eq!(
        with("x - 3").unwrap().sign(&parse("(7*x + 2)^2 - 18")),
        Sign::Zero
    );
}

#[test]
fn signs_are_exact_at_zero_and_next_to_it() {
    for solution in solve(["5*x^3 - 2*x*y - 7", "3*y^2 + x - 11"]) {
        for multiplier in ["1", "(x - y + 1)^7", "x^300 + y^299"] {
            let zero = parse(multiplier) * parse("5*x^3 - 2*x*y - 7") + parse("3*y^2 + x - 11");
            assert_eq!(solution.sign(&zero), Sign::Zero);
            assert_eq!(solution.sign(&(&zero + parse("1e-40"))), Sign::Positive);
            assert_eq!(solution.sign(&(&zero - parse("1e-900"))), Sign::Negative);
        }
    }
}
