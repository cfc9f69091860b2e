//! The rules for faces whose coordinates drain one another, so that no feed keeps them positive.
//!
//! Their equations are `w' = (A + o(1))·w + O(y^j)`. A solution in the domain can converge along an
//! eigenvector of `A` that points into the domain, if that decays more slowly than `y^j`.

use blowup_poly::{Interrupted, Matrix, Polynomial, Sign};

use super::feed::Coordinate;
use super::oracle::{Oracle, is_nonzero};

/// Larger blocks are not tested.
const MAX_BLOCK: usize = 6;

/// The linear part of the equations of the small coordinates, with the rest that does not vanish with them.
pub(super) struct Coupled {
    matrix: Matrix,
    /// The least `j` for which some equation has a term `y^j` with no small coordinate.
    forcing: Option<i64>,
}

/// How the coordinates act on one another.
enum Coupling {
    /// No entry off the diagonal is positive, and every coordinate acts on every other through some chain.
    Competitive,
    /// Two coordinates, one of which feeds the other and is drained by it. `A` has an eigenvector with
    /// positive entries just when both of its eigenvectors have.
    Turning { has_eigenvector_inside: bool },
}

impl Coupled {
    /// `None` if the coordinates are too few or too many, or are also driven by those that do not vanish.
    pub(super) fn new(all: &[Coordinate]) -> Option<Self> {
        let terms = all.iter().flat_map(|coordinate| &coordinate.terms);
        let forcing = terms
            .filter(|term| term.monomial.degree() == 0)
            .map(|term| term.deficit)
            .min();
        if !(2..=MAX_BLOCK).contains(&all.len()) || forcing == Some(0) {
            return None;
        }

        let matrix = Matrix::from_fn(all.len(), |row, column| {
            if row == column {
                return all[row].eigenvalue.clone();
            }
            all[row].coupling_to(&all[column]).unwrap_or_default()
        });
        Some(Self { matrix, forcing })
    }

    /// Whether `A` has a positive eigenvector whose eigenvalue is negative, and above `−j·c`.
    pub(super) fn is_entered(&self, oracle: &mut Oracle) -> Result<bool, Interrupted> {
        match self.coupling(oracle)? {
            Some(
                Coupling::Competitive
                | Coupling::Turning {
                    has_eigenvector_inside: true,
                },
            ) => {}
            _ => return Ok(false),
        }

        // In both cases the least real eigenvalue has a positive eigenvector.
        if self.least_eigenvalue_sign(&Polynomial::zero(), oracle)? != Some(Sign::Negative) {
            return Ok(false);
        }
        let Some(forcing) = self.forcing else {
            return Ok(true);
        };
        let shift = Polynomial::from(forcing) * oracle.site.problem.rate();
        Ok(self.least_eigenvalue_sign(&shift, oracle)? == Some(Sign::Positive))
    }

    /// Whether every solution on which these coordinates are not all zero moves away, or turns out of the domain.
    pub(super) fn is_repelled(&self, oracle: &mut Oracle) -> Result<bool, Interrupted> {
        if self.forcing.is_some() {
            return Ok(false);
        }
        match self.coupling(oracle)? {
            None => Ok(false),
            Some(Coupling::Turning {
                has_eigenvector_inside: false,
            }) => Ok(true),
            Some(_) => {
                let sign = self.least_eigenvalue_sign(&Polynomial::zero(), oracle)?;
                Ok(sign == Some(Sign::Positive))
            }
        }
    }

    fn coupling(&self, oracle: &mut Oracle) -> Result<Option<Coupling>, Interrupted> {
        let size = self.matrix.size();
        let mut drains = vec![vec![false; size]; size];
        let mut feeds = 0;
        for (row, column) in (0..size).flat_map(|row| (0..size).map(move |column| (row, column))) {
            if row != column {
                match oracle.sign(&self.matrix[row][column])? {
                    None => return Ok(None),
                    Some(Sign::Positive) => feeds += 1,
                    Some(sign) => drains[row][column] = sign == Sign::Negative,
                }
            }
        }

        if feeds == 0 {
            return Ok(is_irreducible(drains).then_some(Coupling::Competitive));
        }
        if size == 2 && (drains[0][1] || drains[1][0]) {
            return self.turning(oracle);
        }
        Ok(None)
    }

    /// The slope `θ = w₂/w₁` obeys `θ' = A₂₁ + (A₂₂ − A₁₁)·θ − A₁₂·θ²`, whose zeros have one sign.
    fn turning(&self, oracle: &mut Oracle) -> Result<Option<Coupling>, Interrupted> {
        let a = &self.matrix;
        let gap = &a[1][1] - &a[0][0];
        let discriminant = &gap * &gap + Polynomial::from(4) * &a[0][1] * &a[1][0];

        let sign = oracle.sign(&discriminant)?;
        if !is_nonzero(sign) {
            return Ok(None);
        }

        // With real zeros the gap cannot vanish, so its sign need not be watched.
        let mut has_eigenvector_inside = false;
        if sign == Some(Sign::Positive) {
            has_eigenvector_inside = oracle.peek(&(gap * &a[0][1]))? == Some(Sign::Positive);
        }
        Ok(Some(Coupling::Turning {
            has_eigenvector_inside,
        }))
    }

    /// The sign of the least real eigenvalue of `A + shift`, if it is known not to be zero.
    ///
    /// No eigenvalue has a smaller real part. So all are to the right of zero just when every coefficient
    /// of `det(s + A + shift)` is positive, and a negative coefficient shows one to the left.
    fn least_eigenvalue_sign(
        &self,
        shift: &Polynomial,
        oracle: &mut Oracle,
    ) -> Result<Option<Sign>, Interrupted> {
        let negated = Matrix::from_fn(self.matrix.size(), |row, column| {
            let entry = -&self.matrix[row][column];
            if row == column { entry - shift } else { entry }
        });
        let coefficients = negated.characteristic_polynomial_within(oracle.site.budget)?;

        let mut all_positive = true;
        for coefficient in coefficients.iter().rev() {
            let sign = oracle.peek(coefficient)?;
            if sign == Some(Sign::Negative) {
                oracle.watch(coefficient);
                return Ok(sign);
            }
            all_positive &= sign == Some(Sign::Positive);
        }
        if !all_positive {
            return Ok(None);
        }

        for coefficient in &coefficients {
            oracle.watch(coefficient);
        }
        Ok(Some(Sign::Positive))
    }
}

/// Whether a chain of edges leads from every vertex to every other, by Warshall's closure.
fn is_irreducible(mut edges: Vec<Vec<bool>>) -> bool {
    let size = edges.len();
    for via in 0..size {
        for from in 0..size {
            for to in 0..size {
                edges[from][to] |= edges[from][via] && edges[via][to];
            }
        }
    }
    edges.iter().flatten().all(|&edge| edge)
}
