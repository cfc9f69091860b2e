//! The spiral discriminant: where the Floquet exponent of a planar cycle at infinity vanishes.
//!
//! The exponent vanishes just when the residues of `P(1, t) / T(1, t)` in the upper half-plane add up to half of
//! all residues. No algebraic function can tell which half of the roots is the upper one, so the product is
//! taken over every half.

use blowup_poly::modular::{Dense, Line, PrimeField, Primes, WITNESS_PRIMES};
use blowup_poly::{Budget, Interrupted, Polynomial};

/// Hermite's reduction: a fraction with a monic square-free denominator and the residues of `top / bottom`.
fn simple_part(mut top: Dense, bottom: &Dense, roots: usize) -> Option<(Dense, Dense)> {
    // If a root is repeated all the same, the residues cannot be found, and the caller notices.
    if bottom.degree() == roots {
        let scale = top.field().inverse(bottom.lead());
        return Some((top.scale(scale), bottom.scale(scale)));
    }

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

/// The power sums, from the zeroth to the `last`, of the residues of `top / simple` less their mean.
fn centred_power_sums(top: &Dense, simple: &Dense, last: usize) -> Option<Vec<u32>> {
    let field = top.field();
    let roots = simple.degree();
    let slope = simple.derivative();

    // The sum of g over the roots is the sum of the residues of g·slope / simple, which is one coefficient.
    let residue = top.times(&slope.inverse_modulo(simple)?).remainder(simple);
    let total = residue.times(&slope).remainder(simple);
    let mean = field.mul(total.coefficient(roots - 1), field.inverse(roots as u32));
    let residue = residue.minus(&Dense::new(field, vec![mean]));

    let mut sums = vec![slope.lead()];
    let mut weighted_power = slope;
    for _ in 0..roots {
        weighted_power = weighted_power.times(&residue).remainder(simple);
        sums.push(weighted_power.coefficient(roots - 1));
    }

    // The later ones follow the recurrence of the polynomial whose roots are the residues.
    let recurrence = Dense::from_power_sums(field, &sums);
    while sums.len() <= last {
        let earlier = &sums[sums.len() - roots..];
        sums.push(field.neg(field.dot(recurrence.coefficients(), earlier)));
    }
    sums.truncate(last + 1);
    Some(sums)
}

/// The monic polynomial whose roots are the sums of the centred residues over each half of the `roots` roots.
fn half_sums(top: Dense, bottom: &Dense, roots: usize) -> Option<Dense> {
    let field = top.field();
    let (top, simple) = simple_part(top, bottom, roots).filter(|part| part.1.degree() == roots)?;
    let halves = (1..=roots / 2).fold(1, |count, i| count * (roots / 2 + i) / i);
    let moments = centred_power_sums(&top, &simple, halves)?;
    let inverses = field.inverses(halves + 1);

    // The series Σ exp(k·r_i·x), for k from 1 on.
    let exponentials = |k: usize| {
        let mut series = moments.clone();
        let mut weight = 1;
        for j in 1..=halves {
            weight = field.mul(weight, field.mul(k as u32, inverses[j]));
            series[j] = field.mul(series[j], weight);
        }
        series
    };
    let power_sums: Vec<Vec<u32>> = (1..=roots / 2).map(exponentials).collect();

    // Newton's identities for the series exp(r_i·x): the middle elementary function is Σ exp(half sum · x).
    let mut elementary = vec![vec![1]];
    for h in 1..=roots / 2 {
        let mut sum = vec![0; halves + 1];
        for k in 1..=h {
            let weight = match k % 2 {
                1 => inverses[h],
                _ => field.neg(inverses[h]),
            };
            for (j, &c) in elementary[h - k].iter().enumerate() {
                field.add_multiple(&mut sum[j..], field.mul(c, weight), &power_sums[k - 1]);
            }
        }
        elementary.push(sum);
    }

    let mut sums = elementary.pop()?;
    let mut factorial = 1;
    for j in 1..=halves {
        factorial = field.mul(factorial, j as u32);
        sums[j] = field.mul(sums[j], factorial);
    }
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
