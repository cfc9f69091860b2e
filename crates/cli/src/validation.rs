//! `blowup simulate --validate`.

use blowup_landscape::compactify::validated::{
    BlowUpError, BlowUpSettings, DomainFate, ProvedBlowUp,
};
use blowup_landscape::poly::Budget;
use blowup_landscape::{Model, Rational, Simulation};
use serde_json::{Value, json};

use crate::numerical::{number, proved_words};

/// The proof that one solution blows up, or why there is none.
pub struct Validation(Result<ProvedBlowUp, BlowUpError>);

impl Validation {
    /// The numerical run only suggests a chart.
    pub fn new(model: &Model, initial: &[Rational], horizon: f64, run: &Simulation) -> Self {
        let mut settings = BlowUpSettings::default();
        settings.horizon = horizon;
        settings.weights = Some(run.weights.clone());

        Self(model.enclose_blow_up(&[], initial, &settings, &Budget::unlimited()))
    }

    pub fn line(&self, model: &Model) -> String {
        let cause = match &self.0 {
            Ok(proved) => {
                return format!("validated: the solution {}", proved_words(model, proved));
            }
            Err(cause) => cause,
        };
        match (cause, cause.reached().map(number)) {
            (BlowUpError::Lasts { .. }, Some(time)) => {
                format!("no blow-up to validate: {cause}, which is time {time} (--until)")
            }
            (BlowUpError::LastsForEver, _) => format!("no blow-up to validate: {cause}"),
            (_, Some(time)) => {
                format!("not validated: {cause}; the solution is proved to exist up to time {time}")
            }
            (_, None) => format!("not validated: {cause}"),
        }
    }

    pub fn document(&self, model: &Model) -> Value {
        let proved = match &self.0 {
            Ok(proved) => proved,
            Err(cause) => {
                return json!({
                    "proved": false,
                    "cause": name(cause),
                    "reason": cause.to_string(),
                    "reached": cause.reached(),
                });
            }
        };

        let mut document = json!({
            "proved": true,
            "earliest": proved.earliest,
            "latest": proved.latest,
            "domain": proved.domain.name(),
        });
        if let DomainFate::Leaves(state) = proved.domain {
            document["leaving_state"] = json!(model.states()[state.position()]);
        }
        document
    }
}

fn name(cause: &BlowUpError) -> &'static str {
    match cause {
        BlowUpError::LastsForEver => "lasts-for-ever",
        BlowUpError::Lasts { .. } => "lasts",
        BlowUpError::TooWide { .. } => "too-wide",
        BlowUpError::Steps { .. } => "steps",
        BlowUpError::NoTrap { .. } => "no-trap",
        _ => "unsupported",
    }
}
