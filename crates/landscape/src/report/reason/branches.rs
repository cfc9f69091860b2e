//! The branches at infinity of a plane, in words: their curves, and the growth of each state.

use blowup_poly::{Bracket, Budget, Polynomial, Rational, Sign, to_f64};
use num_traits::{One, Signed, Zero};

use crate::classification::Classification;
use crate::proof::answer::Finding;
use crate::proof::check::Workbench;
use crate::proof::evidence::{Barrier, Branch, Branches, Evidence, Pace, Tail};
use crate::report::numbers::rounded;
use crate::verdict::{Reason, Verdict};

/// So many branches are listed, each with so many terms.
const LISTED_BRANCHES: usize = 24;
const LISTED_TERMS: usize = 6;
/// A rational with more digits than this is shown rounded.
const MAX_EXACT_LENGTH: usize = 12;
/// The branches of a larger model are not worked out just to be shown.
const MAX_SHOWN_DEGREE: u32 = 16;
const MAX_SHOWN_BITS: u64 = 1024;

pub(super) fn describe(finding: &Finding, all: &Branches) -> Reason {
    let names = &finding.subject.names.names()[..finding.subject.system.dimension()];

    let summary = match (all.branches.first(), all.barrier) {
        (Some(first), None) => {
            let wording = Wording {
                branch: first,
                names,
            };
            let way = if names.len() == 1 {
                "as"
            } else {
                "along the branch"
            };
            format!(
                "A solution blows up {way} {}, with {}.",
                wording.curve(),
                wording.growth()
            )
        }
        _ if names.len() == 1 => {
            "Far out, the state falls back or grows at most exponentially.".to_owned()
        }
        (first, barrier) => {
            let branches = match first {
                Some(_) => "Every branch at infinity takes an infinite time",
                None => "No branch leads out to infinity",
            };
            let turning = match barrier {
                Some(Barrier::HalfPlane) => "the domain leaves no room to turn",
                Some(Barrier::SlowSector) => {
                    "a turn around the origin takes a time that does not shrink"
                }
                _ => "an invariant curve keeps large orbits from turning",
            };
            format!("{branches}, and {turning}.")
        }
    };

    Reason {
        facts: facts(all.branches.iter(), names),
        ..Reason::new(summary)
    }
}

impl Classification {
    /// With two states and no constraint, the branches at infinity along which an orbit in the domain
    /// can leave. Those that take a finite time come first.
    ///
    /// Unless they are the [evidence](Self::evidence), they are worked out now, and only for a degree
    /// of at most 16.
    ///
    /// ```
    /// use blowup_landscape::evidence::Tail;
    /// use blowup_landscape::{Model, Options, classify};
    ///
    /// let model: Model = "x' = x^2 \n y' = x \n domain x > 0".parse()?;
    /// let branches = classify::<f64>(&model, &[], &Options::default())?.branches();
    /// assert!(branches[0].blows_up && matches!(branches[0].tail, Tail::Logarithmic { .. }));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn branches(&self) -> Vec<Branch> {
        match self.evidence() {
            Some(Evidence::Puiseux(all)) => all.branches.clone(),
            _ => worked_out(&self.finding),
        }
    }
}

/// The branches of a plane at a point where another theorem has proved directional blow-up. That
/// theorem knows one solution, and only those of its states that grow like powers.
pub(super) fn beside_another_proof(finding: &Finding) -> Vec<String> {
    let is_listed = matches!(finding.answer.evidence(), Some(Evidence::Puiseux(_)));
    if is_listed || !finding.answer.verdict().implies(Verdict::BlowUp) {
        return Vec::new();
    }
    let names = &finding.subject.names.names()[..finding.subject.system.dimension()];
    facts(worked_out(finding).iter(), names)
}

fn worked_out(finding: &Finding) -> Vec<Branch> {
    let system = &finding.subject.system;
    let is_small = |p: &Polynomial| p.degree() <= MAX_SHOWN_DEGREE && p.height() <= MAX_SHOWN_BITS;
    let is_a_plane = system.dimension() == 2 && system.constraints().is_empty();
    if !is_a_plane || !finding.point.is_empty() || !system.field().iter().all(is_small) {
        return Vec::new();
    }

    let problem = finding.subject.without_a_chart();
    let budget = Budget::unlimited();
    let bench = Workbench::new(finding.site(&problem, &budget));
    let Ok(Some(ledger)) = bench.branches() else {
        return Vec::new();
    };

    let mut branches: Vec<Branch> = ledger.branches.iter().map(|b| b.fact.clone()).collect();
    branches.sort_by_key(|branch| !branch.blows_up);
    branches
}

fn facts<'b>(branches: impl ExactSizeIterator<Item = &'b Branch>, names: &[String]) -> Vec<String> {
    let more = branches.len().saturating_sub(LISTED_BRANCHES);

    let mut facts = Vec::new();
    for branch in branches.take(LISTED_BRANCHES) {
        let wording = Wording { branch, names };
        let time = if branch.blows_up {
            "finite"
        } else {
            "infinite"
        };
        facts.push(format!(
            "branch {}: {time} time, with {}",
            wording.curve(),
            wording.growth()
        ));
    }
    if more > 0 {
        facts.push(format!("… {more} more branches"));
    }
    facts
}

/// A real number that is exact if it is known to be rational.
#[derive(Clone)]
struct Number {
    value: Rational,
    is_exact: bool,
}

impl Number {
    fn exact(value: Rational) -> Self {
        Self {
            value,
            is_exact: true,
        }
    }

    fn within(bounds: &Bracket) -> Self {
        Self {
            value: bounds.low.clone(),
            is_exact: bounds.low == bounds.high,
        }
    }

    fn times(&self, other: &Self) -> Self {
        Self {
            value: &self.value * &other.value,
            is_exact: self.is_exact && other.is_exact,
        }
    }

    fn with(&self, value: Rational) -> Self {
        Self { value, ..*self }
    }

    fn shown(&self) -> String {
        let exact = self.value.to_string();
        if self.is_exact && exact.len() <= MAX_EXACT_LENGTH {
            return exact;
        }
        rounded(to_f64(&self.value))
    }

    /// `base^self`, unless that is 1.
    fn power_of(&self, base: &str) -> Option<String> {
        match &self.value {
            value if value.is_zero() => None,
            value if value.is_one() => Some(base.to_owned()),
            value if value.is_integer() && value.is_positive() => Some(format!("{base}^{value}")),
            _ => Some(format!("{base}^({})", self.shown())),
        }
    }
}

/// The product of the factors that are not 1.
fn product(factors: impl IntoIterator<Item = Option<String>>) -> String {
    let factors: Vec<String> = factors.into_iter().flatten().collect();
    if factors.is_empty() {
        return "1".to_owned();
    }
    factors.join("*")
}

/// The size `u^power · (ln u)^logarithm`.
struct Size {
    power: Number,
    logarithm: Rational,
}

struct Wording<'w> {
    branch: &'w Branch,
    names: &'w [String],
}

impl Wording<'_> {
    fn leader(&self) -> &str {
        &self.names[self.branch.leader.position()]
    }

    fn other(&self) -> &str {
        &self.names[1 - self.branch.leader.position()]
    }

    /// The leader's absolute value.
    fn base(&self) -> String {
        match self.branch.heading {
            Sign::Negative => format!("|{}|", self.leader()),
            _ => self.leader().to_owned(),
        }
    }

    fn curve(&self) -> String {
        let base = self.base();
        let mut summands: Vec<(Sign, String)> = Vec::new();

        let terms = self
            .branch
            .terms
            .iter()
            .filter(|t| !t.coefficient.low.is_zero());
        for term in terms.clone().take(LISTED_TERMS) {
            let coefficient = Number::within(&term.coefficient);
            let size = coefficient.with(coefficient.value.abs());
            let factor = (!size.value.is_one()).then(|| size.shown());
            let power = Number::exact(term.exponent.clone()).power_of(&base);
            summands.push((Sign::of(&coefficient.value), product([factor, power])));
        }
        if terms.count() > LISTED_TERMS {
            summands.push((Sign::Positive, "…".to_owned()));
        }
        summands.extend(self.tail(&base));

        let mut sum = String::new();
        for (sign, summand) in summands {
            sum += match (sum.is_empty(), sign) {
                (true, Sign::Negative) => "-",
                (true, _) => "",
                (false, Sign::Negative) => " - ",
                (false, _) => " + ",
            };
            sum += &summand;
        }

        let infinity = if self.branch.heading == Sign::Negative {
            "-∞"
        } else {
            "+∞"
        };
        if self.names.len() == 1 {
            return format!("{} → {infinity}", self.leader());
        }
        let sum = if sum.is_empty() { "0" } else { &sum };
        format!("{} = {sum} as {} → {infinity}", self.other(), self.leader())
    }

    fn tail(&self, base: &str) -> Option<(Sign, String)> {
        let constant = || Some("C".to_owned());
        let (side, factors) = match &self.branch.tail {
            Tail::None => return None,
            Tail::Smaller => return Some((Sign::Positive, "…".to_owned())),
            Tail::Flat { side } => {
                return Some((*side, format!("(less than any power of {base})")));
            }
            Tail::Free { side, exponent } => (
                side,
                vec![constant(), Number::within(exponent).power_of(base)],
            ),
            Tail::Logarithmic {
                side,
                exponent,
                logarithm,
            } => {
                let power = Number::exact(exponent.clone()).power_of(base);
                let logarithm = Number::exact(logarithm.clone()).power_of(&format!("ln({base})"));
                (side, vec![constant(), power, logarithm])
            }
        };
        Some((*side, format!("{} + …", product(factors))))
    }

    /// The size of the other state, unless it is zero or smaller than any power.
    fn size_of_other(&self) -> Option<Size> {
        let (power, logarithm) = match (self.branch.terms.first(), &self.branch.tail) {
            (Some(term), _) => (Number::exact(term.exponent.clone()), Rational::zero()),
            (None, Tail::Free { exponent, .. }) => (Number::within(exponent), Rational::zero()),
            (
                None,
                Tail::Logarithmic {
                    exponent,
                    logarithm,
                    ..
                },
            ) => (Number::exact(exponent.clone()), logarithm.clone()),
            _ => return None,
        };
        Some(Size { power, logarithm })
    }

    /// The size of each state as a function of the time, up to positive constants.
    fn growth(&self) -> String {
        let (order, logarithm) = match &self.branch.pace {
            Pace::Known { order, logarithm } => (order, logarithm),
            Pace::Bounded => return "at most exponential growth, if any".to_owned(),
            Pace::Unbounded => return "a speed that is larger than any power".to_owned(),
        };
        let pace = Size {
            power: Number::within(order),
            logarithm: logarithm.clone(),
        };
        let of_leader = Size {
            power: Number::exact(Rational::one()),
            logarithm: Rational::zero(),
        };

        if self.names.len() == 1 {
            return self.in_time(self.leader(), &of_leader, &pace);
        }
        let other = match self.size_of_other() {
            Some(size) => self.in_time(self.other(), &size, &pace),
            None if self.branch.tail == Tail::None => format!("{} = 0", self.other()),
            None => format!("{} → 0 faster than any power", self.other()),
        };
        let mut both = [self.in_time(self.leader(), &of_leader, &pace), other];
        both.rotate_left(self.branch.leader.position());
        both.join(", ")
    }

    /// Solves `u'/u ≈ pace`, and gives a state's size by it.
    fn in_time(&self, name: &str, size: &Size, pace: &Size) -> String {
        if size.power.value.is_zero() && size.logarithm.is_zero() {
            return format!("{name} → a constant");
        }
        let (clock, its_logarithm) = if self.branch.blows_up {
            ("(T - t)", "|ln(T - t)|")
        } else {
            ("t", "ln(t)")
        };

        // With a power in the pace, u is a power of the clock and of its logarithm.
        if !pace.power.value.is_zero() {
            let power = size
                .power
                .times(&pace.power.with(-pace.power.value.recip()));
            let mut logarithm = power.with(&power.value * &pace.logarithm + &size.logarithm);
            logarithm.is_exact |= pace.logarithm.is_zero();
            let factors = [power.power_of(clock), logarithm.power_of(its_logarithm)];
            return format!("{name} ~ {}", product(factors));
        }

        // Otherwise ln u is a power of the clock, or an exponential.
        let of_logarithm = |exponent: &Rational| match Rational::one() - &pace.logarithm {
            gap if gap.is_zero() => {
                format!("exp({}C*t)", if exponent.is_negative() { "-" } else { "" })
            }
            gap => product([Number::exact(exponent / gap).power_of(clock)]),
        };
        match Sign::of(&size.power.value) {
            Sign::Zero => format!("{name} ~ {}", of_logarithm(&size.logarithm)),
            Sign::Positive => format!("ln|{name}| ~ {}", of_logarithm(&Rational::one())),
            Sign::Negative => format!("ln|{name}| ~ -{}", of_logarithm(&Rational::one())),
        }
    }
}
