//! A real solution of a polynomial system, and the exact sign of any polynomial at it.

use std::sync::Arc;

use blowup_poly::{
    Ball, Integer, Interval, Polynomial, Rational, RealRoot, Sign, Univariate, to_f64,
};

/// The first precision tried, in bits after the point.
const START_BITS: u32 = 128;

/// At each root of the eliminant, coordinate `i` is `numerators[i].0 / (numerators[i].1 · denominator)`.
#[derive(Debug)]
pub(crate) struct Parametrization {
    pub(crate) eliminant: Univariate,
    pub(crate) denominator: Univariate,
    pub(crate) numerators: Vec<(Univariate, Integer)>,
}

impl Parametrization {
    fn enclose(&self, root: &mut RealRoot, bits: u32) -> Option<Vec<Ball>> {
        let t = root.enclose(bits);
        let denominator = self.denominator.enclose(&t);
        let coordinate = |(g, scale): &(Univariate, Integer)| {
            g.enclose(&t)
                .checked_div(&(&denominator * &Ball::integer(scale, bits)))
        };
        self.numerators.iter().map(coordinate).collect()
    }

    /// A polynomial that vanishes at a root of the eliminant just when `polynomial` does at its solution.
    fn pull_back(&self, polynomial: &Polynomial) -> Univariate {
        let degrees: Vec<u32> = (0..self.numerators.len())
            .map(|v| polynomial.degree_in(v))
            .collect();
        let mut sum = Univariate::default();
        for (monomial, numerator) in polynomial.monomials().zip(polynomial.numerators()) {
            let scales = self.numerators.iter().zip(&degrees).enumerate();
            let scale: Integer = scales
                .map(|(v, ((_, scale), d))| scale.pow(d - monomial.exponent(v)))
                .product();
            let factors = monomial
                .powers()
                .iter()
                .flat_map(|p| (0..p.exponent()).map(|_| &self.numerators[p.variable()].0));
            let padding = (monomial.degree()..polynomial.degree()).map(|_| &self.denominator);
            let product = factors
                .chain(padding)
                .fold(Univariate::from_iter([1]), |product, g| product.times(g));
            sum = sum.plus_multiple(&(numerator * scale), &product);
        }
        sum
    }
}

/// A point with real algebraic coordinates, known exactly.
#[derive(Clone, Debug)]
pub struct RealSolution(Kind);

#[derive(Clone, Debug)]
enum Kind {
    Rational(Vec<Rational>),
    Algebraic {
        parametrization: Arc<Parametrization>,
        root: RealRoot,
        enclosure: Vec<Interval>,
    },
}

impl From<Vec<Rational>> for RealSolution {
    fn from(coordinates: Vec<Rational>) -> Self {
        Self(Kind::Rational(coordinates))
    }
}

impl RealSolution {
    pub(crate) fn algebraic(parametrization: Arc<Parametrization>, mut root: RealRoot) -> Self {
        let tight = |x: &Interval| x.radius() <= 1e-14 * x.midpoint().abs() + 1e-25;
        let mut bits = START_BITS;
        loop {
            let enclosure = parametrization
                .enclose(&mut root, bits)
                .map(|x| x.iter().map(Ball::interval).collect::<Vec<_>>());
            if let Some(enclosure) =
                enclosure.filter(|x| x.iter().all(|x| tight(x) || !x.midpoint().is_finite()))
            {
                return Self(Kind::Algebraic {
                    parametrization,
                    root,
                    enclosure,
                });
            }
            bits *= 2;
        }
    }

    /// The coordinates, if they are known to be rational, as those of a linear system are.
    pub fn as_rational(&self) -> Option<&[Rational]> {
        if let Kind::Rational(coordinates) = &self.0 {
            Some(coordinates)
        } else {
            None
        }
    }

    /// The coordinates, to about double precision.
    pub fn approximation(&self) -> Vec<f64> {
        match &self.0 {
            Kind::Rational(coordinates) => coordinates.iter().map(to_f64).collect(),
            Kind::Algebraic { enclosure, .. } => enclosure.iter().map(|x| x.midpoint()).collect(),
        }
    }

    /// The exact sign of a polynomial here.
    ///
    /// # Panics
    /// If the polynomial has more variables than the system had.
    pub fn sign(&self, polynomial: &Polynomial) -> Sign {
        let (parametrization, root, enclosure) = match &self.0 {
            Kind::Rational(coordinates) => return polynomial.sign_at(coordinates),
            Kind::Algebraic {
                parametrization,
                root,
                enclosure,
            } => (parametrization, root, enclosure),
        };
        if let Some(sign) = polynomial.enclose(enclosure).sign() {
            return sign;
        }
        if root.is_root_of(&parametrization.pull_back(polynomial)) {
            return Sign::Zero;
        }
        let mut root = root.clone();
        let attempt = |bits| {
            Ball::evaluate(polynomial, &parametrization.enclose(&mut root, bits)?, bits).sign()
        };
        (1..)
            .map(|doublings| START_BITS << doublings)
            .find_map(attempt)
            .expect("a nonzero value shows its sign")
    }
}
