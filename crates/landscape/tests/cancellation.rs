//! Runs on random heavy models stop soon after they are cancelled, and spoil nothing.

mod trials;

use std::sync::Arc;

use blowup_landscape::*;
use fastrand::Rng;
use trials::Trials;

/// A job that runs under cancellable options, and may fail for no other reason.
fn job<T>(
    options: Options,
    run: impl FnOnce(&Options) -> Result<T, Error> + Send + 'static,
) -> impl FnOnce(Cancellation) -> bool + Send + 'static {
    |cancellation| {
        let mut options = options;
        options.cancellation = cancellation;
        match run(&options) {
            Ok(_) => false,
            Err(Error::Interrupted {
                cause: Interrupted::Cancelled,
                ..
            }) => true,
            Err(other) => panic!("{other}"),
        }
    }
}

/// A sum of random terms in `x1, x2, …`, with degrees in this range.
fn terms(rng: &mut Rng, states: usize, count: usize, degrees: [usize; 2]) -> String {
    let mut sum = "0".to_owned();
    for _ in 0..count {
        sum += &format!(" {} {}", if rng.bool() { '+' } else { '-' }, rng.u32(1..20));
        for _ in 0..rng.usize(degrees[0]..=degrees[1]) {
            sum += &format!("*x{}", rng.usize(1..=states));
        }
    }
    sum
}

/// The equations of `x1, x2, …`, from the right-hand side of each.
fn equations(states: usize, mut side: impl FnMut(usize) -> String) -> String {
    (1..=states)
        .map(|i| format!("x{i}' = {}\n", side(i)))
        .collect()
}

/// A model with no parameters, which is heavy for one of several reasons.
fn heavy_model(rng: &mut Rng) -> String {
    match rng.u32(0..6) {
        // Many equilibria at infinity.
        0 => equations(8, |i| format!("x{i}^2 + {}", terms(rng, 8, 12, [2, 2]))),
        // A high degree.
        1 => equations(2, |i| {
            format!(
                "x{i}^900 - x{}^900 + {}",
                3 - i,
                terms(rng, 2, 4, [900, 900])
            )
        }),
        // Many weights.
        2 => equations(10, |_| terms(rng, 10, 5, [2, 5])),
        // Many faces.
        3 => equations(18, |i| {
            format!("x{i}*(-x{i} + {})", terms(rng, 18, 6, [1, 1]))
        }),
        // A conserved leading part, which leaves the question to a certificate.
        4 => {
            let rates: Vec<_> = (0..6).map(|_| terms(rng, 6, 4, [1, 2])).collect();
            equations(6, |i| {
                let [before, after] = [(i + 4) % 6, i % 6];
                let turning = format!(
                    "({})*x{} - ({})*x{}",
                    rates[i - 1],
                    after + 1,
                    rates[before],
                    before + 1
                );
                format!("{turning} + {}", terms(rng, 6, 3, [2, 2]))
            })
        }
        // Many states.
        _ => equations(200, |i| format!("x{i}^2 + {}", terms(rng, 200, 3, [1, 2]))),
    }
}

/// A model whose flow keeps a cone of high degree, since it moves along rays.
fn constrained_model(rng: &mut Rng) -> String {
    let rate = terms(rng, 3, 3, [1, 1]);
    let degree = rng.u32(25..40);
    let [left, right] =
        [(); 2].map(|()| format!("(x1 + 50*x2 + 90*x3 + {})", terms(rng, 3, 2, [1, 1])));
    let field = equations(3, |i| format!("x{i}*(100*x1 + {rate})"));
    format!("{field}constraint x2*{left}^{degree} = x3*({right} - 200*x2)^{degree}")
}

/// A model with two or three swept parameters, which is heavy for one of several reasons.
fn swept_model(rng: &mut Rng) -> String {
    let shapes = [[2, 9, 2], [3, 3, 2], [4, 2, 2], [3, 2, 3], [2, 4, 3]];
    let [states, degree, parameters] = shapes[rng.usize(..shapes.len())];
    let names = &["a", "b", "c"][..parameters];

    let field = equations(states, |i| {
        let mut side = format!("x{i}^{degree} + {}", terms(rng, states, 6, [degree; 2]));
        for name in names {
            side += &format!(" + {name}*({})", terms(rng, states, 1, [degree; 2]));
        }
        side
    });
    format!("{field}sweep {}", names.join(", "))
}

fn assert_classify_stops(seed: u64, options: &Options, text: impl Fn(&mut Rng) -> String) {
    Trials::new(seed).assert_stops("classify", |rng| {
        let model: Model = text(rng).parse().unwrap();
        job(options.clone(), move |options| {
            classify::<f64>(&model, &[], options)
        })
    });
}

#[test]
fn classify_stops() {
    for seed in 0..3 {
        assert_classify_stops(seed, &Options::default(), heavy_model);
    }
}

#[test]
fn classify_stops_with_stability() {
    let options = Options::default().with_stability(true);
    assert_classify_stops(3, &options, heavy_model);
    assert_classify_stops(4, &options, |rng| {
        equations(5, |i| format!("x{i}^2 + {}", terms(rng, 5, 8, [2, 2])))
    });
}

#[test]
fn classify_stops_under_a_constraint() {
    assert_classify_stops(5, &Options::default(), constrained_model);
    assert_classify_stops(
        6,
        &Options::default().with_stability(true),
        constrained_model,
    );
}

#[test]
fn discriminants_stop() {
    Trials::new(7).assert_stops("discriminants", |rng| {
        let model: Model = swept_model(rng).parse().unwrap();
        let options = Options::default().with_stability(rng.bool());
        job(options, move |options| discriminants(&model, options))
    });
}

#[test]
fn landscapes_stop_with_every_method() {
    let mut trials = Trials::new(8);
    for method in [Method::Auto, Method::Routing, Method::Sampled] {
        trials.assert_stops(method.as_str(), |rng| {
            let mut model: Model = swept_model(rng).parse().unwrap();
            while method == Method::Sampled && model.axes().len() > 2 {
                model = swept_model(rng).parse().unwrap();
            }
            let options = Options::default().with_method(method);
            job(options, move |options| Landscape::compute(&model, options))
        });
    }
}

#[test]
fn arrangements_stop_with_both_methods() {
    let mut trials = Trials::new(9);
    for method in [Method::Exact, Method::Routing] {
        trials.assert_stops(method.as_str(), |rng| {
            let [count, degree] = [[150, 1], [30, 2], [6, 6], [1, 24]][rng.usize(..4)];
            let wall = |_| {
                format!(
                    "x1^{degree} + x2^{degree} + {}\n",
                    terms(rng, 2, 8 * degree, [0, degree])
                )
            };
            let text: String = (0..count).map(wall).collect();
            let walls = Variables::from_iter(["x1", "x2"])
                .parse_lines(&text)
                .unwrap();

            let options = Options::default().with_method(method);
            job(options, move |options| {
                Arrangement::compute(&walls, 2, options)
            })
        });
    }
}

/// Two competitors blow up just where e < 0, f < 0 and e·f > 1.
fn competitors(options: &Options) -> Landscape {
    let text = "u' = u*(1 - u - e*v) \n v' = v*(1 - v - f*u) \n sweep e, f \n domain u > 0, v > 0";
    Landscape::compute(&text.parse().unwrap(), options).unwrap()
}

#[test]
fn a_picture_stops() {
    let mut trials = Trials::new(10);
    let landscape = Arc::new(competitors(&Options::default()));

    trials.assert_stops("a picture", |_| {
        let landscape = landscape.clone();
        job(Options::default(), move |options| -> Result<(), Error> {
            loop {
                landscape.picture_within(&View::default(), options)?;
            }
        })
    });
}

#[test]
fn a_landscape_outlives_the_cancellation_of_its_run() {
    let _turn = Trials::new(11);
    let options = Options::default();
    let landscape = competitors(&options);
    options.cancellation.cancel();

    assert!(landscape.formulas_within(&options).is_err());
    assert_eq!(landscape.formulas().len(), 2);
    assert_eq!(
        landscape.locate(&[-2.0, -3.0]).unwrap().verdict(),
        Verdict::BlowUp
    );

    // The area under e·f > 1 in the window's lower left quarter is 25 − 1 − 2·ln 5.
    let share = landscape
        .picture(&View::default())
        .unwrap()
        .share(Verdict::BlowUp);
    assert!((share - (24.0 - 2.0 * 5f64.ln()) / 100.0).abs() < 0.005);
}
