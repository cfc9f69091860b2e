//! Regions and verdicts together.
//!
//! A proof at a sample speaks for its region only if all of its conditions are boundaries. So conditions that are not
//! yet boundaries join them, and the space is decomposed again, until every proof fits its region.

use std::collections::HashMap;

use blowup_compactify::Model;
use blowup_elim::{Shape, shape};
use blowup_poly::{Budget, Interrupted, Polynomial, Rational, Sign, simplest_near};
use rayon::prelude::*;

use crate::boundary::{Boundaries, Condition};
use crate::discriminants::discriminants;
use crate::options::{Run, lookahead};
use crate::regions::membership::omitted::Omitted;
use crate::regions::{Arrangement, Membership};
use crate::theorems::{Analysis, Decision, Proofs};
use crate::{Error, Kind, Method, Sample, Stage, Verdict};

/// Certificates with ever new conditions could split regions for ever. These limits end that.
const MAX_ROUNDS: usize = 6;
const MAX_ADDED: usize = 24;
/// So many points of the window are tried for conditions before any decomposition.
const PROBES: usize = 12;

/// The boundaries of a model, and what is needed to decide its regions.
pub(crate) struct Refinement {
    analysis: Analysis,
    pub(crate) boundaries: Boundaries,
    /// Samples keep off these too.
    pub(crate) omitted: Omitted,
    /// No condition is added past this many boundaries.
    capacity: usize,
    proofs: Proofs,
    /// Decisions, since many samples come back in the next round.
    seen: HashMap<Vec<Rational>, Decision>,
}

/// A point near `centre` with nothing special about its coordinates.
fn scattered(centre: &[f64], reach: &[f64], rng: &mut fastrand::Rng) -> Vec<Rational> {
    let coordinate = |(c, r): (&f64, &f64)| {
        simplest_near(c + r * (2.0 * rng.f64() - 1.0), r * 1e-4).unwrap_or_default()
    };
    centre.iter().zip(reach).map(coordinate).collect()
}

impl Refinement {
    pub(crate) fn new(model: &Model, run: &Run) -> Result<Self, Error> {
        if model.axes().is_empty() {
            return Err(Error::NothingSwept);
        }
        let analysis = Analysis::new(
            model.system().clone(),
            crate::classification::names(model, true),
            run.options.stability,
        );
        let mut refinement = Self::of(analysis, run).map_err(Stage::Discriminants.blame())?;
        refinement
            .probe(model, run)
            .map_err(Stage::Discriminants.blame())?;
        Ok(refinement)
    }

    pub(crate) fn of(mut analysis: Analysis, run: &Run) -> Result<Self, Interrupted> {
        let found = discriminants(&analysis.system, &analysis.chart, run)?;
        analysis.exhaustive = found.exhaustive;
        let capacity = found.boundaries.len() + MAX_ADDED;
        Ok(Self {
            analysis,
            boundaries: found.boundaries,
            omitted: Omitted::default(),
            capacity,
            proofs: Proofs::default(),
            seen: HashMap::new(),
        })
    }

    pub(crate) fn analysis(&self) -> &Analysis {
        &self.analysis
    }

    /// Whether each face is invariant or, at a general point, holds no complex equilibrium. Then only a degenerate
    /// leading part can call for conditions, and one probe is as likely to show that as many.
    fn one_probe_suffices(&self, point: &[Rational], budget: &Budget) -> Result<bool, Interrupted> {
        let Analysis {
            system,
            chart,
            exhaustive,
            ..
        } = &self.analysis;
        if !(*exhaustive && chart.covers_axes()) {
            return Ok(false);
        }
        let (n, chart) = (system.dimension(), chart.at(point));
        let equations = [
            chart.residual(&Polynomial::one()),
            chart.constraints().to_vec(),
        ]
        .concat();
        for i in (0..n).filter(|&i| system.domain()[i].is_some() && !system.preserves_zero(i)) {
            // The origin is the one solution that is no equilibrium.
            if shape(
                &[&equations[..], &[Polynomial::variable(i)]].concat(),
                n,
                budget,
            )? != Shape::Finite(1)
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn probe(&mut self, model: &Model, run: &Run) -> Result<(), Interrupted> {
        for pole in model.poles() {
            self.boundaries.insert(
                &Condition::new(pole, model.states().len(), Kind::Denominator),
                &run.budget,
            )?;
        }
        let (centre, reach): (Vec<f64>, Vec<f64>) = model
            .axes()
            .iter()
            .map(|axis| (axis.at(0.5), axis.at(1.0) - axis.at(0.5)))
            .unzip();
        let (mut rng, walls) = (fastrand::Rng::with_seed(7), self.boundaries.polynomials());
        let mut points: Vec<_> = (0..PROBES)
            .map(|_| scattered(&centre, &reach, &mut rng))
            .collect();
        points.retain(|point| walls.iter().all(|wall| wall.sign_at(point) != Sign::Zero));
        if !points.is_empty() && self.one_probe_suffices(&points[0], &run.budget)? {
            points.truncate(1);
        }
        let opening = run.map(Stage::Discriminants, &points, |point| {
            self.analysis.by_chart(point, &run.budget)
        })?;
        for (point, open) in points.iter().zip(opening) {
            let decision = if open.verdict == Verdict::Undetermined {
                self.decide(point, Some(open), &run.budget)?
            } else {
                open
            };
            self.admit(&decision, &run.budget)?;
        }
        Ok(())
    }

    /// Adds the conditions of a decision, if there is room. Returns whether they all were boundaries before.
    fn admit(&mut self, decision: &Decision, budget: &Budget) -> Result<bool, Interrupted> {
        let missing = self.boundaries.missing(&decision.conditions, budget)?;
        if self.boundaries.len() + missing.len() <= self.capacity {
            missing
                .iter()
                .try_for_each(|condition| self.boundaries.insert(condition, budget))?;
        }
        Ok(missing.is_empty())
    }

    /// The strongest decision at a point that lies on no boundary.
    pub(crate) fn decide(
        &mut self,
        point: &[Rational],
        open: Option<Decision>,
        budget: &Budget,
    ) -> Result<Decision, Interrupted> {
        if let Some(known) = self.seen.get(point) {
            return Ok(known.clone());
        }
        let open = open.map_or_else(|| self.analysis.by_chart(point, budget), Ok)?;
        let sharper = self
            .analysis
            .sharpen(open.clone(), point, &mut self.proofs, budget)?;
        // A grey region is already bounded by what matters. It is not cut up for the sake of one certificate.
        let keep_grey = open.verdict == Verdict::NoDirectionalBlowUp
            && !self
                .boundaries
                .missing(&sharper.conditions, budget)?
                .is_empty();
        let decision = if keep_grey { open } else { sharper };
        self.seen.insert(point.to_vec(), decision.clone());
        Ok(decision)
    }

    /// A scattered point of a region, near its sample.
    fn scattered_in(&self, arrangement: &Arrangement, region: usize) -> Option<Vec<Rational>> {
        let (centre, mut rng) = (&arrangement.samples[region], fastrand::Rng::with_seed(11));
        let mut nearby = (1..900).map(|halvings| {
            let offset = scattered(
                &vec![0.0; centre.len()],
                &vec![0.5f64.powi(halvings); centre.len()],
                &mut rng,
            );
            centre
                .iter()
                .zip(offset)
                .map(|(x, dx)| x + dx)
                .collect::<Vec<_>>()
        });
        nearby.find(|point| {
            arrangement.locate(point) == Ok(Membership::Region(region))
                && !self.omitted.contains(point)
        })
    }

    /// Decides a region that the chart left undetermined. A simple sample may be special for a balance or a
    /// certificate, so a scattered point of the region goes first, and stays as the sample if it must.
    fn decide_open(
        &mut self,
        arrangement: &mut Arrangement,
        region: usize,
        open: Decision,
        budget: &Budget,
    ) -> Result<Decision, Interrupted> {
        let simple = arrangement.samples[region].clone();
        let Some(point) = self.scattered_in(arrangement, region) else {
            return self.decide(&simple, Some(open), budget);
        };
        let general = self.decide(&point, None, budget)?;
        if general.verdict == Verdict::Undetermined {
            return Ok(Decision {
                conditions: general.conditions,
                missing: general.missing,
                ..open
            });
        }
        let special = self.decide(&simple, Some(open), budget)?;
        if special.verdict == general.verdict
            && self
                .boundaries
                .missing(&special.conditions, budget)?
                .is_empty()
        {
            return Ok(special);
        }
        arrangement.samples[region] = Sample(point);
        Ok(general)
    }

    /// The regions, each with a decision that holds on all of it.
    pub(crate) fn settle(
        &mut self,
        method: Method,
        run: &Run,
    ) -> Result<(Arrangement, Vec<Decision>), Error> {
        let dimension = self.analysis.system.parameter_count();
        for round in 1.. {
            let walls = self.boundaries.polynomials();
            let mut arrangement = Arrangement::of_irreducibles(&walls, dimension, method, run)
                .map_err(Stage::Regions.blame())?;
            if round == MAX_ROUNDS {
                self.capacity = 0;
            }
            let decisions = self
                .decide_all(&mut arrangement, run)
                .map_err(Stage::Verdicts.blame())?;
            if self.boundaries.len() == walls.len() {
                return Ok((arrangement, decisions));
            }
        }
        unreachable!("the last round adds no boundary")
    }

    fn decide_all(
        &mut self,
        arrangement: &mut Arrangement,
        run: &Run,
    ) -> Result<Vec<Decision>, Interrupted> {
        for region in 0..arrangement.samples.len() {
            if self.omitted.contains(&arrangement.samples[region]) {
                arrangement.samples[region] = Sample(
                    self.scattered_in(arrangement, region)
                        .expect("a region is open"),
                );
            }
        }
        let opening = run.map(Stage::Verdicts, &arrangement.samples, |sample| {
            self.analysis.by_chart(sample, &run.budget)
        })?;
        // Regions are decided in order, since each may use the proofs before it. Spare threads search ahead.
        let is_new_grey = |&region: &usize| {
            opening[region].verdict == Verdict::NoDirectionalBlowUp
                && !self.seen.contains_key(&arrangement.samples[region][..])
        };
        let grey: Vec<usize> = (0..opening.len()).filter(is_new_grey).collect();
        let (mut decisions, mut batches) = (Vec::new(), grey.chunks(lookahead()).peekable());
        for (region, open) in opening.into_iter().enumerate() {
            if let Some(batch) = batches
                .next_if(|batch| batch[0] == region)
                .filter(|batch| batch.len() > 1)
            {
                batch.par_iter().try_for_each(|&region| {
                    self.analysis.anticipate(
                        &arrangement.samples[region],
                        &self.proofs,
                        &run.budget,
                    )
                })?;
            }
            let decision = match open.verdict {
                Verdict::Undetermined => {
                    self.decide_open(arrangement, region, open, &run.budget)?
                }
                Verdict::NoDirectionalBlowUp => {
                    self.decide(&arrangement.samples[region], Some(open), &run.budget)?
                }
                _ => open,
            };
            let holds =
                self.admit(&decision, &run.budget)? || decision.verdict == Verdict::Undetermined;
            decisions.push(match holds {
                true => decision,
                false => Decision::undetermined("The proof at the sample has conditions that may fail elsewhere in the region; classify single points instead."),
            });
        }
        Ok(decisions)
    }
}
