//! Replays a learned F4 run at other primes or parameter points, with linear algebra alone.
//!
//! The rows that reduced to zero are replayed as one random combination. So a replay that succeeds
//! is a Gröbner basis computation in its own right, even if the trace was learned at an unlucky prime.

use blowup_poly::{Budget, Monomial};

use crate::echelon::{Echelon, Fields, LANES, Lanes, Reduced, Row, make_monic};
use crate::error::Halt;

/// One matrix of the run.
pub(crate) struct Step {
    pub(crate) reducers: Vec<Option<Row>>,
    pub(crate) rows: Vec<Row>,
    pub(crate) zero_rows: Vec<Row>,
    /// The columns of each new basis element, by leading column.
    pub(crate) results: Vec<Vec<u32>>,
}

pub(crate) struct Trace {
    /// For each input, the places of its terms from the largest down.
    pub(crate) input_orders: Vec<Vec<usize>>,
    pub(crate) steps: Vec<Step>,
    /// The last matrix: its reducers, the monomial of each column, and the columns to report.
    pub(crate) reducers: Vec<Option<Row>>,
    pub(crate) monomials: Vec<Monomial>,
    pub(crate) wanted: Vec<usize>,
}

pub(crate) fn monic_inputs(
    fields: &Fields,
    orders: &[Vec<usize>],
    inputs: &[Vec<Lanes>],
) -> Result<Vec<Vec<Lanes>>, Halt> {
    let arrange = |(order, input): (&Vec<usize>, &Vec<Lanes>)| {
        let mut values: Vec<Lanes> = order.iter().map(|&i| input[i]).collect();
        make_monic(fields, &mut values).map(|()| values)
    };
    orders.iter().zip(inputs).map(arrange).collect()
}

/// Spreads a row over the learned columns, of which it may use fewer but no others.
fn spread(row: Reduced, columns: &[u32]) -> Result<Vec<Lanes>, Halt> {
    if row.columns == columns {
        return Ok(row.values);
    }
    let mut values = vec![[0; LANES]; columns.len()];
    for (column, value) in row.columns.iter().zip(row.values) {
        values[columns.binary_search(column).map_err(|_| Halt::Unlucky)?] = value;
    }
    Ok(values)
}

impl Trace {
    /// For each wanted monomial `m`, the row `m − NF(m)` in the columns of the last matrix.
    pub(crate) fn replay(
        &self,
        fields: &Fields,
        inputs: &[Vec<Lanes>],
        budget: &Budget,
    ) -> Result<Vec<Reduced>, Halt> {
        debug_assert_eq!(inputs.len(), self.input_orders.len());
        let mut elements = monic_inputs(fields, &self.input_orders, inputs)?;

        for step in &self.steps {
            let mut echelon = Echelon::new(fields, &elements, &step.reducers, budget);
            let mut leads = Vec::with_capacity(step.rows.len());
            for row in &step.rows {
                leads.push(echelon.insert(row)?.ok_or(Halt::Unlucky)?);
            }
            leads.sort_unstable();

            let learned_leads = step.results.iter().map(|columns| columns[0] as usize);
            if !learned_leads.eq(leads.iter().copied()) || !echelon.spans(&step.zero_rows)? {
                return Err(Halt::Unlucky);
            }
            for (row, columns) in echelon.finish(&leads)?.into_iter().zip(&step.results) {
                elements.push(spread(row, columns)?);
            }
        }

        let last = Echelon::new(fields, &elements, &self.reducers, budget);
        Ok(last.finish(&self.wanted)?)
    }
}
