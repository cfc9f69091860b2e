//! The abscissae over which the picture of the curves changes, each with its causes.

use blowup_elim::resultant;
use blowup_poly::{Budget, Interrupted, Polynomial, RealRoot};
use rayon::prelude::*;

use crate::options::Run;
use crate::regions::curve::Curve;
use crate::regions::roots::sort_roots;
use crate::stage::Stage;

/// Why an abscissa is critical. Curves are named by their index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// The curve contains the vertical line.
    Vertical(usize),
    /// The curve has a vertical tangent, a singular point or a vertical asymptote.
    Singular(usize),
    /// The resultant of two curves vanishes, to this order.
    Crossing([usize; 2], u32),
}

fn projected(
    curves: &[Curve],
    [i, j]: [usize; 2],
    budget: &Budget,
) -> Result<Vec<(RealRoot, Cause)>, Interrupted> {
    let (f, g) = (&curves[i].polynomial, &curves[j].polynomial);
    let (rows, univariate) = (
        |curve: usize| &curves[curve].rows,
        |p: Polynomial| p.to_univariate().unwrap_or_default(),
    );
    let projection = match (curves[i].degree(), curves[j].degree()) {
        (0, _) if i == j => rows(i)[0].clone(),
        (0, _) | (_, 0) => return Ok(Vec::new()),
        // Forms consist of lines through the origin, and meet nowhere else.
        _ if f.is_homogeneous() && g.is_homogeneous() => univariate(Polynomial::variable(0).pow(2)),
        (1, 1) if i != j => {
            let diagonal = rows(i)[0].times_within(&rows(j)[1], budget)?;
            let crosswise = rows(i)[1].times_within(&rows(j)[0], budget)?;
            diagonal.plus_multiple(&(-1).into(), &crosswise)
        }
        _ if i == j => univariate(resultant(f, &f.derivative(1), 1, budget)?),
        _ => univariate(resultant(f, g, 1, budget)?),
    };
    debug_assert!(
        !projection.is_zero(),
        "the curves are irreducible and distinct"
    );

    let mut found = Vec::new();
    for factor in projection.squarefree_factors_within(budget)? {
        let cause = match curves[i].degree() {
            0 => Cause::Vertical(i),
            _ if i == j => Cause::Singular(i),
            _ => Cause::Crossing([i, j], factor.multiplicity),
        };
        let mut roots = factor.polynomial.simple_real_roots(budget)?;
        roots
            .par_iter_mut()
            .with_min_len(4)
            .try_for_each(|root| root.simplify_within(budget))?;
        found.extend(roots.into_iter().map(|root| (root, cause)));
    }
    Ok(found)
}

/// The critical abscissae, increasing, with disjoint bounds.
pub(crate) fn cuts(
    curves: &[Curve],
    run: &Run,
) -> Result<(Vec<RealRoot>, Vec<Vec<Cause>>), Interrupted> {
    let pairs: Vec<[usize; 2]> = (0..curves.len())
        .rev()
        .flat_map(|j| (0..=j).rev().map(move |i| [i, j]))
        .collect();
    run.budget.reserve(400 * pairs.len())?;
    let found = run.map(Stage::Regions, &pairs, |&pair| {
        projected(curves, pair, &run.budget)
    })?;
    let cuts = sort_roots(found.into_iter().flatten().collect(), &run.budget)?;
    Ok(cuts.into_iter().map(|cut| (cut.root, cut.tags)).unzip())
}
