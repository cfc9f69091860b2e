//! Estimates of work, from degrees, terms, coefficient sizes and numbers of cells.
//!
//! The unit is about a microsecond of one core, and the coefficients were fitted to measurements.
//! The estimates order the variables and refuse dear problems. No component depends on them.

use blowup_poly::Polynomial;

use super::effort::Forecast;

/// Variables are compared by at most so many members each, so that choosing one is always quick.
const MAX_COMPARED_MEMBERS: usize = 200;
/// Past so many pairs of members, it is too dear even to look at each for a forecast.
const MAX_FORECAST_PAIRS: usize = 1_000_000;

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
            return 50.0 + degree * degree * (0.5 + 0.002 * degree + 0.005 * self.words());
        }
        100.0 + 0.5 * self.dense_terms() * degree * self.words()
    }
}

/// The number of monomials of at most this degree in so many variables.
pub(super) fn monomials(variables: f64, degree: f64) -> f64 {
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
            return 20.0 + result.words() * points * (0.5 + 0.004 * (self.size.powi(2) + points));
        }
        0.002 * (self.size * result.terms).powi(2) * result.words()
    }
}

/// The discriminants and resultants that eliminate a variable.
fn eliminations(shapes: &[Shape], variable: usize) -> impl Iterator<Item = Elimination> {
    eliminations_among(holding(shapes, variable).collect(), variable)
}

fn eliminations_among(members: Vec<&Shape>, variable: usize) -> impl Iterator<Item = Elimination> {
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

/// The work of choosing among these variables and of forecasting, which look at pairs of members.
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
        let count = holding(shapes, variable).count();
        let stride = count.div_ceil(MAX_COMPARED_MEMBERS).max(1);
        let members = holding(shapes, variable).step_by(stride).collect();

        let results = eliminations_among(members, variable).map(|e| e.result);
        let sampled: f64 = results.map(|r| r.total_degree * r.terms.sqrt()).sum();
        let projections = sampled * (stride as f64).powi(2);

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

/// The size of a member as a polynomial in the variable of its level.
pub(super) struct Slice {
    degree: f64,
    terms: f64,
    bits: f64,
}

impl Slice {
    pub(super) fn new(polynomial: &Polynomial, variable: usize) -> Self {
        Self {
            degree: f64::from(polynomial.degree_in(variable)),
            terms: polynomial.term_count() as f64,
            bits: polynomial.height() as f64,
        }
    }
}

impl Shape {
    fn slice(&self, degree: f64) -> Slice {
        Slice {
            degree,
            terms: self.terms,
            bits: self.bits,
        }
    }
}

/// The work of finding and sorting the roots of these members over one point.
pub(super) fn isolation_cost(slices: &[Slice]) -> f64 {
    let cost = |s: &Slice| {
        let roots = 3.0 + 5.0 * (s.degree - 1.0) * s.degree.sqrt();
        (roots + 0.3 * s.terms) * (1.0 + s.bits / 1000.0)
    };
    10.0 + slices.iter().map(cost).sum::<f64>()
}

/// The work of one stack of these members, and of the crossing to the next stack.
pub(super) fn stack_cost(slices: &[Slice]) -> f64 {
    // The cube stands for subresultants, which are small for a member with few terms.
    let crossing = |s: &Slice| s.degree.powi(2) * s.degree.min(s.terms) * (1.0 + s.bits / 100.0);
    isolation_cost(slices) + slices.iter().map(crossing).sum::<f64>()
}

/// What crossing the hyperplanes of so many scaled variables multiplies the work by.
pub(super) fn crossing_factor(crossed: usize) -> f64 {
    1.0 + 0.5 * crossed as f64
}

/// A projection under way.
pub(super) struct Outlook<'a> {
    /// The polynomials that have no level yet.
    pub(super) shapes: &'a [Shape],
    /// The variables that are neither scaled nor eliminated.
    pub(super) remaining: &'a [usize],
    /// The members of each finished level, from the bottom up.
    pub(super) upper: Vec<Vec<Slice>>,
    /// The number of scaled variables that take both signs.
    pub(super) crossed: usize,
    /// The number of unscaled variables that take one sign.
    pub(super) signed: usize,
}

impl Outlook<'_> {
    /// The work that is left, as if there were no more than two further levels.
    pub(super) fn forecast(mut self) -> Forecast {
        let mut forecast = Forecast::default();
        let unscaled = self.remaining.len() + self.upper.len();

        let mut levels = Vec::new();
        match *self.remaining {
            [] => {}
            [only] => levels.push(self.slices(only)),
            _ if self.shapes.len().pow(2) > MAX_FORECAST_PAIRS => {
                forecast.projection = f64::INFINITY;
            }
            _ => {
                let variable = cheapest_variable(self.shapes, self.remaining);
                levels.push(self.projected(variable));
                levels.push(self.slices(variable));
                if self.remaining.len() == 2 {
                    let steps = eliminations(self.shapes, variable);
                    forecast.projection = steps.map(|e| e.cost() + e.result.factoring_cost()).sum();
                }
            }
        }
        levels.append(&mut self.upper);

        // A polynomial of degree d tends to have √d real roots, and half of them have each sign.
        let share = 1.0 - 0.5 * self.signed as f64 / unscaled.max(1) as f64;
        let mut stacks = (self.crossed as f64).exp2();
        if let Some(first) = levels.first() {
            forecast.first_roots = stacks * isolation_cost(first);
        }
        for pair in levels.windows(2) {
            stacks *= 1.0 + share * pair[0].iter().map(|s| s.degree.sqrt()).sum::<f64>();
            forecast.lifting += crossing_factor(self.crossed) * stacks * stack_cost(&pair[1]);
        }
        forecast
    }

    fn slices(&self, variable: usize) -> Vec<Slice> {
        let members = holding(self.shapes, variable);
        members.map(|s| s.slice(s.degrees[variable])).collect()
    }

    /// The level below that of a variable, as if it had all polynomials that are left.
    fn projected(&self, variable: usize) -> Vec<Slice> {
        let others = self.shapes.iter().filter(|s| s.degrees[variable] == 0.0);
        let mut slices: Vec<Slice> = others.map(|s| s.slice(s.total_degree)).collect();

        let results = eliminations(self.shapes, variable).map(|e| e.result);
        let varying = results.filter(|result| result.total_degree > 0.0);
        slices.extend(varying.map(|result| result.slice(result.total_degree)));
        slices
    }
}
