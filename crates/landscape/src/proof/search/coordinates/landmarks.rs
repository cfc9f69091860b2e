//! Subspaces of linear forms that the equations single out, whatever coordinates they are written in.
//!
//! In a sparse system most of them are spanned by coordinates. So they show where the coordinates are.

use blowup_elim::{finite, real_solutions};
use blowup_poly::{Budget, Interrupted, Monomial, Polynomial, Rational};

use crate::proof::check::composed;
use crate::proof::search::linear::{Subspace, combination};

/// So many subspaces are collected.
const MAX_SUBSPACES: usize = 48;
/// The zeros of the leading part are solved for if the product of the degrees is at most this.
const MAX_ZEROS: u32 = 128;

pub(super) struct Landmarks<'a> {
    field: &'a [Polynomial],
    budget: &'a Budget,
    degree: u32,
    /// In the order of discovery, so the most telling come first.
    pub(super) subspaces: Vec<Subspace>,
    /// For each rational direction on which the leading part vanishes, the forms that vanish on it.
    pub(super) idle: Vec<Subspace>,
}

impl<'a> Landmarks<'a> {
    pub(super) fn of(field: &'a [Polynomial], budget: &'a Budget) -> Result<Self, Interrupted> {
        let mut landmarks = Self {
            field,
            budget,
            degree: degree_of(field, field.len()),
            subspaces: Vec::new(),
            idle: Vec::new(),
        };

        for degree in (1..=landmarks.degree).rev() {
            let rates = landmarks.terms_from_degree(field, degree);
            landmarks.note(Subspace::of_coefficients(&rates).annihilator());
        }
        landmarks.note_structure_of(field)?;
        landmarks.note_idle_directions()?;

        let mut next = 0;
        while next < landmarks.subspaces.len() && landmarks.subspaces.len() < MAX_SUBSPACES {
            budget.check()?;
            let subspace = landmarks.subspaces[next].clone();
            landmarks.note_consequences(&subspace)?;
            for earlier in 0..next {
                let other = landmarks.subspaces[earlier].clone();
                landmarks.note(subspace.intersection(&other));
                landmarks.note(subspace.sum(&other));
            }
            next += 1;
        }
        Ok(landmarks)
    }

    fn states(&self) -> usize {
        self.field.len()
    }

    fn note(&mut self, subspace: Subspace) {
        if subspace.is_proper() && !self.subspaces.contains(&subspace) {
            self.subspaces.push(subspace);
        }
    }

    /// The terms of this degree or more. A shift of the origin changes none of what is read off them.
    fn terms_from_degree(&self, polynomials: &[Polynomial], degree: u32) -> Vec<Polynomial> {
        let is_high = |m: &Monomial| m.retain(|v| v < self.states()).degree() >= degree;
        polynomials.iter().map(|p| p.filter(is_high)).collect()
    }

    fn gradient(&self, polynomial: &Polynomial) -> Vec<Polynomial> {
        (0..self.states())
            .map(|v| polynomial.derivative(v))
            .collect()
    }

    /// The fewest linear forms in which these polynomials can be written.
    fn essential(&self, polynomials: &[Polynomial]) -> Subspace {
        let of_each = polynomials
            .iter()
            .map(|p| Subspace::of_coefficients(&self.gradient(p)));
        Subspace::spanned(self.states(), of_each.flat_map(|subspace| subspace.basis))
    }

    /// The forms that some rates depend on, and the linear factors that their leading parts share.
    fn note_structure_of(&mut self, rates: &[Polynomial]) -> Result<(), Interrupted> {
        let top = degree_of(rates, self.states());
        for degree in (1..=top).rev() {
            self.note(self.essential(&self.terms_from_degree(rates, degree)));
        }
        if top < 2 {
            return Ok(());
        }

        let leading = self.terms_from_degree(rates, top);
        let mut common = Polynomial::zero();
        for part in &leading {
            common = common.gcd_within(part, self.budget)?;
        }
        if common.is_constant() {
            return Ok(());
        }

        for factor in common.factor_within(self.budget)? {
            self.note(self.essential(&[factor.polynomial]));
        }
        let cofactors: Vec<_> = leading
            .iter()
            .filter_map(|p| p.exact_div(&common))
            .collect();
        self.note(self.essential(&cofactors));
        Ok(())
    }

    /// The directions on which the leading part vanishes for all parameters, if they are few.
    fn note_idle_directions(&mut self) -> Result<(), Interrupted> {
        let states = self.states();
        if self.degree.saturating_pow(states as u32) > MAX_ZEROS {
            return Ok(());
        }

        let mut equations = Vec::new();
        for part in self.terms_from_degree(self.field, self.degree) {
            equations.extend(part.split(|v| v >= states).into_values());
        }

        // Each direction has a first coordinate that is not zero.
        for first in 0..states {
            let mut in_chart = equations.clone();
            in_chart.extend((0..first).map(Polynomial::variable));
            in_chart.push(Polynomial::variable(first) - Polynomial::one());

            let solutions = finite(real_solutions(&in_chart, states, self.budget))?;
            for point in solutions.iter().flatten().filter_map(|s| s.as_rational()) {
                let forms = Subspace::spanned(states, [point.to_vec()]).annihilator();
                self.idle.push(forms.clone());
                self.note(forms);
            }
        }
        Ok(())
    }

    /// What the flow makes of one subspace.
    fn note_consequences(&mut self, forms: &Subspace) -> Result<(), Interrupted> {
        let rates: Vec<_> = forms
            .basis
            .iter()
            .map(|l| combination(l, self.field))
            .collect();
        self.note_structure_of(&rates)?;

        let directions = forms.annihilator().basis;
        let coordinates: Vec<_> = (0..directions.len()).map(Polynomial::variable).collect();
        let of_state = |state: usize| {
            let weights: Vec<Rational> = directions.iter().map(|v| v[state].clone()).collect();
            combination(&weights, &coordinates)
        };
        let on_the_zeros: Vec<Polynomial> = (0..self.states()).map(of_state).collect();

        for degree in (1..=self.degree).rev() {
            let high = self.terms_from_degree(self.field, degree);

            // The forms whose rates vanish where these forms do.
            let restricted = high.iter().map(|p| composed(p, &on_the_zeros, self.budget));
            let restricted: Vec<_> = restricted.collect::<Result<_, _>>()?;
            self.note(Subspace::of_coefficients(&restricted).annihilator());

            // The forms whose rates depend on these forms alone, and what the others depend on.
            let mut obstacles = Subspace::spanned(self.states(), []);
            let mut slopes = Vec::new();
            for direction in &directions {
                let along = |p: &Polynomial| combination(direction, &self.gradient(p));
                let derivatives: Vec<_> = high.iter().map(along).collect();
                obstacles = obstacles.sum(&Subspace::of_coefficients(&derivatives));
                slopes.extend(derivatives);
            }
            self.note(obstacles.annihilator());
            self.note(self.essential(&slopes));
        }
        Ok(())
    }
}

fn degree_of(polynomials: &[Polynomial], states: usize) -> u32 {
    let monomials = polynomials.iter().flat_map(Polynomial::monomials);
    let degrees = monomials.map(|monomial| monomial.retain(|v| v < states).degree());
    degrees.max().unwrap_or(0)
}
