//! Lower bounds on denominators.
//!
//! A sum of terms of one sign is at least each of them. By the inequality of means, it is then at least a
//! multiple of each monomial between two of them.

use blowup_poly::{Integer, Interrupted, Monomial, Polynomial, Rational, Sign, integer_gcd};
use num_traits::{Signed, ToPrimitive, Zero};

use super::facts::{Fact, Facts};
use super::ranges::Range;
use crate::proof::check::problem::Site;

/// The monomials between two terms are listed only for denominators with at most so many terms.
const MAX_TERMS_FOR_MEANS: usize = 40;

/// What a denominator is at least.
#[derive(Clone, Debug)]
pub(super) struct Floor {
    pub(super) sign: Sign,
    /// Monomials in the states. Its absolute value is at least a constant times that of each.
    pub(super) monomials: Vec<Monomial>,
    /// Whether it is never zero.
    is_strict: bool,
}

impl Floor {
    fn new(sign: Sign, mut monomials: Vec<Monomial>, is_strict: bool) -> Self {
        if monomials.len() <= MAX_TERMS_FOR_MEANS {
            let corners = monomials.clone();
            for (place, first) in corners.iter().enumerate() {
                monomials.extend(
                    corners[..place]
                        .iter()
                        .flat_map(|second| between(first, second)),
                );
            }
        }
        monomials.sort();
        monomials.dedup();

        Self {
            is_strict: is_strict || monomials.contains(&Monomial::one()),
            sign,
            monomials,
        }
    }

    /// Where a state is at least 1, each monomial is at least those with less of it.
    pub(super) fn where_large(mut self, state: usize) -> Self {
        for monomial in self.monomials.clone() {
            let others = monomial.retain(|v| v != state);
            let lower =
                (0..monomial.exponent(state)).map(|e| others.times(&Monomial::power(state, e)));
            self.monomials.extend(lower);
        }
        self
    }

    fn has_a_constant(&self) -> bool {
        self.monomials.contains(&Monomial::one())
    }

    pub(super) fn of_reciprocal(self) -> Fact {
        Fact {
            sign: Some(self.sign),
            is_strict: true,
            is_bounded: self.has_a_constant(),
            floor: Some(self),
            ..Fact::default()
        }
    }
}

/// The monomials strictly between two others, on the line through their exponents.
fn between(first: &Monomial, second: &Monomial) -> Vec<Monomial> {
    let both = first.lcm(second);
    let change = |v: usize| i64::from(second.exponent(v)) - i64::from(first.exponent(v));

    let mut common = Integer::zero();
    for power in both.powers() {
        common = integer_gcd(&common, &change(power.variable()).into());
    }
    let steps = common.to_i64().unwrap_or(0);

    let at = |step: i64| {
        both.powers()
            .iter()
            .fold(Monomial::one(), |product, power| {
                let v = power.variable();
                let exponent = i64::from(first.exponent(v)) + change(v) / steps * step;
                product.times(&Monomial::power(v, exponent as u32))
            })
    };
    (1..steps).map(at).collect()
}

/// For each of the model's denominators, whether it is proved to have no zero in the domain.
pub(crate) fn never_vanish(site: Site) -> Result<Vec<bool>, Interrupted> {
    let Some(beyond) = site.problem.beyond() else {
        return Ok(Vec::new());
    };
    let mut facts = Facts::new(site, &vec![false; site.system().dimension()])?;

    let mut answers = Vec::new();
    for denominator in beyond.rates.denominators() {
        answers.push(
            facts
                .floor(denominator)?
                .is_some_and(|floor| floor.is_strict),
        );
    }
    Ok(answers)
}

impl Facts<'_> {
    /// A lower bound all over the domain, by the first of several arguments that gives a good one.
    pub(super) fn floor(&mut self, denominator: &Polynomial) -> Result<Option<Floor>, Interrupted> {
        let by_signs = self.floor_by_signs(denominator)?;
        if by_signs.as_ref().is_some_and(Floor::has_a_constant) {
            return Ok(by_signs);
        }
        match (by_signs, self.floor_by_ranges(denominator)) {
            (Some(floor), None) => return Ok(Some(floor)),
            (Some(floor), Some(other)) if !other.has_a_constant() => return Ok(Some(floor)),
            (_, Some(floor)) => return Ok(Some(floor)),
            (None, None) => {}
        }
        if let Some(floor) = self.floor_by_roots(denominator)? {
            return Ok(Some(floor));
        }

        for side in [Sign::Positive, Sign::Negative] {
            let rest = self.less_the_faces(&(denominator * Polynomial::from(side.unit())));
            if let Some(floor) = self
                .floor_by_signs(&rest)?
                .filter(|f| f.sign == Sign::Positive)
            {
                return Ok(Some(Floor {
                    sign: side,
                    ..floor
                }));
            }
        }
        Ok(None)
    }

    /// If all terms have one sign.
    pub(super) fn floor_by_signs(
        &mut self,
        denominator: &Polynomial,
    ) -> Result<Option<Floor>, Interrupted> {
        let groups = denominator.split(|v| !self.is_parameter(v));
        let mut common = None;
        let mut monomials = Vec::new();
        let mut is_strict = false;

        for (monomial, coefficient) in &groups {
            let Some(own) = self.sign(monomial) else {
                return Ok(None);
            };
            let sign = own * self.sign_at_point(coefficient)?;
            if sign == Sign::Zero || *common.get_or_insert(sign) != sign {
                return Ok(None);
            }
            monomials.extend(self.exceeded_by(monomial));
            is_strict |= monomial
                .powers()
                .iter()
                .all(|p| self.all[p.variable()].is_strict);
        }

        for coefficient in groups.values() {
            self.watch(coefficient);
        }
        Ok(common.map(|sign| Floor::new(sign, monomials, is_strict)))
    }

    /// The same, with each variable that has a range counted among the coefficients.
    fn floor_by_ranges(&self, denominator: &Polynomial) -> Option<Floor> {
        let mut common = None;
        let mut monomials = Vec::new();

        for (monomial, coefficient) in denominator.split(|v| self.all[v].range.is_none()) {
            let range = Range::of(&coefficient, |v| self.all[v].range.as_ref())?;
            let sign = self.sign(&monomial)? * range.sign()?;
            if *common.get_or_insert(sign) != sign {
                return None;
            }
            monomials.extend(
                self.exceeded_by(&monomial)
                    .filter(|_| range.excludes_zero()),
            );
        }
        Some(Floor::new(common?, monomials, false))
    }

    /// For a polynomial in one state that has no root on that state's side.
    fn floor_by_roots(&self, denominator: &Polynomial) -> Result<Option<Floor>, Interrupted> {
        let state = denominator.variable_bound().saturating_sub(1);
        let Some(in_state) = denominator
            .to_univariate()
            .filter(|_| state < self.states())
        else {
            return Ok(None);
        };

        let outside = self.all[state].sign.map(|side| -side);
        for root in in_state.real_roots_within(self.site.budget)? {
            if Some(Sign::from(root.compare_rational(&Rational::zero()))) != outside {
                return Ok(None);
            }
        }
        let ends = vec![
            Monomial::one(),
            Monomial::power(state, denominator.degree()),
        ];
        Ok(Some(Floor::new(
            in_state.sign_at(&Rational::zero()),
            ends,
            true,
        )))
    }

    /// Takes positive multiples of the domain's inequalities away, each so that one state cancels.
    fn less_the_faces(&self, denominator: &Polynomial) -> Polynomial {
        let mut rest = denominator.clone();

        for face in self.site.problem.inequalities() {
            let mut multiple = Rational::zero();
            for state in face.variables().into_iter().filter(|&v| v < self.states()) {
                let monomial = Monomial::power(state, 1);
                let [own, of_face] = [&rest, face].map(|p| p.coefficient(&monomial));
                let is_harmless = self.all[state].sign == Some(Sign::of(&own));
                if !is_harmless && (&own * &of_face).is_positive() {
                    multiple = multiple.max(own / of_face);
                }
            }
            rest -= face.scale(&multiple);
        }
        rest
    }
}
