//! Numerical results in words: states, witnesses and the evidence of cycles.

use blowup_landscape::compactify::validated::{DomainFate, ProvedBlowUp};
use blowup_landscape::{CycleEvidence, Model, RateKind, Witness};

/// A number in the fewest digits that read back as it.
pub fn number(x: f64) -> String {
    if x == 0.0 || (1e-5..1e15).contains(&x.abs()) {
        return format!("{x}");
    }
    format!("{x:e}")
}

/// An error to two digits. Those alone could round it down by a twentieth.
pub fn error_bar(error: f64) -> String {
    format!("{:.1e}", 1.05 * error)
}

/// What is proved of a solution, as the predicate of a sentence.
pub fn proved_words(model: &Model, proved: &ProvedBlowUp) -> String {
    let rates = model.rates();
    let is_restricted = rates.domain().iter().any(Option::is_some)
        || !rates.constraints().is_empty()
        || !rates.inequalities().is_empty();
    let domain = match proved.domain {
        DomainFate::Stays if !is_restricted => String::new(),
        DomainFate::Stays => ", and stays in the domain".to_owned(),
        DomainFate::StartsOutside => ", but starts outside the domain".to_owned(),
        DomainFate::Leaves(state) => {
            let name = &model.states()[state.position()];
            format!(", but leaves the domain first, where `{name}` changes sign")
        }
        DomainFate::BreaksInequality(place) => {
            let text = rates.inequalities()[place].text();
            format!(", but leaves the domain first, where `{text}` fails")
        }
        _ => "; that it stays in the domain is not proved".to_owned(),
    };
    let (earliest, latest) = (number(proved.earliest), number(proved.latest));
    format!("blows up at a time in [{earliest}, {latest}]{domain}")
}

/// `x=1,y=2`, in the form that `simulate --from` takes.
pub fn assigned(model: &Model, values: &[f64]) -> String {
    let states = model.states().iter().zip(values);
    let items: Vec<String> = states
        .map(|(name, &x)| format!("{name}={}", number(x)))
        .collect();
    items.join(",")
}

/// `x=1,y<=2`, where `<=` marks a rate that is only a bound.
fn rates(model: &Model, witness: &Witness, shown: fn(f64) -> String) -> String {
    let mut items = Vec::new();
    for (state, name) in model.states().iter().enumerate() {
        let relation = match witness.rate_kinds[state] {
            RateKind::Exact | RateKind::Logarithmic | RateKind::Zero => "=",
            _ => "<=",
        };
        items.push(format!("{name}{relation}{}", shown(witness.rates[state])));
    }
    items.join(",")
}

/// A number to four significant digits.
fn brief(x: f64) -> String {
    number(format!("{x:.3e}").parse().unwrap_or(x))
}

/// A direction stands for a curve only with the weights of its chart.
fn direction(
    model: &Model,
    witness: &Witness,
    weights: Option<&[i64]>,
    shown: fn(f64) -> String,
) -> String {
    let Some(direction) = &witness.direction else {
        return "along a cycle at infinity".to_owned();
    };
    let states = model.states().iter().zip(direction);
    let items: Vec<String> = states
        .map(|(name, &x)| format!("{name}={}", shown(x)))
        .collect();
    let weights = weights.map_or(String::new(), |weights| {
        format!(", with the weights {weights:?}")
    });
    format!("in the direction {}{weights}", items.join(","))
}

/// A witness. Its start is of use only with all its digits, so that is left to the verbose form.
pub fn witness_lines(
    model: &Model,
    witness: &Witness,
    weights: Option<&[i64]>,
    is_verbose: bool,
) -> Vec<String> {
    let shown = if is_verbose { number } else { brief };
    let mut lines = Vec::new();

    if is_verbose {
        lines.extend([
            "Witness (numerical):".to_owned(),
            format!("  from {}", assigned(model, &witness.initial)),
            format!("  blows up after time {}", number(witness.time)),
            match &witness.proved {
                Some(proved) => format!("  proved: it {}", proved_words(model, proved)),
                None => format!("  with an estimated error of {}", error_bar(witness.error)),
            },
        ]);
    } else {
        lines.push("Witness (numerical; --verbose gives its start and its time):".to_owned());
    }
    lines.push(format!("  {}", direction(model, witness, weights, shown)));
    lines.push(format!(
        "  like (T - t)^-rate, with rates {}",
        rates(model, witness, shown)
    ));

    for (kind, remark) in [
        (RateKind::Logarithmic, "times a power of ln(T - t) for"),
        (RateKind::UpperBound, "where the rate is only a bound for"),
        (RateKind::Zero, "and zero for all time in"),
    ] {
        let states = model.states().iter().zip(&witness.rate_kinds);
        let of_kind = states.filter(|(_, own)| **own == kind);
        let names: Vec<&str> = of_kind.map(|(name, _)| name.as_str()).collect();
        if !names.is_empty() {
            lines.push(format!("  {remark} {}", names.join(", ")));
        }
    }

    if !witness.assumed.is_empty() {
        lines.push(format!(
            "  with the value 1 for {}",
            witness.assumed.join(", ")
        ));
    }
    if !witness.attracting {
        let limit = if witness.direction.is_some() {
            "direction is a saddle or degenerate"
        } else {
            "cycle is not seen to attract"
        };
        let saddle = format!("the {limit}, and the start is on its stable manifold");
        lines.push(format!("  This blow-up is not generic: {saddle}."));
    } else if !witness.generic {
        let doubt = "nearby solutions may leave the domain";
        lines.push(format!(
            "  This blow-up is not known to be generic: {doubt}."
        ));
    }
    lines
}

pub fn evidence_line(model: &Model, evidence: &CycleEvidence) -> String {
    let found = match &evidence.initial {
        Some(initial) => format!(
            "the solution from {} blows up along an attracting cycle at infinity",
            assigned(model, initial)
        ),
        None => format!(
            "none of {} orbits found an attracting cycle at infinity in the domain",
            evidence.orbits
        ),
    };
    format!("Numerical evidence, not part of the verdict: {found}.")
}
