//! Single parameter points. A point on a boundary is as good as any other.

use std::sync::{Arc, OnceLock};

use blowup_compactify::{Model, System};
use blowup_poly::{Budget, Interrupted, Rational};

use crate::constants::SweptConstants;
use crate::error::Error;
use crate::landscape::outline::Outline;
use crate::landscape::shortcut::{Route, Shortcut};
use crate::options::{Options, Run};
use crate::point::{Coordinate, exact};
use crate::proof::answer::{Answer, Finding, Subject};
use crate::proof::evidence::Evidence;
use crate::proof::{Lemmas, Prover, QuickProver, Split};
use crate::stage::Stage;
use crate::subject::{require_no_pole, subject, subject_at};
use crate::verdict::Verdict;

/// The verdict at one parameter point.
///
/// ```
/// use blowup_landscape::{Model, Options, Theorem, Verdict, classify};
///
/// let model: Model = "x' = a*x^3 \n sweep a".parse()?;
/// let answer = classify(&model, &[2], &Options::default())?;
/// assert_eq!(answer.verdict(), Verdict::BlowUp);
/// assert_eq!(answer.reason().theorem, Theorem::StableManifold);
/// assert_eq!(answer.witness().expect("a solution that blows up").rates, [0.5]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Classification {
    pub(crate) finding: Finding,
    pub(crate) point: Vec<Rational>,
    pub(crate) model: Model,
}

impl Classification {
    /// What is proved.
    pub fn verdict(&self) -> Verdict {
        self.finding.answer.verdict()
    }

    /// The model's system at the point, unless that is outside.
    pub(crate) fn system(&self) -> Option<System> {
        if self.verdict() == Verdict::Outside {
            return None;
        }
        Some(self.model.system().at(&self.point))
    }

    /// The exact data of the proof, unless the verdict is `undetermined` or `outside`.
    pub fn evidence(&self) -> Option<&Evidence> {
        self.finding.answer.evidence()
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
///
/// # Errors
/// If the model does not hold at the point, if the answer depends on a name with no value, or if a
/// limit is passed.
pub fn classify<C: Coordinate>(
    model: &Model,
    point: &[C],
    options: &Options,
) -> Result<Classification, Error> {
    Classifier::new(model, options).classify(point)
}

/// How hard a point is tried where the chart rules out only directional blow-up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Grey {
    /// A certificate may sharpen the verdict.
    Sharpen,
    /// In a restricted domain the point stays grey, as a region around it would. In the whole space
    /// only a certificate can rule out cycles, and a region would use it too.
    AsRegion,
}

/// Decides many points of one model. The options' time limit is for each point.
///
/// ```
/// use blowup_landscape::{Classifier, Model, Options, Verdict};
///
/// let model: Model = "x' = (a - 1)*x^3 \n sweep a".parse()?;
/// let classifier = Classifier::new(&model, &Options::default());
/// assert_eq!(classifier.verdict(&[1])?, Verdict::NoBlowUp);
/// assert_eq!(classifier.verdict(&[1.5])?, Verdict::BlowUp);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Classifier {
    model: Model,
    pub(crate) options: Options,
    quick: Arc<OnceLock<Option<QuickProver>>>,
    shortcut: Arc<Shortcut>,
}

impl Classifier {
    /// Prepares a model.
    pub fn new(model: &Model, options: &Options) -> Self {
        Self {
            model: model.clone(),
            options: options.clone(),
            quick: Arc::default(),
            shortcut: Arc::default(),
        }
    }

    /// The model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The verdict with its reason.
    ///
    /// # Errors
    /// As for [`classify`].
    pub fn classify<C: Coordinate>(&self, point: &[C]) -> Result<Classification, Error> {
        let point = exact(point, self.model.axes().len())?;
        let finding = self.find(&point, Grey::Sharpen, &self.options.start())?;

        Ok(Classification {
            finding,
            point,
            model: self.model.clone(),
        })
    }

    /// The answer at a point, with all that is needed to put it into words.
    pub(crate) fn find(&self, point: &[Rational], grey: Grey, run: &Run) -> Result<Finding, Error> {
        if self.model.parameter_outside(point).is_some() {
            let subject = subject(&self.model, self.model.rates(), self.model.variables());
            return Ok(Finding::new(Arc::new(subject), point, Answer::Outside));
        }
        self.decide(subject_at(&self.model, point, &run.budget)?, grey, run)
    }

    /// The verdict of [`classify`](Self::classify) alone, which is often much quicker to find.
    ///
    /// For a small model with one or two parameters, proofs that hold on whole regions are found once, and answer
    /// the later points. They may also decide a point that `classify` leaves open. No verdict depends on the points
    /// before it.
    ///
    /// # Errors
    /// As for [`classify`].
    pub fn verdict<C: Coordinate>(&self, point: &[C]) -> Result<Verdict, Error> {
        let point = exact(point, self.model.axes().len())?;
        if self.is_outside(&point)? {
            return Ok(Verdict::Outside);
        }

        let by_outline = |outline: Option<&Outline>| match outline {
            Some(outline) => outline
                .verdict(&point, &self.options.start().budget)
                .map_err(Stage::Verdicts.blame()),
            None => Ok(None),
        };
        let due = self.shortcut.if_due(&self.model, &self.options);
        if let Some(verdict) = by_outline(due)? {
            return Ok(verdict);
        }

        let own = self.verdict_inside(&point, Grey::Sharpen, &self.options.start())?;
        if own.is_final() || due.is_some() {
            return Ok(own);
        }
        let outline = self.shortcut.outline(&self.model, &self.options);
        Ok(by_outline(outline)?.unwrap_or(own))
    }

    /// The verdict from proofs at the point itself.
    pub(crate) fn verdict_alone<C: Coordinate>(&self, point: &[C]) -> Result<Verdict, Error> {
        let point = exact(point, self.model.axes().len())?;
        self.verdict_within(&point, Grey::Sharpen, &self.options.start())
    }

    /// Whether a parameter lacks its sign. A pole is an error.
    fn is_outside(&self, point: &[Rational]) -> Result<bool, Error> {
        if self.model.parameter_outside(point).is_some() {
            return Ok(true);
        }
        require_no_pole(&self.model, point)?;
        Ok(false)
    }

    /// The verdict that a region around the point would have. Where the model does not hold, that
    /// is `boundary`.
    pub(crate) fn verdict_as_region(
        &self,
        point: &[Rational],
        run: &Run,
    ) -> Result<Verdict, Error> {
        match self.verdict_within(point, Grey::AsRegion, run) {
            Err(Error::Pole | Error::ConstraintNotInvariant) => Ok(Verdict::Boundary),
            other => other,
        }
    }

    fn verdict_within(&self, point: &[Rational], grey: Grey, run: &Run) -> Result<Verdict, Error> {
        if self.is_outside(point)? {
            return Ok(Verdict::Outside);
        }
        self.verdict_inside(point, grey, run)
    }

    /// For a point that is neither outside nor a pole.
    fn verdict_inside(&self, point: &[Rational], grey: Grey, run: &Run) -> Result<Verdict, Error> {
        let quick = self.by_enclosures(point, grey, &run.budget);
        if let Some(answer) = quick.map_err(Stage::Verdicts.blame())? {
            self.shortcut.charge(Route::Enclosures);
            return Ok(answer.verdict());
        }

        self.shortcut.charge(Route::ExactSolving);
        let subject = subject_at(&self.model, point, &run.budget)?;
        Ok(self.decide(subject, grey, run)?.answer.verdict())
    }

    /// The answer, if enclosures of the equilibria are enough to find it.
    fn by_enclosures(
        &self,
        point: &[Rational],
        grey: Grey,
        budget: &Budget,
    ) -> Result<Option<Answer>, Interrupted> {
        budget.check()?;
        let Some(quick) = self.quick_prover(budget)? else {
            return Ok(None);
        };
        let Some(by_chart) = quick.prove_by_chart(point, budget)?.map(Answer::Proved) else {
            return Ok(None);
        };

        if self.stays_grey(&by_chart, grey) {
            return Ok(Some(by_chart));
        }
        quick.prove_further(point, by_chart, budget).map(Some)
    }

    /// Enclosures say nothing of stability, so they serve only where it is not asked for.
    fn quick_prover(&self, budget: &Budget) -> Result<Option<&QuickProver>, Interrupted> {
        if self.options.stability || self.model.require_system().is_err() {
            return Ok(None);
        }
        if let Some(known) = self.quick.get() {
            return Ok(known.as_ref());
        }

        let split = Split::of(&self.options);
        let quick = QuickProver::new(self.model.system(), self.model.axes(), split, budget)?;
        Ok(self.quick.get_or_init(|| quick).as_ref())
    }

    fn stays_grey(&self, by_chart: &Answer, grey: Grey) -> bool {
        grey == Grey::AsRegion
            && by_chart.verdict() == Verdict::NoDirectionalBlowUp
            && self.model.system().domain().iter().any(Option::is_some)
    }

    /// Decides one of the model's systems, which has no parameter left.
    fn decide(&self, subject: Subject, grey: Grey, run: &Run) -> Result<Finding, Error> {
        let finding = self
            .search(subject, grey, run)
            .map_err(Stage::Verdicts.blame())?;
        let Some(missing) = finding.answer.missing() else {
            return Ok(finding);
        };

        let symbols = self.model.symbols();
        let unvalued = symbols.iter().find(|symbol| symbol.enclosure().is_none());
        Err(unvalued
            .unwrap_or(&symbols[missing.position()])
            .needed()
            .into())
    }

    fn search(&self, subject: Subject, grey: Grey, run: &Run) -> Result<Finding, Interrupted> {
        let prover = Prover::for_points(subject.problem(&run.budget)?, Split::of(&self.options));

        let mut answer = prover.prove_by_chart(&[], &run.budget)?;
        if !self.stays_grey(&answer, grey) {
            answer = prover.prove_further(&[], answer, &Lemmas::default(), &run.budget)?;
        }

        if answer.missing().is_some()
            && let Some(swept) =
                SweptConstants::new(&self.model, &subject, prover.problem().chart(), run)?
            && let Some(rounded) = swept.prove(&run.budget)?
        {
            let subject = Subject {
                system: swept.prover.problem().system().clone(),
                beyond: swept.prover.problem().beyond().cloned().map(Arc::new),
                names: subject.names,
            };
            return Ok(Finding::new(Arc::new(subject), &swept.stand_ins(), rounded));
        }
        Ok(Finding::new(Arc::new(subject), &[], answer))
    }
}
