//! Proofs as values of their own, and their check against a model, with no search.

use blowup_compactify::{Model, Overrides};
use blowup_poly::Rational;

use crate::classification::Classification;
use crate::constants::SweptConstants;
use crate::error::Error;
use crate::options::{Options, Run};
use crate::proof::answer::Subject;
use crate::proof::check::{Failure, Problem, Proved, compact_chart};
use crate::proof::evidence::Evidence;
use crate::proof::{Prover, Split};
use crate::stage::Stage;
use crate::subject::subject_at;
use crate::verdict::Verdict;

/// The claim that a model has some verdict at one point, with its evidence.
///
/// ```
/// use blowup_landscape::{Model, Options, Verdict, classify, verify};
///
/// let options = Options::default();
/// let model: Model = "x' = a*x^3 - x \n sweep a".parse()?;
/// let proof = classify(&model, &[2.0], &options)?.proof().expect("a decided verdict");
/// assert_eq!(verify(&model, &proof, &options)?, Verdict::BlowUp);
///
/// let other: Model = "x' = -a*x^3 - x \n sweep a".parse()?;
/// assert!(verify(&other, &proof, &options).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Proof {
    pub(crate) verdict: Verdict,
    pub(crate) evidence: Evidence,
    pub(crate) states: Vec<String>,
    pub(crate) parameters: Vec<String>,
    pub(crate) point: Vec<Rational>,
    /// How many symbols the evidence may speak of.
    #[cfg_attr(not(feature = "serde"), expect(dead_code))]
    pub(crate) symbols: usize,
    /// If the proof depends on constants with no exact value, a rational close to each.
    pub(crate) stand_ins: Vec<Rational>,
    pub(crate) overrides: Overrides,
}

impl Proof {
    /// The verdict that is claimed. Only [`verify`] says whether it holds.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The evidence. Its variables are the model's states, then its symbols.
    pub fn evidence(&self) -> &Evidence {
        &self.evidence
    }

    /// The value of each swept parameter.
    pub fn point(&self) -> &[Rational] {
        &self.point
    }

    /// The changes with which the model's text was read for this proof. They sweep just the
    /// parameters of [`point`](Self::point).
    pub fn overrides(&self) -> Overrides {
        let mut overrides = self.overrides.clone();
        overrides.sweep = vec![self.parameters.join(", ")];
        overrides
    }
}

impl Classification {
    /// The proof of the verdict, unless that is `undetermined`.
    pub fn proof(&self) -> Option<Proof> {
        Some(Proof {
            verdict: self.verdict(),
            evidence: self.evidence()?.clone(),
            states: self.model.states().to_vec(),
            parameters: self.model.parameters().names().to_vec(),
            point: self.point.clone(),
            symbols: self.finding.subject.names.names().len() - self.model.states().len(),
            stand_ins: self.finding.point.clone(),
            overrides: self.model.overrides().clone(),
        })
    }
}

/// Checks a proof against a model, and returns the verdict that it proves. Of the options, only the
/// limits count.
///
/// # Errors
/// [`Error::Rejected`], with the step that fails, if the proof does not hold for this model. Or if a
/// limit is passed.
pub fn verify(model: &Model, proof: &Proof, options: &Options) -> Result<Verdict, Error> {
    if model.states() != proof.states || model.parameters().names() != proof.parameters {
        return Err(Error::Rejected(
            "the model has the states and the parameters of the proof",
        ));
    }

    if model.parameter_outside(&proof.point).is_some() {
        return Err(Error::Rejected(
            "the parameters have the signs that the model gives them",
        ));
    }

    let claims_stability = matches!(proof.evidence, Evidence::Sink(_) | Evidence::Saddles(_));
    let run = options.clone().with_stability(claims_stability).start();
    let subject = match subject_at(model, &proof.point, &run.budget) {
        Err(Error::Pole | Error::ConstraintNotInvariant) => {
            return Err(Error::Rejected("the model holds at the point of the proof"));
        }
        other => other?,
    };

    match check(model, subject, proof, &run) {
        Ok(proved) if proved.verdict() == proof.verdict => Ok(proof.verdict),
        Ok(_) => Err(Error::Rejected(
            "the evidence proves the verdict that is claimed",
        )),
        Err(Failure::Rejected(step)) => Err(Error::Rejected(step)),
        Err(Failure::Interrupted(cause)) => Err(Stage::Verdicts.blame()(cause)),
    }
}

fn check(model: &Model, subject: Subject, proof: &Proof, run: &Run) -> Result<Proved, Failure> {
    let chart = compact_chart(&subject.system, &proof.evidence)?;
    let evidence = proof.evidence.clone();
    if proof.stand_ins.is_empty() {
        let problem = Problem::new(subject.system, chart).going(subject.beyond);
        let prover = Prover::for_points(problem, Split::None);
        return prover.check(&[], evidence, &run.budget);
    }

    let swept = SweptConstants::new(model, &subject, &chart, run)?;
    let Some(swept) = swept.filter(|swept| swept.contains(&proof.stand_ins)) else {
        return Err(Failure::Rejected(
            "each stand-in lies in the enclosure of its constant",
        ));
    };
    let proved = swept
        .prover
        .check(&proof.stand_ins, evidence, &run.budget)?;
    if !swept.is_clear_of(proved.conditions()) {
        return Err(Failure::Rejected(
            "no condition vanishes on the enclosures of the constants",
        ));
    }
    Ok(proved)
}
