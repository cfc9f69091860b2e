//! The steps of an orbit on the sphere, and the mean of the rate along its last turn.

use blowup_poly::Sign;

use super::flow::Spot;
use super::least_norm::dot;

/// An orbit is followed for at most so many steps, and looked at after each so many.
const MAX_STEPS: usize = 2400;
const LOOK_EVERY: usize = 100;
/// A turn ends within this part of its own size from its start. Within the second, the orbit has settled.
const RETURNS: f64 = 0.1;
const SETTLED: f64 = 1e-3;
/// About so many points of a turn are kept.
const TRACK: usize = 48;

/// An orbit that stays inside the domain, and does not come to rest.
#[derive(Clone, Debug)]
pub(super) struct Recurrence {
    /// The direction of time in which it was followed.
    pub(super) direction: Sign,
    /// The mean of the rate, as a part of the quickest speed.
    pub(super) mean: f64,
    /// Points of its last turn.
    pub(super) track: Vec<Spot>,
}

/// The part of a trail from its last return to its end.
struct Turn {
    /// The first step after the return, which lies this part of a step before it.
    first: usize,
    lead: f64,
    /// How far it is from closed, as a part of its size.
    gap: f64,
}

pub(super) struct Trail {
    direction: Sign,
    spots: Vec<Spot>,
    rates: Vec<f64>,
    is_abandoned: bool,
}

impl Trail {
    pub(super) fn new(direction: Sign) -> Self {
        Self {
            direction,
            spots: Vec::new(),
            rates: Vec::new(),
            is_abandoned: false,
        }
    }

    pub(super) fn steps(&self) -> usize {
        self.spots.len()
    }

    pub(super) fn push(&mut self, spot: Spot, rate: f64) {
        self.spots.push(spot);
        self.rates.push(rate);
    }

    /// The orbit has left the domain, or come to rest.
    pub(super) fn abandon(&mut self) {
        self.is_abandoned = true;
    }

    pub(super) fn is_long_enough(&self) -> bool {
        let is_settled = || self.last_turn().is_some_and(|turn| turn.gap < SETTLED);
        self.steps() >= MAX_STEPS || self.steps() % LOOK_EVERY == LOOK_EVERY - 1 && is_settled()
    }

    /// The last time that the orbit came close to its end, through the plane across its last step.
    fn last_turn(&self) -> Option<Turn> {
        let [.., before, end] = &self.spots[..] else {
            return None;
        };
        let origin = end.coordinates();
        let offset = |spot: &Spot| -> Vec<f64> {
            let pairs = spot.coordinates().into_iter().zip(&origin);
            pairs.map(|(w, own)| w - own).collect()
        };

        let backwards = offset(before);
        let mut later = backwards.clone();
        let mut size: f64 = 0.0;
        for step in (0..self.steps() - 2).rev() {
            let earlier = offset(&self.spots[step]);
            size = size.max(dot(&earlier, &earlier).sqrt());

            let (behind, ahead) = (dot(&earlier, &backwards), -dot(&later, &backwards));
            if behind > 0.0 && ahead >= 0.0 {
                let lead = ahead / (ahead + behind);
                let pairs = later.iter().zip(&earlier);
                let crossing: Vec<f64> = pairs.map(|(a, b)| a + lead * (b - a)).collect();

                let gap = dot(&crossing, &crossing).sqrt() / size;
                if gap < RETURNS {
                    let first = step + 1;
                    return Some(Turn { first, lead, gap });
                }
            }
            later = earlier;
        }
        None
    }

    /// `None` unless the orbit came back close to itself.
    pub(super) fn recurrence(self) -> Option<Recurrence> {
        if self.is_abandoned {
            return None;
        }
        let turn = self.last_turn()?;

        let rates = &self.rates[turn.first..];
        let whole_steps: f64 = rates.windows(2).map(|ends| 0.5 * (ends[0] + ends[1])).sum();
        let duration = (rates.len() - 1) as f64 + turn.lead;

        let spots = self.spots[turn.first..].iter().rev();
        Some(Recurrence {
            direction: self.direction,
            mean: (whole_steps + turn.lead * rates[0]) / duration,
            track: spots
                .step_by(rates.len().div_ceil(TRACK))
                .cloned()
                .collect(),
        })
    }
}
