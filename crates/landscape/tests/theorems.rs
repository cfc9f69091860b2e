//! Each theorem on a model where it applies, and on models that break one hypothesis and have the
//! opposite answer. The answers are worked out by hand in the comments.

mod common;

use blowup_landscape::*;
use common::*;

/// A model, and what is known of it.
struct Case {
    model: &'static str,
    verdict: Verdict,
    theorem: Theorem,
    /// Models with the same states for which that verdict is false.
    counterexamples: &'static [&'static str],
}

/// Infinity is a cycle, and r' = r^3.
const SPIRAL: &str = "x' = (x - y)*(x^2 + y^2); y' = (x + y)*(x^2 + y^2)";
/// The same beside a state that decays. The only equilibria at infinity are on the z-axis, and repel.
const SPIRAL_IN_SPACE: &str = "x' = (x - y)*(x^2 + y^2); y' = (x + y)*(x^2 + y^2); z' = x - z^3";
/// On the invariant cone x^2 + y^2 = 4/5*z^2, z' = 3/5*z^3. The cone encloses a repelling focus.
const CONE: &str = "x' = x*(z^2 - (x^2 + y^2)/2) - y*(x^2 + y^2 + z^2);\
                    y' = y*(z^2 - (x^2 + y^2)/2) + x*(x^2 + y^2 + z^2);\
                    z' = z*(2*x^2 + 2*y^2 - z^2); domain z > 0";
/// An attracting heteroclinic cycle (May and Leonard) joins three axes, on each of which x' = x^2.
const HETEROCLINIC: &str = "x' = x*(x - 4*y + 2*z); y' = y*(y - 4*z + 2*x); z' = z*(z - 4*x + 2*y);\
                            domain x > 0, y > 0, z > 0";
/// On the diagonal, x' = x^2.
const MUTUALISTS: &str = "x' = x*(-x + y + z); y' = y*(-y + z + x); z' = z*(-z + x + y);\
                          domain x > 0, y > 0, z > 0";

const CASES: &[Case] = &[
    Case {
        model: "x' = y; y' = x",
        verdict: Verdict::NoBlowUp,
        theorem: Theorem::LinearGrowth,
        // The order is positive: on the diagonal x' = x^2.
        counterexamples: &["x' = y^2; y' = x^2"],
    },
    Case {
        model: "x' = x^2; domain x > 0",
        verdict: Verdict::BlowUp,
        theorem: Theorem::StableManifold,
        counterexamples: &[
            // The equilibrium is outside the domain.
            "x' = x^2; domain x < 0",
            // It repels.
            "x' = -x^2; domain x > 0",
            // The order is zero.
            "x' = x; domain x > 0",
        ],
    },
    Case {
        model: "x' = x*(x - 10*y); y' = y*(2*x - y); domain x > 0, y >= 0",
        verdict: Verdict::BlowUp,
        theorem: Theorem::StableManifold,
        // The invariant face is not in the domain, and repels.
        counterexamples: &["x' = x*(x - 10*y); y' = y*(2*x - y); domain x > 0, y > 0"],
    },
    Case {
        model: "x' = x^2; y' = -1; domain x > 0, y > 0",
        verdict: Verdict::BlowUp,
        theorem: Theorem::StableManifold,
        // The feed is too strong: y falls like ln(T - t), or like -1/(T - t), and leaves.
        counterexamples: &[
            "x' = x^2; y' = -x; domain x > 0, y > 0",
            "x' = x^2; y' = -x^2; domain x > 0, y > 0",
        ],
    },
    Case {
        model: "x' = x^2; u' = -x*v; v' = -x*u; domain x > 0, u > 0, v > 0",
        verdict: Verdict::BlowUp,
        theorem: Theorem::DominantBalance,
        // No eigenvector lies in the quadrant: (u, v) turns by the integral of x, which diverges.
        counterexamples: &["x' = x^2; u' = x*v; v' = -x*u; domain x > 0, u > 0, v > 0"],
    },
    Case {
        model: "x' = x^2; y' = 0; constraint y = 1",
        verdict: Verdict::BlowUp,
        theorem: Theorem::StableManifold,
        counterexamples: &[
            // The equilibrium is not on the variety.
            "x' = x^2; y' = 0; constraint x = 0",
            // It is singular, and the variety has no real point.
            "x' = x^2; y' = 0; constraint y^2 + 1 = 0",
            // A face is tangent, and the variety is outside the domain.
            "x' = x^2; y' = 0; constraint y = 1; domain y < 0",
        ],
    },
    Case {
        // Rössler's system, whose balance has a weight that is not positive.
        model: "x' = -y - z; y' = x + y/5; z' = 1/5 + z*(x - 57/10)",
        verdict: Verdict::BlowUp,
        theorem: Theorem::DominantBalance,
        // Nothing is fed back, so x and y are linear, and then z is.
        counterexamples: &["x' = -y; y' = x + y/5; z' = 1/5 + z*(x - 57/10)"],
    },
    Case {
        model: SPIRAL_IN_SPACE,
        verdict: Verdict::NoDirectionalBlowUp,
        theorem: Theorem::NoApproach,
        // The z-axis attracts.
        counterexamples: &["x' = (x - y)*(x^2 + y^2); y' = (x + y)*(x^2 + y^2); z' = z^3"],
    },
    Case {
        model: "x' = -x^3; y' = -y^3",
        verdict: Verdict::NoBlowUp,
        theorem: Theorem::Planar,
        // There is no equilibrium; one attracts; the equilibria are a continuum.
        counterexamples: &[SPIRAL, "x' = -x^3; y' = y^3", "x' = x^3; y' = x^2*y"],
    },
    Case {
        model: "x' = -x*(x + 2*y + z/2); y' = -y*(y + 2*z + x/2); z' = -z*(z + 2*x + y/2);\
                domain x > 0, y > 0, z > 0",
        verdict: Verdict::NoBlowUp,
        theorem: Theorem::LotkaVolterra,
        // An equilibrium attracts; some attract but are not reached; the form is another.
        counterexamples: &[MUTUALISTS, HETEROCLINIC, SPIRAL_IN_SPACE],
    },
    Case {
        model: "x' = x*(x - 10*y); y' = y*(2*x - y); z' = z*(-z - x - 2*y); domain x > 0, y > 0, z > 0",
        verdict: Verdict::NoBlowUp,
        theorem: Theorem::InvasionGraph,
        counterexamples: &[
            // The graph has a cycle.
            HETEROCLINIC,
            // The x-axis is in the domain.
            "x' = x*(x - 10*y); y' = y*(2*x - y); z' = z*(-z - x - 2*y); domain x > 0, y >= 0, z > 0",
        ],
    },
    Case {
        model: "x' = -x^2; y' = -y^2 - 3*x*y; z' = -z^2 - 5*x*z - 2*y*z + x*y; domain x > 0, y > 0, z > 0",
        verdict: Verdict::NoBlowUp,
        theorem: Theorem::Index,
        // An interior equilibrium is no saddle, twice; no state is restricted.
        counterexamples: &[CONE, HETEROCLINIC, SPIRAL_IN_SPACE],
    },
    Case {
        model: SPIRAL,
        verdict: Verdict::SpiralBlowUp,
        theorem: Theorem::Floquet,
        counterexamples: &[
            // The exponent has the other sign, or is zero.
            "x' = (-x - y)*(x^2 + y^2); y' = (x - y)*(x^2 + y^2)",
            "x' = -y*(x^2 + y^2); y' = x*(x^2 + y^2)",
            // Every solution turns out of the half-plane.
            "x' = (x - y)*(x^2 + y^2); y' = (x + y)*(x^2 + y^2); domain x > 0",
        ],
    },
    Case {
        model: "x' = (-x - y)*(x^2 + y^2); y' = (x - y)*(x^2 + y^2)",
        verdict: Verdict::NoBlowUp,
        theorem: Theorem::Floquet,
        counterexamples: &[SPIRAL],
    },
    Case {
        model: "x' = x - x*y; y' = -y + x*y; domain x > 0, y > 0",
        verdict: Verdict::NoBlowUp,
        theorem: Theorem::GrowthCertificate,
        counterexamples: &[
            // V = x + y is not proper. For y < 0 both states drive each other.
            "x' = x - x*y; y' = -y + x*y",
            // V' has a term that nothing bounds.
            "x' = x + x*y; y' = -y + x*y; domain x > 0, y > 0",
        ],
    },
    Case {
        model: "x' = x*(1 + y); y' = y*(-1 + x - z); z' = z*(-1 + 2*y); domain x > 0, y > 0, z > 0",
        verdict: Verdict::NoBlowUp,
        theorem: Theorem::GrowthCertificate,
        counterexamples: &[
            // The logarithms tie x to z^2 only, so x outgrows z, and x and y drive each other.
            "x' = x*(1 + y); y' = y*(-1 + x - z); z' = z*(-1 + y/2); domain x > 0, y > 0, z > 0",
            // The face z = 0, where there is no logarithm, is in the domain.
            "x' = x*(1 + y); y' = y*(-1 + x - z); z' = z*(-1 + 2*y); domain x > 0, y > 0, z >= 0",
        ],
    },
];

/// Cases for the plane, and for systems that are derived from another.
const DERIVED_CASES: &[Case] = &[
    Case {
        // y = 1/(T − t), and ln x is its like.
        model: "x' = x*y^2; y' = y^2; domain x > 0, y > 0",
        verdict: Verdict::BlowUp,
        theorem: Theorem::NewtonPuiseux,
        // The logarithm's power is too low; the branch runs inwards.
        counterexamples: &[
            "x' = x*y^2; y' = y; domain x > 0, y > 0",
            "x' = x*y^2; y' = -y^2; domain x > 0, y > 0",
        ],
    },
    Case {
        // y falls like −ln x, and leaves the domain.
        model: "x' = x^2; y' = -x; domain x > 0, y > 0",
        verdict: Verdict::NoBlowUp,
        theorem: Theorem::NewtonPuiseux,
        // The branch is in the domain; there is none, but orbits turn.
        counterexamples: &["x' = x^2; y' = -x; domain x > 0", SPIRAL],
    },
    Case {
        // r' = r^3, and θ' = r^4.
        model: "s = x^2 + y^2; x' = -y*s^2 + x*s; y' = x*s^2 + y*s",
        verdict: Verdict::SpiralBlowUp,
        theorem: Theorem::ReturnMap,
        // The term has the other sign; it comes too late; the exponent is not zero; there is no room to turn.
        counterexamples: &[
            "s = x^2 + y^2; x' = -y*s^2 - x*s; y' = x*s^2 - y*s",
            "s = x^2 + y^2; x' = -y*s^2 + x; y' = x*s^2 + y",
            "s = x^2 + y^2; x' = (-y - x/9)*s^2 + x*s; y' = (x - y/9)*s^2 + y*s",
            "s = x^2 + y^2; x' = -y*s^2 + x*s; y' = x*s^2 + y*s; domain y > 0",
        ],
    },
    Case {
        // z follows x^3, and x'' = x^3 blows up.
        model: "x' = y; y' = z; z' = -x^4*(z - x^3)",
        verdict: Verdict::BlowUp,
        theorem: Theorem::SlowBalance,
        // z follows x; x falls in the domain.
        counterexamples: &[
            "x' = y; y' = z; z' = -x^4*(z - x)",
            "x' = y; y' = z; z' = -x^4*(z - x^3); domain x > 0, y < 0",
        ],
    },
    Case {
        // With u = x + z, it is the cascade u' = u, y' = u*y, z' = y*z.
        model: "u = x + z; x' = u - y*z; y' = u*y; z' = y*z",
        verdict: Verdict::NoBlowUp,
        theorem: Theorem::Coordinates,
        counterexamples: &["u = x + z; x' = u^2 - y*z; y' = u*y; z' = y*z"],
    },
    Case {
        // The first case drives a state that is linear, and is never zero.
        model: "x' = x*y^2; y' = y^2; z' = x*z + 1; domain x > 0, y > 0, z > 0",
        verdict: Verdict::BlowUp,
        theorem: Theorem::Subsystem,
        // z leaves the domain first.
        counterexamples: &["x' = x*y^2; y' = y^2; z' = -x*z - x; domain x > 0, y > 0, z > 0"],
    },
    Case {
        // The first case lies in the plane z = 0.
        model: "x' = x*y^2; y' = y^2*(1 - z); z' = x^2*z*(1 - z); domain x > 0, y > 0, z >= 0",
        verdict: Verdict::BlowUp,
        theorem: Theorem::InvariantPlane,
        // The plane is not invariant, and z tends to 2.
        counterexamples: &[
            "x' = x*y^2; y' = y^2*(1 - z); z' = x^2*(2 - z); domain x > 0, y > 0, z >= 0",
        ],
    },
    Case {
        // The second case drives a state that is linear.
        model: "x' = x^2; y' = -x; z' = x*z; domain x > 0, y > 0",
        verdict: Verdict::NoBlowUp,
        theorem: Theorem::Subsystem,
        counterexamples: &["x' = x^2; y' = -x; z' = x*z^2; domain x > 0, y > 0"],
    },
];

const STABILITY_CASES: &[Case] = &[
    Case {
        model: "x' = x^2; u' = x*u/2; v' = x*v/2; domain x > 0, u >= 0, v >= 0",
        verdict: Verdict::SustainedBlowUp,
        theorem: Theorem::StableManifold,
        counterexamples: &[
            // The x-axis is a sink, but every other solution turns out of the quadrant.
            "x' = x^2; u' = x*v; v' = -x*u; domain x > 0, u >= 0, v >= 0",
            // It is a saddle, and off it (x, u) returns as z' = z^2 does.
            "x' = x^2 - u^2; u' = 2*x*u; v' = -v^2; domain x > 0, u >= 0, v >= 0",
        ],
    },
    Case {
        // z' = z^2 blows up on the positive real axis alone.
        model: "x' = x^2 - y^2; y' = 2*x*y",
        verdict: Verdict::Bursting,
        theorem: Theorem::StableManifold,
        counterexamples: &[
            // The direction attracts.
            "x' = x^2 - y^2; y' = x*y/2",
            // The unstable direction leads off the variety.
            "x' = x^2 - y^2; y' = 2*x*y; constraint y = 0",
        ],
    },
];

fn classified(text: &str, options: &Options) -> Classification {
    // The theorems on cycles have tests of their own.
    classify::<f64>(&model(text), &[], &options.clone().with_cycles(false)).unwrap()
}

fn all_cases() -> impl Iterator<Item = (&'static Case, Options)> {
    let plain = CASES
        .iter()
        .chain(DERIVED_CASES)
        .map(|case| (case, Options::default()));
    let split = Options::default().with_stability(true);
    plain.chain(
        STABILITY_CASES
            .iter()
            .map(move |case| (case, split.clone())),
    )
}

/// Whether the first verdict says all that the second does.
fn claims(verdict: Verdict, claim: Verdict) -> bool {
    verdict == claim
        || claim == Verdict::BlowUp && verdict.blows_up()
        || claim == Verdict::NoDirectionalBlowUp && verdict == Verdict::NoBlowUp
}

#[test]
fn each_theorem_decides_its_model() {
    let mut wrong = Vec::new();
    for (case, options) in all_cases() {
        let answer = classified(case.model, &options);
        let found = (answer.verdict(), answer.reason().theorem);
        if found != (case.verdict, case.theorem) {
            wrong.push(format!("{}: {found:?}", case.model));
            continue;
        }

        let proof = answer.proof().unwrap();
        assert_eq!(
            verify(&model(case.model), &proof, &options),
            Ok(case.verdict)
        );
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_broken_hypothesis_stops_the_search_and_the_checker() {
    for (case, options) in all_cases() {
        let proof = classified(case.model, &options).proof().unwrap();

        for text in case.counterexamples {
            let own = classified(text, &options).verdict();
            assert!(!claims(own, case.verdict), "{text}: {own}");

            let checked = verify(&model(text), &proof, &options);
            assert!(
                matches!(checked, Err(Error::Rejected(_))),
                "{text}: {checked:?}"
            );
        }
    }
}

#[test]
fn the_counterexamples_without_a_direction_do_blow_up() {
    for text in [SPIRAL_IN_SPACE, CONE, HETEROCLINIC] {
        let escape = |factor| match integrate(&model(text), &[], &[1.0, 0.02, 0.9], 50.0, factor) {
            Fate::Escapes(time) => time,
            other => panic!("{text}: {other:?}"),
        };
        assert!(escape(1e9) - escape(1e6) < 1e-2, "{text}");
    }
}

#[test]
fn no_proof_passes_for_a_model_with_the_opposite_verdict() {
    let options = Options::default();
    let texts = CASES
        .iter()
        .flat_map(|case| case.counterexamples.iter().chain([&case.model]));
    let answers: Vec<_> = texts
        .map(|text| (model(text), classified(text, &options)))
        .collect();

    let mut tried = 0;
    for proof in answers.iter().filter_map(|(_, answer)| answer.proof()) {
        for (other, answer) in &answers {
            let verdicts = [proof.verdict(), answer.verdict()];
            if verdicts.contains(&Verdict::NoBlowUp) && verdicts.iter().any(|v| v.blows_up()) {
                assert!(
                    verify(other, &proof, &options).is_err(),
                    "{}",
                    other.source()
                );
                tried += 1;
            }
        }
    }
    assert!(tried > 300, "{tried}");
}

#[cfg(feature = "serde")]
mod files {
    use serde_json::{Value, json};

    use super::*;

    fn file_of(case: &Case, options: &Options) -> Value {
        let proof = classified(case.model, options).proof().unwrap();
        serde_json::from_str(&proof.to_json()).unwrap()
    }

    fn check(text: &str, file: &Value) -> Result<Verdict, Error> {
        let options = Options::default();
        verify(
            &model(text),
            &Proof::from_json(&file.to_string(), &options)?,
            &options,
        )
    }

    /// Every value that differs from this one in one place.
    fn damaged(value: &Value) -> Vec<Value> {
        let mut all = Vec::new();
        match value {
            Value::Number(number) => {
                let whole = number.as_i64().unwrap_or(0);
                all.extend([whole + 1, -whole - 1, 1000, i64::MAX].map(Value::from));
            }
            Value::String(text) => {
                all.extend(
                    [format!("-{text}"), format!("1{text}"), "0".to_owned()].map(Value::from),
                );
            }
            Value::Bool(flag) => all.push(json!(!flag)),
            Value::Null => {}
            Value::Array(items) => {
                for (position, item) in items.iter().enumerate() {
                    let with = |middle: &[Value]| {
                        json!([&items[..position], middle, &items[position + 1..]].concat())
                    };
                    all.extend([with(&[]), with(&[item.clone(), item.clone()])]);
                    all.extend(damaged(item).into_iter().map(|changed| with(&[changed])));
                }
            }
            Value::Object(fields) => {
                for (name, field) in fields {
                    for changed in damaged(field) {
                        let mut copy = value.clone();
                        copy[name] = changed;
                        all.push(copy);
                    }
                }
            }
        }
        all
    }

    #[test]
    fn a_proof_file_holds_and_proves_no_other_verdict() {
        for (case, options) in all_cases() {
            let mut file = file_of(case, &options);
            assert_eq!(check(case.model, &file), Ok(case.verdict), "{}", case.model);

            file["verdict"] = json!(if case.verdict.blows_up() {
                "no-blow-up"
            } else {
                "blow-up"
            });
            assert!(matches!(check(case.model, &file), Err(Error::Rejected(_))));
        }
    }

    /// A change may leave a valid proof, as when a certificate is scaled. It never proves a falsehood.
    #[test]
    fn damaged_evidence_is_refused_without_a_panic() {
        let mut counts = [0, 0];
        for (case, options) in all_cases() {
            let mut file = file_of(case, &options);

            for evidence in damaged(&file["evidence"].clone()) {
                file["evidence"] = evidence;
                counts[usize::from(check(case.model, &file).is_err())] += 1;

                for text in case.counterexamples {
                    assert!(check(text, &file).is_err(), "{text}: {file}");
                }
            }
        }

        let [accepted, refused] = counts;
        assert!(refused > 500 && refused > 3 * accepted, "{counts:?}");
    }
}
