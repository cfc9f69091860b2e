//! The spiral discriminant: where the Floquet exponent of a planar cycle at infinity vanishes.
//!
//! The exponent vanishes just when the residues of `P(1, t) / T(1, t)` in the upper half-plane add up to half of
//! all residues. No algebraic function can tell which half of the roots is the upper one, so the product is
//! taken over every half.

use blowup_poly::modular::{Dense, Line, PrimeField, Primes, WITNESS_PRIMES};
use blowup_poly::{Budget, Interrupted, Polynomial};

/// Hermite's reduction: a fraction with a monic square-free denominator and the residues of `top / bottom`.
fn simple_part(mut top: Dense, bottom: &Dense) -> Option<(Dense, Dense)> {
    let mut repeated = bottom.gcd(&bottom.derivative());
    let simple = bottom.quotient(&repeated);
    while repeated.degree() > 0 {
        let deeper = repeated.gcd(&repeated.derivative());
        let layer = repeated.quotient(&deeper);
        let slope = simple
            .times(&repeated.derivative())
            .quotient(&repeated)
            .scale(top.field().neg(1));
        let part = top.times(&slope.inverse_modulo(&layer)?).remainder(&layer);
        top = top
            .minus(&part.times(&slope))
            .quotient(&layer)
            .minus(&part.derivative().times(&simple.quotient(&layer)));
        repeated = deeper;
    }
    Some((
        top.scale(top.field().inverse(simple.lead())),
        simple.monic(),
    ))
}

/// The monic polynomial whose roots are the sums of the centred residues over each half of the `roots` roots.
fn half_sums(top: Dense, bottom: &Dense, roots: usize) -> Option<Dense> {
    let field = top.field();
    let (top, simple) = simple_part(top, bottom).filter(|part| part.1.degree() == roots)?;
    let trace = |g: &Dense| {
        g.times(&simple.derivative())
            .remainder(&simple)
            .coefficient(roots - 1)
    };
    let residue = top
        .times(&simple.derivative().inverse_modulo(&simple)?)
        .remainder(&simple);
    let one = Dense::new(field, vec![1]);
    let residue =
        residue.minus(&one.scale(field.mul(trace(&residue), field.inverse(roots as u32))));
    let halves = (1..=roots / 2).fold(1, |count, i| count * (roots / 2 + i) / i);
    let factorials: Vec<u32> = (0..=halves as u32)
        .scan(1, |f, j| {
            Some(field.mul(*f, j.max(1))).inspect(|next| *f = *next)
        })
        .collect();
    let powers = std::iter::successors(Some(one.clone()), |power| {
        Some(power.times(&residue).remainder(&simple))
    });
    let moments: Vec<u32> = powers
        .zip(&factorials)
        .map(|(power, &f)| field.mul(trace(&power), field.inverse(f)))
        .collect();
    // Newton's identities for the series exp(r_i·x): the middle elementary function is Σ exp(half sum · x).
    let power_sum = |k: u32| {
        Dense::new(
            field,
            moments
                .iter()
                .zip(0..)
                .map(|(&m, j)| field.mul(m, field.pow(k, j)))
                .collect(),
        )
    };
    let mut elementary = vec![one];
    for h in 1..=roots / 2 {
        let add = |sum: Dense, k: usize| {
            sum.plus_multiple(
                if k % 2 == 1 { 1 } else { field.neg(1) },
                &elementary[h - k].times(&power_sum(k as u32)),
            )
        };
        let sum = (1..=h)
            .fold(Dense::new(field, Vec::new()), add)
            .scale(field.inverse(h as u32));
        elementary.push(Dense::new(
            field,
            (0..=halves).map(|j| sum.coefficient(j)).collect(),
        ));
    }
    let sums: Vec<u32> = factorials
        .iter()
        .enumerate()
        .map(|(j, &f)| field.mul(elementary[roots / 2].coefficient(j), f))
        .collect();
    Some(Dense::from_power_sums(field, &sums))
}

/// The discriminant in the parameters, numbered from zero, if `T(1, t)` has `roots` distinct roots.
/// The integrand is `[P(1, t), T(1, t)]`, with `t` as variable 1.
/// Halves whose sum vanishes for all parameters are left out.
pub(super) fn discriminant(
    integrand: &[Polynomial; 2],
    roots: usize,
    parameters: usize,
    budget: &Budget,
) -> Result<Polynomial, Interrupted> {
    let [top, bottom] = integrand.each_ref().map(|p| p.coefficients_in(1));
    let arguments: Vec<_> = top
        .iter()
        .chain(&bottom)
        .map(|c| c.rename(|v| v - 2))
        .collect();
    let sums = |field: PrimeField, values: &[u32]| {
        let (p, t) = values.split_at(top.len());
        (t.last() != Some(&0)).then(|| {
            half_sums(
                Dense::new(field, p.to_vec()),
                &Dense::new(field, t.to_vec()),
                roots,
            )
        })?
    };

    let mut primes = Primes::default();
    let mut zero_sums = Vec::new();
    while zero_sums.len() < WITNESS_PRIMES {
        budget.check()?;
        let line = Line::random(primes.draw(), parameters, 5);
        let on_line: Option<Vec<Dense>> = arguments
            .iter()
            .map(|argument| line.restrict_within(argument, budget))
            .collect::<Result<_, _>>()?;
        let Some(on_line) = on_line else { continue };

        let values: Vec<u32> = on_line.iter().map(|p| p.coefficient(0)).collect();
        if let Some(sums) = sums(line.field(), &values) {
            zero_sums.push(sums.coefficients().iter().take_while(|&&c| c == 0).count());
        }
    }
    let always = zero_sums.into_iter().min().unwrap_or(0);

    blowup_elim::zeros_of_fraction(parameters, &arguments, budget, |field, values| {
        Some(sums(field, values)?.coefficient(always))
    })
}
