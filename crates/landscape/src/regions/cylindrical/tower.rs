//! The projection polynomials of a group, level by level, each with the reasons why it is there.

use blowup_poly::{Budget, Interrupted, Polynomial, Rational, Univariate};

use super::part::Part;

pub(super) struct Tower {
    /// The variable of each level, as the caller numbers them.
    pub(super) variables: Vec<usize>,
    /// Level `k` holds distinct irreducible polynomials whose last variable is `k`.
    pub(super) levels: Vec<Vec<Member>>,
    /// So many first levels hold only their own variable, whose causes are not recorded.
    pub(super) scaled: usize,
    pub(super) part: Part,
}

pub(super) struct Member {
    pub(super) polynomial: Polynomial,
    /// The index of the wall that this is.
    pub(super) wall: Option<usize>,
    pub(super) causes: Vec<Cause>,
}

/// A projection of members of a higher level that a member divides, `order` times.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cause {
    pub(super) level: usize,
    pub(super) source: Source,
    pub(super) order: u32,
}

/// A projection. Members are named by their place in their level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Source {
    Lead(usize),
    Discriminant(usize),
    /// The lower place comes first.
    Resultant([usize; 2]),
}

/// A positive multiple of a polynomial over a point that fixes all its variables but the last.
pub(super) fn over(
    polynomial: &Polynomial,
    base: &[Rational],
    budget: &Budget,
) -> Result<Univariate, Interrupted> {
    let fibre = polynomial.specialize_within(0, base, budget)?;
    Ok(fibre.to_univariate().unwrap_or_default())
}
