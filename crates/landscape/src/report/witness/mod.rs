//! A solution that blows up, for a user to see. It is found numerically, and no verdict depends on it.
//!
//! In logarithmic time a balance is an equilibrium of `w' = f̃(w, y) − Λw`, `y' = −y`, and the
//! witness lies on its stable manifold. It blows up at `y₀^k / k`.

mod chord;
mod cycle;
mod rates;
mod shooting;
mod validation;

use blowup_compactify::validated::ProvedBlowUp;
use blowup_compactify::{
    Chart, Model, Outcome, ScaledField, Simulation, SimulationError, System, simulate_within,
};
use blowup_poly::{Budget, Interrupted, Interval, Polynomial, Rational, Sign};

use crate::classification::Classification;
use crate::landscape::Landscape;
use crate::landscape::region::Region;
use crate::options::Options;
use crate::verdict::{Balance, Reason, Verdict};
use rates::Asymptote;
pub use rates::RateKind;
use shooting::{Orbit, Shooting};

/// Each attempt at shooting starts closer to the balance.
const ATTEMPTS: i32 = 12;
/// An exponent below this in size cannot be told from zero.
const NEUTRAL: f64 = 1e-7;
/// A spiral is started at these radii, until one is outside of every limit cycle.
const SPIRAL_RADII: [f64; 5] = [2.0, 1e3, 1e15, 1e50, 1e120];
/// It is followed for so many of its own time scales. The short runs come first, since a start that
/// is too close uses up all of its time.
const SPIRAL_PATIENCE: [f64; 3] = [2e3, 1e7, 1e60];

/// An initial condition in the domain, and on the constraints, whose solution blows up.
///
/// ```
/// use blowup_landscape::{Model, Options, classify};
///
/// let model: Model = "x' = x^2".parse()?;
/// let answer = classify::<f64>(&model, &[], &Options::default())?;
/// let witness = answer.witness().expect("a solution that blows up");
/// assert!((witness.time * witness.initial[0] - 1.0).abs() < 1e-9);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Witness {
    /// The initial condition. If the time is a state, it need not start at zero.
    pub initial: Vec<f64>,
    /// How long the solution lasts.
    pub time: f64,
    /// The error of that time. It is a bound if the blow-up is [`proved`](Self::proved), and else an
    /// estimate. At a saddle it is for the solution on the stable manifold next to `initial`.
    pub error: f64,
    /// The proof that the solution from `initial` blows up, which is tried if the blow-up attracts.
    /// It takes each value as exactly the shortest decimal that reads back as it, as in JSON.
    #[cfg_attr(feature = "serde", serde(serialize_with = "validation::serialize"))]
    pub proved: Option<ProvedBlowUp>,
    /// The unit vector of the chart that it tends to. A spiral has none.
    pub direction: Option<Vec<f64>>,
    /// State `i` is of the size `(T − t)^(−rates[i])`, in the sense of `rate_kinds[i]`.
    pub rates: Vec<f64>,
    /// What each rate says.
    pub rate_kinds: Vec<RateKind>,
    /// Whether the direction or the cycle is known to attract. A saddle does not, and then the
    /// witness is on its stable manifold.
    pub attracting: bool,
    /// Whether it attracts, and the solutions that start nearby in the domain are known to stay
    /// there. Then an open set of solutions blows up.
    pub generic: bool,
    /// The names that have no value. The verdict holds for any, and the witness is for the value 1.
    pub assumed: Vec<String>,
}

/// Why the search for a witness has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum WitnessError {
    /// The time ran out, or the run was cancelled.
    #[error(transparent)]
    Interrupted(#[from] Interrupted),
    /// The region is not one of this landscape's.
    #[error("the region belongs to another landscape")]
    ForeignRegion,
}

impl Classification {
    /// A solution that blows up, if the verdict says that one does and it can be found. It is
    /// numerical.
    pub fn witness(&self) -> Option<Witness> {
        self.witness_within(&Options::default()).ok()?
    }

    /// Like [`witness`](Self::witness), within the time limit and the cancellation of `options`.
    ///
    /// # Errors
    /// If the time runs out, or the run is cancelled.
    pub fn witness_within(&self, options: &Options) -> Result<Option<Witness>, WitnessError> {
        let claim = Claim {
            model: &self.model,
            point: &self.point,
            verdict: self.verdict(),
            reason: self.reason(),
        };
        Ok(claim.witness(&options.start().budget)?)
    }
}

impl Landscape {
    /// A solution that blows up at a region's sample, if the verdict says that one does and it can
    /// be found. It is numerical. A region of another landscape has none.
    pub fn witness(&self, region: &Region) -> Option<Witness> {
        self.witness_within(region, &Options::default()).ok()?
    }

    /// Like [`witness`](Self::witness), within the time limit and the cancellation of `options`.
    ///
    /// # Errors
    /// If the region is not one of this landscape's, the time runs out, or the run is cancelled.
    pub fn witness_within(
        &self,
        region: &Region,
        options: &Options,
    ) -> Result<Option<Witness>, WitnessError> {
        let regions = self.regions();
        let is_borrowed_from_here = regions.as_ptr_range().contains(&std::ptr::from_ref(region));
        if !is_borrowed_from_here && !regions.contains(region) {
            return Err(WitnessError::ForeignRegion);
        }

        let claim = Claim {
            model: self.model(),
            point: region.sample(),
            verdict: region.verdict(),
            reason: region.reason(),
        };
        Ok(claim.witness(&options.start().budget)?)
    }
}

/// A verdict at one parameter point.
struct Claim<'a> {
    model: &'a Model,
    point: &'a [Rational],
    verdict: Verdict,
    reason: &'a Reason,
}

impl Claim<'_> {
    fn witness(&self, budget: &Budget) -> Result<Option<Witness>, Interrupted> {
        // A branch or a slow manifold gives the numerical search nothing to start from.
        let has_a_start = self.reason.balance.is_some() || self.verdict == Verdict::SpiralBlowUp;
        if !self.verdict.blows_up() || !has_a_start {
            return Ok(None);
        }
        budget.check()?;
        let Some(system) = self.numerical_system(budget) else {
            return budget.check().map(|()| None);
        };

        let witness = match &self.reason.balance {
            Some(balance) => along_direction(&system, balance, budget)?,
            None if system.dimension() > 2 => cycle::witness(&system, budget)?,
            None => along_cycle(&system, budget)?,
        };
        let Some(mut witness) = witness else {
            return Ok(None);
        };

        witness.assumed = self.unvalued_names();
        validation::validate(&mut witness, self, budget)?;
        Ok(Some(witness))
    }

    fn unvalued_names(&self) -> Vec<String> {
        let symbols = self.model.symbols().iter();
        let unvalued = symbols.filter(|symbol| symbol.enclosure().is_none());
        let mut names: Vec<String> = unvalued.map(|symbol| symbol.name().to_owned()).collect();
        names.sort();
        names.dedup();
        names
    }

    /// The system at the point, with every number known.
    fn numerical_system(&self, budget: &Budget) -> Option<System> {
        let valued = self.model.with_unvalued_names_at_one().ok()?;
        let system = valued.system().try_at(self.point, budget).ok()?;
        valued.rounded(&system).ok()
    }
}

/// Whether a point meets every sign condition.
pub(super) fn is_in_domain(system: &System, point: &[f64]) -> bool {
    let mut conditions = system.domain().iter().zip(point);
    conditions.all(|(condition, x)| condition.is_none_or(|c| c.admits(sign(*x))))
}

fn sign(x: f64) -> Sign {
    if x == 0.0 { Sign::Zero } else { Sign::of(&x) }
}

/// How the solution from `initial` ends, with its trajectory. `None` if it cannot be started.
pub(super) fn follow(
    system: &System,
    initial: &[f64],
    horizon: f64,
    budget: &Budget,
) -> Result<Option<Simulation>, Interrupted> {
    match simulate_within(system, initial, horizon, budget) {
        Err(SimulationError::Interrupted(cause)) => Err(cause),
        simulation => Ok(simulation.ok()),
    }
}

fn along_cycle(system: &System, budget: &Budget) -> Result<Option<Witness>, Interrupted> {
    let chart = Chart::for_system_within(system, budget)?;
    let field = ScaledField::try_new(system, &chart);
    let Some(field) = field.filter(|_| system.dimension() == 2) else {
        return Ok(None);
    };
    let rate = |&weight: &i64| weight as f64 / chart.order() as f64;

    for patience in SPIRAL_PATIENCE {
        for radius in SPIRAL_RADII {
            let mut velocity = [0.0; 2];
            field.evaluate(&[1.0, 0.0], 1.0 / radius, &mut velocity);
            let speed = velocity[0].hypot(velocity[1]) * radius.powi(chart.order() as i32);

            let initial = vec![radius.powi(chart.weights()[0] as i32), 0.0];
            let simulation = follow(system, &initial, patience / speed, budget)?;
            if let Some(Outcome::BlowUp { time, error, .. }) = simulation.map(|s| s.outcome)
                && is_in_domain(system, &initial)
            {
                return Ok(Some(Witness {
                    initial,
                    time,
                    error,
                    proved: None,
                    direction: None,
                    rates: chart.weights().iter().map(rate).collect(),
                    rate_kinds: vec![RateKind::Exact; 2],
                    attracting: true,
                    generic: true,
                    assumed: Vec::new(),
                }));
            }
        }
    }
    Ok(None)
}

fn along_direction(
    system: &System,
    balance: &Balance,
    budget: &Budget,
) -> Result<Option<Witness>, Interrupted> {
    let z = &balance.coefficients[..];
    let Some(chart) = lightest_chart(system, balance) else {
        return Ok(None);
    };
    let search = Search {
        system,
        chart: &chart,
        field: ScaledField::new(system, &chart),
        z,
        budget,
    };

    // A state that may be zero, and then stays so, need not be searched for.
    let may_be_zero = |&i: &usize| system.domain()[i].is_none_or(|d| !d.is_strict());
    let pinned = system.staying_at_zero(search.vanishing().filter(may_be_zero).collect());
    let Some(mut solution) = search.solve(&pinned)? else {
        return Ok(None);
    };

    let attracting = search.attracts(&solution)?;
    let mut generic = attracting && search.keeps_neighbours(&solution, &pinned);
    if attracting
        && !generic
        && !pinned.is_empty()
        && let Some(inner) = search.solve(&[])?
        && search.keeps_neighbours(&inner, &[])
    {
        solution = inner;
        generic = true;
    }

    let order = chart.order() as f64;
    Ok(Some(Witness {
        time: solution.orbit.duration(&chart),
        error: solution.orbit.error_of_duration(&chart),
        proved: None,
        initial: solution.initial,
        direction: Some(chart.normalize(z)),
        rates: solution
            .asymptotes
            .iter()
            .map(|a| a.power / order)
            .collect(),
        rate_kinds: solution.asymptotes.iter().map(Asymptote::kind).collect(),
        attracting,
        generic,
        assumed: Vec::new(),
    }))
}

/// A balance's chart, in which each state that vanishes weighs no more than it must. A weight that
/// stands for "large enough" would take the witness past the range of doubles.
///
/// `None` if the balance does not fit the system, as in a saved file that was tampered with.
fn lightest_chart(system: &System, balance: &Balance) -> Option<Chart> {
    const HEAVY: i64 = 24;

    let chart = Chart::try_new(system, &balance.weights).ok()?;
    let z: Vec<Interval> = balance.coefficients.iter().map(|&z| z.into()).collect();
    let is_finite = balance.coefficients.iter().all(|z| z.is_finite());
    if chart.order() <= 0 || z.len() != system.dimension() || !is_finite {
        return None;
    }

    let mut weights = balance.weights.clone();
    for (i, weight) in weights.iter_mut().enumerate() {
        if balance.coefficients[i] == 0.0 && *weight > HEAVY {
            let growth = chart.leading_part()[i].derivative(i).enclose(&z).midpoint();
            *weight = (growth.max(0.0) as i64).saturating_add(2).min(*weight);
        }
    }

    let lighter = Chart::try_new(system, &weights).ok()?;
    let is_the_same =
        lighter.weights() == weights && lighter.leading_part() == chart.leading_part();
    Some(if is_the_same { lighter } else { chart })
}

/// A solution that tends to a balance.
struct Solution {
    orbit: Orbit,
    initial: Vec<f64>,
    asymptotes: Vec<Asymptote>,
}

/// The search for a solution that tends to the balance `z`.
struct Search<'a> {
    system: &'a System,
    chart: &'a Chart,
    field: ScaledField,
    z: &'a [f64],
    budget: &'a Budget,
}

impl Search<'_> {
    fn vanishing(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.z.len()).filter(|&i| self.z[i] == 0.0)
    }

    /// The side of zero on which the domain wants a state.
    fn side(&self, state: usize) -> Option<Sign> {
        self.system.domain()[state].map(|condition| condition.sign())
    }

    /// A solution in the domain on which the `pinned` states are zero.
    fn solve(&self, pinned: &[usize]) -> Result<Option<Solution>, Interrupted> {
        let shooting = Shooting::new(self.system, &self.field, self.z, pinned, self.budget);
        let Some(shooting) = shooting else {
            return Ok(None);
        };

        for attempt in 0..ATTEMPTS {
            let Some(orbit) = shooting.solve(attempt)? else {
                continue;
            };
            let initial = orbit.initial(self.chart);
            let fits_doubles =
                initial.iter().all(|x| x.is_finite()) && orbit.duration(self.chart).is_normal();
            if !fits_doubles || !is_in_domain(self.system, &initial) {
                continue;
            }

            let asymptotes = rates::asymptotes(self.system, self.chart, &orbit, self.budget)?;
            let ends_outside = |i: usize| {
                let outside = self.side(i).map(|side| -side);
                outside.is_some() && asymptotes[i].sign() == outside
            };
            if !self.vanishing().any(ends_outside) {
                return Ok(Some(Solution {
                    orbit,
                    initial,
                    asymptotes,
                }));
            }
        }
        Ok(None)
    }

    /// Whether the direction attracts the solutions near this one.
    fn attracts(&self, solution: &Solution) -> Result<bool, Interrupted> {
        let exponent = self.greatest_exponent()?;
        // A simulation knows no constraints, so what it does across them would mislead.
        if exponent.abs() >= NEUTRAL || !self.system.constraints().is_empty() {
            return Ok(exponent < NEUTRAL);
        }

        // Terms that are not linear decide. A simulation also follows some disturbed solutions.
        let horizon = 2.0 * solution.orbit.duration(self.chart);
        let simulation = follow(self.system, &solution.initial, horizon, self.budget)?;
        Ok(simulation.is_some_and(|run| matches!(run.outcome, Outcome::BlowUp { .. })))
    }

    /// The greatest real part of an eigenvalue along the sphere.
    fn greatest_exponent(&self) -> Result<f64, Interrupted> {
        // This way uses sparsity, and so is far quicker for a long chain of states.
        if self.system.constraints().is_empty()
            && let Some(exponents) = self.field.exponents_at(self.z)
        {
            return Ok(exponents.get(1).copied().unwrap_or(f64::NEG_INFINITY));
        }
        let eigenvalues = self
            .chart
            .tangential_eigenvalues_within(self.z, self.budget)?;
        let real_parts = eigenvalues.iter().map(|value| value.re);
        Ok(real_parts.fold(f64::NEG_INFINITY, f64::max))
    }

    /// Whether an open set of solutions near this one stays in the domain. That is in doubt for each
    /// restricted state that vanishes at the balance.
    fn keeps_neighbours(&self, solution: &Solution, pinned: &[usize]) -> bool {
        let is_kept = |state: usize, side: Sign| {
            // The variety may touch the domain only on the face.
            let has_room = self.system.constraints().is_empty() || solution.initial[state] != 0.0;
            if has_room && self.is_fed_inwards(state, side) {
                return true;
            }
            // On a face, the terms that hold a pinned state are hidden from the asymptote.
            pinned.is_empty()
                && sign(solution.initial[state]) == side
                && solution.asymptotes[state].sign() == Some(side)
        };
        self.vanishing()
            .all(|state| self.side(state).is_none_or(|side| is_kept(state, side)))
    }

    /// Whether, near the balance and in the domain, no term can push the state across zero.
    fn is_fed_inwards(&self, state: usize, side: Sign) -> bool {
        let feed: Polynomial = self.system.field()[state].filter(|m| m.exponent(state) == 0);
        feed.terms().all(|term| {
            let mut direction = Sign::of(&term.coefficient).unit();
            let factors = term.monomial.powers().iter();
            for variable in factors
                .filter(|p| p.exponent() % 2 == 1)
                .map(|p| p.variable())
            {
                direction *= match sign(self.z[variable]) {
                    Sign::Zero => self.side(variable).map_or(0, Sign::unit),
                    known => known.unit(),
                };
            }
            direction == side.unit()
        })
    }
}
