//! One certificate of one degree: fitted at points, and fitted again where the checker doubts it.

use blowup_poly::{Polynomial, Rational, Sign};
use num_traits::{Signed, Zero};

use super::basis::Basis;
use super::flow::Spot;
use super::least_norm::LeastNorm;
use super::probe::Portrait;
use crate::proof::check::Failure;
use crate::proof::check::sphere::{Demand, Doubt, MAX_WORK, Work, doubts};
use crate::proof::evidence::{Claim, SphereCertificate};
use crate::proof::search::ansatz::allowance::{Allowance, Stop};

/// The first fit takes so many points of an orthant for each function there, and a few more.
const POINTS_PER_FUNCTION: usize = 10;
const MORE_POINTS: usize = 40;
/// A trapping set lies within this part of the reach of its tube.
const CORE: f64 = 0.9;
/// The checker is asked at most so many times.
const ROUNDS: usize = 12;
/// The inequalities have a margin of about 1, and the coefficients are rounded to a multiple of one
/// over this.
const RESOLUTION: f64 = 256.0;
/// The work that the checker gets for one try.
const CHECK: usize = MAX_WORK / 32;
/// Exact arithmetic takes about so many operations for each function on each orthant.
const EXACT_COST: usize = 40_000;

/// The inequality that is fitted.
#[derive(Clone, Debug)]
pub(super) enum Goal {
    Averaging,
    Dulac,
    Trap(Tube),
}

/// The surroundings of a cycle, in which a trapping set is looked for.
#[derive(Clone, Debug)]
pub(super) struct Tube {
    pub(super) exponent: i64,
    /// Points of the cycle, and of its mirror images.
    pub(super) track: Vec<Spot>,
    /// The inequality is fitted up to this distance from the cycle. It may be infinite.
    pub(super) reach: f64,
}

impl Tube {
    fn distance(&self, spot: &Spot) -> f64 {
        let distances = self.track.iter().map(|other| spot.distance(other));
        distances.fold(f64::INFINITY, f64::min)
    }
}

/// The unknowns are the coefficients of the basis. For averaging, those of `ln ρ` and of each
/// logarithm follow.
pub(super) struct Fit<'a> {
    pub(super) portrait: &'a Portrait<'a>,
    pub(super) basis: &'a Basis,
    pub(super) goal: &'a Goal,
}

impl Fit<'_> {
    pub(super) fn certificate(
        &self,
        work: &mut Allowance,
    ) -> Result<Option<SphereCertificate>, Stop> {
        let mut problem = self.first_demands(work)?;

        for _ in 0..ROUNDS {
            let Some(solution) = problem.solve(work)? else {
                return Ok(None);
            };
            let certificate = self.rounded(&solution);
            let Some(doubts) = self.doubts(&certificate, work)? else {
                return Ok(None);
            };
            if doubts.is_empty() {
                return Ok(Some(certificate));
            }

            let is_hopeless = |d: &Doubt| d.points.is_empty() || d.demand == Demand::NoEquilibrium;
            if doubts.iter().any(is_hopeless) {
                return Ok(None);
            }
            for doubt in doubts {
                self.meet(&doubt, &mut problem);
            }
        }
        Ok(None)
    }

    fn unknowns(&self) -> usize {
        match self.goal {
            Goal::Averaging => self.basis.len() + 1 + self.portrait.logarithms.len(),
            _ => self.basis.len(),
        }
    }

    fn first_demands(&self, work: &mut Allowance) -> Result<LeastNorm, Stop> {
        let mut problem = LeastNorm::new(self.unknowns());
        for unknown in self.basis.len()..self.unknowns() {
            let mut positive = vec![0.0; self.unknowns()];
            positive[unknown] = if unknown == self.basis.len() {
                1.0
            } else {
                16.0
            };
            problem.demand(positive);
        }
        if let Goal::Trap(tube) = self.goal {
            problem.demand(self.value_row(&tube.track[0], tube.exponent.signum() as f64));
        }

        let functions = self.basis.len_on_an_orthant();
        let mut spots = self
            .portrait
            .spread(POINTS_PER_FUNCTION * functions + MORE_POINTS);
        spots.extend_from_slice(&self.portrait.slow);
        work.spend(spots.len() * (self.portrait.flow.cost() + 40 * functions))?;

        for spot in &spots {
            self.demand_at(spot, &mut problem);
        }
        Ok(problem)
    }

    /// A trapping set ends in the outer part of its tube, and stays off the faces.
    fn demand_at(&self, spot: &Spot, problem: &mut LeastNorm) {
        let Goal::Trap(tube) = self.goal else {
            return problem.demand(self.claim_row(spot));
        };

        let distance = tube.distance(spot);
        if distance <= tube.reach {
            problem.demand(self.claim_row(spot));
        }

        let mut sides = spot.sizes.iter().zip(&self.portrait.field.domain);
        let is_on_a_face = sides.any(|(&size, side)| size == 0.0 && side.is_some());
        if is_on_a_face || distance > CORE * tube.reach {
            self.keep_out_of_the_trap(spot, problem);
        }
    }

    fn keep_out_of_the_trap(&self, spot: &Spot, problem: &mut LeastNorm) {
        if let Goal::Trap(tube) = self.goal {
            problem.demand(self.value_row(spot, -tube.exponent.signum() as f64));
        }
    }

    fn meet(&self, doubt: &Doubt, problem: &mut LeastNorm) {
        for point in &doubt.points {
            let (sizes, place) = point.split_at(doubt.orthant.len());
            let spot = Spot {
                orthant: doubt.orthant.clone(),
                sizes: sizes.to_vec(),
                place: place.to_vec(),
            };
            match doubt.demand {
                Demand::Claim => self.demand_at(&spot, problem),
                _ => self.keep_out_of_the_trap(&spot, problem),
            }
        }
    }

    fn value_row(&self, spot: &Spot, factor: f64) -> Vec<f64> {
        self.basis.row(spot, factor, &vec![0.0; spot.sizes.len()])
    }

    fn claim_row(&self, spot: &Spot) -> Vec<f64> {
        let flow = &self.portrait.flow;
        let motion = flow.at(spot);

        let factor = match self.goal {
            Goal::Averaging => 0.0,
            Goal::Dulac => flow.divergence(spot, &motion),
            Goal::Trap(tube) => tube.exponent as f64 * motion.rate,
        };
        let mut row = self.basis.row(spot, factor, &motion.velocity);

        if let Goal::Averaging = self.goal {
            row.push(motion.rate);
            for entry in &mut row {
                *entry = -*entry;
            }
            let logarithms = self.portrait.logarithms.iter();
            row.extend(logarithms.map(|&state| flow.invasion(spot, &motion, state)));
        }
        row
    }

    fn rounded(&self, solution: &[f64]) -> SphereCertificate {
        let whole = |x: &f64| (x * RESOLUTION).round() as i64;
        let coefficients: Vec<i64> = solution.iter().map(whole).collect();
        let (own, rest) = coefficients.split_at(self.basis.len());
        let mut function: Polynomial = self.basis.function(own);

        let claim = match self.goal {
            Goal::Averaging => {
                let unit = Rational::new(1.into(), rest[0].max(1).into());
                function = function.scale(&unit);

                let mut logarithms = vec![Rational::zero(); self.portrait.field.dimension()];
                for (&state, &k) in self.portrait.logarithms.iter().zip(&rest[1..]) {
                    logarithms[state] = &unit * Rational::from_integer(k.into());
                }
                Claim::Averaging { logarithms }
            }
            Goal::Dulac => Claim::Dulac,
            Goal::Trap(tube) => Claim::Trap {
                exponent: tube.exponent,
                inside: on_the_sphere(&tube.track[0]),
            },
        };

        SphereCertificate {
            units: self.portrait.units.clone(),
            function,
            claim,
        }
    }

    /// `None` if the certificate is not even well formed.
    fn doubts(
        &self,
        certificate: &SphereCertificate,
        work: &mut Allowance,
    ) -> Result<Option<Vec<Doubt>>, Stop> {
        let Portrait { system, field, .. } = self.portrait;
        let mut left = Work(CHECK);
        let outcome = doubts(system, field, certificate, &mut left, work.budget);

        let functions = field.orthants().len() * self.basis.len_on_an_orthant();
        work.spend(CHECK - left.0 + ((EXACT_COST * functions) << field.sides))?;
        match outcome {
            Ok(doubts) => Ok(Some(doubts)),
            Err(Failure::Rejected(_)) => Ok(None),
            Err(Failure::Interrupted(cause)) => Err(cause.into()),
        }
    }
}

/// A rational point of the sphere that is close to a spot, and on no face.
fn on_the_sphere(spot: &Spot) -> Vec<Rational> {
    let whole = |(sign, size): (&Sign, &f64)| {
        Rational::from_integer((sign.unit() * (1 + (size * 1e6) as i64)).into())
    };
    let vector: Vec<Rational> = spot.orthant.iter().zip(&spot.sizes).map(whole).collect();
    let length: Rational = vector.iter().map(Signed::abs).sum();
    vector.iter().map(|w| w / &length).collect()
}
