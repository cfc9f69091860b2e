//! Signs of polynomials on a product of simplices, by Bernstein coefficients.
//!
//! A polynomial is a mean of its Bernstein coefficients. They are kept as whole numbers that are
//! rounded down at each step, so each stays a lower bound, up to one positive factor.

use std::collections::HashMap;

use blowup_poly::{Budget, Integer, Interrupted, Monomial, Polynomial};
use num_integer::Integer as _;
use num_traits::ToPrimitive;

/// The largest coefficient has so many bits, which leaves room for second differences.
const BITS: u64 = 60;
/// A cell is not halved more often than this.
const MAX_DEPTH: usize = 96;
/// No polynomial may have more Bernstein coefficients.
const MAX_COEFFICIENTS: f64 = 50_000.0;
/// The search for a proof ends once it has failed at so many points.
const MAX_DOUBTS: usize = 24;

/// The points whose first `simplex` coordinates are not negative and add up to 1, and whose next
/// `intervals` coordinates lie between 0 and 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prism {
    pub(crate) simplex: usize,
    pub(crate) intervals: usize,
}

/// The work that proofs of signs may still do, in operations on one coefficient.
#[derive(Debug)]
pub(crate) struct Work(pub(crate) usize);

/// How a proof of a sign ended.
#[derive(Debug)]
pub(crate) enum Positivity {
    Proved,
    /// It seems to fail at these points. There are none if it only took too much work.
    Doubted(Vec<Vec<f64>>),
}

impl Prism {
    /// The barycentric coordinates of each factor. Those of an interval are `t`, and a spare `1 − t`.
    fn factors(self) -> Vec<Vec<usize>> {
        let mut factors = Vec::with_capacity(1 + self.intervals);
        if self.simplex > 0 {
            factors.push((0..self.simplex).collect());
        }
        for t in self.simplex..self.dimension() {
            factors.push(vec![t, t + self.intervals]);
        }
        factors
    }

    fn dimension(self) -> usize {
        self.simplex + self.intervals
    }

    /// Whether polynomials of these degrees, on the simplex and on each interval, are small enough.
    pub(crate) fn admits(self, on_simplex: u32, on_intervals: u32) -> bool {
        let mut count = (f64::from(on_intervals) + 1.0).powf(self.intervals as f64);
        for i in 1..self.simplex {
            count *= (f64::from(on_simplex) + i as f64) / i as f64;
        }
        count <= MAX_COEFFICIENTS && on_simplex.max(on_intervals) <= 256
    }

    /// Tries to prove that at each point at least one of the polynomials is positive.
    pub(crate) fn some_is_positive(
        self,
        polynomials: &[Polynomial],
        work: &mut Work,
        budget: &Budget,
    ) -> Result<Positivity, Interrupted> {
        let factors = self.factors();
        let edges = edges_of(&factors);

        let mut layouts = Vec::with_capacity(polynomials.len());
        let mut nets = Vec::with_capacity(polynomials.len());
        for polynomial in polynomials {
            let form = Form::new(polynomial, &factors, budget)?;
            let layout = Layout::new(&form, &factors, &edges, budget)?;
            nets.push(form.lower_bounds(&layout, budget)?);
            layouts.push(layout);
        }

        let corners = corners_of(&factors);
        let cost = nets.iter().map(Vec::len).sum::<usize>() * (8 + 2 * edges.len());
        let mut doubts = Vec::new();
        let mut cells = vec![Cell::whole(nets, self.dimension() + self.intervals)];
        while let Some(cell) = cells.pop() {
            if cell.nets.iter().any(|net| net.iter().all(|&c| c > 0)) {
                continue;
            }

            budget.check()?;
            work.0 = work.0.saturating_sub(cost);
            if cell.depth > MAX_DEPTH {
                doubts.push(cell.place_of(&corners[0], self.dimension()));
            }
            if work.0 == 0 || cell.depth > MAX_DEPTH || doubts.len() >= MAX_DOUBTS {
                return Ok(Positivity::Doubted(doubts));
            }

            if let Some(corner) = cell.failing_corner(&layouts) {
                let point = cell.place_of(&corners[corner], self.dimension());
                if !doubts.contains(&point) {
                    doubts.push(point);
                }
                continue;
            }
            let edge = cell.edge_to_halve(&layouts);
            cells.extend(cell.halves(&layouts, edge, edges[edge]));
        }

        Ok(if doubts.is_empty() {
            Positivity::Proved
        } else {
            Positivity::Doubted(doubts)
        })
    }
}

/// Whether the coefficients show, with no subdivision, that a polynomial is nowhere negative on the unit cube.
pub(super) fn is_never_negative(
    polynomial: &Polynomial,
    sides: usize,
    budget: &Budget,
) -> Result<bool, Interrupted> {
    let coefficients = on_a_cube(polynomial, sides, budget)?;
    Ok(coefficients.iter().all(|c| *c >= Integer::ZERO))
}

/// Positive multiples of the Bernstein coefficients on the unit cube. In each variable, they are the
/// coefficients of `(1 + t)^n · p(t / (1 + t))`.
fn on_a_cube(
    polynomial: &Polynomial,
    sides: usize,
    budget: &Budget,
) -> Result<Vec<Integer>, Interrupted> {
    let mut strides = vec![1];
    for side in 0..sides {
        strides.push(strides[side] * (polynomial.degree_in(side) as usize + 1));
    }

    let mut net = vec![Integer::ZERO; strides[sides]];
    for (monomial, numerator) in polynomial.monomials().zip(polynomial.numerators()) {
        let offsets = (0..sides).map(|side| monomial.exponent(side) as usize * strides[side]);
        net[offsets.sum::<usize>()].clone_from(numerator);
    }

    // Horner's rule from the constant up: what is there so far is multiplied by 1 + t.
    for side in 0..sides {
        let stride = strides[side];
        for block in net.chunks_mut(strides[side + 1]) {
            for end in (2 * stride..=block.len()).step_by(stride) {
                budget.spend(end)?;
                for place in (stride..end).rev() {
                    let (lower, upper) = block.split_at_mut(place);
                    upper[0] += &lower[place - stride];
                }
            }
        }
    }
    Ok(net)
}

/// The pairs of coordinates that belong to one factor.
fn edges_of(factors: &[Vec<usize>]) -> Vec<[usize; 2]> {
    let mut edges = Vec::new();
    for factor in factors {
        for (place, &first) in factor.iter().enumerate() {
            edges.extend(factor[place + 1..].iter().map(|&second| [first, second]));
        }
    }
    edges
}

/// The choices of one coordinate from each factor.
fn corners_of(factors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut corners = vec![Vec::new()];
    for factor in factors {
        let mut longer = Vec::with_capacity(corners.len() * factor.len());
        for corner in &corners {
            longer.extend(factor.iter().map(|&last| [&corner[..], &[last]].concat()));
        }
        corners = longer;
    }
    corners
}

/// A polynomial that is homogeneous in the coordinates of each factor.
struct Form {
    polynomial: Polynomial,
    degrees: Vec<u32>,
}

impl Form {
    /// The form with the same values, since the coordinates of each factor add up to 1.
    fn new(
        given: &Polynomial,
        factors: &[Vec<usize>],
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        let mut polynomial = given.clone();
        let mut degrees = Vec::with_capacity(factors.len());

        for factor in factors {
            let degree_of = |m: &Monomial| factor.iter().map(|&v| m.exponent(v)).sum::<u32>();
            let degree = polynomial.monomials().map(degree_of).max().unwrap_or(0);
            let one: Polynomial = factor.iter().copied().map(Polynomial::variable).sum();

            let mut raised = Polynomial::zero();
            for part in 0..=degree {
                budget.check()?;
                raised = raised * &one + polynomial.filter(|m| degree_of(m) == part);
            }
            polynomial = raised;
            degrees.push(degree);
        }
        Ok(Self {
            polynomial,
            degrees,
        })
    }

    /// The Bernstein coefficient of `u^e` is its coefficient times `Π e_i!`, over a constant.
    fn lower_bounds(&self, layout: &Layout, budget: &Budget) -> Result<Vec<i64>, Interrupted> {
        let mut factorials = vec![Integer::from(1)];
        for n in 1..=self.degrees.iter().copied().max().unwrap_or(0) {
            factorials.push(&factorials[n as usize - 1] * n);
        }

        let mut exact = vec![Integer::ZERO; layout.positions.len()];
        for (monomial, numerator) in self
            .polynomial
            .monomials()
            .zip(self.polynomial.numerators())
        {
            budget.spend(16)?;
            let powers = monomial.powers().iter();
            exact[layout.positions[monomial]] = powers.fold(numerator.clone(), |product, power| {
                product * &factorials[power.exponent() as usize]
            });
        }

        let bits = exact.iter().map(Integer::bits).max().unwrap_or(0);
        let unit = Integer::from(1) << bits;
        let rounded = |value: Integer| (value << BITS).div_floor(&unit).to_i64();
        let bounds = exact.into_iter().map(rounded);
        Ok(bounds
            .map(|bound| bound.expect("it has few bits"))
            .collect())
    }
}

/// Where the coefficients of a form stand in their list.
struct Layout {
    positions: HashMap<Monomial, usize>,
    /// For each edge, the rows of coefficients that run from its first end to its second.
    rows: Vec<Vec<Vec<usize>>>,
    /// The coefficient that is the value at each corner.
    corners: Vec<usize>,
}

impl Layout {
    fn new(
        form: &Form,
        factors: &[Vec<usize>],
        edges: &[[usize; 2]],
        budget: &Budget,
    ) -> Result<Self, Interrupted> {
        let mut monomials = vec![Monomial::one()];
        for (factor, &degree) in factors.iter().zip(&form.degrees) {
            let mut products = Vec::new();
            for own in Monomial::all_of_degree(factor.len(), degree) {
                let own = own.rename(|v| factor[v]);
                products.extend(monomials.iter().map(|other| other.times(&own)));
            }
            monomials = products;
        }
        let positions: HashMap<Monomial, usize> = monomials.iter().cloned().zip(0..).collect();

        let mut rows = Vec::with_capacity(edges.len());
        for &[first, second] in edges {
            budget.check()?;
            let row_from = |start: &Monomial| {
                let length = start.exponent(first);
                let rest = start.retain(|v| v != first);
                let at = |step: u32| {
                    let moved = Monomial::power(first, length - step);
                    positions[&rest.times(&moved).times(&Monomial::power(second, step))]
                };
                (0..=length).map(at).collect()
            };
            let starts = monomials.iter().filter(|m| m.exponent(second) == 0);
            rows.push(starts.map(row_from).collect());
        }

        let mut corners = Vec::new();
        for corner in corners_of(factors) {
            let powers = corner.iter().zip(&form.degrees);
            let monomial = powers.fold(Monomial::one(), |product, (&v, &degree)| {
                product.times(&Monomial::power(v, degree))
            });
            corners.push(positions[&monomial]);
        }

        Ok(Self {
            positions,
            rows,
            corners,
        })
    }
}

/// A part of the prism, with the coefficients of each polynomial there.
#[derive(Clone)]
struct Cell {
    nets: Vec<Vec<i64>>,
    /// For each barycentric coordinate, where its vertex lies in the prism. This only guides.
    vertices: Vec<Vec<f64>>,
    depth: usize,
}

impl Cell {
    fn whole(nets: Vec<Vec<i64>>, coordinates: usize) -> Self {
        let unit = |i| (0..coordinates).map(|j| f64::from(i == j)).collect();
        Self {
            nets,
            vertices: (0..coordinates).map(unit).collect(),
            depth: 0,
        }
    }

    /// The corner at which the first polynomial is least, of those where none is positive.
    fn failing_corner(&self, layouts: &[Layout]) -> Option<usize> {
        let value = |net: usize, corner: usize| self.nets[net][layouts[net].corners[corner]];
        (0..layouts[0].corners.len())
            .filter(|&corner| (0..layouts.len()).all(|net| value(net, corner) <= 0))
            .min_by_key(|&corner| value(0, corner))
    }

    fn place_of(&self, corner: &[usize], dimension: usize) -> Vec<f64> {
        let coordinate = |i: usize| corner.iter().map(|&v| self.vertices[v][i]).sum();
        (0..dimension).map(coordinate).collect()
    }

    /// The edge along which a lone polynomial bends most, or along which several change most.
    fn edge_to_halve(&self, layouts: &[Layout]) -> usize {
        let edges = layouts[0].rows.len();
        let mut merits = vec![0.0; edges];

        for (net, layout) in self.nets.iter().zip(layouts) {
            let bend = |at: &[usize]| (net[at[0]] - 2 * net[at[1]] + net[at[2]]).abs();
            let change = |at: &[usize]| (net[at[0]] - net[at[1]]).abs();

            for (merit, rows) in merits.iter_mut().zip(&layout.rows) {
                let rows = rows.iter();
                let largest = match layouts.len() {
                    1 => rows.flat_map(|row| row.windows(3)).map(bend).max(),
                    _ => rows.flat_map(|row| row.windows(2)).map(change).max(),
                };
                *merit += largest.unwrap_or(0) as f64;
            }
        }

        let best = (0..edges).max_by(|&a, &b| merits[a].total_cmp(&merits[b]));
        best.expect("a cell with no edge is its one corner")
    }

    /// De Casteljau's algorithm on each row along an edge.
    fn halves(self, layouts: &[Layout], edge: usize, [first, second]: [usize; 2]) -> [Self; 2] {
        let ends = self.vertices[first].iter().zip(&self.vertices[second]);
        let middle: Vec<f64> = ends.map(|(a, b)| 0.5 * (a + b)).collect();

        let mut near = self;
        near.depth += 1;
        let mut far = near.clone();
        near.vertices[second].clone_from(&middle);
        far.vertices[first] = middle;

        for ((near, far), layout) in near.nets.iter_mut().zip(&mut far.nets).zip(layouts) {
            for row in &layout.rows[edge] {
                for step in 1..row.len() {
                    for place in 0..row.len() - step {
                        far[row[place]] = (far[row[place]] + far[row[place + 1]]) >> 1;
                    }
                    near[row[step]] = far[row[0]];
                }
            }
        }
        [near, far]
    }
}

#[cfg(test)]
mod tests {
    use blowup_poly::Variables;

    use super::*;

    #[test]
    fn the_net_on_a_cube_is_that_of_the_homogeneous_form() {
        let mut names: Variables = ["r", "s", "t"].iter().collect();
        let polynomial = names.parse("(1 - 2*r + s*t)^3 - 5*r*t^4 + 7*s").unwrap();
        let budget = Budget::unlimited();
        let cube = Prism {
            simplex: 0,
            intervals: 3,
        };

        let form = Form::new(&polynomial, &cube.factors(), &budget).unwrap();
        let mut expected: Vec<Integer> = form.polynomial.numerators().cloned().collect();
        let mut net = on_a_cube(&polynomial, 3, &budget).unwrap();
        net.retain(|c| *c != Integer::ZERO);
        net.sort();
        expected.sort();
        assert_eq!(net, expected);
    }

    fn is_positive(text: &str) -> bool {
        let mut names: Variables = ["u", "v", "w", "t"].iter().collect();
        let prism = Prism {
            simplex: 3,
            intervals: 1,
        };
        let polynomials = [names.parse(text).unwrap()];
        let outcome =
            prism.some_is_positive(&polynomials, &mut Work(1 << 30), &Budget::unlimited());
        matches!(outcome.unwrap(), Positivity::Proved)
    }

    #[test]
    fn a_small_minimum_is_told_from_a_zero_and_from_a_small_dip() {
        let bowl = "(u - 1/7)^2 + (v - 2*w)^2*(1 + u) + (3*t - 1)^2";
        assert!(is_positive(&format!("{bowl} + 1/10^9")));
        assert!(!is_positive(bowl));
        assert!(!is_positive(&format!("{bowl} - 1/10^9")));
    }

    #[test]
    fn only_the_prism_counts() {
        assert!(is_positive("101/100 - u - v - w"));
        assert!(is_positive("101/100 - t^3*u"));
        assert!(!is_positive("1 - t^3*u"));
    }
}
