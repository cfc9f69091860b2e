//! Dominant balances, in words.

use blowup_compactify::Chart;
use blowup_poly::{Polynomial, Rational, Sign, unlimited};

use crate::proof::answer::Finding;
use crate::proof::check::{Lift, TwoScales};
use crate::proof::evidence::{EnclosedBalance, ExactBalance, LiftedBalance, SlowBalance};
use crate::report::numbers::{listed, tuple};
use crate::verdict::{Balance, Reason};

pub(super) fn exact(finding: &Finding, balance: &ExactBalance) -> Reason {
    describe(finding, &balance.narrowing.weights, coefficients(balance))
}

pub(super) fn slow(finding: &Finding, slow: &SlowBalance) -> Reason {
    let weights = &slow.balance.narrowing.weights;
    let scales = TwoScales::new(&finding.subject.system, weights, &slow.fast);
    let order = scales.map_or(1, |scales| scales.order);
    let coefficients = coefficients(&slow.balance);

    let names = finding.subject.names.names();
    let fast = listed(
        slow.fast
            .iter()
            .map(|state| names[state.position()].clone()),
    );
    let shown_weights = listed(weights.iter().map(i64::to_string));
    Reason {
        facts: vec![
            format!("the weights [{shown_weights}] give the slow equations the order {order}"),
            format!("the equations of {fast} are faster, and hyperbolic across their zeros"),
            format!("both balance at z = {}", tuple(&coefficients)),
        ],
        ..Reason::new(format!(
            "A balance on the slow manifold of {fast} gives a solution with {}.",
            rates(finding, weights, order, &coefficients)
        ))
    }
}

pub(super) fn lifted(finding: &Finding, lifted: &LiftedBalance) -> Reason {
    let problem = finding.subject.without_a_chart();
    let lift = problem.beyond().and_then(|beyond| {
        unlimited(|budget| Lift::new(finding.site(&problem, budget), beyond, &lifted.sides))
    });
    let all_weights = &lifted.balance.narrowing.weights;
    let order = lift.map_or(1, |lift| Chart::new(&lift.system, all_weights).order());

    let states = problem.system().dimension();
    let weights = &all_weights[..states];
    let coefficients = &coefficients(&lifted.balance)[..states];
    let shown_weights = listed(weights.iter().map(i64::to_string));
    Reason {
        facts: vec![
            format!("the weights [{shown_weights}] give the order {order}"),
            format!(
                "with each denominator's leading form, F(z) = Λz at z = {}",
                tuple(coefficients)
            ),
        ],
        ..Reason::new(format!(
            "A dominant balance in the domain gives a solution with {}.",
            rates(finding, weights, order, coefficients)
        ))
    }
}

fn coefficients(balance: &ExactBalance) -> Vec<f64> {
    let mut values = balance.solution.approximation();
    for (unknown, value) in values.iter_mut().enumerate() {
        *value = match balance.solution.sign(&Polynomial::variable(unknown)) {
            Sign::Zero => 0.0,
            _ => value.clamp(f64::MIN, f64::MAX),
        };
    }

    let unknowns = balance.narrowing.unknowns.iter();
    unknowns
        .map(|unknown| unknown.map_or(0.0, |u| values[u]))
        .collect()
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

/// The growth of each state that tends to infinity.
fn rates(finding: &Finding, weights: &[i64], order: i64, coefficients: &[f64]) -> String {
    let mut rates = Vec::new();
    for (state, &weight) in weights.iter().enumerate() {
        if weight > 0 && coefficients[state] != 0.0 {
            let name = &finding.subject.names.names()[state];
            let exponent = Rational::new((-weight).into(), order.into());
            rates.push(format!("{name} ~ (T - t)^({exponent})"));
        }
    }
    listed(rates)
}

fn describe(finding: &Finding, weights: &[i64], coefficients: Vec<f64>) -> Reason {
    let order = Chart::new(&finding.subject.system, weights).order();
    let rates = rates(finding, weights, order, &coefficients);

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
            "A dominant balance in the domain gives a solution with {rates}."
        ))
    }
}
