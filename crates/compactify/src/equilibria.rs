//! The equilibria at infinity in the closed domain, exactly: the directions `z` with `F(z) = c·Λz`.
//!
//! Each is scaled so that its first nonzero coordinate is ±1. Invariant coordinate hyperplanes split
//! the equations into smaller systems, which for Lotka–Volterra fields are linear.

use blowup_elim::{Error, RealSolution, real_solutions};
use blowup_poly::{Budget, Interrupted, Polynomial, Rational, Sign};
use nalgebra::{Complex, DMatrix};

use crate::Chart;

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

fn value(polynomial: &Polynomial, z: &[f64]) -> f64 {
    polynomial
        .enclose(&z.iter().map(|&x| x.into()).collect::<Vec<_>>())
        .midpoint()
}

/// The eigenvalues, unless the QR iteration does not settle.
pub(crate) fn eigenvalues(matrix: DMatrix<f64>) -> Option<Vec<Complex<f64>>> {
    let n = matrix.nrows();
    if n == 0 || !matrix.iter().all(|x| x.is_finite()) {
        return (n == 0).then(Vec::new);
    }
    // A cyclic permutation can stall the shifts; a similarity in general position frees them.
    let mixer = DMatrix::from_fn(n, n, |i, j| ((i * n + j + 1) as f64).powi(2).sin())
        .qr()
        .q();
    let schur = matrix
        .clone()
        .try_schur(f64::EPSILON, 100 * n)
        .or_else(|| (mixer.transpose() * matrix * mixer).try_schur(1e-13, 1000 * n));
    Some(schur?.complex_eigenvalues().iter().copied().collect())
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
    pub fn tangential_eigenvalues(&self, z: &[f64]) -> Vec<Complex<f64>> {
        let (n, rate) = (self.dimension(), self.rate_at(z));
        let entry = |i: usize, j: usize| {
            value(&self.leading_part()[i].derivative(j), z)
                - if i == j {
                    rate * self.weights()[i] as f64
                } else {
                    0.0
                }
        };
        // The ray is an eigenvector and the constraints' kernel is invariant, so an orthogonal projection keeps the rest.
        let normal = |i: usize, j: usize| {
            self.constraints()
                .get(j)
                .map_or(z[i] * self.weights()[i] as f64, |h| {
                    value(&h.derivative(i), z)
                })
        };
        let removed = (self.constraints().len() + 1).min(n);
        let frame = DMatrix::from_fn(n, n + removed, |i, j| {
            if j < removed {
                normal(i, j)
            } else {
                f64::from(i + removed == j)
            }
        });
        let tangent = frame.qr().q().columns(removed, n - removed).into_owned();
        let mut values = eigenvalues(tangent.transpose() * DMatrix::from_fn(n, n, entry) * tangent)
            .unwrap_or_default();
        values.sort_by(|a, b| a.re.total_cmp(&b.re).then(a.im.total_cmp(&b.im)));
        values
    }

    /// Every equilibrium at infinity in the closure of the domain.
    ///
    /// The work doubles with each invariant coordinate hyperplane.
    ///
    /// # Panics
    /// If a weight is not positive, or the leading part still has parameters.
    pub fn equilibria(&self, budget: &Budget) -> Result<Equilibria, Interrupted> {
        let n = self.dimension();
        assert!(
            self.weights().iter().all(|&a| a > 0) && self.uses_only(n),
            "a compact chart with no parameters"
        );
        let per_capita: Vec<_> = (0..n).map(|i| self.per_capita(i)).collect();
        let mut found = Equilibria::default();
        for first in 0..n {
            let splitting: Vec<usize> = (first + 1..n)
                .filter(|&i| per_capita[i].is_some())
                .collect();
            budget.reserve(64usize.saturating_mul(1 << splitting.len().min(60)))?;
            let sides = self.domain()[first]
                .map_or(vec![Sign::Positive, Sign::Negative], |condition| {
                    vec![condition.sign()]
                });
            for (side, subset) in sides
                .into_iter()
                .flat_map(|side| (0..1u64 << splitting.len().min(60)).map(move |s| (side, s)))
            {
                budget.check()?;
                let mut zero: Vec<bool> = (0..n).map(|i| i < first).collect();
                splitting
                    .iter()
                    .enumerate()
                    .for_each(|(bit, &i)| zero[i] = subset >> bit & 1 == 0);
                self.solve_piece(
                    &Piece {
                        first,
                        side,
                        zero,
                        per_capita: &per_capita,
                    },
                    &mut found,
                    budget,
                )?;
            }
        }
        found.continua.dedup();
        Ok(found)
    }

    fn solve_piece(
        &self,
        piece: &Piece,
        found: &mut Equilibria,
        budget: &Budget,
    ) -> Result<(), Interrupted> {
        let (n, unit) = (
            self.dimension(),
            Rational::from_integer(piece.side.unit().into()),
        );
        let restrict = |p: &Polynomial| {
            p.with_zeros(|v| piece.zero[v])
                .specialize(piece.first, std::slice::from_ref(&unit))
        };
        let rate = restrict(&self.leading_part()[piece.first])
            .scale(&(&unit / Rational::from_integer(self.weights()[piece.first].into())));
        let mut equations: Vec<_> = self.constraints().iter().map(restrict).collect();
        for i in 0..n {
            let (z, pull) = (Polynomial::variable(i), || {
                Polynomial::from(self.weights()[i]) * &rate
            });
            match &piece.per_capita[i] {
                _ if i == piece.first => equations.push(z - Polynomial::from(unit.clone())),
                Some(_) if piece.zero[i] => equations.push(z),
                None if piece.zero[i] => equations.extend([z, restrict(&self.leading_part()[i])]),
                Some(growth) => equations.push(restrict(growth) - pull()),
                None => equations.push(restrict(&self.leading_part()[i]) - pull() * z),
            }
        }
        let solutions = match real_solutions(&equations, n, budget) {
            Ok(solutions) => solutions,
            Err(Error::Interrupted(cause)) => return Err(cause),
            Err(_) => {
                found
                    .continua
                    .push((0..n).filter(|&i| !piece.zero[i]).collect());
                return Ok(());
            }
        };
        for point in solutions {
            // A zero on an invariant hyperplane belongs to a smaller piece.
            let sign = |i: usize| {
                let sign = if piece.zero[i] {
                    return Some(Sign::Zero);
                } else {
                    point.sign(&Polynomial::variable(i))
                };
                let outside = self.domain()[i].is_some_and(|condition| sign == -condition.sign());
                (!outside && (sign != Sign::Zero || piece.per_capita[i].is_none())).then_some(sign)
            };
            if let Some(signs) = (0..n).map(sign).collect() {
                found.isolated.push(Equilibrium {
                    radial: -point.sign(&rate),
                    rate: rate.clone(),
                    signs,
                    point,
                });
            }
        }
        Ok(())
    }
}

/// A piece of the sphere: coordinate `first` has the sign `side`, and those marked `zero` vanish.
struct Piece<'a> {
    first: usize,
    side: Sign,
    zero: Vec<bool>,
    per_capita: &'a [Option<Polynomial>],
}
