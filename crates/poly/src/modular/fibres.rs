//! The subresultants of two polynomials in `y` whose coefficients are polynomials in `t`, at many values of `t`.
//!
//! At nearly every value, each remainder of Euclid's algorithm has one degree less than its divisor. So the
//! values take the same steps, side by side. Any that does not is done again alone.

use super::Dense;
use super::lanes::{LANES, Montgomery, Ring};
use crate::{Budget, InputError, Interrupted};

/// What is found at one value of `t`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fibre {
    /// The subresultant, whose degree is its index.
    Regular(Dense),
    /// The subresultant has a lower degree, or is zero.
    Defective,
    /// The leading coefficient of one of the two polynomials vanishes.
    LeadVanishes,
}

/// Two polynomials in `y` over one prime field, and the index of a subresultant.
#[derive(Clone, Copy, Debug)]
pub struct Fibration<'a> {
    /// The coefficients of `1, y, y², …` in the first polynomial.
    pub first: &'a [Dense],
    /// Those of the second.
    pub second: &'a [Dense],
    /// The index, which is less than both degrees. Index 0 is the resultant.
    pub index: usize,
}

/// A subresultant in each lane, as a polynomial over a denominator.
struct Quotients {
    numerator: Vec<[u32; LANES]>,
    denominator: [u32; LANES],
}

impl Quotients {
    /// The denominator, unless the lane has not taken the usual steps.
    fn regular_denominator(&self, lane: usize) -> Option<u32> {
        let lead = self.numerator[self.numerator.len() - 1][lane];
        Some(self.denominator[lane]).filter(|&denominator| denominator != 0 && lead != 0)
    }
}

impl Fibration<'_> {
    /// The fibre at each of these residues, with the best instructions that this processor has.
    ///
    /// # Errors
    /// If the index is not less than both degrees, or the budget runs out.
    pub fn at(&self, points: &[u32], budget: &Budget) -> Result<Vec<Fibre>, Interrupted> {
        #[cfg(target_arch = "x86_64")]
        if let constants = self.constants()?
            && let Some(ring) = super::lanes::avx2::Avx2::new(constants)
        {
            let blocks = super::lanes::vectorised(
                #[inline(always)]
                || self.blocks(ring, constants, points, budget),
            )?;
            return self.divided(&blocks, points, budget);
        }
        self.at_portable(points, budget)
    }

    /// [`at`](Self::at) with no special instructions.
    ///
    /// # Errors
    /// As for [`at`](Self::at).
    pub fn at_portable(&self, points: &[u32], budget: &Budget) -> Result<Vec<Fibre>, Interrupted> {
        let constants = self.constants()?;
        let blocks = self.blocks(constants, constants, points, budget)?;
        self.divided(&blocks, points, budget)
    }

    fn constants(&self) -> Result<Montgomery, Interrupted> {
        if self.index >= self.first.len().min(self.second.len()).saturating_sub(1) {
            return Err(Interrupted::Input(InputError::Index));
        }
        Ok(Montgomery::new(self.first[0].field()))
    }

    fn divided(
        &self,
        blocks: &[Quotients],
        points: &[u32],
        budget: &Budget,
    ) -> Result<Vec<Fibre>, Interrupted> {
        let field = self.first[0].field();
        let block_of = |point: usize| &blocks[point / LANES];

        let denominator = |point: usize| block_of(point).regular_denominator(point % LANES);
        let denominators: Vec<u32> = (0..points.len())
            .map(|point| denominator(point).unwrap_or(1))
            .collect();
        let inverses = field.inverses_of(&denominators);

        let mut fibres = Vec::with_capacity(points.len());
        for (point, &t) in points.iter().enumerate() {
            if denominator(point).is_none() {
                fibres.push(self.alone(t, budget)?);
                continue;
            }

            // The factors of Montgomery's form cancel in the quotient.
            let divided = |lanes: &[u32; LANES]| field.mul(lanes[point % LANES], inverses[point]);
            let coefficients = block_of(point).numerator.iter().map(divided).collect();
            fibres.push(Fibre::Regular(Dense::from_residues(field, coefficients)));
        }
        Ok(fibres)
    }

    fn alone(&self, t: u32, budget: &Budget) -> Result<Fibre, Interrupted> {
        let field = self.first[0].field();
        let powers = field.powers(t, self.longest_row());
        budget.spend(powers.len() * (self.first.len() + self.second.len()))?;

        let [first, second] = [self.first, self.second].map(|rows| {
            let value = |row: &Dense| field.dot(row.coefficients(), &powers);
            Dense::from_residues(field, rows.iter().map(value).collect())
        });
        if first.degree() + 1 < self.first.len() || second.degree() + 1 < self.second.len() {
            return Ok(Fibre::LeadVanishes);
        }

        let found = first.subresultant_within(&second, self.index, budget)?;
        Ok(found.map_or(Fibre::Defective, Fibre::Regular))
    }

    fn longest_row(&self) -> usize {
        let rows = self.first.iter().chain(self.second);
        rows.map(|row| row.degree() + 1).max().unwrap_or(1)
    }

    #[inline(always)]
    fn blocks<R: Ring>(
        &self,
        ring: R,
        constants: Montgomery,
        points: &[u32],
        budget: &Budget,
    ) -> Result<Vec<Quotients>, Interrupted> {
        let first = Terms::of(self.first, constants);
        let second = Terms::of(self.second, constants);
        let euclid = Euclid {
            ring,
            one: ring.splat(constants.one),
            budget,
        };
        let mut powers = vec![euclid.one; self.longest_row()];
        let (mut a, mut b) = (Vec::new(), Vec::new());

        let mut blocks = Vec::with_capacity(points.len().div_ceil(LANES));
        for points in points.chunks(LANES) {
            budget.spend(LANES * powers.len() * (self.first.len() + self.second.len()))?;
            let mut t = [0; LANES];
            for (lane, &point) in points.iter().enumerate() {
                t[lane] = constants.form_of(point);
            }
            for exponent in 1..powers.len() {
                powers[exponent] = match exponent {
                    1 => ring.load(t),
                    _ => ring.mul(powers[exponent / 2], powers[exponent.div_ceil(2)]),
                };
            }

            first.evaluate(ring, &powers, &mut a);
            second.evaluate(ring, &powers, &mut b);
            blocks.push(euclid.subresultant(&mut a, &mut b, self.index)?);
        }
        Ok(blocks)
    }
}

/// Four terms of a polynomial in `t`, negated. Those that are not needed have the coefficient zero.
#[derive(Default)]
struct Quartet {
    exponents: [usize; 4],
    coefficients: [u32; 4],
}

/// The nonzero terms of each coefficient of a polynomial in `y`.
struct Terms(Vec<Vec<Quartet>>);

impl Terms {
    fn of(rows: &[Dense], constants: Montgomery) -> Self {
        let quartets_of = |row: &Dense| {
            let terms = row.coefficients().iter().enumerate();
            let mut quartets = Vec::new();
            for (count, (exponent, &c)) in terms.filter(|(_, c)| **c != 0).enumerate() {
                quartets.resize_with(count / 4 + 1, Quartet::default);
                quartets[count / 4].exponents[count % 4] = exponent;
                quartets[count / 4].coefficients[count % 4] = constants.form_of(row.field().neg(c));
            }
            quartets
        };
        Self(rows.iter().map(quartets_of).collect())
    }

    /// Finds the coefficients from the powers of `t`.
    #[inline(always)]
    fn evaluate<R: Ring>(&self, ring: R, powers: &[R::Lanes], values: &mut Vec<R::Lanes>) {
        values.clear();
        for quartets in &self.0 {
            let mut sum = ring.splat(0);
            for quartet in quartets {
                let [a, b, c, d] = quartet.coefficients;
                let [i, j, k, l] = quartet.exponents;
                let negated = ring.dot(
                    [ring.splat(a), ring.splat(b), ring.splat(c), ring.splat(d)],
                    [powers[i], powers[j], powers[k], powers[l]],
                );
                sum = ring.sub(sum, negated);
            }
            values.push(sum);
        }
    }
}

/// Euclid's algorithm in each lane, with no inversions.
struct Euclid<'a, R: Ring> {
    ring: R,
    one: R::Lanes,
    budget: &'a Budget,
}

impl<R: Ring> Euclid<'_, R> {
    /// The subresultant in each lane whose remainders have every degree down to the index. In any other
    /// lane, the denominator or the lead is zero.
    ///
    /// If `r` is the pseudo-remainder `s·a mod b`, then the subresultant of `(a, b)` is that of `(b, r)`
    /// times `±s / s^(deg b − index)`.
    #[inline(always)]
    fn subresultant(
        &self,
        a: &mut Vec<R::Lanes>,
        b: &mut Vec<R::Lanes>,
        index: usize,
    ) -> Result<Quotients, Interrupted> {
        let ring = self.ring;
        let is_odd = |a: usize, b: usize| (a - 1 - index) * (b - 1 - index) % 2 == 1;
        let mut is_negated = false;
        if a.len() < b.len() {
            is_negated = is_odd(a.len(), b.len());
            std::mem::swap(a, b);
        }

        // The first lead joins both sides of the quotient, so that it shows if it vanishes.
        let first_lead = a[a.len() - 1];
        let mut denominator = first_lead;
        let mut scales = self.one;
        while b.len() > index + 1 {
            is_negated ^= is_odd(a.len(), b.len());
            scales = ring.mul(scales, self.pseudo_divide(a, b)?);
            denominator = ring.mul(denominator, scales);
            std::mem::swap(a, b);
        }

        let mut factor = ring.mul(scales, first_lead);
        if is_negated {
            factor = ring.neg(factor);
        }
        let mut numerator = Vec::with_capacity(b.len());
        for &coefficient in b.iter() {
            numerator.push(ring.store(ring.mul(coefficient, factor)));
        }
        Ok(Quotients {
            numerator,
            denominator: ring.store(denominator),
        })
    }

    /// Replaces `a` by `s·a mod b`, and returns `s`, which is `lead(b)^(deg a − deg b + 1)`.
    #[inline(always)]
    fn pseudo_divide(
        &self,
        a: &mut Vec<R::Lanes>,
        b: &[R::Lanes],
    ) -> Result<R::Lanes, Interrupted> {
        let ring = self.ring;
        let degree = b.len() - 1;
        let lead = b[degree];

        // The usual case: both terms of the quotient in one pass.
        if a.len() == b.len() + 1 {
            self.budget.spend(LANES * degree)?;
            let scale = ring.mul(lead, lead);
            let slope = ring.mul(ring.neg(lead), a[degree + 1]);
            let constant = ring.dot([ring.neg(lead), a[degree + 1]], [a[degree], b[degree - 1]]);

            a.truncate(degree);
            let mut below = ring.splat(0);
            for (entry, &here) in a.iter_mut().zip(b) {
                *entry = ring.dot([scale, constant, slope], [*entry, here, below]);
                below = here;
            }
            return Ok(scale);
        }

        let mut scale = self.one;
        while a.len() > degree {
            self.budget.spend(LANES * a.len())?;
            let factor = ring.neg(a[a.len() - 1]);
            a.pop();

            let shift = a.len() - degree;
            for i in 0..a.len() {
                let below = if i < shift {
                    ring.splat(0)
                } else {
                    b[i - shift]
                };
                a[i] = ring.dot([lead, factor], [a[i], below]);
            }
            scale = ring.mul(scale, lead);
        }
        Ok(scale)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modular::{PrimeField, Primes};

    /// Small primes make every kind of unusual lane common.
    #[test]
    fn lanes_agree_with_euclid_at_single_points() {
        let budget = Budget::unlimited();
        let small = [3, 7, 31, (1 << 31) - 1].into_iter();
        let fields = small.filter_map(PrimeField::new);

        for field in fields.chain(Primes::default().take(2)) {
            let rows = |seed: u64, degree: u64| -> Vec<Dense> {
                let row = |i: u64| field.random(100 * seed + i, 1 + (5 * i + seed) as usize % 7);
                (0..=degree).map(|i| Dense::new(field, row(i))).collect()
            };
            let points: Vec<u32> = (0..37).map(|t| field.reduce(t)).collect();

            for (m, n) in (1..7).flat_map(|m| (1..7).map(move |n| (m, n))) {
                let (first, second) = (rows(1, m), rows(2, n));
                for index in 0..m.min(n) as usize {
                    let fibration = Fibration {
                        first: &first,
                        second: &second,
                        index,
                    };
                    let alone = |&t: &u32| fibration.alone(t, &budget).unwrap();
                    let expected: Vec<Fibre> = points.iter().map(alone).collect();
                    assert_eq!(fibration.at(&points, &budget).unwrap(), expected);
                    assert_eq!(fibration.at_portable(&points, &budget).unwrap(), expected);
                }
            }
        }
    }
}
