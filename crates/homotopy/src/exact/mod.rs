//! Solutions that doubles cannot resolve: singular ones, close ones, and those of extreme sizes.
//!
//! The solutions are written as rational functions of the roots of one squarefree polynomial. Those roots are found
//! and enclosed in as many bits as they need.

mod aberth;
mod boxes;
mod isolated;
mod quotient;
mod representation;
mod rough;

use blowup_poly::{Budget, Interrupted};

pub(crate) use isolated::{IsolatedPart, continuum};
pub(crate) use representation::Representation;

use crate::Solution;
use aberth::Approximations;

/// The most distinct solutions, and the most bits after the point.
pub(crate) const MAX_SOLUTIONS: usize = 600;
const MAX_BITS: u32 = 1 << 16;

impl Representation {
    /// All solutions, unless they are past the limits of precision and work.
    pub(crate) fn solutions(&self, budget: &Budget) -> Result<Option<Vec<Solution>>, Interrupted> {
        match self.eliminant.degree() {
            0 => return Ok(Some(Vec::new())),
            1..=MAX_SOLUTIONS => {}
            _ => return Ok(None),
        }

        let zeros = self.zeros_of_coordinates(budget)?;
        let mut roots = Approximations::new(&self.eliminant);
        while roots.bits() <= MAX_BITS && roots.has_work_left() {
            roots.iterate(budget)?;
            if let Some(solutions) = boxes::certify(self, &roots, &zeros, budget)? {
                return Ok(Some(solutions));
            }
            roots.double_precision();
        }
        Ok(None)
    }

    /// At how many solutions each coordinate vanishes.
    fn zeros_of_coordinates(&self, budget: &Budget) -> Result<Vec<usize>, Interrupted> {
        let mut zeros = Vec::new();
        for numerator in &self.numerators {
            zeros.push(self.eliminant.gcd_within(numerator, budget)?.degree());
        }
        Ok(zeros)
    }
}
