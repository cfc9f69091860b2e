//! Dominant balances, in words.

use blowup_compactify::Chart;
use blowup_poly::{Polynomial, Rational, Sign};

use crate::proof::answer::Finding;
use crate::proof::evidence::{EnclosedBalance, ExactBalance};
use crate::report::numbers::{listed, tuple};
use crate::verdict::{Balance, Reason};

pub(super) fn exact(finding: &Finding, balance: &ExactBalance) -> Reason {
    let mut values = balance.solution.approximation();
    for (unknown, value) in values.iter_mut().enumerate() {
        *value = match balance.solution.sign(&Polynomial::variable(unknown)) {
            Sign::Zero => 0.0,
            _ => value.clamp(f64::MIN, f64::MAX),
        };
    }

    let unknowns = balance.narrowing.unknowns.iter();
    let coefficients = unknowns
        .map(|unknown| unknown.map_or(0.0, |u| values[u]))
        .collect();
    describe(finding, &balance.narrowing.weights, coefficients)
}

pub(super) fn enclosed(finding: &Finding, balance: &EnclosedBalance) -> Reason {
    let mut coefficients = vec![0.0; balance.weights.len()];
    for block in &balance.blocks {
        for (state, &value) in block.states.iter().zip(&block.centre) {
            coefficients[state.position()] = value;
        }
    }

    let mut reason = describe(finding, &balance.weights, coefficients);
    reason
        .facts
        .push("the solution is enclosed by Krawczyk's test".to_owned());
    reason
}

fn describe(finding: &Finding, weights: &[i64], coefficients: Vec<f64>) -> Reason {
    let order = Chart::new(&finding.subject.system, weights).order();

    let mut rates = Vec::new();
    for (state, &weight) in weights.iter().enumerate() {
        if weight > 0 && coefficients[state] != 0.0 {
            let name = &finding.subject.names.names()[state];
            let exponent = Rational::new((-weight).into(), order.into());
            rates.push(format!("{name} ~ (T - t)^({exponent})"));
        }
    }

    let shown_weights = listed(weights.iter().map(i64::to_string));
    Reason {
        facts: vec![
            format!("the weights [{shown_weights}] give the order {order}"),
            format!("F(z) = Λz at z = {}", tuple(&coefficients)),
        ],
        balance: Some(Balance {
            weights: weights.to_vec(),
            order,
            coefficients,
        }),
        ..Reason::new(format!(
            "A dominant balance in the domain gives a solution with {}.",
            listed(rates)
        ))
    }
}
