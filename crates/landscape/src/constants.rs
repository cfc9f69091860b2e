//! Verdicts that depend on constants with no exact value, such as `sqrt(2)`.
//!
//! The constants are swept like parameters, and a proof is made at a rational point among their
//! enclosures. It holds for the true values if no boundary or condition vanishes on that box.

use blowup_compactify::{Chart, Model};
use blowup_poly::{Budget, Interrupted, Interval, Polynomial, Rational, from_f64, simplest_near};
use num_traits::Signed;

use crate::boundary::Condition;
use crate::discriminants::discriminants;
use crate::options::Run;
use crate::proof::answer::{Answer, Subject};
use crate::proof::check::{Guarantee, Problem};
use crate::proof::{Prover, Split};

/// The most constants that are swept.
const MAX_CONSTANTS: usize = 4;

/// A system whose constants are its parameters, with the box in which they lie.
pub(crate) struct SweptConstants {
    pub(crate) prover: Prover,
    enclosures: Vec<Interval>,
    /// Whether a wall of the chart may meet the box.
    meets_a_wall: bool,
}

impl SweptConstants {
    /// For one of the model's systems with no parameter left. `None` if a name has no value, or the
    /// constants are too many.
    pub(crate) fn new(
        model: &Model,
        subject: &Subject,
        chart: &Chart,
        run: &Run,
    ) -> Result<Option<Self>, Interrupted> {
        let enclosures: Option<Vec<Interval>> =
            model.symbols().iter().map(|s| s.enclosure()).collect();
        let Some(enclosures) = enclosures.filter(|all| all.len() <= MAX_CONSTANTS) else {
            return Ok(None);
        };

        let problem = match &subject.beyond {
            None => Problem::new(subject.system.with_symbols_swept(), chart.clone()),
            Some(beyond) => {
                let swept = beyond.with_symbols_swept();
                let system = swept.rates.with_terms_frozen().clone();
                Problem::new(system, chart.clone()).going(Some(swept.into()))
            }
        };
        let found = discriminants(&problem, &vec![None; enclosures.len()], run)?;
        let walls = found.boundaries.polynomials();

        // On a wall the chart says nothing, but a balance or a certificate still may.
        let meets_a_wall = !walls.iter().all(|wall| is_clear(wall, &enclosures));
        let guarantee = if meets_a_wall {
            Guarantee::Nothing
        } else {
            found.guarantee
        };
        Ok(Some(Self {
            prover: Prover::for_regions(problem, walls, guarantee, Split::of(&run.options)),
            enclosures,
            meets_a_wall,
        }))
    }

    /// A simple rational point of the box.
    pub(crate) fn stand_ins(&self) -> Vec<Rational> {
        let near = |x: &Interval| simplest_near(x.midpoint(), 0.5 * x.radius()).unwrap_or_default();
        self.enclosures.iter().map(near).collect()
    }

    pub(crate) fn contains(&self, point: &[Rational]) -> bool {
        let is_inside = |(value, enclosure): (&Rational, &Interval)| match (
            from_f64(enclosure.midpoint()),
            from_f64(enclosure.radius()),
        ) {
            (Some(midpoint), Some(radius)) => (value - midpoint).abs() <= radius,
            _ => false,
        };
        point.len() == self.enclosures.len() && point.iter().zip(&self.enclosures).all(is_inside)
    }

    /// Whether none of these conditions vanishes on the box.
    pub(crate) fn is_clear_of(&self, conditions: &[Condition]) -> bool {
        conditions
            .iter()
            .all(|condition| is_clear(&condition.polynomial, &self.enclosures))
    }

    /// The answer on the whole box. `None` if it may depend on how the constants are rounded.
    pub(crate) fn prove(&self, budget: &Budget) -> Result<Option<Answer>, Interrupted> {
        let point = self.stand_ins();
        if !self.contains(&point) {
            return Ok(None);
        }

        let answer = self.prover.prove(&point, budget)?;
        let may_be_hidden = self.meets_a_wall && matches!(answer, Answer::Open(_));
        if may_be_hidden || !self.is_clear_of(answer.conditions()) {
            return Ok(None);
        }
        Ok(Some(answer))
    }
}

/// Whether a polynomial keeps its sign on the box. The zero polynomial does.
fn is_clear(polynomial: &Polynomial, enclosures: &[Interval]) -> bool {
    // Scaled so that no coefficient overflows a double.
    let Some(largest) = polynomial.terms().map(|term| term.coefficient.abs()).max() else {
        return true;
    };
    let scaled = polynomial * &Polynomial::from(largest.recip());
    scaled.enclose(enclosures).sign().is_some()
}
