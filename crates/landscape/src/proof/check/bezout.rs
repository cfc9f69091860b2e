//! All equilibria of a Poincaré chart from enclosures, with no exact solving.
//!
//! If `F(z) = z` has as many disjoint enclosures as Bézout's theorem allows, then it has no other
//! solution, and no equilibrium has the rate zero. With an odd order, the equilibria that repel are
//! the antipodes of the real solutions.

use blowup_poly::{Interval, Polynomial, Sign};
use num_complex::Complex64;

use super::failure::{Failure, given, require};
use super::krawczyk::{Rectangle, SquareSystem};
use super::problem::Site;

/// An equilibrium strictly inside the domain that repels radially.
pub(super) struct Repeller {
    pub(super) signs: Vec<Sign>,
    /// The sign of the determinant along the sphere, for three states.
    pub(super) index: Option<Sign>,
}

/// The equilibria in the closed domain, all of which repel.
pub(super) struct EnclosedEquilibria {
    pub(super) centres: Vec<Vec<Complex64>>,
    pub(super) in_domain: Vec<Repeller>,
}

/// Requires what every proof by enclosures does, and returns the enclosed parameters.
pub(super) fn enclosed_parameters(site: Site) -> Result<Vec<Interval>, Failure> {
    require(!site.is_region(), "the verdict is for one point")?;
    require(site.chart().order() > 0, "the order is positive")?;
    require(
        site.chart().constraints().is_empty(),
        "there is no constraint",
    )?;
    require(
        site.problem.symbol_in(site.chart()).is_none(),
        "the leading part has exact coefficients",
    )?;
    Ok(site.point.iter().map(Interval::from).collect())
}

pub(super) fn enclose_all(
    site: Site,
    centres: &[Vec<Complex64>],
) -> Result<EnclosedEquilibria, Failure> {
    let chart = site.chart();
    let parameters = enclosed_parameters(site)?;
    require(
        chart.weights().iter().all(|&weight| weight == 1) && chart.order() % 2 == 1,
        "the weights are equal, and the order is odd",
    )?;

    let bezout_number = (chart.order() as usize + 1).checked_pow(chart.dimension() as u32);
    require(
        bezout_number == Some(centres.len() + 1),
        "with the origin, the solutions are as many as Bézout's theorem allows",
    )?;

    let system = SquareSystem::new(&chart.residual(&Polynomial::one()), &parameters);
    let mut found = vec![vec![Rectangle::default(); chart.dimension()]];
    let mut in_domain = Vec::new();
    for centre in centres {
        require(
            centre.len() == chart.dimension(),
            "a solution has a coordinate for each state",
        )?;
        let region = given(
            system.enclose(centre, site.budget)?,
            "Krawczyk's test encloses each solution",
        )?;
        require(
            found.iter().all(|other| are_disjoint(other, &region)),
            "the enclosures are apart from one another and from the origin",
        )?;

        if centre.iter().all(|z| z.im == 0.0) {
            in_domain.extend(antipode_in_domain(site, &system, &region)?);
        } else {
            require(
                region.iter().any(|z| z.im.sign().is_some()),
                "a solution is real, or is enclosed off the real space",
            )?;
        }
        found.push(region);
    }

    Ok(EnclosedEquilibria {
        centres: centres.to_vec(),
        in_domain,
    })
}

fn are_disjoint(a: &[Rectangle], b: &[Rectangle]) -> bool {
    a.iter().zip(b).any(|(&x, &y)| (x - y).excludes_zero())
}

/// The equilibrium opposite a real solution, if it lies in the domain. The solution itself must not.
fn antipode_in_domain(
    site: Site,
    system: &SquareSystem,
    region: &[Rectangle],
) -> Result<Option<Repeller>, Failure> {
    let signs: Option<Vec<Sign>> = region.iter().map(|z| z.re.sign()).collect();
    let signs = given(signs, "no real solution is enclosed across a hyperplane")?;

    let is_inside = |signs: &[Sign]| {
        let mut coordinates = signs.iter().zip(site.chart().domain());
        coordinates.all(|(&sign, side)| side.is_none_or(|side| side.admits(sign)))
    };
    require(
        !is_inside(&signs),
        "no equilibrium in the domain attracts radially",
    )?;

    let opposite: Vec<Sign> = signs.iter().map(|&sign| -sign).collect();
    if !is_inside(&opposite) {
        return Ok(None);
    }

    // The eigenvalue along the ray is the order, and the antipode negates the other two.
    let mut index = None;
    if region.len() == 3 {
        let determinant = system.determinant_of_three(region).re.sign();
        index = Some(given(
            determinant,
            "the index of each equilibrium is enclosed",
        )?);
    }
    Ok(Some(Repeller {
        signs: opposite,
        index,
    }))
}
