//! Single parameter points, each decided afresh. A point on a boundary is as good as any other.

use blowup_compactify::{Model, System};
use blowup_poly::{Interrupted, Interval, Rational, Sign, Variables, simplest_near};

use crate::certificate::Search;
use crate::options::Run;
use crate::refinement::Refinement;
use crate::theorems::{Analysis, Decision, Proofs, enclosed};
use crate::{Coordinate, Error, Options, Reason, Stage, Verdict};

/// The most irrational constants that are treated as parameters, when a verdict depends on them.
const MAX_CONSTANTS: usize = 4;

/// The names of a model's states, its parameters if they are still `swept`, and its symbols.
pub(crate) fn names(model: &Model, swept: bool) -> Variables {
    let mut names = if swept {
        model.variables()
    } else {
        model.states().iter().collect()
    };
    for symbol in model.symbols() {
        // Two symbols can be blamed on one name, as `a` and `1/a` are.
        let fresh = (0..)
            .map(|primes| format!("{}{}", symbol.name(), "_".repeat(primes)))
            .find(|name| names.index(name).is_none());
        names.insert(&fresh.unwrap_or_default());
    }
    names
}

/// The verdict at one parameter point.
#[derive(Clone, Debug)]
pub struct Classification {
    verdict: Verdict,
    reason: Reason,
    pub(crate) point: Vec<Rational>,
    pub(crate) system: System,
    pub(crate) model: Model,
}

impl Classification {
    /// What is proved.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// Why.
    pub fn reason(&self) -> &Reason {
        &self.reason
    }
}

/// Decides one point, with a coordinate for each swept parameter.
///
/// ```
/// use blowup_landscape::{Model, Options, Verdict, classify};
///
/// let lorenz: Model = "x' = 10*(y - x) \n y' = r*x - y - x*z \n z' = x*y - 8/3*z \n sweep r".parse()?;
/// let answer = classify(&lorenz, &[28.0], &Options::default())?;
/// assert_eq!(answer.verdict(), Verdict::NoBlowUp);
/// assert_eq!(answer.reason().certificate[0].function, "x^2 + y^2 + z^2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn classify<C: Coordinate>(
    model: &Model,
    point: &[C],
    options: &Options,
) -> Result<Classification, Error> {
    Classifier::new(model, options).classify(point)
}

/// Decides many points of one model. The options' time limit is for each point.
#[derive(Debug)]
pub struct Classifier {
    model: Model,
    pub(crate) options: Options,
    shortcut: std::sync::OnceLock<Option<enclosed::Shortcut>>,
    certificates: Search,
}

impl Classifier {
    /// Prepares a model.
    pub fn new(model: &Model, options: &Options) -> Self {
        Self {
            model: model.clone(),
            options: options.clone(),
            shortcut: Default::default(),
            certificates: Search::new(model.system()),
        }
    }

    /// The model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    fn point<C: Coordinate>(&self, point: &[C]) -> Result<Vec<Rational>, Error> {
        let point = crate::point::exact(point, self.model.axes().len())?;
        let divides_by_zero = self
            .model
            .poles()
            .iter()
            .any(|pole| pole.specialize(self.model.states().len(), &point).is_zero());
        if divides_by_zero {
            Err(Error::Pole)
        } else {
            Ok(point)
        }
    }

    /// The verdict with its reason.
    pub fn classify<C: Coordinate>(&self, point: &[C]) -> Result<Classification, Error> {
        let point = self.point(point)?;
        let system = self.model.system().at(&point);
        let decision = self.decide(system.clone(), true, &self.options.start())?;
        Ok(Classification {
            verdict: decision.verdict,
            reason: decision.reason,
            point,
            system,
            model: self.model.clone(),
        })
    }

    /// The verdict of [`classify`](Self::classify) alone, which is often much quicker to find.
    pub fn verdict<C: Coordinate>(&self, point: &[C]) -> Result<Verdict, Error> {
        self.quick_verdict(&self.point(point)?, true, &self.options.start())
    }

    /// The verdict that a region around the point would get: a grey one is not sharpened by a certificate.
    pub(crate) fn verdict_as_region<C: Coordinate>(&self, point: &[C]) -> Result<Verdict, Error> {
        match self.point(point) {
            Err(Error::Pole) => Ok(Verdict::Boundary),
            point => self.quick_verdict(&point?, false, &self.options.start()),
        }
    }

    fn quick_verdict(
        &self,
        point: &[Rational],
        sharpen_grey: bool,
        run: &Run,
    ) -> Result<Verdict, Error> {
        run.budget.check().map_err(Stage::Verdicts.blame())?;
        let shortcut = self.shortcut.get_or_init(|| {
            (!self.options.stability).then(|| enclosed::Shortcut::new(&self.model))?
        });
        match shortcut
            .as_ref()
            .and_then(|shortcut| shortcut.verdict(point))
        {
            Some(Verdict::NoDirectionalBlowUp) if sharpen_grey => {
                let found = self
                    .certificates
                    .has_form_at(point, &run.budget)
                    .map_err(Stage::Verdicts.blame())?;
                Ok(if found {
                    Verdict::NoBlowUp
                } else {
                    Verdict::NoDirectionalBlowUp
                })
            }
            Some(verdict) => Ok(verdict),
            None => Ok(self
                .decide(self.model.system().at(point), sharpen_grey, run)?
                .verdict),
        }
    }

    pub(crate) fn decide(
        &self,
        system: System,
        sharpen_grey: bool,
        run: &Run,
    ) -> Result<Decision, Error> {
        let analysis = Analysis::new(system, names(&self.model, false), self.options.stability);
        let attempt = || {
            let open = analysis.by_chart(&[], &run.budget)?;
            // In the whole space only a certificate can rule out cycles, and a region would use it too.
            let grey = open.verdict == Verdict::NoDirectionalBlowUp
                && analysis.system.domain().iter().any(Option::is_some);
            let decision = if grey && !sharpen_grey {
                open
            } else {
                analysis.sharpen(open, &[], &mut Proofs::default(), &run.budget)?
            };
            match decision.verdict {
                Verdict::Undetermined if decision.missing.is_some() => {
                    Ok(self.for_all_roundings(&analysis, run)?.unwrap_or(decision))
                }
                Verdict::Undetermined => Ok(enclosed::large(&analysis, run)?.unwrap_or(decision)),
                _ => Ok(decision),
            }
        };
        match attempt().map_err(Stage::Verdicts.blame())? {
            Decision {
                verdict: Verdict::Undetermined,
                missing: Some(symbol),
                ..
            } => {
                let unvalued = self
                    .model
                    .symbols()
                    .iter()
                    .find(|symbol| symbol.enclosure().is_none());
                Err(unvalued
                    .unwrap_or(&self.model.symbols()[symbol])
                    .needed()
                    .into())
            }
            decision => Ok(decision),
        }
    }

    /// Sweeps the irrational constants, and accepts a verdict whose region holds all of their enclosures.
    fn for_all_roundings(
        &self,
        analysis: &Analysis,
        run: &Run,
    ) -> Result<Option<Decision>, Interrupted> {
        let enclosures: Option<Vec<Interval>> = self
            .model
            .symbols()
            .iter()
            .map(|symbol| symbol.enclosure())
            .collect();
        let Some(enclosures) = enclosures.filter(|all| all.len() <= MAX_CONSTANTS) else {
            return Ok(None);
        };
        let point: Vec<Rational> = enclosures
            .iter()
            .map(|x| simplest_near(x.midpoint(), 0.5 * x.radius()).unwrap_or_default())
            .collect();
        let swept = Analysis::new(
            analysis.system.with_symbols_swept(),
            analysis.names.clone(),
            self.options.stability,
        );
        let mut refinement = Refinement::of(swept, run)?;
        let clear = |p: &blowup_poly::Polynomial| {
            p.is_zero()
                || p.enclose(&enclosures)
                    .sign()
                    .is_some_and(|sign| sign != Sign::Zero)
        };
        if !refinement.boundaries.polynomials().iter().all(clear) {
            return Ok(None);
        }
        let decision = refinement.decide(&point, None, &run.budget)?;
        Ok(decision
            .conditions
            .iter()
            .all(|c| clear(&c.polynomial))
            .then_some(decision))
    }
}
