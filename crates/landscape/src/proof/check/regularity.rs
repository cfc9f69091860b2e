//! Whether an equilibrium is regular: the variety is smooth there, and no face is tangent to it.

use blowup_compactify::Chart;
use blowup_poly::{Interrupted, Polynomial};

use super::oracle::{Oracle, is_nonzero};

/// A maximal minor of the constraints' Jacobian that is not zero at the equilibrium, and takes no
/// column of the states in `struck_out`. With no constraint, that is 1.
///
/// It is the last pivot of Bareiss's elimination.
pub(super) fn nonzero_minor(
    chart: &Chart,
    struck_out: &[usize],
    oracle: &mut Oracle,
) -> Result<Option<Polynomial>, Interrupted> {
    let budget = oracle.site.budget;
    let gradient = |constraint: &Polynomial| -> Vec<Polynomial> {
        let kept = (0..chart.dimension()).filter(|state| !struck_out.contains(state));
        kept.map(|state| constraint.derivative(state)).collect()
    };
    let mut rows: Vec<Vec<Polynomial>> = chart.constraints().iter().map(gradient).collect();

    let mut minor = Polynomial::one();
    while let Some(pivot_row) = rows.pop() {
        let Some(column) = simplest_nonzero(&pivot_row, oracle)? else {
            return Ok(None);
        };
        let pivot = &pivot_row[column];

        for row in &mut rows {
            let factor = row[column].clone();
            for (entry, above) in row.iter_mut().zip(&pivot_row) {
                let cross = entry.multiply_within(pivot, budget)?
                    - factor.multiply_within(above, budget)?;
                *entry = cross
                    .exact_div_within(&minor, budget)?
                    .expect("Sylvester's identity");
            }
        }
        minor = pivot.clone();
    }
    Ok(Some(minor))
}

/// The position of the simplest entry that is not zero at the equilibrium.
fn simplest_nonzero(row: &[Polynomial], oracle: &mut Oracle) -> Result<Option<usize>, Interrupted> {
    let mut columns: Vec<usize> = (0..row.len()).filter(|&j| !row[j].is_zero()).collect();
    columns.sort_by_key(|&j| (row[j].degree(), row[j].term_count()));

    for column in columns {
        if is_nonzero(oracle.peek(&row[column])?) {
            return Ok(Some(column));
        }
    }
    Ok(None)
}
