//! How fast each state of a witness grows.
//!
//! A state whose coefficient in the balance is not zero grows as its weight says. For any other the
//! weight is only a bound. In logarithmic time such a state obeys `x' = (ν + o(1))·x + feed`, where
//! `ν` is the eigenvalue across its hyperplane and the feed is the terms without `x`. It grows like
//! `y^(−ν)` or like its feed, whichever is faster, and with one more logarithm if they tie. Where
//! terms may cancel, or states feed each other in a circle, only a bound is known.

use blowup_compactify::{Chart, System};
use blowup_poly::{Budget, Interrupted, Interval, Monomial, Sign, Term};

use super::shooting::Orbit;

/// Powers that differ by less than this are equal. A balance is known to about 15 digits.
const TIE: f64 = 1e-9;
/// A power is rounded to so many parts of 1, so that 3 is not printed as 2.9999999999999996.
const RESOLUTION: f64 = 1e12;
/// A node's coordinate shows its own decay while it is above this fraction of its scale.
const VISIBLE: f64 = 1e-8;
/// What is known passes from state to state at most so often. Stopping early leaves valid bounds.
const MAX_PASSES: usize = 64;

/// What a rate `r` of a [`Witness`](crate::Witness) says about its state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum RateKind {
    /// The state is of the size `(T − t)^(−r)`.
    Exact,
    /// It is of that size times a positive power of `|ln(T − t)|`.
    Logarithmic,
    /// Its true rate is not known, and is at most `r`.
    UpperBound,
    /// It is zero for all time. Its rate is given as 0.
    Zero,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Knowledge {
    Zero,
    Bound,
    /// The state is `coefficient · y^(−power) · |ln y|^logarithms`.
    Leading {
        coefficient: Interval,
        logarithms: u32,
    },
}

/// How a state, or a term, behaves as `y` tends to zero.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Asymptote {
    /// The size is `y^(−power)`, or at most that.
    pub(super) power: f64,
    knowledge: Knowledge,
}

impl Asymptote {
    const ZERO: Self = Self {
        power: 0.0,
        knowledge: Knowledge::Zero,
    };

    fn bound(power: f64) -> Self {
        Self {
            power,
            knowledge: Knowledge::Bound,
        }
    }

    fn leading(power: f64, coefficient: Interval, logarithms: u32) -> Self {
        Self {
            power,
            knowledge: Knowledge::Leading {
                coefficient,
                logarithms,
            },
        }
    }

    pub(super) fn kind(&self) -> RateKind {
        match self.knowledge {
            Knowledge::Zero => RateKind::Zero,
            Knowledge::Bound => RateKind::UpperBound,
            Knowledge::Leading { logarithms: 0, .. } => RateKind::Exact,
            Knowledge::Leading { .. } => RateKind::Logarithmic,
        }
    }

    /// The sign that the state ends with, if that is known.
    pub(super) fn sign(&self) -> Option<Sign> {
        match self.knowledge {
            Knowledge::Leading { coefficient, .. } => coefficient.sign(),
            _ => None,
        }
    }

    /// The product with a power of another.
    fn times(self, other: Self, exponent: u32) -> Self {
        let power = self.power + other.power * f64::from(exponent);
        match (self.knowledge, other.knowledge) {
            (Knowledge::Zero, _) | (_, Knowledge::Zero) => Self::ZERO,
            (
                Knowledge::Leading {
                    coefficient,
                    logarithms,
                },
                Knowledge::Leading {
                    coefficient: factor,
                    logarithms: more,
                },
            ) => {
                let logarithms = logarithms.saturating_add(more.saturating_mul(exponent));
                Self::leading(power, coefficient * factor.pow(exponent), logarithms)
            }
            _ => Self::bound(power),
        }
    }

    /// The sum. Its coefficient may not exclude zero.
    fn plus(self, other: Self) -> Self {
        match (self.knowledge, other.knowledge) {
            (Knowledge::Zero, _) => other,
            (_, Knowledge::Zero) => self,
            _ if self.power > other.power + TIE => self,
            _ if other.power > self.power + TIE => other,
            (
                Knowledge::Leading {
                    coefficient,
                    logarithms,
                },
                Knowledge::Leading {
                    coefficient: addend,
                    logarithms: others,
                },
            ) => match logarithms.cmp(&others) {
                std::cmp::Ordering::Greater => self,
                std::cmp::Ordering::Less => other,
                std::cmp::Ordering::Equal => {
                    Self::leading(self.power, coefficient + addend, logarithms)
                }
            },
            _ => Self::bound(self.power),
        }
    }
}

/// The equation of a state that vanishes in the balance.
struct Vanishing {
    state: usize,
    weight: f64,
    /// The eigenvalue `ν`.
    own_power: f64,
    /// Whether the leading part holds the state in any term but its own linear ones.
    acts_back: bool,
    feed: Vec<Term<Interval>>,
}

impl Vanishing {
    fn new(system: &System, chart: &Chart, z: &[f64], state: usize) -> Self {
        let own = Monomial::power(state, 1);
        let mut own_power = 0.0;
        for term in chart.leading_part()[state].enclosed_terms() {
            if let Some(rest) = term.monomial.over(&own) {
                own_power += term.coefficient.midpoint() * rest.approximate(z);
            }
        }

        let acts_back = chart.leading_part().iter().enumerate().any(|(row, part)| {
            let allowed = u32::from(row == state);
            part.monomials().any(|m| m.exponent(state) > allowed)
        });

        let terms = system.field()[state].enclosed_terms();
        Self {
            acts_back,
            state,
            weight: chart.weights()[state] as f64,
            own_power,
            feed: terms.filter(|term| !own.divides(&term.monomial)).collect(),
        }
    }

    /// The feed in logarithmic time.
    fn feed(&self, order: f64, states: &[Asymptote]) -> Asymptote {
        let mut sum = Asymptote::ZERO;
        for term in &self.feed {
            let mut product = Asymptote::leading(-order, term.coefficient, 0);
            for factor in term.monomial.powers() {
                product = product.times(states[factor.variable()], factor.exponent());
            }
            sum = sum.plus(product);
        }
        sum
    }

    /// The state's asymptote, from that of its feed.
    fn response(&self, feed: Asymptote, orbit: &Orbit) -> Asymptote {
        // A mode that grows faster than the weight is absent from the stable manifold.
        let has_own_mode = self.own_power < self.weight + TIE;
        let start = orbit.nodes[0][self.state];

        // If the own mode neither grows nor decays in the chart, terms that are not linear decide.
        let is_neutral = (self.own_power - self.weight).abs() < TIE;
        if is_neutral && self.acts_back {
            return Asymptote::bound(self.weight);
        }

        if feed.knowledge == Knowledge::Zero {
            return match start {
                0.0 => Asymptote::ZERO,
                _ if has_own_mode => self.own_mode(orbit, 0),
                _ => Asymptote::bound(self.weight),
            };
        }

        let excess = feed.power - self.own_power;
        if has_own_mode && excess < -TIE {
            return self.observed_own_mode(orbit, -excess);
        }

        match feed.knowledge {
            Knowledge::Leading {
                coefficient,
                logarithms,
            } if coefficient.sign().is_some() && feed.power < self.weight - TIE => {
                if excess.abs() > TIE {
                    return Asymptote::leading(feed.power, coefficient / excess.into(), logarithms);
                }
                let logarithms = logarithms.saturating_add(1);
                let coefficient = coefficient / f64::from(logarithms).into();
                Asymptote::leading(feed.power, coefficient, logarithms)
            }
            _ => Asymptote::bound(feed.power.min(self.weight)),
        }
    }

    /// The logarithm of the own mode's coefficient, if the state were that mode alone at a node.
    fn amplitude(&self, orbit: &Orbit, node: usize) -> f64 {
        let level = orbit.y.ln() - orbit.spacing * node as f64;
        orbit.nodes[node][self.state].abs().ln() + (self.own_power - self.weight) * level
    }

    fn own_mode(&self, orbit: &Orbit, node: usize) -> Asymptote {
        let size = self.amplitude(orbit, node).exp();
        let coefficient = size.copysign(orbit.nodes[node][self.state]);
        Asymptote::leading(
            self.own_power,
            Interval::around(coefficient, 0.25 * size),
            0,
        )
    }

    /// The own mode outgrows the feed by `lead`, unless it happens to be absent. The orbit tells.
    fn observed_own_mode(&self, orbit: &Orbit, lead: f64) -> Asymptote {
        let value = |node: usize| orbit.nodes[node][self.state];
        let is_visible = |node: &usize| value(*node).abs() > VISIBLE * orbit.scales[self.state];
        let late = (0..orbit.nodes.len()).rfind(is_visible).unwrap_or(0);
        let early = late / 2;

        let change = self.amplitude(orbit, late) - self.amplitude(orbit, early);
        let change_if_absent = lead * orbit.spacing * (late - early) as f64;
        if change.abs() < 0.2 * change_if_absent.min(1.0) && value(early) * value(late) > 0.0 {
            return self.own_mode(orbit, late);
        }
        Asymptote::bound(self.own_power)
    }
}

/// The asymptote of each state along an orbit.
pub(super) fn asymptotes(
    system: &System,
    chart: &Chart,
    orbit: &Orbit,
    budget: &Budget,
) -> Result<Vec<Asymptote>, Interrupted> {
    let mut states = Vec::with_capacity(orbit.z.len());
    let mut vanishing = Vec::new();
    for (state, &z) in orbit.z.iter().enumerate() {
        budget.check()?;
        let weight = chart.weights()[state] as f64;
        if z != 0.0 {
            states.push(Asymptote::leading(weight, Interval::around(z, TIE * z), 0));
        } else if orbit.pinned.contains(&state) {
            states.push(Asymptote::ZERO);
        } else {
            states.push(Asymptote::bound(weight));
            vanishing.push(Vanishing::new(system, chart, &orbit.z, state));
        }
    }

    for _ in 0..MAX_PASSES {
        let before = states.clone();
        for equation in &vanishing {
            budget.check()?;
            let feed = equation.feed(chart.order() as f64, &states);
            let mut response = equation.response(feed, orbit);
            // Adding zero turns −0 into 0.
            response.power = (response.power * RESOLUTION).round() / RESOLUTION + 0.0;
            states[equation.state] = response;
        }
        if states == before {
            break;
        }
    }
    Ok(states)
}
