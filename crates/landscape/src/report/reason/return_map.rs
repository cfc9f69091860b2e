//! The return map of a planar cycle at infinity, in words.

use blowup_poly::{Budget, Rational};

use crate::proof::answer::Finding;
use crate::proof::check::Turning;
use crate::proof::evidence::{ReturnMap, Turn};
use crate::verdict::Reason;

pub(super) fn describe(finding: &Finding, map: &ReturnMap) -> Reason {
    let problem = finding.subject.without_a_chart();
    let budget = Budget::unlimited();
    let turning = Turning::new(finding.site(&problem, &budget), &map.weights);
    let mut turning = turning.expect("the checker has accepted this cycle");

    let order = turning.chart.order() - turning.lag;
    let blows_up = finding.answer.verdict().blows_up();
    let mut facts = vec![format!(
        "the weights {:?} give the order {order}",
        map.weights
    )];

    let cause = match &map.turn {
        Turn::Exponent if order <= 0 => "solutions grow at most exponentially".to_owned(),
        Turn::Exponent if blows_up => "its Floquet exponent is negative, so it attracts".to_owned(),
        Turn::Exponent => "its Floquet exponent is positive, so it repels".to_owned(),
        Turn::Reversible(state) => format!(
            "negating {} reverses time in all terms that grow faster than linearly, so a turn \
             gains too little for blow-up",
            finding.subject.names.names()[state.position()]
        ),
        Turn::Corrected(correction) | Turn::Enclosed { correction, .. } => {
            facts.push("the Floquet exponent is exactly zero".to_owned());
            if matches!(map.turn, Turn::Enclosed { .. }) {
                facts.push(
                    "the sign of the next term comes from a validated integration".to_owned(),
                );
            }

            let drift = turning.drift(correction).ok();
            match drift.and_then(|drift| turning.first_index(&drift)) {
                None => "a turn changes the radius too little for blow-up".to_owned(),
                Some(index) if blows_up => {
                    facts.extend(growth(finding, map, order - i64::from(index)));
                    format!("a turn raises the radius ρ by a fraction of about ρ^(-{index})")
                }
                Some(index) => {
                    format!("a turn lowers the radius ρ by a fraction of about ρ^(-{index})")
                }
            }
        }
    };

    let end = if blows_up {
        ". So all large solutions blow up along it"
    } else {
        ""
    };
    Reason {
        facts,
        ..Reason::new(format!(
            "Infinity is a cycle with no equilibrium, and {cause}{end}."
        ))
    }
}

/// The amplitude of each state, if the logarithm of the radius grows at this order.
fn growth(finding: &Finding, map: &ReturnMap, order: i64) -> Vec<String> {
    let states = finding.subject.names.names().iter().zip(&map.weights);
    let amplitude = |(name, &weight): (&String, &i64)| {
        let exponent = Rational::new((-weight).into(), order.into());
        format!("{name} oscillates with an amplitude ~ (T - t)^({exponent})")
    };
    states.map(amplitude).collect()
}
