//! The equations of the curves between verdicts, and the exact cut points of a strip.

use blowup_poly::{
    Budget, Integer, Interrupted, Monomial, Polynomial, Rational, RealRoot, Sign, Variables,
    integer_gcd,
};
use num_traits::{One, Zero};

use super::Slice;
use super::contour::Ring;
use crate::report::numbers::rounded;
use crate::verdict::Verdict;

/// A longer equation is not written on its curve, and a much longer one not even in the key.
const ON_THE_CURVE: usize = 24;
const IN_THE_KEY: usize = 64;
/// Curves are walked in steps of this length, and the verdict is compared this far to each side.
const STEP: f64 = 0.01;
const ASIDE: f64 = 0.003;
/// A piece of a curve with fewer steps gets a label only if the curve has no other.
const SHORT_PIECE: usize = 12;
const LABELS_OF_A_CURVE: usize = 3;
/// The half width of a character and the half height of a line, as fractions of the plot.
const HALF_CHARACTER: f64 = 0.0072;
const HALF_LINE: f64 = 0.021;
/// Squares are taken out of a radicand up to this root.
const SQUARE_FACTORS: u32 = 1000;

/// Some text at a place of the unit square.
#[derive(Clone, Debug)]
pub(super) struct Label {
    pub(super) place: [f64; 2],
    pub(super) text: String,
}

impl Label {
    pub(super) fn half_width(&self) -> f64 {
        HALF_CHARACTER * (self.text.chars().count() + 1) as f64
    }

    fn overlaps(&self, other: &Self) -> bool {
        (self.place[0] - other.place[0]).abs() < self.half_width() + other.half_width()
            && (self.place[1] - other.place[1]).abs() < 2.0 * HALF_LINE
    }

    /// The same, moved just enough to lie inside the plot.
    fn inside(self) -> Self {
        let margins = [self.half_width() + STEP, HALF_LINE + STEP];
        let place = [0, 1].map(|i| self.place[i].clamp(margins[i], 1.0 - margins[i]));
        Self { place, ..self }
    }
}

/// The labels of a picture, and the equations that are too long to be labels.
#[derive(Clone, Debug, Default)]
pub(super) struct Labels {
    pub(super) all: Vec<Label>,
    pub(super) key: Vec<String>,
}

/// `e f = 1`, with the constant term on the right.
fn equation(polynomial: &Polynomial, names: &Variables) -> String {
    let constant = Polynomial::from(polynomial.coefficient(&Monomial::one()));
    let left = names.unicode(&(polynomial - &constant));
    format!("{left} = {}", names.unicode(&-constant))
}

impl Labels {
    /// The next letter, with a line in the key that says what it stands for.
    fn keyed(&mut self, polynomial: &Polynomial, names: &Variables, number: usize) -> String {
        let letter = match u8::try_from(self.key.len()) {
            Ok(place @ 0..26) => char::from(b'A' + place).to_string(),
            _ => format!("A{}", self.key.len()),
        };

        let meaning = match equation(polynomial, names) {
            short if short.chars().count() <= IN_THE_KEY => short,
            _ => format!(
                "boundary {} of the report, of degree {} with {} terms",
                number + 1,
                polynomial.degree(),
                polynomial.term_count()
            ),
        };
        self.key.push(format!("{letter}:  {meaning}"));
        letter
    }

    /// Labels the pieces of one boundary across which the verdict changes.
    pub(super) fn add_curve(
        &mut self,
        boundary: &Curve,
        verdict: impl Fn([f64; 2]) -> Verdict,
        budget: &Budget,
    ) -> Result<(), Interrupted> {
        let mut pieces = Vec::new();
        for ring in boundary.rings {
            budget.check()?;
            pieces.extend(separating_pieces(ring, &verdict));
        }
        pieces.sort_by_key(|piece| std::cmp::Reverse(piece.len()));
        if pieces.first().is_none_or(|longest| longest.len() < 3) {
            return Ok(());
        }

        let text = match equation(boundary.polynomial, boundary.names) {
            short if short.chars().count() <= ON_THE_CURVE => short,
            _ => self.keyed(boundary.polynomial, boundary.names, boundary.number),
        };
        for (rank, piece) in pieces.iter().enumerate().take(LABELS_OF_A_CURVE) {
            if rank == 0 || piece.len() >= SHORT_PIECE {
                self.place_on(piece, &text, rank == 0);
            }
        }
        Ok(())
    }

    /// Puts a label as near the middle of a piece as the others allow.
    fn place_on(&mut self, piece: &[[f64; 2]], text: &str, is_needed: bool) {
        let mut order: Vec<usize> = (0..piece.len()).collect();
        order.sort_by_key(|&step| step.abs_diff(piece.len() / 2));

        let at = |step: usize| {
            let text = text.to_owned();
            Label {
                place: piece[step],
                text,
            }
            .inside()
        };
        let is_free = |label: &Label| self.all.iter().all(|other| !label.overlaps(other));
        let free = order.iter().map(|&step| at(step)).find(is_free);
        self.all
            .extend(free.or_else(|| is_needed.then(|| at(order[0]))));
    }

    /// Marks the exact points of a strip at which one boundary changes the verdict.
    pub(super) fn add_cuts(
        &mut self,
        boundary: &Curve,
        slice: &Slice,
        verdict: impl Fn([f64; 2]) -> Verdict,
        budget: &Budget,
    ) -> Result<(), Interrupted> {
        let shown = slice.shown[0];
        let value = |v: usize| match v == shown {
            true => Polynomial::variable(v),
            false => slice.values[v].clone().into(),
        };
        let [low, high] = slice.windows[shown];

        for factor in boundary
            .polynomial
            .compose_within(value, budget)?
            .factor_within(budget)?
        {
            let in_one = factor.polynomial.to_univariate().unwrap_or_default();
            let mut letter = None;

            for (rank, root) in in_one.real_roots_within(budget)?.iter().enumerate() {
                let across = (root.to_f64_within(budget)? - low) / (high - low);
                let [left, right] = [-1e-7, 1e-7].map(|step| verdict([across + step, 0.5]));
                if !(0.0..=1.0).contains(&across) || left == right {
                    continue;
                }

                let text = closed_form(in_one.coefficients(), root, rank).unwrap_or_else(|| {
                    let letter = letter.get_or_insert_with(|| {
                        self.keyed(&factor.polynomial, boundary.names, boundary.number)
                    });
                    format!("{letter} ≈ {}", rounded(root.to_f64()))
                });
                self.all.push(Label {
                    place: [across, 1.0],
                    text: text.replace('-', "−"),
                });
            }
        }
        Ok(())
    }
}

/// One boundary of a landscape, as it is drawn.
pub(super) struct Curve<'c> {
    /// Its position among the boundaries.
    pub(super) number: usize,
    pub(super) polynomial: &'c Polynomial,
    pub(super) names: &'c Variables,
    pub(super) rings: &'c [Ring],
}

/// The runs of evenly spaced points of a ring, inside the window, across which the verdict changes.
fn separating_pieces(ring: &Ring, verdict: impl Fn([f64; 2]) -> Verdict) -> Vec<Vec<[f64; 2]>> {
    let mut pieces = vec![Vec::new()];
    let mut to_next = 0.0;

    for (from, to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        let length = (to[0] - from[0]).hypot(to[1] - from[1]);
        let along = [0, 1].map(|i| (to[i] - from[i]) / length);

        while to_next < length {
            let point = [0, 1].map(|i| from[i] + to_next * along[i]);
            let beside =
                |side: f64| verdict([point[0] - side * along[1], point[1] + side * along[0]]);
            let is_inside = point.iter().all(|x| (ASIDE..1.0 - ASIDE).contains(x));

            match pieces.last_mut() {
                Some(piece) if is_inside && beside(ASIDE) != beside(-ASIDE) => piece.push(point),
                Some(piece) if piece.is_empty() => {}
                _ => pieces.push(Vec::new()),
            }
            to_next += STEP;
        }
        to_next -= length;
    }
    pieces
}

/// The root of this rank of an irreducible polynomial of degree one or two, if that is short.
fn closed_form(coefficients: &[Integer], root: &RealRoot, rank: usize) -> Option<String> {
    let text = match coefficients {
        [constant, slope] => Rational::new(-constant, slope.clone()).to_string(),
        [constant, linear, lead] => {
            let side = if rank == 0 {
                Sign::Negative
            } else {
                Sign::Positive
            };
            surd(constant, linear, lead, side)
        }
        _ => root.as_rational()?.to_string(),
    };
    (text.chars().count() <= ON_THE_CURVE).then_some(text)
}

/// `(−b ± √(b² − 4ac)) / 2a`, in lowest terms. The lead `a` is positive.
fn surd(constant: &Integer, linear: &Integer, lead: &Integer, side: Sign) -> String {
    let mut radicand: Integer = linear * linear - constant * lead * 4;
    let mut multiple = Integer::one();
    for factor in 2..=SQUARE_FACTORS {
        while (&radicand % (factor * factor)).is_zero() {
            radicand /= factor * factor;
            multiple *= factor;
        }
    }

    let denominator: Integer = lead * 2;
    let common = integer_gcd(&integer_gcd(linear, &multiple), &denominator);
    let [whole, multiple, denominator] = [-linear, multiple, denominator].map(|x| x / &common);

    let root = if multiple.is_one() {
        format!("√{radicand}")
    } else {
        format!("{multiple}√{radicand}")
    };
    let top = match (whole.is_zero(), side) {
        (true, Sign::Negative) => format!("-{root}"),
        (true, _) => root,
        (false, Sign::Negative) => format!("{whole} - {root}"),
        (false, _) => format!("{whole} + {root}"),
    };
    match (denominator.is_one(), whole.is_zero()) {
        (true, _) => top,
        (false, true) => format!("{top}/{denominator}"),
        (false, false) => format!("({top})/{denominator}"),
    }
}
