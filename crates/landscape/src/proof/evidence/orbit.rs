//! A cycle at infinity, known by an approximation that enclosures confirm.

use blowup_compactify::validated::ApproximateOrbit;
use blowup_poly::Rational;

/// A periodic solution of `w' = F(w) − Λw` that is not constant.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OrbitProof {
    /// The weights `α`, of any signs.
    pub weights: Vec<i64>,
    /// One turn, close enough for Krawczyk's test.
    pub orbit: ApproximateOrbit,
    /// If the leading part has one parameter: exponents `σ` such that multiplying it by `s`, and each
    /// state by `s^σ_i`, only rescales time. The orbit is then that at the value 1 or −1.
    pub scaling: Option<Vec<Rational>>,
}
