//! Sparse row reduction modulo four primes at once, one in each lane of a vector.

use std::array::from_fn;

use blowup_poly::modular::PrimeField;

/// How many primes, or parameter points, share one elimination.
pub(crate) const LANES: usize = 4;
/// One residue for each lane.
pub(crate) type Lanes = [u32; LANES];
/// The field of each lane. They need not differ.
pub(crate) type Fields = [PrimeField; LANES];

/// A multiple of a basis element, laid out in a matrix.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub(crate) element: usize,
    /// The column of each of the element's terms, increasing.
    pub(crate) columns: Vec<u32>,
}

/// A monic row with its own coefficients.
#[derive(Clone, Debug)]
pub(crate) struct Reduced {
    pub(crate) columns: Vec<u32>,
    pub(crate) values: Vec<Lanes>,
}

/// The lanes disagree about a leading term, or with a learned trace: a prime or a point is special.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unlucky;

/// `dense[columns[i]] −= factor · values[i]`, lane by lane, kept in `0..squares`.
pub fn subtract_row_portable(
    dense: &mut [[u64; 4]],
    columns: &[u32],
    values: &[[u32; 4]],
    factor: [u32; 4],
    squares: [u64; 4],
) {
    for (&column, value) in columns.iter().zip(values) {
        let cell = &mut dense[column as usize];
        for lane in 0..LANES {
            let difference = cell[lane].wrapping_sub(u64::from(factor[lane]) * u64::from(value[lane]));
            cell[lane] = difference.wrapping_add((difference as i64 >> 63) as u64 & squares[lane]);
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
#[allow(unsafe_code)]
fn subtract_row_avx2(
    dense: &mut [[u64; 4]],
    columns: &[u32],
    values: &[Lanes],
    factor: Lanes,
    squares: [u64; 4],
) {
    use std::arch::x86_64::*;
    let load = |x: [u64; 4]| _mm256_set_epi64x(x[3] as i64, x[2] as i64, x[1] as i64, x[0] as i64);
    let (factor, squares) = (load(factor.map(u64::from)), load(squares));
    for (&column, value) in columns.iter().zip(values) {
        let cell = dense[column as usize].as_mut_ptr().cast::<__m256i>();
        // SAFETY: `cell` points to a bounds-checked, exclusively borrowed `[u64; 4]`, which is 32 bytes,
        // and `value` is a `[u32; 4]`, which is 16. These loads and this store need no alignment.
        unsafe {
            let product =
                _mm256_mul_epu32(factor, _mm256_cvtepu32_epi64(_mm_loadu_si128(value.as_ptr().cast())));
            let difference = _mm256_sub_epi64(_mm256_loadu_si256(cell), product);
            let borrow = _mm256_and_si256(_mm256_cmpgt_epi64(_mm256_setzero_si256(), difference), squares);
            _mm256_storeu_si256(cell, _mm256_add_epi64(difference, borrow));
        }
    }
}

/// [`subtract_row_portable`] with the best instructions that this processor has.
#[inline]
#[allow(unsafe_code)]
pub fn subtract_row(
    dense: &mut [[u64; 4]],
    columns: &[u32],
    values: &[[u32; 4]],
    factor: [u32; 4],
    squares: [u64; 4],
) {
    #[cfg(target_arch = "x86_64")]
    if std::arch::is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has AVX2, which is all that the function asks of its caller.
        return unsafe { subtract_row_avx2(dense, columns, values, factor, squares) };
    }
    subtract_row_portable(dense, columns, values, factor, squares);
}

/// Divides by the first entry, which no lane may lack. Lanes of one field share one inversion.
pub(crate) fn make_monic(fields: &Fields, values: &mut [Lanes]) -> Result<(), Unlucky> {
    let lead = *values.first().filter(|lead| !lead.contains(&0)).ok_or(Unlucky)?;
    let inverse: Lanes = if fields.iter().all(|f| *f == fields[0]) {
        let (field, [a, b, c, d]) = (fields[0], lead);
        let (ab, cd) = (field.mul(a, b), field.mul(c, d));
        let all = field.inverse(field.mul(ab, cd));
        let (over_ab, over_cd) = (field.mul(all, cd), field.mul(all, ab));
        [field.mul(over_ab, b), field.mul(over_ab, a), field.mul(over_cd, d), field.mul(over_cd, c)]
    } else {
        from_fn(|lane| fields[lane].inverse(lead[lane]))
    };
    values.iter_mut().for_each(|value| *value = from_fn(|lane| fields[lane].mul(value[lane], inverse[lane])));
    Ok(())
}

/// Reduces rows against one matrix's reducers and the pivots found so far.
pub(crate) struct Echelon<'a> {
    fields: &'a Fields,
    squares: [u64; LANES],
    elements: &'a [Vec<Lanes>],
    reducers: &'a [Option<Row>],
    pivots: Vec<Option<Reduced>>,
    dense: Vec<[u64; LANES]>,
    /// What the last sweep left.
    rest: Reduced,
}

impl<'a> Echelon<'a> {
    pub(crate) fn new(fields: &'a Fields, elements: &'a [Vec<Lanes>], reducers: &'a [Option<Row>]) -> Self {
        let (squares, width) = (fields.map(|f| u64::from(f.prime()).pow(2)), reducers.len());
        Self {
            fields,
            squares,
            elements,
            reducers,
            pivots: vec![None; width],
            dense: vec![[0; LANES]; width],
            rest: Reduced { columns: Vec::with_capacity(width), values: Vec::with_capacity(width) },
        }
    }

    /// Empties the dense row, cancelling every entry from column `pivots_from` on that has a pivot.
    fn sweep(&mut self, start: usize, pivots_from: usize) -> Reduced {
        let rest = &mut self.rest;
        rest.columns.clear();
        rest.values.clear();
        for column in start..self.dense.len() {
            let cell = std::mem::take(&mut self.dense[column]);
            if cell[0] | cell[1] | cell[2] | cell[3] == 0 {
                continue;
            }
            let value: Lanes = from_fn(|lane| self.fields[lane].reduce(cell[lane]));
            let (columns, values) = match (&self.pivots[column], &self.reducers[column]) {
                _ if value == [0; LANES] => continue,
                (Some(pivot), _) if column >= pivots_from => (&pivot.columns, &pivot.values),
                (_, Some(row)) if column >= pivots_from => (&row.columns, &self.elements[row.element]),
                _ => {
                    rest.columns.push(column as u32);
                    rest.values.push(value);
                    continue;
                }
            };
            subtract_row(&mut self.dense, &columns[1..], &values[1..], value, self.squares);
        }
        rest.clone()
    }

    fn load(&mut self, columns: &[u32], values: &[Lanes]) -> usize {
        columns.iter().zip(values).for_each(|(&c, value)| self.dense[c as usize] = value.map(u64::from));
        columns[0] as usize
    }

    /// Reduces a row. What remains of it becomes a pivot, whose column is returned.
    pub(crate) fn insert(&mut self, row: &Row) -> Result<Option<usize>, Unlucky> {
        let start = self.load(&row.columns, &self.elements[row.element]);
        let mut rest = self.sweep(start, 0);
        let Some(column) = rest.columns.first().map(|&c| c as usize) else { return Ok(None) };
        make_monic(self.fields, &mut rest.values)?;
        self.pivots[column] = Some(rest);
        Ok(Some(column))
    }

    /// Whether a random combination of `rows` reduces to zero. If so, all do, but for a chance of 2^-30 in each lane.
    pub(crate) fn spans(&mut self, rows: &[Row]) -> bool {
        if rows.is_empty() {
            return true;
        }
        let weights: [Vec<u32>; LANES] =
            from_fn(|lane| self.fields[lane].random(lane as u64 + 50, rows.len()));
        for (i, row) in rows.iter().enumerate() {
            let factor = from_fn(|lane| weights[lane][i]);
            subtract_row(&mut self.dense, &row.columns, &self.elements[row.element], factor, self.squares);
        }
        self.sweep(0, 0).columns.is_empty()
    }

    /// Reduces the tails of the rows that lead in `columns`, and hands them over in that order.
    /// Later columns go first, so that each finished row shortens the work on the others.
    pub(crate) fn finish(mut self, columns: &[usize]) -> Vec<Reduced> {
        let mut order = columns.to_vec();
        order.sort_unstable();
        for column in order.into_iter().rev() {
            match (self.pivots[column].take(), &self.reducers[column]) {
                (Some(pivot), _) => self.load(&pivot.columns, &pivot.values),
                (None, Some(row)) => self.load(&row.columns, &self.elements[row.element]),
                (None, None) => unreachable!("a row leads in every listed column"),
            };
            self.pivots[column] = Some(self.sweep(column, column + 1));
        }
        columns.iter().filter_map(|&column| self.pivots[column].take()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use blowup_poly::modular::Primes;

    #[test]
    fn the_vector_kernel_agrees_with_the_portable_one() {
        let mut primes = Primes::default();
        let fields: Fields = from_fn(|_| primes.draw());
        let draws = fields.map(|f| f.random(0, 100));
        let values: Vec<Lanes> = (0..100).map(|i| from_fn(|lane| draws[lane][i])).collect();
        let columns: Vec<u32> = (0..100).map(|i| i * 7 % 101).collect();
        let squares = fields.map(|f| u64::from(f.prime()).pow(2));
        let (mut fast, mut plain) = (vec![[0; 4]; 101], vec![[0; 4]; 101]);
        for &factor in &values {
            subtract_row(&mut fast, &columns, &values, factor, squares);
            subtract_row_portable(&mut plain, &columns, &values, factor, squares);
        }
        assert_eq!(fast, plain);
        assert_ne!(fast[0], [0; 4]);
    }
}
