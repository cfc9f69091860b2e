//! The monomials of one F4 run, interned as dense exponent vectors.

use std::cmp::Ordering;

use blowup_poly::{Interrupted, Monomial, MonomialOrder};

/// The name of an interned monomial.
pub(crate) type Id = u32;
const EMPTY: Id = Id::MAX;
/// No product or least common multiple of monomials up to this degree overflows.
const MAX_DEGREE: u32 = 1 << 30;

pub(crate) struct Table {
    variables: usize,
    order: MonomialOrder,
    exponents: Vec<u32>,
    degrees: Vec<u32>,
    highest_degree: u32,
    /// Linear in the exponents, so a product's hash is a sum.
    hashes: Vec<u64>,
    /// If `a` divides `b`, the bits of `a`'s mask are among those of `b`'s.
    masks: Vec<u64>,
    multipliers: Vec<u64>,
    slots: Vec<Id>,
    scratch: Vec<u32>,
}

impl Table {
    pub(crate) fn new(variables: usize, order: MonomialOrder) -> Self {
        let mix = |x: &u64| Some((x ^ (x >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9) | 1);
        Self {
            variables,
            order,
            exponents: Vec::new(),
            degrees: Vec::new(),
            highest_degree: 0,
            hashes: Vec::new(),
            masks: Vec::new(),
            multipliers: std::iter::successors(Some(0x9e37_79b9_7f4a_7c15), mix)
                .take(variables)
                .collect(),
            slots: vec![EMPTY; 256],
            scratch: vec![0; variables],
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.hashes.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.len() * (4 * self.variables + 36)
    }

    /// Fails if a further product could overflow.
    pub(crate) fn check_degrees(&self) -> Result<(), Interrupted> {
        if self.highest_degree > MAX_DEGREE {
            return Err(Interrupted::Degree);
        }
        Ok(())
    }

    fn exponents(&self, id: Id) -> &[u32] {
        &self.exponents[id as usize * self.variables..][..self.variables]
    }

    pub(crate) fn degree(&self, id: Id) -> u32 {
        self.degrees[id as usize]
    }

    pub(crate) fn monomial(&self, id: Id) -> Monomial {
        Monomial::from_exponents(self.exponents(id).iter().copied())
    }

    fn probe(&self, hash: u64, is_it: impl Fn(Id) -> bool) -> usize {
        let mut slot = (hash >> 32) as usize & (self.slots.len() - 1);
        while self.slots[slot] != EMPTY && !is_it(self.slots[slot]) {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    /// Interns the monomial in `scratch`.
    fn intern_scratch(&mut self) -> Id {
        let terms = self
            .scratch
            .iter()
            .zip(&self.multipliers)
            .map(|(&e, m)| m.wrapping_mul(e.into()));
        let hash = terms.fold(0, u64::wrapping_add);
        let slot = self.probe(hash, |id| {
            self.hashes[id as usize] == hash && self.exponents(id) == self.scratch
        });
        if self.slots[slot] != EMPTY {
            return self.slots[slot];
        }
        let id = self.len() as Id;
        self.slots[slot] = id;
        let bits = (64 / self.variables.max(1)).clamp(1, 16);
        let mask =
            |(v, &e): (usize, &u32)| ((1u64 << (e as usize).min(bits)) - 1) << (v * bits % 64);
        self.masks.push(
            self.scratch
                .iter()
                .enumerate()
                .map(mask)
                .fold(0, |a, b| a | b),
        );
        let degree = self.scratch.iter().sum();
        self.degrees.push(degree);
        self.highest_degree = self.highest_degree.max(degree);
        self.exponents.extend_from_slice(&self.scratch);
        self.hashes.push(hash);
        if 3 * self.len() > self.slots.len() {
            self.slots = vec![EMPTY; 4 * self.slots.len()];
            for id in 0..self.len() {
                let slot = self.probe(self.hashes[id], |_| false);
                self.slots[slot] = id as Id;
            }
        }
        id
    }

    pub(crate) fn intern(&mut self, monomial: &Monomial) -> Id {
        self.scratch.fill(0);
        monomial
            .powers()
            .iter()
            .for_each(|p| self.scratch[p.variable()] = p.exponent());
        self.intern_scratch()
    }

    #[inline]
    fn combine(&mut self, a: Id, b: Id, operation: impl Fn(u32, u32) -> u32) -> Id {
        let of = |id: Id| &self.exponents[id as usize * self.variables..][..self.variables];
        self.scratch
            .iter_mut()
            .zip(of(a).iter().zip(of(b)))
            .for_each(|(e, (&x, &y))| *e = operation(x, y));
        self.intern_scratch()
    }

    #[inline]
    fn is_combination(&self, id: Id, [a, b]: [Id; 2], operation: impl Fn(u32, u32) -> u32) -> bool {
        let triples = self
            .exponents(id)
            .iter()
            .zip(self.exponents(a))
            .zip(self.exponents(b));
        triples.fold(0, |differences, ((&e, &x), &y)| {
            differences | e ^ operation(x, y)
        }) == 0
    }

    pub(crate) fn is_lcm(&self, id: Id, of: [Id; 2]) -> bool {
        self.is_combination(id, of, u32::max)
    }

    pub(crate) fn lcm_degree(&self, a: Id, b: Id) -> u32 {
        self.exponents(a)
            .iter()
            .zip(self.exponents(b))
            .map(|(&x, &y)| x.max(y))
            .sum()
    }

    /// Whether `divisor` divides the least common multiple of two monomials.
    #[inline]
    pub(crate) fn divides_lcm(&self, divisor: Id, [a, b]: [Id; 2]) -> bool {
        let triples = || {
            self.exponents(divisor)
                .iter()
                .zip(self.exponents(a))
                .zip(self.exponents(b))
        };
        self.masks[divisor as usize] & !(self.masks[a as usize] | self.masks[b as usize]) == 0
            && triples().all(|((e, x), y)| e <= x.max(y))
    }

    pub(crate) fn product(&mut self, a: Id, b: Id) -> Id {
        // Nearly every product is known already, and is found with nothing written.
        let hash = self.hashes[a as usize].wrapping_add(self.hashes[b as usize]);
        let is_it = |id: Id| {
            self.hashes[id as usize] == hash && self.is_combination(id, [a, b], |x, y| x + y)
        };
        match self.slots[self.probe(hash, is_it)] {
            EMPTY => self.combine(a, b, |x, y| x + y),
            id => id,
        }
    }

    pub(crate) fn quotient(&mut self, a: Id, b: Id) -> Id {
        self.combine(a, b, |x, y| x - y)
    }

    pub(crate) fn lcm(&mut self, a: Id, b: Id) -> Id {
        self.combine(a, b, u32::max)
    }

    #[inline]
    pub(crate) fn divides(&self, a: Id, b: Id) -> bool {
        self.masks[a as usize] & !self.masks[b as usize] == 0
            && self
                .exponents(a)
                .iter()
                .zip(self.exponents(b))
                .all(|(x, y)| x <= y)
    }

    /// Whether the order compares total degrees first.
    pub(crate) fn is_graded(&self) -> bool {
        matches!(self.order, MonomialOrder::DegRevLex | MonomialOrder::DegLex)
    }

    pub(crate) fn compare(&self, a: Id, b: Id) -> Ordering {
        let (x, y) = (self.exponents(a), self.exponents(b));
        let reverse = |n: usize| y[..n].iter().rev().cmp(x[..n].iter().rev());
        let graded = || {
            self.degree(a)
                .cmp(&self.degree(b))
                .then_with(|| reverse(self.variables))
        };
        match self.order {
            MonomialOrder::DegRevLex => graded(),
            MonomialOrder::Lex => x.cmp(y),
            MonomialOrder::DegLex => self.degree(a).cmp(&self.degree(b)).then_with(|| x.cmp(y)),
            MonomialOrder::Elimination(n) => {
                let n = n.min(self.variables);
                x[..n]
                    .iter()
                    .sum::<u32>()
                    .cmp(&y[..n].iter().sum())
                    .then_with(|| reverse(n))
                    .then_with(graded)
            }
            order => order.compare(&self.monomial(a), &self.monomial(b)),
        }
    }
}
