//! Forecasts of work, from degrees, terms, coefficient sizes and numbers of cells.
//!
//! The unit is about a microsecond of one core. The constants were fitted to measurements. They
//! choose the order of the variables and refuse dear problems, and no component depends on them.

use blowup_poly::{Interrupted, Polynomial};

/// The forecast of all work that is affordable.
const AFFORDABLE: f64 = 10e6;
/// The work that may be done before the forecast is complete, and so may end in a refusal.
const AFFORDABLE_PLANNING: f64 = 0.6e6;
/// The work of lifting, by the true numbers of cells, at which a forecast is given up as wrong.
const AFFORDABLE_LIFTING: f64 = 20e6;
/// Listing more components than this takes a good part of a second.
const AFFORDABLE_COMPONENTS: usize = 1 << 16;

/// How much work a decomposition may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effort {
    /// About ten seconds of one core, by a forecast that is the same on every machine.
    Affordable,
    /// Whatever the run's budget allows.
    Unlimited,
}

/// Why there is no decomposition.
pub(super) enum Stop {
    Unaffordable,
    Interrupted(Interrupted),
}

impl From<Interrupted> for Stop {
    fn from(cause: Interrupted) -> Self {
        Self::Interrupted(cause)
    }
}

/// The work that all groups have done, or are forecast to do.
pub(super) struct Ledger {
    effort: Effort,
    planning: f64,
    committed: f64,
    lifting: f64,
}

impl Ledger {
    pub(super) fn new(effort: Effort) -> Self {
        Self {
            effort,
            planning: 0.0,
            committed: 0.0,
            lifting: 0.0,
        }
    }

    fn require(&self, work: f64, limit: f64) -> Result<(), Stop> {
        if work <= limit || self.effort == Effort::Unlimited {
            return Ok(());
        }
        Err(Stop::Unaffordable)
    }

    pub(super) fn spend_on_planning(&mut self, work: f64) -> Result<(), Stop> {
        self.planning += work;
        self.require(self.planning, AFFORDABLE_PLANNING)
    }

    /// Fails if a group that takes this much work is too dear.
    pub(super) fn admit(&self, forecast: f64) -> Result<(), Stop> {
        self.require(self.committed + forecast, AFFORDABLE)
    }

    /// Sets the forecast work of a group aside.
    pub(super) fn commit(&mut self, forecast: f64) -> Result<(), Stop> {
        self.committed += forecast;
        self.admit(0.0)
    }

    pub(super) fn spend_on_lifting(&mut self, work: f64) -> Result<(), Stop> {
        self.lifting += work;
        self.require(self.lifting, AFFORDABLE_LIFTING)
    }

    pub(super) fn admit_components(&self, count: usize) -> Result<(), Stop> {
        self.require(count as f64, AFFORDABLE_COMPONENTS as f64)
    }
}

/// The size of a polynomial, or a bound on it.
pub(super) struct Shape {
    degrees: Vec<f64>,
    total_degree: f64,
    terms: f64,
    bits: f64,
}

impl Shape {
    pub(super) fn new(polynomial: &Polynomial, dimension: usize) -> Self {
        let degrees = (0..dimension).map(|v| f64::from(polynomial.degree_in(v)));
        Self {
            degrees: degrees.collect(),
            total_degree: f64::from(polynomial.degree()),
            terms: polynomial.term_count() as f64,
            bits: polynomial.height() as f64,
        }
    }

    fn derivative(&self, variable: usize) -> Self {
        let mut degrees = self.degrees.clone();
        degrees[variable] -= 1.0;
        Self {
            degrees,
            total_degree: self.total_degree - 1.0,
            ..*self
        }
    }

    fn resultant(&self, other: &Self, variable: usize) -> Self {
        let m = self.degrees[variable];
        let n = other.degrees[variable];
        let bezout = n * self.total_degree + m * other.total_degree - m * n;

        let pairs = self.degrees.iter().zip(&other.degrees);
        let mut degrees: Vec<f64> = pairs.map(|(a, b)| bezout.min(n * a + m * b)).collect();
        degrees[variable] = 0.0;

        let mut shape = Self {
            total_degree: bezout.min(degrees.iter().sum()),
            degrees,
            terms: monomials(self.terms - 1.0, n) * monomials(other.terms - 1.0, m),
            bits: n * (self.bits + 2.0) + m * (other.bits + 2.0),
        };
        shape.terms = shape.terms.min(shape.dense_terms());
        shape
    }

    fn variable_count(&self) -> f64 {
        self.degrees.iter().filter(|&&degree| degree > 0.0).count() as f64
    }

    /// The number of monomials within the degree in each variable.
    fn box_size(&self) -> f64 {
        self.degrees.iter().map(|degree| degree + 1.0).product()
    }

    fn dense_terms(&self) -> f64 {
        let simplex = monomials(self.variable_count(), self.total_degree);
        simplex.min(self.box_size())
    }

    fn words(&self) -> f64 {
        1.0 + self.bits / 30.0
    }

    fn factoring_cost(&self) -> f64 {
        let degree = self.total_degree;
        if degree <= 1.0 {
            return 5.0;
        }
        if self.variable_count() <= 1.0 {
            return 50.0 + degree * degree * (2.0 + 0.02 * degree + 0.02 * self.words());
        }
        100.0 + 0.5 * self.dense_terms() * degree * self.words()
    }
}

/// The number of monomials of at most this degree in so many variables.
fn monomials(variables: f64, degree: f64) -> f64 {
    let larger = variables.max(degree);
    let steps = 1..=variables.min(degree) as u32;
    steps.map(|i| 1.0 + larger / f64::from(i)).product()
}

/// A discriminant or a resultant that has not been computed.
struct Elimination {
    result: Shape,
    /// The size of the Sylvester matrix.
    size: f64,
}

impl Elimination {
    fn cost(&self) -> f64 {
        let result = &self.result;
        let points = result.box_size();
        if self.size <= 3.0 {
            return 10.0 + 0.5 * result.terms * result.words();
        }
        if result.variable_count() <= 1.0 || points <= 4000.0 {
            return 20.0 + result.words() * points * (1.0 + 0.01 * (self.size.powi(2) + points));
        }
        0.002 * (self.size * result.terms).powi(2) * result.words()
    }
}

/// The discriminants and resultants that eliminate a variable.
fn eliminations(shapes: &[Shape], variable: usize) -> impl Iterator<Item = Elimination> {
    let members: Vec<&Shape> = holding(shapes, variable).collect();
    let count = members.len();
    let pairs = (0..count).flat_map(|second| (0..=second).map(move |first| [first, second]));

    pairs.filter_map(move |[first, second]| {
        let f = members[first];
        let g = members[second];
        let size = f.degrees[variable] + g.degrees[variable];
        if first != second {
            let result = f.resultant(g, variable);
            return Some(Elimination { result, size });
        }
        if f.degrees[variable] < 2.0 {
            return None;
        }
        Some(Elimination {
            result: f.resultant(&f.derivative(variable), variable),
            size: size - 1.0,
        })
    })
}

fn holding(shapes: &[Shape], variable: usize) -> impl Iterator<Item = &Shape> {
    shapes.iter().filter(move |s| s.degrees[variable] > 0.0)
}

/// The work of choosing among these variables, which looks at every pair of members.
pub(super) fn choice_cost(shapes: &[Shape], variables: &[usize]) -> f64 {
    if variables.len() < 2 {
        return 0.0;
    }
    let counts = variables.iter().map(|&v| holding(shapes, v).count() as f64);
    counts.map(|count| 0.3 * count * count).sum()
}

/// The variable whose projections have the least degrees and terms.
pub(super) fn cheapest_variable(shapes: &[Shape], variables: &[usize]) -> usize {
    let growth = |variable: usize| -> f64 {
        let results = eliminations(shapes, variable).map(|e| e.result);
        let projections: f64 = results.map(|r| r.total_degree * r.terms.sqrt()).sum();
        let leads = holding(shapes, variable).map(|s| s.total_degree - s.degrees[variable]);
        projections + leads.sum::<f64>()
    };

    let rated = variables
        .iter()
        .map(|&variable| (growth(variable), variable));
    let cheapest = rated.min_by(|a, b| a.0.total_cmp(&b.0));
    cheapest.expect("a variable remains").1
}

pub(super) fn projection_cost(shapes: &[Shape], variable: usize) -> f64 {
    eliminations(shapes, variable).map(|e| e.cost()).sum()
}

pub(super) fn factoring_cost(polynomial: &Polynomial) -> f64 {
    let monomial = polynomial.monomial_content();
    let rest = polynomial.map_monomials(|m| m.over(&monomial));
    Shape::new(&rest, rest.variable_bound()).factoring_cost()
}

/// The usual number of real roots of a projection of this degree.
fn real_roots(degree: f64) -> f64 {
    degree.sqrt()
}

/// The work of lifting one stack of members with these degrees, and of the crossings into it.
pub(super) fn stack_cost(degrees: &[u32]) -> f64 {
    let degrees = degrees.iter().map(|&degree| f64::from(degree));
    10.0 + degrees.map(|d| 10.0 * d * d.sqrt() + 5.0).sum::<f64>()
}

/// A projection under way.
pub(super) struct Outlook<'a> {
    /// The polynomials that have no level yet.
    pub(super) shapes: &'a [Shape],
    /// The variables that are neither scaled nor eliminated.
    pub(super) remaining: &'a [usize],
    /// The degrees of the members of each finished level, from the bottom up.
    pub(super) upper: &'a [Vec<u32>],
    /// The number of scaled variables that take both signs.
    pub(super) free_scaled: usize,
    /// The number of other variables that take one sign.
    pub(super) signed: usize,
}

impl Outlook<'_> {
    /// The work that is left, as if there were no more than two further levels.
    pub(super) fn cost(&self) -> f64 {
        let mut levels: Vec<Vec<u32>> = Vec::new();
        let mut work = 0.0;

        if let [only] = *self.remaining {
            levels.push(self.degrees_in(only));
        } else if self.remaining.len() > 1 {
            if choice_cost(self.shapes, self.remaining) > AFFORDABLE_PLANNING {
                return f64::INFINITY;
            }
            let variable = cheapest_variable(self.shapes, self.remaining);
            let others = self.shapes.iter().filter(|s| s.degrees[variable] == 0.0);
            let mut lowest: Vec<u32> = others.map(|s| s.total_degree as u32).collect();

            for elimination in eliminations(self.shapes, variable) {
                lowest.push(elimination.result.total_degree as u32);
                if self.remaining.len() == 2 {
                    work += elimination.cost() + elimination.result.factoring_cost();
                }
            }
            levels.push(lowest);
            levels.push(self.degrees_in(variable));
        }
        levels.extend_from_slice(self.upper);

        // About half of the roots have the sign of their variable.
        let share = 0.5_f64
            .powf(self.signed as f64 / (self.remaining.len() + self.upper.len()).max(1) as f64);
        let mut stacks = (self.free_scaled as f64).exp2() * (1.0 + self.free_scaled as f64);
        for degrees in &levels {
            work += stacks * stack_cost(degrees);
            let roots: f64 = degrees.iter().map(|&d| real_roots(d.into())).sum();
            stacks *= (1.0 + roots) * share;
        }
        work
    }

    fn degrees_in(&self, variable: usize) -> Vec<u32> {
        let members = holding(self.shapes, variable);
        members.map(|s| s.degrees[variable] as u32).collect()
    }
}
