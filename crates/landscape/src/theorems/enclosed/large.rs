//! Blow-up of systems that are too large for exact solving.

use blowup_compactify::SignCondition;
use blowup_homotopy::{Certifier, Complex64, Enclosure, Program, Settings, solve};
use blowup_poly::{Interrupted, Polynomial};
use nalgebra::{DMatrix, DVector};

use super::proves_blow_up;
use crate::options::Run;
use crate::theorems::balance::{blocks, dominant_balance};
use crate::theorems::{Analysis, Decision};
use crate::{Balance, Verdict};

/// The most paths that are tracked for one block.
const MAX_PATHS: f64 = 5000.0;
/// Before that, a block is searched by Newton's method from so many starts.
const NEWTON_STARTS: usize = 24;

/// Real solutions of a block by Newton's method, from starts in the domain.
fn by_newton(
    equations: &[Polynomial],
    sides: &[Option<SignCondition>],
    run: &Run,
) -> Result<Vec<Vec<Complex64>>, Interrupted> {
    let (n, program) = (
        equations.len(),
        Program::with_jacobian(equations, equations.len(), equations.len()),
    );
    let starts: Vec<u64> = (0..NEWTON_STARTS as u64).collect();
    let found = run.map(crate::Stage::Verdicts, &starts, |&start| {
        let (mut rng, size) = (
            fastrand::Rng::with_seed(start),
            4f64.powi(start as i32 % 6 - 3),
        );
        let mut z = DVector::from_fn(n, |i, _| {
            size * sides[i].map_or(if start % 4 < 3 { 1.0 } else { -1.0 }, |c| {
                c.sign().unit() as f64
            }) * (1.0 + rng.f64() * (start / 12) as f64)
        });
        for _ in 0..40 {
            let values = program.real_values(z.as_slice());
            let Some(step) = DMatrix::from_row_slice(n, n, &values[n..])
                .lu()
                .solve(&DVector::from_column_slice(&values[..n]))
            else {
                break;
            };
            z -= &step;
            if step.norm() <= 1e-13 * z.norm() {
                return Ok(Some(z.iter().map(Complex64::from).collect()));
            }
        }
        Ok(None)
    })?;
    Ok(found.into_iter().flatten().collect())
}

/// Blow-up of a system with no parameters that is too large for exact solving. Each block of states that the leading
/// part couples is solved by itself.
pub(crate) fn large(analysis: &Analysis, run: &Run) -> Result<Option<Decision>, Interrupted> {
    let (chart, n) = (&analysis.chart, analysis.system.dimension());
    if crate::discriminants::strata::is_tractable(chart)
        || !chart.constraints().is_empty()
        || !chart.uses_only(n)
    {
        return Ok(None);
    }
    let (residual, mut z) = (chart.residual(&Polynomial::one()), vec![0.0; n]);
    for block in blocks(chart) {
        let own = |p: &Polynomial| {
            p.with_zeros(|v| block.binary_search(&v).is_err())
                .rename(|v| block.partition_point(|&w| w < v))
        };
        let equations: Vec<_> = block
            .iter()
            .map(|&i| {
                own(&residual[i]
                    .exact_div(&Polynomial::variable(i))
                    .unwrap_or(residual[i].clone()))
            })
            .collect();
        let (sides, certifier): (Vec<_>, _) = (
            block.iter().map(|&i| chart.domain()[i]).collect(),
            Certifier::new(&equations, 0),
        );
        let admissible = |e: Enclosure| proves_blow_up(&e, &sides).then(|| e.real_parts());
        let mut found = by_newton(&equations, &sides, run)?
            .iter()
            .find_map(|point| admissible(certifier.certify(point, &[])?));
        if found.is_none()
            && equations
                .iter()
                .map(|p| f64::from(p.degree()))
                .product::<f64>()
                <= MAX_PATHS
        {
            found = match solve(
                &equations,
                &Settings::default().with_budget(run.budget.clone()),
            ) {
                Err(blowup_homotopy::Error::Interrupted(cause)) => return Err(cause),
                result => result
                    .into_iter()
                    .flat_map(|all| all.solutions)
                    .find_map(|s| admissible(s.enclosure?)),
            };
        }
        found
            .iter()
            .flatten()
            .zip(&block)
            .for_each(|(value, &i)| z[i] = value.midpoint());
    }
    // A state that was left at zero must be free to be zero.
    let proved =
        z.iter().any(|&z| z != 0.0) && (0..n).all(|i| z[i] != 0.0 || chart.domain()[i].is_none());
    let balance = Balance {
        weights: chart.weights().to_vec(),
        order: chart.order(),
        coefficients: z,
    };
    Ok(proved.then(|| {
        let mut reason = dominant_balance(analysis, balance);
        reason
            .facts
            .push("the solution is enclosed by Krawczyk's test".to_owned());
        Decision::new(Verdict::BlowUp, reason)
    }))
}
