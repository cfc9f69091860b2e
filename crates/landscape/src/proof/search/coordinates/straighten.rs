//! Polynomial shears of a plane, `y → y + c·x^m`, that turn a loop at infinity into one cycle.
//!
//! A sheared cycle has a multiple equilibrium at infinity, on the curve that the shear bends an axis to.

use blowup_compactify::Chart;
use blowup_poly::{Interrupted, Monomial, Polynomial, Rational};
use num_traits::One;

use super::change::Change;
use crate::proof::check::{Site, angular_form};
use crate::proof::search::return_map::weights_of_cycle;

/// So many shears are made, and none of a higher degree.
const MAX_SHEARS: usize = 16;
const MAX_DEGREE: u32 = 16;

/// The plane after all such shears, if there is one, and the result may have a cycle for its infinity.
pub(super) fn to_one_cycle(site: Site, given: &Change) -> Result<Option<Change>, Interrupted> {
    if given.is_free.contains(&false) {
        return Ok(None);
    }

    let mut change = given.clone();
    for _ in 0..MAX_SHEARS {
        if !shear(site, &mut change)? {
            break;
        }
    }

    let system = site
        .system()
        .with_states(change.field.clone(), vec![None; 2]);
    let is_hopeful = !change.is_like(given) && weights_of_cycle(&system).is_some();
    Ok(is_hopeful.then_some(change))
}

/// Makes the shear of the highest degree, and says whether there was one.
fn shear(site: Site, change: &mut Change) -> Result<bool, Interrupted> {
    for degree in (1..=MAX_DEGREE).rev() {
        for (base, sheared) in [(0, 1), (1, 0)] {
            let mut weights = [1; 2];
            weights[sheared] = degree.into();
            let system = site
                .system()
                .with_states(change.field.clone(), vec![None; 2]);
            let angular = angular_form(&Chart::new(&system, &weights));

            let on_line = angular.specialize(base, &[Rational::one()]);
            if let Some(root) = multiple_root(site, &on_line, sheared)? {
                let addition = Polynomial::from(Monomial::power(base, degree)).scale(&-root);
                change.add(sheared, &addition, site.budget)?;
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// A rational multiple root other than zero, which is the same for all parameters.
fn multiple_root(
    site: Site,
    polynomial: &Polynomial,
    variable: usize,
) -> Result<Option<Rational>, Interrupted> {
    if polynomial.is_constant() {
        return Ok(None);
    }
    let repeated = polynomial.gcd_within(&polynomial.derivative(variable), site.budget)?;

    for factor in repeated.factor_within(site.budget)? {
        if let [constant, slope] = &factor.polynomial.coefficients_in(variable)[..]
            && let (Some(constant), Some(slope)) = (constant.as_constant(), slope.as_constant())
            && constant != Rational::default()
        {
            return Ok(Some(-constant / slope));
        }
    }
    Ok(None)
}
