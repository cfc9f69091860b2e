//! Certificates on the sphere at infinity, in words.

use blowup_poly::{Rational, to_f64};
use num_traits::{One, Zero};

use super::sighting::{chart_of, order_fact};
use crate::proof::answer::Finding;
use crate::proof::evidence::{Claim, Extent, SphereCertificate, SphereProof};
use crate::report::numbers::{listed, rounded, tuple};
use crate::verdict::Reason;

pub(super) fn describe(finding: &Finding, proof: &SphereProof) -> Reason {
    let certificates = proof.certificates();
    let count = |is_of_kind: fn(&Claim) -> bool| {
        let claims = certificates.iter().map(|c| &c.claim);
        claims.filter(|claim| is_of_kind(claim)).count()
    };
    let traps = count(|claim| matches!(claim, Claim::Trap { .. }));
    let dulacs = count(|claim| matches!(claim, Claim::Dulac));

    let summary = if traps > 0 {
        "A trapping set at infinity holds a cycle whose mean rate is positive, so a solution blows \
         up along it."
    } else if dulacs == 0 {
        "An averaging certificate shows that the mean rate is negative on every orbit at infinity."
    } else if dulacs == certificates.len() {
        "No equilibrium at infinity can be approached from the domain, and a Dulac function rules \
         out loops at infinity."
    } else {
        "No equilibrium at infinity can be approached from the domain, and Dulac functions and \
         averaging certificates rule out blow-up along loops."
    };

    let mut facts = vec![order_fact(&chart_of(finding, &proof.weights))];
    match &proof.extent {
        Extent::Single(certificate) => facts.extend(facts_of(finding, certificate)),
        Extent::Cover(cover) => {
            let degrees = certificates.iter().map(|c| c.function.degree());
            let parts = match cover.frame.scaling {
                Some(_) => "cones",
                None => "boxes",
            };
            facts.push(match certificates.len() {
                1 => format!(
                    "one certificate of degree {} holds on the whole region",
                    degrees.sum::<u32>()
                ),
                count => format!(
                    "{count} {parts} cover the region, each with a certificate of degree at most {}",
                    degrees.max().unwrap_or(0)
                ),
            });
        }
    }

    Reason {
        facts,
        ..Reason::new(summary)
    }
}

fn facts_of(finding: &Finding, certificate: &SphereCertificate) -> Vec<String> {
    let names = finding.subject.names.names();
    let mut facts = vec![format!(
        "on each orthant of the sphere |w_1| + … + |w_{}| = 1, h is a polynomial of degree {}",
        certificate.units.len(),
        certificate.function.degree()
    )];
    if !certificate.units.iter().all(Rational::is_one) {
        let units: Vec<f64> = certificate.units.iter().map(to_f64).collect();
        facts.push(format!(
            "the states are measured in the units {}",
            tuple(&units)
        ));
    }

    let inequality = match &certificate.claim {
        Claim::Averaging { logarithms } => {
            let used = logarithms.iter().zip(names).filter(|(k, _)| !k.is_zero());
            let term = |(k, name)| format!("{}·ln|w_{name}|", rounded(to_f64(k)));
            let terms: Vec<String> = used.map(term).collect();
            if terms.is_empty() {
                "c + h' < 0".to_owned()
            } else {
                facts.push(format!("L is the sum of {}", listed(terms)));
                "c + h' - L' < 0".to_owned()
            }
        }
        Claim::Dulac => "div(h·G) > 0".to_owned(),
        Claim::Trap { exponent, inside } => {
            let relation = if *exponent > 0 { "≥" } else { "≤" };
            let point: Vec<f64> = inside.iter().map(to_f64).collect();
            facts.push(format!(
                "the set h {relation} 0 holds the point {}, and no equilibrium",
                tuple(&point)
            ));
            format!("{exponent}·c·h + h' > 0 on that set")
        }
    };
    facts.push(format!(
        "with the rate c and the flow G at infinity, Bernstein coefficients show that {inequality}"
    ));
    facts
}
