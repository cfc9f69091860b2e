//! Sparse row reduction modulo four primes at once, one in each lane of a vector.

use std::array::from_fn;

use blowup_poly::modular::PrimeField;
use blowup_poly::{Budget, Interrupted};
use rayon::prelude::*;

use crate::error::Halt;
use crate::kernels::subtract_row;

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

/// One value for each lane, unless one of them fails.
pub(crate) fn each_lane<T, E>(
    mut value: impl FnMut(usize) -> Result<T, E>,
) -> Result<[T; LANES], E> {
    Ok([value(0)?, value(1)?, value(2)?, value(3)?])
}

/// Divides by the first entry, which no lane may lack. Lanes of one field share one inversion.
pub(crate) fn make_monic(fields: &Fields, values: &mut [Lanes]) -> Result<(), Halt> {
    let lead = *values
        .first()
        .filter(|lead| !lead.contains(&0))
        .ok_or(Halt::Unlucky)?;
    let inverse: Lanes = if fields.iter().all(|f| *f == fields[0]) {
        let (field, [a, b, c, d]) = (fields[0], lead);
        let (ab, cd) = (field.mul(a, b), field.mul(c, d));
        let all = field.inverse(field.mul(ab, cd));
        let (over_ab, over_cd) = (field.mul(all, cd), field.mul(all, ab));
        [
            field.mul(over_ab, b),
            field.mul(over_ab, a),
            field.mul(over_cd, d),
            field.mul(over_cd, c),
        ]
    } else {
        from_fn(|lane| fields[lane].inverse(lead[lane]))
    };
    values
        .iter_mut()
        .for_each(|value| *value = from_fn(|lane| fields[lane].mul(value[lane], inverse[lane])));
    Ok(())
}

/// A dense row, which is empty between uses.
struct Workspace {
    width: usize,
    /// The words of the row, and a few more so that it can be aligned.
    words: Vec<u64>,
    /// What the last sweep left.
    rest: Reduced,
}

impl Workspace {
    fn new(width: usize) -> Self {
        let rest = Reduced {
            columns: Vec::with_capacity(width),
            values: Vec::with_capacity(width),
        };
        Self {
            width,
            words: vec![0; LANES * (width + 1)],
            rest,
        }
    }

    /// Returns the first column.
    fn load(&mut self, columns: &[u32], values: &[Lanes]) -> usize {
        let dense = aligned(&mut self.words, self.width);
        for (&column, value) in columns.iter().zip(values) {
            dense[column as usize] = value.map(u64::from);
        }
        columns.first().map_or(self.width, |&first| first as usize)
    }
}

/// The cells of a dense row. None straddles two cache lines, which would slow the row operation.
fn aligned(words: &mut [u64], width: usize) -> &mut [[u64; LANES]] {
    let skipped = words.as_ptr().addr().wrapping_neg() / size_of::<u64>() % LANES;
    &mut words[skipped..].as_chunks_mut().0[..width]
}

/// One matrix's reducers, and the pivots found so far.
struct Pivots<'a> {
    fields: &'a Fields,
    squares: [u64; LANES],
    elements: &'a [Vec<Lanes>],
    reducers: &'a [Option<Row>],
    found: Vec<Option<Reduced>>,
    budget: &'a Budget,
}

impl Pivots<'_> {
    /// Empties the dense row, cancelling every entry from column `pivots_from` on that has a pivot.
    fn sweep(
        &self,
        Workspace { width, words, rest }: &mut Workspace,
        start: usize,
        pivots_from: usize,
    ) -> Result<Reduced, Interrupted> {
        let dense = aligned(words, *width);
        self.budget.spend(dense.len())?;
        rest.columns.clear();
        rest.values.clear();
        for column in start..dense.len() {
            let cell = std::mem::take(&mut dense[column]);
            if cell[0] | cell[1] | cell[2] | cell[3] == 0 {
                continue;
            }
            let value: Lanes = from_fn(|lane| self.fields[lane].reduce(cell[lane]));
            let (columns, values) = match (&self.found[column], &self.reducers[column]) {
                _ if value == [0; LANES] => continue,
                (Some(pivot), _) if column >= pivots_from => (&pivot.columns, &pivot.values),
                (_, Some(row)) if column >= pivots_from => {
                    (&row.columns, &self.elements[row.element])
                }
                _ => {
                    rest.columns.push(column as u32);
                    rest.values.push(value);
                    continue;
                }
            };
            self.budget.spend(columns.len())?;
            subtract_row(dense, &columns[1..], &values[1..], value, self.squares);
        }
        Ok(rest.clone())
    }

    fn reduce(&self, workspace: &mut Workspace, row: &Row) -> Result<Reduced, Interrupted> {
        let start = workspace.load(&row.columns, &self.elements[row.element]);
        self.sweep(workspace, start, 0)
    }
}

/// Brings the rows of one matrix to echelon form.
pub(crate) struct Echelon<'a> {
    pivots: Pivots<'a>,
    workspace: Workspace,
    /// One for each row that is reduced ahead.
    spare: Vec<Workspace>,
}

impl<'a> Echelon<'a> {
    pub(crate) fn new(
        fields: &'a Fields,
        elements: &'a [Vec<Lanes>],
        reducers: &'a [Option<Row>],
        budget: &'a Budget,
    ) -> Self {
        let squares = fields.map(|f| u64::from(f.prime()).pow(2));
        let width = reducers.len();
        let pivots = Pivots {
            fields,
            squares,
            elements,
            reducers,
            found: vec![None; width],
            budget,
        };
        Self {
            pivots,
            workspace: Workspace::new(width),
            spare: Vec::new(),
        }
    }

    fn adopt(&mut self, mut rest: Reduced) -> Result<Option<usize>, Halt> {
        let Some(column) = rest.columns.first().map(|&c| c as usize) else {
            return Ok(None);
        };
        make_monic(self.pivots.fields, &mut rest.values)?;
        self.pivots.found[column] = Some(rest);
        Ok(Some(column))
    }

    /// Reduces a row. What remains of it becomes a pivot, whose column is returned.
    pub(crate) fn insert(&mut self, row: &Row) -> Result<Option<usize>, Halt> {
        let rest = self.pivots.reduce(&mut self.workspace, row)?;
        self.adopt(rest)
    }

    /// The same as inserting the rows in turn, but with threads. A remainder does not depend on the order of the
    /// reductions, so each row is first reduced by the earlier pivots, and then by those of the rows before it.
    pub(crate) fn insert_all(&mut self, rows: &[Row]) -> Result<Vec<Option<usize>>, Halt> {
        if let [row] = rows {
            return Ok(vec![self.insert(row)?]);
        }
        self.spare
            .resize_with(rows.len().max(self.spare.len()), || {
                Workspace::new(self.workspace.width)
            });
        let rests: Vec<Reduced> = self
            .spare
            .par_iter_mut()
            .zip(rows)
            .map(|(workspace, row)| self.pivots.reduce(workspace, row))
            .collect::<Result<_, _>>()?;
        let mut insert = |rest: &Reduced| {
            let start = self.workspace.load(&rest.columns, &rest.values);
            let rest = self.pivots.sweep(&mut self.workspace, start, 0)?;
            self.adopt(rest)
        };
        rests.iter().map(&mut insert).collect()
    }

    /// Whether a random combination of `rows` reduces to zero. If so, all do, but for a chance of 2^-30 in each lane.
    pub(crate) fn spans(&mut self, rows: &[Row]) -> Result<bool, Interrupted> {
        if rows.is_empty() {
            return Ok(true);
        }
        let Pivots {
            fields,
            squares,
            elements,
            ..
        } = self.pivots;
        let weights: [Vec<u32>; LANES] =
            from_fn(|lane| fields[lane].random(lane as u64 + 50, rows.len()));
        for (i, row) in rows.iter().enumerate() {
            self.pivots.budget.spend(row.columns.len())?;
            let factor = from_fn(|lane| weights[lane][i]);
            subtract_row(
                aligned(&mut self.workspace.words, self.workspace.width),
                &row.columns,
                &elements[row.element],
                factor,
                squares,
            );
        }
        let rest = self.pivots.sweep(&mut self.workspace, 0, 0)?;
        Ok(rest.columns.is_empty())
    }

    /// Reduces the tails of the rows that lead in `columns`, and hands them over in that order.
    /// Later columns go first, so that each finished row shortens the work on the others.
    pub(crate) fn finish(self, columns: &[usize]) -> Result<Vec<Reduced>, Interrupted> {
        let mut pivots = self.pivots;
        let mut workspace = self.workspace;
        let mut order = columns.to_vec();
        order.sort_unstable();
        for column in order.into_iter().rev() {
            match (pivots.found[column].take(), &pivots.reducers[column]) {
                (Some(pivot), _) => workspace.load(&pivot.columns, &pivot.values),
                (None, Some(row)) => workspace.load(&row.columns, &pivots.elements[row.element]),
                (None, None) => unreachable!("a row leads in every listed column"),
            };
            pivots.found[column] = Some(pivots.sweep(&mut workspace, column, column + 1)?);
        }

        let finished: Vec<Reduced> = columns
            .iter()
            .filter_map(|&column| pivots.found[column].take())
            .collect();
        debug_assert_eq!(finished.len(), columns.len(), "the columns are distinct");
        debug_assert!(finished.iter().all(|row| row.values[0] == [1; LANES]));
        Ok(finished)
    }
}
