use blowup_compactify::Model;
use blowup_compactify::validated::{EnclosureError, enclose_flow, enclose_variation};
use blowup_poly::{Budget, Cancellation, Interrupted, Interval, Polynomial, Rational, from_f64};

use crate::{assert_encloses, exact};

fn field(text: &str) -> Vec<Polynomial> {
    text.parse::<Model>().unwrap().system().field().to_vec()
}

fn flow(text: &str, start: &[f64], time: &str) -> Result<Vec<Interval>, EnclosureError> {
    let start: Vec<Interval> = start.iter().map(|&x| x.into()).collect();
    enclose_flow(
        &field(text),
        &start,
        &exact(time),
        5000,
        &Budget::unlimited(),
    )
}

#[test]
fn a_rotation_is_followed_for_many_turns_without_wrapping() {
    let end = flow("x' = -y \n y' = x", &[1.0, 0.0], "1000").unwrap();
    assert_encloses(end[0], 1000f64.cos(), 1e-8);
    assert_encloses(end[1], 1000f64.sin(), 1e-8);
}

#[test]
fn units_do_not_matter() {
    let end = flow("x' = -1e45*y \n y' = 1e-15*x", &[1e20, 0.0], "1e-14").unwrap();
    assert_encloses(end[0], 1e20 * 10f64.cos(), 1e-12);
    assert_encloses(end[1], 1e-10 * 10f64.sin(), 1e-12);
}

#[test]
fn time_may_run_backwards_and_zeros_stay_exact() {
    let end = flow("x' = x^2 + y \n y' = x*y", &[1.0, 0.0], "-7/3").unwrap();
    assert_encloses(end[0], 0.3, 1e-13);
    assert_eq!(end[1], Interval::default());
}

#[test]
fn a_box_holds_the_solutions_from_its_corners() {
    let field = field("x' = x*(1 - x) \n y' = -x*y");
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20 {
        let (x, y) = (0.1 + 2.0 * random.f64(), 1.0 + random.f64());
        let start = [Interval::around(x, 1e-3), Interval::around(y, 1e-3)];
        let end = enclose_flow(&field, &start, &exact("2"), 1000, &Budget::unlimited()).unwrap();

        for (x, y) in [(x - 1e-3, y + 1e-3), (x + 1e-3, y - 1e-3)] {
            let growth = 1.0 + x * 2f64.exp_m1();
            assert_encloses(end[0], x * 2f64.exp() / growth, 0.05);
            assert_encloses(end[1], y / growth, 0.05);
        }
    }
}

#[test]
fn variations_match_the_closed_form() {
    // x = a / (1 − a t) and y = b / (1 − a t).
    let start = [Interval::around(1.0, 1e-12), Interval::from(3.0)];
    let field = field("x' = x^2 \n y' = x*y");
    let end = enclose_variation(&field, &start, &exact("3/4"), 1000, &Budget::unlimited()).unwrap();

    assert_encloses(end.state[1], 12.0, 1e-10);
    assert_encloses(end.derivative[0][0], 16.0, 1e-9);
    assert_encloses(end.derivative[1][0], 36.0, 1e-9);
    assert_encloses(end.derivative[1][1], 4.0, 1e-9);
    assert_eq!(end.derivative[0][1].sign(), None);
}

#[test]
fn no_enclosure_passes_a_blow_up() {
    for time in ["1", "1.0000001", "2"] {
        let Err(EnclosureError::TooWide { reached }) = flow("x' = x^2", &[1.0], time) else {
            panic!("the solution ends at time 1");
        };
        assert!((0.999..=1.0).contains(&reached));
    }
}

#[test]
fn limits_and_bad_input_are_reported() {
    let rotation = "x' = -y \n y' = x";
    assert!(matches!(
        flow(rotation, &[1.0, 0.0], "1e9"),
        Err(EnclosureError::Steps { .. })
    ));
    assert_eq!(flow(rotation, &[1.0], "1"), Err(EnclosureError::Input));
    assert_eq!(
        flow(rotation, &[1.0, f64::NAN], "1"),
        Err(EnclosureError::Input)
    );

    let cancellation = Cancellation::default();
    cancellation.cancel();
    let budget = Budget::unlimited().with_cancellation(cancellation);
    let end = enclose_flow(
        &field(rotation),
        &[1.0.into(); 2],
        &exact("1"),
        100,
        &budget,
    );
    assert_eq!(end, Err(Interrupted::Cancelled.into()));
}

#[test]
fn sums_of_products_and_shifts_hold_the_exact_values() {
    let holds = |x: Interval, value: &Rational| {
        let [midpoint, radius] = [x.midpoint(), x.radius()].map(|x| from_f64(x).unwrap());
        &midpoint - &radius <= *value && *value <= midpoint + radius
    };

    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..300 {
        let count = random.usize(0..20);
        let mut number = || (random.f64() - 0.5) * 2f64.powi(random.i32(-30..30));
        let pairs: Vec<[f64; 2]> = (0..count).map(|_| [number(), number()]).collect();
        let product = |&[a, b]: &[f64; 2]| from_f64(a).unwrap() * from_f64(b).unwrap();
        let value: Rational = pairs.iter().map(product).sum();

        let sum = Interval::sum_of_products(pairs.iter().map(|&[a, b]| (a.into(), b.into())));
        assert!(holds(sum, &value), "{pairs:?}");

        let shift = random.i32(-1200..900);
        let shifted = value * exact("2").pow(shift);
        assert!(holds(sum.times_power_of_two(shift.into()), &shifted));
    }
}
