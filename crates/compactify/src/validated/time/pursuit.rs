//! Follows a solution towards infinity, and tries the traps from time to time.

use blowup_poly::{Budget, Interval, Sign};

use super::departure::Departure;
use super::outcome::{BlowUpError, BlowUpSettings, DomainFate, ProvedBlowUp};
use super::reduction::Reduction;
use super::signs::{hold_through, kept_signs};
use super::traps::{Position, Trapped, Traps};
use crate::validated::allowance::Allowance;
use crate::validated::field::Field;
use crate::validated::matrix::greatest;
use crate::validated::solver::{Solver, Step, Timing};
use crate::validated::units::Scaled;
use crate::{StateIndex, System};

/// The *depth* is the number of bits by which a step is shorter than the time so far. Traps are
/// tried from this depth on.
const FIRST_DEPTH: f64 = 14.0;
/// They are tried again after so many more bits, or after a quarter more.
const LEAST_GAP: f64 = 6.0;
/// A solution that is this deep, and in no trap, is given up.
const GREATEST_DEPTH: f64 = 4000.0;
/// An enclosure that is below this fraction of the time is narrow enough.
const NARROW: f64 = 1e-13;
/// Then the traps are tried so many more times, if the domain is in doubt.
const TRIES_FOR_DOMAIN: usize = 4;
/// A departure from near an equilibrium takes at most so many steps.
const DEPARTURE_STEPS: usize = 1000;
/// No double is above 2 to this power.
const LONGEST_TIME: f64 = 1024.0;

/// A solution of a reduced system, with what is proved of it so far.
pub(super) struct Pursuit<'a> {
    reduction: &'a Reduction,
    field: Field,
    traps: Traps<'a>,
    settings: &'a BlowUpSettings,
    allowance: Allowance<'a>,
}

/// What is proved so far.
struct Record {
    /// The solution is in the solver's set at one of these times.
    elapsed: Scaled,
    /// The signs that the states have had since the start, where that is proved.
    held: Vec<Option<Sign>>,
    domain: DomainFate,
    proved: Option<ProvedBlowUp>,
    /// How often the traps were tried since the enclosure became narrow.
    spare_tries: usize,
}

impl<'a> Pursuit<'a> {
    pub(super) fn new(
        system: &System,
        reduction: &'a Reduction,
        settings: &'a BlowUpSettings,
        budget: &'a Budget,
    ) -> Self {
        Self {
            reduction,
            field: Field::new(&reduction.equations, &settings.constants),
            traps: Traps::new(system, reduction, settings),
            settings,
            allowance: Allowance::new(settings.work, budget),
        }
    }

    pub(super) fn run(mut self) -> Result<ProvedBlowUp, BlowUpError> {
        let mut record = Record {
            elapsed: Scaled::default(),
            held: self.reduction.sides(),
            domain: DomainFate::Unknown,
            proved: None,
            spare_tries: 0,
        };

        let ending = self.follow(&mut record);
        let proved = match (ending, record.proved) {
            (Err(cause @ BlowUpError::Interrupted(_)), _) | (Err(cause), None) => {
                return Err(cause);
            }
            (_, proved) => proved.expect("a pursuit ends well only with a proof"),
        };
        if !proved.latest.is_finite() {
            return Err(BlowUpError::Range);
        }
        Ok(ProvedBlowUp {
            domain: record.domain,
            ..proved
        })
    }

    /// Goes on until the record is as good as it will be, or no more can be done.
    fn follow(&mut self, record: &mut Record) -> Result<(), BlowUpError> {
        let field = self.field.clone();
        let start = self.depart(record)?;
        let mut solver = Solver::starting_at(&field, &start, self.longest_time());

        let mut next_depth = FIRST_DEPTH;
        loop {
            let step = match self.step(&mut solver, Timing::Sliding, record) {
                Err(cause @ BlowUpError::Steps { .. }) => {
                    self.try_traps(&solver, record)?;
                    return Err(cause);
                }
                step => step?,
            };
            self.take_in(&step, &solver.hull(), record);

            let depth = record.depth(&solver);
            let gap = LEAST_GAP.max(depth / 4.0);
            if depth < next_depth {
                // The solution may have been large, and have come back.
                next_depth = next_depth.min(depth + 2.0 * gap).max(FIRST_DEPTH);
                continue;
            }
            next_depth = depth + gap;

            self.try_traps(&solver, record)?;
            if self.is_finished(record) {
                return Ok(());
            }
            let reached = record.reached();
            if self.has_lost_track(&solver) {
                return Err(BlowUpError::TooWide { reached });
            }
            if depth > GREATEST_DEPTH {
                return Err(BlowUpError::NoTrap { reached });
            }
        }
    }

    /// The binary logarithm of the longest time that matters.
    fn longest_time(&self) -> f64 {
        libm::log2(self.settings.horizon).min(LONGEST_TIME)
    }

    /// Leaves the start, if that is near an equilibrium. Returns a box that then holds the solution.
    fn depart(&mut self, record: &mut Record) -> Result<Vec<Scaled>, BlowUpError> {
        let start: Vec<Scaled> = self.reduction.start.iter().map(Scaled::from).collect();
        let budget = self.allowance.budget();
        let Some(departure) = Departure::new(self.reduction, &self.settings.constants, budget)?
        else {
            return Ok(start);
        };

        let offsets = departure.offsets(&start);
        let mut solver = Solver::starting_at(&departure.field, &offsets, self.longest_time());
        for _ in 0..DEPARTURE_STEPS {
            let step = self.step(&mut solver, Timing::Common, record)?;
            self.take_in(&departure.restore(step), &departure.states(&solver), record);
            if departure.has_moved(&solver) || record.depth(&solver) > 0.5 * FIRST_DEPTH {
                break;
            }
        }
        Ok(departure.states(&solver))
    }

    fn step(
        &mut self,
        solver: &mut Solver,
        timing: Timing,
        record: &Record,
    ) -> Result<Step, BlowUpError> {
        let reached = record.reached();
        if record.proved.is_none() && reached >= self.settings.horizon {
            let reached = self.settings.horizon;
            return Err(BlowUpError::Lasts { reached });
        }
        if record.elapsed.level() > LONGEST_TIME {
            return Err(BlowUpError::Range);
        }
        if !self.allowance.spend(solver.cost())? {
            return Err(BlowUpError::Steps { reached });
        }
        solver
            .step(None, timing)
            .ok_or(BlowUpError::TooWide { reached })
    }

    /// Records a step that ended in the box `end`.
    fn take_in(&self, step: &Step, end: &[Scaled], record: &mut Record) {
        self.watch_domain(step, end, record);
        record.elapsed = record.elapsed.plus(step.time());
    }

    fn watch_domain(&self, step: &Step, end: &[Scaled], record: &mut Record) {
        if self.reduction.demands.is_empty() || record.domain != DomainFate::Unknown {
            record.held.fill(None);
            return;
        }

        // A state that starts at zero may be claimed for either side, and may then help others.
        let hull: Vec<Interval> = end.iter().map(|x| x.mantissa).collect();
        if record.elapsed.mantissa == Interval::default() {
            for (sign, x) in record.held.iter_mut().zip(&hull) {
                *sign = sign.or(x.sign());
            }
        }
        hold_through(&mut record.held, &self.field, step);

        let mut demands = self.reduction.demands.iter();
        if let Some(demand) = demands.find(|d| hull[d.place].sign() == Some(-d.side)) {
            record.domain = DomainFate::Leaves(StateIndex::new(demand.state));
        }
    }

    fn meets_demands(&self, signs: &[Option<Sign>]) -> bool {
        (self.reduction.demands.iter()).all(|demand| signs[demand.place] == Some(demand.side))
    }

    fn try_traps(&mut self, solver: &Solver, record: &mut Record) -> Result<(), BlowUpError> {
        let hull = solver.set().hull();
        let sides = hull.iter().zip(&record.held);
        let position = Position {
            field: &self.field,
            units: solver.units(),
            sides: sides.map(|(x, &held)| x.sign().or(held)).collect(),
            hull: &hull,
        };

        let may_stay = record.domain == DomainFate::Unknown && self.meets_demands(&record.held);
        let demands = &self.reduction.demands;
        let mut accept = |trapped: Trapped| {
            record.narrow(trapped.time_left);
            let signs = kept_signs(
                position.field.terms(),
                &position.sides,
                &trapped.signs,
                |_| false,
            );
            let stays = may_stay && demands.iter().all(|d| signs[d.place] == Some(d.side));
            if stays {
                record.domain = DomainFate::Stays;
            }
            stays || !may_stay
        };
        Ok(self
            .traps
            .try_all(&position, &mut self.allowance, &mut accept)?)
    }

    /// Whether more steps would improve neither the enclosure nor what is known of the domain.
    fn is_finished(&self, record: &mut Record) -> bool {
        let Some(proved) = record.proved else {
            return false;
        };
        let unavoidable = record.elapsed.high() - record.elapsed.low();
        if proved.latest - proved.earliest > NARROW * proved.latest + 1.5 * unavoidable {
            return false;
        }

        record.spare_tries += 1;
        record.domain != DomainFate::Unknown || record.spare_tries > TRIES_FOR_DOMAIN
    }

    /// Whether the set is so wide that not even its velocity is known.
    fn has_lost_track(&self, solver: &Solver) -> bool {
        let coefficients = self.field.coefficients(solver.units());
        let velocity = (self.field.program()).velocity(&coefficients, &solver.set().hull());
        greatest(velocity.iter().map(|v| v.radius()))
            > greatest(velocity.iter().map(|v| v.midpoint().abs()))
    }
}

impl Record {
    /// A time up to which the solution exists.
    fn reached(&self) -> f64 {
        self.elapsed.low().max(0.0)
    }

    fn depth(&self, solver: &Solver) -> f64 {
        self.elapsed.level() - solver.units().time as f64
    }

    /// Takes in that the solution blows up within `time_left` of being in the solver's set.
    fn narrow(&mut self, time_left: Scaled) {
        let time = self.elapsed.plus(time_left);
        let proved = self.proved.get_or_insert(ProvedBlowUp {
            earliest: 0.0,
            latest: f64::INFINITY,
            domain: DomainFate::Unknown,
        });
        proved.earliest = proved.earliest.max(time.low());
        proved.latest = proved.latest.min(time.high());
        debug_assert!(proved.earliest <= proved.latest);
    }
}
