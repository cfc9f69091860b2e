//! Certificates for the flow on the sphere at infinity, and covers of parameter space by them.

use blowup_poly::{Polynomial, Rational};

use crate::verdict::Theorem;

/// Inequalities on the sphere at infinity that settle what its cycles do.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SphereProof {
    /// The positive weights of the chart.
    pub weights: Vec<i64>,
    /// The certificates.
    pub extent: Extent,
}

/// The parameter values that a [`SphereProof`] speaks of.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Extent {
    /// One leading part, with one certificate.
    Single(SphereCertificate),
    /// A connected set of values, with a certificate for each box that meets it.
    Cover(Cover),
}

impl SphereProof {
    /// All of its certificates.
    pub fn certificates(&self) -> Vec<&SphereCertificate> {
        let cover = match &self.extent {
            Extent::Single(certificate) => return vec![certificate],
            Extent::Cover(cover) => cover,
        };

        let mut certificates = Vec::new();
        for tile in &cover.tiles {
            if let Tile::Certified(certificate) = tile {
                certificates.push(certificate);
            }
        }
        certificates
    }

    /// A cover may mix averaging with Dulac functions. It is then named after those.
    pub(super) fn theorem(&self) -> Theorem {
        let certificates = self.certificates();
        let mut theorems = certificates.iter().map(|c| c.claim.theorem());
        let other = theorems.find(|&theorem| theorem != Theorem::Averaging);
        other.unwrap_or(Theorem::Averaging)
    }
}

/// A function on the sphere `Σ |w_i| = 1`, where `x_i = units[i]·w_i·ρ^α_i`, with an inequality.
///
/// Below, `c` is the rate of `ln ρ`, and a prime is the derivative along the flow `G` on the sphere.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SphereCertificate {
    /// A positive unit for each state.
    pub units: Vec<Rational>,
    /// The function `h`. With `d` states, its variable `i` is `max(w_i, 0)`, and its variable
    /// `d + i` is `max(−w_i, 0)`.
    pub function: Polynomial,
    /// The inequality, which is to hold on the closed domain.
    pub claim: Claim,
}

/// The inequality of a [`SphereCertificate`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Claim {
    /// `c + (h − Σ k_i·ln|w_i|)' < 0`.
    Averaging {
        /// For each state, its coefficient `k_i ≥ 0`.
        logarithms: Vec<Rational>,
    },
    /// `div(h·G) > 0`.
    Dulac,
    /// `p·c·h + h' > 0` on the set where `p·h ≥ 0`. That set holds no equilibrium, and meets no face.
    Trap {
        /// The exponent `p`. If it is positive, orbits enter that set, and otherwise they leave it.
        exponent: i64,
        /// A point of the sphere in the domain, at which `p·h > 0`.
        inside: Vec<Rational>,
    },
}

impl Claim {
    pub(crate) fn theorem(&self) -> Theorem {
        match self {
            Self::Averaging { .. } => Theorem::Averaging,
            Self::Dulac => Theorem::Dulac,
            Self::Trap { .. } => Theorem::TrappingSet,
        }
    }
}

/// Boxes that fill the space of the leading part's parameters, out to infinity.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cover {
    /// The coordinates of the boxes.
    pub frame: Frame,
    /// Polynomials in the parameters, numbered from zero, that are positive on the proved set.
    pub fences: Vec<Polynomial>,
    /// The tree of each face of the cube in turn. A box comes before its two halves.
    pub tiles: Vec<Tile>,
}

/// Coordinates `r` on the surface of the cube `[−1, 1]^n`, for the parameters of a leading part.
///
/// A parameter is `centre + radius·r_j / r_last`, with `r_last ≥ 0`. If there is a `scaling`, there
/// is no `r_last`, and `r` stands for all positive multiples of the values `radius·r_j`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Frame {
    /// For each parameter, its centre. It does not count if there is a scaling.
    pub centres: Vec<Rational>,
    /// For each parameter, its positive radius.
    pub radii: Vec<Rational>,
    /// Exponents `σ` such that multiplying each parameter by `s`, and each state by `s^σ_i`, only
    /// rescales the time of the leading part.
    pub scaling: Option<Vec<Rational>>,
}

/// One box of a [`Cover`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Tile {
    /// It is cut in two across this coordinate. The lower half comes first.
    Halved(usize),
    /// This certificate holds on all of it.
    Certified(SphereCertificate),
    /// The fence with this index is nowhere positive on it.
    Fenced(usize),
    /// It touches no certified box.
    Beyond,
}
