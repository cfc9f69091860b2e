//! The search for certificates of one field, in rising degrees.

use std::collections::HashMap;

use blowup_compactify::System;
use blowup_poly::{Rational, Sign};

use super::basis::{Basis, Reflections, lattice};
use super::fit::{Fit, Goal, Tube};
use super::flow::{Flow, Spot};
use super::scales::natural_units;
use super::trail::Recurrence;
use crate::proof::check::sphere::{Field, has_logarithm};
use crate::proof::evidence::SphereCertificate;
use crate::proof::search::ansatz::allowance::{Allowance, Stop};

/// The degrees that are tried.
const DEGREES: [u32; 9] = [1, 2, 3, 4, 6, 8, 10, 13, 16];
/// The flow is first looked at in so many points of each orthant, and descends from the slowest few.
const FIRST_POINTS: usize = 70;
const DESCENTS: usize = 8;
/// A spot is taken for an equilibrium below this speed, and its rate for zero below this size.
const EQUILIBRIUM: f64 = 1e-9;
const NEUTRAL: f64 = 1e-6;
/// So many orbits are followed in each direction of time, besides those from the equilibria.
const ORBITS: usize = 4;
/// A cycle whose mean rate is smaller than this needs a higher degree than any that is tried.
const SLIGHT: f64 = 2e-5;
/// A tube around a cycle reaches this part of the way to the nearest equilibrium.
const TUBE: f64 = 0.6;

/// A kind of certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Aim {
    Averaging,
    Dulac,
    Trap,
}

/// A kind of certificate, up to some degree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Attempt {
    pub(super) aim: Aim,
    pub(super) degree: u32,
}

/// Up to this degree a fit costs less than a look at the orbits.
pub(super) const LOW_DEGREE: u32 = 4;

/// The attempts that may succeed for a system, the cheap ones first. A Dulac function helps only
/// if no equilibrium can be approached.
pub(super) fn attempts(system: &System, is_unapproachable: bool) -> Vec<Attempt> {
    let is_a_surface = system.dimension() == 3 && system.constraints().is_empty();
    let is_a_disc = is_a_surface && system.domain().iter().any(Option::is_some);

    let all = [
        (Aim::Averaging, LOW_DEGREE, true),
        (Aim::Dulac, LOW_DEGREE, is_a_disc && is_unapproachable),
        (Aim::Trap, 8, is_a_surface),
        (Aim::Dulac, 6, is_a_disc && is_unapproachable),
        (Aim::Averaging, u32::MAX, true),
    ];
    let possible = all.into_iter().filter(|&(_, _, is_possible)| is_possible);
    possible
        .map(|(aim, degree, _)| Attempt { aim, degree })
        .collect()
}

/// What floating point shows of a field.
pub(super) struct Portrait<'a> {
    pub(super) system: &'a System,
    pub(super) field: Field,
    pub(super) units: Vec<Rational>,
    /// The field in those units.
    pub(super) flow: Flow,
    /// The states that may have a logarithm.
    pub(super) logarithms: Vec<usize>,
    /// The equilibria, and the points of faces that one lies just behind. Fits are tight there.
    pub(super) slow: Vec<Spot>,
    reflections: Reflections,
    orthants: Vec<Vec<Sign>>,
    quickest: f64,
}

impl<'a> Portrait<'a> {
    fn new(system: &'a System, field: Field, work: &mut Allowance) -> Result<Self, Stop> {
        let units = natural_units(&field);
        let reflections = Reflections::of(&field);
        let states = 0..field.dimension();

        let mut portrait = Self {
            system,
            flow: Flow::new(&field.in_units(&units, work.budget)?),
            logarithms: states.filter(|&i| has_logarithm(system, i)).collect(),
            slow: Vec::new(),
            orthants: reflections.representatives(&field),
            quickest: f64::MIN_POSITIVE,
            reflections,
            units,
            field,
        };
        portrait.find_slow_spots(work)?;
        Ok(portrait)
    }

    /// The corners of the box of parameters, and its centre.
    fn places(&self) -> Vec<Vec<f64>> {
        let sides = self.field.sides;
        let corner = |bits: usize| (0..sides).map(|j| (bits >> j & 1) as f64).collect();

        let mut places: Vec<Vec<f64>> = (0..1 << sides).map(corner).collect();
        if sides > 0 {
            places.push(vec![0.5; sides]);
        }
        places
    }

    fn on_a_simplex(&self, orthant: &[Sign], place: &[f64], lattice: &[Vec<f64>]) -> Vec<Spot> {
        let spot = |sizes: &Vec<f64>| {
            self.flow.onto_the_variety(Spot {
                orthant: orthant.to_vec(),
                sizes: sizes.clone(),
                place: place.to_vec(),
            })
        };
        lattice.iter().filter_map(spot).collect()
    }

    /// About so many spots on each orthant, at each corner of the box.
    pub(super) fn spread(&self, count: usize) -> Vec<Spot> {
        let lattice = lattice(self.field.dimension(), count);
        let mut spots = Vec::new();
        for place in &self.places()[..1 << self.field.sides] {
            for orthant in &self.orthants {
                spots.extend(self.on_a_simplex(orthant, place, &lattice));
            }
        }
        spots
    }

    /// It stops at the first equilibrium that rules out averaging, unless other aims are left.
    fn find_slow_spots(&mut self, work: &mut Allowance) -> Result<(), Stop> {
        let lattice = lattice(self.field.dimension(), FIRST_POINTS);

        for place in self.places() {
            for orthant in self.orthants.clone() {
                work.spend(DESCENTS * self.flow.cost_of_a_descent())?;
                let mut starts = Vec::new();
                for spot in self.on_a_simplex(&orthant, &place, &lattice) {
                    let motion = self.flow.at(&spot);
                    self.quickest = self.quickest.max(motion.speed() + motion.rate.abs());
                    starts.push((motion.speed(), spot));
                }

                starts.sort_by(|a, b| a.0.total_cmp(&b.0));
                for (_, start) in starts.into_iter().take(DESCENTS) {
                    let found = self.flow.slowest_near(start);
                    let is_new = |spot: &Spot| !self.slow.iter().any(|old| are_close(old, spot));
                    let found = found.filter(is_new);
                    self.slow.extend(found);
                }
                if self.field.dimension() != 3 && self.has_a_growing_equilibrium() {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    /// Whether the rate is not negative at an equilibrium that no logarithm makes up for.
    fn has_a_growing_equilibrium(&self) -> bool {
        self.slow.iter().any(|spot| {
            let motion = self.flow.at(spot);
            let is_invaded = |&state: &usize| self.flow.invasion(spot, &motion, state) > NEUTRAL;
            motion.speed() < EQUILIBRIUM
                && motion.rate > -NEUTRAL
                && !self.logarithms.iter().any(is_invaded)
        })
    }

    /// Whether the rate is positive at an equilibrium inside the domain.
    fn has_a_direction(&self) -> bool {
        self.slow.iter().any(|spot| {
            let motion = self.flow.at(spot);
            motion.speed() < EQUILIBRIUM && motion.rate > NEUTRAL && self.flow.is_inside(spot)
        })
    }

    /// An inequality on the whole sphere needs a low degree. One in a tube does not mind other cycles.
    fn traps_around(&self, cycle: &Recurrence) -> Vec<Goal> {
        let heaviest = self.field.weights.iter().copied().fold(1, i64::max);
        let images = cycle
            .track
            .iter()
            .flat_map(|spot| self.reflections.images(spot));
        let track: Vec<Spot> = images.collect();

        let mut nearest: f64 = 1.0;
        for spot in self
            .slow
            .iter()
            .filter(|s| self.flow.at(s).speed() < EQUILIBRIUM)
        {
            nearest = track
                .iter()
                .fold(nearest, |d, other| d.min(spot.distance(other)));
        }

        let trap = |reach: f64| {
            Goal::Trap(Tube {
                exponent: cycle.direction.unit() * heaviest,
                track: track.clone(),
                reach,
            })
        };
        vec![trap(f64::INFINITY), trap(TUBE * nearest)]
    }

    /// The orbit with the largest mean rate among a few, at the centre of the box.
    fn best_recurrence(&self, work: &mut Allowance) -> Result<Option<Recurrence>, Stop> {
        let centre = vec![0.5; self.field.sides];
        let mut random = fastrand::Rng::with_seed(3);
        let mut near = |spot: &Spot, reach: f64| {
            let pairs = spot.orthant.iter().zip(&spot.sizes);
            let moved = pairs.map(|(sign, u)| sign.unit() as f64 * (u + reach * random.f64()));
            Spot::towards(&moved.collect::<Vec<_>>(), &centre)
        };

        let mut starts = Vec::new();
        for orthant in self.orthants.iter().cycle().take(ORBITS) {
            let origin = Spot {
                orthant: orthant.clone(),
                sizes: vec![0.0; orthant.len()],
                place: Vec::new(),
            };
            starts.push(near(&origin, 1.0));
        }
        let is_at_rest = |s: &&Spot| s.place == centre && self.flow.at(s).speed() < EQUILIBRIUM;
        for spot in self.slow.iter().filter(is_at_rest).take(ORBITS) {
            starts.push(near(spot, 0.1));
        }

        let mut best: Option<Recurrence> = None;
        for start in &starts {
            for direction in [Sign::Positive, Sign::Negative] {
                let trail = self.flow.follow(start, direction, self.quickest);
                work.spend(4 * trail.steps() * self.flow.cost())?;

                let Some(found) = trail.recurrence() else {
                    continue;
                };
                if best.as_ref().is_none_or(|best| found.mean > best.mean) {
                    best = Some(found);
                }
            }
        }
        Ok(best)
    }
}

fn are_close(a: &Spot, b: &Spot) -> bool {
    let mut pairs = a.sizes.iter().zip(&b.sizes);
    a.orthant == b.orthant && a.place == b.place && pairs.all(|(u, v)| (u - v).abs() < 1e-6)
}

/// A certificate, with the degree at which it was found.
#[derive(Clone, Debug)]
pub(super) struct Found {
    pub(super) degree: u32,
    pub(super) certificate: SphereCertificate,
}

/// A field, with the outcome of each fit so far.
pub(super) struct Probe<'a> {
    portrait: Portrait<'a>,
    /// No basis is larger.
    max_functions: usize,
    /// The best recurrence, once it has been looked for.
    recurrence: Option<Option<Recurrence>>,
    fits: HashMap<(Aim, u32), Option<SphereCertificate>>,
    has_a_growing_equilibrium: bool,
    has_a_direction: bool,
}

impl<'a> Probe<'a> {
    pub(super) fn new(
        system: &'a System,
        field: Field,
        max_functions: usize,
        work: &mut Allowance,
    ) -> Result<Self, Stop> {
        let portrait = Portrait::new(system, field, work)?;
        Ok(Self {
            has_a_growing_equilibrium: portrait.has_a_growing_equilibrium(),
            has_a_direction: portrait.has_a_direction(),
            portrait,
            max_functions,
            recurrence: None,
            fits: HashMap::new(),
        })
    }

    /// Whether the equilibria alone show that there is no such certificate, or no need for one.
    pub(super) fn rules_out(&self, aim: Aim) -> bool {
        match aim {
            Aim::Averaging => self.has_a_growing_equilibrium,
            Aim::Dulac => false,
            Aim::Trap => self.has_a_direction,
        }
    }

    /// The first certificate whose degree is at least the `least`.
    pub(super) fn find(
        &mut self,
        attempt: Attempt,
        least: u32,
        work: &mut Allowance,
    ) -> Result<Option<Found>, Stop> {
        let degrees = DEGREES.into_iter();
        for degree in degrees.filter(|degree| (least..=attempt.degree).contains(degree)) {
            let key = (attempt.aim, degree);
            if !self.fits.contains_key(&key) {
                let outcome = self.fit(attempt.aim, degree, work)?;
                self.fits.insert(key, outcome);
            }
            if let Some(certificate) = self.fits[&key].clone() {
                return Ok(Some(Found {
                    degree,
                    certificate,
                }));
            }
        }
        Ok(None)
    }

    fn fit(
        &mut self,
        aim: Aim,
        degree: u32,
        work: &mut Allowance,
    ) -> Result<Option<SphereCertificate>, Stop> {
        work.spend(1)?;
        if self.rules_out(aim) || !self.portrait.field.admits(degree) {
            return Ok(None);
        }
        let goals = self.goals(aim, degree, work)?;
        if goals.is_empty() {
            return Ok(None);
        }

        let portrait = &self.portrait;
        let basis = Basis::new(
            &portrait.field,
            &portrait.reflections,
            degree,
            self.max_functions,
        );
        let Some(basis) = &basis else {
            return Ok(None);
        };
        for goal in &goals {
            let fit = Fit {
                portrait,
                basis,
                goal,
            };
            if let Some(certificate) = fit.certificate(work)? {
                return Ok(Some(certificate));
            }
        }
        Ok(None)
    }

    /// There are none if the orbits speak against the aim.
    fn goals(&mut self, aim: Aim, degree: u32, work: &mut Allowance) -> Result<Vec<Goal>, Stop> {
        let is_costly = aim == Aim::Trap || degree > LOW_DEGREE;
        if is_costly && self.recurrence.is_none() && self.portrait.field.constraints.is_empty() {
            self.recurrence = Some(self.portrait.best_recurrence(work)?);
        }

        let best = self.recurrence.as_ref().and_then(Option::as_ref);
        let mean = best.map_or(f64::NEG_INFINITY, |best| best.mean);
        Ok(match (aim, best) {
            (Aim::Trap, Some(best)) if mean > SLIGHT => self.portrait.traps_around(best),
            (Aim::Trap, _) => Vec::new(),
            _ if is_costly && mean > -SLIGHT => Vec::new(),
            (Aim::Dulac, _) => vec![Goal::Dulac],
            (Aim::Averaging, _) => vec![Goal::Averaging],
        })
    }
}

/// The degree that is tried after this one.
pub(super) fn next_degree(degree: u32) -> u32 {
    let later = DEGREES.into_iter().find(|&later| later > degree);
    later.unwrap_or(degree)
}
