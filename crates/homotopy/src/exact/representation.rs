//! Rouillier's rational univariate representation, with multiplicities, lifted from word-size primes.

use blowup_poly::modular::{Dense, Lifted, PrimeField, Primes, Remainders, WITNESS_PRIMES};
use blowup_poly::{Budget, Integer, Interrupted, Polynomial, Univariate};

use super::quotient::{Quotient, Staircase};

/// The lifting is given up after so many products modulo primes, or so many primes.
const MAX_WORK: usize = 30_000_000_000;
const MAX_PRIMES: usize = 4096;
/// So many linear forms are tried, with growing coefficients.
const FORMS: u32 = 24;

/// The solutions are `numerators / denominator` at the roots of the squarefree `eliminant`. The multiplicity of each is
/// the value of `denominator / eliminant'`.
pub(crate) struct Representation {
    pub(super) eliminant: Univariate,
    pub(super) denominator: Univariate,
    pub(super) numerators: Vec<Univariate>,
}

/// The monic eliminant `f` of a linear form `u`, then `Σ μ·a·f(T)/(T − u)` over the solutions for `a = 1, x_0, x_1, …`.
/// Each is padded to the length of `f`. It is `None` unless `u` takes `distinct` values modulo the prime.
fn image(
    staircase: &Staircase,
    form: &[u32],
    distinct: usize,
    field: PrimeField,
    budget: &Budget,
) -> Result<Option<Vec<u32>>, Interrupted> {
    let Some(quotient) = Quotient::new(staircase, field, budget)? else {
        return Ok(None);
    };
    let traces = quotient.power_traces(form, budget)?;
    let characteristic = Dense::from_power_sums(field, &traces[0]);
    let eliminant = characteristic.squarefree_part_within(budget)?.monic();
    if eliminant.degree() != distinct {
        return Ok(None);
    }

    let mut image = eliminant.coefficients().to_vec();
    for traces in &traces {
        for k in 1..=distinct {
            image.push(field.dot(&eliminant.coefficients()[k..], &traces[..=distinct - k]));
        }
        image.push(0);
    }
    Ok(Some(image))
}

fn separating_form(
    staircase: &Staircase,
    variables: usize,
    distinct: usize,
    budget: &Budget,
) -> Result<Option<Vec<u32>>, Interrupted> {
    let mut rng = fastrand::Rng::with_seed(0);
    for (attempt, field) in (0..FORMS).zip(Primes::default()) {
        let form: Vec<u32> = (0..variables).map(|_| rng.u32(1..4 << attempt)).collect();
        if image(staircase, &form, distinct, field, budget)?.is_some() {
            return Ok(Some(form));
        }
    }
    Ok(None)
}

impl Representation {
    /// For one polynomial that is not constant.
    pub(crate) fn of_roots(polynomial: &Univariate, budget: &Budget) -> Result<Self, Interrupted> {
        let derivative = polynomial.derivative();
        let common = polynomial.gcd_within(&derivative, budget)?.primitive();
        let divide = |p: &Univariate| {
            let quotient = p.exact_div_within(&common, budget)?;
            Ok(quotient.expect("a primitive common divisor divides over the integers"))
        };

        let denominator: Univariate = divide(&derivative)?;
        let raised = std::iter::once(Integer::ZERO).chain(denominator.coefficients().to_vec());
        Ok(Self {
            eliminant: divide(polynomial)?,
            numerators: vec![raised.collect()],
            denominator,
        })
    }

    /// For the reduced `DegRevLex` basis of a system with `distinct > 0` solutions. It is `None` past the limits.
    pub(crate) fn of_basis(
        basis: &[Polynomial],
        variables: usize,
        distinct: usize,
        budget: &Budget,
    ) -> Result<Option<Self>, Interrupted> {
        let staircase = Staircase::new(basis, variables, budget)?;
        let affordable = MAX_PRIMES.min(MAX_WORK / staircase.cost());
        if affordable <= 2 * WITNESS_PRIMES {
            return Ok(None);
        }
        let Some(form) = separating_form(&staircase, variables, distinct, budget)? else {
            return Ok(None);
        };

        let mut fields = Vec::new();
        let mut images = Vec::new();
        let mut used = 1;
        for field in Primes::default().take(affordable) {
            let Some(image) = image(&staircase, &form, distinct, field, budget)? else {
                continue;
            };
            fields.push(field);
            images.push(image);
            if images.len() < used + WITNESS_PRIMES {
                continue;
            }

            let remainders = Remainders::new_within(&fields[..used], budget)?;
            let lifted = remainders.rationals_within(&images[..used], budget)?;
            let is_confirmed = |lifted: &Lifted| {
                (used..images.len()).all(|i| lifted.agrees(fields[i], &images[i]))
            };
            if let Some(lifted) = lifted.filter(is_confirmed) {
                return Ok(Some(Self::from_coefficients(&lifted.numerators, distinct)));
            }
            used += 1 + used / 3;
        }
        Ok(None)
    }

    fn from_coefficients(coefficients: &[Integer], degree: usize) -> Self {
        let chunks = coefficients.chunks(degree + 1);
        let mut parts: Vec<Univariate> = chunks.map(|c| c.iter().cloned().collect()).collect();
        Self {
            eliminant: parts.remove(0),
            denominator: parts.remove(0),
            numerators: parts,
        }
    }
}
