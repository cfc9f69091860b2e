//! The exact sign of the Floquet exponent, zero included, and how far that sign holds.

use blowup_compactify::StateIndex;
use blowup_poly::{Polynomial, Sign};

use super::Turning;
use crate::proof::check::failure::{Failure, given, require};
use crate::proof::check::floquet::has_spiral_boundary;
use crate::proof::check::residues::{floquet_exponent, is_exponent_zero};
use crate::proof::check::workbench::Workbench;

impl Turning<'_> {
    /// The sign of the exponent on the whole scope. Positive repels from infinity.
    pub(crate) fn exponent(&self, bench: &Workbench) -> Result<Sign, Failure> {
        if self.is_always_neutral() {
            return Ok(Sign::Zero);
        }
        require(
            self.keeps_its_exponent(bench)?,
            "the spiral boundary is among the boundaries",
        )?;

        let chart = self.chart.at(self.site.point);
        if let Some(bounds) = floquet_exponent(&chart, self.site.budget)? {
            return Ok(Sign::of(&bounds.low));
        }
        let is_zero = is_exponent_zero(&chart, self.site.budget)?;
        given(
            is_zero.then_some(Sign::Zero),
            "the Floquet exponent is zero, or can be told from zero",
        )
    }

    /// Whether the leading part keeps areas, or is reversed by a reflection.
    fn is_always_neutral(&self) -> bool {
        let leading = self.chart.leading_part();
        let divergence = leading[0].derivative(0) + leading[1].derivative(1);
        let is_reversed = |state| self.is_reversed_by(StateIndex::new(state), self.chart.order());

        divergence.is_zero() || is_reversed(0) || is_reversed(1)
    }

    /// Whether the orbits of the leading part hold no parameter, or the spiral boundary is known.
    fn keeps_its_exponent(&self, bench: &Workbench) -> Result<bool, Failure> {
        let budget = self.site.budget;
        let leading = self.chart.leading_part();
        let common = leading[0].gcd_within(&leading[1], budget)?;

        let mut is_fixed = true;
        for component in leading {
            let reduced: Option<Polynomial> = component.exact_div_within(&common, budget)?;
            is_fixed &= reduced.is_some_and(|p| p.variable_bound() <= 2);
        }
        if is_fixed || !self.site.is_region() {
            return Ok(true);
        }

        let is_main_chart = self.chart.weights() == self.site.chart().weights()
            && self.site.problem.beyond().is_none();
        Ok(is_main_chart && has_spiral_boundary(bench.binding_survey()?)?)
    }
}
