//! The peers' input: elimination problems for a model's boundaries, in each peer's syntax.

use blowup_landscape::compactify::Chart;
use blowup_landscape::poly::Matrix;
use blowup_landscape::{Model, Polynomial, Variables};

/// Names that no peer reserves.
pub fn names(count: usize) -> Variables {
    (0..count)
        .map(|i| format!("v{}", char::from(b'a' + i as u8)))
        .collect()
}

pub fn listed(system: &[Polynomial], names: &Variables, separator: &str) -> String {
    system
        .iter()
        .map(|p| names.display(&p.primitive()).to_string())
        .collect::<Vec<_>>()
        .join(separator)
}

/// The paper's: the field on the unit sphere, with the determinant of its Jacobian. It gives the algebraic and radial boundaries.
pub fn macaulay2(model: &Model) -> String {
    let (chart, n, x) = (
        Chart::for_system(model.system()),
        model.states().len(),
        Polynomial::variable,
    );
    let (names, field) = (
        names(n + model.axes().len()),
        chart.residual(&(0..n).map(|i| x(i) * &chart.leading_part()[i]).sum()),
    );
    let sphere = (0..n)
        .map(|i| Polynomial::from(chart.weights()[i]) * x(i).pow(2))
        .sum::<Polynomial>()
        - Polynomial::one();
    let ideal = [
        &field,
        chart.constraints(),
        &[sphere, Matrix::jacobian(&field).determinant()],
    ]
    .concat();
    format!(
        "R = QQ[{}];\nI = ideal({});\nT = elapsedTiming eliminate({{{}}}, I);\nprint(\"seconds \" | toString T#0);\nscan(flatten entries gens T#1, g -> print toString g);\nexit 0\n",
        names.names().join(","),
        listed(&ideal, &names, ","),
        names.names()[..n].join(",")
    )
}

/// The cheapest that we know: `F(z) = Λz` with no sphere, split along invariant hyperplanes, one small system for each event.
/// It gives the same boundaries as the paper's.
pub fn split_systems(model: &Model) -> Vec<Vec<Polynomial>> {
    let (chart, n, x) = (
        Chart::for_system(model.system()),
        model.states().len(),
        Polynomial::variable,
    );
    let invariant = |i: usize| chart.per_capita(i).is_some();
    let mut systems = Vec::new();
    for zeros in
        (0..(1usize << n) - 1).filter(|zeros| (0..n).all(|i| zeros >> i & 1 == 0 || invariant(i)))
    {
        let (zero, support) = (
            |i: usize| i < n && zeros >> i & 1 == 1,
            (0..n).filter(move |i| zeros >> i & 1 == 0),
        );
        let equations = |rate: i64| -> Vec<Polynomial> {
            let equation = |(i, f): (usize, Polynomial)| {
                if zero(i) {
                    x(i)
                } else {
                    f.exact_div(&x(i))
                        .filter(|_| invariant(i))
                        .unwrap_or(f)
                        .with_zeros(zero)
                }
            };
            chart
                .residual(&Polynomial::from(rate))
                .into_iter()
                .enumerate()
                .map(equation)
                .collect()
        };
        let hyperplane = support
            .clone()
            .map(|i| Polynomial::from(2 * i as i64 * i as i64 + 3) * x(i))
            .sum::<Polynomial>()
            - Polynomial::one();
        let crossings = support
            .filter(|&i| invariant(i))
            .map(|i| (equations(1), x(i)));
        let events = [
            (equations(0), hyperplane),
            (equations(1), Matrix::jacobian(&equations(1)).determinant()),
        ]
        .into_iter()
        .chain(crossings);
        systems.extend(
            events.map(|(equations, last)| [&equations, chart.constraints(), &[last]].concat()),
        );
    }
    systems
}

pub fn singular(model: &Model) -> String {
    let (n, names) = (
        model.states().len(),
        names(model.states().len() + model.axes().len()),
    );
    let step = |system: &Vec<Polynomial>| {
        format!(
            "J = eliminate(ideal({}), {}); print(string(J));\n",
            listed(system, &names, ","),
            names.names()[..n].join("*")
        )
    };
    format!(
        "ring r = 0, ({}), dp; short = 0; ideal J;\n{}quit;\n",
        names.names().join(","),
        split_systems(model).iter().map(step).collect::<String>()
    )
}

pub fn msolve(system: &[Polynomial], names: &Variables) -> String {
    format!(
        "{}\n0\n{}\n",
        names.names().join(","),
        listed(system, names, ",\n")
    )
}
