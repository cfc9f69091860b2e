//! The isolated solutions of an ideal, apart from its curves and surfaces (after Gianni, Trager and Zacharias).
//!
//! Let no leading monomial lie in the variables `U` alone. Saturating by the leading coefficients in `U` of a block
//! basis leaves the components on which `U` is free. A random element of their ideal vanishes on them and at no
//! isolated solution, so saturating by it removes them, and changes no multiplicity.

use blowup_poly::{Budget, Interrupted, Matrix, Monomial, MonomialOrder, Polynomial};

use crate::common_factor::Divided;
use crate::{Algebra, Count};

/// A random combination with coefficients below this vanishes at a given point with at most the reciprocal chance.
const COEFFICIENTS: i64 = 1 << 60;
const MAX_DETERMINANT_TERMS: f64 = 20_000.0;

/// An ideal with just the isolated solutions of a system.
pub(crate) struct IsolatedPart {
    pub(crate) generators: Vec<Polynomial>,
    pub(crate) count: Count,
    /// The highest dimension of the components that were removed.
    pub(crate) continuum: Option<usize>,
}

/// A smallest set of variables that contains `chosen` and meets every monomial, if it has fewer than `bound`.
fn least_cover(
    leads: &[&Monomial],
    chosen: &[usize],
    mut bound: usize,
    budget: &Budget,
) -> Result<Option<Vec<usize>>, Interrupted> {
    budget.spend(leads.len() * chosen.len())?;
    if chosen.len() >= bound {
        return Ok(None);
    }
    let missed = leads
        .iter()
        .filter(|m| chosen.iter().all(|&v| m.exponent(v) == 0));
    let Some(missed) = missed.min_by_key(|m| m.powers().len()) else {
        return Ok(Some(chosen.to_vec()));
    };

    let mut best = None;
    for power in missed.powers() {
        let more = [chosen, &[power.variable()]].concat();
        if let Some(cover) = least_cover(leads, &more, bound, budget)? {
            bound = cover.len();
            best = Some(cover);
        }
    }
    Ok(best)
}

/// The ideal of the components on which the variables outside `dependent` are free.
fn free_components(
    ideal: &[Polynomial],
    dependent: &[usize],
    variables: usize,
    algebra: &dyn Algebra,
    budget: &Budget,
) -> Result<Vec<Polynomial>, Interrupted> {
    let mut order: Vec<usize> = (0..variables).collect();
    order.sort_by_key(|v| !dependent.contains(v));
    let mut places = vec![0; variables];
    for (place, &variable) in order.iter().enumerate() {
        places[variable] = place;
    }

    let renamed: Vec<_> = ideal.iter().map(|p| p.rename(|v| places[v])).collect();
    let block = MonomialOrder::Elimination(dependent.len());
    let mut factors = Vec::new();
    for element in algebra.basis(&renamed, block, budget)? {
        let Some((_, coefficient)) = element.split(|v| v < dependent.len()).pop_last() else {
            continue;
        };
        for factor in coefficient.factor_within(budget)? {
            let factor = factor.polynomial.rename(|place| order[place]);
            if !factors.contains(&factor) {
                factors.push(factor);
            }
        }
    }

    let mut components = ideal.to_vec();
    for factor in &factors {
        components = algebra.saturate(&components, factor, budget)?;
    }
    Ok(components)
}

/// A reduced basis, with a largest set of variables that are free on some component.
struct Dimension {
    basis: Vec<Polynomial>,
    /// The other variables.
    dependent: Vec<usize>,
}

impl Dimension {
    /// It is `None` if the solutions are finitely many.
    fn new(
        ideal: &[Polynomial],
        variables: usize,
        algebra: &dyn Algebra,
        budget: &Budget,
    ) -> Result<Option<Self>, Interrupted> {
        let basis = algebra.basis(ideal, MonomialOrder::DegRevLex, budget)?;
        let leads: Vec<_> = basis.iter().filter_map(|p| p.monomials().next()).collect();
        let dependent = least_cover(&leads, &[], variables, budget)?;
        Ok(dependent.map(|dependent| Self { basis, dependent }))
    }
}

/// The highest dimension of the solutions, if it is positive.
pub(crate) fn continuum(
    ideal: &[Polynomial],
    variables: usize,
    algebra: &dyn Algebra,
    budget: &Budget,
) -> Result<Option<usize>, Interrupted> {
    let dimension = Dimension::new(ideal, variables, algebra, budget)?;
    Ok(dimension.map(|dimension| variables - dimension.dependent.len()))
}

/// The Jacobian determinant, unless it is long. It vanishes on every continuum and at no regular solution, so with it
/// the bases of the continua are spared the long coefficients of those solutions.
fn short_determinant(
    system: &[Polynomial],
    budget: &Budget,
) -> Result<Option<Polynomial>, Interrupted> {
    let degree: f64 = system.iter().map(|p| f64::from(p.degree()) - 1.0).sum();
    let terms: f64 = (1..=system.len())
        .map(|k| 1.0 + degree / k as f64)
        .product();
    if terms > MAX_DETERMINANT_TERMS {
        return Ok(None);
    }
    let determinant = Matrix::jacobian(system).determinant_within(budget)?;
    Ok(Some(determinant).filter(|determinant| !determinant.is_zero()))
}

impl IsolatedPart {
    /// The isolated solutions of the quotients at which no shared factor vanishes.
    pub(crate) fn new(
        divided: &Divided,
        algebra: &dyn Algebra,
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        let variables = divided.quotients.len();
        let mut generators = divided.quotients.clone();
        for factor in &divided.factors {
            generators = algebra.saturate(&generators, &factor.polynomial, budget)?;
        }

        let mut rng = fastrand::Rng::with_seed(0);
        let mut continuum = None;
        loop {
            if let Some(count) = algebra.count(&generators, variables, budget)? {
                return Ok(Self {
                    generators,
                    count,
                    continuum,
                });
            }

            let mut singular = generators.clone();
            singular.extend(short_determinant(&divided.quotients, budget)?);
            let dimension = Dimension::new(&singular, variables, algebra, budget)?;
            // A basis that contradicts the count is taken as a refusal.
            let Dimension { basis, dependent } = dimension.ok_or(Interrupted::Degree)?;
            continuum = continuum.or(Some(variables - dependent.len()));

            let components = free_components(&basis, &dependent, variables, algebra, budget)?;
            let mut on_components = Polynomial::zero();
            for generator in &components {
                let weight = Polynomial::from(rng.i64(1..COEFFICIENTS));
                on_components += generator.primitive() * weight;
            }
            generators = algebra.saturate(&generators, &on_components, budget)?;
        }
    }
}
