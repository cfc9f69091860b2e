//! Regions and verdicts together.
//!
//! A proof at a sample speaks for its region only if all of its conditions are boundaries. So
//! conditions that are not yet boundaries join them, and the space is decomposed again, until every
//! proof fits its region.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use blowup_elim::{Shape, shape};
use blowup_poly::{Budget, Interrupted, Polynomial, Rational, Sign};
use rayon::prelude::*;

use super::family::Family;
use super::scatter::{scattered_in, scattered_in_window};
use crate::boundary::{Boundaries, Condition, Kind};
use crate::discriminants::{Discriminants, discriminants};
use crate::error::Error;
use crate::options::{Run, lookahead};
use crate::point::Sample;
use crate::proof::answer::{Answer, Obstacle};
use crate::proof::check::{Guarantee, Problem, accepted};
use crate::proof::evidence::Evidence;
use crate::proof::{Lemmas, Prover, Split};
use crate::regions::Arrangement;
use crate::regions::membership::omitted::Omitted;
use crate::stage::Stage;
use crate::verdict::Verdict;

/// Proofs with ever new conditions could split regions for ever. These limits end that.
const MAX_ROUNDS: usize = 8;
const MAX_ADDED: usize = 24;
/// So many points of the window are tried for conditions before any decomposition.
const PROBES: usize = 12;

/// The cells of a decomposition, each with an answer that holds on all of it.
#[derive(Debug)]
pub(super) struct Cells {
    pub(super) arrangement: Arrangement,
    pub(super) answers: Vec<Answer>,
}

/// The boundaries of a family, and what is needed to decide its regions.
pub(super) struct Refinement {
    pub(super) prover: Arc<Prover>,
    pub(super) boundaries: Boundaries,
    /// Samples keep off these too.
    pub(super) omitted: Omitted,
    /// The boundaries that give the prover its guarantee.
    discriminants: HashSet<Polynomial>,
    /// The boundaries on which the equations divide by zero.
    poles: HashSet<Polynomial>,
    /// No condition is added past this many boundaries.
    capacity: usize,
    /// A certificate that is known to hold at every point.
    everywhere: Option<Evidence>,
    lemmas: Lemmas,
    /// Answers, since many samples come back in the next round.
    seen: HashMap<Vec<Rational>, Answer>,
}

impl Refinement {
    /// The chart's discriminants, and the conditions of proofs at a few points of the window.
    pub(super) fn new(family: &Family, run: &Run) -> Result<Self, Interrupted> {
        let mut refinement = Self::of_chart(family, run)?;
        refinement.probe(family, run)?;
        Ok(refinement)
    }

    /// The chart's discriminants, and the factors of these polynomials.
    pub(super) fn with_walls(
        family: &Family,
        walls: &[Polynomial],
        run: &Run,
    ) -> Result<Self, Interrupted> {
        let mut refinement = Self::of_chart(family, run)?;
        for wall in walls {
            let condition = Condition::new(wall, 0, Kind::Algebraic);
            refinement.boundaries.insert(&condition, &run.budget)?;
        }

        refinement.capacity = refinement.boundaries.len() + MAX_ADDED;
        Ok(refinement)
    }

    /// No boundaries at all, if the signs of the parameters settle all conditions of a certificate.
    pub(super) fn by_one_certificate(
        family: &Family,
        run: &Run,
    ) -> Result<Option<Self>, Interrupted> {
        let none = Discriminants {
            boundaries: Boundaries::new(&family.signs),
            guarantee: Guarantee::Nothing,
        };
        let mut refinement = Self::of(family, family.subject.problem(&run.budget)?, none, run)?;
        if refinement.boundaries.len() > 0 || !family.system().constraints().is_empty() {
            return Ok(None);
        }

        let Some(point) = scattered_in_window(family, PROBES).into_iter().next() else {
            return Ok(None);
        };
        let Some(proved) = refinement
            .prover
            .prove_by_certificate(&point, &run.budget)?
        else {
            return Ok(None);
        };

        let answer = Answer::Proved(proved);
        if !refinement.fits(&answer, &point, &run.budget)? {
            return Ok(None);
        }
        refinement.everywhere = answer.evidence().cloned();
        Ok(Some(refinement))
    }

    fn of_chart(family: &Family, run: &Run) -> Result<Self, Interrupted> {
        let problem = family.subject.problem(&run.budget)?;
        let found = discriminants(&problem, &family.signs, run)?;
        Self::of(family, problem, found, run)
    }

    fn of(
        family: &Family,
        problem: Problem,
        found: Discriminants,
        run: &Run,
    ) -> Result<Self, Interrupted> {
        let mut boundaries = found.boundaries;
        let walls = boundaries.polynomials();

        let mut poles = HashSet::new();
        for pole in &family.poles {
            let condition = Condition::new(pole, 0, Kind::Denominator);
            boundaries.insert(&condition, &run.budget)?;
            poles.extend(boundaries.factors(&condition.polynomial, &run.budget)?);
        }

        Ok(Self {
            capacity: walls.len() + MAX_ADDED,
            discriminants: walls.iter().cloned().collect(),
            prover: Arc::new(Prover::for_regions(
                problem,
                walls,
                found.guarantee,
                Split::of(&run.options),
            )),
            poles,
            boundaries,
            omitted: Omitted::default(),
            everywhere: None,
            lemmas: Lemmas::default(),
            seen: HashMap::new(),
        })
    }

    /// Whether a boundary is the model's own, whichever proofs are found.
    pub(super) fn is_of_the_chart(&self, wall: &Polynomial) -> bool {
        self.discriminants.contains(wall) || self.poles.contains(wall)
    }

    /// Whether the proof at a sample may fail on a boundary.
    pub(super) fn relies_on(
        &mut self,
        answer: &Answer,
        sample: &[Rational],
        wall: &Polynomial,
        budget: &Budget,
    ) -> Result<bool, Interrupted> {
        let Some(evidence) = answer.evidence() else {
            return Ok(false);
        };

        let needs_no_guarantee = matches!(
            evidence,
            Evidence::GrowthCertificate(_) | Evidence::Puiseux(_)
        ) && self.prover.problem().system().constraints().is_empty();
        if self.poles.contains(wall) || self.discriminants.contains(wall) && !needs_no_guarantee {
            return Ok(true);
        }
        self.boundaries
            .rest_on(answer.conditions(), sample, wall, budget)
    }

    fn probe(&mut self, family: &Family, run: &Run) -> Result<(), Interrupted> {
        let walls = self.boundaries.polynomials();
        let mut points = scattered_in_window(family, PROBES);
        points.retain(|point| walls.iter().all(|wall| wall.sign_at(point) != Sign::Zero));
        if !points.is_empty() && self.one_probe_suffices(&points[0], &run.budget)? {
            points.truncate(1);
        }

        let by_chart = run.map(Stage::Discriminants, &points, |point| {
            self.prover.prove_by_chart(point, &run.budget)
        })?;
        for (point, mut answer) in points.iter().zip(by_chart) {
            if answer.verdict() == Verdict::Undetermined {
                answer = self.decide(point, answer, &run.budget)?;
            }
            self.admit(&answer, point, &run.budget)?;
        }
        Ok(())
    }

    /// Whether each face is invariant or, at a general point, holds no complex equilibrium. Then only a
    /// degenerate leading part can call for conditions, and one probe is as likely to show that as many.
    fn one_probe_suffices(&self, point: &[Rational], budget: &Budget) -> Result<bool, Interrupted> {
        let system = self.prover.problem().system();
        let chart = self.prover.problem().chart();
        if !self.prover.scope().keeps(Guarantee::Equilibria) || !chart.covers_axes() {
            return Ok(false);
        }

        let chart = chart.at(point);
        for state in 0..system.dimension() {
            if system.domain()[state].is_none() || system.preserves_zero(state) {
                continue;
            }
            let mut on_face = chart.residual(&Polynomial::one());
            on_face.extend_from_slice(chart.constraints());
            on_face.push(Polynomial::variable(state));

            // The origin is the one solution that is no equilibrium.
            if shape(&on_face, system.dimension(), budget)? != Shape::Finite(1) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the conditions of an answer at a point keep their signs on the point's region.
    fn fits(
        &mut self,
        answer: &Answer,
        point: &[Rational],
        budget: &Budget,
    ) -> Result<bool, Interrupted> {
        Ok(self
            .boundaries
            .missing(answer.conditions(), point, budget)?
            .is_empty())
    }

    /// Adds the conditions of an answer, if there is room.
    fn admit(
        &mut self,
        answer: &Answer,
        point: &[Rational],
        budget: &Budget,
    ) -> Result<(), Interrupted> {
        let missing = self
            .boundaries
            .missing(answer.conditions(), point, budget)?;
        if self.boundaries.len() + missing.len() <= self.capacity {
            for condition in &missing {
                self.boundaries.insert(condition, budget)?;
            }
        }
        Ok(())
    }

    /// The strongest answer at a point that lies on no boundary.
    fn decide(
        &mut self,
        point: &[Rational],
        by_chart: Answer,
        budget: &Budget,
    ) -> Result<Answer, Interrupted> {
        if let Some(known) = self.seen.get(point) {
            return Ok(known.clone());
        }

        let mut answer =
            self.prover
                .prove_further(point, by_chart.clone(), &self.lemmas, budget)?;
        if let Some(evidence) = answer.evidence() {
            self.lemmas.learn(evidence);
        }

        // A grey region is already bounded by what matters. It is not cut up for one certificate.
        if by_chart.verdict() == Verdict::NoDirectionalBlowUp
            && !self.fits(&answer, point, budget)?
        {
            answer = by_chart;
        }
        self.seen.insert(point.to_vec(), answer.clone());
        Ok(answer)
    }

    /// The regions that `decompose` finds between the boundaries, once no proof needs more. `None`
    /// if it refuses the work.
    pub(super) fn settle(
        &mut self,
        mut decompose: impl FnMut(&[Polynomial]) -> Result<Option<Arrangement>, Interrupted>,
        run: &Run,
    ) -> Result<Option<Cells>, Error> {
        let mut round = 1;
        loop {
            let walls = self.boundaries.polynomials();
            let Some(mut arrangement) = decompose(&walls).map_err(Stage::Regions.blame())? else {
                return Ok(None);
            };
            if round == MAX_ROUNDS {
                self.capacity = 0;
            }

            let answers = self
                .decide_all(&mut arrangement, run)
                .map_err(Stage::Verdicts.blame())?;
            if self.boundaries.len() == walls.len() {
                debug_assert_eq!(answers.len(), arrangement.samples.len());
                return Ok(Some(Cells {
                    arrangement,
                    answers,
                }));
            }
            round += 1;
        }
    }

    fn decide_all(
        &mut self,
        arrangement: &mut Arrangement,
        run: &Run,
    ) -> Result<Vec<Answer>, Interrupted> {
        for region in 0..arrangement.samples.len() {
            if self.omitted.contains(&arrangement.samples[region]) {
                let point = scattered_in(arrangement, region, &self.omitted);
                arrangement.samples[region] = Sample(point.expect("a region is open"));
            }
        }
        let by_chart = run.map(Stage::Verdicts, &arrangement.samples, |sample| {
            self.first_answer(sample, &run.budget)
        })?;

        // Regions are decided in order, since each may use the proofs before it.
        let is_new_grey = |&region: &usize| {
            by_chart[region].verdict() == Verdict::NoDirectionalBlowUp
                && !self.seen.contains_key(&arrangement.samples[region][..])
        };
        let grey: Vec<usize> = (0..by_chart.len()).filter(is_new_grey).collect();
        let mut batches = grey.chunks(lookahead()).peekable();

        let mut answers = Vec::with_capacity(by_chart.len());
        for region in 0..by_chart.len() {
            if let Some(batch) = batches.next_if(|batch| batch[0] == region) {
                self.search_ahead(batch, arrangement, &by_chart, &run.budget)?;
            }
            answers.push(self.decide_region(
                arrangement,
                region,
                by_chart[region].clone(),
                &run.budget,
            )?);
        }
        Ok(answers)
    }

    /// What is known at a sample with no search beyond the chart.
    fn first_answer(&self, sample: &[Rational], budget: &Budget) -> Result<Answer, Interrupted> {
        if !self.boundaries.surround(sample) {
            return Ok(Answer::Outside);
        }
        if let Some(evidence) = &self.everywhere
            && let Some(proved) = accepted(self.prover.check(sample, evidence.clone(), budget))?
        {
            return Ok(Answer::Proved(proved));
        }
        self.prover.prove_by_chart(sample, budget)
    }

    /// Lets spare threads do the searches that these regions will ask for. It changes no result.
    fn search_ahead(
        &self,
        regions: &[usize],
        arrangement: &Arrangement,
        by_chart: &[Answer],
        budget: &Budget,
    ) -> Result<(), Interrupted> {
        if regions.len() < 2 {
            return Ok(());
        }
        regions.par_iter().try_for_each(|&region| {
            let sample = &arrangement.samples[region];
            self.prover
                .prove_further(sample, by_chart[region].clone(), &self.lemmas, budget)
                .map(drop)
        })
    }

    fn decide_region(
        &mut self,
        arrangement: &mut Arrangement,
        region: usize,
        by_chart: Answer,
        budget: &Budget,
    ) -> Result<Answer, Interrupted> {
        let answer = match by_chart.verdict() {
            Verdict::Undetermined => self.decide_open(arrangement, region, by_chart, budget)?,
            Verdict::NoDirectionalBlowUp => {
                self.decide(&arrangement.samples[region], by_chart, budget)?
            }
            _ => by_chart,
        };

        let sample = &arrangement.samples[region];
        if self.fits(&answer, sample, budget)? {
            return Ok(answer);
        }
        self.admit(&answer, sample, budget)?;
        match answer {
            Answer::Proved(_) => Ok(Answer::Open(Obstacle::ConditionsMayFail.into())),
            open => Ok(open),
        }
    }

    /// Decides a region that the chart left undetermined. A simple sample may be special for a balance
    /// or a certificate, so a scattered point of the region goes first, and stays as the sample if it must.
    fn decide_open(
        &mut self,
        arrangement: &mut Arrangement,
        region: usize,
        by_chart: Answer,
        budget: &Budget,
    ) -> Result<Answer, Interrupted> {
        let simple = arrangement.samples[region].clone();
        let Some(scattered) = scattered_in(arrangement, region, &self.omitted) else {
            return self.decide(&simple, by_chart, budget);
        };

        let general = match self.seen.get(&scattered) {
            Some(known) => known.clone(),
            None => self.decide(
                &scattered,
                self.prover.prove_by_chart(&scattered, budget)?,
                budget,
            )?,
        };
        let special = match (&general, by_chart) {
            (Answer::Open(general), Answer::Open(mut open)) => {
                open.conditions.clone_from(&general.conditions);
                open.missing = general.missing;
                if !matches!(general.obstacle, Obstacle::Equilibria(_)) {
                    open.obstacle = general.obstacle.clone();
                }
                return Ok(Answer::Open(open));
            }
            (_, by_chart) => self.decide(&simple, by_chart, budget)?,
        };

        if special.verdict() == general.verdict() && self.fits(&special, &simple, budget)? {
            return Ok(special);
        }
        arrangement.samples[region] = Sample(scattered);
        Ok(general)
    }
}
