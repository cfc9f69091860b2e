//! The equilibria at infinity in the closed domain, exactly: the directions `z` with `F(z) = c·Λz`.
//!
//! Each is scaled so that its first nonzero coordinate is ±1. Invariant coordinate hyperplanes split
//! the equations into smaller systems, which for Lotka–Volterra fields are linear.

use blowup_elim::{RealSolution, finite, real_solutions};
use blowup_poly::{Budget, InputError, Interrupted, Interval, Polynomial, Rational, Sign, Term};
use nalgebra::{Complex, DMatrix};

use crate::Chart;
pub(crate) use crate::eigenvalues::eigenvalues;
use crate::eigenvalues::{eigenvalues_within, project};

/// The pieces of the sphere are counted in one word, with a bit for each invariant hyperplane. No
/// count gets through so many bits, so a search with more ends only with its budget.
const MAX_SPLITTING: usize = 60;

/// An equilibrium at infinity.
#[derive(Clone, Debug)]
pub struct Equilibrium {
    point: RealSolution,
    signs: Vec<Sign>,
    rate: Polynomial,
    radial: Sign,
}

/// The equilibria at infinity of one chart.
#[derive(Clone, Debug, Default)]
pub struct Equilibria {
    isolated: Vec<Equilibrium>,
    continua: Vec<Vec<usize>>,
}

impl Equilibria {
    /// The equilibria that were found. If there are no [`continua`](Self::continua), they are all.
    pub fn isolated(&self) -> &[Equilibrium] {
        &self.isolated
    }

    /// For each piece of the sphere with infinitely many complex equilibria, the states that may be nonzero on it.
    pub fn continua(&self) -> &[Vec<usize>] {
        &self.continua
    }
}

impl Equilibrium {
    /// The exact point of the ray whose first nonzero coordinate is ±1.
    pub fn point(&self) -> &RealSolution {
        &self.point
    }

    /// The exact sign of each coordinate.
    pub fn signs(&self) -> &[Sign] {
        &self.signs
    }

    /// A polynomial whose value at [`point`](Self::point) is the rate `c`.
    pub fn rate(&self) -> &Polynomial {
        &self.rate
    }

    /// The exact sign of the radial eigenvalue `μ⊥`, which is that of `−c`. Negative attracts.
    pub fn radial_sign(&self) -> Sign {
        self.radial
    }

    /// The unit vector on the ray, numerically.
    pub fn direction(&self, chart: &Chart) -> Vec<f64> {
        let exact_zero = |(x, &sign): (f64, &Sign)| if sign == Sign::Zero { 0.0 } else { x };
        chart.normalize(
            &self
                .point
                .approximation()
                .into_iter()
                .zip(&self.signs)
                .map(exact_zero)
                .collect::<Vec<_>>(),
        )
    }

    /// The radial eigenvalue at the unit vector, numerically.
    pub fn radial_eigenvalue(&self, chart: &Chart) -> f64 {
        if self.radial == Sign::Zero {
            0.0
        } else {
            -chart.rate_at(&self.direction(chart))
        }
    }

    /// The eigenvalues along the sphere at the unit vector, numerically.
    pub fn tangential_eigenvalues(&self, chart: &Chart) -> Vec<Complex<f64>> {
        chart.tangential_eigenvalues(&self.direction(chart))
    }
}

/// The value at a point, or NaN if a variable has no coordinate.
fn value(polynomial: &Polynomial, z: &[f64]) -> f64 {
    if polynomial.variable_bound() > z.len() {
        return f64::NAN;
    }
    let term = |term: Term<Interval>| term.coefficient.midpoint() * term.monomial.approximate(z);
    polynomial
        .enclosed_terms()
        .map(term)
        .fold(0.0, |sum, term| sum + term)
}

/// The derivatives in all coordinates.
fn gradient(polynomial: &Polynomial, z: &[f64], budget: &Budget) -> Result<Vec<f64>, Interrupted> {
    let mut gradient = vec![0.0; z.len()];
    for variable in polynomial.variables() {
        budget.spend(16 * polynomial.term_count())?;
        gradient[variable] = value(&polynomial.derivative(variable), z);
    }
    Ok(gradient)
}

impl Chart {
    fn rate_at(&self, z: &[f64]) -> f64 {
        let pull: Vec<f64> = z
            .iter()
            .zip(self.weights())
            .map(|(x, &a)| x * a as f64)
            .collect();
        self.leading_part()
            .iter()
            .zip(&pull)
            .map(|(f, p)| value(f, z) * p)
            .sum::<f64>()
            / pull.iter().map(|p| p * p).sum::<f64>()
    }

    /// The eigenvalues along the sphere, and inside the constraints, at an equilibrium `z` of a chart
    /// with no parameters. They are numerical, and sorted by real part.
    /// There are none if the iteration does not settle, or if
    /// [`tangential_eigenvalues_within`](Self::tangential_eigenvalues_within) would refuse `z`.
    pub fn tangential_eigenvalues(&self, z: &[f64]) -> Vec<Complex<f64>> {
        self.tangential_eigenvalues_within(z, &Budget::unlimited())
            .unwrap_or_default()
    }

    /// [`tangential_eigenvalues`](Self::tangential_eigenvalues) under a budget.
    ///
    /// # Errors
    /// If `z` has not one coordinate for each state, the leading part has a parameter or a symbol,
    /// or the budget runs out.
    pub fn tangential_eigenvalues_within(
        &self,
        z: &[f64],
        budget: &Budget,
    ) -> Result<Vec<Complex<f64>>, Interrupted> {
        let n = self.dimension();
        if z.len() != n {
            return Err(Interrupted::Input(InputError::Length));
        }
        if !self.uses_only(n) {
            return Err(Interrupted::Input(InputError::SymbolicCoefficient));
        }

        let rate = self.rate_at(z);
        let mut jacobian = DMatrix::zeros(n, n);
        for (i, component) in self.leading_part().iter().enumerate() {
            let row = gradient(component, z, budget)?;
            jacobian.row_mut(i).copy_from_slice(&row);
            jacobian[(i, i)] -= rate * self.weights()[i] as f64;
        }

        // The ray is an eigenvector and the constraints' kernel is invariant, so an orthogonal
        // projection keeps the rest.
        let mut normals = Vec::new();
        for constraint in self.constraints().iter().take(n) {
            normals.push(gradient(constraint, z, budget)?);
        }
        if normals.len() < n {
            normals.push((0..n).map(|i| z[i] * self.weights()[i] as f64).collect());
        }

        let tangential = project(jacobian, &normals, budget)?;
        let mut values = eigenvalues_within(tangential, budget)?.unwrap_or_default();
        values.sort_by(|a, b| a.re.total_cmp(&b.re).then(a.im.total_cmp(&b.im)));
        Ok(values)
    }

    /// Every equilibrium at infinity in the closure of the domain.
    ///
    /// The work doubles with each invariant coordinate hyperplane.
    ///
    /// # Errors
    /// If a weight is not positive, the leading part has a parameter or a symbol such as `sqrt(2)`,
    /// or the budget runs out.
    pub fn equilibria(&self, budget: &Budget) -> Result<Equilibria, Interrupted> {
        let n = self.dimension();
        if self.weights().iter().any(|&a| a <= 0) {
            return Err(Interrupted::Input(InputError::WeightNotPositive));
        }
        if !self.uses_only(n) {
            return Err(Interrupted::Input(InputError::SymbolicCoefficient));
        }

        let per_capita: Vec<_> = (0..n).map(|i| self.per_capita(i)).collect();
        let mut found = Equilibria::default();
        for first in 0..n {
            let splitting: Vec<usize> = (first + 1..n)
                .filter(|&i| per_capita[i].is_some())
                .collect();
            let subsets = 1u64 << splitting.len().min(MAX_SPLITTING);
            budget.reserve(64usize.saturating_mul(subsets as usize))?;

            let sides = match self.domain()[first] {
                Some(condition) => vec![condition.sign()],
                None => vec![Sign::Positive, Sign::Negative],
            };
            for side in sides {
                for subset in 0..subsets {
                    budget.check()?;
                    let mut zero: Vec<bool> = (0..n).map(|i| i < first).collect();
                    for (bit, &i) in splitting.iter().enumerate() {
                        zero[i] = bit >= MAX_SPLITTING || subset >> bit & 1 == 0;
                    }

                    let piece = Piece {
                        chart: self,
                        first,
                        side,
                        zero,
                        per_capita: &per_capita,
                    };
                    piece.solve(&mut found, budget)?;
                }
            }
        }

        found.continua.dedup();
        Ok(found)
    }
}

/// A piece of the sphere: coordinate `first` has the sign `side`, and those marked `zero` vanish.
struct Piece<'a> {
    chart: &'a Chart,
    first: usize,
    side: Sign,
    zero: Vec<bool>,
    per_capita: &'a [Option<Polynomial>],
}

impl Piece<'_> {
    /// The value of coordinate `first`.
    fn unit(&self) -> Rational {
        Rational::from_integer(self.side.unit().into())
    }

    fn restrict(&self, polynomial: &Polynomial) -> Polynomial {
        polynomial
            .with_zeros(|v| self.zero[v])
            .specialize(self.first, &[self.unit()])
    }

    /// The rate `c`, from the equation of coordinate `first`.
    fn rate(&self) -> Polynomial {
        let weight = Rational::from_integer(self.chart.weights()[self.first].into());
        self.restrict(&self.chart.leading_part()[self.first])
            .scale(&(self.unit() / weight))
    }

    fn equations(
        &self,
        rate: &Polynomial,
        budget: &Budget,
    ) -> Result<Vec<Polynomial>, Interrupted> {
        let constraints = self.chart.constraints().iter();
        let mut equations: Vec<_> = constraints.map(|h| self.restrict(h)).collect();

        for (i, component) in self.chart.leading_part().iter().enumerate() {
            budget.spend(16 * (component.term_count() + rate.term_count()))?;
            let z = Polynomial::variable(i);
            let pull = || Polynomial::from(self.chart.weights()[i]) * rate;
            match &self.per_capita[i] {
                _ if i == self.first => equations.push(z - Polynomial::from(self.unit())),
                Some(_) if self.zero[i] => equations.push(z),
                None if self.zero[i] => equations.extend([z, self.restrict(component)]),
                Some(growth) => equations.push(self.restrict(growth) - pull()),
                None => equations.push(self.restrict(component) - pull() * z),
            }
        }
        Ok(equations)
    }

    /// The sign of each coordinate, unless the point is outside the domain or this piece.
    fn signs(
        &self,
        point: &RealSolution,
        budget: &Budget,
    ) -> Result<Option<Vec<Sign>>, Interrupted> {
        let mut signs = vec![Sign::Zero; self.zero.len()];
        for i in (0..signs.len()).filter(|&i| !self.zero[i]) {
            let sign = point.sign_within(&Polynomial::variable(i), budget)?;
            let outside = self.chart.domain()[i].is_some_and(|allowed| sign == -allowed.sign());
            // A zero on an invariant hyperplane belongs to a smaller piece.
            let in_a_smaller_piece = sign == Sign::Zero && self.per_capita[i].is_some();
            if outside || in_a_smaller_piece {
                return Ok(None);
            }
            signs[i] = sign;
        }

        debug_assert_eq!(signs[self.first], self.side);
        Ok(Some(signs))
    }

    fn solve(&self, found: &mut Equilibria, budget: &Budget) -> Result<(), Interrupted> {
        let n = self.chart.dimension();
        let rate = self.rate();
        let equations = self.equations(&rate, budget)?;

        let Some(solutions) = finite(real_solutions(&equations, n, budget))? else {
            found
                .continua
                .push((0..n).filter(|&i| !self.zero[i]).collect());
            return Ok(());
        };

        for point in solutions {
            if let Some(signs) = self.signs(&point, budget)? {
                found.isolated.push(Equilibrium {
                    radial: -point.sign_within(&rate, budget)?,
                    rate: rate.clone(),
                    signs,
                    point,
                });
            }
        }
        Ok(())
    }
}
