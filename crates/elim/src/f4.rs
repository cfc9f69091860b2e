//! Faugère's F4 modulo word-size primes. A run records its matrices as a [`Trace`].

use blowup_poly::{Budget, Interrupted, Monomial, MonomialOrder};

use crate::echelon::{Echelon, Fields, Lanes, Row};
use crate::error::Halt;
use crate::monomials::{Id, Table};
use crate::pairs::Pairs;
use crate::trace::{Step, Trace, monic_inputs};

/// In a matrix with so many entries, threads reduce a batch of rows at a time.
const THREADED_ENTRIES: usize = 50_000;
const BATCH: usize = 4;
/// After so many rows in a row have reduced to zero, the next ones are tried together.
const ZERO_RUN: usize = 4;

/// A finished run: a Gröbner basis whose tails are not yet reduced.
pub(crate) struct F4 {
    table: Table,
    pairs: Pairs,
    supports: Vec<Vec<Id>>,
    elements: Vec<Vec<Lanes>>,
    input_orders: Vec<Vec<usize>>,
    steps: Vec<Step>,
    bytes: usize,
}

/// A Macaulay matrix with a reducer for every column that can have one.
struct Matrix {
    monomials: Vec<Id>,
    reducers: Vec<Option<Row>>,
    rows: Vec<Row>,
}

impl F4 {
    /// Runs F4 on polynomials with these monomials and, in the same order, these coefficients.
    pub(crate) fn run(
        supports: &[Vec<Monomial>],
        inputs: &[Vec<Lanes>],
        variables: usize,
        order: MonomialOrder,
        fields: &Fields,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        budget.admit_table(variables.saturating_mul(size_of::<[u64; 2]>()))?;
        let decreasing = |support: &Vec<Monomial>| {
            let mut places: Vec<usize> = (0..support.len()).collect();
            places.sort_by(|&a, &b| order.compare(&support[b], &support[a]));
            places
        };
        let input_orders: Vec<_> = supports.iter().map(decreasing).collect();
        let elements = monic_inputs(fields, &input_orders, inputs)?;

        let mut f4 = Self {
            table: Table::new(variables, order),
            pairs: Pairs::default(),
            supports: Vec::new(),
            elements,
            input_orders,
            steps: Vec::new(),
            bytes: 0,
        };
        f4.take_in(supports, budget)?;

        loop {
            let selected = f4.pairs.select(&f4.table);
            if selected.is_empty() {
                return Ok(f4);
            }
            let halves = selected
                .iter()
                .flat_map(|pair| pair.elements.map(|element| (pair.lcm, element)));
            let matrix = f4.preprocess(halves.collect(), &[], budget)?;
            f4.reduce(matrix, fields, budget)?;
            debug_assert_eq!(f4.supports.len(), f4.elements.len());
        }
    }

    /// Interns the inputs' monomials, and pairs the inputs.
    fn take_in(&mut self, supports: &[Vec<Monomial>], budget: &Budget) -> Result<(), Interrupted> {
        for (support, places) in supports.iter().zip(&self.input_orders) {
            budget.spend(16 * support.len())?;
            let ids = places.iter().map(|&i| self.table.intern(&support[i]));
            self.supports.push(ids.collect());
        }
        for support in &self.supports {
            self.pairs.update(&mut self.table, support[0], budget)?;
        }
        Ok(())
    }

    /// The multiple of an element that leads with `lead`. Its columns are still monomial names.
    fn multiple(&mut self, lead: Id, element: usize, budget: &Budget) -> Result<Row, Interrupted> {
        let support = &self.supports[element];
        self.table.check_degrees()?;
        budget.spend(16 * support.len())?;
        self.bytes += 4 * support.len();

        let shift = self.table.quotient(lead, support[0]);
        let columns = support.iter().map(|&m| self.table.product(m, shift));
        Ok(Row {
            element,
            columns: columns.collect(),
        })
    }

    /// Symbolic preprocessing: gathers a reducer for every reducible monomial in `multiples` and `wanted`.
    fn preprocess(
        &mut self,
        mut multiples: Vec<(Id, usize)>,
        wanted: &[Id],
        budget: &Budget,
    ) -> Result<Matrix, Interrupted> {
        const UNSEEN: u32 = u32::MAX;
        multiples.sort_by_key(|&(lead, element)| (lead, self.supports[element].len(), element));
        multiples.dedup();
        let (mut monomials, mut columns) = (Vec::new(), Vec::new());
        let mut visit = |ids: &[Id], monomials: &mut Vec<Id>, known: usize| {
            columns.resize(known, UNSEEN);
            monomials.extend(
                ids.iter()
                    .filter(|&&id| std::mem::replace(&mut columns[id as usize], 0) == UNSEEN),
            );
        };
        let (mut reducers, mut rows): (Vec<Row>, Vec<Row>) = (Vec::new(), Vec::new());
        for (lead, element) in multiples {
            let row = self.multiple(lead, element, budget)?;
            visit(&[lead], &mut monomials, self.table.len());
            if reducers.last().is_some_and(|last| last.columns[0] == lead) {
                rows.push(row)
            } else {
                reducers.push(row)
            }
        }
        let mut done = monomials.len();
        visit(wanted, &mut monomials, self.table.len());
        reducers
            .iter()
            .chain(&rows)
            .for_each(|row| visit(&row.columns, &mut monomials, self.table.len()));
        while let Some(&monomial) = monomials.get(done) {
            done += 1;
            budget.spend(self.pairs.active.len())?;
            if let Some(&element) = self
                .pairs
                .active
                .iter()
                .find(|&&e| self.table.divides(self.pairs.leads[e], monomial))
            {
                budget.reserve(self.bytes + self.table.bytes())?;
                let row = self.multiple(monomial, element, budget)?;
                visit(&row.columns, &mut monomials, self.table.len());
                reducers.push(row);
            }
        }
        monomials.sort_unstable_by(|&a, &b| self.table.compare(b, a));
        monomials
            .iter()
            .zip(0..)
            .for_each(|(&id, column)| columns[id as usize] = column);
        for row in reducers.iter_mut().chain(&mut rows) {
            budget.spend(row.columns.len())?;
            for column in &mut row.columns {
                *column = columns[*column as usize];
            }
            debug_assert!(
                row.columns.first() <= row.columns.last(),
                "the lead is first"
            );
        }
        rows.sort_by_key(|row| (std::cmp::Reverse(row.columns[0]), row.columns.len()));
        let mut by_column = vec![None; monomials.len()];
        for row in reducers {
            let column = row.columns[0] as usize;
            by_column[column] = Some(row);
        }
        Ok(Matrix {
            monomials,
            reducers: by_column,
            rows,
        })
    }

    /// Reduces the rows, and adds those that survive to the basis.
    fn reduce(&mut self, matrix: Matrix, fields: &Fields, budget: &Budget) -> Result<(), Halt> {
        let mut echelon = Echelon::new(fields, &self.elements, &matrix.reducers, budget);
        let entries = matrix.reducers.iter().flatten().map(|r| r.columns.len());
        let is_large = entries.sum::<usize>() >= THREADED_ENTRIES;
        let pivots = pivots_of(&matrix.rows, &mut echelon, if is_large { BATCH } else { 1 })?;

        let mut leads: Vec<usize> = pivots.iter().flatten().copied().collect();
        leads.sort_unstable();
        let mut step = Step {
            reducers: Vec::new(),
            rows: Vec::new(),
            zero_rows: Vec::new(),
            results: Vec::new(),
        };
        for reduced in echelon.finish(&leads)? {
            let support: Vec<Id> = reduced
                .columns
                .iter()
                .map(|&c| matrix.monomials[c as usize])
                .collect();
            self.bytes += 24 * support.len();
            self.pairs.update(&mut self.table, support[0], budget)?;
            self.supports.push(support);
            self.elements.push(reduced.values);
            step.results.push(reduced.columns);
        }
        for (row, pivot) in matrix.rows.into_iter().zip(pivots) {
            if pivot.is_some() {
                step.rows.push(row)
            } else {
                step.zero_rows.push(row)
            }
        }
        self.steps.push(Step {
            reducers: matrix.reducers,
            ..step
        });
        Ok(())
    }

    /// The minimal generators of the leading ideal, increasing.
    pub(crate) fn leading_monomials(&self) -> Vec<Monomial> {
        let mut leads: Vec<Id> = self
            .pairs
            .active
            .iter()
            .map(|&e| self.pairs.leads[e])
            .collect();
        leads.sort_by(|&a, &b| self.table.compare(a, b));
        let minimal = |(i, &lead): (usize, &Id)| {
            !leads[..i]
                .iter()
                .any(|&other| self.table.divides(other, lead))
        };
        leads
            .iter()
            .enumerate()
            .filter(|&entry| minimal(entry))
            .map(|(_, &id)| self.table.monomial(id))
            .collect()
    }

    /// Closes the trace with a matrix that gives the normal forms of `wanted`, which are distinct and reducible.
    pub(crate) fn into_trace(
        mut self,
        wanted: &[Monomial],
        budget: &Budget,
    ) -> Result<Trace, Interrupted> {
        let ids: Vec<Id> = wanted.iter().map(|m| self.table.intern(m)).collect();
        let matrix = self.preprocess(Vec::new(), &ids, budget)?;
        let column = |&id: &Id| {
            matrix
                .monomials
                .partition_point(|&other| self.table.compare(other, id).is_gt())
        };
        Ok(Trace {
            wanted: ids.iter().map(column).collect(),
            monomials: matrix
                .monomials
                .iter()
                .map(|&id| self.table.monomial(id))
                .collect(),
            reducers: matrix.reducers,
            input_orders: self.input_orders,
            steps: self.steps,
        })
    }
}

/// Inserts the rows, and returns the column of the pivot that each gives.
///
/// Most reduce to zero, in long runs. One random combination shows that for a whole stretch, so the
/// stretches double while that succeeds, and shrink when it fails.
fn pivots_of(
    rows: &[Row],
    echelon: &mut Echelon,
    batch: usize,
) -> Result<Vec<Option<usize>>, Halt> {
    let mut pivots = Vec::with_capacity(rows.len());
    let mut stretch = 0;
    let mut zeros = 0;

    while pivots.len() < rows.len() {
        let rest = &rows[pivots.len()..];
        if stretch < 2 * ZERO_RUN {
            for pivot in echelon.insert_all(&rest[..batch.min(rest.len())])? {
                zeros = if pivot.is_some() { 0 } else { zeros + 1 };
                pivots.push(pivot);
            }
            if zeros >= ZERO_RUN {
                stretch = 2 * ZERO_RUN;
            }
            continue;
        }

        let tried = stretch.min(rest.len());
        if echelon.spans(&rest[..tried])? {
            pivots.resize(pivots.len() + tried, None);
            stretch *= 2;
        } else {
            stretch = tried / 4;
            zeros = 0;
        }
    }
    Ok(pivots)
}
