//! Verdicts, reasons and kinds of boundary, to and from their saved forms.

use super::v1;
use crate::boundary::Kind;
use crate::verdict::{Balance, CertificateStep, Reason, Theorem, Verdict};

/// Converts an enum both ways. A new variant does not compile until the format has a word for it.
macro_rules! same_variants {
    ($name:ident: $($variant:ident),*) => {
        impl From<$name> for v1::$name {
            fn from(live: $name) -> Self {
                match live {
                    $($name::$variant => Self::$variant,)*
                }
            }
        }

        impl From<v1::$name> for $name {
            fn from(saved: v1::$name) -> Self {
                match saved {
                    $(v1::$name::$variant => Self::$variant,)*
                }
            }
        }
    };
}
pub(super) use same_variants;

same_variants! {
    Verdict: BlowUp, SustainedBlowUp, Bursting, SpiralBlowUp, NoBlowUp, NoDirectionalBlowUp,
    Undetermined, Boundary, Outside
}
same_variants! {
    Theorem: LinearGrowth, StableManifold, DominantBalance, NoApproach, Planar, Floquet,
    LotkaVolterra, InvasionGraph, Index, GrowthCertificate, None,
    NewtonPuiseux, ReturnMap, SlowBalance, Coordinates, InvariantPlane, Subsystem,
    Envelope, LiftedBalance, Faces, Averaging, Dulac, TrappingSet, PeriodicOrbit
}
same_variants! {
    Kind: Algebraic, Radial, Positive, Stability, Degree, Spiral, Face, Balance, Certificate,
    Denominator, Sign, Branch, Strip
}

pub(super) fn save(reason: &Reason) -> v1::Reason {
    let balance = reason.balance.as_ref().map(|balance| v1::Balance {
        weights: balance.weights.clone(),
        order: balance.order,
        coefficients: balance.coefficients.clone(),
    });
    let steps = reason.certificate.iter().map(|step| v1::CertificateStep {
        states: step.states.clone(),
        function: step.function.clone(),
        latex: step.latex.clone(),
        derivative: step.derivative.clone(),
    });

    v1::Reason {
        theorem: reason.theorem.into(),
        summary: reason.summary.clone(),
        facts: reason.facts.clone(),
        balance,
        certificate: steps.collect(),
        unresolved: reason.unresolved.clone(),
    }
}

pub(super) fn restore(saved: v1::Reason) -> Reason {
    let balance = saved.balance.map(|balance| Balance {
        weights: balance.weights,
        order: balance.order,
        coefficients: balance.coefficients,
    });
    let steps = saved.certificate.into_iter().map(|step| CertificateStep {
        states: step.states,
        function: step.function,
        latex: step.latex,
        derivative: step.derivative,
    });

    Reason {
        theorem: saved.theorem.into(),
        summary: saved.summary,
        facts: saved.facts,
        balance,
        certificate: steps.collect(),
        unresolved: saved.unresolved,
    }
}
