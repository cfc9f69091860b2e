//! Dense square matrices over a prime field.

use blowup_poly::modular::{Dense, PrimeField};

/// Rows of equal length.
pub(crate) type Rows = Vec<Vec<u32>>;

/// The determinant, by elimination.
pub(crate) fn determinant(field: PrimeField, mut rows: Rows) -> u32 {
    let mut determinant = 1;
    for k in 0..rows.len() {
        let Some(pivot) = (k..rows.len()).find(|&i| rows[i][k] != 0) else { return 0 };
        rows.swap(k, pivot);
        determinant = field.mul(if pivot == k { determinant } else { field.neg(determinant) }, rows[k][k]);
        let scale = field.neg(field.inverse(rows[k][k]));
        let (above, below) = rows.split_at_mut(k + 1);
        // Starting at a multiple of eight keeps the loop in whole vectors.
        for row in below.iter_mut().filter(|row| row[k] != 0) {
            let factor = field.mul(row[k], scale);
            field.add_multiple(&mut row[k & !7..], factor, &above[k][k & !7..]);
        }
    }
    determinant
}

/// `det(t·I − rows)`, through the Hessenberg form.
pub(crate) fn characteristic_polynomial(field: PrimeField, mut rows: Rows) -> Dense {
    let n = rows.len();
    for k in 1..n {
        let Some(pivot) = (k..n).find(|&i| rows[i][k - 1] != 0) else { continue };
        rows.swap(k, pivot);
        rows.iter_mut().for_each(|row| row.swap(k, pivot));
        let inverse = field.inverse(rows[k][k - 1]);
        let (above, below) = rows.split_at_mut(k + 1);
        let factors: Vec<u32> = below.iter().map(|row| field.mul(row[k - 1], inverse)).collect();
        below.iter_mut().zip(&factors).for_each(|(row, &f)| field.add_multiple(row, field.neg(f), &above[k]));
        rows.iter_mut().for_each(|row| row[k] = field.add(row[k], field.dot(&row[k + 1..], &factors)));
    }
    let mut minors = vec![vec![1]];
    for k in 0..n {
        let (mut next, mut chain) = ([&[0], &minors[k][..]].concat(), 1);
        for i in (0..=k).rev() {
            field.add_multiple(&mut next, field.neg(field.mul(chain, rows[i][k])), &minors[i]);
            chain = if i == 0 { 0 } else { field.mul(chain, rows[i][i - 1]) };
        }
        minors.push(next);
    }
    Dense::new(field, minors.swap_remove(n))
}
